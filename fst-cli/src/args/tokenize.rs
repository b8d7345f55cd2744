//! The flags of `tokenize`, which are those of `hfst-tokenize`.

use std::num::NonZeroUsize;

use clap::Args;
use fst_runtime::Morphology;
use fst_stream::{TokenFormat, Tokenize};

use super::GrammarArgs;

#[derive(Args)]
#[command(args_override_self = true)]
pub struct TokenizeArgs {
    /// Print each token on a line, which is the default
    #[arg(short = 'z', long, group = "format")]
    segment: bool,
    /// Print each reading after its token
    #[arg(short, long, group = "format")]
    xerox: bool,
    /// Print cohorts for Constraint Grammar
    #[arg(short, long, group = "format")]
    cg: bool,
    /// Print GiellaLT's cohorts, with sub-readings; this implies -n, -a, -w and -l2
    #[arg(short, long, group = "format", alias = "gtd")]
    giella_cg: bool,
    /// Take the text by lines, and not by paragraphs
    #[arg(short, long)]
    newline: bool,
    /// Print the text between tokens too
    #[arg(short = 'a', long)]
    print_all: bool,
    /// Print weights
    #[arg(
        short = 'w',
        long,
        alias = "print-weights",
        overrides_with = "no_weights"
    )]
    print_weight: bool,
    /// Print no weights
    #[arg(short = 'W', long)]
    no_weights: bool,
    /// Print only the readings with the N lowest weights
    #[arg(short = 'l', long, value_name = "N")]
    weight_classes: Option<NonZeroUsize>,
    /// Pass on what is in square brackets
    #[arg(short = 'S', long)]
    superblanks: bool,
    /// Print each reading once, as always
    #[arg(short, long)]
    unique: bool,
    /// Print nothing but results and faults, as always
    #[arg(short, long, short_alias = 's', alias = "silent")]
    quiet: bool,
    #[command(flatten)]
    pub grammar: GrammarArgs,
}

impl TokenizeArgs {
    pub fn stream<'a>(&self, morphology: Morphology<'a>) -> Tokenize<'a> {
        let formats = [
            (self.xerox, TokenFormat::Xerox),
            (self.cg, TokenFormat::Cg),
            (self.giella_cg, TokenFormat::GiellaCg),
        ];
        let format = formats.into_iter().find(|&(is_given, _)| is_given);
        let stream = Tokenize::new(
            morphology,
            format.map_or(TokenFormat::Segment, |(_, format)| format),
        )
        .by_lines(self.newline || self.giella_cg)
        .print_all(self.print_all || self.giella_cg)
        .show_weights((self.print_weight || self.giella_cg) && !self.no_weights)
        .superblanks(self.superblanks);
        self.weight_classes
            .map_or(stream, |classes| stream.weight_classes(Some(classes)))
    }
}
