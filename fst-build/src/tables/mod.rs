//! From a finished transducer to what lookup runs on.
//!
//! A [`Machine`] is a transducer in canonical form. For each direction it is turned into a
//! [`Plan`], a graph of moves that each read one symbol and do one ready-made [`Effect`].
//! [`lay_out`] makes a plan deterministic within a size budget, and packs it into the bytes that
//! `fst_runtime` reads. [`file`] stores a machine with both layouts.

mod determinize;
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
