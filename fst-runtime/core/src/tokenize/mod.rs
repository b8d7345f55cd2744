//! Running text as `hfst-tokenize` cuts it: at each place, the longest match whose contexts hold.

mod cohort;
pub mod prefixes;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::num::NonZeroUsize;
use core::ops::Range;

use crate::api::morphology::Morphology;
use crate::api::readings::Readings;
use crate::format::markers::{
    self, BACKTRACK, CONTEXTS, EDGE, INPUT_MARK, MAX_CONTEXTS, PIN, PUNCTUATION, WHITESPACE,
};
use crate::text::atoms::floor_boundary;
use crate::tokenize::prefixes::Prefixes;
pub use cohort::{Cohort, CohortReading, SubReading};

/// No token is longer than so many bytes, and no context than so many characters.
pub const MAX_TOKEN_LEN: usize = 4096;
/// Nearly every context is one character, so that is tried first.
pub const MAX_CONTEXT_LEN: usize = 256;
/// The readings of backtracked words multiply, so a token keeps only so many.
const MAX_BACKTRACKED: usize = 1000;
/// Finding the place of a mark takes a lookup for each character, so a token gets only so many.
const MAX_PINS: usize = 20_000;

/// Whether `token` has no room for another character, and so may be only the beginning of a match.
fn is_at_limit(token: &str) -> bool {
    token.len() + char::MAX.len_utf8() > MAX_TOKEN_LEN
}

/// The contexts that hold around some text, as a bit for each.
pub type Contexts = u32;

/// Cuts text into [`Cohort`]s, by a pmatch script or by any analyser.
///
/// An analyser's words must have white space or punctuation on both sides.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let mut tokenizer = english.tokenizer();
/// assert_eq!(tokenizer.tokenize("cats, catsup, leaves").len(), 2);
/// ```
pub struct Tokenizer<'a> {
    prefixes: Prefixes<'a>,
    /// The numbers of the script's contexts, if it is a script.
    contexts: Option<Vec<usize>>,
    /// Whether the empty text is a match. HFST then has an empty token wherever there is no longer one.
    matches_nothing: bool,
    weight_classes: Option<NonZeroUsize>,
    readings: Readings<()>,
    ends: Vec<usize>,
    word: String,
    pins_left: usize,
}

impl fmt::Debug for Tokenizer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokenizer").finish_non_exhaustive()
    }
}

impl<'a> Morphology<'a> {
    /// The tokens of `text`, as [`Tokenizer`] finds them.
    #[must_use]
    pub fn tokenize(&self, text: &str) -> Vec<Cohort> {
        self.tokenizer().tokenize(text)
    }

    /// For tokenising many texts. It keeps what it has worked out about the tables.
    #[must_use]
    pub fn tokenizer(&self) -> Tokenizer<'a> {
        let prefixes = Prefixes::of_analyzer(self, false);
        let contexts = (0..MAX_CONTEXTS).filter(|&number| prefixes.reads(markers::context(number)));
        Tokenizer {
            contexts: prefixes.reads(CONTEXTS).then(|| contexts.collect()),
            prefixes,
            matches_nothing: self.accepts(""),
            weight_classes: None,
            readings: Readings::new(),
            ends: Vec::new(),
            word: String::new(),
            pins_left: 0,
        }
    }
}

