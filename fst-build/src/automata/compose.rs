//! Composition, with the sequencing filter of Allauzen, Riley and Schalkwyk: between two shared
//! symbols the first transducer makes all its lone moves before the second makes any, so that no
//! pair of paths is counted twice. It costs at most the product of the sizes.

use super::limit::Limited;
use super::product::skip_while;
use super::wildcards::independent;
use super::{Fst, Label, Partners, Rows, Side, State, Sym, Transition, post_order};

/// How composition treats flag diacritics on the side that the two transducers share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flags {
    /// Like any symbol, they must be matched.
    Matched,
    /// They are kept, and the other transducer doesn't see them.
    Invisible,
}

/// The two wildcards match each other.
#[inline]
fn key(symbol: Sym) -> Sym {
    if symbol == Sym::IDENTITY {
        Sym::UNKNOWN
    } else {
        symbol
    }
}

/// The arcs that match `symbol`, moving the sorted `arcs` on past smaller symbols.
#[inline]
fn matching<'a>(arcs: &mut &'a [Transition], symbol: Sym) -> &'a [Transition] {
    skip_while(arcs, |arc| arc.label.upper < symbol);
    &arcs[..arcs
        .iter()
        .take_while(|arc| key(arc.label.upper) == symbol)
        .count()]
}

/// For each state, as bits that symbols share, what it can match next on `side`. Bit 0 is for
/// ending. Rules guess at every step, and these spare most of the pairs that are wrong guesses.
fn next_symbols(fst: &Fst, side: Side, is_lone: impl Fn(Sym) -> bool) -> Vec<u64> {
    let is_lone = &is_lone;
    let onward = |state| {
        let lone = fst
            .arcs(State(state))
            .iter()
            .filter(move |arc| is_lone(arc.label.side(side)));
        lone.map(|arc| arc.target.0)
    };
    // A state not yet done is on a cycle of lone moves, and anything is taken to follow it.
    let mut next = vec![u64::MAX; fst.state_count()];
    for state in post_order(next.len(), (0..next.len() as u32).rev(), onward)
        .into_iter()
        .map(State)
    {
        let mut own = u64::from(fst.is_final(state));
        for arc in fst.arcs(state) {
            let symbol = arc.label.side(side);
            own |= if is_lone(symbol) {
                next[arc.target.index()]
            } else {
                2 << (key(symbol).rank() % (u64::BITS - 1))
            };
        }
        next[state.index()] = own;
    }
    next
}

/// Those of the sorted `arcs` whose upper symbol needs no match.
#[inline]
fn lone_moves(arcs: &[Transition], flags: Flags) -> impl Iterator<Item = &Transition> {
    let epsilons = arcs.iter().take_while(|arc| arc.label.upper.is_epsilon());
    let late = arcs
        .iter()
        .rev()
        .take_while(move |arc| flags == Flags::Invisible && arc.label.upper >= Sym::FIRST_FLAG);
    epsilons.chain(late.filter(|arc| arc.label.upper.is_flag()))
}

#[inline]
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
        let (both, known) = Fst::harmonize(&[self, other])?;
        let a = &*both[0];
        let b = &*both[1];
        // Inverted, the first has its arcs sorted by the shared side, as the second has, so that a
        // few arcs of the second can be looked up among them. That pays unless it is the larger.
        let inverted = (a.state_count() < b.state_count()).then(|| a.invert());
        let is_lone =
            |symbol: Sym| symbol.is_epsilon() || (flags == Flags::Invisible && symbol.is_flag());
        let our_next = next_symbols(a, Side::Lower, is_lone);
        let their_next = next_symbols(b, Side::Upper, is_lone);
        let is_open = |p: State, q: State| our_next[p.index()] & their_next[q.index()] != 0;
        // The larger one's state comes first in a pair, and the filter's state is the other's low
        // bit.
        let mut rows = Rows::new();
        let mut pairs = Partners::new(a.state_count().max(b.state_count()));
        let order = |p: State, q: State| {
            if a.state_count() >= b.state_count() {
                (p, q)
            } else {
                (q, p)
            }
        };
        while let Some((large, small)) = pairs.get(rows.current()) {
            let (p, q) = order(large, State(small >> 1));
            let second_moved = small & 1 == 1;
            let mut number = |(p, q, moved): (State, State, bool)| {
                let (large, small) = order(p, q);
                pairs.number(large, small.0 << 1 | u32::from(moved))
            };
            let ours = a.arcs(p);
            let theirs = b.arcs(q);
            let mut waiting = 0;
            let mut take = |x: Transition, y: Option<&Transition>| match y {
                None => {
                    waiting += 1;
                    if !second_moved && is_open(x.target, q) {
                        rows.push(Transition {
                            target: number((x.target, q, false)),
                            ..x
                        });
                    }
                    Ok(())
                }
                Some(y) if !is_open(x.target, y.target) => Ok(()),
                Some(y) => {
                    let weight = x.weight + y.weight;
                    let target = number((x.target, y.target, false));
                    join(x.label, y.label, |label| {
                        rows.push(Transition {
                            label,
                            weight,
                            target,
                        })
                    });
                    rows.check()
                }
            };
            match inverted.as_ref().filter(|_| ours.len() > theirs.len()) {
                None => {
                    let mut rest = theirs;
                    let mut previous = Sym::EPSILON;
                    for &x in ours {
                        let symbol = key(x.label.lower);
                        if is_lone(symbol) {
                            take(x, None)?;
                            continue;
                        }
                        // Most arcs copy their symbol, so these come nearly in order.
                        if symbol < previous {
                            rest = theirs;
                        }
                        previous = symbol;
                        for y in matching(&mut rest, symbol) {
                            take(x, Some(y))?;
                        }
                    }
                }
                Some(inverted) => {
                    let upright = |x: &Transition| Transition {
                        label: Label::new(x.label.lower, x.label.upper),
                        ..*x
                    };
                    let mut rest = inverted.arcs(p);
                    for x in lone_moves(rest, flags) {
                        take(upright(x), None)?;
                    }
                    for y in theirs.iter().filter(|y| !is_lone(y.label.upper)) {
                        for x in matching(&mut rest, key(y.label.upper)) {
                            take(upright(x), Some(y))?;
                        }
                    }
                }
            }
            // If the first can only move alone, moving the second now would be a dead end.
            if waiting < ours.len() || a.is_final(p) || !filtered {
                for y in lone_moves(theirs, flags).filter(|y| is_open(p, y.target)) {
                    rows.push(Transition {
                        target: number((p, y.target, filtered && waiting > 0)),
                        ..*y
                    });
                }
            }
            rows.end_state(a.final_weight(p) + b.final_weight(q))?;
        }
        Ok(rows.finish(known).trim())
    }
}
