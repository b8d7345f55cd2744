//! Each operation against its definition, on random transducers.

use fastrand::Rng;

use super::algebra::arc_index::{ArcIndex, key};
use super::oracle::{Relation, Shape, UNIVERSE, add, random, relation, strings};
use super::*;

const ANY: Shape = Shape {
    cyclic: true,
    language: false,
};
const FINITE: Shape = Shape {
    cyclic: false,
    language: false,
};
const LANGUAGE: Shape = Shape {
    cyclic: true,
    language: true,
};
const LENGTH: usize = 2;

fn for_pairs(shape: Shape, check: impl Fn(&Fst, &Fst)) {
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        check(&random(&mut rng, shape), &random(&mut rng, shape));
    }
}

fn collect(pairs: impl IntoIterator<Item = (String, String, Weight)>, length: usize) -> Relation {
    let mut all = Relation::new();
    for (upper, lower, weight) in pairs
        .into_iter()
        .filter(|(u, l, _)| u.len() <= length && l.len() <= length)
    {
        add(&mut all, upper, lower, weight);
    }
    all
}

fn triples(relation: &Relation) -> impl Iterator<Item = (String, String, Weight)> {
    relation
        .iter()
        .map(|((upper, lower), &weight)| (upper.clone(), lower.clone(), weight))
}

fn concatenated(a: &Relation, b: &Relation) -> Relation {
    let join = |(u, l, w): (String, String, Weight)| {
        triples(b).map(move |(x, y, v)| (u.clone() + &x, l.clone() + &y, w + v))
    };
    collect(triples(a).flat_map(join), LENGTH)
}

#[test]
fn union_and_concatenation() {
    for_pairs(ANY, |a, b| {
        let x = relation(a, LENGTH);
        let y = relation(b, LENGTH);
        assert_eq!(
            relation(&a.or(b).unwrap(), LENGTH),
            collect(triples(&x).chain(triples(&y)), LENGTH)
        );
        assert_eq!(relation(&a.then(b).unwrap(), LENGTH), concatenated(&x, &y));
    });
}

#[test]
fn one_of_each_is_the_minimal_concatenation() {
    let symbols = [Sym::EPSILON, Sym::char('a'), Sym::char('b')];
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut places = vec![vec![]; rng.usize(1..4)];
        for labels in &mut places {
            for _ in 0..rng.usize(..4) {
                labels.push(Label::new(symbols[rng.usize(..3)], symbols[rng.usize(..3)]));
            }
        }
        let parts: Vec<Fst> = places.iter().cloned().map(Fst::one_of).collect();
        let wanted = Fst::concat(&parts).unwrap().minimize();
        assert_eq!(Fst::one_of_each(&places), wanted);
    }
}

#[test]
fn closure_and_powers() {
    for_pairs(FINITE, |a, _| {
        let once = relation(a, LENGTH);
        let mut powers = vec![relation(&Fst::epsilon(), 0)];
        (0..6).for_each(|n| powers.push(concatenated(&powers[n], &once)));
        for (least, most) in [(0, None), (1, None), (2, None), (0, Some(0)), (1, Some(3))] {
            let wanted = collect(
                powers[least..=most.unwrap_or(6)].iter().flat_map(triples),
                LENGTH,
            );
            assert_eq!(relation(&a.repeat(least, most).unwrap(), LENGTH), wanted);
        }
    });
}

#[test]
fn composition() {
    for_pairs(FINITE, |a, b| {
        let x = relation(a, 3);
        let y = relation(b, 3);
        let mut wanted = Relation::new();
        for ((upper, middle), &first) in &x {
            let matching = y
                .range((middle.clone(), String::new())..)
                .take_while(|(pair, _)| pair.0 == *middle);
            matching.for_each(|(pair, &second)| {
                _ = add(&mut wanted, upper.clone(), pair.1.clone(), first + second)
            });
        }
        assert_eq!(relation(&a.compose(b).unwrap(), 3), wanted);
    });
}

#[test]
fn an_index_of_arcs_gives_those_that_match() {
    for_pairs(FINITE, |a, b| {
        let index = ArcIndex::new(a, usize::MAX).unwrap();
        let symbols = b
            .labels()
            .into_iter()
            .chain(a.labels())
            .map(|label| key(label.upper));
        for symbol in symbols {
            for state in a.states() {
                let mut wanted = a.arcs(state).to_vec();
                wanted.retain(|arc| key(arc.label.upper) == symbol);
                assert_eq!(index.matching(state, symbol), wanted);
            }
        }
    });
}

