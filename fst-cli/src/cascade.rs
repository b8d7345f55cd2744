//! Lookup through several grammars in turn, for those too large to compose.

use std::collections::BTreeMap;

use fst_runtime::__private::Table;
use fst_runtime::Readings;

/// The most strings that are passed from one grammar to the next.
const MOST_STRINGS: usize = 10_000;

/// The results for `word` in lookup's order, and whether any were cut. `tables` are in the order applied.
pub fn look_up(tables: &[Table<'_>], word: &str, readings: &mut Readings<()>) -> (Vec<(String, f32)>, bool) {
    let (mut results, mut cut) = (vec![(word.to_owned(), 0.0)], false);
    for table in tables {
        let mut next = BTreeMap::new();
        for (text, weight) in &results {
            table.lookup(text, readings);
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
