//! From a finished transducer to what lookup runs on.
//!
//! A [`Machine`] is a transducer in canonical form. For each direction it is turned into a
//! [`Plan`], a graph of moves that each read one symbol and do one ready-made [`Effect`].
//! [`lay_out`] makes a plan deterministic as far as there is room, and packs it into the bytes that
//! `fst_runtime` reads. [`file`] stores a machine with both layouts.

mod effect;
mod encoding;
pub mod file;
mod graph;
mod inline;
mod layout;
mod links;
mod machine;
mod merge;
mod names;
mod plan;
mod room;
mod rows;
mod runs;
mod settle;
mod sorter;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod oracle;
mod thresholds;

pub mod wire;

pub use effect::Effect;
pub use graph::Move;
pub use layout::{lay_out, lay_out_small};
pub use machine::Machine;
pub use names::write_names;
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
