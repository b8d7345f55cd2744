//! `fstc`: compiles finite-state grammars, and looks words up in them.

mod answers;
mod args;
mod cascade;
mod inspect;
mod json;
mod lines;
mod load;
mod lookup;
mod output;
mod repeats;
mod scan;
mod streams;

use std::process::ExitCode;

use clap::Parser;
use fst_build::__private::{Direction, write_atomically};

use args::{CheckFormat, Command, Fstc, PrintFormat};
use load::compile;
use output::{Failure, print, with_progress};

fn main() -> ExitCode {
    run(Fstc::parse().command).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Compile { grammar, output } => {
            let compiled = compile(&grammar.load()?)?;
            let att = output.extension().is_some_and(|extension| extension == "att");
            let bytes = if att { compiled.to_att().into_bytes() } else { compiled.to_file() };
            write_atomically(&output, &bytes)
                .map_err(|error| Failure::Message(format!("cannot write `{}`: {error}", output.display())))
        }
        Command::Analyze(options) => lookup::run(&options, Direction::Analyze),
        Command::Generate(options) => lookup::run(&options, Direction::Generate),
        Command::Interactive { grammar } => inspect::interactive(&grammar.load()?),
        Command::Scan { text, format } => scan::print(&text, format),
        Command::Coverage { text, top } => scan::coverage(&text, top),
        Command::Check { grammar, format, all } => {
            let grammar = grammar.load()?;
            let diagnostics = with_progress("checking", || grammar.__compile(true))
                .map_or_else(|errors| errors, |(_, warnings)| warnings);
            match format {
                CheckFormat::Json => print(&diagnostics.iter().map(json::diagnostic).collect::<String>())?,
                CheckFormat::Text if all => diagnostics.iter().for_each(output::show),
                CheckFormat::Text => output::show_all(&diagnostics),
            }
            if diagnostics.has_errors() { Err(Failure::Reported) } else { Ok(()) }
        }
        Command::Test { mut grammar } => {
            let is_tests = |path: &mut std::path::PathBuf| {
                path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tsv"))
            };
            grammar.options.expect.extend(grammar.sources.extract_if(.., is_tests));
            if grammar.options.expect.is_empty() {
                return Err(Failure::Usage(
                    "name a .tsv file of expectations, or use `--expect FILE`".into(),
                ));
            }
            print(&format!("all {} expectations hold\n", compile(&grammar.load()?)?.expectations))
        }
        Command::Why { grammar, analysis, surface } => {
            let grammar = grammar.load()?;
            let lines = with_progress("compiling", || grammar.__why(analysis.as_deref(), surface.as_deref()));
            print(&(lines.inspect_err(output::show_all).map_err(|_| Failure::Reported)?.join("\n") + "\n"))
        }
        Command::Print { grammar, format } => {
            let compiled = compile(&grammar.load()?)?;
            print(&if format == PrintFormat::Att { compiled.to_att() } else { compiled.to_dot() })
        }
        Command::Pairs { grammar, limit, random, seed } => {
            inspect::pairs(&grammar.load()?, limit, seed.or(random.then_some(0)))
        }
        Command::Compare { grammar, with } => inspect::compare(&grammar, &with),
        Command::Info { grammar } => inspect::info(&grammar.load()?),
    }
}
