//! Takes an analysis apart, as the start of a search for the [`nearest`](super::nearest) other one.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;

use super::lexemes::{Lexeme, spell};
use super::meanings::Role;
use super::universal::{overlap, unmarked};
use super::walk::{SymbolId, Walker};
use crate::Part;
use crate::api::lemma::{Compound, with_undeclared_tags};
use crate::api::tags::split_by_names;
use crate::search::interner::{Interner, text_key};

/// The most tags, and the most features, of an analysis that are kept track of.
pub(super) const MAX_KEPT: usize = u32::BITS as usize;
/// So many sources are remembered, in a few megabytes.
const MAX_SOURCES: usize = 1 << 15;

/// The analysis that a search starts from.
#[derive(Clone, Default)]
pub(super) struct Source {
    /// Its `tail` has the clitics that are text. A derivation is part of its lemma.
    pub lexeme: Lexeme,
    /// Its other tags. There are none if only its lemma is known.
    pub tags: Vec<SymbolId>,
    pub pos: Option<&'static str>,
    /// The number of its derivations, its clitics and its members after the first.
    pub complexity: usize,
    /// The number of its tags, and of its features that are marked.
    pub markedness: usize,
    /// Whether its lemma is just its first stretch of text.
    pub is_plain: bool,
}

/// The sources that have been met, less their lemmas. Most analyses are a lemma and one of a few strings of tags.
#[derive(Default)]
pub(super) struct Sources {
    tags: Interner,
    sources: Vec<Option<Source>>,
}

impl Sources {
    /// Like [`Walker::source`], with no more work than to find the tags of `analysis`.
    pub fn get(&mut self, walker: &mut Walker<'_>, analysis: &str) -> &mut Source {
        let length = match split_by_names(analysis, walker.tags).next() {
            Some(Part::Text(lemma)) if !lemma.contains(['<', '+', '#']) => lemma.len(),
            _ => 0,
        };
        if self.sources.len() == MAX_SOURCES {
            *self = Sources::default();
        }
        let (lemma, tags) = analysis.split_at(length);
        let (number, is_new) = self.tags.intern(text_key(tags, lemma.is_empty().into()));
        if is_new {
            self.sources.push(None);
        }
        let slot = &mut self.sources[number as usize];
        // A source whose lemma is more than that text is made anew.
        let mut source = slot
            .take()
            .filter(|known| known.is_plain)
            .unwrap_or_else(|| {
                let source = walker.source(analysis);
                Source {
                    is_plain: source.lexeme.spelt == lemma,
                    ..source
                }
            });
        if source.is_plain {
            lemma.clone_into(&mut source.lexeme.spelt);
            lemma.clone_into(&mut source.lexeme.walked);
        }
        slot.insert(source)
    }
}

impl Walker<'_> {
    /// `analysis` as the start of a search.
    pub(super) fn source(&mut self, analysis: &str) -> Source {
        let parts = with_undeclared_tags(split_by_names(analysis, self.tags));
        let compound = Compound::of_parts(&parts);
        let mut lemma = compound.stem_parts();
        let end = parts[lemma.end..]
            .iter()
            .position(|part| matches!(part, Part::Text(_)));
        let mut end = end.map_or(parts.len(), |count| lemma.end + count);
        let mut source = Source {
            complexity: compound.member_count().saturating_sub(1),
            ..Source::default()
        };
        // Where a case follows another, the word is made from the form that has the first.
        let is_case = |&index: &usize| matches!(parts[index], Part::Tag(tag) if self.meanings.of(tag, Some("NOUN"), "").is_some_and(|meaning| meaning.features().any(|(name, _)| name == "Case")));
        let inner_case = (lemma.end..end).rev().filter(is_case).nth(1);
        for index in (0..lemma.start).chain(lemma.end..end) {
            let (Part::Tag(text) | Part::Text(text)) = parts[index];
            let tag = self.tag_id(text);
            let sense = self.sense(tag, source.pos);
            source.pos = self.senses[sense].pos.or(source.pos);
            source.tags.push(tag);
            let features = self.senses[sense].features.iter();
            source.markedness += 1 + features
                .filter(|(name, values)| {
                    unmarked(name).is_some_and(|plain| !overlap(plain, values))
                })
                .count();
            source.complexity += usize::from(self.senses[sense].role == Some(Role::Clitic));
            let is_derivation = self.senses[sense].role == Some(Role::Derivation);
            if (is_derivation || inner_case == Some(index)) && index >= lemma.end {
                lemma.end = index + 1;
                source.complexity += 1;
                source.tags.truncate(lemma.start);
            }
        }
        if self.meanings.is_auxiliary(source.pos, &parts[end..]) {
            source.tags.push(self.tag_id(&spell(&parts[end..end + 2])));
            end += 2;
            source.complexity = source.complexity.saturating_sub(1);
            while let Some(&Part::Tag(tag)) = parts.get(end) {
                source.tags.push(self.tag_id(tag));
                end += 1;
            }
        }
        source.tags.truncate(MAX_KEPT);
        source.lexeme = Lexeme {
            tail: spell(&parts[end..]),
            ..Lexeme::new(&spell(&parts[lemma]))
        };
        source
    }
}
