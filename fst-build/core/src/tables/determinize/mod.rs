//! Makes a plan deterministic in its input, within a size budget.
//!
//! This is the subset construction. The members of a subset are its *threads*, and what the moves
//! between them write is kept aside in [`Tables`], so the construction ends even for a transducer
//! that has no deterministic form. Most analysers have about as many subsets as states.
//!
//! One that lets any stem follow any other has far more, so there is only so much [`Budget`]. After
//! that, only the [`hot_sets`] are made. What is not determinised stays a fork. So do moves with
//! different flags, which must be tested on the way. Input epsilons are a column like any other here.

pub mod backpointers;
pub mod budget;
mod hot_sets;

use std::cmp::Reverse;

use fst_runtime::__private::{Column, MAX_THREADS};

use self::backpointers::{TableId, Tables, UnpackedBackpointer};
use self::budget::{Budget, Determinizing, Rank};
use crate::automata::{Interner, Slices, State, parallel};
use crate::sort::SharedSort;
use crate::tables::plan::Plan;
use crate::tables::plan::effect::EffectId;
use crate::tables::plan::graph::{Graph, Move};
use crate::tables::plan::sorter::Sorter;

/// States that one word in ten thousand visits are packed together, so that they share cache lines.
/// There are a few thousand at most, which fit the second-level cache.
const HOT: f32 = 1e-4;

pub struct Determinized {
    pub graph: Graph<TableId>,
    /// All states: the hot ones first, and the rest along the words that they spell.
    pub order: Vec<State>,
    /// For each state, the chance that a word visits it.
    pub visit_probability: Vec<f32>,
}

/// A move of one thread.
#[derive(Clone, Copy)]
struct Offer {
    column: Column,
    /// The number of its list of flag operations.
    flags: u32,
    target: State,
    /// That of the target.
    rank: Rank,
    source: u16,
    effect: EffectId,
}

