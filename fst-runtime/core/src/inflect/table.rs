//! A paradigm in rows and columns, as a grammar book has it.
//!
//! A word gets one table for each of its parts of speech. What all its forms have goes in the title. Number
//! goes in the columns, and so does gender, except in verbs. All else goes in the rows.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;

use super::cells::Scope;
use super::inflector::Inflector;
use super::meanings::Role;
use super::paradigm::{DEFAULT_LIMIT, Inflection};
use super::universal::{self, each};
use crate::Part;
use crate::api::lemma::{Compound, with_undeclared_tags};
use crate::api::tags::split_by_names;
use crate::search::interner::{Interner, text_key};
use crate::sort::SharedSort;

/// The forms of one word, in rows and columns by feature. It displays as aligned text.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let table = &english.paradigm_tables("leaf")[0];
/// assert_eq!(table.columns(), ["Number=Sing", "Number=Plur"]);
/// assert_eq!(table.rows()[0].cells(), [["leaf"], ["leaves"]]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct ParadigmTable {
    lemma: String,
    title: String,
    columns: Vec<String>,
    rows: Vec<ParadigmRow>,
    guessed: bool,
    cut: bool,
}

/// One row of a [`ParadigmTable`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct ParadigmRow {
    label: String,
    cells: Vec<Vec<String>>,
}

impl ParadigmTable {
    /// The word's dictionary form.
    #[must_use]
    pub fn lemma(&self) -> &str {
        &self.lemma
    }

    /// Its part of speech and the features of all its forms, such as `NOUN|Gender=Fem`.
    #[must_use]
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The features of each column, such as `Number=Plur`. One that is empty has the forms with no number.
    #[must_use]
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// Its rows, in the usual order of their features.
    #[must_use]
    pub fn rows(&self) -> &[ParadigmRow] {
        &self.rows
    }

    /// Whether the grammar lacks the word, so that its forms are guesses.
    #[must_use]
    pub fn is_guessed(&self) -> bool {
        self.guessed
    }

    /// Whether it stopped at 10,000 analyses, so that some may be missing.
    #[must_use]
    pub fn is_cut(&self) -> bool {
        self.cut
    }
}

impl ParadigmRow {
    /// Its features, such as `Case=Ine`, and then any tags that have none.
    #[must_use]
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The forms in each column.
    #[must_use]
    pub fn cells(&self) -> &[Vec<String>] {
        &self.cells
    }
}

impl fmt::Display for ParadigmTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = [
            &*self.lemma,
            &self.title,
            if self.guessed { "guessed" } else { "" },
        ];
        writeln!(
            f,
            "{}",
            Vec::from_iter(title.into_iter().filter(|part| !part.is_empty())).join("  ")
        )?;
        let named = |label: &String| {
            if label.is_empty() && self.columns.len() > 1 {
                "Other".into()
            } else {
                label.clone()
            }
        };
        let heading = Vec::from_iter(
            [String::new()]
                .into_iter()
                .chain(self.columns.iter().map(named)),
        );
        let mut lines = alloc::vec![heading];
        for row in &self.rows {
            let cells = row.cells.iter().map(|forms| {
                if forms.is_empty() {
                    "-".into()
                } else {
                    forms.join(", ")
                }
            });
            lines.push([row.label.clone()].into_iter().chain(cells).collect());
        }
        let width = |text: &String| {
            text.chars()
                .filter(|&next| !unicode_normalization::char::is_combining_mark(next))
                .count()
        };
        let widest = |column: usize| {
            lines
                .iter()
                .map(|line| width(&line[column]))
                .max()
                .unwrap_or(0)
        };
        let widths = Vec::from_iter((0..=self.columns.len()).map(widest));
        for line in &lines {
            let mut text = String::new();
            for (cell, &wanted) in line.iter().zip(&widths).filter(|&(_, &wanted)| wanted > 0) {
                text.push_str(cell);
                text.extend(core::iter::repeat_n(' ', wanted - width(cell) + 2));
            }
            if !text.trim_end().is_empty() {
                writeln!(f, "{}", text.trim_end())?;
            }
        }
        Ok(())
    }
}

/// A form with what it says. A tag that has no meaning is a feature with that name and no value.
struct Entry<'a> {
    inflection: &'a Inflection,
    features: Vec<(&'a str, &'a str)>,
    is_variant: bool,
}

impl<'a> Entry<'a> {
    fn get(&self, name: &str) -> Option<&'a str> {
        self.features
            .iter()
            .find(|feature| feature.0 == name)
            .map(|feature| feature.1)
    }
}

