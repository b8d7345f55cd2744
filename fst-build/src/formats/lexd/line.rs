//! Compiles one line of a pattern, from left to right.
//!
//! Two things must be remembered along a line: which entry each *tied* lexicon (one that the line
//! mentions more than once) has taken, and which of the tags that the line must carry have been
//! supplied. Each distinct memory at a position is one state, and the next slot is copied once for
//! each. To keep them few, entries that agree in every column still to come are remembered as one.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::ast::{Item, Line};
use super::compile::{Compiler, View, repeat};
use super::filter::{Filter, MOST_CASES, too_many};
use crate::automata::{Draft, Fst, Label, Numbering, State, Weight, WordList, limit};
use crate::formats::At;
use crate::source::Parsed;

/// What a tied lexicon has taken so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Taken {
    Undecided,
    /// An optional lexicon is left out of the line.
    Nothing,
    Entry(u32),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Memory {
    taken: Vec<Taken>,
    /// A bit for each tag that the line must carry.
    supplied: usize,
}

/// The states before one slot.
type Layer = BTreeMap<Memory, State>;

struct Walk<'w, 'a> {
    compiler: &'w mut Compiler<'a>,
    outer: &'w Filter,
    tied: Vec<&'a str>,
    draft: Draft,
    /// For each tied lexicon, the entry that stands for each entry from here on; `None` after its
    /// last mention.
    stand_ins: Vec<Option<Vec<u32>>>,
    next: Layer,
}

pub fn compile<'a>(compiler: &mut Compiler<'a>, line: &'a Line, outer: &Filter) -> Parsed<Fst> {
    if outer.has.len() > MOST_CASES.ilog2() as usize {
        return Err(too_many(line.span));
    }
    if let [slot] = &line.slots[..]
        && let [item] = &slot.items[..]
        && item.repeat == super::ast::Repeat::ONCE
        && let [case] = &Filter::cases(&item.filter, item.span)?[..]
    {
        let Some(filter) = case.and(&outer.has, &outer.lacks) else {
            return Ok(Fst::nothing());
        };
        return Ok(Fst::clone(&*compiler.item(item, filter)?));
    }
    let views: Vec<Vec<View<'a>>> = line
        .slots
        .iter()
        .map(|slot| {
            slot.items
                .iter()
                .filter_map(|item| compiler.view(item))
                .collect()
        })
        .collect();
    let mut first_seen = FxHashMap::default();
    let mut tied = Numbering::default();
    for (position, column) in views.iter().enumerate().flat_map(|(at, slot)| {
        slot.iter()
            .flat_map(move |view| view.columns().map(move |c| (at, c)))
    }) {
        if *first_seen.entry(column.lexicon).or_insert(position) != position {
            tied.number(column.lexicon);
        }
    }
    let blank = Memory {
        taken: vec![Taken::Undecided; tied.keys().len()],
        supplied: 0,
    };
    let mut walk = Walk {
        compiler,
        outer,
        tied: tied.into_keys(),
        draft: Draft::new(),
        stand_ins: vec![],
        next: Layer::new(),
    };
    walk.next.insert(blank.clone(), State::START);
    let complete = (1 << outer.has.len()) - 1;
    for (position, slot) in line.slots.iter().enumerate() {
        if slot.entrance {
            let entrance = walk.state(blank.clone());
            walk.draft.link(State::START, Label::EPSILON, entrance);
        }
        walk.stand_ins = walk
            .tied
            .iter()
            .map(|lexicon| stand_ins(lexicon, &views[position + 1..]))
            .collect();
        let cases = slot
            .items
            .iter()
            .map(|item| Filter::cases(&item.filter, item.span))
            .collect::<Parsed<Vec<_>>>()?;
        let last = position + 1 == line.slots.len();
        for (memory, state) in std::mem::take(&mut walk.next) {
            if slot.exit && memory.supplied == complete {
                walk.draft.set_final(state, Weight::FREE);
            }
            let mut words = WordList::default();
            let missing = complete & !memory.supplied;
            for supplying in
                (0..=missing).filter(|&bits| bits & !missing == 0 && (!last || bits == missing))
            {
                for (item, case) in slot
                    .items
                    .iter()
                    .zip(&cases)
                    .flat_map(|(item, cases)| cases.iter().map(move |case| (item, case)))
                {
                    walk.step(item, case, supplying, (&memory, state), &mut words)?;
                }
            }
            words.attach(&mut walk.draft, state);
            limit::check(walk.draft.size() + walk.next.len() * (8 + walk.tied.len()))
                .at(line.span)?;
        }
    }
    for (_, &state) in walk
        .next
        .iter()
        .filter(|(memory, _)| memory.supplied == complete)
    {
        walk.draft.set_final(state, Weight::FREE);
    }
    walk.draft.finish().minimize().at(line.span)
}

