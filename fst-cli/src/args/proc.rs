//! The flags of `proc`, which are those of `lt-proc` and `hfst-proc`.

use std::num::NonZeroUsize;

use clap::Args;
use fst_stream::Mode;

use super::GrammarArgs;

#[derive(Args)]
pub struct ProcArgs {
    /// Analyse, which is the default
    #[arg(short, long, group = "mode")]
    analysis: bool,
    /// Generate
    #[arg(short, long, group = "mode")]
    generation: bool,
    /// Generate, with no marks on unknown words
    #[arg(short, long, group = "mode")]
    pub non_marked_gen: bool,
    /// Generate, and keep the tags of unknown words
    #[arg(short, long, group = "mode")]
    pub debugged_gen: bool,
    /// Spell lemmas as the grammar does, whatever the word's case
    #[arg(short = 'w', long)]
    pub dictionary_case: bool,
    /// Let no capital stand for its small letter
    #[arg(short, long)]
    pub case_sensitive: bool,
    /// Answer each request at its NUL
    #[arg(short = 'z', long)]
    pub null_flush: bool,
    /// Keep the analyses of compounds, which are always kept
    #[arg(short, long)]
    keep_compounds: bool,
    /// Print only the N lightest results
    #[arg(short = 'N', long, value_name = "N")]
    pub analyses: Option<NonZeroUsize>,
    /// Print only the results with the N lowest weights
    #[arg(long, value_name = "N")]
    pub weight_classes: Option<NonZeroUsize>,
    /// Print weights
    #[arg(short = 'W', long)]
    pub show_weights: bool,
    /// Write analyses as hfst-proc does for Constraint Grammar
    #[arg(short = 'C', long, conflicts_with_all = ["generation", "non_marked_gen", "debugged_gen"])]
    pub cg: bool,
    /// Write analyses in Xerox's format
    #[arg(short, long, conflicts_with_all = ["generation", "non_marked_gen", "debugged_gen", "cg"])]
    pub xerox: bool,
    #[command(flatten)]
    pub grammar: GrammarArgs,
}

impl ProcArgs {
    pub fn mode(&self) -> Mode {
        let flags = [
            (self.cg, Mode::Cg),
            (self.xerox, Mode::Xerox),
            (self.generation, Mode::Generation),
            (self.non_marked_gen, Mode::NonMarkedGeneration),
            (self.debugged_gen, Mode::DebuggedGeneration),
        ];
        flags
            .into_iter()
            .find(|&(is_given, _)| is_given)
            .map_or(Mode::Analysis, |(_, mode)| mode)
    }

    pub fn generates(&self) -> bool {
        self.generation || self.non_marked_gen || self.debugged_gen
    }
}
