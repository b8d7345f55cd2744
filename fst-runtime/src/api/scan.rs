//! Running text, split into tokens by longest match.

use alloc::boxed::Box;
use core::cell::Cell;
use core::ops::Range;

use crate::api::readings::Readings;
use crate::format::table::Table;
use crate::search::found::Found;
use crate::search::searcher::TextSearch;
use crate::search::window::{Ends, LONGEST_MATCH, Place, Window};

/// With a guesser that runs on through a whole line, a match may span only so many blanks and marks
/// of punctuation. Each costs two searches for every token.
const MOST_GAPS: usize = 12;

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

/// The iterator that `scan` returns. Its tokens, put end to end, are the whole text.
///
/// At each word boundary it takes the longest stretch that the grammar accepts and that ends at a
/// boundary, so entries of several words are found. A match has at most 1,024 characters, and a
/// token's readings [are cut](Readings::is_cut) where one could have been longer. No token ends
/// before a combining mark, and a soft hyphen doesn't hide a word. A wildcard, as in a guesser's
/// `?+`, matches no blank or punctuation.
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
    table: Table<'a>,
    search: TextSearch,
    text: &'a str,
    ends: Ends,
    any_case: bool,
    joins_words: bool,
    /// Whether a wildcard has been seen to run on past the end of a word.
    has_guesser: bool,
    /// The memory for finding what only a wildcard gives.
    guesses: Option<Box<(Window, Readings<()>)>>,
    window: Window,
    /// The place in the window at which the next token starts.
    at: usize,
    /// The latest token. Its readings are the working memory of the search.
    token: Token<'a, T>,
}

impl<'a, T> Scan<'a, T> {
    pub(crate) fn new(table: Table<'a>, search: TextSearch, text: &'a str) -> Self {
        let token = Token {
            start: 0,
            text: "",
            kind: TokenKind::Between,
            readings: Readings::new(),
        };
        Scan {
            table,
            search,
            text,
            ends: Ends::AtBoundaries,
            any_case: false,
            joins_words: true,
            has_guesser: false,
            guesses: None,
            window: Window::default(),
            at: 0,
            token,
        }
    }

    /// Lets a match start and end anywhere, as `fst-match` does. It suits scripts without spaces.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let tokens = english.scan("bobcats").without_boundaries();
    /// assert!(tokens.map(|token| token.text()).eq(["bob", "cats"]));
    /// ```
    pub fn without_boundaries(self) -> Self {
        Scan {
            ends: Ends::Anywhere,
            ..self
        }
        .unread()
    }

    /// Lets no match that begins with a letter end before one, as `lt-proc` has it. An entry `pre-`
    /// is then not found in `pre-war`.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// assert_eq!(english.scan("cats").whole_words().count(), 1);
    /// ```
    pub fn whole_words(self) -> Self {
        Scan {
            ends: Ends::BeforeNonLetters,
            ..self
        }
        .unread()
    }

    /// Lets any capital in the text stand for its small letter. The readings are spelt as the
    /// grammar has them.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables")).unwrap();
    /// let token = english.scan("CATS").any_case().next().unwrap();
    /// assert_eq!(&token.readings()[0], "cat<n><pl>");
    /// ```
    pub fn any_case(self) -> Self {
        Scan {
            any_case: true,
            ..self
        }
        .unread()
    }

    /// Lets no match span a blank, so that the words of an entry such as `snow owl` are tokens of
    /// their own.
    ///
    /// ```
    /// # let english = fst_runtime::Morphology::from_bytes(include_bytes!("../../sample/plural.tables"))?;
    /// assert!(english.scan("two cats").single_words().map(|token| token.text()).eq(["two", " ", "cats"]));
    /// # Ok::<(), fst_runtime::OpenError>(())
    /// ```
    pub fn single_words(self) -> Self {
        Scan {
            joins_words: false,
            ..self
        }
    }

    /// Drops what has been worked out under other settings.
    fn unread(mut self) -> Self {
        self.window.usable = 0;
        self
    }

