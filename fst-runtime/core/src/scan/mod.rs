//! Running text, split into tokens with their readings.

mod morphology;
mod recent;
#[cfg(feature = "serde")]
mod serialize;

use alloc::boxed::Box;
use core::ops::Range;

use self::recent::Recent;
use crate::api::readings::Readings;
use crate::lexicon::Lexicon;
use crate::lexicon::tokens::{Multiwords, Rules};
use crate::overlay::Overlay;
use crate::search::found::Found;
use crate::search::longest_match::{Amend, LongestMatch, MatchOptions};
use crate::search::searcher::TextSearch;
use crate::search::window::Ends;
use crate::text::characters::{CharClass, is_letter};
use crate::text::written::Capitals;

/// What a [`Token`] is.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// use fst_runtime::TokenKind::{Between, Known, Unknown};
///
/// assert!(english.scan("two cats").map(|token| token.kind()).eq([Unknown, Between, Known]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(rename_all = "lowercase")
)]
pub enum TokenKind {
    /// The grammar has readings for it.
    Known,
    /// A word for which it has none.
    Unknown,
    /// The spaces and punctuation between other tokens.
    Between,
}

/// A piece of the text that was scanned.
///
/// ```
/// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
/// let token = english.scan("two cats").last().unwrap();
/// assert_eq!((token.text(), token.range()), ("cats", 4..8));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Token<'a, T> {
    start: usize,
    text: &'a str,
    kind: TokenKind,
    is_guessed: bool,
    readings: Readings<T>,
}

impl<'a, T> Token<'a, T> {
    /// Where it is in the text, in bytes.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let token = english.scan("two cats").last().unwrap();
    /// assert_eq!(&"two cats"[token.range()], "cats");
    /// ```
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// The piece itself.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let token = english.scan("two cats").last().unwrap();
    /// assert_eq!(token.text(), "cats");
    /// ```
    #[must_use]
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Whether it is known, unknown or no word at all.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let token = english.scan("two cats").last().unwrap();
    /// assert_eq!(token.kind(), fst_runtime::TokenKind::Known);
    /// ```
    #[must_use]
    pub fn kind(&self) -> TokenKind {
        self.kind
    }

    /// Whether it has readings only from a catch-all or a guesser, which takes any string. The
    /// grammar then doesn't have the word, though its kind is [`TokenKind::Known`].
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert!(english.scan("two cats").all(|token| !token.is_guessed()));
    /// ```
    #[must_use]
    pub fn is_guessed(&self) -> bool {
        self.is_guessed
    }

    /// Its analyses, which are empty unless it is [`TokenKind::Known`].
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let token = english.scan("two cats").last().unwrap();
    /// assert_eq!(&token.readings()[0], "cat<n><pl>");
    /// ```
    #[must_use]
    pub fn readings(&self) -> &Readings<T> {
        &self.readings
    }

    /// The same, to keep after the text has gone.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let readings = english.scan(&String::from("cat")).next().unwrap().into_readings();
    /// assert_eq!(&readings[0], "cat<n>");
    /// ```
    #[must_use]
    pub fn into_readings(self) -> Readings<T> {
        self.readings
    }
}

/// The type of [`Scan::exact_token`].
type ExactToken<S> = fn(&mut S, usize, Ends) -> (usize, TokenKind);

