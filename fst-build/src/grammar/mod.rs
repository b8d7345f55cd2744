//! The builder, and the one path from sources to code that build scripts, macros and `fstc` all
//! take.

mod artifact;
mod blob;
mod cache;
mod cargo;
mod compile;
mod compiled;
#[cfg(feature = "binary")]
mod convert;
mod expand;
#[cfg(feature = "inspect")]
mod explain;
mod folder;
#[cfg(feature = "inflection")]
mod inflection;
mod job;
mod makers;
mod module;
#[cfg(feature = "codegen")]
mod module_files;
#[cfg(not(feature = "tables"))]
mod no_tables;
mod options;
#[cfg(feature = "tables")]
mod output;
#[cfg(feature = "_fstc")]
mod page;
mod parts;
#[cfg_attr(not(feature = "project"), path = "no_project.rs")]
mod project;
#[cfg(feature = "_fstc")]
mod rows;
#[cfg(feature = "tables")]
mod save;
mod segments;
#[cfg(feature = "zhfst")]
mod speller;
mod spellings;
#[cfg(feature = "inspect")]
mod testing;
#[cfg(feature = "spelling")]
mod tuning;
mod watch;
mod word_counts;

use std::path::{Path, PathBuf};

pub use artifact::{Artifact, Message, Refusal};
pub use compiled::Compiled;
pub use folder::build_dir;
pub use watch::link;

use crate::formats::entry_marks::Detail;
use crate::formats::{Env, Format};
use crate::options::Options;
use crate::pipeline::Source;
use crate::source::{Memory, Origin};
use crate::tables::{Direction, Goal};

/// A grammar to [`build`](Grammar::build) from a build script or to [`compile`](Grammar::compile)
/// in memory: its sources, in order, and its options.
///
/// The first source is the lexicon. Each later one is applied to the surface side: two-level rules
/// by intersecting composition, and anything else by composition. Neighbouring lexd files, or lexc
/// files, are read as one. In a build, relative paths start at the folder of `Cargo.toml`.
///
/// ```no_run
/// fst_build::Grammar::new("turkish")
///     .sources(["grammar/tur.lexc", "grammar/tur.twol"])
///     .resolve_left(true)
///     .allow("right-arrow-conflict")
///     .build();
/// ```
#[derive(Clone, Debug)]
#[must_use = "a grammar does nothing until `build` or `compile` is called"]
pub struct Grammar {
    name: String,
    root: PathBuf,
    sources: Vec<Source>,
    memory: Memory,
    options: Options,
    /// Whether the steps of each cascade are kept, to explain a word with.
    explains: bool,
    /// What its lexicons mark.
    trace: Detail,
    /// The letters of the analyses that it is traced for, if only likely entries are to be named.
    traced_letters: Option<String>,
    /// Whether the costly lints run, and matters of taste are shown.
    checks: bool,
    /// What its tables are laid out for.
    goal: Goal,
    /// The one direction that is wanted, by a command that saves nothing.
    only: Option<Direction>,
}

impl Grammar {
    /// A grammar that `fst_runtime::include_generated!` will know as `name`.
    pub fn new(name: impl Into<String>) -> Grammar {
        Grammar {
            name: name.into(),
            root: PathBuf::new(),
            sources: vec![],
            memory: Memory::default(),
            options: Options::default(),
            explains: false,
            trace: Detail::None,
            traced_letters: None,
            checks: false,
            goal: Goal::Speed,
            only: None,
        }
    }

    /// Adds a source file, whose extension gives its format. It may also be a project file, or
    /// another tool's binary.
    ///
    /// ```no_run
    /// fst_build::Grammar::new("turkish").source("grammar/tur.toml").build();
    /// ```
    pub fn source(self, path: impl AsRef<Path>) -> Grammar {
        self.sources([path])
    }

    /// Adds several source files, in order.
    ///
    /// ```no_run
    /// fst_build::Grammar::new("turkish").sources(["tur.lexc", "tur.twol"]).build();
    /// ```
    pub fn sources(mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Grammar {
        self.sources
            .extend(paths.into_iter().map(|path| Source::at(path.as_ref())));
        self
    }

    /// Adds a source as a command line names it, where `foma:script` gives a format.
    #[doc(hidden)]
    pub fn __prefixed_source(self, path: &Path) -> Grammar {
        let split = path
            .to_str()
            .and_then(|text| text.split_once(':'))
            .filter(|_| !path.exists());
        match split.and_then(|(name, rest)| Some((Format::from_name(name)?, rest))) {
            Some((format, rest)) => self.source_as(rest, format),
            None => self.source(path),
        }
    }

    /// Adds a source file in `format`, whatever its extension.
    ///
    /// ```no_run
    /// use fst_build::{Format, Grammar};
    ///
    /// Grammar::new("quechua").source_as("analyser.script", Format::Foma).build();
    /// ```
    pub fn source_as(mut self, path: impl AsRef<Path>, format: Format) -> Grammar {
        self.sources.push(Source {
            format: Some(format),
            ..Source::at(path.as_ref())
        });
        self
    }

    /// Supplies the content of the file at `path` from memory, in place of any on the disk. It can
    /// then be named as a [`source`](Self::source), or by one.
    ///
    /// ```
    /// let compiled = fst_build::Grammar::new("plural")
    ///     .file("nouns.txt", "cat\nowl\n")
    ///     .file("plural.regex", r#"@txt"nouns.txt" "<pl>":s"#)
    ///     .source("plural.regex")
    ///     .compile()?;
    /// assert!(compiled.morphology().accepts("owls"));
    /// # Ok::<(), fst_build::Diagnostics>(())
    /// ```
    pub fn file(mut self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Grammar {
        self.memory.insert(path.as_ref(), content.as_ref());
        self
    }

    /// Adds `text`, the value of a string that has `written` at `origin` in the file `path`.
    #[doc(hidden)]
    pub fn __inline(
        mut self,
        format: Format,
        text: &str,
        written: &str,
        path: &Path,
        origin: Origin,
    ) -> Grammar {
        self.sources.push(Source {
            format: Some(format),
            inline: Some((text.into(), origin)),
            written: (written != text).then(|| written.into()),
            ..Source::at(path)
        });
        self
    }

    /// Whether the name or the content of `path` gives it a format.
    #[doc(hidden)]
    #[must_use]
    pub fn __is_source(path: &Path) -> bool {
        Source::at(path).format(&Env::default()).is_ok()
    }

    /// Lays out only analysis, or with `generates` only generation, unless an option needs both. The
    /// result must not be saved.
    #[doc(hidden)]
    pub fn __one_way(self, generates: bool) -> Self {
        let only = Some(if generates {
            Direction::Generate
        } else {
            Direction::Analyze
        });
        Grammar { only, ..self }
    }

    /// Whether `path` is another tool's binary.
    #[doc(hidden)]
    #[must_use]
    pub fn __is_binary(path: &Path) -> bool {
        Source::at(path).format(&Env::default()) == Ok(Format::Binary)
    }

    /// Lays the tables out to suit a program that rustc compiles at `opt_level`.
    #[doc(hidden)]
    pub fn __opt_level(self, opt_level: &str) -> Grammar {
        let goal = match opt_level {
            "0" => Goal::Draft,
            "s" | "z" => Goal::Size,
            _ => Goal::Speed,
        };
        Grammar { goal, ..self }
    }

    /// Sets the folder that relative paths start at.
    #[doc(hidden)]
    pub fn __root(mut self, root: &Path) -> Grammar {
        self.root = root.into();
        self
    }
}