impl Offer {
    /// Its fields as one number, whose order brings together the moves that can be merged.
    #[inline]
    fn key(&self) -> u128 {
        let high = u64::from(self.column.0) << 32 | u64::from(self.flags);
        let middle = u64::from(self.rank.0) << 16 | u64::from(self.source);
        u128::from(high) << 80 | u128::from(middle) << 32 | u128::from(self.effect.0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Subset {
    Single(State),
    /// By its number among the sets.
    Set(u32),
}

impl Subset {
    fn threads<'a>(&'a self, sets: &'a Slices<State>) -> &'a [State] {
        match self {
            Subset::Single(only) => std::slice::from_ref(only),
            Subset::Set(set) => sets.get(*set),
        }
    }
}

/// What is known of a state of the plan. It is all in one place, so it takes one load from memory.
#[derive(Clone, Copy)]
struct Thread {
    rank: Rank,
    /// How many it has.
    moves: u32,
    /// The new state for it alone, which is the commonest case and needs no hashing.
    alone: Option<State>,
    /// Whether it is in any subset yet.
    is_met: bool,
    /// Whether it is in one with others.
    is_in_set: bool,
    /// Whether some path to it only copies what it reads.
    only_copies: bool,
}

struct Determinizer<'a, 'p> {
    plan: &'p Plan,
    tables: &'a mut Tables<'p>,
    known: Vec<Thread>,
    /// For each effect of the plan, the number of its list of flag operations.
    flags: Vec<u32>,
    /// The threads of each new state.
    subsets: Vec<Subset>,
    /// The sets of several threads, each with the hottest first, and the new state for each that
    /// has been reached.
    sets: Slices<State>,
    of_set: Vec<Option<State>>,
    /// Whether the hot sets are still to be chosen.
    wants_hot_sets: bool,
    budget: Budget,
    sorter: Sorter<Offer>,
    unpacked: Vec<UnpackedBackpointer>,
    threads: Vec<State>,
}

pub fn determinize<'p>(
    plan: &'p Plan,
    tables: &mut Tables<'p>,
    determinizing: Determinizing,
) -> Determinized {
    let graph = Determinizer::new(plan, tables, determinizing).run();
    let (mut order, visit_probability) = parallel::join_if(
        graph.is_large(),
        || graph.reachable(),
        || graph.visit_probability(),
    );
    let is_hot = |state: &mut State| visit_probability[state.index()] >= HOT;
    let mut hot: Vec<State> = order.extract_if(1.., is_hot).collect();
    // The bits of a positive float sort as it does.
    hot.shared_sort_by_key(|state| Reverse(visit_probability[state.index()].to_bits()));
    order.splice(1..1, hot);
    Determinized {
        graph,
        order,
        visit_probability,
    }
}

/// The plan as it is: each state has one thread, and none counts as hot.
pub fn unchanged<'p>(plan: &'p Plan, tables: &mut Tables<'p>) -> Determinized {
    let graph = plan.graph.map_effects(|step| {
        let effect = tables.effect(step);
        tables.number(&[UnpackedBackpointer {
            target: 0,
            source: 0,
            effect,
        }])
    });
    Determinized {
        order: graph.states().collect(),
        visit_probability: vec![0.0; graph.state_count()],
        graph,
    }
}

impl<'a, 'p> Determinizer<'a, 'p> {
    fn new(plan: &'p Plan, tables: &'a mut Tables<'p>, determinizing: Determinizing) -> Self {
        let visit_probability = plan.graph.visit_probability();
        let mut by_rank: Vec<State> = plan.graph.states().collect();
        by_rank.sort_by_cached_key(|state| Reverse(visit_probability[state.index()].to_bits()));
        let unranked = |state: State| Thread {
            rank: Rank(0),
            moves: plan.graph.moves(state).len() as u32,
            alone: None,
            is_met: false,
            is_in_set: false,
            only_copies: false,
        };
        let mut known: Vec<Thread> = plan.graph.states().map(unranked).collect();
        for (state, rank) in by_rank.iter().zip(0..) {
            known[state.index()].rank = Rank(rank);
        }
        mark_copied_prefixes(plan, tables, &mut known);
        let mut lists = Interner::default();
        let flags = plan
            .effects
            .iter()
            .map(|effect| lists.number(&effect.flags))
            .collect();
        let budget = Budget::new(plan, determinizing);
        Determinizer {
            plan,
            tables,
            known,
            flags,
            subsets: vec![],
            sets: Slices::default(),
            of_set: vec![],
            wants_hot_sets: determinizing == Determinizing::AlsoHotSets,
            budget,
            sorter: Sorter::new(),
            unpacked: vec![],
            threads: vec![],
        }
    }

    /// States are made breadth first, so the budget goes to the shortest prefixes.
    fn run(mut self) -> Graph<TableId> {
        self.threads.push(State::START);
        self.state();
        let mut graph = Graph::with_capacity(self.plan.graph.all_moves().len());
        let mut offers = vec![];
        let mut moves = vec![];
        // Flags leave forks whatever is merged, and a choice takes as much room as a backpointer.
        let mut choices = 0;
        while let Some(&subset) = self.subsets.get(graph.state_count()) {
            self.gather(subset, &mut offers);
            for mut alike in offers.chunk_by(|a, b| (a.column, a.flags) == (b.column, b.flags)) {
                while !alike.is_empty() {
                    let step = self.next_move(&mut alike);
                    let is_choice = moves
                        .last()
                        .is_some_and(|last: &Move<_>| last.column == step.column);
                    choices += usize::from(is_choice);
                    self.budget
                        .review(self.unpacked.len(), self.tables.volume() + choices);
                    moves.push(step);
                    if self.wants_hot_sets && !self.budget.is_left() {
                        self.add_hot_sets();
                    }
                }
            }
            graph.add_state(&mut moves);
        }
        graph
    }

    fn add_hot_sets(&mut self) {
        self.wants_hot_sets = false;
        let made = self.sets.count() as u32;
        hot_sets::hot_sets(self.plan, &self.known, &self.flags, &mut |threads| {
            self.sets.number(threads);
        });
        for set in made..self.sets.count() as u32 {
            for thread in self.sets.get(set) {
                self.known[thread.index()].is_in_set = true;
            }
        }
    }

