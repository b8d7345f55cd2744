//! The options, as methods for build scripts and by name for macros.

use std::path::Path;

use super::Grammar;
use crate::codegen::Engine;
use crate::formats::{Format, Settings};
use crate::source::{Code, Encoding, Parsed, Report, Severity};

const NAMES: &[&str] = &[
    "resolve_left",
    "resolve_right",
    "split_marks",
    "skip_lines",
    "any_case",
    "any_normalization",
    "engine",
    "expect",
    "encoding",
    "max_size",
    "allow",
    "deny",
    "crate",
    "invert",
    "result",
    "hide_tags",
    "optional_tags",
    "skip_tags",
    "frequencies",
    "confusions",
];

/// The options whose values are files.
pub(super) const PATH_OPTIONS: [&str; 3] = ["expect", "frequencies", "confusions"];
/// Stands for every code in `allow` and `deny`.
const ALL_WARNINGS: &str = "warnings";

impl Grammar {
    /// Resolves a `<=` conflict between two-level rules in favour of the special case, as
    /// `hfst-twolc --resolve` does. Off by default.
    pub fn resolve_left(mut self, on: bool) -> Grammar {
        self.settings.resolve_left = on;
        self
    }

    /// Merges the contexts of two-level `=>` rules that have the same centre. On by default;
    /// off is `hfst-twolc --dont-resolve-right`.
    pub fn resolve_right(mut self, on: bool) -> Grammar {
        self.settings.resolve_right = on;
        self
    }

    /// Makes each combining mark in lexd a symbol of its own, as `lexd --no-combine` does. Off by
    /// default.
    pub fn split_marks(mut self, on: bool) -> Grammar {
        self.settings.split_marks = on;
        self
    }

    /// Leaves out each line of a lexicon that contains `marker`, even in a comment, as
    /// Apertium's Makefiles do with `grep -v Dir/LR`. It may be given several times.
    pub fn skip_lines(mut self, marker: impl Into<String>) -> Grammar {
        self.settings.skip_lines.push(marker.into());
        self
    }

    /// Also analyses a word that is capitalised or all in upper case, such as `Talossa` and
    /// `TALOSSA`. Generation is unchanged. Off by default.
    pub fn any_case(mut self, on: bool) -> Grammar {
        self.variants.case = on;
        self
    }

    /// Analyses a word whether its accents are composed (NFC) or not (NFD), however the grammar
    /// spells them. Generation is unchanged. Off by default.
    pub fn any_normalization(mut self, on: bool) -> Grammar {
        self.variants.normalization = on;
        self
    }

    /// Swaps the two sides of the result. Off by default.
    pub fn invert(mut self, on: bool) -> Grammar {
        self.invert = on;
        self
    }

    /// Names the definition that is the result of the last script, in place of the top of its
    /// stack.
    pub fn result(mut self, name: impl Into<String>) -> Grammar {
        self.settings.result = Some(name.into());
        self
    }

    /// Removes the tags that match `pattern` from analyses. A `*` in it matches any text. It may be
    /// given several times.
    pub fn hide_tags(mut self, pattern: impl Into<String>) -> Grammar {
        self.hide_tags.push(pattern.into());
        self
    }

    /// Lets generation leave out the tags that match `pattern`, as in
    /// [`hide_tags`](Self::hide_tags). Analysis then gives each reading with them and without.
    pub fn optional_tags(mut self, pattern: impl Into<String>) -> Grammar {
        self.optional_tags.push(pattern.into());
        self
    }

    /// Leaves out the words whose analysis has a tag that matches `pattern`, as in
    /// [`hide_tags`](Self::hide_tags).
    pub fn skip_tags(mut self, pattern: impl Into<String>) -> Grammar {
        self.skip_tags.push(pattern.into());
        self
    }

    /// A list of words with their counts, by which the commoner of two like suggestions comes
    /// first.
    pub fn frequencies(mut self, path: impl AsRef<Path>) -> Grammar {
        self.frequencies = Some(path.as_ref().into());
        self
    }

