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
use crate::automata::{Interner, Slices, State, group, parallel};
use crate::sort::SharedSort;
use crate::tables::plan::Plan;
use crate::tables::plan::effect::EffectId;
use crate::tables::plan::graph::{Graph, Move};
use crate::tables::plan::sorter::Sorter;

/// States that one word in ten thousand visits are packed together, so that they share cache lines.
/// There are a few thousand at most, which fit the second-level cache.
const HOT: f32 = 1e-4;
/// States are ranked by a float's exponent and the first three bits of its fraction, which a counting
/// sort can do. This many bits are left out.
const UNRANKED_BITS: u32 = 20;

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
    /// The most threads of any set in which it is the hottest, or 1.
    longest_set: u16,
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
    /// The moves so far that are further targets of some fork. Flags leave forks whatever is merged,
    /// and a choice takes as much room as a backpointer.
    choices: usize,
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
        // The bits of a positive float sort as it does.
        let heat = |probability: f32| probability.to_bits() >> UNRANKED_BITS;
        let hottest = visit_probability
            .iter()
            .map(|&own| heat(own))
            .max()
            .unwrap_or(0);
        let coldness = visit_probability.iter().map(|&own| hottest - heat(own));
        let (_, by_rank) = group(hottest as usize + 1, coldness.zip(plan.graph.states()));
        let unranked = |state: State| Thread {
            rank: Rank(0),
            moves: plan.graph.moves(state).len() as u32,
            alone: None,
            is_met: false,
            is_in_set: false,
            longest_set: 1,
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
            choices: 0,
            sorter: Sorter::new(),
            unpacked: vec![],
            threads: vec![],
        }
    }

    /// States are made breadth first, so the budget goes to the shortest prefixes.
    fn run(mut self) -> Graph<TableId> {
        self.alone(State::START);
        let plan = self.plan;
        let mut graph = Graph::with_capacity(2 * plan.graph.all_moves().len());
        let mut offers = vec![];
        let mut moves = vec![];
        while let Some(&subset) = self.subsets.get(graph.state_count()) {
            if let Subset::Single(only) = subset
                && let own = plan.graph.moves(only)
                && own.is_sorted_by(|a, b| a.column < b.column)
            {
                // Most states have nothing to merge.
                for step in own {
                    let effect = self.tables.effect(step);
                    let step = self.lone_move(step.column, step.target, 0, effect);
                    self.push(step, 1, &mut moves);
                }
            } else {
                self.gather(subset, &mut offers);
                self.merge(&offers, &mut moves);
            }
            graph.add_state(&mut moves);
        }
        graph
    }

    /// Adds to `moves` those that the sorted `offers` merge into.
    fn merge(&mut self, offers: &[Offer], moves: &mut Vec<Move<TableId>>) {
        for mut alike in offers.chunk_by(|a, b| (a.column, a.flags) == (b.column, b.flags)) {
            while let [first, rest @ ..] = alike {
                let most = self.max_threads(first);
                if rest
                    .first()
                    .is_none_or(|next| most == 1 && next.target != first.target)
                {
                    let step =
                        self.lone_move(first.column, first.target, first.source, first.effect);
                    self.push(step, 1, moves);
                    alike = rest;
                } else {
                    let step = self.next_move(&mut alike, most);
                    self.push(step, self.unpacked.len(), moves);
                }
            }
        }
    }

    /// The most threads that a move can lead to, if `hottest` is the first of its offers.
    #[inline]
    fn max_threads(&self, hottest: &Offer) -> usize {
        if self.budget.is_left() || hottest.column == Column::END {
            MAX_THREADS
        } else {
            self.known[hottest.target.index()].longest_set.into()
        }
    }

    /// Adds `step` to `moves`, and charges the budget for the plan's moves that it `merges`.
    #[inline(always)]
    fn push(&mut self, step: Move<TableId>, merges: usize, moves: &mut Vec<Move<TableId>>) {
        if self.budget.is_left() {
            let is_choice = moves.last().is_some_and(|last| last.column == step.column);
            self.choices += usize::from(is_choice);
            self.budget
                .review(merges, self.tables.volume() + self.choices);
        }
        moves.push(step);
        if self.wants_hot_sets && !self.budget.is_left() {
            self.add_hot_sets();
        }
    }

    /// A move of the thread `source` that is merged with no other.
    #[inline(always)]
    fn lone_move(
        &mut self,
        column: Column,
        target: State,
        source: u16,
        effect: EffectId,
    ) -> Move<TableId> {
        let target = if column == Column::END {
            State::START
        } else {
            self.alone(target)
        };
        let backpointer = UnpackedBackpointer {
            target: 0,
            source,
            effect,
        };
        Move {
            column,
            target,
            effect: self.tables.number(&[backpointer]),
        }
    }

    fn add_hot_sets(&mut self) {
        self.wants_hot_sets = false;
        let made = self.sets.count() as u32;
        hot_sets::hot_sets(self.plan, &self.known, &self.flags, &mut |threads| {
            self.sets.number(threads);
        });
        for set in made..self.sets.count() as u32 {
            note_set(self.sets.get(set), &mut self.known);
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

    /// Takes the first of `offers`, and as many more as can be merged with it, up to `most` targets.
    fn next_move(&mut self, offers: &mut &[Offer], most: usize) -> Move<TableId> {
        let column = offers[0].column;
        self.threads.clear();
        let targets = offers
            .chunk_by(|a, b| a.target == b.target)
            .map(|same| same[0].target);
        self.threads.extend(targets.take(most));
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
                    note_set(&self.threads, &mut self.known);
                    let state = self.add(Subset::Set(set));
                    *self.of_set[set as usize].insert(state)
                });
            }
            self.threads.pop();
        }
        self.alone(self.threads[0])
    }

    /// The state of the one thread `only`.
    #[inline(always)]
    fn alone(&mut self, only: State) -> State {
        if let Some(state) = self.known[only.index()].alone {
            return state;
        }
        let state = self.add(Subset::Single(only));
        *self.known[only.index()].alone.insert(state)
    }

    /// Makes a new state of `subset`.
    #[inline]
    fn add(&mut self, subset: Subset) -> State {
        for &thread in subset.threads(&self.sets) {
            let known = &mut self.known[thread.index()];
            let is_new = !std::mem::replace(&mut known.is_met, true);
            self.budget.count(known.moves as usize, is_new);
        }
        self.subsets.push(subset);
        State(self.subsets.len() as u32 - 1)
    }
}

/// Notes that there is a set of these `threads`, which spares searching for those that there are not.
fn note_set(threads: &[State], known: &mut [Thread]) {
    for thread in threads {
        known[thread.index()].is_in_set = true;
    }
    let longest = &mut known[threads[0].index()].longest_set;
    *longest = (threads.len() as u16).max(*longest);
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
