//! Writes a finished grammar in another tool's format, and warns of what that can't hold.

use std::borrow::Cow;
use std::path::Path;

use fst_runtime::__private::{Extra, TuningSections};

use super::{Compiled, output};
use crate::automata::{Fst, Label, Side, Sym, Symbols, marks};
use crate::formats::binary::{foma, hfst, optimized};
use crate::formats::{At, Env, att, flatten};
use crate::pipeline;
use crate::source::{Code, Parsed, Report};
use crate::tables::{Machine, Variants, dictionary};

/// The format that is being written.
#[derive(Clone, Copy)]
struct Target<'a> {
    env: &'a Env,
    extension: &'a str,
}

impl Target<'_> {
    /// Whether it holds an analyser that is ready for lookup, and not a transducer to compute with.
    fn is_for_lookup(self) -> bool {
        matches!(self.extension, "hfstol" | "zhfst")
    }

    fn cannot_hold(self, code: Code, what: &str) -> Box<Report> {
        let message = format!("a `.{}` file can't hold {what}", self.extension);
        Report::maybe_at(code, None, message)
    }

    fn warn_of_loss(self, what: &str, help: &str) {
        self.env
            .warn(self.cannot_hold(Code::Lossy, what).help(help));
    }

    /// Fails if the other tool would read a symbol of `fst` as something else.
    fn check_symbols(self, fst: &Fst, symbols: &Symbols) -> Parsed<()> {
        let is_misread = |name: &String| {
            name.contains('\0')
                || att::reserved(name).is_some()
                || (self.extension == "fomabin" && name.len() > 1 && name.contains('\n'))
        };
        let mut names = fst.symbols().into_iter().map(|symbol| symbols.name(symbol));
        match names.find(is_misread) {
            Some(name) if self.extension != "att" => Err(self
                .cannot_hold(Code::Unsupported, &format!("the symbol `{name}`"))
                .help("rename it, or write a `.tables` file")),
            _ => Ok(()),
        }
    }
}

impl Compiled {
    /// The content of the file `path`, whose extension gives the format.
    pub(super) fn convert(&self, env: &Env, path: &Path) -> Parsed<Vec<u8>> {
        let extension = &*output::extension(path);
        let target = Target { env, extension };
        let mut machine = self.machine()?;
        self.warn_of_dictionary(target, machine);
        let analyzer = machine.for_reading(Side::Lower);
        machine = analyzer.as_ref().unwrap_or(machine);
        let wider;
        if machine.variants != Variants::default() && target.is_for_lookup() {
            wider = machine.with_variants().at(None)?;
            machine = &wider;
        } else if machine.variants != Variants::default() {
            target.warn_of_loss(
                "spellings for analysis alone, so `any_case` and `any_normalization` are left out",
                "write a `.hfstol` file",
            );
        }
        self.warn_of_extras(target);
        self.warn_of_tuning(target);

        let Machine { symbols, .. } = machine;
        let mut fst = Cow::Borrowed(&machine.fst);
        target.check_symbols(&fst, symbols)?;
        if extension == "fomabin" && fst.is_weighted() {
            target.warn_of_loss(
                "weights, so they are left out",
                "write a `.hfst` or `.hfstol` file to keep them",
            );
            fst = Cow::Owned(fst.unweighted().minimize().at(None)?);
        }
        if target.is_for_lookup() {
            fst = Cow::Owned(flags_as_read(&fst).at(None)?);
        }
        let bytes = match extension {
            "hfstol" => optimized::write(&fst, symbols),
            #[cfg(feature = "zhfst")]
            "zhfst" => super::speller::archive(&fst, symbols, &self.tuning, path).at(None)?,
            #[cfg(not(feature = "zhfst"))]
            "zhfst" => return Err(Report::missing_feature("zhfst", "a speller archive", None)),
            "fomabin" => foma::write(&fst, symbols),
            "hfst" => Some(hfst::write(&fst, symbols)),
            _ => Some(att::write(&fst, symbols).into_bytes()),
        };
        bytes.ok_or_else(|| {
            Report::maybe_at(
                Code::Limit,
                None,
                format!("the grammar has too many symbols for a `.{extension}` file"),
            )
            .help("write a `.hfst` file")
        })
    }

    fn warn_of_dictionary(&self, target: Target<'_>, Machine { fst, symbols, .. }: &Machine) {
        if marks::has_directions(fst, symbols) {
            target.warn_of_loss(
                "entries for one direction, so it gets those that analyse",
                "keep a `.tables` file for generation",
            );
        }
        let lost = dictionary::read(&self.extras[Extra::Dictionary])
            .and_then(|dictionary| flatten::lost_word_ends(fst, symbols, &dictionary.letters));
        if let Some(what) = lost.filter(|_| target.extension != "zhfst") {
            target.warn_of_loss(
                what,
                "keep a `.tables` file for `proc`, which ends words by them",
            );
        }
    }

    fn warn_of_extras(&self, target: Target<'_>) {
        for (extra, what, purpose) in [
            (
                Extra::Hunspell,
                pipeline::hunspell::BESIDE_TRANSDUCER,
                " for Hunspell's verdicts",
            ),
            (Extra::Tagger, "what `train` has learnt", " for tagging"),
            (Extra::Words, "`words`", ""),
            (Extra::Guesser, "`guess`", ""),
            (Extra::Meanings, "`meanings`", ""),
            (Extra::Segments, "`segments`", ""),
        ] {
            if !self.extras[extra].is_empty() {
                target.warn_of_loss(what, &format!("keep a `.tables` file{purpose}"));
            }
        }
    }

    fn warn_of_tuning(&self, target: Target<'_>) {
        let tuning = TuningSections::read(&self.tuning);
        let options = [
            ("`frequencies`", !tuning.words.is_empty()),
            (
                "`confusions`",
                !tuning.costs.is_empty() && target.extension != "zhfst",
            ),
            ("`no_suggest_tags`", !tuning.barred_tags.is_empty()),
        ];
        let lost: Vec<&str> = options
            .iter()
            .filter(|(_, is_lost)| *is_lost)
            .map(|&(name, _)| name)
            .collect();
        if !lost.is_empty() {
            target.warn_of_loss(&lost.join(" or "), "keep a `.tables` file for suggestions");
        }
    }
}

/// An analyser obeys only the flags that it reads, and HFST's lookup expects each on an arc of its
/// own.
fn flags_as_read(fst: &Fst) -> crate::automata::Limited<Fst> {
    let is_lopsided = |label: &Label| {
        label.upper != label.lower && (label.upper.is_flag() || label.lower.is_flag())
    };
    if !fst.labels().iter().any(is_lopsided) {
        return Ok(fst.clone());
    }
    let unread = |label: Label| {
        Label::new(
            if label.upper.is_flag() {
                Sym::EPSILON
            } else {
                label.upper
            },
            label.lower,
        )
    };
    fst.map_labels(unread).two_sided_flags()?.minimize()
}
