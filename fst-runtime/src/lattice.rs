//! The careful search, for words with very many paths or endless results.
//!
//! It builds the graph of (position, state, flag values) that the word can reach, finds each node's
//! distance to acceptance, and runs A* over pairs of a node and the output so far. Equal outputs share
//! a trie node, so many paths to one result cost no more than one, and results come lightest first,
//! then shortest first. Time is polynomial in the word, the grammar and the number of results.

use alloc::collections::{BinaryHeap, VecDeque};
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::action::{Action, FlagOp};
use crate::alphabet::{Code, Token};
use crate::found::{Found, MOST_RESULTS, most_text};
use crate::interner::Interner;
use crate::table::{Step, Table};
use crate::trie::{EMPTY, Trie};

const NONE: u32 = u32::MAX;
const ACCEPT: u32 = 0;
const START: u32 = 1;

#[derive(Clone, Copy, Debug)]
struct Edge {
    source: u32,
    target: u32,
    action: u32,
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

const UNREACHED: Node = Node { first_out: NONE, first_in: NONE, distance: (f32::INFINITY, 0), queued: false };

/// A path under way. The derived order is that of the search; the latest wins ties, to reach a result soon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    /// Bits of the weight lost against the best path, which is never negative, and the length foreseen.
    cost: Reverse<(u32, u32)>,
    order: u32,
    node: u32,
    output: u32,
    written: u32,
    weight: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lattice {
    /// Position, state and flag set of each node.
    keys: Interner,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// Flag sets by a hash of their values and a count of collisions; `values` holds them in that order.
    flag_sets: Interner,
    values: Vec<i16>,
    queue: VecDeque<u32>,
    outputs: Trie,
    visited: Interner,
    paths: BinaryHeap<Path>,
}

impl Lattice {
    #[cold]
    pub fn search(&mut self, table: &Table<'_>, tokens: &[Token], found: &mut Found, wanted: usize) {
        let budget = 2_000_000 + 8 * tokens.len();
        let built = self.build(table, tokens, budget);
        let measured = self.measure(4 * budget);
        let listed = self.list(table, tokens, found, wanted, budget);
        found.cut = built.and(measured).and(listed).is_none();
    }

    fn build(&mut self, table: &Table<'_>, tokens: &[Token], budget: usize) -> Option<()> {
        self.keys.clear();
        self.nodes.clear();
        self.edges.clear();
        self.flag_sets.clear();
        self.values.clear();
        self.values.resize(table.features, 0);
        let unset = self.intern_flags(table.features);
        self.keys.intern([NONE; 3]);
        self.keys.intern([0, table.start, unset]);
        self.nodes.extend([UNREACHED; 2]);
        let mut source = START;
        while let Some(&[read, state, _]) = self.keys.keys.get(source as usize) {
            if self.edges.len() + self.values.len() / 16 > budget {
                return None;
            }
            self.nodes[source as usize].first_out = self.edges.len() as u32;
            let &[token, next] = tokens.get(read as usize..)?.first_chunk()?;
            table.moves(state, Code::JUMP, token.code.bit(), |step| {
                _ = self.link(table, tokens, source, step, read)
            });
            table.moves(state, token.code, next.code.bit(), |step| {
                _ = self.link(table, tokens, source, step, read + 1)
            });
            source += 1;
        }
        Some(())
    }

    /// Adds the edge for `step`, unless a flag blocks it.
    #[inline(never)]
    fn link(
        &mut self,
        table: &Table<'_>,
        tokens: &[Token],
        source: u32,
        step: Step,
        read: u32,
    ) -> Option<()> {
        let action = Action::read(table.actions, step.action())?;
        let [position, _, mut flags] = self.keys.keys[source as usize];
        if !action.flags.is_empty() {
            let (from, to) = (flags as usize * table.features, self.values.len());
            self.values.extend_from_within(from..from + table.features);
            let passed = action.flags.iter().map(FlagOp::from_bytes).try_for_each(|op| {
                let held = self.values.get_mut(to + op.feature as usize)?;
                op.apply(*held).map(|value| *held = value)
            });
            if passed.is_none() {
                self.values.truncate(to);
                return None;
            }
            flags = self.intern_flags(table.features);
        }
        let key = if read as usize + 1 == tokens.len() { [NONE; 3] } else { [read, step.state(), flags] };
        let (target, new) = self.keys.intern(key);
        if new {
            self.nodes.push(UNREACHED);
        }
        let sibling = core::mem::replace(&mut self.nodes[target as usize].first_in, self.edges.len() as u32);
        let length =
            action.text(tokens[position as usize].first, &mut [0; 4]).map(<[u8]>::len).iter().sum::<usize>();
        let (action, weight, length) = (step.action(), action.weight, length as u32);
        self.edges.push(Edge { source, target, action, weight, length, sibling });
        Some(())
    }

