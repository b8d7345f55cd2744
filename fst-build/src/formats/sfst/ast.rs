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

impl Program {
    /// Each of its expressions, with the path that it is written to.
    pub fn expressions(&self) -> impl Iterator<Item = (&Expr, Option<&String>)> {
        let exprs = self
            .statements
            .iter()
            .filter_map(|statement| match statement {
                Statement::Assign(_, expr) | Statement::Alphabet(expr) => Some((expr, None)),
                Statement::Write(expr, path) => Some((expr, Some(&path.text))),
                Statement::AssignRange(..) => None,
            });
        exprs.chain([(&self.result, None)])
    }

    /// Whether it has a `[^...]`.
    pub fn has_complement(&self) -> bool {
        self.expressions()
            .flat_map(|(expr, _)| expr.descendants())
            .flat_map(Expr::ranges)
            .any(|range| matches!(range, Range::Listed { negated: true, .. }))
    }
}

impl Expr {
    /// Itself and all the expressions in it, as they are written.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let expr = stack.pop()?;
            stack.extend(expr.operands().into_iter().rev());
            Some(expr)
        })
    }

    fn ranges(&self) -> Vec<&Range> {
        match &self.kind {
            Kind::Pair(upper, lower) => [upper].into_iter().chain(lower).collect(),
            Kind::Strings(upper, lower) => upper.iter().chain(lower).collect(),
            Kind::TwoLevel { upper, lower, .. } => vec![upper, lower],
            _ => vec![],
        }
    }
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
