//! The words that begin with a prefix.
//!
//! The candidates are the commonest listed words and the shortest words of the grammar. A grammar
//! with compounds has endlessly many, so the second search stops when it has enough.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;

use super::search::Barred;
use super::tuning::RAREST;
use super::words::Words;
use super::{Speller, Suggestion, Suggestions};
use crate::format::table::Stop;
use crate::lexicon::guesses::nonsense;
use crate::search::interner::{Interner, text_key};
use crate::search::lazy_dfa::Subset;
use crate::sort::SharedSort;
use crate::text::case::{Case, listed_form};
use crate::text::characters::{is_apostrophe, is_hyphen};

/// The shortest words are ranked by weight, so more of them are found than are wanted: at least
/// so many, and in a grammar with weights so many times more.
const MIN_CANDIDATES: usize = 32;
const MORE_FOR_WEIGHTS: usize = 16;
/// Beginnings of words that wait to be extended take memory, so there are no more than this.
const MAX_BEGINNINGS: usize = 100_000;
/// What a word that isn't listed costs more than the commonest. Weights are mostly natural
/// logarithms, and a list of counts spans about so many.
const UNLISTED: f32 = 10.0;
/// What each letter after the prefix costs. It only decides among words that are equally likely.
const LETTER: f32 = 0.01;
/// A hyphen, a digit or a capital that the prefix lacks counts as so many letters. A grammar often
/// takes the first two anywhere.
const LETTERS_FOR_SIGN: usize = 5;
/// After one of these, mostly only an expression for addresses goes on, and it takes any string.
const ADDRESS_SIGNS: [char; 4] = ['.', '@', '_', '/'];
/// Each step is compared with all the catch-alls that have been met, so there are at most so many.
const MAX_CATCH_ALLS: usize = 32;

/// How many letters `letter` counts as.
fn length_of(letter: char) -> usize {
    if letter.is_uppercase()
        || letter.is_numeric()
        || letter.is_ascii_punctuation()
        || letter == ' '
    {
        LETTERS_FOR_SIGN
    } else {
        1
    }
}

