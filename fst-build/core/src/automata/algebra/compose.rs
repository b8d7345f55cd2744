//! Composition, with the sequencing filter of Allauzen, Riley and Schalkwyk: between two shared
//! symbols the first transducer makes all its lone moves before the second makes any, so that no
//! pair of paths is counted twice. It costs at most the product of the sizes.
//!
//! Pairs of states are taken in batches. Either of two cores matches the arcs of a batch, and one
//! numbers the pairs that they lead to, batch by batch.

use super::arc_index::{ArcIndex, key, matching};
use crate::automata::limit::{self, Limited};
use crate::automata::support::ordered_queue::{OrderedQueue, with_queue};
use crate::automata::wildcards::independent;
use crate::automata::{Fst, Label, Partners, Rows, Side, State, Sym, Transition, Weight};

/// The states and arcs of a batch. They take about a tenth of a millisecond, and fit the cache.
const BATCH_SIZE: usize = 2_000;
/// With so many batches on their way, neither core falls asleep waiting for the other.
const BATCHES_AHEAD: usize = 16;
/// Beside a first transducer with fewer states and arcs, indexing the second costs what it saves.
const MIN_INDEXED: usize = 1_000;
/// Matching an arc takes about as long as filling so many cells of an index.
const CELLS_PER_ARC: usize = 3;

/// How composition treats flag diacritics on the side that the two transducers share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flags {
    /// Like any symbol, they must be matched.
    Matched,
    /// They are kept, and the other transducer doesn't see them.
    Invisible,
}

/// For each state, as bits that symbols share, what it can match next on `side`. Bit 0 is for
/// ending. Rules guess at every step, and these spare most of the pairs that are wrong guesses.
fn next_symbols(fst: &Fst, side: Side, is_lone: impl Fn(Sym) -> bool) -> Box<[u64]> {
    // Anything is taken to follow a state that is not yet done. Most arcs lead to later states,
    // and those with a lone move to an earlier one are done a second time.
    let mut next = vec![u64::MAX; fst.state_count()].into_boxed_slice();
    let work_out = |state: State, next: &[u64]| {
        let mut own = u64::from(fst.is_final(state));
        for arc in fst.arcs(state) {
            let symbol = arc.label.side(side);
            let onward = next[arc.target.index()];
            let bit = 2 << (key(symbol).rank() % (u64::BITS - 1));
            own |= std::hint::select_unpredictable(is_lone(symbol), onward, bit);
        }
        own
    };
    for state in fst.states().rev() {
        next[state.index()] = work_out(state, &next);
    }
    for state in fst.states().rev() {
        if next[state.index()] == u64::MAX {
            next[state.index()] = work_out(state, &next);
        }
    }
    next
}

/// Calls `take` on those of the sorted `arcs` whose upper symbol needs no match.
#[inline(always)]
fn each_lone_move(arcs: &[Transition], flags: Flags, mut take: impl FnMut(&Transition)) {
    let mut next = 0;
    while next < arcs.len() && arcs[next].label.upper.is_epsilon() {
        take(&arcs[next]);
        next += 1;
    }
    let mut end = arcs.len();
    while matches!(flags, Flags::Invisible)
        && end > 0
        && arcs[end - 1].label.upper >= Sym::FIRST_FLAG
    {
        end -= 1;
        if arcs[end].label.upper.is_flag() {
            take(&arcs[end]);
        }
    }
}

#[inline(always)]
fn join(first: Label, second: Label, mut add: impl FnMut(Label)) {
    match (first.upper, second.lower) {
        (Sym::IDENTITY, _) => add(second),
        (_, Sym::IDENTITY) => add(first),
        (Sym::UNKNOWN, Sym::UNKNOWN) => independent(Sym::UNKNOWN, Sym::UNKNOWN).for_each(add),
        (upper, lower) => add(Label::new(upper, lower)),
    }
}

impl Fst {
    /// Feeds its lower side to the upper side of `other`.
    pub fn compose(&self, other: &Fst) -> Limited<Fst> {
        self.compose_with(other, Flags::Matched)
    }

    pub fn compose_with(&self, other: &Fst, flags: Flags) -> Limited<Fst> {
        self.product(other, flags, true)
    }

    /// With no filter: where this deletes and `other` inserts at one place, every order of the two
    /// is a path.
    pub fn compose_in_every_order(&self, other: &Fst) -> Limited<Fst> {
        self.product(other, Flags::Matched, false)
    }

    /// With flags as symbols like any other, which wildcards match.
    pub fn compose_seeing_flags(&self, other: &Fst) -> Limited<Fst> {
        let taught = |fst: &Fst, other: &Fst| {
            let needed = fst.has_wildcards() && other.mentions(Sym::is_flag);
            needed
                .then(|| fst.learn_flags(&other.symbols_where(Sym::is_flag)))
                .transpose()
        };
        let first = taught(self, other)?;
        let second = taught(other, self)?;
        first
            .as_ref()
            .unwrap_or(self)
            .compose(second.as_ref().unwrap_or(other))
    }

