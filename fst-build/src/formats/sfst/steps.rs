//! Keeps the operands of each chain of `||`, through which `why` follows a word.

use super::ast::{Expr, Kind};
use super::run::Machine;
use super::value::Value;
use crate::automata::Shared;
use crate::formats::entry_marks::Detail;
use crate::formats::trace::{FlagMode, TracedOperand};
use crate::source::{Name, Parsed, Span};

impl Machine<'_> {
    /// `fst` as a step of a chain, if those are kept.
    pub fn step(&self, name: Option<&Name>, span: Span, fst: &Shared) -> Vec<TracedOperand> {
        let step = || {
            TracedOperand::new(
                name.map(|name| name.text.clone()),
                span,
                fst.clone(),
                FlagMode::Named,
            )
        };
        Vec::from_iter((self.env.trace.detail == Detail::Entries).then(step))
    }

    /// `whole` as one step with branches, if entries are traced and `expr` is a union with a chain of
    /// `||` in it.
    pub fn union_steps(&mut self, expr: &Expr, whole: &Value) -> Parsed<Vec<TracedOperand>> {
        let (Kind::Chain("|", parts), Detail::Entries) = (&expr.kind, self.env.trace.detail) else {
            return Ok(vec![]);
        };
        let mut branches = vec![];
        for part in parts {
            let value = self.deferred(part)?;
            branches.push(self.steps_of(&value, part.span));
        }
        if !branches
            .iter()
            .any(|steps| TracedOperand::is_telling(steps))
        {
            return Ok(vec![]);
        }
        let step = self.steps_of(whole, expr.span).pop();
        Ok(Vec::from_iter(
            step.map(|step| TracedOperand { branches, ..step }),
        ))
    }

    /// The steps of `value`, which is used at `span`.
    pub fn steps_of(&self, value: &Value, span: Span) -> Vec<TracedOperand> {
        match (&value.steps[..], value.factors()) {
            ([], [only]) => self.step(None, span, only),
            (own, _) => own.to_vec(),
        }
    }
}
