//! Finds the compositions whose alignment matters.
//!
//! Where the left side of `||` deletes and the right side inserts at one place, SFST keeps every
//! order of the two. That changes no pair of strings and makes the result larger, so it is done
//! only where `&`, `-`, `!` or a rule, which all compare paths, could tell.

use rustc_hash::FxHashSet;

use super::ast::{Expr, Kind, Program, Statement};
use crate::source::Span;

#[derive(Default)]
pub struct Compared {
    /// The chains of `||` that must keep every order.
    pub chains: FxHashSet<Span>,
    /// The paths of the parts that must.
    pub parts: FxHashSet<String>,
}

impl Compared {
    /// `exported` says whether another program compares the paths of what this one gives it.
    pub fn find(program: &Program, exported: bool) -> Compared {
        let mut compared = Compared::default();
        let mut variables = FxHashSet::default();
        compared.visit(&program.result, exported, &mut variables);
        for statement in program.statements.iter().rev() {
            match statement {
                Statement::Assign(name, expr) => {
                    let is_compared = variables.remove(&*name.text);
                    compared.visit(expr, is_compared, &mut variables);
                }
                Statement::Write(expr, path) => {
                    let is_compared = exported || compared.parts.contains(&path.text);
                    compared.visit(expr, is_compared, &mut variables);
                }
                Statement::Alphabet(expr) => compared.visit(expr, false, &mut variables),
                Statement::AssignRange(..) => {}
            }
        }
        compared
    }

    fn visit<'a>(&mut self, root: &'a Expr, is_compared: bool, variables: &mut FxHashSet<&'a str>) {
        let mut stack = vec![(root, is_compared)];
        while let Some((expr, is_compared)) = stack.pop() {
            match &expr.kind {
                Kind::Variable(name) if is_compared => _ = variables.insert(&name.text),
                Kind::Part(path) if is_compared => _ = self.parts.insert(path.clone()),
                Kind::Chain("||", _) if is_compared => _ = self.chains.insert(expr.span),
                _ => {}
            }
            let passes_on = match expr.kind {
                Kind::Project(..) => false,
                Kind::Chain("&" | "-", _)
                | Kind::Negate(_)
                | Kind::TwoLevel { .. }
                | Kind::Restrict { .. } => true,
                _ => is_compared,
            };
            stack.extend(
                expr.operands()
                    .into_iter()
                    .map(|operand| (operand, passes_on)),
            );
        }
    }
}
