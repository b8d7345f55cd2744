//! Tells the tags of a result from its text, which alone is cased and escaped.

use fst_runtime::__private::{Prefixes, dictionary};
use fst_runtime::{Morphology, Part};

use crate::apertium::{angled, escape, write_text};

pub struct Tags<'a> {
    /// The grammar that lists them. If there is none, they are whatever is in angle brackets.
    listed_by: Option<Morphology<'a>>,
}

impl<'a> Tags<'a> {
    pub const ANGLED: Tags<'static> = Tags { listed_by: None };

    pub fn of_analyses(morphology: Morphology<'a>) -> Self {
        // Looking for brackets is quicker, and the same if they are around every tag and no text.
        let are_angled = dictionary(&morphology).is_none()
            && morphology
                .tags()
                .all(|tag| angled(tag.as_bytes()) == Some(tag.len()))
            && !Prefixes::of_generator(&morphology, false).reads('<');
        Tags {
            listed_by: (!are_angled).then_some(morphology),
        }
    }

    /// The runs of text and the tags of `text`, each with whether it is a tag.
    pub fn pieces<'t>(&self, mut text: &'t str) -> Vec<(&'t str, bool)> {
        let mut pieces = vec![];
        if let Some(morphology) = &self.listed_by {
            for part in morphology.parts(text) {
                let (length, is_tag) = match part {
                    Part::Text(plain) => (plain.len(), false),
                    Part::Tag(tag) => (tag.len(), true),
                };
                let (piece, rest) = text.split_at(length);
                pieces.push((piece, is_tag));
                text = rest;
            }
        }
        while !text.is_empty() {
            let tag_at = |(start, _)| Some((start, angled(&text.as_bytes()[start..])?));
            let (start, length) = text
                .match_indices('<')
                .find_map(tag_at)
                .unwrap_or((text.len(), 0));
            let both = [
                (&text[..start], false),
                (&text[start..start + length], true),
            ];
            pieces.extend(both.into_iter().filter(|(piece, _)| !piece.is_empty()));
            text = &text[start + length..];
        }
        pieces
    }

    /// Escapes all but the tags in angle brackets.
    #[inline]
    pub fn write(&self, text: &str, out: &mut Vec<u8>) {
        let Some(morphology) = &self.listed_by else {
            return write_text(text.as_bytes(), out);
        };
        if !text.contains('<') {
            return escape(text, out);
        }
        for part in morphology.parts(text) {
            match part {
                Part::Text(plain) => escape(plain, out),
                Part::Tag(tag) => write_text(tag.as_bytes(), out),
            }
        }
    }
}
