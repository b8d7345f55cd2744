//! JSON output, one object to a line.

use std::fmt::Write;

use fst_build::{Diagnostic, Place};

/// A JSON string. Whatever could end a line or reorder it on a screen is escaped too.
pub fn string(text: &str) -> String {
    let mut out = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            '\0'..' ' | '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                _ = write!(out, "\\u{:04x}", character as u32);
            }
            _ => out.push(character),
        }
    }
    out + "\""
}

pub fn array(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(","))
}

pub fn object<const N: usize>(fields: [(&str, String); N]) -> String {
    format!("{{{}}}", fields.map(|(name, value)| format!("\"{name}\":{value}")).join(","))
}

fn place(place: &Place) -> String {
    object([
        ("file", string(&place.file)),
        ("line", place.line.to_string()),
        ("column", place.column.to_string()),
        ("end_line", place.end_line.to_string()),
        ("end_column", place.end_column.to_string()),
        ("label", string(&place.label)),
    ])
}

pub fn diagnostic(diagnostic: &Diagnostic) -> String {
    object([
        ("severity", string(&diagnostic.severity().to_string())),
        ("code", string(diagnostic.code())),
        ("message", string(diagnostic.message())),
        ("places", array(diagnostic.places().iter().map(place))),
        ("notes", array(diagnostic.notes().iter().map(|note| string(note)))),
        ("help", diagnostic.help().map_or("null".into(), string)),
        ("rendered", string(&diagnostic.to_string())),
    ]) + "\n"
}
