//! The options `meanings`, `words` and `guess`. The runtime does the work, since it can do the same with no compiler.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use fst_runtime::__private::inflect::{PARTS_OF_SPEECH, check_meaning, learn_guesser};
use fst_runtime::__private::text::compose;
use fst_runtime::__private::{Extra, matches};
use fst_runtime::{Morphology, Part};

use super::Compiled;
use super::blob::Blob;
use crate::formats::{Env, Outcome};
use crate::source::rows::{Cell, Splitter, lines, separator};
use crate::source::{Code, Parsed, Report, Span};

/// A guesser may have this fraction of the bytes of the two layouts.
const GUESSER_SHARE: usize = 2;

/// Adds what the options ask for to `compiled`. Own words and meanings are added to those of a `.tables` source.
pub(super) fn add(env: &Env, compiled: &mut Compiled) -> Outcome<()> {
    let options = compiled.grammar.options.clone();
    for path in &options.meanings {
        compiled.extras[Extra::Meanings] = meanings(env, path, compiled)?.into();
    }
    match options.guess {
        Some(true)
            if compiled.extras[Extra::Guesser].is_empty() || !options.meanings.is_empty() =>
        {
            let max_bytes = compiled
                .layouts
                .iter()
                .map(|layout| layout.len())
                .sum::<usize>()
                / GUESSER_SHARE;
            compiled.extras[Extra::Guesser] =
                learn_guesser(&compiled.morphology(), max_bytes).into();
        }
        Some(false) => compiled.extras[Extra::Guesser] = Blob::default(),
        _ => {}
    }
    for path in &options.words {
        compiled.extras[Extra::Words] = words(env, path, compiled.morphology())?.into();
    }
    Ok(())
}

/// The rows of a table whose cells may have blanks in them, and whose rows may have just one.
fn read(env: &Env, path: &Path) -> Outcome<Vec<Vec<Cell>>> {
    let file = env.check(env.read(path, None))?;
    let lines = lines(&file, &['#']);
    let occurs = |separator: u8| {
        separator != b' '
            && lines
                .iter()
                .any(|line| line.as_bytes().contains(&separator))
    };
    let mut splitter = Splitter::new(separator(&file, occurs));
    let rows = lines.iter().map(|line| splitter.cells(&file, line));
    Ok(rows.filter(|cells| !cells.is_empty()).collect())
}

fn span_of(row: &[Cell]) -> Span {
    row[0].span.to(row[row.len() - 1].span)
}

/// The grammar's table of meanings, with the rows of the file at `path`.
fn meanings(env: &Env, path: &Path, compiled: &Compiled) -> Outcome<Vec<u8>> {
    let earlier = String::from_utf8_lossy(&compiled.extras[Extra::Meanings]);
    // The meaning of each tag, by the parts of speech to which that is limited.
    let mut table: BTreeMap<(String, String), String> = BTreeMap::new();
    for mut cells in earlier
        .lines()
        .map(|line| line.split('\t').map(String::from))
    {
        let [tag, meaning, limits] = [(); 3].map(|()| cells.next().unwrap_or_default());
        table.insert((tag, limits), meaning);
    }
    let rows = read(env, path)?;
    let has_heading = rows
        .first()
        .is_some_and(|row| row[0].text.eq_ignore_ascii_case("tag"));
    let checked = rows[usize::from(has_heading)..]
        .iter()
        .map(|row| env.check(meaning_row(row)));
    for (pattern, meaning, limits) in checked
        .collect::<Vec<_>>()
        .into_iter()
        .collect::<Outcome<Vec<_>>>()?
    {
        let morphology = compiled.morphology();
        let mut tags = Vec::from_iter(morphology.tags().filter(|tag| matches(&pattern.text, tag)));
        if tags.is_empty() {
            let message = format!("the grammar declares no tag `{}`", pattern.text);
            env.warn(
                Report::new(Code::UnmatchedFilter, pattern.span, message)
                    .help("`fstc info` lists the tags that have no meaning"),
            );
            // It may be spelt letter by letter.
            tags.push(&pattern.text);
        }
        table.extend(
            tags.into_iter()
                .map(|tag| ((tag.into(), limits.into()), meaning.into())),
        );
    }
    let line = |((tag, limits), meaning): ((String, String), String)| {
        format!("{tag}\t{meaning}\t{limits}").trim_end().to_owned() + "\n"
    };
    Ok(table.into_iter().map(line).collect::<String>().into())
}

