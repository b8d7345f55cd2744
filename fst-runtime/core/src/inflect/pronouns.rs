//! Finds the dictionary forms of the personal pronouns, in a grammar that gives them all one stand-in for a lemma.

use alloc::string::String;
use alloc::vec::Vec;

use super::cells::Scope;
use super::lexemes::Lexeme;
use super::universal::{self, overlap};
use super::walk::Walker;
use crate::api::lemma::{STAND_IN, with_undeclared_tags};
use crate::api::tags::split_by_names;
use crate::sort::SharedSort;

/// No language has more forms of its personal pronouns.
const MAX_ANALYSES: usize = 1000;

type Features<'a> = [(&'a str, &'a str)];

fn get<'a>(features: &Features<'a>, name: &str) -> Option<&'a str> {
    features
        .iter()
        .find(|feature| feature.0 == name)
        .map(|feature| feature.1)
}

fn is_subject(features: &Features<'_>) -> bool {
    get(features, "Case").is_none_or(|case| overlap(case, "Nom"))
}

/// Each analysis of a pronoun that is no subject, in byte order, with the shortest subject form that agrees with
/// it: `I` for `me`, and `él` for `lo`.
pub(super) fn subject_forms(walker: &mut Walker<'_>) -> Vec<(String, String)> {
    walker.renew_budget();
    let cells = walker
        .real_cells(&Lexeme::new(STAND_IN), Scope::plain(MAX_ANALYSES))
        .cells;
    let mut analyses = Vec::from_iter(cells.iter().map(|cell| cell.around(STAND_IN)));
    analyses.shared_sort();
    let (meanings, tags) = (walker.meanings, walker.tags);
    let described = Vec::from_iter(analyses.iter().map(|analysis| {
        (
            analysis,
            meanings
                .describe(&with_undeclared_tags(split_by_names(analysis, tags)))
                .features,
        )
    }));
    let mut pairs = Vec::new();
    for (analysis, features) in described
        .iter()
        .filter(|(_, features)| !is_subject(features))
    {
        let agrees = |other: &Features<'_>| {
            let is_same = |name| {
                get(features, name)
                    .zip(get(other, name))
                    .is_none_or(|(own, other)| overlap(own, other))
            };
            is_subject(other)
                && get(other, "Person").is_some()
                && ["Person", "Number", "Gender"].into_iter().all(is_same)
        };
        let forms = described
            .iter()
            .filter(|(_, other)| agrees(other))
            .filter_map(|(subject, other)| {
                let form = String::from(walker.generate(subject).results().next()?.0);
                Some((
                    form.chars().count(),
                    universal::values("Gender")
                        .position(|gender| Some(gender) == get(other, "Gender")),
                    form,
                ))
            });
        pairs.extend(
            forms
                .min()
                .map(|(.., form)| (String::clone(analysis), form)),
        );
    }
    pairs
}
