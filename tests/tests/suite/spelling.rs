//! Suggestions and paradigms.

use std::collections::BTreeSet;

use fst_build::{Compiled, Grammar};
use fst_runtime::ParadigmOptions;
use fst_tests::{compile, grammar, try_compile};

fn words(list: &str) -> String {
    list.split(' ')
        .map(|word| format!("{{{word}}}"))
        .collect::<Vec<_>>()
        .join(" | ")
}

fn suggested(compiled: &Compiled, word: &str) -> Vec<String> {
    compiled
        .morphology()
        .suggest(word, 10)
        .iter()
        .map(ToString::to_string)
        .collect()
}

/// `word` and all that one edit makes of it.
fn edits(word: &[u8]) -> Vec<Vec<u8>> {
    let mut near = vec![word.to_vec()];
    for index in 0..=word.len() {
        let (before, after) = word.split_at(index);
        for letter in b"abc".chunks(1) {
            near.push([before, letter, after].concat());
            near.extend(after.get(1..).map(|rest| [before, letter, rest].concat()));
        }
        near.extend(after.get(1..).map(|rest| [before, rest].concat()));
        near.extend(
            after
                .get(2..)
                .map(|rest| [before, &[after[1], after[0]], rest].concat()),
        );
    }
    near
}

#[test]
fn suggestions_are_exactly_the_words_within_the_distance() {
    const PIECES: [&str; 13] = [
        "a",
        "b",
        "c",
        "ab",
        "(a)",
        "b^{0,3}",
        "x:c",
        "x:0",
        "\"cab\"",
        "[a|c]^{1,2}",
        "\"@P.F.A@\"",
        "\"@R.F.A@\"",
        "\"@D.F@\"",
    ];
    let mut found = 0;
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut path = || {
            (0..rng.usize(2..7))
                .map(|_| PIECES[rng.usize(..PIECES.len())])
                .collect::<Vec<_>>()
                .join(" ")
        };
        let source = (0..4).map(|_| path()).collect::<Vec<_>>().join(" | ");
        let (grammar, _folder) = grammar(&[("g.regex", &source)]);
        let compiled = grammar.compile().unwrap();
        let morphology = compiled.morphology();
        let mut speller = morphology.speller();
        for _ in 0..4 {
            let word: String = (0..rng.usize(1..5)).map(|_| rng.char('a'..='c')).collect();
            let mut near = BTreeSet::from([word.clone().into_bytes()]);
            for distance in 0..=3 {
                let spelt = near.iter().map(|word| str::from_utf8(word).unwrap());
                let wanted: BTreeSet<&str> = spelt
                    .filter(|word| {
                        !word.is_empty() && morphology.accepts(word) && speller.is_correct(word)
                    })
                    .collect();
                let suggestions = morphology.suggest_within(&word, usize::MAX, distance);
                let (split, got): (BTreeSet<&str>, BTreeSet<&str>) = suggestions
                    .iter()
                    .map(|each| each.as_str())
                    .partition(|each| each.contains(' '));
                assert!(
                    split
                        .iter()
                        .all(|two| distance > 0 && two.replace(' ', "") == word)
                );
                assert_eq!(got, wanted, "{source}: {word} within {distance}");
                assert_eq!(
                    speller.suggest_within(&word, usize::MAX, distance),
                    suggestions
                );
                assert!(suggestions.starts_with(&speller.suggest_within(&word, 3, distance)));
                found += got.len();
                if distance < 3 {
                    near = near.iter().flat_map(|word| edits(word)).collect();
                }
            }
        }
    }
    assert!(found > 1000);
}

#[test]
fn suggestions_pass_long_chains_and_cycles_of_input_epsilons() {
    for middle in ["[x:0 | y:0 \"@P.F.A@\"] [x:0]^300", "[x:0 y:0]*"] {
        let compiled = compile(&[("g.regex", &format!("{{ow}} {middle} {{ls}}"))]);
        assert_eq!(suggested(&compiled, "olwz"), ["owls"], "{middle}");
    }
}

#[test]
fn likely_slips_come_first() {
    let compiled = compile(&[("g.regex", words("taks täli talli tali1 atli talx"))]);
    assert_eq!(suggested(&compiled, "tali")[..3], ["täli", "talli", "atli"]);
}

#[test]
fn weights_break_ties() {
    assert_eq!(
        suggested(&compile(&[("g.regex", "{owl}::2 | {owr}::1")]), "owx"),
        ["owr", "owl"]
    );
}

#[test]
fn a_suggestion_takes_the_case_of_the_input() {
    let compiled = compile(&[("g.regex", words("owls"))]);
    assert_eq!(
        [suggested(&compiled, "Owle"), suggested(&compiled, "OWLE")],
        [["Owls"], ["OWLS"]]
    );
}

