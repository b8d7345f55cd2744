//! Gathers the corrections of one word.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;

use super::costs::{CASE, Slips};
use super::edits::{DEFAULT_DISTANCE, MAX_EDITS, MAX_WORD_LEN};
use super::hunspell;
use super::lookalikes::{Lookalikes, Symbols};
use super::product::Product;
use super::rank::Candidates;
use super::search::{self, Barred};
use super::words::Words;
use super::{SHARE_OF_CANDIDATES, SHARE_OF_PRODUCT, Speller, Suggestion, Suggestions};
use crate::format::table::Stop;
use crate::lexicon::entries::Wanted;
use crate::lexicon::guesses::nonsense;
use crate::search::lazy_dfa::Subset;
use crate::text::case::{Case, lowercase, with_initial};
use crate::text::characters::{is_blank, is_common_letter, is_letter};
use crate::text::distance::distance;

/// What a missing space costs. Most grammars have many words of one or two letters, and a split that
/// needs one of those is seldom right.
const RUN_TOGETHER: f32 = 1.0;
const SHORT_WORD: f32 = 0.4;
const MAX_SHORT_WORD_LEN: usize = 2;
/// What the missing apostrophe of an elision costs. Two words have a long analysis, which costs too.
const ELISION: f32 = 0.2;
/// A word is searched again for at most so many of the confusions that fit it.
const MAX_CONFUSIONS: usize = 32;
/// What it costs besides to correct one part of `cta-dog` alone, so that a listed whole comes first.
const ONE_PART: f32 = 0.05;
/// Hunspell's users expect an answer however far the word is. So if no candidate costs so little, a
/// word of so many letters gets a third edit, after so many letters that are taken to be right.
const MAX_LIKELY_COST: f32 = 1.3;
const MIN_LEN_FOR_THIRD_EDIT: usize = 6;
const KEPT_FOR_THIRD_EDIT: usize = 1;

/// The word that is corrected.
struct Input {
    text: String,
    letters: Vec<char>,
    case: Case,
    is_turkic: bool,
    /// Its letters without the capitals of its case.
    plain: Vec<char>,
    /// The most edits that a correction may have, if they are bounded.
    distance: Option<usize>,
}

impl Input {
    /// Whether `found` may be a correction: a word with the digits of the input, and no others.
    fn allows(&self, found: &[char]) -> bool {
        let is_digit = |letter: &&char| letter.is_ascii_digit();
        let digits = found.iter().filter(is_digit);
        digits.eq(self.letters.iter().filter(is_digit))
            && found
                .iter()
                .any(|&letter| is_common_letter(letter) || letter.is_alphabetic())
    }

    /// The edits within which every word is looked for.
    fn edits(&self) -> usize {
        self.distance.unwrap_or(DEFAULT_DISTANCE).min(MAX_EDITS)
    }

    /// Whether `found` keeps to the bound on edits, if there is one.
    fn is_near(&self, found: &[char]) -> bool {
        let is_within = |bound| {
            [&self.letters, &self.plain]
                .iter()
                .any(|written| distance(written, found, bound).is_some())
        };
        self.distance.is_none_or(is_within)
    }

    /// How unlikely it is that `found` was meant.
    fn cost(&self, found: &[char], slips: &mut Slips<'_>) -> f32 {
        let slip = match self.case {
            Case::Plain => slips.cost(found),
            case => slips.cost(&case.strip(found, self.is_turkic)),
        };
        let is_like = |(&a, &b)| lowercase(a) == lowercase(b);
        if self.case == Case::Capitals
            && self.case.apply(found.iter().copied(), self.is_turkic) == self.text
        {
            0.0
        } else if found.len() == self.letters.len() && found.iter().zip(&self.letters).all(is_like)
        {
            slip.min(CASE)
        } else {
            slip
        }
    }
}

