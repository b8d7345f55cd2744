//! A reading taken apart into text and tags.

use alloc::string::String;
use core::fmt;

use crate::Reading;

/// What every generated `Tag` enum implements, for code that works with any grammar.
///
/// Only generated code may implement it, since it can gain items in any release.
pub trait Tagset: Copy + 'static {
    /// Every tag, in the byte order of their spellings.
    const ALL: &'static [Self];

    /// The tag as the grammar spells it, such as `<n>`.
    fn as_str(self) -> &'static str;
}

/// A piece of a reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part<'a, T> {
    /// All the text between two tags.
    Text(&'a str),
    /// One tag.
    Tag(T),
}

/// The error of parsing a string that is none of the grammar's tags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownTag;

impl fmt::Display for UnknownTag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the grammar has no such tag")
    }
}

impl core::error::Error for UnknownTag {}

/// The longest of `sorted` that `text` begins with.
pub fn longest_prefix<'a, T>(sorted: &'a [T], name: impl Fn(&'a T) -> &'a str, text: &str) -> Option<&'a T> {
    let (mut text, mut count) = (text.as_bytes(), sorted.len());
    loop {
        let (mut low, mut high) = (0, count);
        while low < high {
            let middle = low.midpoint(high);
            if name(&sorted[middle]).as_bytes() <= text { low = middle + 1 } else { high = middle }
        }
        // Any prefix of the text is also a prefix of the last name that sorts before it.
        count = low.checked_sub(1)?;
        let nearest = name(&sorted[count]).as_bytes();
        match nearest.iter().zip(text).take_while(|(a, b)| a == b).count() {
            0 => return None,
            shared if shared == nearest.len() => return Some(&sorted[count]),
            shared => text = &text[..shared],
        }
    }
}

/// The analysis that `inflect` generates from.
pub fn spell<T: Tagset>(lemma: &str, tags: &[T]) -> String {
    [lemma].into_iter().chain(tags.iter().map(|tag| tag.as_str())).collect()
}

impl<'a, T: Tagset> Reading<'a, T> {
    /// Its text and tags in order. A compound has one [`Part::Text`] for each member.
    ///
    /// Tags are found in the text by longest match, so plain lookup pays nothing for them.
    pub fn parts(&self) -> impl Iterator<Item = Part<'a, T>> + Clone + use<'a, T> {
        let tag_at = |text: &str| longest_prefix(T::ALL, |tag| tag.as_str(), text).copied();
        let mut rest = self.as_str();
        core::iter::from_fn(move || {
            if let Some(tag) = tag_at(rest) {
                rest = rest.get(tag.as_str().len()..)?;
                return Some(Part::Tag(tag));
            }
            let end = rest.char_indices().skip(1).map(|(at, _)| at).find(|&at| tag_at(&rest[at..]).is_some());
            let text;
            (text, rest) = rest.split_at(end.unwrap_or(rest.len()));
            (!text.is_empty()).then_some(Part::Text(text))
        })
    }

    /// Its first stretch of text: `talo` in `talo<n><pl>`. For the rest of a compound, see [`parts`](Self::parts).
    #[must_use]
    pub fn lemma(&self) -> &'a str {
        self.parts()
            .find_map(|part| if let Part::Text(text) = part { Some(text) } else { None })
            .unwrap_or_default()
    }

    /// Its tags in order.
    pub fn tags(&self) -> impl Iterator<Item = T> + Clone + use<'a, T> {
        self.parts().filter_map(|part| if let Part::Tag(tag) = part { Some(tag) } else { None })
    }
}
