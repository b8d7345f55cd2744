//! A grammar as Rust: what build scripts and macros both ask for.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::Grammar;
use super::cache::Cache;
use crate::codegen;
use crate::formats::Env;
use crate::source::{Code, Dependency, Diagnostics, Report};

/// How long an unoptimised compiler may take before the user is told how to speed it up.
const SLOW: Duration = Duration::from_secs(3);

/// A diagnostic, drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// The file of its first place, or nothing.
    pub file: String,
    /// The line of its first place, or 0.
    pub line: usize,
    /// All of it, as it is shown.
    pub text: String,
}

impl Message {
    /// Those of `diagnostics` that are shown in full.
    #[must_use]
    pub fn all(diagnostics: &Diagnostics) -> Vec<Message> {
        let draw = |(diagnostic, text): (&crate::Diagnostic, String)| {
            let (file, line) =
                diagnostic.places().first().map(|place| (place.file.clone(), place.line)).unwrap_or_default();
            Message { file, line, text }
        };
        diagnostics.shown(false).into_iter().map(draw).collect()
    }
}

/// A compiled grammar, ready to be made into a module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Artifact {
    /// The items of the module, less the two that hold the tables.
    pub module: String,
    /// The bytes that those two hold.
    pub tables: [Vec<u8>; 2],
    /// What to tell the user.
    pub warnings: Vec<Message>,
    pub(super) dependencies: Vec<Dependency>,
}

impl Artifact {
    /// Every file that was read.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.dependencies
            .iter()
            .filter(|dependency| dependency.hash.is_some())
            .map(|dependency| &*dependency.path)
    }
}

/// Why there is no artifact.
#[derive(Debug)]
pub struct Refusal {
    /// The errors.
    pub diagnostics: Diagnostics,
    /// Every path that was read or looked for.
    pub paths: Vec<PathBuf>,
}

impl Grammar {
    /// Compiles the grammar, unless the folder `cache` holds the result.
    ///
    /// # Errors
    /// What is wrong with the grammar.
    #[doc(hidden)]
    pub fn __artifact(&self, cache: &Path) -> Result<Artifact, Refusal> {
        let cache = Cache::new(cache, self);
        if let Some(artifact) = cache.load() {
            return Ok(artifact);
        }
        let start = Instant::now();
        let run = self.run(|env: &Env| {
            let (compiled, plans) = self.compile(env, false)?;
            env.check(plans.iter().try_for_each(|plan| codegen::check_size(plan, self.engine)))?;
            if env!("FST_BUILD_OPT_LEVEL") == "0" && start.elapsed() > SLOW {
                env.warn(self.slow(start.elapsed()));
            }
            Ok((compiled, plans))
        });
        let Some((compiled, plans)) = run.value else {
            let paths = run.dependencies.into_iter().map(|dependency| dependency.path).collect();
            return Err(Refusal { diagnostics: run.diagnostics, paths });
        };
        let lasting = Diagnostics(
            run.diagnostics.iter().filter(|found| found.code != Code::SlowBuild).cloned().collect(),
        );
        let artifact = Artifact {
            module: codegen::module(&plans, &compiled.tags(), self.engine),
            tables: compiled.layouts,
            warnings: Message::all(&lasting),
            dependencies: run.dependencies,
        };
        cache.store(&artifact);
        Ok(Artifact { warnings: Message::all(&run.diagnostics), ..artifact })
    }

    fn slow(&self, took: Duration) -> Box<Report> {
        let message = format!(
            "`{}` took {} s to compile, because Cargo doesn't optimise build scripts and macros",
            self.name,
            took.as_secs()
        );
        let lines = [
            "[profile.dev.build-override]",
            "opt-level = 3",
            "[profile.release.build-override]",
            "opt-level = 3",
        ];
        let mut report = Report::maybe_at(Code::SlowBuild, None, message)
            .help("add these lines to the Cargo.toml of your workspace:");
        report.snippet = lines.map(String::from).to_vec();
        report
    }
}
