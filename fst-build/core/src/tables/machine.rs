//! A finished grammar, in a form that depends on nothing but its content.

use fst_runtime::__private::{CharClass, markers};
use unicode_segmentation::UnicodeSegmentation;

use super::Variants;
use crate::automata::{Fst, Label, Limited, Memo, Side, State, Sym, Symbols, marks};
use crate::sort::SharedSort;

/// A minimal transducer whose symbols are numbered by name and whose states are numbered breadth
/// first.
#[derive(Debug)]
pub struct Machine {
    pub fst: Fst,
    pub symbols: Symbols,
    pub variants: Variants,
}

pub(super) fn listed(fst: &Fst) -> Vec<Sym> {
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
        named.shared_sort();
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
        let mut new = Memo::default();
        for (old, renamed) in named.iter().map(intern) {
            new.insert(old, renamed);
        }
        Machine {
            fst: fst.breadth_first_as(&|symbol| new.get(&symbol).unwrap_or(symbol)),
            symbols,
            variants,
        }
    }

    /// Whether it is a pmatch script's.
    pub fn is_tokenizer(&self) -> bool {
        let marker = Label::same(Sym::char(markers::CONTEXTS));
        self.fst
            .arcs(State::START)
            .iter()
            .any(|arc| arc.label == marker)
    }

    /// The part of a dictionary that serves for reading `side`, or of a tokeniser, which generates
    /// nothing. `None` if that is all of it.
    pub fn for_reading(&self, side: Side) -> Option<Machine> {
        if side == Side::Upper && self.is_tokenizer() {
            return Some(Machine::new(&Fst::nothing(), &self.symbols, self.variants));
        }
        let fst = marks::for_reading(&self.fst, side, &self.symbols)?;
        Some(Machine::new(&fst, &self.symbols, self.variants))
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
        let mut surface: Vec<Sym> = labels.iter().map(|label| label.lower).collect();
        surface.sort_unstable();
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
                || (is_spelling && (is_modified || surface.binary_search(&symbol).is_ok()))
        };
        let named = labels
            .iter()
            .filter(|label| label.upper.is_multichar())
            .map(|label| (label.upper, self.symbols.name(label.upper)));
        let mut tags: Vec<String> = named
            .filter(|(symbol, name)| !is_letter(*symbol, name))
            .map(|(_, name)| name)
            .collect();
        tags.shared_sort();
        tags.dedup();
        tags
    }
}
