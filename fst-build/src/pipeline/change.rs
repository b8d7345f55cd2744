//! The options that change a finished transducer: `invert`, and those about tags.

pub use fst_runtime::__private::matches;

use crate::automata::{Fst, Label, Limited, Sym, Symbols, marks};
use crate::formats::stage::Change;

impl Change {
    /// The option that asks for it.
    pub fn option(&self) -> &'static str {
        match self {
            Change::Invert => "invert",
            Change::Skip(_) => "skip_tags",
            Change::Hide(_) => "hide_tags",
            Change::MakeOptional(_) => "optional_tags",
        }
    }

    pub fn patterns(&self) -> &[String] {
        match self {
            Change::Invert => &[],
            Change::Skip(patterns) | Change::Hide(patterns) | Change::MakeOptional(patterns) => {
                patterns
            }
        }
    }

    /// The tags that it is about, sorted. A `*` matches only symbols of several characters.
    fn tags(&self, symbols: &Symbols) -> Vec<Sym> {
        let mut tags =
            symbols.all_where(|name| self.patterns().iter().any(|pattern| matches(pattern, name)));
        tags.extend(
            self.patterns()
                .iter()
                .filter(|pattern| *pattern != "*" && pattern.chars().count() == 1)
                .map(|name| symbols.text(name)),
        );
        tags.sort_unstable();
        tags
    }

    pub fn apply(&self, fst: &Fst, symbols: &Symbols) -> Limited<Fst> {
        let tags = self.tags(symbols);
        let is_tag = |label: &Label| tags.binary_search(&label.upper).is_ok();
        let without_tag = |label: Label| {
            if is_tag(&label) {
                Label::new(Sym::EPSILON, label.lower)
            } else {
                label
            }
        };
        match self {
            Change::Invert => Ok(marks::invert(fst, symbols)),
            Change::Skip(_) => Ok(fst.map_arcs(|arc| (!is_tag(&arc.label)).then_some(arc))),
            Change::Hide(_) => Ok(fst.map_labels(without_tag)),
            Change::MakeOptional(_) => {
                fst.substitute_each(fst.labels().into_iter().filter(is_tag), |label| {
                    Ok(Fst::one_of([label, without_tag(label)])
                        .knowing(fst.known().map(<[Sym]>::to_vec)))
                })
            }
        }
    }

    /// From any analysis before it to what that becomes, if it rewrites analyses.
    pub fn rewriting(&self, symbols: &Symbols) -> Option<Fst> {
        let tags = self.tags(symbols);
        let dropped = tags
            .iter()
            .map(|&tag| Label::new(tag, Sym::EPSILON))
            .chain([Label::IDENTITY]);
        match self {
            Change::Invert | Change::Skip(_) => None,
            Change::Hide(_) => Some(Fst::strings_of(dropped)),
            Change::MakeOptional(_) => Some(Fst::strings_of(
                dropped.chain(tags.iter().copied().map(Label::same)),
            )),
        }
    }
}

#[cfg(test)]
#[test]
fn a_star_matches_any_text() {
    let cases = [
        ("+Sem/*", "+Sem/Plc"),
        ("*", ""),
        ("a*b*a", "abba"),
        ("a*a", "a"),
        ("+v1", "+v12"),
        ("*.lexc", "x.lexc~"),
    ];
    assert_eq!(
        cases.map(|(pattern, text)| matches(pattern, text)),
        [true, true, true, false, false, false]
    );
}
