//! Hunspell's dictionaries as sources. The verdicts that are written here are libhunspell's.

use std::collections::BTreeSet;

use fst_build::{Compiled, Diagnostics, Grammar};

/// In both texts, `;` ends a line. The dictionary gets its count.
fn grammar(aff: &str, entries: &str) -> Grammar {
    let aff = format!("SET UTF-8;{aff}").replace(';', "\n");
    let dic = format!("1;{entries}").replace(';', "\n");
    Grammar::new("g")
        .file("x.aff", aff)
        .file("x.dic", dic)
        .source("x.dic")
}

fn dictionary(aff: &str, entries: &str) -> Compiled {
    grammar(aff, entries).compile().unwrap()
}

#[track_caller]
fn assert_verdicts(aff: &str, entries: &str, right: &str, wrong: &str) {
    let compiled = dictionary(aff, entries);
    let mut speller = compiled.morphology().speller();
    let words = right.split(' ').chain(wrong.split(' '));
    let taken: Vec<&str> = words.filter(|word| speller.is_correct(word)).collect();
    assert_eq!(taken.join(" "), right);
}

fn analyses(compiled: &Compiled, word: &str) -> Vec<String> {
    let readings = compiled.morphology().analyze(word);
    readings.iter().map(|reading| reading.to_string()).collect()
}

fn suggestions(compiled: &Compiled, word: &str) -> Vec<String> {
    let best = compiled.morphology().suggest(word, 5);
    best.iter().map(ToString::to_string).collect()
}

/// The code and the line of each diagnostic.
fn complaints(diagnostics: &Diagnostics) -> String {
    let line = |one: &fst_build::Diagnostic| one.places().first().map_or(0, |place| place.line);
    let each = diagnostics
        .iter()
        .map(|one| format!("{}:{}", one.code(), line(one)));
    Vec::from_iter(each).join(" ")
}

#[test]
fn each_kind_of_flag_is_read() {
    for (kind, flag, flags) in [
        ("", "s", "xs"),
        ("FLAG long", "s1", "xys1"),
        ("FLAG num", "301", "7,301"),
        ("FLAG UTF-8", "ś", "żś"),
        ("AF 2;AF x;AF xs", "s", "2"),
    ] {
        let aff = format!("{kind};SFX {flag} Y 1;SFX {flag} 0 s .");
        assert_verdicts(&aff, &format!("owl/{flags};elk"), "owl owls elk", "elks");
    }
}

#[test]
fn flags_and_comments_need_not_be_utf_8() {
    let aff = b"SET UTF-8\n# \xe9\nSFX \xe9 Y 1\nSFX \xe9 0 s .\n";
    let grammar = Grammar::new("g")
        .file("x.aff", &aff[..])
        .file("x.dic", &b"1\nowl/\xe9"[..]);
    assert!(
        grammar
            .source("x.dic")
            .compile()
            .unwrap()
            .morphology()
            .accepts("owls")
    );
}

#[test]
fn set_names_the_encoding_of_both_files() {
    let grammar = Grammar::new("g")
        .file("x.aff", "SET KOI8-R\r\n")
        .file("x.dic", &b"1\r\n\xc4\xc1\r\n"[..]);
    assert!(
        grammar
            .source("x.dic")
            .compile()
            .unwrap()
            .morphology()
            .accepts("да")
    );
}

#[test]
fn a_circumfix_needs_both_its_parts() {
    let aff = "CIRCUMFIX X;PFX G Y 1;PFX G 0 ge/X .;SFX T Y 1;SFX T en t/GX en";
    assert_verdicts(aff, "sagen/T", "sagen gesagt", "sagt gesagen");
}

#[test]
fn complex_prefixes_come_in_twos() {
    let aff = "COMPLEXPREFIXES;PFX A Y 1;PFX A 0 ku/B .;PFX B Y 1;PFX B k nak kus";
    assert_verdicts(
        aff,
        "soma/A;lala/A",
        "kusoma nakusoma kulala",
        "nakulala nasoma",
    );
}

#[test]
fn capitals_follow_hunspell() {
    let entries = "owl;Oslo;eBook;kg/K;Maß";
    let right = "Owl OWL OSLO EBOOK kg MASS owl. 3.14";
    assert_verdicts(
        "KEEPCASE K;CHECKSHARPS",
        entries,
        right,
        "oWL oslo Ebook Kg KG Mass",
    );
}

#[test]
fn a_word_breaks_at_a_hyphen() {
    assert_verdicts(
        "FORBIDDENWORD !",
        "owl;elk;elk-owl/!",
        "owl-elk owl- -elk",
        "elk-owl owl-ox -",
    );
}

