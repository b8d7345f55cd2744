//! Splits Apertium's stream into text, blanks and marks, in whatever pieces it arrives.

use crate::Error;
use crate::apertium::is_reserved;

pub enum Event<'a> {
    /// Text with nothing reserved in it.
    Plain(&'a str),
    /// A character that had a backslash before it.
    Escaped(&'a str),
    /// A reserved character that hadn't.
    Reserved(u8),
    /// A piece of a superblank or a word-bound blank, as it was written.
    Blank { text: &'a str, is_first: bool },
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Place {
    #[default]
    Text,
    /// Just after the `[` that opens a blank.
    Opening,
    Superblank,
    /// In `[[...]]`, and whether the last character was a `]`.
    WordBound(bool),
}

#[derive(Default)]
pub struct Lexer {
    place: Place,
    is_escaped: bool,
    /// Where the open blank, or the last backslash outside one, is.
    opened_at: usize,
}

impl Lexer {
    /// Calls `visit` on each event in `text` with its offset. `start` is the offset of the text.
    pub fn feed(
        &mut self,
        text: &str,
        start: usize,
        mut visit: impl FnMut(Event<'_>, usize) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let offset = start + text.len() - rest.len();
            let mut length = first.len_utf8();
            if self.place != Place::Text {
                length = self.blank(rest.as_bytes());
                visit(
                    Event::Blank {
                        text: &rest[..length],
                        is_first: false,
                    },
                    offset,
                )?;
            } else if std::mem::take(&mut self.is_escaped) {
                visit(Event::Escaped(&rest[..length]), offset)?;
            } else if first == '\\' {
                self.is_escaped = true;
                self.opened_at = offset;
            } else if first == '[' {
                self.place = Place::Opening;
                self.opened_at = offset;
                visit(
                    Event::Blank {
                        text: "[",
                        is_first: true,
                    },
                    offset,
                )?;
            } else if is_reserved(rest.as_bytes()[0]) {
                visit(Event::Reserved(rest.as_bytes()[0]), offset)?;
            } else {
                length = rest.bytes().position(is_reserved).unwrap_or(rest.len());
                visit(Event::Plain(&rest[..length]), offset)?;
            }
            rest = &rest[length..];
        }
        Ok(())
    }

    /// How much of `bytes` belongs to the open blank.
    fn blank(&mut self, bytes: &[u8]) -> usize {
        for (index, &byte) in bytes.iter().enumerate() {
            let is_escaped = self.is_escaped;
            self.is_escaped = !is_escaped && byte == b'\\';
            let closes = !is_escaped && byte == b']';
            self.place = match self.place {
                Place::Opening if byte == b'[' => Place::WordBound(false),
                Place::Opening | Place::Superblank | Place::WordBound(true) if closes => {
                    Place::Text
                }
                Place::WordBound(_) => Place::WordBound(closes),
                _ => Place::Superblank,
            };
            if self.place == Place::Text {
                return index + 1;
            }
        }
        bytes.len()
    }

    /// Checks that nothing is left open, at the end of the input or of a request.
    pub fn finish(&self) -> Result<(), Error> {
        let what = match self.place {
            Place::Text if !self.is_escaped => return Ok(()),
            Place::Text => "this `\\` escapes nothing",
            _ => "this `[` is never closed",
        };
        Err(Error::malformed(self.opened_at, what))
    }
}

pub fn unexpected(byte: u8, offset: usize) -> Error {
    let what = format!(
        "`{0}` must be written `\\{0}`, as `apertium-destxt` does",
        char::from(byte)
    );
    Error::malformed(offset, what)
}
