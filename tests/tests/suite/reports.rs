//! Diagnostics as miette's own renderer draws them.

use fst_build::{Diagnostics, Grammar};
use miette::{GraphicalReportHandler, GraphicalTheme};

/// Two errors, of which the first has a label in each of two files.
fn errors() -> Diagnostics {
    Grammar::new("g")
        .file("a.lexd", "PATTERNS\nNoun Nuon\n\nLEXICON Noun\nowl\n")
        .file("b.lexd", "\nPATTERN Noun\n[x]\n")
        .sources(["a.lexd", "b.lexd"])
        .compile()
        .unwrap_err()
}

fn drawn(report: &miette::Report) -> String {
    let mut text = String::new();
    let handler = GraphicalReportHandler::new_themed(GraphicalTheme::none());
    handler.render_report(&mut text, report.as_ref()).unwrap();
    text.lines()
        .map(|line| line.trim_end().to_owned() + "\n")
        .collect()
}

#[test]
fn a_report_has_every_label_code_and_help() {
    fst_tests::assert_snapshot("miette.snapshot", &drawn(&errors().into_report()));
}

#[test]
fn the_question_mark_keeps_the_labels_of_both_files() {
    let text = drawn(&errors().into());
    for wanted in [",-[b.lexd:2:9]", ",-[a.lexd:4:9]", "`-- first defined here"] {
        assert!(text.contains(wanted), "{text}");
    }
}
