//! Finds the rules that never have anything to say about a lexicon.
//!
//! For each rule, a depth-first search of the product of its contexts and the lexicon stops at the
//! first word that has one. The lexicon is searched as it is: determinising its lower side, or giving
//! each pair an arc, makes a real one some thirty times as large.

use super::dfa::{DEAD, Dfa};
use super::moves::{Moves, is_unseen};
use super::{Centre, Node, Pair, Rule, RuleSet};
use crate::automata::{
    Fst, Interner, Label, Limited, Partners, State, Sym, Transition, limit, parallel,
};

impl RuleSet {
    /// The written rules whose centre's upper side stands in their context in no alignment of
    /// `lexicon`.
    pub fn idle(&self, lexicon: &Fst) -> Limited<Vec<usize>> {
        let alignments = Alignments::new(self, lexicon)?;
        let written: Vec<&[Rule]> = self.rules.chunk_by(|a, b| a.origin == b.origin).collect();
        let applies = |instances: &&[Rule]| {
            let mut exprs = self.exprs.clone();
            for rule in instances
                .chunk_by(|a, b| (a.centre, a.context) == (b.centre, b.context))
                .map(|alike| &alike[0])
            {
                let centre = match rule.centre {
                    Centre::Pair(pair) if self.pairs.label(pair).upper.is_epsilon() => {
                        exprs.epsilon()
                    }
                    Centre::Pair(pair) => exprs.add(Node::Pairs(
                        self.pairs
                            .matching(|label| label.upper == self.pairs.label(pair).upper)
                            .collect(),
                    )),
                    Centre::Strings(strings) => exprs.add(Node::SameUpper(strings)),
                };
                let place = exprs.add(Node::Fill(rule.context, centre));
                let dfa = Dfa::compile(&self.pairs, &exprs, place, &rule.sees, false)?;
                if alignments.meet(&dfa)? {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        let verdicts = parallel::map(&written, applies)
            .into_iter()
            .collect::<Limited<Vec<bool>>>()?;
        Ok(written
            .iter()
            .zip(verdicts)
            .filter(|(_, applies)| !applies)
            .map(|(instances, _)| instances[0].origin)
            .collect())
    }
}

/// Every way to realise the lower side of a lexicon by declared pairs, whatever the rules say.
pub(super) struct Alignments {
    /// The lower side with its edges, where each symbol is the marker of its number.
    forms: Fst,
    /// The pairs for each symbol. Number 0 is epsilon, whose pairs may be inserted anywhere.
    realisations: Vec<Vec<Pair>>,
}

impl Alignments {
    pub fn new(rules: &RuleSet, lexicon: &Fst) -> Limited<Alignments> {
        let mut symbols = Interner::starting_with(Sym::EPSILON);
        let forms = rules.with_edges(lexicon)?.map_arcs(|arc| {
            let label = if is_unseen(arc.label.lower) {
                Label::EPSILON
            } else {
                Label::same(Sym::marker(symbols.number(arc.label.lower)))
            };
            Some(Transition::free(label, arc.target))
        });
        let mut moves = Moves::new(&[], &rules.pairs);
        let pairs = |&symbol: &Sym| moves.from(0, symbol).iter().map(|step| step.0).collect();
        Ok(Alignments {
            forms,
            realisations: symbols.keys().iter().map(pairs).collect(),
        })
    }

    /// Whether `dfa` accepts any of them.
    pub fn meet(&self, dfa: &Dfa) -> Limited<bool> {
        let one_of_each_class = |pairs: &Vec<Pair>| {
            let class = |pair: Pair| dfa.class_of[pair.index()];
            let mut kept: Vec<Pair> = vec![];
            for &pair in pairs {
                if kept.iter().all(|&other| class(other) != class(pair)) {
                    kept.push(pair);
                }
            }
            kept
        };
        let realisations: Vec<Vec<Pair>> =
            self.realisations.iter().map(one_of_each_class).collect();
        let bound = limit::current();
        let mut seen = Partners::new(self.forms.state_count());
        let mut stack = vec![(State::START, 0)];
        while let Some((here, state)) = stack.pop() {
            if self.forms.is_final(here) && dfa.accepts(state) {
                return Ok(true);
            }
            let mut visit = |target: State, next: u32| {
                let count = seen.all().len();
                if next != DEAD && seen.number(target, next).index() == count {
                    stack.push((target, next));
                }
            };
            for &pair in &realisations[0] {
                visit(here, dfa.step(state, pair));
            }
            for arc in self.forms.arcs(here) {
                let Some(symbol) = arc.label.lower.as_marker() else {
                    visit(arc.target, state);
                    continue;
                };
                for &pair in &realisations[symbol as usize] {
                    visit(arc.target, dfa.step(state, pair));
                }
            }
            limit::check_against(seen.all().len(), bound)?;
        }
        Ok(false)
    }
}
