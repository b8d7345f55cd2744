//! Features, reinflection, own words, guesses and paradigm tables.

use std::collections::BTreeSet;

use fst_build::{Compiled, Diagnostics, Grammar};
use fst_runtime::Morphology;

/// A grammar with these `analysis:form` pairs. Its tags are what stands in angle brackets.
fn listed(pairs: &str) -> Grammar {
    let entries: String = pairs
        .split_whitespace()
        .map(|pair| format!("{}\n", pair.replace('#', "\\#").replace('_', "\\ ")))
        .collect();
    Grammar::new("g")
        .file(
            "g.lexd",
            format!("PATTERNS\nWords\nLEXICON Words\n{entries}"),
        )
        .source("g.lexd")
}

/// Nouns with gradation, harmony, compounds and a clitic, for these `stems`.
fn finnish(stems: &[&str]) -> Grammar {
    let lexicon = format!(
        "PATTERNS\n(Noun [<n><cmp>+:])? Noun2 [<n>:] Number Case [+kin<enc>:kin]?\nALIAS Noun Noun2\nLEXICON Noun\n{}\n\
         LEXICON Number\n<sg>:\n<pl>:i\nLEXICON Case\n<ine>:{{W}}ss{{A}}\n<ess>:n{{A}}\n",
        stems.join("\n")
    );
    let (patterns, lexicons) = lexicon.split_once("ALIAS Noun Noun2\n").unwrap();
    let rules = r#"t -> d || _ [u | y] (i) "{W}" .o. "{A}" -> ä || [ä | y] \[a | o | u]* _ .o. "{A}" -> a .o. "{W}" -> 0"#;
    Grammar::new("g")
        .file("g.lexd", format!("{patterns}{lexicons}ALIAS Noun Noun2\n"))
        .file("r.regex", rules)
        .sources(["g.lexd", "r.regex"])
}

const STEMS: [&str; 3] = ["talo", "katu", "kylä"];

/// The best form, or nothing.
fn best(morphology: Morphology<'_>, word: &str, features: &str) -> String {
    let forms = morphology.reinflect(word, features).unwrap();
    forms.first().map_or("", |form| form.form()).into()
}

fn error(grammar: &Grammar) -> String {
    let errors: Diagnostics = grammar.compile().unwrap_err();
    format!("{} {}", errors[0].places()[0], errors[0].message())
}

#[test]
fn each_convention_has_universal_features() {
    for analysis in [
        r#"x "<n>" "<pl>" "<dat>""#,
        r#"x "+N" "+Sem/Hum" "+Pl" "+Dat""#,
        r#"x "<+NN>" "<Dat>" "<Pl>""#,
        r#"x "<N>" "<DAT>" "<PL>""#,
        r#""[WORD_ID=" x %] "[UPOS=NOUN]" "[NUM=PL]" "[CASE=DAT]""#,
        r#"x "<NOUN>" "<Case=Dat>" "<Number=Plur>""#,
        "{x+N+Pl+Dat}",
    ] {
        let source = format!(
            "[{analysis}]:{{xs}} | [{}]:x",
            analysis
                .replace("PL", "SG")
                .replace("Plur", "Sing")
                .replace("Pl", "Sg")
                .replace("pl", "sg")
        );
        let compiled = Grammar::new("g")
            .file("g.regex", source)
            .source("g.regex")
            .compile()
            .unwrap();
        let grammar = compiled.morphology();
        let reading = &grammar.analyze("xs")[0];
        assert_eq!(
            (grammar.pos(reading), &*grammar.features(reading)),
            (Some("NOUN"), "Case=Dat|Number=Plur"),
            "{reading}"
        );
        assert_eq!(best(grammar, "xs", "Number=Sing"), "x", "{reading}");
        assert_eq!(grammar.paradigm("x").len(), 2, "{reading}");
    }
}

#[test]
fn features_are_those_of_the_last_stem_and_not_of_a_clitic() {
    let compiled = listed("a<n><pl><cmp>+b<adj><sg><mf>+c<cop><p3><pl>:abc")
        .compile()
        .unwrap();
    let word = &compiled.morphology().tag("abc")[0];
    assert_eq!((word.pos(), word.features()), (Some("ADJ"), "Number=Sing"));
}

