//! The variables of a Makefile, and the expansion of text that names them.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use super::rule::{instantiate, stem_of};

/// A variable may name itself, so expansion stops at this depth, and after so many bytes in all.
const MOST_DEPTH: usize = 40;
const MOST_BYTES: usize = 1 << 26;

#[derive(Default)]
pub struct Variables {
    pub values: HashMap<String, String>,
    /// What `$(eval ...)` has been given, for the reader to take.
    pub evaluated: RefCell<Vec<String>>,
    spent: Cell<usize>,
}

/// Variables that hide the Makefile's: the automatic ones, and those of `call` and `foreach`.
pub type Locals<'a> = &'a [(String, String)];

/// The places of the characters of `text` that are outside all `$(...)`.
pub fn outside_references(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0_usize;
    text.char_indices().filter(move |&(_, next)| {
        let was_outside = depth == 0;
        match next {
            '(' | '{' => depth += 1,
            ')' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        was_outside
    })
}

/// What `configure` finds for the name of a program.
fn program(name: &str) -> Option<String> {
    let is_tool =
        name.starts_with("HFST_") && !name.ends_with("FLAGS") && !name.ends_with("FORMAT");
    let is_usual = [
        "PRINTF", "MAKE", "SED", "GREP", "LEXD", "SAXON", "PERL", "PYTHON", "GAWK",
    ]
    .contains(&name);
    let special = (name == "MKDIR_P").then(|| "mkdir".into());
    (is_tool || is_usual)
        .then(|| name.to_lowercase().replace('_', "-"))
        .or(special)
}

impl Variables {
    pub fn expand(&self, text: &str, locals: Locals<'_>) -> String {
        self.expand_at(text, locals, 0)
    }

    fn expand_at(&self, mut text: &str, locals: Locals<'_>, depth: usize) -> String {
        let mut out = String::new();
        self.spent
            .set(self.spent.get().saturating_add(text.len() + 1));
        if depth > MOST_DEPTH || self.spent.get() > MOST_BYTES {
            return out;
        }
        while let Some((before, rest)) = text.split_once('$') {
            out.push_str(before);
            let first = rest.chars().next().map_or(0, char::len_utf8);
            let (reference, length) = if rest.starts_with(['(', '{']) {
                let end = outside_references(rest)
                    .nth(1)
                    .map_or(rest.len(), |(place, _)| place);
                (
                    rest[1..end].strip_suffix([')', '}']).unwrap_or_default(),
                    end,
                )
            } else {
                (&rest[..first], first)
            };
            let value = if &rest[..length] == "$" {
                "$".into()
            } else {
                self.reference(reference, locals, depth + 1)
            };
            self.spent.set(self.spent.get().saturating_add(value.len()));
            out.push_str(&value);
            text = &rest[length..];
        }
        out + text
    }

    fn reference(&self, text: &str, locals: Locals<'_>, depth: usize) -> String {
        let is_function = |(name, _): &(&str, &str)| {
            !name.is_empty()
                && name
                    .chars()
                    .all(|next| next.is_ascii_lowercase() || next == '-')
        };
        if let Some((function, arguments)) = text.split_once([' ', '\t']).filter(is_function) {
            return self.call(function, arguments, locals, depth);
        }
        let name = self.expand_at(text, locals, depth);
        if let Some((name, (from, to))) = name
            .split_once(':')
            .and_then(|(name, rest)| Some((name, rest.split_once('=')?)))
        {
            let stem = if from.contains('%') { "" } else { "%" };
            return substitute(
                &format!("{stem}{from}"),
                &format!("{stem}{to}"),
                &self.value(name, locals, depth),
            );
        }
        self.value(&name, locals, depth)
    }

    fn value(&self, name: &str, locals: Locals<'_>, depth: usize) -> String {
        if let Some((_, value)) = locals.iter().rfind(|(own, _)| own == name) {
            return value.clone();
        }
        // Those of automake's silent rules only print.
        let value = self.values.get(name).filter(|_| !name.starts_with("AM_V_"));
        value
            .map(|value| self.expand_at(value, locals, depth))
            .or_else(|| program(name))
            .unwrap_or_default()
    }

    /// `shell` and `wildcard` give nothing, as does any function that no recipe for a transducer needs.
    fn call(&self, function: &str, text: &str, locals: Locals<'_>, depth: usize) -> String {
        let mut written = vec![];
        let mut start = 0;
        for (comma, _) in outside_references(text).filter(|&(_, next)| next == ',') {
            written.push(&text[start..comma]);
            start = comma + 1;
        }
        written.push(&text[start..]);
        let argument =
            |number: usize| self.expand_at(written.get(number).unwrap_or(&""), locals, depth);
        let each = |number, change: &dyn Fn(&str) -> Option<String>| {
            Vec::from_iter(argument(number).split_whitespace().filter_map(change)).join(" ")
        };
        let within = |text: &str, more: Vec<(String, String)>| {
            self.expand_at(text, &[locals, &more].concat(), depth)
        };
        match function {
            "eval" => {
                let text = self.expand_at(text, locals, depth);
                self.evaluated.borrow_mut().push(text);
                String::new()
            }
            "call" => {
                let arguments =
                    (1..written.len()).map(|number| (number.to_string(), argument(number)));
                within(
                    self.values
                        .get(argument(0).trim())
                        .map_or("", String::as_str),
                    arguments.collect(),
                )
            }
            "foreach" => each(1, &|word| {
                Some(within(
                    written.get(2)?,
                    vec![(written[0].trim().into(), word.into())],
                ))
            }),
            "if" => argument(if argument(0).trim().is_empty() { 2 } else { 1 }),
            "subst" => {
                let (from, to, text) = (argument(0), argument(1), argument(2));
                let is_bounded =
                    !from.is_empty() && text.len().saturating_mul(to.len()) < MOST_BYTES;
                if is_bounded {
                    text.replace(&from, &to)
                } else {
                    text
                }
            }
            "patsubst" => substitute(argument(0).trim(), argument(1).trim(), &argument(2)),
            "filter" | "filter-out" => {
                let patterns = argument(0);
                let matches = |word: &str| {
                    patterns
                        .split_whitespace()
                        .any(|pattern| stem_of(pattern, word).is_some())
                };
                each(1, &|word| {
                    (matches(word) == (function == "filter")).then(|| word.into())
                })
            }
            "addprefix" => each(1, &|word| Some(format!("{}{word}", argument(0).trim()))),
            "addsuffix" => each(1, &|word| Some(format!("{word}{}", argument(0).trim()))),
            "basename" => each(0, &|word| {
                Some(word.rsplit_once('.').map_or(word, |(stem, _)| stem).into())
            }),
            "notdir" => each(0, &|word| word.rsplit('/').next().map(String::from)),
            "strip" | "sort" => each(0, &|word| Some(word.into())),
            "word" => {
                let place = argument(0)
                    .trim()
                    .parse::<usize>()
                    .unwrap_or(0)
                    .wrapping_sub(1);
                argument(1)
                    .split_whitespace()
                    .nth(place)
                    .unwrap_or_default()
                    .into()
            }
            _ => String::new(),
        }
    }
}

fn substitute(from: &str, to: &str, text: &str) -> String {
    let change = |word: &str| stem_of(from, word).map_or(word.into(), |stem| instantiate(to, stem));
    Vec::from_iter(
        text.split_whitespace()
            .take(MOST_BYTES / (to.len() + 1))
            .map(change),
    )
    .join(" ")
}
