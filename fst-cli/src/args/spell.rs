//! The flags of `spell`, which are those that editors give ispell.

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
    /// The grammar, where an editor names a dictionary
    #[arg(short, long, value_name = "SOURCE")]
    pub dictionary: Option<PathBuf>,
    /// The user's own words, one to a line
    #[arg(short, long, value_name = "FILE")]
    pub personal: Option<PathBuf>,
    /// Print the version as ispell does
    #[arg(short = 'v', action = ArgAction::Count)]
    pub version: u8,
    /// Nothing: these ask ispell for what the grammar decides here
    #[arg(short = 'm', visible_short_aliases = ['B', 'C', 'P', 'S'])]
    guesses: bool,
    /// The sources, in the order in which they apply
    #[arg(value_name = "SOURCE")]
    pub sources: Vec<PathBuf>,
    #[command(flatten)]
    pub options: Options,
}
