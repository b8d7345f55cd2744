//! Lookup over laid-out tables against the relation that the transducer spells.

use std::collections::BTreeMap;

use fastrand::Rng;
use fst_runtime::__private::{Shape as TableShape, Table};
use fst_runtime::Readings;

use super::wire::{Reader, Writer};
use super::*;
use crate::automata::oracle::{Shape, random, relation_where, strings};
use crate::automata::{Draft, Fst, Label, Side, State, Sym, Symbols};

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
    const MAX_LEN: usize = 5;
    let mut readings = Readings::<()>::new();
    for seed in 0..120 {
        let machine = machine(seed);
        let bytes = lay_out(&Plan::new(&machine, Direction::Generate).unwrap()).unwrap();
        let table = Table::new(&bytes);
        let relation = relation_where(&machine.fst, &['a', 'b', 'x'], |upper, lower| {
            upper.len() <= 2 && lower.len() <= MAX_LEN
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
                .filter(|reading| reading.as_str().len() <= MAX_LEN && reading.weight() < bound);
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
            fst_runtime::__private::Contents {
                analyzer: &bytes,
                ..fst_runtime::__private::Contents::EMPTY
            }
            .morphology()
            .scan("aab b")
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
                let stem = format!("{first}{second}");
                let is_word = rng.bool();
                if is_word {
                    draft.link(last, Label::EPSILON, end);
                }
                wanted.insert(stem.clone(), is_word.then_some(stem));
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
        let analyser = lay_out(&Plan::new(&machine, Direction::Analyze).unwrap()).unwrap();
        assert!(!Table::new(&analyser).shape().defaults);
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

/// What the generator of `fst` gives for each of `words`, with commas between.
fn generated(fst: Fst, symbols: &Symbols, words: &[String]) -> (Vec<String>, TableShape) {
    let machine = Machine::new(&fst.minimize().unwrap(), symbols, Variants::default());
    let bytes = lay_out(&Plan::new(&machine, Direction::Generate).unwrap()).unwrap();
    let table = Table::new(&bytes);
    let mut readings = Readings::<()>::new();
    let results = words.iter().map(|word| {
        table.lookup(word, &mut readings);
        let texts: Vec<&str> = readings.iter().map(|reading| reading.as_str()).collect();
        texts.join(",")
    });
    (results.collect(), table.shape())
}

fn pair(upper: char, lower: char) -> Label {
    Label::new(Sym::char(upper), Sym::char(lower))
}

/// Marks the `a` that is `distance` letters from the end, which takes two to that power subsets.
fn far_from_the_end(distance: usize) -> Fst {
    let letter = Fst::one_of([pair('a', 'a'), pair('b', 'b')]);
    let after = letter.repeat(distance, Some(distance)).unwrap();
    Fst::concat(&[
        letter.star().unwrap(),
        Fst::path(vec![pair('a', 'A')]),
        after,
    ])
    .unwrap()
}

#[test]
fn determinizing_changes_no_result_whether_or_not_the_budget_lasts() {
    for (distance, has_forks) in [(3, false), (20, true)] {
        let mut rng = Rng::with_seed(1);
        let mut word = |_| (0..40).map(|_| rng.choice(['a', 'b']).unwrap()).collect();
        let words: Vec<String> = (0..200).map(&mut word).collect();
        let marked = words.iter().map(|word| {
            let (before, after) = word.split_at(word.len() - distance - 1);
            after
                .strip_prefix('a')
                .map_or(String::new(), |after| format!("{before}A{after}"))
        });
        let (results, shape) = generated(far_from_the_end(distance), &Symbols::default(), &words);
        assert_eq!(results, marked.collect::<Vec<_>>());
        assert_eq!(shape.forks, has_forks);
    }
}

#[test]
fn more_threads_than_a_state_holds_are_all_followed() {
    let letters: Vec<char> = ('A'..='Z').chain('a'..='z').collect();
    let paths: Vec<Fst> = letters
        .iter()
        .map(|&letter| Fst::path(vec![pair('-', letter), pair('-', letter)]))
        .collect();
    let wanted: Vec<String> = letters
        .iter()
        .map(|letter| format!("{letter}{letter}"))
        .collect();
    let (results, _) = generated(
        Fst::union(&paths).unwrap(),
        &Symbols::default(),
        &["--".into()],
    );
    assert_eq!(results, [wanted.join(",")]);
}

#[test]
fn text_of_any_length_is_written_at_any_step() {
    for length in [31, 32, 33, 64, 65, 255, 256, 3000] {
        let symbols = Symbols::default();
        let long = "x".repeat(length);
        let writes = |read: Sym| Label::new(read, symbols.text(&long));
        let either = Fst::one_of([writes(Sym::char('a')), pair('a', 'ä')]);
        let ending = Fst::path(vec![writes(Sym::EPSILON)]).optional().unwrap();
        let fst = Fst::concat(&[either, Fst::path(vec![pair('b', 'b')]), ending]).unwrap();
        let (results, _) = generated(fst, &symbols, &["ab".into()]);
        assert_eq!(results, [format!("äb,{long}b,äb{long},{long}b{long}")]);
    }
}

#[test]
fn a_stem_of_any_length_is_copied_before_each_result() {
    let letter = Fst::one_of(['a', 'ä', 'ക'].map(|letter| pair(letter, letter)));
    let suffix = Fst::one_of([pair('a', 'A'), pair('a', 'a')]);
    let fst = Fst::concat(&[letter.star().unwrap(), suffix]).unwrap();
    // The first long word only lengthens the history, and the second is then run along its path.
    let stems = [0, 1, 10, 11, 100, 100, 2000, 2000].map(|times| "aäക".repeat(times));
    let words = stems.clone().map(|stem| stem + "a");
    let (results, shape) = generated(fst, &Symbols::default(), &words);
    assert!(!shape.forks);
    assert_eq!(results, stems.map(|stem| format!("{stem}A,{stem}a")));
}

#[test]
fn a_stem_ends_where_another_path_meets_it() {
    let either = Fst::one_of([pair('b', 'b'), pair('b', 'x')]);
    let same = |letter| Fst::path(vec![pair(letter, letter)]);
    let fst = Fst::concat(&[same('a'), either, same('c')]).unwrap();
    let (results, _) = generated(fst, &Symbols::default(), &["abc".into()]);
    assert_eq!(results, ["abc,axc"]);
}

#[test]
fn only_flags_that_can_block_a_path_are_kept() {
    for (test, features, wanted) in [("@D.F.B@", 0, "a"), ("@D.F.A@", 1, ""), ("@R.F.A@", 1, "a")] {
        let symbols = Symbols::default();
        let flag = |name| Label::same(symbols.intern(name));
        let fst = Fst::path(vec![
            flag("@P.F.A@"),
            pair('a', 'a'),
            pair('b', 'b'),
            flag(test),
        ]);
        let (results, shape) = generated(fst, &symbols, &["ab".into()]);
        assert_eq!(
            (shape.features, results[0].trim_end_matches('b')),
            (features, wanted),
            "{test}"
        );
    }
}

#[test]
fn a_large_grammar_loses_the_flags_that_are_tested_close_by() {
    let symbols = Symbols::default();
    let flag = |name| Label::same(symbols.intern(name));
    let choice = Fst::union(&[
        Fst::path(vec![flag("@U.F.A@"), pair('-', 'A')]),
        Fst::path(vec![flag("@U.F.B@"), pair('-', 'B')]),
    ]);
    let test = Fst::path(vec![flag("@R.F.B@")]);
    let letter = Fst::one_of(('a'..='z').map(|letter| pair(letter, letter)));
    let lexicon = letter.repeat(1000, Some(1000)).unwrap();
    let choice = choice.unwrap();
    let near = [choice.clone(), test.clone(), lexicon.clone()];
    let far = [choice, lexicon, test];
    let word = "a".repeat(1000);
    for (parts, features) in [(near, 0), (far, 1)] {
        let fst = Fst::concat(&parts).unwrap();
        let (results, shape) = generated(fst, &symbols, &[format!("-{word}")]);
        assert_eq!(results, [format!("B{word}")]);
        assert_eq!(shape.features, features);
    }
}

#[test]
fn a_chain_of_epsilons_of_any_length_writes_all_its_text_once() {
    for length in [1, 2, 63, 64, 65, 66, 129, 300] {
        let letters: String = ('a'..='z').cycle().take(length).collect();
        let writes = |letter| Label::new(Sym::EPSILON, Sym::char(letter));
        let run = Fst::path(letters.chars().map(writes));
        let either = Fst::one_of([pair('1', '1'), pair('2', '2')]);
        let fst = Fst::concat(&[run.clone(), either, run]).unwrap();
        let words = ["".into(), "12".into()];
        let (results, _) = generated(fst.star().unwrap(), &Symbols::default(), &words);
        let wanted = format!("{letters}1{letters}{letters}2{letters}");
        assert_eq!(results, ["".into(), wanted], "{length}");
    }
}

#[test]
fn a_chain_of_epsilons_whose_flags_contradict_each_other_is_no_path() {
    for (test, wanted) in [("@R.F.A@", "axy"), ("@R.F.B@", "")] {
        let symbols = Symbols::default();
        let flag = |name| Label::same(symbols.intern(name));
        let writes = |letter| Label::new(Sym::EPSILON, Sym::char(letter));
        let labels = [
            pair('a', 'a'),
            flag("@P.F.A@"),
            writes('x'),
            flag(test),
            writes('y'),
        ];
        let (results, _) = generated(Fst::path(labels), &symbols, &["a".into()]);
        assert_eq!(results, [wanted]);
    }
}

#[test]
fn tables_for_size_are_smaller_and_give_the_same_results() {
    let fst = far_from_the_end(8).minimize().unwrap();
    let machine = Machine::new(&fst, &Symbols::default(), Variants::default());
    let plan = Plan::new(&machine, Direction::Generate).unwrap();
    let fast = lay_out(&plan).unwrap();
    let small = lay_out_small(&plan).unwrap();
    assert!(small.len() < fast.len());
    let mut readings = Readings::<()>::new();
    for bytes in [fast, small] {
        Table::new(&bytes).lookup("baabababab", &mut readings);
        assert_eq!(readings.first().unwrap().as_str(), "bAabababab");
    }
}

#[test]
fn a_word_of_the_text_takes_one_path_when_the_budget_is_spent() {
    // Two analyses of `cab`, which part at the second letter.
    let path = |upper: [char; 3]| {
        Fst::path(Label::align(
            &upper.map(Sym::char),
            &['c', 'a', 'b'].map(Sym::char),
        ))
    };
    let fst = path(['c', 'w', 'x']).or(&path(['c', 'y', 'z'])).unwrap();
    let machine = Machine::new(
        &fst.minimize().unwrap(),
        &Symbols::default(),
        Variants::default(),
    );
    let thresholds = Thresholds {
        max_for_analysis: 0,
        min_sample: 1,
        ..Thresholds::default()
    };
    let has_forks = |text: &[WordCount]| {
        let plan = Plan::with_thresholds(&machine, Direction::Analyze, thresholds, text).unwrap();
        Table::new(&lay_out(&plan).unwrap()).shape().forks
    };
    assert!(has_forks(&[]));
    assert!(!has_forks(&[("cab".into(), 1.0)]));
}