/// Where a row or a column belongs, and then its label. The first has the rank of each of its features with the
/// place of its value, unless that is the first and is unmarked. So the plainest come first.
type Heading = (Vec<(Reverse<usize>, usize)>, String);

/// The features of one table.
struct Features<'a> {
    /// Each with each value that it has by itself.
    stated: Vec<(&'a str, &'a str)>,
    /// Those that vary, in the order in which they divide the table, each with whether it is in the columns.
    varying: Vec<(&'a str, bool)>,
    /// Whether the singular is the number that has no tag.
    is_singular_unmarked: bool,
}

impl<'a> Features<'a> {
    fn new(pos: Option<&str>, entries: &[Entry<'a>]) -> Self {
        let mut stated = Vec::new();
        for feature in entries.iter().flat_map(|entry| &entry.features) {
            if !stated.contains(feature) {
                stated.push(*feature);
            }
        }
        let varies = |name: &&str| {
            entries
                .iter()
                .any(|entry| entry.get(name) != entries[0].get(name))
        };
        let mut names = Vec::from_iter(stated.iter().map(|feature| feature.0));
        names.shared_sort();
        names.dedup();
        let has_number = names.contains(&"Number");
        names.retain(varies);
        stated.retain(|(_, values)| !values.contains('/'));
        // Tags with no meaning divide the table first, and then a possessor or an object.
        names.shared_sort_by_key(|name| {
            (
                universal::place(name).is_some(),
                !name.contains('['),
                universal::place(name),
            )
        });
        let is_across =
            |name| name == "Number" || (name == "Gender" && !matches!(pos, Some("VERB" | "AUX")));
        Features {
            is_singular_unmarked: has_number && !stated.contains(&("Number", "Sing")),
            varying: names
                .into_iter()
                .map(|name| (name, is_across(name)))
                .collect(),
            stated,
        }
    }

    /// Whether a feature says anything. It doesn't if it leaves all the stated values open.
    fn is_telling(&self, (name, values): (&str, &str)) -> bool {
        !values.contains('/')
            || self
                .stated
                .iter()
                .any(|&(own, value)| own == name && !universal::overlap(value, values))
    }

    /// How soon the feature `name` divides the table, if it varies.
    fn rank(&self, name: &str) -> Option<usize> {
        self.varying.iter().position(|&(own, _)| own == name)
    }

    fn heading(&self, features: impl Iterator<Item = (&'a str, &'a str)>) -> Heading {
        let mut features = Vec::from_iter(features.filter(|&feature| self.is_telling(feature)));
        features.shared_sort_by_key(|&(name, _)| (self.rank(name), universal::place(name)));
        let place = |&(name, values): &(&'a str, &str)| {
            let place =
                universal::values(name).position(|known| each(values).next() == Some(known));
            Some((Reverse(self.rank(name)?), place.unwrap_or(usize::MAX)))
                .filter(|_| place != Some(0) || universal::unmarked(name) != Some(values))
        };
        let places = features.iter().filter_map(place).collect();
        // A mood says that its form is finite.
        if features.iter().any(|feature| feature.0 == "Mood") {
            features.retain(|&feature| feature != ("VerbForm", "Fin"));
        }
        features.shared_sort_by_key(|(_, values)| values.is_empty());
        let spelt = |(name, values): (&str, &str)| {
            [name, if values.is_empty() { "" } else { "=" }, values].concat()
        };
        (
            places,
            Vec::from_iter(features.into_iter().map(spelt)).join("|"),
        )
    }

    /// The features of `entry` that are in the columns, in the rows, or else in the title.
    fn of<'e>(
        &'e self,
        entry: &'e Entry<'a>,
        is_across: Option<bool>,
    ) -> impl Iterator<Item = (&'a str, &'a str)> + 'e {
        let is_wanted = move |feature: &(&str, &str)| {
            self.rank(feature.0).map(|rank| self.varying[rank].1) == is_across
        };
        entry.features.iter().copied().filter(is_wanted)
    }

    /// The columns of `entry`: one for each number that it may have.
    fn columns(&self, entry: &Entry<'a>) -> Vec<Heading> {
        let numbers = entry
            .get("Number")
            .or(self.is_singular_unmarked.then_some("Sing"));
        let column = |number: &'a str| {
            let number = Some(("Number", number))
                .filter(|_| !number.is_empty() && self.rank("Number").is_some());
            let (places, label) = self.heading(
                self.of(entry, Some(true))
                    .filter(|feature| feature.0 != "Number")
                    .chain(number),
            );
            // The forms that have none of the columns' features come last.
            (
                if label.is_empty() {
                    alloc::vec![(Reverse(0), usize::MAX)]
                } else {
                    places
                },
                label,
            )
        };
        numbers.unwrap_or_default().split('/').map(column).collect()
    }
}

