//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use fst_build::Grammar;

use crate::output::Failure;

/// Compiles finite-state grammars, and looks words up in them.
///
/// The exit status is 0 on success, 1 for a faulty grammar or file, and 2 for wrong usage.
#[derive(Parser)]
#[command(name = "fstc", version)]
pub struct Fstc {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile sources into one file for fast lookup
    Compile {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// The file to write: tables, or AT&T text if its name ends in .att
        #[arg(short, long, value_name = "G.tables")]
        output: PathBuf,
    },
    /// Print the analyses of each line of standard input, as hfst-lookup does
    #[command(alias = "analyse")]
    Analyze(LookupArgs),
    /// Print the surface forms of each line of standard input, as hfst-lookup does
    Generate(LookupArgs),
    /// Report the errors and warnings of a grammar, and write nothing
    Check {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// Text on standard error, or one JSON object a line on standard output
        #[arg(long, value_enum, default_value_t = CheckFormat::Text)]
        format: CheckFormat,
        /// Show every diagnostic, not only the first few of each code
        #[arg(long)]
        all: bool,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum CheckFormat {
    Text,
    Json,
}

#[derive(Args)]
pub struct LookupArgs {
    #[command(flatten)]
    pub grammar: GrammarArgs,
    /// How many threads share large input [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// Print only the N lightest results, and any that tie with the last
    #[arg(long, short = 'n', value_name = "N")]
    pub n_best: Option<NonZeroUsize>,
    /// Print only the lightest results; the same as --n-best 1
    #[arg(long, conflicts_with = "n_best")]
    pub best: bool,
}

#[derive(Args)]
pub struct GrammarArgs {
    /// A .tables file, or the lexicon and then the rules; FORMAT:PATH overrides the extension
    #[arg(required = true, value_name = "SOURCE")]
    pub sources: Vec<PathBuf>,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
#[command(next_help_heading = "Grammar options")]
pub struct Options {
    /// Resolve <= conflicts between two-level rules in favour of the special case
    #[arg(long)]
    resolve_left: bool,
    /// Don't merge the contexts of two-level => rules with the same centre
    #[arg(long)]
    no_resolve_right: bool,
    /// Make each combining mark in lexd a symbol of its own
    #[arg(long)]
    split_marks: bool,
    /// The encoding of sources that are neither UTF-8 nor UTF-16, such as latin1
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// The most states and arcs that any one automaton may have [default: 20000000]
    #[arg(long, value_name = "N")]
    max_size: Option<String>,
    /// Silence the warnings with this code, or all with "warnings"
    #[arg(long, short = 'A', value_name = "CODE", value_delimiter = ',')]
    allow: Vec<String>,
    /// Make errors of the warnings with this code, or of all with "warnings"
    #[arg(long, short = 'D', value_name = "CODE", value_delimiter = ',')]
    deny: Vec<String>,
}

impl GrammarArgs {
    pub fn load(&self) -> Result<Grammar, Failure> {
        self.options.load(&self.sources)
    }
}

impl Options {
    pub fn load(&self, sources: &[PathBuf]) -> Result<Grammar, Failure> {
        let mut grammar = Grammar::new("grammar")
            .resolve_left(self.resolve_left)
            .resolve_right(!self.no_resolve_right)
            .split_marks(self.split_marks);
        let mut levels: Vec<(&str, &String)> = self
            .allow
            .iter()
            .map(|code| ("allow", code))
            .chain(self.deny.iter().map(|code| ("deny", code)))
            .collect();
        // A single code overrides "warnings", whichever comes first.
        levels.sort_by_key(|&(_, code)| code != "warnings");
        let values = [("encoding", &self.encoding), ("max_size", &self.max_size)];
        for (name, value) in
            values.into_iter().filter_map(|(name, value)| Some((name, value.as_ref()?))).chain(levels)
        {
            grammar = grammar.__set(name, Some(value)).map_err(Failure::Usage)?;
        }
        for path in sources {
            let split = path.to_str().and_then(|text| text.split_once(':')).filter(|_| !path.exists());
            grammar = match split.and_then(|(format, rest)| Some((Grammar::__format(format).ok()?, rest))) {
                Some((format, rest)) => grammar.source_as(rest, format),
                None => grammar.source(path),
            };
        }
        Ok(grammar)
    }
}
