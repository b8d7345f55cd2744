//! twolc: two-level rules, as hfst-twolc reads them.

mod ast;
mod lexer;
mod lower;
mod names;
mod parse;
mod report;
mod slips;
mod terms;
mod variables;

use std::path::Path;

use super::binary::Net;
use super::{At, Env, Outcome};
use crate::automata::{Fst, Label, Sym};
use crate::rules::twolevel::{Explosion, Resolve, RuleSet};
use crate::source::{Code, File, Name, Parsed, Report, Span};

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
    let mut lowered = lower::lower(env, &grammar)?;
    lowered.exprs.reuse = Some(env.reuse.clone());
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
    if let Some(name) = rules
        .set
        .edge_forbidden_by
        .map(|origin| &rules.names[origin])
    {
        let message = format!(
            "the rule \"{}\" can't be obeyed at the edge of a word",
            name.text
        );
        let report = Report::new(Code::Ignored, name.span, message)
            .note("as in HFST, words then get no edges, and `.#.` matches nothing in any rule");
        env.warn(report.help("give it a context on its other side too, or remove it"));
    }
    report::conflicts(env, &rules, &conflicts);
    Ok(rules)
}

/// What `hfst-twolc` calls the edge of the word.
const COMPILED_EDGE: &str = "@#@";

/// The rules, if `nets` are what `hfst-twolc` wrote to `path`. In messages, the line of a rule is
/// its number in the archive.
pub fn from_archive(env: &Env, path: &Path, nets: &[Net]) -> Parsed<Option<Rules>> {
    let edge = env.symbols.text(COMPILED_EDGE);
    let has_edge = |net: &Net| net.fst.labels().contains(&Label::new(edge, Sym::EPSILON));
    if !nets.iter().any(has_edge) {
        return Ok(None);
    }
    let is_beyond_twolc =
        |net: &Net| net.fst.is_weighted() || net.fst.mentions(|symbol| symbol == Sym::UNKNOWN);
    if nets.iter().any(is_beyond_twolc) {
        let message = format!(
            "the two-level rules in `{}` have weights, or pair a wildcard with another symbol",
            path.display()
        );
        return Err(
            Report::maybe_at(Code::Unsupported, None, message).help("name their source instead")
        );
    }
    let listing: String = nets
        .iter()
        .map(|net| net.name.replace(['\n', '\r'], " ") + "\n")
        .collect();
    let file = env.files.add(path, listing, None, None);
    let name = |line: &str| Name {
        text: line.trim_matches('"').into(),
        span: file.span_of(line),
    };
    let fsts: Vec<&Fst> = nets.iter().map(|net| &net.fst).collect();
    Ok(Some(Rules {
        set: RuleSet::of_transducers(&fsts, edge).at(None)?,
        names: file.text.lines().map(name).collect(),
        undeclared: vec![],
        declared: vec![],
        defined: vec![],
    }))
}
