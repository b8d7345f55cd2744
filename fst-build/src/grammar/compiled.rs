//! A finished grammar: what can be looked up in it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use fst_runtime::__private::{Contents, Extra, Extras};
use fst_runtime::Morphology;

use super::Grammar;
use super::blob::Blob;
use crate::automata::{Symbols, limit, parallel};

#[cfg(feature = "_fstc")]
use crate::inspect::Inspection;
use crate::source::{Code, Diagnostics, Parsed, Report};
use crate::tables::{Machine, dictionary, file};

/// A grammar with its tables, in memory. [`Grammar::compile`] makes one.
///
/// ```
/// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
/// let compiled = grammar("{owl} 0:s").compile().unwrap();
/// assert!(compiled.morphology().accepts("owls"));
/// ```
pub struct Compiled {
    /// One or the other is there from the start. Lookup needs neither, so the second is made only
    /// on demand.
    pub(super) machine: OnceLock<Option<Machine>>,
    pub(super) packed: OnceLock<Blob>,
    /// For each of [`crate::tables::Direction::BOTH`].
    pub(super) layouts: [Blob; 2],
    pub(super) tags: Vec<u8>,
    pub(super) tuning: Vec<u8>,
    pub(super) extras: Extras<Blob>,
    pub(super) expectations: usize,
    pub(super) warnings: Diagnostics,
    /// The files that were read to make it.
    pub(super) inputs: Vec<PathBuf>,
    /// What it was made from, whose options hold for saving it too.
    pub(super) grammar: Grammar,
}

impl fmt::Debug for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiled")
            .field("name", &self.grammar.name)
            .finish_non_exhaustive()
    }
}

impl Compiled {
    /// `contents` are the sections of `file`.
    pub(super) fn stored(file: &Blob, contents: &Contents<'_>, grammar: Grammar) -> Compiled {
        let share = |section| file.share(section);
        Compiled {
            machine: OnceLock::new(),
            packed: share(contents.transducer).into(),
            layouts: [contents.analyzer, contents.generator].map(share),
            tags: contents.tags.into(),
            tuning: contents.tuning.into(),
            extras: Extras(contents.extras.0.map(share)),
            expectations: 0,
            warnings: Diagnostics::default(),
            inputs: vec![],
            grammar,
        }
    }

    /// Takes back what [`to_bytes`](Self::to_bytes) gave, for example in another process.
    ///
    /// ```
    /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
    /// let bytes = grammar("{owl}").compile().unwrap().to_bytes();
    /// assert!(fst_build::Compiled::from_bytes(&bytes).unwrap().morphology().accepts("owl"));
    /// ```
    ///
    /// # Errors
    /// If the bytes are damaged, or have another release's layout. As a file, those are still a
    /// good source.
    #[cfg(feature = "tables")]
    pub fn from_bytes(bytes: &[u8]) -> Result<Compiled, Diagnostics> {
        let grammar = Grammar::new("grammar");
        let bytes = Blob::from(bytes.to_vec());
        let opened =
            file::open(&bytes, Path::new("the bytes")).map_err(|report| grammar.refuse(report))?;
        match opened.current() {
            Some((contents, _)) => Ok(Compiled::stored(&bytes, &contents, grammar)),
            None => {
                let report = Report::maybe_at(
                    Code::DamagedFile,
                    None,
                    "the bytes have another release's layout",
                );
                Err(grammar
                    .refuse(report.help("give them to `Grammar::source` as a `.tables` file")))
            }
        }
    }

    /// What looks words up.
    ///
    /// ```
    /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
    /// let compiled = grammar("a:b").compile().unwrap();
    /// assert_eq!(&compiled.morphology().generate("a")[0], "b");
    /// ```
    #[must_use]
    pub fn morphology(&self) -> Morphology<'_> {
        self.contents(&[]).morphology()
    }

    fn contents<'a>(&'a self, transducer: &'a [u8]) -> Contents<'a> {
        let [analyzer, generator] = &self.layouts;
        Contents {
            transducer,
            tuning: &self.tuning,
            extras: self.extras.as_slices(),
            tags: &self.tags,
            analyzer,
            generator,
        }
    }

    /// A copy whose own words are `words`, for Python.
    #[cfg(feature = "_fstc")]
    #[doc(hidden)]
    #[must_use]
    pub fn __with_words(&self, words: fst_runtime::Words) -> Compiled {
        let mut copy = Compiled::stored(
            &self.layouts[0],
            &self.contents(self.packed()),
            self.grammar.clone(),
        );
        copy.extras[fst_runtime::__private::Extra::Words] = words.__into_bytes().into();
        copy.inputs.clone_from(&self.inputs);
        copy
    }

    /// What the compiler warned of.
    ///
    /// ```
    /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
    /// let compiled = grammar("0 -> e").compile().unwrap();
    /// assert_eq!(compiled.warnings()[0].code(), "empty-match");
    /// ```
    #[must_use]
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// How many [expectations](Grammar::expect) it met.
    ///
    /// ```
    /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
    /// let tested = grammar("a:b").file("tests.tsv", "a\tb").expect("tests.tsv");
    /// assert_eq!(tested.compile().unwrap().expectations(), 1);
    /// ```
    #[must_use]
    pub fn expectations(&self) -> usize {
        self.expectations
    }

    /// The content of a `.tables` file, which `fst_runtime::Morphology::from_bytes` opens.
    ///
    /// ```
    /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
    /// let bytes = grammar("{owl}").compile().unwrap().to_bytes();
    /// assert!(fst_runtime::Morphology::from_bytes(&bytes).unwrap().accepts("owl"));
    /// ```
    #[must_use]
    #[cfg(feature = "tables")]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.contents(self.packed()).to_file()
    }

    #[cfg(feature = "tables")]
    fn packed(&self) -> &[u8] {
        self.packed
            .get_or_init(|| self.machine().map(file::pack).unwrap_or_default().into())
    }

    pub(super) fn machine(&self) -> Parsed<&Machine> {
        let unpack = || {
            let symbols = Symbols::default();
            let (fst, variants) = file::unpack(self.packed.get()?, &symbols)?;
            Some(Machine::new(&fst.minimize().ok()?, &symbols, variants))
        };
        let machine = self.machine.get_or_init(|| {
            limit::with(self.grammar.options.max_size(), || {
                parallel::on_large_stack(unpack)
            })
        });
        machine.as_ref().ok_or_else(|| {
            Report::maybe_at(
                Code::DamagedFile,
                None,
                "the transducer in the tables file is damaged, or passes `max_size`",
            )
            .help("raise that, or make the file again with `fstc compile`")
        })
    }

    /// Its transducer, for `fstc` to look at.
    ///
    /// # Errors
    /// If it comes from a file that is damaged behind a true checksum.
    #[cfg(feature = "_fstc")]
    #[doc(hidden)]
    pub fn __inspect(&self) -> Result<Inspection<'_>, Diagnostics> {
        let machine = self
            .machine()
            .map_err(|report| self.grammar.refuse(report))?;
        Ok(Inspection {
            machine,
            layouts: self.layouts.each_ref().map(Blob::as_ref),
            morphology: self.morphology(),
            beyond_transducer: [Extra::Words, Extra::Hunspell].map(|extra| &self.extras[extra][..]),
            is_one_way: dictionary::read(&self.extras[Extra::Dictionary])
                .is_some_and(|found| found.is_one_way),
        })
    }
}
