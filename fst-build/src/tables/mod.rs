//! From a finished transducer to what lookup runs on.
//!
//! A [`Machine`] is a transducer in canonical form. For each direction it is turned into a [`Plan`], a
//! graph of moves that each read one symbol and do one ready-made [`Action`]. [`lay_out`] packs a plan
//! into the bytes that `fst_runtime` reads, and [`file`] stores a machine with both layouts.

mod action;
pub mod file;
mod inline;
mod layout;
mod machine;
mod plan;
mod rows;
#[cfg(test)]
mod tests;
mod variants;
pub mod wire;

pub use action::Action;
pub use layout::{lay_out, multichar};
pub use machine::Machine;
pub use plan::{Direction, Move, Plan};
pub use variants::Variants;

use crate::source::{Code, Report};

fn too_large(what: &str, most: usize) -> Box<Report> {
    Report::maybe_at(Code::Limit, None, format!("the lookup tables can't hold more than {most} {what}"))
        .help("split the grammar in two")
}