#[test]
fn a_forbidden_form_is_neither_analysed_nor_generated() {
    let compiled = dictionary("FORBIDDENWORD !;SFX S Y 1;SFX S 0 s .", "ox/S;oxs/!");
    assert!(analyses(&compiled, "oxs").is_empty());
    assert_eq!(compiled.morphology().generate("ox").len(), 1);
}

#[test]
fn compounds_pass_their_checks() {
    let aff =
        "COMPOUNDFLAG C;CHECKCOMPOUNDDUP;CHECKCOMPOUNDCASE;CHECKCOMPOUNDTRIPLE;COMPOUNDWORDMAX 3";
    let wrong = "owlowl owlOslo belllamp owlbellowlbell oxowl";
    assert_verdicts(
        aff,
        "owl/C;bell/C;lamp/C;Oslo/C;ox/C",
        "owlbell Osloowl owlbellowl",
        wrong,
    );
}

#[test]
fn a_compound_that_fails_a_check_has_no_analysis() {
    let compiled = dictionary("COMPOUNDFLAG C;CHECKCOMPOUNDDUP", "owl/C;elk/C");
    assert_eq!(analyses(&compiled, "owlelk"), ["owl#elk"]);
    assert!(analyses(&compiled, "owlowl").is_empty());
    assert!(compiled.morphology().generate("owl#owl").is_empty());
}

#[test]
fn a_joint_may_be_written_in_its_own_way() {
    let aff = "COMPOUNDFLAG C;SIMPLIFIEDTRIPLE;CHECKCOMPOUNDTRIPLE;CHECKCOMPOUNDPATTERN 1;CHECKCOMPOUNDPATTERN a i e";
    let entries = "bell/C;lamp/C;maha/C;indra/C";
    assert_verdicts(aff, entries, "bellamp mahendra", "belllamp mahaindra");
    assert_eq!(
        analyses(&dictionary(aff, entries), "bellamp"),
        ["bell#lamp"]
    );
    assert_eq!(
        analyses(&dictionary(aff, entries), "mahendra"),
        ["maha#indra"]
    );
}

#[test]
fn a_rule_takes_a_form_that_is_also_a_stem() {
    let aff = "COMPOUNDMIN 1;COMPOUNDRULE 2;COMPOUNDRULE a*b;COMPOUNDRULE cc;SFX S Y 1;SFX S 0 s .";
    assert_verdicts(aff, "x/a;y/bS;ys/c", "xy xxy xys", "yx xx");
}

#[test]
fn fields_become_tags_after_the_stem() {
    let aff = "PFX U Y 1;PFX U 0 un . dp:un;SFX D Y 1;SFX D 0 ed . is:past";
    let compiled = dictionary(aff, "lock/UD po:verb al:x;went st:go is:past");
    assert_eq!(
        analyses(&compiled, "unlocked"),
        ["lock<po:verb><is:past><dp:un>"]
    );
    assert_eq!(analyses(&compiled, "went"), ["go<is:past>"]);
    assert_eq!(
        &compiled.morphology().generate("lock<po:verb><dp:un>")[0],
        "unlock"
    );
}

#[test]
fn a_listed_word_has_no_reading_as_a_compound() {
    let compiled = dictionary("COMPOUNDFLAG C", "car/C;pet/C;carpet");
    assert_eq!(analyses(&compiled, "carpet"), ["carpet"]);
    assert_eq!(compiled.morphology().members("pet#car"), ["pet", "car"]);
}

#[test]
fn conversions_surround_every_lookup() {
    let compiled = dictionary("ICONV 1;ICONV ij ĳ;OCONV 1;OCONV ĳ ij;IGNORE ·", "bĳl");
    assert_eq!(analyses(&compiled, "bij·l"), ["bijl"]);
    assert_eq!(&compiled.morphology().generate("bijl")[0], "bijl");
    assert_eq!(suggestions(&compiled, "bijk"), ["bijl"]);
    assert_eq!(compiled.morphology().paradigm("bijl")[0].form(), "bijl");
}

#[test]
fn running_text_may_have_another_normalisation() {
    let compiled = dictionary("KEEPCASE K", "ba\u{9dc}i;e\u{301}t/K;l’eau");
    let text = "ba\u{9a1}\u{9bc}i ét L'eau Ét";
    assert_eq!(
        compiled.morphology().misspellings(text),
        vec![text.len() - 3..text.len(); 1]
    );
}

/// The misspelt words of `text`, with spaces between.
fn misspelt(aff: &str, entries: &str, text: &str) -> String {
    let ranges = dictionary(aff, entries).morphology().misspellings(text);
    Vec::from_iter(ranges.into_iter().map(|range| &text[range])).join(" ")
}

