//! Finds the misspelt words of running text.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::Speller;
use super::case::Case;
use super::letters::APOSTROPHES;
use crate::text::unicode::{CharClass, small};

/// What may stand between two letters of one word, besides an apostrophe.
const JOINERS: [char; 5] = ['-', '‐', ':', '.', '·'];
/// An entry such as `ad hoc` may reach so many words to either side of one that is unknown alone.
const MOST_NEIGHBOURS: usize = 2;
/// Longer endings of a name on the internet than a country's.
const DOMAINS: [&str; 8] = ["com", "org", "net", "edu", "gov", "info", "dev", "app"];

fn is_in_word(character: char) -> bool {
    CharClass::of(character) != CharClass::Other
}

/// Whether `chunk`, which has no white space, is a URL or an address for mail.
fn is_address(chunk: &str) -> bool {
    let chunk = chunk.trim_matches(|next| !is_in_word(next));
    let host = chunk.split('/').next().unwrap_or(chunk);
    let is_domain = |(name, last): (&str, &str)| {
        let is_country = last.len() == 2 && last.bytes().all(|byte| byte.is_ascii_lowercase());
        name.is_ascii() && name.len() > 2 && (is_country || DOMAINS.contains(&last))
    };
    chunk.contains("://")
        || chunk.starts_with("www.")
        || chunk.contains('@')
        || host.rsplit_once('.').is_some_and(is_domain)
}

/// The words of `text`, outside addresses. Each has the joiners and apostrophes inside it.
fn words(text: &str) -> Vec<Range<usize>> {
    let mut words: Vec<Range<usize>> = Vec::new();
    let mut start = 0;
    for chunk in text.split_inclusive(char::is_whitespace) {
        let first = words.len();
        let is_skipped = is_address(chunk);
        for (place, next) in chunk
            .char_indices()
            .filter(|&(_, next)| !is_skipped && is_in_word(next))
        {
            let letter = start + place..start + place + next.len_utf8();
            let is_joined = |last: &&mut Range<usize>| {
                let between = &text[last.end..letter.start];
                between.is_empty()
                    || between
                        .parse()
                        .is_ok_and(|sign| JOINERS.contains(&sign) || APOSTROPHES.contains(&sign))
            };
            match words[first..].last_mut().filter(is_joined) {
                Some(last) => last.end = letter.end,
                None => words.push(letter),
            }
        }
        start += chunk.len();
    }
    words
}

impl Speller<'_> {
    /// Whether `word` is spelt right. Unlike `accepts`, it lets a word begin with a capital or be
    /// all capitals, and takes apostrophes of any shape.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert!(english.speller().is_correct("CATS") && !english.speller().is_correct("cATS"));
    /// ```
    #[must_use]
    pub fn is_correct(&mut self, word: &str) -> bool {
        if self.analyzer.accepts(word) {
            return true;
        }
        let seen: String = word.chars().filter(|&next| next != '\u{ad}').collect();
        let shapes = if seen.contains(APOSTROPHES) {
            &APOSTROPHES[..]
        } else {
            &APOSTROPHES[..1]
        };
        shapes.iter().any(|&shape| {
            let reshaped = |next| {
                if APOSTROPHES.contains(&next) {
                    shape
                } else {
                    next
                }
            };
            let input: Vec<char> = seen.chars().map(reshaped).collect();
            let case = Case::of(&input);
            let accepts = |letters: &[char]| self.analyzer.accepts(&String::from_iter(letters));
            accepts(&input)
                || accepts(&case.strip(&input))
                || (case == Case::Capitals && self.has_in_capitals(&input))
        })
    }

    /// Whether some word of the grammar is `input` when it is written in capitals.
    fn has_in_capitals(&mut self, input: &[char]) -> bool {
        self.begin();
        let smalls: Vec<char> = input.iter().copied().map(small).collect();
        let mut found = Vec::new();
        _ = self.find_lookalikes(&smalls, &mut found);
        let is_input = |word: &String| {
            Case::Capitals
                .apply(&Vec::from_iter(word.chars()), input)
                .chars()
                .eq(input.iter().copied())
        };
        found.iter().any(is_input)
    }

    /// Like [`Morphology::misspellings`](crate::Morphology::misspellings).
    #[must_use]
    pub fn misspellings(&mut self, text: &str) -> Vec<Range<usize>> {
        let words = words(text);
        let mut wrong = Vec::new();
        for (number, word) in words.iter().enumerate() {
            if text[word.clone()].contains(char::is_numeric)
                || self.is_correct_in(text, word.clone())
            {
                continue;
            }
            let starts = words[number.saturating_sub(MOST_NEIGHBOURS)..=number]
                .iter()
                .map(|first| first.start);
            let ends = words[number..]
                .iter()
                .take(MOST_NEIGHBOURS + 1)
                .map(|last| last.end);
            let mut entries = starts.flat_map(|start| ends.clone().map(move |end| start..end));
            if entries.any(|entry| entry != *word && self.is_correct(&text[entry])) {
                continue;
            }
            // Hyphens join any words, so then each is checked by itself.
            let mut start = word.start;
            for part in text[word.clone()].split_inclusive(['-', '‐']) {
                let letters = start..start + part.trim_end_matches(['-', '‐']).len();
                if letters == *word || !self.is_correct_in(text, letters.clone()) {
                    wrong.push(letters);
                }
                start += part.len();
            }
        }
        wrong
    }

    /// A sign beside a word may belong to it, as in `etc.` and `'tis`.
    fn is_correct_in(&mut self, text: &str, word: Range<usize>) -> bool {
        let sign = |next: Option<char>| {
            next.filter(|next| matches!(next, '.' | '-') || APOSTROPHES.contains(next))
                .map_or(0, char::len_utf8)
        };
        let before = sign(text[..word.start].chars().next_back());
        let after = sign(text[word.end..].chars().next());
        self.is_correct(&text[word.clone()])
            || (after > 0 && self.is_correct(&text[word.start..word.end + after]))
            || (before > 0 && self.is_correct(&text[word.start - before..word.end]))
    }
}
