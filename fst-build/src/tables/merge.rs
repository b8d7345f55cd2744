//! Makes a plan deterministic in its input, as far as there is room.
//!
//! This is the subset construction. The members of a subset are its *threads*, and what the moves
//! between them write is kept aside in [`Tables`], so the construction ends even for a transducer
//! that has no deterministic form. Most analysers have about as many subsets as states.
//!
//! One that lets any stem follow any other has far more, so there is only so much [`Room`]. What is
//! not merged stays a fork. So do moves with different flags, which must be tested on the way.
//! Jumps are a column like any other here.

use std::cmp::Reverse;

use fst_runtime::__private::{Column, MOST_THREADS};

use super::effect::EffectId;
use super::graph::{Graph, Move};
use super::links::{Strand, TableId, Tables};
use super::plan::{Direction, Plan};
use crate::automata::{Numbering, Slices, State};

/// States that one word in ten thousand visits are packed together, so that they share cache lines.
/// There are a few thousand at most, which fit the second-level cache.
const HOT: f32 = 1e-4;

/// Where merging ends by itself, the moves of the states are gone through 1.5 to 2 times. In German
/// and Malayalam, where it doesn't, this is passed within a few per cent of the lexicon.
const MOST_REPEATS: f32 = 2.2;
/// A small grammar may repeat so many moves besides.
const FREE_REPEATS: usize = 20_000;
/// About a megabyte. More made Kven no faster, since its tables then outgrow the cache.
const MOST_ANALYSIS_LINKS: usize = 240_000;
/// Generation seldom runs over a corpus, and gets what most generators need to be merged whole.
const MOST_GENERATION_LINKS: usize = 30_000;
/// Once the room for all is spent, the hot states of an analyser may still repeat one in so many
/// of the plan's moves.
const HOT_SHARE: usize = 8;

pub struct Merged {
    pub graph: Graph<TableId>,
    /// All states: the hot ones first, and the rest along the words that they spell.
    pub order: Vec<State>,
    /// For each state, the chance that a word visits it.
    pub heat: Vec<f32>,
}

/// A state of the plan, by its place when the hottest come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Rank(u32);

/// A move of one thread. The derived order brings together those that can be merged.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    column: Column,
    /// The number of its list of flag operations.
    flags: u32,
    target: Rank,
    source: u16,
    effect: EffectId,
}

/// Decides how far merging goes. It counts the moves of the plan, once for each subset that they
/// are in.
struct Room {
    /// Those of all the subsets so far.
    promised: usize,
    /// Those of the subsets that have their own moves.
    done: usize,
    /// Those of the subsets so far, each counted once.
    distinct: usize,
    /// For each rank, whether it is in `distinct`.
    is_met: Vec<bool>,
    /// It is false for good once the subsets prove too many.
    is_for_all: bool,
    /// What hot states may then still add.
    for_hot: usize,
    first_cold: Rank,
    most_links: usize,
}

impl Room {
    /// `threads` are several, the coldest last.
    fn admits(&self, threads: &[Rank]) -> bool {
        self.is_for_all || (self.for_hot > 0 && threads[threads.len() - 1] < self.first_cold)
    }

    /// Counts a thread of a new subset, which has `others` or not.
    fn count(&mut self, thread: Rank, moves: usize, has_others: bool) {
        self.promised += moves;
        if !std::mem::replace(&mut self.is_met[thread.0 as usize], true) {
            self.distinct += moves;
        }
        if has_others && !self.is_for_all {
            self.for_hot = self.for_hot.saturating_sub(moves);
        }
    }

    /// A subset with so many `moves` is done, and there are now so many `links`.
    fn review(&mut self, moves: usize, links: usize) {
        self.done += moves;
        let most = FREE_REPEATS as f32 + MOST_REPEATS * self.distinct as f32;
        let foreseen_links =
            links as f32 * self.promised as f32 / (self.done + FREE_REPEATS) as f32;
        self.is_for_all &= self.promised as f32 <= most && foreseen_links <= self.most_links as f32;
    }
}

struct Merger<'a, 'p> {
    plan: &'p Plan,
    tables: &'a mut Tables<'p>,
    ranks: Vec<Rank>,
    by_rank: Vec<State>,

    /// For each effect of the plan, the number of its list of flag operations.
    flags: Vec<u32>,
    /// The threads of each new state, in order.
    subsets: Slices<Rank>,
    room: Room,
    strands: Vec<Strand>,
    threads: Vec<Rank>,
}

pub fn merge<'p>(plan: &'p Plan, tables: &mut Tables<'p>) -> Merged {
    let graph = Merger::new(plan, tables).run();
    let mut order = graph.reachable();
    let heat = graph.heat(&order);
    // The bits of a positive float sort as it does.
    let warmth = |state: State| {
        if heat[state.index()] >= HOT {
            heat[state.index()].to_bits()
        } else {
            0
        }
    };
    order[1..].sort_by_key(|&state| Reverse(warmth(state)));
    Merged { graph, order, heat }
}

