//! Two-level rules (Koskenniemi 1983), and their intersecting composition with a lexicon.
//!
//! A rule is a statement about strings of symbol [`Pairs`], written as [`Exprs`]. It is compiled to
//! the strings that it forbids, over just the classes of pairs that it tells apart, which keeps it
//! a small table. Rules are never intersected with each other: a [`RuleSet`] walks their product
//! lazily, and only where the lexicon leads. [`apply`] chooses how.

mod apply;
#[cfg(feature = "blame")]
mod blame;
#[cfg(feature = "blame")]
mod causes;
mod compiled;
mod conflicts;
mod dfa;
mod expr;
mod foresight;
#[cfg(feature = "blame")]
mod idle;
mod moves;
mod pairs;
mod product;
mod stepwise;
mod walk;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

pub use apply::Explosion;
#[cfg(feature = "blame")]
pub use blame::Blame;
pub use conflicts::Conflict;
pub use expr::{Expr, Exprs, Node};
pub use pairs::{Pair, Pairs};

use crate::automata::{Interner, Label, Limited, Overflow, parallel};
use crate::sort::SharedSort;
use crate::sorted::SortedMap;
use dfa::Dfa;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `=>`: the centre occurs only in the context.
    Only,
    /// `<=`: in the context, the centre's upper side has no other realisation.
    Always,
    /// `/<=`: the centre never occurs in the context.
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Centre {
    Pair(Pair),
    /// These take no part in conflicts.
    Strings(Expr),
}

/// A rule with one operator and one centre, and no variables.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The number of the written rule that it comes from.
    pub origin: usize,
    pub centre: Centre,
    pub operator: Operator,
    /// From [`Exprs::context`].
    pub context: Expr,
    /// The diacritics that it mentions. It doesn't see the others.
    pub sees: Vec<Pair>,
}

#[derive(Clone, Copy, Debug)]
pub struct Resolve {
    pub left: bool,
    pub right: bool,
}

/// An automaton that grew too large, and the origin of the rule that asked for it.
pub type Blamed<T> = Result<T, (Overflow, usize)>;

struct Constraint {
    dfa: Dfa,
    /// The written rules that it enforces: several when their `=>` halves were merged.
    origins: Vec<usize>,
    /// `None` for a rule that came compiled.
    centre: Option<Centre>,
    /// Whether its left context, and its right, can be of any length.
    looks_far: [bool; 2],
}
pub struct RuleSet {
    pub pairs: Pairs,
    /// A written rule that no word with its edges obeys, so that no rule sees the edges.
    pub edge_forbidden_by: Option<usize>,
    constraints: Vec<Constraint>,
    /// Each constraint backwards, once that is needed.
    reversed: OnceLock<Vec<Option<Dfa>>>,
    #[cfg_attr(
        not(feature = "blame"),
        expect(dead_code, reason = "only blaming reads it")
    )]
    exprs: Exprs,
    rules: Vec<Rule>,
}

impl RuleSet {
    /// Whether some rule allows the pair only in its contexts.
    pub fn restricts(&self, label: Label) -> bool {
        let centre = self.pairs.find(label).map(Centre::Pair);
        self.rules
            .iter()
            .any(|rule| rule.operator == Operator::Only && Some(rule.centre) == centre)
    }
    pub fn compile(
        pairs: Pairs,
        mut exprs: Exprs,
        mut rules: Vec<Rule>,
        resolve: Resolve,
    ) -> Blamed<(RuleSet, Vec<Conflict>)> {
        let mut conflicts = conflicts::left(&pairs, &mut exprs, &mut rules, resolve.left)?;
        let mut groups: Vec<Vec<&Rule>> = vec![];
        let mut restricted: SortedMap<Pair, Vec<&Rule>> = SortedMap::new();
        for rule in &rules {
            match (rule.operator, rule.centre) {
                (Operator::Only, Centre::Pair(pair)) => restricted.value_mut(pair).push(rule),
                _ => groups.push(vec![rule]),
            }
        }
        for (pair, rivals) in restricted {
            conflicts.extend(conflicts::right(pair, &rivals, resolve.right));
            if resolve.right {
                groups.push(rivals)
            } else {
                groups.extend(rivals.into_iter().map(|rule| vec![rule]))
            }
        }
        groups.shared_sort_by_key(|group| group[0].origin);

        let mut jobs = Interner::default();
        for group in groups {
            let context = exprs.union(group.iter().map(|rule| rule.context).collect());
            let mut sees: Vec<Pair> = group
                .iter()
                .flat_map(|rule| rule.sees.iter().copied())
                .collect();
            sees.shared_sort();
            sees.dedup();
            let mut origins: Vec<usize> = group.iter().map(|rule| rule.origin).collect();
            origins.dedup();
            let forbidden = forbidden(&pairs, &mut exprs, group[0], context);
            jobs.number((
                forbidden,
                sees,
                origins,
                group[0].centre,
                exprs.looks_far(context),
            ));
        }
        let constraints = parallel::map(
            jobs.keys(),
            |(forbidden, sees, origins, centre, looks_far)| {
                let dfa = Dfa::compile(&pairs, &exprs, *forbidden, sees, true)
                    .map_err(|overflow| (overflow, origins[0]))?;
                Ok(Constraint {
                    dfa,
                    origins: origins.clone(),
                    centre: Some(*centre),
                    looks_far: *looks_far,
                })
            },
        );
        let mut constraints: Vec<Constraint> = constraints.into_iter().collect::<Blamed<_>>()?;
        if let Some(null) = pairs.find(Label::EPSILON) {
            let written: Vec<&[Constraint]> = constraints
                .chunk_by(|a, b| a.origins[0] == b.origins[0])
                .collect();
            let hide = |parts: &&[Constraint]| {
                without_null(&pairs, parts, null)
                    .map_err(|overflow| (overflow, parts[0].origins[0]))
            };
            constraints = parallel::map(&written, hide)
                .into_iter()
                .collect::<Blamed<_>>()?;
        }
        let edge_forbidden_by = drop_forbidden_edges(&mut constraints);
        Ok((
            RuleSet {
                edge_forbidden_by,
                constraints,
                reversed: OnceLock::new(),
                pairs,
                exprs,
                rules,
            },
            conflicts,
        ))
    }
}