#[test]
fn a_word_is_its_own_first_suggestion() {
    assert_eq!(
        suggested(&compile(&[("g.regex", "{owl}::9 | {öwl}")]), "owl"),
        ["owl", "öwl"]
    );
}

#[test]
fn a_search_that_is_cut_says_so() {
    let compiled = compile(&[(
        "g.regex",
        format!(
            "[{}]^{{1,14}}",
            words("a b c d e f g h i j k l m n o p q r s t")
        ),
    )]);
    assert!(
        compiled
            .morphology()
            .suggest_within("abcdefghijkl", 5, 6)
            .is_cut()
    );
}

fn tuned(table: &str, option: fn(Grammar) -> Grammar) -> Compiled {
    try_compile(
        &[("g.regex", &*words("fone phony phona")), ("_t.csv", table)],
        option,
    )
    .unwrap()
    .0
}

#[test]
fn frequencies_raise_common_words() {
    let compiled = tuned(
        "\u{feff}word;count\r\n\"phony\";\"12,000\"\r\nphona;1\r\n",
        |grammar| grammar.frequencies("_t.csv"),
    );
    assert_eq!(suggested(&compiled, "phone")[0], "phony");
}

#[test]
fn a_count_is_read_as_the_rest_of_its_column() {
    for (table, first) in [
        ("phony\t1.250\nphona\t12.5\n", "phona"),
        ("phony\t1.250\nphona\t12,5\n", "phony"),
    ] {
        let compiled = tuned(table, |grammar| grammar.frequencies("_t.csv"));
        assert_eq!(suggested(&compiled, "phone")[0], first);
        assert!(compiled.warnings().is_empty());
    }
}

#[test]
fn a_count_with_two_readings_gets_a_warning() {
    let compiled = tuned("phony\t1.250\nphona\t12\n", |grammar| {
        grammar.frequencies("_t.csv")
    });
    assert_eq!(suggested(&compiled, "phone")[0], "phony");
    assert_eq!(compiled.warnings()[0].code(), "ambiguous-number");
}

#[test]
fn a_word_that_is_a_number_follows_the_order_of_the_columns() {
    let [count_first, word_first] = ["  5 1984\n  9 phony\n", "1984,5\nphony,9\n"]
        .map(|table| tuned(table, |grammar| grammar.frequencies("_t.csv")).to_bytes());
    assert!(count_first == word_first);
}

#[test]
fn a_row_that_may_be_no_entry_gets_a_warning() {
    for (table, said) in [
        ("phony,3\nphona,4\nTotal,7\n", "sum of the other rows"),
        ("word,count\nPhony,\nphona,4\n", "taken for a title"),
        ("\"Two\nlines\",3\nphona,4\n", "taken for a title"),
    ] {
        let compiled = tuned(table, |grammar| grammar.frequencies("_t.csv"));
        assert!(compiled.warnings().to_string().contains(said), "{table}");
    }
}

#[test]
fn a_first_word_without_its_count_is_not_dropped_in_silence() {
    let compiled = tuned("phony,\nphona,1\n", |grammar| grammar.frequencies("_t.csv"));
    assert!(
        compiled
            .warnings()
            .to_string()
            .contains("`phony` is taken for a title")
    );
}

#[test]
fn a_confusion_is_one_cheap_edit() {
    assert_eq!(
        suggested(
            &tuned("ph\tf\t0,3\n", |grammar| grammar.confusions("_t.csv")),
            "phone"
        )[0],
        "fone"
    );
}

#[test]
fn a_decomposed_confusion_holds_for_composed_words() {
    let files = [("g.regex", "{yö}"), ("_t.csv", "oe,o\u{308},0.25\n")];
    let (compiled, _) = try_compile(&files, |grammar| grammar.confusions("_t.csv")).unwrap();
    let found = compiled.morphology().suggest("yoe", 1);
    assert_eq!((found[0].as_str(), found[0].cost()), ("yö", 0.25));
}

#[test]
fn a_total_among_confusions_is_warned_of() {
    let compiled = tuned("ph,f,0.25\nc,k,0.5\nTotal,,0.75\n", |grammar| {
        grammar.confusions("_t.csv")
    });
    assert_eq!(compiled.warnings()[0].code(), "ambiguous-number");
}

#[test]
fn tuning_is_kept_in_a_file() {
    let bytes = tuned("ph,f,0.3\n", |grammar| grammar.confusions("_t.csv")).to_bytes();
    assert_eq!(
        suggested(&Compiled::from_bytes(&bytes).unwrap(), "phone")[0],
        "fone"
    );
}

