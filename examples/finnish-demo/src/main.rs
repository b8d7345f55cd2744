//! Analyses its arguments, or else the lines of standard input.

use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use finnish_demo::finnish::{self, Readings};
use fst_runtime::TokenKind;

const USAGE: &str = "usage: finnish-demo [--generate | --text] [INPUT...]

Analyses each INPUT, or each line of standard input if there is none.
  --generate  turn analyses such as talo<n><pl><ine> into words
  --text      analyse running text";

/// Writes as `fstc` and `hfst-lookup` do.
fn write(input: &str, readings: &Readings, out: &mut impl Write) -> io::Result<()> {
    for reading in readings {
        writeln!(out, "{input}\t{reading}\t{:.6}", reading.weight())?;
    }
    if readings.is_empty() {
        writeln!(out, "{input}\t{input}+?\tinf")?;
    }
    writeln!(out)
}

fn run(mode: &str, inputs: impl Iterator<Item = io::Result<String>>) -> io::Result<()> {
    let (mut out, mut readings) = (io::BufWriter::new(io::stdout().lock()), Readings::new());
    for input in inputs {
        let input = input?;
        let input = input.trim_start_matches('\u{feff}').trim_end();
        if mode == "--text" {
            let mut words = finnish::scan(input).filter(|token| token.kind() != TokenKind::Between);
            words.try_for_each(|word| write(word.text(), word.readings(), &mut out))?;
        } else {
            let look_up = if mode == "--generate" { finnish::generate_into } else { finnish::analyze_into };
            look_up(input, &mut readings);
            write(input, &readings, &mut out)?;
        }
        out.flush()?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments = std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let (options, inputs): (Vec<String>, Vec<String>) =
        arguments.partition(|argument| argument.starts_with("--"));
    let mode = match &options.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => "",
        &[mode @ ("--generate" | "--text")] => mode,
        ["--help"] => {
            return writeln!(io::stdout(), "{USAGE}").map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    let lines = io::stdin()
        .lock()
        .split(b'\n')
        .map(|line| line.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()));
    match if inputs.is_empty() { run(mode, lines) } else { run(mode, inputs.into_iter().map(Ok)) } {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
