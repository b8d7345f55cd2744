//! Intersects the grammar with the words that are within some edits of the input.
//!
//! A vertex of the product is a node of the [`Nfa`] at a [`Place`] of the input's Levenshtein
//! automaton. The search is depth first, visits each vertex once, and keeps only the arcs that lead to
//! the end of a word. Thousands of misspelt beginnings lead to the same endings, or to the next member
//! of a compound, and those are then tried once for them all. Flag diacritics would tell them apart
//! again, so after the first edit they are only noted on the arcs.
//!
//! The edits are those of [`edits`](super::edits): letters may be inserted between two that are
//! swapped, or deleted from between them.

use alloc::vec::Vec;

use super::nfa::{Nfa, Node, Tail};
use crate::format::layout::{BackpointersId, Column, bits};
use crate::format::table::Stop;
use crate::search::flags::FlagSets;
use crate::search::interner::Interner;
use crate::search::lazy_dfa::Columns;

/// A vertex that is further down than this is visited later, since input epsilons could make the
/// recursion as deep as the grammar is large.
const MAX_DEPTH: usize = 128;
/// What the time and the memory of a vertex count as.
const STEPS_PER_VERTEX: usize = 8;

/// A vertex, by its number.
pub(super) type Vertex = u32;

/// Where the end of a word leads.
const FINAL: Vertex = Vertex::MAX;
/// In place of the number of an arc.
const NO_ARC: u32 = u32::MAX;

/// In place of the number of a set of flags.
const ANY_FLAGS: u32 = u32::MAX;

/// A state of the Levenshtein automaton.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
struct Place {
    /// The letter of the input that is wanted now, and the one after that. They are neighbours,
    /// except in the middle of a swap.
    now: u8,
    then: u8,
    /// So many letters may be skipped for free. A letter that matches nothing is inserted or replaces
    /// one, and this leaves open which.
    slack: u8,
    edits_left: u8,
    /// The number of the set of flags, or [`ANY_FLAGS`] once an edit has been made.
    flags: u32,
}

impl Place {
    /// The same just before `letter`.
    fn before(self, letter: u8) -> Place {
        Place {
            now: letter,
            then: letter + 1,
            slack: 0,
            ..self
        }
    }

    /// The same with `count` letters skipped, and no more.
    fn skip(self, count: u8) -> Place {
        Place {
            now: self.now + count,
            then: self.then + count,
            slack: 0,
            ..self
        }
    }

    fn edited(self, edits: u8) -> Place {
        Place {
            edits_left: self.edits_left - edits,
            ..self
        }
    }

    fn is_in_swap(self) -> bool {
        self.then != self.now + 1
    }
}

/// A letter of the input as it is written, and without its capital. An edge matches either.
type Spellings = [(Column, Option<char>); 2];

#[derive(Clone, Copy)]
pub(super) struct Arc {
    /// As a [`Move`](super::nfa::Move) has them, but a wildcard has its letter too.
    pub symbol: Column,
    pub letter: Option<char>,
    pub flags: Option<BackpointersId>,
    pub target: Vertex,
    /// The number of the arc before it from the same vertex.
    previous: u32,
}

#[derive(Clone, Copy)]
struct Visit {
    last_arc: u32,
    is_done: bool,
}

/// The part of the product that leads to the ends of words.
pub(super) struct Product {
    visits: Vec<Visit>,
    arcs: Vec<Arc>,
    /// Whether the search was cut. The product then has the arcs that were found until then.
    pub outcome: Result<(), Stop>,
}

impl Product {
    pub const START: Vertex = 0;

