//! `fstc` as a process.

#[cfg(unix)]
mod faults;
mod files;
mod gloss;
mod inspect;
mod jobs;
mod lookup;
#[cfg(unix)]
mod manual;
mod overlay;
mod page;
mod proc;
mod spell;
mod text;
mod tokenize;

use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

fn start(folder: &Path, arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fstc"));
    command
        .args(arguments)
        .current_dir(folder)
        .env_remove("WORDLIST")
        .envs(["HOME", "USERPROFILE"].map(|name| (name, folder.join("home"))))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// The status, standard output and standard error.
fn run_with(folder: &Path, arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let mut child = start(folder, arguments);
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn run(folder: &TempDir, arguments: &str, input: impl AsRef<[u8]>) -> (i32, String, String) {
    run_with(
        folder.path(),
        &arguments.split(' ').collect::<Vec<_>>(),
        input.as_ref(),
    )
}

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        (
            "g.regex",
            r#"{cat} "<n>":0 ("<pl>":s) | {cut}:{cat}::2 | %$ %" "<x>":0"#,
        ),
        ("h.regex", "c -> k::1"),
        ("bad.regex", "[a"),
        ("endless.regex", "a [b:0|c:0]*"),
    ];
    files
        .iter()
        .for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}
