//! Grammars and words that ask for too much, or make no sense.

use fst_runtime::Readings;
use fst_tests::{Direction, codes, compile, look_up, try_compile};

#[test]
fn too_much_is_a_diagnostic() {
    let deep = |open: &str, middle: &str, close: &str| {
        format!("{}{middle}{}", open.repeat(3000), close.repeat(3000))
    };
    let variables: String = (0..9)
        .map(|number| format!("V{number} in ( a b c ) "))
        .collect();
    for (name, source) in [
        ("g.regex", "a^1000000000".into()),
        ("g.regex", "?* a ?^30".into()),
        ("g.regex", deep("[", "a", "]")),
        ("g.regex", deep("~", "a", "")),
        ("g.regex", deep("", "a", "*")),
        (
            "g.xfst",
            "define Again(X) Again(X) ;\nregex Again(a) ;".into(),
        ),
        ("g.regex", "@re\"g.regex\"".into()),
        ("g.pyfoma", deep("(", "a", ")")),
        ("g.fst", deep("(", "a", ")")),
        ("g.fst", "$=a$ = [a-z][a-z][a-z][a-z][a-z]\n$=a$".into()),
        ("g.lexd", format!("PATTERNS\n{}", deep("(", "[a]", ")"))),
        (
            "g.twol",
            format!(
                "Alphabet a ;\nRules \"r\" a:a => {} _ ;",
                deep("[", "a", "]")
            ),
        ),
        (
            "g.twol",
            format!("Alphabet a ;\nRules \"r\" a:a => _ ; where {variables} ;"),
        ),
    ] {
        assert_eq!(
            codes(&[(name, &source)], |grammar| grammar.max_size(100_000)),
            ["limit"],
            "{source:.60}"
        );
    }
}

#[test]
fn random_strings_of_tokens_never_panic() {
    let formats = [
        (
            "g.lexd",
            "PATTERNS\n",
            "\nPATTERN_A\n \nLEXICON_A\n \nLEXICON_B(2)\n \nALIAS_A_B\n A B (2) ?(1) [ ] ( ) : | < > ? * / x , - ^ \\ \n",
        ),
        (
            "g.lexc",
            "LEXICON Root\n",
            "\nLEXICON_A\n A # ; : < > % 0 \" weight: a ! END Definitions = \n",
        ),
        (
            "g.twol",
            "Alphabet a b a:b ;\nRules \"r\" a:b <=> ",
            "a a:b 0:a : ? _ ; [ ] ( ) | - * ~ $ ^2 .#. except where X in matched \"s\" => <[ ]>",
        ),
        (
            "g.foma",
            "regex ",
            "a b 0 ? ; [ ] ( ) | & - * ~ $ \\ : .o. -> <- @-> ->@ => || // _ , ,, ... [..] .#. ::1 ^2 {ab} \nregex \ndefine_A _eq(",
        ),
        (
            "g.fst",
            "ALPHABET = a b a:b\n",
            "a b <> . : ( ) { } [ab] [^a] | & - ! * ^ _ || << ^-> _-> <=> => __ , $a$ $=a$ = \n \\",
        ),
        (
            "g.pyfoma",
            "",
            "a '' . : ( ) | & - ~ * @ <1> {2} [a-b] $^rewrite( $^restrict( / _ , # longest=True $a = \n",
        ),
    ];
    for (name, start, tokens) in formats {
        let tokens: Vec<String> = tokens
            .split(' ')
            .map(|token| {
                if token.len() > 4 && token.starts_with('\n') {
                    token.replace('_', " ")
                } else {
                    token.into()
                }
            })
            .collect();
        for seed in 0..150 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let source: String = (0..rng.usize(1..12))
                .map(|_| {
                    tokens[rng.usize(..tokens.len())].clone() + if rng.bool() { " " } else { "" }
                })
                .collect();
            if let Err(errors) = try_compile(&[(name, format!("{start}{source}"))], |grammar| {
                grammar.max_size(5000)
            }) {
                assert!(errors.to_string().starts_with("error["), "{source}");
            }
        }
    }
}

#[test]
fn hostile_words_end_and_say_when_they_were_cut() {
    let long = "a".repeat(1 << 20);
    for (expression, word, count, cut) in [
        ("a*", &*long, 1, false),
        ("[a:b | a:0 0:b]*", &long[..200], 1, false),
        ("[a:b | a:0 0:b]* c", &long[..200], 0, false),
        ("[a:b | a:c]*", &long[..40], 10_000, true),
        ("a [\"@P.F.A@\" | \"@P.F.B@\"]*", "a", 1, false),
        ("a [0:b | 0:c]*", "a", 10_000, true),
    ] {
        let compiled = compile(&[("g.regex", expression)]);
        let mut readings = Readings::<()>::new();
        compiled.morphology().generate_into(word, &mut readings);
        assert_eq!(
            (readings.len(), readings.is_cut()),
            (count, cut),
            "{expression}"
        );
    }
}

#[test]
fn endless_results_come_shortest_first_and_once_each_however_they_are_spelt() {
    let compiled = compile(&[("g.regex", "a [0:b | 0:c | 0:bc | 0:cb]*")]);
    let mut readings = Readings::<()>::new();
    compiled.morphology().generate_into("a", &mut readings);
    let first: Vec<&str> = readings
        .iter()
        .take(8)
        .map(|reading| reading.as_str())
        .collect();
    assert_eq!(first, ["a", "ab", "ac", "abb", "abc", "acb", "acc", "abbb"]);
}

#[test]
fn the_search_for_an_example_ends_on_a_cycle_whose_way_out_is_blocked() {
    let files = [("g.regex", "c* \"@R.F.A@\" \"{A}\" | \"@P.F.A@\" x")];
    assert_eq!(codes(&files, |grammar| grammar), [""; 0]);
}

#[test]
fn a_file_over_the_size_limit_is_refused() {
    let (grammar, folder) = fst_tests::grammar(&[("g.lexc", "")]);
    let file = std::fs::File::create(folder.path().join("g.lexc")).unwrap();
    file.set_len(2 << 30).unwrap();
    assert_eq!(
        grammar.compile().unwrap_err().iter().next().unwrap().code(),
        "limit"
    );
}

#[test]
fn many_rules_that_look_far_both_ways_stay_small() {
    let rules = "Alphabet a b c d e f g h i j k l x ; Rules
        \"Harmony\" Weak:Strong <=> x ?* _ ; _ ?* x ;
        where Weak in ( a b c d e f g h i j k l ) Strong in ( A B C D E F G H I J K L ) matched ;";
    let files = [
        ("g.regex", "[a|b|c|d|e|f|g|h|i|j|k|l|x]*"),
        ("g.twol", rules),
    ];
    let (compiled, _) = try_compile(&files, |grammar| grammar.max_size(20_000)).unwrap();
    let generated = |word| look_up(&compiled, Direction::Generate, word);
    assert_eq!(["lab", "laxb", "xk"].map(generated), ["lab", "LAxB", "xK"]);
}