impl Speller<'_> {
    /// Like [`Morphology::suggest`](crate::Morphology::suggest).
    #[must_use]
    pub fn suggest(&mut self, word: &str, count: usize) -> Suggestions {
        self.correct(word, count, None)
    }

    /// Like [`suggest`](Self::suggest), but only of the words within `distance` edits, which may be more
    /// than the two that it looks for.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert!(english.speller().suggest_within("catsss", 5, 1).is_empty());
    /// ```
    #[must_use]
    pub fn suggest_within(&mut self, word: &str, count: usize, distance: usize) -> Suggestions {
        self.correct(word, count, Some(distance))
    }

    fn correct(&mut self, word: &str, count: usize, distance: Option<usize>) -> Suggestions {
        if !word.contains(char::is_alphabetic) {
            return self.itself(word.into(), count);
        }
        let word = self.normalized(word);
        let mut best = self.search(word.clone(), count, distance);
        if !word.contains(is_blank) && best.items.first().is_none_or(|first| first.cost > 0.0) {
            self.add_by_parts(&word, count, distance, &mut best);
        }
        self.shown(best)
    }

    /// `text` as its own suggestion, if it is a word.
    fn itself(&mut self, text: String, count: usize) -> Suggestions {
        let is_word = self.lexicon.look_up(&text, Wanted::Verdict);
        let itself = is_word.then_some(Suggestion { text, cost: 0.0 });
        Suggestions {
            items: itself.into_iter().take(count).collect(),
            cut: false,
        }
    }

    /// `suggestions` after the `OCONV` of a Hunspell dictionary.
    pub(super) fn shown(&self, mut suggestions: Suggestions) -> Suggestions {
        if let Some(dictionary) = &self.lexicon.hunspell {
            for item in &mut suggestions.items {
                item.text = dictionary.shown(&item.text).into_owned();
            }
        }
        suggestions
    }

    /// `word` in the grammar's own normalisation.
    pub(super) fn normalized(&self, word: &str) -> String {
        let word = self
            .tuning
            .normalized(&self.lexicon.normalized(word))
            .into_owned();
        match &self.lexicon.hunspell {
            Some(dictionary) => dictionary.converted(&word).into_owned(),
            None => word,
        }
    }

    /// Adds what `word` is as several, such as `l'eua` and `cta-dog`: itself if all are right, or
    /// else with the one wrong part corrected.
    fn add_by_parts(
        &mut self,
        word: &str,
        count: usize,
        distance: Option<usize>,
        best: &mut Suggestions,
    ) {
        let mut parts = Vec::new();
        if !word.chars().all(is_letter) {
            self.check(word, |range, is_right| parts.push((range, is_right)));
        }
        let mut wrong = parts.iter().filter(|(_, is_right)| !is_right);
        let others = match (wrong.next(), wrong.next()) {
            (None, _) if parts.len() > 1 => alloc::vec![Suggestion {
                text: word.into(),
                cost: 0.0
            }],
            (Some((range, _)), None) if parts.len() > 1 => {
                let corrections = self.search(word[range.clone()].into(), count, distance);
                best.cut |= corrections.cut;
                let in_place = |part: Suggestion| Suggestion {
                    text: [&word[..range.start], &part.text, &word[range.end..]].concat(),
                    cost: part.cost + ONE_PART,
                };
                corrections.items.into_iter().map(in_place).collect()
            }
            _ => return,
        };
        for other in others {
            let place = best.items.partition_point(|item| item.cost <= other.cost);
            if best.items[..place]
                .iter()
                .all(|item| item.text != other.text)
            {
                best.items.retain(|item| item.text != other.text);
                best.items.insert(place, other);
            }
        }
        best.items.truncate(count);
    }

    /// The best corrections of `text` as a whole.
    fn search(&mut self, text: String, count: usize, distance: Option<usize>) -> Suggestions {
        let letters: Vec<char> = text.chars().take(MAX_WORD_LEN + 1).collect();
        if letters.len() > MAX_WORD_LEN {
            return Suggestions {
                cut: true,
                ..self.itself(text, count)
            };
        }
        self.begin();
        let case = Case::of(text.chars());
        let is_turkic = text.contains('İ') || self.lexicon.is_turkic();
        let input = Input {
            plain: case.strip(&letters, is_turkic),
            is_turkic,
            text,
            letters,
            case,
            distance,
        };
        let mut candidates = Candidates::new(self.memory_limit / SHARE_OF_CANDIDATES);
        let cut = self.gather(&input, &mut candidates);
        if case == Case::Plain {
            candidates.demote_capitals();
        }
        if case != Case::Capitals {
            candidates.demote_any_acronyms(&|word| self.lexicon.analyzer.accepts(word));
        }
        candidates.charge_for_rarity(&self.tuning);
        let show = |known: &mut Words<'_, '_>, found: &str| {
            let own = if found != input.text {
                &known.own_spelling(found)
            } else {
                found
            };
            known.in_case(own, case, is_turkic)
        };
        let mut known = Words::new(&mut self.lexicon, self.tuning);
        let mut best = candidates.best(&mut known, count, show);
        best.cut |= cut;
        best
    }

    /// Adds every word that is near the `input` to `candidates`, and says whether a search was cut.
    fn gather(&mut self, input: &Input, candidates: &mut Candidates) -> bool {
        let catch_alls = self.catch_alls(&input.text);
        let dictionary = self.lexicon.hunspell;
        let mut others = Vec::new();
        let mut cut = self
            .find_lookalikes(&input.plain, &catch_alls, &mut others)
            .is_err();
        cut |= self.find_own_words(input, &mut others).is_err();
        if input.edits() > 0 && !dictionary.is_some_and(|it| it.settings.suggests_no_splits) {
            cut |= self.split(input, candidates).is_err();
        }

        let tuning = self.tuning;
        let mut slips = Slips::new(&input.plain, &tuning, &mut self.letters);
        let cheapest = Cell::new(f32::INFINITY);
        let mut add = |found: &[char]| {
            if input.allows(found) {
                let cost = input.cost(found, &mut slips);
                cheapest.set(cheapest.get().min(cost));
                candidates.add(found, cost);
            }
        };
        for found in others.iter().map(|word| Vec::from_iter(word.chars())) {
            if input.is_near(&found) {
                add(&found);
            }
        }
        // No word with a new digit is offered, nor an address, and those are much of a grammar.
        let mut letters = Vec::from_iter(('0'..='9').chain(['@']));
        letters.retain(|letter| !input.letters.contains(letter));
        let barred = Barred(&catch_alls);
        let mut is_cut = |inputs: [&[char]; 2], edits: usize, kept: usize| match &dictionary {
            Some(dictionary) => hunspell::near(dictionary, inputs, edits, kept, &mut add).is_err(),
            None => {
                let max_bytes = self.memory_limit / SHARE_OF_PRODUCT;
                let product = Product::new(&mut self.nfa, inputs, edits, &letters, max_bytes);
                search::spell(&product, &mut self.nfa, &mut self.subsets, barred, &mut add).is_err()
            }
        };
        let (inputs, edits) = ([&input.letters[..], &input.plain], input.edits());
        cut |= is_cut(inputs, edits, 0) || input.distance > Some(MAX_EDITS);

        // A confusion counts as one edit, however many letters it has.
        let confusions = tuning.confusions_in(&input.plain);
        let long = confusions.iter().filter(|confusion| confusion.is_long());
        let mut rewritten = long
            .map(|confusion| confusion.corrected(&input.plain))
            .filter(|other| edits > 0 && other.len() <= MAX_WORD_LEN);
        for other in rewritten.by_ref().take(MAX_CONFUSIONS) {
            cut |= is_cut([&other, &other], edits - 1, 0);
        }
        let is_far =
            cheapest.get() > MAX_LIKELY_COST && input.letters.len() >= MIN_LEN_FOR_THIRD_EDIT;
        if dictionary.is_some() && is_far && input.distance.is_none() {
            cut |= is_cut(inputs, edits + 1, KEPT_FOR_THIRD_EDIT);
        }
        cut || rewritten.next().is_some()
    }

    /// Finds the words near the `input` that no search of the tables does: those that the user has added,
    /// and the two words that a confusion gives, as in `a lot`.
    fn find_own_words(&mut self, input: &Input, found: &mut Vec<String>) -> Result<(), Stop> {
        let mut slips = Slips::new(&input.plain, &self.tuning, &mut self.letters);
        for word in self.lexicon.added.iter() {
            let letters = Vec::from_iter(word.chars());
            if letters.len().abs_diff(input.letters.len()) <= input.edits()
                && input.cost(&letters, &mut slips) <= input.edits() as f32
            {
                found.push(word.into());
            }
        }
        for confusion in self.tuning.confusions_in(&input.plain) {
            if confusion.meant.contains(' ') {
                found.push(String::from_iter(confusion.corrected(&input.plain)));
            }
        }
        #[cfg(feature = "inflection")]
        {
            let (analyzer, mut own) = (self.lexicon.analyzer, Vec::new());
            let outcome = crate::analogy::near::near(
                &analyzer,
                &mut self.subsets,
                &input.plain,
                input.edits(),
                &mut own,
            );
            found.extend(own.into_iter().filter(|word| analyzer.accepts(word)));
            outcome?;
        }
        Ok(())
    }

    fn find_lookalikes(
        &mut self,
        input: &[char],
        catch_alls: &[Subset],
        found: &mut Vec<String>,
    ) -> Result<(), Stop> {
        let alphabet = self.lexicon.analyzer.table.alphabet;
        let mut search = Lookalikes {
            alphabet,
            symbols: self
                .symbols
                .get_or_insert_with(|| Symbols::new(&alphabet, &mut self.letters)),
            subsets: &mut self.subsets,
            letters: &mut self.letters,
            barred: Barred(catch_alls),
        };
        search.find(input, &self.tuning, found)
    }

    /// The subsets in which nonsense of the letters of `word` stays, in each case. Only a catch-all
    /// is left there, so a search that went on would try every string.
    pub(super) fn catch_alls(&mut self, word: &str) -> Vec<Subset> {
        if self.lexicon.hunspell.is_some() {
            return Vec::new();
        }
        let lowered = String::from_iter(word.chars().map(lowercase));
        let cases = [
            with_initial(&lowered, true),
            lowered.to_uppercase(),
            lowered,
        ];
        let mut stays_in = |word: &String| {
            let (place, letters) = nonsense(word)?;
            let letters = String::from_iter(letters);
            let beginning = [&word[..place], &letters, &letters].concat();
            let start = self.subsets.start().ok()?;
            let subset = self.subsets.read_text(start, &beginning).ok()??;
            let again = self.subsets.read_text(subset, &letters).ok()??;
            (again.is(subset) && !self.lexicon.look_up(&beginning, Wanted::Verdict))
                .then_some(subset)
        };
        cases.iter().filter_map(&mut stays_in).collect()
    }

    /// Adds each way to make two words of the input: with a space, or with an elision as in `l'eau`.
    fn split(&mut self, input: &Input, candidates: &mut Candidates) -> Result<(), Stop> {
        let (written, plain) = (&input.letters, &input.plain);
        let may_elide = self.lexicon.has_letter('\'');
        for place in 1..written.len() {
            if !written[place - 1].is_alphabetic() || !written[place].is_alphabetic() {
                continue;
            }
            let first = self.accepted_spelling(&plain[..place], &written[..place])?;
            let elided = [&plain[..place], &['\'']].concat();
            let is_elided = may_elide && self.accepted_spelling(&elided, &elided)?.is_some();
            if (first.is_some() || is_elided)
                && let Some(second) = self.accepted_spelling(&plain[place..], &written[place..])?
            {
                if is_elided {
                    candidates.add(&[&elided, second].concat(), ELISION);
                }
                if let Some(first) = first {
                    let is_short = first.len().min(second.len()) <= MAX_SHORT_WORD_LEN;
                    let cost = RUN_TOGETHER + if is_short { SHORT_WORD } else { 0.0 };
                    candidates.add(&[first, &[' '], second].concat(), cost);
                }
            }
        }
        Ok(())
    }

    /// `plain` if it is a word, or else `written` if that is. The subsets answer far sooner than a
    /// lookup would, since the other searches go through them anyway.
    fn accepted_spelling<'w>(
        &mut self,
        plain: &'w [char],
        written: &'w [char],
    ) -> Result<Option<&'w [char]>, Stop> {
        let start = self.subsets.start()?;
        for word in core::iter::once(plain).chain((written != plain).then_some(written)) {
            let end = self.subsets.read_text(start, &String::from_iter(word))?;
            if end.is_some_and(Subset::accepts) {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }
}
