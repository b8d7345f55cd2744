//! Removes the moves that read nothing, as far as there is room.
//!
//! A jump is removed by giving its source a copy of its target's moves. Doing that everywhere can
//! multiply the size, as when every stem gets its own copy of all the endings, so the room is spent
//! on the hottest states first.

use fst_runtime::__private::Code;

use super::action::Actions;
use super::plan::{Graph, Move};

/// The longest run of jumps that is folded into the move before it.
const LONGEST_RUN: usize = 64;

pub fn remove_jumps(graph: &Graph, actions: &mut Actions, room: usize) -> Graph {
    let graph = fold_runs(graph, actions);
    let policy = Policy::new(&graph);
    let fits = |rate: f32| policy.sizes(rate).1 <= room;
    // Bisection over powers of two, for the most moves that one unit of heat may buy.
    let (mut low, mut high) = (0.0f32, if fits(f32::MAX) { 0.0 } else { 40.0 });
    while high - low > 0.3 {
        let middle = f32::midpoint(low, high);
        *if fits(power(middle)) { &mut low } else { &mut high } = middle;
    }
    let rate = if high == 0.0 { f32::MAX } else { power(low) };
    let (sizes, _) = policy.sizes(rate);

    // States are finished in jump order, and then put back in their own.
    let (mut finished, mut moves) = (Graph::new(), vec![]);
    for &state in &policy.order {
        for &step in graph.moves(state) {
            let inlined = step.code == Code::JUMP && policy.inlines(state, step.target, &sizes, rate);
            let onward = if inlined { finished.moves(policy.rank[step.target as usize]) } else { &[] };
            if !inlined || !onward.iter().all(|next| actions.get(next.action).is_short()) {
                moves.push(step);
                continue;
            }
            moves.extend(
                onward.iter().filter_map(|next| {
                    Some(Move { action: actions.join(step.action, next.action)?, ..*next })
                }),
            );
        }
        finished.add_state(&mut moves);
    }
    let mut result = Graph::new();
    for state in graph.states() {
        moves.extend(finished.moves(policy.rank[state as usize]));
        result.add_state(&mut moves);
    }
    result
}

/// About two to the `exponent`, without the platform's `powf`, whose last bits may differ between machines.
fn power(exponent: f32) -> f32 {
    (1u64 << exponent as u32) as f32 * (1.0 + exponent.fract())
}

/// A state whose only move is a jump offers no choice, so moves into it can go on through it for free.
fn fold_runs(graph: &Graph, actions: &mut Actions) -> Graph {
    let (mut folded, mut moves) = (Graph::new(), vec![]);
    let mut fold = |mut step: Move| {
        for _ in 0..LONGEST_RUN {
            match graph.moves(step.target) {
                [only]
                    if step.code != Code::END
                        && only.code == Code::JUMP
                        && actions.get(step.action).is_short() =>
                {
                    step =
                        Move { target: only.target, action: actions.join(step.action, only.action)?, ..step };
                }
                _ => break,
            }
        }
        Some(step)
    };
    for state in graph.states() {
        moves.extend(graph.moves(state).iter().filter_map(|&step| fold(step)));
        folded.add_state(&mut moves);
    }
    folded
}

struct Policy<'a> {
    graph: &'a Graph,
    order: Vec<u32>,
    rank: Vec<u32>,
    heat: Vec<f32>,
    /// How many moves lead to each state, and whether it is entered other than by a jump.
    entries: Vec<(u32, bool)>,
}

impl<'a> Policy<'a> {
    fn new(graph: &'a Graph) -> Self {
        let (order, mut rank) = (graph.jump_order(), vec![0; graph.state_count()]);
        order.iter().zip(0..).for_each(|(&state, at)| rank[state as usize] = at);
        let mut entries = vec![(0, false); graph.state_count()];
        entries[0] = (1, true);
        let reachable = graph.reachable();
        for step in
            reachable.iter().flat_map(|&state| graph.moves(state)).filter(|step| step.code != Code::END)
        {
            let (count, read_into) = &mut entries[step.target as usize];
            (*count, *read_into) = (*count + 1, *read_into || step.code != Code::JUMP);
        }
        Policy { graph, order, rank, heat: graph.heat(&reachable), entries }
    }

    fn inlines(&self, source: u32, target: u32, sizes: &[usize], rate: f32) -> bool {
        let always = if self.entries[target as usize].0 == 1 { 64.0 } else { 2.0 };
        let worth = (rate * self.heat[source as usize].max(1e-9)).max(always);
        let acyclic = self.rank[target as usize] < self.rank[source as usize];
        acyclic && self.entries[source as usize].0 > 0 && sizes[target as usize] as f32 <= worth
    }

    /// The number of moves that each state would have, and what they would cost in all.
    fn sizes(&self, rate: f32) -> (Vec<usize>, usize) {
        let mut sizes = vec![0; self.order.len()];
        let mut kept: Vec<bool> = self.entries.iter().map(|&(_, read_into)| read_into).collect();
        for &state in &self.order {
            let mut size = self.graph.moves(state).len();
            for jump in self.graph.jumps(state) {
                if self.inlines(state, jump.target, &sizes, rate) {
                    size = (size + sizes[jump.target as usize] - 1).min(1 << 30);
                } else {
                    kept[jump.target as usize] |= self.entries[state as usize].0 > 0;
                }
            }
            sizes[state as usize] = size;
        }
        // States that are only copied from take no room in the tables, but they do take time.
        let cost = sizes
            .iter()
            .zip(kept)
            .fold(0usize, |cost, (&size, kept)| cost.saturating_add(if kept { size } else { size / 8 }));
        (sizes, cost)
    }
}
