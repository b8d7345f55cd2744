//! Intersecting composition (Karttunen 1994): the lexicon, with its lower side realised as all rules allow.

use rustc_hash::FxHashMap;

use super::dfa::Dfa;
use super::product::Product;
use super::{Pair, RuleSet};
use crate::automata::{Arc, Fst, Grown, Label, Numbering, Rows, State, Sym, Weight, limit};

/// The lexicon's symbol for the edge of the word.
const EDGE: Sym = Sym::marker(0);

/// The moves of the rules, remembered by state and upper symbol.
struct Moves<'a> {
    product: Product<'a>,
    /// The pairs for each upper symbol that the rules know, which may be none.
    realisations: FxHashMap<Sym, Vec<Pair>>,
    known: FxHashMap<(u32, Sym), (u32, u32)>,
    moves: Vec<(Pair, u32)>,
}

impl Moves<'_> {
    #[inline]
    fn from(&mut self, state: u32, upper: Sym) -> &[(Pair, u32)] {
        let Moves { product, realisations, known, moves } = self;
        let (start, end) = *known.entry((state, upper)).or_insert_with(|| {
            let (start, pairs) =
                (moves.len(), realisations.get(&upper).map_or(&[Pair::OTHER][..], Vec::as_slice));
            moves.extend(pairs.iter().filter_map(|&pair| Some((pair, product.step(state, pair)?))));
            (start as u32, moves.len() as u32)
        });
        &moves[start as usize..end as usize]
    }
}

impl RuleSet {
    pub fn apply(&self, lexicon: &Fst) -> Grown<Fst> {
        self.walk(lexicon, true, |arc, pair| self.realise(arc, pair))
    }

    pub(super) fn realise(&self, arc: Label, pair: Pair) -> Label {
        if pair == Pair::OTHER { arc } else { Label::new(arc.upper, self.pairs.label(pair).lower) }
    }

    /// Walks the declared pairs, and the rules too if they are to be `obeyed`. `relabel` makes a label of the result from one of
    /// the lexicon, which is epsilon for an insertion, and the pair that realises it.
    pub(super) fn walk(
        &self,
        lexicon: &Fst,
        obeyed: bool,
        relabel: impl Fn(Label, Pair) -> Label,
    ) -> Grown<Fst> {
        let symbols = self.pairs.symbols();
        let edge = Fst::one_of([Label::new(Sym::EPSILON, EDGE)]);
        let lexicon = Fst::concat(&[&edge, &*lexicon.learn(&symbols)?, &edge])?;
        let mut realisations: FxHashMap<Sym, Vec<Pair>> =
            symbols.into_iter().map(|symbol| (symbol, vec![])).collect();
        realisations.extend([(EDGE, vec![Pair::EDGE]), (Sym::EPSILON, vec![])]);
        for pair in self.pairs.matching(|_| true) {
            realisations.entry(self.pairs.label(pair).upper).or_default().push(pair);
        }
        let inserts = !realisations[&Sym::EPSILON].is_empty();
        let rules: Vec<&Dfa> =
            self.constraints.iter().filter(|_| obeyed).map(|constraint| &constraint.dfa).collect();
        let mut moves = Moves {
            product: Product::new(&rules, self.pairs.count()),
            realisations,
            known: FxHashMap::default(),
            moves: vec![],
        };

        // Insertions come before what the rules can't see, never after, so that each result has one path.
        let (mut rows, mut states) = (Rows::new(), Numbering::starting_with((State::START, 0, true)));
        while let Some(&(here, rules, may_insert)) = states.keys().get(rows.current().index()) {
            let mut could_insert = false;
            if inserts && may_insert {
                for &(pair, next) in moves.from(rules, Sym::EPSILON) {
                    could_insert = true;
                    rows.push(Arc::free(
                        relabel(Label::EPSILON, pair),
                        State(states.number((here, next, true))),
                    ));
                }
            }
            for arc in lexicon.arcs(here) {
                if arc.label.lower.is_epsilon() || arc.label.lower.is_flag() {
                    rows.push(Arc {
                        target: State(states.number((arc.target, rules, may_insert && !could_insert))),
                        ..*arc
                    });
                    continue;
                }
                for &(pair, next) in moves.from(rules, arc.label.lower) {
                    rows.push(Arc {
                        label: relabel(arc.label, pair),
                        weight: arc.weight,
                        target: State(states.number((arc.target, next, true))),
                    });
                }
            }
            let accepted = lexicon.is_final(here) && moves.product.accepts(rules);
            rows.end_state(if accepted { lexicon.final_weight(here) } else { Weight::NEVER })?;
            if rows.current().0 % 256 == 0 {
                limit::check(moves.product.size() + moves.known.len())?;
            }
        }
        Ok(rows.finish(lexicon.known().map(<[Sym]>::to_vec)))
    }
}