/// The iterator that `scan` returns. Its tokens, put end to end, are the whole text.
///
/// It finds words by the rules for running text that `tag` and `misspellings` have, so a word is
/// known in capitals, in any normalisation and with any apostrophe. An entry of several words is one
/// token, unless a line ends in it. A wildcard, as in a guesser's `?+`, matches no blank.
///
/// [`without_boundaries`](Self::without_boundaries) and [`whole_words`](Self::whole_words) match
/// the exact string instead. A match then has at most 1,024 characters, and a token's readings
/// [are cut](Readings::is_cut) where one could have been longer.
///
/// ```
/// # let morphology = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables"))?;
/// let texts: Vec<&str> = morphology.scan("cats, dogs").map(|token| token.text()).collect();
/// assert_eq!(texts, ["cats", ", ", "dogs"]);
/// # Ok::<(), fst_runtime::OpenError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Scan<'a, T> {
    lexicon: Lexicon<'a>,
    rules: Rules,
    recent: Recent,
    search: TextSearch,
    text: &'a str,
    /// Where a match of the exact string may end, if the text is read so. Only a program that asks for
    /// that holds the code of the search.
    exact_ends: Option<(Ends, ExactToken<Self>)>,
    exact: Option<Box<LongestMatch<'a>>>,
    /// The word that ends the latest token, if that lies between words.
    pending: Option<Range<usize>>,
    /// The latest token.
    token: Token<'a, T>,
}

impl<'a, T> Scan<'a, T> {
    pub(crate) fn new(lexicon: Lexicon<'a>, search: TextSearch, text: &'a str) -> Self {
        Scan {
            lexicon,
            rules: Rules {
                multiwords: Multiwords::InLine,
                capitals: Capitals::Regular,
            },
            recent: Recent::default(),
            search,
            text,
            exact_ends: None,
            exact: None,
            pending: None,
            token: Token {
                start: 0,
                text: "",
                kind: TokenKind::Between,
                is_guessed: false,
                readings: Readings::new(),
            },
        }
    }

    /// Matches the exact string, and lets a match start and end anywhere, as `fst-match` does.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let tokens = english.scan("bobcats").without_boundaries();
    /// assert!(tokens.map(|token| token.text()).eq(["bob", "cats"]));
    /// ```
    pub fn without_boundaries(mut self) -> Self {
        self.exact_ends = Some((Ends::Anywhere, Self::exact_token));
        self.unread()
    }

    /// Matches the exact string, and lets no match that begins with a letter end before one, as
    /// `lt-proc` has it. An entry `pre-` is then not found in `pre-war`.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert_eq!(english.scan("cats").whole_words().count(), 1);
    /// ```
    pub fn whole_words(mut self) -> Self {
        self.exact_ends = Some((Ends::BeforeNonLetters, Self::exact_token));
        self.unread()
    }

    /// Lets any capital in the text stand for its lowercase letter, as in `cATS`. The readings are
    /// spelt as the grammar has them.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let token = english.scan("cATS").any_case().next().unwrap();
    /// assert_eq!(&token.readings()[0], "cat<n><pl>");
    /// ```
    pub fn any_case(mut self) -> Self {
        self.rules.capitals = Capitals::Any;
        self.unread()
    }

    /// Lets no match span a blank, so that the words of an entry such as `snow owl` are tokens of
    /// their own.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables"))?;
    /// assert!(english.scan("two cats").single_words().map(|token| token.text()).eq(["two", " ", "cats"]));
    /// # Ok::<(), fst_runtime::OpenError>(())
    /// ```
    pub fn single_words(mut self) -> Self {
        self.rules.multiwords = Multiwords::Never;
        self.unread()
    }

    /// Drops what has been worked out under other settings.
    fn unread(mut self) -> Self {
        self.recent = Recent::default();
        (self.exact, self.pending) = (None, None);
        self
    }

