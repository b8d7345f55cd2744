//! Compiling on several cores.

use std::io::Write;
use std::process::Command;

use crate::folder;

/// A jobserver is a pipe with a byte in it for each core that is free.
#[test]
#[cfg(target_os = "linux")]
fn a_second_thread_takes_a_token_from_the_jobserver() {
    let folder = folder();
    // A small grammar starts no second thread.
    std::fs::write(folder.path().join("long.regex"), "[a | b]^300").unwrap();
    let pool = folder.path().join("pool");
    assert!(
        Command::new("mkfifo")
            .arg(&pool)
            .status()
            .unwrap()
            .success()
    );
    let mut tokens = std::fs::File::options()
        .read(true)
        .write(true)
        .open(&pool)
        .unwrap();
    tokens.write_all(b"ab").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_fstc"));
    command
        .args(["check", "long.regex"])
        .current_dir(&folder)
        .env("NUM_JOBS", "2");
    command.env(
        "CARGO_MAKEFLAGS",
        format!("--jobserver-auth=fifo:{}", pool.display()),
    );
    let written = || pool.metadata().unwrap().modified().unwrap();
    tokens.set_modified(std::time::UNIX_EPOCH).unwrap();
    assert!(command.status().unwrap().success());
    assert!(
        written() > std::time::UNIX_EPOCH,
        "a token was taken and given back"
    );
    assert_eq!(std::io::Read::read(&mut tokens, &mut [0; 8]).unwrap(), 2);
}

/// The lexicon is large enough for each pass to be shared between threads.
#[test]
fn the_tables_are_the_same_bytes_at_any_number_of_jobs() {
    let folder = tempfile::tempdir().unwrap();
    let stem = |number: u64| {
        let scrambled = number.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let letters = scrambled
            .to_be_bytes()
            .map(|byte| char::from(b'a' + byte % 26));
        String::from_iter(letters) + " End ;\n"
    };
    let stems: String = (0..12_000).map(stem).collect();
    let lexicon = format!("LEXICON Root\n{stems}LEXICON End\n# ;\n+P:s # ;\n");
    std::fs::write(folder.path().join("g.lexc"), lexicon).unwrap();
    std::fs::write(
        folder.path().join("g.regex"),
        "[a -> e || _ s] .o. [k -> 0 || _ k] ;",
    )
    .unwrap();
    let [one, several] = ["1", "4"].map(|jobs| {
        let status = Command::new(env!("CARGO_BIN_EXE_fstc"))
            .args([
                "compile", "g.lexc", "g.regex", "-A", "warnings", "-o", "g.tables",
            ])
            .current_dir(folder.path())
            .env("NUM_JOBS", jobs)
            .env_remove("CARGO_MAKEFLAGS")
            .status();
        assert!(status.unwrap().success());
        std::fs::read(folder.path().join("g.tables")).unwrap()
    });
    assert!(one == several);
}
