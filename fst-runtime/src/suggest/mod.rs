//! The words of a grammar that are near a misspelt one.
//!
//! [`search`] finds every word within some edits, led by the automaton of [`edits`]. [`costs`] then
//! says how likely a slip each of them would be, with the help of any [`tuning`].

mod bases;
mod costs;
mod edits;
mod search;
pub(crate) mod tuning;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::frontier::Cost;
use crate::table::Table;
use crate::unicode::small;
use costs::Slips;
use edits::{LONGEST_WORD, MOST_EDITS};
use tuning::Tuning;

/// The edits that `suggest` allows.
pub const DEFAULT_DISTANCE: usize = 2;
/// What a word with a capital costs besides, when the same word without it is suggested too.
const NEEDLESS_CAPITAL: f32 = 2.0;
/// A word is searched again for at most so many of the confusions that fit it.
const MOST_CONFUSIONS: usize = 32;

/// A word of the grammar that may have been meant.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Suggestion {
    text: String,
    cost: f32,
}

impl Suggestion {
    /// The word, in the case of the input.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// How unlikely the slip is. It is 0 for the input itself, and about 1 for each ordinary edit.
    #[must_use]
    pub fn cost(&self) -> f32 {
        self.cost
    }
}

impl fmt::Display for Suggestion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

crate::listing::listing! {
    /// The suggestions for one word, best first.
    Suggestions of Suggestion
}

/// How a word is written, apart from its letters.
#[derive(Clone, Copy, PartialEq)]
enum Case {
    Plain,
    Capitalised,
    Capitals,
}

impl Case {
    fn of(word: &[char]) -> Case {
        let capitals = word.iter().filter(|letter| letter.is_uppercase()).count();
        if capitals > 1 && !word.iter().any(|letter| letter.is_lowercase()) {
            Case::Capitals
        } else if word.first().is_some_and(|&first| small(first) != first) {
            Case::Capitalised
        } else {
            Case::Plain
        }
    }

    /// `word`, with the capitals of this case made small.
    fn strip(self, word: &[char]) -> Vec<char> {
        let is_stripped =
            |index: usize| self == Case::Capitals || (self == Case::Capitalised && index == 0);
        word.iter()
            .enumerate()
            .map(|(index, &letter)| {
                if is_stripped(index) {
                    small(letter)
                } else {
                    letter
                }
            })
            .collect()
    }

    /// `word` in this case. Where `input` has the capital of a letter, that is the one used: `İ`
    /// for `i`.
    fn apply(self, word: &[char], input: &[char]) -> String {
        let mut text = String::new();
        for (index, &letter) in word.iter().enumerate() {
            if self == Case::Plain || (self == Case::Capitalised && index > 0) {
                text.push(letter);
            } else if let Some(&capital) = input
                .iter()
                .find(|&&own| own != letter && small(own) == letter)
            {
                text.push(capital);
            } else {
                text.extend(letter.to_uppercase());
            }
        }
        text
    }
}

struct Candidate {
    /// Its place among the letters of all.
    letters: core::ops::Range<usize>,
    slip: f32,
    path: Cost,
}

/// The `count` best words of `table` within `distance` edits of `word`. `tuning` may be empty.
pub fn suggest(
    table: &Table<'_>,
    tuning: &[u8],
    word: &str,
    count: usize,
    distance: usize,
) -> Suggestions {
    let tuning = Tuning::new(tuning);
    let input: Vec<char> = word.chars().take(LONGEST_WORD + 1).collect();
    if input.len() > LONGEST_WORD {
        let itself = table.accepts(word).then(|| Suggestion {
            text: word.into(),
            cost: 0.0,
        });
        return Suggestions {
            items: itself.into_iter().take(count).collect(),
            cut: true,
        };
    }
    let case = Case::of(&input);
    let plain = case.strip(&input);
    let mut slips = Slips::new(&plain, &tuning);
    let mut letters: Vec<char> = Vec::new();
    let mut candidates = Vec::new();
    let mut add = |found: &[char], path: Cost| {
        let slip = if case == Case::Plain {
            slips.cost(found)
        } else {
            slips.cost(&case.strip(found))
        };
        candidates.push(Candidate {
            letters: letters.len()..letters.len() + found.len(),
            slip,
            path,
        });
        letters.extend_from_slice(found);
    };

    let edits = distance.min(MOST_EDITS);
    let mut cut =
        search::near(table, [&input, &plain], edits, &mut add).is_err() || distance > MOST_EDITS;
    // A confusion counts as one edit, however many letters it has.
    let mut rewritten = tuning
        .rewritings(&plain)
        .filter(|other| edits > 0 && other.len() <= LONGEST_WORD);
    for other in rewritten.by_ref().take(MOST_CONFUSIONS) {
        cut |= search::near(table, [&other, &other], edits - 1, &mut add).is_err();
    }
    cut |= rewritten.next().is_some();

    let spelling = |candidate: &Candidate| &letters[candidate.letters.clone()];
    if case == Case::Plain {
        demote_capitals(&mut candidates, &letters);
    }
    for candidate in candidates
        .iter_mut()
        .filter(|candidate| candidate.slip > 0.0)
    {
        candidate.slip += tuning.rarity(spelling(candidate));
    }
    candidates.sort_unstable_by(|a, b| {
        let by_path = a
            .path
            .weight
            .total_cmp(&b.path.weight)
            .then(a.path.written.cmp(&b.path.written));
        a.slip
            .total_cmp(&b.slip)
            .then(by_path)
            .then_with(|| spelling(a).cmp(spelling(b)))
    });

    let mut items: Vec<Suggestion> = Vec::new();
    let mut given = alloc::collections::BTreeSet::new();
    for candidate in &candidates {
        if items.len() == count {
            break;
        }
        // Lookup may split a word into other symbols than the search did, and then it is no word.
        let is_word = !table.shape.long_symbols
            || table.accepts(&spelling(candidate).iter().collect::<String>());
        let text = case.apply(spelling(candidate), &input);
        if is_word && given.insert(text.clone()) {
            items.push(Suggestion {
                text,
                cost: candidate.slip,
            });
        }
    }
    Suggestions { items, cut }
}

/// Under `any_case` every word is there with capitals too, and those would crowd the others out.
fn demote_capitals(candidates: &mut [Candidate], letters: &[char]) {
    let has_capital = |word: &[char]| word.iter().any(|&letter| small(letter) != letter);
    let spelling = |candidate: &Candidate| &letters[candidate.letters.clone()];
    if !candidates
        .iter()
        .any(|candidate| has_capital(spelling(candidate)))
    {
        return;
    }
    let mut all: Vec<&[char]> = candidates.iter().map(spelling).collect();
    all.sort_unstable();
    for candidate in candidates
        .iter_mut()
        .filter(|candidate| candidate.slip > 0.0 && has_capital(spelling(candidate)))
    {
        if all
            .binary_search(&&Case::Capitals.strip(spelling(candidate))[..])
            .is_ok()
        {
            candidate.slip += NEEDLESS_CAPITAL;
        }
    }
}
