//! Feeds a stream to a processor, and with `-z` one request after another.

use std::io::Read;

use super::Proc;
use super::lexer::{Event, Lexer};
use crate::Error;
use crate::input::Text;
use crate::output::Output;

/// What turns the pieces of a stream into output.
pub trait Processor {
    /// `event` begins at the byte `offset` of the input.
    fn take(&mut self, event: Event<'_>, offset: usize, out: &mut Output<'_>) -> Result<(), Error>;

    /// No more input has arrived yet. With `is_end`, none belongs with what came before.
    fn pause(&mut self, is_end: bool, out: &mut Output<'_>) -> Result<(), Error>;
}

struct Requests<'r, P> {
    options: &'r Proc<'r>,
    processor: &'r mut P,
    lexer: Lexer,
    /// The length of the byte order mark, which offsets count.
    mark: usize,
    /// Whether the rest of the present request is being passed over.
    is_skipping: bool,
    first_fault: Option<Error>,
    /// Without `-z`, a NUL ends the stream.
    ended_at: Option<usize>,
}

pub fn process(
    options: &Proc<'_>,
    input: &mut Text<impl Read>,
    processor: &mut impl Processor,
    out: &mut Output<'_>,
) -> Result<(), Error> {
    let mut requests = Requests {
        options,
        processor,
        lexer: Lexer::default(),
        mark: 0,
        is_skipping: false,
        first_fault: None,
        ended_at: None,
    };
    let outcome = requests.read_all(input, out);
    if outcome.is_err() {
        // The words before a fault are still answered.
        _ = requests.processor.pause(true, out);
    }
    outcome.and(requests.first_fault.map_or(Ok(()), Err))
}

impl<P: Processor> Requests<'_, P> {
    fn read_all(&mut self, input: &mut Text<impl Read>, out: &mut Output<'_>) -> Result<(), Error> {
        let mut text = String::new();
        let mut offset = 0;
        while !input.is_done() {
            text.clear();
            input.read(&mut text)?;
            self.mark = input.mark();
            for piece in text.split_inclusive('\0') {
                let content = piece.strip_suffix('\0').unwrap_or(piece);
                let invalid = input
                    .first_invalid()
                    .and_then(|place| place.checked_sub(offset));
                if !self.is_skipping {
                    let outcome = self.feed(
                        content,
                        offset,
                        invalid.filter(|&place| place < content.len()),
                        out,
                    );
                    self.bear(outcome)?;
                }
                offset += piece.len();
                if content.len() < piece.len() {
                    self.end_request(out)?;
                    if self.options.null_flush {
                        out.held.push(0);
                        out.flush()?;
                    } else {
                        self.ended_at = Some(offset - 1);
                    }
                }
            }
            self.processor.pause(false, out)?;
            out.flush()?;
        }
        self.end_request(out)
    }

    /// `text` begins at `offset`, and is not UTF-8 from its byte `invalid` on.
    fn feed(
        &mut self,
        text: &str,
        offset: usize,
        invalid: Option<usize>,
        out: &mut Output<'_>,
    ) -> Result<(), Error> {
        if let Some(nul) = self.ended_at {
            return Err(Error::malformed(nul, "more follows this NUL; use `-z`"));
        }
        let valid = &text[..invalid.unwrap_or(text.len())];
        self.lexer.feed(valid, offset, |event, offset| {
            self.processor.take(event, offset, out)
        })?;
        invalid.map_or(Ok(()), |place| {
            Err(Error::malformed(offset + place, "this is not UTF-8"))
        })
    }

    fn end_request(&mut self, out: &mut Output<'_>) -> Result<(), Error> {
        let closed = std::mem::take(&mut self.lexer).finish();
        let outcome = closed.and(self.processor.pause(true, out));
        if !self.is_skipping || matches!(outcome, Err(Error::Io(_))) {
            self.bear(outcome)?;
        }
        self.is_skipping = false;
        Ok(())
    }

    /// With `-z`, a fault of the stream spoils only its own request.
    fn bear(&mut self, outcome: Result<(), Error>) -> Result<(), Error> {
        let Err(mut fault) = outcome else {
            return Ok(());
        };
        let Error::Malformed { offset, .. } = &mut fault else {
            return Err(fault);
        };
        *offset += self.mark;
        if !self.options.null_flush {
            return Err(fault);
        }
        (self.options.on_bad_request)(&fault);
        self.first_fault.get_or_insert(fault);
        self.is_skipping = true;
        Ok(())
    }
}
