//! A finished grammar, and what `fstc` can ask of it.

use crate::automata::{Side, Sym, parallel};
use crate::formats::att;
use crate::inspect::compare::{Verdict, compare};
use crate::inspect::{listing, thorough};
use crate::tables::{Direction, Machine, file};

/// A grammar with its tables.
#[derive(Debug)]
pub struct Compiled {
    pub(super) machine: Machine,
    /// The bytes for each of [`Direction::BOTH`].
    pub layouts: [Vec<u8>; 2],
    /// How many expectations it met.
    pub expectations: usize,
}

impl Compiled {
    /// The content of a `.tables` file.
    #[must_use]
    pub fn to_file(&self) -> Vec<u8> {
        file::write(&self.machine, &self.layouts)
    }

    /// The transducer as AT&T text.
    #[must_use]
    pub fn to_att(&self) -> String {
        att::write(&self.machine.fst, &self.machine.symbols)
    }

    /// The transducer as Graphviz text.
    #[must_use]
    pub fn to_dot(&self) -> String {
        listing::dot(&self.machine)
    }

    /// Its tags, in byte order.
    #[must_use]
    pub fn tags(&self) -> Vec<String> {
        self.machine.tags()
    }

    /// At most `most` analyses, each with a surface form and a weight: the shortest, or with a `seed` a sample.
    #[must_use]
    pub fn pairs(&self, most: usize, seed: Option<u64>) -> Vec<listing::Pair> {
        listing::pairs(&self.machine, most, seed)
    }

    /// Whether `other` relates the same strings at the same weights.
    #[must_use]
    pub fn compare(&self, other: &Compiled) -> Verdict {
        parallel::on_large_stack(|| compare([&self.machine, &other.machine]))
    }

    /// Facts about it, each with its name.
    #[must_use]
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let (fst, yes) = (&self.machine.fst, |holds: bool| if holds { "yes" } else { "no" }.to_owned());
        let symbols = |side: Side| fst.project(side).symbols_where(Sym::is_text).len().to_string();
        let size = |direction: Direction| format!("{} bytes", self.layouts[direction as usize].len());
        let endless = |direction: Direction| match thorough::endless(
            &self.machine,
            direction,
            &self.layouts[direction as usize],
        ) {
            Some((input, _)) => format!("yes, for `{input}`"),
            None => yes(false),
        };
        vec![
            ("states", fst.state_count().to_string()),
            ("arcs", fst.all_arcs().len().to_string()),
            ("final states", fst.states().filter(|&state| fst.is_final(state)).count().to_string()),
            ("analysis symbols", symbols(Side::Upper)),
            ("surface symbols", symbols(Side::Lower)),
            ("tags", self.tags().len().to_string()),
            ("flag diacritics", fst.symbols_where(Sym::is_flag).len().to_string()),
            ("weights", yes(fst.is_weighted())),
            ("wildcards", yes(fst.has_wildcards())),
            ("cyclic", yes(fst.has_cycle(|_| true))),
            ("endless analyses", endless(Direction::Analyze)),
            ("endless surface forms", endless(Direction::Generate)),
            ("analysis tables", size(Direction::Analyze)),
            ("generation tables", size(Direction::Generate)),
        ]
    }
}