    /// That of `nfa` and the words within `edits` of `inputs`. No edit brings in a letter that is
    /// `barred`, which are all ASCII. It is cut at `max_bytes`.
    pub fn new(
        nfa: &mut Nfa<'_>,
        inputs: [&[char]; 2],
        edits: usize,
        barred: &[char],
        max_bytes: usize,
    ) -> Self {
        let alphabet = nfa.table.alphabet;
        let column = |letter: char| alphabet.single(letter).0;
        let letters = inputs[0].iter().zip(inputs[1]);
        let letters = letters.map(|(&a, &b)| [a, b].map(|letter| (column(letter), Some(letter))));
        let spellings = Vec::from_iter(letters.chain([[(Column::END, None); 2]]));
        let mut tails = Vec::new();
        for letter in spellings.iter().rev() {
            tails.push(nfa.tail(letter.map(|(column, _)| column), tails.last().copied()));
        }
        tails.reverse();
        let mut foreign = Vec::new();
        for &letter in inputs.into_iter().flatten() {
            if column(letter) == Column::OTHER && !foreign.contains(&letter) {
                foreign.push(letter);
            }
        }
        let mut search = Search {
            product: Product {
                visits: Vec::new(),
                arcs: Vec::new(),
                outcome: Ok(()),
            },
            vertices: Interner::with_capacity(nfa.usual_vertices),
            nfa,
            spellings,
            tails,
            end: inputs[0].len() as u8,
            edits: edits as u8,
            foreign,
            barred,
            max_bytes,
            depth: 0,
            postponed: Vec::new(),
        };
        search.product.outcome = search.run();
        // A moving average of twice their number, so that few words have more.
        let usual = &mut search.nfa.usual_vertices;
        *usual = *usual - *usual / 8 + search.vertices.keys.len() / 4;
        search.product
    }

    pub fn arcs(&self, vertex: Vertex) -> impl Iterator<Item = &Arc> {
        let visit = self.visits.get(vertex as usize);
        let last = visit.and_then(|visit| self.arcs.get(visit.last_arc as usize));
        core::iter::successors(last, |arc| self.arcs.get(arc.previous as usize))
    }
}

struct Search<'s, 't> {
    product: Product,
    vertices: Interner,
    nfa: &'s mut Nfa<'t>,
    /// For each letter of the input, and for its end.
    spellings: Vec<Spellings>,
    tails: Vec<Tail>,
    /// The place of the end in those.
    end: u8,
    edits: u8,
    /// The letters of the input that the grammar never mentions. A wildcard stands for endlessly
    /// many, and only these are tried.
    foreign: Vec<char>,
    barred: &'s [char],
    max_bytes: usize,
    depth: usize,
    postponed: Vec<(Vertex, Node, Place)>,
}

impl Search<'_, '_> {
    fn run(&mut self) -> Result<(), Stop> {
        let start = Place {
            now: 0,
            then: 1,
            slack: 0,
            edits_left: self.edits,
            flags: FlagSets::UNSET,
        };
        let node = self.nfa.start()?;
        self.visit(node, start)?;
        while let Some((vertex, node, place)) = self.postponed.pop() {
            self.expand(vertex, node, place)?;
        }
        Ok(())
    }

    /// The vertex of `node` at `place`, unless it is known to lead to no word.
    #[inline(always)]
    fn reach(&mut self, node: Node, place: Place) -> Result<Option<Vertex>, Stop> {
        if place.now > self.end {
            Ok(Some(FINAL))
        } else if self.is_dead_end(node, place)? {
            Ok(None)
        } else {
            self.visit(node, place)
        }
    }

    /// Whether a quick look shows that `node` leads to no word from `place`. Most of a search is such
    /// dead ends, and they are not worth a vertex.
    #[inline(always)]
    fn is_dead_end(&mut self, node: Node, place: Place) -> Result<bool, Stop> {
        let tails = &self.tails[usize::from(place.now)..];
        Ok(match place.edits_left {
            0 if place.is_in_swap() => {
                let then = self.tails[usize::from(place.then)];
                !self.nfa.may_read_pair(node, tails[0], then)?
            }
            0 => !self.nfa.may_finish(node, tails)?,
            // One of the next two letters must be right.
            1 => {
                let near = tails.iter().take(usize::from(place.slack) + 2);
                let near = near.fold(Columns::of(Column::EPSILON), |all, tail| {
                    all.or(tail.columns)
                });
                !node.may_read(near) && !self.nfa.lead_to(self.nfa.letters(node), near)
            }
            _ => false,
        })
    }

