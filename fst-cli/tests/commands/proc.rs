//! `proc`.

use std::io::{BufRead, BufReader, Write};

use crate::{folder, run, start};

/// What `fstc proc` makes of a stream.
fn proc(flags: &str, stream: &str) -> (i32, String, String) {
    let folder = folder();
    let source = r#"[{owl} | {snow owl}] "<n>":0 | {owl} "<v>":0::1 | {tri}:{tri} "<num>":0"#;
    std::fs::write(folder.path().join("owl.regex"), source).unwrap();
    run(&folder, &format!("proc {flags} owl.regex"), stream)
}

#[test]
fn a_blank_in_a_multiword_comes_after_it() {
    assert_eq!(
        proc("-a", "snow[<i>]owl \\[").1,
        "^snow owl/snow owl<n>$[<i>] \\["
    );
}

#[test]
fn the_lemma_takes_the_case_of_the_word() {
    assert_eq!(
        proc("-N 1", "Owl OWL oWl").1,
        "^Owl/Owl<n>$ ^OWL/OWL<n>$ ^oWl/owl<n>$"
    );
    assert_eq!(proc("-w -N 1", "OWL").1, "^OWL/owl<n>$");
    assert_eq!(proc("-c", "OWL").1, "^OWL/*OWL$");
}

#[test]
fn generation_marks_what_it_cannot_make() {
    let stream = "^Owl<n>$ ^elk<n>$ ^*elk$";
    assert_eq!(
        ["-g", "-n"].map(|flag| proc(flag, stream).1),
        ["Owl #elk *elk", "Owl elk elk"]
    );
}

#[test]
fn a_malformed_stream_is_an_error_after_the_output_so_far() {
    let (status, out, said) = proc("-a", "tri [never closed");
    assert!(
        status == 1 && out.starts_with("^tri/tri<num>$") && said.contains("byte 4"),
        "{said}"
    );
}

#[test]
fn another_flag_of_the_tools_is_named() {
    let (status, _, said) = proc("-b", "");
    assert!(status == 2 && said.contains("-b"), "{said}");
}

#[test]
fn flags_come_as_apertiums_driver_passes_them() {
    assert_eq!(
        run(
            &folder(),
            "-z proc -z -g -n g.regex",
            "^cat<n><pl>$ ^x<n>$\0"
        )
        .1,
        "cats x\0"
    );
}

#[test]
fn only_declared_tags_keep_their_case_and_their_brackets() {
    let folder = folder();
    std::fs::write(
        folder.path().join("t.regex"),
        r#"{go} "+Vb":0 [{<x>} .x. 0]"#,
    )
    .unwrap();
    assert_eq!(run(&folder, "proc t.regex", "GO").1, "^GO/GO+Vb\\<X\\>$");
}

#[test]
fn a_request_is_answered_at_its_nul() {
    let folder = folder();
    let mut child = start(folder.path(), &["proc", "-z", "g.regex"]);
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"cats\0").unwrap();
    let mut answer = vec![];
    BufReader::new(child.stdout.take().unwrap())
        .read_until(0, &mut answer)
        .unwrap();
    assert_eq!(answer, b"^cats/cat<n><pl>$\0");
    drop(input);
    child.wait().unwrap();
}
