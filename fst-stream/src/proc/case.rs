//! Carries a word's case over to a result, by `lt-proc`'s rules.

use super::tags::Tags;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    AsItIs,
    Capitalised,
    Capitals,
}

impl Case {
    /// The case of a word. It is all uppercase if its first and last letters are.
    #[inline]
    pub fn of_surface(word: &str) -> Case {
        match word.starts_with(char::is_uppercase) {
            false => Case::AsItIs,
            true if word.chars().skip(1).last().is_some_and(char::is_uppercase) => Case::Capitals,
            true => Case::Capitalised,
        }
    }

    /// The case of an analysis. As in lt-proc, it is all uppercase if its second character is uppercase.
    pub fn of_analysis(analysis: &str) -> Case {
        let mut capitals = analysis.chars().map(char::is_uppercase);
        match (capitals.next(), capitals.next()) {
            (_, Some(true)) if !analysis.starts_with('<') => Case::Capitals,
            (Some(true), _) => Case::Capitalised,
            _ => Case::AsItIs,
        }
    }

    /// The case of what a post-generator reads. It is all uppercase if its first two letters are.
    pub fn of_marked(text: &str) -> Case {
        let mut capitals = text
            .chars()
            .filter(|next| next.is_alphabetic())
            .map(char::is_uppercase);
        match (capitals.next(), capitals.next()) {
            (Some(true), Some(true)) => Case::Capitals,
            (Some(true), _) => Case::Capitalised,
            _ => Case::AsItIs,
        }
    }

    /// Replaces the content of `out` with `text` in this case. Tags keep theirs, and the first
    /// letter may follow the post-generator's `~`.
    pub fn apply(self, text: &str, tags: &Tags<'_>, out: &mut String) {
        out.clear();
        match self {
            Case::AsItIs => out.push_str(text),
            Case::Capitalised => {
                let (mark, word) = text.split_at(usize::from(text.starts_with('~')));
                let mut rest = word.chars();
                out.push_str(mark);
                out.extend(rest.next().map(capital));
                out.push_str(rest.as_str());
            }
            Case::Capitals => {
                for (piece, is_tag) in tags.pieces(text) {
                    if is_tag {
                        out.push_str(piece);
                    } else {
                        out.extend(piece.chars().map(capital));
                    }
                }
            }
        }
    }
}

/// A letter such as `ß`, whose capital is two letters, stays as it is.
fn capital(letter: char) -> char {
    let mut capitals = letter.to_uppercase();
    capitals
        .next()
        .filter(|_| capitals.len() == 0)
        .unwrap_or(letter)
}