#[test]
fn running_text_may_be_cut_at_what_is_not_in_wordchars() {
    let text = "geht’s geht's geht’z N:s";
    assert_eq!(misspelt("", "geht;s;N", text), "geht’z");
    assert_eq!(misspelt("WORDCHARS ’:", "geht;s;N", text), text);
}

#[test]
fn running_text_may_be_joined_by_wordchars() {
    let aff = "WORDCHARS -;BREAK 0;COMPOUNDBEGIN B;COMPOUNDEND E;ONLYINCOMPOUND O";
    assert_eq!(
        misspelt(aff, "logs-/BO;file/E", "logs-file logs file"),
        "logs"
    );
}

#[test]
fn hebrew_signs_stand_for_those_of_ascii() {
    assert_eq!(misspelt("", "צה\"ל;ג'יפ", "צה״ל ג׳יפ ג׳ל"), "ג׳ל");
}

#[test]
fn the_shorter_of_two_long_suffixes_decides() {
    let aff = "FORBIDDENWORD !;SFX A Y 1;SFX A 0 bcdefg .;SFX B Y 1;SFX B 0 cdefg .";
    assert_verdicts(aff, "x/A;xb/B!;y/A!;yb/B", "ybcdefg", "xbcdefg");
}

#[test]
fn confusions_add_to_those_of_the_affix_file() {
    let grammar = grammar("REP 1;REP shun tion", "nation;nashua;photo;toto");
    let compiled = grammar
        .file("slips.csv", "f,ph,0.3")
        .confusions("slips.csv")
        .compile()
        .unwrap();
    assert_eq!(suggestions(&compiled, "nashun")[0], "nation");
    assert_eq!(suggestions(&compiled, "foto")[0], "photo");
}

#[test]
fn a_listed_word_is_suggested_before_a_compound() {
    let compiled = dictionary(
        "COMPOUNDFLAG C;NOSPLITSUGS",
        "cart/C;on/C;ton/C;car/C;barton",
    );
    assert_eq!(suggestions(&compiled, "catron")[..2], ["carton", "barton"]);
    assert_eq!(suggestions(&compiled, "karton")[..2], ["barton", "carton"]);
}

#[test]
fn nosuggest_words_are_right_but_not_offered() {
    let compiled = dictionary("NOSUGGEST !;SFX S Y 1;SFX S 0 s .", "darn/!S;barn/S");
    assert!(compiled.morphology().speller().is_correct("darns"));
    assert_eq!(suggestions(&compiled, "carns"), ["barns", "barn"]);
}

#[test]
fn the_affix_file_tunes_suggestions() {
    for (aff, entries, word, wanted) in [
        ("REP 1;REP shun$ tion", "nation;nashua", "nashun", "nation"),
        ("REP 1;REP ^alot$ a_lot", "a;lot;allot", "alot", "a lot"),
        ("MAP 1;MAP jx", "aba;axa", "aja", "axa"),
        ("KEY hjx|b", "aba;axa", "aja", "axa"),
        ("TRY xb", "aba;axa", "aja", "axa"),
        ("", "quay ph:kee;fee", "kee", "quay"),
    ] {
        assert_eq!(
            suggestions(&dictionary(aff, entries), word)[0],
            wanted,
            "{aff}"
        );
    }
}

#[test]
fn a_suggestion_keeps_a_case_that_it_must() {
    assert_eq!(
        suggestions(&dictionary("KEEPCASE K", "kcal/K"), "KCAK"),
        ["kcal"]
    );
}

#[test]
fn a_further_file_adds_words() {
    let grammar = grammar("SFX S Y 1;SFX S 0 s .", "owl/S").file("more.dic", "1\nelk/S");
    assert!(
        grammar
            .source("more.dic")
            .compile()
            .unwrap()
            .morphology()
            .accepts("elks")
    );
}

#[test]
fn own_words_are_right() {
    let grammar = grammar("KEEPCASE K;SFX S Y 1;SFX S 0 s .", "owl/S;kg/K")
        .file("own.csv", "word,like\nelk,owl");
    let compiled = grammar.words("own.csv").compile().unwrap();
    let mut speller = compiled.morphology().speller();
    assert!(speller.is_correct("Elks") && !speller.is_correct("Kg"));
}

