//! Reads and writes Apertium's stream, in place of `lt-proc` and `hfst-proc`.

mod analysis;
mod case;
mod generation;
mod lexer;

use std::io::{Read, Write};
use std::num::NonZeroUsize;

use fst_runtime::{Morphology, Reading, Readings};

use crate::Error;
use crate::input::Text;
use crate::output::{CutHandler, Output};
use analysis::Analyzer;
use generation::Generator;
use lexer::{Event, Lexer};

/// What a [`Proc`] does. Each has the flag of `fstc proc` that chooses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// `-a`: analyses.
    Analysis,
    /// `-C`: analyses, and writes as `hfst-proc` does for Constraint Grammar.
    Cg,
    /// `-x`: analyses, and writes in Xerox's format.
    Xerox,
    /// `-g`: generates.
    Generation,
    /// `-n`: generates, with no marks on unknown words.
    NonMarkedGeneration,
    /// `-d`: generates, and keeps the tags of unknown words.
    DebuggedGeneration,
}

/// Analyses or generates Apertium's stream, as `fstc proc` does. Superblanks and escapes are kept,
/// and the case of a word is carried over to its results.
///
/// ```
/// # fst_macros::grammar!(mod english: lexd "PATTERNS\n[cat] [<n>:] [<pl>:s]?\n");
/// use fst_stream::{Mode, Proc};
///
/// let generator = Proc::new(english::morphology()).mode(Mode::Generation);
/// let mut output = vec![];
/// generator.run("[<b>]^Cat<n><pl>$".as_bytes(), &mut output)?;
/// assert_eq!(output, b"[<b>]Cats");
/// # Ok::<(), fst_stream::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Proc<'a> {
    morphology: Morphology<'a>,
    mode: Mode,
    dictionary_case: bool,
    case_sensitive: bool,
    null_flush: bool,
    analyses: Option<NonZeroUsize>,
    weight_classes: Option<NonZeroUsize>,
    show_weights: bool,
    on_cut: CutHandler<'a>,
}

impl<'a> Proc<'a> {
    /// One that analyses, as `lt-proc` does with no flags.
    #[must_use]
    pub fn new(morphology: Morphology<'a>) -> Self {
        Proc {
            morphology,
            mode: Mode::Analysis,
            dictionary_case: false,
            case_sensitive: false,
            null_flush: false,
            analyses: None,
            weight_classes: None,
            show_weights: false,
            on_cut: &|_, _| {},
        }
    }

    /// Chooses what it does.
    #[must_use]
    pub fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Spells lemmas as the grammar does, whatever the word's case.
    #[must_use]
    pub fn dictionary_case(self, dictionary_case: bool) -> Self {
        Self {
            dictionary_case,
            ..self
        }
    }

    /// Lets no capital stand for its small letter.
    #[must_use]
    pub fn case_sensitive(self, case_sensitive: bool) -> Self {
        Self {
            case_sensitive,
            ..self
        }
    }

    /// Answers each request at its NUL. Otherwise a NUL ends the stream.
    #[must_use]
    pub fn null_flush(self, null_flush: bool) -> Self {
        Self { null_flush, ..self }
    }

    /// Writes only so many of the lightest results.
    #[must_use]
    pub fn analyses(self, analyses: Option<NonZeroUsize>) -> Self {
        Self { analyses, ..self }
    }

    /// Writes only the results with so many of the lowest weights.
    #[must_use]
    pub fn weight_classes(self, weight_classes: Option<NonZeroUsize>) -> Self {
        Self {
            weight_classes,
            ..self
        }
    }

    /// Writes the weight of each result.
    #[must_use]
    pub fn show_weights(self, show_weights: bool) -> Self {
        Self {
            show_weights,
            ..self
        }
    }

    /// Calls this with the text and the byte offset of each word whose results were cut at a limit.
    #[must_use]
    pub fn on_cut(self, on_cut: &'a (dyn Fn(&str, usize) + Sync)) -> Self {
        Self { on_cut, ..self }
    }

    /// Answers the stream `input` on `output`.
    ///
    /// # Errors
    /// If reading or writing fails, or the stream is malformed.
    pub fn run(&self, mut input: impl Read, mut output: impl Write) -> Result<(), Error> {
        self.answer(&mut input, &mut Output::new(&mut output))
    }

    fn answer(&self, input: &mut dyn Read, out: &mut Output<'_>) -> Result<(), Error> {
        let mut input = Text::new(input).only_marked_encodings();
        let mut outcome = if matches!(self.mode, Mode::Analysis | Mode::Cg | Mode::Xerox) {
            process(self, &mut input, &mut Analyzer::new(self), out)
        } else {
            process(self, &mut input, &mut Generator::new(self), out)
        };
        out.flush()?;
        if let Err(Error::Malformed { offset, .. }) = &mut outcome {
            *offset += input.mark();
        }
        outcome
    }

    fn is_cg(&self) -> bool {
        self.mode == Mode::Cg
    }

    fn is_xerox(&self) -> bool {
        self.mode == Mode::Xerox
    }

    /// The readings that `analyses` and `weight_classes` keep.
    #[inline]
    fn kept<'r>(
        &self,
        readings: &'r Readings<()>,
    ) -> impl Iterator<Item = Reading<'r, ()>> + use<'r> {
        let mut classes_left = self.weight_classes.map_or(usize::MAX, usize::from);
        let mut last = None;
        readings
            .iter()
            .take(self.analyses.map_or(usize::MAX, usize::from))
            .take_while(move |reading| {
                let is_new_class = last.replace(reading.weight()) != Some(reading.weight());
                classes_left
                    .checked_sub(usize::from(is_new_class))
                    .map(|left| classes_left = left)
                    .is_some()
            })
    }
}

/// What turns the pieces of a stream into output.
trait Processor {
    /// `event` begins at the byte `offset` of the input.
    fn take(&mut self, event: Event<'_>, offset: usize, out: &mut Output<'_>) -> Result<(), Error>;

    /// No more input has arrived yet. With `is_end`, none belongs with what came before.
    fn pause(&mut self, is_end: bool, out: &mut Output<'_>) -> Result<(), Error>;
}

fn process(
    options: &Proc<'_>,
    input: &mut Text<impl Read>,
    processor: &mut impl Processor,
    out: &mut Output<'_>,
) -> Result<(), Error> {
    let mut lexer = Lexer::default();
    let mut text = String::new();
    let mut consumed = 0;
    // Without `-z`, a NUL ends the stream.
    let mut ended_at = None;
    let mut read_all = || {
        while !input.is_done() {
            text.clear();
            input.read(&mut text)?;
            let valid = input
                .first_invalid()
                .map_or(text.len(), |offset| offset - consumed);
            lexer.feed(&text[..valid], consumed, |event, offset| {
                match (event, ended_at) {
                    (_, Some(offset)) => {
                        Err(Error::malformed(offset, "more follows this NUL; use `-z`"))
                    }
                    (Event::Nul, _) if options.null_flush => {
                        processor.pause(true, out)?;
                        out.held.push(0);
                        Ok(out.flush()?)
                    }
                    (Event::Nul, _) => {
                        ended_at = Some(offset);
                        Ok(())
                    }
                    (event, _) => processor.take(event, offset, out),
                }
            })?;
            consumed += valid;
            if valid < text.len() {
                return Err(Error::malformed(consumed, "this is not UTF-8"));
            }
            processor.pause(false, out)?;
            out.flush()?;
        }
        lexer.finish()
    };
    let outcome = read_all();
    // The words before a fault are still answered.
    let ending = processor.pause(true, out);
    outcome.and(ending)
}