    #[inline(never)]
    fn visit(&mut self, node: Node, mut place: Place) -> Result<Option<Vertex>, Stop> {
        if place.edits_left < self.edits {
            place.flags = ANY_FLAGS;
        }
        let packed = u32::from_le_bytes([place.now, place.then, place.slack, place.edits_left]);
        let key = [node.number(), packed, place.flags];
        let (vertex, is_new) = self.vertices.intern(key);
        if is_new {
            self.product.visits.push(Visit {
                last_arc: NO_ARC,
                is_done: false,
            });
            if self.depth < MAX_DEPTH {
                self.depth += 1;
                self.expand(vertex, node, place)?;
                self.depth -= 1;
            } else {
                self.postponed.push((vertex, node, place));
            }
        }
        let visit = self.product.visits[vertex as usize];
        Ok((visit.last_arc != NO_ARC || !visit.is_done).then_some(vertex))
    }

    /// Finds the arcs of `vertex`, which is `node` at `place`.
    fn expand(&mut self, vertex: Vertex, node: Node, place: Place) -> Result<(), Stop> {
        self.nfa.budget.spend(STEPS_PER_VERTEX)?;
        let bytes = size_of_val(&self.vertices.keys[..])
            + size_of_val(&self.product.visits[..])
            + size_of_val(&self.product.arcs[..]);
        if bytes > self.max_bytes {
            return Err(Stop::OverBudget);
        }
        for skipped in 0..place.slack + 1 {
            let Place { now, then, .. } = place.skip(skipped);
            self.read(vertex, node, now, place.before(then))?;
        }
        for edge in self.nfa.epsilons(node) {
            self.take(vertex, edge, None, place)?;
        }
        if place.edits_left > 0 {
            if !place.is_in_swap() {
                self.delete_or_swap(vertex, node, place)?;
            }
            self.insert_or_replace(vertex, node, place)?;
        }
        self.product.visits[vertex as usize].is_done = true;
        Ok(())
    }

    /// Tries the edges of `node` that match letter number `letter` of the input, and lead to `next`.
    #[inline(always)]
    fn read(&mut self, vertex: Vertex, node: Node, letter: u8, next: Place) -> Result<(), Stop> {
        if !node.may_read(self.tails[usize::from(letter)].columns) {
            return Ok(());
        }
        let spellings = self.spellings[usize::from(letter)];
        let count = 1 + usize::from(spellings[0] != spellings[1]);
        for &(column, letter) in &spellings[..count] {
            if !node.may_read(Columns::of(column)) {
                continue;
            }
            let is_shared = column == Column::OTHER || column.0 >= Columns::RARE;
            for edge in self.nfa.edges(node.group(column)) {
                if !is_shared || self.nfa.moves[edge].letter == letter {
                    self.take(vertex, edge, None, next)?;
                } else if self.nfa.moves[edge].symbol == Column::OTHER {
                    self.take(vertex, edge, letter, next)?;
                }
            }
        }
        Ok(())
    }

    fn delete_or_swap(&mut self, vertex: Vertex, node: Node, place: Place) -> Result<(), Stop> {
        if place.now + place.slack < self.end
            && let Some(target) = self.reach(node, place.skip(place.slack + 1).edited(1))?
        {
            self.add_arc(vertex, (Column::EPSILON, None), None, target)?;
        }
        for first in place.now..place.now + place.slack + 1 {
            // The second letter is read first, and each between the two is one more edit.
            for second in first + 1..self.end.min(first + 1 + place.edits_left) {
                let swapping = Place {
                    then: second + 1,
                    ..place.before(first).edited(second - first)
                };
                self.read(vertex, node, second, swapping)?;
            }
        }
        Ok(())
    }

