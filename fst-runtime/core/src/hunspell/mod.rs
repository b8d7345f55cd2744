//! Hunspell's verdict on a word, from the [section](crate::format::hunspell) of a compiled dictionary.
//!
//! Affixes are in the automaton, so most words take one step for each letter. The rest is what
//! Hunspell does around its lookup, and the checks on compounds, some of which are not finite-state.
//!
//! | Module | Job |
//! |---|---|
//! | [`automaton`] | Finds the forms at the start of a text |
//! | [`replacements`] | `ICONV`, `OCONV` and `REP` |
//! | [`case`] | Capitals, as Hunspell has them |
//! | [`compounds`] | Splits a word into members, and checks their joints |
//! | [`verdict`] | Tries a word's other cases, its full stops and its `BREAK`s |
//! | `walk` | Steps through words and compounds, for suggestions |

mod automaton;
pub mod case;
mod compounds;
mod replacements;
mod verdict;
#[cfg(feature = "spelling")]
mod walk;

use alloc::borrow::Cow;

use crate::format::hunspell::{HunspellSection, Marks, Settings};
use crate::format::names::Names;
use crate::text::case::is_capital;
use crate::text::characters::CharClass;
use automaton::Automaton;
use replacements::Replacements;
#[cfg(feature = "spelling")]
pub(crate) use walk::Place;

/// The members and parts that are tried for one word. A word that needs more is wrong. Real words
/// need some tens, and Hunspell has a limit on time in its place.
const BUDGET: usize = 20_000;

/// A compiled dictionary.
#[derive(Clone, Copy)]
pub(crate) struct Hunspell<'a> {
    pub settings: Settings,
    automaton: Automaton<'a>,
    ignored: &'a str,
    vowels: &'a str,
    word_characters: &'a str,
    breaks: Names<'a>,
    input_conversions: Replacements<'a>,
    output_conversions: Replacements<'a>,
    misspellings: Replacements<'a>,
    joint_texts: Names<'a>,
    joint_flags: &'a [u8],
    rules: &'a [[u8; 2]],
    flag_sets: usize,
}

/// Why a spelling is right.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub marks: Marks,
    /// It is 1 unless the word is a compound that the dictionary doesn't list.
    pub members: usize,
}

/// The work on one word.
struct Check<'h, 'a> {
    dictionary: &'h Hunspell<'a>,
    steps_left: usize,
    /// Whether the word was written with any capital.
    has_capital: bool,
    /// Whether one of the spellings that were tried is forbidden.
    is_forbidden: bool,
}

impl<'a> Hunspell<'a> {
    /// `None` if `section` is not that of a Hunspell dictionary.
    pub fn new(section: &'a [u8]) -> Option<Self> {
        let section = HunspellSection::read(section)?;
        let (settings, flag_sets) = Settings::read(section.settings)?;
        Some(Hunspell {
            settings,
            automaton: Automaton::new(&section)?,
            ignored: str::from_utf8(section.ignored).ok()?,
            vowels: str::from_utf8(section.vowels).ok()?,
            word_characters: str::from_utf8(section.word_characters).ok()?,
            breaks: Names::new(section.breaks),
            input_conversions: Replacements::new(section.input_conversions),
            output_conversions: Replacements::new(section.output_conversions),
            misspellings: Replacements::new(section.misspellings),
            joint_texts: Names::new(section.joint_texts),
            joint_flags: section.joint_flags,
            rules: section.rules.as_chunks().0,
            flag_sets,
        })
    }

    fn check(&self) -> Check<'_, 'a> {
        Check {
            dictionary: self,
            steps_left: BUDGET,
            has_capital: false,
            is_forbidden: false,
        }
    }

    /// Whether `word` is right just as it stands, as most are. Only `true` is certain.
    #[inline]
    pub fn is_listed(&self, word: &str) -> bool {
        self.automaton.has_plainly(word)
    }

    /// Hunspell's verdict.
    pub fn is_correct(&self, word: &str) -> bool {
        self.check().is_correct(word)
    }

    /// What exactly `spelling` is, with no conversion and in no other case. A compound that needs a
    /// capital is taken without it.
    pub fn word(&self, spelling: &str) -> Option<Word> {
        let mut check = Check {
            has_capital: true,
            ..self.check()
        };
        check
            .word(spelling)
            .filter(|word| !word.marks.has(Marks::CAPITALS_ONLY | Marks::WARNED))
    }

    /// Whether `spelling` has capitals, and is right by them.
    pub fn is_in_other_case(&self, spelling: &str) -> bool {
        spelling.contains(is_capital) && self.is_correct(spelling)
    }

    /// Whether `spelling` is a word, or is one but for its case.
    pub fn may_be_word(&self, spelling: &str) -> bool {
        self.word(spelling).is_some() || self.is_in_other_case(spelling)
    }

    /// Whether the `hunspell` program keeps `character` in a word when it cuts a text. Where `WORDCHARS`
    /// has one of the two apostrophes, it keeps both.
    pub fn is_word_character(&self, character: char) -> bool {
        const APOSTROPHES: [char; 2] = ['\'', '’'];
        character.is_alphabetic()
            || CharClass::of(character).is_attached()
            || self.word_characters.contains(character)
            || (APOSTROPHES.contains(&character) && self.word_characters.contains(APOSTROPHES))
    }

    /// Whether it has `OCONV`.
    pub fn converts_output(&self) -> bool {
        !self.output_conversions.is_empty()
    }

    /// `text` as the dictionary spells it, after `ICONV` and `IGNORE`.
    pub fn converted<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if !text.contains(|letter| self.automaton.may_be_converted(letter)) {
            return text.into();
        }
        let text = self.input_conversions.apply(text);
        let is_ignored = |letter| self.ignored.contains(letter);
        if !self.ignored.is_empty() && text.contains(is_ignored) {
            text.replace(is_ignored, "").into()
        } else {
            text
        }
    }

    /// The dictionary's `text` as it is shown, after `OCONV`.
    pub fn shown<'t>(&self, text: &'t str) -> Cow<'t, str> {
        self.output_conversions.apply(text)
    }
}

impl Check<'_, '_> {
    /// Takes a step of the budget, if there is one.
    fn step(&mut self) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        Some(())
    }
}
