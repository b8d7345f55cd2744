//! `proc`: reads and writes Apertium's stream, in place of `lt-proc` and `hfst-proc`.

mod analysis;
mod args;
mod case;
mod generation;
mod lexer;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use fst_build::{Compiled, Grammar};
use fst_runtime::{Reading, Readings};

use crate::lines::Text;
use crate::load::compile;
use crate::output::Failure;
use crate::scan::MOST_HELD;
use analysis::Analyzer;
pub use args::ProcArgs;
use generation::Generator;
use lexer::{Event, Lexer, Malformed};

/// What turns the pieces of a stream into output.
trait Processor {
    /// `event` begins at the byte `offset` of the input.
    fn take(&mut self, event: Event<'_>, offset: usize, out: &mut Output) -> Result<(), Stop>;

    /// No more input has arrived yet. With `is_end`, none belongs with what came before.
    fn pause(&mut self, is_end: bool, out: &mut Output) -> Result<(), Stop>;
}

enum Stop {
    Malformed(Malformed),
    Io(io::Error),
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Stop::Io(error)
    }
}

struct Output {
    held: Vec<u8>,
    sink: Box<dyn Write>,
}

impl Output {
    fn flush(&mut self) -> io::Result<()> {
        self.sink.write_all(&self.held)?;
        self.held.clear();
        self.sink.flush()
    }

    #[inline]
    fn flush_if_full(&mut self) -> io::Result<()> {
        if self.held.len() > MOST_HELD {
            self.flush()
        } else {
            Ok(())
        }
    }
}

impl ProcArgs {
    /// The readings that `-N` and `--weight-classes` keep.
    #[inline]
    fn kept<'a>(
        &self,
        readings: &'a Readings<()>,
    ) -> impl Iterator<Item = Reading<'a, ()>> + use<'a> {
        let mut classes_left = self.weight_classes.map_or(usize::MAX, usize::from);
        let mut last = None;
        readings
            .iter()
            .take(self.analyses.map_or(usize::MAX, usize::from))
            .take_while(move |reading| {
                let is_new_class = last.replace(reading.weight()) != Some(reading.weight());
                classes_left
                    .checked_sub(usize::from(is_new_class))
                    .map(|left| classes_left = left)
                    .is_some()
            })
    }
}

pub fn run(args: &ProcArgs) -> Result<(), Failure> {
    // As in the other tools, an input file and an output file may follow the grammar.
    let sources = &args.grammar.sources;
    let files = sources[1..]
        .iter()
        .rev()
        .take(2)
        .take_while(|path| !args::is_source(path))
        .count();
    let (sources, files) = sources.split_at(sources.len() - files);
    let compiled = load(args, args.grammar.options.load(sources)?, &sources[0])?;

    let is_file = |index: usize| files.get(index).filter(|path| *path != Path::new("-"));
    let fault = |verb: &str, path: &Path, error| {
        Failure::Message(format!("cannot {verb} `{}`: {error}", path.display()))
    };
    let input: Box<dyn Read> = match is_file(0) {
        Some(path) => Box::new(File::open(path).map_err(|error| fault("read", path, error))?),
        None => Box::new(io::stdin()),
    };
    if let Some(path) = is_file(1) {
        let text = is_file(0).map_or("/dev/stdin".into(), PathBuf::clone);
        compiled.__check_output(path, &[text])?;
    }
    let sink: Box<dyn Write> = match is_file(1) {
        Some(path) => Box::new(File::create(path).map_err(|error| fault("write", path, error))?),
        None => Box::new(io::stdout()),
    };
    let mut input = Text::new(input).only_marked_encodings();
    let mut out = Output { held: vec![], sink };
    let outcome = if args.generates() {
        process(
            args,
            &mut input,
            &mut Generator::new(args, compiled.morphology()),
            &mut out,
        )
    } else {
        process(
            args,
            &mut input,
            &mut Analyzer::new(args, compiled.morphology()),
            &mut out,
        )
    };
    out.flush()?;
    outcome.map_err(|stop| match stop {
        Stop::Io(error) => error.into(),
        Stop::Malformed(Malformed { offset, what }) => Failure::Message(format!(
            "the stream is malformed at byte {}: {what}",
            input.mark() + offset
        )),
    })
}

/// A module's generator is an optimized-lookup file that reads analyses, so its tags seem to be on
/// the surface.
fn load(args: &ProcArgs, grammar: Grammar, first: &Path) -> Result<Compiled, Failure> {
    if !args.generates() || !Grammar::__is_binary(first) {
        return compile(&grammar);
    }
    let compiled = compile(&grammar.clone().allow("upside-down"))?;
    let is_tag = |name: &str| name.len() > 1 && name.starts_with(['<', '+']);
    let in_analyses = compiled
        .morphology()
        .tags()
        .filter(|tag| is_tag(tag))
        .count();
    let symbols = compiled.__inspect()?.symbols();
    let in_all = symbols.iter().filter(|name| is_tag(name)).count();
    if 2 * in_analyses < in_all && !args.grammar.options.is_on("invert") {
        compile(&grammar.invert(true))
    } else {
        Ok(compiled)
    }
}

fn process(
    args: &ProcArgs,
    input: &mut Text<impl Read>,
    processor: &mut impl Processor,
    out: &mut Output,
) -> Result<(), Stop> {
    let mut lexer = Lexer::default();
    let mut text = String::new();
    let mut consumed = 0;
    // Without `-z`, a NUL ends the stream.
    let mut ended_at = None;
    let mut read_all = || {
        while !input.is_done() {
            text.clear();
            input.read(&mut text)?;
            let valid = input
                .first_invalid()
                .map_or(text.len(), |offset| offset - consumed);
            lexer.feed(&text[..valid], consumed, |event, offset| {
                match (event, ended_at) {
                    (_, Some(offset)) => Err(Stop::Malformed(Malformed {
                        offset,
                        what: "more follows this NUL; use `-z`".into(),
                    })),
                    (Event::Nul, _) if args.null_flush => {
                        processor.pause(true, out)?;
                        out.held.push(0);
                        Ok(out.flush()?)
                    }
                    (Event::Nul, _) => {
                        ended_at = Some(offset);
                        Ok(())
                    }
                    (event, _) => processor.take(event, offset, out),
                }
            })?;
            consumed += valid;
            if valid < text.len() {
                return Err(Stop::Malformed(Malformed {
                    offset: consumed,
                    what: "this is not UTF-8".into(),
                }));
            }
            processor.pause(false, out)?;
            out.flush()?;
        }
        lexer.finish()
    };
    let outcome = read_all();
    // The words before a fault are still answered.
    let ending = processor.pause(true, out);
    outcome.and(ending)
}
