//! Runs the compiler, and gathers what it has to say.

use std::path::PathBuf;

use super::{Compiled, Grammar};
use crate::automata::{Fst, limit, parallel};
use crate::formats::{Env, Format, Outcome};
use crate::inspect::why::Story;
use crate::inspect::{expect, lints, thorough};
use crate::pipeline::{self, Stage};
use crate::source::{Code, Dependency, Diagnostic, Diagnostics, Severity, printable, suspects};
use crate::tables::{Direction, Machine, Plan, Variants, file, lay_out};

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
            if report.code.severity() == Severity::Error && report.code != Code::BrokenExpectation {
                suspects::annotate(&mut report, &env.files);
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

    fn machine(&self, env: &Env, stages: &[Stage], fst: &Fst) -> Machine {
        let bits = stages.iter().fold(self.variants.bits(), |bits, stage| bits | stage.variants.bits());
        Machine::new(fst, &env.symbols, Variants::from_bits(bits))
    }

    /// Everything from the sources to checked tables. A `thorough` run adds the costly lints.
    pub(super) fn compile(&self, env: &Env, thorough: bool) -> Outcome<(Compiled, [Plan; 2])> {
        let stages = pipeline::stages(env, &self.sources)?;
        let watch = |stage: &Stage, before: Option<&Fst>, after: &Fst| {
            lints::stage(env, stage, before);
            before.filter(|_| thorough).inspect(|before| thorough::stage(env, &stages, stage, before, after));
        };
        let fst =
            parallel::join(|| lints::characters(env, &stages), || pipeline::join(env, &stages, watch)).1?;
        let machine = self.machine(env, &stages, &fst);
        let one = |direction| Plan::new(&machine, direction).and_then(|plan| Ok((lay_out(&plan)?, plan)));
        let generate = || (one(Direction::Generate), lints::whole(env, &stages, &fst, thorough)).0;
        let (generate, analyze) = parallel::join(generate, || one(Direction::Analyze));
        let (analyze, generate) = (env.check(analyze)?, env.check(generate)?);
        let layouts = [analyze.0, generate.0];
        if thorough {
            thorough::whole(env, &stages, &machine, &layouts);
        }
        let check =
            |path: &PathBuf| expect::check(env, &stages, &layouts, &*env.check(env.read(path, None))?);
        let counts: Vec<Outcome<usize>> = self.expectations.iter().map(check).collect();
        Ok((
            Compiled { expectations: counts.into_iter().sum::<Outcome<usize>>()?, machine, layouts },
            [analyze.1, generate.1],
        ))
    }

    /// Compiles the grammar, and gives it with its warnings. A `thorough` run adds the costly lints.
    ///
    /// # Errors
    /// What is wrong with the grammar.
    #[doc(hidden)]
    pub fn __compile(&self, thorough: bool) -> Result<(Compiled, Diagnostics), Diagnostics> {
        self.run(|env| Ok(self.compile(env, thorough)?.0)).into_result()
    }

    /// One layout of a lone, sound `.tables` file, read as it is into memory from `allocate`.
    #[doc(hidden)]
    pub fn __stored<B: AsMut<[u8]>>(
        &self,
        direction: Direction,
        allocate: impl FnOnce(usize) -> Option<B>,
    ) -> Option<B> {
        let [only] = &self.sources[..] else { return None };
        let plain = only.format() == Ok(Format::Tables)
            && self.variants == Variants::default()
            && self.expectations.is_empty();
        plain.then(|| file::read_layout(&self.root.join(&only.path), direction, allocate))?
    }

    /// The lines that explain an analysis, a surface form, or why the one doesn't give the other.
    ///
    /// # Errors
    /// What is wrong with the grammar.
    #[doc(hidden)]
    pub fn __why(
        mut self,
        analysis: Option<&str>,
        surface: Option<&str>,
    ) -> Result<Vec<String>, Diagnostics> {
        self.settings.explain = true;
        let explain = |env: &Env| {
            let stages = pipeline::stages(env, &self.sources)?;
            let story = Story::new(env, &stages);
            if let Some(analysis) = analysis {
                return Ok(story.tell(|story| story.analysis(analysis, surface)));
            }
            let whole = pipeline::join(env, &stages, |_, _, _| ())?;
            Ok(story.tell(|story| {
                story.surface(&self.variants.apply(&whole, &env.symbols)?, surface.unwrap_or_default())
            }))
        };
        self.run(explain).into_result().map(|(lines, _)| lines.iter().map(|line| printable(line)).collect())
    }
}
