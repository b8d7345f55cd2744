//! The bytes of a trained model, which are read in place.
//!
//! They are [sections](crate::format::sections):
//!
//! 1. Four for the [rows](super::rows) of weights, or three for the [rows](super::sorted_rows) of an older file.
//! 2. The classes, as a [list of names](crate::format::names). An empty name begins each attribute
//!    from [`FIRST_FEATURE`](super::classifier::FIRST_FEATURE) on, and the three of casing are `=`.
//! 3. The rules for lemmas and for contractions, likewise.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::key::{Key, Kind};
use super::rows::{Entry, Rows, Scratch, add_entries, decode, write_rows};
use super::sorted_rows::SortedRows;
use super::weights::{Block, Weights};
use super::word::Word;
use crate::format::names::Names;
use crate::format::sections::{join_sections, split_sections};
use crate::text::characters::CharClass;
use crate::text::normalize::{canonical, decompose};

/// The name of each class of casing. No part of speech or feature is spelt so.
pub const CASING_CLASS: &str = "=";

/// What a model says of its treebank as a whole. Each is the one weight of its key, and a model may
/// lack any.
#[derive(Clone, Copy)]
pub enum Convention {
    /// The code of the apostrophe that lemmas are spelt with. A model that has it was trained on
    /// canonical spellings.
    Apostrophe,
    /// It has weights for where tokens and sentences end.
    Boundaries,
    /// It has rules for contractions.
    Contractions,
}

impl Convention {
    /// Where a model has it.
    #[must_use]
    pub fn key(self) -> Key {
        Kind::Convention.of(self as Key)
    }
}

pub(crate) struct Model<'a> {
    rows: Rows<'a>,
    /// What an older file has in place of `rows`.
    sorted_rows: Option<SortedRows<'a>>,
    classes: Names<'a>,
    rules: Names<'a>,
    scratch: Box<Scratch>,
}

/// The classes of each attribute, given the names of all classes.
pub fn attributes<'a>(names: impl Iterator<Item = &'a str>) -> Vec<Range<usize>> {
    let mut attributes: Vec<Range<usize>> = Vec::new();
    let mut previous = "";
    for (class, name) in names.enumerate() {
        let is_first = name.is_empty() || (name == CASING_CLASS && previous != CASING_CLASS);
        match attributes.last_mut().filter(|_| !is_first) {
            Some(attribute) => attribute.end += 1,
            None => attributes.push(class..class + 1),
        }
        previous = name;
    }
    attributes
}

/// The bytes of a model. `entries` are keys, classes and weights, in order.
#[must_use]
pub fn write_model(entries: &[Entry], classes: &[String], rules: &[String]) -> Vec<u8> {
    let mut bytes = Vec::new();
    join_sections(&write_rows(entries, classes.len()), &mut bytes);
    let names = [Names::write(classes, &[]), Names::write(rules, &[])];
    join_sections(&names, &mut bytes);
    bytes
}

impl<'a> Model<'a> {
    /// Bytes that are no model give one that knows nothing.
    pub fn new(bytes: &'a [u8]) -> Self {
        if let Some([rows @ .., classes, rules]) = split_sections::<5>(bytes) {
            return Model {
                rows: Rows::default(),
                sorted_rows: Some(SortedRows::new(rows)),
                classes: Names::new(classes),
                rules: Names::new(rules),
                scratch: Box::default(),
            };
        }
        let [rows @ .., classes, rules] = split_sections::<6>(bytes).unwrap_or_default();
        let classes = Names::new(classes);
        Model {
            rows: Rows::new(rows, classes.len()),
            sorted_rows: None,
            classes,
            rules: Names::new(rules),
            scratch: Box::default(),
        }
    }

    /// The name of each class.
    pub fn classes(&self) -> Vec<&'a str> {
        Vec::from_iter((0..self.classes.len()).map(|class| self.classes.get(class)))
    }

    /// Whether its treebank has `word`.
    pub fn has_form(&self, word: &Word) -> bool {
        let mut is_found = false;
        self.counts(Kind::RulesOfForm.of(word.key), |_, _| is_found = true);
        is_found
    }

    pub fn convention(&self, convention: Convention) -> Option<u32> {
        let mut value = None;
        self.row(convention.key(), |_, weight| {
            value = u32::try_from(weight).ok()
        });
        value
    }

    /// Whether its keys are hashes of words that are not in their canonical spelling. That is so in
    /// the first models of format version 3, if their treebank was decomposed or had an odd
    /// apostrophe, and it shows in their rules.
    pub fn hashes_words_as_written(&self) -> bool {
        if self.convention(Convention::Apostrophe).is_some() {
            return false;
        }
        let rules = || (0..self.rules.len()).map(|number| self.rules.get(number));
        let is_mark = |next| next < '\u{370}' && CharClass::of(next) == CharClass::Mark;
        let odd = rules().filter(|rule| rule.contains(is_mark) || canonical(rule) != *rule);
        let composed = rules().filter(|rule| !rule.is_ascii() && decompose(rule) != *rule);
        odd.count() > composed.count()
    }

    /// Whether nothing was trained.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty() && self.sorted_rows.is_none_or(|rows| rows.is_empty())
    }

    fn visit(&self, key: Key, visit: &mut dyn FnMut((usize, i16))) {
        let Some(rows) = &self.sorted_rows else {
            return self.rows.visit(key, visit);
        };
        for &entry in rows.entries(key).unwrap_or_default() {
            visit(decode(entry));
        }
    }
}

impl Weights for Model<'_> {
    #[inline]
    fn row(&self, key: Key, mut visit: impl FnMut(usize, i32)) {
        self.visit(key, &mut |(class, weight)| visit(class, weight.into()));
    }

    #[inline(never)]
    fn score(&self, keys: &[Key]) -> i32 {
        let mut sum = 0_i32;
        if self.sorted_rows.is_some() {
            for &key in keys {
                self.row(key, |_, weight| sum = sum.wrapping_add(weight));
            }
        } else {
            for &key in keys {
                sum = sum.wrapping_add(self.rows.weight(key).into());
            }
        }
        sum
    }

    fn add_rows(&mut self, keys: &[Key], scores: &mut [Block]) {
        let Some(rows) = &self.sorted_rows else {
            return self.rows.add(keys, scores, &mut self.scratch);
        };
        for &key in keys {
            add_entries(scores, rows.entries(key).unwrap_or_default());
        }
    }

    #[inline]
    fn count(&self, key: Key) -> i32 {
        match self.sorted_rows {
            Some(_) => self.score(&[key]),
            None => self.rows.weight(key).into(),
        }
    }

    fn rule(&self, number: usize) -> &str {
        self.rules.get(number)
    }
}
