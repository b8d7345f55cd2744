//! `compare`: the pairs that a second grammar has lost and gained.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use fst_build::__private::{Diff, Difference, Direction, printable};
use fst_runtime::{Morphology, TokenKind};
use fst_stream::Scanner;

use crate::args::GrammarArgs;
use crate::load::compile;
use crate::output::{Failure, print, tell_cut, with_progress};

#[derive(Args)]
pub struct CompareArgs {
    /// The sources of the second grammar, if there are not just two files
    #[arg(long, value_name = "SOURCE", num_args = 1..)]
    with: Vec<PathBuf>,
    /// Compare only the analyses of the words of this text; - is standard input
    #[arg(long, value_name = "FILE")]
    text: Option<PathBuf>,
    /// The most lost pairs to list, and the most gained
    #[arg(long, short = 'n', value_name = "N", default_value_t = 100)]
    limit: usize,
    #[command(flatten)]
    grammar: GrammarArgs,
}

pub fn run(args: &CompareArgs) -> Result<(), Failure> {
    let GrammarArgs { sources, options } = &args.grammar;
    let (first, second) = match (&sources[..], &args.with[..]) {
        ([_, _], []) => sources.split_at(1),
        (_, []) => {
            return Err(Failure::Usage(
                "name two files, or give the second grammar's sources after `--with`".into(),
            ));
        }
        both => both,
    };
    let text = args.text.as_deref().map(read).transpose()?;
    let first = compile(&options.load(first)?)?;
    let second = compile(&options.load(second)?)?;
    let (diff, scope) = if let Some(text) = text {
        let (diff, words) = diff_of_text([first.morphology(), second.morphology()], &text)?;
        let changed =
            BTreeSet::from_iter(diff.differences.iter().map(|found| &found.surface)).len();
        let share = if changed == 0 {
            " on all".to_owned()
        } else {
            format!(", in {changed}")
        };
        (
            diff,
            format!("{share} of the text's {words} different words"),
        )
    } else {
        let (first, second) = (first.__inspect()?, second.__inspect()?);
        (
            with_progress("comparing", || first.compare(second)),
            String::new(),
        )
    };
    let report = match (diff.differences.is_empty(), diff.is_cut, diff.tried) {
        (true, [false, false], _) => return print(format!("equivalent{scope}\n")),
        (true, ..) if diff.has_unlisted => "undecided: their own words, the spellings that they accept or their Hunspell rules differ; compare those with `--text`\n".into(),
        (true, _, 0) => "undecided: can't tell, as they are too large to compare\n".into(),
        (true, _, tried) => format!(
            "undecided: can't tell, as they align symbols differently, and agree on the {tried} shortest such pairs\n"
        ),
        (false, ..) => listing(&diff, args.limit, &scope),
    };
    print(report).and(Err(Failure::Reported))
}

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = vec![];
    let outcome = if path == Path::new("-") {
        io::stdin().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    outcome
        .map_err(|error| Failure::Message(format!("cannot read `{}`: {error}", path.display())))?;
    Ok(bytes)
}

/// The differences in the analyses of the words that either grammar finds in `text`, and how many
/// different words those are.
fn diff_of_text(grammars: [Morphology<'_>; 2], text: &[u8]) -> Result<(Diff, usize), Failure> {
    let mut words = BTreeSet::new();
    for grammar in grammars {
        Scanner::new(grammar)
            .on_cut(&tell_cut)
            .each_token(text, |token, _| {
                if token.kind() != TokenKind::Between && !words.contains(token.text()) {
                    words.insert(token.text().to_owned());
                }
            })?;
    }
    let mut differences = vec![];
    for word in &words {
        let mut analyses: BTreeMap<String, [Option<f32>; 2]> = BTreeMap::new();
        for (index, grammar) in grammars.iter().enumerate() {
            let whole = grammar
                .scan(word)
                .next()
                .filter(|token| token.text() == word);
            for reading in whole.iter().flat_map(|token| token.readings()) {
                analyses.entry(reading.to_string()).or_default()[index] = Some(reading.weight());
            }
        }
        let changed = analyses
            .into_iter()
            .filter(|(_, weights)| !Difference::is_rounding(*weights));
        differences.extend(changed.map(|(analysis, weights)| Difference {
            analysis,
            surface: word.clone(),
            weights,
            only_in: None,
        }));
    }
    Ok((Diff::of(differences), words.len()))
}

/// The first `limit` differences of each kind, and then their numbers.
fn listing(diff: &Diff, limit: usize, scope: &str) -> String {
    let kinds = [
        ('-', [true, false], "lost", diff.is_cut[0]),
        ('+', [false, true], "gained", diff.is_cut[1]),
        (
            '~',
            [true, true],
            "with another weight",
            diff.is_cut == [true; 2],
        ),
    ];
    let mut text = String::new();
    let mut counts = vec![];
    let mut is_partial = false;
    for (sign, presence, name, is_cut) in kinds {
        let is_of_kind =
            |found: &&Difference| found.weights.map(|weight| weight.is_some()) == presence;
        let all: Vec<&Difference> = diff.differences.iter().filter(is_of_kind).collect();
        for found in all.iter().take(limit) {
            _ = write!(
                text,
                "{sign} {}\t{}",
                printable(&found.analysis),
                printable(&found.surface)
            );
            if let [Some(first), Some(second)] = found.weights {
                _ = write!(text, "\t{first} -> {second}");
            }
            text += match found.only_in {
                Some(Direction::Analyze) => "\tin analysis only\n",
                Some(Direction::Generate) => "\tin generation only\n",
                None => "\n",
            };
        }
        is_partial |= all.len() > limit;
        if sign != '~' || !all.is_empty() {
            let bound = if is_cut { "at least " } else { "" };
            counts.push(format!("{bound}{} {name}", all.len()));
        }
    }
    let advice = if is_partial { "; `-n` lists more" } else { "" };
    format!("{text}different: {}{scope}{advice}\n", counts.join(", "))
}
