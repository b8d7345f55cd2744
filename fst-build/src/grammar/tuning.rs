//! Reads the files and options that tune suggestions.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use fst_runtime::__private::{Names, TuningSections, matches};
use fst_runtime::Morphology;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::Grammar;
use crate::formats::{Env, Outcome};
use crate::source::numbers::{DecimalMark, bounds};
use crate::source::rows::{Cell, rows};
use crate::source::{Code, Parsed, Report};
use crate::tables::WordCount;

/// A title and a row of headings may come before the first row with a number.
const MAX_HEADINGS: usize = 2;

impl Grammar {
    /// `earlier` is what a `.tables` source has. Each option replaces its part of that, but the
    /// confusions of a Hunspell dictionary are its own, and stay.
    pub(super) fn tuning(
        &self,
        env: &Env,
        earlier: &[u8],
        is_dictionary: bool,
        morphology: Morphology<'_>,
    ) -> Outcome<Vec<u8>> {
        let options = &self.options;
        let kept = TuningSections::read(if is_dictionary { earlier } else { &[] });
        let words = options
            .frequencies
            .as_ref()
            .map(|path| frequencies(env, path))
            .transpose();
        let slips = options
            .confusions
            .as_ref()
            .map(|path| confusions(env, path, kept))
            .transpose();
        let (words, slips) = (words?, slips?);
        let patterns = &options.no_suggest_tags;
        let tags = (!patterns.is_empty()).then(|| barred_tags(env, patterns, morphology));
        let mut tuning = TuningSections::read(earlier);
        if let Some([words, rarities]) = &words {
            (tuning.words, tuning.rarities) = (words, rarities);
        }
        if let Some([sides, costs]) = &slips {
            (tuning.sides, tuning.costs) = (sides, costs);
        }
        if let Some([barred, longer]) = &tags {
            (tuning.barred_tags, tuning.longer_tags) = (barred, longer);
        }
        Ok(tuning.to_bytes())
    }
}

fn barred_tags(env: &Env, patterns: &[String], morphology: Morphology<'_>) -> [Vec<u8>; 2] {
    for pattern in patterns
        .iter()
        .filter(|pattern| !morphology.tags().any(|tag| matches(pattern, tag)))
    {
        let message = format!("`{pattern}` of `no_suggest_tags` matches no tag");
        let report =
            Report::maybe_at(Code::Unused, None, message).suggest(pattern, morphology.tags());
        env.warn(report.or_help("a tag that `hide_tags` takes away can't be used here"));
    }
    let (barred, mut longer): (Vec<&str>, Vec<&str>) = morphology
        .tags()
        .partition(|tag| patterns.iter().any(|pattern| matches(pattern, tag)));
    longer.retain(|tag| barred.iter().any(|shorter| tag.starts_with(shorter)));
    [barred, longer].map(|tags| Names::write(&tags, &[]))
}