    /// The next token, lent rather than given. Unlike `next`, it copies no readings.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let mut tokens = english.scan("cats and leaves");
    /// let mut readings = 0;
    /// while let Some(token) = tokens.advance() {
    ///     readings += token.readings().len();
    /// }
    /// assert_eq!(readings, 3);
    /// ```
    pub fn advance(&mut self) -> Option<&Token<'a, T>> {
        let start = self.token.range().end;
        if start == self.text.len() {
            return None;
        }
        self.token.is_guessed = false;
        let (end, kind) = match self.exact_ends {
            Some((ends, exact_token)) => exact_token(self, start, ends),
            None => self.text_token(start),
        };
        self.token.start = start;
        self.token.kind = kind;
        self.token.text = &self.text[start..end];
        self.token.readings.form.clear();
        if kind == TokenKind::Known {
            self.token.readings.form.push_str(self.token.text);
        }
        Some(&self.token)
    }

    /// Goes on with another `text`, and keeps what it has worked out about the tables.
    #[doc(hidden)]
    pub fn __restart(&mut self, text: &'a str) {
        self.text = text;
        (self.token.start, self.token.text) = (0, "");
        (self.exact, self.pending) = (None, None);
    }

    /// The end and the kind of the token at the byte `start`, by longest match on the exact string.
    fn exact_token(&mut self, start: usize, ends: Ends) -> (usize, TokenKind) {
        let options = MatchOptions {
            ends,
            any_case: self.rules.capitals == Capitals::Any,
            joins_words: self.rules.multiwords != Multiwords::Never,
        };
        let table = self.lexicon.analyzer.table;
        let new = || Box::new(LongestMatch::new(table, self.search, self.text, options));
        let overlay = Overlay::of(&self.lexicon.analyzer, options).map(|overlay| {
            move |text: &str, matched, found: &mut _, scratch: &mut _| {
                overlay.amend(text, matched, found, scratch)
            }
        });
        let amend: Amend<'_> = overlay.as_ref().map(|amend| amend as _);
        let Readings { found, scratch, .. } = &mut self.token.readings;
        let (end, in_word) = self
            .exact
            .get_or_insert_with(new)
            .next(start, found, scratch, amend);
        let kind = match (found.len(), in_word) {
            (0, true) => TokenKind::Unknown,
            (0, false) => TokenKind::Between,
            _ => TokenKind::Known,
        };
        (end, kind)
    }

    /// The same by the rules for running text.
    fn text_token(&mut self, start: usize) -> (usize, TokenKind) {
        let next = self.pending.take().unwrap_or_else(|| self.next_word(start));
        self.token.readings.found.clear();
        if next.start > start {
            let end = next.start;
            self.pending = Some(next);
            return (end, TokenKind::Between);
        }
        let (word, found) = (&self.text[next.clone()], &mut self.token.readings.found);
        let read =
            |found: &mut Found| read_word(&mut self.lexicon, word, self.rules.capitals, found);
        self.token.is_guessed = self.recent.read(word, found, read);
        match found.len() {
            0 => (next.end, TokenKind::Unknown),
            _ => (next.end, TokenKind::Known),
        }
    }

    /// The first word, or sign of the grammar, from the byte `from` on. It is empty at the end.
    fn next_word(&mut self, mut from: usize) -> Range<usize> {
        while let Some(token) = self.lexicon.next_token(self.text, from, self.rules) {
            let text = &self.text[token.range.clone()];
            if text.contains(is_letter) || self.lexicon.has(text, self.rules.capitals) {
                return token.range;
            }
            from = token.range.end;
        }
        self.text.len()..self.text.len()
    }
}

/// Adds the readings of `word` to `found`, and says whether they are all guesses.
fn read_word(lexicon: &mut Lexicon<'_>, word: &str, capitals: Capitals, found: &mut Found) -> bool {
    let is_known = lexicon.read(word, capitals);
    // A wildcard stands for a letter, and not for the signs of an entry.
    let keeps_guesses =
        || !is_known || !word.contains(|next| CharClass::of(next) == CharClass::Other);
    for entry in lexicon
        .entries
        .iter()
        .filter(|entry| !entry.is_guess || keeps_guesses())
    {
        let start = found.text.len();
        found.text.extend_from_slice(entry.analysis.as_bytes());
        found.close(start, entry.weight);
    }
    found.cut = lexicon.entries.is_cut;
    found.put_in_order();
    !is_known && found.len() > 0
}

impl<'a, T> Iterator for Scan<'a, T> {
    type Item = Token<'a, T>;

    fn next(&mut self) -> Option<Token<'a, T>> {
        let &Token {
            start,
            text,
            kind,
            is_guessed,
            ref readings,
        } = self.advance()?;
        Some(Token {
            start,
            text,
            kind,
            is_guessed,
            readings: readings.without_memory(),
        })
    }
}
