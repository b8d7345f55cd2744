//! A transducer seen as an unweighted acceptor of small integers, for determinising and minimising.
//!
//! Each distinct (label, weight) is a letter. Taking the weight as part of the letter is what makes
//! determinisation end on every weighted cycle; the price is that a pair of strings may keep
//! several paths, of which lookup takes the lightest. Letters that go everywhere together share a
//! class, and only one of each class is kept, which makes rules over large alphabets cheap.

use fst_runtime::__private::bits;

use crate::automata::fst::Cached;
use crate::automata::limit::{self, Limited};
use crate::automata::support::ordered_by_rank;
use crate::automata::{Fst, Interner, Label, Memo, State, Sym, Transition, Weight, group};
use crate::sort::sort_numbers;

/// Classes are looked for where a state has more edges than this. A lexicon has about two, and no
/// classes.
const DENSE: usize = 6;
/// With no more letters than this, they can't save what finding them costs.
const FEW_LETTERS: usize = 16;

/// A letter in the high half and a target in the low half, so that sorting orders by letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::automata) struct Edge(u64);

ordered_by_rank!(Edge);

impl Edge {
    #[inline(always)]
    fn rank(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub fn new(letter: u32, target: u32) -> Edge {
        Edge((letter as u64) << 32 | target as u64)
    }

    /// Letter 0 is epsilon.
    #[inline(always)]
    pub fn letter(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub fn target(self) -> u32 {
        self.0 as u32
    }
}

/// State 0 is the start, and each state's edges are sorted.
pub(in crate::automata) struct Acceptor {
    pub first: Vec<u32>,
    pub edges: Vec<Edge>,
    pub finals: Vec<Weight>,
}

impl Acceptor {
    /// With no state yet, and room for so many `states` and `edges`.
    pub fn with_capacity(states: usize, edges: usize) -> Acceptor {
        let mut first = Vec::with_capacity(states + 1);
        first.push(0);
        Acceptor {
            first,
            edges: Vec::with_capacity(edges),
            finals: Vec::with_capacity(states),
        }
    }

    #[inline(always)]
    pub fn edges(&self, state: u32) -> &[Edge] {
        let first = self.first.as_slice();
        &self.edges.as_slice()[first[state as usize] as usize..first[state as usize + 1] as usize]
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
pub(in crate::automata) struct Letters {
    /// The label and weight of each, as an arc to the start.
    meanings: Vec<Transition>,
    /// The letters of each class, under its least letter, as [`group`] gives them.
    classes: Option<(Vec<u32>, Vec<u32>)>,
}

impl Letters {
    /// Leaves out dead states. `fst` must have no weights on its epsilon arcs.
    pub fn encode(fst: &Fst) -> (Acceptor, Letters) {
        let mut numbers = Interner::starting_with(Transition::free(Label::EPSILON, State::START));
        let live = fst.live_states();
        let (live, arcs, first) = (live.as_slice(), fst.arcs.as_slice(), fst.first.as_slice());
        let mut acceptor = Acceptor::with_capacity(fst.state_count(), arcs.len());
        acceptor.finals.extend_from_slice(&fst.finals);
        let mut index = 0;
        for &end in &first[1..] {
            while index < end as usize {
                let arc = arcs[index];
                if live[arc.target.index()] {
                    let number = numbers.number(Transition {
                        target: State::START,
                        ..arc
                    });
                    acceptor.edges.push(Edge::new(number, arc.target.0));
                }
                index += 1;
            }
            acceptor.first.push(acceptor.edges.len() as u32);
        }
        let mut meanings: Vec<Transition> = numbers.keys().into();
        meanings.sort_unstable();
        let mut ranks = vec![0; meanings.len()].into_boxed_slice();
        for (meaning, rank) in meanings.iter().zip(0..) {
            ranks[numbers.number(*meaning) as usize] = rank;
        }
        for edge in &mut acceptor.edges {
            *edge = Edge::new(ranks[edge.letter() as usize], edge.target());
        }
        let dense =
            acceptor.edges.len() > DENSE * acceptor.finals.len() && meanings.len() > FEW_LETTERS;
        let classes = if dense {
            keep_one_of_each_class(&mut acceptor, meanings.len())
        } else {
            None
        };
        (acceptor, Letters { meanings, classes })
    }

    /// The transducer of the deterministic `acceptor`. `known` is as for [`Fst::knowing`].
    pub fn decode(&self, acceptor: Acceptor, known: Option<Vec<Sym>>) -> Limited<Fst> {
        let acceptor = match &self.classes {
            Some((first, members)) => spell_classes(&acceptor, first, members)?,
            None => acceptor,
        };
        limit::check(acceptor.finals.len() + acceptor.edges.len())?;
        let meanings = self.meanings.as_slice();
        let mut is_used = vec![false; meanings.len()].into_boxed_slice();
        let arc = |edge: &Edge| {
            is_used[edge.letter() as usize] = true;
            Transition {
                target: State(edge.target()),
                ..meanings[edge.letter() as usize]
            }
        };
        let arcs = acceptor.edges.iter().map(arc).collect();
        let used = meanings.iter().zip(is_used).filter(|both| both.1);
        let mut labels: Vec<Label> = used.map(|(meaning, _)| meaning.label).collect();
        labels.dedup();
        let fst = Fst {
            first: acceptor.first,
            arcs,
            finals: acceptor.finals,
            minimal: false,
            labels: Cached(labels.into()),
            ..Fst::nothing()
        };
        Ok(fst.knowing(known))
    }
}

/// With an edge for each of the `members` of each class, which [`group`] has given with `first`.
fn spell_classes(acceptor: &Acceptor, first: &[u32], members: &[u32]) -> Limited<Acceptor> {
    const WORD: usize = u64::BITS as usize;
    let class = |edge: &Edge| {
        let letter = edge.letter() as usize;
        &members[first[letter] as usize..first[letter + 1] as usize]
    };
    let count: usize = acceptor.edges.iter().map(|edge| class(edge).len()).sum();
    limit::check(acceptor.finals.len() + count)?;
    let mut spelt = Acceptor::with_capacity(acceptor.finals.len(), count);
    // A state has a letter at most once, so a bit for each puts its edges in order. Only the words
    // of bits that it uses need sorting.
    let mut targets = vec![0; first.len()].into_boxed_slice();
    let mut present = vec![0u64; first.len().div_ceil(WORD)].into_boxed_slice();
    let mut used = vec![];
    for state in acceptor.states() {
        for edge in acceptor.edges(state) {
            for &letter in class(edge) {
                let letter = letter as usize;
                targets[letter] = edge.target();
                if present[letter / WORD] == 0 {
                    used.push((letter / WORD) as u32);
                }
                present[letter / WORD] |= 1 << (letter % WORD);
            }
        }
        sort_numbers(&mut used);
        for word in used.drain(..).map(|word| word as usize) {
            let letters = bits(std::mem::take(&mut present[word])).map(|bit| word * WORD + bit);
            let edges = letters.map(|letter| Edge::new(letter as u32, targets[letter]));
            spelt.edges.extend(edges);
        }
        spelt.end_state(acceptor.finals[state as usize]);
    }
    Ok(spelt)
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
    let mut leaders = Memo::default();
    let mut leader_of = vec![0];
    let mut kept = 0;
    for (&summary, letter) in summaries[1..].iter().zip(1..) {
        leader_of.push(leaders.get_or_insert_with(summary, || {
            kept += summary.1;
            letter
        }));
    }
    // Spelling the classes out again costs about a quarter of the whole.
    if kept * 4 > (acceptor.edges.len() - summaries[0].1) * 3 {
        return None;
    }
    let mut reduced = Acceptor::with_capacity(acceptor.finals.len(), kept + summaries[0].1);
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
