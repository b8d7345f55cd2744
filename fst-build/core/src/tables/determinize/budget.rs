//! Decides how far [determinising](crate::tables::determinize) goes.
//!
//! It counts the moves of the plan, once for each subset that they are in. While that stays near
//! the count of distinct moves, all subsets are made. After that only the hot ones are.

use crate::tables::plan::{Direction, Plan};

/// Where determinising ends by itself, the moves of the states are gone through 1.5 to 2 times. In
/// German and Malayalam, where it doesn't, this is passed within a few per cent of the lexicon.
const MAX_REPEATS: f32 = 2.2;

/// Where more than one move in so many has flags, determinising mostly copies the forks between
/// those. Such an analyser gets no more room than a generator.
const FLAGGED_SHARE: usize = 8;

/// Where more than this share of the moves are further targets of some fork, as with a guesser, the
/// states share long lists of choices. Each subset would have its own, so only the hot ones are made. Kazakh has
/// 0.44, and Asháninka 0.73.
const MAX_FORKED: f32 = 0.6;
/// The prior for the ratio of backpointers to moves, used until enough states are built to measure it.
const PRIOR_BACKPOINTERS: usize = 5_000;
const PRIOR_MOVES: usize = 10_000;

/// A state of the plan, by its place when the hottest come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rank(pub u32);

/// Which subsets are made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Determinizing {
    Never,
    /// Those of the shortest prefixes, until the budget runs out.
    WithinBudget,
    /// Those, and then the [hot ones](super::hot_sets).
    AlsoHotSets,
}

pub struct Budget {
    /// The moves of all the subsets so far.
    promised: usize,
    /// Those of them that have been merged.
    done: usize,
    /// Those of all the subsets so far, each counted once.
    distinct: usize,
    /// It is false for good once the subsets prove too many.
    is_left: bool,
    max_backpointers: usize,
    free_repeats: usize,
}

impl Budget {
    pub fn new(plan: &Plan, determinizing: Determinizing) -> Budget {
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
            forked.count() as f32 > MAX_FORKED * moves.len().max(thresholds.free_repeats) as f32;
        let max_backpointers = if is_forked || determinizing == Determinizing::Never {
            0
        } else if plan.direction == Direction::Analyze && !is_flagged {
            thresholds.max_for_analysis
        } else {
            thresholds.max_for_generation
        };
        Budget {
            promised: 0,
            done: 0,
            distinct: 0,
            is_left: true,
            max_backpointers,
            free_repeats: thresholds.free_repeats,
        }
    }

    /// Whether a further subset of several threads may be made.
    pub fn is_left(&self) -> bool {
        self.is_left
    }

    /// Counts a thread of a new subset, with so many `moves`. It `is_new` if it is in no other subset.
    pub fn count(&mut self, moves: usize, is_new: bool) {
        self.promised += moves;
        if is_new {
            self.distinct += moves;
        }
    }

    /// So many more `moves` are done, and there are now so many `backpointers`.
    pub fn review(&mut self, moves: usize, backpointers: usize) {
        if !self.is_left {
            return;
        }
        self.done += moves;
        let most = self.free_repeats as f32 + MAX_REPEATS * self.distinct as f32;
        let rate = (backpointers + PRIOR_BACKPOINTERS) as f32 / (self.done + PRIOR_MOVES) as f32;
        let foreseen = backpointers as f32 + rate * (self.promised - self.done) as f32;
        self.is_left = self.promised as f32 <= most && foreseen <= self.max_backpointers as f32;
    }
}
