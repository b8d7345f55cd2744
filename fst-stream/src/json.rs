//! JSON output, one object to a line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter, Serializer};

/// Also escapes whatever could end a line or reorder it on a screen, and writes a whole weight
/// without `.0`.
struct Plain;

impl Formatter for Plain {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        mut text: &str,
    ) -> io::Result<()> {
        let is_hidden = |next: char| matches!(next, '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        while let Some((at, hidden)) = text.char_indices().find(|&(_, next)| is_hidden(next)) {
            write!(out, "{}\\u{:04x}", &text[..at], hidden as u32)?;
            text = &text[at + hidden.len_utf8()..];
        }
        CompactFormatter.write_string_fragment(out, text)
    }

    fn write_f32<W: ?Sized + Write>(&mut self, out: &mut W, value: f32) -> io::Result<()> {
        write!(out, "{value}")
    }
}

/// Adds `value` and a line end to `out`.
pub fn write_line(value: &impl Serialize, out: &mut Vec<u8>) {
    // Memory takes any bytes, and no value here has a map, whose keys could be refused.
    _ = value.serialize(&mut Serializer::with_formatter(&mut *out, Plain));
    out.push(b'\n');
}
