//! Runs the compiler, and gathers what it has to say.

use super::Grammar;
use crate::automata::{limit, parallel};
use crate::formats::{Env, Format, Outcome, att};
use crate::pipeline;
use crate::source::{Dependency, Diagnostic, Diagnostics, Parsed, Severity};
use crate::tables::{Direction, Machine, Plan, file, lay_out};

/// What a run of the compiler gave: a value unless there were errors, and in any case what it read.
pub(super) struct Run<T> {
    pub value: Option<T>,
    pub diagnostics: Diagnostics,
    pub dependencies: Vec<Dependency>,
}

impl<T> Run<T> {
    pub fn into_result(self) -> Result<(T, Diagnostics), Diagnostics> {
        match self.value {
            Some(value) => Ok((value, self.diagnostics)),
            None => Err(self.diagnostics),
        }
    }
}

/// A grammar with its tables.
#[derive(Debug)]
pub struct Compiled {
    pub(crate) machine: Machine,
    pub(crate) layouts: [Vec<u8>; 2],
}

impl Compiled {
    /// The content of a `.tables` file.
    #[must_use]
    pub fn to_file(&self) -> Vec<u8> {
        file::write(&self.machine, &self.layouts)
    }

    /// The transducer as AT&T text.
    #[must_use]
    pub fn to_att(&self) -> String {
        att::write(&self.machine.fst, &self.machine.symbols)
    }
}

pub(super) fn plans(machine: &Machine) -> Parsed<([Plan; 2], [Vec<u8>; 2])> {
    let one = |direction| Plan::new(machine, direction).and_then(|plan| Ok((lay_out(&plan)?, plan)));
    let (analyze, generate) = parallel::join(|| one(Direction::Analyze), || one(Direction::Generate));
    let (analyze, generate) = (analyze?, generate?);
    Ok(([analyze.1, generate.1], [analyze.0, generate.0]))
}

impl Grammar {
    /// Runs `work` under this grammar's options.
    pub(super) fn run<T: Send>(&self, work: impl FnOnce(&Env) -> Outcome<T> + Send) -> Run<T> {
        let settings = self.checked_settings();
        let env = Env::new(&self.root, settings.clone().unwrap_or_default());
        let work = || limit::with(env.settings.max_size, || parallel::on_large_stack(|| work(&env)));
        let value = env.check(settings).and_then(|_| work());
        let mut reports = env.take_reports();
        let graded = reports.drain(..).filter_map(|mut report| {
            let severity = self.severity(report.code)?;
            if severity != report.code.severity() {
                report.notes.push("the `deny` option makes this warning an error".into());
            }
            Some(Diagnostic::new(&report, severity, &env.files))
        });
        let mut all: Vec<Diagnostic> = graded.collect();
        // Threads report in any order.
        all.sort_by_cached_key(|found| {
            let file = found.places().first().map(|place| &place.file);
            let stage = self
                .sources
                .iter()
                .position(|source| file.is_some_and(|file| source.path.to_string_lossy() == **file));
            (
                found.severity(),
                stage.unwrap_or(usize::MAX),
                found.places().to_vec(),
                found.message().to_owned(),
            )
        });
        let failed = all.iter().any(|found| found.severity() == Severity::Error);
        // Errors are not to be buried under warnings about a grammar that was only partly read.
        all.retain(|found| !failed || found.severity() == Severity::Error);
        Run {
            value: value.ok().filter(|_| !failed),
            diagnostics: Diagnostics(all),
            dependencies: env.files.dependencies(),
        }
    }

    pub(super) fn machine(&self, env: &Env) -> Outcome<Machine> {
        let stages = pipeline::stages(env, &self.sources)?;
        Ok(Machine::new(&pipeline::join(env, &stages)?, &env.symbols))
    }

    /// Compiles the grammar, and gives it with its warnings.
    ///
    /// # Errors
    /// What is wrong with the grammar.
    #[doc(hidden)]
    pub fn __compile(&self) -> Result<(Compiled, Diagnostics), Diagnostics> {
        let compile = |env: &Env| {
            let machine = self.machine(env)?;
            Ok(Compiled { layouts: env.check(plans(&machine))?.1, machine })
        };
        self.run(compile).into_result()
    }

    /// The layout for one direction, as a buffer and the range of it to use. A lone `.tables` file is used as it is.
    ///
    /// # Errors
    /// What is wrong with the grammar.
    #[doc(hidden)]
    pub fn __layout(
        &self,
        direction: Direction,
    ) -> Result<((Vec<u8>, std::ops::Range<usize>), Diagnostics), Diagnostics> {
        let work = |env: &Env| {
            if let [only] = &self.sources[..]
                && only.format() == Ok(Format::Tables)
            {
                let bytes = env.check(env.files.read_untracked(&only.path, None))?;
                if let Some(layout) = env.check(file::open(&bytes, &only.path))?.layout(direction) {
                    let start = layout.as_ptr() as usize - bytes.as_ptr() as usize;
                    let range = start..start + layout.len();
                    return Ok((bytes, range));
                }
            }
            let bytes =
                env.check(Plan::new(&self.machine(env)?, direction).and_then(|plan| lay_out(&plan)))?;
            let range = 0..bytes.len();
            Ok((bytes, range))
        };
        self.run(work).into_result()
    }
}
