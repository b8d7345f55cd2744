//! How likely it is that someone who meant one word wrote another.
//!
//! It is an edit distance in which the slips that people make in any language are cheap. The costs
//! were set by their order of likelihood, and then adjusted on lists of real misspellings;
//! `docs/performance.md` has the results.

use alloc::vec::Vec;

use super::letters::{Letter, Letters, VOWELS};
use super::tuning::{Confusion, Tuning};
use crate::text::case::lowercase;

const EDIT: f32 = 1.0;
pub(super) const CASE: f32 = 0.3;
/// Keyboards lack letters, so a diacritic is left out more often than it is mistaken or added.
const NO_DIACRITIC: f32 = 0.25;
pub(super) const DIACRITIC: f32 = 0.35;
const NEEDLESS_DIACRITIC: f32 = 0.5;
pub(super) const DOUBLING: f32 = 0.4;
const SWAP: f32 = 0.65;
/// People spell by ear, so they take a letter for one that sounds like it more often than for any
/// other. Two vowels differ more than two such consonants.
const LIKE_CONSONANT: f32 = 0.6;
const LIKE_VOWEL: f32 = 0.9;
/// A key beside the right one, where the grammar says which those are.
const NEIGHBOUR: f32 = 0.8;
/// Cyrillic writes the softness of a consonant by a sign after it, or by the choice of the next
/// vowel. Neither is a sound of its own, so both are like diacritics.
const SOFT_SIGN: f32 = 0.5;
const SOFT_VOWEL: f32 = 0.35;
/// People leave a letter out, or add one, a little more often than they put a wrong one in.
const OMISSION: f32 = 0.8;
const INSERTION: f32 = 0.85;
/// A grammar has most words without their last letter too, which is seldom what was meant.
const LAST_LETTER: f32 = 0.2;
/// They seldom get the first letter wrong.
const FIRST_LETTER: f32 = 0.3;
/// A grammar often takes a hyphen, a stop or a digit anywhere, and those make poor suggestions.
const NO_LETTER: f32 = 0.5;
/// Where the grammar ranks its letters, a rarer one was less likely meant. It mostly breaks ties.
const RAREST_LETTER: f32 = 0.05;

/// An apostrophe is often left out, and nearly as often has another shape than the grammar's.
pub(super) const NO_APOSTROPHE: f32 = 0.45;
const OTHER_APOSTROPHE: f32 = 0.1;

impl Letter {
    /// What it costs besides to have meant it.
    fn strangeness(self) -> f32 {
        let sign = if self.is_strange { NO_LETTER } else { 0.0 };
        sign + RAREST_LETTER * f32::from(self.rarity) / f32::from(u8::MAX)
    }

    pub(super) fn replacing(self, meant: Letter) -> f32 {
        let case = if (self.small == self.written) == (meant.small == meant.written) {
            0.0
        } else {
            CASE
        };
        // Each test overrides those before it. Written so, they take no branches.
        let mut cost = EDIT + meant.strangeness();
        if self.sound.is_some() & (self.sound == meant.sound) {
            cost = if self.sound == Some(VOWELS) {
                LIKE_VOWEL
            } else {
                LIKE_CONSONANT
            };
        }
        if self.hard == meant.hard {
            cost = SOFT_VOWEL;
        }
        if self.base == meant.base {
            cost = match (self.small == self.base, meant.small == meant.base) {
                _ if meant.is_apostrophe() => OTHER_APOSTROPHE,
                (true, _) => NO_DIACRITIC,
                (_, true) => NEEDLESS_DIACRITIC,
                _ => DIACRITIC,
            };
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
    if letter.is_slight() {
        DIACRITIC
    } else if letter.is_apostrophe() && index > 0 && index + 1 < word.len() {
        NO_APOSTROPHE
    } else if is_twin(word.get(index.wrapping_sub(1))) || is_twin(word.get(index + 1)) {
        DOUBLING
    } else if matches!(letter.small, 'ь' | 'ъ') {
        SOFT_SIGN
    } else {
        ordinary + if index == 0 { FIRST_LETTER } else { 0.0 }
    }
}

/// What it costs to have written `written` for `meant`, where an ordinary edit costs 1.
pub fn slip_cost(written: &str, meant: &str) -> f32 {
    let [written, meant] = [written, meant].map(|word| Vec::from_iter(word.chars()));
    Slips::new(&written, &Tuning::new(&[]), &mut Letters::new("")).cost(&meant)
}

/// Prices candidates for one input.
pub(super) struct Slips<'a> {
    input: Vec<Letter>,
    /// The confusions that the input has, in order: where each ends, its length, what is meant by it, and its
    /// cost.
    confusions: Vec<(usize, usize, Vec<char>, f32)>,
    /// For each letter of the input, those beside it on the keyboard.
    neighbours: Vec<Vec<char>>,
    letters: &'a mut Letters,
    /// What each letter of the input costs, if it should not be there.
    insertions: Vec<f32>,
    /// The letters that candidates have had, and for each in turn what it costs to have written each
    /// letter of the input for it.
    priced: Vec<char>,
    replacements: Vec<f32>,
    /// The letters of the last candidate, and the place of each in `replacements`. The next one mostly
    /// begins alike.
    meant: Vec<Letter>,
    places: Vec<usize>,
    /// What each letter of the candidate costs, if the input leaves it out.
    omissions: Vec<f32>,
    table: Vec<f32>,
    spelling: &'a [char],
}

impl<'a> Slips<'a> {
    pub fn new(input: &'a [char], tuning: &Tuning<'_>, letters: &'a mut Letters) -> Self {
        let confusions =
            tuning
                .confusions_in(input)
                .into_iter()
                .map(|Confusion { place, meant, cost }| {
                    (place.end, place.len(), meant.chars().collect(), cost)
                });
        let written = Vec::from_iter(input.iter().map(|&written| letters.get(written)));
        let insertion = |index| {
            let last = if index + 1 == input.len() {
                LAST_LETTER
            } else {
                0.0
            };
            unmatched(&written, index, INSERTION + last)
        };
        Slips {
            insertions: (0..input.len()).map(insertion).collect(),
            input: written,
            priced: Vec::new(),
            replacements: Vec::new(),
            places: Vec::new(),
            confusions: confusions.collect(),
            neighbours: input
                .iter()
                .map(|&written| tuning.neighbours(lowercase(written)))
                .collect(),
            letters,
            meant: Vec::new(),
            omissions: Vec::new(),
            table: Vec::new(),
            spelling: input,
        }
    }

