//! A transducer for people to look at: its pairs of strings, and a drawing.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::forms::PATIENCE;
use crate::automata::{Label, Paths, Side, Weight};
use crate::source::printable;
use crate::tables::Machine;

/// An analysis, a surface form, and the weight of a path between them.
pub type Pair = (String, String, f32);

/// At most `most` different pairs: the shortest, or with a `seed` a random sample.
pub fn pairs(Machine { fst, symbols, .. }: &Machine, most: usize, seed: Option<u64>) -> Vec<Pair> {
    let paths = Paths::new(fst, symbols);
    let mut rng = fastrand::Rng::with_seed(seed.unwrap_or(0));
    let mut shortest = paths.shortest(10 * PATIENCE).map(Some);
    let mut found = vec![];
    let mut seen = FxHashSet::default();
    let mut misses = 0;
    while found.len() < most && misses < 10_000 {
        let Some(path) = (if seed.is_some() {
            Some(paths.random(|ways| rng.usize(..ways)))
        } else {
            shortest.next()
        }) else {
            break;
        };
        let spell = |(labels, weight): (Vec<Label>, Weight)| {
            (
                symbols.side(&labels, Side::Upper),
                symbols.side(&labels, Side::Lower),
                weight.value(),
            )
        };
        let new = path
            .map(spell)
            .filter(|(upper, lower, _)| seen.insert((upper.clone(), lower.clone())));
        misses = if new.is_some() { 0 } else { misses + 1 };
        found.extend(new);
    }
    found
}

/// Graphviz text, with one edge for all the arcs between two states.
pub fn dot(Machine { fst, symbols, .. }: &Machine) -> String {
    let weighted = |text: String, weight: Weight| {
        if weight == Weight::FREE {
            text
        } else {
            format!("{text}/{}", weight.value())
        }
    };
    let quoted = |text: &str| {
        printable(text)
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    let mut text = String::from("digraph {\n  rankdir=LR;\n  node [shape=circle];\n");
    for state in fst.states() {
        if fst.is_final(state) {
            _ = writeln!(
                text,
                "  {} [shape=doublecircle, label=\"{}\"];",
                state.0,
                weighted(state.0.to_string(), fst.final_weight(state))
            );
        }
        let mut arcs = fst.arcs(state).to_vec();
        arcs.sort_by_key(|arc| arc.target);
        for together in arcs.chunk_by(|a, b| a.target == b.target) {
            let labels: Vec<String> = together
                .iter()
                .map(|arc| quoted(&weighted(symbols.pair(arc.label), arc.weight)))
                .collect();
            _ = writeln!(
                text,
                "  {} -> {} [label=\"{}\"];",
                state.0,
                together[0].target.0,
                labels.join("\\n")
            );
        }
    }
    text + "}\n"
}
