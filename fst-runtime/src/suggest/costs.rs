//! How likely it is that someone who meant one word wrote another.
//!
//! It is an edit distance in which the slips that people make in any language are cheap. The costs
//! were set by their order of likelihood, and then adjusted on lists of real misspellings;
//! `docs/performance.md` has the results.

use alloc::vec::Vec;

use super::bases::BASES;
use super::tuning::Tuning;
use crate::unicode::{CharClass, small};

const EDIT: f32 = 1.0;
const CASE: f32 = 0.3;
const DIACRITIC: f32 = 0.35;
const DOUBLING: f32 = 0.4;
const SWAP: f32 = 0.6;
/// People spell by ear, so they take a letter for one that sounds like it more often than for any
/// other.
const LIKE_SOUND: f32 = 0.75;
/// And they leave a letter out a little more often than they put a wrong one in.
const OMISSION: f32 = 0.9;
/// They seldom get the first letter wrong.
const FIRST_LETTER: f32 = 0.3;
/// A grammar often takes a hyphen, a stop or a digit anywhere, and those make poor suggestions.
const NO_LETTER: f32 = 0.5;

/// Latin, Cyrillic and Greek letters that sound alike, without their diacritics: the vowels, and
/// then consonants that differ in little but voice.
const SOUNDS: &[&str] = &[
    "aeiouyæəаеиоуыэюяәαεηιουω",
    "bpбпβπ",
    "dtдтδτ",
    "gkqгкγκ",
    "fvwвф",
    "szcсзцσςζ",
    "mnмнμν",
    "шжчщ",
    "ьъ",
];

/// Letters that are another with a stroke or a hook, which Unicode doesn't decompose. Each is
/// followed by its base.
const STROKED: &str =
    "đdŧtŋnøołlıiħhǥgðdßsɨiʉuƀbɓbɗdƙkɲnʒzɛeɔoғгқкңнҥнӈнөоүуұуһхҳхіиҗжҷчҹчҝкҫсҙзҡкґгєе";

#[derive(Clone, Copy)]
struct Letter {
    written: char,
    small: char,
    base: char,
    sound: Option<u8>,
    class: CharClass,
}

impl Letter {
    fn new(written: char) -> Letter {
        let small = small(written);
        let plain = BASES
            .binary_search_by_key(&small, |&(letter, _)| letter)
            .map_or(small, |index| BASES[index].1);
        let mut stroked = STROKED
            .chars()
            .step_by(2)
            .zip(STROKED.chars().skip(1).step_by(2))
            .take_while(|_| !plain.is_ascii());
        let base = stroked
            .find(|&(letter, _)| letter == plain)
            .map_or(plain, |(_, base)| base);
        let sound = SOUNDS
            .iter()
            .position(|group| group.contains(base))
            .map(|group| group as u8);
        Letter {
            written,
            small,
            base,
            sound,
            class: CharClass::of(written),
        }
    }

    fn replacing(self, meant: Letter) -> f32 {
        let case = if (self.small == self.written) == (meant.small == meant.written) {
            0.0
        } else {
            CASE
        };
        match () {
            () if self.small == meant.small => case,
            () if self.base == meant.base => case + DIACRITIC,
            () if self.sound.is_some() && self.sound == meant.sound => case + LIKE_SOUND,
            () => case + EDIT + meant.strangeness(),
        }
    }

    fn strangeness(self) -> f32 {
        if self.written.is_alphabetic() || self.class == CharClass::Mark {
            0.0
        } else {
            NO_LETTER
        }
    }
}

/// The cost of the letter at `index` being there in one word and not in the other, unless it is
/// `ordinary`.
fn unmatched(word: &[Letter], index: usize, ordinary: f32) -> f32 {
    let letter = word[index];
    let is_twin = |other: Option<&Letter>| other.is_some_and(|other| other.small == letter.small);
    if letter.class == CharClass::Mark || letter.class == CharClass::Invisible {
        DIACRITIC
    } else if is_twin(word.get(index.wrapping_sub(1))) || is_twin(word.get(index + 1)) {
        DOUBLING
    } else {
        ordinary + if index == 0 { FIRST_LETTER } else { 0.0 }
    }
}

