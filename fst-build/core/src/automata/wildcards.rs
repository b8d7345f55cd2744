//! The open alphabet.
//!
//! A wildcard arc stands for every text symbol that its transducer doesn't *know*. Before two
//! transducers meet, each is taught the other's symbols, and its wildcard arcs are spelt out for
//! them. A transducer without wildcards has nothing to learn, so closed grammars pay nothing.

use std::borrow::Cow;

use super::limit::Limited;
use super::{Fst, Label, Rows, Sym, Transition};
use crate::automata::Interner;
use crate::sort::SharedSort;

/// Transducers that agree on what is known, and what that is if any has wildcards.
pub type Harmonized<'a> = (Vec<Cow<'a, Fst>>, Option<Vec<Sym>>);

impl Fst {
    pub fn has_wildcards(&self) -> bool {
        self.known.is_some()
    }

    pub(super) fn has_wildcard_arcs(&self) -> bool {
        let is_wild = |label: &Label| label.upper.is_wildcard() || label.lower.is_wildcard();
        match self.labels.0.get() {
            Some(labels) => labels.iter().any(is_wild),
            None => self.arcs.iter().any(|arc| is_wild(&arc.label)),
        }
    }

    /// The symbols that its wildcards don't match, if it has any wildcards.
    pub fn known(&self) -> Option<&[Sym]> {
        self.known.as_deref()
    }

    /// With `known` as what its wildcards don't match, which must include all text on its arcs.
    pub fn knowing(mut self, known: Option<Vec<Sym>>) -> Fst {
        self.known = known.filter(|_| self.has_wildcard_arcs());
        self
    }

    /// The distinct labels on its arcs, sorted.
    pub fn labels(&self) -> Vec<Label> {
        self.labels.0.get_or_init(|| self.find_labels()).clone()
    }

    fn find_labels(&self) -> Vec<Label> {
        let mut seen = Interner::default();
        for arc in &self.arcs {
            seen.number(arc.label);
        }
        let mut labels = seen.into_keys();
        labels.shared_sort();
        labels
    }

    /// Whether any symbol on its arcs passes `test`.
    pub fn mentions(&self, test: impl Fn(Sym) -> bool) -> bool {
        self.mentions_by(&test)
    }

    fn mentions_by(&self, test: &dyn Fn(Sym) -> bool) -> bool {
        let passes = |label: Label| test(label.upper) || test(label.lower);
        match self.labels.0.get() {
            Some(labels) => labels.iter().copied().any(passes),
            None => self.arcs.iter().any(|arc| passes(arc.label)),
        }
    }

    /// The distinct symbols on its arcs that pass `wanted`, sorted.
    pub fn symbols_where(&self, wanted: impl Fn(Sym) -> bool) -> Vec<Sym> {
        self.symbols_where_by(&wanted)
    }

    fn symbols_where_by(&self, wanted: &dyn Fn(Sym) -> bool) -> Vec<Sym> {
        let sides = self
            .labels()
            .into_iter()
            .flat_map(|label| [label.upper, label.lower]);
        let mut symbols: Vec<Sym> = sides.filter(|&symbol| wanted(symbol)).collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }

    /// The text symbols that it knows, sorted.
    pub fn symbols(&self) -> Vec<Sym> {
        self.known
            .clone()
            .unwrap_or_else(|| self.symbols_where(Sym::is_text))
    }

    pub fn harmonize<'a>(parts: &[&'a Fst]) -> Limited<Harmonized<'a>> {
        if !parts.iter().any(|part| part.has_wildcards()) {
            return Ok((
                parts.iter().map(|&part| Cow::Borrowed(part)).collect(),
                None,
            ));
        }
        let mut known: Vec<Sym> = parts.iter().flat_map(|part| part.symbols()).collect();
        known.sort_unstable();
        known.dedup();
        Ok((
            parts
                .iter()
                .map(|part| part.learn(&known))
                .collect::<Limited<_>>()?,
            Some(known),
        ))
    }

    /// The same relation, knowing `symbols` too.
    pub fn learn(&self, symbols: &[Sym]) -> Limited<Cow<'_, Fst>> {
        let Some(known) = &self.known else {
            return Ok(Cow::Borrowed(self));
        };
        let is_new = |symbol: &Sym| symbol.is_text() && known.binary_search(symbol).is_err();
        let mut new: Vec<Sym> = symbols.iter().copied().filter(is_new).collect();
        new.sort_unstable();
        new.dedup();
        if new.is_empty() {
            return Ok(Cow::Borrowed(self));
        }
        let mut rows = Rows::new();
        for state in self.states() {
            for &arc in self.arcs(state) {
                rows.push(arc);
                let Label { upper, lower } = arc.label;
                if !upper.is_wildcard() && !lower.is_wildcard() {
                    continue;
                }
                for &symbol in &new {
                    let mut add = |upper, lower| {
                        rows.push(Transition {
                            label: Label::new(upper, lower),
                            ..arc
                        })
                    };
                    match (upper, lower) {
                        (Sym::IDENTITY, _) => add(symbol, symbol),
                        (Sym::UNKNOWN, Sym::UNKNOWN) => {
                            add(symbol, Sym::UNKNOWN);
                            add(Sym::UNKNOWN, symbol);
                            new.iter()
                                .filter(|&&other| other != symbol)
                                .for_each(|&other| add(symbol, other));
                        }
                        (Sym::UNKNOWN, _) => add(symbol, lower),
                        _ => add(upper, symbol),
                    }
                    rows.check()?;
                }
            }
            rows.end_state(self.final_weight(state))?;
        }
        new.extend(known);
        new.sort_unstable();
        Ok(Cow::Owned(Fst {
            minimal: self.minimal,
            live: self.live,
            ..rows.finish(Some(new))
        }))
    }
}

/// The labels that pair any `upper` with any `lower`, when the two are chosen independently.
pub(super) fn independent(upper: Sym, lower: Sym) -> impl Iterator<Item = Label> {
    let loose = |symbol: Sym| {
        if symbol == Sym::IDENTITY {
            Sym::UNKNOWN
        } else {
            symbol
        }
    };
    let equal = (upper.is_wildcard() && lower.is_wildcard()).then_some(Label::IDENTITY);
    std::iter::once(Label::new(loose(upper), loose(lower))).chain(equal)
}