impl Tokenizer<'_> {
    /// Keeps only the readings with so many of the lowest weights. `hfst-tokenize --giella-cg` keeps
    /// two.
    #[must_use]
    pub fn weight_classes(self, weight_classes: Option<NonZeroUsize>) -> Self {
        Tokenizer {
            weight_classes,
            ..self
        }
    }

    /// The tokens of `text`. What no token matches is left out.
    #[must_use]
    pub fn tokenize(&mut self, text: &str) -> Vec<Cohort> {
        let mut cohorts = Vec::new();
        let mut ends = Vec::new();
        let mut start = 0;
        let mut done = 0;
        while start < text.len() || (start == text.len() && done < start) {
            self.__ends(&text[start..], &mut ends);
            let longest = ends.iter().rev().find_map(|length| {
                let range = start..start + length;
                let contexts = self.__contexts(text, range.clone());
                let cohort = self.__cohort(&text[range.clone()], contexts)?;
                Some(Cohort { range, ..cohort })
            });
            let step = text[start..].chars().next().map_or(1, char::len_utf8);
            done = longest.as_ref().map_or(done, |cohort| cohort.range.end);
            start = done.max(start + step);
            cohorts.extend(longest);
        }
        cohorts
    }

    /// The lengths of the matches that `text` begins with, shortest first, whatever their contexts.
    #[doc(hidden)]
    pub fn __ends(&mut self, text: &str, ends: &mut Vec<usize>) {
        let length = floor_boundary(text, MAX_TOKEN_LEN);
        let read = self.prefixes.ends(&text[..length], ends);
        if let Some(marker) = text[..read].find(markers::is_marker) {
            ends.retain(|&end| end <= marker);
        }
        if self.matches_nothing {
            ends.insert(0, 0);
        }
    }

    /// The contexts that hold around `range` of `text`.
    #[doc(hidden)]
    pub fn __contexts(&mut self, text: &str, range: Range<usize>) -> Contexts {
        let before = &text[..range.start];
        // A token that is cut is given and marked, whatever follows it.
        let after = if is_at_limit(&text[range.clone()]) {
            ""
        } else {
            &text[range.end..]
        };
        let Some(numbers) = self.contexts.take() else {
            let separates = |next| WHITESPACE.contains(next) || PUNCTUATION.contains(next);
            return [before.chars().next_back(), after.chars().next()]
                .into_iter()
                .flatten()
                .all(separates)
                .into();
        };
        let mut holding = 0;
        for &number in &numbers {
            let holds = if number % 2 == 0 {
                self.holds(number, before.chars().rev())
            } else {
                self.holds(number, after.chars())
            };
            holding |= Contexts::from(holds) << number;
        }
        self.contexts = Some(numbers);
        holding
    }

    /// Whether the context `number` matches the beginning of `outward`.
    fn holds(&mut self, number: usize, outward: impl Iterator<Item = char> + Clone) -> bool {
        for most in [1, MAX_CONTEXT_LEN] {
            self.word.clear();
            self.word.extend([CONTEXTS, markers::context(number)]);
            self.word.extend(outward.clone().chain([EDGE]).take(most));
            let read = self.prefixes.ends(&self.word, &mut self.ends);
            // The first is that of `CONTEXTS` alone.
            if self.ends.len() > 1 || read < self.word.len() {
                break;
            }
        }
        self.ends.len() > 1
    }

    /// `token` with the readings that `contexts` allow, if there are any.
    #[doc(hidden)]
    pub fn __cohort(&mut self, token: &str, contexts: Contexts) -> Option<Cohort> {
        self.pins_left = MAX_PINS;
        let (mut cohort, splits) = self.look_up(token, contexts)?;
        for places in splits {
            self.backtrack(token, &places, &mut cohort);
        }
        cohort.is_cut |= self.pins_left == 0 || is_at_limit(token);
        Some(cohort)
    }

    /// The cohort before backtracking, and the places at which each reading asks for that.
    fn look_up(&mut self, token: &str, contexts: Contexts) -> Option<(Cohort, Vec<Vec<usize>>)> {
        if self.contexts.is_none() && contexts == 0 {
            return None;
        }
        self.prefixes.look_up(token, &mut self.readings);
        let mut cohort = Cohort {
            range: 0..token.len(),
            readings: Vec::new(),
            is_cut: self.readings.is_cut(),
        };
        let is_allowed = |output: &str| {
            output
                .chars()
                .filter_map(markers::context_number)
                .all(|number| contexts >> number & 1 == 1)
        };
        let allowed = self
            .readings
            .iter()
            .filter(|reading| is_allowed(reading.as_str()));
        let outputs: Vec<(String, f32)> = allowed
            .map(|reading| (reading.as_str().into(), reading.weight()))
            .collect();
        let mut splits = Vec::new();
        let (mut classes, mut last_weight) = (0, None);
        for (output, weight) in outputs {
            classes += usize::from(last_weight.replace(weight) != Some(weight));
            if self.weight_classes.is_some_and(|most| classes > most.get()) {
                break;
            }
            let (reading, places) = self.reading(token, &output, weight);
            let is_same = |other: &CohortReading| {
                let [own, others] = [&reading, other]
                    .map(|one| one.words.iter().map(|word| (&word.range, &word.analysis)));
                own.eq(others)
            };
            if !cohort.readings.iter().any(is_same) {
                cohort.readings.push(reading);
            }
            if !places.is_empty() && !splits.contains(&places) {
                splits.push(places);
            }
        }
        (!cohort.readings.is_empty()).then_some((cohort, splits))
    }

    /// An input mark ends a word, unless it only gives the place of a backtracking mark.
    fn reading(&mut self, token: &str, output: &str, weight: f32) -> (CohortReading, Vec<usize>) {
        let ends = self
            .places_of_marks(token, output)
            .into_iter()
            .chain([token.len()]);
        let (mut words, mut splits) = (Vec::new(), Vec::new());
        let mut analysis = String::new();
        let mut start = 0;
        let mut pieces = output.split(INPUT_MARK).zip(ends).peekable();
        while let Some((piece, end)) = pieces.next() {
            analysis.extend(piece.chars().filter(|&next| !markers::is_marker(next)));
            let is_last = pieces.peek().is_none();
            if piece.ends_with(BACKTRACK) && !is_last {
                splits.extend(Some(end).filter(|&end| end > 0 && end < token.len()));
            } else if !analysis.is_empty() || (is_last && words.is_empty()) {
                let analysis = core::mem::take(&mut analysis);
                words.push(SubReading {
                    range: start..end,
                    analysis,
                    weight,
                });
                start = end;
            }
        }
        splits.dedup();
        (
            CohortReading {
                words,
                is_backtracked: false,
            },
            splits,
        )
    }

    /// How much of `token` has been read at each input mark of `output`.
    fn places_of_marks(&mut self, token: &str, output: &str) -> Vec<usize> {
        let mut places = Vec::new();
        // The token up to the last mark, with pins, and the output that those give.
        let mut pinned = String::new();
        let mut wanted = String::from(output);
        let mut start = 0;
        while wanted.contains(INPUT_MARK) {
            wanted = wanted.replacen(INPUT_MARK, PIN.encode_utf8(&mut [0; 4]), 1);
            let mut tried = (start..=token.len()).filter(|&place| token.is_char_boundary(place));
            let place = tried.find(|&place| {
                self.pins_left = self.pins_left.saturating_sub(1);
                self.pins_left > 0 && {
                    let word =
                        alloc::format!("{pinned}{}{PIN}{}", &token[start..place], &token[place..]);
                    self.prefixes.look_up(&word, &mut self.readings);
                    self.readings
                        .iter()
                        .any(|reading| reading.as_str() == wanted)
                }
            });
            let place = place.unwrap_or(token.len());
            pinned.extend(token[start..place].chars().chain([PIN]));
            places.push(place);
            start = place;
        }
        places
    }

    /// Adds the readings that `token` has as separate words, which end at `places`.
    fn backtrack(&mut self, token: &str, places: &[usize], cohort: &mut Cohort) {
        let mut combinations: Vec<Vec<SubReading>> = alloc::vec![Vec::new()];
        let mut start = 0;
        for &end in places.iter().chain([&token.len()]) {
            let is_blank = |next| WHITESPACE.contains(next);
            let word = token[start..end].trim_matches(is_blank);
            let offset = end - token[start..end].trim_start_matches(is_blank).len();
            let contexts = self.__contexts(word, 0..word.len());
            let Some((alone, _)) = self.look_up(word, contexts) else {
                return;
            };
            let place = |inner: usize| match inner {
                0 => start,
                _ if inner == word.len() => end,
                _ => offset + inner,
            };
            let moved = |sub: &SubReading| SubReading {
                range: place(sub.range.start)..place(sub.range.end),
                ..sub.clone()
            };
            let longer = combinations.iter().flat_map(|before| {
                alone.readings().map(move |next| {
                    before
                        .iter()
                        .cloned()
                        .chain(next.words.iter().map(moved))
                        .collect()
                })
            });
            combinations = longer.take(MAX_BACKTRACKED).collect();
            cohort.is_cut |= alone.is_cut || combinations.len() == MAX_BACKTRACKED;
            start = end;
        }
        for words in combinations {
            if cohort.readings.iter().all(|other| other.words != words) {
                cohort.readings.push(CohortReading {
                    words,
                    is_backtracked: true,
                });
            }
        }
    }
}
