//! One answer for each word. The small treebank here is made up, and model-labelled.

use fst_build::{Compiled, Grammar};
use fst_runtime::{Morphology, Tagged};

const GRAMMAR: &str = r#"
    [{walk} | {fish} | {park} | {cook}] ["<n>":0 ("<pl>":s) | "<v>":0 ("<p3>":s)]
    | {owl} "<n>":0 ("<pl>":s)
    | {the} "<det>":0 | {we} "<prn>":0 | {she} "<prn>":0 | {saw} "<n>":0 | {see}:{saw} "<v>":0 "<past>":0
    | ?+ "<any>":0
"#;

fn grammar() -> Grammar {
    Grammar::new("g").file("g.regex", GRAMMAR).source("g.regex")
}

fn trained(name: &str, text: &str) -> Compiled {
    grammar().file(name, text).train(name).compile().unwrap()
}

fn treebank() -> String {
    let row = |id, form: &str, lemma: &str, pos, features| {
        format!("{id}\t{form}\t{lemma}\t{pos}\t_\t{features}\t_\t_\t_\t_\n")
    };
    let mut text = String::new();
    for stem in ["walk", "fish", "park", "blorp", "snick", "grob"].repeat(3) {
        let inflected = format!("{stem}s");
        text += &(row(1, "The", "the", "DET", "_")
            + &row(2, &inflected, stem, "NOUN", "Number=Plur")
            + "\n");
        text +=
            &(row(1, "The", "the", "DET", "_") + &row(2, stem, stem, "NOUN", "Number=Sing") + "\n");
        text += &(row(1, "owls", "owl", "NOUN", "Number=Plur") + "\n");
        text += &(row(1, "She", "she", "PRON", "_")
            + &row(2, &inflected, stem, "VERB", "Number=Sing|Person=3")
            + "\n");
    }
    text
}

fn answers(token: &Tagged<'_>) -> String {
    format!(
        "{} {} {} {}",
        token.lemma(),
        token.pos().unwrap_or("_"),
        token.features(),
        token.reading().unwrap_or("_")
    )
}

fn assert_tags_by_context(grammar: Morphology<'_>) {
    assert_eq!(
        answers(&grammar.tag("The cooks")[1]),
        "cook NOUN Number=Plur cook<n><pl>"
    );
    assert_eq!(
        answers(&grammar.tag("She cooks")[1]),
        "cook VERB Number=Sing|Person=3 cook<v><p3>"
    );
}

#[test]
fn a_treebank_teaches_context_and_features_for_words_that_it_lacks() {
    assert_tags_by_context(trained("t.conllu", &treebank()).morphology());
}

#[test]
fn a_word_that_the_grammar_lacks_is_guessed_from_its_ending() {
    let compiled = trained("t.conllu", &treebank());
    let tagged = compiled.morphology().tag("The wugs");
    assert_eq!(
        (tagged[1].lemma(), tagged[1].feature("Number")),
        ("wug", Some("Plur"))
    );
    assert!(tagged[1].is_guessed() && !tagged[0].is_guessed());
}

#[test]
fn the_model_is_the_same_each_time_and_survives_a_change_of_options() {
    let bytes = trained("t.conllu", &treebank()).to_bytes();
    assert!(bytes == trained("t.txt", &treebank().replace('\n', "\r\n")).to_bytes());
    let again = Grammar::new("g")
        .file("g.tables", &bytes)
        .source("g.tables")
        .any_case(true);
    assert_tags_by_context(again.compile().unwrap().morphology());
}

#[test]
fn a_file_of_format_version_3_opens_with_the_runtime_alone() {
    assert_tags_by_context(
        Morphology::from_bytes(include_bytes!("../../fixtures/version-3.tables")).unwrap(),
    );
}

#[test]
fn a_model_of_format_version_4_opens_with_the_runtime_alone() {
    let bytes = include_bytes!("../../fixtures/version-4-trained.tables");
    let grammar = Morphology::from_bytes(bytes).unwrap();
    assert_tags_by_context(grammar);
    assert_eq!(&grammar.generate("see<v><past>")[0], "saw");
}

#[test]
fn without_training_a_short_reading_beats_a_long_one_and_a_catch_all() {
    let compiled = grammar().compile().unwrap();
    let tagged = compiled.morphology().tag("Owls saw");
    assert_eq!(
        [answers(&tagged[0]), answers(&tagged[1])],
        ["owl NOUN Number=Plur owl<n><pl>", "saw NOUN  saw<n>"]
    );
}

#[test]
fn a_disambiguated_stream_teaches_readings() {
    let stream =
        "^we/we<prn>$ ^saw/see<v><past>$ ^the/the<det>$ ^saw/saw<n>$^./.<sent>$\n".repeat(3);
    let compiled = trained("t.tagged", &stream);
    assert!(
        compiled
            .morphology()
            .tag("we saw the saw")
            .iter()
            .map(Tagged::lemma)
            .eq(["we", "see", "the", "saw"])
    );
}

#[test]
fn plain_text_teaches_which_headword_is_common() {
    let source = r#"{saw} "<n>":0 | [{see} | {see}:{saw} "<past>":0] "<v>":0"#;
    let grammar = Grammar::new("g").file("g.regex", source).source("g.regex");
    let compiled = grammar
        .file("t.txt", "see ".repeat(50) + "saw")
        .train("t.txt")
        .compile()
        .unwrap();
    assert_eq!(compiled.morphology().tag("saw")[0].lemma(), "see");
}

