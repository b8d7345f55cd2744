//! ispell's pipe protocol, by which editors ask a speller.

use std::collections::BTreeSet;
use std::fs::{self, OpenOptions};
use std::io::{self, BufRead, Write};
use std::ops::Range;
use std::path::PathBuf;

use fst_runtime::{Morphology, Speller};

use crate::args::SpellArgs;
use crate::load::compile;
use crate::output::{Failure, print};

/// Editors read the first number to learn what the protocol offers.
const BANNER: &str = concat!(
    "@(#) International Ispell Version 3.2.06 (but really fstc ",
    env!("CARGO_PKG_VERSION"),
    ")"
);
/// As many as an editor's menu shows.
const SUGGESTIONS: usize = 10;

pub fn run(args: SpellArgs) -> Result<(), Failure> {
    if args.version > 0 {
        return print(format!("{BANNER}\n"));
    }
    let sources = Vec::from_iter(args.dictionary.into_iter().chain(args.sources));
    if sources.is_empty() {
        return Err(Failure::Usage(
            "name the grammar, as a source or with `-d`".into(),
        ));
    }
    // Editors read standard error as part of the answer, so nothing may be warned of there.
    let compiled = compile(
        &args
            .options
            .load(&sources)?
            .allow("warnings")
            .__one_way(false),
    )?;
    let mut ispell = Ispell::new(compiled.morphology(), args.personal)?;
    let (input, out) = (io::stdin().lock(), io::BufWriter::new(io::stdout().lock()));
    Ok(if args.list {
        ispell.list(input, out)
    } else {
        ispell.converse(input, out)
    }?)
}

/// A speller with the words that its user has added.
struct Ispell<'a> {
    speller: Speller<'a>,
    added: BTreeSet<String>,
    /// The user's own list of words, one to a line, and what it has yet to get.
    personal: Option<PathBuf>,
    unsaved: Vec<String>,
    /// Whether correct words get no answer.
    is_terse: bool,
}

impl<'a> Ispell<'a> {
    /// The file `personal` need not be there yet.
    fn new(morphology: Morphology<'a>, personal: Option<PathBuf>) -> io::Result<Self> {
        let listed = match personal.as_ref().map(fs::read) {
            Some(Err(error)) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            Some(Ok(bytes)) => String::from_utf8_lossy(&bytes).into_owned(),
            _ => String::new(),
        };
        let words = listed.trim_start_matches('\u{feff}').split_whitespace();
        Ok(Ispell {
            speller: morphology.speller(),
            added: words.map(String::from).collect(),
            personal,
            unsaved: vec![],
            is_terse: false,
        })
    }

    fn misspellings(&mut self, line: &str) -> Vec<Range<usize>> {
        let mut wrong = self.speller.misspellings(line);
        wrong.retain(|range| {
            let word = &line[range.clone()];
            !self.added.contains(word) && !self.added.contains(&word.to_lowercase())
        });
        wrong
    }

    /// `ispell -l`: writes each misspelt word on a line.
    fn list(&mut self, input: impl BufRead, mut out: impl Write) -> io::Result<()> {
        for line in input.split(b'\n') {
            let line = String::from_utf8_lossy(&line?).into_owned();
            for range in self.misspellings(&line) {
                writeln!(out, "{}", &line[range])?;
            }
        }
        out.flush()
    }

    /// `ispell -a`: answers each line of text, and obeys each command.
    fn converse(&mut self, input: impl BufRead, mut out: impl Write) -> io::Result<()> {
        writeln!(out, "{BANNER}")?;
        out.flush()?;
        for line in input.split(b'\n') {
            let line = String::from_utf8_lossy(&line?).into_owned();
            let word = line.get(1..).unwrap_or_default().trim();
            match line.chars().next() {
                Some('*') => self.add(word.into()),
                Some('&') => self.add(word.to_lowercase()),
                Some('@') => _ = self.added.insert(word.into()),
                Some('#') => self.save()?,
                Some('!') => self.is_terse = true,
                Some('%') => self.is_terse = false,
                // These choose how TeX and nroff are read. All text is taken to be plain.
                Some('+' | '-' | '~') => {}
                _ => self.answer(&line, &mut out)?,
            }
        }
        Ok(())
    }

    fn add(&mut self, word: String) {
        self.added.insert(word.clone());
        self.unsaved.push(word);
    }

    fn save(&mut self) -> io::Result<()> {
        let Some(path) = self.personal.as_ref().filter(|_| !self.unsaved.is_empty()) else {
            return Ok(());
        };
        let is_unended =
            fs::read(path).is_ok_and(|bytes| bytes.last().is_some_and(|&last| last != b'\n'));
        let mut file = OpenOptions::new().create(true).append(true).open(path)?;
        let words = std::mem::take(&mut self.unsaved).join("\n");
        writeln!(file, "{}{words}", if is_unended { "\n" } else { "" })
    }

    /// Each word gets a line: `*` if it is right, `&` with suggestions, or `#` with none. Offsets
    /// count characters from the start of the line, with any `^`.
    fn answer(&mut self, line: &str, out: &mut impl Write) -> io::Result<()> {
        let mut done = 0;
        let mut offset = 0;
        for range in self
            .misspellings(line)
            .into_iter()
            .chain(Some(line.len()..line.len()))
        {
            let (before, word) = (&line[done..range.start], &line[range.clone()]);
            let correct = before
                .split_whitespace()
                .filter(|chunk| chunk.contains(char::is_alphabetic));
            for _ in correct.filter(|_| !self.is_terse) {
                writeln!(out, "*")?;
            }
            if word.is_empty() {
                break;
            }
            offset += before.chars().count();
            let suggestions = self.speller.suggest(word, SUGGESTIONS);
            let others = suggestions.iter().map(|other| other.as_str());
            // The protocol has no way to write a comma in a suggestion.
            let others: Vec<&str> = others
                .filter(|other| *other != word && !other.contains(','))
                .collect();
            match others.len() {
                0 => writeln!(out, "# {word} {offset}")?,
                count => writeln!(out, "& {word} {count} {offset}: {}", others.join(", "))?,
            }
            offset += word.chars().count();
            done = range.end;
        }
        writeln!(out)?;
        out.flush()
    }
}
