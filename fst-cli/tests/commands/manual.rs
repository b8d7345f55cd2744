//! Follows each page of the manual in a folder of its own, as its reader would.
//!
//! | Block | What is done with it |
//! |---|---|
//! | `console` | Each command after a `$` must print the lines below it |
//! | `sh` | The lines that call `fstc` must succeed, with no warning |
//! | One of [`FILE_KINDS`] | It is saved as the last file that the text before it names |
//! | `diff` | Its one line is changed in that file |

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use walkdir::WalkDir;

const FILE_KINDS: [&str; 7] = ["csv", "foma", "lexd", "pyfoma", "toml", "tsv", "twolc"];
/// A block with this in it reads one of Debian's dictionaries.
const INSTALLED: &str = "/usr/share/";

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The folder of the repository whose content a reader of `page` has at the start.
fn starting_files(page: &str) -> Option<&'static str> {
    match page {
        "first-grammar.md" | "tutorial.md" => None,
        "building.md" => Some("examples/language"),
        "dix.md" => Some("tests/fixtures"),
        "javascript.md" => Some("examples/finnish-demo"),
        "migrating.md" | "tagging.md" => Some("tests/manual"),
        _ => Some("tests/grammar"),
    }
}

fn write(path: &Path, content: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
}

fn copy_content(from: &Path, to: &Path) {
    for entry in WalkDir::new(from).into_iter().map(Result::unwrap) {
        if entry.file_type().is_file() {
            let path = to.join(entry.path().strip_prefix(from).unwrap());
            write(&path, fs::read(entry.path()).unwrap());
        }
    }
}

/// The last name of a file that `prose` has in backquotes.
fn file_named_in(prose: &str) -> Option<&str> {
    let mut quoted = prose.rsplit('`').skip(1).step_by(2);
    quoted.find(|name| name.contains('.'))
}

/// Whether `script` succeeds in `folder`, and what it prints, with its errors.
fn shell(folder: &Path, script: &str) -> (bool, String) {
    let programs = Path::new(env!("CARGO_BIN_EXE_fstc")).parent().unwrap();
    let output = Command::new("/bin/sh")
        .args(["-ec", &format!("exec 2>&1; {script}")])
        .env("PATH", format!("{}:/usr/bin:/bin", programs.display()))
        .current_dir(folder)
        .output()
        .unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    (output.status.success(), printed)
}

/// Runs a `console` block, and gives its count of commands.
fn run_transcript(folder: &Path, block: &str) -> usize {
    let block = format!("\n{block}");
    let examples = Vec::from_iter(block.split("\n$ ").skip(1));
    for example in &examples {
        let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
        let (_, printed) = shell(folder, command);
        assert_eq!(printed.trim_end(), shown.trim_end(), "{command}");
    }
    examples.len()
}

/// The same for a `sh` block. Its other lines install things, or call other tools.
fn run_script(folder: &Path, block: &str) -> usize {
    // A page needs the npm package, whose own tests make one.
    let calls_fstc = |line: &str| {
        (line.starts_with("fstc ") || line.contains("| fstc ")) && !line.starts_with("fstc page")
    };
    let count = block.lines().filter(|line| calls_fstc(line)).count();
    if count > 0 {
        let is_run = |line: &&str| calls_fstc(line) || line.starts_with("cd ");
        let script = Vec::from_iter(block.lines().filter(is_run)).join("\n");
        let (has_succeeded, printed) = shell(folder, &script);
        assert!(
            has_succeeded && !printed.contains("warning"),
            "{script}\n{printed}"
        );
    }
    count
}

/// Follows every page, and gives the count of commands that were run. Those are either the ones
/// that read an `installed` dictionary, or the others.
fn follow_pages(installed: bool) -> usize {
    let docs = fs::read_dir(root().join("docs")).unwrap();
    let pages = docs
        .map(|entry| entry.unwrap().path())
        .chain([root().join("README.md")])
        .filter(|path| path.extension() == Some("md".as_ref()));
    let mut count = 0;
    for page in pages {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path();
        if let Some(source) = starting_files(page.file_name().unwrap().to_str().unwrap()) {
            copy_content(&root().join(source), folder);
        }
        let text = fs::read_to_string(&page).unwrap();
        for pair in Vec::from_iter(text.split("```")).chunks_exact(2) {
            let (kind, block) = pair[1].split_once('\n').unwrap();
            let is_due = block.contains(INSTALLED) == installed;
            let path = || folder.join(file_named_in(pair[0]).expect(block));
            match kind {
                "console" if is_due => count += run_transcript(folder, block),
                "sh" if is_due => count += run_script(folder, block),
                // Cargo checks these, in `tests/tests/suite/manual.rs`.
                "toml" if block.starts_with('[') => {}
                "diff" => {
                    let (old, new) = block.trim_end().split_once('\n').unwrap();
                    let before = fs::read_to_string(path()).unwrap();
                    write(&path(), before.replace(&old[1..], &new[1..]));
                }
                _ if FILE_KINDS.contains(&kind) => write(&path(), block),
                _ => {}
            }
        }
    }
    count
}

#[test]
fn each_command_does_what_its_page_shows() {
    assert!(follow_pages(false) >= 50);
}

#[test]
#[ignore = "needs Debian's hunspell-en-us"]
fn so_do_those_that_read_an_installed_dictionary() {
    assert!(follow_pages(true) >= 4);
}
