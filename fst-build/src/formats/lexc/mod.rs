//! lexc: lexicons of entries, each of which names the lexicon that continues it.

mod ast;
mod align;
mod compile;
mod entries;
mod parse;
mod symbols;

use std::sync::Arc;

use super::regex::{Dialect, Scope};
use super::xre::read_file;
use super::{Env, Outcome};
use crate::automata::Fst;
use crate::source::File;

/// Compiles `files` as if they were one.
pub fn compile(env: &Env, files: &[Arc<File>]) -> Outcome<Fst> {
    let mut scope = Scope::new(env, Dialect::Hfst, read_file);
    compile_in(&mut scope, files).inspect(|_| scope.warn_about_unused())
}

/// The same inside a foma script, with which it shares its definitions.
pub fn compile_in(scope: &mut Scope<'_>, files: &[Arc<File>]) -> Outcome<Fst> {
    compile::compile(scope, &parse::parse(scope.env, files, scope.dialect)?)
}
