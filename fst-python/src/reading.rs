//! One result of a lookup.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use fst_build::Compiled;
use fst_runtime::{Part, Readings};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};

/// How a reading knows its lemma and tags.
enum Parts {
    /// Most callers never ask, so the text is split only for those who do.
    InGrammar(Arc<Compiled>),
    /// A pickled reading travels without its grammar.
    Listed(Box<(String, Vec<String>)>),
}

/// An analysis or a generated form.
#[pyclass(frozen, module = "fst_build")]
pub struct Reading {
    /// Those of all the readings of its word. Making a Python string takes longer than the lookup,
    /// so that waits until one is asked for.
    texts: Arc<[u8]>,
    place: Range<usize>,
    /// Lower is better.
    #[pyo3(get)]
    weight: f32,
    parts: Parts,
}

impl Reading {
    /// Adds one to `all` for each of `readings`. `texts` is working memory.
    pub fn add_all(
        all: &mut Vec<Reading>,
        grammar: &Arc<Compiled>,
        readings: &Readings<()>,
        texts: &mut Vec<u8>,
    ) {
        if readings.is_empty() {
            return;
        }
        texts.clear();
        for reading in readings {
            texts.extend_from_slice(reading.as_bytes());
        }
        let texts = Arc::<[u8]>::from(&texts[..]);
        let mut start = 0;
        for reading in readings {
            let end = start + reading.as_bytes().len();
            all.push(Reading {
                texts: texts.clone(),
                place: start..end,
                weight: reading.weight(),
                parts: Parts::InGrammar(grammar.clone()),
            });
            start = end;
        }
    }
}

type Fields<'a> = (&'a str, f32, &'a str, Vec<&'a str>);

#[pymethods]
impl Reading {
    #[new]
    fn new(text: &str, weight: f32, lemma: String, tags: Vec<String>) -> Reading {
        Reading {
            texts: text.as_bytes().into(),
            place: 0..text.len(),
            weight,
            parts: Parts::Listed(Box::new((lemma, tags))),
        }
    }

    /// The whole text, with its tags.
    #[getter]
    fn text(&self) -> &str {
        str::from_utf8(&self.texts[self.place.clone()]).unwrap_or_default()
    }

    /// The first stretch of text that is no tag.
    #[getter]
    fn lemma(&self) -> &str {
        match &self.parts {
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
        match &self.parts {
            Parts::InGrammar(grammar) => grammar
                .morphology()
                .parts(self.text())
                .filter_map(tag)
                .collect(),
            Parts::Listed(listed) => listed.1.iter().map(String::as_str).collect(),
        }
    }

    fn __reduce__<'a>(&'a self, py: Python<'a>) -> (Bound<'a, PyType>, Fields<'a>) {
        (
            py.get_type::<Reading>(),
            (self.text(), self.weight, self.lemma(), self.tags()),
        )
    }

    fn __eq__(&self, other: &Reading) -> bool {
        self.weight == other.weight && self.text() == other.text()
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
        Ok(format!("Reading({text}, weight={:?})", self.weight))
    }
}
