//! Spells the words of a [`Product`], depth first and a letter at a time, and applies its flag
//! diacritics. It takes all the paths of one spelling together, so a word is found once however many
//! analyses and alignments it has.

use alloc::vec::Vec;
use core::ops::Range;

use super::nfa::Nfa;
use super::product::{Product, Vertex};
use crate::format::layout::Column;
use crate::format::table::Stop;
use crate::search::flags::FlagSets;
use crate::search::lazy_dfa::{LazyDfa, PATHS_PER_STEP, Subset};

/// Keeping and ranking a word takes about as long as so many steps.
pub(super) const STEPS_PER_WORD: usize = 100;

/// The subsets in which only a catch-all is left. A search need not go on from those.
#[derive(Clone, Copy)]
pub(super) struct Barred<'a>(pub &'a [Subset]);

impl Barred<'_> {
    #[inline]
    pub fn has(&self, subset: Subset) -> bool {
        self.0.iter().any(|barred| barred.is(subset))
    }
}

/// A vertex, with the number of its set of flags.
type Path = (Vertex, u32);

/// A letter, and the symbol that begins with it or [`Column::EPSILON`], packed to be quick to compare.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Symbol(u64);

impl Symbol {
    fn new(column: Column, letter: char) -> Symbol {
        Symbol(u64::from(column.0) << u32::BITS | u64::from(letter))
    }

    fn column(self) -> Column {
        Column((self.0 >> u32::BITS) as u16)
    }

    fn letter(self) -> char {
        char::from_u32(self.0 as u32).unwrap_or_default()
    }
}

struct Search<'s, 't> {
    nfa: &'s mut Nfa<'t>,
    subsets: &'s mut LazyDfa<'t>,
    product: &'s Product,
    barred: Barred<'s>,
    /// The paths that have read the candidate.
    paths: Vec<Path>,
    /// For each beginning of the candidate in turn, the symbols that are yet to be tried after it.
    onward: Vec<(Symbol, Path)>,
    candidate: Vec<char>,
    found: &'s mut dyn FnMut(&[char]),
}

/// Calls `found` on each word of `product`. It may leave out what is `barred`.
pub(super) fn spell<'t>(
    product: &Product,
    nfa: &mut Nfa<'t>,
    subsets: &mut LazyDfa<'t>,
    barred: Barred<'_>,
    found: &mut dyn FnMut(&[char]),
) -> Result<(), Stop> {
    let start = match barred.0 {
        [] => None,
        _ => Some(subsets.start()?),
    };
    let mut search = Search {
        nfa,
        subsets,
        product,
        barred,
        paths: alloc::vec![(Product::START, FlagSets::UNSET)],
        onward: Vec::new(),
        candidate: Vec::new(),
        found,
    };
    search.visit(start).and(product.outcome)
}

impl Search<'_, '_> {
    /// Goes on from the candidate. That is never longer than the input and the edits, which bounds
    /// the recursion. If any subsets are barred, `subset` has read it.
    fn visit(&mut self, subset: Option<Subset>) -> Result<(), Stop> {
        let first = self.onward.len();
        if self.list_onward()? && !self.candidate.is_empty() {
            self.subsets.budget.spend(STEPS_PER_WORD)?;
            (self.found)(&self.candidate);
        }
        while let Some(symbol) = self.onward[first..].iter().map(|way| way.0).min() {
            self.choose(first..self.onward.len(), symbol)?;
            let mut next = subset;
            if let Some(subset) = subset.filter(|_| symbol.column() != Column::EPSILON) {
                let edge = self.subsets.find(subset, symbol.column());
                next = Some(self.subsets.follow(subset, edge.ok_or(Stop::Damaged)?)?);
            }
            if !next.is_some_and(|next| self.barred.has(next)) {
                self.candidate.push(symbol.letter());
                self.visit(next)?;
                self.candidate.pop();
            }
        }
        Ok(())
    }

    /// Adds to `onward` what `paths` can read, also after input epsilons, and says whether they can end.
    fn list_onward(&mut self) -> Result<bool, Stop> {
        let (mut done, mut accepts) = (0, false);
        while let Some(&(vertex, held)) = self.paths.get(done) {
            done += 1;
            for arc in self.product.arcs(vertex) {
                let flags = match arc.flags {
                    Some(backpointers) => self.nfa.apply(held, backpointers)?,
                    None => Some(held),
                };
                self.subsets.budget.spend(1)?;
                let Some(path) = flags.map(|flags| (arc.target, flags)) else {
                    continue;
                };
                match arc.letter {
                    Some(letter) => self.onward.push((Symbol::new(arc.symbol, letter), path)),
                    None if arc.symbol == Column::END => accepts = true,
                    None => self.add_path(path)?,
                }
            }
        }
        Ok(accepts)
    }

    /// Makes `paths` those in the last `places` of `onward` that read `symbol`, and takes them out.
    fn choose(&mut self, places: Range<usize>, symbol: Symbol) -> Result<(), Stop> {
        self.paths.clear();
        self.subsets.budget.spend(places.len() / PATHS_PER_STEP)?;
        for place in places.rev() {
            if self.onward[place].0 == symbol {
                let (_, path) = self.onward.swap_remove(place);
                self.add_path(path)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn add_path(&mut self, path: Path) -> Result<(), Stop> {
        let steps = self.paths.len() / PATHS_PER_STEP;
        self.subsets.budget.spend(steps)?;
        if !self.paths.contains(&path) {
            self.paths.push(path);
        }
        Ok(())
    }
}