/// `hfst-compose-intersect` gives words no edges if some rule allows none. This does the same, and
/// names that rule.
fn drop_forbidden_edges(constraints: &mut [Constraint]) -> Option<usize> {
    let forbids = |constraint: &&Constraint| !constraint.dfa.allows(Pair::EDGE);
    let origin = constraints.iter().find(forbids)?.origins[0];
    for constraint in constraints {
        constraint.dfa.pass_over(Pair::EDGE);
    }
    Some(origin)
}

/// The `parts` of one written rule as one constraint, which holds if there is some way to put the
/// pair `0:0` into a string so that all of them do. No other rule sees where that is.
fn without_null(pairs: &Pairs, parts: &[Constraint], null: Pair) -> Limited<Constraint> {
    let mut all = parts[0].dfa.to_acceptor()?;
    for part in &parts[1..] {
        all = all.intersect(&part.dfa.to_acceptor()?)?.minimize()?;
    }
    let hidden = all
        .erase(|symbol| symbol == null.to_label().upper)
        .minimize()?;
    let mut origins: Vec<usize> = parts.iter().flat_map(|part| part.origins.clone()).collect();
    origins.shared_sort();
    origins.dedup();
    Ok(Constraint {
        dfa: Dfa::of_acceptor(pairs, &hidden)?,
        origins,
        centre: parts[0].centre,
        looks_far: [0, 1].map(|side| parts.iter().any(|part| part.looks_far[side])),
    })
}

/// The strings that `rule` forbids. This is the generalised restriction of Yli-Jyrä and Koskenniemi
/// (2004), with a hole in the context where they have two markers around the centre.
fn forbidden(pairs: &Pairs, exprs: &mut Exprs, rule: &Rule, context: Expr) -> Expr {
    let centre = match rule.centre {
        Centre::Pair(pair) => exprs.add(Node::Pairs(vec![pair])),
        Centre::Strings(strings) => strings,
    };
    let (place, filling) = match (rule.operator, rule.centre) {
        (Operator::Never, _) => (context, centre),
        (Operator::Only, _) => {
            let nothing = exprs.epsilon();
            let anywhere = exprs.context(&[(nothing, nothing)]);
            (exprs.add(Node::Minus(anywhere, context)), centre)
        }
        (Operator::Always, Centre::Pair(pair)) => {
            let upper = pairs.label(pair).upper;
            let others = exprs.add(Node::Pairs(
                pairs
                    .matching(|label| label.upper == upper)
                    .filter(|&other| other != pair)
                    .collect(),
            ));
            // An insertion is also disobeyed by inserting nothing.
            (
                context,
                if upper.is_epsilon() {
                    exprs.add(Node::Repeat(others, 0, Some(1)))
                } else {
                    others
                },
            )
        }
        (Operator::Always, Centre::Strings(_)) => {
            let alike = exprs.add(Node::SameUpper(centre));
            (context, exprs.add(Node::Minus(alike, centre)))
        }
    };
    exprs.add(Node::Fill(place, filling))
}