/// For each entry of `lexicon`, the first that the `later` slots can't tell from it.
fn stand_ins(lexicon: &str, later: &[Vec<View<'_>>]) -> Option<Vec<u32>> {
    let views: Vec<View<'_>> = later
        .iter()
        .flatten()
        .copied()
        .filter(|view| view.columns().any(|c| c.lexicon == lexicon))
        .collect();
    let entries = 0..views.first()?.len() as u32;
    if views
        .iter()
        .flat_map(|view| view.columns())
        .any(|column| column.lexicon != lexicon)
    {
        return Some(entries.collect());
    }
    let mut first = FxHashMap::default();
    let stand_in = |entry: u32| {
        let sides = views
            .iter()
            .flat_map(|view| [(view.upper, true), (view.lower, false)]);
        let seen = sides.filter_map(|(column, upper)| {
            let segment = column.map(|column| &column.entries[entry as usize][column.index])?;
            let sides = segment.content.sides();
            let regex = matches!(segment.content, super::ast::Content::Regex(_));
            Some((
                if upper { sides.0 } else { sides.1 },
                regex.then_some(&segment.content),
                &segment.tags,
            ))
        });
        *first.entry(seen.collect::<Vec<_>>()).or_insert(entry)
    };
    Some(entries.map(stand_in).collect())
}

impl<'a> Walk<'_, 'a> {
    fn state(&mut self, memory: Memory) -> State {
        *self
            .next
            .entry(memory)
            .or_insert_with(|| self.draft.add_state())
    }

    /// The state after the current slot, with what no longer matters forgotten.
    fn target(&mut self, mut memory: Memory) -> State {
        for (taken, stand_ins) in memory.taken.iter_mut().zip(&self.stand_ins) {
            match (*taken, stand_ins) {
                (_, None) => *taken = Taken::Undecided,
                (Taken::Entry(entry), Some(stand_ins)) => {
                    *taken = Taken::Entry(stand_ins[entry as usize])
                }
                _ => {}
            }
        }
        self.state(memory)
    }

    /// Adds the ways through `item` that pass its own filter `case` and supply the tags in
    /// `supplying`.
    fn step(
        &mut self,
        item: &'a Item,
        case: &Filter,
        supplying: usize,
        (memory, source): (&Memory, State),
        words: &mut WordList,
    ) -> Parsed<()> {
        let has: Vec<_> = self
            .outer
            .has
            .iter()
            .enumerate()
            .filter(|(bit, _)| supplying >> bit & 1 == 1)
            .map(|(_, &tag)| tag)
            .collect();
        let after = Memory {
            supplied: memory.supplied | supplying,
            ..memory.clone()
        };
        let passable = match case.and(&has, &self.outer.lacks) {
            Some(filter) => self.pass(item, filter, &after, source, words)?,
            None => false,
        };
        // As in lexd, `(A B?)[x]` is `A[x] B?` or `A B[x]?`, and the latter only if some `B` has
        // the tag.
        if item.repeat.optional && (passable || supplying == 0) {
            let target = self.target(after);
            self.draft.link(source, Label::EPSILON, target);
        }
        Ok(())
    }

    /// Adds the ways through one or more occurrences of `item`, and says whether there are any.
    fn pass(
        &mut self,
        item: &'a Item,
        filter: Filter,
        after: &Memory,
        source: State,
        words: &mut WordList,
    ) -> Parsed<bool> {
        let view = self.compiler.view(item);
        let columns = view.into_iter().flat_map(View::columns);
        let ties: Vec<usize> = columns
            .filter_map(|column| self.tied.iter().position(|&name| name == column.lexicon))
            .collect();
        let Some(view) = view.filter(|_| !ties.is_empty()) else {
            let fst = self.compiler.item(item, filter)?;
            if !fst.is_empty() {
                let target = self.target(after.clone());
                let repeated = if item.repeat.many {
                    &repeat(Fst::clone(&fst), true).at(item.span)?
                } else {
                    &*fst
                };
                self.draft
                    .splice(source, repeated, Weight::FREE, target)
                    .at(item.span)?;
            }
            return Ok(!fst.is_empty());
        };
        let decided = ties
            .iter()
            .map(|&tie| after.taken[tie])
            .find(|&taken| taken != Taken::Undecided);
        let choices: Vec<Taken> = decided.map_or_else(
            || {
                (0..view.len() as u32)
                    .map(Taken::Entry)
                    .chain(view.columns().any(|c| c.optional).then_some(Taken::Nothing))
                    .collect()
            },
            |taken| vec![taken],
        );
        let mut passable = false;
        for choice in choices {
            let agreed = ties
                .iter()
                .all(|&tie| [Taken::Undecided, choice].contains(&after.taken[tie]));
            if !agreed
                || matches!(choice, Taken::Entry(entry) if !view.admits(entry as usize, &filter))
            {
                continue;
            }
            let mut memory = after.clone();
            ties.iter().for_each(|&tie| memory.taken[tie] = choice);
            let target = self.target(memory);
            match choice {
                Taken::Entry(entry) => view
                    .add(
                        entry as usize,
                        item.repeat.many,
                        words,
                        &mut self.draft,
                        [source, target],
                    )
                    .at(item.span)?,
                _ => self.draft.link(source, Label::EPSILON, target),
            }
            passable = true;
        }
        Ok(passable)
    }
}