#[test]
fn a_grammar_adds_to_the_table_and_overrides_it() {
    let grammar = listed("a<n><one><pl>:a a<n><many><pl>:as");
    assert_eq!(
        grammar
            .compile()
            .unwrap()
            .morphology()
            .tags_without_meaning(),
        ["<many>", "<one>"]
    );
    let with = |rows: &str| grammar.clone().file("m.csv", rows).meanings("m.csv");
    let compiled = with("tag,meaning\n<man*,Number=Plur\n<one>,Number=Sing\n<pl>,Class=7")
        .compile()
        .unwrap();
    assert_eq!(
        compiled.morphology().features("a<n><many><pl>"),
        "Class=7|Number=Plur"
    );
    assert_eq!(
        best(compiled.morphology(), "a", "Class=7|Number=Plur"),
        "as"
    );
    assert!(
        error(&with("<one>,_\n<many>,Numbr=Plur"))
            .starts_with("m.csv:2:8 there is no `Numbr=Plur`")
    );
}

#[test]
fn what_is_not_asked_for_is_kept() {
    let compiled = finnish(&STEMS).compile().unwrap();
    for (word, wanted) in [
        ("kadussakin", "kaduissakin"),
        ("talokatuna", "talokatuina"),
        ("KYLÄNÄ", "KYLÄINÄ"),
        ("kyla\u{308}na\u{308}", "kyläinä"),
    ] {
        assert_eq!(best(compiled.morphology(), word, "Number=Plur"), wanted);
    }
}

#[test]
fn a_missing_tag_stands_for_the_unmarked_value_alone() {
    let words = "ev<n>:ev ev<n><pl>:evler ev<n><dat>:eve ev<n><pl><dat>:evlere ev<n><px1sg><dat>:evime \
                 go<v><inf>:go go<v><past>:went go<v><fut><p3>:goeth";
    let compiled = listed(words).compile().unwrap();
    for (word, features, wanted) in [
        ("evlere", "Number=Sing", "eve"),
        ("evlere", "Case=Nom|Number=Sing", "ev"),
        ("ev", "Case=Abl", ""),
        ("go", "Person=1|Tense=Past", "went"),
        ("go", "Tense=Pres", ""),
        ("ev", "VERB", ""),
    ] {
        assert_eq!(
            best(compiled.morphology(), word, features),
            wanted,
            "{word} {features}"
        );
    }
}

#[test]
fn a_derivation_is_kept_but_never_fills_a_gap() {
    let source = r#"{milk} "+N":0 ["+Sg":0 | "+Der/Dim":{ie} "+N":0 ["+Sg":0 | "+Pl":s]]"#;
    let compiled = Grammar::new("g")
        .file("g.regex", source)
        .source("g.regex")
        .compile()
        .unwrap();
    let grammar = compiled.morphology();
    assert_eq!(
        [
            best(grammar, "milk", "Number=Plur"),
            best(grammar, "milkie", "Number=Plur")
        ],
        ["", "milkies"]
    );
    assert_eq!(grammar.paradigm("milk").len(), 1);
}

#[test]
fn an_auxiliary_clitic_carries_a_verbs_agreement() {
    let words = "gel<v><fut>:gelecek gel<v><fut>+i<cop><aor><p1><sg>:geleceğim gel<v><fut>+i<cop><aor><p1><pl>:geleceğiz gel<v><past><p1><pl>:geldik";
    let compiled = listed(words).compile().unwrap();
    let grammar = compiled.morphology();
    assert_eq!(
        grammar.tag("geleceğim")[0].features(),
        "Number=Sing|Person=1|Tense=Fut"
    );
    for (word, features, wanted) in [
        ("geldik", "Tense=Fut|Person=1", "geleceğiz"),
        ("geleceğiz", "Number=Sing", "geleceğim"),
        ("geleceğiz", "Tense=Past", "geldik"),
        ("geldik", "Tense=Fut", "geleceğiz"),
    ] {
        assert_eq!(best(grammar, word, features), wanted, "{word} {features}");
    }
}

#[test]
fn a_name_is_not_inflected_as_the_common_noun() {
    let compiled = listed(
        "umut<n><nom>:umut umut<n><acc>:umudu Mahmut<np><nom>:Mahmut Mahmut<np><acc>:Mahmut'u",
    )
    .guess(true)
    .compile()
    .unwrap();
    let forms = ["PROPN|Case=Acc", "NOUN|Case=Acc"]
        .map(|features| best(compiled.morphology(), "Umut", features));
    assert_eq!(forms, ["Umut'u", "Umudu"]);
}

