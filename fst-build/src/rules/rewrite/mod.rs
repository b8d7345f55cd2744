//! Rewrite rules, by worsening (Hulden and Ginn), with the contexts of Kempe and Karttunen (1996).
//!
//! ```text
//! base    = # (Σ ∪ <T>)* #                every way to bracket sites and rewrite them
//! legal   = base − h(sites − licensed)    those with each site in one of its contexts
//! rule    = legal − range(better ∘ W)     those that no worsener W makes from something better
//! ```
//!
//! The paper takes `better` to be all legal candidates. Here it is a candidate with just one more
//! site, the *rival*, marked as `⟦ ⟧`, which the worsener then takes away. That keeps the automata
//! small, and lets a rival's contexts be tested on the output that the candidate really has.

mod letters;
#[cfg(test)]
mod tests;

use super::context::{CLOSE, Context, OPEN, Places, exceptions};
use crate::automata::{Fst, Grown, Label, Side, Sym};
use letters::{Letter, Letters};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Longest,
    Shortest,
}

/// Which of the legal ways to apply a rule are kept. The default keeps all to which no site can be added.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mode {
    pub optional: bool,
    /// Of two overlapping matches, the one nearer this end wins.
    pub from: Option<End>,
    /// Of two matches that start together, or end together if `from` is the right, this one wins.
    pub length: Option<Length>,
    /// The empty string is rewritten any number of times in a place, and not exactly once.
    pub free_insertion: bool,
    /// A site must be added only if all the others stay legal, as in the paper's formula (9).
    /// That makes a difference only to contexts on the output.
    pub cautious: bool,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub centre: Fst,
    /// What the rule is after: the upper side of the centre, and anything that it maps to nothing.
    pub target: Fst,
    /// With none, the rule applies everywhere.
    pub contexts: Vec<Context>,
    /// The tapes on which the left and the right contexts are tested.
    pub sides: [Side; 2],
    pub mode: Mode,
}

/// Applies `rules` in parallel. Outside their sites, the pairs of `alphabet` apply, or else all is copied.
pub fn compile(rules: &[Rule], alphabet: Option<&[Label]>) -> Grown<Fst> {
    let (letters, centres) = Letters::new(rules, alphabet)?;
    let all = letters.many(|_| true);
    let places = Places { all: &all };
    let mut candidates = base(&letters, rules, &centres)?;
    for (number, rule) in rules.iter().enumerate() {
        let spelt = |Context { left, right }: &Context| {
            Ok(Context {
                left: letters.with_side(left, rule.sides[0])?,
                right: letters.with_side(right, rule.sides[1])?,
            })
        };
        let mut better = places.holding(&letters.with_side(&rule.target, Side::Upper)?)?;
        if !rule.contexts.is_empty() {
            let licensed = places.between(&rule.contexts.iter().map(spelt).collect::<Grown<Vec<_>>>()?)?;
            let open = letters.one(|letter| matches!(letter, Letter::Open { rule, .. } if rule == number));
            let site = Fst::concat(&[
                open,
                letters.many(is_rewritten),
                letters.one(|letter| matches!(letter, Letter::Close { .. })),
            ])?;
            candidates = candidates.subtract(&exceptions(&places.holding(&site)?, &licensed)?)?.minimize()?;
            better = better.intersect(&licensed)?;
        }
        if rule.mode.cautious && !rule.mode.optional {
            candidates = candidates.subtract(&with_fewer_sites(&letters, &candidates)?)?;
        }
        for worsener in worseners(&letters, rule.mode)? {
            let worse =
                better.compose(&Fst::concat(&[&all, &worsener, &all])?.minimize()?)?.project(Side::Lower);
            candidates = candidates.subtract(&worse)?.minimize()?;
        }
    }
    letters.transducer(&candidates)
}

fn is_copied(letter: Letter) -> bool {
    matches!(letter, Letter::Copied(_))
}

fn is_rewritten(letter: Letter) -> bool {
    matches!(letter, Letter::Rewritten(_))
}

