//! Checks the user's own words against their models, and stores them as [`own`](crate::analogy::own) reads them.
//!
//! A word and its model share an ending, and what comes before that is swapped in every form. If a form of the
//! model changes a letter there, the same letter changes in the word: `pensar` has `pienso`, so `sentar`
//! has `siento`. A sample of the model's forms shows which such changes it has.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::cells::Scope;
use super::lexemes::Lexeme;
use super::walk::Walker;
use crate::analogy::map::Map;
use crate::analogy::own::{MAX_WORD_LEN, OwnWord, OwnWords, SEPARATOR};
use crate::analogy::stem::{Member, bare_text, shared_end, shared_start, start_of};
use crate::api::lemma::{Compound, with_undeclared_tags};
use crate::api::tags::split_by_names;
use crate::format::sections::join_sections;
use crate::search::interner::TextMap;
use crate::sort::SharedSort;
use crate::text::normalize::canonical;
use crate::text::written::Capitals;
use crate::{Morphology, Part};

/// So many analyses of a model are sampled. That is all of most paradigms outside agglutinative languages.
const SAMPLED_CELLS: usize = 96;
/// The most letters that one letter of a stem may become.
const MAX_CHANGE_LEN: usize = 2;
/// The most stems of one word.
const MAX_STEMS: usize = 16;
/// An own word may have half the bytes of its forms.
const MAX_LEMMA_LEN: usize = MAX_WORD_LEN / 2;

/// The user's own words, for [`Morphology::with_words`]. [`Morphology::words`] makes them, and they suit only
/// that grammar.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Words(pub(crate) Vec<u8>);

impl fmt::Debug for Words {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(OwnWords::new(&self.0).iter().map(|own| own.word))
            .finish()
    }
}

impl Words {
    /// The bytes that a `.tables` file holds them as.
    #[doc(hidden)]
    #[must_use]
    pub fn __into_bytes(self) -> Vec<u8> {
        self.0
    }
}

/// The error of a row whose model the grammar lacks, or whose word is none.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WordsError {
    row: usize,
    is_in_model: bool,
    message: String,
}

impl WordsError {
    /// The number of the row, from 0.
    #[must_use]
    pub fn row(&self) -> usize {
        self.row
    }

    /// Whether the fault is in the row's model, and not in its word.
    #[must_use]
    pub fn is_in_model(&self) -> bool {
        self.is_in_model
    }
}

impl fmt::Display for WordsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for WordsError {}

/// A word of the grammar that others are like.
#[derive(Clone)]
struct Model {
    lexeme: Lexeme,
    /// Its dictionary form.
    lemma: String,
    sigils: String,
    /// Its sampled forms, without their prefixes.
    forms: Vec<String>,
    /// Whether it has other forms.
    is_open: bool,
}

struct Builder<'m, 'a> {
    morphology: &'m Morphology<'a>,
    walker: Walker<'a>,
    /// By what a row calls them.
    models: TextMap<Vec<Model>>,
    /// What each word so far is like.
    likes: TextMap<String>,
    records: Vec<String>,
}

/// The words of `morphology` with those of `rows`.
pub(crate) fn build(
    morphology: &Morphology<'_>,
    rows: &[(&str, &str)],
) -> Result<Words, WordsError> {
    let earlier = OwnWords::new(morphology.analyzer.own_words);
    let mut likes = TextMap::new();
    for own in earlier.iter() {
        likes.insert(own.word, [own.like, own.class].concat());
    }
    let mut builder = Builder {
        morphology,
        walker: morphology.with_own_words(&[]).walker(),
        models: TextMap::new(),
        likes,
        records: (0..earlier.words.len())
            .map(|number| earlier.words.text(number).into())
            .collect(),
    };
    for (row, (word, like)) in rows.iter().enumerate() {
        let fault = |(is_in_model, message)| WordsError {
            row,
            is_in_model,
            message,
        };
        builder
            .add(&canonical(word.trim()), like.trim())
            .map_err(fault)?;
    }
    Ok(Words(write(builder.records)))
}

