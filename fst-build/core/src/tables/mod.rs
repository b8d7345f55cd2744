//! From a finished transducer to what lookup runs on.
//!
//! A [`Machine`] is a transducer in canonical form. These passes run on it, once for each direction:
//!
//! | Pass | Takes | Gives |
//! |---|---|---|
//! | [`plan`] | The machine | A graph of moves. Each reads a symbol or nothing, and has an [`Effect`]: text, weight and flags |
//! | [`plan::flag_elimination`] | That graph | One without the flags whose values are cheap to put into its states |
//! | [`plan::epsilon_chains`] | That graph | One in which each chain of input epsilons is part of the move before it |
//! | [`plan::epsilon_removal`] | That graph | The [`Plan`], with as few input epsilons as its budget allows |
//! | [`determinize`] | The plan | A graph that is deterministic in its input as far as its budget allows, with backpointers for the output |
//! | [`pack::rows`] | That graph | A row of cells for each state, less what a default row has |
//! | [`pack`] | The rows | The bytes that `fst_runtime` reads |
//!
//! [`Plan::new`] runs the first four and [`lay_out`] the rest. Match loops are generated from the plan.
//! Where a budget runs out, a [`sample`] of words says what to spend it on.
//! A [draft](Goal::Draft) leaves out all but `plan` and `pack`. [`Thresholds`] says where the passes start and stop.

mod determinize;
mod encoding;
mod goal;
mod machine;
#[cfg(test)]
mod oracle;
mod pack;
mod plan;
mod sample;
#[cfg(test)]
mod tests;
mod thresholds;

pub use crate::wire;
pub use goal::Goal;
pub use machine::Machine;
pub use pack::names::write_names;
pub use pack::{lay_out, lay_out_draft, lay_out_small};
pub use plan::effect::Effect;
pub use plan::graph::Move;
pub use plan::{Direction, Plan};
pub use sample::WordCount;
use thresholds::Thresholds;

pub use crate::rules::variants::Variants;

/// A limit of the layout that a grammar passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge {
    /// What there are too many of.
    pub what: &'static str,
    pub max: usize,
}

/// The result of a pass that can meet a limit of the layout.
pub type Fitted<T> = Result<T, TooLarge>;

fn too_large(what: &'static str, max: usize) -> TooLarge {
    TooLarge { what, max }
}
