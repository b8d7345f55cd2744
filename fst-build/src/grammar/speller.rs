//! A `.zhfst` speller archive: the grammar's words, and an error model made from our own costs.

use std::cmp::Reverse;
use std::path::Path;

use fst_runtime::__private::{CharClass, TuningSections, slip_cost};
use rustc_hash::FxHashSet;

use crate::automata::{Draft, Fst, Label, Limited, Side, State, Sym, Symbols, Transition, Weight};
use crate::formats::binary::{optimized, zip};
use fst_build_core::sort::SharedSort;

/// The weight of an ordinary edit. GiellaLT's error models have this, and their grammars' weights
/// are in step with it.
const EDIT_WEIGHT: f32 = 10.0;
/// `hfst-ospell` searches the whole model, so there are no slips beyond so many edits.
const EDITS: usize = 2;
/// Substitutions and swaps grow with the square of the alphabet, so only so many letters have them
/// all, the commonest. Among rarer ones they are a deletion and an insertion.
const MAX_PAIRED_LETTERS: usize = 64;
const ACCEPTOR: &str = zip::DEFAULT_ACCEPTOR;
const ERROR_MODEL: &str = "errmodel.default.hfst";

/// `None` if the grammar is too large for the format. `path` is where the archive is to go.
pub(super) fn archive(
    fst: &Fst,
    symbols: &Symbols,
    tuning: &[u8],
    path: &Path,
) -> Limited<Option<Vec<u8>>> {
    let words = fst.project(Side::Lower).minimize()?;
    let errors = error_model(&words, symbols, tuning);
    let [words, errors] = [&words, &errors].map(|fst| optimized::write_as(fst, symbols, true));
    Ok(words.zip(errors).and_then(|(words, errors)| {
        zip::write(&[
            ("index.xml", index(&locale(path)).as_bytes()),
            (ACCEPTOR, &words),
            (ERROR_MODEL, &errors),
        ])
    }))
}

/// The programs that load spellers look for `se.zhfst` and the like, so the name gives the language.
fn locale(path: &Path) -> String {
    let stem = path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .replace('_', "-");
    let is_tag = !stem.is_empty()
        && stem
            .chars()
            .all(|next| next.is_ascii_alphanumeric() || next == '-');
    if is_tag { stem } else { "und".into() }
}

fn index(locale: &str) -> String {
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<hfstspeller dtdversion="1.0" hfstversion="3">
  <info>
    <locale>{locale}</locale>
    <title>Speller for {locale}</title>
    <description>Compiled by fst-build</description>
    <producer>fst-build</producer>
  </info>
  <acceptor type="general" id="{ACCEPTOR}">
    <title>Words</title>
    <description>The surface side of the grammar</description>
  </acceptor>
  <errmodel id="{ERROR_MODEL}">
    <title>Edits</title>
    <description>Up to {EDITS} edits, weighted by how likely they are</description>
    <type type="default"/>
    <model>{ERROR_MODEL}</model>
  </errmodel>
</hfstspeller>
"#
    )
}

/// The lowercase letters of `words`, the commonest first. A letter is a symbol, which may be several
/// characters, as one with a combining mark is.
fn letters_by_count(words: &Fst, symbols: &Symbols) -> Vec<String> {
    let is_part_of_letter = |next: char| {
        (next.is_alphabetic() && !next.is_uppercase()) || CharClass::of(next) == CharClass::Mark
    };
    let mut all: Vec<Sym> = words.all_arcs().iter().map(|arc| arc.label.lower).collect();
    all.retain(|symbol| symbol.is_text());
    all.shared_sort();
    let mut letters: Vec<(Reverse<usize>, String)> = all
        .chunk_by(|a, b| a == b)
        .map(|run| (Reverse(run.len()), symbols.name(run[0])))
        .filter(|(_, name)| name.chars().all(is_part_of_letter) || matches!(&**name, "-" | "'"))
        .collect();
    letters.shared_sort();
    letters.into_iter().map(|(_, name)| name).collect()
}

/// `text` as `hfst-ospell` splits it: by longest match among `alphabet`, and otherwise into characters.
fn tokenize(mut text: &str, alphabet: &FxHashSet<Sym>, symbols: &Symbols) -> Vec<Sym> {
    let mut tokens = vec![];
    while let Some(first) = text.chars().next() {
        let known = symbols
            .prefixes(text)
            .into_iter()
            .filter(|(symbol, _)| alphabet.contains(symbol));
        let longest = known.max_by_key(|&(_, length)| length);
        let (symbol, length) = longest.unwrap_or((Sym::char(first), first.len_utf8()));
        tokens.push(symbol);
        text = &text[length..];
    }
    tokens
}