#[test]
fn a_composition_of_many_batches_has_all_its_words() {
    let list = |words: &[String], label: fn(char) -> Label| {
        let mut list = WordList::default();
        for word in words {
            list.add(word.chars().map(label), Weight::FREE, WordList::END);
        }
        list.finish()
    };
    let same = |letter| Label::same(Sym::char(letter));
    let capital =
        |letter: char| Label::new(Sym::char(letter), Sym::char(letter.to_ascii_uppercase()));
    let mut rng = Rng::with_seed(1);
    let mut word = |_| (0..12).map(|_| rng.lowercase()).collect();
    let mut words: Vec<String> = (0..10_000).map(&mut word).collect();
    let rule = Fst::strings_of(('a'..='y').map(capital));
    let composed = list(&words, same).compose(&rule).unwrap();
    words.retain(|word| !word.contains('z'));
    assert_eq!(composed.minimize(), list(&words, capital).minimize());
}

#[test]
fn intersection_difference_and_complement() {
    for_pairs(LANGUAGE, |a, b| {
        let x = relation(a, 3);
        let y = relation(b, 3);
        let both = x
            .iter()
            .filter_map(|(pair, &w)| Some((pair.clone(), w + *y.get(pair)?)))
            .collect();
        assert_eq!(relation(&a.intersect(b).unwrap(), 3), both);
        assert_eq!(relation(&a.compose(b).unwrap(), 3), both);
        let only = x
            .clone()
            .into_iter()
            .filter(|(pair, _)| !y.contains_key(pair))
            .collect();
        assert_eq!(relation(&a.subtract(b).unwrap(), 3), only);
        let all = strings(&UNIVERSE, 3)
            .into_iter()
            .map(|s| ((s.clone(), s), Weight::FREE));
        assert_eq!(
            relation(&a.complement().unwrap(), 3),
            all.filter(|(pair, _)| !x.contains_key(pair)).collect()
        );
    });
}

#[test]
fn inversion_reversal_projection_and_cross_product() {
    for_pairs(FINITE, |a, b| {
        let x = relation(a, 3);
        let back = |text: String| text.chars().rev().collect();
        assert_eq!(
            relation(&a.invert(), 3),
            collect(triples(&x).map(|(u, l, w)| (l, u, w)), 3)
        );
        assert_eq!(
            relation(&a.reverse(), 3),
            collect(triples(&x).map(|(u, l, w)| (back(u), back(l), w)), 3)
        );
        let uppers = collect(triples(&x).map(|(u, _, w)| (u.clone(), u, w)), 3);
        assert_eq!(relation(&a.project(Side::Upper), 3), uppers);
        let lowers = &relation(&b.project(Side::Lower), 3);
        let crossed = triples(&uppers)
            .flat_map(|(u, _, w)| triples(lowers).map(move |(l, _, v)| (u.clone(), l, w + v)));
        assert_eq!(relation(&a.cross(b).unwrap(), 3), collect(crossed, 3));
    });
}

#[test]
fn ignoring() {
    for_pairs(LANGUAGE, |a, b| {
        let filler = relation(&b.star().unwrap(), LENGTH);
        let mut wanted = Relation::new();
        for (word, _, weight) in triples(&relation(a, LENGTH)) {
            let letter = |c: char| collect([(c.into(), c.into(), Weight::FREE)], 1);
            let padded = word.chars().fold(filler.clone(), |so_far, c| {
                concatenated(&concatenated(&so_far, &letter(c)), &filler)
            });
            triples(&padded).for_each(|(u, l, w)| _ = add(&mut wanted, u, l, w + weight));
        }
        assert_eq!(relation(&a.ignore(b).unwrap(), LENGTH), wanted);
    });
}

#[test]
fn epsilon_removal_and_minimisation_keep_the_relation_on_weighted_cycles() {
    for_pairs(ANY, |a, b| {
        let fst = a.then(&b.star().unwrap()).unwrap();
        let bare = fst.remove_epsilons().unwrap();
        let minimal = fst.clone().minimize().unwrap();
        assert!(bare.all_arcs().iter().all(|arc| !arc.label.is_epsilon()));
        assert_eq!(relation(&bare, LENGTH), relation(&fst, LENGTH));
        assert_eq!(relation(&minimal, LENGTH), relation(&fst, LENGTH));
        let distinct = |state| {
            minimal
                .arcs(state)
                .is_sorted_by(|x, y| (x.label, x.weight) < (y.label, y.weight))
        };
        assert!(minimal.states().all(distinct));
    });
}