    /// A table of what people write, what they mean by it, and the cost of that slip in
    /// suggestions, such as `ph`, `f`, `0.3`. An ordinary edit costs 1.
    pub fn confusions(mut self, path: impl AsRef<Path>) -> Grammar {
        self.confusions = Some(path.as_ref().into());
        self
    }

    /// Chooses how words are looked up; [`Engine::Auto`] by default.
    pub fn engine(mut self, engine: Engine) -> Grammar {
        self.engine = engine;
        self
    }

    /// The path by which generated code names `fst-runtime`, for a crate that renames or re-exports
    /// it; `::fst_runtime` by default. In a macro this is `crate = "path"`.
    pub fn runtime_crate(mut self, path: impl Into<String>) -> Grammar {
        self.runtime = path.into();
        self
    }

    /// Adds a file of expectations, any of which fails the build if it is broken. With tabs between
    /// the fields:
    ///
    /// ```text
    /// # It generates this form, and perhaps others.
    /// talo<n><pl><ine>    taloissa
    /// # It generates exactly these.
    /// omena<n><pl><par>   =   omenia  omenoita
    /// # This form is rejected.
    /// *taloissä
    /// ```
    pub fn expect(mut self, path: impl AsRef<Path>) -> Grammar {
        self.expectations.push(path.as_ref().into());
        self
    }

    /// The encoding of sources that are neither UTF-8 nor UTF-16, such as `latin1` or `koi8-r`.
    pub fn encoding(mut self, label: impl Into<String>) -> Grammar {
        self.encoding = Some(label.into());
        self
    }

    /// The most states and arcs that any one automaton may have while compiling; 30 million by
    /// default. The other limits on size grow with it.
    pub fn max_size(mut self, size: usize) -> Grammar {
        self.settings.max_size = size;
        self
    }

    /// Silences the warnings with this code, or all of them with `"warnings"`.
    /// The last call of `allow` or `deny` that covers a warning decides.
    pub fn allow(mut self, code: impl Into<String>) -> Grammar {
        self.levels.push((code.into(), false));
        self
    }

    /// Makes errors of the warnings with this code, or of all of them with `"warnings"`.
    pub fn deny(mut self, code: impl Into<String>) -> Grammar {
        self.levels.push((code.into(), true));
        self
    }

    /// Sets the option `name` from the text of its value. A switch needs no value.
    ///
    /// # Errors
    /// A message, if there is no such option or the value doesn't suit it.
    #[doc(hidden)]
    pub fn __set(self, name: &str, value: Option<&str>) -> Result<Grammar, String> {
        self.set(name, value).map_err(|report| one_line(&report))
    }

    pub(super) fn set(self, name: &str, value: Option<&str>) -> Parsed<Grammar> {
        let fault = |message: String| Report::maybe_at(Code::BadOption, None, message);
        let switch = || {
            value
                .unwrap_or("true")
                .parse::<bool>()
                .map_err(|_| fault(format!("`{name}` is `true` or `false`")))
        };
        let text =
            || value.ok_or_else(|| fault(format!("`{name}` needs a value, as in `{name} = ...`")));
        let grammar = match name {
            "invert" => self.invert(switch()?),
            "result" => self.result(text()?),
            "hide_tags" => self.hide_tags(text()?),
            "optional_tags" => self.optional_tags(text()?),
            "skip_tags" => self.skip_tags(text()?),
            "frequencies" => self.frequencies(text()?),
            "confusions" => self.confusions(text()?),
            "resolve_left" => self.resolve_left(switch()?),
            "resolve_right" => self.resolve_right(switch()?),
            "split_marks" => self.split_marks(switch()?),
            "skip_lines" => self.skip_lines(text()?),
            "any_case" => self.any_case(switch()?),
            "any_normalization" => self.any_normalization(switch()?),
            "engine" => self.engine(
                match &*text()?
                    .rsplit("::")
                    .next()
                    .unwrap_or_default()
                    .to_ascii_lowercase()
                {
                    "auto" => Engine::Auto,
                    "tables" => Engine::Tables,
                    "code" => Engine::Code,
                    _ => return Err(unknown("engine", text()?, ["Auto", "Tables", "Code"])),
                },
            ),
            "expect" => self.expect(text()?),
            "encoding" => self.encoding(text()?),
            "max_size" => self.max_size(
                text()?
                    .parse()
                    .map_err(|_| fault("`max_size` is a whole number".into()))?,
            ),
            "allow" => self.allow(text()?),
            "deny" => self.deny(text()?),
            "crate" => self.runtime_crate(text()?),
            _ => return Err(unknown("option", name, NAMES.iter().copied())),
        };
        grammar.checked_settings()?;
        Ok(grammar)
    }

