//! What the manual says of itself, of Cargo and of the API. Its commands are run by the tests of `fstc`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use fst_tests::write;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn read(path: impl AsRef<Path>) -> String {
    let text = fs::read_to_string(root().join(path)).unwrap();
    text.replace('\r', "")
}

/// The path from the root, and the text, of each page.
fn pages() -> Vec<(String, String)> {
    let docs = fs::read_dir(root().join("docs")).unwrap();
    docs.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()))
        .filter(|path| path.ends_with(".md"))
        .chain(["README.md", "CHANGELOG.md"].map(String::from))
        .map(|path| (path.clone(), read(path)))
        .collect()
}

/// The anchor that GitHub gives a line, if it is a heading.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim();
    let mut anchor = title.to_lowercase().replace(' ', "-");
    anchor.retain(|next| next.is_alphanumeric() || "-_".contains(next));
    Some(anchor)
}

#[test]
fn every_link_leads_somewhere() {
    for (page, text) in pages() {
        let links = text.split("](").skip(1);
        for link in links.filter_map(|rest| Some(rest.split_once(')')?.0)) {
            if link.starts_with("https:") {
                continue;
            }
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => PathBuf::from(&page),
                _ => Path::new(&page).parent().unwrap().join(file),
            };
            assert!(root().join(&target).exists(), "{page}: {link}");
            let is_wanted = |found: String| found == heading;
            assert!(
                heading.is_empty() || read(target).lines().filter_map(anchor).any(is_wanted),
                "{page}: {link}"
            );
        }
    }
}

#[test]
fn the_readme_lists_every_page() {
    let readme = read("README.md");
    let (_, table) = readme.split_once("## The manual").unwrap();
    for (page, _) in pages() {
        assert!(
            page == "README.md" || table.contains(&format!("({page})")),
            "{page}"
        );
    }
}

#[test]
fn every_rust_block_is_a_doctest() {
    let doctests = read("tests/src/lib.rs");
    for (page, text) in pages() {
        assert!(!text.contains("```rust,ignore"), "{page}");
        assert!(
            !text.contains("```rust") || doctests.contains(&page),
            "{page}"
        );
    }
}

#[test]
fn cargo_takes_each_piece_of_a_manifest() {
    let mut count = 0;
    for (page, text) in pages() {
        let blocks = text.split("```toml\n").skip(1);
        for block in blocks.filter(|block| block.starts_with('[')) {
            let piece = block.split("```").next().unwrap();
            let mut manifest = piece.replace("\"../fst-build/", "\"checkout/");
            if !piece.contains("[package]") {
                manifest += "[package]\nname = 'piece'\nedition = '2024'\n";
            }
            if !piece.contains("[dependencies]") {
                manifest += "[dependencies]\nfst-macros = '0.2'\n";
            }
            manifest += "[workspace]\n[patch.crates-io]\n";
            for name in ["fst-build", "fst-macros", "fst-runtime"] {
                let path = format!("{:?}", root().join(name));
                manifest = manifest.replace(&format!("\"checkout/{name}\""), &path);
                manifest += &format!("{name}.path = {path}\n");
            }
            let folder = tempfile::tempdir().unwrap();
            let files = [
                ("Cargo.toml", manifest),
                ("Cargo.lock", read("Cargo.lock")),
                ("src/lib.rs", String::new()),
            ];
            write(folder.path(), &files);
            let output = Command::new(env!("CARGO"))
                .args(["tree", "--offline"])
                .current_dir(&folder)
                .output()
                .unwrap();
            let said = String::from_utf8(output.stderr).unwrap();
            assert!(
                output.status.success() && !said.contains("unused manifest key"),
                "{page}: {said}"
            );
            count += 1;
        }
    }
    assert!(count >= 4);
}

fst_macros::include_grammar!(#[fst(segments)] mod finnish: "grammar/finnish.lexd", "grammar/finnish.twol");

/// Takes each function of a module together with the method of its name, and lists the names.
macro_rules! in_both {
    ($($name:ident($($argument:expr),*)),* $(,)?) => {[$({
        _ = finnish::$name($($argument),*);
        _ = finnish::morphology().$name($($argument),*);
        stringify!($name)
    }),*]};
}

#[test]
fn a_morphology_has_each_function_of_a_module() {
    let options = fst_runtime::ParadigmOptions::new();
    let shared = in_both![
        accepts("talona"),
        analyze("talona"),
        analyze_each(["talona"], |_, _| Ok::<(), ()>(())),
        analyze_into("talona", &mut Default::default()),
        complete("ta", 1),
        generate("talo<n><sg><ess>"),
        generate_each(["talo<n><sg><ess>"], |_, _| Ok::<(), ()>(())),
        generate_into("talo<n><sg><ess>", &mut Default::default()),
        guess("latuna"),
        inflect("talo", &[]),
        inflector(),
        misspellings("talona"),
        paradigm("talo"),
        paradigm_tables("talo"),
        paradigm_with("talo", &options),
        reinflect("talo", "Case=Ess"),
        scan("talona"),
        segment("talona"),
        segmenter(),
        suggest("talna", 1),
        suggest_within("talna", 1, 1),
        tag("talona"),
        tagger(),
        tokenize("talona"),
    ];
    let module = read("tests/fixtures/module.snapshot");
    let module = Vec::from_iter(module.split_whitespace()).join(" ");
    let functions = module.split("unreachable_pub)] pub fn ").skip(1);
    let mut names = Vec::from_iter(functions.filter_map(|rest| rest.split(['(', '<', ' ']).next()));
    names.retain(|&name| name != "morphology");
    names.sort_unstable();
    assert_eq!(names, shared);
}