    fn product(&self, other: &Fst, flags: Flags, filtered: bool) -> Limited<Fst> {
        let compose = |first: &Fst, second: &Fst| first.plain_product(second, flags, filtered);
        if self.has_entry_marks() || other.has_entry_marks() {
            return self.compose_past_entry_marks(other, flags, filtered, compose);
        }
        compose(self, other)
    }

    fn plain_product(&self, other: &Fst, flags: Flags, filtered: bool) -> Limited<Fst> {
        let (both, known) = Fst::harmonize(&[self, other])?;
        let product = Product::new(&both[0], &both[1], flags, filtered);
        let rows = with_queue(
            |batch: &mut Batch| batch.outcome = product.match_all(batch),
            |queue| product.explore(queue),
        )?;
        Ok(rows.finish(known).trim())
    }
}

/// A state of the larger transducer, and one of the smaller with the filter's state as a low bit.
type Pair = (State, u32);

/// Arcs of the product, before their targets have numbers.
type Arcs = Vec<(Label, Weight, Pair)>;

/// Some pairs, and then their arcs, before the targets of those have numbers.
struct Batch {
    pairs: Vec<Pair>,
    arcs: Arcs,
    /// The count of its arcs and its final weight, for each pair.
    states: Vec<(usize, Weight)>,
    outcome: Limited<()>,
}

impl Batch {
    fn new() -> Batch {
        Batch {
            pairs: vec![],
            arcs: vec![],
            states: vec![],
            outcome: Ok(()),
        }
    }

    fn number(&self, pairs: &mut Partners, rows: &mut Rows) -> Limited<()> {
        self.outcome?;
        let mut arcs = self.arcs.iter();
        for &(count, final_weight) in &self.states {
            for &(label, weight, (large, small)) in arcs.by_ref().take(count) {
                let target = pairs.number(large, small);
                rows.push(Transition {
                    label,
                    weight,
                    target,
                });
            }
            rows.end_state(final_weight)?;
        }
        Ok(())
    }
}

struct Product<'a> {
    first: &'a Fst,
    second: &'a Fst,
    /// If the first is the smaller. Its arcs are then sorted by the shared side, as the second's
    /// are, so that a few arcs of the second can be looked up among them.
    inverted: Option<Fst>,
    /// The second's arcs by symbol, if it is small beside the first.
    index: Option<ArcIndex<'a>>,
    /// What [`next_symbols`] gives for each.
    our_next: Box<[u64]>,
    their_next: Box<[u64]>,
    flags: Flags,
    filtered: bool,
    limit: usize,
}

impl Flags {
    /// Whether an arc with `symbol` on the shared side is taken alone.
    #[inline(always)]
    pub(super) fn is_lone(self, symbol: Sym) -> bool {
        symbol.is_epsilon() || (symbol.is_flag() && matches!(self, Flags::Invisible))
    }
}

impl<'a> Product<'a> {
    fn new(first: &'a Fst, second: &'a Fst, flags: Flags, filtered: bool) -> Self {
        let is_indexed = first.size() >= MIN_INDEXED.max(second.size());
        let index = || ArcIndex::new(second, CELLS_PER_ARC * first.size());
        Product {
            first,
            second,
            inverted: (first.state_count() < second.state_count()).then(|| first.invert()),
            index: is_indexed.then(index).flatten(),
            our_next: next_symbols(first, Side::Lower, |symbol| flags.is_lone(symbol)),
            their_next: next_symbols(second, Side::Upper, |symbol| flags.is_lone(symbol)),
            flags,
            filtered,
            limit: limit::current(),
        }
    }

    /// Swaps a state of each into the order of a [`Pair`], or back.
    #[inline(always)]
    fn order(&self, p: State, q: State) -> (State, State) {
        if self.inverted.is_none() {
            (p, q)
        } else {
            (q, p)
        }
    }

    /// The pair of `p` and `q`, unless they can't go on together.
    #[inline(always)]
    fn pair(&self, p: State, q: State, second_moved: bool) -> Option<Pair> {
        let is_open = self.our_next[p.index()] & self.their_next[q.index()] != 0;
        let (large, small) = self.order(p, q);
        is_open.then_some((large, small.0 << 1 | u32::from(second_moved)))
    }

    /// Finds all the pairs that can be reached, breadth first.
    fn explore(&self, queue: &mut OrderedQueue<'_, '_, Batch>) -> Limited<Rows> {
        let larger = if self.inverted.is_none() {
            self.first
        } else {
            self.second
        };
        // Most products are less than twice the larger operand, until they are trimmed.
        let mut rows = Rows::with_capacity(2 * larger.state_count(), 2 * larger.arcs.len());
        let mut pairs = Partners::new(larger.state_count());
        let mut spare = vec![];
        let mut sent = 0;
        let size_each = larger.size().div_ceil(larger.state_count());
        loop {
            // A batch that isn't full waits for more pairs, unless no more can come.
            for waiting in pairs.all()[sent..].chunks(BATCH_SIZE.div_ceil(size_each)) {
                let size = waiting.len() * size_each;
                let most = if size < BATCH_SIZE { 1 } else { BATCHES_AHEAD };
                if queue.count() >= most {
                    break;
                }
                let mut batch = spare.pop().unwrap_or_else(Batch::new);
                batch.pairs.clear();
                batch.pairs.extend_from_slice(waiting);
                queue.put(batch, size);
                sent += waiting.len();
            }
            let Some(batch) = queue.take() else {
                return Ok(rows);
            };
            batch.number(&mut pairs, &mut rows)?;
            spare.push(batch);
        }
    }