#[test]
fn an_own_word_goes_before_the_grammars_and_may_not_decline() {
    let compiled = listed("rot<n><sg>:rot rot<n><pl>:rota cat<n><sg>:cat cat<n><pl>:cats")
        .compile()
        .unwrap();
    let words = compiled
        .morphology()
        .words([("rot", "cat"), ("iPod", "")])
        .unwrap();
    let grammar = compiled.morphology().with_words(&words);
    assert_eq!(
        ["rot", "iPod"].map(|word| best(grammar, word, "Number=Plur")),
        ["rots", "iPod"]
    );
}

#[test]
fn a_doubtful_model_is_explained() {
    let with = |rows: &str| finnish(&STEMS).file("own.csv", rows).words("own.csv");
    assert!(error(&with("satu,kadussa")).contains("`kadussa` is a form of `katu`"));
    assert_eq!(
        with("satu,katu\nkissa,talo").compile().unwrap().warnings()[0].code(),
        "unlike-model"
    );
}

#[test]
fn of_two_forms_the_word_itself_comes_last() {
    let compiled = listed("ab<n><nom>:ab ab<n><dat>:ab ab<n><dat>:abu")
        .compile()
        .unwrap();
    assert_eq!(best(compiled.morphology(), "ab", "Case=Dat"), "abu");
}

#[test]
fn a_table_is_found_by_any_form_where_there_are_no_tags() {
    let compiled = listed("knjig:knjiga knjig:knjige").compile().unwrap();
    let tables = compiled.morphology().paradigm_tables("knjige");
    assert_eq!(tables[0].rows()[0].cells(), [["knjiga", "knjige"]]);
}

#[test]
fn capitals_are_kept_by_tables_for_any_case() {
    let compiled = finnish(&STEMS).any_case(true).compile().unwrap();
    let forms = ["Katuna", "KATUNA"].map(|word| best(compiled.morphology(), word, "Case=Ine"));
    assert_eq!(forms, ["Kadussa", "KADUSSA"]);
}

#[test]
fn a_second_case_is_another_words() {
    let compiled = listed("ev<n><nom>:ev ev<n><loc>:evde ev<n><loc><subst><nom>:evdeki ev<n><loc><subst><dat>:evdekine").compile().unwrap();
    let grammar = compiled.morphology();
    assert_eq!(
        [
            best(grammar, "ev", "Case=Dat"),
            best(grammar, "evdeki", "Case=Dat")
        ],
        ["", "evdekine"]
    );
    assert_eq!(
        grammar.paradigm_tables("ev")[0].to_string(),
        "ev  NOUN\nCase=Nom  ev\nCase=Loc  evde\n"
    );
}

#[test]
fn a_variant_is_given_only_where_there_is_no_standard_form() {
    let compiled =
        listed("a<adj><sg>:a a<adj><sg><v2>:aa a<adj><pl><v2>:aas a<adj><comp><pl>:aers")
            .compile()
            .unwrap();
    let grammar = compiled.morphology();
    assert_eq!(
        [
            best(grammar, "a", "Number=Plur"),
            best(grammar, "aas", "Number=Sing")
        ],
        ["aas", "a"]
    );
    assert_eq!(
        grammar.paradigm_tables("a")[0].rows()[0].cells(),
        [["a"], ["aas"]]
    );
}

#[test]
fn with_guesses_a_pronoun_has_its_subject_form_for_a_lemma() {
    let grammar = listed(
        "prpers<prn><subj><p1><sg>:I prpers<prn><obj><p1><sg>:me prpers<prn><subj><p1><pl>:we",
    );
    let lemmas = [false, true].map(|guess| {
        grammar
            .clone()
            .guess(guess)
            .compile()
            .unwrap()
            .morphology()
            .tag("me")[0]
            .lemma()
            .to_owned()
    });
    assert_eq!(lemmas, ["me", "I"]);
}

#[test]
fn without_training_a_function_word_beats_its_homonym() {
    let compiled = listed("son<n><m><sg>:son ser<vbser><pri><p3><pl>:son")
        .compile()
        .unwrap();
    assert_eq!(compiled.morphology().tag("son")[0].lemma(), "ser");
}

#[test]
fn a_multiword_keeps_its_particle() {
    let compiled = listed("take<v><inf>#_off:take_off take<v><past>#_off:took_off take<v><inf>:take take<v><past>:took").compile().unwrap();
    let grammar = compiled.morphology();
    assert_eq!(best(grammar, "take off", "Tense=Past"), "took off");
    assert_eq!(
        [
            grammar.paradigm("take").len(),
            grammar.paradigm("take off").len()
        ],
        [2, 2]
    );
}

