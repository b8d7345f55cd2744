//! What kind of character each is, for finding words. The classes are those of UAX 29.

mod classes;

/// What a character does in running text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CharClass {
    /// A letter or digit.
    Letter,
    /// A combining mark or a joiner, which belongs to the character before it.
    Mark,
    /// A soft hyphen or another format character, which neither ends a word nor counts in it.
    Invisible,
    /// Spaces, punctuation and symbols.
    Other,
}

impl CharClass {
    /// The class of `character`.
    #[inline]
    pub fn of(character: char) -> CharClass {
        match character {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '\u{400}'..='\u{481}' | '\u{48a}'..='\u{52f}' => {
                CharClass::Letter
            }
            '\0'..='\x7f' => CharClass::Other,
            _ => CharClass::look_up(character),
        }
    }

    fn look_up(character: char) -> CharClass {
        let exceptions = classes::EXCEPTIONS;
        match exceptions.get(exceptions.partition_point(|&(_, last, _)| last < character)) {
            Some(&(first, _, class)) if first <= character => class,
            _ if character.is_alphanumeric() => CharClass::Letter,
            _ => CharClass::Other,
        }
    }
}

/// The small letter that `character` is the capital of, or else itself.
#[inline]
pub(crate) fn small(character: char) -> char {
    match character {
        // The commonest small letters outside ASCII, to spare them a search of Unicode's table.
        'ß'..='ÿ' | 'а'..='џ' => character,
        _ => character.to_lowercase().next().unwrap_or(character),
    }
}
