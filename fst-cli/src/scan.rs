//! `scan` and `coverage`: running text, read a piece at a time.

use std::collections::HashMap;
use std::fmt::Write;
use std::io::{self, IsTerminal};

use fst_build::__private::printable;
use fst_runtime::{Morphology, Token, TokenKind};

use crate::args::{StreamFormat, TextArgs};
use crate::lines::Text;
use crate::load::compile;
use crate::output::{self, Failure, progress, tell};
use crate::streams::Stream;

/// Within a long line, a token is settled once this many bytes follow it: more than any match can
/// span.
pub const LOOKAHEAD: usize = 1 << 14;
/// Output is written once there is this much, since one word can have a mebibyte of readings.
pub const MOST_HELD: usize = 1 << 18;

/// Says that the readings of the token at the byte `offset` were cut.
pub fn tell_cut(token: &str, offset: usize) {
    let token = printable(token);
    tell(format_args!(
        "warning: the results for `{token}` at byte {offset} were cut at a limit, so there may be more"
    ));
}

/// Calls `visit` on each token with its offset in the input, and prints what that writes.
fn each_token(
    morphology: Morphology<'_>,
    args: &TextArgs,
    quiet: bool,
    mut visit: impl FnMut(&Token<'_, ()>, usize, &mut Vec<u8>),
) -> Result<(), Failure> {
    let mut input = Text::new(io::stdin());
    let mut text = String::new();
    let mut out = vec![];
    let mut consumed = 0;
    let bar = (!quiet && !io::stdin().is_terminal())
        .then(|| progress("{spinner} {bytes} read, {elapsed}"));
    while !input.is_done() {
        input.read(&mut text)?;
        let settled = if input.is_done() {
            text.len()
        } else {
            text.rfind('\n').map_or(0, |end| end + 1)
        };
        let is_long = text.len() - settled > 2 * LOOKAHEAD;
        let piece = if is_long { &text[..] } else { &text[..settled] };
        let mut done = 0;
        // No match spans lines, so the tokens don't depend on how the input arrives.
        for line in piece.split_inclusive('\n') {
            let start = done;
            let mut tokens = morphology.scan(line);
            if args.no_boundaries {
                tokens = tokens.without_boundaries();
            }
            while let Some(token) = tokens.advance()
                && !(is_long && done + LOOKAHEAD >= piece.len())
            {
                let offset = input.mark() + consumed + done;
                visit(token, offset, &mut out);
                if token.readings().is_cut() {
                    tell_cut(token.text(), offset);
                }
                if out.len() > MOST_HELD {
                    output::print(&out)?;
                    out.clear();
                }
                done = start + token.range().end;
            }
        }
        text.drain(..done);
        consumed += done;
        output::print(&out)?;
        out.clear();
        bar.iter().for_each(|bar| bar.set_position(consumed as u64));
    }
    drop(bar);
    if input.first_invalid().is_some() {
        tell("error: the input is not all valid UTF-8; U+FFFD stands for what isn't");
        return Err(Failure::Reported);
    }
    Ok(())
}

pub fn print(
    args: &TextArgs,
    format: StreamFormat,
    most: Option<usize>,
    weights: bool,
) -> Result<(), Failure> {
    let compiled = compile(&args.grammar.load()?)?;
    let stream = Stream::new(compiled.morphology(), format, most, weights);
    let quiet = io::stdout().is_terminal();
    each_token(compiled.morphology(), args, quiet, |token, offset, out| {
        stream.write(token, offset, out)
    })
}

pub fn coverage(args: &TextArgs, top: usize) -> Result<(), Failure> {
    let compiled = compile(&args.grammar.load()?)?;
    let mut known = 0;
    let mut unknown = HashMap::<String, usize>::new();
    let outcome = each_token(
        compiled.morphology(),
        args,
        false,
        |token, _, _| match token.kind() {
            TokenKind::Known => known += 1,
            TokenKind::Unknown => *unknown.entry(token.text().into()).or_default() += 1,
            _ => {}
        },
    );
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
    output::print(&text).and(outcome)
}
