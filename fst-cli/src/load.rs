//! Getting from arguments to something to look words up in.

use fst_build::{Compiled, Grammar};
use fst_runtime::{Morphology, Readings};

use crate::output::{Failure, show_all, with_progress};

/// Compiles, and shows the warnings or the errors.
pub fn compile(grammar: &Grammar) -> Result<Compiled, Failure> {
    let compiled = with_progress("compiling", || grammar.compile())?;
    show_all(compiled.warnings());
    Ok(compiled)
}

/// The same for the steps of a cascade.
pub fn compile_each(grammar: &Grammar) -> Result<Vec<Compiled>, Failure> {
    let steps = with_progress("compiling", || grammar.compile_each())?;
    steps.iter().for_each(|step| show_all(step.warnings()));
    Ok(steps)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Analyze,
    Generate,
}

impl Direction {
    #[inline]
    pub fn look_up(self, morphology: &Morphology<'_>, word: &str, readings: &mut Readings<()>) {
        match self {
            Direction::Analyze => morphology.analyze_into(word, readings),
            Direction::Generate => morphology.generate_into(word, readings),
        }
    }
}
