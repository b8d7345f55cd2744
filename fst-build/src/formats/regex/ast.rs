//! The syntax tree of a regular expression.

use crate::automata::{Side, Weight};
use crate::rules::rewrite::Mode;
use crate::source::{Name, Parsed, Span};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// A definition if there is one of this name, and otherwise a symbol. A `bare` one has no
    /// quotes or escapes.
    Word {
        text: String,
        bare: bool,
    },
    /// One symbol, or the empty string.
    Symbol(String),
    /// A name that must be defined.
    Variable(String),
    /// Each character is a symbol.
    Text(String),
    /// Any one of these characters, or any other symbol.
    Class {
        members: Vec<char>,
        negated: bool,
    },
    Any,
    Edge,
    Nothing,
    Sequence(Vec<Expr>),
    /// Operators of equal precedence, applied from the left.
    Chain(Box<Expr>, Vec<(Binary, Expr)>),
    Unary(Unary, Box<Expr>),
    Call(Name, Vec<Expr>),
    File(FileKind, String),
    /// Rules that apply in parallel.
    Replace(Vec<Batch>),
    /// A rule with any transducer as its centre, and with contexts on this side.
    Rewrite(Box<Expr>, Vec<Context>, Side, Mode),
    Restrict(Box<Expr>, Vec<Context>),
    /// Puts any of the last symbols in place of the first.
    Substitute(Box<Expr>, String, Vec<String>),
}

impl Expr {
    pub fn epsilon(span: Span) -> Expr {
        Expr {
            kind: Kind::Sequence(vec![]),
            span,
        }
    }

    pub fn apply(self, operator: Unary, span: Span) -> Expr {
        Expr {
            kind: Kind::Unary(operator, Box::new(self)),
            span,
        }
    }

    pub fn chain(self, rest: Vec<(Binary, Expr)>) -> Expr {
        match rest.last() {
            Some((_, last)) => Expr {
                span: self.span.to(last.span),
                kind: Kind::Chain(Box::new(self), rest),
            },
            None => self,
        }
    }

    /// The expressions directly inside it.
    pub fn operands(&self) -> Vec<&Expr> {
        fn sides(contexts: &[Context]) -> impl Iterator<Item = &Expr> {
            contexts.iter().flat_map(|(left, right)| [left, right])
        }
        fn of_operand(operand: &Operand) -> Vec<&Expr> {
            match operand {
                Operand::Plain(only) | Operand::Dotted(only) => vec![only],
                Operand::Markup(before, after) => vec![before, after],
                Operand::Absent => vec![],
            }
        }
        match &self.kind {
            Kind::Sequence(parts) | Kind::Call(_, parts) => parts.iter().collect(),
            Kind::Chain(first, rest) => [&**first]
                .into_iter()
                .chain(rest.iter().map(|(_, part)| part))
                .collect(),
            Kind::Unary(_, only) | Kind::Substitute(only, ..) => vec![only],
            Kind::Rewrite(centre, contexts, ..) | Kind::Restrict(centre, contexts) => {
                [&**centre].into_iter().chain(sides(contexts)).collect()
            }
            Kind::Replace(batches) => {
                let mappings = batches.iter().flat_map(|batch| &batch.mappings);
                let operands = mappings
                    .flat_map(|mapping| [&mapping.upper, &mapping.lower])
                    .flat_map(of_operand);
                operands
                    .chain(batches.iter().flat_map(|batch| sides(&batch.contexts)))
                    .collect()
            }
            _ => vec![],
        }
    }

    /// The files that it names, at any depth.
    pub fn files(&self) -> Vec<(FileKind, Name)> {
        let mut found = vec![];
        let mut stack = vec![self];
        while let Some(expr) = stack.pop() {
            if let Kind::File(kind, path) = &expr.kind {
                found.push((
                    *kind,
                    Name {
                        text: path.clone(),
                        span: expr.span,
                    },
                ));
            }
            stack.extend(expr.operands().into_iter().rev());
        }
        found
    }

    pub fn sequence(mut parts: Vec<Expr>, span: Span) -> Expr {
        if parts.len() == 1 {
            parts.swap_remove(0)
        } else {
            Expr {
                kind: Kind::Sequence(parts),
                span,
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Union,
    Intersect,
    Minus,
    Concat,
    Cross,
    /// The cross product, or else the left operand unchanged.
    OptionalCross,
    Compose,
    LenientCompose,
    PriorityUnion(Side),
    Ignore,
    IgnoreInside,
    Shuffle,
    Precedes,
    Follows,
    LeftQuotient,
    RightQuotient,
    InterleavedQuotient,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Repeat(usize, Option<usize>),
    Complement,
    TermComplement,
    Contains,
    ContainsOnce,
    ContainsAtMostOnce,
    /// Adds the weight for each occurrence.
    ContainsWeighted(Weight),
    Weighted(Weight),
    Project(Side),
    Invert,
    Reverse,
    EliminateFlags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// A compiled file, or the source that it would be made from.
    Binary,
    Text,
    SpacedText,
    Prolog,
    Regex,
    Att,
    Lexc,
}

pub type Context = (Expr, Expr);

/// Rules that share their contexts.
#[derive(Clone, Debug)]
pub struct Batch {
    pub mappings: Vec<Mapping>,
    pub contexts: Vec<Context>,
    pub sides: [Side; 2],
}

#[derive(Clone, Debug)]
pub struct Mapping {
    /// What is left of the arrow, and right of it.
    pub upper: Operand,
    pub lower: Operand,
    /// Whether the arrow points right, and whether it points left.
    pub points: (bool, bool),
    pub mode: Mode,
}

#[derive(Clone, Debug)]
pub enum Operand {
    Plain(Expr),
    /// In `[. .]`.
    Dotted(Expr),
    /// What goes before and after the match.
    Markup(Expr, Expr),
    /// Nothing: the other operand is a transducer.
    Absent,
}

/// For parsers that make this tree.
pub trait Infix: Sized {
    fn eat(&mut self, mark: &str) -> bool;

    /// Operands joined by the operators of one `level` of precedence.
    fn chain(
        &mut self,
        level: &[(&str, Binary)],
        operand: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let first = operand(self)?;
        let mut rest = vec![];
        while let Some(&(_, operator)) = level.iter().find(|(mark, _)| self.eat(mark)) {
            rest.push((operator, operand(self)?));
        }
        Ok(first.chain(rest))
    }
}
