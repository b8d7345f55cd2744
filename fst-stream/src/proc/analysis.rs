//! Analyses the text of a stream.
//!
//! A blank stands in the text as one space, so that an entry of several words is found across it.
//! Blanks inside such a word are written after it.

use std::collections::VecDeque;
use std::io::Write;
use std::ops::Range;

use fst_runtime::{Morphology, Token, TokenKind};

use super::case::Case;
use super::lexer::{Event, unexpected};
use super::{Proc, Processor};
use crate::Error;
use crate::apertium::{angled, bare, escape, write_text, write_weight};
use crate::input::LOOKAHEAD;
use crate::output::Output;

/// Past this many bytes of blanks, the text before them is answered and they are passed straight
/// on.
const MOST_BLANK_BYTES: usize = 1 << 20;
const SOFT_HYPHEN: char = '\u{ad}';

pub struct Analyzer<'a> {
    morphology: Morphology<'a>,
    /// What has not been answered yet, without its escapes.
    text: String,
    /// About where that begins in the input.
    offset: usize,
    blanks: Blanks,
    /// Whether the open blank is being passed straight on.
    is_passing: bool,
    writer: Writer<'a>,
}

#[derive(Default)]
struct Blanks {
    /// The blanks, end to end, from `written` on.
    text: String,
    written: usize,
    /// The place of each one's space in the text, and its length.
    places: VecDeque<(usize, usize)>,
}

impl Blanks {
    /// The next blank, with the place of its space, if that is before `end`.
    #[inline]
    fn next_before(&mut self, end: usize) -> Option<(usize, &[u8])> {
        let &(place, length) = self.places.front().filter(|&&(place, _)| place < end)?;
        self.places.pop_front();
        self.written += length;
        Some((
            place,
            &self.text.as_bytes()[self.written - length..self.written],
        ))
    }
}

impl<'a> Analyzer<'a> {
    pub fn new(options: &'a Proc<'a>) -> Self {
        let writer = Writer {
            options,
            cased: String::new(),
            written: vec![],
        };
        Analyzer {
            morphology: options.morphology,
            text: String::new(),
            offset: 0,
            blanks: Blanks::default(),
            is_passing: false,
            writer,
        }
    }

    /// Answers the tokens that begin before the byte `settled`, reading no further than `end`.
    fn answer(&mut self, settled: usize, end: usize, out: &mut Output<'_>) -> Result<(), Error> {
        let options = self.writer.options;
        let keeps_blanks = !options.is_cg() && !options.is_xerox();
        let mut tokens = self.morphology.scan(&self.text[..end]).whole_words();
        if !options.case_sensitive {
            tokens = tokens.any_case();
        }
        let mut done = 0;
        while done < settled
            && let Some(token) = tokens.advance()
        {
            let is_word = token.kind() != TokenKind::Between;
            if is_word {
                self.writer.word(token, &mut out.held);
                if token.readings().is_cut() {
                    (options.on_cut)(token.text(), self.offset + done);
                }
            }
            let end = token.range().end;
            while let Some((place, blank)) = self.blanks.next_before(end) {
                if keeps_blanks {
                    escape(
                        if is_word { "" } else { &self.text[done..place] },
                        &mut out.held,
                    );
                    out.held.extend_from_slice(blank);
                }
                done = place + 1;
            }
            if keeps_blanks && !is_word {
                escape(&self.text[done..end], &mut out.held);
            }
            done = end;
            out.flush_if_full()?;
        }
        self.text.drain(..done);
        self.offset += done + self.blanks.written;
        self.blanks
            .text
            .drain(..std::mem::take(&mut self.blanks.written));
        self.blanks
            .places
            .iter_mut()
            .for_each(|(place, _)| *place -= done);
        Ok(())
    }
}

