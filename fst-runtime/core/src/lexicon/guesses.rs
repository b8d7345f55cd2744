//! Tells the readings that a grammar gives to any string from its real ones.
//!
//! The tables don't say where a path came from, so the grammar is asked about strings that are no
//! words. There are two such probes:
//!
//! - The word with nonsense after its first letter. If `cats` has `cat<guess><pl>` and `csasaats` has
//!   `csasaat<guess><pl>`, that reading is a catch-all's. The nonsense is made of the word's own
//!   letters, which any catch-all that took the word takes too.
//! - The word with a character that no grammar has in place of each space and sign. A reading that
//!   survives that has read them by a wildcard.
//!
//! In a grammar without either, a probe fails at its second or third letter.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use super::Lexicon;
use crate::sort::SharedSort;
use crate::text::address::is_address;
use crate::text::case::{Case, caseless, is_capital};
use crate::text::characters::{CharClass, is_common_letter, is_letter};

/// The last of Unicode's noncharacters, which only a wildcard reads.
const UNSEEN: char = char::MAX;
/// Grammars take Roman numerals by a loop, and those are no guesses.
const ROMAN_DIGITS: [char; 7] = ['I', 'V', 'X', 'L', 'C', 'D', 'M'];

/// What makes two characters count as the same.
type Fold<'f> = &'f dyn Fn(char) -> char;

/// A set of strings, apart from what a [`Fold`] changes. It keeps its memory when it is cleared.
#[derive(Default)]
struct Strings {
    text: String,
    /// They are in [`order`], once [`sort`](Self::sort) is called.
    places: Vec<Range<usize>>,
}

/// The order of two strings from their ends, where analyses mostly differ.
fn order(first: &str, second: &str, fold: Fold<'_>) -> Ordering {
    let pairs = first.bytes().rev().zip(second.bytes().rev());
    let mut same = pairs.take_while(|(a, b)| a == b).count();
    while !first.is_char_boundary(first.len() - same) {
        same -= 1;
    }
    let [first, second] = [first, second].map(|text| text[..text.len() - same].chars().rev());
    first.map(fold).cmp(second.map(fold))
}

impl Strings {
    fn clear(&mut self) {
        self.text.clear();
        self.places.clear();
    }

    /// Adds the string that has these `pieces`.
    fn add(&mut self, pieces: [&str; 2]) {
        let start = self.text.len();
        self.text.extend(pieces);
        self.places.push(start..self.text.len());
    }

    fn sort(&mut self, fold: Fold<'_>) {
        let text = |place: &Range<usize>| &self.text[place.clone()];
        (self.places).shared_sort_by(|a, b| order(text(a), text(b), fold));
    }

    fn has(&self, text: &str, fold: Fold<'_>) -> bool {
        let compare = |place: &Range<usize>| order(&self.text[place.clone()], text, fold);
        !self.places.is_empty() && self.places.binary_search_by(compare).is_ok()
    }
}

/// What `text` has before and after the first place that has `letters` in any case, or all of it.
fn around(text: &str, letters: [char; 4]) -> [&str; 2] {
    for (start, _) in text.char_indices() {
        let mut rest = text[start..].chars();
        let is_next = |letter: char| rest.next().map(caseless) == Some(letter);
        if letters.into_iter().all(is_next) {
            return [&text[..start], rest.as_str()];
        }
    }
    [text, ""]
}

/// The analyses of one spelling that are guesses.
#[derive(Default)]
pub(super) struct Guesses {
    /// Those of a catch-all, in any case.
    of_any_string: Strings,
    /// Those of a wildcard, in which [`UNSEEN`] and each of `signs` count as the same.
    of_any_sign: Strings,
    signs: String,
    /// The analyses of the probes, of which several may differ only in case.
    count: usize,
}

fn is_sign(character: char) -> bool {
    CharClass::of(character) == CharClass::Other
}

fn masked(character: char, signs: &str) -> char {
    if signs.contains(character) {
        UNSEEN
    } else {
        character
    }
}

impl Guesses {
    /// No more analyses than this are guesses.
    pub fn len(&self) -> usize {
        self.count
    }

    pub fn has(&self, analysis: &str) -> bool {
        self.of_any_string.has(analysis, &caseless)
            || (self.of_any_sign).has(analysis, &|next| masked(next, &self.signs))
    }

    fn clear(&mut self) {
        self.of_any_string.clear();
        self.of_any_sign.clear();
        self.signs.clear();
        self.count = 0;
    }
}

/// The byte after the first letter of `word`, and four letters that make nonsense there. Those are
/// from the run of letters of one case that follows, since a catch-all may take only one.
pub(crate) fn nonsense(word: &str) -> Option<(usize, [char; 4])> {
    let is_alphabetic =
        |next: char| is_common_letter(next) || (is_letter(next) && !next.is_numeric());
    let (start, first) = word.char_indices().find(|&(_, next)| is_alphabetic(next))?;
    let after = start + first.len_utf8();
    let mut run = word[after..]
        .chars()
        .take_while(|&next| is_alphabetic(next));
    let second = run.next().unwrap_or(first);
    let same_case = run.take_while(|&next| is_capital(next) == is_capital(second));
    let last = same_case.last().unwrap_or(second);
    Some((after, [last, second, last, second]))
}

impl Lexicon<'_> {
    fn look_up_probe(&mut self) -> bool {
        let (table, probe) = (&self.analyzer.table, &self.probe);
        (self.analyzer.search)(
            table,
            probe,
            &mut self.probed,
            &mut self.scratch,
            usize::MAX,
        );
        self.probed.len() > 0
    }

    /// Makes `self.guesses` those of `spelling`.
    pub(super) fn find_guesses(&mut self, spelling: &str) {
        self.guesses.clear();
        // A Hunspell dictionary has no catch-all, though nonsense may be a compound of short words.
        if self.hunspell.is_some() {
            return;
        }
        if let Some((place, nonsense)) = nonsense(spelling) {
            self.probe.clear();
            self.probe.push_str(&spelling[..place]);
            self.probe.extend(nonsense);
            self.probe.push_str(&spelling[place..]);
            if self.look_up_probe()
                && !spelling.trim_matches(ROMAN_DIGITS).is_empty()
                && !is_address(spelling)
            {
                let analyses = self.probed.results().map(|(analysis, _)| analysis);
                // A grammar with no tags that copies any string has nothing else to call a word,
                // unless the strings are acronyms.
                let is_telling =
                    self.tags.len() > 0 || Case::of(spelling.chars()) == Case::Capitals;
                let telling = analyses.filter(|&analysis| is_telling || analysis != self.probe);
                let guesses = &mut self.guesses;
                guesses.count += self.probed.len();
                let nonsense = nonsense.map(caseless);
                for analysis in telling {
                    guesses.of_any_string.add(around(analysis, nonsense));
                }
                guesses.of_any_string.sort(&caseless);
            }
        }
        if spelling.contains(is_sign) {
            self.probe.clear();
            let mask = |next| if is_sign(next) { UNSEEN } else { next };
            self.probe.extend(spelling.chars().map(mask));
            if self.look_up_probe() {
                let guesses = &mut self.guesses;
                guesses.count += self.probed.len();
                for sign in spelling.chars().filter(|&next| is_sign(next)) {
                    if !guesses.signs.contains(sign) {
                        guesses.signs.push(sign);
                    }
                }
                for (analysis, _) in self.probed.results() {
                    guesses.of_any_sign.add([analysis, ""]);
                }
                (guesses.of_any_sign).sort(&|next| masked(next, &guesses.signs));
            }
        }
    }
}
