//! PyFoma's notation: lines of `$name = expression`, and then one expression.

mod lexer;
mod parse;

use super::regex::{Dialect, Scope, Step};
use super::xfst::read_file;
use super::{Env, Outcome};
use crate::automata::Fst;
use crate::source::File;

pub fn compile(env: &Env, file: &File) -> Outcome<(Fst, Vec<Step>)> {
    let (definitions, result) = parse::parse(env, file)?;
    let (mut scope, mut outcome) = (Scope::new(env, Dialect::PyFoma, read_file), Ok(()));
    for (name, expr) in &definitions {
        outcome = env.check(scope.define_as(name, expr)).and(outcome);
    }
    let fst = env.check(scope.evaluate(&result))?;
    scope.warn_about_unused();
    outcome.map(|()| (scope.export(&fst), scope.steps(&result, None)))
}
