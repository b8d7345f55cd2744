//! Lookup over laid-out tables against the relation that the transducer spells.

use fastrand::Rng;
use fst_runtime::__private::{Batch, Table};
use fst_runtime::Readings;

use super::wire::{Reader, Writer};
use super::*;
use crate::automata::oracle::{Shape, random, relation_where, strings};
use crate::automata::{Side, Sym, Symbols};

fn machine(seed: u64) -> Machine {
    let (mut rng, shape) = (Rng::with_seed(seed), Shape { cyclic: true, language: false });
    let fst = random(&mut rng, shape).then(&random(&mut rng, shape)).unwrap();
    // A wildcard on the written side prints as `?`, which is no one string of the relation.
    let fst = fst.map_arcs(|arc| (arc.label.side(Side::Lower) != Sym::UNKNOWN).then_some(arc));
    Machine::new(&fst.minimize().unwrap(), &Symbols::default(), Variants::default())
}

#[test]
fn lookup_finds_each_output_once_at_its_lowest_weight() {
    const LONGEST: usize = 5;
    let mut readings = Readings::<()>::new();
    for seed in 0..120 {
        let machine = machine(seed);
        let bytes = lay_out(&Plan::new(&machine, Direction::Generate).unwrap()).unwrap();
        let table = Table::new(&bytes, None);
        let relation = relation_where(&machine.fst, &['a', 'b', 'x'], |upper, lower| {
            upper.len() <= 2 && lower.len() <= LONGEST
        });
        for word in strings(&['a', 'b', 'x'], 2) {
            table.lookup(&word, &mut readings);
            assert!(readings.iter().map(|reading| reading.weight()).is_sorted());
            assert_eq!(table.accepts(&word), !readings.is_empty());
            // Cut results are complete up to the weight of the last.
            let bound =
                readings.iter().last().filter(|_| readings.is_cut()).map_or(f32::MAX, |last| last.weight());
            let short = readings
                .iter()
                .filter(|reading| reading.as_str().len() <= LONGEST && reading.weight() < bound);
            let mut got: Vec<(&str, f32)> =
                short.map(|reading| (reading.as_str(), reading.weight())).collect();
            got.sort_by_key(|&(text, _)| text);
            let wanted =
                relation.iter().filter(|((upper, _), weight)| *upper == word && weight.value() < bound);
            assert_eq!(
                got,
                wanted.map(|((_, lower), weight)| (&**lower, weight.value())).collect::<Vec<_>>(),
                "seed {seed}, {word:?}"
            );
        }
    }
}

#[test]
fn machines_are_read_back_as_written() {
    for seed in 0..100 {
        let (machine, mut out) = (machine(seed), Writer::default());
        machine.write(&mut out);
        let (read, _) = Machine::read(&mut Reader(&out.0), &Symbols::default()).unwrap();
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
            let at = if rng.u8(..8) == 0 { rng.usize(..40) } else { bytes.len() - 1 - rng.usize(..120) };
            bytes[at] = rng.u8(..);
        }
        let table = Table::new(&bytes, None);
        table.lookup("aab", &mut readings);
        assert!(readings.len() <= 10_000);
        assert_eq!(
            table.lookup_each(&["aab", ""], &mut Batch::default(), &mut readings, |_, _| Ok::<(), ()>(())),
            Ok(())
        );
    }
}

#[test]
fn a_batch_gives_what_single_lookups_give() {
    let (mut batch, mut together, mut alone) =
        (Batch::default(), Readings::<()>::new(), Readings::<()>::new());
    let words = strings(&['a', 'b', 'ä'], 3);
    for machine in
        (0..200).map(machine).filter(|machine| !machine.fst.has_cycle(|arc| arc.label.upper.is_epsilon()))
    {
        let bytes = lay_out(&Plan::new(&machine, Direction::Generate).unwrap()).unwrap();
        let table = Table::new(&bytes, None);
        let compare = |word: &str, found: &Readings<()>| {
            table.lookup(word, &mut alone);
            if format!("{found:?}") == format!("{alone:?}") { Ok(()) } else { Err(word.to_owned()) }
        };
        assert_eq!(
            table.lookup_each(
                &words.iter().map(String::as_str).collect::<Vec<_>>(),
                &mut batch,
                &mut together,
                compare
            ),
            Ok(())
        );
    }
}