/// Reads each row of the file at `path`, less any headings.
fn read<T>(env: &Env, path: &Path, parse: impl Fn(&[Cell]) -> Parsed<T>) -> Outcome<Vec<T>> {
    let file = env.check(env.read(path, None))?;
    let rows = rows(&file, &['#']);
    let is_heading = |row: &&Vec<Cell>| {
        parse(row).is_err()
            && !row
                .iter()
                .skip(1)
                .any(|cell| stands_for_a_number(&cell.text))
    };
    let headings = rows
        .iter()
        .take(MAX_HEADINGS.min(rows.len().saturating_sub(1)))
        .take_while(is_heading)
        .count();
    if rows.is_empty() {
        return Err(env.error(
            Report::new(Code::NoResult, file.span(0, 0), "this table has no rows")
                .help("fill it in, or remove the option"),
        ));
    }
    // A title comes first and has a capital or a blank. A quote begins a cell of several lines.
    let is_plainly_title = |number: usize, text: &str| {
        number == 0
            && !text.starts_with('"')
            && text.contains(|next: char| next.is_whitespace() || next.is_uppercase())
    };
    for (number, row) in rows[..headings].iter().enumerate() {
        if let [only] = &row[..]
            && !is_plainly_title(number, &only.text)
        {
            let report = Report::new(
                Code::Ignored,
                only.span,
                format!("`{}` is taken for a title", only.text),
            );
            env.warn(report.help("if it is an entry, give it its number"));
        } else if row.len() > 1 && row.len() < rows[rows.len() - 1].len() {
            let span = row[0].span.to(row[row.len() - 1].span);
            let report = Report::new(
                Code::Ignored,
                span,
                "this row has no number, so it is taken for a heading",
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
    .label(match row.len() {
        1 => "this is one cell".into(),
        count => format!("these are {count} cells"),
    })
    .help("part the cells by tabs, commas or semicolons, and remove any other columns")
}

/// The words of the table at `path`, each with its count as it is written.
fn counted_words(env: &Env, path: &Path) -> Outcome<Vec<(String, Cell)>> {
    let is_number = |cell: &Cell| bounds(&cell.text).is_some();
    let rows = read(env, path, |row| match row {
        [first, second] if is_number(first) || is_number(second) => {
            Ok([first.clone(), second.clone()])
        }
        [_, second] => Err(not_a_count(second)),
        _ => Err(misshapen(row, "a word and its count")),
    })?;
    // `uniq -c` puts the count first. A word may be a number too, so the whole table decides.
    let numbers_in = |column: usize| rows.iter().filter(|row| is_number(&row[column])).count();
    let is_count_first = numbers_in(0) > numbers_in(1);
    let entry = |[first, second]: [Cell; 2]| {
        let is_reversed = !is_number(&second) || (is_count_first && is_number(&first));
        let (word, count) = if is_reversed {
            (second, first)
        } else {
            (first, second)
        };
        if word.text.is_empty() {
            let report = Report::new(Code::Columns, count.span, "this count has no word");
            return Err(env.error(report.help("write the word before it, or remove the row")));
        }
        Ok((word.text, count))
    };
    let entries: Vec<Outcome<(String, Cell)>> = rows.into_iter().map(entry).collect();
    entries.into_iter().collect()
}

fn not_a_count(cell: &Cell) -> Box<Report> {
    Report::new(
        Code::Syntax,
        cell.span,
        format!("expected a count, found `{}`", cell.text),
    )
    .help("write how often the word occurs")
}

/// The value of a count, in a column whose decimal mark is `mark` if that is known.
fn count(env: &Env, cell: &Cell, mark: Option<DecimalMark>) -> f64 {
    let (least, greatest) = bounds(&cell.text).unwrap_or_default();
    mark.and_then(|mark| mark.parse(&cell.text))
        .unwrap_or_else(|| {
            if least < greatest {
                let message = format!(
                    "`{}` may be {least} or {greatest}, and is taken for {greatest}",
                    cell.text
                );
                let report = Report::new(Code::AmbiguousNumber, cell.span, message);
                env.warn(report.help("save the counts with no mark between the thousands"));
            }
            greatest
        })
}

/// Whether the last row looks like a spreadsheet's total: a capitalised label and the sum of the rest.
fn ends_in_total(rows: &[(&str, f64)]) -> bool {
    /// Sums of fractions differ by rounding.
    const TOLERANCE: f64 = 1e-9;
    let [others @ .., (label, total)] = rows else {
        return false;
    };
    let sum: f64 = others.iter().map(|(_, count)| count).sum();
    others.len() > 1
        && label.starts_with(char::is_uppercase)
        && (sum - total).abs() < total * TOLERANCE
}

/// `cell` has the number of the last of `rows`.
fn warn_of_total(env: &Env, rows: &[(&str, f64)], cell: Option<&Cell>) {
    if let Some(((label, _), cell)) = rows.last().zip(cell).filter(|_| ends_in_total(rows)) {
        let message =
            format!("`{label}` is taken for an entry, though this is the sum of the other rows");
        let report = Report::new(Code::AmbiguousNumber, cell.span, message);
        env.warn(report.help("if it is a total, remove the row"));
    }
}

/// The rows of a table of frequencies.
pub(super) fn word_counts(env: &Env, path: &Path) -> Outcome<Vec<WordCount>> {
    let greatest = |cell: Cell| bounds(&cell.text).unwrap_or_default().1;
    let rows = counted_words(env, path)?.into_iter();
    Ok(rows.map(|(word, cell)| (word, greatest(cell))).collect())
}

fn frequencies(env: &Env, path: &Path) -> Outcome<[Vec<u8>; 2]> {
    let written = counted_words(env, path)?;
    let mark = DecimalMark::of_column(written.iter().map(|(_, cell)| &*cell.text));
    let listed: Vec<(&str, f64)> = written
        .iter()
        .map(|(word, cell)| (&**word, count(env, cell, mark)))
        .collect();
    warn_of_total(env, &listed, written.last().map(|(_, cell)| cell));
    let mut counts: BTreeMap<String, f64> = BTreeMap::new();
    for (word, count) in listed.into_iter().filter(|&(_, count)| count > 0.0) {
        let small: String = word
            .chars()
            .map(fst_runtime::__private::text::listed_form)
            .collect();
        for spelling in BTreeSet::from([small.nfc().collect(), small.nfd().collect(), small]) {
            *counts.entry(spelling).or_default() += count;
        }
    }
    // The bits of a float rise with its logarithm, and unlike `ln` they are the same on every
    // machine.
    let scale = |count: f64| count.to_bits() as f64;
    let top = scale(counts.values().copied().fold(0.0, f64::max));
    let unlisted = scale(counts.values().copied().fold(f64::MAX, f64::min) / 2.0);
    let rarity = |count: f64| ((top - scale(count)) / (top - unlisted) * f64::from(u8::MAX)) as u8;
    let words: Vec<&String> = counts.keys().collect();
    Ok([
        Names::write(&words, &[]),
        counts.values().copied().map(rarity).collect(),
    ])
}

/// Those of the file at `path`, and the others that `kept` has.
fn confusions(env: &Env, path: &Path, kept: TuningSections<'_>) -> Outcome<[Vec<u8>; 2]> {
    let rows = read(env, path, |row| match row {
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
            // An ordinary edit costs 1, so no cost has thousands.
            let (least, _) = bounds(&cost.text).ok_or_else(fault)?;
            Ok((
                [written.text.clone(), meant.text.clone()],
                least,
                cost.clone(),
            ))
        }
        _ => Err(misshapen(row, "what is written, what is meant, and a cost")),
    })?;
    let costs: Vec<(&str, f64)> = rows
        .iter()
        .map(|([written, _], cost, _)| (&**written, *cost))
        .collect();
    warn_of_total(env, &costs, rows.last().map(|(.., cell)| cell));
    // A slip that cost nothing would tie with the word itself.
    let bounded = |(sides, cost, _)| (sides, (cost as f32).clamp(f32::EPSILON, f32::MAX));
    let mut listed: Vec<([String; 2], f32)> = rows.into_iter().map(bounded).collect();
    // Some systems save text decomposed, where people type it composed.
    let composed: Vec<([String; 2], f32)> = listed
        .iter()
        .filter(|(sides, _)| !sides.iter().all(|side| is_nfc(side)))
        .map(|(sides, cost)| (sides.each_ref().map(|side| side.nfc().collect()), *cost))
        .collect();
    listed.extend(
        composed
            .into_iter()
            .filter(|([written, meant], _)| written != meant),
    );
    let own = listed.len();
    for (written, meant, cost) in kept.confusions() {
        if !listed[..own]
            .iter()
            .any(|(sides, _)| *sides == [written, meant])
        {
            listed.push(([written, meant].map(String::from), cost));
        }
    }
    let sides: Vec<&String> = listed.iter().flat_map(|(sides, _)| sides).collect();
    let costs = listed
        .iter()
        .flat_map(|(_, cost)| cost.to_le_bytes())
        .collect();
    Ok([Names::write(&sides, &[]), costs])
}
