//! What `fstc` can ask of a finished transducer.

use super::diff::{Diff, diff};
use super::{listing, thorough};
use crate::automata::{Side, Sym, parallel};
use crate::formats::att;
use crate::tables::{Direction, Machine};

/// A transducer with its layouts.
#[derive(Clone, Copy, Debug)]
pub struct Inspection<'a> {
    pub(crate) machine: &'a Machine,
    pub(crate) layouts: [&'a [u8]; 2],
    pub(crate) morphology: fst_runtime::Morphology<'a>,
    /// The sections that add words to those of the transducer, or take some away.
    pub(crate) beyond_transducer: [&'a [u8]; 2],
    /// Whether `lt-comp` compiled it, for one direction.
    pub(crate) is_one_way: bool,
}

impl Inspection<'_> {
    /// The transducer as AT&T text.
    #[must_use]
    pub fn to_att(self) -> String {
        att::write(&self.machine.fst, &self.machine.symbols)
    }

    /// The transducer as Graphviz text.
    #[must_use]
    pub fn to_dot(self) -> String {
        listing::dot(self.machine)
    }

    /// At most `most` analyses, each with a surface form and a weight: the shortest, or with a
    /// `seed` a sample.
    #[must_use]
    pub fn pairs(self, most: usize, seed: Option<u64>) -> Vec<listing::Pair> {
        listing::pairs(self.machine, most, seed)
    }

    /// The pairs that only one of the two has, or that they weigh differently.
    #[must_use]
    pub fn compare(self, other: Inspection<'_>) -> Diff {
        parallel::on_large_stack(|| diff([self, other]))
    }

    /// Every symbol that it knows, flags included, in byte order.
    #[must_use]
    pub fn symbols(self) -> Vec<String> {
        let Machine { fst, symbols, .. } = self.machine;
        let all = fst
            .symbols()
            .into_iter()
            .chain(fst.symbols_where(Sym::is_flag));
        let mut names: Vec<String> = all.map(|symbol| symbols.name(symbol)).collect();
        names.sort_unstable();
        names
    }

    /// Facts about it, each with its name.
    #[must_use]
    pub fn facts(self) -> Vec<(&'static str, String)> {
        let fst = &self.machine.fst;
        let yes = |holds: bool| if holds { "yes" } else { "no" }.to_owned();
        let symbols = |side: Side| {
            fst.project(side)
                .symbols_where(Sym::is_text)
                .len()
                .to_string()
        };
        let size =
            |direction: Direction| format!("{} bytes", self.layouts[direction as usize].len());
        let endless = |direction: Direction| match thorough::endless(
            self.machine,
            direction,
            self.layouts[direction as usize],
        ) {
            Some((input, _)) => format!("yes, for `{input}`"),
            None => yes(false),
        };
        vec![
            ("states", fst.state_count().to_string()),
            ("arcs", fst.all_arcs().len().to_string()),
            (
                "final states",
                fst.states()
                    .filter(|&state| fst.is_final(state))
                    .count()
                    .to_string(),
            ),
            ("analysis symbols", symbols(Side::Upper)),
            ("surface symbols", symbols(Side::Lower)),
            ("tags", self.machine.tags().len().to_string()),
            (
                "flag diacritics",
                fst.symbols_where(Sym::is_flag).len().to_string(),
            ),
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