/// Prices candidates for one input.
pub(super) struct Slips<'a> {
    input: Vec<Letter>,
    /// The confusions that the input has: where each ends, its length, what is meant by it, and its
    /// cost.
    confusions: Vec<(usize, usize, Vec<char>, f32)>,
    /// Working out a letter takes several searches, and candidates have few different ones.
    known: [Option<Letter>; 256],
    meant: Vec<Letter>,
    table: Vec<f32>,
    spelling: &'a [char],
}

impl<'a> Slips<'a> {
    pub fn new(input: &'a [char], tuning: &Tuning<'_>) -> Self {
        let confusions = tuning
            .confusions_in(input)
            .map(|(place, meant, cost)| (place.end, place.len(), meant.chars().collect(), cost));
        Slips {
            input: input.iter().copied().map(Letter::new).collect(),
            confusions: confusions.collect(),
            known: [None; 256],
            meant: Vec::new(),
            table: Vec::new(),
            spelling: input,
        }
    }

    /// The cheapest way to have written the input for `candidate`, by Wagner and Fischer's table.
    pub fn cost(&mut self, candidate: &[char]) -> f32 {
        self.meant.clear();
        for &written in candidate {
            let slot = &mut self.known[written as usize % 256];
            let letter = slot
                .filter(|letter| letter.written == written)
                .unwrap_or_else(|| Letter::new(written));
            self.meant.push(*slot.insert(letter));
        }
        // What the two share at either end is no slip, unless it is part of a confusion.
        let same = |(a, b): &(&char, &char)| a == b && self.confusions.is_empty();
        let start = self.spelling.iter().zip(candidate).take_while(same).count();
        let end = self.spelling[start..]
            .iter()
            .rev()
            .zip(candidate[start..].iter().rev())
            .take_while(same)
            .count();
        let Slips {
            input,
            meant,
            table,
            confusions,
            ..
        } = self;
        let height = input.len() - end - start + 1;
        let width = meant.len() - end - start + 1;

        table.clear();
        for row in 0..height {
            for column in 0..width {
                // So much of each word is dealt with.
                let wrote = start + row;
                let means = start + column;
                let back =
                    |rows: usize, columns: usize| table[(row - rows) * width + column - columns];
                let mut least = if row + column == 0 {
                    0.0
                } else {
                    f32::INFINITY
                };
                if row > 0 {
                    least = least.min(back(1, 0) + unmatched(input, wrote - 1, EDIT));
                }
                if column > 0 {
                    least = least.min(
                        back(0, 1)
                            + unmatched(
                                meant,
                                means - 1,
                                OMISSION + meant[means - 1].strangeness(),
                            ),
                    );
                }
                if row > 0 && column > 0 {
                    let replaced = input[wrote - 1].replacing(meant[means - 1]);
                    let first = if wrote == 1 && replaced >= LIKE_SOUND {
                        FIRST_LETTER
                    } else {
                        0.0
                    };
                    least = least.min(back(1, 1) + replaced + first);
                }
                if row > 1
                    && column > 1
                    && input[wrote - 1].written == meant[means - 2].written
                    && input[wrote - 2].written == meant[means - 1].written
                {
                    least = least.min(back(2, 2) + SWAP);
                }
                for (_, length, right, cost) in confusions.iter().filter(|(end, ..)| *end == wrote)
                {
                    if candidate[..means].ends_with(right) && length + right.len() > 0 {
                        least = least.min(back(*length, right.len()) + cost);
                    }
                }
                table.push(least);
            }
        }
        table.last().copied().unwrap_or_default()
    }
}
