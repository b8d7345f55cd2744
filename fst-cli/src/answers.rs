//! Results in the format of `hfst-lookup` or another such tool, gathered until it is time to write them.

use std::io::Write;
use std::ops::Range;

use crate::args::LookupFormat;

/// Most answers are shorter than this.
const FIXED_COPY: usize = 128;

/// What standard error has to be told about a line.
#[derive(Clone, Copy, PartialEq)]
pub enum Remark {
    NotUtf8,
    Cut,
}

#[derive(Default)]
pub struct Answers {
    format: LookupFormat,
    pub text: Vec<u8>,
    pub lines: usize,
    /// With their lines, counted from the last write.
    pub remarks: Vec<(usize, Remark)>,
}

impl Answers {
    pub fn new(format: LookupFormat) -> Answers {
        Answers {
            format,
            ..Answers::default()
        }
    }

    #[inline]
    pub fn add<'a>(
        &mut self,
        word: &str,
        results: impl Iterator<Item = (&'a [u8], f32)>,
        cut: bool,
    ) {
        let (word, text) = (word.as_bytes(), &mut self.text);
        match self.format {
            LookupFormat::Hfst => write_hfst(word, results, text),
            LookupFormat::Sfst => write_sfst(word, results.map(|(result, _)| result), text),
            LookupFormat::Foma => write_foma(word, results.map(|(result, _)| result), text),
        }
        if cut {
            self.remarks.push((self.lines, Remark::Cut));
        }
    }

    pub fn refuse(&mut self, line: &str) {
        self.remarks.push((self.lines, Remark::NotUtf8));
        self.add(line, std::iter::empty(), false);
    }
}

/// The answers to the distinct words of a batch, to be copied for each line that has one of them.
pub struct Distinct {
    answers: Answers,
    /// Where each is in `answers`, with its remark; nowhere if it was forgotten.
    places: Vec<(Range<usize>, Option<Remark>)>,
}

impl Distinct {
    pub fn new(format: LookupFormat) -> Distinct {
        Distinct {
            answers: Answers::new(format),
            places: vec![],
        }
    }

    pub fn count(&self) -> usize {
        self.places.len()
    }

    /// Keeps what `answer` writes as that of the next word.
    #[inline]
    pub fn keep(&mut self, answer: impl FnOnce(&mut Answers)) {
        let start = self.answers.text.len();
        answer(&mut self.answers);
        let end = self.answers.text.len();
        self.places.push((
            start..end,
            self.answers.remarks.pop().map(|(_, remark)| remark),
        ));
    }

    /// Adds the answer to `word`, and says whether there is one.
    #[inline]
    pub fn copy(&self, word: usize, to: &mut Answers) -> bool {
        let (place, remark) = self.places[word].clone();
        let length = to.text.len();
        // Copying a fixed length spares a branch on the true one, which can't be predicted.
        match self.answers.text[place.start..].first_chunk::<FIXED_COPY>() {
            Some(chunk) if place.len() <= chunk.len() => to.text.extend_from_slice(chunk),
            _ => to.text.extend_from_slice(&self.answers.text[place.clone()]),
        }
        to.text.truncate(length + place.len());
        if let Some(remark) = remark {
            to.remarks.push((to.lines, remark));
        }
        !place.is_empty()
    }

    pub fn forget(&mut self) {
        self.answers.text.clear();
        self.places.fill((0..0, None));
    }

    pub fn clear(&mut self) {
        self.answers.text.clear();
        self.places.clear();
    }
}

#[inline]
fn write_hfst<'a>(word: &[u8], results: impl Iterator<Item = (&'a [u8], f32)>, text: &mut Vec<u8>) {
    let start = text.len();
    for (result, weight) in results {
        text.extend_from_slice(word);
        text.push(b'\t');
        text.extend_from_slice(result);
        if weight == 0.0 {
            text.extend_from_slice(b"\t0.000000\n")
        } else {
            write_weight(weight, text)
        }
    }
    if text.len() == start {
        write_all(&[word, b"\t", word, b"+?\tinf\n"], text);
    }
    text.push(b'\n');
}

fn write_sfst<'a>(word: &[u8], results: impl Iterator<Item = &'a [u8]>, text: &mut Vec<u8>) {
    write_all(&[b"> ", word, b"\n"], text);
    let start = text.len();
    results.for_each(|result| write_all(&[result, b"\n"], text));
    if text.len() == start {
        write_all(&[b"no result for ", word, b"\n"], text);
    }
}

fn write_foma<'a>(word: &[u8], results: impl Iterator<Item = &'a [u8]>, text: &mut Vec<u8>) {
    let start = text.len();
    results.for_each(|result| write_all(&[word, b"\t", result, b"\n"], text));
    if text.len() == start {
        write_all(&[word, b"\t+?\n"], text);
    }
    text.push(b'\n');
}

#[inline]
fn write_all(pieces: &[&[u8]], text: &mut Vec<u8>) {
    pieces
        .iter()
        .for_each(|piece| text.extend_from_slice(piece));
}

/// Writes a tab, the weight to six decimals, and a line end; many times faster than `{:.6}`.
fn write_weight(weight: f32, text: &mut Vec<u8>) {
    if weight.abs() >= 1e9 || weight.is_nan() {
        _ = writeln!(text, "\t{weight:.6}");
        return;
    }
    // The product is exact: 24 bits of weight by 20 bits of scale.
    let mut millionths = (f64::from(weight.abs()) * 1e6).round_ties_even() as u64;
    let mut digits = [b'\n'; 20];
    let mut at = 19;
    while millionths > 0 || at > 11 {
        at -= 1;
        digits[at] = if at == 12 {
            b'.'
        } else {
            b'0' + (millionths % 10) as u8
        };
        millionths /= if at == 12 { 1 } else { 10 };
    }
    text.extend_from_slice(if weight < 0.0 { b"\t-" } else { b"\t" });
    text.extend_from_slice(&digits[at..]);
}

#[cfg(test)]
#[test]
fn weights_are_written_as_the_formatter_would() {
    for weight in [
        1.0, -2.5, 0.1, 0.0000005, 123456.79, 9.999999e8, 1e20, 1e-10, 0.5000005,
    ] {
        let mut text = vec![];
        write_weight(weight, &mut text);
        assert_eq!(String::from_utf8(text).unwrap(), format!("\t{weight:.6}\n"));
    }
}