    /// How many letters at the start and at the end are no slip: those that the input shares with
    /// `candidate`, unless a confusion reaches them from the part that differs.
    fn shared_ends(&self, candidate: &[char]) -> (usize, usize) {
        let is_same = |(a, b): &(&char, &char)| a == b;
        let start = self
            .spelling
            .iter()
            .zip(candidate)
            .take_while(is_same)
            .count();
        let backwards = self.spelling[start..]
            .iter()
            .rev()
            .zip(candidate[start..].iter().rev());
        let differing = start..self.spelling.len() - backwards.take_while(is_same).count();
        let (mut first, mut last) = (differing.start, differing.end);
        for (end, length, meant, _) in &self.confusions {
            let is_meant = || {
                meant.is_empty()
                    || candidate
                        .windows(meant.len())
                        .any(|letters| letters == meant)
            };
            // With a letter more or less, the same slip can be seen some places further on.
            let slack = meant.len().max(*length);
            if end - length <= differing.end + slack && end + slack >= differing.start && is_meant()
            {
                first = first.min((end - length).saturating_sub(slack));
                last = last.max(end + slack).min(self.spelling.len());
            }
        }
        (first, self.spelling.len() - last)
    }

    /// The place in `replacements` of the costs for `meant`.
    fn price(&mut self, meant: Letter) -> usize {
        let known = self.priced.iter().position(|&own| own == meant.written);
        let number = known.unwrap_or(self.priced.len());
        if known.is_none() {
            self.priced.push(meant.written);
            for (written, neighbours) in self.input.iter().zip(&self.neighbours) {
                let cost = written.replacing(meant);
                let is_neighbour = neighbours.contains(&meant.written);
                self.replacements.push(if is_neighbour {
                    cost.min(NEIGHBOUR)
                } else {
                    cost
                });
            }
        }
        number * self.input.len()
    }

    /// The cheapest way to have written the input for `candidate`, by Wagner and Fischer's table.
    pub fn cost(&mut self, candidate: &[char]) -> f32 {
        let pairs = self.meant.iter().zip(candidate);
        let kept = pairs.take_while(|(old, new)| old.written == **new).count();
        self.meant.truncate(kept);
        self.places.truncate(kept);
        for &written in &candidate[kept..] {
            let letter = self.letters.get(written);
            let place = self.price(letter);
            self.meant.push(letter);
            self.places.push(place);
        }
        let (start, end) = self.shared_ends(candidate);
        let Slips {
            input,
            meant,
            omissions,
            table,
            confusions,
            insertions,
            replacements,
            places,
            ..
        } = self;
        let height = input.len() - end - start + 1;
        let width = meant.len() - end - start + 1;
        omissions.clear();
        omissions.extend(
            (start..meant.len() - end)
                .map(|index| unmatched(meant, index, OMISSION + meant[index].strangeness())),
        );

        table.clear();
        table.resize(height * width, f32::INFINITY);
        table[0] = 0.0;
        for row in 0..height {
            // So much of each word is dealt with: `wrote` and `means`.
            let wrote = start + row;
            let needless = if row > 0 { insertions[wrote - 1] } else { 0.0 };
            let later = &confusions[confusions.partition_point(|(end, ..)| *end < wrote)..];
            let ending_here = &later[..later.partition_point(|(end, ..)| *end == wrote)];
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
                    let replaced = replacements[places[means - 1] + wrote - 1];
                    let first = if wrote == 1 && input[0].base != meant[means - 1].base {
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
                for (_, length, right, cost) in ending_here {
                    if *length <= row
                        && candidate[start..means].ends_with(right)
                        && length + right.len() > 0
                    {
                        offer(back(*length, right.len()) + cost);
                    }
                }
                table[row * width + column] = least;
            }
        }
        table.last().copied().unwrap_or_default()
    }
}
