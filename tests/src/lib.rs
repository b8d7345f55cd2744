//! Helpers for the tests, and the home of the manual's doctests.

use std::fmt::Write;
use std::path::Path;

use fst_build::{Compiled, Diagnostics, Grammar};
use tempfile::TempDir;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/tutorial.md")]
#[doc = include_str!("../../docs/guide.md")]
#[doc = include_str!("../../docs/text.md")]
#[doc = include_str!("../../docs/tagging.md")]
#[doc = include_str!("../../docs/forms.md")]
#[doc = include_str!("../../docs/tokenizing.md")]
#[doc = include_str!("../../docs/languages.md")]
#[doc = include_str!("../../docs/segments.md")]
#[doc = include_str!("../../docs/word-tables.md")]
#[doc = include_str!("../../docs/hunspell.md")]
struct Manual;

/// Writes `files` under `folder`.
pub fn write(folder: &Path, files: &[(&str, impl AsRef<[u8]>)]) {
    for (name, content) in files {
        let path = folder.join(name);
        std::fs::create_dir_all(path.parent().unwrap())
            .and_then(|()| std::fs::write(path, content))
            .unwrap();
    }
}

/// A grammar of `files`, and their folder. Those whose names begin with `_` are not sources, but
/// there to be included.
pub fn grammar(files: &[(&str, impl AsRef<[u8]>)]) -> (Grammar, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), files);
    let sources = files
        .iter()
        .map(|(name, _)| *name)
        .filter(|name| !name.starts_with('_'));
    (
        Grammar::new("test").__root(folder.path()).sources(sources),
        folder,
    )
}

/// Compiles `files`, and gives what every lint says of them too.
pub fn try_compile(
    files: &[(&str, impl AsRef<[u8]>)],
    options: fn(Grammar) -> Grammar,
) -> Result<(Compiled, Diagnostics), Diagnostics> {
    let (grammar, _folder) = grammar(files);
    let grammar = options(grammar);
    Ok((grammar.compile()?, grammar.check()))
}

/// Which way to look words up.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    /// From the surface.
    Analyze,
    /// From analyses.
    Generate,
}

/// Compiles a sound grammar.
pub fn compile(files: &[(&str, impl AsRef<[u8]>)]) -> Compiled {
    try_compile(files, |grammar| grammar).unwrap().0
}

/// The codes of a grammar's errors, or else of its warnings.
pub fn codes(files: &[(&str, impl AsRef<[u8]>)], options: fn(Grammar) -> Grammar) -> Vec<String> {
    let diagnostics =
        try_compile(files, options).map_or_else(|errors| errors, |(_, warnings)| warnings);
    diagnostics
        .iter()
        .map(|diagnostic| diagnostic.code().into())
        .collect()
}

/// The results for each of the space-separated `words`, as in `a,b/2 -`: commas between the results
/// of one word, a slash before any weight, and a dash for none.
pub fn look_up(compiled: &Compiled, direction: Direction, words: &str) -> String {
    let morphology = compiled.morphology();
    let one = |word| {
        let readings = if direction == Direction::Analyze {
            morphology.analyze(word)
        } else {
            morphology.generate(word)
        };
        let mut text = String::new();
        for reading in &readings {
            _ = if reading.weight() == 0.0 {
                write!(text, ",{reading}")
            } else {
                write!(text, ",{reading}/{}", reading.weight())
            };
        }
        text.get(1..).unwrap_or("-").to_owned()
    };
    words.split(' ').map(one).collect::<Vec<_>>().join(" ")
}

/// Checks what each grammar, in a file called `name`, generates.
#[track_caller]
pub fn check(name: &str, cases: &[(&str, &str, &str)]) {
    for (source, words, wanted) in cases {
        assert_eq!(
            look_up(&compile(&[(name, source)]), Direction::Generate, words),
            *wanted,
            "{source}"
        );
    }
}

/// Compares `text` with a file in `fixtures`. With `BLESS` set, it writes the file instead.
#[track_caller]
pub fn assert_snapshot(name: &str, text: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("fixtures")
        .join(name);
    if std::env::var_os("BLESS").is_some() {
        std::fs::write(&path, text).unwrap();
    }
    assert_eq!(
        text,
        std::fs::read_to_string(path).unwrap().replace('\r', "")
    );
}
