//! Runs the compiler, and gathers what it has to say.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::OnceLock;

use super::{Compiled, Grammar};
use crate::automata::{Fst, limit, parallel};
use crate::formats::{Env, Format, Outcome};
use crate::inspect::why::Story;
use crate::inspect::{expect, lints, thorough};
use crate::pipeline::{self, Stage};
use crate::source::{
    Code, Dependency, Diagnostic, Diagnostics, Parsed, Place, Report, Severity, printable, suspects,
};
use crate::tables::{Direction, Machine, Plan, file, lay_out, write_names};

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
        let graded = env.take_reports().into_iter().filter_map(|mut report| {
            let severity = self.severity(&report)?;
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
        all.dedup_by(|later, earlier| {
            let same_place = !later.places().is_empty()
                && later.places().first().map(Place::to_string)
                    == earlier.places().first().map(Place::to_string);
            !self.checks && later.severity() == Severity::Warning && later.code == earlier.code && same_place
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

    /// `report`, as the one error of a run.
    pub(super) fn refuse(&self, report: Box<Report>) -> Diagnostics {
        self.run(|env| env.check::<()>(Err(report))).diagnostics
    }

    /// Compiles the grammar in memory, for use outside a build script. Relative paths start at the current folder.
    ///
    /// A lone `.tables` file that no option changes is used as it is.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("plural.regex", r#"{cat} "<pl>":s"#)?;
    /// let compiled = fst_build::Grammar::new("plural").source("plural.regex").compile()?;
    /// assert_eq!(compiled.morphology().analyze("cats").first().unwrap().as_str(), "cat<pl>");
    /// compiled.save("plural.tables")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// What is wrong with the grammar.
    pub fn compile(&self) -> Result<Compiled, Diagnostics> {
        let (compiled, warnings) = self.run(|env| self.compile_in(env)).into_result()?;
        Ok(Compiled { warnings, ..compiled })
    }

    /// Everything that is wrong with the grammar, by the costly lints too, and with matters of taste.
    #[must_use]
    pub fn check(&self) -> Diagnostics {
        let mut checking = self.clone();
        checking.checks = true;
        checking.settings.explain = true;
        checking.run(|env| checking.compile_in(env)).diagnostics
    }

    /// Everything from the sources to checked tables.
    pub(super) fn compile_in(&self, env: &Env) -> Outcome<Compiled> {
        let stages = OnceCell::new();
        let stages = || {
            stages.get_or_init(|| pipeline::stages(env, &self.sources)).as_deref().map_err(|&failed| failed)
        };
        let stored = if self.checks { None } else { env.check(self.stored(env))? };
        let mut compiled = match stored {
            Some(stored) => stored,
            None => self.build_tables(env, stages()?)?,
        };
        let check = |path: &PathBuf| {
            expect::check(env, stages, &compiled.layouts, &*env.check(env.read(path, None))?)
        };
        let counts: Vec<Outcome<usize>> = self.expectations.iter().map(check).collect();
        compiled.expectations = counts.into_iter().sum::<Outcome<usize>>()?;
        Ok(compiled)
    }

    /// The grammar as a lone `.tables` source has it, if that has this release's layout and no option changes it.
    fn stored(&self, env: &Env) -> Parsed<Option<Compiled>> {
        let [only] = &self.sources[..] else { return Ok(None) };
        // A pipe can be read only once, and the file may prove to be of no use as it is.
        if only.format() != Ok(Format::Tables) || !env.files.exists(&only.path) {
            return Ok(None);
        }
        let bytes = env.files.read_bytes(&only.path, None)?;
        let current = file::open(&bytes, &only.path)?.current();
        Ok(current.filter(|&(_, variants)| variants.or(self.variants) == variants).map(|(contents, _)| {
            Compiled {
                machine: OnceLock::new(),
                packed: contents.transducer.to_vec().into(),
                layouts: [contents.analyzer.into(), contents.generator.into()],
                tags: contents.tags.into(),
                tuning: contents.tuning.into(),
                expectations: 0,
                warnings: Diagnostics::default(),
                grammar: self.clone(),
            }
        }))
    }

    fn build_tables(&self, env: &Env, stages: &[Stage]) -> Outcome<Compiled> {
        let watch = |stage: &Stage, before: Option<&Fst>, after: &Fst| {
            lints::stage(env, stage, before);
            if self.checks {
                thorough::stage(env, stages, stage, before, after);
            }
        };
        let ((), fst) =
            parallel::join(|| lints::characters(env, stages), || pipeline::join(env, stages, watch));
        let fst = fst?;
        let variants = stages.iter().fold(self.variants, |variants, stage| variants.or(stage.variants));
        let machine = Machine::new(&fst, &env.symbols, variants);

        // Analysis takes longer to lay out, so the other core also has the rest to do.
        let layout = |direction| lay_out(&Plan::new(&machine, direction)?);
        let the_rest = || {
            lints::whole(env, stages, &fst, self.checks);
            let tags = write_names(&machine.tags(), |_| true);
            (layout(Direction::Generate), tags)
        };
        let ((generator, tags), analyzer) = parallel::join(the_rest, || layout(Direction::Analyze));
        let layouts = [env.check(analyzer)?, env.check(generator)?];
        if self.checks {
            thorough::whole(env, stages, &machine, &layouts);
        }
        Ok(Compiled {
            machine: Some(machine).into(),
            packed: OnceLock::new(),
            layouts,
            tags: env.check(tags)?,
            tuning: vec![],
            expectations: 0,
            warnings: Diagnostics::default(),
            grammar: self.clone(),
        })
    }

    /// The lines that explain an analysis, a surface form, or why the one doesn't give the other.
    ///
    /// # Errors
    /// What is wrong with the grammar.
    pub fn why(&self, analysis: Option<&str>, surface: Option<&str>) -> Result<Vec<String>, Diagnostics> {
        let mut explaining = self.clone();
        explaining.settings.explain = true;
        let explain = |env: &Env| {
            let stages = pipeline::stages(env, &self.sources)?;
            let story = Story::new(env, &stages);
            if let Some(analysis) = analysis {
                return Ok(story.tell(|story| story.analysis(analysis, surface)));
            }
            let whole = pipeline::join(env, &stages, |_, _, _| ())?;
            let variants = stages.iter().fold(self.variants, |variants, stage| variants.or(stage.variants));
            Ok(story.tell(|story| {
                story.surface(&variants.apply(&whole, &env.symbols)?, surface.unwrap_or_default())
            }))
        };
        explaining
            .run(explain)
            .into_result()
            .map(|(lines, _)| lines.iter().map(|line| printable(line)).collect())
    }
}
