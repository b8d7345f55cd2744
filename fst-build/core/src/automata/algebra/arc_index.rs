//! Finds the arcs of a state that match a symbol on their upper side.

use crate::automata::{Fst, Memo, State, Sym, Transition};

/// The two wildcards match each other.
#[inline(always)]
pub fn key(symbol: Sym) -> Sym {
    match symbol {
        Sym::IDENTITY => Sym::UNKNOWN,
        other => other,
    }
}

/// Those of the sorted `arcs` that match `symbol`. It moves `arcs` on past the smaller symbols.
#[inline(always)]
pub fn matching<'a>(arcs: &mut &'a [Transition], symbol: Sym) -> &'a [Transition] {
    /// Up to so many arcs are passed one by one, and more by bisection.
    const NEAR: usize = 4;
    let all = *arcs;
    let (mut start, mut limit) = (0, 0);
    if all.len() > NEAR && all[NEAR].label.upper < symbol {
        limit = all.len();
    }
    while start < limit {
        let middle = (start + limit) / 2;
        if all[middle].label.upper < symbol {
            start = middle + 1;
        } else {
            limit = middle;
        }
    }
    while start < all.len() && all[start].label.upper < symbol {
        start += 1;
    }
    let mut end = start;
    while end < all.len() && key(all[end].label.upper).rank() == symbol.rank() {
        end += 1;
    }
    *arcs = &all[start..];
    &all[start..end]
}

/// What [`matching`] gives, for every state and symbol of one transducer. It pays for a rule, whose
/// few states have many arcs and are each met many times.
pub struct ArcIndex<'a> {
    arcs: &'a [Transition],
    /// The place of each upper symbol's [`key`] in a row.
    columns: Memo<Sym, u32>,
    /// For each state and column, where the matching arcs begin. They end where the next begin.
    starts: Box<[u32]>,
}

impl<'a> ArcIndex<'a> {
    /// `None` if that would take more than `max_cells`.
    pub fn new(fst: &'a Fst, max_cells: usize) -> Option<Self> {
        let mut symbols: Vec<Sym> = fst.labels().iter().map(|label| key(label.upper)).collect();
        symbols.dedup();
        let cells = fst.state_count().saturating_mul(symbols.len());
        if cells > max_cells {
            return None;
        }
        let mut columns = Memo::default();
        for (&symbol, column) in symbols.iter().zip(0..) {
            columns.insert(symbol, column);
        }
        let arcs = fst.all_arcs();
        let mut starts = Vec::with_capacity(cells + 1);
        let mut next = 0;
        for &end in &fst.first[1..] {
            for &symbol in &symbols {
                starts.push(next as u32);
                while next < end as usize && key(arcs[next].label.upper).rank() == symbol.rank() {
                    next += 1;
                }
            }
        }
        starts.push(next as u32);
        Some(ArcIndex {
            arcs,
            columns,
            starts: starts.into(),
        })
    }

    #[inline(always)]
    pub fn matching(&self, state: State, symbol: Sym) -> &'a [Transition] {
        let Some(column) = self.columns.get(&symbol) else {
            return &[];
        };
        let cell = state.index() * self.columns.count() + column as usize;
        &self.arcs[self.starts[cell] as usize..self.starts[cell + 1] as usize]
    }
}
