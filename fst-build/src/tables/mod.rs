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
//! [`mod@file`] stores a machine with both layouts. [`Thresholds`] says where the passes start and stop.

mod determinize;
pub mod dictionary;
pub mod file;
mod pack;
mod plan;
mod machine;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod oracle;
mod thresholds;

pub use file::wire;
pub use machine::Machine;
pub use pack::names::write_names;
pub use pack::{lay_out, lay_out_small};
pub use plan::effect::Effect;
pub use plan::graph::Move;
pub use plan::{Direction, Plan};
use thresholds::Thresholds;

pub use crate::rules::variants::Variants;

use crate::source::{Code, Report};

fn too_large(what: &str, most: usize) -> Box<Report> {
    Report::maybe_at(
        Code::Limit,
        None,
        format!("the lookup tables can't hold more than {most} {what}"),
    )
    .help("split the grammar in two")
}
