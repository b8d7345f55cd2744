//! Finds the analyses of a word that have the features of a query, and otherwise differ least from a given one.
//!
//! This is Dijkstra's search over the tags that can stand before and after the lemma. A tag that contradicts the
//! query is not followed, and any other costs by what it adds. What the given analysis had and a path lacks
//! is charged where the path ends. From `katu<n><sg><ine>` and `Number=Plur`, `katu<n><pl><ine>` thus costs
//! nothing, and `katu<n><pl><ess>` costs a new case and a lost one.

use alloc::collections::BinaryHeap;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::cells::Cell;
use super::meanings::Role;
use super::query::Query;
use super::source::{MAX_KEPT, Source};
use super::universal::{overlap, unmarked};
use super::walk::{Move, STEPS_PER_NODE, Sense, SymbolId, Walker};
use crate::format::table::Stop;
use crate::search::interner::{Interner, Key, text_key};
use crate::search::lazy_dfa::Subset;

// What it costs to add or to lose each of these. Only their order matters much.
const UNMARKED_FEATURE: u32 = 1;
const OTHER_TAG: u32 = 2;
/// It is charged once, however many tags say so.
const VARIANT: u32 = 3;
const FEATURE: u32 = 4;
const CLITIC: u32 = 10;
const PART_OF_SPEECH: u32 = 12;
/// A feature that is asked for and that no tag states. It outweighs the other changes that a stated one may need.
const UNSTATED: u32 = 24;
const DERIVATION: u32 = 50;

/// The most tags that a path may have. Real analyses have up to a dozen.
const MAX_TAGS: u8 = 24;

/// So many searches are remembered, in a few megabytes.
const MAX_ANSWERS: usize = 1 << 15;

/// A finite verb that doesn't state one of these agrees with any, as English `walked` does.
const AGREEMENT: [&str; 3] = ["Person", "Number", "Gender"];
/// These are taken for unmarked only in a plain finite form. An infinitive is in no present tense.
const FINITE: [&str; 4] = ["VerbForm", "Mood", "Tense", "Person"];

/// What a path has so far.
#[derive(Clone, Copy, Default)]
struct State {
    cost: u32,
    /// A bit for each feature of the query that it states.
    met: u32,
    /// A bit for each tag of the source that it has, and for each of the source's features.
    kept_tags: u32,
    kept_features: u32,
    pos: Option<&'static str>,
    /// Whether it has a mood or a verb form that is marked and was not asked for.
    is_special: bool,
    is_variant: bool,
    has_case: bool,
    /// The bits of `met` that it had when an auxiliary began, if one has.
    met_by_verb: Option<u32>,
    is_after_lemma: bool,
    length: u8,
}

#[derive(Clone, Copy)]
struct Node {
    parent: usize,
    /// `None` for the lemma and for the start.
    tag: Option<SymbolId>,
    subset: Subset,
    state: State,
}

/// What follows a path's last tag.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Next {
    More,
    Tail,
    Nothing,
}

/// The memory of the search.
#[derive(Default)]
pub(super) struct Nearest {
    nodes: Vec<Node>,
    queue: BinaryHeap<Reverse<(u32, usize, Next)>>,
    /// The features of the source that the query says nothing of, each as its sense and its place in that.
    features: Vec<(usize, usize)>,
    /// What it costs to lose each tag of the source, apart from its features.
    losses: Vec<u32>,
    /// The subsets that have been reached, each with a state, and the least cost of each.
    reached: Interner,
    costs: Vec<u32>,
    /// The searches that have been made, and the cheapest analyses of each.
    questions: Interner,
    answers: Vec<Vec<(Cell, u32)>>,
}

fn cost_of(name: &str, values: &str) -> u32 {
    if unmarked(name) == Some(values) {
        UNMARKED_FEATURE
    } else {
        FEATURE
    }
}

