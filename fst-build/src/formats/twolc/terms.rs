//! The pairs that a written term such as `a:b`, `a:` or `Vowel` declares, and those that it matches.

use rustc_hash::FxHashSet;

use super::ast::{Atom, PairOf, Term};
use super::lower::Lowering;
use super::variables::Binding;
use crate::automata::{Label, Sym};
use crate::formats::Env;
use crate::rules::twolevel::Pair;
use crate::source::{Code, Parsed, Report, Span};

/// What one side of a pair admits.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Admits<'a> {
    Symbol(Sym),
    Set(&'a str),
    Any,
}

pub fn symbol(env: &Env, atom: &Atom) -> Option<Sym> {
    match atom {
        Atom::Word(text) => Some(env.symbols.intern(text)),
        Atom::Null => Some(Sym::EPSILON),
        Atom::Hash => Some(Sym::char('#')),
        Atom::Any | Atom::Edge => None,
    }
}

pub fn word(term: &Term) -> Option<&str> {
    if let Atom::Word(text) = &term.atom {
        Some(text)
    } else {
        None
    }
}

/// The two sides of `pair` with variables replaced; a lone term is on both.
pub fn sides<'a>(pair: &'a PairOf, binding: &Binding<'a>) -> [&'a Term; 2] {
    let value = |term: &'a Term| {
        binding
            .iter()
            .find(|(name, _)| word(term) == Some(name))
            .map_or(term, |&(_, value)| value)
    };
    [
        value(&pair.upper),
        value(pair.lower.as_ref().unwrap_or(&pair.upper)),
    ]
}

