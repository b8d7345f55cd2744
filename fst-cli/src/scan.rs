//! `scan` and `coverage`: running text, read a piece at a time.

use std::collections::HashMap;
use std::fmt::Write;
use std::io::{self, IsTerminal};

use fst_build::__private::{Direction, printable};
use fst_runtime::__private::Table;
use fst_runtime::{Token, TokenKind};

use crate::args::{StreamFormat, TextArgs};
use crate::lines::Batches;
use crate::load::{compile, layout};
use crate::output::{self, Failure, progress, tell};
use crate::streams::Stream;

/// Within a long line, a token is settled once this much follows it: more than any match can span.
const LOOKAHEAD: usize = 1 << 14;

/// Calls `visit` on each token with the offset of its piece of text, and prints what that adds to its string.
fn each_token(
    layout: &[u8],
    args: &TextArgs,
    quiet: bool,
    mut visit: impl FnMut(&Token<'_, ()>, usize, &mut String),
) -> Result<(), Failure> {
    let (table, mut input) = (Table::new(layout, None), Batches::new(io::stdin()));
    let (mut bytes, mut text, mut out, mut offset, mut invalid) =
        (vec![], String::new(), String::new(), 0, false);
    let bar = (!quiet && !io::stdin().is_terminal()).then(|| progress("{spinner} {bytes} read, {elapsed}"));
    while !input.is_done() {
        input.read(&mut bytes)?;
        // A character that is cut in two waits for its other half.
        let unfinished = bytes
            .utf8_chunks()
            .last()
            .map_or(0, |chunk| if input.is_done() { 0 } else { chunk.invalid().len() });
        let whole = bytes.drain(..bytes.len() - unfinished);
        invalid |= str::from_utf8(whole.as_slice()).is_err();
        text += &String::from_utf8_lossy(whole.as_slice());
        drop(whole);
        let settled = if input.is_done() { text.len() } else { text.rfind('\n').map_or(0, |end| end + 1) };
        let long = text.len() - settled > 2 * LOOKAHEAD;
        let (piece, mut done) = (if long { &text[..] } else { &text[..settled] }, 0);
        // No match spans lines, so the tokens don't depend on how the input arrives.
        for line in piece.split_inclusive('\n') {
            let (scan, start) = (table.scan(line), done);
            let tokens = if args.no_boundaries { scan.without_boundaries() } else { scan };
            for token in
                tokens.take_while(|token| !long || start + token.range().start + LOOKAHEAD < piece.len())
            {
                visit(&token, offset + start, &mut out);
                done = start + token.range().end;
            }
        }
        text.drain(..done);
        offset += done;
        output::print(&std::mem::take(&mut out))?;
        bar.iter().for_each(|bar| bar.set_position(offset as u64));
    }
    drop(bar);
    if invalid {
        tell("error: the input is not all valid UTF-8; U+FFFD stands for what isn't");
        return Err(Failure::Reported);
    }
    Ok(())
}

pub fn print(args: &TextArgs, format: StreamFormat) -> Result<(), Failure> {
    let compiled = compile(&args.grammar.load()?)?;
    let stream = Stream { format, tags: compiled.tags() };
    let quiet = io::stdout().is_terminal();
    each_token(&compiled.layouts[Direction::Analyze as usize], args, quiet, |token, offset, out| {
        stream.write(token, offset, out)
    })
}

pub fn coverage(args: &TextArgs, top: usize) -> Result<(), Failure> {
    let (mut known, mut unknown) = (0, HashMap::<String, usize>::new());
    let outcome = each_token(
        &layout(&args.grammar.load()?, Direction::Analyze)?,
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
    commonest.iter().take(top).for_each(|(word, count)| _ = writeln!(text, "{count}\t{}", printable(word)));
    output::print(&text).and(outcome)
}