    /// Finds the arcs of the pairs in `batch`.
    fn match_all(&self, batch: &mut Batch) -> Limited<()> {
        batch.arcs.clear();
        batch.states.clear();
        for &(large, small) in &batch.pairs {
            let (p, q) = self.order(large, State(small >> 1));
            let before = batch.arcs.len();
            self.match_one(p, q, small & 1 == 1, &mut batch.arcs)?;
            let final_weight = self.first.final_weight(p) + self.second.final_weight(q);
            batch.states.push((batch.arcs.len() - before, final_weight));
        }
        Ok(())
    }

    /// Adds the arcs of one pair. The second's lone moves come first, as they do once sorted.
    #[inline(always)]
    fn match_one(&self, p: State, q: State, second_moved: bool, arcs: &mut Arcs) -> Limited<()> {
        let ours = self.first.arcs(p);
        let theirs = self.second.arcs(q);
        let mut lone_moves = None;
        each_lone_move(theirs, self.flags, |y| {
            let waiting = *lone_moves.get_or_insert_with(|| self.count_lone_moves(p));
            // If the first can only move alone, moving the second now would be a dead end.
            if (waiting < ours.len() || self.first.is_final(p) || !self.filtered)
                && let Some(target) = self.pair(p, y.target, self.filtered && waiting > 0)
            {
                arcs.push((y.label, y.weight, target));
            }
        });
        match &self.inverted {
            Some(inverted) if ours.len() > theirs.len() => {
                self.match_theirs(inverted.arcs(p), q, second_moved, arcs)
            }
            _ => self.match_ours(ours, q, second_moved, arcs),
        }?;
        limit::check_against(arcs.len(), self.limit)
    }

    /// How many arcs the first can take alone from `p`.
    fn count_lone_moves(&self, p: State) -> usize {
        let mut count = 0;
        match &self.inverted {
            Some(inverted) => each_lone_move(inverted.arcs(p), self.flags, |_| count += 1),
            None => {
                for arc in self.first.arcs(p) {
                    count += usize::from(self.flags.is_lone(arc.label.lower));
                }
            }
        }
        count
    }

    /// Looks each of `ours` up among the arcs of `q`.
    #[inline(always)]
    fn match_ours(
        &self,
        ours: &[Transition],
        q: State,
        second_moved: bool,
        arcs: &mut Arcs,
    ) -> Limited<()> {
        let theirs = self.second.arcs(q);
        let mut rest = theirs;
        let mut previous = Sym::EPSILON;
        for x in ours {
            let symbol = key(x.label.lower);
            if self.flags.is_lone(symbol) {
                self.add_alone(x, q, second_moved, arcs);
                continue;
            }
            let matches = if let Some(index) = &self.index {
                index.matching(q, symbol)
            } else {
                // Most arcs copy their symbol, so these come nearly in order.
                if symbol < previous {
                    rest = theirs;
                }
                previous = symbol;
                matching(&mut rest, symbol)
            };
            for y in matches {
                self.add_together(x, y, arcs);
            }
            limit::check_against(arcs.len(), self.limit)?;
        }
        Ok(())
    }

    /// Looks each arc of `q` up among the `inverted` arcs of a state of the first.
    #[inline(always)]
    fn match_theirs(
        &self,
        mut inverted: &[Transition],
        q: State,
        second_moved: bool,
        arcs: &mut Arcs,
    ) -> Limited<()> {
        let upright = |x: &Transition| Transition {
            label: Label::new(x.label.lower, x.label.upper),
            ..*x
        };
        each_lone_move(inverted, self.flags, |x| {
            self.add_alone(&upright(x), q, second_moved, arcs)
        });
        for y in self.second.arcs(q) {
            if self.flags.is_lone(y.label.upper) {
                continue;
            }
            for x in matching(&mut inverted, key(y.label.upper)) {
                self.add_together(&upright(x), y, arcs);
            }
            limit::check_against(arcs.len(), self.limit)?;
        }
        Ok(())
    }

    /// The first takes `x` while the second stays at `q`, unless the filter forbids that.
    #[inline(always)]
    fn add_alone(&self, x: &Transition, q: State, second_moved: bool, arcs: &mut Arcs) {
        if !second_moved && let Some(target) = self.pair(x.target, q, false) {
            arcs.push((x.label, x.weight, target));
        }
    }

    #[inline(always)]
    fn add_together(&self, x: &Transition, y: &Transition, arcs: &mut Arcs) {
        if let Some(target) = self.pair(x.target, y.target, false) {
            let weight = x.weight + y.weight;
            join(x.label, y.label, |label| arcs.push((label, weight, target)));
        }
    }
}
