//! Sums of weights and lemmas that have been worked out, for the next time that they are needed.

use alloc::string::String;
use alloc::vec::Vec;

use super::features::Group;
use super::key::Key;
use super::parser::Tails;
use super::weights::{Block, LANES, Weights};
use super::word::{Span, Word};
use crate::search::interner::Interner;

/// Where a word's [`Memo`]s are in the [`Cache`].
#[derive(Clone, Copy)]
pub struct WordId(usize);

/// What is kept for one reading, or for a word that has none.
#[derive(Clone, Copy, Default)]
pub(super) struct Memo {
    /// Its score among the word's readings, by the features that no neighbour changes.
    pub score: Option<i32>,
    /// The part of speech that it had when it was first chosen, as a key, or else 0.
    pub pos: Key,
    /// Where [`Cache::sums`] has the scores of all classes by such features, given that part of speech. Most
    /// words come only once, so these are kept from the second time that the reading is chosen.
    pub sums: Option<u32>,
    /// Its last lemma, with all else that this depended on.
    pub lemma: Option<(Key, Span)>,
}

#[derive(Default)]
pub(super) struct Cache {
    memos: Vec<Memo>,
    pub sums: Vec<Block>,
    pub lemmas: String,
    /// The groups of features that have been met, and the scores that each gives all classes.
    groups: Interner,
    group_sums: Vec<Block>,
    /// The score that each tail gives a reading.
    tail_scores: Vec<Option<i32>>,
    keys: Vec<Key>,
}

impl Cache {
    /// Makes room for `word`.
    pub fn add(&mut self, word: &Word) -> WordId {
        let first = self.memos.len();
        self.memos
            .resize(first + word.readings.len().max(1), Memo::default());
        WordId(first)
    }

    /// That of the reading at `place`.
    #[inline]
    pub fn memo(&mut self, word: WordId, place: usize) -> &mut Memo {
        &mut self.memos[word.0 + place]
    }

    /// The sum of the rows of `group`, which has `width` blocks.
    #[inline]
    pub fn group_sums(
        &mut self,
        weights: &mut impl Weights,
        tails: &Tails,
        group: Group<'_>,
        width: usize,
    ) -> &[Block] {
        let number = self.groups.get(group.id());
        let start =
            width * number.unwrap_or_else(|| self.add_group(weights, tails, group, width)) as usize;
        &self.group_sums[start..start + width]
    }

    #[inline(never)]
    fn add_group(
        &mut self,
        weights: &mut impl Weights,
        tails: &Tails,
        group: Group<'_>,
        width: usize,
    ) -> u32 {
        let start = self.group_sums.len();
        self.group_sums.resize(start + width, [0; LANES]);
        self.keys.clear();
        group.add_keys(tails, &mut self.keys);
        weights.add_rows(&self.keys, &mut self.group_sums[start..]);
        self.groups.intern(group.id()).0
    }

    /// The score that the tail with this `number` gives a reading.
    #[inline]
    pub fn tail_score(&mut self, number: u32) -> &mut Option<i32> {
        let number = number as usize;
        if self.tail_scores.len() <= number {
            self.tail_scores.resize(number + 1, None);
        }
        &mut self.tail_scores[number]
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        let blocks = self.sums.len() + self.group_sums.len();
        size_of_val(&self.memos[..]) + blocks * size_of::<Block>() + self.lemmas.len()
    }

    pub fn clear(&mut self) {
        self.memos.clear();
        self.sums.clear();
        self.lemmas.clear();
        self.groups.clear();
        self.group_sums.clear();
        self.tail_scores.clear();
    }
}
