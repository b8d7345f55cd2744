//! One result of a lookup.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use fst_build::Compiled;
use fst_runtime::Part;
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
    /// The whole text, with its tags.
    #[pyo3(get)]
    text: Py<PyString>,
    /// Lower is better.
    #[pyo3(get)]
    weight: f32,
    parts: Parts,
}

impl Reading {
    pub fn of(py: Python<'_>, grammar: &Arc<Compiled>, text: &str, weight: f32) -> Reading {
        Reading {
            text: PyString::new(py, text).unbind(),
            weight,
            parts: Parts::InGrammar(grammar.clone()),
        }
    }
}

type Fields<'a> = (&'a str, f32, &'a str, Vec<&'a str>);

#[pymethods]
impl Reading {
    #[new]
    fn new(text: Py<PyString>, weight: f32, lemma: String, tags: Vec<String>) -> Reading {
        Reading {
            text,
            weight,
            parts: Parts::Listed(Box::new((lemma, tags))),
        }
    }

    /// The first stretch of text that is no tag.
    #[getter]
    fn lemma<'a>(&'a self, py: Python<'a>) -> PyResult<&'a str> {
        Ok(match &self.parts {
            Parts::InGrammar(grammar) => grammar.morphology().lemma(self.text.to_str(py)?),
            Parts::Listed(listed) => &listed.0,
        })
    }

    /// The tags, in order, as the grammar spells them.
    #[getter]
    fn tags<'a>(&'a self, py: Python<'a>) -> PyResult<Vec<&'a str>> {
        let tag = |part| match part {
            Part::Tag(tag) => Some(tag),
            Part::Text(_) => None,
        };
        Ok(match &self.parts {
            Parts::InGrammar(grammar) => grammar
                .morphology()
                .parts(self.text.to_str(py)?)
                .filter_map(tag)
                .collect(),
            Parts::Listed(listed) => listed.1.iter().map(String::as_str).collect(),
        })
    }

    fn __reduce__<'a>(&'a self, py: Python<'a>) -> PyResult<(Bound<'a, PyType>, Fields<'a>)> {
        let fields = (
            self.text.to_str(py)?,
            self.weight,
            self.lemma(py)?,
            self.tags(py)?,
        );
        Ok((py.get_type::<Reading>(), fields))
    }

    fn __eq__(&self, py: Python<'_>, other: &Reading) -> PyResult<bool> {
        Ok(self.weight == other.weight && self.text.to_str(py)? == other.text.to_str(py)?)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<u64> {
        let mut hasher = DefaultHasher::new();
        self.text.to_str(py)?.hash(&mut hasher);
        Ok(hasher.finish())
    }

    fn __str__(&self, py: Python<'_>) -> Py<PyString> {
        self.text.clone_ref(py)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!(
            "Reading({}, weight={:?})",
            self.text.bind(py).repr()?,
            self.weight
        ))
    }
}