    /// The format called `name`.
    ///
    /// # Errors
    /// A message, if there is none.
    #[doc(hidden)]
    pub fn __format(name: &str) -> Result<Format, String> {
        Format::from_name(name).ok_or_else(|| one_line(&unknown("format", name, Format::names())))
    }

    pub(super) fn checked_settings(&self) -> Parsed<Settings> {
        let warnings = Code::ALL
            .iter()
            .filter(|code| code.severity() == Severity::Warning)
            .map(|code| code.name());
        for (name, _) in self.levels.iter().filter(|(name, _)| name != ALL_WARNINGS) {
            if Code::from_name(name).is_none_or(|code| code.severity() == Severity::Error) {
                return Err(unknown("warning", name, warnings.chain([ALL_WARNINGS])));
            }
        }
        let names = self
            .runtime
            .strip_prefix("::")
            .unwrap_or(&self.runtime)
            .split("::");
        let is_name = |name: &str| {
            name.starts_with(|first: char| !first.is_numeric())
                && name
                    .chars()
                    .all(|next| next.is_alphanumeric() || next == '_')
        };
        if !names.into_iter().all(is_name) {
            let report = Report::maybe_at(
                Code::BadOption,
                None,
                format!("`{}` is not the path of a crate", self.runtime),
            );
            return Err(report.help("write it as in `my_crate::runtime`"));
        }
        let find = |label: &String| {
            Encoding::from_label(label).ok_or_else(|| {
                unknown(
                    "encoding",
                    label,
                    ["latin1", "latin2", "koi8-r", "windows-1251"],
                )
                .help("use a label from the WHATWG Encoding Standard, such as `latin1` or `koi8-r`")
            })
        };
        Ok(Settings {
            explain: self.settings.explain || !self.expectations.is_empty(),
            encoding: self.encoding.as_ref().map(find).transpose()?,
            ..self.settings.clone()
        })
    }

    /// `None` for a warning that is allowed.
    pub(super) fn severity(&self, &Report { code, is_taste, .. }: &Report) -> Option<Severity> {
        let level = self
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

fn unknown<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Box<Report> {
    let known: Vec<&str> = known.into_iter().collect();
    Report::maybe_at(
        Code::BadOption,
        None,
        format!("there is no {kind} `{name}`"),
    )
    .suggest(name, &known)
    .or_help(format!("use one of: {}", known.join(", ")))
}

/// The error for `name`, unless it is an option that a project file can set, or one of `others`.
pub(super) fn unknown_option(name: &str, others: &[&str]) -> Option<Box<Report>> {
    let known = || {
        others
            .iter()
            .chain(NAMES)
            .copied()
            .filter(|&known| known != "crate")
    };
    known()
        .all(|known| known != name)
        .then(|| unknown("option", name, known()))
}

fn one_line(report: &Report) -> String {
    format!(
        "{}{}",
        report.message,
        report
            .help
            .as_ref()
            .map(|help| format!("; {help}"))
            .unwrap_or_default()
    )
}
