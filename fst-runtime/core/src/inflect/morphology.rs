//! The methods of a grammar and of its readings for features and forms.

use alloc::string::String;
use alloc::vec::Vec;

use super::guess::{Guess, NoGuesser};
use super::inflector::{Inflections, Inflector};
use super::meanings::Meanings;
use super::paradigm::{Paradigm, ParadigmOptions};
use super::query::FeatureError;
use super::table::ParadigmTable;
use super::walk::Walker;
use super::words::{self, Words, WordsError};
use crate::api::lemma::with_undeclared_tags;
use crate::format::extras::Extra;
use crate::{Morphology, Reading, Tagset};

impl<'a> Morphology<'a> {
    fn meanings(&self) -> Meanings<'a> {
        Meanings::new(self.extras[Extra::Meanings])
    }

    pub(super) fn walker(&self) -> Walker<'a> {
        Walker::new(self.generator, self.tags, self.meanings())
    }

    /// The part of speech of an analysis in Universal Dependencies, if its tags name one.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert_eq!(english.pos("leaf<n><pl>"), Some("NOUN"));
    /// ```
    #[must_use]
    pub fn pos(&self, analysis: &str) -> Option<&'static str> {
        self.meanings()
            .describe(&with_undeclared_tags(self.parts(analysis)))
            .pos
    }

    /// The features of an analysis, or of some tags, as CoNLL-U spells them. It is empty if there are none.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert_eq!(english.features("leaf<n><pl>"), "Number=Plur");
    /// ```
    #[must_use]
    pub fn features(&self, analysis: &str) -> String {
        self.meanings()
            .describe(&with_undeclared_tags(self.parts(analysis)))
            .spell_features()
    }

    /// The tags that neither the built-in table nor the option `meanings` has, in byte order.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert!(english.tags_without_meaning().is_empty());
    /// ```
    #[must_use]
    pub fn tags_without_meaning(&self) -> Vec<&'a str> {
        let meanings = self.meanings();
        self.tags().filter(|tag| !meanings.knows(tag)).collect()
    }

    /// The forms of `word` that have `features`, best first, in the word's own case. `word` may be any form, and
    /// keeps what is not asked for. `features` is as `NOUN|Case=Dat|Number=Plur`, and any part may be left out.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert_eq!(english.reinflect("Leaves", "NOUN|Number=Sing")?[0].form(), "Leaf");
    /// # Ok::<(), fst_runtime::FeatureError>(())
    /// ```
    ///
    /// # Errors
    /// If `features` has one that doesn't exist. A word that lacks the form just has no results.
    pub fn reinflect(&self, word: &str, features: &str) -> Result<Inflections, FeatureError> {
        self.inflector().reinflect(word, features)
    }

    /// For inflecting or guessing many words.
    #[must_use]
    pub fn inflector(&self) -> Inflector<'a> {
        let [meanings, guesser] = [Extra::Meanings, Extra::Guesser].map(|extra| self.extras[extra]);
        Inflector::new(self.lexicon(), self.generator, meanings, guesser)
    }

    /// The likeliest readings of `word` by analogy with the words that end like it, best first.
    ///
    /// # Errors
    /// If the grammar was compiled without the option `guess`.
    pub fn guess(&self, word: &str) -> Result<Vec<Guess>, NoGuesser> {
        self.inflector().guess(word)
    }

    /// Checks the user's own words, for [`with_words`](Self::with_words). A row is a word's dictionary form, and
    /// that of a word that it inflects like. If that is empty, the word has just the one form. The result also has
    /// the own words that this grammar has already.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let words = english.words([("sheaf", "leaf"), ("Oslo", "")])?;
    /// let english = english.with_words(&words);
    /// assert_eq!(&english.analyze("sheaves")[0], "sheaf<n><pl>");
    /// # Ok::<(), fst_runtime::WordsError>(())
    /// ```
    ///
    /// # Errors
    /// At the first row whose model the grammar lacks.
    pub fn words<W: AsRef<str>, L: AsRef<str>>(
        &self,
        rows: impl IntoIterator<Item = (W, L)>,
    ) -> Result<Words, WordsError> {
        let rows = Vec::from_iter(rows);
        words::build(
            self,
            &Vec::from_iter(
                rows.iter()
                    .map(|(word, like)| (word.as_ref(), like.as_ref())),
            ),
        )
    }

    /// This grammar with `words`, which [`words`](Self::words) has made for it. It copies nothing.
    #[must_use]
    pub fn with_words<'w>(&self, words: &'w Words) -> Morphology<'w>
    where
        'a: 'w,
    {
        let mut morphology: Morphology<'w> = *self;
        morphology.extras[Extra::Words] = &words.0;
        morphology.with_own_words(&words.0)
    }

    /// The analyses of `lemma` with their forms, shortest first, up to 10,000. Its compounds and its derivations
    /// are other words, and are left out.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let paradigm = english.paradigm("cat");
    /// let forms: Vec<_> = paradigm.iter().map(|row| (row.analysis(), row.form())).collect();
    /// assert_eq!(forms, [("cat<n>", "cat"), ("cat<n><pl>", "cats")]);
    /// ```
    #[must_use]
    pub fn paradigm(&self, lemma: &str) -> Paradigm {
        self.paradigm_with(lemma, &ParadigmOptions::new())
    }

    /// The part of the [`paradigm`](Self::paradigm) that `options` ask for.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let singular = fst_runtime::ParadigmOptions::new().exclude("<pl>");
    /// assert_eq!(english.paradigm_with("cat", &singular).len(), 1);
    /// ```
    #[must_use]
    pub fn paradigm_with(&self, lemma: &str, options: &ParadigmOptions) -> Paradigm {
        self.inflector().paradigm_with(lemma, options)
    }

    /// The forms of `word` in rows and columns by feature, with no clitics: a table for each word that it may be.
    /// `word` is a lemma, any form, or a whole analysis.
    #[must_use]
    pub fn paradigm_tables(&self, word: &str) -> Vec<ParadigmTable> {
        self.inflector().paradigm_tables(word)
    }
}

impl<T: Tagset> Reading<'_, T> {
    /// Its part of speech; see [`Morphology::pos`].
    #[must_use]
    pub fn pos(&self) -> Option<&'static str> {
        Meanings::new(T::__meanings())
            .describe(&self.parts_as_text())
            .pos
    }

    /// Its features; see [`Morphology::features`].
    #[must_use]
    pub fn features(&self) -> String {
        Meanings::new(T::__meanings())
            .describe(&self.parts_as_text())
            .spell_features()
    }
}
