//! The analyses of a lemma, with their forms.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

use super::cells::{Cells, Scope};
use super::inflector::{Inflector, Origin};
use super::lexemes::Lexeme;
use super::meanings::Role;
use crate::text::pattern::matches;
use crate::text::written::Capitals;

pub(super) const DEFAULT_LIMIT: usize = 10_000;

/// One analysis of a lemma, with one of its forms.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let row = &english.paradigm("leaf")[1];
/// assert_eq!((row.analysis(), row.form(), row.weight()), ("leaf<n><pl>", "leaves", 0.0));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Inflection {
    pub(super) analysis: String,
    pub(super) form: String,
    pub(super) weight: f32,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "core::ops::Not::not"))]
    pub(super) guessed: bool,
}

// A weight is never NaN.
impl Eq for Inflection {}

impl Hash for Inflection {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.analysis, &self.form).hash(state);
    }
}

impl Inflection {
    /// The lemma with its tags.
    #[must_use]
    pub fn analysis(&self) -> &str {
        &self.analysis
    }

    /// The word.
    #[must_use]
    pub fn form(&self) -> &str {
        &self.form
    }

    /// The weight that generation gives it.
    #[must_use]
    pub fn weight(&self) -> f32 {
        self.weight
    }

    /// Whether the grammar lacks the word, so that the form is a guess.
    #[must_use]
    pub fn is_guessed(&self) -> bool {
        self.guessed
    }
}

crate::api::listing::listing! {
    /// The analyses of one lemma with their forms. Those with the fewest symbols come first.
    Paradigm of Inflection
}

/// Which part of a paradigm is wanted. A tag is given as a `Tag`, as its text, or as a pattern in
/// which `*` stands for any text.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let plurals = fst_runtime::ParadigmOptions::new().keep("<pl>");
/// assert_eq!(english.paradigm_with("leaf", &plurals)[0].form(), "leaves");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct ParadigmOptions {
    kept: Vec<String>,
    excluded: Vec<String>,
    limit: usize,
}

impl Default for ParadigmOptions {
    fn default() -> Self {
        ParadigmOptions {
            kept: Vec::new(),
            excluded: Vec::new(),
            limit: DEFAULT_LIMIT,
        }
    }
}

impl ParadigmOptions {
    /// Every analysis, up to 10,000.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only the analyses that have `tag`. Given several times, they must have all. A derivation that
    /// is named so is no longer left out.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let options = fst_runtime::ParadigmOptions::new().keep("<n>").keep("<pl>");
    /// assert_eq!(english.paradigm_with("cat", &options)[0].form(), "cats");
    /// ```
    pub fn keep(mut self, tag: impl ToString) -> Self {
        self.kept.push(tag.to_string());
        self
    }

    /// Only the analyses that don't have `tag`.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let options = fst_runtime::ParadigmOptions::new().exclude("<pl>");
    /// assert_eq!(english.paradigm_with("cat", &options).len(), 1);
    /// ```
    pub fn exclude(mut self, tag: impl ToString) -> Self {
        self.excluded.push(tag.to_string());
        self
    }

    /// At most so many analyses.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let options = fst_runtime::ParadigmOptions::new().limit(1);
    /// assert!(english.paradigm_with("cat", &options).is_cut());
    /// ```
    pub fn limit(mut self, limit: usize) -> Self {
        self.limit = limit;
        self
    }
}

