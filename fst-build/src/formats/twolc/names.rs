//! Warnings about the names of sets and definitions.

use rustc_hash::FxHashMap;

use super::ast::{Grammar, Term};
use super::lower::Lowering;
use super::terms::word;
use crate::source::{Code, Name, Report};

impl<'a> Lowering<'a> {
    pub fn note_use(&mut self, term: &'a Term) {
        let Some(name) = word(term) else { return };
        self.used.insert(name);
        let is_name = self.sets.contains_key(name) || self.definitions.contains_key(name);
        if is_name
            && term.span.end - term.span.start != name.len() as u32
            && name.chars().all(char::is_alphanumeric)
        {
            let report = Report::new(
                Code::Dialect,
                term.span,
                format!("with the `%`, hfst-twolc doesn't take this for the name `{name}`"),
            );
            self.env.warn(
                report
                    .note("here it is that name")
                    .help("remove the `%`, or choose a name that is no symbol"),
            );
        }
    }

    pub fn warn_about_names(&self, grammar: &Grammar) {
        let sets = grammar.sets.iter().map(|(name, _)| ("set", name));
        let mut first: FxHashMap<&str, &Name> = FxHashMap::default();
        for (kind, name) in sets.chain(
            grammar
                .definitions
                .iter()
                .map(|(name, _)| ("definition", name)),
        ) {
            if let Some(earlier) = first.insert(&name.text, name) {
                let report = Report::new(
                    Code::Redefinition,
                    name.span,
                    format!("`{}` is defined twice", name.text),
                );
                self.env.warn(
                    report
                        .label("rules use this one")
                        .also(earlier.span, "first defined here")
                        .help("rename or remove one of them"),
                );
            } else if !self.used.contains(&*name.text) {
                let report = Report::new(
                    Code::Unused,
                    name.span,
                    format!("the {kind} `{}` is never used", name.text),
                );
                self.env.warn(report.help("use it in a rule, or remove it"));
            }
        }
    }
}
