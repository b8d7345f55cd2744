//! Steps through analyses, tag by tag.
//!
//! The generator's tables read analyses, so a [`LazyDfa`] over them says which tags may come next. Words of
//! one class soon reach the same subsets, so a walker that is kept works each of those out once.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::cells::Cell;
use super::meanings::{Meanings, Role};
use crate::format::layout::Column;
use crate::format::names::Names;
use crate::format::table::{Budget, Stop};
use crate::search::backtracking::Scratch;
use crate::search::found::Found;
use crate::search::interner::TextMap;
use crate::search::lazy_dfa::{LazyDfa, Subset};
use crate::search::searcher::{OwnSearch, Searcher};
use crate::text::case::lowercase;
use crate::text::normalize::decompose;

/// The steps for one word. A paradigm that has no end is stopped by it at some tens of megabytes.
const BUDGET: usize = 3_000_000;
/// What the memory of a node counts as.
pub(super) const STEPS_PER_NODE: usize = 4;
/// A walker starts afresh when its subsets hold more bytes.
const MAX_BYTES: usize = 32 << 20;
/// The most bytes in a tag that the grammar spells letter by letter.
const MAX_TAG_LEN: usize = 32;
/// The most letters in the lemma of an auxiliary that is a clitic. A longer search could walk a whole lexicon.
const MAX_AUXILIARY_LEN: usize = 3;
/// The most letters of all such tags in one place. More are a pattern for any text in brackets.
const MAX_TAG_LETTERS: usize = 2000;
/// It closes Omorfi's lemma, and is walked like a tag.
const CLOSING_BRACKET: &str = "]";

/// The number of a tag, or of another symbol, among those that a walker has met.
pub(super) type SymbolId = usize;

/// `text` decomposed and in lowercase.
pub(super) fn fold(text: &str) -> String {
    decompose(text).chars().map(lowercase).collect()
}

/// A meaning, taken apart.
#[derive(Default)]
pub(super) struct Sense {
    pub pos: Option<&'static str>,
    pub role: Option<Role>,
    pub features: Vec<(String, String)>,
}

impl Sense {
    pub fn is_case(&self) -> bool {
        self.features.iter().any(|(name, _)| name == "Case")
    }
}

struct Symbol {
    text: String,
    folded: Option<String>,
    is_tag: bool,
    /// The number of its sense in each part of speech for which that has been asked.
    senses: Vec<(Option<&'static str>, usize)>,
}

/// A tag, and where it leads.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub tag: SymbolId,
    pub target: Subset,
}

pub(crate) struct Walker<'a> {
    pub(super) generator: Searcher<'a>,
    pub(super) tags: Names<'a>,
    pub(super) meanings: Meanings<'a>,
    pub(super) dfa: LazyDfa<'a>,
    symbols: Vec<Symbol>,
    by_text: TextMap<SymbolId>,
    by_column: Vec<Option<SymbolId>>,
    pub(super) senses: Vec<Sense>,
    pub(super) moves: Vec<Move>,
    /// By the number of a subset, the place of its moves.
    places: Vec<Option<Range<u32>>>,
    /// The results of the last lookup.
    pub(super) found: Found,
    scratch: Scratch,
    analysis: String,
    /// See [`starts`](Self::starts). It is empty until they are needed.
    starts: Vec<Subset>,
    is_start_reentered: bool,
}

impl<'a> Walker<'a> {
    pub fn new(generator: Searcher<'a>, tags: Names<'a>, meanings: Meanings<'a>) -> Self {
        Walker {
            generator,
            tags,
            meanings,
            dfa: LazyDfa::new(generator.table, Budget(BUDGET)),
            symbols: Vec::new(),
            by_text: TextMap::new(),
            by_column: Vec::new(),
            senses: Vec::new(),
            moves: Vec::new(),
            places: Vec::new(),
            found: Found::default(),
            scratch: Scratch::default(),
            analysis: String::new(),
            starts: Vec::new(),
            is_start_reentered: false,
        }
    }

    /// Gets ready for a word. It says whether it has started afresh, and numbers subsets and tags anew.
    pub(super) fn begin(&mut self) -> bool {
        let is_full = self.dfa.bytes() > MAX_BYTES;
        if is_full {
            *self = Walker::new(self.generator, self.tags, self.meanings);
        }
        self.renew_budget();
        is_full
    }

    pub(super) fn renew_budget(&mut self) {
        self.dfa.refill(BUDGET);
    }

    /// Leaves the forms of `analysis` in [`found`](Self::found), with those of own words.
    pub(super) fn generate(&mut self, analysis: &str) -> &Found {
        self.generator
            .find(analysis, &mut self.found, &mut self.scratch, usize::MAX);
        &self.found
    }

