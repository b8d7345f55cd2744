//! Looking a word up in a table, into [`Readings`].

use crate::found::Found;
use crate::readings::Readings;
use crate::search::search_word;
use crate::table::{Constant, Table};
use crate::walk::Scratch;

impl Table<'_> {
    /// Replaces the content of `readings` with the results for `word`.
    #[inline]
    pub fn lookup<T>(&self, word: &str, readings: &mut Readings<T>) {
        self.search(word, &mut readings.found, &mut readings.scratch, usize::MAX);
    }

    /// The same, by a copy of the search that is compiled for the one table that `table` gives.
    #[inline(always)]
    pub fn lookup_in<T>(
        table: impl Fn() -> &'static Table<'static> + Copy,
        word: &str,
        readings: &mut Readings<T>,
    ) {
        search_word(
            Constant(table),
            word,
            &mut readings.found,
            &mut readings.scratch,
            usize::MAX,
        );
    }

    /// Whether `word` has any result.
    pub fn accepts(&self, word: &str) -> bool {
        let mut found = Found::default();
        self.search(word, &mut found, &mut Scratch::default(), 1);
        found.len() > 0
    }
}
