//! Looking words up.

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use fst_build::Compiled;
use fst_runtime::{Cohort, ParadigmOptions, Readings, SubReading, Suggestions, TokenKind};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyBytes, PyList};

use crate::diagnostics::{convert_all, grammar_error, python_class};
use crate::inflect::{self, Inflections, SharedInflector, inflections};
use crate::reading::Batch;

/// Words share a batch of so many bytes. That spares them allocations of their own, and a reading
/// that outlives the rest holds on to little.
const BATCH_BYTES: usize = 4096;
/// A batch of analyses has about so many.
const BATCH_READINGS: usize = BATCH_BYTES / 32;

thread_local! {
    /// Kept between calls for its memory, not for its content.
    static BUFFER: Cell<Option<Box<Readings<()>>>> = const { Cell::new(None) };
}

/// A compiled grammar.
#[pyclass(frozen, module = "fst_build._native")]
pub struct Tables(Arc<Compiled>, SharedInflector);

impl From<Compiled> for Tables {
    fn from(compiled: Compiled) -> Tables {
        Tables(Arc::new(compiled), SharedInflector::default())
    }
}

fn warn_of_cut(py: Python<'_>, input: &str) -> PyResult<()> {
    python_class(py, "warn_of_cut")?.call1((input,)).map(drop)
}

/// The readings of some words, gathered without the GIL.
#[derive(Default)]
struct Gathered {
    batches: Vec<Batch>,
    /// For each word, how many readings it has, and whether they were cut.
    words: Vec<(usize, bool)>,
}

impl Gathered {
    fn add(&mut self, grammar: &Arc<Compiled>, readings: &Readings<()>) {
        let bytes = Batch::bytes_of(readings);
        match self.batches.last_mut() {
            Some(batch) if batch.has_room(bytes) => batch.add(readings),
            _ => {
                let mut batch = Batch::new(grammar, bytes.max(BATCH_BYTES), BATCH_READINGS);
                batch.add(readings);
                self.batches.push(batch);
            }
        }
        self.words.push((readings.len(), readings.is_cut()));
    }

    fn into_lists<'py, 'a>(
        self,
        py: Python<'py>,
        inputs: impl Iterator<Item = &'a str>,
    ) -> PyResult<Vec<Bound<'py, PyList>>> {
        for (&(_, is_cut), input) in self.words.iter().zip(inputs) {
            if is_cut {
                warn_of_cut(py, input)?;
            }
        }
        let mut readings = self.batches.into_iter().flat_map(Batch::into_readings);
        let mut lists = Vec::with_capacity(self.words.len());
        let mut own = vec![];
        without_collecting(py, || {
            for (count, _) in self.words {
                own.extend(readings.by_ref().take(count));
                lists.push(PyList::new(py, own.drain(..))?);
            }
            Ok(())
        })?;
        Ok(lists)
    }
}

/// Python looks for cycles after every few hundred new lists, which would take half of the time,
/// and these have none. `work` must keep the GIL and run no Python code.
fn without_collecting(py: Python<'_>, work: impl FnOnce() -> PyResult<()>) -> PyResult<()> {
    let collector = py.import("gc")?;
    if !collector.call_method0("isenabled")?.is_truthy()? {
        return work();
    }
    collector.call_method0("disable")?;
    let outcome = work();
    collector.call_method0("enable")?;
    outcome
}

/// A token's text, kind, start and end in characters, and readings.
type Token<'a, 'py> = (&'a str, &'static str, usize, usize, Bound<'py, PyList>);

/// An analysis, its weight, and the fields of each of Python's `Segment`s.
type Segmentation = (
    String,
    f32,
    Vec<(String, usize, usize, String, usize, usize)>,
);

/// The fields of Python's `Tagged`, with its features still in one string.
type Tagged<'a> = (
    &'a str,
    usize,
    usize,
    String,
    Option<&'a str>,
    String,
    Option<String>,
    bool,
    bool,
    String,
    bool,
);

impl Tables {
    fn look_up<'py>(
        &self,
        py: Python<'py>,
        input: &str,
        fill: impl FnOnce(&mut Readings<()>),
    ) -> PyResult<Bound<'py, PyList>> {
        let mut found = BUFFER.take().unwrap_or_default();
        fill(&mut found);
        if found.is_cut() {
            warn_of_cut(py, input)?;
        }
        let mut batch = Batch::new(&self.0, Batch::bytes_of(&found), found.len());
        batch.add(&found);
        BUFFER.set(Some(found));
        PyList::new(py, batch.into_readings())
    }
}

