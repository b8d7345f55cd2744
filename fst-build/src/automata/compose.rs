//! Composition, with the sequencing filter of Allauzen, Riley and Schalkwyk: between two shared
//! symbols the first transducer makes all its lone moves before the second makes any, so that no
//! pair of paths is counted twice. It costs at most the product of the sizes.

use super::limit::Limited;
use super::product::skip_while;
use super::wildcards::independent;
use super::{Fst, Label, Partners, Rows, State, Sym, Transition};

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
        // Inverted, the first has its arcs sorted by the shared side, as the second has.
        let a = both[0].invert();
        let b = &*both[1];
        let alone = |arc: &&Transition| {
            arc.label.upper.is_epsilon() || (flags == Flags::Invisible && arc.label.upper.is_flag())
        };
        let lone_moves = |arcs: &[Transition]| -> [std::ops::Range<usize>; 2] {
            let epsilons = arcs
                .iter()
                .take_while(|arc| arc.label.upper.is_epsilon())
                .count();
            let late = arcs
                .iter()
                .rev()
                .take_while(|arc| flags == Flags::Invisible && arc.label.upper >= Sym::FIRST_FLAG);
            [0..epsilons, arcs.len() - late.count()..arcs.len()]
        };
        let upright = |label: Label| Label::new(label.lower, label.upper);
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
            for x in lone_moves(ours)
                .into_iter()
                .flat_map(|range| &ours[range])
                .filter(alone)
            {
                waiting += 1;
                if !second_moved {
                    let target = number((x.target, q, false));
                    rows.push(Transition {
                        label: upright(x.label),
                        weight: x.weight,
                        target,
                    });
                }
            }
            // If the first can only move alone, moving the second now would be a dead end.
            if waiting < ours.len() || a.is_final(p) || !filtered {
                for y in lone_moves(theirs)
                    .into_iter()
                    .flat_map(|range| &theirs[range])
                    .filter(alone)
                {
                    rows.push(Transition {
                        target: number((p, y.target, filtered && waiting > 0)),
                        ..*y
                    });
                }
            }
            let swapped = ours.len() > theirs.len();
            let (few, mut many) = if swapped {
                (theirs, ours)
            } else {
                (ours, theirs)
            };
            for one in few.iter().filter(|arc| !alone(arc)) {
                for another in matching(&mut many, key(one.label.upper)) {
                    let (x, y) = if swapped {
                        (another, one)
                    } else {
                        (one, another)
                    };
                    let weight = x.weight + y.weight;
                    let target = number((x.target, y.target, false));
                    join(upright(x.label), y.label, |label| {
                        rows.push(Transition {
                            label,
                            weight,
                            target,
                        })
                    });
                }
                rows.check()?;
            }
            rows.end_state(a.final_weight(p) + b.final_weight(q))?;
        }
        Ok(rows.finish(known).trim())
    }
}
