//! What has been worked out for each reading apart from its context, for the next time that its word comes.

use alloc::string::String;
use alloc::vec::Vec;

use super::key::Key;
use super::weights::Block;
use super::word::{Span, Word};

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

    pub fn bytes(&self) -> usize {
        size_of_val(&self.memos[..]) + size_of_val(&self.sums[..]) + self.lemmas.len()
    }

    pub fn clear(&mut self) {
        self.memos.clear();
        self.sums.clear();
        self.lemmas.clear();
    }
}
