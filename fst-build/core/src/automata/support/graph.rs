//! Walks that look only at the shape of an automaton. All are linear and none recurses.

use std::collections::VecDeque;

use crate::automata::rows::sort_nearly_sorted;
use crate::automata::{Fst, Label, Memo, Rows, State, Sym, Transition};
use crate::sort::SharedSort;

/// Counting sort: the values in order of their keys, and where each key's values begin.
pub fn group<T: Copy>(
    keys: usize,
    items: impl Iterator<Item = (u32, T)> + Clone,
) -> (Vec<u32>, Vec<T>) {
    let mut first = vec![0u32; keys + 2];
    let mut filler = None;
    let starts = first.as_mut_slice();
    items.clone().for_each(|(key, value)| {
        starts[key as usize + 2] += 1;
        filler = Some(value);
    });
    for index in 2..starts.len() {
        starts[index] += starts[index - 1];
    }
    let mut values = filler.map_or(vec![], |filler| vec![filler; starts[keys + 1] as usize]);
    let sorted = values.as_mut_slice();
    items.for_each(|(key, value)| {
        let slot = &mut starts[key as usize + 1];
        sorted[*slot as usize] = value;
        *slot += 1;
    });
    first.pop();
    (first, values)
}

/// The nodes reachable from `roots`, each after its successors unless they share a cycle.
pub fn post_order<I: Iterator<Item = u32>>(
    nodes: usize,
    roots: impl IntoIterator<Item = u32>,
    successors: impl Fn(u32) -> I,
) -> Vec<u32> {
    depth_first(nodes, roots, successors, true).unwrap_or_default()
}

/// The same, but `None` as soon as a cycle is found.
pub fn acyclic_order<I: Iterator<Item = u32>>(
    nodes: usize,
    roots: impl IntoIterator<Item = u32>,
    successors: impl Fn(u32) -> I,
) -> Option<Vec<u32>> {
    depth_first(nodes, roots, successors, false)
}

fn depth_first<I: Iterator<Item = u32>>(
    nodes: usize,
    roots: impl IntoIterator<Item = u32>,
    successors: impl Fn(u32) -> I,
    cycles: bool,
) -> Option<Vec<u32>> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        Ahead,
        Open,
        Done,
    }
    let mut visits = vec![Visit::Ahead; nodes].into_boxed_slice();
    let mut order = Vec::with_capacity(nodes);
    let mut cyclic = false;
    let mut stack = vec![];
    for root in roots {
        if visits[root as usize] == Visit::Ahead {
            visits[root as usize] = Visit::Open;
            stack.push((root, successors(root)));
        }
        while let Some((node, rest)) = stack.last_mut() {
            let ahead = rest.find(|&next| {
                cyclic |= matches!(visits[next as usize], Visit::Open);
                matches!(visits[next as usize], Visit::Ahead)
            });
            if cyclic && !cycles {
                return None;
            } else if let Some(next) = ahead {
                visits[next as usize] = Visit::Open;
                stack.push((next, successors(next)));
            } else {
                visits[*node as usize] = Visit::Done;
                order.push(*node);
                stack.pop();
            }
        }
    }
    Some(order)
}

/// A number for each node, which two share when each can reach the other (Kosaraju).
pub fn components<I: Iterator<Item = u32>>(
    nodes: usize,
    successors: impl Fn(u32) -> I,
) -> Vec<u32> {
    let edges: Vec<(u32, u32)> = (0..nodes as u32)
        .flat_map(|node| successors(node).map(move |next| (next, node)))
        .collect();
    let (first, sources) = group(nodes, edges.iter().copied());
    let mut component = vec![u32::MAX; nodes];
    for root in post_order(nodes, 0..nodes as u32, successors)
        .into_iter()
        .rev()
    {
        let mut stack = vec![root];
        while let Some(node) = stack.pop().map(|node| node as usize) {
            if component[node] == u32::MAX {
                component[node] = root;
                stack.extend(&sources[first[node] as usize..first[node + 1] as usize]);
            }
        }
    }
    component
}

impl Fst {
    /// For each state, whether a final state can be reached from it.
    ///
    /// This is Tarjan's search for strongly connected components, cut short. Every state on its stack
    /// leads to the current one, so all are live once that has an arc to a live state, and a
    /// component that is completed without one is dead. Most arcs lead to later states, so with the
    /// last state as the first root, most searches end at their first arc.
    pub fn live_states(&self) -> Vec<bool> {
        // Any other mark is the height of the stack once the state was put on it.
        const UNSEEN: u32 = 0;
        const DEAD: u32 = u32::MAX - 1;
        const LIVE: u32 = u32::MAX;
        if self.live {
            return vec![true; self.state_count()];
        }
        let initial = |state| if self.is_final(state) { LIVE } else { UNSEEN };
        let mut marks: Box<[u32]> = self.states().map(initial).collect();
        let (first, arcs) = (self.first.as_slice(), self.arcs.as_slice());
        let mut stack: Vec<usize> = vec![];
        // For each state before the current one: it, its next arc, and the least mark that it reaches.
        let mut path: Vec<(usize, u32, u32)> = vec![];
        for root in (0..marks.len()).rev() {
            if marks[root] != UNSEEN {
                continue;
            }
            stack.push(root);
            marks[root] = 1;
            let (mut state, mut next, mut low) = (root, first[root], 1);
            loop {
                if next == first[state + 1] {
                    while low == marks[state]
                        && let Some(member) = stack.pop()
                    {
                        marks[member] = DEAD;
                    }
                    let Some(parent) = path.pop() else { break };
                    (state, next, low) = (parent.0, parent.1, low.min(parent.2));
                    continue;
                }
                let target = arcs[next as usize].target.index();
                next += 1;
                match marks[target] {
                    LIVE => break,
                    UNSEEN => {
                        path.push((state, next, low));
                        stack.push(target);
                        marks[target] = stack.len() as u32;
                        (state, next, low) = (target, first[target], marks[target]);
                    }
                    mark => low = low.min(mark),
                }
            }
            while let Some(member) = stack.pop() {
                marks[member] = LIVE;
            }
            path.clear();
        }
        marks.iter().map(|&mark| mark == LIVE).collect()
    }