#[test]
fn a_mistake_is_an_error_at_its_line() {
    for (aff, wanted) in [
        ("SFX S Y 2;SFX S 0 s .", "syntax:2"),
        ("SFX S Y 1;SFX S 0", "syntax:3"),
        ("COMPOUNDMIN two", "syntax:2"),
        ("FLAG long;COMPOUNDRULE 1;COMPOUNDRULE (ab", "unclosed:4"),
    ] {
        assert_eq!(
            complaints(&grammar(aff, "owl").compile().unwrap_err()),
            wanted,
            "{aff}"
        );
    }
}

#[test]
fn a_slip_that_hunspell_gets_past_is_a_warning() {
    for (slip, line) in [
        ("SFX T Y 1;SFX T 0 t [ab", 3),
        ("SFX T Y 1;SFT T 0 t .", 3),
        ("FLAG wide", 2),
        ("SFX Tx Y 1;SFX Tx 0 t .", 2),
        ("SFX T Y 1;SFX T O t .", 3),
        ("SFX T Y 1;SFX T t [^y]", 3),
        ("REP 1;REP a b;REP c d", 2),
        ("REP 1;REP a", 3),
    ] {
        let compiled = dictionary(&format!("{slip};SFX S Y 1;SFX S 0 s ."), "owl/S");
        assert_eq!(
            complaints(compiled.warnings()),
            format!("ignored:{line}"),
            "{slip}"
        );
        assert!(compiled.morphology().accepts("owls"));
    }
}

#[test]
fn a_rule_of_long_flags_may_lack_parentheses_or_have_strays() {
    let aff = "FLAG long;COMPOUNDMIN 1;COMPOUNDRULE 2;COMPOUNDRULE aabb;COMPOUNDRULE (cc)*[aa,bb]";
    assert_verdicts(aff, "x/aa;y/bb;z/cc", "xy zz", "yx zx");
}

#[test]
fn a_simplified_triple_leaves_a_member_its_least_length() {
    let aff = "COMPOUNDFLAG C;SIMPLIFIEDTRIPLE;CHECKCOMPOUNDTRIPLE;COMPOUNDMIN 4";
    assert_verdicts(aff, "bell/C;lamp/C;lamps/C", "bellamps", "bellamp");
}

#[test]
fn a_flag_that_nothing_defines_is_named_once() {
    let compiled = dictionary("SFX S Y 1;SFX S 0 s .", "owl/S;elk/s;ox/s");
    assert_eq!(complaints(compiled.warnings()), "ignored:3");
}

#[test]
fn utf_8_without_set_is_warned_of() {
    let grammar = Grammar::new("g").file("x.aff", "").file("x.dic", "1\nété");
    let warnings = grammar.source("x.dic").check().to_string();
    assert!(warnings.contains("SET UTF-8"), "{warnings}");
}

#[test]
fn greek_capitals_need_no_accent_in_running_text() {
    let compiled = dictionary("", "οδός");
    assert!(compiled.morphology().misspellings("ΟΔΟΣ").is_empty());
    assert_eq!(suggestions(&compiled, "ΟΔΩΣ"), ["ΟΔΟΣ"]);
}

#[test]
fn a_directive_that_is_not_followed_is_named() {
    let compiled = dictionary("PHONE 1;PHONE A B;KEEPCASES K", "owl");
    assert_eq!(complaints(compiled.warnings()), "ignored:2 ignored:4");
    assert!(compiled.warnings().to_string().contains("`PHONE`"));
}

#[test]
fn a_later_source_is_warned_of() {
    let grammar = grammar("", "owl")
        .file("r.regex", "o -> a")
        .source("r.regex");
    let compiled = grammar.compile().unwrap();
    assert_eq!(complaints(compiled.warnings()), "lossy:0");
    assert!(compiled.morphology().speller().is_correct("awl"));
}

#[test]
fn a_dictionary_past_the_limit_is_refused() {
    let entries: String = (0..200)
        .map(|number| format!("w{};", number * 7919))
        .collect();
    let errors = grammar("", &entries).max_size(100).compile().unwrap_err();
    assert_eq!(complaints(&errors), "limit:1");
}

#[test]
fn rare_letters_need_no_column() {
    let words: Vec<String> = ('\u{4e00}'..'\u{5000}')
        .chain(['𐐷'])
        .map(|letter| format!("a{letter}"))
        .collect();
    assert_verdicts("", &words.join(";"), &words.join(" "), "a\u{5000} a𐐸");
}

/// An affix over the letters `a` and `b`, for the oracle.
struct Affix {
    flag: char,
    strip: String,
    text: String,
    /// With `.` for any letter.
    condition: String,
    flags: String,
}