#[test]
fn a_misspelt_feature_suggests_the_right_one() {
    let compiled = finnish(&STEMS).compile().unwrap();
    for (written, meant) in [
        ("Csae=Ine", "Case=Ine"),
        ("case=dat", "Case=Dat"),
        ("Case=Dative", "Case=Dat"),
        ("Plur", "Number=Plur"),
        ("noun", "NOUN"),
    ] {
        let error = compiled
            .morphology()
            .reinflect("talo", written)
            .unwrap_err();
        assert_eq!(error.suggestion(), Some(meant));
    }
}

fn pairs(compiled: &Compiled, lemma: &str) -> BTreeSet<(String, String)> {
    compiled
        .morphology()
        .paradigm(lemma)
        .iter()
        .map(|row| (row.analysis().into(), row.form().into()))
        .collect()
}

/// The oracle is the grammar with the words in its lexicon.
#[test]
fn own_words_are_as_if_the_grammar_listed_them() {
    let own = finnish(&STEMS)
        .file("own.csv", "satu,katu\nhylä,kylä\natu,katu\nMatalo,talo")
        .words("own.csv")
        .compile()
        .unwrap();
    let oracle = finnish(&["talo", "katu", "kylä", "satu", "hylä", "atu", "Matalo"])
        .compile()
        .unwrap();
    for lemma in [
        "satu",
        "hylä",
        "atu",
        "Matalo",
        "talosatu",
        "hylätalo",
        "katusatu",
        "satukatu",
    ] {
        let wanted = pairs(&oracle, lemma);
        assert_eq!(wanted.len(), 8, "{lemma}");
        for (analysis, form) in &wanted {
            assert_eq!(
                own.morphology().generate(analysis),
                oracle.morphology().generate(analysis)
            );
            for form in [
                form.clone(),
                form.replace('d', "t"),
                form.to_lowercase(),
                format!("i{form}"),
            ] {
                assert_eq!(
                    own.morphology().analyze(&form),
                    oracle.morphology().analyze(&form),
                    "{form}"
                );
            }
        }
    }
    assert_eq!(pairs(&own, "satu"), pairs(&oracle, "satu"));
}

#[test]
fn an_own_word_has_the_prefixes_and_the_stem_changes_of_its_model() {
    let words = "pensar<v><inf>:pensar pensar<v><p1>:pienso singen<v><inf>:singen singen<v><pp>:gesungen go<v><inf>:go go<v><past>:went";
    let compiled = listed(words).compile().unwrap();
    let words = compiled
        .morphology()
        .words([
            ("sentar", "pensar"),
            ("ringen", "singen"),
            ("undergo", "go"),
        ])
        .unwrap();
    let grammar = compiled.morphology().with_words(&words);
    for (analysis, form) in [
        ("sentar<v><p1>", "siento"),
        ("ringen<v><pp>", "gerungen"),
        ("undergo<v><past>", "underwent"),
    ] {
        assert_eq!(
            [&grammar.generate(analysis)[0], &grammar.analyze(form)[0]],
            [form, analysis]
        );
    }
    assert!(!grammar.accepts("sento"));
}

#[test]
fn own_words_are_spelt_suggested_and_found_in_text() {
    let compiled = finnish(&STEMS).compile().unwrap();
    let words = compiled
        .morphology()
        .words([("Zatu", "katu"), ("e-talo", "talo"), ("New York", "")])
        .unwrap();
    let grammar = compiled.morphology().with_words(&words);
    assert_eq!(
        grammar.misspellings("zadussa ZADUSSA, E-talona New York"),
        vec![0..7; 1]
    );
    assert_eq!(grammar.suggest("Zaduisa", 1)[0].as_str(), "Zaduissa");
    assert_eq!(grammar.complete("Zad", 1)[0].as_str(), "Zadussa");
    assert_eq!(grammar.tagger().terms("ZADUISSA")[0].as_str(), "zatu");
}

#[test]
fn words_at_run_time_are_added_to_those_of_the_build() {
    let bytes = finnish(&STEMS)
        .file("own.csv", "like;note;word\nkatu;a tale;satu")
        .words("own.csv")
        .compile()
        .unwrap()
        .to_bytes();
    let built = Morphology::from_bytes(&bytes).unwrap();
    let words = built.words([("latu", "satu")]).unwrap();
    assert!(
        built.with_words(&words).accepts("sadussa") && built.with_words(&words).accepts("ladussa")
    );
}