    /// Without the states that lead to no final state.
    pub fn trim(mut self) -> Fst {
        let live = if self.minimal || self.live {
            return self;
        } else {
            self.live_states()
        };
        if live.iter().all(|&live| live) {
            return Fst { live: true, ..self };
        } else if !live[0] {
            return Fst::nothing();
        }
        let mut count = 0;
        let mut numbers = Vec::with_capacity(live.len());
        for &live in &live {
            numbers.push(State(count));
            count += u32::from(live);
        }
        // What is kept moves down in place, and stays in order.
        let (first, arcs, finals) = (&mut *self.first, &mut *self.arcs, &mut *self.finals);
        let (live, numbers) = (live.as_slice(), numbers.as_slice());
        let mut kept = 0;
        for state in (0..live.len()).filter(|&state| live[state]) {
            let (mut index, end) = (first[state] as usize, first[state + 1] as usize);
            first[numbers[state].index()] = kept as u32;
            finals[numbers[state].index()] = finals[state];
            while index < end {
                let arc = arcs[index];
                arcs[kept] = Transition {
                    target: numbers[arc.target.index()],
                    ..arc
                };
                kept += live[arc.target.index()] as usize;
                index += 1;
            }
        }
        self.first.truncate(count as usize);
        self.first.push(kept as u32);
        self.finals.truncate(count as usize);
        self.arcs.truncate(kept);
        self.arcs.shrink_to_fit();
        self.labels.0.take();
        let known = self.known.take();
        Fst {
            live: true,
            ..self.knowing(known)
        }
    }

    /// With its states numbered in the order that a breadth-first search finds them.
    pub fn breadth_first(&self) -> Fst {
        Fst {
            minimal: self.minimal,
            ..self.breadth_first_as(&|symbol| symbol)
        }
    }

    /// The same, once each symbol has the number that `renumber` gives it. No two may get the same,
    /// and each must keep its kind.
    pub fn breadth_first_as(&self, renumber: &dyn Fn(Sym) -> Sym) -> Fst {
        let mut labels = self.labels();
        let mut new_labels = Memo::default();
        for label in &mut labels {
            let new = Label::new(renumber(label.upper), renumber(label.lower));
            new_labels.insert(std::mem::replace(label, new), new);
        }
        let mut rows = Rows::with_capacity(self.state_count(), self.arcs.len());
        let mut order = vec![State::START];
        let mut numbers = vec![None; self.state_count()].into_boxed_slice();
        numbers[0] = Some(State::START);
        let mut own = vec![];
        while let Some(&state) = order.get(rows.current().index()) {
            own.clear();
            for &arc in self.arcs(state) {
                let label = new_labels.get(&arc.label).unwrap_or(arc.label);
                own.push(Transition { label, ..arc });
            }
            sort_nearly_sorted(&mut own);
            for arc in &own {
                let found = || {
                    order.push(arc.target);
                    State(order.len() as u32 - 1)
                };
                rows.push(Transition {
                    target: *numbers[arc.target.index()].get_or_insert_with(found),
                    ..*arc
                });
            }
            rows.end_state_unchecked(self.final_weight(state));
        }
        let known = self.known().map(|known| {
            let mut known: Vec<Sym> = known.iter().map(|&symbol| renumber(symbol)).collect();
            known.sort_unstable();
            known
        });
        let fst = Fst {
            live: self.live,
            ..rows.finish(known)
        };
        if order.len() == self.state_count() {
            labels.shared_sort();
            fst.labels.0.get_or_init(|| labels);
        }
        fst
    }

    pub fn is_empty(&self) -> bool {
        if self.minimal {
            self.arcs.is_empty() && !self.is_final(State::START)
        } else {
            !self.live_states()[0]
        }
    }

    /// Whether the arcs that pass `counts` make a cycle.
    pub fn has_cycle(&self, counts: impl Fn(&Transition) -> bool) -> bool {
        let successors = |state| {
            self.arcs(State(state))
                .iter()
                .filter(|arc| counts(arc))
                .map(|arc| arc.target.0)
        };
        acyclic_order(self.state_count(), 0..self.state_count() as u32, successors).is_none()
    }

    /// The labels of a path with the fewest arcs from `from` to a state that passes `goal`.
    pub fn shortest_between(
        &self,
        from: State,
        goal: impl Fn(State) -> bool,
    ) -> Option<Vec<Label>> {
        let mut came: Vec<Option<(State, Label)>> = vec![None; self.state_count()];
        let mut queue = VecDeque::from([from]);
        while let Some(mut state) = queue.pop_front() {
            if goal(state) {
                let mut labels = vec![];
                while let Some((before, label)) = came[state.index()] {
                    labels.push(label);
                    state = before;
                }
                labels.retain(|label| !label.is_epsilon());
                labels.reverse();
                return Some(labels);
            }
            for arc in self.arcs(state) {
                if arc.target != from && came[arc.target.index()].is_none() {
                    came[arc.target.index()] = Some((state, arc.label));
                    queue.push_back(arc.target);
                }
            }
        }
        None
    }

    /// The labels of an accepted path with the fewest arcs.
    pub fn example(&self) -> Option<Vec<Label>> {
        self.shortest_between(State::START, |state| self.is_final(state))
    }
}
