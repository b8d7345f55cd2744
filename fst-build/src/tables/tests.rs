//! Lookup over laid-out tables against the relation that the transducer spells.

use std::collections::BTreeMap;

use fastrand::Rng;
use fst_runtime::__private::Table;
use fst_runtime::Readings;

use super::wire::{Reader, Writer};
use super::*;
use crate::automata::oracle::{Shape, random, relation_where, strings};
use crate::automata::{Draft, Label, Side, State, Sym, Symbols};

fn machine(seed: u64) -> Machine {
    let mut rng = Rng::with_seed(seed);
    let shape = Shape {
        cyclic: true,
        language: false,
    };
    let fst = random(&mut rng, shape)
        .then(&random(&mut rng, shape))
        .unwrap();
    // A wildcard on the written side prints as `?`, which is no one string of the relation.
    let fst = fst.map_arcs(|arc| (arc.label.side(Side::Lower) != Sym::UNKNOWN).then_some(arc));
    Machine::new(
        &fst.minimize().unwrap(),
        &Symbols::default(),
        Variants::default(),
    )
}

#[test]
fn lookup_finds_each_output_once_at_its_lowest_weight() {
    const LONGEST: usize = 5;
    let mut readings = Readings::<()>::new();
    for seed in 0..120 {
        let machine = machine(seed);
        let bytes = lay_out(&Plan::new(&machine, Direction::Generate).unwrap()).unwrap();
        let table = Table::new(&bytes);
        let relation = relation_where(&machine.fst, &['a', 'b', 'x'], |upper, lower| {
            upper.len() <= 2 && lower.len() <= LONGEST
        });
        for word in strings(&['a', 'b', 'x'], 2) {
            table.lookup(&word, &mut readings);
            assert!(readings.iter().map(|reading| reading.weight()).is_sorted());
            assert_eq!(table.accepts(&word), !readings.is_empty());
            // Cut results are complete up to the weight of the last.
            let bound = readings
                .iter()
                .next_back()
                .filter(|_| readings.is_cut())
                .map_or(f32::MAX, |last| last.weight());
            let short = readings
                .iter()
                .filter(|reading| reading.as_str().len() <= LONGEST && reading.weight() < bound);
            let mut got: Vec<(&str, f32)> = short
                .map(|reading| (reading.as_str(), reading.weight()))
                .collect();
            got.sort_by_key(|&(text, _)| text);
            let wanted = relation
                .iter()
                .filter(|((upper, _), weight)| *upper == word && weight.value() < bound);
            assert_eq!(
                got,
                wanted
                    .map(|((_, lower), weight)| (&**lower, weight.value()))
                    .collect::<Vec<_>>(),
                "seed {seed}, {word:?}"
            );
        }
    }
}

#[test]
fn machines_are_read_back_as_written() {
    for seed in 0..100 {
        let machine = machine(seed);
        let mut out = Writer::default();
        machine.write(&mut out);
        let (read, _) = Machine::read(
            &mut Reader(&out.0),
            fst_runtime::__private::FORMAT_VERSION,
            &Symbols::default(),
        )
        .unwrap();
        assert_eq!(read.minimize(), machine.fst.minimize());
    }
}

#[test]
fn no_damage_to_a_layout_makes_lookup_panic_or_hang() {
    let mut readings = Readings::<()>::new();
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut bytes = lay_out(&Plan::new(&machine(seed), Direction::Analyze).unwrap()).unwrap();
        for _ in 0..4 {
            // The shape is at the start, and the cells, choices and actions at the end.
            let at = if rng.u8(..4) == 0 {
                rng.usize(8..24)
            } else {
                bytes.len() - 1 - rng.usize(..200)
            };
            bytes[at] = rng.u8(..);
        }
        let table = Table::new(&bytes);
        table.lookup("aab", &mut readings);
        assert!(readings.len() <= 10_000);
        assert_eq!(
            table
                .scan::<()>("aab b")
                .map(|token| token.text())
                .collect::<String>(),
            "aab b"
        );
    }
}

/// Rows wide and alike enough to be given defaults, with gaps that the defaults must not fill.
#[test]
fn default_rows_change_no_result() {
    let letters: Vec<char> = ('a'..='t').collect();
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let mut draft = Draft::new();
        let end = draft.add_final();
        let mut wanted = BTreeMap::new();
        for &first in &letters {
            let middle = draft.extend(State::START, Label::same(Sym::char(first)));
            for &second in &letters {
                let last = draft.extend(middle, Label::same(Sym::char(second)));
                for &third in &letters {
                    let output = [None, Some('x'), Some(third)][rng.usize(..30).min(2)];
                    output.inspect(|&output| {
                        draft.link(last, Label::new(Sym::char(third), Sym::char(output)), end)
                    });
                    wanted.insert(
                        format!("{first}{second}{third}"),
                        output.map(|output| format!("{first}{second}{output}")),
                    );
                }
            }
        }
        let machine = Machine::new(
            &draft.finish().minimize().unwrap(),
            &Symbols::default(),
            Variants::default(),
        );
        let bytes = lay_out(&Plan::new(&machine, Direction::Generate).unwrap()).unwrap();
        let table = Table::new(&bytes);
        assert!(table.shape().defaults);
        let mut readings = Readings::<()>::new();
        for (word, output) in wanted {
            table.lookup(&word, &mut readings);
            assert_eq!(
                readings
                    .iter()
                    .map(|reading| reading.to_string())
                    .collect::<Vec<_>>(),
                Vec::from_iter(output)
            );
        }
    }
}
