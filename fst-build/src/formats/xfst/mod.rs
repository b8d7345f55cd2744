//! xfst and foma: regular expressions, and the scripts around them.

mod commands;
mod compile_replace;
mod files;
mod lexer;
mod outline;
mod parse;
mod parse_rules;
mod run;
mod script;
mod stack;
mod word_list;

use std::sync::Arc;

pub use files::read_file;
pub use parse::parse_expression;

use super::regex::{Dialect, Scope, Step};
use super::{Env, Outcome};
use crate::automata::Fst;
use crate::source::{Code, File, Report};

/// Reads the source files that `file` names, and compiles none.
pub fn read_named(env: &Env, file: &Arc<File>, bare: bool, dialect: Dialect) {
    outline::Outline::of(env, file, !bare, dialect);
}

/// What a script leaves on top of the stack, and the cascade that it was composed from.
pub fn compile_script(env: &Env, file: &Arc<File>, dialect: Dialect) -> Outcome<(Fst, Vec<Step>)> {
    let (fst, steps) = run::Interpreter::new(Scope::new(env, dialect, read_file)).finish(file)?;
    let names =
        fst.symbols().into_iter().filter(|_| dialect == Dialect::Foma).map(|symbol| env.symbols.name(symbol));
    if let Some(name) = names.filter(|name| name.starts_with("@E.") && name.ends_with('@')).min() {
        let message = format!("foma's equality flag `{name}` is not supported");
        let report = Report::maybe_at(Code::Unsupported, env.files.locate(&name, &file.name), message);
        return Err(env.error(report.help("list the values, with a pair of `@R` flags for each")));
    }
    Ok((fst, steps))
}

/// The union of the expressions in `file`, each of which ends in `;`.
pub fn compile_expressions(env: &Env, file: &File) -> Outcome<(Fst, Vec<Step>)> {
    let scope = Scope::new(env, Dialect::Hfst, read_file);
    let expr = env.check(files::expressions(env, file, Dialect::Hfst))?;
    Ok((scope.export(&*env.check(scope.evaluate(&expr))?), scope.export_steps(scope.steps(&expr, None))))
}
