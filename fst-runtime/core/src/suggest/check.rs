//! Finds the misspelt words of running text.

use alloc::vec::Vec;
use core::ops::Range;

use super::Speller;
use crate::lexicon::tokens::{Multiwords, Origin, Rules, Token, letter_count};
use crate::text::atoms::{atom_end, char_at, skip_blanks};
use crate::text::case::is_capital;
use crate::text::characters::{
    is_apostrophe, is_blank, is_common_letter, is_hyphen, is_letter, is_word,
};
use crate::text::written::Capitals;

/// An entry such as `ad hoc` may begin so many tokens before one that is unknown alone.
const MAX_EARLIER_TOKENS: usize = 4;

/// Punctuation after a word seldom has more signs than this, as in `.")`.
const MAX_TRAILING_SIGNS: usize = 3;

/// Whether two words with `between` them are one to an editor, as in `cat-dog` and `l'eau`.
fn are_joined(first: &str, between: &str, second: &str) -> bool {
    let joins = |sign| is_hyphen(sign) || is_apostrophe(sign);
    match between.parse() {
        Ok(sign) => joins(sign),
        Err(_) => between.is_empty() && (first.ends_with(joins) || second.starts_with(joins)),
    }
}

/// Whether `word` is a capital with a full stop after it. It may be an initial even at a sentence's end.
fn is_initial(word: &str, rest: &str) -> bool {
    rest.starts_with('.') && word.starts_with(is_capital) && letter_count(word) == 1
}

/// The next word from the byte `from` on, if it has only common letters, and a blank follows it or
/// its one sign. Most words are such, and no rule can then make another token of a right one.
#[inline]
fn plain_word(text: &str, from: usize) -> Option<Range<usize>> {
    let bytes = text.as_bytes();
    let mut start = from;
    while bytes.get(start)?.is_ascii_whitespace() {
        start += 1;
    }
    let mut end = start;
    loop {
        end += match bytes.get(end)? {
            b'a'..=b'z' | b'A'..=b'Z' => 1,
            0x80.. => char_at(text, end)
                .filter(|&next| is_common_letter(next))?
                .len_utf8(),
            _ => break,
        };
    }
    let has_sign = matches!(bytes[end], b',' | b'.');
    let is_whole = end > start
        && bytes
            .get(end + usize::from(has_sign))?
            .is_ascii_whitespace();
    is_whole.then_some(start..end)
}

/// The starts of the latest tokens, oldest first.
type Starts = [usize; MAX_EARLIER_TOKENS + 1];

#[inline]
fn after([_, b, c, d, e]: Starts, latest: usize) -> Starts {
    [b, c, d, e, latest]
}

impl Speller<'_> {
    /// Whether `word` is spelt right, as [`misspellings`](Self::misspellings) has it. Unlike
    /// `accepts`, it takes a word with a capital or in capitals, in any normalisation, and with any
    /// apostrophe. For a Hunspell dictionary it is Hunspell's verdict.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert!(english.speller().is_correct("CATS") && !english.speller().is_correct("cATS"));
    /// ```
    #[must_use]
    #[inline]
    pub fn is_correct(&mut self, word: &str) -> bool {
        let verdict = self.lexicon.has_as_hunspell(word);
        verdict.unwrap_or_else(|| self.is_correct_in_text(word))
    }

    fn is_correct_in_text(&mut self, word: &str) -> bool {
        self.lexicon.has(word, Capitals::Regular)
            || (!word.bytes().all(|byte| byte.is_ascii_alphabetic())
                && !word.trim_matches(is_blank).contains(char::is_whitespace)
                && self.misspellings(word).is_empty())
    }

    /// Like [`Morphology::misspellings`](crate::Morphology::misspellings).
    #[must_use]
    pub fn misspellings(&mut self, text: &str) -> Vec<Range<usize>> {
        let mut wrong = Vec::new();
        self.check(text, |range, is_right| {
            wrong.extend((!is_right).then_some(range))
        });
        wrong
    }

    /// The range of each word of `text`, and whether it is right. Words that a hyphen or an
    /// apostrophe joins are one here, as they are to an editor. Numbers and addresses are left out.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert_eq!(english.speller().verdicts("cats, 2 cat-leafs"), [(0..4, true), (8..17, false)]);
    /// ```
    #[must_use]
    pub fn verdicts(&mut self, text: &str) -> Vec<(Range<usize>, bool)> {
        let mut words: Vec<(Range<usize>, bool)> = Vec::new();
        self.check(text, |range, is_right| match words.last_mut() {
            Some((last, is_all_right))
                if are_joined(
                    &text[last.clone()],
                    &text[last.end..range.start],
                    &text[range.clone()],
                ) =>
            {
                last.end = range.end;
                *is_all_right &= is_right;
            }
            _ => words.push((range, is_right)),
        });
        words
    }

    /// Calls `visit` on each word of `text` with whether it is right.
    pub(super) fn check(&mut self, text: &str, mut visit: impl FnMut(Range<usize>, bool)) {
        let mut starts = [0; MAX_EARLIER_TOKENS + 1];
        let (mut done, mut right_until) = (0, 0);
        loop {
            let is_right =
                |range: &Range<usize>| self.lexicon.has(&text[range.clone()], Capitals::Regular);
            if let Some(range) = plain_word(text, done).filter(is_right) {
                done = range.end;
                starts = after(starts, range.start);
                visit(range, true);
                continue;
            }
            let Some(token) = self.next_token(text, done) else {
                return;
            };
            let word = &text[token.range.clone()];
            done = token.range.end;
            starts = after(starts, token.range.start);
            if token.origin == Origin::Address || !is_word(word) {
                continue;
            }
            if token.origin == Origin::Unicode
                && done > right_until
                && !self.lexicon.has(word, Capitals::Regular)
                && !word.contains(char::is_numeric)
                && !is_initial(word, &text[done..])
                && !self
                    .lexicon
                    .is_passed_by_hunspell(text, token.range.clone())
            {
                right_until = self.multiword_end(text, &starts);
                visit(token.range, done <= right_until);
            } else {
                visit(token.range, true);
            }
        }
    }

    /// The first token from the byte `from` on. A right word with only signs after it stays right
    /// whatever entry those make with it, so that is not looked for, and it counts as an entry.
    fn next_token(&mut self, text: &str, from: usize) -> Option<Token> {
        let start = skip_blanks(text, from);
        let end = atom_end(text, start);
        let signs = text[end..]
            .chars()
            .take_while(|&next| !next.is_whitespace());
        let mut signs = signs.take(MAX_TRAILING_SIGNS + 1).enumerate().peekable();
        let word = &text[start..end];
        if signs.peek().is_some()
            && signs.all(|(count, sign)| count < MAX_TRAILING_SIGNS && !is_letter(sign))
            && (!is_word(word) || self.lexicon.has(word, Capitals::Regular))
        {
            return Some(Token {
                range: start..end,
                origin: Origin::Entry,
            });
        }
        self.lexicon.next_token(text, start, Rules::SINGLE_WORDS)
    }

    /// How far the entries of several words reach that begin at any of `starts`.
    fn multiword_end(&mut self, text: &str, starts: &[usize]) -> usize {
        if !self.lexicon.has_multiwords() {
            return 0;
        }
        let rules = Rules {
            multiwords: Multiwords::InParagraph,
            ..Rules::SINGLE_WORDS
        };
        let entry_end = |&start: &usize| {
            let token = self.lexicon.next_token(text, start, rules)?;
            (token.origin == Origin::Entry).then_some(token.range.end)
        };
        starts.iter().filter_map(entry_end).max().unwrap_or(0)
    }
}
