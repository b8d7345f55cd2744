//! Turns the syntax tree into rules over pairs.
//!
//! It takes two passes, because `a:` or a set means every such pair in the whole file, and a pair
//! is declared by being written anywhere.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{self, Atom, Grammar, PairOf, Regex, Term};
use super::terms::{Admits, sides, symbol, word};
use super::variables::{Binding, bindings};
use crate::automata::{Label, Sym, limit};
use crate::formats::{At, Env, Outcome};
use crate::rules::twolevel::{Centre, Expr, Exprs, Node, Pair, Pairs, Rule};
use crate::source::{Code, Parsed, Report, Span};

pub struct Lowered {
    pub pairs: Pairs,
    pub exprs: Exprs,
    pub rules: Vec<Rule>,
    /// The pairs that a rule or definition is the first to mention.
    pub undeclared: Vec<(Label, Span)>,
    /// The symbols of the alphabet.
    pub declared: Vec<Sym>,
}

/// An expression, and the diacritics that it mentions.
type Meaning = (Expr, Vec<Pair>);

pub struct Lowering<'a> {
    pub env: &'a Env,
    pub sets: FxHashMap<&'a str, Vec<&'a Term>>,
    /// `None` in the first pass, and for a definition that has an error.
    pub definitions: FxHashMap<&'a str, Option<Meaning>>,
    pub diacritics: FxHashMap<Sym, Pair>,
    pub matched: FxHashMap<(Admits<'a>, Admits<'a>), Vec<Pair>>,
    pub used: FxHashSet<&'a str>,
    /// The diacritics mentioned by what is being lowered.
    pub sees: Vec<Pair>,
    pub out: Lowered,
}

pub fn lower(env: &Env, grammar: &Grammar) -> Outcome<Lowered> {
    let out = Lowered {
        pairs: Pairs::new(),
        exprs: Exprs::default(),
        rules: vec![],
        undeclared: vec![],
        declared: vec![],
    };
    let mut this = Lowering {
        env,
        sets: FxHashMap::default(),
        definitions: FxHashMap::default(),
        diacritics: FxHashMap::default(),
        matched: FxHashMap::default(),
        used: FxHashSet::default(),
        sees: vec![],
        out,
    };
    let mut outcome = Ok(());
    let mut note = |result: Parsed<()>| outcome = env.check(result).and(outcome);

    for symbol in grammar
        .diacritics
        .iter()
        .filter_map(|term| symbol(env, &term.atom))
    {
        this.diacritics
            .insert(symbol, this.out.pairs.declare_diacritic(symbol));
    }
    grammar
        .alphabet
        .iter()
        .for_each(|pair| note(this.declare_in_alphabet(pair)));
    this.out.declared = this.out.pairs.symbols();
    for (name, terms) in &grammar.sets {
        let members: Vec<&Term> = terms.iter().flat_map(|term| this.members(term)).collect();
        note(limit::check(members.len() * 16).at(name.span));
        terms.iter().for_each(|term| this.note_use(term));
        this.sets.insert(
            &name.text,
            if members.len() * 16 > limit::current() {
                vec![]
            } else {
                members
            },
        );
    }
    for (name, regex) in &grammar.definitions {
        regex.each_pair(&mut |pair| this.declare(pair, &vec![]));
        this.definitions.insert(&name.text, None);
    }
    let mut instances = vec![];
    for (origin, rule) in grammar.rules.iter().enumerate() {
        rule.variables
            .iter()
            .flat_map(|part| &part.lists)
            .flat_map(|(_, terms)| terms)
            .for_each(|term| this.note_use(term));
        note(
            bindings(rule, |term| this.members(term))
                .map(|all| instances.extend(all.into_iter().map(|binding| (origin, binding)))),
        );
    }
    for (origin, binding) in &instances {
        grammar.rules[*origin]
            .pairs()
            .into_iter()
            .for_each(|pair| this.declare(pair, binding));
    }

    this.definitions.clear();
    for (name, regex) in &grammar.definitions {
        let expr = this.regex(regex, &vec![]);
        this.definitions.insert(
            &name.text,
            expr.as_ref()
                .ok()
                .map(|&expr| (expr, std::mem::take(&mut this.sees))),
        );
        note(expr.map(drop));
    }
    instances
        .iter()
        .for_each(|(origin, binding)| note(this.rule(*origin, &grammar.rules[*origin], binding)));
    outcome?;
    this.warn_about_names(grammar);
    Ok(this.out)
}

