//! The flags of `spell`, which are those that editors give ispell.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgAction, Args};

use crate::options::Options;

#[derive(Args)]
#[command(args_override_self = true)]
pub struct SpellArgs {
    /// Answer each line in ispell's pipe protocol, which is the default
    #[arg(short = 'a')]
    pipe: bool,
    /// Only list the misspelt words
    #[arg(short, long, conflicts_with = "pipe")]
    pub list: bool,
    /// With -l, take each line for one word, and list the lines that are wrong
    #[arg(long, requires = "list")]
    pub lines: bool,
    /// The grammar, where an editor names a dictionary
    #[arg(short, long, value_name = "SOURCE")]
    pub dictionary: Option<PathBuf>,
    /// The user's own words, one to a line [default: $WORDLIST, or .ispell_NAME here and in the home folder]
    #[arg(short, long, value_name = "FILE")]
    pub personal: Option<PathBuf>,
    /// Read TeX or LaTeX, and pass over its commands and mathematics
    #[arg(short = 't', overrides_with_all = ["nroff", "html", "plain"])]
    pub tex: bool,
    /// Read nroff, and pass over its requests and escapes
    #[arg(short = 'n', overrides_with_all = ["html", "plain"])]
    pub nroff: bool,
    /// Read HTML, and pass over its tags and code
    #[arg(short = 'H', overrides_with = "plain")]
    pub html: bool,
    /// Read plain text, which is the default
    #[arg(short = 'o')]
    plain: bool,
    /// Take all words of up to N letters for right
    #[arg(short = 'W', value_name = "N", default_value_t = 0)]
    pub short_words: usize,
    /// The encoding of the text, which must be UTF-8
    #[arg(short = 'i', value_name = "ENCODING", value_parser = ["utf-8", "utf8"], ignore_case = true)]
    text_encoding: Option<String>,
    /// Print the version as ispell does
    #[arg(short = 'v', action = ArgAction::Count)]
    pub version: u8,
    /// Accepted and ignored, since the grammar decides on affixes and compounds, and no file is changed
    #[arg(short = 'm', visible_short_aliases = ['B', 'C', 'P', 'S', 'b', 'x'])]
    guesses: bool,
    /// Accepted and ignored, since the grammar decides which characters its words have
    #[arg(
        short = 'w',
        visible_short_alias = 'T',
        value_name = "CHARACTERS",
        allow_hyphen_values = true
    )]
    characters: Option<String>,
    /// How many threads share the lines or paragraphs; each keeps its own memory for suggestions
    #[arg(long, value_name = "N", default_value = "1")]
    pub threads: NonZeroUsize,
    /// The sources, in the order in which they apply
    #[arg(value_name = "SOURCE")]
    pub sources: Vec<PathBuf>,
    #[command(flatten)]
    pub options: Options,
}
