//! A transducer seen as an unweighted acceptor of small integers, for determinising and minimising.
//!
//! Each distinct (label, weight) is a letter. Taking the weight as part of the letter is what makes
//! determinisation end on every weighted cycle; the price is that a pair of strings may keep
//! several paths, of which lookup takes the lightest. Letters that go everywhere together share a
//! class, and only one of each class is kept, which makes rules over large alphabets cheap.

use rustc_hash::FxHashMap;

use super::limit::Limited;
use super::{Fst, Label, Rows, State, Transition, Weight, group};

/// Classes are looked for where a state has more edges than this. A lexicon has about two, and no
/// classes.
const DENSE: usize = 6;
/// With no more letters than this, they can't save what finding them costs.
const FEW_LETTERS: usize = 16;

/// A letter in the high half and a target in the low half, so that sorting orders by letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edge(u64);

impl Edge {
    #[inline]
    pub fn new(letter: u32, target: u32) -> Edge {
        Edge(u64::from(letter) << 32 | u64::from(target))
    }

    /// Letter 0 is epsilon.
    #[inline]
    pub fn letter(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline]
    pub fn target(self) -> u32 {
        self.0 as u32
    }
}

/// State 0 is the start, and each state's edges are sorted.
pub(super) struct Acceptor {
    pub first: Vec<u32>,
    pub edges: Vec<Edge>,
    pub finals: Vec<Weight>,
}

impl Acceptor {
    pub fn new() -> Acceptor {
        Acceptor {
            first: vec![0],
            edges: vec![],
            finals: vec![],
        }
    }

    #[inline]
    pub fn edges(&self, state: u32) -> &[Edge] {
        &self.edges[self.first[state as usize] as usize..self.first[state as usize + 1] as usize]
    }

    #[inline]
    pub fn end_state(&mut self, weight: Weight) {
        self.first.push(self.edges.len() as u32);
        self.finals.push(weight);
    }

    pub fn states(&self) -> std::ops::Range<u32> {
        0..self.finals.len() as u32
    }
}

/// What the letters of an [`Acceptor`] stand for.
pub(super) struct Letters {
    meanings: Vec<(Label, Weight)>,
    /// The letters of each class, under its least letter, as [`group`] gives them.
    classes: Option<(Vec<u32>, Vec<u32>)>,
}

impl Letters {
    /// Leaves out dead states. `fst` must have no weights on its epsilon arcs.
    pub fn encode(fst: &Fst) -> (Acceptor, Letters) {
        let live = fst.live_states();
        let mut numbers = FxHashMap::from_iter([((Label::EPSILON, Weight::FREE), 0)]);
        let mut acceptor = Acceptor::new();
        acceptor.edges.reserve(fst.arcs.len());
        for state in fst.states() {
            for arc in fst
                .arcs(state)
                .iter()
                .filter(|arc| live[arc.target.index()])
            {
                let next = numbers.len() as u32;
                let number = *numbers.entry((arc.label, arc.weight)).or_insert(next);
                acceptor.edges.push(Edge::new(number, arc.target.0));
            }
            acceptor.end_state(fst.final_weight(state));
        }
        let mut meanings: Vec<_> = numbers.keys().copied().collect();
        meanings.sort_unstable();
        let mut ranks = vec![0; meanings.len()];
        for (meaning, rank) in meanings.iter().zip(0..) {
            ranks[numbers[meaning] as usize] = rank;
        }
        acceptor
            .edges
            .iter_mut()
            .for_each(|edge| *edge = Edge::new(ranks[edge.letter() as usize], edge.target()));
        let dense =
            acceptor.edges.len() > DENSE * acceptor.finals.len() && meanings.len() > FEW_LETTERS;
        let classes = if dense {
            keep_one_of_each_class(&mut acceptor, meanings.len())
        } else {
            None
        };
        (acceptor, Letters { meanings, classes })
    }

    pub fn decode(&self, acceptor: &Acceptor) -> Limited<Rows> {
        let mut rows = Rows::new();
        let mut spelt = vec![];
        let mut targets = vec![u32::MAX; self.meanings.len()];
        for state in acceptor.states() {
            let mut edges = acceptor.edges(state);
            if let Some((first, members)) = &self.classes {
                spelt.clear();
                for edge in edges {
                    let class = first[edge.letter() as usize] as usize
                        ..first[edge.letter() as usize + 1] as usize;
                    spelt.extend(
                        members[class]
                            .iter()
                            .map(|&letter| Edge::new(letter, edge.target())),
                    );
                }
                if spelt.len() * 8 < targets.len() {
                    spelt.sort_unstable();
                } else {
                    spelt
                        .drain(..)
                        .for_each(|edge| targets[edge.letter() as usize] = edge.target());
                    let held = (0..)
                        .zip(&mut targets)
                        .filter(|(_, target)| **target != u32::MAX);
                    spelt.extend(held.map(|(letter, target)| {
                        Edge::new(letter, std::mem::replace(target, u32::MAX))
                    }));
                }
                edges = &spelt;
            }
            for edge in edges {
                let (label, weight) = self.meanings[edge.letter() as usize];
                rows.push(Transition {
                    label,
                    weight,
                    target: State(edge.target()),
                });
            }
            rows.end_state(acceptor.finals[state as usize])?;
        }
        Ok(rows)
    }
}

/// Letters are taken for a class when the hashes of their edges agree, and that is checked as the
/// others are dropped. `None` leaves `acceptor` as it is.
fn keep_one_of_each_class(acceptor: &mut Acceptor, letters: usize) -> Option<(Vec<u32>, Vec<u32>)> {
    let mut summaries = vec![(0u64, 0usize); letters];
    for state in acceptor.states() {
        for edge in acceptor.edges(state) {
            let (hash, count) = &mut summaries[edge.letter() as usize];
            *hash = (hash.rotate_left(23) ^ Edge::new(state, edge.target()).0)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15);
            *count += 1;
        }
    }
    let mut leaders = FxHashMap::default();
    let mut leader_of = vec![0];
    for (&summary, letter) in summaries[1..].iter().zip(1..) {
        leader_of.push(*leaders.entry(summary).or_insert(letter));
    }
    let kept: usize = leaders.keys().map(|&(_, count)| count).sum();
    // Spelling the classes out again costs about a quarter of the whole.
    if kept * 4 > (acceptor.edges.len() - summaries[0].1) * 3 {
        return None;
    }
    let mut reduced = Acceptor::new();
    reduced.edges.reserve(kept + summaries[0].1);
    // For each leader, the source and target of its latest edge.
    let mut latest = vec![Edge(u64::MAX); letters];
    for state in acceptor.states() {
        let edges = acceptor.edges(state);
        for &edge in edges {
            let leader = leader_of[edge.letter() as usize];
            let ends = Edge::new(state, edge.target());
            if leader == edge.letter() {
                latest[leader as usize] = ends;
                reduced.edges.push(edge);
            } else if latest[leader as usize] != ends {
                edges
                    .binary_search(&Edge::new(leader, edge.target()))
                    .ok()?;
            }
        }
        reduced.end_state(acceptor.finals[state as usize]);
    }
    *acceptor = reduced;
    Some(group(letters, leader_of.iter().copied().zip(0..)))
}
