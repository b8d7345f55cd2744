//! A tagged sentence of plain text, written as CoNLL-U.

use std::fmt::Write;

use fst_runtime::__private::text::{compose, is_blank};
use fst_runtime::Tagged;

use super::{column, or_blank};

/// Adds the `sentence` of `text` that has this `number` to `out`.
pub fn write_sentence(number: usize, sentence: &[Tagged<'_>], text: &str, out: &mut String) {
    let tokens = || sentence.chunk_by(|_, next| next.continues_token());
    // Only what shows nothing lies between tokens, so the next one or white space comes soon.
    let is_joined = |token: &Tagged<'_>| {
        let mut after = text[token.range().end..].chars();
        // A control character parts words, and CoNLL-U has only the space for that.
        let is_space = |next: char| next.is_whitespace() || next.is_control();
        let next = after.find(|&next| is_space(next) || !is_blank(next));
        next.is_some_and(|next| !is_space(next))
    };
    let spaced: String = tokens()
        .flat_map(|words| [words[0].text(), if is_joined(&words[0]) { "" } else { " " }])
        .collect();
    _ = writeln!(
        out,
        "# sent_id = {number}\n# text = {}",
        compose(spaced.trim_end())
    );
    let mut id = 0;
    for words in tokens() {
        let is_joined = is_joined(&words[0]);
        if let [first, _, ..] = words {
            let notes = if is_joined { "SpaceAfter=No" } else { "_" };
            let (from, to, form) = (id + 1, id + words.len(), column(first.text()));
            _ = writeln!(out, "{from}-{to}\t{form}\t_\t_\t_\t_\t_\t_\t_\t{notes}");
        }
        for word in words {
            id += 1;
            let notes = match (word.is_guessed(), is_joined && words.len() == 1) {
                (true, true) => "Guessed=Yes|SpaceAfter=No",
                (true, false) => "Guessed=Yes",
                (false, true) => "SpaceAfter=No",
                (false, false) => "_",
            };
            _ = writeln!(
                out,
                "{id}\t{}\t{}\t{}\t_\t{}\t_\t_\t_\t{notes}",
                column(word.form()),
                column(word.lemma()),
                word.pos().unwrap_or("_"),
                or_blank(word.features())
            );
        }
    }
    out.push('\n');
}