    /// The same by the own words alone.
    pub(super) fn generate_own(&mut self, analysis: &str) -> &Found {
        self.found.clear();
        if let Some(OwnSearch(search)) = self.generator.own_search {
            search(
                &self.generator,
                analysis,
                &mut self.found,
                &mut self.scratch,
            );
        }
        &self.found
    }

    /// The forms of `cell` around `lemma`.
    pub(super) fn generate_around(&mut self, cell: &Cell, lemma: &str) -> &Found {
        self.analysis.clear();
        self.analysis.extend([&cell.before, lemma, &cell.after]);
        self.generator.find(
            &self.analysis,
            &mut self.found,
            &mut self.scratch,
            usize::MAX,
        );
        &self.found
    }

    /// The text of a symbol that is no tag, decomposed and in lowercase.
    pub(super) fn folded(&mut self, symbol: SymbolId) -> &str {
        let Symbol { text, folded, .. } = &mut self.symbols[symbol];
        folded.get_or_insert_with(|| fold(text))
    }

    pub(super) fn text(&self, symbol: SymbolId) -> &str {
        &self.symbols[symbol].text
    }

    pub(super) fn tag_id(&mut self, text: &str) -> SymbolId {
        if let Some(&id) = self.by_text.get(text) {
            return id;
        }
        self.by_text.insert(text, self.symbols.len());
        self.add_symbol(text, true)
    }

    fn add_symbol(&mut self, text: &str, is_tag: bool) -> SymbolId {
        self.symbols.push(Symbol {
            text: text.into(),
            folded: None,
            is_tag,
            senses: Vec::new(),
        });
        self.symbols.len() - 1
    }

    /// The symbol of `column`, and whether it is a tag.
    pub(super) fn symbol(&mut self, column: Column) -> (SymbolId, bool) {
        let index = usize::from(column.0);
        if self.by_column.len() <= index {
            self.by_column.resize(index + 1, None);
        }
        let id = self.by_column[index].unwrap_or_else(|| {
            let text = self.generator.table.alphabet.spelling(column);
            let is_listed = self
                .tags
                .longest(text.bytes())
                .is_some_and(|(_, length)| length == text.len());
            if is_listed || text == CLOSING_BRACKET {
                self.tag_id(text)
            } else {
                self.add_symbol(text, false)
            }
        });
        self.by_column[index] = Some(id);
        (id, self.symbols[id].is_tag)
    }

    /// The place in [`senses`](Self::senses) of what `tag` means in a word that is a `pos`.
    pub(super) fn sense(&mut self, tag: SymbolId, pos: Option<&'static str>) -> usize {
        let symbol = &mut self.symbols[tag];
        if let Some(&(_, number)) = symbol.senses.iter().find(|(known, _)| *known == pos) {
            return number;
        }
        let meaning = self.meanings.of(&symbol.text, pos, "").unwrap_or_default();
        self.senses.push(Sense {
            pos: meaning.pos(),
            role: meaning.role(),
            features: meaning
                .features()
                .map(|(name, values)| (name.into(), values.into()))
                .collect(),
        });
        symbol.senses.push((pos, self.senses.len() - 1));
        self.senses.len() - 1
    }

    /// The place in [`moves`](Self::moves) of the tags that can follow `subset`.
    pub(super) fn tags_after(&mut self, subset: Subset) -> Result<Range<usize>, Stop> {
        if let Some(Some(place)) = self.places.get(subset.number()) {
            return Ok(place.start as usize..place.end as usize);
        }
        let first = self.moves.len();
        let mut index = 0;
        while let Some(edge) = self.dfa.edge(subset, index) {
            index += 1;
            let (tag, is_tag) = self.symbol(edge.column);
            let closing = match self.text(tag) {
                "<" => Some(">"),
                "[" if self.tags.len() == 0 => Some("]"),
                "+" if self.tags.len() == 0 => None,
                _ if is_tag => Some(""),
                _ => continue,
            };
            let target = self.dfa.follow(subset, edge)?;
            if !is_tag {
                self.spell_tags(self.text(tag).into(), closing, target)?;
            } else if !target.is_dead() {
                self.moves.push(Move { tag, target });
            }
        }
        if self.places.len() <= subset.number() {
            self.places.resize(subset.number() + 1, None);
        }
        self.places[subset.number()] = Some(first as u32..self.moves.len() as u32);
        Ok(first..self.moves.len())
    }

