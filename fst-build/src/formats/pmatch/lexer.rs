//! The tokens of a pmatch script.

use crate::source::{Code, File, Parsed, Report, Span};

/// The operators, each before any that it begins with.
const OPERATORS: [&str; 26] = [
    ".o.", ".x.", ".u", ".l", ".i", ".r", ".1", ".2", "|", "&", "-", "*", "+", "?", ":", "[", "]",
    "(", ")", ",", ";", "#", "~", "\\", "$", "^",
];
/// What ends a name, besides white space.
const RESERVED: &str = "!\"#$%&()*+,-./:;<=>?@[\\]^`{|}~";

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Operator(&'static str),
    /// A name or a symbol. With a `%` in it, it is no name.
    Word {
        text: String,
        is_escaped: bool,
    },
    /// `"..."`
    Quoted(String),
    /// `{...}`
    Braced(String),
    /// `@bin"..."`
    Binary(String),
    Weight(f32),
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub fn tokens(file: &File) -> Parsed<Vec<Token>> {
    let mut tokens = vec![];
    let mut rest = &*file.text;
    loop {
        rest = rest.trim_start_matches(|next: char| next.is_ascii_whitespace());
        if rest.starts_with('!') {
            rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
            continue;
        }
        let (kind, length) = token(file, rest)?;
        let is_end = kind == Kind::End;
        tokens.push(Token {
            kind,
            span: file.span_of(&rest[..length]),
        });
        if is_end {
            return Ok(tokens);
        }
        rest = &rest[length..];
    }
}

pub fn unsupported(span: Span, what: &str) -> Box<Report> {
    Report::new(Code::Unsupported, span, format!("pmatch's {what} is not supported"))
        .help("only the part of pmatch that tokenisers use is; build this in an xfst script, and name that with `@bin`")
}

fn token(file: &File, text: &str) -> Parsed<(Kind, usize)> {
    let Some(first) = text.chars().next() else {
        return Ok((Kind::End, 0));
    };
    if let Some(rest) = text.strip_prefix("::") {
        let length = rest
            .find(|next: char| !next.is_ascii_digit() && !"+-.".contains(next))
            .unwrap_or(rest.len());
        let weight = rest[..length]
            .parse()
            .ok()
            .filter(|weight: &f32| weight.is_finite());
        let fault = || {
            Report::new(Code::Syntax, file.span_of(&text[..2]), "expected a weight")
                .help("write a number, as in `::1.5`")
        };
        return Ok((Kind::Weight(weight.ok_or_else(fault)?), 2 + length));
    }
    if let Some(prefix) = ["@bin", "@"].into_iter().find(|prefix| {
        text.strip_prefix(prefix)
            .is_some_and(|rest| rest.starts_with('"'))
    }) {
        let (name, length) = enclosed(file, &text[prefix.len()..], '"')?;
        return Ok((Kind::Binary(name), prefix.len() + length));
    }
    let is_arrow = ["->", "(->)", "-<"]
        .iter()
        .any(|arrow| text.starts_with(arrow));
    if let Some(&operator) = OPERATORS
        .iter()
        .find(|operator| !is_arrow && text.starts_with(**operator))
    {
        return Ok((Kind::Operator(operator), operator.len()));
    }
    match first {
        '"' => enclosed(file, text, '"').map(|(inner, length)| (Kind::Quoted(inner), length)),
        '{' => enclosed(file, text, '}').map(|(inner, length)| (Kind::Braced(inner), length)),
        _ if first != '%' && RESERVED.contains(first) => {
            let length = text[1..]
                .find(|next: char| next.is_whitespace() || next == '"')
                .map_or(text.len(), |end| end + 1);
            Err(unsupported(
                file.span_of(&text[..length]),
                &format!("`{}`", &text[..length]),
            ))
        }
        _ => Ok(word(text)),
    }
}

fn word(text: &str) -> (Kind, usize) {
    let mut word = String::new();
    let mut is_escaped = false;
    let mut characters = text.char_indices();
    let mut length = text.len();
    while let Some((place, next)) = characters.next() {
        if next == '%' {
            is_escaped = true;
            word.extend(characters.next().map(|(_, escaped)| escaped));
        } else if next.is_ascii_whitespace() || RESERVED.contains(next) {
            length = place;
            break;
        } else {
            word.push(next);
        }
    }
    (
        Kind::Word {
            text: word,
            is_escaped,
        },
        length,
    )
}

/// What stands between the first character of `text` and `close`, and the length of it all.
fn enclosed(file: &File, text: &str, close: char) -> Parsed<(String, usize)> {
    let mut inner = String::new();
    let mut rest = &text[1..];
    while let Some(next) = rest.chars().next() {
        rest = &rest[next.len_utf8()..];
        if next == close {
            return Ok((inner, text.len() - rest.len()));
        }
        let (character, length) = (next == '\\')
            .then(|| escape(rest, close))
            .flatten()
            .unwrap_or((next, 0));
        inner.push(character);
        rest = &rest[length..];
    }
    let message = format!("this `{}` is never closed", &text[..1]);
    Err(
        Report::new(Code::Unclosed, file.span_of(&text[..1]), message)
            .help(format!("end it with `{close}`")),
    )
}

/// What a backslash means before `rest`, and how much of that it takes.
fn escape(rest: &str, close: char) -> Option<(char, usize)> {
    let code = |digits: usize| {
        let number = u32::from_str_radix(rest.get(1..=digits)?, 16).ok()?;
        Some((char::from_u32(number)?, 1 + digits))
    };
    match rest.chars().next()? {
        next if next == close || next == '\\' => Some((next, 1)),
        'n' => Some(('\n', 1)),
        't' => Some(('\t', 1)),
        'r' => Some(('\r', 1)),
        'u' => code(4),
        'U' => code(8),
        _ => None,
    }
}
