//! A grammar as Rust: what build scripts and macros both ask for.

use std::path::Path;
use std::time::{Duration, Instant};

use super::cache::Cache;

use super::Grammar;
use crate::codegen::Module;
use crate::source::{Code, Dependency, Diagnostic, Diagnostics, Report};

/// How long an unoptimised compiler may take before the user is told how to speed it up. Optimising
/// it saves two thirds of that at each edit, and so repays its cost in about twenty edits.
const SLOW: Duration = Duration::from_secs(10);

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
        let draw = |(diagnostic, text): (&Diagnostic, String)| {
            let (file, line) = diagnostic
                .places()
                .first()
                .map(|place| (place.file.clone(), place.line))
                .unwrap_or_default();
            Message { file, line, text }
        };
        diagnostics.shown(false).into_iter().map(draw).collect()
    }
}

/// A compiled grammar, ready to be made into a module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Artifact {
    /// The items of the module, less those that hold bytes.
    pub module: Module,
    /// The bytes for each of [`blob_names`](crate::codegen::blob_names).
    pub blobs: Vec<Vec<u8>>,
    /// What to tell the user.
    pub warnings: Vec<Message>,
    /// How to speed the build up, if it was slow. That depends on the machine, so it must never
    /// fail the build.
    pub advice: Option<String>,
    /// Every path that was read or looked for.
    pub dependencies: Vec<Dependency>,
}

/// Why there is no artifact.
#[derive(Debug)]
pub struct Refusal {
    /// The errors.
    pub diagnostics: Diagnostics,
    /// Every path that was read or looked for.
    pub dependencies: Vec<Dependency>,
}

impl Grammar {
    /// Compiles the grammar, unless the folder `cache` holds the result.
    ///
    /// # Errors
    /// What is wrong with the grammar.
    #[doc(hidden)]
    pub fn __artifact(&self, cache: Option<&Path>) -> Result<Artifact, Refusal> {
        let cache = cache.map(|folder| Cache::new(folder, self));
        if let Some(artifact) = cache.as_ref().and_then(Cache::load) {
            return Ok(artifact);
        }
        let start = Instant::now();
        let run = self.run(|env, job| {
            let compile = || job.compile(env, false);
            let compiled = match &cache {
                Some(cache) => cache.reusing(&env.reuse, compile)?,
                None => compile()?,
            };
            let module = compiled.module(env)?;
            if fst_build_core::is_unoptimized() && start.elapsed() > SLOW {
                env.warn(self.slow(start.elapsed()));
            }
            Ok((compiled, module))
        });
        let Some((compiled, module)) = run.value else {
            return Err(Refusal {
                diagnostics: run.diagnostics,
                dependencies: run.dependencies,
            });
        };
        let (advice, lasting): (Vec<Diagnostic>, _) = run
            .diagnostics
            .0
            .into_iter()
            .partition(|found| found.code == Code::SlowBuild);
        let artifact = Artifact {
            module,
            blobs: compiled.blobs().into_iter().map(Vec::from).collect(),
            warnings: Message::all(&Diagnostics(lasting)),
            advice: advice.first().map(Diagnostic::to_string),
            dependencies: run.dependencies,
        };
        if let Some(cache) = cache {
            cache.store(&artifact);
        }
        Ok(artifact)
    }

    fn slow(&self, took: Duration) -> Box<Report> {
        let message = format!(
            "`{}` took {} s to compile, because Cargo doesn't optimise build scripts and macros",
            self.name,
            took.as_secs()
        );
        let lines = [
            "[profile.dev.package.fst-build-core]",
            "opt-level = 2",
            "debug-assertions = false",
            "[profile.dev.package.fst-runtime-core]",
            "debug = false",
        ];
        let mut report = Report::maybe_at(Code::SlowBuild, None, message)
            .note("optimising its inner loops adds under a minute of CPU time to a cold build, so it pays only if you edit the grammar often")
            .help("if you do, add these lines to the Cargo.toml of your workspace:");
        report.snippet = lines.map(String::from).to_vec();
        report
    }
}

#[cfg(test)]
#[test]
fn the_advised_profile_is_the_manuals() {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/building.md");
    let page = std::fs::read_to_string(page).unwrap();
    let lines = page
        .lines()
        .skip_while(|line| !line.starts_with("[profile.dev."));
    let block = lines
        .take_while(|&line| line != "```")
        .filter(|line| !line.is_empty());
    assert_eq!(Grammar::new("g").slow(SLOW).snippet, Vec::from_iter(block));
}