    /// Numbers the set at the end of `values`, and drops it if it is there already.
    fn intern_flags(&mut self, features: usize) -> u32 {
        let new = self.values.len() - features;
        let mix = |hash: u32, &value: &i16| (hash.rotate_left(5) ^ value as u32).wrapping_mul(0x9e37_79b1);
        let mut key = [self.values[new..].iter().fold(0, mix), 0, 0];
        loop {
            let (set, fresh) = self.flag_sets.intern(key);
            if fresh {
                return set;
            } else if self.values[set as usize * features..][..features] == self.values[new..] {
                self.values.truncate(new);
                return set;
            }
            key[1] += 1;
        }
    }

    /// Bellman and Ford's algorithm, backwards. Only a cycle of negative weight should exhaust the budget.
    fn measure(&mut self, mut budget: usize) -> Option<()> {
        self.queue.clear();
        self.queue.push_back(ACCEPT);
        self.nodes[ACCEPT as usize].distance = (0.0, 0);
        while let Some(target) = self.queue.pop_front() {
            self.nodes[target as usize].queued = false;
            let Node { first_in: mut next, distance: (weight, length), .. } = self.nodes[target as usize];
            while let Some(edge) = self.edges.get(next as usize) {
                budget = budget.checked_sub(1)?;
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
        Some(())
    }

    fn list(
        &mut self,
        table: &Table<'_>,
        tokens: &[Token],
        found: &mut Found,
        wanted: usize,
        mut budget: usize,
    ) -> Option<()> {
        self.outputs.reset();
        self.visited.clear();
        self.paths.clear();
        self.paths.push(Path {
            cost: Reverse((0, 0)),
            order: 0,
            node: START,
            output: EMPTY,
            written: 0,
            weight: 0,
        });
        let mut order = 0;
        while let Some(path) = self.paths.pop() {
            if !self.visited.intern([path.node, path.output, 0]).1 {
                continue;
            }
            let weight = f32::from_bits(path.weight);
            if path.node == ACCEPT {
                if found.len() == MOST_RESULTS || found.text.len() > most_text(tokens.len()) {
                    return None;
                }
                let start = found.text.len();
                self.outputs.spell(path.output, &mut found.text);
                found.close(start, weight);
                if found.len() >= wanted {
                    break;
                }
                continue;
            }
            let node = self.nodes[path.node as usize];
            let read = tokens.get(self.keys.keys[path.node as usize][0] as usize)?.first;
            let edges = self.edges.get(node.first_out as usize..).unwrap_or_default();
            for edge in edges.iter().take_while(|edge| edge.source == path.node) {
                let (rest, rest_length) = self.nodes[edge.target as usize].distance;
                budget = budget.checked_sub(1)?;
                if rest == f32::INFINITY {
                    continue;
                }
                budget = budget.checked_sub(edge.length as usize / 4)?;
                let mut output = path.output;
                for &byte in
                    Action::read(table.actions, edge.action)?.text(read, &mut [0; 4]).into_iter().flatten()
                {
                    output = self.outputs.push(output, byte);
                }
                // The sum is the one that `measure` made, so the best edge loses exactly nothing.
                let lost = f32::from_bits(path.cost.0.0) + (edge.weight + rest - node.distance.0).max(0.0);
                let written = path.written.saturating_add(edge.length);
                let length = written.saturating_add(rest_length);
                let (cost, weight) = (Reverse((lost.to_bits(), length)), (weight + edge.weight).to_bits());
                order += 1;
                self.paths.push(Path { cost, order, node: edge.target, output, written, weight });
            }
        }
        Some(())
    }
}
