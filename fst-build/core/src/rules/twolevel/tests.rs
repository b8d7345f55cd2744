//! Random rules against a direct reading of the four operators on every aligned string.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::apply::Route;
use super::product::Product;
use super::*;
use crate::automata::oracle::{relation_where, strings};
use crate::automata::{Fst, Label, Sym, limit};

const PAIRS: [(char, Option<char>); 5] = [
    ('a', Some('a')),
    ('a', Some('b')),
    ('a', None),
    ('b', Some('b')),
    ('b', Some('a')),
];

/// A context side is a sequence of sets of pairs, each perhaps starred.
type Side = Vec<(Vec<Pair>, bool)>;

fn matches_prefix(side: &[(Vec<Pair>, bool)], text: &[Pair]) -> bool {
    let Some(((set, starred), rest)) = side.split_first() else {
        return true;
    };
    let takes = text.first().is_some_and(|pair| set.contains(pair));
    (*starred && matches_prefix(rest, text))
        || (takes && matches_prefix(if *starred { side } else { rest }, &text[1..]))
}

struct Written {
    centre: Pair,
    operator: Operator,
    contexts: Vec<(Side, Side)>,
}

impl Written {
    fn holds_at(&self, text: &[Pair], at: usize) -> bool {
        let before: Vec<Pair> = text[..at].iter().rev().copied().collect();
        self.contexts.iter().any(|(left, right)| {
            matches_prefix(&left.iter().rev().cloned().collect::<Side>(), &before)
                && matches_prefix(right, &text[at + 1..])
        })
    }
}

fn allowed(rules: &[Written], pairs: &Pairs, text: &[Pair]) -> bool {
    (0..text.len()).all(|at| {
        let here = text[at];
        let upper = |pair| pairs.label(pair).upper;
        let mut licences = rules
            .iter()
            .filter(|rule| rule.operator == Operator::Only && rule.centre == here)
            .peekable();
        let licensed = licences.peek().is_none() || licences.any(|rule| rule.holds_at(text, at));
        licensed
            && !rules
                .iter()
                .filter(|rule| rule.holds_at(text, at))
                .any(|rule| match rule.operator {
                    Operator::Only => false,
                    Operator::Always => upper(here) == upper(rule.centre) && here != rule.centre,
                    Operator::Never => here == rule.centre,
                })
    })
}

#[test]
fn rules_mean_what_their_definitions_say() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut pairs = Pairs::new();
        let mut exprs = Exprs::default();
        let declared = PAIRS.map(|(upper, lower)| {
            pairs.declare(Label::new(
                Sym::char(upper),
                lower.map_or(Sym::EPSILON, Sym::char),
            ))
        });
        let side = |rng: &mut Rng| -> Side {
            let set = |rng: &mut Rng| {
                declared
                    .iter()
                    .chain(&[Pair::EDGE, Pair::OTHER])
                    .copied()
                    .filter(|_| rng.bool())
                    .collect()
            };
            (0..rng.usize(..3))
                .map(|_| (set(rng), rng.u8(..4) == 0))
                .collect()
        };
        let written: Vec<Written> = (0..rng.usize(1..4))
            .map(|_| Written {
                centre: declared[rng.usize(..5)],
                operator: [Operator::Only, Operator::Always, Operator::Never][rng.usize(..3)],
                contexts: (0..rng.usize(1..3))
                    .map(|_| (side(&mut rng), side(&mut rng)))
                    .collect(),
            })
            .collect();
        let mut rules = vec![];
        for (origin, rule) in written.iter().enumerate() {
            let mut lower = |side: &Side| {
                let step = |(set, starred): &(Vec<Pair>, bool)| {
                    let set = exprs.add(Node::Pairs(set.clone()));
                    if *starred {
                        exprs.add(Node::Repeat(set, 0, None))
                    } else {
                        set
                    }
                };
                let steps = side.iter().map(step).collect();
                exprs.add(Node::Sequence(steps))
            };
            let sides: Vec<_> = rule
                .contexts
                .iter()
                .map(|(left, right)| (lower(left), lower(right)))
                .collect();
            rules.push(Rule {
                origin,
                centre: Centre::Pair(rule.centre),
                operator: rule.operator,
                context: exprs.context(&sides),
                sees: vec![],
            });
        }
        let (set, _) = RuleSet::compile(
            pairs,
            exprs,
            rules,
            Resolve {
                left: false,
                right: true,
            },
        )
        .unwrap();

        let mut wanted = BTreeSet::new();
        for digits in strings(&['0', '1', '2', '3', '4', '5'], 4) {
            let chosen = digits.bytes().map(|digit| usize::from(digit - b'0'));
            let text: Vec<Pair> = chosen
                .clone()
                .map(|n| declared.get(n).copied().unwrap_or(Pair::OTHER))
                .collect();
            if allowed(
                &written,
                &set.pairs,
                &[&[Pair::EDGE], &text[..], &[Pair::EDGE]].concat(),
            ) {
                let spelt = chosen.map(|n| PAIRS.get(n).copied().unwrap_or(('x', Some('x'))));
                wanted.insert((
                    spelt.clone().map(|pair| pair.0).collect::<String>(),
                    spelt.filter_map(|pair| pair.1).collect::<String>(),
                ));
            }
        }
        let lexicon = crate::automata::oracle::random(
            &mut rng,
            crate::automata::oracle::Shape {
                cyclic: true,
                language: false,
            },
        );
        // Without weights, equal relations have equal minimal forms.
        for lexicon in [Fst::anything(), lexicon.unweighted().minimize().unwrap()] {
            let by = |route| set.apply_by(&lexicon, route).unwrap().minimize().unwrap();
            for route in [Route::All, Route::BySide] {
                assert_eq!(by(route), by(Route::None), "seed {seed}");
            }
            let stepwise = set.apply_stepwise(&lexicon).unwrap().minimize().unwrap();
            assert_eq!(stepwise, by(Route::None), "seed {seed}");
        }
        let got = relation_where(
            &set.apply(&Fst::anything()).unwrap(),
            &['a', 'b', 'x'],
            |upper, _| upper.len() <= 4,
        );
        assert_eq!(
            got.into_keys().collect::<BTreeSet<_>>(),
            wanted,
            "seed {seed}"
        );
    }
}

