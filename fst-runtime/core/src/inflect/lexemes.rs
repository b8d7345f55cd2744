//! Finds the words that have a lemma. Analyses may spell it otherwise: `год²`, `kesä#yö`, `Haus<NN>Tür`.
//!
//! The first of these that finds any is used, and the user's own words are added:
//!
//! 1. The lemma as it is, and with a homonym's number.
//! 2. The readings of the lemma as a word, which finds compounds whose members are joined by a letter.
//! 3. A walk in which tags and marks may come inside the lemma, and its letters may be composed or not.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;

use super::cells::{Cell, Cells, Scope};
use super::walk::{Move, STEPS_PER_NODE, Walker, fold};
use crate::Part;
use crate::analogy::own::{MAX_WORD_LEN, OwnWords};
use crate::api::lemma::{Compound, with_undeclared_tags};
use crate::api::tags::split_by_names;
use crate::format::table::Stop;
use crate::hunspell::Hunspell;
use crate::lexicon::guesses::nonsense;
use crate::search::backtracking::Scratch;
use crate::search::found::Found;
use crate::search::interner::Interner;
use crate::search::lazy_dfa::Subset;
use crate::search::searcher::Searcher;
use crate::text::normalize::{compose, decompose};

/// The most characters in a homonym's number, as in `_12`.
const MAX_NUMBER_LEN: usize = 3;
/// The most tags and marks between two letters of a lemma. GiellaLT's compounds have up to eight.
const MAX_INNER_TAGS: usize = 12;
/// The most ways to spell one lemma that the last step looks for.
const MAX_SPELLINGS: usize = 32;

/// A word of the grammar, or one that inflects like it.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Lexeme {
    /// Its lemma as analyses spell it.
    pub spelt: String,
    /// The same for the word that the tables have: itself, or its model.
    pub walked: String,
    /// The tags that its analyses begin with after the lemma, if it is only some of the words so spelt.
    pub class: String,
    /// What comes after its tags, as `# off` does.
    pub tail: String,
}

impl Lexeme {
    pub fn new(spelt: &str) -> Self {
        Lexeme {
            spelt: spelt.into(),
            walked: spelt.into(),
            ..Lexeme::default()
        }
    }

    /// Whether `tag` may be the first after its lemma.
    pub fn may_begin_with(&self, tag: &str) -> bool {
        self.class.starts_with(tag) || self.class.is_empty()
    }
}

