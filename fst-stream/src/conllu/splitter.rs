//! Finds the sentences of a text that arrives in pieces, the same whatever the pieces are.
//!
//! The tagger is shown one paragraph at a time, and a long one through a window. That moves only
//! when it is full, so its places depend on the text alone, and it then begins with the last sentence
//! that was given, as the context of the next. A sentence is given once all that decides its end is in view.

use std::ops::Range;

use fst_runtime::__private::text::{ends_paragraph, is_blank};
use fst_runtime::Tagger;

use super::MAX_PENDING;

/// The bytes in a window, unless it has to grow to hold two sentences. One that is not full is split
/// again after each read, so it is small.
const WINDOW: usize = 1 << 14;
/// The end of a sentence depends on at most so many tokens after it: three signs and a word.
const TOKENS_AHEAD: usize = 4;
/// Where there is no white space, a token is settled once so many bytes follow it, which is more
/// than an entry of the grammar may have.
const BYTES_AHEAD: usize = 1 << 11;

/// Its places are bytes of the text that is still held.
#[derive(Default)]
pub struct Splitter {
    /// Where the window begins.
    start: usize,
    /// How often the window has doubled there.
    doublings: u32,
    /// Where the last sentence that was given ends.
    given: usize,
}

impl Splitter {
    /// Calls `give` on each new sentence that is settled, with its tokens and whether it was cut at a limit.
    pub fn split(
        &mut self,
        tagger: &mut Tagger<'_>,
        text: &str,
        is_done: bool,
        mut give: impl FnMut(&[Range<usize>], bool),
    ) {
        loop {
            let rest = text[self.start..].trim_start_matches(is_blank);
            self.start = text.len() - rest.len();
            let size = WINDOW << self.doublings;
            let window = (0..=size.min(rest.len()))
                .rev()
                .find_map(|end| rest.get(..end))
                .unwrap_or_default();
            let is_full = rest.len() > size;
            let end = paragraph_end(window).or((is_done && !is_full).then_some(window.len()));
            let view = match end {
                Some(end) => &window[..end],
                None if is_full => window,
                None => whole_words(window),
            };
            let (mut tokens, mut sentences) = tagger.__sentences(view);
            for token in &mut tokens {
                *token = self.start + token.start..self.start + token.end;
            }
            let mut next_start = end.map(|end| self.start + end);
            if end.is_none() {
                // How a word is cut depends on the word after it.
                let mut settled = whole_words(whole_words(view).trim_end_matches(is_blank)).len();
                if is_full {
                    settled = settled.max(view.len() - BYTES_AHEAD);
                }
                let settled = tokens.partition_point(|token| token.end <= self.start + settled);
                let count = sentences.partition_point(|it| it.tokens.end + TOKENS_AHEAD <= settled);
                if is_full && count < 2 && size >= MAX_PENDING {
                    // The last token may go on, so it is left for later unless it fills the window.
                    let last = tokens.pop_if(|last| {
                        last.start > self.start && last.end == self.start + view.len()
                    });
                    next_start = Some(last.map_or(self.start + view.len(), |last| last.start));
                    sentences.retain(|sentence| sentence.tokens.start < tokens.len());
                    if let Some(last) = sentences.last_mut() {
                        last.is_cut |= last.tokens.end >= tokens.len();
                        last.tokens.end = tokens.len();
                    }
                } else {
                    sentences.truncate(count);
                    if let ([_, .., last], true) = (&sentences[..], is_full) {
                        next_start = Some(tokens[last.tokens.start].start);
                    }
                }
            }
            for sentence in sentences {
                let tokens = &mut tokens[sentence.tokens];
                let old = tokens.partition_point(|token| token.end <= self.given);
                if let Some(first) = tokens.get_mut(old) {
                    first.start = first.start.max(self.given);
                    self.given = tokens[tokens.len() - 1].end;
                    give(&tokens[old..], sentence.is_cut);
                }
            }
            match next_start {
                _ if rest.is_empty() => return,
                Some(start) => (self.start, self.doublings) = (start, 0),
                None if is_full => self.doublings += 1,
                None => return,
            }
        }
    }

    /// The number of bytes that are no longer needed, which the caller must drop from the text.
    pub fn release(&mut self, text: &str) -> usize {
        // A CR is kept, since with an LF that is yet to come it is one line end.
        let done = self.start - usize::from(text[..self.start].ends_with('\r'));
        self.given = self.given.saturating_sub(done);
        self.start -= done;
        done
    }
}

/// `text` up to the end of its last white space.
fn whole_words(text: &str) -> &str {
    text.trim_end_matches(|last: char| !last.is_whitespace())
}

/// Where the first paragraph of `text` ends, if it does.
fn paragraph_end(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let start = from + text[from..].find(|next: char| next != ' ' && next.is_whitespace())?;
        from = text.len() - text[start..].trim_start_matches(is_blank).len();
        if ends_paragraph(&text[start..from]) {
            return Some(start);
        }
    }
}
