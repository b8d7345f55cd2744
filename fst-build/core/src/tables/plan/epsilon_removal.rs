//! Removes the moves that read nothing, within a size budget.
//!
//! An input epsilon is removed by giving its source a copy of its target's moves. Doing that
//! everywhere can multiply the size, as when every stem gets its own copy of all the endings, so
//! the budget is spent on the hottest states first. A *rate* is the most moves that one unit of
//! visit probability may buy, and the highest rate that fits is found by bisection.

use fst_runtime::__private::Column;

use crate::automata::State;
use crate::tables::plan::effect::Effects;
use crate::tables::plan::epsilon_chains::fold_chains;
use crate::tables::plan::graph::{Graph, Move};
use crate::tables::sample::Sample;

/// At a rate of two to this power, even a state of [`MIN_VISIT_PROBABILITY`] may buy a thousand
/// moves.
const HIGHEST_EXPONENT: f32 = 40.0;
/// Bisection stops with the rate known to a quarter. Each further round is a pass over the graph.
const EXPONENT_PRECISION: f32 = 0.3;
/// Stands in for a visit probability too small to have been counted.
const MIN_VISIT_PROBABILITY: f32 = 1e-9;
/// Sizes can double along a chain of input epsilons, and stop here.
const HUGE: u32 = 1 << 30;

/// About the most moves that the result may have.
#[derive(Clone, Copy)]
pub struct Budget {
    /// If that removes every input epsilon.
    pub for_all: usize,
    /// Otherwise.
    pub for_some: usize,
}

pub fn remove_epsilons(
    graph: Graph,
    effects: &mut Effects,
    budget: Budget,
    sample: &Sample,
) -> Graph {
    if graph.states().all(|state| graph.epsilons(state).is_empty()) {
        return graph;
    }
    let graph = fold_chains(graph, effects);
    let mut policy = Policy::new(&graph);
    let rate = if policy.sizes(f32::MAX).1 <= budget.for_all {
        f32::MAX
    } else {
        policy.weigh(sample);
        policy.highest_rate(budget.for_some)
    };
    let (sizes, _) = policy.sizes(rate);

    // States are finished in epsilon order, and then put back in their own.
    let size = sizes.iter().map(|&size| size as usize).sum::<usize>();
    let mut finished = Graph::with_capacity(size.min(budget.for_all));
    let mut moves = vec![];
    for &state in &policy.order {
        for &step in graph.moves(state) {
            let removed = step.column == Column::EPSILON
                && policy
                    .epsilon(state, step.target)
                    .is_some_and(|epsilon| epsilon.is_removed(&sizes, rate));
            let onward = if removed {
                finished.moves(policy.rank[step.target.index()])
            } else {
                &[]
            };
            if !removed
                || !onward
                    .iter()
                    .all(|next| effects.get(next.effect).is_short())
            {
                moves.push(step);
                continue;
            }
            for next in onward {
                moves.extend(
                    effects
                        .join(step.effect, next.effect)
                        .map(|effect| Move { effect, ..*next }),
                );
            }
        }
        finished.add_state(&mut moves);
    }
    let mut result = Graph::with_capacity(finished.all_moves().len());
    for state in graph.states() {
        result.copy_state(finished.moves(policy.rank[state.index()]));
    }
    result
}

/// About two to the `exponent`, without the platform's `powf`, whose last bits may differ between
/// machines.
fn power(exponent: f32) -> f32 {
    (1u64 << exponent as u32) as f32 * (1.0 + exponent.fract())
}

struct Policy<'a> {
    graph: &'a Graph,
    order: Vec<State>,
    /// The place of each state in `order`, which is its number in the graph being built.
    rank: Vec<State>,
    /// They are all zero until there is a choice to make.
    visit_probability: Vec<f32>,
    /// Folding has left some states with no way in, and their input epsilons must not count.
    is_reached: Vec<bool>,
    /// The input epsilons of the states that can be reached, in the `order` of those. Each round of
    /// the bisection goes through these alone.
    epsilons: Vec<EpsilonMove>,
}

/// An input epsilon, with all that decides whether it is removed.
#[derive(Clone, Copy)]
struct EpsilonMove {
    source: State,
    target: State,
    visit_probability: f32,
    /// One on a cycle of input epsilons is never removed.
    is_acyclic: bool,
}

impl EpsilonMove {
    fn is_removed(self, sizes: &[u32], rate: f32) -> bool {
        let size = sizes[self.target.index()] as f32;
        self.is_acyclic && size <= rate * self.visit_probability
    }
}

impl<'a> Policy<'a> {
    fn new(graph: &'a Graph) -> Self {
        let order = graph.epsilon_order();
        let mut rank = vec![State::START; graph.state_count()];
        for (state, place) in order.iter().zip(0..) {
            rank[state.index()] = State(place);
        }
        let mut is_reached = vec![false; graph.state_count()];
        for state in graph.reachable() {
            is_reached[state.index()] = true;
        }
        let mut policy = Policy {
            graph,
            order,
            rank,
            visit_probability: vec![0.0; graph.state_count()],
            is_reached,
            epsilons: vec![],
        };
        let of_state = |&state: &State| {
            graph
                .epsilons(state)
                .iter()
                .map(move |step| (state, step.target))
        };
        policy.epsilons = policy
            .order
            .iter()
            .flat_map(of_state)
            .filter_map(|(source, target)| policy.epsilon(source, target))
            .collect();
        policy
    }

    fn weigh(&mut self, sample: &Sample) {
        self.visit_probability = self.graph.visit_probability();
        sample.weigh(self.graph, &mut self.visit_probability);
        for epsilon in &mut self.epsilons {
            let probability = self.visit_probability[epsilon.source.index()];
            epsilon.visit_probability = probability.max(MIN_VISIT_PROBABILITY);
        }
    }

    fn highest_rate(&self, max_moves: usize) -> f32 {
        let fits = |rate: f32| self.sizes(rate).1 <= max_moves;
        let mut low = 0.0;
        let mut high = HIGHEST_EXPONENT;
        while high - low > EXPONENT_PRECISION {
            let middle = f32::midpoint(low, high);
            if fits(power(middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        power(low)
    }

    /// `None` if nothing leads to `source`.
    fn epsilon(&self, source: State, target: State) -> Option<EpsilonMove> {
        let is_acyclic = self.rank[target.index()] < self.rank[source.index()];
        self.is_reached[source.index()].then_some(EpsilonMove {
            source,
            target,
            visit_probability: self.visit_probability[source.index()].max(MIN_VISIT_PROBABILITY),
            is_acyclic,
        })
    }

    /// The number of moves that each state would have, and what they would cost in all.
    fn sizes(&self, rate: f32) -> (Vec<u32>, usize) {
        let size = |state| (self.graph.moves(state).len() as u32).min(HUGE);
        let mut sizes: Vec<u32> = self.graph.states().map(size).collect();
        for epsilon in &self.epsilons {
            if epsilon.is_removed(&sizes, rate) {
                let size = sizes[epsilon.source.index()] + sizes[epsilon.target.index()] - 1;
                sizes[epsilon.source.index()] = size.min(HUGE);
            }
        }
        let cost = sizes
            .iter()
            .map(|&size| size as usize)
            .fold(0, usize::saturating_add);
        (sizes, cost)
    }
}
