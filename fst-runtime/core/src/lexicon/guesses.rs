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
use core::convert::identity;
use core::ops::Range;

use super::Lexicon;
use crate::sort::SharedSort;
use crate::text::address::is_address;
use crate::text::case::{Case, caseless, is_capital};
use crate::text::characters::{CharClass, is_common_letter, is_letter, spelt};

/// The last of Unicode's noncharacters, which only a wildcard reads.
const UNSEEN: char = char::MAX;
/// Grammars take Roman numerals by a loop, and those are no guesses.
const ROMAN_DIGITS: [char; 7] = ['I', 'V', 'X', 'L', 'C', 'D', 'M'];

/// A set of strings that keeps its memory when it is cleared.
#[derive(Default)]
struct Strings {
    text: String,
    /// They are in the order of [`backwards`], once [`sort`](Self::sort) is called.
    places: Vec<Range<usize>>,
}

/// The characters of `text` from its end, where analyses mostly differ, each as `fold` gives it.
fn backwards(text: &str, fold: impl Fn(char) -> char) -> impl Iterator<Item = char> {
    text.chars().rev().map(fold)
}

impl Strings {
    fn clear(&mut self) {
        self.text.clear();
        self.places.clear();
    }

    /// Adds the string that has these `characters`, less the first place that has those of `without`.
    fn add(&mut self, characters: impl Iterator<Item = char>, without: &[u8]) {
        let start = self.text.len();
        self.text.extend(characters);
        let added = &self.text.as_bytes()[start..];
        let is_there = |&at: &usize| added[at] == without[0] && added[at..].starts_with(without);
        if !without.is_empty()
            && let Some(at) = (0..added.len()).find(is_there)
        {
            self.text.drain(start + at..start + at + without.len());
        }
        self.places.push(start..self.text.len());
    }

    fn sort(&mut self) {
        let key = |place: &Range<usize>| backwards(&self.text[place.clone()], identity);
        self.places.shared_sort_by(|a, b| key(a).cmp(key(b)));
    }

    /// Whether it has `text`, with each character as `fold` gives it.
    fn has(&self, text: &str, fold: impl Fn(char) -> char) -> bool {
        let order = |place: &Range<usize>| {
            backwards(&self.text[place.clone()], identity).cmp(backwards(text, &fold))
        };
        !self.places.is_empty() && self.places.binary_search_by(order).is_ok()
    }
}

/// The analyses of one spelling that are guesses.
#[derive(Default)]
pub(super) struct Guesses {
    /// Those of a catch-all, without case.
    of_any_string: Strings,
    /// Those of a wildcard, with [`UNSEEN`] for each of `signs`.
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
        self.of_any_string.has(analysis, caseless)
            || (self.of_any_sign).has(analysis, |next| masked(next, &self.signs))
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
                spelt(&nonsense.map(caseless), |nonsense| {
                    for analysis in telling {
                        let folded = analysis.chars().map(caseless);
                        guesses.of_any_string.add(folded, nonsense.as_bytes());
                    }
                });
                guesses.of_any_string.sort();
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
                    let masked = analysis.chars().map(|next| masked(next, &guesses.signs));
                    guesses.of_any_sign.add(masked, &[]);
                }
                guesses.of_any_sign.sort();
            }
        }
    }
}
