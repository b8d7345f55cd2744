//! Carries a word's case over to a result, by `lt-proc`'s rules.

use crate::apertium::angled;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    AsItIs,
    Capitalised,
    Capitals,
}

impl Case {
    /// A word is taken to be in capitals if it begins and ends in one.
    #[inline]
    pub fn of_surface(word: &str) -> Case {
        match word.starts_with(char::is_uppercase) {
            false => Case::AsItIs,
            true if word.ends_with(char::is_uppercase) => Case::Capitals,
            true => Case::Capitalised,
        }
    }

    /// An analysis is, if its second character is one.
    pub fn of_analysis(analysis: &str) -> Case {
        let mut capitals = analysis.chars().map(char::is_uppercase);
        match (capitals.next(), capitals.next()) {
            (_, Some(true)) if !analysis.starts_with('<') => Case::Capitals,
            (Some(true), _) => Case::Capitalised,
            _ => Case::AsItIs,
        }
    }

    /// Replaces the content of `out` with `text` in this case. Tags keep theirs.
    pub fn apply(self, mut text: &str, out: &mut String) {
        out.clear();
        while let Some(first) = text
            .chars()
            .next()
            .filter(|_| self == Case::Capitals || (self == Case::Capitalised && out.is_empty()))
        {
            let tag = angled(text.as_bytes());
            let (piece, rest) = text.split_at(tag.unwrap_or(first.len_utf8()));
            // A letter such as `ß`, whose capital is two letters, stays as it is.
            let capital = first.to_uppercase();
            if tag.is_none() && capital.len() == 1 {
                out.extend(capital);
            } else {
                out.push_str(piece);
            }
            text = rest;
        }
        out.push_str(text);
    }
}
