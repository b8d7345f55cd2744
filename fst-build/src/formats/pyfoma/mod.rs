//! PyFoma's notation: lines of `$name = expression`, and then one expression.

mod lexer;
mod parse;

use super::regex::{Dialect, Scope, TracedOperand};
use super::xre::read_file;
use super::{At, Env, Outcome};
use crate::automata::Fst;
use crate::source::File;

pub fn compile(env: &Env, file: &File) -> Outcome<(Fst, Vec<TracedOperand>)> {
    let (definitions, result) = parse::parse(env, file)?;
    let mut scope = Scope::new(env, Dialect::PyFoma, read_file);
    let outcome = scope.define_all(&definitions);
    let fst = env.check(scope.evaluate(&result))?;
    scope.warn_about_unused();
    // PyFoma obeys a flag in both directions, whichever side it is on.
    let fst = env.check(scope.export(&fst).two_sided_flags().at(result.span))?;
    outcome.map(|()| (fst, scope.export_steps(scope.steps(&result, None))))
}
