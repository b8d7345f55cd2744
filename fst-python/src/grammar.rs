//! Compiling, and what the compiler has to say.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use fst_build::__private::cancellable;
use fst_build::{Diagnostic, Diagnostics};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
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
        texts: Vec<(PathBuf, String)>,
        options: Vec<(String, String)>,
    ) -> PyResult<Grammar> {
        let mut grammar = fst_build::Grammar::new("grammar").__root(&folder);
        for (name, text) in &texts {
            grammar = grammar.file(name, text);
        }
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
        let grammar = self.0.clone();
        let compiled = interruptible(py, move || grammar.compile())?
            .map_err(|errors| grammar_error(py, &errors))?;
        let warnings = convert_all(py, compiled.warnings())?;
        Ok((Tables::from(compiled), warnings))
    }

    fn why(
        &self,
        py: Python<'_>,
        analysis: Option<String>,
        surface: Option<String>,
    ) -> PyResult<Vec<String>> {
        let grammar = self.0.clone();
        interruptible(py, move || {
            grammar.why(analysis.as_deref(), surface.as_deref())
        })?
        .map_err(|errors| grammar_error(py, &errors))
    }
}

/// Runs `work` on a thread of its own, so that this one can see Ctrl-C. The work is then cancelled,
/// and left to end by itself.
fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    /// Short enough to feel immediate.
    const PATIENCE: Duration = Duration::from_millis(50);
    let cancelled = Arc::new(AtomicBool::new(false));
    let flag = cancelled.clone();
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new()
        .spawn(move || sender.send(cancellable(Some(flag), work)).is_ok())?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                    .inspect_err(|_| cancelled.store(true, Ordering::Relaxed))?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err(
                        "the compiler failed, which is a bug in fst-build",
                    ));
                }
            }
        }
    })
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