    /// The next token, lent rather than given. Unlike `next`, it allocates nothing once it is warm.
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
        self.keep_window(start);
        let in_word = self.window.places[self.at].in_word;
        let length = self.match_here();
        self.token.kind = TokenKind::Known;
        if length == 0 {
            self.token.kind = if in_word {
                TokenKind::Unknown
            } else {
                TokenKind::Between
            };
            let is_cut = self.token.readings.found.cut;
            self.pass_unknown(in_word);
            self.token.readings.found.clear();
            self.token.readings.found.cut = is_cut;
        }
        self.at += length;
        self.token.start = start;
        self.token.text = &self.text[start..self.window.places[self.at].offset];
        Some(&self.token)
    }

    /// Moves the window on, if a match from the byte `start` could leave it.
    fn keep_window(&mut self, start: usize) {
        if self.at >= self.window.usable {
            let in_word = self
                .at
                .checked_sub(1)
                .is_some_and(|before| self.window.places[before].in_word);
            self.window.fill(
                &self.table.alphabet,
                self.text,
                start,
                in_word,
                self.ends,
                self.any_case,
            );
            self.at = 0;
        }
    }

    /// The length in characters of the longest match here, or 0. Its results are left in the token.
    fn match_here(&mut self) -> usize {
        let mut longest = LONGEST_MATCH;
        if !self.joins_words {
            longest = self.reach(longest, 0, Place::is_blank);
        }
        loop {
            if self.has_guesser {
                longest = self.reach(longest, MOST_GAPS, |place| !place.in_word);
            }
            let overrun = Cell::new(false);
            let input = self.window.from(self.at, self.ends, longest, &overrun);
            let Readings { found, scratch, .. } = &mut self.token.readings;
            let length = (self.search)(&self.table, input, found, scratch) as usize;
            found.cut |= overrun.get() && longest == LONGEST_MATCH;
            let matched = &self.window.places[self.at..self.at + length];
            let is_one_word = matched.iter().all(|place| place.in_word);
            if is_one_word || self.ends == Ends::Anywhere || self.drop_guesses(length) {
                return length;
            }
            self.has_guesser = true;
            longest = length - 1;
        }
    }

    /// The characters from here, up to `longest`, that hold no more than so many `gaps`.
    fn reach(&self, longest: usize, gaps: usize, is_gap: fn(&Place) -> bool) -> usize {
        let ahead = self.window.places[self.at..].iter().take(longest);
        let mut found = ahead.enumerate().filter(|(_, place)| is_gap(place));
        found.nth(gaps).map_or(longest, |(length, _)| length)
    }

    /// Drops the readings in which a wildcard has matched a blank or punctuation, and says whether
    /// any are left.
    ///
    /// The tables don't tell a wildcard from the symbols that it stands for. But such a reading is
    /// also found when those characters are read as ones that the grammar has never seen.
    fn drop_guesses(&mut self, length: usize) -> bool {
        let (window, guesses) = &mut **self.guesses.get_or_insert_default();
        self.window.copy_for_wildcards(self.at, length, window);
        let overrun = Cell::new(false);
        let input = window.from(0, Ends::Anywhere, length, &overrun);
        guesses.found.clear();
        if (self.search)(&self.table, input, &mut guesses.found, &mut guesses.scratch) > 0 {
            let Found { text, entries, .. } = &mut self.token.readings.found;
            let is_guess = |own: &[u8]| guesses.iter().any(|guess| guess.as_bytes() == own);
            entries.retain(|entry| !is_guess(&text[entry.start..entry.end]));
        }
        !self.token.readings.is_empty()
    }

    /// Goes on to the end of a word that is unknown, or of what lies between words.
    fn pass_unknown(&mut self, in_word: bool) {
        loop {
            self.at += 1;
            let place = self.window.places[self.at];
            if place.offset == self.text.len() || place.in_word != in_word {
                return;
            }
            self.keep_window(place.offset);
            let may_start =
                !place.is_attached() && (self.ends == Ends::Anywhere || !place.continues);
            if may_start && self.match_here() > 0 {
                return;
            }
        }
    }
}

impl<'a, T> Iterator for Scan<'a, T> {
    type Item = Token<'a, T>;

    fn next(&mut self) -> Option<Token<'a, T>> {
        let &Token {
            start,
            text,
            kind,
            ref readings,
        } = self.advance()?;
        Some(Token {
            start,
            text,
            kind,
            readings: readings.without_memory(),
        })
    }
}