    /// Replaces `offers` with the moves of the threads of `subset`, in order.
    fn gather(&mut self, subset: Subset, offers: &mut Vec<Offer>) {
        offers.clear();
        let threads = subset.threads(&self.sets);
        let leader = self.leader(threads);
        for (&thread, place) in threads.iter().zip(0..) {
            let source = thread_number(place, leader);
            for step in self.plan.graph.moves(thread) {
                offers.push(Offer {
                    column: step.column,
                    flags: self.flags[step.effect.index()],
                    target: step.target,
                    rank: self.known[step.target.index()].rank,
                    source,
                    effect: self.tables.effect(step),
                });
            }
        }
        self.sorter.sort(offers, |offer| offer.column, Offer::key);
    }

    /// Takes the first of `offers`, and as many more as can be merged with it.
    fn next_move(&mut self, offers: &mut &[Offer]) -> Move<TableId> {
        let column = offers[0].column;
        self.threads.clear();
        let targets = offers
            .chunk_by(|a, b| a.target == b.target)
            .map(|same| same[0].target);
        self.threads.extend(targets.take(MAX_THREADS));
        let target = if column == Column::END {
            State::START
        } else {
            self.state()
        };

        self.unpacked.clear();
        let leader = self.leader(&self.threads);
        for (&state, place) in self.threads.iter().zip(0..) {
            let thread = thread_number(place, leader);
            let first = self.unpacked.len();
            while let Some((offer, rest)) = offers
                .split_first()
                .filter(|(offer, _)| offer.target == state)
            {
                self.unpacked.push(UnpackedBackpointer {
                    target: thread,
                    source: offer.source,
                    effect: offer.effect,
                });
                *offers = rest;
            }
            if place == leader {
                self.unpacked.rotate_left(first);
            }
        }
        let effect = if column == Column::END {
            self.tables.number_endings(&mut self.unpacked)
        } else {
            self.tables.number(&self.unpacked)
        };
        Move {
            column,
            target,
            effect,
        }
    }

    /// The place among `threads` of the one to be thread 0, which the search spells fastest if it
    /// has only copied. Where several may have, the coldest is the deepest in its lexicon.
    fn leader(&self, threads: &[State]) -> u16 {
        if threads.len() == 1 {
            return 0;
        }
        let only_copies = |thread: &State| self.known[thread.index()].only_copies;
        threads.iter().rposition(only_copies).unwrap_or(0) as u16
    }

    /// The state of `threads`. It drops the coldest of them until they are a state that exists, one
    /// that there is room for, or just one.
    fn state(&mut self) -> State {
        while let [_, .., coldest] = self.threads[..] {
            let set = if self.budget.is_left() {
                Some(self.sets.number(&self.threads).0)
            } else if self.known[coldest.index()].is_in_set {
                self.sets.find(&self.threads)
            } else {
                None
            };
            if let Some(set) = set {
                self.of_set.resize(self.sets.count(), None);
                return self.of_set[set as usize].unwrap_or_else(|| {
                    let state = self.add(Subset::Set(set));
                    *self.of_set[set as usize].insert(state)
                });
            }
            self.threads.pop();
        }
        let only = self.threads[0];
        self.known[only.index()].alone.unwrap_or_else(|| {
            let state = self.add(Subset::Single(only));
            *self.known[only.index()].alone.insert(state)
        })
    }

    /// Makes a new state of `threads`.
    fn add(&mut self, subset: Subset) -> State {
        for &thread in &self.threads {
            let known = &mut self.known[thread.index()];
            let is_new = !std::mem::replace(&mut known.is_met, true);
            known.is_in_set |= self.threads.len() > 1;
            self.budget.count(known.moves as usize, is_new);
        }
        self.subsets.push(subset);
        State(self.subsets.len() as u32 - 1)
    }
}

fn mark_copied_prefixes(plan: &Plan, tables: &mut Tables<'_>, known: &mut [Thread]) {
    known[State::START.index()].only_copies = true;
    let mut pending = vec![State::START];
    while let Some(state) = pending.pop() {
        for step in plan.graph.moves(state) {
            let target = &mut known[step.target.index()];
            if !target.only_copies && tables.only_copies(step) {
                target.only_copies = true;
                pending.push(step.target);
            }
        }
    }
}

/// The `leader` is thread 0, and the others follow in their order.
fn thread_number(place: u16, leader: u16) -> u16 {
    if place == leader {
        0
    } else {
        place + u16::from(place < leader)
    }
}
