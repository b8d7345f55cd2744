//! The verdict on a word, where the grammar is a Hunspell dictionary.

use core::ops::Range;

use super::{Lexicon, Question};
use crate::format::hunspell::{MAX_WORD_LEN, Marks};
use crate::hunspell::Hunspell;
use crate::text::case::{Case, is_greek, lowercase};
use crate::text::normalize::canonical;
use crate::text::written::Capitals;

/// Hebrew's geresh and gershayim, each with the sign of ASCII that dictionaries have for it.
const HEBREW_SIGNS: [(char, &str); 2] = [('׳', "'"), ('״', "\"")];

impl Lexicon<'_> {
    /// Whether Hunspell takes `word`, or the user has added it. `None` for any other grammar.
    #[inline]
    pub fn has_as_hunspell(&mut self, word: &str) -> Option<bool> {
        let is_listed = self.hunspell.as_ref()?.is_listed(word);
        Some(is_listed || self.has_unlisted(word))
    }

    #[inline(never)]
    fn has_unlisted(&mut self, word: &str) -> bool {
        let verdict = |lexicon: &mut Self| {
            let dictionary = lexicon.hunspell.as_ref();
            dictionary.is_some_and(|dictionary| dictionary.is_correct(word))
                || lexicon.is_own_word(word)
        };
        self.remembered(word, Question::HunspellVerdict, verdict) || self.added.has(word)
    }

    /// Whether `word` has a reading that only the user's own words give it.
    fn is_own_word(&mut self, word: &str) -> bool {
        let Some(dictionary) = self.hunspell.filter(|_| self.analyzer.own_search.is_some()) else {
            return false;
        };
        let is_own = |spelling: &str| dictionary.word(&dictionary.converted(spelling)).is_none();
        self.read(word, Capitals::Regular)
            && self.entries.iter().any(|entry| is_own(entry.spelling))
    }

    /// The same for running text, where `word` may also have another normalisation than the
    /// dictionary's, or other shapes of apostrophes.
    #[inline]
    pub(super) fn has_in_text_as_hunspell(
        &mut self,
        word: &str,
        capitals: Capitals,
    ) -> Option<bool> {
        if capitals != Capitals::Regular {
            return None;
        }
        Some(
            self.has_as_hunspell(word)?
                || self.remembered(word, Question::IsWord(capitals), |lexicon| {
                    lexicon.has_respelt(word)
                }),
        )
    }

    /// Whether the `hunspell` program would pass the `word` of `text`. It cuts a text at all that is neither a
    /// letter nor in `WORDCHARS`. So `geht’s` may be two words there, and `bijv.` or `log-URL` one.
    pub fn is_passed_by_hunspell(&mut self, text: &str, word: Range<usize>) -> bool {
        let Some(dictionary) = self.hunspell else {
            return false;
        };
        let is_kept = |character: &char| dictionary.is_word_character(*character);
        let before = text[..word.start].chars().rev().take_while(is_kept);
        let after = text[word.end..].chars().take_while(is_kept);
        let start = word.start - before.take(MAX_WORD_LEN).map(char::len_utf8).sum::<usize>();
        let end = word.end + after.take(MAX_WORD_LEN).map(char::len_utf8).sum::<usize>();
        text[start..end]
            .split(|character| !is_kept(&character))
            .all(|piece| piece.is_empty() || self.has(piece, Capitals::Regular))
    }

    fn has_respelt(&mut self, word: &str) -> bool {
        let Some(dictionary) = self.hunspell else {
            return false;
        };
        let mut plain = canonical(word);
        for (sign, ascii) in HEBREW_SIGNS {
            if plain.contains(sign) {
                plain = plain.replace(sign, ascii).into();
            }
        }
        if plain != word && self.has_unlisted(&plain) {
            return true;
        } else if !self.has_variants(&plain) && !is_in_greek_capitals(&plain) {
            return false;
        }
        let spellings = self.respell(word, Capitals::Regular).whole;
        let mut words = spellings.iter().filter(|other| other.subset.accepts());
        words.any(|other| stands_for(&dictionary, &plain, &other.text, other.cursor.lowered != 0))
    }
}

/// Such a word is written without its accent.
fn is_in_greek_capitals(word: &str) -> bool {
    word.starts_with(is_greek) && Case::of(word.chars()) == Case::Capitals
}

/// Whether `written` is right as the dictionary's `spelling`, which `has_other_case` or not. If case
/// is all that differs, Hunspell has given its verdict already.
fn stands_for(
    dictionary: &Hunspell<'_>,
    written: &str,
    spelling: &str,
    has_other_case: bool,
) -> bool {
    let converted = dictionary.converted(written);
    let is_same = converted
        .chars()
        .map(lowercase)
        .eq(spelling.chars().map(lowercase));
    let word = dictionary.word(spelling).filter(|_| !is_same);
    word.is_some_and(|word| !(has_other_case && word.marks.has(Marks::KEEPS_CASE)))
}