/// The tag of a row, its meaning, and the parts of speech to which that is limited.
fn meaning_row(row: &[Cell]) -> Parsed<(&Cell, &str, &str)> {
    let ([tag, meaning] | [tag, meaning, _]) = row else {
        let report = Report::new(
            Code::Columns,
            span_of(row),
            "expected a tag and its meaning",
        );
        return Err(report
            .help("write a row as `<iness>,Case=Ine`, with quotes round a cell that has a comma"));
    };
    let fault = |cell: &Cell, message| Report::new(Code::BadTag, cell.span, message);
    if tag.text.contains(char::is_control) {
        return Err(fault(tag, "a tag can't have a control character".into()));
    }
    check_meaning(&meaning.text).map_err(|message| fault(meaning, message))?;
    let limits = row.get(2).map_or("", |limits| &limits.text);
    match limits
        .split(' ')
        .find(|pos| !pos.is_empty() && !PARTS_OF_SPEECH.contains(pos))
    {
        Some(unknown) => Err(fault(
            &row[2],
            format!("`{unknown}` is no part of speech of Universal Dependencies"),
        )),
        None => Ok((
            tag,
            if meaning.text.is_empty() {
                "_"
            } else {
                &meaning.text
            },
            limits,
        )),
    }
}

/// The own words of `morphology`, with those of the file at `path`.
fn words(env: &Env, path: &Path, morphology: Morphology<'_>) -> Outcome<Vec<u8>> {
    let rows = read(env, path)?;
    let column = |name: &str| {
        rows.first()?
            .iter()
            .position(|cell| cell.text.eq_ignore_ascii_case(name))
    };
    let heading = match (column("word"), column("like")) {
        (Some(word), like) if like.is_some() || rows[0].len() == 1 => {
            Some((word, like.unwrap_or(1)))
        }
        _ => None,
    };
    let mut guessed = BTreeSet::new();
    let mut pairs: Vec<[Cell; 2]> = vec![];
    for row in &rows[usize::from(heading.is_some())..] {
        let blank = || Cell {
            text: String::new(),
            span: span_of(row),
        };
        let cell = |column: usize| row.get(column).cloned().unwrap_or_else(blank);
        match (heading, &row[..]) {
            (Some((word, like)), _) => pairs.push([cell(word), cell(like)]),
            (None, [word, unknown]) if unknown.text == "+?" => pairs.push([word.clone(), blank()]),
            (None, [_] | [_, _]) => pairs.push([cell(0), cell(1)]),
            // Of the rows that `fstc guess` has printed for a word, the first is the best.
            (None, [word, analysis, like, cost])
                if cost.text.replace(',', ".").parse::<f32>().is_ok() =>
            {
                pairs.extend(
                    guessed
                        .insert(&word.text)
                        .then(|| guessed_pair(morphology, analysis, like)),
                );
            }
            (None, _) => {
                let report = Report::new(
                    Code::Columns,
                    span_of(row),
                    "expected a word, and a word that it is like",
                );
                return Err(env.error(report.help(
                    "to have other columns, begin with a heading that names `word` and `like`",
                )));
            }
        }
    }
    let words = morphology.words(pairs.iter().map(|[word, like]| (&word.text, &like.text)));
    words.map(fst_runtime::Words::__into_bytes).inspect(|_| warn_of_unlike(env, &pairs)).map_err(|error| {
        let [word, like] = &pairs[error.row()];
        env.error(match error.is_in_model() {
            true if error.row() == 0 && heading.is_none() && pairs.len() > 1 => Report::new(Code::UndefinedName, like.span, error.to_string())
                .help("if this row is a heading, name its columns `word` and `like`"),
            true => Report::new(Code::UndefinedName, like.span, error.to_string())
                .help("give the dictionary form of a word that inflects the same way; `fstc guess` suggests one"),
            false => Report::new(Code::Syntax, word.span, error.to_string()),
        })
    })
}

/// Warns once of the words that don't end in the last letter of their models, and so may get wrong endings.
fn warn_of_unlike(env: &Env, pairs: &[[Cell; 2]]) {
    let last = |cell: &Cell| {
        let lemma = cell.text.split(['<', '+', '[']).next().unwrap_or_default();
        compose(lemma).to_lowercase().chars().next_back()
    };
    let mut unlike = pairs
        .iter()
        .filter(|[word, like]| !like.text.is_empty() && last(word) != last(like));
    if let Some([word, like]) = unlike.next() {
        let message = format!(
            "`{}` doesn't end like `{}`, so its forms may be wrong",
            word.text, like.text
        );
        let mut report = Report::new(Code::UnlikeModel, like.span, message)
            .help("see them with `fstc paradigm --table`; `fstc guess` suggests a model");
        let more = unlike.count();
        if more > 0 {
            report = report.note(format!("the same holds for {more} more"));
        }
        env.warn(report);
    }
}

/// The lemma of a guessed `analysis`, and its model with the tag that follows the lemma.
fn guessed_pair(morphology: Morphology<'_>, analysis: &Cell, like: &Cell) -> [Cell; 2] {
    let mut after = morphology
        .parts(&analysis.text)
        .skip_while(|part| matches!(part, Part::Tag(_)))
        .skip(1);
    let class = match after.next() {
        Some(Part::Tag(tag)) if morphology.pos(tag).is_some() => tag,
        _ => "",
    };
    let with_text = |cell: &Cell, text| Cell {
        text,
        span: cell.span,
    };
    [
        with_text(analysis, morphology.lemma(&analysis.text)),
        with_text(like, [&like.text, class].concat()),
    ]
}
