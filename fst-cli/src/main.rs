//! `fstc`: compiles finite-state grammars, and looks words up in them.

mod args;
mod json;
mod lines;
mod lookup;
mod output;

use std::process::ExitCode;

use clap::Parser;
use fst_build::__private::{Direction, write_atomically};

use args::{CheckFormat, Command, Fstc};
use output::{Failure, accept, print};

fn main() -> ExitCode {
    run(Fstc::parse().command).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Compile { grammar, output } => {
            let compiled = accept(grammar.load()?.__compile())?;
            let att = output.extension().is_some_and(|extension| extension == "att");
            let bytes = if att { compiled.to_att().into_bytes() } else { compiled.to_file() };
            write_atomically(&output, &bytes)
                .map_err(|error| Failure::Message(format!("cannot write `{}`: {error}", output.display())))
        }
        Command::Analyze(options) => lookup::run(&options, Direction::Analyze),
        Command::Generate(options) => lookup::run(&options, Direction::Generate),
        Command::Check { grammar, format, all } => {
            let diagnostics =
                grammar.load()?.__compile().map_or_else(|errors| errors, |(_, warnings)| warnings);
            match format {
                CheckFormat::Json => print(&diagnostics.iter().map(json::diagnostic).collect::<String>())?,
                CheckFormat::Text if all => diagnostics.iter().for_each(output::show),
                CheckFormat::Text => output::show_all(&diagnostics),
            }
            if diagnostics.has_errors() { Err(Failure::Reported) } else { Ok(()) }
        }
    }
}
