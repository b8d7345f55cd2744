//! Every pass together, against following each path of a random transducer with flags and weights.

use std::collections::BTreeMap;

use fastrand::Rng;
use fst_runtime::__private::Table;
use fst_runtime::Readings;

use super::{Direction, Machine, Plan, Thresholds, Variants, lay_out, lay_out_draft};
use crate::automata::oracle::strings;
use crate::automata::{Draft, Label, State, Sym, Symbols, Transition, Weight};

const LETTERS: [char; 2] = ['a', 'b'];

#[derive(Clone, Copy)]
enum Kind {
    Pair(Option<char>, Option<char>),
    /// An operator, a feature and a value, as in `@U.F0.V1@`. The value 0 is left out.
    Flag(char, usize, i8),
}

struct TestArc {
    source: u32,
    target: u32,
    kind: Kind,
    weight: u8,
}

/// Arcs that can read nothing lead forwards, so that a word has finitely many paths.
fn random_arcs(rng: &mut Rng, states: u32) -> Vec<TestArc> {
    let arc = |index: u32| {
        let mut letter = || rng.choice([None, Some('a'), Some('a'), Some('b')]).unwrap();
        let mut kind = Kind::Pair(letter(), letter());
        if rng.u8(..4) == 0 {
            let operator = rng.choice(['P', 'N', 'U', 'R', 'D', 'C']).unwrap();
            let value = match operator {
                'C' => 0,
                'R' | 'D' => rng.i8(0..=2),
                _ => rng.i8(1..=2),
            };
            kind = Kind::Flag(operator, rng.usize(..2), value);
        }
        let source = index % (states - 1);
        let may_go_back = matches!(kind, Kind::Pair(Some(_), Some(_)));
        let first = if may_go_back { 0 } else { source + 1 };
        TestArc {
            source,
            target: rng.u32(first..states.min(source + 4)),
            kind,
            weight: rng.u8(..5).saturating_sub(2),
        }
    };
    (0..3 * states).map(arc).collect()
}

fn is_final(state: u32) -> bool {
    state % 3 == 2
}

fn machine(arcs: &[TestArc], states: u32) -> Machine {
    let symbols = Symbols::default();
    let symbol = |letter: Option<char>| letter.map_or(Sym::EPSILON, Sym::char);
    let mut draft = Draft::new();
    for state in 1..states {
        draft.add_state();
        if is_final(state) {
            draft.set_final(State(state), Weight::FREE);
        }
    }
    for arc in arcs {
        let label = match arc.kind {
            Kind::Pair(upper, lower) => Label::new(symbol(upper), symbol(lower)),
            Kind::Flag(operator, feature, 0) => {
                Label::same(symbols.intern(&format!("@{operator}.F{feature}@")))
            }
            Kind::Flag(operator, feature, value) => {
                Label::same(symbols.intern(&format!("@{operator}.F{feature}.V{value}@")))
            }
        };
        let weight = Weight::new(arc.weight.into()).unwrap();
        draft.add_arc(
            State(arc.source),
            Transition {
                label,
                weight,
                target: State(arc.target),
            },
        );
    }
    Machine::new(
        &draft.finish().minimize().unwrap(),
        &symbols,
        Variants::default(),
    )
}

/// What a feature holds after a flag, unless that blocks. A negative value means "any but this".
fn after_flag(operator: char, value: i8, held: i8) -> Option<i8> {
    let is_held = if value == 0 { held != 0 } else { held == value };
    match operator {
        'P' | 'C' => Some(value),
        'N' => Some(-value),
        'R' => is_held.then_some(held),
        'D' => (!is_held).then_some(held),
        _ => (held == value || (held <= 0 && held != -value)).then_some(value),
    }
}

fn brute_force(arcs: &[TestArc], direction: Direction, word: &str) -> BTreeMap<String, f32> {
    let mut results = BTreeMap::new();
    let mut pending = vec![(0, word, [0; 2], String::new(), 0.0)];
    while let Some((state, rest, values, output, weight)) = pending.pop() {
        if rest.is_empty() && is_final(state) {
            let lowest = results.entry(output.clone()).or_insert(weight);
            *lowest = f32::min(*lowest, weight);
        }
        for arc in arcs.iter().filter(|arc| arc.source == state) {
            let mut values = values;
            let (read, written) = match arc.kind {
                Kind::Pair(upper, lower) if direction == Direction::Generate => (upper, lower),
                Kind::Pair(upper, lower) => (lower, upper),
                Kind::Flag(operator, feature, value) => {
                    let Some(held) = after_flag(operator, value, values[feature]) else {
                        continue;
                    };
                    values[feature] = held;
                    (None, None)
                }
            };
            if let Some(rest) = read.map_or(Some(rest), |letter| rest.strip_prefix(letter)) {
                let output = output.chars().chain(written).collect();
                pending.push((
                    arc.target,
                    rest,
                    values,
                    output,
                    weight + f32::from(arc.weight),
                ));
            }
        }
    }
    results
}

#[test]
fn no_threshold_changes_a_result_in_either_direction() {
    let mut readings = Readings::<()>::new();
    let mut routes = BTreeMap::<&str, usize>::new();
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let states = rng.u32(4..12);
        let arcs = random_arcs(&mut rng, states);
        let machine = machine(&arcs, states);
        let mut size = || rng.choice([0, 20, 100, 100_000]).unwrap();
        let thresholds = Thresholds {
            min_for_flag_elimination: 0,
            free_epsilon_copies: size(),
            free_repeats: size(),
            max_for_analysis: size(),
            max_for_generation: size(),
            min_sample: size().min(300),
        };
        for direction in Direction::BOTH {
            let plan = Plan::with_thresholds(&machine, direction, thresholds, &[]).unwrap();
            let bytes = lay_out(&plan).unwrap();
            let table = Table::new(&bytes);
            let draft = lay_out_draft(&Plan::draft(&machine, direction).unwrap()).unwrap();
            for word in strings(&LETTERS, 3) {
                Table::new(&draft).lookup(&word, &mut readings);
                let of_draft = format!("{readings:?}");
                table.lookup(&word, &mut readings);
                assert_eq!(of_draft, format!("{readings:?}"), "seed {seed}, {word:?}");
                let found = readings
                    .iter()
                    .map(|reading| (reading.to_string(), reading.weight()));
                let wanted = brute_force(&arcs, direction, &word);
                assert_eq!(readings.len(), wanted.len(), "seed {seed}, {word:?}");
                assert_eq!(
                    found.collect::<BTreeMap<_, _>>(),
                    wanted,
                    "seed {seed}, {word:?}"
                );
            }
            let shape = table.shape();
            let had_flags = Plan::new(&machine, direction).unwrap().features > 0;
            for (route, is_taken) in [
                ("flags eliminated", had_flags && shape.features == 0),
                ("flags kept", shape.features > 0),
                ("epsilons removed", !shape.epsilons),
                ("epsilons kept", shape.epsilons),
                ("deterministic", !shape.forks),
                ("forked", shape.forks),
            ] {
                *routes.entry(route).or_default() += usize::from(is_taken);
            }
        }
    }
    assert!(routes.values().all(|&count| count >= 5), "{routes:?}");
}