impl Processor for Analyzer<'_> {
    #[inline]
    fn take(&mut self, event: Event<'_>, offset: usize, out: &mut Output<'_>) -> Result<(), Error> {
        match event {
            Event::Plain(text) | Event::Escaped(text) => text
                .split(SOFT_HYPHEN)
                .for_each(|piece| self.text.push_str(piece)),
            Event::Reserved(byte) => return Err(unexpected(byte, offset)),
            Event::Blank { text, is_first } => {
                if is_first {
                    self.is_passing = false;
                    self.blanks.places.push_back((self.text.len(), 0));
                    self.text.push(' ');
                }
                // With nothing held, the blank's beginning has been answered already.
                match self.blanks.places.back_mut().filter(|_| !self.is_passing) {
                    Some((_, length)) => {
                        *length += text.len();
                        self.blanks.text.push_str(text);
                    }
                    None if self.writer.options.is_cg() || self.writer.options.is_xerox() => {}
                    None => out.held.extend_from_slice(text.as_bytes()),
                }
                if self.blanks.text.len() > MOST_BLANK_BYTES {
                    self.pause(true, out)?;
                    self.is_passing = true;
                }
            }
            Event::Nul => {}
        }
        Ok(())
    }

    fn pause(&mut self, is_end: bool, out: &mut Output<'_>) -> Result<(), Error> {
        let length = self.text.len();
        if is_end {
            return self.answer(length, length, out);
        }
        // No entry has a line end in it, so a person at a terminal gets each line answered.
        let lines = self.text.rfind('\n').map_or(0, |end| end + 1);
        if length - lines > 2 * LOOKAHEAD {
            self.answer(length - LOOKAHEAD, length, out)
        } else {
            self.answer(lines, lines, out)
        }
    }
}

struct Writer<'a> {
    options: &'a Proc<'a>,
    cased: String,
    /// Where the readings of the present word are in the output.
    written: Vec<Range<usize>>,
}

impl Writer<'_> {
    fn word(&mut self, token: &Token<'_, ()>, out: &mut Vec<u8>) {
        let options = self.options;
        let surface = token.text();
        if options.is_cg() {
            out.extend_from_slice(b"\"<");
            escape(surface, out);
            out.extend_from_slice(b">\"\n");
        } else if !options.is_xerox() {
            out.push(b'^');
            escape(surface, out);
        }
        if token.readings().is_empty() {
            let (before, after) = match (options.is_cg(), options.is_xerox()) {
                (true, _) => ("\t\"*", "\"\n"),
                (_, true) => ("", "\t+?\n"),
                _ => ("/*", ""),
            };
            out.extend_from_slice(before.as_bytes());
            escape(surface, out);
            out.extend_from_slice(after.as_bytes());
        }

        let case = if options.dictionary_case || options.is_cg() {
            Case::AsItIs
        } else {
            Case::of_surface(surface)
        };
        self.written.clear();
        for reading in options.kept(token.readings()) {
            let start = out.len();
            let mut analysis = reading.as_bytes();
            if case != Case::AsItIs {
                case.apply(reading.as_str(), &mut self.cased);
                analysis = self.cased.as_bytes();
            }
            if options.is_cg() {
                write_cg(reading.as_str(), out);
            } else if options.is_xerox() {
                out.extend([surface.as_bytes(), b"\t", analysis].concat());
            } else {
                out.push(b'/');
                write_text(analysis, out);
            }
            // `Rose<n>` and `rose<n>` are one reading once both have a capital.
            if case != Case::AsItIs {
                if self
                    .written
                    .iter()
                    .any(|earlier| out[earlier.clone()] == out[start..])
                {
                    out.truncate(start);
                    continue;
                }
                self.written.push(start..out.len());
            }
            match (options.show_weights, options.is_xerox()) {
                (true, true) => _ = writeln!(out, "\t{}", reading.weight()),
                (false, true) => out.push(b'\n'),
                (true, false) if !options.is_cg() => write_weight(reading.weight(), out),
                _ => {}
            }
        }
        if !options.is_cg() {
            out.push(if options.is_xerox() { b'\n' } else { b'$' });
        }
    }
}

/// As `hfst-proc -C` has it: the lemmas of joined words with `#` between them, and the tags after
/// the last.
fn write_cg(mut analysis: &str, out: &mut Vec<u8>) {
    let mut tags = vec![];
    out.extend_from_slice(b"\t\"");
    while let Some(first) = analysis.chars().next() {
        let tag = angled(analysis.as_bytes());
        let (piece, rest) = analysis.split_at(tag.unwrap_or(first.len_utf8()));
        if tag.is_some() {
            tags.push(bare(piece));
        } else {
            escape(
                if first == '+' && !tags.is_empty() {
                    "#"
                } else {
                    piece
                },
                out,
            );
            tags.clear();
        }
        analysis = rest;
    }
    let gap = if tags.is_empty() { "" } else { "\t" };
    _ = writeln!(out, "\"{gap}{}", tags.join(" "));
}
