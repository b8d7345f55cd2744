//! A `.zhfst` speller archive: the grammar's words, and an error model made from our own costs.

use fst_runtime::__private::{TuningSections, slip_cost};

use crate::automata::{Draft, Fst, Label, Limited, Side, State, Sym, Symbols, Transition, Weight};
use crate::formats::binary::{optimized, zip};

/// The weight of an ordinary edit. GiellaLT's error models have this, and their grammars' weights
/// are in step with it.
const EDIT_WEIGHT: f32 = 10.0;
/// `hfst-ospell` searches the whole model, so there are no slips beyond so many edits.
const EDITS: usize = 2;
/// Edits grow with the square of the alphabet, so only so many letters take part, the commonest.
const MOST_EDITED_LETTERS: usize = 64;
const ACCEPTOR: &str = "acceptor.default.hfst";
const ERROR_MODEL: &str = "errmodel.default.hfst";

/// `None` if the grammar is too large for the format. `locale` is a language tag.
pub(super) fn archive(
    fst: &Fst,
    symbols: &Symbols,
    tuning: &[u8],
    locale: &str,
) -> Limited<Option<Vec<u8>>> {
    let words = fst.project(Side::Lower).minimize()?;
    let errors = error_model(&words, tuning);
    let [words, errors] = [&words, &errors].map(|fst| optimized::write_as(fst, symbols, true));
    Ok(words.zip(errors).and_then(|(words, errors)| {
        zip::write(&[
            ("index.xml", index(locale).as_bytes()),
            (ACCEPTOR, &words),
            (ERROR_MODEL, &errors),
        ])
    }))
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

/// The small letters of `words`, the commonest first.
fn common_letters(words: &Fst) -> Vec<char> {
    let mut all: Vec<char> = words
        .all_arcs()
        .iter()
        .filter_map(|arc| arc.label.lower.as_char())
        .collect();
    all.retain(|&letter| {
        (letter.is_alphabetic() && !letter.is_uppercase()) || matches!(letter, '-' | '\'')
    });
    all.sort_unstable();
    let mut runs: Vec<&[char]> = all.chunk_by(|a, b| a == b).collect();
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    runs.iter()
        .take(MOST_EDITED_LETTERS)
        .map(|run| run[0])
        .collect()
}

/// From what is written, on the lower side, to what is meant. It has a state for each number of edits.
fn error_model(words: &Fst, tuning: &[u8]) -> Fst {
    let letters = common_letters(words);
    let mut slips: Vec<(String, String)> = vec![];
    for &letter in &letters {
        let (one, two) = (String::from(letter), String::from_iter([letter; 2]));
        slips
            .extend([(&one, ""), (&one, &*two), (&two, &*one)].map(|(a, b)| (a.clone(), b.into())));
        slips.extend([
            (String::new(), one.clone()),
            (one.clone(), one.to_uppercase()),
            (one.to_uppercase(), one.clone()),
        ]);
        for &other in letters.iter().filter(|&&other| other != letter) {
            slips.push((one.clone(), other.into()));
            slips.push((
                String::from_iter([letter, other]),
                String::from_iter([other, letter]),
            ));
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
    for symbol in words.symbols_where(Sym::is_text) {
        states
            .iter()
            .for_each(|&state| draft.link(state, Label::same(symbol), state));
    }
    let spell = |text: &str| Vec::from_iter(text.chars().map(Sym::char));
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