impl<'a, 'p> Merger<'a, 'p> {
    fn new(plan: &'p Plan, tables: &'a mut Tables<'p>) -> Self {
        let heat = plan.graph.heat(&plan.order);
        let mut by_rank = plan.order.clone();
        by_rank.sort_by_key(|state| Reverse(heat[state.index()].to_bits()));
        let mut ranks = vec![Rank(0); plan.graph.state_count()];
        for (state, rank) in by_rank.iter().zip(0..) {
            ranks[state.index()] = Rank(rank);
        }
        let mut lists = Numbering::default();
        let flags = plan
            .effects
            .iter()
            .map(|effect| lists.number(&effect.flags))
            .collect();
        let moves: usize = plan
            .order
            .iter()
            .map(|&state| plan.graph.moves(state).len())
            .sum();
        let (most_links, for_hot) = match plan.direction {
            Direction::Analyze => (MOST_ANALYSIS_LINKS, moves / HOT_SHARE),
            Direction::Generate => (MOST_GENERATION_LINKS, 0),
        };
        let room = Room {
            promised: 0,
            done: 0,
            distinct: 0,
            is_met: vec![false; by_rank.len()],
            is_for_all: true,
            for_hot,
            most_links,
            first_cold: Rank(by_rank.partition_point(|state| heat[state.index()] >= HOT) as u32),
        };
        Merger {
            plan,
            tables,
            ranks,
            by_rank,
            flags,
            subsets: Slices::default(),
            room,
            strands: vec![],
            threads: vec![],
        }
    }

    /// States are made breadth first, so the room goes to the shortest prefixes.
    fn run(mut self) -> Graph<TableId> {
        self.threads.push(self.ranks[State::START.index()]);
        self.state();
        let mut graph = Graph::new();
        let mut offers = vec![];
        let mut moves = vec![];
        // Flags leave forks whatever is merged, and a choice takes as much room as a link.
        let mut choices = 0;
        while graph.state_count() < self.subsets.count() {
            self.gather(graph.state_count() as u32, &mut offers);
            for mut alike in offers.chunk_by(|a, b| (a.column, a.flags) == (b.column, b.flags)) {
                while !alike.is_empty() {
                    moves.push(self.next_move(&mut alike));
                }
            }
            choices += moves.len() - moves.chunk_by(|a, b| a.column == b.column).count();
            graph.add_state(&mut moves);
            self.room
                .review(offers.len(), self.tables.volume() + choices);
        }
        graph
    }

    /// Replaces `offers` with the moves of the threads of `subset`, in order.
    fn gather(&mut self, subset: u32, offers: &mut Vec<Offer>) {
        offers.clear();
        for (thread, source) in self.subsets.get(subset).iter().zip(0..) {
            for step in self.plan.graph.moves(self.by_rank[thread.0 as usize]) {
                offers.push(Offer {
                    column: step.column,
                    flags: self.flags[step.effect.index()],
                    target: self.ranks[step.target.index()],
                    source,
                    effect: self.tables.effect(step),
                });
            }
        }
        // It is a few sorted runs, which the stable sort merges.
        offers.sort();
    }

    /// Takes the first of `offers`, and as many more as can be merged with it.
    fn next_move(&mut self, offers: &mut &[Offer]) -> Move<TableId> {
        let column = offers[0].column;
        self.threads.clear();
        let targets = offers
            .chunk_by(|a, b| a.target == b.target)
            .map(|same| same[0].target);
        self.threads.extend(targets.take(MOST_THREADS));
        let target = if column == Column::END {
            State::START
        } else {
            self.state()
        };

        self.strands.clear();
        for (&rank, thread) in self.threads.iter().zip(0..) {
            while let Some((offer, rest)) = offers
                .split_first()
                .filter(|(offer, _)| offer.target == rank)
            {
                self.strands.push(Strand {
                    target: thread,
                    source: offer.source,
                    effect: offer.effect,
                });
                *offers = rest;
            }
        }
        let effect = if column == Column::END {
            self.tables.number_endings(&mut self.strands)
        } else {
            self.tables.number(&self.strands)
        };
        Move {
            column,
            target,
            effect,
        }
    }

    /// The state of `threads`. It drops the coldest of them until they are a state that exists, one
    /// that there is room for, or just one.
    fn state(&mut self) -> State {
        while self.threads.len() > 1 && !self.room.admits(&self.threads) {
            if let Some(known) = self.subsets.find(&self.threads) {
                return State(known);
            }
            self.threads.pop();
        }
        let (number, is_new) = self.subsets.number(&self.threads);
        if is_new {
            for &thread in &self.threads {
                let moves = self.plan.graph.moves(self.by_rank[thread.0 as usize]).len();
                self.room.count(thread, moves, self.threads.len() > 1);
            }
        }
        State(number)
    }
}
