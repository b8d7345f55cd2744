//! The syntax tree of twolc.

use crate::rules::twolevel::Operator;
use crate::source::{Name, Span};

#[derive(Default)]
pub struct Grammar {
    pub alphabet: Vec<PairOf>,
    pub diacritics: Vec<Term>,
    pub sets: Vec<(Name, Vec<Term>)>,
    pub definitions: Vec<(Name, Regex)>,
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// A symbol, or the name of a set, definition or variable.
    Word(String),
    /// `0`.
    Null,
    /// `?`, or a side left out.
    Any,
    /// `.#.`.
    Edge,
    /// A bare `#`: both the symbol and the edge of the word.
    Hash,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub atom: Atom,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct PairOf {
    pub upper: Term,
    /// `None` when there is no colon.
    pub lower: Option<Term>,
    pub span: Span,
}

pub enum Regex {
    Pair(PairOf),
    Sequence(Vec<Regex>),
    /// Operands joined from the left by `|`, `&`, `-` or `/`.
    Chain(Box<Regex>, Vec<(&'static str, Regex)>),
    Repeat(Box<Regex>, usize, Option<usize>),
    /// One of `~`, `\`, `$` and `$.`.
    Prefix(&'static str, Box<Regex>),
}

pub enum Centre {
    Pairs(Vec<PairOf>),
    Regex(Regex),
}

pub struct Rule {
    pub name: Name,
    pub centre: Centre,
    pub operators: &'static [Operator],
    pub contexts: Vec<(Regex, Regex)>,
    pub exceptions: Vec<(Regex, Regex)>,
    /// The parts of the `where` clause that `and` separates.
    pub variables: Vec<Variables>,
}

pub struct Variables {
    pub lists: Vec<(Name, Vec<Term>)>,
    pub mode: Mode,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Freely,
    Matched,
    Mixed,
}

impl Regex {
    /// Calls `visit` on each pair, from the left.
    pub fn each_pair<'a>(&'a self, visit: &mut impl FnMut(&'a PairOf)) {
        match self {
            Regex::Pair(pair) => visit(pair),
            Regex::Sequence(parts) => parts.iter().for_each(|part| part.each_pair(visit)),
            Regex::Chain(first, rest) => {
                first.each_pair(visit);
                rest.iter().for_each(|(_, part)| part.each_pair(visit));
            }
            Regex::Repeat(part, ..) | Regex::Prefix(_, part) => part.each_pair(visit),
        }
    }
}

impl Rule {
    pub fn pairs(&self) -> Vec<&PairOf> {
        let mut pairs = vec![];
        match &self.centre {
            Centre::Pairs(centres) => pairs.extend(centres),
            Centre::Regex(regex) => regex.each_pair(&mut |pair| pairs.push(pair)),
        }
        for side in self
            .contexts
            .iter()
            .chain(&self.exceptions)
            .flat_map(|(left, right)| [left, right])
        {
            side.each_pair(&mut |pair| pairs.push(pair));
        }
        pairs
    }
}
