//! `inflect`, `guess` and `paradigm`: a block of lines for each line of input.

use std::io::Write;

use fst_build::Grammar;
use fst_runtime::__private::matches;
use fst_runtime::{Inflection, ParadigmOptions};

use crate::load::compile;
use crate::output::{Failure, tell};
use crate::words::{each_line, each_numbered_line};

/// The last column of a guess.
fn mark(inflection: &Inflection) -> &'static str {
    if inflection.is_guessed() {
        "\tguessed"
    } else {
        ""
    }
}

/// The word and the features of a line, whose later columns are passed over. A line with no tab may be a
/// spreadsheet's, with a semicolon or a comma.
fn cells(line: &str) -> (&str, &str) {
    fn bare(cell: &str) -> &str {
        let cell = cell.trim_ascii();
        let inner = cell
            .strip_prefix('"')
            .and_then(|cell| cell.strip_suffix('"'));
        inner.unwrap_or(cell)
    }
    let (word, features) = match line.split_once('\t') {
        Some((word, rest)) => (word, rest.split('\t').next().unwrap_or_default()),
        None => line
            .split_once([';', ','])
            .filter(|_| line.contains('='))
            .unwrap_or((line, "")),
    };
    (bare(word), bare(features))
}

/// A line whose features don't exist is reported and has no forms, and the later ones are still answered.
pub fn inflect(grammar: &Grammar) -> Result<(), Failure> {
    let compiled = compile(grammar)?;
    let mut inflector = compiled.morphology().inflector();
    let mut has_failed = false;
    each_numbered_line(|number, line, out| {
        let (word, features) = cells(line);
        let forms = if features.is_empty() && word.contains('=') {
            Err("expected a tab between the word and its features".into())
        } else {
            inflector
                .reinflect(word, features)
                .map_err(|error| error.to_string())
        };
        let forms = forms.unwrap_or_else(|message| {
            tell(format_args!("error: line {number} of the input: {message}"));
            has_failed = true;
            Default::default()
        });
        if forms.is_empty() {
            writeln!(out, "{word}\t+?")?;
        }
        for form in &forms {
            writeln!(
                out,
                "{word}\t{}\t{}{}",
                form.form(),
                form.analysis(),
                mark(form)
            )?;
        }
        Ok(forms.is_cut())
    })?;
    if has_failed {
        Err(Failure::Reported)
    } else {
        Ok(())
    }
}

pub fn guess(grammar: Grammar) -> Result<(), Failure> {
    let compiled = compile(&grammar.guess(true))?;
    let mut inflector = compiled.morphology().inflector();
    each_line(|word, out| {
        let guesses = inflector.guess(word).map_err(std::io::Error::other)?;
        if guesses.is_empty() && !word.is_empty() {
            writeln!(out, "{word}\t+?")?;
        }
        for guess in guesses {
            writeln!(
                out,
                "{word}\t{}\t{}\t{:.6}",
                guess.analysis(),
                guess.like(),
                guess.cost()
            )?;
        }
        Ok(false)
    })
}

pub fn tables(grammar: &Grammar) -> Result<(), Failure> {
    let compiled = compile(grammar)?;
    let mut inflector = compiled.morphology().inflector();
    each_line(|word, out| {
        let tables = inflector.paradigm_tables(word);
        if tables.is_empty() && !word.is_empty() {
            writeln!(out, "{word}\t+?")?;
        }
        for (index, table) in tables.iter().enumerate() {
            write!(out, "{}{table}", if index > 0 { "\n" } else { "" })?;
        }
        Ok(tables.iter().any(|table| table.is_cut()))
    })
}

pub fn paradigm(
    grammar: &Grammar,
    limit: Option<usize>,
    keep: &[String],
    exclude: &[String],
) -> Result<(), Failure> {
    let compiled = compile(grammar)?;
    let morphology = compiled.morphology();
    if let Some(unknown) = keep
        .iter()
        .chain(exclude)
        .find(|wanted| morphology.tags().all(|tag| !matches(wanted, tag)))
    {
        return Err(Failure::Usage(format!(
            "the grammar has no tag `{unknown}`; `fstc info --symbols` lists them"
        )));
    }
    let mut options = limit
        .into_iter()
        .fold(ParadigmOptions::new(), ParadigmOptions::limit);
    options = keep.iter().fold(options, ParadigmOptions::keep);
    options = exclude.iter().fold(options, ParadigmOptions::exclude);
    let mut inflector = morphology.inflector();
    each_line(|lemma, out| {
        let paradigm = inflector.paradigm_with(lemma, &options);
        for inflection in &paradigm {
            writeln!(
                out,
                "{}\t{}\t{:.6}{}",
                inflection.analysis(),
                inflection.form(),
                inflection.weight(),
                mark(inflection)
            )?;
        }
        Ok(paradigm.is_cut())
    })
}
