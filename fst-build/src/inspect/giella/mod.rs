//! GiellaLT's tests: paradigms in YAML and in the comments of lexc files, pairs in those of twolc
//! files, and lists of typos.

mod yaml;

use std::collections::BTreeMap;

use fst_runtime::Morphology;

use super::expect::Totals;
use super::forms::{list, split, strings};
use crate::automata::{Fst, Label, Side};
use crate::formats::{At, Env, Outcome, twolc};
use crate::source::rows::rows;
use crate::source::{Code, File, Report};

/// What begins a comment that is a test which must hold, and one which must not.
pub const RIGHT: &str = "!!€";
const WRONG: &str = "!!$";
/// Enough of the surface forms of one lexical string to tell whether the wanted one is among them.
const MOST_FORMS: usize = 10_000;
/// The report on typos counts the corrections among so many suggestions too.
const FIRST_FEW: usize = 5;

/// Both are slices of the file.
struct Pair<'a> {
    analysis: &'a str,
    form: &'a str,
    is_right: bool,
}

pub struct Tester<'a> {
    pub env: &'a Env,
    pub morphology: Morphology<'a>,
    /// The stem of the grammar's first source, such as `analyser-gt-norm`.
    pub product: &'a str,
    pub totals: &'a mut Totals,
}

impl Tester<'_> {
    fn count(&mut self, file: &File, part: &str, fault: Option<String>) {
        self.totals.all += 1;
        if let Some(message) = fault {
            self.totals.failed += 1;
            let report = Report::new(Code::BrokenExpectation, file.span_of(part), message);
            self.totals.failure = Some(
                self.env
                    .error(report.help("correct the grammar or this line")),
            );
        }
    }

    pub fn yaml(&mut self, file: &File) -> Outcome<()> {
        let pairs = self.env.check(yaml::pairs(file))?;
        if pairs.is_empty() {
            let report = Report::new(Code::Ignored, file.span(0, 0), "this file has no tests");
            self.env.warn(report.help("put them under `Tests:`"));
        }
        let stem = file.name.file_stem().unwrap_or_default().to_string_lossy();
        let (_, kind) = stem.rsplit_once('_').unwrap_or(("", &stem));
        self.paradigms(file, &pairs, kind);
        Ok(())
    }

    /// A heading such as `!!€gt-norm: Nouns` comes before lines of `!!€ form: analysis`.
    pub fn lexc(&mut self, file: &File) {
        let mut blocks: Vec<(&str, Vec<Pair<'_>>)> = vec![("", vec![])];
        for line in file.text.lines() {
            let Some((rest, is_right)) = test_in(line) else {
                continue;
            };
            let heading = rest
                .split_once(':')
                .filter(|_| !rest.starts_with(char::is_whitespace));
            let end = [" !", " #", "\t!", "\t#"]
                .iter()
                .filter_map(|comment| rest.find(comment))
                .min();
            let test = rest[..end.unwrap_or(rest.len())].trim();
            let sides = [": ", ":\t"]
                .iter()
                .find_map(|colon| test.rsplit_once(colon))
                .or(test.rsplit_once([' ', '\t']));
            match (heading, sides, blocks.last_mut()) {
                (Some((kind, _)), ..) => blocks.push((kind, vec![])),
                // A template whose form is still empty is no test.
                (None, Some((form, analysis)), Some((_, pairs))) if !form.trim().is_empty() => {
                    pairs.push(Pair {
                        analysis: analysis.trim(),
                        form: form.trim(),
                        is_right,
                    })
                }
                _ => {}
            }
        }
        for (kind, pairs) in blocks {
            self.paradigms(file, &pairs, kind);
        }
    }

    /// `kind` names the transducers that the tests are for, as in `gt-norm`, and may end in `.ana` or
    /// `.gen` for one direction. A product such as `analyser-gt-norm` has just one direction too.
    fn paradigms(&mut self, file: &File, pairs: &[Pair<'_>], kind: &str) {
        let (kind, half) = kind.split_once('.').unwrap_or((kind, ""));
        let own = ["analyser-", "generator-"].map(|role| self.product.strip_prefix(role));
        let is_for_another = kind.contains("gt-") && own.iter().flatten().any(|own| *own != kind);
        let analyses = half != "gen" && own[1].is_none();
        let generates = half != "ana" && own[0].is_none();
        if is_for_another || !(analyses || generates) {
            self.totals.skipped += pairs.len();
            return;
        }
        let mut listed: BTreeMap<&str, Vec<&Pair<'_>>> = BTreeMap::new();
        for pair in pairs {
            listed.entry(pair.analysis).or_default().push(pair);
            if analyses {
                let found = Vec::from_iter(
                    self.morphology
                        .analyze(pair.form)
                        .iter()
                        .map(|reading| reading.to_string()),
                );
                self.count(
                    file,
                    pair.form,
                    mismatch(
                        pair.form,
                        "be analysed as",
                        pair.analysis,
                        pair.is_right,
                        &found,
                    ),
                );
            }
        }
        for (analysis, pairs) in listed.into_iter().filter(|_| generates) {
            let mut found = Vec::from_iter(
                self.morphology
                    .generate(analysis)
                    .iter()
                    .map(|reading| reading.to_string()),
            );
            for pair in &pairs {
                self.count(
                    file,
                    pair.form,
                    mismatch(analysis, "generate", pair.form, pair.is_right, &found),
                );
            }
            // Further analyses are allowed, but further forms are not.
            found.retain(|form| pairs.iter().all(|pair| pair.form != form));
            if !found.is_empty() && pairs.iter().any(|pair| pair.is_right) {
                self.count(
                    file,
                    analysis,
                    Some(format!(
                        "`{analysis}` should not generate {}",
                        list(&found, FIRST_FEW)
                    )),
                );
            }
        }
    }

    /// Each test is two lines: a lexical string, and its surface with `0` for what is dropped.
    pub fn twolc(&mut self, file: &File, rules: &twolc::Rules) -> Outcome<()> {
        let (env, span) = (self.env, Some(file.span(0, 0)));
        let alphabet = rules.set.unconstrained();
        let mut lines = file
            .text
            .lines()
            .filter_map(test_in)
            .map(|(rest, is_right)| (rest.trim(), is_right));
        while let Some((lexical, is_right)) = lines.next() {
            let Some((surface, _)) = lines.next().filter(|&(_, is_also)| is_also == is_right)
            else {
                let report = Report::new(
                    Code::Syntax,
                    file.span_of(lexical),
                    "this test has no second line",
                );
                return Err(env.error(
                    report.help("write its surface on the next line, after the same sign"),
                ));
            };
            let symbols = split(&alphabet, Side::Upper, &unescaped(lexical), &env.symbols);
            let forms =
                env.check(rules.apply(&Fst::path(symbols.into_iter().map(Label::same)), span))?;
            let found =
                env.check(strings(&forms, Side::Lower, &env.symbols, MOST_FORMS).at(span))?;
            self.count(
                file,
                surface,
                mismatch(lexical, "become", &unescaped(surface), is_right, &found),
            );
        }
        Ok(())
    }

    /// Each row has a misspelling and its correction. No row can fail.
    pub fn typos(&mut self, file: &File) {
        let mut speller = self.morphology.speller();
        let (mut all, mut first, mut among_few) = (0_usize, 0, 0);
        let rows = rows(file, &['#', '!']);
        for row in &rows {
            let [typo, correction, ..] = &row[..] else {
                continue;
            };
            if typo.text.is_empty() || correction.text.is_empty() {
                continue;
            }
            let place = speller
                .suggest(&typo.text, FIRST_FEW)
                .iter()
                .position(|word| word.as_str() == correction.text);
            all += 1;
            first += usize::from(place == Some(0));
            among_few += usize::from(place.is_some());
        }
        let share = |count: usize| 100.0 * count as f64 / all.max(1) as f64;
        let left_out = match rows.len() - all {
            0 => String::new(),
            count => format!("; rows left out for want of two cells: {count}"),
        };
        self.totals.reports.push(format!(
            "{}: of {all} corrections, {:.1}% come first and {:.1}% in the first {FIRST_FEW}{left_out}",
            file.name.display(),
            share(first),
            share(among_few)
        ));
    }
}

/// What follows the sign of a test in `line`, and whether the test must hold.
fn test_in(line: &str) -> Option<(&str, bool)> {
    let line = line.trim_start();
    line.strip_prefix(RIGHT)
        .map(|rest| (rest, true))
        .or(line.strip_prefix(WRONG).map(|rest| (rest, false)))
}

/// A line of a pair test without its zeros and escapes.
fn unescaped(line: &str) -> String {
    let mut characters = line.chars();
    let mut text = String::new();
    while let Some(next) = characters.next() {
        text.extend(if next == '%' {
            characters.next()
        } else {
            Some(next).filter(|&next| next != '0')
        });
    }
    text
}

fn mismatch(
    input: &str,
    verb: &str,
    output: &str,
    is_right: bool,
    found: &[String],
) -> Option<String> {
    match (is_right, found.iter().any(|other| other == output)) {
        (true, false) if found.is_empty() => Some(format!(
            "`{input}` should {verb} `{output}`, but gives nothing"
        )),
        (true, false) => Some(format!(
            "`{input}` should {verb} `{output}`, but gives {}",
            list(found, FIRST_FEW)
        )),
        (false, true) => Some(format!("`{input}` should not {verb} `{output}`")),
        _ => None,
    }
}