#[pymethods]
impl Tables {
    #[new]
    fn new(py: Python<'_>, bytes: &[u8]) -> PyResult<Tables> {
        Compiled::from_bytes(bytes)
            .map(Tables::from)
            .map_err(|errors| grammar_error(py, &errors))
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyBytes>,) {
        (PyBytes::new(py, &py.detach(|| self.0.to_bytes())),)
    }

    fn analyze<'py>(&self, py: Python<'py>, form: &str) -> PyResult<Bound<'py, PyList>> {
        self.look_up(py, form, |readings| {
            self.0.morphology().analyze_into(form, readings)
        })
    }

    fn generate<'py>(&self, py: Python<'py>, analysis: &str) -> PyResult<Bound<'py, PyList>> {
        self.look_up(py, analysis, |readings| {
            self.0.morphology().generate_into(analysis, readings)
        })
    }

    fn segment(&self, py: Python<'_>, word: &str) -> PyResult<Vec<Segmentation>> {
        let results = self.0.morphology().segment(word);
        let results =
            results.map_err(|error| pyo3::exceptions::PyValueError::new_err(error.to_string()))?;
        if results.is_cut() {
            warn_of_cut(py, word)?;
        }
        let convert = |result: fst_runtime::Segmentation<'_>| {
            let mut end = 0;
            let segments = result.segments().map(|segment| {
                let (start, bytes) = (end, segment.range());
                end += segment.text().chars().count();
                (
                    segment.text().into(),
                    start,
                    end,
                    segment.analysis().into(),
                    bytes.start,
                    bytes.end,
                )
            });
            (
                result.analysis().into(),
                result.weight(),
                segments.collect(),
            )
        };
        Ok(results.iter().map(convert).collect())
    }

    fn accepts(&self, form: &str) -> bool {
        self.0.morphology().accepts(form)
    }

    fn analyze_many<'py>(
        &self,
        py: Python<'py>,
        forms: Vec<PyBackedStr>,
    ) -> PyResult<Vec<Bound<'py, PyList>>> {
        let mut gathered = Gathered::default();
        py.detach(|| {
            let morphology = self.0.morphology();
            let mut readings = Readings::new();
            for form in &forms {
                morphology.analyze_into(form, &mut readings);
                gathered.add(&self.0, &readings);
            }
        });
        gathered.into_lists(py, forms.iter().map(|form| &**form))
    }

    fn scan<'a, 'py>(&'a self, py: Python<'py>, text: &'a str) -> PyResult<Vec<Token<'a, 'py>>> {
        let mut gathered = Gathered::default();
        let mut tokens = vec![];
        py.detach(|| {
            let mut scan = self.0.morphology().scan(text);
            while let Some(token) = scan.advance() {
                gathered.add(&self.0, token.readings());
                tokens.push((token.text(), token.kind()));
            }
        });
        let lists = gathered.into_lists(py, tokens.iter().map(|&(text, _)| text))?;
        let mut converted = vec![];
        let mut start = 0;
        for ((text, kind), readings) in tokens.into_iter().zip(lists) {
            let kind = match kind {
                TokenKind::Known => "known",
                TokenKind::Unknown => "unknown",
                _ => "between",
            };
            let end = start + text.chars().count();
            converted.push((text, kind, start, end, readings));
            start = end;
        }
        Ok(converted)
    }

    fn tag<'a>(&'a self, py: Python<'_>, text: &'a str) -> Vec<Tagged<'a>> {
        let tokens = py.detach(|| self.0.morphology().tag(text));
        // The words of a contraction share their range, so only the starts are in order.
        let (mut bytes, mut start) = (0, 0);
        let fields = |token: fst_runtime::Tagged<'a>| {
            start += text[bytes..token.range().start].chars().count();
            bytes = token.range().start;
            (
                token.text(),
                start,
                start + token.text().chars().count(),
                token.lemma().into(),
                token.pos(),
                token.features().into(),
                token.reading().map(String::from),
                token.is_guessed(),
                token.starts_sentence(),
                token.form().into(),
                token.is_cut(),
            )
        };
        tokens.into_iter().map(fields).collect()
    }

    fn suggest(
        &self,
        py: Python<'_>,
        word: &str,
        count: usize,
        distance: Option<usize>,
    ) -> (Vec<(String, f32)>, bool) {
        with_costs(&py.detach(|| match distance {
            Some(distance) => self.0.morphology().suggest_within(word, count, distance),
            None => self.0.morphology().suggest(word, count),
        }))
    }

    fn complete(&self, py: Python<'_>, prefix: &str, count: usize) -> (Vec<(String, f32)>, bool) {
        with_costs(&py.detach(|| self.0.morphology().complete(prefix, count)))
    }

    /// Each token's text, its start in characters, and for each of its readings the form, the
    /// analysis and the weight of each word.
    fn tokenize(&self, py: Python<'_>, text: &str, weight_classes: usize) -> Vec<CohortFields> {
        let classes = NonZeroUsize::new(weight_classes);
        let cohorts = py.detach(|| {
            self.0
                .morphology()
                .tokenizer()
                .weight_classes(classes)
                .tokenize(text)
        });
        let (mut bytes, mut characters) = (0, 0);
        let fields = |cohort: Cohort| {
            let token = &text[cohort.range()];
            characters += text[bytes..cohort.range().start].chars().count();
            bytes = cohort.range().start;
            let word = |word: &SubReading| {
                (
                    token[word.range()].into(),
                    word.analysis().into(),
                    word.weight(),
                )
            };
            let readings = cohort
                .readings()
                .map(|reading| reading.words().iter().map(word).collect());
            (token.into(), characters, readings.collect())
        };
        cohorts.into_iter().map(fields).collect()
    }

    /// Python counts characters, not bytes.
    fn misspellings(&self, py: Python<'_>, text: &str) -> Vec<(usize, usize)> {
        let (mut bytes, mut characters) = (0, 0);
        let mut place = |byte: usize| {
            characters += text[bytes..byte].chars().count();
            bytes = byte;
            characters
        };
        let ranges = py.detach(|| self.0.morphology().misspellings(text));
        ranges
            .into_iter()
            .map(|range| (place(range.start), place(range.end)))
            .collect()
    }

    fn paradigm(
        &self,
        py: Python<'_>,
        lemma: &str,
        keep: Vec<String>,
        exclude: Vec<String>,
        limit: Option<usize>,
    ) -> Inflections {
        let mut options = limit
            .into_iter()
            .fold(ParadigmOptions::new(), ParadigmOptions::limit);
        options = keep.iter().fold(options, ParadigmOptions::keep);
        options = exclude.iter().fold(options, ParadigmOptions::exclude);
        let paradigm = py.detach(|| self.0.morphology().paradigm_with(lemma, &options));
        inflections(&paradigm, paradigm.is_cut())
    }

    fn paradigm_tables(&self, py: Python<'_>, word: &str) -> Vec<inflect::Table> {
        let tables = py.detach(|| {
            self.1
                .with(&self.0, |inflector| inflector.paradigm_tables(word))
        });
        tables.iter().map(inflect::table).collect()
    }

    fn reinflect(&self, word: &str, features: &str) -> PyResult<Inflections> {
        let forms = self
            .1
            .with(&self.0, |inflector| inflector.reinflect(word, features));
        let forms = forms.map_err(|error| PyValueError::new_err(error.to_string()))?;
        Ok(inflections(&forms, forms.is_cut()))
    }

    fn guess(&self, word: &str) -> PyResult<Vec<(String, String, String, f32)>> {
        let guesses = self.1.with(&self.0, |inflector| inflector.guess(word));
        let guesses = guesses.map_err(|error| PyValueError::new_err(error.to_string()))?;
        let fields = |guess: &fst_runtime::Guess| {
            (
                guess.analysis().into(),
                guess.lemma().into(),
                guess.like().into(),
                guess.cost(),
            )
        };
        Ok(guesses.iter().map(fields).collect())
    }

    fn with_words(&self, py: Python<'_>, rows: Vec<(String, String)>) -> PyResult<Tables> {
        let larger = py.detach(|| {
            self.0
                .morphology()
                .words(rows)
                .map(|words| self.0.__with_words(words))
        });
        let fault = |error: fst_runtime::WordsError| {
            PyValueError::new_err(format!("row {}: {error}", error.row() + 1))
        };
        larger.map(Tables::from).map_err(fault)
    }

    fn tags(&self) -> Vec<&str> {
        self.0.morphology().tags().collect()
    }

    fn save<'py>(&self, py: Python<'py>, path: PathBuf) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let warnings = py
            .detach(|| self.0.save(path))
            .map_err(|errors| grammar_error(py, &errors))?;
        convert_all(py, &warnings)
    }
}

type CohortFields = (String, usize, Vec<Vec<(String, String, f32)>>);

fn with_costs(suggestions: &Suggestions) -> (Vec<(String, f32)>, bool) {
    let pairs = suggestions
        .iter()
        .map(|suggestion| (suggestion.to_string(), suggestion.cost()));
    (pairs.collect(), suggestions.is_cut())
}
