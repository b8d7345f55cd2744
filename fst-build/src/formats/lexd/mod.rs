//! lexd: lexicons of entries, and patterns that string them together.

mod ast;
mod compile;
mod entries;
mod filter;
mod line;
mod names;
mod parse;
mod patterns;

use std::sync::Arc;

use super::{Env, Outcome};
use crate::automata::Fst;
use crate::source::File;

/// Compiles `files` as if they were one.
pub fn compile(env: &Env, files: &[Arc<File>]) -> Outcome<Fst> {
    let (document, parsed) = parse::parse(env, files);
    let names = names::resolve(env, &document, parsed.is_ok());
    parsed?;
    env.check(compile::Compiler::new(env, &names?).root())
}
