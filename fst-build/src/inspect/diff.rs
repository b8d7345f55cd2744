//! The pairs that one grammar has and another lacks.
//!
//! A pair can differ only if it has a weighted path in one transducer that the other lacks. Those
//! paths form an automaton, which takes one pass over the product to find. Most edits leave it
//! small. A path in it may still be only another alignment of a pair that both have, so its paths
//! are listed shortest first, and each is looked up in both grammars. If that finds nothing and
//! doesn't come to an end, [`super::compare`] tries to prove that there is nothing.

use std::collections::BTreeMap;

use fst_runtime::{Morphology, Readings};
use rustc_hash::FxHashMap;

use super::Inspection;
use super::compare::{Verdict, compare, is_same_weight, spell_pair};
use super::forms::PATIENCE;
use super::order::is_upside_down;
use crate::automata::{
    Fst, Interner, Limited, Paths, Rows, State, Symbols, Transition, Weight, marks,
};
use crate::tables::{Direction, Machine};

/// The most arcs in all the paths that are looked up, for each grammar. That takes about a second.
const MAX_ARCS: usize = 4_000_000;
/// The same where the paths are endless, so that no budget would give their number.
const MAX_ARCS_IF_ENDLESS: usize = 400_000;

/// A pair on which two grammars differ.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    /// Its analysis.
    pub analysis: String,
    /// Its surface form.
    pub surface: String,
    /// Its weight in each grammar that has it.
    pub weights: [Option<f32>; 2],
    /// The direction, if a dictionary differs in just one.
    pub only_in: Option<Direction>,
}

impl Difference {
    /// Whether these `weights` of a pair are the same, but for rounding.
    #[must_use]
    pub fn is_rounding(weights: [Option<f32>; 2]) -> bool {
        is_same_weight(weights)
    }
}

/// How two grammars differ.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diff {
    /// The differences that were found, shortest first.
    pub differences: Vec<Difference>,
    /// For each grammar, whether it may have more pairs that the other lacks or weighs otherwise.
    pub is_cut: [bool; 2],
    /// Whether they differ in what only lookup applies: own words, other spellings, or a Hunspell
    /// dictionary's checks.
    pub has_unlisted: bool,
    /// How many pairs were looked up.
    pub tried: usize,
}

impl Diff {
    /// All of these `differences`, which it puts in order.
    #[must_use]
    pub fn of(mut differences: Vec<Difference>) -> Diff {
        differences.sort_by_cached_key(|found| {
            let lengths = [&found.surface, &found.analysis].map(|text| text.chars().count());
            (lengths, found.surface.clone(), found.analysis.clone())
        });
        Diff {
            differences,
            ..Diff::default()
        }
    }
}

/// One grammar, as far as it is compared.
struct Operand<'a> {
    fst: Fst,
    morphology: Morphology<'a>,
    /// The direction that serves, or else both do.
    direction: Option<Direction>,
    /// Whether `morphology` has the two sides the other way round.
    is_inverted: bool,
}

impl<'a> Operand<'a> {
    /// The paths of `grammar` that serve in `direction`, or else in either, over `symbols`.
    fn new(
        grammar: Inspection<'a>,
        direction: Option<Direction>,
        symbols: &Symbols,
    ) -> Limited<Self> {
        let Machine {
            fst, symbols: own, ..
        } = grammar.machine;
        let reads = direction.unwrap_or(Direction::Analyze).reads();
        let unmarked = marks::for_reading(fst, reads, own).map(Fst::minimize);
        let mut renamed = FxHashMap::default();
        let mut fst = unmarked
            .transpose()?
            .as_ref()
            .unwrap_or(fst)
            .rename(|symbol| {
                *renamed.entry(symbol).or_insert_with(|| match symbol {
                    _ if symbol.is_flag() => symbols.intern(&own.name(symbol)),
                    _ if symbol.is_text() => symbols.text(&own.name(symbol)),
                    _ => symbol,
                })
            });
        let is_inverted = compiled_for(grammar) == Some(Direction::Generate);
        if is_inverted {
            fst = fst.invert();
        }
        Ok(Operand {
            fst,
            morphology: grammar.morphology,
            direction,
            is_inverted,
        })
    }

    /// The weight of a pair, if lookup finds it. `None` if lookup was cut before it could tell.
    fn weight(
        &self,
        [analysis, surface]: &[String; 2],
        readings: &mut Readings<()>,
    ) -> Option<Option<f32>> {
        let mut is_sure = false;
        let serves = |own: &Direction| self.direction.is_none_or(|only| only == *own);
        for direction in Direction::BOTH.into_iter().filter(serves) {
            let (input, output) = match direction {
                Direction::Analyze => (surface, analysis),
                Direction::Generate => (analysis, surface),
            };
            if (direction == Direction::Analyze) != self.is_inverted {
                self.morphology.analyze_into(input, readings);
            } else {
                self.morphology.generate_into(input, readings);
            }
            let found = readings
                .iter()
                .find(|reading| reading.as_bytes() == output.as_bytes());
            if let Some(reading) = found {
                return Some(Some(reading.weight()));
            }
            is_sure |= !readings.is_cut();
        }
        is_sure.then_some(None)
    }
}

/// The direction of a file that `lt-comp` wrote. A generator has its tags on the side that it reads.
fn compiled_for(grammar: Inspection<'_>) -> Option<Direction> {
    let Machine { fst, symbols, .. } = grammar.machine;
    grammar.is_one_way.then(|| {
        if is_upside_down(symbols, &fst.labels()) {
            Direction::Generate
        } else {
            Direction::Analyze
        }
    })
}

