//! The careful search, for words with very many paths or endless results.
//!
//! It builds the graph of (position, thread, flag values) that the word can reach, finds each
//! node's distance to acceptance, and runs A* over pairs of a node and the output so far. Equal
//! outputs share a trie node, so many paths to one result cost no more than one, and results come
//! lightest first, then shortest first. Time is polynomial in the word, the grammar and the number
//! of results.

use alloc::boxed::Box;
use alloc::collections::{BinaryHeap, VecDeque};
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::format::layout::{ActionId, Column, MAX_THREADS, StateId, Step};
use crate::format::table::{Budget, Stop, Table};
use crate::search::flags::FlagSets;
use crate::search::found::{Found, MAX_RESULTS, max_text};
use crate::search::input::{BEFORE, Input};
use crate::search::interner::Interner;
use crate::search::trie::{EMPTY, Trie};

const NONE: u32 = u32::MAX;
const START: u32 = 0;
/// The edges that the graph of any word may have: a fraction of a second, and some tens of
/// megabytes.
const EDGES_FOR_ANY_WORD: usize = 2_000_000;
const EDGES_FOR_EACH_SYMBOL: usize = 8;
/// How often, on average, the search for distances may go over an edge.
const PASSES: usize = 4;
/// Writing so many bytes takes about as long as following an edge.
const BYTES_PER_STEP: usize = 4;

/// So many backpointers are passed over in the time that it takes to add an edge.
const BACKPOINTERS_PER_EDGE: usize = 16;

/// The symbol last read and the thread of a node, as one part of its key.
fn place(read: u32, thread: u32) -> u32 {
    read * MAX_THREADS as u32 + thread
}

/// What [`place`] was given.
fn read_and_thread(place: u32) -> (u32, u32) {
    (place / MAX_THREADS as u32, place % MAX_THREADS as u32)
}

#[derive(Clone, Copy, Debug)]
struct LatticeEdge {
    source: u32,
    target: u32,
    action: ActionId,
    weight: f32,
    length: u32,
    /// The next edge into the same target.
    sibling: u32,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    first_out: u32,
    first_in: u32,
    /// The least weight, and then the least output, on the way to acceptance.
    distance: (f32, u32),
    queued: bool,
}

const UNREACHED: Node = Node {
    first_out: NONE,
    first_in: NONE,
    distance: (f32::INFINITY, 0),
    queued: false,
};

/// A path under way. The derived order is that of the search; the latest wins ties, to reach a
/// result soon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// Bits of the weight lost against the best path, which is never negative, and the length
    /// foreseen.
    cost: Reverse<(u32, u32)>,
    order: u32,
    node: u32,
    output: u32,
    written: u32,
    /// The bits of an `f64`, as the other searches sum it.
    weight: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lattice {
    /// The [`place`], the state and the flag set of each node.
    keys: Interner,
    nodes: Vec<Node>,
    edges: Vec<LatticeEdge>,
    flag_sets: FlagSets,
    /// How many backpointers have been looked at.
    backpointers: usize,
    /// The node at the end of the longest match so far, and how much that matches.
    accept: Option<(u32, u32)>,
    queue: VecDeque<u32>,
    outputs: Trie,
    visited: Interner,
    paths: BinaryHeap<Candidate>,
}

impl Lattice {
    /// Gives what [`Input::matched`] says of the results. `memory` is filled on first use.
    #[cold]
    #[inline(never)]
    pub fn search(
        memory: &mut Option<Box<Lattice>>,
        table: &Table<'_>,
        input: &dyn Input,
        found: &mut Found,
        wanted: usize,
    ) -> u32 {
        let lattice = memory.get_or_insert_default();
        let most = EDGES_FOR_ANY_WORD + EDGES_FOR_EACH_SYMBOL * input.longest();
        found.clear();
        found.text.clear();
        // A graph that is not whole still has true results, so each phase runs whatever became of
        // the last.
        found.cut = lattice.build(table, input, most).is_err();
        let Some((accept, matched)) = lattice.accept else {
            return 0;
        };
        found.cut |= lattice.measure(accept, Budget(PASSES * most)).is_err();
        found.cut |= lattice
            .list(table, input, accept, found, wanted, Budget(most))
            .is_err();
        matched
    }

