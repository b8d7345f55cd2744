//! What kind of character each is, for finding words.

use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;

/// Keyboards, editors and spelling standards write any of these for the first.
const APOSTROPHES: [char; 9] = ['\'', '’', '᾽', 'ʼ', '‘', 'ʻ', '`', '´', '′'];
/// The ASCII hyphen, Unicode's own, and the non-breaking one.
const HYPHENS: [char; 3] = ['-', '\u{2010}', '\u{2011}'];
/// It separates words in Khmer and Thai, and elsewhere only says where a line may break.
const ZERO_WIDTH_SPACE: char = '\u{200b}';
/// The zero-width non-joiner and joiner, which are part of the spelling in some scripts.
pub(crate) const JOINERS: [char; 2] = ['\u{200c}', '\u{200d}'];

/// What a character does in running text. The classes follow the word boundaries of UAX 29.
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

/// Whether `character` is a Latin or Cyrillic letter. Those are common enough to be spared the search
/// of Unicode's tables: NFC leaves them alone, and they have no other shapes.
#[inline(always)]
pub(crate) fn is_common_letter(character: char) -> bool {
    matches!(character, 'a'..='z' | 'A'..='Z' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ʯ' | 'Ѐ'..='ҁ' | 'Ҋ'..='ԯ')
}

impl CharClass {
    /// The class of `character`.
    #[inline]
    pub fn of(character: char) -> CharClass {
        match character {
            '0'..='9' => CharClass::Letter,
            _ if is_common_letter(character) => CharClass::Letter,
            // Greek, Hebrew, Arabic and Hangul are spared a search of Unicode's tables too.
            'α'..='ω' | 'א'..='ת' | 'ء'..='ي' | '가'..='힣' => CharClass::Letter,
            // Dashes, quotes and the ellipsis are common too.
            '\0'..='\x7f' | '«' | '»' | '‐'..='…' => CharClass::Other,
            _ => CharClass::look_up(character),
        }
    }

    fn look_up(character: char) -> CharClass {
        const SKIN_TONES: core::ops::RangeInclusive<char> = '\u{1f3fb}'..='\u{1f3ff}';
        if is_combining_mark(character)
            || JOINERS.contains(&character)
            || SKIN_TONES.contains(&character)
        {
            CharClass::Mark
        } else if character.is_alphanumeric() {
            CharClass::Letter
        } else if is_one_segment(&['!', character]) {
            CharClass::Invisible
        } else if is_one_segment(&['a', character]) && !is_one_segment(&['ア', character]) {
            // Only a connector such as `‿` joins both Latin letters and katakana.
            CharClass::Letter
        } else {
            CharClass::Other
        }
    }

    /// Whether a character of this class belongs to the one before it.
    #[inline]
    pub(crate) fn is_attached(self) -> bool {
        matches!(self, CharClass::Mark | CharClass::Invisible)
    }
}

/// Calls `look` on up to four `characters` as a string.
pub(super) fn spelt<T>(characters: &[char], look: impl FnOnce(&str) -> T) -> T {
    let mut bytes = [0; 4 * size_of::<char>()];
    let mut length = 0;
    for character in characters {
        length += character.encode_utf8(&mut bytes[length..]).len();
    }
    look(str::from_utf8(&bytes[..length]).unwrap_or_default())
}

/// The length of what UAX 29 takes for the first word of `text`.
#[inline(never)]
pub(super) fn first_segment(text: &str) -> usize {
    text.split_word_bounds().next().map_or(0, str::len)
}

/// Whether UAX 29 has no word boundary among up to four `characters`.
pub(super) fn is_one_segment(characters: &[char]) -> bool {
    spelt(characters, |text| first_segment(text) == text.len())
}

/// Whether `character` is an apostrophe of any shape.
#[inline]
#[must_use]
pub fn is_apostrophe(character: char) -> bool {
    APOSTROPHES.contains(&character)
}

/// Whether `character` is a hyphen of any shape. A dash is none.
#[inline]
pub(crate) fn is_hyphen(character: char) -> bool {
    HYPHENS.contains(&character)
}

/// The ASCII shape of an apostrophe, a hyphen or a space. Any other character is its own.
#[inline(always)]
pub(crate) fn plain_shape(character: char) -> char {
    if is_common_letter(character) {
        character
    } else {
        plain_sign(character)
    }
}

fn plain_sign(sign: char) -> char {
    match sign {
        _ if is_apostrophe(sign) => '\'',
        _ if is_hyphen(sign) => '-',
        _ if sign.is_whitespace() => ' ',
        _ => sign,
    }
}

/// Whether `character` is a Latin ligature such as `ﬁ`, which text from a PDF file has.
#[inline]
pub(crate) fn is_ligature(character: char) -> bool {
    matches!(character, 'ﬀ'..='ﬆ')
}

/// The ASCII shape of `character`, or the letters of a ligature.
pub(crate) fn plain_letters(character: char) -> impl Iterator<Item = char> {
    let capitals = is_ligature(character).then(|| character.to_uppercase());
    let single = capitals.is_none().then(|| plain_shape(character));
    capitals
        .into_iter()
        .flatten()
        .map(|capital| capital.to_ascii_lowercase())
        .chain(single)
}

/// Whether `character` is a letter or a digit. An apostrophe never is, though Unicode has two shapes
/// of it as letters.
#[inline]
pub(crate) fn is_letter(character: char) -> bool {
    CharClass::of(character) == CharClass::Letter && !matches!(character, 'ʼ' | 'ʻ')
}

/// Whether `character` shows nothing, and counts for nothing in a word.
#[inline]
pub(crate) fn is_invisible(character: char) -> bool {
    !character.is_ascii()
        && (character == ZERO_WIDTH_SPACE || CharClass::of(character) == CharClass::Invisible)
}

/// Whether `character` only lies between tokens: white space, a control code or an invisible one.
#[inline]
#[must_use]
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || character.is_control() || is_invisible(character)
}

/// Whether `character` ends a line.
pub(crate) fn is_line_end(character: char) -> bool {
    matches!(character, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Whether the white space `gap` ends a paragraph, as an empty line does.
#[must_use]
pub fn ends_paragraph(gap: &str) -> bool {
    gap.len() > 1
        && (gap.contains('\u{2029}')
            || gap.matches(is_line_end).count() - gap.matches("\r\n").count() > 1)
}

/// Whether `token` is a word, and not just a number, punctuation or an emoji such as `ℹ️`.
#[must_use]
pub fn is_word(token: &str) -> bool {
    const EMOJI_STYLE: char = '\u{fe0f}';
    let is_alphabetic = |next: char| is_letter(next) && next.is_alphabetic();
    let mut letters = token.chars().filter(|&next| is_alphabetic(next));
    letters.next().is_some() && (letters.next().is_some() || !token.ends_with(EMOJI_STYLE))
}