/// `# gap ((Σ ∪ <T>) gap)* #`, where a gap has at most one site that reads nothing, beside any free ones.
fn base(letters: &Letters, rules: &[Rule], centres: &[Fst]) -> Grown<Fst> {
    let only = |wanted: Letter| letters.one(|letter| letter == wanted);
    let silent = letters.many(|letter| !letter.reads());
    let (mut steps, mut once, mut free) = (vec![letters.one(is_copied)], vec![Fst::epsilon()], vec![]);
    for (rule, centre) in centres.iter().enumerate() {
        let site = |empty, part: Fst| {
            Fst::concat(&[only(Letter::Open { rule, empty }), part, only(Letter::Close { empty })])
        };
        steps.push(site(false, centre.subtract(&silent)?)?);
        if rules[rule].mode.free_insertion { &mut free } else { &mut once }
            .push(site(true, centre.intersect(&silent)?)?);
    }
    let free = Fst::union(&free)?.star()?;
    let gap = Fst::concat(&[&free, &Fst::union(&once)?, &free])?.minimize()?;
    Fst::concat(&[&only(Letter::Edge), &gap, &Fst::union(&steps)?.then(&gap)?.star()?, &only(Letter::Edge)])?
        .minimize()
}

/// Each takes away a rival that `mode` prefers to what the candidate does in that place.
fn worseners(letters: &Letters, mode: Mode) -> Grown<Vec<Fst>> {
    let (mut start, mut end) =
        (Fst::one_of([Label::new(OPEN, Sym::EPSILON)]), Fst::one_of([Label::new(CLOSE, Sym::EPSILON)]));
    let mut open = letters.one(|letter| matches!(letter, Letter::Open { empty: false, .. }));
    let mut close = letters.one(|letter| letter == Letter::Close { empty: false });
    // From the right, every formula is its own mirror image.
    let mirrored = mode.from == Some(End::Right);
    if mirrored {
        (start, end, open, close) = (end, start, close, open);
    }
    let formula = |parts: &[&Fst]| {
        Fst::concat(&if mirrored { parts.iter().rev().copied().collect() } else { parts.to_vec() })
    };
    let (all, inside, copied) = (letters.many(|_| true), letters.many(is_rewritten), letters.one(is_copied));
    let (reads, reads_inside) =
        (letters.one(Letter::reads), letters.one(|letter| letter.reads() && is_rewritten(letter)));

    let mut worseners = vec![];
    if !mode.optional && !mode.cautious {
        // ⟦ Σ+ ⟧
        worseners.push(formula(&[&start, &copied.plus()?, &end])?);
        if !mode.free_insertion {
            // (# ∪ Σ ∪ >) ⟦ ⟧ (# ∪ Σ ∪ <)
            let plain = letters.one(|letter| letter == Letter::Edge || is_copied(letter));
            worseners.push(formula(&[&plain.or(&close)?, &start, &end, &plain.or(&open)?])?);
        }
    }
    if mode.from.is_some() {
        // ⟦ Σ … x … ⟧, with x read by a site
        worseners.push(formula(&[&start, &copied, &all, &reads_inside, &all, &end])?);
    }
    match mode.length {
        // ⟦ < … > … x … ⟧
        Some(Length::Longest) => {
            worseners.push(formula(&[&start, &open, &inside, &close, &all, &reads, &all, &end])?)
        }
        // ⟦ < … x ⟧ … x
        Some(Length::Shortest) => {
            worseners.push(formula(&[&start, &open, &inside, &reads_inside, &end, &inside, &reads_inside])?)
        }
        None => {}
    }
    Ok(worseners)
}

/// range(dom(legal) ∘ W) for the paper's W = Γ* (<:ε Σ* >:ε) (<:ε Σ* >:ε ∪ Γ)*.
fn with_fewer_sites(letters: &Letters, legal: &Fst) -> Grown<Fst> {
    let inputs = letters.bracketed_inputs();
    let gamma = inputs.project(Side::Upper);
    let removed = |test: fn(Letter) -> bool| letters.one(test).cross(&Fst::epsilon());
    let text = gamma.map_arcs(|arc| arc.label.upper.as_marker().is_none().then_some(arc));
    let remove = Fst::concat(&[
        removed(|letter| matches!(letter, Letter::Open { .. }))?,
        text,
        removed(|letter| matches!(letter, Letter::Close { .. }))?,
    ])?;
    let worsener = gamma.then(&remove.then(&gamma)?.plus()?)?.minimize()?;
    let domain = inputs.compose(&legal.unweighted())?.project(Side::Upper).minimize()?;
    Ok(domain.compose(&worsener)?.project(Side::Lower).minimize()?.compose(&inputs)?.project(Side::Lower))
}
