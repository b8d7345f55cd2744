//! twolc: two-level rules, as hfst-twolc reads them.

mod ast;
mod lexer;
mod lower;
mod parse;
mod report;
mod variables;

use super::{At, Env, Outcome};
use crate::automata::{Label, Sym};
use crate::rules::twolevel::{Resolve, RuleSet};
use crate::source::{File, Name, Span};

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

pub fn compile(env: &Env, file: &File) -> Outcome<Rules> {
    let grammar = parse::parse(env, file)?;
    let lowered = lower::lower(env, &grammar)?;
    let names: Vec<Name> = grammar.rules.iter().map(|rule| rule.name.clone()).collect();
    let resolve = Resolve { left: env.settings.resolve_left, right: env.settings.resolve_right };
    let (set, conflicts) = RuleSet::compile(lowered.pairs, lowered.exprs, lowered.rules, resolve)
        .or_else(|(overflow, origin)| env.check(Err(overflow).at(names[origin].span)))?;
    let defined = grammar
        .sets
        .iter()
        .map(|(name, _)| name)
        .chain(grammar.definitions.iter().map(|(name, _)| name))
        .map(|name| name.text.clone())
        .collect();
    let rules = Rules { set, names, undeclared: lowered.undeclared, declared: lowered.declared, defined };
    report::conflicts(env, &rules, &conflicts);
    Ok(rules)
}
