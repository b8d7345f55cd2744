//! The syntax tree of lexc. Text is borrowed from the file, with its escapes still in it.

use crate::automata::Weight;
use crate::formats::regex::ast::Expr;
use crate::source::{Name, Span};

#[derive(Default)]
pub struct Document<'a> {
    pub multichars: Vec<Word<'a>>,
    pub definitions: Vec<(Name, Expr)>,
    pub lexicons: Vec<Lexicon<'a>>,
}

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub struct Lexicon<'a> {
    pub name: Word<'a>,
    pub entries: Vec<Entry<'a>>,
}

pub struct Entry<'a> {
    pub form: Form<'a>,
    pub next: Word<'a>,
    pub weight: Weight,
    /// How many of the multi-character symbols it is split by.
    pub declared: usize,
    /// From its first word to its continuation.
    pub span: Span,
}

pub enum Form<'a> {
    Pair(&'a str, &'a str),
    Regex(Box<Expr>),
}
