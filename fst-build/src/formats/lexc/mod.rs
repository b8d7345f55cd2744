//! lexc: lexicons of entries, each of which names the lexicon that continues it.

mod ast;
mod compile;
mod parse;
mod symbols;

use std::sync::Arc;

use super::regex::Dialect;
use super::{Env, Outcome};
use crate::automata::Fst;
use crate::source::File;

/// Compiles `files` as if they were one. The `dialect` is that of their regular expressions.
pub fn compile(env: &Env, files: &[Arc<File>], dialect: Dialect) -> Outcome<Fst> {
    compile::compile(env, &parse::parse(env, files, dialect)?, dialect)
}
