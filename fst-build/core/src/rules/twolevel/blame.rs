//! Which rules stand in a word's way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::dfa::DEAD;
use super::moves::Moves;
use super::walk::walk;
use super::{Centre, Constraint, Pair, RuleSet};
use crate::automata::{Fst, Label, Limited, Side, Slices, State, Sym};
use crate::sorted::SortedSet;

/// The most alignments under way that the search for blame holds.
const MAX_NODES: usize = 100_000;
/// The most ways of laying the blame that it gives.
const MAX_WAYS: usize = 12;

/// An alignment of a word, and the rules that it breaks.
pub struct Blame {
    pub pairs: Vec<Label>,
    /// The written rules behind each broken constraint, and the index of the pair that it objects
    /// to.
    pub broken: Vec<(Vec<usize>, usize)>,
}

impl RuleSet {
    /// Every way to realise the lower side of `lexicon` by declared pairs, whatever the rules say.
    /// An arc has the pair as its upper side, and the symbol that it writes as its lower.
    pub fn alignments(&self, lexicon: &Fst) -> Limited<Fst> {
        let forms = lexicon
            .project(Side::Lower)
            .erase(Sym::is_flag)
            .unweighted()
            .minimize()?;
        let relabel = |arc, pair: Pair| match self.realise(arc, pair).lower {
            Sym::IDENTITY => Label::new(Sym::marker(pair.0), Sym::UNKNOWN),
            lower => Label::new(Sym::marker(pair.0), lower),
        };
        walk(
            &self.with_edges(&forms)?,
            &mut Moves::new(&[], &self.pairs),
            relabel,
        )
    }

    /// What the declared pairs can do to any string.
    pub fn unconstrained(&self) -> Fst {
        Fst::strings_of(
            self.pairs
                .matching(|_| true)
                .chain([Pair::OTHER])
                .map(|pair| self.pairs.label(pair)),
        )
    }

    /// Whether the rules know `symbol`, but only as a realisation of others.
    pub fn is_unpaired(&self, symbol: Sym) -> bool {
        self.pairs.symbols().contains(&symbol)
            && self
                .pairs
                .matching(|label| label.upper == symbol)
                .next()
                .is_none()
    }

    /// Those of `alignments` that break the fewest written rules: one for each set of rules. It is
    /// Dijkstra's search over the states of all the rules, in which a broken rule stays dead.
    pub fn blame(&self, alignments: &Fst) -> Limited<Vec<Blame>> {
        let alignments = alignments.unweighted().minimize()?;
        // Each node is the state of every constraint, and then that of the alignment or `DEAD` at
        // its end.
        let mut nodes = Slices::default();
        let mut came = vec![(0, Label::EPSILON)];
        nodes.number(&vec![0; self.constraints.len() + 1]);
        let mut heap = BinaryHeap::from([(Reverse(0), Reverse(0))]);
        let mut found = vec![];
        let mut least = usize::MAX;
        let mut seen = SortedSet::new();
        while let Some((Reverse(cost), Reverse(node))) = heap
            .pop()
            .filter(|(cost, _)| cost.0 <= least && found.len() < MAX_WAYS)
        {
            let states = nodes.get(node).to_vec();
            let here = states[self.constraints.len()];
            if here == DEAD {
                least = cost;
                found.extend(
                    seen.insert(self.culprits(&states))
                        .then(|| self.retrace(&nodes, &came, node)),
                );
                continue;
            }
            let arcs = alignments
                .arcs(State(here))
                .iter()
                .map(|arc| (arc.label, arc.target.0));
            for (label, target) in arcs
                .chain(
                    alignments
                        .is_final(State(here))
                        .then_some((Label::EPSILON, DEAD)),
                )
                .filter(|_| came.len() < MAX_NODES)
                .collect::<Vec<_>>()
            {
                let step = |(Constraint { dfa, .. }, &state): (&Constraint, &u32)| match target {
                    DEAD if dfa.accepts(state) => 0,
                    DEAD => DEAD,
                    _ => dfa.step(state, Pair::of_label(label)),
                };
                let next: Vec<u32> = self
                    .constraints
                    .iter()
                    .zip(&states)
                    .map(step)
                    .chain([target])
                    .collect();
                if let (number, true) = nodes.number(&next) {
                    came.push((node, label));
                    heap.push((Reverse(self.culprits(&next).len()), Reverse(number)));
                }
            }
        }
        Ok(found)
    }

    /// Rules whose `=>` halves were merged count as one, unless one of them is broken anyway.
    fn culprits(&self, states: &[u32]) -> SortedSet<&[usize]> {
        let dead = self
            .constraints
            .iter()
            .zip(states)
            .filter(|(_, state)| **state == DEAD);
        let all: SortedSet<&[usize]> = dead
            .map(|(constraint, _)| &constraint.origins[..])
            .collect();
        all.iter()
            .copied()
            .filter(|origins| {
                origins.len() == 1 || !origins.chunks(1).any(|one| all.contains(&one))
            })
            .collect()
    }

    fn retrace(&self, nodes: &Slices<u32>, came: &[(u32, Label)], last: u32) -> Blame {
        let mut path: Vec<u32> =
            std::iter::successors(Some(last), |&node| Some(came[node as usize].0))
                .take_while(|&node| node > 0)
                .collect();
        path.reverse();
        let mut pairs = vec![];
        let mut counts = vec![];
        for &node in &path {
            let label = came[node as usize].1;
            match Pair::of_label(label) {
                _ if label.is_epsilon() => {}
                Pair::EDGE => {}
                Pair::OTHER => pairs.push(Label::same(label.lower)),
                pair => pairs.push(self.pairs.label(pair)),
            }
            counts.push(pairs.len());
        }
        let mut broken: Vec<(Vec<usize>, usize)> = vec![];
        for (
            index,
            Constraint {
                origins, centre, ..
            },
        ) in self.constraints.iter().enumerate()
        {
            // A rule finds out only when its right context has gone by.
            let Some(death) = path.iter().position(|&node| nodes.get(node)[index] == DEAD) else {
                continue;
            };
            let concerns = |label: &Label| matches!(centre, Some(Centre::Pair(pair)) if self.pairs.label(*pair).upper == label.upper);
            let place = pairs[..counts[death]]
                .iter()
                .rposition(concerns)
                .unwrap_or(counts[death].saturating_sub(1));
            if self.culprits(nodes.get(last)).contains(&&origins[..])
                && broken.iter().all(|(earlier, _)| earlier != origins)
            {
                broken.push((origins.clone(), place));
            }
        }
        Blame { pairs, broken }
    }
}
