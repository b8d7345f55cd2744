//! Generates the words of a stream: each `^analysis$` becomes its forms, and all else is passed on.

use fst_runtime::__private::scan_analyses;
use fst_runtime::{Morphology, Readings};

use super::case::Case;
use super::lexer::{Event, unexpected};
use super::{Mode, Proc, Processor};
use crate::Error;
use crate::apertium::{escape, write_weight};
use crate::output::Output;

/// A `^` with no `$` within so many bytes is taken never to be closed, which keeps memory constant.
const LONGEST_UNIT: usize = 1 << 20;

pub struct Generator<'a> {
    options: &'a Proc<'a>,
    morphology: Morphology<'a>,
    /// The offset of the open `^`.
    opened_at: Option<usize>,
    /// What has followed it, without its escapes.
    unit: String,
    /// Where the first tag of that begins.
    first_tag: Option<usize>,
    readings: Readings<()>,
}

impl<'a> Generator<'a> {
    pub fn new(options: &'a Proc<'a>) -> Self {
        Generator {
            options,
            morphology: options.morphology,
            opened_at: None,
            unit: String::new(),
            first_tag: None,
            readings: Readings::new(),
        }
    }

    fn look_up(&mut self, analysis: &str) {
        self.morphology.generate_into(analysis, &mut self.readings);
        if !self.options.case_sensitive && analysis.contains(char::is_uppercase) {
            let mut matches = scan_analyses(&self.morphology, analysis)
                .without_boundaries()
                .any_case();
            if let Some(whole) = matches.advance().filter(|token| token.text() == analysis) {
                self.readings.clone_from(whole.readings());
            }
        }
    }

    /// Earlier stages mark the words that they don't know with `*`, `%` or `@`, and these are not
    /// generated.
    fn close(&mut self, offset: usize, out: &mut Vec<u8>) {
        let whole = std::mem::take(&mut self.unit);
        let options = self.options;
        let lemma_end = self
            .first_tag
            .take()
            .filter(|_| options.mode != Mode::DebuggedGeneration)
            .unwrap_or(whole.len());
        let kept_marks = whole.len() - whole.trim_start_matches('=').len();
        out.extend_from_slice(&whole.as_bytes()[..kept_marks]);
        let unit = &whole[kept_marks..];
        let lemma = &whole[kept_marks..lemma_end];
        let unmarked = usize::from(options.mode == Mode::NonMarkedGeneration);
        if unit.starts_with(['*', '%']) {
            return escape(&unit[unmarked..], out);
        } else if unit.starts_with('@') {
            return escape(&lemma[unmarked..], out);
        } else if unit.is_empty() {
            return;
        }

        self.look_up(unit);
        if self.readings.is_cut() {
            (options.on_cut)(unit, offset);
        }
        if self.readings.is_empty() {
            out.extend_from_slice(&b"#"[unmarked..]);
            return escape(lemma, out);
        }
        let case = if options.dictionary_case || options.case_sensitive {
            Case::AsItIs
        } else {
            Case::of_analysis(unit)
        };
        let mut forms: Vec<String> = vec![];
        for reading in options.kept(&self.readings) {
            let mut form = String::new();
            case.apply(reading.as_str(), &mut form);
            if forms.contains(&form) {
                continue;
            } else if !forms.is_empty() {
                out.push(b'/');
            }
            escape(&form, out);
            if options.show_weights {
                write_weight(reading.weight(), out);
            }
            forms.push(form);
        }
    }

    /// Fails if a `^` is open, and forgets it.
    fn expect_closed(&mut self) -> Result<(), Error> {
        let offset = self.opened_at.take();
        offset.map_or(Ok(()), |offset| {
            Err(Error::malformed(
                offset,
                "this `^` is never closed by a `$`",
            ))
        })
    }
}

impl Processor for Generator<'_> {
    fn take(&mut self, event: Event<'_>, offset: usize, out: &mut Output<'_>) -> Result<(), Error> {
        match (event, self.opened_at) {
            (Event::Plain(text) | Event::Blank { text, .. }, None) => {
                out.held.extend_from_slice(text.as_bytes())
            }
            (Event::Escaped(text), None) => out.held.extend([b"\\", text.as_bytes()].concat()),
            (Event::Reserved(b'^'), None) => self.opened_at = Some(offset),
            (Event::Reserved(b'$'), None) => return Err(unexpected(b'$', offset)),
            (Event::Reserved(byte), None) => out.held.push(byte),
            (Event::Reserved(b'$'), Some(start)) => {
                self.opened_at = None;
                self.close(start, &mut out.held);
                out.flush_if_full()?;
            }
            (Event::Reserved(b'^'), Some(_)) => return self.expect_closed(),
            (Event::Reserved(byte), Some(_)) => {
                if byte == b'<' {
                    self.first_tag.get_or_insert(self.unit.len());
                }
                self.unit.push(byte.into());
            }
            (Event::Plain(text) | Event::Escaped(text) | Event::Blank { text, .. }, Some(_)) => {
                self.unit.push_str(text)
            }
            (Event::Nul, _) => {}
        }
        if self.unit.len() > LONGEST_UNIT {
            self.expect_closed()
        } else {
            Ok(())
        }
    }

    fn pause(&mut self, is_end: bool, _: &mut Output<'_>) -> Result<(), Error> {
        if is_end { self.expect_closed() } else { Ok(()) }
    }
}
