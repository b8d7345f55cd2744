//! Writes the pieces of Apertium's stream, for `scan` and `proc` alike.

use std::io::Write;

use fst_runtime::{Morphology, Part};

/// Whether the stream gives `byte` a meaning, so that in text it needs a backslash.
#[inline]
pub fn is_reserved(byte: u8) -> bool {
    const RESERVED: [bool; 256] = {
        let bytes = b"\\^$/<>[]{}@";
        let mut table = [false; 256];
        let mut index = 0;
        while index < bytes.len() {
            table[bytes[index] as usize] = true;
            index += 1;
        }
        table
    };
    RESERVED[usize::from(byte)]
}

#[inline]
pub fn escape(text: &str, out: &mut Vec<u8>) {
    if !text.bytes().any(is_reserved) {
        return out.extend_from_slice(text.as_bytes());
    }
    for byte in text.bytes() {
        if is_reserved(byte) {
            out.push(b'\\');
        }
        out.push(byte);
    }
}

/// A tag without the brackets or the `+` that mark it as one.
pub fn bare(tag: &str) -> &str {
    let between = |open: char, close: char| tag.strip_prefix(open)?.strip_suffix(close);
    let inner = between('<', '>')
        .or_else(|| between('[', ']'))
        .or_else(|| tag.strip_prefix('+'));
    inner.filter(|inner| !inner.is_empty()).unwrap_or(tag)
}

/// The length of the tag in angle brackets that `text` begins with.
#[inline]
pub fn angled(text: &[u8]) -> Option<usize> {
    let name = text
        .strip_prefix(b"<")?
        .iter()
        .position(|&byte| matches!(byte, b'<' | b'>' | b' ' | b'$' | b'/'))?;
    (name > 0 && text[name + 1] == b'>').then_some(name + 2)
}

pub fn write_weight(weight: impl Into<f64>, out: &mut Vec<u8>) {
    _ = write!(out, "<W:{:.6}>", weight.into());
}

/// Writes the analyses of one grammar.
pub struct Analyses<'a> {
    morphology: Morphology<'a>,
    /// Whether every tag is in angle brackets, as in any Apertium module. Analyses then need not be
    /// taken apart.
    native: bool,
}

impl<'a> Analyses<'a> {
    pub fn new(morphology: Morphology<'a>) -> Self {
        let native = morphology
            .tags()
            .all(|tag| angled(tag.as_bytes()) == Some(tag.len()));
        Analyses { morphology, native }
    }

    /// A tag of another style is put in angle brackets.
    #[inline]
    pub fn write(&self, analysis: &[u8], out: &mut Vec<u8>) {
        if self.native {
            return write_text(analysis, out);
        }
        for part in self
            .morphology
            .parts(str::from_utf8(analysis).unwrap_or_default())
        {
            match part {
                Part::Text(text) => write_text(text.as_bytes(), out),
                Part::Tag(tag) => {
                    out.push(b'<');
                    escape(bare(tag), out);
                    out.push(b'>');
                }
            }
        }
    }
}

/// Escapes all but the tags in angle brackets, declared or not.
#[inline]
pub fn write_text(mut text: &[u8], out: &mut Vec<u8>) {
    let mut plain = 0;
    while let Some(more) = text[plain..].iter().position(|&byte| is_reserved(byte)) {
        plain += more;
        if let Some(length) = angled(&text[plain..]) {
            plain += length;
        } else {
            out.extend_from_slice(&text[..plain]);
            out.push(b'\\');
            text = &text[plain..];
            plain = 1;
        }
    }
    out.extend_from_slice(text);
}
