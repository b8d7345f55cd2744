//! twolc: two-level rules, as hfst-twolc reads them.

mod ast;
mod lexer;
mod lower;
mod parse;
mod report;
mod variables;

use super::{At, Env, Outcome};
use crate::automata::{Fst, Label, Sym};
use crate::rules::twolevel::{Explosion, Resolve, RuleSet};
use crate::source::{File, Name, Parsed, Span};

/// The rules of one file, ready to be applied to a lexicon.
pub struct Rules {
    pub set: RuleSet,
    /// The written rules, which the set knows by number.
    pub names: Vec<Name>,
    undeclared: Vec<(Label, Span)>,
    declared: Vec<Sym>,
    /// The names of the sets and definitions.
    defined: Vec<String>,
}

impl Rules {
    /// `lexicon`, with its lower side realised. `span` is the start of the rules' file.
    pub fn apply(&self, lexicon: &Fst, span: Option<Span>) -> Parsed<Fst> {
        self.set
            .apply(lexicon)
            .or_else(|Explosion { overflow, origins }| {
                let names: Vec<&Name> = origins.iter().map(|&origin| &self.names[origin]).collect();
                Err(overflow)
                    .at(names.first().map(|name| name.span).or(span))
                    .map_err(|report| {
                        let quoted: Vec<String> = names
                            .iter()
                            .map(|name| format!("\"{}\"", name.text))
                            .collect();
                        let report = names
                            .iter()
                            .skip(1)
                            .fold(report.label("this rule grew most"), |report, name| {
                                report.also(name.span, "and this one")
                            });
                        report.note(format!(
                            "the rules that have most to remember along a word are {}",
                            quoted.join(", ")
                        ))
                    })
            })
    }
}

pub fn compile(env: &Env, file: &File) -> Outcome<Rules> {
    let grammar = parse::parse(env, file)?;
    let lowered = lower::lower(env, &grammar)?;
    let names: Vec<Name> = grammar.rules.iter().map(|rule| rule.name.clone()).collect();
    let resolve = Resolve {
        left: env.settings.options.resolve_left.unwrap_or(false),
        right: env.settings.options.resolve_right.unwrap_or(true),
    };
    let (set, conflicts) =
        RuleSet::compile(lowered.pairs, lowered.exprs, lowered.rules, resolve)
            .or_else(|(overflow, origin)| env.check(Err(overflow).at(names[origin].span)))?;
    let defined = grammar
        .sets
        .iter()
        .map(|(name, _)| name)
        .chain(grammar.definitions.iter().map(|(name, _)| name))
        .map(|name| name.text.clone())
        .collect();
    let rules = Rules {
        set,
        names,
        undeclared: lowered.undeclared,
        declared: lowered.declared,
        defined,
    };
    report::conflicts(env, &rules, &conflicts);
    Ok(rules)
}
