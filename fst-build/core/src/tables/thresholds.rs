//! The sizes at which the passes over a plan start and stop.

/// They change how large and how fast the tables are, and never a result. Tests shrink them, so that
/// a small transducer takes the routes of a large grammar.
#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    /// A grammar with fewer moves keeps its flags. It may become match loops, where a flag is cheap
    /// and each move counts towards a limit.
    pub min_for_flag_elimination: usize,
    /// The moves that epsilon removal may add to any grammar, which frees a small one of all its
    /// input epsilons.
    pub free_epsilon_copies: usize,
    /// The moves that determinising may repeat in any grammar, besides a share of its size.
    pub free_repeats: usize,
    /// The most backpointers that determinising may give an analyser. Kazakh and Turkish need two
    /// thirds of the default. More makes Kven's tables larger and no faster, since they then outgrow
    /// the cache.
    pub max_for_analysis: usize,
    /// The same for a generator. It seldom runs over a corpus, and gets what most generators need to
    /// be wholly deterministic.
    pub max_for_generation: usize,
    /// The fewest symbols of an analyser's [sample](super::sample).
    pub min_sample: usize,
}

impl Default for Thresholds {
    fn default() -> Self {
        Thresholds {
            min_for_flag_elimination: 20_000,
            free_epsilon_copies: 2_000,
            free_repeats: 20_000,
            max_for_analysis: 150_000,
            max_for_generation: 30_000,
            min_sample: 10_000,
        }
    }
}