/// From what is written, on the lower side, to what is meant. It has a state for each number of edits.
fn error_model(words: &Fst, symbols: &Symbols, tuning: &[u8]) -> Fst {
    let letters = letters_by_count(words, symbols);
    let mut slips: Vec<(String, String)> = vec![];
    let paired = &letters[..letters.len().min(MAX_PAIRED_LETTERS)];
    for (rank, letter) in letters.iter().enumerate() {
        for slip in [String::new(), letter.repeat(2), letter.to_uppercase()] {
            slips.extend([(letter.clone(), slip.clone()), (slip, letter.clone())]);
        }
        let others = if rank < paired.len() { paired } else { &[] };
        for other in others.iter().filter(|&other| other != letter) {
            slips.push((letter.clone(), other.clone()));
            slips.push((format!("{letter}{other}"), format!("{other}{letter}")));
        }
        // The marks may be left out, though no word has the letter without them.
        let bare = letter.replace(|next| CharClass::of(next) == CharClass::Mark, "");
        if !bare.is_empty() && bare != *letter && !letters.contains(&bare) {
            slips.push((bare, letter.clone()));
        }
    }
    // Between two signs that no word has, a slip costs what it does in the middle of a word.
    let cost =
        |written: &str, meant: &str| slip_cost(&format!("#{written}#"), &format!("#{meant}#"));
    let own = slips
        .iter()
        .filter(|(a, b)| a != b)
        .map(|(written, meant)| (&**written, &**meant, cost(written, meant)));
    let slips: Vec<(&str, &str, f32)> = own
        .chain(TuningSections::read(tuning).confusions())
        .collect();

    let mut draft = Draft::new();
    draft.set_final(State::START, Weight::FREE);
    let mut states = vec![State::START];
    states.extend((0..EDITS).map(|_| draft.add_final()));
    let alphabet = words.symbols_where(Sym::is_text);
    for &symbol in &alphabet {
        states
            .iter()
            .for_each(|&state| draft.link(state, Label::same(symbol), state));
    }
    let alphabet = FxHashSet::from_iter(alphabet);
    let spell = |text: &str| tokenize(text, &alphabet, symbols);
    for pair in states.windows(2) {
        for &(written, meant, cost) in &slips {
            let (written, meant) = (spell(written), spell(meant));
            let labels: Vec<Label> = Label::align(&meant, &written).collect();
            let mut source = pair[0];
            let mut weight = Weight::new(EDIT_WEIGHT * cost).unwrap_or(Weight::FREE);
            for (number, &label) in labels.iter().enumerate() {
                let target = if number + 1 == labels.len() {
                    pair[1]
                } else {
                    draft.add_state()
                };
                draft.add_arc(
                    source,
                    Transition {
                        label,
                        weight,
                        target,
                    },
                );
                (source, weight) = (target, Weight::FREE);
            }
        }
    }
    draft.finish()
}

#[cfg(test)]
#[test]
fn a_letter_with_a_combining_mark_is_edited_as_one() {
    let symbols = Symbols::default();
    let (bare, long) = (Sym::char('а'), symbols.text("а\u{304}"));
    let words = Fst::path([Sym::char('м'), long].map(Label::same));
    let labels = error_model(&words, &symbols, &[]).labels();
    for edit in [(long, bare), (long, Sym::EPSILON), (Sym::EPSILON, long)] {
        assert!(labels.contains(&Label::new(edit.0, edit.1)));
    }
}

#[cfg(test)]
#[test]
fn each_letter_of_a_large_alphabet_is_edited() {
    let symbols = Symbols::default();
    let syllables = ('ሀ'..='ቈ').map(Sym::char);
    let words = Fst::path(syllables.clone().map(Label::same));
    let labels = error_model(&words, &symbols, &[]).labels();
    assert!(syllables.clone().count() > MAX_PAIRED_LETTERS);
    for syllable in syllables {
        assert!(labels.contains(&Label::new(syllable, Sym::EPSILON)));
        assert!(labels.contains(&Label::new(Sym::EPSILON, syllable)));
    }
}
