//! A finished grammar, in a form that depends on nothing but its content.

use std::collections::BTreeSet;

use fst_runtime::__private::CharClass;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_segmentation::UnicodeSegmentation;

use super::Variants;
use super::wire::{Reader, Writer};
use crate::automata::{
    Fst, Label, Limited, Numbering, Rows, State, Sym, Symbols, Transition, Weight,
};

/// A minimal transducer whose symbols are numbered by name and whose states are numbered breadth
/// first.
#[derive(Debug)]
pub struct Machine {
    pub fst: Fst,
    pub symbols: Symbols,
    pub variants: Variants,
}

/// The symbols that [`Machine::write`] numbers before those it lists.
const RESERVED: [Sym; 3] = [Sym::EPSILON, Sym::UNKNOWN, Sym::IDENTITY];

fn listed(fst: &Fst) -> Vec<Sym> {
    let mut symbols = fst.symbols();
    symbols.extend(fst.symbols_where(Sym::is_flag));
    symbols
}

impl Machine {
    /// `fst` must be minimal.
    pub fn new(fst: &Fst, old: &Symbols, variants: Variants) -> Machine {
        let mut named: Vec<(String, Sym)> = listed(fst)
            .into_iter()
            .map(|symbol| (old.name(symbol), symbol))
            .collect();
        named.sort_unstable();
        let symbols = Symbols::default();
        let intern = |(name, symbol): &(String, Sym)| {
            (
                *symbol,
                if symbol.is_flag() {
                    symbols.intern(name)
                } else {
                    symbols.text(name)
                },
            )
        };
        let new: FxHashMap<Sym, Sym> = named.iter().map(intern).collect();
        Machine {
            fst: fst
                .rename(|symbol| new.get(&symbol).copied().unwrap_or(symbol))
                .breadth_first(),
            symbols,
            variants,
        }
    }

    /// The same grammar, with the other spellings that it accepts written into its transducer.
    pub fn with_variants(&self) -> Limited<Machine> {
        Ok(Machine::new(
            &self.variants.apply(&self.fst, &self.symbols)?,
            &self.symbols,
            Variants::default(),
        ))
    }

    /// The multi-character symbols of the analysis side, in byte order, less those that are
    /// letters: a character with its marks, a digraph that the surface has too, or one such as
    /// `t͡s` and `k'`.
    pub fn tags(&self) -> Vec<String> {
        let labels = self.fst.labels();
        let surface: FxHashSet<Sym> = labels.iter().map(|label| label.lower).collect();
        let is_letter = |symbol, name: &str| {
            let is_modifier = |next: char| {
                "'’ʼ`´:·ːʰʷʲˠˤ".contains(next) || CharClass::of(next) == CharClass::Mark
            };
            let is_spelling = name.contains(char::is_alphabetic)
                && name
                    .chars()
                    .all(|next| next.is_alphabetic() || is_modifier(next));
            let is_modified = name.starts_with(char::is_alphabetic)
                && name.contains(|next| next != ':' && is_modifier(next));
            name.graphemes(true).nth(1).is_none()
                || (is_spelling && (is_modified || surface.contains(&symbol)))
        };
        let named = labels
            .iter()
            .filter(|label| label.upper.is_multichar())
            .map(|label| (label.upper, self.symbols.name(label.upper)));
        let tags: BTreeSet<String> = named
            .filter(|(symbol, name)| !is_letter(*symbol, name))
            .map(|(_, name)| name)
            .collect();
        tags.into_iter().collect()
    }

    /// Writes the encoding that `docs/tables.md` describes, which must stay readable for good.
    pub fn write(&self, out: &mut Writer) {
        let fst = &self.fst;
        let listed = listed(&self.fst);
        out.number(self.variants.bits());
        out.number(listed.len());
        for &symbol in &listed {
            out.number(usize::from(symbol.is_flag()));
            out.text(&self.symbols.name(symbol));
        }
        let number: FxHashMap<Sym, usize> = RESERVED.into_iter().chain(listed).zip(0..).collect();
        let mut letters = Numbering::default();
        let spelt: Vec<u32> = fst
            .all_arcs()
            .iter()
            .map(|arc| letters.number((arc.label, arc.weight)))
            .collect();
        out.number(letters.keys().len());
        for (label, weight) in letters.keys() {
            out.number(number[&label.upper]);
            out.number(number[&label.lower]);
            out.float(weight.value());
        }
        out.number(fst.state_count());
        let mut spelt = spelt.into_iter();
        let mut fresh = 1;
        for state in fst.states() {
            out.number(fst.arcs(state).len() * 2 + usize::from(fst.is_final(state)));
            if fst.is_final(state) {
                out.float(fst.final_weight(state).value());
            }
            for (arc, letter) in fst.arcs(state).iter().zip(&mut spelt) {
                out.number(letter as usize);
                out.number(if arc.target.index() == fresh {
                    0
                } else {
                    arc.target.index() + 1
                });
                fresh += usize::from(arc.target.index() == fresh);
            }
        }
    }

    /// Reads what [`Machine::write`] wrote, naming its symbols in `symbols`.
    pub fn read(input: &mut Reader<'_>, symbols: &Symbols) -> Option<(Fst, Variants)> {
        let variants = Variants::from_bits(input.number()?);
        let mut listed = RESERVED.to_vec();
        for _ in 0..input.number()? {
            listed.push(if input.number()? == 1 {
                symbols.intern(input.text()?)
            } else {
                symbols.text(input.text()?)
            });
        }
        let mut letters = vec![];
        for _ in 0..input.number()? {
            let label = Label::new(*listed.get(input.number()?)?, *listed.get(input.number()?)?);
            let sound = (label.upper == Sym::IDENTITY) == (label.lower == Sym::IDENTITY);
            letters.push((label, Weight::new(input.float()?).filter(|_| sound)?));
        }
        let states = input.number()?;
        let mut rows = Rows::new();
        let mut fresh = 1;
        for _ in 0..states {
            let head = input.number()?;
            let final_weight = if head % 2 == 1 {
                Weight::new(input.float()?)?
            } else {
                Weight::NEVER
            };
            for _ in 0..head / 2 {
                let &(label, weight) = letters.get(input.number()?)?;
                let written = input.number()?;
                let target = written.checked_sub(1).unwrap_or(fresh);
                fresh += usize::from(written == 0);
                rows.push(Transition {
                    label,
                    weight,
                    target: State(u32::try_from(target).ok().filter(|_| target < states)?),
                });
            }
            rows.end_state_unchecked(final_weight);
        }
        listed.retain(|symbol| symbol.is_text());
        listed.sort_unstable();
        listed.dedup();
        Some((rows.finish(Some(listed)), variants))
    }
}
