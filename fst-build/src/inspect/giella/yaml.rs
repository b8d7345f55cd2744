//! The part of YAML that GiellaLT's tests are written in.
//!
//! ```yaml
//! Tests:
//!   A title:
//!     cat+N+Pl: [cats, ~catz]
//! ```

use super::Pair;
use crate::source::{Code, File, Parsed, Report};

/// `line` up to a `#` that begins a comment.
fn without_comment(line: &str) -> &str {
    let comment = outside_quotes(line).find(|&(place, next)| {
        next == '#' && !line[..place].ends_with(|before: char| !before.is_whitespace())
    });
    line[..comment.map_or(line.len(), |(place, _)| place)].trim_end()
}

/// The characters of `text` that are in no quoted scalar. A quote counts only at the start of one.
fn outside_quotes(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut quote = None;
    let mut is_at_start = true;
    text.char_indices().filter(move |&(_, next)| {
        let was_outside = quote.is_none();
        if quote == Some(next) {
            quote = None;
        } else if was_outside && is_at_start && matches!(next, '"' | '\'') {
            quote = Some(next);
        } else if was_outside && !next.is_whitespace() {
            is_at_start = matches!(next, ':' | '[' | ',' | '-');
        }
        was_outside
    })
}

fn scalar(text: &str) -> &str {
    let text = text.trim();
    let inner = ['"', '\'']
        .into_iter()
        .find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote));
    inner.unwrap_or(text)
}

/// The key of `line`, and what follows it.
fn entry(line: &str) -> Option<(&str, &str)> {
    let ends_key = |&(place, next): &(usize, char)| {
        next == ':' && !line[place + 1..].starts_with(|after: char| !after.is_whitespace())
    };
    let (colon, _) = outside_quotes(line).find(ends_key)?;
    Some((scalar(&line[..colon]), line[colon + 1..].trim()))
}

/// The items of one line of a list in square brackets.
fn items(text: &str) -> Vec<&str> {
    let mut start = 0;
    let commas = outside_quotes(text)
        .filter(|&(_, next)| next == ',')
        .map(|(place, _)| place);
    let all = commas
        .chain([text.len()])
        .map(|end| &text[std::mem::replace(&mut start, end + 1)..end]);
    all.map(scalar).filter(|item| !item.is_empty()).collect()
}

pub fn pairs(file: &File) -> Parsed<Vec<Pair<'_>>> {
    let fault = |text: &str, what: &str| {
        Report::new(Code::Syntax, file.span_of(text), what)
            .help("write `analysis: form`, or `analysis: [form, ~wrong]`")
    };
    let mut pairs = vec![];
    let mut is_in_tests = false;
    let mut last_key = None;
    let mut lines = file
        .text
        .lines()
        .map(without_comment)
        .filter(|line| !line.is_empty() && *line != "---");
    while let Some(line) = lines.next() {
        let content = line.trim_start();
        if content.len() == line.len() {
            is_in_tests = line == "Tests:";
            continue;
        } else if !is_in_tests {
            continue;
        }
        let (analysis, value) = match content.strip_prefix("- ") {
            Some(item) => last_key.map(|key| (key, item.trim())),
            None => entry(content),
        }
        .ok_or_else(|| fault(content, "expected a test"))?;
        last_key = Some(analysis);
        let mut forms = vec![];
        if let Some(mut list) = value.strip_prefix('[') {
            while !list.ends_with(']') {
                forms.extend(items(list));
                list = lines
                    .next()
                    .ok_or_else(|| fault(value, "this `[` is never closed"))?;
            }
            forms.extend(items(&list[..list.len() - 1]));
        } else if value.starts_with(['{', '&', '|']) {
            let report = Report::new(
                Code::Unsupported,
                file.span_of(value),
                "this part of YAML is not supported",
            );
            return Err(report.help("write a form, or a list of forms"));
        } else if !value.is_empty() {
            forms.push(scalar(value));
        }
        pairs.extend(forms.into_iter().map(|form| Pair {
            analysis,
            form: form.strip_prefix('~').unwrap_or(form),
            is_right: !form.starts_with('~'),
        }));
    }
    Ok(pairs)
}