/// Compares what both grammars are for: a dictionary in each of its directions, and a file that
/// `lt-comp` wrote only in the one that it has.
pub fn diff(grammars: [Inspection<'_>; 2]) -> Diff {
    let mut diff = diff_of_transducers(grammars);
    let [first, second] = grammars.map(|one| (one.beyond_transducer, one.machine.variants));
    diff.has_unlisted = first != second;
    diff.is_cut = diff.is_cut.map(|is_cut| is_cut || diff.has_unlisted);
    diff
}

fn diff_of_transducers(grammars: [Inspection<'_>; 2]) -> Diff {
    let has_directions = |grammar: &Inspection<'_>| {
        marks::has_directions(&grammar.machine.fst, &grammar.machine.symbols)
    };
    let only = grammars.into_iter().find_map(compiled_for);
    if only.is_some() || !grammars.iter().any(has_directions) {
        return diff_in(grammars, only);
    }
    let each = Direction::BOTH.map(|direction| diff_in(grammars, Some(direction)));
    let mut merged: BTreeMap<_, Difference> = BTreeMap::new();
    for (direction, diff) in Direction::BOTH.into_iter().zip(&each) {
        for found in &diff.differences {
            let weights = found.weights.map(|weight| weight.map(f32::to_bits));
            merged
                .entry((&found.analysis, &found.surface, weights))
                .and_modify(|in_both| in_both.only_in = None)
                .or_insert_with(|| Difference {
                    only_in: Some(direction),
                    ..found.clone()
                });
        }
    }
    Diff {
        is_cut: [0, 1].map(|index| each.iter().any(|diff| diff.is_cut[index])),
        tried: each.iter().map(|diff| diff.tried).sum(),
        ..Diff::of(merged.into_values().collect())
    }
}

fn diff_in(grammars: [Inspection<'_>; 2], direction: Option<Direction>) -> Diff {
    let symbols = Symbols::default();
    let operand = |grammar| Operand::new(grammar, direction, &symbols);
    let found =
        operand(grammars[0]).and_then(|first| search([&first, &operand(grammars[1])?], &symbols));
    found.unwrap_or(Diff {
        is_cut: [true; 2],
        ..Diff::default()
    })
}

fn search(operands: [&Operand<'_>; 2], symbols: &Symbols) -> Limited<Diff> {
    let fsts = operands.map(|operand| &operand.fst);
    let (harmonized, known) = Fst::harmonize(&fsts)?;
    let mut found = BTreeMap::new();
    let mut is_cut = [false; 2];
    let mut tried = 0;
    let mut readings = Readings::new();
    for index in [0, 1] {
        let suspects = own_paths(&harmonized[index], &harmonized[1 - index])?;
        let is_endless = suspects.has_cycle(|_| true);
        let mut budget = if is_endless {
            MAX_ARCS_IF_ENDLESS
        } else {
            MAX_ARCS
        };
        let paths = Paths::new(&suspects, symbols);
        let mut shortest = paths.shortest(PATIENCE);
        for (path, _) in shortest.by_ref() {
            let pair = spell_pair(&path, known.as_deref().unwrap_or_default(), symbols);
            tried += 1;
            let mut cost = 1 + path.len();
            let weights = operands.map(|operand| {
                let weight = operand.weight(&pair, &mut readings);
                cost += readings.len();
                weight
            });
            match weights {
                [Some(first), Some(second)] if is_same_weight([first, second]) => {}
                [Some(first), Some(second)] => _ = found.insert(pair, [first, second]),
                _ => is_cut[index] = true,
            }
            budget = budget.saturating_sub(cost);
            if budget == 0 {
                break;
            }
        }
        is_cut[index] |= !shortest.is_exhausted();
    }
    if found.is_empty() && is_cut != [false; 2] {
        match compare(fsts, symbols) {
            Verdict::Same => is_cut = [false; 2],
            Verdict::Different(pair, weights) => _ = found.insert(pair, weights),
            Verdict::Undecided => {}
        }
    }
    let difference = |([analysis, surface], weights): ([String; 2], _)| Difference {
        analysis,
        surface,
        weights,
        only_in: None,
    };
    Ok(Diff {
        is_cut,
        tried,
        ..Diff::of(found.into_iter().map(difference).collect())
    })
}

/// The paths of `ours` that `theirs` lacks, arc for arc and weight for weight. Where `theirs` is
/// not deterministic, it keeps some more.
fn own_paths(ours: &Fst, theirs: &Fst) -> Limited<Fst> {
    let mut rows = Rows::new();
    let mut pairs = Interner::starting_with((State::START, Some(State::START)));
    while let Some(&(here, there)) = pairs.keys().get(rows.current().index()) {
        let others = there.map_or(&[][..], |there| theirs.arcs(there));
        for arc in ours.arcs(here) {
            let twin = others.binary_search_by_key(&(arc.label, arc.weight), |other| {
                (other.label, other.weight)
            });
            let next = twin.ok().map(|index| others[index].target);
            rows.push(Transition {
                target: State(pairs.number((arc.target, next))),
                ..*arc
            });
        }
        let weight = ours.final_weight(here);
        let is_shared = there.is_some_and(|there| theirs.final_weight(there) == weight);
        rows.end_state(if is_shared { Weight::NEVER } else { weight })?;
    }
    Ok(rows.finish(ours.known().map(<[_]>::to_vec)).trim())
}