impl Speller<'_> {
    /// Like [`Morphology::complete`](crate::Morphology::complete).
    #[must_use]
    pub fn complete(&mut self, prefix: &str, count: usize) -> Suggestions {
        let whole = self.complete_word(prefix, count);
        // After an elision or a hyphen, as in `l'ea`, the last part may be a word of its own.
        let last = prefix
            .rsplit(|sign| is_apostrophe(sign) || is_hyphen(sign))
            .next()
            .unwrap_or(prefix);
        let before = &prefix[..prefix.len() - last.len()];
        if !whole.is_empty() || before.is_empty() || last.is_empty() {
            return whole;
        }
        let mut joined = self.complete_word(last, count);
        joined.items.retain_mut(|item| {
            item.text.insert_str(0, before);
            self.is_correct(&item.text)
        });
        joined
    }

    fn complete_word(&mut self, prefix: &str, count: usize) -> Suggestions {
        self.begin();
        let prefix = self.normalized(prefix);
        let input: Vec<char> = prefix.chars().collect();
        let case = Case::of(prefix.chars());
        let wanted = count.saturating_mul(2).max(MIN_CANDIDATES);
        let mut candidates = self.commonest(&prefix, wanted);
        // A search that stops at its budget leaves none for the next, which then reports the cut.
        #[cfg(feature = "inflection")]
        let _ = crate::analogy::near::completions(
            &self.lexicon.analyzer,
            &mut self.subsets,
            &prefix,
            wanted,
            &mut candidates,
        );

        let is_turkic = prefix.contains('İ') || self.lexicon.is_turkic();
        let lowered = String::from_iter(Case::Capitals.strip(&input, is_turkic));
        let mut starts = Vec::from_iter(self.lexicon.beginnings(&prefix));
        starts.push(Case::Capitalised.apply(lowered.chars(), is_turkic));
        starts.shared_sort();
        starts.dedup();
        let has_weights = self.lexicon.analyzer.table.shape.weights;
        let more = if has_weights { MORE_FOR_WEIGHTS } else { 1 };
        let wanted = wanted.saturating_mul(more).saturating_add(candidates.len());
        let catch_alls = self.catch_alls(&lowered);
        let cut = self
            .shortest(starts, wanted, catch_alls, &mut candidates)
            .is_err();

        let apostrophe = prefix.matches(is_apostrophe).next();
        let mut known = Words::new(&mut self.lexicon, self.tuning);
        let mut items = Vec::new();
        for word in candidates {
            let Some(analysis) = known.analysis(&word, false) else {
                continue;
            };
            let letters: Vec<char> = known.own_spelling(&word).chars().collect();
            let mut text = known.in_case(&String::from_iter(&letters), case, is_turkic);
            if let Some(apostrophe) = apostrophe {
                text = text.replace(is_apostrophe, apostrophe);
            }
            let is_new = |&(place, letter): &(usize, char)| input.get(place) != Some(&letter);
            let shown = if case == Case::Capitals {
                &letters
            } else {
                &Vec::from_iter(text.chars())
            };
            let added: usize = shown
                .iter()
                .copied()
                .enumerate()
                .filter(is_new)
                .map(|(_, letter)| length_of(letter))
                .sum();
            let rarity = UNLISTED / RAREST * self.tuning.rarity(&letters);
            items.push(Suggestion {
                text,
                cost: analysis.weight + rarity + LETTER * added as f32,
            });
        }
        items.shared_sort_by(|a, b| a.cost.total_cmp(&b.cost).then_with(|| a.text.cmp(&b.text)));
        let mut shown = Interner::default();
        items.retain(|item| shown.intern(text_key(&item.text, 0)).1);
        items.truncate(count);
        self.shown(Suggestions {
            cut: cut && items.len() < count,
            items,
        })
    }

    /// Up to `wanted` listed or added words that begin with `prefix`, commonest first.
    fn commonest(&mut self, prefix: &str, wanted: usize) -> Vec<String> {
        let key: String = prefix.chars().map(listed_form).collect();
        let begins =
            |word: &&str| String::from_iter(word.chars().map(listed_form)).starts_with(&key);
        let added = self.lexicon.added.iter().filter(begins);
        let mut words: Vec<String> = added.take(wanted).map(String::from).collect();
        let mut listed: Vec<(u8, &str)> = self.tuning.listed_with(&key).collect();
        listed.shared_sort();
        let spelt = listed
            .into_iter()
            .filter_map(|(_, word)| self.lexicon.spelling_in_any_case(word));
        words.extend(spelt.take(wanted));
        words
    }

    /// Whether `text` with nonsense in it leads to the same `subset`, where only a catch-all is left.
    fn is_reached_by_nonsense(&mut self, subset: Subset, text: &str) -> Result<bool, Stop> {
        let Some((place, letters)) = nonsense(text) else {
            return Ok(false);
        };
        let probe = [&text[..place], &String::from_iter(letters), &text[place..]].concat();
        let start = self.subsets.start()?;
        Ok(self
            .subsets
            .read_text(start, &probe)?
            .is_some_and(|other| other.is(subset)))
    }

    /// Adds the shortest words that begin with one of `starts` to `found`, until it has `wanted`.
    ///
    /// This is Dial's algorithm: a queue for each length, taken in turn.
    fn shortest(
        &mut self,
        starts: Vec<String>,
        wanted: usize,
        mut catch_alls: Vec<Subset>,
        found: &mut Vec<String>,
    ) -> Result<(), Stop> {
        let alphabet = self.lexicon.analyzer.table.alphabet;
        let mut queues: VecDeque<Vec<(Subset, String)>> =
            alloc::vec![Vec::new(); LETTERS_FOR_SIGN + 1].into();
        for start in starts {
            let nothing = self.subsets.start()?;
            queues[0].extend(
                self.subsets
                    .read_text(nothing, &start)?
                    .map(|subset| (subset, start)),
            );
        }
        let mut outcome = Ok(());
        while queues.iter().any(|queue| !queue.is_empty()) {
            let mut queue = core::mem::take(&mut queues[0]);
            for (subset, text) in &queue {
                let mut is_suspect = text.ends_with(ADDRESS_SIGNS);
                if subset.accepts() && !text.is_empty() {
                    self.subsets.budget.spend(super::search::STEPS_PER_WORD)?;
                    is_suspect = Words::new(&mut self.lexicon, self.tuning)
                        .analysis(text, false)
                        .is_none();
                    found.extend((!is_suspect).then(|| text.clone()));
                }
                if found.len() >= wanted {
                    return Ok(());
                }
                let is_new = catch_alls.len() < MAX_CATCH_ALLS
                    && !catch_alls.iter().any(|other| other.is(*subset));
                if is_suspect && is_new && self.is_reached_by_nonsense(*subset, text)? {
                    catch_alls.push(*subset);
                }
            }
            let barred = Barred(&catch_alls);
            queue.retain(|&(subset, _)| !barred.has(subset));
            for (subset, text) in queue {
                let mut index = 0;
                while let Some(edge) = self.subsets.edge(subset, index) {
                    index += 1;
                    let symbol = alphabet.spelling(edge.column);
                    // A wildcard has no spelling, and stands for no word in particular.
                    let Some(first) = symbol.chars().next() else {
                        continue;
                    };
                    let queue = &mut queues[length_of(first)];
                    if queue.len() >= MAX_BEGINNINGS / LETTERS_FOR_SIGN {
                        outcome = Err(Stop::OverBudget);
                        continue;
                    }
                    self.subsets.budget.spend(1 + text.len())?;
                    let next = self.subsets.follow(subset, edge)?;
                    if !next.is_dead() && !barred.has(next) {
                        queue.push((next, [&text, symbol].concat()));
                    }
                }
            }
            queues.rotate_left(1);
        }
        outcome
    }
}
