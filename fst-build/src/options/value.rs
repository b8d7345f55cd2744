//! The types that an option can have, and how each is read from text.

use std::path::PathBuf;

use super::unknown;
use crate::source::{Code, Parsed, Report};

/// How a compiled grammar looks words up. The results are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// For each direction, [`Code`](Engine::Code) if it is small and reads only single characters,
    /// which is where that is faster, and otherwise [`Tables`](Engine::Tables).
    #[default]
    Auto,
    /// A loop with only the features that the grammar needs walks static tables. It suits a grammar
    /// of any size.
    Tables,
    /// The automaton becomes a loop of `match`es. Only a small grammar fits; a larger one is an
    /// error.
    Code,
}

/// What the value of an option is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    /// `true` or `false`. Naming the option is enough to turn it on.
    Switch,
    /// A file.
    Path,
    /// Any other text.
    Text,
}

pub trait Value: Clone {
    const KIND: ValueKind = ValueKind::Text;

    /// `key` is the option's, for messages.
    fn parse(key: &str, text: &str) -> Parsed<Self>;
}

pub(super) fn fault(message: String) -> Box<Report> {
    Report::maybe_at(Code::BadOption, None, message)
}

impl Value for bool {
    const KIND: ValueKind = ValueKind::Switch;

    fn parse(key: &str, text: &str) -> Parsed<bool> {
        text.parse()
            .map_err(|_| fault(format!("`{key}` is `true` or `false`")))
    }
}

impl Value for usize {
    fn parse(key: &str, text: &str) -> Parsed<usize> {
        text.parse()
            .map_err(|_| fault(format!("`{key}` is a whole number")))
    }
}

impl Value for String {
    fn parse(_: &str, text: &str) -> Parsed<String> {
        Ok(text.into())
    }
}

impl Value for PathBuf {
    const KIND: ValueKind = ValueKind::Path;

    fn parse(_: &str, text: &str) -> Parsed<PathBuf> {
        Ok(text.into())
    }
}

impl Value for Engine {
    /// A macro may give a path, such as `Engine::Code`.
    fn parse(key: &str, text: &str) -> Parsed<Engine> {
        let name = text.rsplit("::").next().unwrap_or_default();
        match &*name.to_ascii_lowercase() {
            "auto" => Ok(Engine::Auto),
            "tables" => Ok(Engine::Tables),
            "code" => Ok(Engine::Code),
            _ => Err(unknown(key, text, ["Auto", "Tables", "Code"])),
        }
    }
}

/// How an option holds its values: the last that was given, or all of them.
pub trait Field {
    type Value: Value;

    fn give(&mut self, value: Self::Value);

    /// Takes what `weaker` was given, as far as that doesn't override this.
    fn fill_from(&mut self, weaker: &Self);
}

impl<T: Value> Field for Option<T> {
    type Value = T;

    fn give(&mut self, value: T) {
        *self = Some(value);
    }

    fn fill_from(&mut self, weaker: &Self) {
        if self.is_none() {
            self.clone_from(weaker);
        }
    }
}

impl<T: Value + PartialEq> Field for Vec<T> {
    type Value = T;

    fn give(&mut self, value: T) {
        self.push(value);
    }

    fn fill_from(&mut self, weaker: &Self) {
        self.retain(|value| !weaker.contains(value));
        self.splice(0..0, weaker.iter().cloned());
    }
}