impl<'a> Lowering<'a> {
    pub fn members(&self, term: &'a Term) -> Vec<&'a Term> {
        word(term)
            .and_then(|name| self.sets.get(name))
            .cloned()
            .unwrap_or_else(|| vec![term])
    }

    fn admits(&self, term: &'a Term) -> Admits<'a> {
        match word(term).filter(|name| self.sets.contains_key(name)) {
            Some(name) => Admits::Set(name),
            None => symbol(self.env, &term.atom).map_or(Admits::Any, Admits::Symbol),
        }
    }

    /// A diacritic is never realised, however it is written.
    fn label(&self, upper: Sym, lower: Sym) -> Label {
        Label::new(
            upper,
            if self.diacritics.contains_key(&upper) {
                Sym::EPSILON
            } else {
                lower
            },
        )
    }

    fn declare_label(&mut self, label: Label, span: Span) {
        if label == Label::EPSILON {
            let report = Report::new(Code::EmptyMatch, span, "a bare `0` declares the pair `0:0`")
                .note("it can stand anywhere and break any context, so `<=` rules oblige nothing");
            self.env
                .warn(report.help("write `%0` for the digit, or `[]` for nothing"));
        }
        self.out.pairs.declare(label);
    }

    pub fn declare_in_alphabet(&mut self, pair: &PairOf) -> Parsed<()> {
        match sides(pair, &vec![]).map(|term| symbol(self.env, &term.atom)) {
            [Some(upper), Some(lower)] => {
                self.declare_label(self.label(upper, lower), pair.span);
                Ok(())
            }
            _ => Err(Report::new(
                Code::Syntax,
                pair.span,
                "the alphabet lists only symbols and pairs of symbols",
            )
            .help(
                "write both sides out, and put `%` before `0`, `?` or `:` to mean the character",
            )),
        }
    }

    pub fn declare(&mut self, pair: &'a PairOf, binding: &Binding<'a>) {
        let terms = sides(pair, binding);
        terms.iter().for_each(|term| self.note_use(term));
        if let [Admits::Symbol(upper), Admits::Symbol(lower)] = terms.map(|term| self.admits(term))
            && !terms
                .iter()
                .any(|term| word(term).is_some_and(|name| self.definitions.contains_key(name)))
            && self.out.pairs.find(self.label(upper, lower)).is_none()
        {
            // A bare `#` is mostly meant as the edge.
            let label = self.label(upper, lower);
            if terms[0].atom != Atom::Hash && label != Label::EPSILON {
                self.out.undeclared.push((label, pair.span));
            }
            self.declare_label(label, pair.span);
        }
    }

    /// The pairs that `[upper, lower]` stands for, of which there must be some.
    pub fn matching(&mut self, terms: [&'a Term; 2], span: Span) -> Parsed<Vec<Pair>> {
        if let Some(term) = terms
            .iter()
            .find(|term| word(term).is_some_and(|name| self.definitions.contains_key(name)))
        {
            return Err(Report::new(
                Code::BadReference,
                span,
                format!(
                    "`{}` is a definition, not a symbol or set",
                    word(term).unwrap_or_default()
                ),
            )
            .help("a definition can't be one side of a pair, nor a centre outside `<[ ]>`"));
        }
        let [upper, lower] = terms.map(|term| self.admits(term));
        let symbols = |side: &Admits<'_>| -> Option<FxHashSet<Sym>> {
            match side {
                Admits::Symbol(symbol) => Some([*symbol].into_iter().collect()),
                Admits::Set(name) => {
                    let members = self.sets[name]
                        .iter()
                        .filter(|term| term.atom != Atom::Hash);
                    Some(
                        members
                            .filter_map(|term| symbol(self.env, &term.atom))
                            .collect(),
                    )
                }
                Admits::Any => None,
            }
        };
        let key = (upper.clone(), lower.clone());
        if !self.matched.contains_key(&key) {
            let in_sets = terms
                .into_iter()
                .filter_map(|term| self.sets.get(word(term)?))
                .flatten();
            for hash in in_sets.filter(|member| member.atom == Atom::Hash) {
                let report = Report::new(
                    Code::Ignored,
                    hash.span,
                    "a bare `#` in a set matches nothing, as in HFST",
                );
                self.env.warn(
                    report.help("write `%#` for the symbol, or `.#.` for the edge of the word"),
                );
            }
            let uppers = symbols(&upper);
            let lowers = symbols(&lower);
            let has = |side: &Option<FxHashSet<Sym>>, symbol| {
                side.as_ref().is_none_or(|set| set.contains(&symbol))
            };
            let fits = |label: Label| {
                let bare_diacritic = upper == lower && self.diacritics.contains_key(&label.upper);
                has(&uppers, label.upper) && (has(&lowers, label.lower) || bare_diacritic)
            };
            self.matched
                .insert(key.clone(), self.out.pairs.matching(fits).collect());
        }
        let mut pairs = if terms[0].atom == Atom::Edge {
            vec![]
        } else {
            self.matched[&key].clone()
        };
        if upper != Admits::Any {
            self.sees.extend(pairs.iter().filter(|&&pair| {
                self.diacritics
                    .contains_key(&self.out.pairs.label(pair).upper)
            }));
        }
        let named = terms[usize::from(upper == Admits::Any && matches!(lower, Admits::Set(_)))];
        if named.atom == Atom::Hash
            || self
                .members(named)
                .iter()
                .any(|member| member.atom == Atom::Edge)
        {
            pairs.insert(0, Pair::EDGE);
        }
        if pairs.is_empty() {
            let report = self.no_pairs(terms, span);
            let is_run =
                |text: &str| text.chars().count() > 2 && text.chars().all(char::is_lowercase);
            Err(match self.members(named)[..] {
                [only]
                    if only.span != named.span
                        && matches!(&only.atom, Atom::Word(text) if is_run(text)) =>
                {
                    report
                        .also(only.span, "this is one symbol")
                        .help("put blanks between the letters of the set")
                }
                _ => report,
            })
        } else {
            Ok(pairs)
        }
    }

    fn no_pairs(&self, terms: [&Term; 2], span: Span) -> Box<Report> {
        let mut report = Report::new(
            Code::NoPairs,
            span,
            format!("no declared pair matches `{}`", self.env.files.text(span)),
        );
        for term in terms
            .iter()
            .filter(|term| !(span.start..=span.end).contains(&term.span.start))
            .take(1)
        {
            report = report.also(term.span, "with this value");
        }
        for name in terms
            .into_iter()
            .filter_map(word)
            .filter(|name| !self.sets.contains_key(name))
        {
            report = report.suggest(name, self.sets.keys().chain(self.definitions.keys()));
        }
        report.or_help("list the pairs that it should match in the `Alphabet`")
    }
}