    fn build(&mut self, table: &Table<'_>, input: &dyn Input, most: usize) -> Result<(), Stop> {
        self.keys.clear();
        self.nodes.clear();
        self.edges.clear();
        self.flag_sets.reset(table.shape.features.into());
        self.accept = None;
        self.backpointers = 0;
        self.keys
            .intern([place(BEFORE, 0), table.shape.start.0, FlagSets::UNSET]);
        self.nodes.push(UNREACHED);
        let mut source = START;
        while let Some(&[place, state, _]) = self.keys.keys.get(source as usize) {
            let (read, _) = read_and_thread(place);
            if self
                .edges
                .len()
                .max(self.backpointers / BACKPOINTERS_PER_EDGE)
                + self.flag_sets.cost()
                > most
            {
                return Err(Stop::OverBudget);
            }
            self.nodes[source as usize].first_out = self.edges.len() as u32;
            let first = input.next(read);
            let symbols = core::iter::successors(first, |&index| input.other(index));
            let reads = symbols.map(|index| (input.symbol(index).column, index));
            for (column, read) in first
                .map(|_| (Column::EPSILON, read))
                .into_iter()
                .chain(reads)
            {
                table.moves(StateId(state), column, input.ahead(read), |step| {
                    self.take(table, input, source, step, read)
                })?;
            }
            source += 1;
        }
        Ok(())
    }

    /// Adds an edge for each backpointer of `step` that comes from the thread of `source`.
    #[inline(never)]
    fn take(
        &mut self,
        table: &Table<'_>,
        input: &dyn Input,
        source: u32,
        step: Step,
        read: u32,
    ) -> Result<(), Stop> {
        let (_, own) = read_and_thread(self.keys.keys[source as usize][0]);
        for thread in 0..MAX_THREADS {
            let mut index = table.shape.first_backpointer(step.backpointers) + thread;
            let is_last = table.backpointer(index)?.is_last_thread;
            loop {
                let backpointer = table.backpointer(index)?;
                self.backpointers += 1;
                if backpointer.source == own {
                    self.backpointer(
                        table,
                        input,
                        source,
                        backpointer.action,
                        (place(read, thread as u32), step.target),
                    )?;
                }
                if backpointer.next == 0 {
                    break;
                }
                index += backpointer.next as usize;
            }
            if is_last {
                break;
            }
        }
        Ok(())
    }

    /// Adds the edge from `source` to a thread of `state`, unless a flag blocks it.
    fn backpointer(
        &mut self,
        table: &Table<'_>,
        input: &dyn Input,
        source: u32,
        id: ActionId,
        (place, state): (u32, StateId),
    ) -> Result<(), Stop> {
        let (read, _) = read_and_thread(place);
        let action = table.action(id)?;
        let [.., flags] = self.keys.keys[source as usize];
        let Some(flags) = self.flag_sets.apply(flags, action.flags()) else {
            return Ok(());
        };
        // All the paths that match as much end in one node.
        let matched = input.next(read).is_none().then(|| input.matched(read));
        let (target, is_new) = self.keys.intern(match matched {
            Some(_) => [place, NONE, NONE],
            None => [place, state.0, flags],
        });
        if is_new {
            self.nodes.push(UNREACHED);
        }
        if let Some(matched) = matched
            && self.accept.is_none_or(|(_, longest)| matched > longest)
        {
            self.accept = Some((target, matched));
        }
        let sibling = core::mem::replace(
            &mut self.nodes[target as usize].first_in,
            self.edges.len() as u32,
        );
        let length = action
            .text(&input.symbol(read))
            .map(<[u8]>::len)
            .iter()
            .sum::<usize>() as u32;
        self.edges.push(LatticeEdge {
            source,
            target,
            action: id,
            weight: action.weight,
            length,
            sibling,
        });
        Ok(())
    }