/// Is offered an analysis with its cost, and says whether that has any form.
type Take<'t> = &'t mut dyn FnMut(&mut Walker<'_>, &Cell, u32) -> bool;

/// A hash of all that a search depends on. That is not the lemma, but only the tags that can follow it, so the
/// words of one class share their answers. There is none if tags can come before the lemma too.
fn key_of(
    walker: &mut Walker<'_>,
    source: &Source,
    query: &Query<'_>,
) -> Result<Option<Key>, Stop> {
    let (start, lexeme) = (walker.dfa.start()?, &source.lexeme);
    if walker.may_have_prefixes(&lexeme.walked)? || !lexeme.class.is_empty() {
        return Ok(None);
    }
    let mut seed = xxh3_64_with_seed(
        source.pos.unwrap_or_default().as_bytes(),
        xxh3_64_with_seed(query.pos.unwrap_or_default().as_bytes(), query.hash),
    );
    let mut add = |number: usize| seed = xxh3_64_with_seed(&number.to_le_bytes(), seed);
    add(source.tags.len());
    source.tags.iter().for_each(|&tag| add(tag));
    if let Some(subset) = walker.dfa.read_text(start, &lexeme.walked)? {
        add(usize::from(subset.accepts())
            + 2 * usize::from(walker.ends_with(subset, &lexeme.tail)?));
        for index in walker.tags_after(subset)? {
            add(walker.moves[index].tag);
            add(walker.moves[index].target.number());
        }
    }
    Ok(Some(text_key(&lexeme.tail, seed)))
}

impl Nearest {
    /// Offers the analyses to `take` with their costs, cheapest first, until it has taken one and those that tie with it.
    pub fn search(
        &mut self,
        walker: &mut Walker<'_>,
        source: &Source,
        query: &Query<'_>,
        take: Take<'_>,
    ) -> Result<(), Stop> {
        let Some(key) = key_of(walker, source, query)? else {
            return self.search_anew(walker, source, query, take);
        };
        let number = if let Some(number) = self.questions.get(key) {
            number
        } else {
            let mut cheapest = Vec::new();
            self.search_anew(walker, source, query, &mut |_, cell, cost| {
                cheapest.push((cell.clone(), cost));
                true
            })?;
            if self.answers.len() == MAX_ANSWERS {
                *self = Nearest::default();
            }
            self.answers.push(cheapest);
            self.questions.intern(key).0
        };
        let cheapest = &self.answers[number as usize];
        let taken = cheapest
            .iter()
            .filter(|(cell, cost)| take(walker, cell, *cost))
            .count();
        if taken > 0 || cheapest.is_empty() {
            return Ok(());
        }
        self.search_anew(walker, source, query, take)
    }

    fn search_anew(
        &mut self,
        walker: &mut Walker<'_>,
        source: &Source,
        query: &Query<'_>,
        take: Take<'_>,
    ) -> Result<(), Stop> {
        self.prepare(walker, source, query);
        self.nodes.push(Node {
            parent: 0,
            tag: None,
            subset: walker.dfa.start()?,
            state: State::default(),
        });
        self.queue.push(Reverse((0, 0, Next::More)));
        let mut bound = u32::MAX;
        while let Some(Reverse((cost, index, next))) =
            self.queue.pop().filter(|Reverse(next)| next.0 <= bound)
        {
            if next == Next::More {
                if self.is_cheapest(index) {
                    self.extend(walker, source, query, index)?;
                }
                continue;
            }
            let mut cell = self.spell(walker, index);
            if next == Next::Tail {
                cell.after.push_str(&source.lexeme.tail);
            }
            if take(walker, &cell, cost) {
                bound = cost;
            }
        }
        Ok(())
    }

    fn prepare(&mut self, walker: &mut Walker<'_>, source: &Source, query: &Query<'_>) {
        self.nodes.clear();
        self.queue.clear();
        self.features.clear();
        self.losses.clear();
        self.reached.clear();
        self.costs.clear();
        for &tag in &source.tags {
            let number = walker.sense(tag, source.pos);
            let sense = &walker.senses[number];
            let is_asked = |name: &str| query.features.iter().any(|asked| asked.0 == name);
            let places =
                (0..sense.features.len()).filter(|&place| !is_asked(&sense.features[place].0));
            self.features.extend(places.map(|place| (number, place)));
            self.losses.push(match sense.role {
                Some(Role::Variant) => 0,
                Some(Role::Clitic) => CLITIC,
                _ if sense.features.is_empty() => OTHER_TAG,
                _ => 0,
            });
        }
        self.features.truncate(MAX_KEPT);
    }

    fn spell(&self, walker: &Walker<'_>, mut index: usize) -> Cell {
        let (mut before, mut after) = (String::new(), String::new());
        while index > 0 {
            let node = &self.nodes[index];
            let side = if node.state.is_after_lemma {
                &mut after
            } else {
                &mut before
            };
            side.insert_str(0, node.tag.map_or("", |tag| walker.text(tag)));
            index = node.parent;
        }
        Cell { before, after }
    }

    /// Whether no cheaper path has come to the same subset as the node at `index`, in the same state.
    fn is_cheapest(&mut self, index: usize) -> bool {
        let Node { subset, state, .. } = self.nodes[index];
        let flags = [
            state.is_special,
            state.is_variant,
            state.has_case,
            state.is_after_lemma,
            state.met_by_verb.is_some(),
        ];
        let flags = flags
            .into_iter()
            .fold(0, |bits, flag| bits << 1 | u32::from(flag));
        let numbers = [
            subset.number() as u32,
            state.met,
            state.kept_tags,
            state.kept_features,
            state.met_by_verb.unwrap_or(0),
            flags,
        ];
        let seed = xxh3_64_with_seed(numbers.map(u32::to_le_bytes).as_flattened(), 0);
        let (number, is_new) = self
            .reached
            .intern(text_key(state.pos.unwrap_or_default(), seed));
        self.costs.extend(is_new.then_some(state.cost));
        self.costs[number as usize] == state.cost
    }

    fn add(&mut self, node: Node) {
        self.queue
            .push(Reverse((node.state.cost, self.nodes.len(), Next::More)));
        self.nodes.push(node);
    }

    fn extend(
        &mut self,
        walker: &mut Walker<'_>,
        source: &Source,
        query: &Query<'_>,
        parent: usize,
    ) -> Result<(), Stop> {
        let Node {
            subset,
            state,
            tag: last,
            ..
        } = self.nodes[parent];
        let lexeme = &source.lexeme;
        if !state.is_after_lemma {
            if let Some(subset) = walker.dfa.read_text(subset, &lexeme.walked)? {
                let state = State {
                    is_after_lemma: true,
                    ..state
                };
                self.add(Node {
                    parent,
                    tag: None,
                    subset,
                    state,
                });
            }
        } else if (subset.accepts() || !lexeme.tail.is_empty())
            && let Some(cost) = self.final_cost(walker, source, query, state)
        {
            if walker.ends_with(subset, &lexeme.tail)? {
                self.queue.push(Reverse((cost, parent, Next::Tail)));
            } else if subset.accepts() && !lexeme.tail.contains("# ") {
                self.queue
                    .push(Reverse((cost + CLITIC, parent, Next::Nothing)));
            }
        }
        if state.length == MAX_TAGS {
            return Ok(());
        }
        if state.is_after_lemma
            && state.met_by_verb.is_none()
            && matches!(state.pos, Some("VERB" | "AUX"))
        {
            for Move { tag, target } in walker.auxiliaries_after(subset)? {
                let kept = source.tags.iter().position(|&own| own == tag);
                let state = State {
                    cost: state.cost + if kept.is_some() { 0 } else { OTHER_TAG },
                    kept_tags: state.kept_tags | kept.map_or(0, |place| 1 << place),
                    met_by_verb: Some(state.met),
                    ..state
                };
                self.add(Node {
                    parent,
                    tag: Some(tag),
                    subset: target,
                    state,
                });
            }
        }
        for index in walker.tags_after(subset)? {
            let Move { tag, target } = walker.moves[index];
            walker.dfa.budget.spend(STEPS_PER_NODE)?;
            if state.is_after_lemma && last.is_none() && !lexeme.may_begin_with(walker.text(tag)) {
                continue;
            }
            let sense = walker.sense(tag, state.pos.or(source.pos));
            if let Some(state) = self.after(&walker.senses, source, query, state, (tag, sense)) {
                self.add(Node {
                    parent,
                    tag: Some(tag),
                    subset: target,
                    state,
                });
            }
        }
        Ok(())
    }

    /// What a path becomes by a tag with its sense, unless that is barred.
    fn after(
        &self,
        senses: &[Sense],
        source: &Source,
        query: &Query<'_>,
        mut state: State,
        (tag, sense): (SymbolId, usize),
    ) -> Option<State> {
        let sense = &senses[sense];
        let is_unused =
            |&place: &usize| source.tags[place] == tag && state.kept_tags & 1 << place == 0;
        let kept = (0..source.tags.len()).find(is_unused);
        state.kept_tags |= kept.map_or(0, |place| 1 << place);
        state.length += 1;
        if sense.is_case() && core::mem::replace(&mut state.has_case, true) && kept.is_none() {
            return None;
        }
        let met_before = state.met;
        for (name, values) in &sense.features {
            if let Some(place) = query.features.iter().position(|asked| asked.0 == name) {
                let asked = query.features[place].1;
                // An auxiliary adds only what the verb leaves unsaid.
                if state
                    .met_by_verb
                    .is_some_and(|met| met & 1 << place != 0 || values.contains('/'))
                {
                    state.cost += u32::from(!values.contains('/')) * FEATURE;
                    continue;
                }
                if !overlap(asked, values) {
                    return None;
                }
                state.met |= 1 << place;
                state.cost += u32::from(asked != values);
                continue;
            }
            state.is_special |=
                matches!(&**name, "Mood" | "VerbForm") && unmarked(name) != Some(values);
            let is_same = |&(sense, place): &(usize, usize)| {
                let (own_name, own_values) = &senses[sense].features[place];
                own_name == name && overlap(own_values, values)
            };
            let same = self
                .features
                .iter()
                .enumerate()
                .filter(|(_, feature)| is_same(feature));
            let same = same.fold(0, |bits, (place, _)| bits | 1 << place);
            state.kept_features |= same;
            state.cost += if same == 0 {
                cost_of(name, values)
            } else {
                u32::from(kept.is_none())
            };
        }
        let is_needed = state.met != met_before;
        state.cost += match sense.role {
            Some(Role::Variant) => {
                VARIANT * u32::from(!core::mem::replace(&mut state.is_variant, true))
            }
            _ if kept.is_some() => 0,
            Some(Role::Derivation) if is_needed || !query.allows(state.pos) => DERIVATION,
            Some(Role::Clitic) if is_needed => CLITIC,
            Some(_) => return None,
            None if sense.features.is_empty() => OTHER_TAG,
            None => 0,
        };
        if sense.pos.is_some() && kept.is_none() && source.pos.is_some() {
            // As the first, another part of speech would be a homonym's. Later it is the same word used otherwise.
            if state.pos.is_none() && sense.pos != source.pos {
                return None;
            }
            state.cost += if sense.pos == source.pos {
                0
            } else {
                PART_OF_SPEECH
            };
        }
        if source.pos.is_none() && state.pos.is_none() && !query.allows(sense.pos) {
            return None;
        }
        state.pos = sense.pos.or(state.pos);
        Some(state)
    }

    /// The cost of a path that ends here, unless it lacks what is asked for.
    fn final_cost(
        &self,
        walker: &Walker<'_>,
        source: &Source,
        query: &Query<'_>,
        state: State,
    ) -> Option<u32> {
        let pos = state.pos.or(source.pos);
        if !query.allows(pos) {
            return None;
        }
        let mut cost = state.cost
            + if query.pos.is_some() && query.pos != pos {
                FEATURE
            } else {
                0
            };
        for (place, &(name, values)) in query.features.iter().enumerate() {
            if state.met & 1 << place == 0 {
                let is_unmarked = unmarked(name).is_some_and(|value| overlap(value, values));
                let is_verb = matches!(pos, Some("VERB" | "AUX"));
                let is_assumed = match FINITE.contains(&name) {
                    true => {
                        is_unmarked
                            && !state.is_special
                            && (is_verb || pos.is_none() || name == "Person")
                    }
                    false => is_unmarked && !(is_verb && name == "Case"),
                };
                let agrees = is_verb && !state.is_special && AGREEMENT.contains(&name);
                // A word that has no tags at all has no features to speak of.
                cost += ((is_assumed || agrees) && state.length > 0).then_some(UNSTATED)?;
            }
        }
        let lost = |bits: u32, count: usize| (0..count).filter(move |place| bits & 1 << place == 0);
        cost += lost(state.kept_tags, self.losses.len())
            .map(|place| self.losses[place])
            .sum::<u32>();
        for (sense, place) in
            lost(state.kept_features, self.features.len()).map(|place| self.features[place])
        {
            let (name, values) = &walker.senses[sense].features[place];
            cost += cost_of(name, values);
        }
        Some(cost)
    }
}
