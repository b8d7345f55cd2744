//! The user's own words, which are matched by the same rules as the grammar's.

use alloc::string::String;
use alloc::vec::Vec;

use crate::search::interner::TextMap;
use crate::text::case::lowercase;
use crate::text::characters::is_letter;
use crate::text::normalize::{canonical, decompose};
use crate::text::written::{Capitals, Cursor, Written};

#[derive(Clone, Default)]
pub(crate) struct Added {
    /// The words that have each [`key`].
    keyed: TextMap<Vec<String>>,
    /// The most spaces in any word.
    pub max_spaces: usize,
    /// Whether the grammar has own words with models, which its tables know nothing of either.
    has_others: bool,
}

/// What all the ways to write `word` have in common: its bare letters in capitals.
fn key(word: &str) -> String {
    let pieces = decompose(&canonical(word));
    let letters = pieces.chars().filter(|&piece| is_letter(piece));
    let capitals = letters.flat_map(|letter| lowercase(letter).to_uppercase());
    capitals.collect()
}

impl Added {
    /// None yet, beside the `own_words` of the grammar. The last byte of those is their most spaces.
    pub fn beside(own_words: &[u8]) -> Self {
        Added {
            keyed: TextMap::new(),
            max_spaces: own_words.last().copied().unwrap_or(0).into(),
            has_others: !own_words.is_empty(),
        }
    }

    pub fn insert(&mut self, word: &str) {
        let word = canonical(word);
        self.max_spaces = self.max_spaces.max(word.matches(' ').count());
        let key = key(&word);
        let mut alike = self.keyed.get(&key).cloned().unwrap_or_default();
        if !alike.iter().any(|listed| *listed == word) {
            alike.push(word.into_owned());
            self.keyed.insert(&key, alike);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.keyed.len() == 0
    }

    /// The most bytes at the start of `text` that one of them could have.
    pub fn reach(&self, text: &str) -> usize {
        let count = if self.is_empty() && !self.has_others {
            0
        } else {
            self.max_spaces + 1
        };
        let mut rest = text;
        for _ in 0..count {
            rest = rest
                .trim_start()
                .trim_start_matches(|next: char| !next.is_whitespace());
        }
        text.len() - rest.len()
    }

    /// Every word, in its canonical spelling.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.keyed.values().iter().flatten().map(String::as_str)
    }

    /// Whether `word` is a way to write one of them.
    #[inline]
    pub fn has(&self, word: &str) -> bool {
        !self.is_empty() && self.find(word)
    }

    fn find(&self, word: &str) -> bool {
        self.keyed
            .get(&key(word))
            .into_iter()
            .flatten()
            .any(|listed| {
                let written = Written::new(word, Capitals::Regular);
                let after = written.after(Cursor::default(), listed);
                listed == word || after.is_some_and(|after| written.is_matched(after))
            })
    }
}
