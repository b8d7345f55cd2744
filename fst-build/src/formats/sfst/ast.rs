//! The syntax tree of SFST.

use crate::automata::{Side, Sym};
use crate::source::{Name, Span};

/// A file with its includes spliced in.
pub struct Program {
    pub statements: Vec<Statement>,
    pub result: Expr,
}

pub enum Statement {
    Assign(Name, Expr),
    AssignRange(Name, Vec<Member>),
    Alphabet(Expr),
    Write(Expr, Name),
}

#[derive(Clone, Debug)]
pub enum Member {
    Symbol(Sym),
    /// The characters from one to the other.
    Span(char, char),
    Variable(Name),
}

/// One side of a pair.
#[derive(Clone, Debug)]
pub enum Range {
    Any,
    Listed {
        members: Vec<Member>,
        negated: bool,
    },
    /// `[#=name#]`
    Agreeing(Name),
}

pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

pub type Context = (Option<Expr>, Option<Expr>);

pub enum Kind {
    /// Without a second range, each symbol is paired with itself.
    Pair(Range, Option<Range>),
    Strings(Vec<Range>, Vec<Range>),
    Variable(Name),
    Lexicon(String),
    /// `"<part.a>"`
    Part(String),
    Sequence(Vec<Expr>),
    /// Operands joined from the left by one of `|`, `&`, `-` and `||`.
    Chain(&'static str, Vec<Expr>),
    Repeat(Box<Expr>, usize, Option<usize>),
    Negate(Box<Expr>),
    Project(Box<Expr>, Side),
    Invert(Box<Expr>),
    Insert(Box<Expr>, Box<Expr>),
    TwoLevel {
        context: Box<Context>,
        upper: Range,
        lower: Range,
        arrow: Arrow,
    },
    Replace {
        centre: Box<Expr>,
        context: Box<Context>,
        sides: [Side; 2],
        upward: bool,
        optional: bool,
    },
    /// `side` is the one that `^` or `_` before the arrow picks out.
    Restrict {
        centre: Box<Expr>,
        contexts: Vec<Context>,
        arrow: Arrow,
        side: Option<Side>,
    },
}

#[derive(Clone, Copy)]
pub struct Arrow {
    pub restricts: bool,
    pub coerces: bool,
}

impl Expr {
    pub fn operands(&self) -> Vec<&Expr> {
        fn sides((left, right): &Context) -> impl Iterator<Item = &Expr> {
            left.iter().chain(right)
        }
        match &self.kind {
            Kind::Pair(..)
            | Kind::Strings(..)
            | Kind::Variable(_)
            | Kind::Lexicon(_)
            | Kind::Part(_) => {
                vec![]
            }
            Kind::Sequence(parts) | Kind::Chain(_, parts) => parts.iter().collect(),
            Kind::Repeat(only, ..)
            | Kind::Negate(only)
            | Kind::Project(only, _)
            | Kind::Invert(only) => {
                vec![only]
            }
            Kind::Insert(first, second) => vec![first, second],
            Kind::TwoLevel { context, .. } => sides(context).collect(),
            Kind::Replace {
                centre, context, ..
            } => [&**centre].into_iter().chain(sides(context)).collect(),
            Kind::Restrict {
                centre, contexts, ..
            } => [&**centre]
                .into_iter()
                .chain(contexts.iter().flat_map(sides))
                .collect(),
        }
    }
}
