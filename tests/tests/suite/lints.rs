//! The lints that only `fstc check` runs, whose wording trybuild can't reach, and `compare`.

use fst_build::__private::Verdict;
use fst_tests::{codes, compile, try_compile};

fn shown(files: &[(&str, &str)]) -> String {
    try_compile(files, |grammar| grammar).unwrap().1.to_string()
}

#[test]
fn a_rule_that_can_never_apply() {
    let files = [
        ("g.lexd", "PATTERNS\n[ab]"),
        (
            "r.twol",
            "Alphabet a b c a:c ;\nRules\n\"after b\" a:c <=> b _ ;",
        ),
    ];
    assert_eq!(
        shown(&files),
        r#"warning[idle-rule]: the rule "after b" can never apply
 --> r.twol:3:1
  |
3 | "after b" a:c <=> b _ ;
  | ^^^^^^^^^
  |
  = note: no word of the lexicon has its centre in its context
  = help: check its symbols, or remove it"#
    );
}

#[test]
fn an_entry_with_no_surface_form() {
    let files = [
        ("g.lexd", "PATTERNS\nN [<n>:]\nLEXICON N\nab\nba"),
        ("r.twol", "Alphabet a b ;\nRules\n\"no ba\" a:a /<= b _ ;"),
    ];
    assert_eq!(
        shown(&files),
        "warning[lost-entry]: `r.twol` leaves `ba<n>` with no surface form
 --> g.lexd:5:1
  |
5 | ba
  | ^^
  |
  = note: one of its words is `ba`
  = help: run `fstc why` with `--analysis 'ba<n>'`"
    );
}

#[test]
fn a_word_that_longest_match_splits_otherwise() {
    assert_eq!(
        shown(&[("g.xfst", "regex {chat} | k:ch ;")]),
        "warning[ambiguous-split]: `chat` is generated from `chat`, but not analysed so
 --> g.xfst:1:18
  |
1 | regex {chat} | k:ch ;
  |                  ^^
  |
  = note: lookup reads `ch` as one symbol, and this word has it as several
  = help: spell it one way everywhere; in xfst, `{ch}` is its letters"
    );
}

#[test]
fn endless_results_unless_flags_end_them() {
    assert_eq!(
        shown(&[("g.xfst", "regex a [X:0]* ;")]),
        "warning[endless-results]: `a` has endlessly many analyses
 --> g.xfst:1:10
  |
1 | regex a [X:0]* ;
  |          ^
  |
  = note: `X` can be written again and again while nothing is read
  = help: bound the repetition; until then, lookup cuts such results"
    );
    assert_eq!(
        shown(&[("g.xfst", "regex a [\"@D.F@\" X:0 \"@P.F.V@\"]* ;")]),
        ""
    );
}

#[test]
fn accents_that_differ_between_files() {
    let lexicon = ("g.lexc", "LEXICON Root\nä # ;");
    assert_eq!(
        codes(&[lexicon, ("r.regex", "{a\u{308}} -> e")], |grammar| {
            grammar
        }),
        ["idle-rule", "mixed-normalization"]
    );
    assert!(
        codes(&[lexicon, ("r.regex", "ä (->) {a\u{308}}")], |grammar| {
            grammar
        })
        .is_empty()
    );
}

#[test]
fn comparing_looks_past_alignment_and_finds_an_example() {
    let compare = |a: &str, b: &str| {
        let [a, b] = [a, b].map(|source| compile(&[("g.regex", source)]));
        a.__inspect().unwrap().compare(b.__inspect().unwrap())
    };
    assert_eq!(compare("a:b | cd", "a:0 0:b | {cd}"), Verdict::Same);
    assert_eq!(compare("[a:b]*", "[a:0 0:b]*"), Verdict::Same);
    assert_eq!(
        compare("a -> b", "a (->) b"),
        Verdict::Different("a".into(), "a".into(), [None, Some(0.0)])
    );
    assert_eq!(
        compare("a::1", "a::2"),
        Verdict::Different("a".into(), "a".into(), [Some(1.0), Some(2.0)])
    );
    assert_eq!(
        compare("?", "a"),
        Verdict::Different("α".into(), "α".into(), [Some(0.0), None])
    );
}

#[test]
fn rules_before_their_lexicon_get_one_warning() {
    let lexicon = (
        "l.lexc",
        "Multichar_Symbols %{A%}\nLEXICON Root\nta:t%{A%} # ;\n",
    );
    let two_level = (
        "r.twol",
        "Alphabet t %{A%}:a ;\nRules\n\"r\" %{A%}:a => t _ ;\n",
    );
    for rules in [two_level, ("r.regex", r#""{A}" -> a"#)] {
        assert_eq!(
            fst_tests::codes(&[rules, lexicon], |grammar| grammar),
            ["source-order"]
        );
    }
}
