//! Explanations of single words. The manual's examples cover two-level rules and cascades.

use fst_build::Grammar;
use fst_tests::write;

fn why(files: &[(&str, &str)], analysis: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), files);
    let grammar = Grammar::new("test").__root(folder.path()).sources(files.iter().map(|(name, _)| name));
    grammar.why(Some(analysis), None).unwrap().join("\n")
}

#[test]
fn a_flag_that_blocks_a_word_is_named() {
    let lexicon =
        "Multichar_Symbols @P.F.A@ @R.F.A@\nLEXICON Root\n@P.F.A@a End ;\nb End ;\nLEXICON End\n@R.F.A@x # ;";
    assert_eq!(
        why(&[("g.lexc", lexicon)], "bx"),
        "g.lexc has the analysis `bx`, but the flag `@R.F.A@` blocks it\n  its flags are `@R.F.A@`"
    );
}

#[test]
fn an_analysis_is_traced_back_through_constraints() {
    let files = [
        ("g.lexd", "PATTERNS\n[<p>:un]? [do] [<neg>:]?"),
        (
            "c.twoc",
            "Alphabet %<p%>:0 ;\nRules\n\"agree\" %<p%>:0 => _ ?* %<neg%> ;\n\"never\" %<neg%> /<= _ ;",
        ),
    ];
    assert_eq!(why(&files, "do"), "g.lexd gives `do`, `undo`\nc.twoc gives `do`");
    assert_eq!(
        why(&files, "do<neg>"),
        "g.lexd gives `do`, `undo`
c.twoc gives no form
  to blame:
    \"never\" (c.twoc:4), at pair 3
      d o <neg>
          ^^^^^"
    );
    assert_eq!(
        why(&files, "da"),
        "g.lexd has no analysis `da`\n  it gets as far as `d`\n  what could come next: `o`"
    );
}
