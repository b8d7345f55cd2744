//! How likely it is that someone who meant one word wrote another.
//!
//! It is an edit distance in which the slips that people make in any language are cheap. The costs
//! were set by their order of likelihood, and then adjusted on lists of real misspellings;
//! `docs/performance.md` has the results.

use alloc::vec::Vec;

use super::bases::BASES;
use super::tuning::Tuning;
use crate::text::unicode::{CharClass, small};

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
    /// What it costs besides to have meant it, when it is no letter.
    strangeness: f32,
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
        let class = CharClass::of(written);
        let is_strange =
            class != CharClass::Mark && (class != CharClass::Letter || written.is_numeric());
        Letter {
            strangeness: if is_strange { NO_LETTER } else { 0.0 },
            written,
            small,
            base,
            sound,
            class,
        }
    }

    fn replacing(self, meant: Letter) -> f32 {
        let case = if (self.small == self.written) == (meant.small == meant.written) {
            0.0
        } else {
            CASE
        };
        // Each test overrides those before it. Written so, they take no branches.
        let mut cost = EDIT + meant.strangeness;
        if self.sound.is_some() & (self.sound == meant.sound) {
            cost = LIKE_SOUND;
        }
        if self.base == meant.base {
            cost = DIACRITIC;
        }
        if self.small == meant.small {
            cost = 0.0;
        }
        case + cost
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

/// Working out a letter takes several searches, so the latest are kept.
pub(super) struct Letters(Vec<Option<Letter>>);

impl Default for Letters {
    fn default() -> Self {
        // Most alphabets then have a slot for each letter.
        const SLOTS: usize = 512;
        Letters(alloc::vec![None; SLOTS])
    }
}

impl Letters {
    #[inline]
    fn get(&mut self, written: char) -> Letter {
        let slot = written as usize & (self.0.len() - 1);
        match self.0[slot] {
            Some(letter) if letter.written == written => letter,
            _ => *self.0[slot].insert(Letter::new(written)),
        }
    }
}

/// Prices candidates for one input.
pub(super) struct Slips<'a> {
    input: Vec<Letter>,
    /// The confusions that the input has: where each ends, its length, what is meant by it, and its
    /// cost.
    confusions: Vec<(usize, usize, Vec<char>, f32)>,
    letters: &'a mut Letters,
    meant: Vec<Letter>,
    /// What each letter of the candidate costs, if the input leaves it out.
    omissions: Vec<f32>,
    table: Vec<f32>,
    spelling: &'a [char],
}

impl<'a> Slips<'a> {
    pub fn new(input: &'a [char], tuning: &Tuning<'_>, letters: &'a mut Letters) -> Self {
        let confusions = tuning
            .confusions_in(input)
            .map(|(place, meant, cost)| (place.end, place.len(), meant.chars().collect(), cost));
        Slips {
            input: input.iter().map(|&written| letters.get(written)).collect(),
            confusions: confusions.collect(),
            letters,
            meant: Vec::new(),
            omissions: Vec::new(),
            table: Vec::new(),
            spelling: input,
        }
    }

    /// The cheapest way to have written the input for `candidate`, by Wagner and Fischer's table.
    pub fn cost(&mut self, candidate: &[char]) -> f32 {
        self.meant.clear();
        self.meant
            .extend(candidate.iter().map(|&written| self.letters.get(written)));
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
            omissions,
            table,
            confusions,
            ..
        } = self;
        let height = input.len() - end - start + 1;
        let width = meant.len() - end - start + 1;
        omissions.clear();
        omissions.extend(
            (start..meant.len() - end)
                .map(|index| unmatched(meant, index, OMISSION + meant[index].strangeness)),
        );

        table.clear();
        table.resize(height * width, f32::INFINITY);
        table[0] = 0.0;
        for row in 0..height {
            // So much of each word is dealt with: `wrote` and `means`.
            let wrote = start + row;
            let needless = if row > 0 {
                unmatched(input, wrote - 1, EDIT)
            } else {
                0.0
            };
            for column in 0..width {
                let means = start + column;
                let back =
                    |rows: usize, columns: usize| table[(row - rows) * width + column - columns];
                let mut least = back(0, 0);
                // No cost is NaN, so this need not be `f32::min`, which is slower.
                let mut offer = |cost: f32| least = if cost < least { cost } else { least };
                if row > 0 {
                    offer(back(1, 0) + needless);
                }
                if column > 0 {
                    offer(back(0, 1) + omissions[column - 1]);
                }
                if row > 0 && column > 0 {
                    let replaced = input[wrote - 1].replacing(meant[means - 1]);
                    let first = if wrote == 1 && replaced >= LIKE_SOUND {
                        FIRST_LETTER
                    } else {
                        0.0
                    };
                    offer(back(1, 1) + replaced + first);
                }
                if row > 1
                    && column > 1
                    && input[wrote - 1].written == meant[means - 2].written
                    && input[wrote - 2].written == meant[means - 1].written
                {
                    offer(back(2, 2) + SWAP);
                }
                for (_, length, right, cost) in confusions.iter().filter(|(end, ..)| *end == wrote)
                {
                    if candidate[..means].ends_with(right) && length + right.len() > 0 {
                        offer(back(*length, right.len()) + cost);
                    }
                }
                table[row * width + column] = least;
            }
        }
        table.last().copied().unwrap_or_default()
    }
}