    /// Bellman and Ford's algorithm, backwards. Only a cycle of negative weight should exhaust the
    /// budget.
    fn measure(&mut self, accept: u32, mut budget: Budget) -> Result<(), Stop> {
        self.queue.clear();
        self.queue.push_back(accept);
        self.nodes[accept as usize].distance = (0.0, 0);
        while let Some(target) = self.queue.pop_front() {
            self.nodes[target as usize].queued = false;
            let Node {
                first_in: mut next,
                distance: (weight, length),
                ..
            } = self.nodes[target as usize];
            while let Some(edge) = self.edges.get(next as usize) {
                budget.spend(1)?;
                let through = (edge.weight + weight, edge.length.saturating_add(length));
                let source = &mut self.nodes[edge.source as usize];
                if through < source.distance {
                    source.distance = through;
                    if !core::mem::replace(&mut source.queued, true) {
                        self.queue.push_back(edge.source);
                    }
                }
                next = edge.sibling;
            }
        }
        Ok(())
    }

    fn list(
        &mut self,
        table: &Table<'_>,
        input: &dyn Input,
        accept: u32,
        found: &mut Found,
        wanted: usize,
        mut budget: Budget,
    ) -> Result<(), Stop> {
        self.outputs.reset();
        self.visited.clear();
        self.paths.clear();
        // The best successor of a path is mostly the next to be taken, so it is kept out of the heap.
        let mut held = Some(Candidate {
            cost: Reverse((0, 0)),
            order: 0,
            node: START,
            output: EMPTY,
            written: 0,
            weight: 0,
        });
        let mut order = 0;
        while let Some(path) = self.best_path(held.take()) {
            if self.is_junction(path.node) && !self.visited.intern([path.node, path.output, 0]).1 {
                continue;
            }
            let weight = f64::from_bits(path.weight);
            if path.node == accept {
                if found.len() == MAX_RESULTS || found.text.len() > max_text(input.longest()) {
                    return Err(Stop::OverBudget);
                }
                let start = found.text.len();
                self.outputs.spell(path.output, &mut found.text);
                found.close(start, weight as f32);
                if found.len() >= wanted {
                    break;
                }
                continue;
            }
            let node = self.nodes[path.node as usize];

            let edges = self
                .edges
                .get(node.first_out as usize..)
                .unwrap_or_default();
            for edge in edges.iter().take_while(|edge| edge.source == path.node) {
                let (rest, rest_length) = self.nodes[edge.target as usize].distance;
                budget.spend(1)?;
                if rest == f32::INFINITY {
                    continue;
                }
                budget.spend(edge.length as usize / BYTES_PER_STEP)?;
                let (read, _) = read_and_thread(self.keys.keys[edge.target as usize][0]);
                let mut output = path.output;
                for &byte in table
                    .action(edge.action)?
                    .text(&input.symbol(read))
                    .into_iter()
                    .flatten()
                {
                    output = self.outputs.push(output, byte);
                }
                // The sum is the one that `measure` made, so the best edge loses exactly nothing.
                let lost =
                    f32::from_bits(path.cost.0.0) + (edge.weight + rest - node.distance.0).max(0.0);
                let written = path.written.saturating_add(edge.length);
                let length = written.saturating_add(rest_length);
                let cost = Reverse((lost.to_bits(), length));
                let weight = (weight + f64::from(edge.weight)).to_bits();
                order += 1;
                let next = Candidate {
                    cost,
                    order,
                    node: edge.target,
                    output,
                    written,
                    weight,
                };
                if let Some(other) = held {
                    self.paths.push(next.min(other));
                }
                held = held.max(Some(next));
            }
        }
        Ok(())
    }

    /// Takes the best of `held` and the heap, and leaves the rest in the heap.
    fn best_path(&mut self, held: Option<Candidate>) -> Option<Candidate> {
        if held.as_ref() > self.paths.peek() {
            return held;
        }
        let best = self.paths.pop();
        if let Some(held) = held {
            self.paths.push(held);
        }
        best
    }

    /// Whether `node` has several ways in. Only there can two paths with one output meet.
    fn is_junction(&self, node: u32) -> bool {
        let edge_in = self.edges.get(self.nodes[node as usize].first_in as usize);
        node == START || edge_in.is_none_or(|edge| edge.sibling != NONE)
    }
}
