//! The words of the user's own text, by which an analyser that has to choose spends its room.

use std::path::PathBuf;

use super::Grammar;
use crate::formats::{Env, Settings};
use crate::tables::{Goal, WordCount};

impl Grammar {
    /// The words of the options `frequencies` and `train`. They change the speed of lookup, and never a
    /// result.
    pub(super) fn word_counts(&self) -> Vec<WordCount> {
        if self.goal == Goal::Draft || self.checks {
            return vec![];
        }
        // The files are read again for their main purposes, and their faults are reported then.
        // A pipe can be read only once, and is left for that.
        let env = Env::new(self.files(), Settings::default(), None);
        let is_file = |path: &&PathBuf| env.files.exists(path);
        let mut counts = vec![];
        #[cfg(feature = "spelling")]
        if let Some(path) = self.options.frequencies.iter().find(is_file) {
            counts = super::tuning::word_counts(&env, path).unwrap_or_default();
        }
        let paths = self.options.train.iter().filter(is_file);
        for file in paths.filter_map(|path| env.read(path, None).ok()) {
            let words = file.text.lines().flat_map(words_of_line);
            counts.extend(words.map(|word| (word.to_owned(), 1.0)));
        }
        counts
    }
}

/// The words of a row of CoNLL-U, of an Apertium stream or of plain text. A rough cut is enough.
fn words_of_line(line: &str) -> impl Iterator<Item = &str> {
    let text = line.split('\t').nth(1).unwrap_or(line);
    text.split_whitespace()
        .filter_map(|token| token.split('/').next())
        .map(|token| token.trim_matches(|next: char| next.is_ascii_punctuation()))
        .filter(|word| !word.is_empty())
}

#[cfg(test)]
#[test]
fn each_kind_of_training_text_gives_its_surface_words() {
    let words = |line| words_of_line(line).collect::<Vec<_>>();
    assert_eq!(words("1\tcats\tcat\tNOUN"), ["cats"]);
    assert_eq!(words("^cats/cat<n><pl>$ ^purr/purr<v>$"), ["cats", "purr"]);
    assert_eq!(words("cats purr."), ["cats", "purr"]);
}