impl Affix {
    fn random(rng: &mut fastrand::Rng, flag: char, flags: &str) -> Affix {
        Affix {
            flag,
            strip: string(rng, "ab", 0..3),
            text: string(rng, "ab", 0..3),
            condition: string(rng, "ab..", 0..4),
            flags: string(rng, flags, 0..2),
        }
    }

    fn line(&self, kind: &str) -> String {
        let or = |text: &str, empty: &str| String::from(if text.is_empty() { empty } else { text });
        let (strip, text) = (or(&self.strip, "0"), or(&self.text, "0"));
        let (flag, flags, condition) = (self.flag, &self.flags, or(&self.condition, "."));
        format!("{kind} {flag} Y 1;{kind} {flag} {strip} {text}/{flags} {condition};")
    }

    fn fits(&self, edge: Option<&str>) -> bool {
        let is_like = |(wanted, letter)| wanted == '.' || wanted == letter;
        edge.is_some_and(|edge| self.condition.chars().zip(edge.chars()).all(is_like))
    }

    fn after(&self, word: &str) -> Option<String> {
        let rest = word
            .strip_suffix(&self.strip)
            .filter(|rest| !rest.is_empty())?;
        let edge = word.get(word.len().checked_sub(self.condition.len())?..);
        self.fits(edge).then(|| format!("{rest}{}", self.text))
    }

    fn before(&self, word: &str) -> Option<String> {
        let rest = word
            .strip_prefix(&self.strip)
            .filter(|rest| !rest.is_empty())?;
        self.fits(word.get(..self.condition.len()))
            .then(|| format!("{}{rest}", self.text))
    }
}

fn string(rng: &mut fastrand::Rng, letters: &str, lengths: std::ops::Range<usize>) -> String {
    let letters: Vec<char> = letters.chars().collect();
    (0..rng.usize(lengths))
        .map(|_| letters[rng.usize(..letters.len())])
        .collect()
}

/// Every form of `stem`, with up to two suffixes and a prefix.
fn list_forms(stem: &str, flags: &str, suffixes: &[Affix], prefixes: &[Affix]) -> Vec<String> {
    let suffixed = |(word, own, all): &(String, String, String)| -> Vec<(String, String, String)> {
        let fitting = suffixes.iter().filter(|suffix| own.contains(suffix.flag));
        let each = fitting.filter_map(|suffix| {
            Some((
                suffix.after(word)?,
                suffix.flags.clone(),
                format!("{all}{}", suffix.flags),
            ))
        });
        each.collect()
    };
    let bare = (stem.into(), flags.into(), flags.into());
    let once = suffixed(&bare);
    let twice = once.iter().flat_map(suffixed).collect();
    let mut forms = vec![];
    for (word, _, all) in [vec![bare], once, twice].concat() {
        let fitting = prefixes.iter().filter(|prefix| all.contains(prefix.flag));
        forms.extend(fitting.filter_map(|prefix| prefix.before(&word)));
        forms.push(word);
    }
    forms
}

#[test]
fn random_affixes_give_the_forms_that_listing_does() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let suffixes = Vec::from_iter(
            "SSSTTT"
                .chars()
                .map(|flag| Affix::random(&mut rng, flag, "STP")),
        );
        let prefixes = Vec::from_iter("PP".chars().map(|flag| Affix::random(&mut rng, flag, "x")));
        let stems: Vec<[String; 2]> = (0..8)
            .map(|_| [string(&mut rng, "ab", 1..6), string(&mut rng, "STP", 0..3)])
            .collect();
        let lines = suffixes.iter().map(|suffix| suffix.line("SFX"));
        let aff: String = lines
            .chain(prefixes.iter().map(|prefix| prefix.line("PFX")))
            .collect();
        let entries: String = stems
            .iter()
            .map(|[stem, flags]| format!("{stem}/{flags};"))
            .collect();
        let compiled = dictionary(&aff, &entries);
        let (morphology, mut speller) = (compiled.morphology(), compiled.morphology().speller());

        let (mut wanted, mut generated) = (BTreeSet::new(), BTreeSet::new());
        for [stem, flags] in &stems {
            let forms = list_forms(stem, flags, &suffixes, &prefixes);
            wanted.extend(forms.into_iter().map(|form| (stem, form)));
            generated.extend(
                morphology
                    .generate(stem)
                    .iter()
                    .map(|form| (stem, form.to_string())),
            );
        }
        assert_eq!(generated, wanted, "{aff} {entries}");
        for word in (0..100).map(|_| string(&mut rng, "ab", 1..7)) {
            let is_listed = wanted.iter().any(|(_, form)| *form == word);
            assert_eq!(
                speller.is_correct(&word),
                is_listed,
                "{word} in {aff} {entries}"
            );
        }
    }
}
