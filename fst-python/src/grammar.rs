//! Compiling, and what the compiler has to say.

use std::path::PathBuf;

use fst_build::{Diagnostic, Diagnostics};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::tables::Tables;

/// Sources and options.
#[pyclass(frozen, module = "fst_build._native")]
pub struct Grammar(fst_build::Grammar);

#[pymethods]
impl Grammar {
    #[new]
    fn new(
        folder: PathBuf,
        sources: Vec<PathBuf>,
        options: Vec<(String, String)>,
    ) -> PyResult<Grammar> {
        let mut grammar = fst_build::Grammar::new("grammar").__root(&folder);
        for source in &sources {
            grammar = grammar.__prefixed_source(source);
        }
        for (name, value) in &options {
            grammar = grammar
                .__set(name, Some(value.as_ref()))
                .map_err(PyValueError::new_err)?;
        }
        Ok(Grammar(grammar))
    }

    fn compile<'py>(&self, py: Python<'py>) -> PyResult<(Tables, Vec<Bound<'py, PyAny>>)> {
        let compiled = py
            .detach(|| self.0.compile())
            .map_err(|errors| grammar_error(py, &errors))?;
        let warnings = convert_all(py, compiled.warnings())?;
        Ok((Tables::from(compiled), warnings))
    }

    fn why(
        &self,
        py: Python<'_>,
        analysis: Option<&str>,
        surface: Option<&str>,
    ) -> PyResult<Vec<String>> {
        py.detach(|| self.0.why(analysis, surface))
            .map_err(|errors| grammar_error(py, &errors))
    }
}

/// A name from `fst_build._diagnostics`.
pub fn python_class<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("fst_build._diagnostics")?.getattr(name)
}

fn convert<'py>(py: Python<'py>, diagnostic: &Diagnostic) -> PyResult<Bound<'py, PyAny>> {
    let place_class = python_class(py, "Place")?;
    let mut places = vec![];
    for place in diagnostic.places() {
        let fields = (
            &place.file,
            place.line,
            place.column,
            place.end_line,
            place.end_column,
            &place.label,
        );
        places.push(place_class.call1(fields)?);
    }
    python_class(py, "Diagnostic")?.call1((
        diagnostic.code(),
        diagnostic.severity().to_string(),
        diagnostic.message(),
        places,
        diagnostic.notes(),
        diagnostic.help(),
        diagnostic.to_string(),
    ))
}

pub fn convert_all<'py>(
    py: Python<'py>,
    diagnostics: &Diagnostics,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    diagnostics
        .iter()
        .map(|diagnostic| convert(py, diagnostic))
        .collect()
}

pub fn grammar_error(py: Python<'_>, errors: &Diagnostics) -> PyErr {
    let make =
        || python_class(py, "GrammarError")?.call1((errors.to_string(), convert_all(py, errors)?));
    make().map_or_else(|failure| failure, PyErr::from_value)
}
