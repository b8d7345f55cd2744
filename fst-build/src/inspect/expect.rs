//! Expectations: lines that say what a grammar must generate and reject.
//!
//! They are checked by real lookup in the finished tables, so they see what users will see.

use fst_runtime::__private::Table;
use fst_runtime::Readings;

use super::forms::list;
use super::why::Story;
use crate::formats::{Env, Failed, Outcome};
use crate::pipeline::Stage;
use crate::source::{Code, File, Parsed, Report};
use crate::tables::Direction;

/// Only so many failures are explained, since each takes a search.
const MOST_EXPLAINED: usize = 20;

/// How a run of tests went.
#[derive(Clone, Debug, Default)]
pub struct Totals {
    pub all: usize,
    pub failed: usize,
    /// Those that are for another product of the language.
    pub skipped: usize,
    /// What lists of typos have shown.
    pub reports: Vec<String>,
    pub(crate) failure: Option<Failed>,
}

enum Expectation<'a> {
    Generates {
        analysis: &'a str,
        forms: Vec<&'a str>,
        exactly: bool,
    },
    Rejects(&'a str),
}

/// A cell without the quotes that a spreadsheet puts round it. A quote inside it is still doubled.
fn unquoted(cell: &str) -> &str {
    let inner = cell
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner
        .filter(|inner| !inner.replace("\"\"", "").contains('"'))
        .unwrap_or(cell)
}

/// The text of `cell`, which is a slice of `file`.
fn text_of(file: &File, cell: &str) -> String {
    let is_quoted = file.text[..file.span_of(cell).start as usize]
        .trim_end_matches('*')
        .ends_with('"');
    if is_quoted {
        cell.replace("\"\"", "\"")
    } else {
        cell.into()
    }
}

fn parse<'a>(file: &File, line: &'a str) -> Parsed<Expectation<'a>> {
    // Spaces can be part of a form, so they separate only on a line that has no tab.
    let fields = line
        .split(if line.contains('\t') { '\t' } else { ' ' })
        .map(str::trim_ascii);
    let whole = unquoted(line);
    match &fields
        .map(unquoted)
        .filter(|field| !field.is_empty())
        .collect::<Vec<_>>()[..]
    {
        _ if whole.starts_with('*') && !line.contains('\t') => {
            Ok(Expectation::Rejects(whole[1..].trim_ascii()))
        }
        [only] if only.starts_with('*') => Ok(Expectation::Rejects(&only[1..])),
        ["*", form] => Ok(Expectation::Rejects(form)),
        [analysis, "=", forms @ ..] => Ok(Expectation::Generates {
            analysis,
            forms: forms.to_vec(),
            exactly: true,
        }),
        [analysis, forms @ ..] if !forms.is_empty() => Ok(Expectation::Generates {
            analysis,
            forms: forms.to_vec(),
            exactly: false,
        }),
        _ => Err(Report::new(
            Code::Syntax,
            file.span_of(line),
            "this line expects nothing",
        )
        .help("write `analysis<TAB>form`, `analysis<TAB>=<TAB>form<TAB>form` or `*form`")),
    }
}

/// Checks each line of `file`, and adds to `totals`. `stages` is called only to explain a
/// failure.
pub fn check<'a>(
    env: &'a Env,
    stages: impl Fn() -> Outcome<&'a [Stage]>,
    layouts: &[Vec<u8>; 2],
    file: &File,
    totals: &mut Totals,
) -> Outcome<()> {
    let look_up = |direction: Direction, word: &str| {
        let mut readings = Readings::<()>::new();
        Table::new(&layouts[direction as usize]).lookup(word, &mut readings);
        readings
            .iter()
            .map(|reading| reading.to_string())
            .collect::<Vec<_>>()
    };
    let mut outcome = Ok(());
    let mut count = 0;
    let mut failures = 0;
    let is_blank = |line: &str| line.split('\t').all(|cell| unquoted(cell).is_empty());
    let is_comment = |line: &str| line.strip_prefix('"').unwrap_or(line).starts_with('#');
    for line in file
        .text
        .lines()
        .map(str::trim_ascii)
        .filter(|line| !is_blank(line) && !is_comment(line))
    {
        count += 1;
        let (part, message, analysis, surface) = match env.check(parse(file, line)) {
            Err(failed) => {
                outcome = Err(failed);
                continue;
            }
            Ok(Expectation::Rejects(form)) => {
                let analyses = look_up(Direction::Analyze, &text_of(file, form));
                let Some(first) = analyses.first() else {
                    continue;
                };
                (
                    form,
                    format!(
                        "`{form}` should be rejected, but is analysed as {}",
                        list(&analyses, 3)
                    ),
                    first.clone(),
                    None,
                )
            }
            Ok(Expectation::Generates {
                analysis,
                forms,
                exactly,
            }) => {
                let made = look_up(Direction::Generate, &text_of(file, analysis));
                let wanted: Vec<String> = forms.iter().map(|form| text_of(file, form)).collect();
                let extra: Vec<String> = made
                    .iter()
                    .filter(|form| exactly && !wanted.contains(form))
                    .cloned()
                    .collect();
                match forms
                    .iter()
                    .find(|&&form| !made.contains(&text_of(file, form)))
                {
                    Some(&form) => (
                        form,
                        format!("`{analysis}` should generate `{form}`"),
                        analysis.into(),
                        Some(form),
                    ),
                    None if extra.is_empty() => continue,
                    None => (
                        analysis,
                        format!("`{analysis}` should not generate {}", list(&extra, 5)),
                        analysis.into(),
                        None,
                    ),
                }
            }
        };
        let mut report = Report::new(Code::BrokenExpectation, file.span_of(part), message)
            .help("correct the grammar or this line");
        failures += 1;
        if failures <= MOST_EXPLAINED {
            report.snippet =
                Story::new(env, stages()?).tell(|story| story.analysis(&analysis, surface));
            report = report.help("correct the grammar or this line; this is what happens:");
        }
        outcome = Err(env.error(report));
    }
    if count == 0 {
        let report = Report::new(
            Code::BrokenExpectation,
            file.span(0, 0),
            "this file has no expectations",
        );
        return Err(env.error(report.help("write a line of `analysis<TAB>form` for each")));
    }
    totals.all += count;
    totals.failed += failures;
    outcome
}
