//! Tokens in the stream formats of other tools, with each one's special characters escaped.

use fst_runtime::__private::longest_prefix;
use fst_runtime::{Token, TokenKind};

use crate::args::StreamFormat;
use crate::json;

pub struct Stream {
    pub format: StreamFormat,
    /// The grammar's tags, in byte order.
    pub tags: Vec<String>,
}

/// Text and the tags after it: a whole reading, or one member of a compound.
type Member<'a> = (&'a str, Vec<&'a str>);

fn escape(text: &str, special: &str, out: &mut String) {
    for character in text.chars() {
        out.extend(special.contains(character).then_some('\\'));
        out.push(character);
    }
}

/// A tag without the brackets or the `+` that mark it as one.
fn bare(tag: &str) -> &str {
    let inner = tag
        .strip_prefix('<')
        .and_then(|tag| tag.strip_suffix('>'))
        .or_else(|| tag.strip_prefix('[')?.strip_suffix(']'));
    inner.or_else(|| tag.strip_prefix('+')).filter(|inner| !inner.is_empty()).unwrap_or(tag)
}

impl Stream {
    fn members<'a>(&'a self, reading: &'a str) -> Vec<Member<'a>> {
        let (mut members, mut start, mut at): (Vec<Member<'a>>, _, _) = (vec![("", vec![])], 0, 0);
        while let (Some(next), Some((text, tags))) = (reading[at..].chars().next(), members.last_mut()) {
            if let Some(tag) = longest_prefix(&self.tags, String::as_str, &reading[at..]) {
                tags.push(tag);
                at += tag.len();
            } else if tags.is_empty() {
                at += next.len_utf8();
                *text = &reading[start..at];
            } else {
                members.push(("", vec![]));
                start = at;
            }
        }
        members
    }

    /// `offset` is where the token's piece of text begins in the input.
    pub fn write(&self, token: &Token<'_, ()>, offset: usize, out: &mut String) {
        match self.format {
            StreamFormat::Apertium => self.apertium(token, out),
            StreamFormat::Cg => self.cg(token, out),
            StreamFormat::Jsonl => self.json(token, offset, out),
        }
    }

    fn apertium(&self, token: &Token<'_, ()>, out: &mut String) {
        const SPECIAL: &str = "\\^$/<>[]{}@";
        out.extend((token.kind() != TokenKind::Between).then_some('^'));
        escape(token.text(), SPECIAL, out);
        if token.kind() == TokenKind::Unknown {
            out.push_str("/*");
            escape(token.text(), SPECIAL, out);
        }
        for reading in token.readings() {
            out.push('/');
            for (index, (text, tags)) in self.members(reading.as_str()).into_iter().enumerate() {
                // Apertium joins members by `+` or `#`. At the start, those and `*` would be taken for its marks.
                out.extend((index == 0 && text.starts_with(['*', '+', '#'])).then_some('\\'));
                out.extend((index > 0 && !text.starts_with(['+', '#'])).then_some('+'));
                escape(text, SPECIAL, out);
                for tag in tags {
                    out.push('<');
                    escape(bare(tag), SPECIAL, out);
                    out.push('>');
                }
            }
        }
        out.extend((token.kind() != TokenKind::Between).then_some('$'));
    }

    /// Text between tokens goes on a line of its own after a colon, and earlier members of a compound are sub-readings.
    fn cg(&self, token: &Token<'_, ()>, out: &mut String) {
        let line = |before: &str, text: &str, after: &str, out: &mut String| {
            let text =
                text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('\r', "\\r");
            out.extend([before, &text, after, "\n"]);
        };
        match token.kind() {
            TokenKind::Between => return line(":", token.text(), "", out),
            TokenKind::Unknown => [("\"<", ">\""), ("\t\"*", "\"")]
                .iter()
                .for_each(|(before, after)| line(before, token.text(), after, out)),
            _ => line("\"<", token.text(), ">\"", out),
        }
        for reading in token.readings() {
            let members = self.members(reading.as_str());
            for (depth, (text, tags)) in members.iter().rev().enumerate() {
                let text = text.strip_prefix('+').filter(|_| depth + 1 < members.len()).unwrap_or(text);
                let tags: String = tags
                    .iter()
                    .map(|tag| {
                        format!(
                            " {}",
                            bare(tag).replace(|next: char| next.is_whitespace() || next == '"', "_")
                        )
                    })
                    .collect();
                line(&("\t".repeat(depth + 1) + "\""), text, &format!("\"{tags}"), out);
            }
        }
    }

    fn json(&self, token: &Token<'_, ()>, offset: usize, out: &mut String) {
        let reading = |reading: fst_runtime::Reading<'_, ()>| {
            let members = self.members(reading.as_str());
            json::object([
                ("analysis", json::string(reading.as_str())),
                (
                    "lemma",
                    json::string(
                        members
                            .iter()
                            .map(|(text, _)| *text)
                            .find(|text| !text.is_empty())
                            .unwrap_or_default(),
                    ),
                ),
                ("tags", json::array(members.iter().flat_map(|(_, tags)| tags).map(|tag| json::string(tag)))),
                ("weight", reading.weight().clamp(f32::MIN, f32::MAX).to_string()),
            ])
        };
        *out += &json::object([
            ("start", (offset + token.range().start).to_string()),
            ("end", (offset + token.range().end).to_string()),
            ("kind", json::string(&format!("{:?}", token.kind()).to_lowercase())),
            ("text", json::string(token.text())),
            ("readings", json::array(token.readings().iter().map(reading))),
        ]);
        out.push('\n');
    }
}
