//! Runs the compiler, and gathers what it has to say.

use std::sync::Arc;

use super::job::Job;
use super::parts::Build;
use super::{Compiled, Grammar};
use crate::automata::{limit, parallel};
use crate::formats::entry_marks::Trace;
use crate::formats::stage::Parts;
use crate::formats::{Env, Outcome, Settings};
use crate::pipeline::Source;
use crate::source::{
    Code, Dependency, Diagnostic, Diagnostics, Files, Place, Report, Seen, Severity, suspects,
};
use fst_build_core::sort::SharedSort;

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
    pub(super) fn files(&self) -> Files {
        Files::new(&self.root, self.memory.over_disk(&self.root))
    }

    /// Runs `work` on this grammar with its project files read.
    pub(super) fn run<T: Send>(
        &self,
        work: impl FnOnce(&Env, &Job<'_>) -> Outcome<T> + Send,
    ) -> Run<T> {
        let build = Arc::new(Build::default());
        let parts: Option<Arc<dyn Parts>> = if cfg!(any(feature = "_expressions", feature = "sfst"))
        {
            Some(build.clone())
        } else {
            None
        };
        let env = Env::new(
            self.files(),
            self.settings_within(&Settings::default()),
            parts,
        )
        .tracing(Trace::new(self.trace, self.traced_letters.clone()));
        let (grammar, value) =
            parallel::on_large_stack(|| match self.expand(&env, &Settings::default()) {
                Ok((grammar, items)) => {
                    let job = Job {
                        grammar,
                        items,
                        build: &build,
                    };
                    let value = limit::with(job.grammar.options.max_size(), || work(&env, &job));
                    (job.with_parts(), value)
                }
                Err(failed) => (self.clone(), Err(failed)),
            });
        grammar.conclude(&env, value)
    }

    /// Runs `work`, which reads no source, under this grammar's options.
    pub(super) fn run_alone<T: Send>(
        &self,
        work: impl FnOnce(&Env) -> Outcome<T> + Send,
    ) -> Run<T> {
        let env = Env::default();
        let value = limit::with(self.options.max_size(), || {
            parallel::on_large_stack(|| work(&env))
        });
        self.conclude(&env, value)
    }

    fn conclude<T>(&self, env: &Env, value: Outcome<T>) -> Run<T> {
        let diagnostics = self.diagnostics(env);
        Run {
            value: value.ok().filter(|_| !diagnostics.has_errors()),
            diagnostics,
            dependencies: env.files.dependencies(),
        }
    }

    /// The reports of a run, graded by this grammar's options and in order.
    fn diagnostics(&self, env: &Env) -> Diagnostics {
        let reports = env
            .take_reports()
            .into_iter()
            .chain(env.files.take_warnings());
        let graded = reports.filter_map(|mut report| {
            let severity = self.severity(&report)?;
            if severity != report.code.severity() {
                report
                    .notes
                    .push("the `deny` option makes this warning an error".into());
            }
            if report.code.severity() == Severity::Error && report.code != Code::BrokenExpectation {
                suspects::annotate(&mut report, &env.files);
            }
            Some(Diagnostic::new(&report, severity, &env.files))
        });
        let mut all: Vec<Diagnostic> = graded.collect();
        // Threads report in any order.
        all.shared_sort_by_key(|found| {
            let file = found.places().first().map(|place| &place.file);
            let stage = self.sources.iter().position(|source| {
                file.is_some_and(|file| source.path.to_string_lossy() == **file)
            });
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
            !self.checks
                && later.severity() == Severity::Warning
                && later.code == earlier.code
                && same_place
        });
        // Errors are not to be buried under warnings about a grammar that was only partly read. A
        // grammar whose tests fail was read in full, and its warnings may say why they do.
        let is_faulty = |found: &Diagnostic| {
            found.severity() == Severity::Error && found.code != Code::BrokenExpectation
        };
        if all.iter().any(is_faulty) {
            all.retain(|found| found.severity() == Severity::Error);
        }
        Diagnostics(all)
    }

    /// `report`, as the one error of a run.
    pub(super) fn refuse(&self, report: Box<Report>) -> Diagnostics {
        self.run_alone(|env| env.check::<()>(Err(report)))
            .diagnostics
    }

    /// Compiles the grammar in memory, for use outside a build script. Relative paths start at the
    /// current folder.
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
        let run = self.run(|env, job| job.compile(env, true));
        let read = run
            .dependencies
            .iter()
            .filter(|found| matches!(found.seen, Seen::File(_)));
        let inputs = read
            .filter_map(|found| std::path::absolute(&found.path).ok())
            .collect();
        let (compiled, warnings) = run.into_result()?;
        Ok(Compiled {
            warnings,
            inputs,
            ..compiled
        })
    }

    /// Compiles each source on its own, and each transducer of an archive, for looking words up
    /// through them in turn. They come in the order of generation.
    ///
    /// ```
    /// let steps = fst_build::Grammar::new("cascade")
    ///     .file("1.regex", "a -> b")
    ///     .file("2.regex", "b -> c")
    ///     .sources(["1.regex", "2.regex"])
    ///     .compile_each()?;
    /// assert_eq!(steps[1].morphology().generate("b").first().unwrap().as_str(), "c");
    /// # Ok::<(), fst_build::Diagnostics>(())
    /// ```
    ///
    /// # Errors
    /// What is wrong with the first faulty source.
    pub fn compile_each(&self) -> Result<Vec<Compiled>, Diagnostics> {
        let env = Env::new(self.files(), Settings::default(), None);
        #[cfg(feature = "binary")]
        let members =
            |source: &Source| limit::with(self.options.max_size(), || source.members(&env));
        #[cfg(not(feature = "binary"))]
        let members = |source: &Source| [source.clone()];
        let alone = |source| {
            Grammar {
                sources: vec![source],
                ..self.clone()
            }
            .compile()
        };
        self.sources.iter().flat_map(members).map(alone).collect()
    }

    /// Everything that is wrong with the grammar, by the costly lints too, and with matters of
    /// taste.
    ///
    /// ```
    /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
    /// assert!(grammar("[a").check().has_errors());
    /// ```
    #[must_use]
    pub fn check(&self) -> Diagnostics {
        if !cfg!(feature = "inspect") {
            return self.refuse(Report::missing_feature("inspect", "`check`", None));
        }
        let mut checking = self.clone();
        checking.checks = true;
        checking.explains = true;
        checking.run(|env, job| job.compile(env, false)).diagnostics
    }

    /// The lines that explain an analysis, a surface form, or why the one doesn't give the other.
    /// For a word that the grammar has, they name the entries and the rules that make it.
    ///
    /// ```
    /// # let grammar = |text: &str| fst_build::Grammar::new("g").file("g.regex", text).source("g.regex");
    /// let lines = grammar("a:b").why(Some("a"), Some("c")).unwrap();
    /// assert_eq!(lines.last().unwrap(), "`c` is not generated");
    /// ```
    ///
    /// # Errors
    /// What is wrong with the grammar.
    pub fn why(
        &self,
        analysis: Option<&str>,
        surface: Option<&str>,
    ) -> Result<Vec<String>, Diagnostics> {
        #[cfg(feature = "inspect")]
        return self.explain(analysis, surface);
        #[cfg(not(feature = "inspect"))]
        Err(self.refuse(Report::missing_feature("inspect", "`why`", None)))
    }
}