#[test]
fn a_model_that_only_a_catch_all_reads_is_an_error_at_its_row() {
    let source = r#"{owl} "<n>":0 ("<pl>":s) | ?+ "<unk>":0"#;
    let grammar = Grammar::new("g")
        .file("g.regex", source)
        .source("g.regex")
        .file("own.csv", "emu,owl\nauk,qqq")
        .words("own.csv");
    assert!(error(&grammar).starts_with("own.csv:2:5 the grammar has no word `qqq`"));
}

#[test]
fn a_guess_is_marked_and_is_no_word() {
    let compiled = finnish(&STEMS).guess(true).compile().unwrap();
    let grammar = compiled.morphology();
    let guess = &grammar.guess("laduissakin").unwrap()[0];
    assert_eq!(
        (guess.analysis(), guess.like()),
        ("latu<n><pl><ine>+kin<enc>", "katu")
    );
    assert!(grammar.reinflect("ladussa", "Case=Ess").unwrap()[0].is_guessed());
    assert!(!grammar.reinflect("kadussa", "Case=Ess").unwrap()[0].is_guessed());
    assert!(
        grammar.tag("ladussa")[0].is_guessed() && grammar.paradigm_tables("latu")[0].is_guessed()
    );
    assert!(!grammar.accepts("ladussa") && !grammar.speller().is_correct("ladussa"));
}

#[test]
fn guessing_without_its_option_is_an_error() {
    let compiled = finnish(&STEMS).compile().unwrap();
    let error = compiled.morphology().guess("ladussa").unwrap_err();
    assert!(error.to_string().contains("the option `guess`"));
}

#[test]
fn guessing_works_where_tags_come_before_the_lemma() {
    let lexicon = "PATTERNS\nPerson Tense Verb [<v>:]\nLEXICON Person\n<p1>:ni\n<p2>:u\nLEXICON Tense\n<pres>:na\n<past>:li\nLEXICON Verb\nsoma\nlala";
    let compiled = Grammar::new("g")
        .file("g.lexd", lexicon)
        .source("g.lexd")
        .guess(true)
        .compile()
        .unwrap();
    assert_eq!(
        best(compiled.morphology(), "ninapika", "Tense=Past"),
        "nilipika"
    );
}

#[test]
fn guessed_rows_are_own_words() {
    let rows =
        "laduissa\tlatu<n><pl><ine>\tkatu\t0.1\nladuissa\tladu<n><pl><ine>\ttalo\t0.9\n\nxyz\t+?\n";
    let compiled = finnish(&STEMS)
        .file("own.tsv", rows)
        .words("own.tsv")
        .compile()
        .unwrap();
    assert_eq!(
        ["latuna", "laduna", "xyz"].map(|word| compiled.morphology().accepts(word)),
        [true, false, true]
    );
}

#[test]
fn a_table_has_a_row_for_each_case_and_no_clitics() {
    let compiled = finnish(&STEMS).compile().unwrap();
    let wanted = "katu  NOUN\n          Number=Sing  Number=Plur\nCase=Ine  kadussa      kaduissa\nCase=Ess  katuna       katuina\n";
    for word in ["katu", "Kaduissakin", "katu<n><pl><ine>"] {
        let tables = compiled.morphology().paradigm_tables(word);
        assert_eq!(
            tables.iter().map(ToString::to_string).collect::<String>(),
            wanted,
            "{word}"
        );
    }
}

#[test]
fn a_module_has_own_words_and_guesses() {
    fst_macros::include_grammar! {
        #[fst(words = "grammar/own.csv", guess)]
        mod finnish: "grammar/finnish.lexd", "grammar/finnish.twol"
    }
    let readings = finnish::analyze("saduissa");
    let reading = readings.first().unwrap();
    assert_eq!(
        (reading.lemma(), reading.pos()),
        ("satu".into(), Some("NOUN"))
    );
    assert_eq!(&finnish::generate("satu<n><sg><ess>")[0], "satuna");
    assert!(finnish::accepts("Zorvik") && finnish::misspellings("Sadussa").is_empty());
    assert_eq!(finnish::guess("laduissa").unwrap()[0].lemma(), "latu");
}
