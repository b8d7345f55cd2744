//! Sorts the moves of one state, which every step from a transducer to its rows must do.

use fst_runtime::__private::Column;

/// Fewer moves are sorted as quickly by comparing them.
const MIN_COUNTED: usize = 16;
/// Counting goes through every column, which pays up to so many of them for each move.
const MAX_COLUMNS_EACH: usize = 8;

/// A counting sort by column, which leaves only the few moves of each column to be compared.
pub struct Sorter<T> {
    places: Vec<u32>,
    unsorted: Vec<T>,
}

impl<T: Copy> Sorter<T> {
    pub fn new() -> Self {
        Sorter {
            places: vec![],
            unsorted: vec![],
        }
    }

    /// Sorts by `rank`, whose order must be that of `column` first.
    #[inline]
    pub fn sort(
        &mut self,
        moves: &mut [T],
        column: impl Fn(&T) -> Column,
        rank: impl Fn(&T) -> u128,
    ) {
        if moves.len() < MIN_COUNTED {
            return sort_by_rank(moves, &rank);
        }
        let column = |step: &T| usize::from(column(step).0);
        if !moves.is_sorted_by_key(column) {
            let columns = moves.iter().map(column).max().unwrap_or(0) + 1;
            if columns > moves.len() * MAX_COLUMNS_EACH {
                return sort_by_rank(moves, &rank);
            }
            self.count(moves, columns, column);
        }
        for alike in moves.chunk_by_mut(|a, b| column(a) == column(b)) {
            if alike.len() > 1 {
                sort_by_rank(alike, &rank);
            }
        }
    }

    /// Sorts by `column` alone, which is less than `columns`.
    #[inline]
    fn count(&mut self, moves: &mut [T], columns: usize, column: impl Fn(&T) -> usize) {
        self.places.clear();
        self.places.resize(columns + 1, 0);
        for step in moves.iter() {
            self.places[column(step) + 1] += 1;
        }
        for index in 1..columns {
            self.places[index] += self.places[index - 1];
        }
        self.unsorted.clear();
        self.unsorted.extend_from_slice(moves);
        for step in &self.unsorted {
            let place = &mut self.places[column(step)];
            moves[*place as usize] = *step;
            *place += 1;
        }
    }
}

/// The few moves that most calls have are sorted by insertion.
#[inline]
fn sort_by_rank<T: Copy>(moves: &mut [T], rank: &impl Fn(&T) -> u128) {
    if moves.len() >= MIN_COUNTED {
        return moves.sort_unstable_by_key(rank);
    }
    let mut next = 1;
    while next < moves.len() {
        let (step, mut place) = (moves[next], next);
        let own = rank(&step);
        while place > 0 && rank(&moves[place - 1]) > own {
            moves[place] = moves[place - 1];
            place -= 1;
        }
        moves[place] = step;
        next += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counting_gives_the_order_that_comparing_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut sorter = Sorter::new();
        for length in 0..100 {
            let columns = rng.u16(1..400);
            let random = |_| (rng.u16(..columns), rng.u8(..3));
            let mut moves: Vec<(u16, u8)> = (0..length).map(random).collect();
            let mut wanted = moves.clone();
            wanted.sort();
            sorter.sort(
                &mut moves,
                |&(column, _)| Column(column),
                |&(column, rest)| u128::from(column) << 8 | u128::from(rest),
            );
            assert_eq!(moves, wanted);
        }
    }
}