impl Builder<'_, '_> {
    /// The error says whether the model is at fault, and how.
    fn add(&mut self, word: &str, like: &str) -> Result<(), (bool, String)> {
        if word.is_empty() || word.contains(char::is_control) {
            return Err((
                false,
                "the word is empty, or has a control character".into(),
            ));
        } else if word.len() > MAX_LEMMA_LEN {
            return Err((
                false,
                alloc::format!("the word has more than {MAX_LEMMA_LEN} bytes"),
            ));
        }
        let mut like = String::from(like);
        if !like.is_empty() && self.models(&like).is_empty() {
            let earlier = self.likes.get(&canonical(&like)).cloned();
            like = earlier.ok_or_else(|| (true, self.why_no_model(word, &like)))?;
        }
        if like.is_empty() {
            self.records
                .push(record(&[word, "", "", "", "", word, "", ""]));
        } else {
            let records = Vec::from_iter(self.models(&like).iter().map(|model| model.record(word)));
            self.records.extend(records);
        }
        self.likes.insert(word, like);
        Ok(())
    }

    fn why_no_model(&self, word: &str, like: &str) -> String {
        let mut lexicon = self.morphology.lexicon();
        lexicon.read(like, Capitals::Any);
        let lemma = lexicon
            .entries
            .iter()
            .find(|entry| !entry.is_guess)
            .map(|entry| self.morphology.lemma(entry.analysis));
        match lemma.filter(|lemma| lemma != like) {
            Some(lemma) => alloc::format!(
                "`{like}` is a form of `{lemma}`, and `{word}` must be like a dictionary form"
            ),
            None if lexicon.has(word, Capitals::Regular) => alloc::format!(
                "the grammar has no word `{like}`, but has `{word}`; the new word comes first"
            ),
            None => alloc::format!("the grammar has no word `{like}` for `{word}` to be like"),
        }
    }

    /// The words of the grammar that `like` names: a lemma, and then any of its first tags.
    fn models(&mut self, like: &str) -> &[Model] {
        if !self.models.contains_key(like) {
            self.walker.begin();
            let parts = with_undeclared_tags(split_by_names(like, self.morphology.tags));
            let length = match parts.first() {
                Some(Part::Text(lemma)) => lemma.len(),
                _ => like.len(),
            };
            let (lemma, class) = like.split_at(length);
            let lexemes = self
                .walker
                .listed_lexemes(self.morphology.analyzer, lemma)
                .unwrap_or_default();
            let with_class = |lexeme| Lexeme {
                class: class.into(),
                ..lexeme
            };
            let models = lexemes
                .into_iter()
                .filter_map(|lexeme| self.model(with_class(lexeme)))
                .collect();
            self.models.insert(like, models);
        }
        self.models.get(like).map_or(&[], Vec::as_slice)
    }

    fn model(&mut self, lexeme: Lexeme) -> Option<Model> {
        let mut found = self.walker.real_cells(&lexeme, Scope::plain(SAMPLED_CELLS));
        if found.cells.is_empty() {
            found = self.walker.real_cells(
                &lexeme,
                Scope {
                    allows: &|_, _, _| true,
                    ..Scope::plain(SAMPLED_CELLS)
                },
            );
        }
        found
            .cells
            .retain(|cell| cell.after.starts_with(&lexeme.class));
        let (mut forms, mut sigils, mut lemma) =
            (Vec::<String>::new(), String::new(), String::new());
        for cell in found.cells.iter().filter(|_| lexeme.tail.is_empty()) {
            let analysis = cell.around(&lexeme.walked);
            sigils.extend(
                cell.after
                    .chars()
                    .next()
                    .filter(|&sigil| !sigils.contains(sigil)),
            );
            for (form, _) in self.walker.generate(&analysis).results().take(MAX_STEMS) {
                if lemma.is_empty() {
                    lemma =
                        Compound::new(split_by_names(&analysis, self.morphology.tags)).lemma(form);
                }
                forms.push(form[start_of(&lemma, form, Member::Only)..].into());
            }
        }
        forms.shared_sort();
        forms.dedup();
        (!lemma.is_empty()).then_some(Model {
            lexeme,
            lemma,
            sigils,
            forms,
            is_open: found.is_cut || found.has_others,
        })
    }
}

fn record(fields: &[&str]) -> String {
    fields.join(SEPARATOR.encode_utf8(&mut [0; 4]))
}

