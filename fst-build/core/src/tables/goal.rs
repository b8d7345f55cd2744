//! What a layout is made for.

use super::pack::{lay_out, lay_out_draft, lay_out_small};
use super::{Direction, Fitted, Machine, Plan, Thresholds, WordCount};

/// A smaller transducer is laid out well in a fraction of a second even unoptimised, and may become
/// match loops.
const MIN_DRAFT_SIZE: usize = 5_000;

/// What a layout is made for. Lookup gives the same results over each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    /// The fastest lookup.
    #[default]
    Speed,
    /// The fewest bytes.
    Size,
    /// The quickest compilation, for a debug build: the transducer's states and arcs as they are.
    Draft,
}

impl Goal {
    /// The layout of one direction of `machine`. An analyser is made fastest for words like those of `text`.
    pub fn lay_out(
        self,
        machine: &Machine,
        direction: Direction,
        text: &[WordCount],
    ) -> Fitted<Vec<u8>> {
        let plan = || Plan::with_thresholds(machine, direction, Thresholds::default(), text);
        match self {
            Goal::Draft if machine.fst.size() >= MIN_DRAFT_SIZE => {
                lay_out_draft(&Plan::draft(machine, direction)?)
            }
            Goal::Size => lay_out_small(&plan()?),
            _ => lay_out(&plan()?),
        }
    }
}
