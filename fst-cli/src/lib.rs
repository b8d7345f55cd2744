//! `fstc`: compiles finite-state grammars, and looks words up in them.

mod answers;
mod args;
mod blanks;
mod inflect;
mod compare;
mod gloss;
mod init;
mod inspect;
mod json;
mod ispell;
mod lines;
mod load;
mod lookup;
mod options;
mod output;
mod page;
mod proc;
mod repeats;
mod scan;
mod segment;
mod serve;
mod signals;
mod test;
mod words;

use std::ffi::OsString;

use clap::Parser;

use args::{CheckFormat, Command, Fstc, PrintFormat};
use load::{Direction, compile};
use output::{Failure, print, with_progress};

/// Runs `fstc` on a command line, and gives its exit status. The Python package installs it this
/// way.
#[doc(hidden)]
pub fn fstc(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = with_command_first(arguments.into_iter().collect());
    let command = Fstc::parse_from(arguments).command;
    let reads_text = matches!(
        command,
        Command::Tag { .. }
            | Command::Scan { .. }
            | Command::Coverage { .. }
            | Command::Tokenize(_)
            | Command::Spell(_)
    );
    match run(command) {
        Ok(()) => 0,
        Err(failure) if reads_text => failure.for_reader_of_text().status(),
        Err(failure) => failure.status(),
    }
}

/// Other programs put their own flags straight after the name of ours: Apertium's driver `-z`, and
/// an editor those of ispell.
fn with_command_first(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let flags = arguments
        .iter()
        .skip(1)
        .take_while(|argument| *argument == "-z")
        .count();
    if arguments
        .get(flags + 1)
        .is_some_and(|command| command == "proc")
    {
        arguments.swap(1, flags + 1);
    } else if arguments.get(1).is_some_and(is_ispell_flag) {
        arguments.insert(1, "spell".into());
    }
    arguments
}

/// Whether `argument` is a short flag that `fstc` itself doesn't have.
fn is_ispell_flag(argument: &OsString) -> bool {
    matches!(argument.as_encoded_bytes(), [b'-', letter, ..] if !b"-hVz".contains(letter))
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Compile { grammar, output } => {
            let compiled = compile(&grammar.load()?)?;
            signals::stop_between_writes();
            output::show_all(&compiled.save(output)?);
            Ok(())
        }
        Command::Codegen {
            sources,
            output,
            check,
            options,
        } => {
            let compiled = compile(&options.load(&sources)?)?;
            if !check {
                signals::stop_between_writes();
                return Ok(compiled.write_module(output)?);
            }
            let stale = compiled.stale_module_files(output)?;
            let names: Vec<String> = stale
                .iter()
                .map(|path| format!("`{}`", path.display()))
                .collect();
            if names.is_empty() {
                return Ok(());
            }
            let names = names.join(", ");
            Err(Failure::Message(format!(
                "out of date: {names}; run this again without `--check`"
            )))
        }
        Command::Analyze(options) => lookup::run(&options, Direction::Analyze),
        Command::Generate(options) => lookup::run(&options, Direction::Generate),
        Command::Interactive { grammar } => inspect::interactive(&grammar.load()?),
        Command::Scan {
            text,
            format,
            best,
            weights,
        } => scan::print(&text, format, best.most(), weights),
        Command::Tag {
            grammar,
            input,
            threads,
        } => scan::tag(&grammar, input, threads),
        Command::Proc(args) => proc::run(&args),
        Command::Suggest {
            grammar,
            limit,
            distance,
        } => words::suggest(&grammar.load()?.__one_way(false), limit, distance),
        Command::Tokenize(args) => {
            let compiled = load::compile(&args.grammar.load()?.__one_way(false))?;
            let stream = args.stream(compiled.morphology()).on_cut(&output::tell_cut);
            Ok(stream.run(std::io::stdin(), std::io::stdout())?)
        }
        Command::Init { folder } => init::run(&folder),
        Command::Page(args) => page::run(&args),
        Command::Serve(args) => serve::run(&args),
        Command::Spell(args) => ispell::run(args),
        Command::Complete { grammar, limit } => {
            words::complete(&grammar.load()?.__one_way(false), limit)
        }
        Command::Inflect { grammar } => inflect::inflect(&grammar.load()?),
        Command::Guess { grammar } => inflect::guess(grammar.load()?),
        Command::Paradigm {
            grammar,
            table: true,
            ..
        } => inflect::tables(&grammar.load()?),
        Command::Paradigm {
            grammar,
            limit,
            keep,
            exclude,
            table: false,
        } => inflect::paradigm(&grammar.load()?, limit, &keep, &exclude),
        Command::Segment { grammar, threads } => lookup::segment(&grammar, threads),
        Command::Gloss(args) => gloss::run(&args),
        Command::Coverage { text, top } => scan::coverage(&text, top),
        Command::Check {
            grammar,
            format,
            all,
        } => {
            let main_source = grammar.sources[0].clone();
            let grammar = grammar.load()?;
            let diagnostics = with_progress("checking", || grammar.check());
            match format {
                CheckFormat::Json => {
                    let mut lines = vec![];
                    diagnostics
                        .iter()
                        .for_each(|diagnostic| json::write_diagnostic(diagnostic, &mut lines));
                    print(lines)?;
                }
                CheckFormat::Short => {
                    let line = |diagnostic| output::short_line(diagnostic, &main_source);
                    print(diagnostics.iter().map(line).collect::<String>())?;
                }
                CheckFormat::Text if all => diagnostics.iter().for_each(output::show),
                CheckFormat::Text => output::show_all(&diagnostics),
            }
            if diagnostics.has_errors() {
                Err(Failure::Reported)
            } else {
                Ok(())
            }
        }
        Command::Test { grammar, all } => test::run(grammar, all),
        Command::Why {
            grammar,
            analysis,
            surface,
        } => {
            let grammar = grammar.load()?;
            let lines = with_progress("compiling", || {
                grammar.why(analysis.as_deref(), surface.as_deref())
            })?;
            print(lines.join("\n") + "\n")
        }
        Command::Print { grammar, format } => {
            let compiled = compile(&grammar.load()?)?;
            let transducer = compiled.__inspect()?;
            print(if format == PrintFormat::Att {
                transducer.to_att()
            } else {
                transducer.to_dot()
            })
        }
        Command::Pairs {
            grammar,
            limit,
            random,
            seed,
        } => inspect::pairs(&grammar.load()?, limit, seed.or(random.then_some(0))),
        Command::Compare(args) => compare::run(&args),
        Command::Info {
            grammar,
            symbols: false,
        } => inspect::info(&grammar.load()?),
        Command::Info {
            grammar,
            symbols: true,
        } => inspect::symbols(&grammar.load()?),
    }
}