/// The stems of the word and of the model in a `form` of the model that changes one letter of `theirs`. The
/// model's lemma goes on with `ending`.
fn changed_stems(ours: &str, theirs: &str, ending: &str, form: &str) -> Option<(String, String)> {
    let at = shared_start(theirs, form);
    let letter = theirs[at..].chars().next()?;
    let (kept, rest) = (&theirs[at + letter.len_utf8()..], &form[at..]);
    // The letter is replaced by as many letters as let the most of the lemma follow, and by one if that is a tie.
    let lengths = rest
        .char_indices()
        .map(|(at, _)| at)
        .chain([rest.len()])
        .take(MAX_CHANGE_LEN + 1);
    let fitting = lengths
        .enumerate()
        .filter(|&(_, length)| rest[length..].starts_with(kept));
    let (_, length) = fitting.max_by_key(|&(count, length)| {
        (
            shared_start(ending, &rest[length + kept.len()..]),
            count == 1,
        )
    })?;
    if at == 0 && kept.is_empty() && shared_start(ending, &rest[length..]) == 0 {
        // The form is nothing like the lemma.
        return None;
    }
    let place = if at == 0 && ours.starts_with(letter) {
        Some(0)
    } else {
        ours.rfind(letter)
    };
    let place = place.filter(|&place| !kept.is_empty() || place + letter.len_utf8() == ours.len());
    let changed = place.map_or_else(
        || ours.into(),
        |place| {
            [
                &ours[..place],
                &rest[..length],
                &ours[place + letter.len_utf8()..],
            ]
            .concat()
        },
    );
    Some((changed, form[..at + length + kept.len()].into()))
}

impl Model {
    /// The record of a `word` that is like it.
    fn record(&self, word: &str) -> String {
        let length = shared_end(word, &self.lemma);
        let ours = &word[..word.len() - length];
        let (theirs, ending) = self.lemma.split_at(self.lemma.len() - length);
        let mut stems: Vec<(String, String, Option<&str>)> =
            alloc::vec![(ours.into(), theirs.into(), None)];
        for form in &self.forms {
            if stems.len() < MAX_STEMS && !stems.iter().any(|stem| form.starts_with(&stem.1)) {
                stems.extend(
                    changed_stems(ours, theirs, ending, form)
                        .map(|(ours, theirs)| (ours, theirs, None)),
                );
            }
        }
        for form in &self.forms {
            let fitting = stems.iter_mut().filter(|stem| form.starts_with(&stem.1));
            if let Some((_, theirs, shared)) = fitting.max_by_key(|stem| stem.1.len()) {
                let rest = &form[theirs.len()..];
                *shared =
                    Some(&rest[..shared.map_or(rest.len(), |shared| shared_start(shared, rest))]);
            }
        }
        let mut fields = alloc::vec![
            word,
            &self.lemma,
            &self.lexeme.walked,
            &self.lexeme.class,
            &self.sigils
        ];
        for (ours, theirs, shared) in &stems {
            let mut shared = shared.unwrap_or_default().chars();
            // A form outside the sample may change one more letter.
            if self.is_open {
                shared.next_back();
            }
            fields.extend([ours, theirs, shared.as_str()]);
        }
        record(&fields)
    }
}

fn write(mut records: Vec<String>) -> Vec<u8> {
    if records.is_empty() {
        return Vec::new();
    }
    records.shared_sort();
    records.dedup();
    let keyed = |record: &'_ String| record.find(SEPARATOR).unwrap_or(0);
    let words = Map::write(
        &mut records
            .iter()
            .map(|record| (&record.as_bytes()[..keyed(record)], record.as_bytes())),
    );
    let mut index = Vec::new();
    let mut max_spaces = 0;
    for (record, number) in records.iter().zip(0_u32..) {
        let own = OwnWord::new(record);
        max_spaces = max_spaces.max(own.word.matches(' ').count() as u8);
        for (stem, place) in own.stems().zip(0_u8..) {
            let [a, b, c, d] = number.to_le_bytes();
            index.push((
                bare_text(&[stem.ours, stem.shared].concat()),
                [a, b, c, d, place],
            ));
        }
    }
    index.shared_sort();
    let index = Map::write(
        &mut index
            .iter()
            .map(|(key, value)| (key.as_bytes(), &value[..])),
    );
    let mut bytes = Vec::new();
    join_sections(&[words, index, alloc::vec![max_spaces]], &mut bytes);
    bytes
}
