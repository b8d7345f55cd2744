//! Decides how far [determinising](crate::tables::determinize) goes.
//!
//! It counts the moves of the plan, once for each subset that they are in. While that stays near
//! the count of distinct moves, all subsets are made. After that only those of hot states are.

use crate::tables::plan::{Direction, Plan};

/// Where determinising ends by itself, the moves of the states are gone through 1.5 to 2 times. In
/// German and Malayalam, where it doesn't, this is passed within a few per cent of the lexicon.
const MOST_REPEATS: f32 = 2.2;
/// Once the budget for all is spent, the hot states of an analyser may still repeat one in so many
/// of the plan's moves.
const HOT_SHARE: usize = 12;

/// Where more than one move in so many has flags, determinising mostly copies the forks between
/// those. Such an analyser gets no more room than a generator.
const FLAGGED_SHARE: usize = 8;

/// Where more than this share of the moves are further targets of some fork, as with a guesser, the
/// states share long lists of choices. Each subset would have its own, so none is made. Kazakh has
/// 0.44, and Asháninka 0.73.
const MOST_FORKED: f32 = 0.6;
/// So many backpointers for so many moves are assumed before any are counted.
const PRIOR: (usize, usize) = (5_000, 10_000);

/// A state of the plan, by its place when the hottest come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rank(pub u32);

/// Whether subsets are made at all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Determinizing {
    WithinBudget,
    Never,
}

pub struct Budget {
    /// The moves of all the subsets so far.
    promised: usize,
    /// Those of them that have been merged.
    done: usize,
    /// Those of all the subsets so far, each counted once.
    distinct: usize,
    /// It is false for good once the subsets prove too many.
    is_for_all: bool,
    /// The moves that hot states may then still add.
    for_hot: usize,
    first_cold: Rank,
    most_backpointers: usize,
    free_repeats: usize,
}

impl Budget {
    /// The first `hot` ranks are hot.
    pub fn new(plan: &Plan, hot: usize, determinizing: Determinizing) -> Budget {
        let thresholds = plan.thresholds;
        let moves = plan.graph.all_moves();
        let flagged = moves
            .iter()
            .filter(|step| !plan.effect(step.effect).flags.is_empty());
        let is_flagged = plan.features > 0 && flagged.count() * FLAGGED_SHARE > moves.len();
        let forked = moves
            .windows(2)
            .filter(|two| two[0].column == two[1].column && two[0].target != two[1].target);
        let is_forked =
            forked.count() as f32 > MOST_FORKED * moves.len().max(thresholds.free_repeats) as f32;
        let (most_backpointers, for_hot) = if is_forked || determinizing == Determinizing::Never {
            (0, 0)
        } else if plan.direction == Direction::Analyze && !is_flagged {
            (thresholds.most_for_analysis, moves.len() / HOT_SHARE)
        } else {
            (thresholds.most_for_generation, 0)
        };
        Budget {
            promised: 0,
            done: 0,
            distinct: 0,
            is_for_all: true,
            for_hot,
            first_cold: Rank(hot as u32),
            most_backpointers,
            free_repeats: thresholds.free_repeats,
        }
    }

    /// Whether there is room for a subset of several threads, of which this is the `coldest`.
    pub fn admits(&self, coldest: Rank) -> bool {
        self.is_for_all || (self.for_hot > 0 && coldest < self.first_cold)
    }

    /// Counts a thread of a new subset. It `is_new` if it is in no other subset, and `has_others`
    /// if it isn't alone in this one.
    pub fn count(&mut self, moves: usize, is_new: bool, has_others: bool) {
        self.promised += moves;
        if is_new {
            self.distinct += moves;
        }
        if has_others && !self.is_for_all {
            self.for_hot = self.for_hot.saturating_sub(moves);
        }
    }

    /// So many more `moves` are done, and there are now so many `backpointers`.
    pub fn review(&mut self, moves: usize, backpointers: usize) {
        if !self.is_for_all {
            return;
        }
        self.done += moves;
        let most = self.free_repeats as f32 + MOST_REPEATS * self.distinct as f32;
        let rate = (backpointers + PRIOR.0) as f32 / (self.done + PRIOR.1) as f32;
        let foreseen = backpointers as f32 + rate * (self.promised - self.done) as f32;
        self.is_for_all = self.promised as f32 <= most && foreseen <= self.most_backpointers as f32;
    }
}
