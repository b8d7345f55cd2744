//! What a speller knows of a word: whether it may be offered, and in which spelling.

use alloc::string::String;

use super::tuning::Tuning;
use crate::api::readings::Readings;
use crate::search::found::MOST_RESULTS;
use crate::search::searcher::Searcher;
use crate::text::unicode::small;

/// The first analysis of a word that may be offered.
#[derive(Clone, Copy)]
pub(super) struct Analysis {
    pub weight: f32,
    pub length: usize,
}

pub(super) struct Words<'a> {
    pub analyzer: Searcher<'a>,
    pub tuning: Tuning<'a>,
    readings: Readings<()>,
    /// How many analyses have been made, where a lookup that was cut counts in full.
    pub analyses: usize,
}

impl<'a> Words<'a> {
    pub fn new(analyzer: Searcher<'a>, tuning: Tuning<'a>) -> Self {
        Words {
            analyzer,
            tuning,
            readings: Readings::new(),
            analyses: 0,
        }
    }

    /// The number of analyses of `word`.
    fn look_up(&mut self, word: &str) -> usize {
        self.analyzer.lookup(word, &mut self.readings);
        self.analyses += if self.readings.is_cut() {
            MOST_RESULTS
        } else {
            self.readings.len()
        };
        self.readings.len()
    }

    /// `None` if `word` is none of the grammar's; or if all its analyses are barred, unless it
    /// `is_written` already.
    pub fn analysis(&mut self, word: &str, is_written: bool) -> Option<Analysis> {
        self.look_up(word);
        let first = self
            .readings
            .iter()
            .find(|reading| is_written || !self.tuning.bars(reading.as_bytes()))?;
        Some(Analysis {
            weight: first.weight(),
            length: first.as_bytes().len(),
        })
    }

    /// `word` in the grammar's own normalisation, and with no capital that it can do without.
    pub fn own_spelling(&mut self, word: &str) -> String {
        let word = self.tuning.normalized(word).into_owned();
        let Some(first) = word
            .chars()
            .next()
            .filter(|_| word.contains(char::is_uppercase))
        else {
            return word;
        };
        let smalls: String = word.chars().map(small).collect();
        let capitalised: String = [first].into_iter().chain(smalls.chars().skip(1)).collect();
        self.look_up(&word);
        let wanted = self.readings.clone();
        for plainer in [smalls, capitalised] {
            if plainer != word && self.look_up(&plainer) > 0 && self.readings == wanted {
                return plainer;
            }
        }
        word
    }
}

/// Many grammars take any run of capitals for an acronym, which would make every misspelling a
/// matter of case. Such a run is known by the grammar taking it with another first letter too.
pub(super) fn is_guessed_acronym(analyzer: &Searcher<'_>, word: &str) -> bool {
    let mut capitals = word.chars().filter(|letter| letter.is_uppercase());
    let first = capitals.next();
    let other = capitals.find(|&letter| Some(letter) != first);
    first.zip(other).is_some_and(|(first, other)| {
        analyzer.accepts(&word.replacen(first, other.encode_utf8(&mut [0; 4]), 1))
    })
}
