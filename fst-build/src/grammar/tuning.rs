//! Reads the files that rank suggestions: `frequencies` and `confusions`.

use std::collections::BTreeMap;
use std::path::Path;

use fst_runtime::__private::{merge_tuning, write_tuning};

use super::Grammar;
use crate::formats::{Env, Outcome};
use crate::source::rows::{Cell, rows};
use crate::source::{Code, Parsed, Report};

/// A title and a row of headings may come before the first row with a number.
const MOST_HEADINGS: usize = 2;

impl Grammar {
    /// `earlier` is what a `.tables` source has. Each option replaces its half of that.
    pub(super) fn tuning(&self, env: &Env, earlier: &[u8]) -> Outcome<Vec<u8>> {
        let words = self
            .options
            .frequencies
            .as_ref()
            .map(|path| frequencies(env, path))
            .transpose();
        let slips = self
            .options
            .confusions
            .as_ref()
            .map(|path| confusions(env, path))
            .transpose();
        Ok(match (words?, slips?) {
            (None, None) => earlier.into(),
            (words, slips) => merge_tuning(
                words.as_deref().unwrap_or(earlier),
                slips.as_deref().unwrap_or(earlier),
            ),
        })
    }
}

/// Reads each row of the file at `path`, less any headings.
fn read<T>(env: &Env, path: &Path, parse: impl Fn(&[Cell]) -> Parsed<T>) -> Outcome<Vec<T>> {
    let file = env.check(env.read(path, None))?;
    let rows = rows(&file);
    let is_heading = |row: &&Vec<Cell>| {
        parse(row).is_err()
            && !row
                .iter()
                .skip(1)
                .any(|cell| stands_for_a_number(&cell.text))
    };
    let headings = rows
        .iter()
        .take(MOST_HEADINGS.min(rows.len().saturating_sub(1)))
        .take_while(is_heading)
        .count();
    if rows.is_empty() {
        return Err(env.error(
            Report::new(Code::NoResult, file.span(0, 0), "this table has no rows")
                .help("fill it in, or remove the option"),
        ));
    }
    for row in &rows[..headings] {
        if let [only] = &row[..]
            && !only
                .text
                .contains(|next: char| next.is_whitespace() || next.is_uppercase())
        {
            let report = Report::new(
                Code::Ignored,
                only.span,
                format!("`{}` is taken for a title", only.text),
            );
            env.warn(report.help("if it is an entry, give it its number"));
        }
    }
    let parsed: Vec<Outcome<T>> = rows[headings..]
        .iter()
        .map(|row| env.check(parse(row)))
        .collect();
    parsed.into_iter().collect()
}

/// Whether a cell is a number, or what programs write for one that they lack. Its row is then no
/// heading.
fn stands_for_a_number(text: &str) -> bool {
    const MISSING: [&str; 8] = ["nan", "inf", "infinity", "na", "n/a", "#n/a", "null", "-"];
    text.contains(char::is_numeric) || MISSING.contains(&&*text.to_lowercase())
}

fn misshapen(row: &[Cell], shape: &str) -> Box<Report> {
    Report::new(
        Code::Columns,
        row[0].span.to(row[row.len() - 1].span),
        format!("expected {shape}"),
    )
    .help("part the cells by tabs, commas or semicolons")
}

/// A cost, whose decimal mark may be a comma.
fn fraction(text: &str) -> Option<f64> {
    text.replace(',', ".")
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite() && *number >= 0.0)
}

/// A count, whose thousands may be set apart in any country's way; or a fraction.
fn count(text: &str) -> Option<f64> {
    let groups: Vec<&str> = text
        .split([',', '.', ' ', '\'', '’', '\u{a0}', '\u{202f}'])
        .collect();
    let is_grouped = (1..=3).contains(&groups[0].len())
        && groups[0] != "0"
        && groups[1..].iter().all(|group| group.len() == 3);
    if is_grouped {
        fraction(&groups.concat())
    } else {
        fraction(text)
    }
}

fn frequencies(env: &Env, path: &Path) -> Outcome<Vec<u8>> {
    // `uniq -c` puts the count first.
    let listed = read(env, path, |row| match row {
        [first, second] => match (count(&first.text), count(&second.text)) {
            (_, Some(count)) => Ok((first.text.clone(), count)),
            (Some(count), None) => Ok((second.text.clone(), count)),
            (None, None) => Err(Report::new(
                Code::Syntax,
                second.span,
                format!("expected a count, found `{}`", second.text),
            )
            .help("write how often the word occurs")),
        },
        _ => Err(misshapen(row, "a word and its count")),
    })?;
    let mut counts: BTreeMap<String, f64> = BTreeMap::new();
    for (word, count) in listed.into_iter().filter(|&(_, count)| count > 0.0) {
        *counts.entry(word).or_default() += count;
    }
    // The bits of a float rise with its logarithm, and unlike `ln` they are the same on every
    // machine.
    let scale = |count: f64| count.to_bits() as f64;
    let top = scale(counts.values().copied().fold(0.0, f64::max));
    let unlisted = scale(counts.values().copied().fold(f64::MAX, f64::min) / 2.0);
    let rarity = |count: f64| ((top - scale(count)) / (top - unlisted) * f64::from(u8::MAX)) as u8;
    Ok(write_tuning(
        &counts
            .into_iter()
            .map(|(word, count)| (word, rarity(count)))
            .collect::<Vec<_>>(),
        &[],
    ))
}

fn confusions(env: &Env, path: &Path) -> Outcome<Vec<u8>> {
    let listed = read(env, path, |row| match row {
        [written, meant, _] if written.text == meant.text => Err(Report::new(
            Code::Syntax,
            written.span.to(meant.span),
            "these two are the same",
        )
        .help("give what people write, and then what they mean by it")),
        [written, meant, cost] => {
            let fault = || {
                Report::new(
                    Code::Syntax,
                    cost.span,
                    format!("expected a cost, found `{}`", cost.text),
                )
                .help("write a number such as 0.3; an ordinary edit costs 1")
            };
            // A slip that cost nothing would tie with the word itself.
            let cost =
                (fraction(&cost.text).ok_or_else(fault)? as f32).clamp(f32::EPSILON, f32::MAX);
            Ok(([written.text.clone(), meant.text.clone()], cost))
        }
        _ => Err(misshapen(row, "what is written, what is meant, and a cost")),
    })?;
    Ok(write_tuning(&[], &listed))
}
