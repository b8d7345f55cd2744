//! The flags of `tokenize`. The values are those of hfst-tokenize 3.16.

use crate::{folder, run};

fn tokenize(flags: &str) -> String {
    let folder = folder();
    let script = r#"regex {owl} [0:" N"::1 | 0:" V"::2 | 0:" A"::3] ;"#;
    std::fs::write(folder.path().join("t.pmscript"), script).unwrap();
    run(&folder, &format!("tokenize {flags} t.pmscript"), "owl").1
}

#[test]
fn the_last_format_counts() {
    assert_eq!(tokenize("-cx"), "owl\towl N\nowl\towl V\nowl\towl A\n\n\n");
    assert_eq!(tokenize("-cg"), tokenize("-g"));
    assert_eq!(tokenize("-cxc"), tokenize("-c"));
}

#[test]
fn what_giella_cg_implies_outlasts_its_format() {
    assert_eq!(
        tokenize("-gc"),
        "\"<owl>\"\n\t\"owl\" N\t1.0000000000\n\t\"owl\" V\t2.0000000000\n\n"
    );
}

#[test]
fn the_last_flag_about_weights_counts() {
    let has_weights = |flags| tokenize(flags).contains("1.0");
    assert_eq!(
        ["-Wg", "-gW", "-cWw", "-cwW"].map(has_weights),
        [true, false, true, false]
    );
}

#[test]
fn a_token_past_the_limit_is_reported() {
    let folder = crate::folder();
    std::fs::write(folder.path().join("long.regex"), "a+").unwrap();
    let (_, out, said) = crate::run(&folder, "tokenize long.regex", "a".repeat(5000));
    assert_eq!(out.trim_end(), "a".repeat(4096));
    assert!(said.contains("cut at a limit"), "{said}");
}