/// Brzozowski: determinising the reverse of a deterministic automaton gives the minimal one.
#[test]
fn minimisation_is_minimal() {
    for_pairs(ANY, |a, b| {
        let fst = Fst::concat(&[a, b, a]).unwrap().unweighted();
        let minimal = fst.clone().minimize().unwrap();
        let reversed = fst.reverse().minimize().unwrap();
        let finals: Vec<State> = reversed
            .states()
            .filter(|&state| reversed.is_final(state))
            .collect();
        let mut subsets = Interner::starting_with(finals);
        let mut next = 0;
        while let Some(set) = subsets.keys().get(next).cloned() {
            for label in reversed.labels() {
                let enters = |&s: &State| {
                    reversed
                        .arcs(s)
                        .iter()
                        .any(|x| x.label == label && set.contains(&x.target))
                };
                let sources: Vec<State> = reversed.states().filter(enters).collect();
                if !sources.is_empty() {
                    subsets.number(sources);
                }
            }
            next += 1;
        }
        assert_eq!(minimal.state_count(), next);
    });
}

fn final_if(is_final: bool) -> Weight {
    if is_final {
        Weight::FREE
    } else {
        Weight::NEVER
    }
}

/// A ring of `a`s in which every `period`th state is final, `turns` times over.
fn ring(period: u32, turns: u32) -> Fst {
    let mut rows = Rows::new();
    let count = period * turns;
    for state in 0..count {
        let next = State((state + 1) % count);
        rows.push(Transition::free(Label::same(Sym::char('a')), next));
        let is_final = state % period == 0;
        rows.end_state_unchecked(final_if(is_final));
    }
    rows.finish(None)
}

#[test]
fn large_cycles_are_minimised_whether_or_not_hashes_tell_their_states_apart() {
    for (period, turns) in [(5, 400), (700, 3), (30_000, 2)] {
        let minimal = ring(period, turns).minimize().unwrap();
        assert_eq!(minimal.all_arcs(), ring(period, 1).all_arcs());
    }
}

/// `copies` of each state of a random automaton with many chains. An arc leads to any of them.
fn tangle(seed: u64, copies: u32) -> Fst {
    const STATES: u32 = 400;
    let mut which_copy = Rng::with_seed(seed);
    let mut rows = Rows::new();
    for _ in 0..copies {
        let mut rng = Rng::with_seed(seed);
        for state in 0..STATES {
            let mut arc = |letter: char, target: u32| {
                let target = State(which_copy.u32(..copies) * STATES + target);
                rows.push(Transition::free(Label::same(Sym::char(letter)), target));
            };
            arc(rng.char('a'..='b'), (state + 1) % STATES);
            if rng.u8(..4) == 0 {
                arc('c', rng.u32(..STATES));
            }
            let is_final = state == 0 || rng.u8(..30) == 0;
            rows.end_state_unchecked(final_if(is_final));
        }
    }
    rows.finish(None)
}

#[test]
fn copies_of_chains_are_merged_wherever_they_lead() {
    for seed in 0..20 {
        assert_eq!(tangle(seed, 7).minimize(), tangle(seed, 1).minimize());
    }
}

#[test]
fn states_that_differ_only_far_ahead_stay_apart() {
    let either = Fst::one_of(['a', 'b'].map(|letter| Label::same(Sym::char(letter))));
    let cycle = |length| either.repeat(length, Some(length)).unwrap().star().unwrap();
    let both = cycle(1500).or(&cycle(3000)).unwrap();
    assert_eq!(both.minimize().unwrap().state_count(), 1500);
}

#[test]
fn live_states_are_those_with_a_path_to_a_final_one() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let count = rng.u32(2..120);
        let mut rows = Rows::new();
        for state in 0..count {
            // Arcs to neighbours make many small cycles, of which some lead nowhere.
            for _ in 0..rng.u8(..4) {
                let target = match rng.u8(..20) {
                    0 => rng.u32(..count),
                    _ => rng.u32(state.saturating_sub(3)..count.min(state + 4)),
                };
                rows.push(Transition::free(Label::EPSILON, State(target)));
            }
            rows.end_state_unchecked(final_if(rng.u8(..20) == 0));
        }
        let fst = rows.finish(None);
        let is_live = |from| fst.shortest_between(from, |to| fst.is_final(to)).is_some();
        let wanted: Vec<bool> = fst.states().map(is_live).collect();
        assert_eq!(fst.live_states(), wanted);
    }
}

