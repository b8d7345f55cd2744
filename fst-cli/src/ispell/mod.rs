//! ispell's pipe protocol, by which editors ask a speller.

mod checker;
mod markup;
mod personal;

use std::io::{self, Write};
use std::path::PathBuf;

use fst_build::{Compiled, Grammar};

use crate::args::SpellArgs;
use crate::lines::Lines;
use crate::output::{Failure, print, tell, with_progress};
use checker::{Checker, Job};
use markup::{Deformatter, Markup};
use personal::Personal;

/// Editors read the first number to learn what the protocol offers.
const BANNER: &str = concat!(
    "@(#) International Ispell Version 3.2.06 (but really fstc ",
    env!("CARGO_PKG_VERSION"),
    ")"
);
const INSTALLED_DICTIONARIES: &str = "/usr/share/hunspell";

pub fn run(args: SpellArgs) -> Result<(), Failure> {
    if args.version > 0 {
        return print(format!("{BANNER}\n"));
    }
    let sources: Vec<PathBuf> = args
        .dictionary
        .map(find_dictionary)
        .into_iter()
        .chain(args.sources)
        .collect();
    let Some(first) = sources.first() else {
        return Err(Failure::Usage(
            "name the grammar, as a source or with `-d`".into(),
        ));
    };
    let compiled = compile_right_way_up(args.options.load(&sources)?.__one_way(false))?;
    let personal = Personal::new(args.personal, first);
    compiled.__check_output(personal.path(), &[])?;
    let mut checker = Checker::new(compiled.morphology(), args.threads, args.short_words);
    personal
        .each_word(|word| checker.add_word(word))
        .map_err(Failure::Message)?;
    let flags = [
        (args.tex, Markup::Tex),
        (args.html, Markup::Html),
        (args.nroff, Markup::Nroff),
    ];
    let markup = flags
        .into_iter()
        .find_map(|(is_on, markup)| is_on.then_some(markup));
    let mut ispell = Ispell {
        checker,
        personal,
        deformatter: Deformatter::new(markup.unwrap_or(Markup::Plain)),
        is_terse: false,
        has_failed: false,
    };
    let mut out = io::BufWriter::new(io::stdout().lock());
    if !args.list {
        writeln!(out, "{BANNER}")?;
        out.flush()?;
    }
    let mut lines = Lines::new();
    loop {
        let has_lines = if args.lines {
            lines.next_batch_lossy(|line| ispell.checker.queue(Job::ListWhole, line))?
        } else if args.list {
            lines.next_batch_lossy(|line| ispell.list(line))?
        } else {
            lines.next_batch(|_, line| {
                match line {
                    Some(line) => ispell.obey(line, &mut out)?,
                    None => ispell.checker.queue(Job::Refuse, ""),
                }
                Ok(())
            })?
        };
        if !has_lines {
            break;
        }
        if !ispell.checker.wants_more() {
            ispell.checker.run(&mut out)?;
        }
    }
    // The last paragraph ends with the input.
    ispell.checker.queue(Job::List, "");
    ispell.checker.run(&mut out)?;
    lines.finish()?;
    if ispell.has_failed {
        Err(Failure::Reported)
    } else {
        Ok(())
    }
}

/// What `-d` means by `name`: that file, or else the Hunspell dictionary that is called so.
fn find_dictionary(name: PathBuf) -> PathBuf {
    let file = [name.as_os_str(), ".dic".as_ref()]
        .into_iter()
        .collect::<std::ffi::OsString>();
    let listed = std::env::var_os("DICPATH").unwrap_or_default();
    let folders = [PathBuf::new()]
        .into_iter()
        .chain(std::env::split_paths(&listed));
    let mut paths = folders
        .chain([INSTALLED_DICTIONARIES.into()])
        .map(|folder| folder.join(&file));
    let found = paths.find(|path| path.is_file());
    found.filter(|_| !name.is_file()).unwrap_or(name)
}

/// Editors read standard error as part of the answer, so nothing is warned of. A file that would get
/// the warning `upside-down` is turned over instead, since no word has tags in it.
fn compile_right_way_up(grammar: Grammar) -> Result<Compiled, Failure> {
    let compile = |grammar: &Grammar| with_progress("compiling", || grammar.compile());
    let compiled = compile(&grammar)?;
    if compiled
        .warnings()
        .iter()
        .any(|warning| warning.code() == "upside-down")
    {
        return Ok(compile(&grammar.invert(true))?);
    }
    Ok(compiled)
}

struct Ispell<'a> {
    checker: Checker<'a>,
    personal: Personal,
    deformatter: Deformatter,
    /// Whether correct words get no answer.
    is_terse: bool,
    /// Whether the last try to save the personal dictionary has failed.
    has_failed: bool,
}

impl Ispell<'_> {
    /// `ispell -l`: takes in a line.
    fn list(&mut self, line: &str) {
        let prose = self.deformatter.prose(line);
        self.checker.queue_line(&prose, line.trim().is_empty());
    }

    /// `ispell -a`: obeys a command, or answers a line of text.
    fn obey(&mut self, line: &str, out: &mut impl Write) -> io::Result<()> {
        let word = line.get(1..).unwrap_or_default().trim();
        // The lines before are answered without the word that one of these adds.
        if line.starts_with(['*', '&', '@']) {
            self.checker.run(out)?;
        }
        match line.chars().next() {
            Some('*') => self.insert(word),
            Some('&') => self.insert(&word.to_lowercase()),
            Some('@') => self.checker.add_word(word),
            Some('#') => {
                let saved = self.personal.save();
                self.has_failed = saved
                    .map_err(|fault| tell(format_args!("error: {fault}")))
                    .is_err();
            }
            Some('!') => self.is_terse = true,
            Some('%') => self.is_terse = false,
            Some('+') => self.deformatter = Deformatter::new(Markup::Tex),
            // Ispell calls this nroff, but editors send it for all that is not TeX.
            Some('-') => self.deformatter = Deformatter::new(Markup::Plain),
            // This names a set of string characters, as `-T` does.
            Some('~') => {}
            Some('^') => self.answer(&line[1..], 1, out)?,
            _ => self.answer(line, 0, out)?,
        }
        Ok(())
    }

    fn insert(&mut self, word: &str) {
        if !word.is_empty() {
            self.checker.add_word(word);
            self.personal.add(word);
        }
    }

    /// Answers `text`, which has so many characters before it in its line as `offset` says. Threads wait for
    /// all the lines that have come.
    fn answer(&mut self, text: &str, offset: usize, out: &mut impl Write) -> io::Result<()> {
        let is_terse = self.is_terse;
        let prose = self.deformatter.prose(text);
        self.checker.queue(Job::Answer { offset, is_terse }, &prose);
        if self.checker.is_parallel() {
            return Ok(());
        }
        self.checker.run(out)
    }
}
