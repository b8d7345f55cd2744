//! Symbols and ranges of them, the alphabet, and the variables that must agree.
//!
//! An agreement variable stands in a transducer as a marker, until the end of its statement or an
//! operator that must see real symbols. Then the transducer is copied once for each of its values.

use rustc_hash::FxHashMap;

use super::ast::{Member, Range};
use crate::automata::{Fst, Interner, Label, Limited, Sym, limit};
use crate::formats::At;
use crate::rules::context::FIRST_FREE;
use crate::source::{Code, Name, Parsed, Report, Span};

/// The values of an agreement variable.
enum Values {
    Symbols(Vec<Sym>),
    Paths(Vec<Vec<Label>>),
}

#[derive(Default)]
pub struct Ranges {
    /// Every symbol met so far, which is what `[^...]` takes its complement in.
    seen: Interner<Sym>,
    alphabet: Option<Vec<Label>>,
    variables: FxHashMap<String, Vec<Sym>>,
    agreeing: FxHashMap<String, u32>,
    values: Vec<Values>,
}

impl Ranges {
    pub fn note(&mut self, symbols: impl IntoIterator<Item = Sym>) {
        for symbol in symbols.into_iter().filter(|symbol| symbol.is_text()) {
            self.seen.number(symbol);
        }
    }

    pub fn set_alphabet(&mut self, labels: Vec<Label>) {
        self.alphabet = Some(labels);
    }

    pub fn alphabet(&self, span: Span) -> Parsed<&[Label]> {
        let missing = || {
            Report::new(Code::NoAlphabet, span, "this needs an alphabet")
                .help("list the pairs of symbols before it, as in `ALPHABET = [a-z] y:i`")
        };
        self.alphabet.as_deref().ok_or_else(missing)
    }

    pub fn assign(&mut self, name: &Name, members: &[Member]) -> Parsed<()> {
        let symbols = self.members(members);
        let values = symbols.clone().unwrap_or_default();
        if name.text.starts_with("#=") {
            self.agree(name, Values::Symbols(values.clone()));
        }
        self.variables.insert(name.text.clone(), values);
        symbols.map(drop)
    }

    /// The marker that now stands for `name`.
    fn agree(&mut self, name: &Name, values: Values) -> Sym {
        self.agreeing
            .insert(name.text.clone(), self.values.len() as u32);
        self.values.push(values);
        Sym::marker(FIRST_FREE + self.values.len() as u32 - 1)
    }

    pub fn assign_agreeing(&mut self, name: &Name, fst: &Fst) -> Parsed<Fst> {
        if fst.has_cycle(|_| true) {
            return Err(Report::new(
                Code::Cycle,
                name.span,
                format!(
                    "the agreement variable `{}` has endlessly many values",
                    name.text
                ),
            )
            .help("remove the `*` or `+`"));
        }
        Ok(Fst::symbol(
            self.agree(name, Values::Paths(fst.paths().at(name.span)?)),
        ))
    }

    fn undefined(&self, name: &Name) -> Box<Report> {
        let report = Report::new(
            Code::UndefinedName,
            name.span,
            format!("`{}` is not defined", name.text),
        );
        report
            .suggest(&name.text, self.variables.keys())
            .or_help("assign it before this line")
    }

    fn members(&mut self, members: &[Member]) -> Parsed<Vec<Sym>> {
        let mut symbols = vec![];
        for member in members {
            match member {
                Member::Symbol(symbol) => symbols.push(*symbol),
                Member::Span(first, last) => symbols.extend((*first..=*last).map(Sym::char)),
                Member::Variable(name) => {
                    symbols.extend(
                        self.variables
                            .get(&name.text)
                            .ok_or_else(|| self.undefined(name))?,
                    );
                    limit::check(symbols.len() * 4).at(name.span)?;
                }
            }
            limit::check(symbols.len() * 4).at(None)?;
        }
        self.note(symbols.iter().copied());
        Ok(symbols)
    }

    /// `None` for the wildcard.
    pub fn symbols(&mut self, range: &Range) -> Parsed<Option<Vec<Sym>>> {
        Ok(Some(match range {
            Range::Any => return Ok(None),
            Range::Agreeing(name) => vec![Sym::marker(
                FIRST_FREE
                    + self
                        .agreeing
                        .get(&name.text)
                        .ok_or_else(|| self.undefined(name))?,
            )],
            Range::Listed {
                members,
                negated: false,
            } => self.members(members)?,
            Range::Listed { members, .. } => {
                let mut excluded = self.members(members)?;
                excluded.sort_unstable();
                self.seen
                    .keys()
                    .iter()
                    .copied()
                    .filter(|symbol| excluded.binary_search(symbol).is_err())
                    .collect()
            }
        }))
    }

    /// Two lists are paired in order, with the last of the shorter repeated. A wildcard picks from
    /// the alphabet.
    pub fn pairs(
        &self,
        upper: Option<&[Sym]>,
        lower: Option<&[Sym]>,
        span: Span,
    ) -> Parsed<Vec<Label>> {
        if let (Some(upper), Some(lower)) = (upper, lower) {
            let at = |side: &[Sym], index: usize| side.get(index).or(side.last()).copied();
            return Ok((0..upper.len().max(lower.len()))
                .filter_map(|index| Some(Label::new(at(upper, index)?, at(lower, index)?)))
                .collect());
        }
        let admits =
            |side: Option<&[Sym]>, symbol| side.is_none_or(|symbols| symbols.contains(&symbol));
        Ok(self
            .alphabet(span)?
            .iter()
            .copied()
            .filter(|label| admits(upper, label.upper) && admits(lower, label.lower))
            .collect())
    }

    pub fn has_agreement(&self, fst: &Fst) -> bool {
        !self.values.is_empty() && fst.mentions(|symbol| symbol.as_marker().is_some())
    }

    /// `fst` with each agreement variable given each of its values in turn. `None` if it has none.
    pub fn spell_out(&self, fst: &Fst) -> Limited<Option<Fst>> {
        let is_marker = |symbol: Sym| symbol.as_marker().is_some();
        if !self.has_agreement(fst) {
            return Ok(None);
        }
        let choose = |fst: Fst, marker: Sym| {
            let copy =
                |symbol: &Sym| Ok(fst.rename(|own| if own == marker { *symbol } else { own }));
            let copies: Limited<Vec<Fst>> = match &self.values
                [(marker.as_marker().unwrap_or(FIRST_FREE) - FIRST_FREE) as usize]
            {
                Values::Symbols(symbols) => limit::check(symbols.len() * fst.size())
                    .and_then(|()| symbols.iter().map(copy).collect()),
                Values::Paths(paths) => {
                    limit::check(paths.len() * fst.size())?;
                    paths
                        .iter()
                        .map(|path| {
                            fst.substitute(Label::same(marker), &Fst::path(path.iter().copied()))
                        })
                        .collect()
                }
            };
            Fst::union(&copies?)?.minimize()
        };
        fst.symbols_where(is_marker)
            .into_iter()
            .try_fold(fst.clone(), choose)
            .map(Some)
    }
}