#[test]
fn a_faulty_row_has_its_line() {
    let (grammar, _folder) = grammar(&[("g.regex", "a"), ("_t.csv", "ph,f,0.3\nc,k,cheap\n")]);
    let said = grammar
        .confusions("_t.csv")
        .compile()
        .unwrap_err()
        .to_string();
    assert!(said.contains("_t.csv:2:"), "{said}");
}

#[test]
fn a_count_without_its_word_is_an_error() {
    let files = [("g.regex", "a"), ("_t.csv", "phony,3\n,15\n")];
    let said = try_compile(&files, |grammar| grammar.frequencies("_t.csv"))
        .unwrap_err()
        .to_string();
    assert!(
        said.contains("has no word") && said.contains("_t.csv:2:"),
        "{said}"
    );
}

#[test]
fn a_first_row_that_lacks_its_count_is_no_heading() {
    for count in ["NaN", "n/a", "１５"] {
        let table = format!("owl,{count}\nowls,3\n");
        let (grammar, _folder) = grammar(&[("g.regex", "a"), ("_t.csv", &table)]);
        let errors = grammar.frequencies("_t.csv").compile().unwrap_err();
        assert!(errors.to_string().contains("_t.csv:1:"), "{errors}");
    }
}

const NOUNS: &str = r#"("<p1>":{ni}) [{ow} | {owl}] "<n>":0 ["<dim>":{et}]* ("<pl>":s)"#;

fn forms(options: &ParadigmOptions) -> (Vec<String>, bool) {
    let paradigm = compile(&[("g.regex", NOUNS)])
        .morphology()
        .paradigm_with("ow", options);
    (
        paradigm.iter().map(|row| row.form().into()).collect(),
        paradigm.is_cut(),
    )
}

#[test]
fn a_paradigm_has_prefixed_forms_and_no_other_lemma() {
    let (mut forms, is_cut) = forms(&ParadigmOptions::new().exclude("<dim>"));
    forms.sort();
    assert_eq!(forms, ["niow", "niows", "ow", "ows"]);
    assert!(!is_cut);
}

#[test]
fn an_endless_paradigm_is_cut_after_its_shortest() {
    let (forms, is_cut) = forms(&ParadigmOptions::new().keep("<pl>").exclude("<p1>").limit(3));
    assert_eq!(forms, ["ows", "owets", "owetets"]);
    assert!(is_cut);
}

#[test]
fn a_word_with_a_far_longer_analysis_comes_later() {
    let source = r#"{owl} "+N":0 | {ox} "+N+Sg+Nom+Cmp#":0 w "+N+Sg+Nom+Der/Dim+N+Sg+Gen+Der/Poss+A+Sg+Nom+Foc/Emph":0"#;
    assert_eq!(
        suggested(&compile(&[("g.regex", source)]), "owx"),
        ["owl", "oxw"]
    );
}

#[test]
fn rare_symbols_are_suggested_like_common_ones() {
    let letters: Vec<char> = ('一'..).take(200).collect();
    let pairs: Vec<String> = letters.windows(2).map(String::from_iter).collect();
    let compiled = compile(&[("g.regex", words(&pairs.join(" ")))]);
    let mut speller = compiled.morphology().speller();
    for (pair, letters) in pairs.iter().zip(letters.windows(2)) {
        let typo = format!("{}x{}", letters[0], letters[1]);
        assert_eq!(speller.suggest_within(&typo, 5, 1)[0].as_str(), pair);
    }
}

#[test]
fn ranking_stops_where_every_word_has_endless_analyses() {
    let compiled = compile(&[("g.regex", "[a | b | c | d | x:0]*")]);
    let suggestions = compiled.morphology().suggest("abcd", 20);
    assert_eq!(suggestions[0].as_str(), "abcd");
    assert!(suggestions.is_cut());
}

fn best(compiled: &fst_build::Compiled, word: &str, count: usize) -> Vec<String> {
    let suggestions = compiled.morphology().suggest(word, count);
    suggestions.iter().map(ToString::to_string).collect()
}

#[test]
fn likely_slips_are_found_however_many() {
    let words = "{UNICEF} | {määräpäivä} | {committee} | {isn't} | {ice} | {cream} | {mp3} | {map} | {οδός}";
    let compiled = fst_tests::compile(&[("g.regex", words)]);
    for (written, meant) in [
        ("unicef", "UNICEF"),
        ("cREAM", "cream"),
        ("maarapaiva", "määräpäivä"),
        ("comite", "committee"),
        ("isnt", "isn't"),
        ("isn’t", "isn't"),
        ("Icecream", "Ice cream"),
        ("ΟΔΟΣΣ", "ΟΔΟΣ"),
    ] {
        assert_eq!(best(&compiled, written, 1), [meant]);
    }
    assert_eq!(best(&compiled, "mp", 5), ["map"]);
    assert!(best(&compiled, "", 5).is_empty() && best(&compiled, "mp4", 5).is_empty());
    assert!(
        compiled
            .morphology()
            .suggest_within("unicef", 5, 2)
            .is_empty()
    );
}

