//! Own words and Hunspell's rules, in the commands that match a table along a text.

use tempfile::TempDir;

use crate::run;

const DIX: &str = r#"<dictionary><alphabet/><sdefs><sdef n="n"/><sdef n="pl"/></sdefs>
<section id="main" type="standard">
<e><i>owl</i><p><l/><r><s n="n"/></r></p></e>
<e><i>owl</i><p><l>s</l><r><s n="n"/><s n="pl"/></r></p></e>
</section></dictionary>"#;

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("owl.regex", r#"{owl} "<n>":0 ("<pl>":s) | {fowl} "<v>":0"#),
        ("owl.dix", DIX),
        ("own.csv", "word,like\nfowl,owl\nsnow owl,owl\niPod,\n"),
        (
            "en.aff",
            "SET UTF-8\nICONV 1\nICONV ’ '\nCOMPOUNDFLAG C\nFORBIDDENWORD F\nCHECKCOMPOUNDDUP\n",
        ),
        ("en.dic", "4\nsnow/C\nowl/C\nowlsnow/F\ndon't\n"),
    ];
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[track_caller]
fn assert_prints(arguments: &str, input: &str, wanted: &str) {
    let (status, out, said) = run(&folder(), arguments, input);
    assert_eq!((status, out.trim_end(), &*said), (0, wanted, ""));
}

#[test]
fn proc_analyses_own_words() {
    for grammar in ["owl.regex", "owl.dix"] {
        assert_prints(
            &format!("proc -w --words own.csv {grammar}"),
            "Fowls, snow owls IPOD ipod fowlsx owl",
            "^Fowls/fowl<n><pl>$, ^snow owls/snow owl<n><pl>$ ^IPOD/iPod$ ^ipod/*ipod$ ^fowlsx/*fowlsx$ ^owl/owl<n>$",
        );
    }
}

#[test]
fn an_own_word_keeps_the_readings_of_the_grammar() {
    assert_prints(
        "proc --words own.csv owl.regex",
        "fowl",
        "^fowl/fowl<n>/fowl<v>$",
    );
}

#[test]
fn proc_generates_own_words_in_any_case() {
    assert_prints(
        "proc -g --words own.csv owl.regex",
        "^fowl<n><pl>$ ^Fowl<n><pl>$ ^FOWL<n><pl>$",
        "fowls Fowls FOWLS",
    );
}

#[test]
fn tokenize_finds_own_words() {
    assert_prints(
        "tokenize --words own.csv owl.regex",
        "fowls, snow owl",
        "fowls\nsnow owl",
    );
}

#[test]
fn a_scan_without_boundaries_finds_own_words() {
    assert_prints(
        "scan --no-boundaries --words own.csv owl.regex",
        "xfowlsx",
        "^x/*x$^fowls/fowl<n><pl>$^x/*x$",
    );
}

#[test]
fn why_knows_the_own_words_of_a_compiled_grammar() {
    let folder = folder();
    run(
        &folder,
        "compile --words own.csv owl.regex -o owl.tables",
        "",
    );
    for side in ["--surface fowls", "--analysis fowl<n><pl>"] {
        assert_eq!(
            run(&folder, &format!("why owl.tables {side}"), "").1,
            "`fowl<n><pl>` becomes `fowls`, as one of your own words\n"
        );
    }
}

#[test]
fn proc_takes_only_the_compounds_that_hunspell_does() {
    assert_prints(
        "proc en.dic",
        "Snowowl owlsnow owlowl",
        "^Snowowl/Snow#owl$ ^owlsnow/*owlsnow$ ^owlowl/*owlowl$",
    );
}

#[test]
fn the_conversions_of_a_dictionary_apply_in_a_stream() {
    assert_prints("proc en.dic", "don’t", "^don’t/don't$");
    assert_prints("tokenize en.dic", "don’t", "don’t");
}
