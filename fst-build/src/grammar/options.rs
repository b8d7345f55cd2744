//! The options as methods of the builder, and by name for the other front ends.

use std::ffi::OsStr;
use std::path::Path;

use super::Grammar;
use crate::formats::Format;
use crate::options::{ALL_WARNINGS, Engine, Field, ValueKind, kind_of, unknown, with_options};
use crate::source::{Code, Report, Severity};

macro_rules! method {
    ($(#[$doc:meta])* $field:ident, String) => {
        method!($(#[$doc])* $field, |text: impl Into<String>| text.into());
    };
    ($(#[$doc:meta])* $field:ident, PathBuf) => {
        method!($(#[$doc])* $field, |path: impl AsRef<Path>| path.as_ref().into());
    };
    ($(#[$doc:meta])* $field:ident, bool) => {
        method!($(#[$doc])* $field, |on: bool| on);
    };
    ($(#[$doc:meta])* $field:ident, $plain:ident) => {
        method!($(#[$doc])* $field, |value: $plain| value);
    };
    ($(#[$doc:meta])* $field:ident, |$name:ident: $argument:ty| $value:expr) => {
        $(#[$doc])*
        pub fn $field(mut self, $name: $argument) -> Grammar {
            self.options.$field.give($value);
            self
        }
    };
}

macro_rules! methods {
    ($($(#[$doc:meta])* $field:ident as $key:literal: $holder:ident<$value:ident>, $scope:ident, $placeholder:literal, $help:literal;)*) => {
        $(method!($(#[$doc])* $field, $value);)*
    };
}

impl Grammar {
    with_options!(methods);

    /// Silences the warnings with this code, or all of them with `"warnings"`.
    /// The last call of `allow` or `deny` that covers a warning decides.
    ///
    /// ```
    /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
    /// assert!(grammar("0 -> e").allow("empty-match").compile().unwrap().warnings().is_empty());
    /// ```
    pub fn allow(mut self, code: impl Into<String>) -> Grammar {
        self.options.levels.push((code.into(), false));
        self
    }

    /// Makes errors of the warnings with this code, or of all of them with `"warnings"`.
    ///
    /// ```
    /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
    /// assert!(grammar("0 -> e").deny("warnings").compile().is_err());
    /// ```
    pub fn deny(mut self, code: impl Into<String>) -> Grammar {
        self.options.levels.push((code.into(), true));
        self
    }

    /// Sets the option `key` from the text of its value. A switch needs no value.
    ///
    /// # Errors
    /// A message, if there is no such option or the value doesn't suit it.
    #[doc(hidden)]
    pub fn __set(mut self, key: &str, value: Option<&OsStr>) -> Result<Grammar, String> {
        match value {
            Some(path) if kind_of(key) == Some(ValueKind::Path) => {
                self.options.give_path(key, path)
            }
            _ => {
                let text = value.map(OsStr::to_string_lossy);
                let set = self.options.set(key, text.as_deref());
                set.map_err(|report| one_line(&report))?;
            }
        }
        Ok(self)
    }

    /// The format called `name`.
    ///
    /// # Errors
    /// A message, if there is none.
    #[doc(hidden)]
    pub fn __format(name: &str) -> Result<Format, String> {
        Format::from_name(name).ok_or_else(|| one_line(&unknown("format", name, Format::names())))
    }

    /// `None` for a warning that is allowed.
    pub(super) fn severity(&self, &Report { code, is_taste, .. }: &Report) -> Option<Severity> {
        let level = self
            .options
            .levels
            .iter()
            .rfind(|(name, _)| name == ALL_WARNINGS || Code::from_name(name) == Some(code));
        let is_asked_for = self.checks || level.is_some_and(|(name, _)| name != ALL_WARNINGS);
        if is_taste && !is_asked_for {
            return None;
        }
        match level.filter(|_| code.severity() == Severity::Warning) {
            // How long a build took depends on the machine, and must never fail it.
            Some((_, true)) if code == Code::SlowBuild => Some(Severity::Warning),
            Some((_, denied)) => denied.then_some(Severity::Error),
            None => Some(code.severity()),
        }
    }
}

fn one_line(report: &Report) -> String {
    match &report.help {
        Some(help) => format!("{}; {help}", report.message),
        None => report.message.clone(),
    }
}
