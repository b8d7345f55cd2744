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
    assert_eq!(
        run(&folder, "compare endless.regex --with g.regex", ""),
        (
            1,
            "different: only the first has `a`:`a`\n".into(),
            String::new()
        )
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
