//! The runtime's tables of characters, against Unicode's data. `BLESS=1` writes them anew.

use std::fmt::Write;

use fst_runtime::__private::CharClass;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// What UAX 29 does with `character` after a punctuation mark, and between letters.
fn class_by_uax_29(character: char) -> CharClass {
    let is_one_word = |text: String| text.split_word_bounds().count() == 1;
    if is_one_word(format!("!{character}")) {
        let extends = format!("!{character}").graphemes(true).count() == 1;
        let is_spacing_mark = unicode_normalization::char::is_combining_mark(character);
        return if extends || is_spacing_mark {
            CharClass::Mark
        } else {
            CharClass::Invisible
        };
    }
    // Connectors such as `_` join words in UAX 29, but not in any analyser's tokeniser.
    let is_connector = || is_one_word(format!("ア{character}"));
    let is_letter =
        character.is_alphanumeric() || (is_one_word(format!("a{character}")) && !is_connector());
    if is_letter {
        CharClass::Letter
    } else {
        CharClass::Other
    }
}

/// Planes 4 to 13 are empty, and 15 and 16 private.
fn characters() -> impl Iterator<Item = char> {
    ('\0'..'\u{20000}').chain('\u{e0000}'..'\u{e1000}')
}

#[test]
fn every_character_has_the_class_that_uax_29_gives_it() {
    let mut ranges: Vec<(char, char, CharClass)> = vec![];
    let mut wrong = vec![];
    for character in characters() {
        let class = class_by_uax_29(character);
        if CharClass::of(character) != class {
            wrong.push(character);
        }
        match ranges.last_mut() {
            _ if class == CharClass::Other
                || (class == CharClass::Letter && character.is_alphanumeric()) => {}
            Some((_, last, same)) if *same == class && *last as u32 + 1 == character as u32 => {
                *last = character
            }
            _ => ranges.push((character, character, class)),
        }
    }
    if std::env::var_os("BLESS").is_some() {
        let mut text = String::from(
            "//! Generated from Unicode's word-break data by `tests/tests/suite/unicode.rs`.\n\n\
             use super::CharClass::{self, Invisible, Letter, Mark};\n\n\
             /// The ranges of characters for which `char::is_alphanumeric` doesn't tell the class,
             /// in order.\n\
             #[rustfmt::skip]\npub(super) const EXCEPTIONS: &[(char, char, CharClass)] = &[\n",
        );
        for few in ranges.chunks(3) {
            let spell = |(first, last, class): &(char, char, CharClass)| {
                format!(
                    "('{}', '{}', {class:?}),",
                    first.escape_unicode(),
                    last.escape_unicode()
                )
            };
            writeln!(
                text,
                "    {}",
                few.iter().map(spell).collect::<Vec<_>>().join(" ")
            )
            .unwrap();
        }
        return fst_tests::assert_snapshot(
            "../../fst-runtime/src/text/unicode/classes.rs",
            &(text + "];\n"),
        );
    }
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn every_letter_with_a_diacritic_has_its_base() {
    let base = |letter: char| {
        let apart: Vec<char> = letter.to_string().nfd().collect();
        let has_marks = apart.len() > 1
            && apart[1..]
                .iter()
                .all(|&mark| unicode_normalization::char::is_combining_mark(mark));
        (has_marks && letter.is_alphabetic() && !letter.is_uppercase()).then(|| (letter, apart[0]))
    };
    let mut text = String::from(
        "//! Generated from Unicode's decompositions by `tests/tests/suite/unicode.rs`.\n\n\
         /// Each small letter that has diacritics, with the letter under them, in order.\n\
         #[rustfmt::skip]\npub(super) const BASES: &[(char, char)] = &[\n",
    );
    for few in ('\0'..'\u{3100}')
        .filter_map(base)
        .collect::<Vec<_>>()
        .chunks(3)
    {
        let spell = |(letter, base): &(char, char)| {
            format!(
                "('{}', '{}'),",
                letter.escape_unicode(),
                base.escape_unicode()
            )
        };
        writeln!(
            text,
            "    {}",
            few.iter().map(spell).collect::<Vec<_>>().join(" ")
        )
        .unwrap();
    }
    fst_tests::assert_snapshot("../../fst-runtime/src/suggest/bases.rs", &(text + "];\n"));
}

fn analyses(
    source: &str,
    options: fn(fst_build::Grammar) -> fst_build::Grammar,
    word: &str,
) -> Vec<String> {
    let compiled = fst_tests::try_compile(&[("g.regex", source)], options)
        .unwrap()
        .0;
    compiled
        .morphology()
        .analyze(word)
        .into_iter()
        .map(String::from)
        .collect()
}

#[test]
fn a_dotless_i_leaves_i_its_capital() {
    assert_eq!(
        analyses("{ibis} | {ılık}", |grammar| grammar.any_case(true), "IBIS"),
        ["ibis"]
    );
}

#[test]
fn any_case_takes_headlines() {
    assert_eq!(
        analyses("{snow-owl}", |grammar| grammar.any_case(true), "Snow-Owl"),
        ["snow-owl"]
    );
}

#[test]
fn any_normalization_takes_marks_in_their_canonical_order() {
    let written = "b\u{651}\u{64e}";
    let canonical: String = written.nfd().collect();
    assert_ne!(written, canonical);
    assert_eq!(
        analyses(
            &format!("{{{written}}}"),
            |grammar| grammar.any_normalization(true),
            &canonical
        ),
        [written]
    );
}

fn varied(source: &str, words: &str) -> String {
    let options = |grammar: fst_build::Grammar| grammar.any_case(true).any_normalization(true);
    let (compiled, _) = fst_tests::try_compile(&[("g.regex", source)], options).unwrap();
    fst_tests::look_up(&compiled, fst_tests::Direction::Analyze, words)
}

#[test]
fn another_spelling_may_hold_a_declared_symbol() {
    assert_eq!(
        varied(r#""ch" "ha" | {aha} | "ks" | {kša}"#, "Chha ks\u{30c}a"),
        "chha kša"
    );
    assert_eq!(varied(r#""ab" x | a "be" | z ?"#, "ABE abe"), "abe abe");
}

#[test]
fn rare_capitals_and_signs_are_known() {
    let words = "GRO\u{1e9e} \u{212b}s ΟΔΟΣ ΤΣΑΪ οδ\u{1f79}ς";
    assert_eq!(
        varied("{groß} | {ås} | {οδός} | {τσάι}", words),
        "groß ås οδός τσάι οδός"
    );
}

#[test]
fn the_decompositions_are_current() {
    use unicode_normalization::UnicodeNormalization;

    let entry = |character: char| {
        let pieces: Vec<char> = character.nfd().collect();
        let spelt: String = pieces
            .iter()
            .flat_map(|piece| piece.escape_unicode())
            .collect();
        (pieces.len() > 1).then(|| format!("('{}', \"{spelt}\"),", character.escape_unicode()))
    };
    let entries: Vec<String> = ('\0'..'\u{ac00}')
        .chain('\u{e000}'..='\u{ffff}')
        .filter_map(entry)
        .collect();
    let mut text = String::from(
        "//! Generated from Unicode's decompositions by `tests/tests/suite/unicode.rs`.\n\
\n\
/// Each character of the basic plane, Hangul aside, that decomposes into several, in order.\n\
#[rustfmt::skip]\n\
pub(super) const DECOMPOSITIONS: &[(char, &str)] = &[\n\
",
    );
    for few in entries.chunks(3) {
        writeln!(text, "    {}", few.join(" ")).unwrap();
    }
    fst_tests::assert_snapshot(
        "../../fst-runtime/src/text/decompositions.rs",
        &(text + "];\n"),
    );
}
