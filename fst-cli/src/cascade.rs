//! Lookup through several grammars in turn, for those too large to compose.

use std::collections::BTreeMap;

use fst_runtime::{Morphology, Readings};

use crate::load::Direction;

/// The most strings that are passed from one grammar to the next.
const MOST_STRINGS: usize = 10_000;

/// Strings and their weights in lookup's order, and whether any were cut.
type Results = (Vec<(String, f32)>, bool);

/// What the first grammar found.
pub fn start(readings: &Readings<()>) -> Results {
    (
        readings
            .iter()
            .map(|reading| (reading.to_string(), reading.weight()))
            .collect(),
        readings.is_cut(),
    )
}

/// Passes those results through the other `grammars`, which are in the order applied.
pub fn go_on(
    (mut results, mut cut): Results,
    grammars: &[Morphology<'_>],
    direction: Direction,
    readings: &mut Readings<()>,
) -> Results {
    for grammar in grammars {
        let mut next = BTreeMap::new();
        for (text, weight) in &results {
            direction.look_up(grammar, text, readings);
            cut |= readings.is_cut() || next.len() > MOST_STRINGS;
            if next.len() > MOST_STRINGS {
                break;
            }
            for reading in &*readings {
                let held = next.entry(reading.to_string()).or_insert(f32::INFINITY);
                *held = held.min(weight + reading.weight());
            }
        }
        results = next.into_iter().collect();
        results.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.len().cmp(&b.0.len())));
    }
    (results, cut)
}