/// The forms of one cell, each once. Those that are not standard are left out if it has others.
fn forms(entries: &[&Entry<'_>]) -> Vec<String> {
    let has_standard = entries.iter().any(|entry| !entry.is_variant);
    let mut seen = Interner::default();
    let forms = entries
        .iter()
        .filter(|entry| !(entry.is_variant && has_standard))
        .map(|entry| entry.inflection.form());
    forms
        .filter(|&form| seen.intern(text_key(form, 0)).1)
        .map(String::from)
        .collect()
}

/// The table of `entries`, without its lemma.
fn arrange(pos: Option<&str>, entries: &[Entry<'_>]) -> ParadigmTable {
    let features = Features::new(pos, entries);
    // Each entry with its row and one of its columns.
    let mut placed = Vec::new();
    for entry in entries {
        let row = features.heading(features.of(entry, Some(false)));
        for column in features.columns(entry) {
            placed.push((row.clone(), column, entry));
        }
    }
    placed.shared_sort_by(|a, b| a.0.cmp(&b.0));
    let mut columns = Vec::from_iter(placed.iter().map(|(_, column, _)| column));
    columns.shared_sort();
    columns.dedup();
    let row = |row: &[(Heading, Heading, &Entry<'_>)]| {
        let cell = |&column: &&Heading| {
            let entries = row.iter().filter(|(_, own, _)| own == column);
            forms(&Vec::from_iter(entries.map(|&(.., entry)| entry)))
        };
        let (_, label) = &row[0].0;
        ParadigmRow {
            label: label.clone(),
            cells: columns.iter().map(cell).collect(),
        }
    };
    let (_, shared) = features.heading(
        features
            .of(&entries[0], None)
            .filter(|(_, values)| !values.is_empty()),
    );
    let title = pos
        .into_iter()
        .chain([&*shared])
        .filter(|part| !part.is_empty());
    ParadigmTable {
        lemma: String::new(),
        title: Vec::from_iter(title).join("|"),
        rows: placed.chunk_by(|a, b| a.0 == b.0).map(row).collect(),
        columns: columns.iter().map(|(_, label)| label.clone()).collect(),
        guessed: entries[0].inflection.is_guessed(),
        cut: false,
    }
}

impl Inflector<'_> {
    /// Like [`Morphology::paradigm_tables`](crate::Morphology::paradigm_tables).
    #[must_use]
    pub fn paradigm_tables(&mut self, word: &str) -> Vec<ParadigmTable> {
        let (paradigms, cut) = self.paradigms(word, Scope::plain(DEFAULT_LIMIT), true);
        let (tags, meanings) = (self.walker.tags, self.walker.meanings);
        let mut tables = Vec::new();
        for inflections in &paradigms {
            let mut by_pos: Vec<(Option<&str>, Vec<Entry<'_>>)> = Vec::new();
            for inflection in inflections {
                let parts = with_undeclared_tags(split_by_names(inflection.analysis(), tags));
                let whole = meanings.describe(&parts);
                let mut entry = Entry {
                    inflection,
                    features: whole.features.clone(),
                    is_variant: false,
                };
                let stems = Compound::of_parts(&parts).stem_parts();
                for &part in parts[..stems.start].iter().chain(&parts[stems.end..]) {
                    let Part::Tag(tag) = part else { continue };
                    let meaning = meanings.of(tag, whole.pos, "").unwrap_or_default();
                    entry.is_variant |= meaning.role() == Some(Role::Variant);
                    // A tag that a later one overrides still tells its form from others.
                    let is_silent = meaning.role().is_none()
                        && meaning.pos().is_none()
                        && meaning.features().next().is_none();
                    if is_silent
                        || meaning.features().any(|feature| {
                            !whole.features.contains(&feature) && feature.0 != "VerbForm"
                        })
                    {
                        entry.features.push((tag, ""));
                    }
                }
                match by_pos.iter_mut().find(|(pos, _)| *pos == whole.pos) {
                    Some((_, entries)) => entries.push(entry),
                    None => by_pos.push((whole.pos, alloc::vec![entry])),
                }
            }
            for (pos, entries) in by_pos {
                let first = entries[0].inflection;
                let lemma =
                    Compound::new(split_by_names(first.analysis(), tags)).lemma(first.form());
                let table = ParadigmTable {
                    lemma,
                    cut,
                    ..arrange(pos, &entries)
                };
                if !tables.contains(&table) {
                    tables.push(table);
                }
            }
        }
        tables
    }
}
