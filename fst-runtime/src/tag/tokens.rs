//! Splits text into the tokens and the sentences that a treebank would have.

use alloc::vec::Vec;
use core::ops::Range;

use crate::text::unicode::CharClass;
use crate::{Scan, TokenKind};

/// A text with no full stops is cut into sentences of so many tokens.
const LONGEST_SENTENCE: usize = 500;
pub const APOSTROPHES: [char; 3] = ['\'', '’', 'ʼ'];
const STOPS: [char; 12] = [
    '.', '!', '?', '…', '。', '！', '？', '؟', '।', '։', '።', '۔',
];

/// The words of `text` as `scan` finds them, and each mark of punctuation between them.
pub fn split(text: &str, scan: Scan<'_, ()>) -> Vec<Range<usize>> {
    let mut scan = scan.single_words();
    let mut tokens: Vec<Range<usize>> = Vec::new();
    while let Some(token) = scan.advance() {
        let start = token.range().start;
        if token.kind() != TokenKind::Between && !token.text().contains(char::is_whitespace) {
            add(&mut tokens, text, token.range());
            continue;
        }
        let is_seen = |&(_, mark): &(usize, char)| {
            !mark.is_whitespace()
                && !mark.is_control()
                && CharClass::of(mark) != CharClass::Invisible
        };
        for (at, mark) in token.text().char_indices().filter(is_seen) {
            add(&mut tokens, text, start + at..start + at + mark.len_utf8());
        }
    }
    tokens
}

/// An apostrophe that is left alone between two words joins them, and a row of full stops is one token.
fn add(tokens: &mut Vec<Range<usize>>, text: &str, next: Range<usize>) {
    match &mut tokens[..] {
        [.., word, mark]
            if word.end == mark.start
                && mark.end == next.start
                && text[mark.clone()].strip_prefix(APOSTROPHES) == Some("")
                && text[..word.end].ends_with(char::is_alphanumeric)
                && text[next.start..].starts_with(char::is_alphabetic) =>
        {
            word.end = next.end;
            tokens.pop();
        }
        [.., last]
            if last.end == next.start
                && text[last.start..].starts_with('.')
                && text[..last.end].ends_with('.')
                && &text[next.clone()] == "." =>
        {
            last.end = next.end
        }
        _ => tokens.push(next),
    }
}

/// A sentence ends at an empty line. It also ends after a stop and whatever closes with it, unless a
/// small letter comes next.
pub fn sentences<'t>(
    text: &'t str,
    mut tokens: &'t [Range<usize>],
) -> impl Iterator<Item = &'t [Range<usize>]> {
    core::iter::from_fn(move || {
        let mut has_stopped = false;
        let is_end = |pair: &[Range<usize>]| {
            let token = &text[pair[0].clone()];
            let gap = &text[pair[0].end..pair[1].start];
            let next = &text[pair[1].clone()];
            has_stopped =
                (has_stopped || token.ends_with(STOPS)) && !token.contains(char::is_alphanumeric);
            // The wide stops of East Asian scripts have no space after them.
            let is_apart = !gap.is_empty()
                || (token.ends_with(['。', '！', '？']) && next.starts_with(char::is_alphanumeric));
            (has_stopped && is_apart && !next.starts_with(char::is_lowercase))
                || gap.matches('\n').count() > 1
        };
        let last = tokens.windows(2).take(LONGEST_SENTENCE).position(is_end);
        let length = last.map_or(tokens.len().min(LONGEST_SENTENCE), |last| last + 1);
        tokens
            .split_off(..length)
            .filter(|sentence| !sentence.is_empty())
    })
}