    /// Adds the moves for tags that the grammar spells letter by letter, where their `opening` has led to
    /// `subset`. One with no `closing` ends where the next begins.
    fn spell_tags(
        &mut self,
        opening: String,
        closing: Option<&str>,
        subset: Subset,
    ) -> Result<(), Stop> {
        let mut stack = alloc::vec![(opening, subset, Vec::new())];
        let (first, mut left) = (self.moves.len(), MAX_TAG_LETTERS);
        while let Some((text, subset, mut path)) = stack.pop() {
            if left == 0 {
                self.moves.truncate(first);
                break;
            }
            left -= 1;
            // A loop spells no tag.
            if text.len() > MAX_TAG_LEN || path.contains(&subset.number()) {
                continue;
            }
            path.push(subset.number());
            self.dfa.budget.spend(STEPS_PER_NODE + path.len())?;
            let mut is_whole = closing.is_none() && subset.accepts();
            let mut index = 0;
            while let Some(edge) = self.dfa.edge(subset, index) {
                index += 1;
                let letter = self.generator.table.alphabet.spelling(edge.column);
                if closing.is_none() && matches!(letter, "+" | "#") {
                    is_whole = true;
                } else if !matches!(letter, "" | " " | "<") {
                    let (target, longer) =
                        (self.dfa.follow(subset, edge)?, [&text, letter].concat());
                    if Some(letter) == closing {
                        let tag = self.tag_id(&longer);
                        self.moves.push(Move { tag, target });
                    } else {
                        stack.push((longer, target, path.clone()));
                    }
                }
            }
            if is_whole && text.len() > 1 {
                let tag = self.tag_id(&text);
                self.moves.push(Move {
                    tag,
                    target: subset,
                });
            }
        }
        Ok(())
    }

    /// The [auxiliaries](Meanings::is_auxiliary) that can follow a verb at `subset`. Each is walked as one tag, with
    /// its `+`, its lemma and its first tag.
    pub(super) fn auxiliaries_after(&mut self, subset: Subset) -> Result<Vec<Move>, Stop> {
        let mut found = Vec::new();
        let mut stack = Vec::from_iter(
            self.dfa
                .read_text(subset, "+")?
                .map(|subset| (String::from("+"), subset)),
        );
        while let Some((text, subset)) = stack.pop() {
            self.dfa.budget.spend(STEPS_PER_NODE)?;
            for index in self.tags_after(subset)? {
                let Move { tag, target } = self.moves[index];
                let sense = self.sense(tag, None);
                if self.senses[sense].pos == Some("AUX") {
                    let tag = self.tag_id(&[&text, self.text(tag)].concat());
                    found.push(Move { tag, target });
                }
            }
            let mut index = 0;
            while let Some(edge) = self
                .dfa
                .edge(subset, index)
                .filter(|_| text.chars().count() <= MAX_AUXILIARY_LEN)
            {
                index += 1;
                let letter = self.generator.table.alphabet.spelling(edge.column);
                if letter.starts_with(char::is_alphabetic) {
                    stack.push(([&text, letter].concat(), self.dfa.follow(subset, edge)?));
                }
            }
        }
        Ok(found)
    }

    /// The subsets at which a lemma may begin: the start, and those after any tags.
    pub(super) fn starts(&mut self) -> Result<Vec<Subset>, Stop> {
        if self.starts.is_empty() {
            self.starts = self.find_starts()?;
        }
        Ok(self.starts.clone())
    }

    /// Whether `lemma` can be read after any tag.
    pub(super) fn may_have_prefixes(&mut self, lemma: &str) -> Result<bool, Stop> {
        if self.starts.is_empty() {
            self.starts()?;
        }
        for index in 1..self.starts.len() {
            if self.dfa.read_text(self.starts[index], lemma)?.is_some() {
                return Ok(true);
            }
        }
        // A tag may lead back to the start.
        let start = self.starts[0];
        Ok(self.is_start_reentered && self.dfa.read_text(start, lemma)?.is_some())
    }

    fn find_starts(&mut self) -> Result<Vec<Subset>, Stop> {
        let mut starts = alloc::vec![self.dfa.start()?];
        let mut done = 0;
        while let Some(&subset) = starts.get(done) {
            done += 1;
            for index in self.tags_after(subset)? {
                let target = self.moves[index].target;
                self.dfa.budget.spend(starts.len())?;
                self.is_start_reentered |= target.is(starts[0]);
                if !starts.iter().any(|known| known.is(target)) {
                    starts.push(target);
                }
            }
        }
        Ok(starts)
    }

    /// Whether an analysis that has reached `subset` may end with `tail`.
    pub(super) fn ends_with(&mut self, subset: Subset, tail: &str) -> Result<bool, Stop> {
        Ok(self
            .dfa
            .read_text(subset, tail)?
            .is_some_and(Subset::accepts))
    }
}
