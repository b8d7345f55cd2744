//! What all stages of one compilation share.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::automata::{Grown, Overflow, Symbols, limit};
use crate::source::{Code, Encoding, File, Files, Parsed, Report, Severity, Span};

/// More than this of one code would only fill the memory.
const MOST_REPORTS: usize = 1000;

const DIALECT_HELP: &str = "if it is for foma, name it `foma:FILE` or give it the extension `.foma`; if it is for HFST, `xfst:FILE` says so";

/// The options that change how sources are read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub resolve_left: bool,
    pub resolve_right: bool,
    pub split_marks: bool,
    pub skip_lines: Vec<String>,
    pub encoding: Option<Encoding>,
    pub max_size: usize,
    /// Keep the steps of each cascade, to explain a word with.
    pub explain: bool,
    /// Only the extension `.xfst` says that the script is for HFST, and people give it to foma's scripts too.
    pub guessed_dialect: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            resolve_left: false,
            resolve_right: true,
            split_marks: false,
            skip_lines: vec![],
            encoding: None,
            max_size: limit::DEFAULT,
            explain: false,
            guessed_dialect: false,
        }
    }
}

/// Proof that an error has been reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failed(());

pub type Outcome<T> = Result<T, Failed>;

/// What is the same under any settings.
#[derive(Debug, Default)]
pub struct Common {
    pub files: Files,
    pub symbols: Symbols,
    /// A list for each code.
    reports: Mutex<Vec<Vec<Report>>>,
}

#[derive(Clone, Debug, Default)]
pub struct Env {
    common: Arc<Common>,
    pub settings: Settings,
}

impl std::ops::Deref for Env {
    type Target = Common;

    fn deref(&self) -> &Common {
        &self.common
    }
}

impl Env {
    pub fn new(root: &Path, settings: Settings) -> Env {
        Env { common: Arc::new(Common { files: Files::new(root), ..Common::default() }), settings }
    }

    /// The same compilation, under other settings.
    pub fn with(&self, settings: Settings) -> Env {
        Env { settings, ..self.clone() }
    }

    fn reports(&self) -> MutexGuard<'_, Vec<Vec<Report>>> {
        self.reports.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes back the reports that have proved wrong.
    pub fn retract(&self, is_wrong: impl Fn(&Report) -> bool) {
        self.reports().iter_mut().for_each(|reports| reports.retain(|report| !is_wrong(report)));
    }

    /// Warns that foma would read the script differently, if it may have been written for foma.
    pub fn doubt_dialect(&self, span: Span, difference: impl Into<String>) {
        if self.settings.guessed_dialect {
            self.warn(
                Report::new(Code::Dialect, span, difference)
                    .note("a `.xfst` file is read as `hfst-xfst` reads it")
                    .help(DIALECT_HELP),
            );
        }
    }

    fn push(&self, mut report: Report) {
        if self.settings.guessed_dialect
            && matches!(report.code, Code::Syntax | Code::NotLanguage | Code::EmptyMatch)
        {
            report.notes.push(
                "if the script is for foma, name it `foma:FILE`, or give it the extension `.foma`".into(),
            );
        }
        let mut reports = self.reports();
        reports.resize_with(Code::ALL.len(), Vec::new);
        let same_code = &mut reports[report.code as usize];
        if same_code.len() < MOST_REPORTS && !same_code.contains(&report) {
            same_code.push(report);
        }
    }

    #[expect(clippy::boxed_local, reason = "reports are made boxed, to keep results small")]
    pub fn warn(&self, report: Box<Report>) {
        debug_assert_eq!(report.code.severity(), Severity::Warning);
        self.push(*report);
    }

    #[expect(clippy::boxed_local, reason = "reports are made boxed, to keep results small")]
    pub fn error(&self, report: Box<Report>) -> Failed {
        debug_assert_eq!(report.code.severity(), Severity::Error);
        self.push(*report);
        Failed(())
    }

    /// Reports the error, if `result` is one.
    pub fn check<T>(&self, result: Parsed<T>) -> Outcome<T> {
        result.map_err(|report| self.error(report))
    }

    pub fn take_reports(&self) -> Vec<Report> {
        std::mem::take(&mut *self.reports()).concat()
    }

    pub fn read(&self, name: &Path, from: Option<Span>) -> Parsed<Arc<File>> {
        self.files.read(name, from, self.settings.encoding)
    }
}

/// Blames an operation that gave up on the piece of source that asked for it.
pub trait At<T> {
    fn at(self, span: impl Into<Option<Span>>) -> Parsed<T>;
}

impl<T> At<T> for Grown<T> {
    fn at(self, span: impl Into<Option<Span>>) -> Parsed<T> {
        self.map_err(|overflow| match overflow {
            Overflow::Size => {
                let message =
                    format!("this needs an automaton of more than {} states and arcs", limit::current());
                Report::maybe_at(Code::Limit, span.into(), message)
                    .help("simplify it, or raise the limit with the `max_size` option")
            }
            Overflow::NegativeCycle => Report::maybe_at(
                Code::NegativeCycle,
                span.into(),
                "this repeats the empty string at a negative weight",
            )
            .help("no path is the lightest; make the repeated part read or write something"),
        })
    }
}