    /// Tries every letter that `node` can read, as a wrong one.
    fn insert_or_replace(&mut self, vertex: Vertex, node: Node, place: Place) -> Result<(), Stop> {
        let mut next = place.edited(1);
        if !place.is_in_swap() && place.now + place.slack < self.end {
            next.slack += 1;
        }
        let edges = self.nfa.letters(node);
        // To take the right letter for a wrong one gains nothing.
        let is_exact = place.slack == 0 && !place.is_in_swap();
        let right = self.spellings[usize::from(place.now)][0]
            .1
            .filter(|_| is_exact);
        self.nfa.budget.spend(edges.len())?;
        if next.edits_left > 0 {
            return edges
                .into_iter()
                .try_for_each(|edge| self.take_as_wrong(vertex, edge, right, next));
        }
        for skipped in 0..next.slack + 1 {
            let next = next.skip(skipped);
            let first = self.tails[usize::from(next.now)].column;
            let second = self.tails.get(usize::from(next.then));
            let second = second.map_or(Columns::ALL, |tail| tail.columns);
            for start in edges.clone().step_by(u64::BITS as usize) {
                let count = (edges.end - start).min(u64::BITS as usize);
                let kept = match first {
                    Some(first) => self.nfa.sift(start..start + count, first, second),
                    None => u64::MAX >> (u64::BITS as usize - count),
                };
                for bit in bits(kept) {
                    let target = self.nfa.follow(start + bit)?;
                    if !self.is_dead_end(target, next)? {
                        self.take_as_wrong(vertex, start + bit, right, next)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Takes `edge` for each letter that it can read, but the `right` one and those that are barred.
    #[inline(never)]
    fn take_as_wrong(
        &mut self,
        vertex: Vertex,
        edge: usize,
        right: Option<char>,
        next: Place,
    ) -> Result<(), Stop> {
        match self.nfa.moves[edge].letter {
            Some(letter) if Some(letter) == right => Ok(()),
            Some(letter) if letter.is_ascii() && self.barred.contains(&letter) => Ok(()),
            Some(_) => self.take(vertex, edge, None, next),
            None => (0..self.foreign.len())
                .try_for_each(|index| self.take(vertex, edge, Some(self.foreign[index]), next)),
        }
    }

    /// Gives `vertex` an arc for `edge`, if its target leads to a word from `next`. A wildcard stands for
    /// `letter`.
    #[inline(always)]
    fn take(
        &mut self,
        vertex: Vertex,
        edge: usize,
        letter: Option<char>,
        mut next: Place,
    ) -> Result<(), Stop> {
        if next.flags != ANY_FLAGS
            && let Some(backpointers) = self.nfa.moves[edge].flags
        {
            match self.nfa.apply(next.flags, backpointers)? {
                Some(changed) => next.flags = changed,
                None => return Ok(()),
            }
        }
        let node = self.nfa.follow(edge)?;
        let Some(target) = self.reach(node, next)? else {
            return Ok(());
        };
        let taken = self.nfa.moves[edge];
        self.add_arc(
            vertex,
            (taken.symbol, letter.or(taken.letter)),
            taken.flags,
            target,
        )
    }

    #[inline(never)]
    fn add_arc(
        &mut self,
        vertex: Vertex,
        (symbol, letter): (Column, Option<char>),
        flags: Option<BackpointersId>,
        target: Vertex,
    ) -> Result<(), Stop> {
        self.nfa.budget.spend(STEPS_PER_VERTEX)?;
        let Product { visits, arcs, .. } = &mut self.product;
        let previous = core::mem::replace(&mut visits[vertex as usize].last_arc, arcs.len() as u32);
        arcs.push(Arc {
            symbol,
            letter,
            flags,
            target,
            previous,
        });
        Ok(())
    }
}
