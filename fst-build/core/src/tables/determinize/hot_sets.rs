//! Chooses the subsets that are worth making where there is no room for all.
//!
//! It searches the words of the [sample](crate::tables::sample) as lookup would, and makes subsets as
//! a just-in-time compiler makes code: one is chosen once it has been wanted often enough to pay for
//! its moves. Until then its threads part, and the search goes on with each part.

use fst_runtime::__private::{Column, MAX_THREADS};

use super::{Subset, Thread};
use crate::automata::{Slices, State};
use crate::tables::plan::Plan;

/// The moves that a subset may have for each time that the sample wants it. Twice as many save
/// Malayalam a few more steps, and lose those again to the cache.
const MOVES_PER_VISIT: u32 = 8;
/// All the chosen subsets have at most one move for so many of the plan's.
const SHARE: usize = 2;
/// The search follows no more paths at one place of a word.
const MAX_PATHS: usize = 32;

struct Search<'a> {
    plan: &'a Plan,
    known: &'a [Thread],
    flags: &'a [u32],
    /// Each set of threads that has been wanted, with the hottest first.
    wanted: Slices<State>,
    /// For each of those, the moves that are not paid for yet. It is chosen at 0.
    unpaid: Vec<u32>,
    chosen: Vec<u32>,
    /// The moves that further chosen sets may have.
    room: usize,
    /// The targets of one step, each with its list of flag operations and its rank as one key.
    targets: Vec<(u64, State)>,
    threads: Vec<State>,
}

/// Calls `choose` on each chosen set. `flags` has the number of each effect's list of flag operations.
pub(super) fn hot_sets(
    plan: &Plan,
    known: &[Thread],
    flags: &[u32],
    choose: &mut dyn FnMut(&[State]),
) {
    let mut search = Search {
        plan,
        known,
        flags,
        wanted: Slices::default(),
        unpaid: vec![],
        chosen: vec![],
        room: plan.thresholds.free_repeats + plan.graph.all_moves().len() / SHARE,
        targets: vec![],
        threads: vec![],
    };
    let start = Subset::Single(State::START);
    let (mut current, mut next) = (vec![start], vec![]);
    let mut steps = 0;
    for &column in plan.sample.symbols(&plan.graph) {
        let mut done = 0;
        while let Some(&subset) = current.get(done) {
            search.step(subset, Column::EPSILON, &mut current);
            if column != Column::END {
                search.step(subset, column, &mut next);
            }
            done += 1;
        }
        steps += done;
        if steps > plan.sample.max_steps() || search.room == 0 {
            break;
        }
        if column == Column::END {
            next.push(start);
        }
        std::mem::swap(&mut current, &mut next);
        next.clear();
    }
    for &set in &search.chosen {
        choose(search.wanted.get(set));
    }
}

impl Search<'_> {
    /// Adds to `paths` where `subset` goes on `column`.
    fn step(&mut self, subset: Subset, column: Column, paths: &mut Vec<Subset>) {
        let mut targets = std::mem::take(&mut self.targets);
        targets.clear();
        for &thread in subset.threads(&self.wanted) {
            for step in self.plan.graph.moves_on(thread, column) {
                let flags = u64::from(self.flags[step.effect.index()]);
                let key = flags << 32 | u64::from(self.known[step.target.index()].rank.0);
                // There are few, so each is put in its place at once.
                if let Err(place) = targets.binary_search_by_key(&key, |&(key, _)| key) {
                    targets.insert(place, (key, step.target));
                    targets.truncate(MAX_THREADS);
                }
            }
        }
        for mut alike in targets.chunk_by(|a, b| a.0 >> 32 == b.0 >> 32) {
            while !alike.is_empty() {
                self.threads.clear();
                self.threads.extend(alike.iter().map(|&(_, state)| state));
                let part = self.hottest_part();
                alike = &alike[self.threads.len()..];
                if paths.len() < MAX_PATHS && !paths.contains(&part) {
                    paths.push(part);
                }
            }
        }
        self.targets = targets;
    }

    /// Drops the coldest of `threads` until they are a chosen set or just one, as the subset
    /// construction will. Each set on the way counts as wanted.
    fn hottest_part(&mut self) -> Subset {
        while self.threads.len() > 1 {
            let (set, is_new) = self.wanted.number(&self.threads);
            let moves = || {
                let of_thread = |thread: &State| self.known[thread.index()].moves;
                self.threads.iter().map(of_thread).sum::<u32>()
            };
            if is_new {
                self.unpaid.push(moves().max(1));
            }
            let unpaid = &mut self.unpaid[set as usize];
            if (1..=MOVES_PER_VISIT).contains(unpaid) {
                self.chosen.push(set);
                self.room = self.room.saturating_sub(moves() as usize);
            }
            *unpaid = unpaid.saturating_sub(MOVES_PER_VISIT);
            if *unpaid == 0 {
                return Subset::Set(set);
            }
            self.threads.pop();
        }
        Subset::Single(self.threads[0])
    }
}