#[test]
fn a_faulty_treebank_is_an_error_at_its_line() {
    for (row, code) in [
        ("2 owl owl NOUN", "columns"),
        ("2\towl\towl\tNOUN\t_\tPlur\t_\t_\t_\t_", "syntax"),
    ] {
        let text = format!("# a comment\n1\tthe\tthe\tDET\t_\t_\t_\t_\t_\t_\n{row}\n");
        let errors = grammar()
            .file("t.conllu", text)
            .train("t.conllu")
            .compile()
            .unwrap_err();
        assert_eq!((errors[0].code(), errors[0].places()[0].line), (code, 3));
    }
}

#[test]
fn sentences_end_at_stops_and_empty_lines() {
    let compiled = grammar().compile().unwrap();
    let tagged = compiled
        .morphology()
        .tag("We fish... so? \"She cooks.\" Owl’s\n\nwalk");
    let starts = tagged.iter().filter(|token| token.starts_sentence());
    assert_eq!(
        starts.map(Tagged::text).collect::<Vec<_>>(),
        ["We", "\"", "Owl’s", "walk"]
    );
}

#[test]
fn answers_do_not_depend_on_what_a_tagger_has_met() {
    let compiled = trained("t.conllu", &treebank());
    let words = ["The", "She", "cooks", "walk", "wugs", "owls", "saw", "."];
    let (mut warm, mut tagged) = (compiled.morphology().tagger(), vec![]);
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let sentence = Vec::from_iter((0..rng.usize(..5)).map(|_| words[rng.usize(..words.len())]));
        warm.tag_words_into(&sentence, &mut tagged);
        assert_eq!(tagged, compiled.morphology().tagger().tag_words(&sentence));
    }
}

#[test]
fn analyses_with_the_same_tags_keep_their_own_lemmas() {
    let source = r#"[{cat} | {year2}:{year} | {sea#dog}:{seadog} | {prpers}:{we} | {owl}] "<n>":0"#;
    let grammar = Grammar::new("g").file("g.regex", source).source("g.regex");
    let compiled = grammar.compile().unwrap();
    let tagged = compiled.morphology().tag("cat year seadog we owl");
    assert_eq!(
        Vec::from_iter(tagged.iter().map(answers)),
        [
            "cat NOUN  cat<n>",
            "year NOUN  year2<n>",
            "seadog NOUN  sea#dog<n>",
            "we NOUN  prpers<n>",
            "owl NOUN  owl<n>"
        ]
    );
}

#[test]
fn a_word_with_more_readings_than_are_weighed_is_cut() {
    let source = "o [[a|b|c]:0]^1 [[a|b]:0]^3 | x [[a|b|c|d|e]:0]^2 | y [a:0|b:0]*";
    let grammar = Grammar::new("g").file("g.regex", source).source("g.regex");
    let compiled = grammar.compile().unwrap();
    let tagged = compiled.morphology().tag("o x y z");
    assert_eq!(
        Vec::from_iter(tagged.iter().map(Tagged::is_cut)),
        [false, true, true, false]
    );
    assert!(!tagged.iter().any(Tagged::is_sentence_cut));
    assert_eq!(tagged[1].reading(), Some("xaa"));
}

#[test]
fn a_sentence_is_cut_only_if_it_would_go_on_past_the_limit() {
    let compiled = grammar().compile().unwrap();
    let cuts = |text: String| {
        let tagged = compiled.morphology().tag(&text);
        let is_cut = |&at: &usize| tagged[at].is_cut() && tagged[at].is_sentence_cut();
        Vec::from_iter((0..tagged.len()).filter(is_cut))
    };
    assert_eq!(cuts("fish ".repeat(1001)), [499, 999]);
    assert_eq!(cuts("fish ".repeat(500)), [0; 0]);
    assert_eq!(cuts("fish ".repeat(499) + "! We fish"), [0; 0]);
}

/// A grammar of verbs, trained on a treebank in which each is regular and has the third person and `tense`.
fn trained_on_regular_verbs(tense: &str) -> Compiled {
    let stems = [
        "walk", "fish", "park", "cook", "jump", "lift", "kick", "pull",
    ];
    let verbs = format!(
        r#"[{{{}}} | {{go}}:{{wend}}] "<vblex>":0 "<past>":{{ed}} ["<p3>":0 | "<p2>":{{st}}]"#,
        stems.join("} | {")
    );
    // Unknown verbs teach the model to trust its own rules.
    let unknown = ["blorp", "snick", "grob", "plim"];
    let row = |stem| format!("1\t{stem}ed\t{stem}\tVERB\t_\tPerson=3|{tense}\t_\t_\t_\t_\n\n");
    let treebank: String = stems.into_iter().chain(unknown).map(row).collect();
    let grammar = Grammar::new("g").file("g.regex", verbs).source("g.regex");
    grammar
        .file("t.conllu", treebank)
        .train("t.conllu")
        .compile()
        .unwrap()
}

#[test]
fn training_invents_no_lemma_for_a_word_that_the_grammar_has() {
    let compiled = trained_on_regular_verbs("Tense=Past");
    assert_eq!(compiled.morphology().tag("wended")[0].lemma(), "go");
}

#[test]
fn a_value_that_the_treebank_lacks_comes_from_the_tags() {
    let compiled = trained_on_regular_verbs("Tense=Past");
    assert_eq!(
        compiled.morphology().tag("walkedst")[0].features(),
        "Person=2|Tense=Past"
    );
}

#[test]
fn a_treebank_keeps_a_convention_that_differs_from_the_tags() {
    let compiled = trained_on_regular_verbs("Tense=Imp");
    assert_eq!(
        compiled.morphology().tag("walkedst")[0].features(),
        "Person=2|Tense=Imp"
    );
}
