//! The command line.

mod page;
mod proc;
mod serve;
mod spell;
mod tokenize;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use fst_build::Grammar;

use crate::options::Options;
use crate::output::Failure;
pub use page::PageArgs;
pub use proc::ProcArgs;
pub use serve::ServeArgs;
pub use spell::SpellArgs;
pub use tokenize::TokenizeArgs;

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
    /// Write project files for a GiellaLT language or an Apertium module, from its Makefiles
    Init {
        /// The language's folder; the files go in its subfolder fst
        #[arg(default_value = ".")]
        folder: PathBuf,
    },
    /// Compile sources into one file for fast lookup
    Compile {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// The file to write: .hfstol, .hfst, .fomabin, .zhfst or .att, and tables under any other name
        #[arg(short, long, value_name = "G.tables")]
        output: PathBuf,
    },
    /// Write a Rust module and its data, which need only fst-runtime
    Codegen {
        /// A project file or a compiled one, or the lexicon and then the rules
        #[arg(required = true, value_name = "SOURCE")]
        sources: Vec<PathBuf>,
        /// The module to write; its data goes beside it
        #[arg(short, long, value_name = "MODULE.rs")]
        output: PathBuf,
        /// Write nothing, and end with status 1 if the files are out of date
        #[arg(long)]
        check: bool,
        #[command(flatten)]
        options: Options<true>,
    },
    /// Write one static web page that analyses, corrects and inflects what is typed
    Page(PageArgs),
    /// Print the analyses of each line of standard input, as hfst-lookup does
    #[command(alias = "analyse")]
    Analyze(LookupArgs),
    /// Print the surface forms of each line of standard input, as hfst-lookup does
    Generate(LookupArgs),
    /// Look words up at a prompt; an empty line switches between analysis and generation, and q
    /// quits
    Interactive {
        #[command(flatten)]
        grammar: GrammarArgs,
    },
    /// Analyse running text from standard input
    Scan {
        #[command(flatten)]
        text: TextArgs,
        /// Apertium's stream, a Constraint Grammar stream, or one JSON object a token
        #[arg(long, value_enum, default_value_t = StreamFormat::Apertium)]
        format: StreamFormat,
        #[command(flatten)]
        best: BestArgs,
        /// Give each reading its weight, as a tag <W:1.500000>
        #[arg(long, short = 'W')]
        weights: bool,
    },
    /// Give each word of standard input one lemma, part of speech and set of features, as CoNLL-U
    Tag {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// Plain text, or CoNLL-U whose words are kept
        #[arg(long, value_enum, default_value_t = TagInput::Text)]
        input: TagInput,
        /// How many threads share the sentences; each keeps its own copy of the words that it meets
        #[arg(long, value_name = "N", default_value = "1")]
        threads: NonZeroUsize,
    },
    /// Analyse or generate Apertium's stream, in place of lt-proc and hfst-proc; input and output
    /// files may follow the grammar
    Proc(ProcArgs),
    /// Answer the clients of fst-infl2-daemon over TCP
    Serve(ServeArgs),
    /// Cut standard input into tokens by a pmatch script or an analyser, in place of hfst-tokenize
    #[command(alias = "tokenise")]
    Tokenize(TokenizeArgs),
    /// Print the best words of the grammar near each line of standard input, with their costs
    Suggest {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// The most suggestions for a word
        #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
        limit: usize,
        /// The most edits between a word and a suggestion [default: 2, and any number of likely slips]
        #[arg(long, value_name = "D")]
        distance: Option<usize>,
    },
    /// Check the spelling of standard input for an editor, as ispell -a does
    Spell(SpellArgs),
    /// Print the likeliest words that begin with each line of standard input, with their costs
    Complete {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// The most words for a prefix
        #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
        limit: usize,
    },
    /// Read lines of a word, a tab and features such as Case=Dat|Number=Plur, and print the word in that form
    Inflect {
        #[command(flatten)]
        grammar: GrammarArgs,
    },
    /// Guess how each word on standard input inflects, from the known words that end like it
    Guess {
        #[command(flatten)]
        grammar: GrammarArgs,
    },
    /// Print the analyses and forms of each lemma on standard input, shortest first
    Paradigm {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// The most analyses for a lemma [default: 10000]
        #[arg(short = 'n', long, value_name = "N")]
        limit: Option<usize>,
        /// Only the analyses that have this tag; * matches any text
        #[arg(long, value_name = "TAG")]
        keep: Vec<String>,
        /// Only those that don't
        #[arg(long, value_name = "TAG")]
        exclude: Vec<String>,
        /// Print the forms in rows and columns by feature
        #[arg(long, conflicts_with_all = ["limit", "keep", "exclude"])]
        table: bool,
    },
    /// Cut each line of standard input where the entries of the lexicon meet, for each of its analyses
    Segment {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// How many threads share large input [default: one for each core]
        #[arg(long, value_name = "N")]
        threads: Option<NonZeroUsize>,
    },
    /// Print interlinear glosses for the text on standard input, by the Leipzig rules
    Gloss(crate::gloss::GlossArgs),
    /// Report how much of the text on standard input is analysed, and the commonest unknown words
    Coverage {
        #[command(flatten)]
        text: TextArgs,
        /// How many unknown words to list
        #[arg(long, value_name = "N", default_value_t = 20)]
        top: usize,
    },
    /// Explain one word: the entries and rules that make it, or which rule is to blame
    #[command(group = ArgGroup::new("word").required(true).multiple(true))]
    Why {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// The analysis to follow through the grammar
        #[arg(
            long,
            short,
            group = "word",
            allow_hyphen_values = true,
            help_heading = "The word"
        )]
        analysis: Option<String>,
        /// The form that it should have, or a form to analyse
        #[arg(
            long,
            short,
            group = "word",
            allow_hyphen_values = true,
            help_heading = "The word"
        )]
        surface: Option<String>,
    },
    /// Check a grammar against expectations: any .tsv, .csv or .yaml among the sources, or --expect, or else the tests in its comments
    Test {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// List every failure, and not only the first few
        #[arg(long)]
        all: bool,
    },
    /// Print the transducer
    Print {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// AT&T text, or a drawing for Graphviz
        #[arg(long, value_enum, default_value_t = PrintFormat::Att)]
        format: PrintFormat,
    },
    /// List analyses with their surface forms, shortest first
    Pairs {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// The most pairs to list
        #[arg(long, short = 'n', value_name = "N", default_value_t = 100)]
        limit: usize,
        /// Sample by random walks
        #[arg(long)]
        random: bool,
        /// Sample with this seed
        #[arg(long, value_name = "N")]
        seed: Option<u64>,
    },
    /// List the pairs that a second grammar has lost and gained; the status is 0 only if there are none
    Compare(crate::compare::CompareArgs),
    /// Print the size and properties of a grammar
    Info {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// List its symbols instead, one to a line
        #[arg(long)]
        symbols: bool,
    },
    /// Report the errors and warnings of a grammar, with the costly lints too, and write nothing
    Check {
        #[command(flatten)]
        grammar: GrammarArgs,
        /// Text on standard error; or on standard output, a line for each: a JSON object, or
        /// file:line:column: severity: message
        #[arg(long, value_enum, default_value_t = CheckFormat::Text)]
        format: CheckFormat,
        /// Show every diagnostic, not only the first few of each code
        #[arg(long)]
        all: bool,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TagInput {
    Text,
    Conllu,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum CheckFormat {
    Text,
    Json,
    Short,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum PrintFormat {
    Att,
    Dot,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum StreamFormat {
    Apertium,
    Cg,
    Jsonl,
}

#[derive(Args)]
pub struct TextArgs {
    /// Let a match start and end anywhere, as fst-match does
    #[arg(long)]
    pub no_boundaries: bool,
    #[command(flatten)]
    pub grammar: GrammarArgs,
}

#[derive(Args)]
pub struct BestArgs {
    /// Print only the N lightest results, and any that tie with the last
    #[arg(long, short = 'n', value_name = "N")]
    n_best: Option<NonZeroUsize>,
    /// Print only the lightest results; the same as --n-best 1
    #[arg(long, conflicts_with = "n_best")]
    best: bool,
}

impl BestArgs {
    pub fn most(&self) -> Option<NonZeroUsize> {
        self.n_best.or(self.best.then_some(NonZeroUsize::MIN))
    }
}

#[derive(Args)]
pub struct LookupArgs {
    #[command(flatten)]
    pub grammar: GrammarArgs,
    /// How many threads share large input [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    #[command(flatten)]
    pub best: BestArgs,
    /// Look up through the sources one after another, without composing them
    #[arg(long)]
    pub cascade: bool,
    /// Whose output to write
    #[arg(long, value_enum, default_value_t)]
    pub format: LookupFormat,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum LookupFormat {
    /// That of hfst-lookup
    #[default]
    Hfst,
    /// That of fst-infl
    Sfst,
    /// That of flookup
    Foma,
}

#[derive(Args)]
pub struct GrammarArgs {
    /// A project file or a compiled one, or the lexicon and then the rules; FORMAT:PATH overrides
    /// the extension
    #[arg(required = true, value_name = "SOURCE")]
    pub sources: Vec<PathBuf>,
    #[command(flatten)]
    pub options: Options,
}

impl GrammarArgs {
    pub fn load(&self) -> Result<Grammar, Failure> {
        self.options.load(&self.sources)
    }
}