#[test]
fn a_guessed_acronym_is_no_slip_of_case() {
    let compiled = fst_tests::compile(&[("g.regex", "[A|E|R|T|S]+ | {street}")]);
    assert_eq!(best(&compiled, "stret", 5), ["street"]);
}

#[test]
fn a_word_is_offered_once_as_the_grammar_spells_it() {
    for own in ["pöytä", "po\u{308}yta\u{308}"] {
        let files = [("g.regex", format!("{{{own}}}"))];
        let (compiled, _) = fst_tests::try_compile(&files, |grammar| {
            grammar.any_case(true).any_normalization(true)
        })
        .unwrap();
        assert_eq!(best(&compiled, "poyta", 10), [own]);
    }
}

#[test]
fn a_barred_tag_is_not_one_that_it_begins() {
    let files = [(
        "g.regex",
        r#"{dart} "+No":0 | {darn} "+N":0 | {dark} ("+N":0)"#,
    )];
    let (compiled, _) =
        fst_tests::try_compile(&files, |grammar| grammar.no_suggest_tags("+N")).unwrap();
    let stored = fst_build::Compiled::from_bytes(&compiled.to_bytes()).unwrap();
    assert_eq!(best(&stored, "darx", 5), ["dark", "dart"]);
    assert_eq!(best(&stored, "darn", 1), ["darn"]);
}

#[test]
fn completions_go_by_counts_weights_and_length() {
    let complete = |grammar: fst_build::Grammar, prefix| -> Vec<String> {
        let words = grammar.compile().unwrap().morphology().complete(prefix, 3);
        words.iter().map(ToString::to_string).collect()
    };
    let endless = fst_build::Grammar::new("g")
        .file("g.regex", "[{ab} | {ac}::1]+")
        .source("g.regex");
    assert_eq!(complete(endless.clone(), "a"), ["ab", "abab", "ababab"]);
    let long = "ac".repeat(5);
    let counted = endless
        .file("n.csv", format!("{},9", long.to_uppercase()))
        .frequencies("n.csv");
    assert_eq!(complete(counted, "Ac"), ["Acacacacac", "Ac", "Acab"]);
}

#[test]
fn a_check_leaves_alone_what_is_no_word() {
    let compiled =
        fst_tests::compile(&[("g.regex", "{see} | {etc.} | {ad hoc} | {isn't} | {Oslo}")]);
    let text =
        "SEE oslo, OSLO-see: isn’t 3rd «sea» see-sew ad hoc etc. https://x.y/z a@b.fi www.q hoc";
    let wrong = compiled.morphology().misspellings(text);
    let wrong: Vec<&str> = wrong.into_iter().map(|range| &text[range]).collect();
    assert_eq!(wrong, ["oslo", "sea", "sew", "hoc"]);
}

#[test]
fn a_speller_keeps_to_its_memory() {
    let compiled = fst_tests::compile(&[("g.regex", "[a|b|c]* a [a|b|c]^6")]);
    let speller = compiled.morphology().speller();
    assert!(speller.memory_limit(1000).suggest("abcabcabca", 5).is_cut());
    assert!(!compiled.morphology().suggest("abcabcabca", 5).is_cut());
}

#[test]
fn a_speller_archive_reads_back() {
    let (grammar, folder) = fst_tests::grammar(&[("g.regex", r#"{owl} "<pl>":s"#)]);
    let path = folder.path().join("en.zhfst");
    assert!(grammar.compile().unwrap().save(&path).unwrap().is_empty());
    let archive = std::fs::read(path).unwrap();
    assert_eq!(
        best(&fst_tests::compile(&[("en.zhfst", &archive)]), "olws", 5),
        ["owls"]
    );
    let cut = [("en.zhfst", &archive[..archive.len() / 2])];
    assert_eq!(fst_tests::codes(&cut, |grammar| grammar), ["damaged-file"]);
}

#[test]
fn an_acronym_of_any_capitals_comes_after_a_real_correction() {
    let first = |grammar: &str| {
        let grammar = fst_build::Grammar::new("g")
            .file("g.regex", grammar)
            .source("g.regex");
        let suggestions = grammar.compile().unwrap().morphology().suggest("cta", 1);
        suggestions[0].as_str().to_owned()
    };
    assert_eq!(
        first("{cat} | [A | B | C | D | E | F | G | T]^{2,5}"),
        "cat"
    );
    assert_eq!(first("{cat} | {CTA}"), "CTA");
}
