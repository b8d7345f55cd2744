//! A chain of compositions, worked out only when it is needed, and in the order that keeps it
//! small.
//!
//! Authors write `Rules = R1 .o. R2 .o. ...` and then `Lexicon .o. Rules`. The rules together can
//! be far larger than the result, since they must do for every string and the lexicon has few.
//! Composition is associative, so the rules can be applied to the lexicon in turn instead. But each
//! turn is a pass over the whole lexicon, so neighbouring rules are first joined for as long as
//! they stay small beside it.

use std::sync::OnceLock;

use crate::automata::limit::{self, Limited, Overflow};
use crate::automata::{Fst, Label, Shared, State, ensure_minimal, parallel};
use crate::sort::SharedSort;

/// Rules are joined while their product is this many times smaller than the lexicon. Joining them
/// further would cost more than the pass that it saves, and so would a failed attempt.
const BATCH_SHARE: usize = 2;
/// Where the factors so far have grown large by themselves, the next are joined while they are this
/// many times smaller. Those are dense, so their product with a batch grows faster than a
/// lexicon's.
const DENSE_BATCH_SHARE: usize = 4;
/// A product of this size takes about a millisecond, and is allowed beside any lexicon.
const SMALL: usize = 5_000;
/// A product of this size takes some tens of milliseconds, which is worth spending once on a
/// cascade that several lexicons may meet.
const GATHERED: usize = 250_000;
/// A longer cascade is worked out before it is extended, so that one which doubles with each
/// definition stays linear.
const MAX_FACTORS: usize = 500;
/// A rule lets most symbols through in most states, and a lexicon fewer than one in this many.
const SPARSE: usize = 4;

/// Composes two transducers. The result need not be minimal.
pub type Compose<'a> = &'a (dyn Fn(&Fst, &Fst) -> Limited<Fst> + Sync);

#[derive(Debug)]
pub struct Cascade {
    /// At least one.
    factors: Vec<Shared>,
    /// The place of the lexicon among them, if there are several and one is.
    lexicon: Option<usize>,
    unminimized: OnceLock<Limited<Shared>>,
    whole: OnceLock<Limited<Shared>>,
}

impl From<Shared> for Cascade {
    fn from(fst: Shared) -> Cascade {
        Cascade {
            factors: vec![fst.clone()],
            lexicon: None,
            unminimized: Ok(fst).into(),
            whole: OnceLock::new(),
        }
    }
}

impl Cascade {
    /// `factors` must not be empty. If one of them is a lexicon, nothing is gained by waiting.
    pub fn new(factors: Vec<Shared>, compose: Compose<'_>) -> Limited<Cascade> {
        let cascade = Cascade::waiting(factors);
        if cascade.factors.len() == 1
            || cascade.factors.len() > MAX_FACTORS
            || cascade.lexicon.is_some()
        {
            return cascade.unminimized(compose).map(Cascade::from);
        }
        Ok(cascade)
    }

    /// The same, with neighbours joined for as long as that is cheap.
    pub fn gathered(&self, compose: Compose<'_>) -> Cascade {
        Cascade::waiting(batches(self.factors.iter(), GATHERED, compose))
    }

    fn waiting(factors: Vec<Shared>) -> Cascade {
        Cascade {
            lexicon: (factors.len() > 1).then(|| lexicon(&factors)).flatten(),
            factors,
            unminimized: OnceLock::new(),
            whole: OnceLock::new(),
        }
    }

    /// What to compose in its place.
    pub fn factors(&self) -> &[Shared] {
        &self.factors
    }

    /// The composition, minimal. `compose` must be the same each time.
    pub fn whole(&self, compose: Compose<'_>) -> Limited<Shared> {
        self.whole
            .get_or_init(|| ensure_minimal(self.unminimized(compose)?))
            .clone()
    }

    /// The same, but it may be [unminimised](crate::automata::optimize::unminimized).
    pub fn unminimized(&self, compose: Compose<'_>) -> Limited<Shared> {
        let work_out = || {
            let in_turn = || self.outward_from(0, 0, compose);
            let Some(place) = self.lexicon.filter(|_| self.factors.len() > 2) else {
                return in_turn();
            };
            // An order that is mostly worse may still be the one that fits.
            let or_else = |first: Limited<Shared>, second: &dyn Fn() -> Limited<Shared>| match first
            {
                Err(Overflow::Size) => second(),
                other => other,
            };
            let batch = (self.factors[place].size() / BATCH_SHARE).max(SMALL);
            let tried = self.outward_from(place, batch, compose);
            let tried = or_else(tried, &|| self.outward_from(place, usize::MAX, compose));
            if place == 0 {
                tried
            } else {
                or_else(tried, &in_turn)
            }
        };
        self.unminimized.get_or_init(work_out).clone()
    }

    /// Applies the other factors to the one at `place`, nearest first, in batches no larger than
    /// `batch`.
    fn outward_from(&self, place: usize, batch: usize, compose: Compose<'_>) -> Limited<Shared> {
        let flipped = |second: &Fst, first: &Fst| compose(first, second);
        let (before, after) = parallel::join(
            || batches(self.factors[..place].iter().rev(), batch, &flipped),
            || batches(self.factors[place + 1..].iter(), batch, compose),
        );
        let whole = apply(self.factors[place].clone(), &before, &flipped)?;
        apply(whole, &after, compose)
    }
}

/// The place of the largest factor that is sparse. One that can begin with any symbol is a rule,
/// however few arcs it has.
fn lexicon(factors: &[Shared]) -> Option<usize> {
    let is_sparse = |fst: &Fst| {
        let mut symbols: Vec<_> = fst.labels().iter().map(|label| label.upper).collect();
        symbols.dedup();
        fst.all_arcs().len() * SPARSE < fst.state_count() * symbols.len()
    };
    let is_open = |fst: &Fst| {
        fst.arcs(State::START)
            .iter()
            .any(|arc| arc.label == Label::IDENTITY)
    };
    let mut places: Vec<usize> = (0..factors.len()).collect();
    places.shared_sort_by_key(|&place| std::cmp::Reverse(factors[place].size()));
    places
        .into_iter()
        .find(|&place| !is_open(&factors[place]) && is_sparse(&factors[place]))
}

/// `whole` composed with each of `factors` in turn.
fn apply(mut whole: Shared, mut factors: &[Shared], compose: Compose<'_>) -> Limited<Shared> {
    while let Some(batch) = next_batch(&mut factors, whole.size() / DENSE_BATCH_SHARE, compose) {
        whole = compose(&whole, &batch)?.tidy(&[whole, batch])?.into();
    }
    Ok(whole)
}

/// Takes the first of `factors`, joined with those after it while that is no larger than `most`.
fn next_batch(factors: &mut &[Shared], most: usize, compose: Compose<'_>) -> Option<Shared> {
    let mut batch = factors.split_off_first()?.clone();
    while let Some(next) = factors
        .first()
        .filter(|next| batch.size() + next.size() < most)
    {
        let join = || compose(&batch, next)?.minimize();
        let Ok(joined) = limit::with(most.min(limit::current()), join) else {
            break;
        };
        batch = joined.into();
        factors.split_off_first();
    }
    Some(batch)
}

/// `factors`, with neighbours joined where the result is no larger than `most`.
fn batches<'a>(
    factors: impl Iterator<Item = &'a Shared>,
    most: usize,
    compose: Compose<'_>,
) -> Vec<Shared> {
    let factors: Vec<Shared> = factors.cloned().collect();
    let mut rest = &factors[..];
    std::iter::from_fn(|| next_batch(&mut rest, most, compose)).collect()
}