#[cfg(feature = "blame")]
#[test]
fn the_search_for_a_context_agrees_with_intersecting_all_alignments() {
    use crate::automata::oracle::{Shape, random};

    let mut verdicts = BTreeSet::new();
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        // Leaving pairs out gives symbols that the rules don't know, and some with no realisation.
        let mut pairs = Pairs::new();
        let mut all = vec![Pair::EDGE, Pair::OTHER];
        let insertion = Label::new(Sym::EPSILON, Sym::char('b'));
        let labels = PAIRS.map(|(upper, lower)| {
            Label::new(Sym::char(upper), lower.map_or(Sym::EPSILON, Sym::char))
        });
        let chosen = labels.into_iter().chain([insertion]).filter(|_| rng.bool());
        all.extend(chosen.map(|label| pairs.declare(label)));
        let resolve = Resolve {
            left: false,
            right: true,
        };
        let (set, _) = RuleSet::compile(pairs, Exprs::default(), vec![], resolve).unwrap();

        let any = Fst::strings_of(all.iter().map(|pair| pair.to_label()));
        let part = Fst::path((0..3).map(|_| all[rng.usize(..all.len())].to_label()));
        let context = Fst::concat(&[&any, &part, &any])
            .unwrap()
            .minimize()
            .unwrap();
        let lexicon = random(
            &mut rng,
            Shape {
                cyclic: true,
                language: false,
            },
        );

        let alignments = set
            .alignments(&lexicon)
            .unwrap()
            .project(crate::automata::Side::Upper);
        let wanted = !alignments.intersect(&context).unwrap().is_empty();
        let dfa = Dfa::of_acceptor(&set.pairs, &context).unwrap();
        let found = idle::Alignments::new(&set, &lexicon).unwrap().meet(&dfa);
        assert_eq!(found, Ok(wanted), "seed {seed}");
        verdicts.insert(wanted);
    }
    assert_eq!(verdicts.len(), 2);
}

#[test]
fn a_step_counts_its_result_and_its_product_against_the_limit_together() {
    let mut pairs = Pairs::new();
    let letters = ('a'..='z').map(|letter| pairs.declare(Label::same(Sym::char(letter))));
    let word = Fst::path(letters.map(Pair::to_label).collect::<Vec<_>>());
    let rule = Dfa::of_acceptor(&pairs, &word).unwrap();
    let rules = [&rule];
    let step = |limit| {
        let mut product = Product::new(&rules, pairs.count());
        let result = limit::with(limit, || stepwise::intersect(&word, &mut product));
        result.map(|fst| fst.size() + product.size())
    };
    let needed = step(limit::DEFAULT).unwrap();
    assert!(needed > word.size());
    assert_eq!(step(needed), Ok(needed));
    assert_eq!(step(needed - 1), Err(Overflow::Size));
}
