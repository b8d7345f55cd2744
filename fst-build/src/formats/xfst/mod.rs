//! xfst and foma: regular expressions, and the scripts around them.

mod commands;
mod compile_replace;
mod files;
mod lexer;
mod parse;
mod parse_rules;
mod run;
mod script;
mod stack;

use std::sync::Arc;

pub use files::read_file;
pub use parse::parse_expression;

use super::regex::{Dialect, Scope, Step};
use super::{Env, Outcome};
use crate::automata::Fst;
use crate::source::File;

/// What a script leaves on top of the stack, and the cascade that it was composed from.
pub fn compile_script(env: &Env, file: &Arc<File>, dialect: Dialect) -> Outcome<(Fst, Vec<Step>)> {
    run::Interpreter::new(Scope::new(env, dialect, read_file)).finish(file)
}

/// The union of the expressions in `file`, each of which ends in `;`.
pub fn compile_expressions(env: &Env, file: &File) -> Outcome<(Fst, Vec<Step>)> {
    let scope = Scope::new(env, Dialect::Hfst, read_file);
    let expr = env.check(files::expressions(&scope, file))?;
    Ok((scope.export(&*env.check(scope.evaluate(&expr))?), scope.steps(&expr, None)))
}
