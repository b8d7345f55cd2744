//! One result of a lookup.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use fst_build::Compiled;
use fst_runtime::__private::Compound;
use fst_runtime::{Part, Readings};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyType};

/// How a reading knows its lemma and tags.
enum Parts {
    /// Most callers never ask, so the text is split only for those who do.
    InGrammar(Arc<Compiled>),
    /// A pickled reading travels without its grammar.
    Listed(Box<(String, Vec<String>)>),
}

/// Where a reading's text ends, and its weight.
struct Entry {
    end: usize,
    weight: f32,
}

/// The readings of a word, or of several. Making a Python string takes longer than the lookup, so
/// the texts wait here until one is asked for.
pub struct Batch {
    texts: Vec<u8>,
    entries: Vec<Entry>,
    parts: Parts,
}

impl Batch {
    /// An empty one, with room for so many `bytes` of text and so many `readings`.
    pub fn new(grammar: &Arc<Compiled>, bytes: usize, readings: usize) -> Batch {
        Batch {
            texts: Vec::with_capacity(bytes),
            entries: Vec::with_capacity(readings),
            parts: Parts::InGrammar(grammar.clone()),
        }
    }

    /// The bytes of text that `readings` take.
    pub fn bytes_of(readings: &Readings<()>) -> usize {
        readings
            .iter()
            .map(|reading| reading.as_bytes().len())
            .sum()
    }

    pub fn has_room(&self, bytes: usize) -> bool {
        bytes <= self.texts.capacity() - self.texts.len()
    }

    pub fn add(&mut self, readings: &Readings<()>) {
        for reading in readings {
            self.texts.extend_from_slice(reading.as_bytes());
            self.entries.push(Entry {
                end: self.texts.len(),
                weight: reading.weight(),
            });
        }
    }

    pub fn into_readings(self) -> impl ExactSizeIterator<Item = Reading> {
        let batch = Arc::new(self);
        (0..batch.entries.len()).map(move |index| Reading {
            batch: batch.clone(),
            index,
        })
    }
}

/// An analysis or a generated form.
#[pyclass(frozen, module = "fst_build")]
pub struct Reading {
    batch: Arc<Batch>,
    index: usize,
}

type Fields<'a> = (&'a str, f32, &'a str, Vec<&'a str>);

impl Reading {
    fn split(&self) -> Vec<Part<'_, &str>> {
        let tags = match &self.batch.parts {
            Parts::InGrammar(grammar) => return grammar.morphology().parts(self.text()).collect(),
            Parts::Listed(listed) => &listed.1,
        };
        let mut parts = vec![];
        let mut rest = self.text();
        for tag in tags {
            if let Some((text, after)) = rest.split_once(tag) {
                parts.extend([Part::Text(text), Part::Tag(tag.as_str())]);
                rest = after;
            }
        }
        parts.push(Part::Text(rest));
        parts.retain(|part| *part != Part::Text(""));
        parts
    }
}

#[pymethods]
impl Reading {
    #[new]
    fn new(text: &str, weight: f32, lemma: String, tags: Vec<String>) -> Reading {
        let batch = Batch {
            texts: text.into(),
            entries: vec![Entry {
                end: text.len(),
                weight,
            }],
            parts: Parts::Listed(Box::new((lemma, tags))),
        };
        Reading {
            batch: Arc::new(batch),
            index: 0,
        }
    }

    /// Lower is better.
    #[getter]
    fn weight(&self) -> f32 {
        self.batch.entries[self.index].weight
    }

    /// The whole text, with its tags.
    #[getter]
    fn text(&self) -> &str {
        let Batch { texts, entries, .. } = &*self.batch;
        let start = entries[..self.index].last().map_or(0, |before| before.end);
        str::from_utf8(&texts[start..entries[self.index].end]).unwrap_or_default()
    }

    /// The first stretch of text that is no tag.
    #[getter]
    fn lemma(&self) -> &str {
        match &self.batch.parts {
            Parts::InGrammar(grammar) => grammar.morphology().lemma(self.text()),
            Parts::Listed(listed) => &listed.0,
        }
    }

    /// The tags, in order, as the grammar spells them.
    #[getter]
    fn tags(&self) -> Vec<&str> {
        let tag = |part| match part {
            Part::Tag(tag) => Some(tag),
            Part::Text(_) => None,
        };
        match &self.batch.parts {
            Parts::InGrammar(grammar) => grammar
                .morphology()
                .parts(self.text())
                .filter_map(tag)
                .collect(),
            Parts::Listed(listed) => listed.1.iter().map(String::as_str).collect(),
        }
    }

    /// Its text and its tags in order, each as `("text", ...)` or `("tag", ...)`.
    #[getter]
    fn parts(&self) -> Vec<(&'static str, &str)> {
        let named = |part| match part {
            Part::Text(text) => ("text", text),
            Part::Tag(tag) => ("tag", tag),
        };
        self.split().into_iter().map(named).collect()
    }

    /// The dictionary form, whole.
    #[getter]
    fn headword(&self) -> String {
        Compound::new(self.split().into_iter()).headword()
    }

    /// The same as a reading of `form`, with whatever that has between the members of a compound.
    fn headword_in(&self, form: &str) -> String {
        Compound::new(self.split().into_iter()).headword_in(form)
    }

    /// The lemma of each part of a compound, or of a word with clitics.
    #[getter]
    fn members(&self) -> Vec<String> {
        Compound::new(self.split().into_iter()).members()
    }

    /// Its fields as plain values, for `json` and pandas.
    fn as_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let fields = PyDict::new(py);
        fields.set_item("text", self.text())?;
        fields.set_item("weight", self.weight())?;
        fields.set_item("lemma", self.lemma())?;
        fields.set_item("tags", self.tags())?;
        Ok(fields)
    }

    fn __reduce__<'a>(&'a self, py: Python<'a>) -> (Bound<'a, PyType>, Fields<'a>) {
        (
            py.get_type::<Reading>(),
            (self.text(), self.weight(), self.lemma(), self.tags()),
        )
    }

    fn __eq__(&self, other: &Reading) -> bool {
        self.weight() == other.weight() && self.text() == other.text()
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.text().hash(&mut hasher);
        hasher.finish()
    }

    fn __str__(&self) -> &str {
        self.text()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let text = PyString::new(py, self.text()).repr()?;
        Ok(format!("Reading({text}, weight={:?})", self.weight()))
    }
}