impl Inflector<'_> {
    /// Like [`Morphology::paradigm_with`](crate::Morphology::paradigm_with).
    #[must_use]
    pub fn paradigm_with(&mut self, lemma: &str, options: &ParadigmOptions) -> Paradigm {
        let allows = |symbol: &str, is_tag: bool, role| {
            let is_named =
                |pattern: &String| pattern == symbol || (is_tag && matches(pattern, symbol));
            let is_other_word = matches!(role, Some(Role::Derivation | Role::Compound));
            !options.excluded.iter().any(is_named)
                && (!is_other_word || options.kept.iter().any(is_named))
        };
        let scope = Scope {
            has_clitics: true,
            allows: &allows,
            keeps: &|symbols| {
                options
                    .kept
                    .iter()
                    .all(|tag| symbols.iter().any(|symbol| matches(tag, symbol)))
            },
            limit: options.limit,
        };
        let (paradigms, cut) = self.paradigms(lemma, scope, false);
        Paradigm {
            items: paradigms.concat(),
            cut,
        }
    }

    /// The forms of each word that has the lemma `word`, and whether any are missing. If the grammar has none
    /// and `word` `may_be_any_form`, it is read as a form or an analysis. A guess comes last.
    pub(super) fn paradigms(
        &mut self,
        word: &str,
        mut scope: Scope<'_>,
        may_be_any_form: bool,
    ) -> (Vec<Vec<Inflection>>, bool) {
        self.begin();
        let lexemes = match self.walker.lexemes_of_analysis(word) {
            Some(lexemes) if may_be_any_form => Ok(lexemes),
            _ => self.walker.lexemes(self.lexicon.analyzer, word),
        };
        let mut is_cut = lexemes.is_err();
        let (mut real, of_any_string): (Vec<_>, Vec<_>) = lexemes
            .unwrap_or_default()
            .into_iter()
            .partition(|lexeme| self.walker.is_real(lexeme));
        let is_form = real.is_empty() && self.lexicon.read(word, Capitals::Any);
        for entry in self
            .lexicon
            .entries
            .iter()
            .filter(|entry| is_form && may_be_any_form && !entry.is_guess)
        {
            let lexeme = self.walker.lexeme_with_class(entry.analysis);
            for lexeme in [self.walker.models_of(&lexeme), alloc::vec![lexeme]].concat() {
                real.extend((!real.contains(&lexeme)).then_some(lexeme));
            }
        }
        let guesser = self
            .guesser
            .as_mut()
            .filter(|_| real.is_empty() && !is_form);
        let guesses = guesser.map_or_else(Vec::new, |guesser| guesser.guess(word, &|_| true, true));
        let guess = guesses
            .iter()
            .find(|guess| may_be_any_form || guess.lemma() == word);
        let origin = Origin {
            guess,
            is_guessed: real.is_empty(),
            ..Origin::LISTED
        };
        let lexemes = match guess {
            Some(guess) => {
                let mut lexeme = self.walker.lexeme_with_class(guess.analysis());
                guess.walk_as_model(&mut lexeme);
                alloc::vec![lexeme]
            }
            None if real.is_empty() => of_any_string,
            None => real,
        };
        let mut paradigms = Vec::new();
        for lexeme in &lexemes {
            let found = self.own_cells(lexeme, scope, origin.is_guessed && guess.is_none());
            is_cut |= found.is_cut;
            scope.limit -= found.cells.len();
            let mut forms = Vec::new();
            for cell in &found.cells {
                is_cut |=
                    origin.add_forms(&mut self.walker, lexeme, cell, &mut |form| forms.push(form));
                let bytes = self
                    .walker
                    .found
                    .entries
                    .iter()
                    .map(|entry| entry.end - entry.start + size_of::<Inflection>());
                if self
                    .walker
                    .dfa
                    .budget
                    .spend(bytes.sum::<usize>() / size_of::<u64>())
                    .is_err()
                {
                    is_cut = true;
                    break;
                }
            }
            paradigms.extend(
                Some(forms).filter(|forms| !forms.is_empty() && !paradigms.contains(forms)),
            );
        }
        (paradigms, is_cut)
    }

    /// The analyses of `lexeme`. Those of a catch-all are among them only if it `is_any_string`.
    fn own_cells(&mut self, lexeme: &Lexeme, scope: Scope<'_>, is_any_string: bool) -> Cells {
        let mut cells = |scope| match is_any_string {
            true => self.walker.cells(lexeme, scope),
            false => self.walker.real_cells(lexeme, scope),
        };
        let found = cells(scope);
        if !found.cells.is_empty() || !cells(Scope::plain(1)).cells.is_empty() {
            return found;
        }
        // A word may be listed as a derivation, and have no other analysis.
        let allows = |symbol: &str, is_tag, role: Option<Role>| {
            (scope.allows)(
                symbol,
                is_tag,
                role.filter(|&role| role != Role::Derivation),
            )
        };
        match is_any_string {
            true => found,
            false => self.walker.real_cells(
                lexeme,
                Scope {
                    allows: &allows,
                    ..scope
                },
            ),
        }
    }
}
