//! A crate of its own that uses all three entry points, built by Cargo.

use std::path::Path;
use std::process::Command;

use fst_tests::write;

const BUILD: &str = r#"//! Builds.
fn main() {
    fst_build::Grammar::new("built").sources(["built.xfst"]).build();
    fst_build::build_dir("grammars");
}"#;

const LIBRARY: &str = r#"//! Generated code must pass the strictest settings.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unreachable_pub, clippy::pedantic)]
/// From a build script.
pub mod built { fst_runtime::include_generated!("built"); }
/// From a folder.
pub mod folder { fst_runtime::include_generated!("folder"); }
fst_macros::include_grammar!(pub mod included: "included.fst");
fst_macros::grammar!(#[fst(engine = Code)] pub mod inline: lexd "PATTERNS\n[a:inline]");
fst_macros::grammar!(mod private: regex "\"<n>\":a");
"#;

const MAIN: &str = r#"use downstream::{built, folder, included, inline};
fn main() {
    println!("{} {} {} {}", built::generate("a").first().unwrap(), folder::generate("a").first().unwrap(),
        included::generate("a").first().unwrap(), inline::generate("a").first().unwrap());
}"#;

/// Standard output, and standard error.
fn cargo(folder: &Path, command: &str) -> (String, String) {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("downstream");
    let output = Command::new(env!("CARGO"))
        .args([command, "--offline"])
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", target)
        .output()
        .unwrap();
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap()).into()
}

#[test]
fn edits_to_any_file_that_was_read_are_seen() {
    let (scratch, root) =
        (tempfile::tempdir().unwrap(), Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap());
    let folder = &scratch.path().join("a crate ä");
    let path = |name: &str| format!("{name} = {{ path = {:?} }}\n", root.join(name));
    let manifest = format!(
        "[package]\nname = \"downstream\"\nedition = \"2021\"\n[dependencies]\n{}{}[build-dependencies]\n{}[profile.dev]\ndebug = false\n[workspace]",
        path("fst-runtime"),
        path("fst-macros"),
        path("fst-build")
    );
    let lock = std::fs::read_to_string(root.join("Cargo.lock")).unwrap();
    write(
        folder,
        &[
            ("Cargo.toml", &*manifest),
            ("Cargo.lock", &lock),
            ("build.rs", BUILD),
            ("src/lib.rs", LIBRARY),
            ("src/main.rs", MAIN),
            ("built.xfst", "source inner.xfst"),
            ("inner.xfst", "define Spare b ;\nregex a:b ;"),
            ("grammars/folder/z.lexc", "LEXICON Root\na:c # ;"),
            ("included.fst", "\"words\""),
            ("words", "a:d"),
        ],
    );
    let (printed, said) = cargo(folder, "run");
    assert_eq!(printed, "b c d inline\n", "{said}");
    assert!(said.contains("the definition `Spare` is never used"), "{said}");
    assert!(!cargo(folder, "build").1.contains("Compiling"), "nothing changed, so nothing is rebuilt");

    write(folder, &[("words", "a:e")]);
    assert_eq!(cargo(folder, "run").0, "b c e inline\n");
    write(folder, &[("inner.xfst", "regex a:f ;")]);
    assert_eq!(cargo(folder, "run").0, "f c e inline\n");
    write(
        folder,
        &[("grammars/folder/a.xfst", "source b.xfst"), ("grammars/folder/b.xfst", "regex c -> {cg} ;")],
    );
    assert_eq!(cargo(folder, "run").0, "f cg e inline\n");

    let linted = cargo(folder, "clippy").1;
    assert!(
        linted.contains("Finished") || linted.contains("not installed") || linted.contains("no such command"),
        "{linted}"
    );

    write(folder, &[("inner.xfst", "regex a:f")]);
    let said = cargo(folder, "build").1;
    assert!(said.contains("error[missing-semicolon]") && said.contains("inner.xfst:1:10"), "{said}");
}

#[test]
fn the_cache_is_used_only_while_it_is_whole_and_true() {
    let folder = tempfile::tempdir().unwrap();
    let (cache, grammar) =
        (folder.path().join("cache"), fst_build::Grammar::new("g").__root(folder.path()).source("g.regex"));
    write(folder.path(), &[("g.regex", "a:b")]);
    let first = grammar.__artifact(&cache).unwrap();
    let entry = cache.read_dir().unwrap().next().unwrap().unwrap().path();
    let written = || entry.metadata().unwrap().modified().unwrap();
    std::fs::File::options().write(true).open(&entry).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    assert!(grammar.__artifact(&cache).unwrap() == first && written() == std::time::UNIX_EPOCH);

    std::fs::write(&entry, &std::fs::read(&entry).unwrap()[1..]).unwrap();
    assert!(grammar.__artifact(&cache).unwrap() == first);
    assert!(grammar.__artifact(&entry.join("not a folder")).unwrap() == first);
    assert!(grammar.clone().any_case(true).__artifact(&cache).unwrap().tables != first.tables);
    write(folder.path(), &[("g.regex", "a:c")]);
    assert!(grammar.__artifact(&cache).unwrap().tables != first.tables);
}