impl<'a> Lowering<'a> {
    fn pair(&mut self, pair: &'a PairOf, binding: &Binding<'a>) -> Parsed<Expr> {
        let terms = sides(pair, binding);
        if let Some(meaning) = word(terms[0])
            .filter(|_| pair.lower.is_none())
            .and_then(|name| self.definitions.get(name))
        {
            let (expr, sees) = meaning
                .clone()
                .unwrap_or_else(|| (self.out.exprs.epsilon(), vec![]));
            self.sees.extend(sees);
            return Ok(expr);
        }
        let node = match terms.map(|term| &term.atom) {
            [Atom::Null, Atom::Null] => Node::Sequence(vec![]),
            [Atom::Any, Atom::Any] => Node::Any,
            _ => Node::Pairs(self.matching(terms, pair.span)?),
        };
        Ok(self.out.exprs.add(node))
    }

    fn regex(&mut self, regex: &'a Regex, binding: &Binding<'a>) -> Parsed<Expr> {
        let node = match regex {
            Regex::Pair(pair) => return self.pair(pair, binding),
            Regex::Sequence(parts) => Node::Sequence(
                parts
                    .iter()
                    .map(|part| self.regex(part, binding))
                    .collect::<Parsed<_>>()?,
            ),
            Regex::Repeat(part, least, most) => {
                Node::Repeat(self.regex(part, binding)?, *least, *most)
            }
            Regex::Chain(first, rest) => {
                let mut alternatives = vec![self.regex(first, binding)?];
                for (mark, part) in rest {
                    let right = self.regex(part, binding)?;
                    let join = match *mark {
                        "&" => Node::Both,
                        "-" => Node::Minus,
                        "/" => Node::Ignore,
                        _ => {
                            alternatives.push(right);
                            continue;
                        }
                    };
                    let left = self.out.exprs.union(alternatives);
                    alternatives = vec![self.out.exprs.add(join(left, right))];
                }
                return Ok(self.out.exprs.union(alternatives));
            }
            Regex::Prefix(mark, part) => {
                let part = self.regex(part, binding)?;
                let exprs = &mut self.out.exprs;
                match *mark {
                    "~" => Node::Minus(exprs.anything(), part),
                    "\\" => Node::Minus(exprs.add(Node::Any), part),
                    "$" => return Ok(exprs.containing(part)),
                    _ => return Ok(exprs.containing_once(part)),
                }
            }
        };
        Ok(self.out.exprs.add(node))
    }

    fn context(&mut self, sides: &'a [(Regex, Regex)], binding: &Binding<'a>) -> Parsed<Expr> {
        let both = |(left, right): &'a (Regex, Regex)| {
            Ok((self.regex(left, binding)?, self.regex(right, binding)?))
        };
        let sides = sides.iter().map(both).collect::<Parsed<Vec<_>>>()?;
        Ok(self.out.exprs.context(&sides))
    }

    fn rule(&mut self, origin: usize, rule: &'a ast::Rule, binding: &Binding<'a>) -> Parsed<()> {
        let mut centres = vec![];
        match &rule.centre {
            ast::Centre::Regex(regex) => centres.push(Centre::Strings(self.regex(regex, binding)?)),
            ast::Centre::Pairs(written) => {
                for pair in written {
                    let terms = sides(pair, binding);
                    if terms[0].atom == Atom::Edge {
                        return Err(Report::new(
                            Code::BadCentre,
                            pair.span,
                            "the centre of a rule must be a pair of symbols",
                        )
                        .help("keep `.#.` for contexts"));
                    }
                    let matching = match self.matching(terms, pair.span) {
                        Err(report) if report.code == Code::NoPairs => {
                            self.env
                                .warn(report.forgiven("so the rule does nothing, as in HFST"));
                            vec![]
                        }
                        other => other?,
                    };
                    centres.extend(
                        matching
                            .into_iter()
                            .filter(|&pair| pair != Pair::EDGE)
                            .map(Centre::Pair),
                    );
                }
            }
        }
        let mut context = self.context(&rule.contexts, binding)?;
        if !rule.exceptions.is_empty() {
            let exceptions = self.context(&rule.exceptions, binding)?;
            context = self.out.exprs.add(Node::Minus(context, exceptions));
        }
        let sees = std::mem::take(&mut self.sees);
        for (&centre, &operator) in centres.iter().flat_map(|centre| {
            rule.operators
                .iter()
                .map(move |operator| (centre, operator))
        }) {
            self.out.rules.push(Rule {
                origin,
                centre,
                operator,
                context,
                sees: sees.clone(),
            });
        }
        limit::check(self.out.rules.len() * 100).at(rule.name.span)
    }
}
