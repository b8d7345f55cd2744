//! `scan`, `tag` and `coverage`: running text from standard input.

use std::collections::HashMap;
use std::fmt::Write;
use std::io::{self, IsTerminal, Read};
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};

use fst_build::__private::printable;
use fst_build::Compiled;
use fst_runtime::TokenKind;
use fst_stream::{Conllu, Cut, Format, Scanner};

use crate::args::{GrammarArgs, StreamFormat, TagInput, TextArgs};
use crate::load::compile;
use crate::output::{self, Failure, excerpt, progress, tell, tell_cut};

/// `tag` names so many of the places where it was cut, and counts the rest.
const MAX_CUTS_SHOWN: usize = 5;

fn scanner<'a>(compiled: &'a Compiled, args: &TextArgs) -> Scanner<'a> {
    Scanner::new(compiled.morphology())
        .boundaries(!args.no_boundaries)
        .on_cut(&tell_cut)
}

/// Standard input, which shows how much of it has been read unless it is `quiet` or typed.
fn input(quiet: bool) -> Box<dyn Read> {
    if quiet || io::stdin().is_terminal() {
        Box::new(io::stdin())
    } else {
        Box::new(progress("{spinner} {bytes} read, {elapsed}").wrap_read(io::stdin()))
    }
}

pub fn print(
    args: &TextArgs,
    format: StreamFormat,
    most: Option<NonZeroUsize>,
    weights: bool,
) -> Result<(), Failure> {
    let compiled = compile(&args.grammar.load()?)?;
    let format = match format {
        StreamFormat::Apertium => Format::Apertium,
        StreamFormat::Cg => Format::Cg,
        StreamFormat::Jsonl => Format::JsonLines,
    };
    let scanner = scanner(&compiled, args)
        .format(format)
        .n_best(most)
        .weights(weights);
    Ok(scanner.run(input(io::stdout().is_terminal()), io::stdout())?)
}

pub fn tag(grammar: &GrammarArgs, kind: TagInput, threads: NonZeroUsize) -> Result<(), Failure> {
    let compiled = compile(&grammar.load()?)?;
    let cuts = AtomicUsize::new(0);
    let on_cut = |cut: &Cut| {
        if cuts.fetch_add(1, Ordering::Relaxed) < MAX_CUTS_SHOWN {
            tell_tagging_cut(cut, kind);
        }
    };
    let mut writer = Conllu::new(compiled.morphology())
        .threads(threads)
        .on_cut(&on_cut);
    let input = input(io::stdout().is_terminal());
    let outcome = match kind {
        TagInput::Text => writer.tag_text(input, io::stdout()),
        TagInput::Conllu => writer.tag_conllu(input, io::stdout()),
    };
    // Freeing its words one by one would take a few per cent of a short run.
    std::mem::forget(writer);
    let count = cuts.load(Ordering::Relaxed);
    if count > MAX_CUTS_SHOWN {
        tell(format_args!(
            "warning: tagging was cut at a limit {count} times, of which the first {MAX_CUTS_SHOWN} are shown"
        ));
    }
    Ok(outcome?)
}

fn tell_tagging_cut(cut: &Cut, kind: TagInput) {
    let (word, line) = (excerpt(&cut.word), cut.line);
    if cut.is_sentence {
        let (limit, advice) = match kind {
            TagInput::Text => (
                "500 tokens or 1 MiB",
                "a full stop and a space, or an empty line, ends one sooner",
            ),
            TagInput::Conllu => ("1 MiB", "end each sentence with an empty line"),
        };
        tell(format_args!(
            "warning: a sentence was cut at the limit of {limit} after `{word}` in line {line}; {advice}"
        ));
    } else {
        tell(format_args!(
            "warning: the readings of `{word}` in line {line} were cut at the limit of 24, so the right one may be missed"
        ));
    }
}

pub fn coverage(args: &TextArgs, top: usize) -> Result<(), Failure> {
    let compiled = compile(&args.grammar.load()?)?;
    let mut known = 0;
    let mut unknown = HashMap::<String, usize>::new();
    let outcome =
        scanner(&compiled, args).each_token(input(false), |token, _| match token.kind() {
            TokenKind::Between => {}
            TokenKind::Known if !token.is_guessed() => known += 1,
            _ => *unknown.entry(token.text().into()).or_default() += 1,
        });
    let total = known + unknown.values().sum::<usize>();
    let mut text = format!(
        "{known} of {total} tokens are analysed: {:.1}%\n",
        100.0 * known as f64 / total.max(1) as f64
    );
    let mut commonest: Vec<(String, usize)> = unknown.into_iter().collect();
    commonest.sort_by(|a, b| b.1.cmp(&a.1).then(a.0.cmp(&b.0)));
    for (word, count) in commonest.iter().take(top) {
        _ = writeln!(text, "{count}\t{}", printable(word));
    }
    output::print(&text)?;
    Ok(outcome?)
}
