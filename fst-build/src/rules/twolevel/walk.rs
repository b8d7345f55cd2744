//! Walks the product of a lexicon and some rules, from one end of the word.

use rustc_hash::FxHashMap;

use super::product::Product;
use super::{Pair, RuleSet};
use crate::automata::{Arc, Fst, Grown, Label, Partners, Rows, State, Sym, Weight, limit};

/// The lexicon's symbol for the edge of the word.
const EDGE: Sym = Sym::marker(0);
/// The rules' memory is measured once in so many states, since that takes a look at every team.
const MEASURED_EVERY: u32 = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    Left,
    /// The rules must have been reversed.
    Right,
}

/// The moves of the rules, remembered by state and upper symbol.
struct Moves<'a, 'b> {
    product: &'b mut Product<'a>,
    /// The pairs for each upper symbol that the rules know, which may be none.
    realisations: FxHashMap<Sym, Vec<Pair>>,
    known: FxHashMap<(u32, Sym), (u32, u32)>,
    moves: Vec<(Pair, u32)>,
}

impl Moves<'_, '_> {
    #[inline]
    fn from(&mut self, state: u32, upper: Sym) -> &[(Pair, u32)] {
        let Moves { product, realisations, known, moves } = self;
        let (start, end) = *known.entry((state, upper)).or_insert_with(|| {
            let start = moves.len();
            let pairs = realisations.get(&upper).map_or(&[Pair::OTHER][..], Vec::as_slice);
            moves.extend(pairs.iter().filter_map(|&pair| Some((pair, product.step(state, pair)?))));
            (start as u32, moves.len() as u32)
        });
        &moves[start as usize..end as usize]
    }
}

impl RuleSet {
    pub(super) fn realise(&self, arc: Label, pair: Pair) -> Label {
        if pair == Pair::OTHER { arc } else { Label::new(arc.upper, self.pairs.label(pair).lower) }
    }

    /// Realises the lower side of `lexicon` by the declared pairs, as far as `product` allows.
    ///
    /// `relabel` makes a label of the result from one of the lexicon, which is epsilon for an insertion,
    /// and the pair that realises it, which is none for what the rules can't see.
    pub(super) fn walk(
        &self,
        lexicon: &Fst,
        product: &mut Product<'_>,
        start: Start,
        mut relabel: impl FnMut(Label, Option<Pair>) -> Label,
    ) -> Grown<Fst> {
        let symbols = self.pairs.symbols();
        let edge = Fst::one_of([Label::new(Sym::EPSILON, EDGE)]);
        let mut lexicon = Fst::concat(&[&edge, &*lexicon.learn(&symbols)?, &edge])?;
        if start == Start::Right {
            lexicon = lexicon.reverse();
        }
        let mut realisations: FxHashMap<Sym, Vec<Pair>> =
            symbols.into_iter().map(|symbol| (symbol, vec![])).collect();
        realisations.extend([(EDGE, vec![Pair::EDGE]), (Sym::EPSILON, vec![])]);
        for pair in self.pairs.matching(|_| true) {
            realisations.entry(self.pairs.label(pair).upper).or_default().push(pair);
        }
        let inserts = !realisations[&Sym::EPSILON].is_empty();
        let mut moves = Moves { product, realisations, known: FxHashMap::default(), moves: vec![] };

        // So that each result has one path, insertions stand to the left of what the rules can't see. The
        // low bit of a partner says that the last step was of the kind that must be walked second.
        let mut states = Partners::new(lexicon.state_count());
        let mut rows = Rows::new();
        while let Some((here, partner)) = states.get(rows.current()) {
            let rules = partner >> 1;
            let is_barred = partner & 1 == 1;
            let mut number =
                |state, rules: u32, bars: bool| states.number(state, rules << 1 | u32::from(bars));
            let is_unseen = |arc: &Arc| arc.label.lower.is_epsilon() || arc.label.lower.is_flag();
            let mut could_insert = false;
            if inserts && !(start == Start::Left && is_barred) {
                for &(pair, next) in moves.from(rules, Sym::EPSILON) {
                    could_insert = true;
                    let bars = start == Start::Right && lexicon.arcs(here).iter().any(is_unseen);
                    rows.push(Arc::free(relabel(Label::EPSILON, Some(pair)), number(here, next, bars)));
                }
            }
            for arc in lexicon.arcs(here) {
                if !is_unseen(arc) {
                    for &(pair, next) in moves.from(rules, arc.label.lower) {
                        rows.push(Arc {
                            label: relabel(arc.label, Some(pair)),
                            weight: arc.weight,
                            target: number(arc.target, next, false),
                        });
                    }
                } else if !(start == Start::Right && is_barred) {
                    let bars = start == Start::Left && (is_barred || could_insert);
                    rows.push(Arc {
                        label: relabel(arc.label, None),
                        weight: arc.weight,
                        target: number(arc.target, rules, bars),
                    });
                }
            }
            let accepted = lexicon.is_final(here) && moves.product.accepts(rules);
            rows.end_state(if accepted { lexicon.final_weight(here) } else { Weight::NEVER })?;
            if rows.current().0.is_multiple_of(MEASURED_EVERY) {
                limit::check(moves.product.size() + moves.known.len())?;
            }
        }
        drop((states, moves));
        let walked = rows.finish(lexicon.known().map(<[Sym]>::to_vec));
        Ok(if start == Start::Right { walked.trim().reverse() } else { walked })
    }
}

/// The paths of `aligned` that `product` allows. `meaning` gives the label and the pair that an arc stands for.
pub(super) fn filter(
    aligned: &Fst,
    product: &mut Product<'_>,
    meaning: impl Fn(Label) -> (Label, Option<Pair>),
) -> Grown<Rows> {
    let mut states = Partners::new(aligned.state_count());
    let mut known: FxHashMap<(u32, Pair), Option<u32>> = FxHashMap::default();
    let mut rows = Rows::new();
    while let Some((here, rules)) = states.get(rows.current()) {
        for arc in aligned.arcs(here) {
            let (label, pair) = meaning(arc.label);
            let next = pair.map_or(Some(rules), |pair| {
                *known.entry((rules, pair)).or_insert_with(|| product.step(rules, pair))
            });
            if let Some(next) = next {
                let target: State = states.number(arc.target, next);
                rows.push(Arc { label, weight: arc.weight, target });
            }
        }
        let accepted = aligned.is_final(here) && product.accepts(rules);
        rows.end_state(if accepted { aligned.final_weight(here) } else { Weight::NEVER })?;
        if rows.current().0.is_multiple_of(MEASURED_EVERY) {
            limit::check(product.size() + known.len())?;
        }
    }
    Ok(rows)
}