#[test]
fn labels_are_only_those_that_trimming_and_minimising_leave() {
    let [kept, dead, unreached] = ['a', 'b', 'c'].map(|letter| Label::same(Sym::char(letter)));
    let mut draft = Draft::new();
    let end = draft.add_final();
    let apart = draft.add_state();
    draft.link(State::START, kept, end);
    draft.extend(State::START, dead);
    draft.link(apart, unreached, end);
    let fst = draft.finish();
    assert_eq!(fst.labels(), [kept, dead, unreached]);
    assert_eq!(fst.clone().trim().labels(), [kept, unreached]);
    assert_eq!(fst.minimize().unwrap().labels(), [kept]);
}

#[test]
fn the_arcs_of_a_state_end_up_sorted_from_any_order() {
    let mut rng = Rng::with_seed(1);
    for swaps in 0..60 {
        let arc = |letter| Transition::free(Label::same(Sym::char(letter)), State::START);
        let sorted: Vec<Transition> = ('A'..='z').map(arc).collect();
        let mut mixed = sorted.clone();
        for _ in 0..swaps {
            mixed.swap(rng.usize(..sorted.len()), rng.usize(..sorted.len()));
        }
        let mut rows = Rows::new();
        mixed.into_iter().for_each(|arc| rows.push(arc));
        rows.end_state_unchecked(Weight::FREE);
        assert_eq!(rows.finish(None).all_arcs(), sorted);
    }
}

#[test]
fn large_alphabets_are_minimised_through_classes() {
    let letters = |range: std::ops::RangeInclusive<char>| range.map(|c| Label::same(Sym::char(c)));
    let all = Fst::strings_of(letters('a'..='z'));
    let early = Fst::one_of(letters('a'..='m'));
    let fst = Fst::concat(&[&all, &early, &Fst::one_of(letters('a'..='z'))]).unwrap();
    let minimal = fst.clone().minimize().unwrap();
    assert_eq!(
        (minimal.state_count(), minimal.all_arcs().len()),
        (4, 4 * 26)
    );
    assert_eq!(relation(&minimal, 2), relation(&fst, 2));
}

#[test]
fn word_lists_hold_their_words() {
    for seed in 0..50 {
        let mut rng = Rng::with_seed(seed);
        let words: Vec<String> = strings(&['a', 'b'], 4)
            .into_iter()
            .filter(|_| rng.bool())
            .collect();
        let mut list = WordList::default();
        for word in words.iter().rev().chain(&words) {
            list.add(
                word.chars().map(|c| Label::same(Sym::char(c))),
                Weight::FREE,
                WordList::END,
            );
        }
        assert_eq!(
            relation(&list.finish(), 4),
            collect(words.into_iter().map(|w| (w.clone(), w, Weight::FREE)), 4)
        );
    }
}

#[test]
fn growth_and_negative_cycles_are_refused() {
    let a = Fst::symbol(Sym::char('a'));
    assert_eq!(
        a.repeat(1_000_000_000, Some(1_000_000_000)),
        Err(Overflow::Size)
    );
    let exponential =
        Fst::concat(&[Fst::anything(), a, Fst::any().repeat(30, Some(30)).unwrap()]).unwrap();
    assert_eq!(
        limit::with(10_000, || exponential.minimize()),
        Err(Overflow::Size)
    );
    let gain = Fst::epsilon().weighted(Weight::new(-1.0).unwrap());
    assert_eq!(
        gain.star().unwrap().minimize(),
        Err(Overflow::NegativeCycle)
    );
}

#[test]
fn the_lazy_difference_is_the_difference() {
    let closed = |fst: &Fst| {
        let named = fst.map_arcs(|arc| (!arc.label.upper.is_wildcard()).then_some(arc));
        named.knowing(None)
    };
    let sink = Fst::strings_of(UNIVERSE.map(|letter| Label::same(Sym::char(letter))));
    for_pairs(LANGUAGE, |a, b| {
        let a = closed(a);
        for b in [closed(b), closed(b).then(&sink).unwrap()] {
            assert_eq!(
                relation(&a.subtract_lazily(&b).unwrap(), 3),
                relation(&a.subtract(&b).unwrap(), 3)
            );
        }
    });
}
