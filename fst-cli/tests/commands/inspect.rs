//! The commands that look at a grammar.

use crate::{folder, run};

#[test]
fn a_grammar_can_be_looked_at() {
    let folder = folder();
    assert_eq!(
        run(&folder, "interactive g.regex", "cats\n\ncut\nx\nq\n").1,
        "analyze> cat<n><pl>\nanalyze> generate> cat\t2\ngenerate> no result for x\ngenerate> "
    );
    assert_eq!(
        run(&folder, "pairs -n 2 endless.regex", "").1,
        "a\ta\nab\ta\n"
    );
    assert_eq!(
        run(&folder, "pairs --random g.regex", "").1.lines().count(),
        4
    );
    assert!(
        run(&folder, "print --format dot g.regex", "")
            .1
            .contains(r#"[label="\""]"#)
    );
    assert!(
        run(&folder, "info endless.regex", "")
            .1
            .contains("endless analyses       yes, for `a`")
    );
    assert_eq!(
        run(&folder, "compare g.regex g.regex", "").1,
        "equivalent\n"
    );
}

#[test]
fn compare_lists_and_counts_what_changed() {
    let folder = folder();
    let new = r#"{cat} "<n>":0 ("<pl>":z) | {cut}:{cat}::3 | %$ %" "<x>":0"#;
    std::fs::write(folder.path().join("new.regex"), new).unwrap();
    let diff = "- cat<n><pl>\tcats\n+ cat<n><pl>\tcatz\n~ cut\tcat\t2 -> 3\n\
                different: 1 lost, 1 gained, 1 with another weight\n";
    assert_eq!(
        run(&folder, "compare g.regex new.regex", ""),
        (1, diff.into(), String::new())
    );
}

#[test]
fn compare_is_undecided_where_only_one_accepts_other_spellings() {
    let folder = folder();
    for option in ["--any-case", "--any-normalization"] {
        let compile = format!("compile g.regex {option} -o other.tables");
        assert_eq!(run(&folder, &compile, "").0, 0);
        let (status, out, _) = run(&folder, "compare g.regex other.tables", "");
        assert!(status != 0 && out.starts_with("undecided: "), "{out}");
    }
}

#[test]
fn compare_says_that_an_endless_list_is_cut() {
    let (_, out, _) = run(&folder(), "compare -n 1 endless.regex g.regex", "");
    assert!(
        out.starts_with("- a\ta\n+ $\"<x>\t$\"\ndifferent: at least "),
        "{out}"
    );
    assert!(out.contains(" lost, 4 gained"), "{out}");
}

#[test]
fn compare_can_keep_to_the_words_of_a_text() {
    let folder = folder();
    std::fs::write(folder.path().join("new.regex"), r#"{cat} "<n>":0 "<pl>":z"#).unwrap();
    let (_, out, _) = run(
        &folder,
        "compare g.regex new.regex --text -",
        "Cats, dogs. Cats!",
    );
    assert_eq!(
        out,
        "- cat<n><pl>\tCats\ndifferent: 1 lost, 0 gained, in 1 of the text's 2 different words\n"
    );
}

#[test]
fn random_pairs_leave_a_wide_cycle() {
    let folder = folder();
    std::fs::write(folder.path().join("wide.regex"), "?* {abcdefghijklmnop} ?*").unwrap();
    let (_, out, _) = run(&folder, "pairs --random -n 30 wide.regex", "");
    assert_eq!(
        out.lines()
            .filter(|line| line.contains("abcdefghijklmnop"))
            .count(),
        30
    );
}

#[test]
fn check_has_a_short_format() {
    let (status, printed, _) = run(&folder(), "check bad.regex --format short", "");
    assert_eq!(status, 1);
    assert_eq!(
        printed,
        "bad.regex:1:1: error: this `[` is never closed [unclosed]\n"
    );
}

#[test]
fn typos_are_read_as_a_spreadsheet_saves_them() {
    let folder = folder();
    for table in [
        "! slips, as seen\ncatt\tcat\t!doubled\ncot\tcut\nlone\n",
        "\"catt\",\"cat\"\r\n\"cot\",\"cut\"\r\n\"lone\",\r\n",
        "catt;cat\ncot;cut\nlone",
    ] {
        std::fs::write(folder.path().join("typos.tsv"), table).unwrap();
        let (status, out, said) = run(&folder, "test g.regex typos.tsv", "");
        let report = "typos.tsv: of 2 corrections, 50.0% come first and 50.0% in the first 5; \
                      rows left out for want of two cells: 1";
        assert!(status == 0 && out.contains(report), "{out}{said}");
    }
}