/// The text of some `parts`.
pub(super) fn spell(parts: &[Part<'_, &str>]) -> String {
    parts
        .iter()
        .map(|(Part::Text(text) | Part::Tag(text))| *text)
        .collect()
}

impl Walker<'_> {
    /// The words of the grammar and of the user that have `lemma`.
    pub(super) fn lexemes(
        &mut self,
        analyzer: Searcher<'_>,
        lemma: &str,
    ) -> Result<Vec<Lexeme>, Stop> {
        let mut lexemes = self.listed_lexemes(analyzer, lemma)?;
        let composed = compose(lemma);
        OwnWords::new(self.generator.own_words).each_in(&composed, |own, place| {
            if place.len() == composed.len() && !own.like.is_empty() {
                lexemes.push(Lexeme {
                    walked: own.spelt.into(),
                    class: own.class.into(),
                    ..Lexeme::new(own.word)
                });
            }
        });
        Ok(lexemes)
    }

    /// Those of the grammar alone.
    pub(super) fn listed_lexemes(
        &mut self,
        analyzer: Searcher<'_>,
        lemma: &str,
    ) -> Result<Vec<Lexeme>, Stop> {
        if lemma.is_empty() {
            return Ok(Vec::new());
        }
        let dictionary = Hunspell::new(self.generator.table.hunspell);
        let lemma = &*dictionary.map_or(lemma.into(), |dictionary| dictionary.converted(lemma));
        let starts = self.starts()?;
        let mut lexemes = Vec::new();
        self.add_numbered(&starts, lemma, &mut lexemes)?;
        let wanted = decompose(lemma);
        lexemes.retain(|lexeme| lexeme.spelt == lemma || self.has_lemma(lexeme, &wanted));
        if lexemes.iter().any(|lexeme| self.is_real(lexeme)) || lemma.len() > MAX_WORD_LEN {
            return Ok(lexemes);
        }
        let mut others = self.lexemes_of_form(analyzer, lemma);
        others.retain(|other| !lexemes.contains(other) && self.has_lemma(other, &wanted));
        if others.is_empty() {
            for &start in &starts {
                self.add_loosely_spelt(start, lemma, &mut others)?;
            }
            others.retain(|other| !lexemes.contains(other) && self.has_lemma(other, &wanted));
        }
        others.extend(lexemes);
        Ok(others)
    }

    /// Whether `lexeme` has an analysis that is no catch-all's.
    pub(super) fn is_real(&mut self, lexeme: &Lexeme) -> bool {
        self.nonsense_like(lexeme).is_none()
            || !self
                .real_cells(lexeme, Scope::plain(MAX_SPELLINGS))
                .cells
                .is_empty()
    }

    /// For each own word in `lexeme`, the same to be walked with its model.
    pub(super) fn models_of(&self, lexeme: &Lexeme) -> Vec<Lexeme> {
        let mut lexemes = Vec::new();
        if self.generator.own_search.is_none() {
            return lexemes;
        }
        let spelt = &lexeme.spelt;
        OwnWords::new(self.generator.own_words).each_in(spelt, |own, place| {
            if !own.like.is_empty() && !spelt[place.end..].starts_with(char::is_alphanumeric) {
                lexemes.push(Lexeme {
                    walked: [&spelt[..place.start], own.spelt, &spelt[place.end..]].concat(),
                    ..lexeme.clone()
                });
            }
        });
        lexemes
    }

    /// The word that has `analysis`, with the first of its tags.
    pub(super) fn lexeme_with_class(&mut self, analysis: &str) -> Lexeme {
        let mut lexeme = self.source(analysis).lexeme;
        let after = analysis
            .split_once(&lexeme.spelt)
            .map_or("", |(_, after)| after);
        let parts = with_undeclared_tags(split_by_names(analysis, self.tags));
        let is_next = |part: &&Part<'_, &str>| matches!(part, Part::Tag(tag) if tag.as_ptr() == after.as_ptr());
        if let Some(&Part::Tag(tag)) = parts.iter().find(is_next) {
            let sense = self.tag_id(tag);
            let sense = self.sense(sense, None);
            // Any other tag may be inflection.
            if self.senses[sense].pos.is_some() {
                lexeme.class = tag.into();
            }
        }
        lexeme.tail = self.lexeme_of(analysis).tail;
        lexeme
    }

    /// The words that have `analysis`, if it is a whole one with tags.
    pub(super) fn lexemes_of_analysis(&mut self, analysis: &str) -> Option<Vec<Lexeme>> {
        let has_tags = with_undeclared_tags(split_by_names(analysis, self.tags)).len() > 1;
        let lexeme = (has_tags && self.generate(analysis).len() > 0)
            .then(|| self.lexeme_with_class(analysis))?;
        Some([self.models_of(&lexeme), alloc::vec![lexeme]].concat())
    }

    /// Whether the first form of `lexeme` has the `decomposed` lemma.
    fn has_lemma(&mut self, lexeme: &Lexeme, decomposed: &str) -> bool {
        let any = Scope {
            has_clitics: true,
            allows: &|_, _, _| true,
            ..Scope::plain(1)
        };
        let Some(cell) = self.cells(lexeme, any).cells.pop() else {
            return false;
        };
        let (analysis, tags) = (cell.around(&lexeme.walked), self.tags);
        let form = self
            .generate(&analysis)
            .results()
            .next()
            .map_or("", |(form, _)| form);
        decompose(&Compound::new(split_by_names(&analysis, tags)).lemma(form)) == decomposed
    }

    fn add_if_whole(
        &mut self,
        subset: Subset,
        lexeme: Lexeme,
        lexemes: &mut Vec<Lexeme>,
    ) -> Result<(), Stop> {
        if (subset.accepts() || !self.tags_after(subset)?.is_empty()) && !lexemes.contains(&lexeme)
        {
            lexemes.push(lexeme);
        }
        Ok(())
    }

    fn add_numbered(
        &mut self,
        starts: &[Subset],
        lemma: &str,
        lexemes: &mut Vec<Lexeme>,
    ) -> Result<(), Stop> {
        let mut queue = Vec::new();
        for &start in starts {
            queue.extend(
                self.dfa
                    .read_text(start, lemma)?
                    .map(|subset| (subset, String::from(lemma))),
            );
        }
        let mut done = 0;
        while let Some((subset, spelt)) = queue.get(done).cloned() {
            done += 1;
            self.add_if_whole(subset, Lexeme::new(&spelt), lexemes)?;
            if !lemma.ends_with(char::is_alphabetic)
                || spelt[lemma.len()..].chars().count() == MAX_NUMBER_LEN
            {
                continue;
            }
            let mut index = 0;
            while let Some(edge) = self.dfa.edge(subset, index) {
                index += 1;
                let symbol = self.generator.table.alphabet.spelling(edge.column);
                if symbol == "_" || symbol.starts_with(char::is_numeric) {
                    let next = self.dfa.follow(subset, edge)?;
                    // A loop takes any number.
                    if self.dfa.find(next, edge.column).is_none() {
                        queue.push((next, [&spelt, symbol].concat()));
                    }
                }
            }
        }
        Ok(())
    }

    /// The words of the grammar that have `form`.
    fn lexemes_of_form(&mut self, analyzer: Searcher<'_>, form: &str) -> Vec<Lexeme> {
        let mut found = Found::default();
        (analyzer.search)(
            &analyzer.table,
            form,
            &mut found,
            &mut Scratch::default(),
            usize::MAX,
        );
        let mut lexemes = Vec::new();
        for (analysis, _) in found.results().take(MAX_SPELLINGS) {
            let lexeme = self.lexeme_of(analysis);
            if !lexemes.contains(&lexeme) {
                lexemes.push(lexeme);
            }
        }
        lexemes
    }

    /// The word that has `analysis`, without its clitics.
    fn lexeme_of(&self, analysis: &str) -> Lexeme {
        let parts = with_undeclared_tags(split_by_names(analysis, self.tags));
        let spelt = spell(&parts[Compound::of_parts(&parts).stem_parts()]);
        let is_bracketed = analysis.contains("[WORD_ID=");
        Lexeme {
            tail: analysis
                .rfind("# ")
                .filter(|_| !spelt.contains("# "))
                .map_or("", |at| &analysis[at..])
                .into(),
            ..Lexeme::new(
                spelt
                    .strip_suffix(']')
                    .filter(|_| is_bracketed)
                    .unwrap_or(&spelt),
            )
        }
    }

    /// Adds the lexemes that may be `lemma` with tags and marks inside it.
    fn add_loosely_spelt(
        &mut self,
        start: Subset,
        lemma: &str,
        lexemes: &mut Vec<Lexeme>,
    ) -> Result<(), Stop> {
        let folded = &*fold(lemma);
        // The last number counts the tags and marks since the last letter.
        let mut queue = VecDeque::from([(start, String::new(), folded, 0)]);
        let mut seen = Interner::default();
        while let Some((subset, spelt, rest, gap)) = queue.pop_front() {
            self.dfa.budget.spend(STEPS_PER_NODE + spelt.len())?;
            if lexemes.len() >= MAX_SPELLINGS {
                break;
            } else if rest.is_empty() {
                self.add_numbered(&[start], &spelt, lexemes)?;
                continue;
            } else if rest.starts_with(' ') && gap == 0 {
                let words = rest.matches(' ').count();
                let at = lemma
                    .rmatch_indices(' ')
                    .nth(words - 1)
                    .map_or(0, |(at, _)| at);
                let tail = ["#", &compose(&lemma[at..])].concat();
                self.add_if_whole(
                    subset,
                    Lexeme {
                        tail,
                        ..Lexeme::new(&spelt)
                    },
                    lexemes,
                )?;
            }
            let may_skip = !spelt.is_empty() && gap < MAX_INNER_TAGS;
            for index in self.tags_after(subset)?.filter(|_| may_skip) {
                let Move { tag, target } = self.moves[index];
                // Of the tags that lead to one place inside a lemma, the fewest will do.
                if seen
                    .intern([target.number() as u32, rest.len() as u32, 0])
                    .1
                {
                    queue.push_back((target, [&spelt, self.text(tag)].concat(), rest, gap + 1));
                }
            }
            let mut index = 0;
            while let Some(edge) = self.dfa.edge(subset, index) {
                index += 1;
                let (symbol, is_tag) = self.symbol(edge.column);
                let next = match self.folded(symbol) {
                    text if is_tag || text.is_empty() => None,
                    text if rest.starts_with(text) => Some((&rest[text.len()..], 0)),
                    "#" | "+" if may_skip => Some((rest, gap + 1)),
                    _ => None,
                };
                if let Some((rest, gap)) = next {
                    let symbol = self.generator.table.alphabet.spelling(edge.column);
                    queue.push_back((
                        self.dfa.follow(subset, edge)?,
                        [&spelt, symbol].concat(),
                        rest,
                        gap,
                    ));
                }
            }
        }
        Ok(())
    }

    /// The lemma of `lexeme` with nonsense in it, if the tables can read that.
    pub(super) fn nonsense_like(&mut self, lexeme: &Lexeme) -> Option<String> {
        let (place, letters) = nonsense(&lexeme.walked)?;
        let (first, rest) = lexeme.walked.split_at(place);
        let probe = [first, &String::from_iter(letters), rest].concat();
        let starts = self.starts().ok()?;
        starts
            .into_iter()
            .any(|start| matches!(self.dfa.read_text(start, &probe), Ok(Some(_))))
            .then_some(probe)
    }

    /// The analyses of `lexeme` within `scope`, less those that the grammar has for any string.
    pub(super) fn real_cells(&mut self, lexeme: &Lexeme, scope: Scope<'_>) -> Cells {
        let mut found = self.cells(lexeme, scope);
        if let Some(probe) = self.nonsense_like(lexeme) {
            found
                .cells
                .retain(|cell: &Cell| self.generate_around(cell, &probe).len() == 0);
        }
        found
    }
}
