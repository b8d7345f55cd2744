//! The section that only the tables of a Hunspell dictionary have: what gives Hunspell's verdicts.
//!
//! Its heart is one acyclic DFA over letters, with a start for each [`Role`]. A string that it
//! accepts ends in a [`Form`], which says what Hunspell would have learnt from the stem and the
//! affixes. The rows overlap as those of the [layout](crate::format::layout) do. Numbers are
//! little-endian, and lists of strings are as `format/names.rs` has them.

use alloc::vec::Vec;

use crate::format::sections::{join_sections, split_sections};

/// Hunspell takes no word of so many bytes for right.
pub const MAX_WORD_LEN: usize = 300;

/// The parts of the section, in order.
#[derive(Clone, Copy, Debug)]
pub struct HunspellSection<'a> {
    /// [`Settings::to_bytes`].
    pub settings: &'a [u8],
    /// A [`Code`] for each character from U+0000 on.
    pub codes: &'a [u8],
    /// The character of each column from [`Code::FIRST`] on, as `u32`s.
    pub letters: &'a [u8],
    /// The [`Cell`]s of the DFA.
    pub cells: &'a [u8],
    /// The row at which each [`Role`] starts, as `u32`s.
    pub starts: &'a [u8],
    /// The [`Form`]s. Number 0 is not used.
    pub forms: &'a [u8],
    /// The characters of `IGNORE`.
    pub ignored: &'a [u8],
    /// Those of `COMPOUNDSYLLABLE`.
    pub vowels: &'a [u8],
    /// The list of `BREAK`.
    pub breaks: &'a [u8],
    /// `ICONV`, sorted. Each row is two strings: what is replaced, and its [`Anchors`] with the
    /// replacement.
    pub input_conversions: &'a [u8],
    /// `OCONV`, likewise.
    pub output_conversions: &'a [u8],
    /// The rows of `REP` that `CHECKCOMPOUNDREP` tries, likewise.
    pub misspellings: &'a [u8],
    /// Three strings for each row of `CHECKCOMPOUNDPATTERN`: the end, the start and the replacement.
    pub joint_texts: &'a [u8],
    /// For each of those rows, a byte for each set of flags. Bit 0 says that the set suits the
    /// first member, and bit 1 the second.
    pub joint_flags: &'a [u8],
    /// The DFA of `COMPOUNDRULE`, in `u16`s. Each state has its target for each set of flags, and
    /// then whether it is final. State 0 is dead, and state 1 is the start.
    pub rules: &'a [u8],
    /// The characters of `WORDCHARS`.
    pub word_characters: &'a [u8],
}

impl<'a> HunspellSection<'a> {
    /// `None` if the grammar is no Hunspell dictionary.
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        let [
            settings,
            codes,
            letters,
            cells,
            starts,
            forms,
            ignored,
            vowels,
            breaks,
            input_conversions,
            output_conversions,
            misspellings,
            joint_texts,
            joint_flags,
            rules,
            word_characters,
        ] = split_sections(bytes)?;
        Some(HunspellSection {
            settings,
            codes,
            letters,
            cells,
            starts,
            forms,
            ignored,
            vowels,
            breaks,
            input_conversions,
            output_conversions,
            misspellings,
            joint_texts,
            joint_flags,
            rules,
            word_characters,
        })
    }

    /// What [`read`](Self::read) reads.
    pub fn to_bytes(self) -> Vec<u8> {
        let sections = [
            self.settings,
            self.codes,
            self.letters,
            self.cells,
            self.starts,
            self.forms,
            self.ignored,
            self.vowels,
            self.breaks,
            self.input_conversions,
            self.output_conversions,
            self.misspellings,
            self.joint_texts,
            self.joint_flags,
            self.rules,
            self.word_characters,
        ];
        let mut bytes = Vec::new();
        join_sections(&sections, &mut bytes);
        bytes
    }
}

/// What a form can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A word by itself.
    Word,
    /// The first member of a compound by flags.
    First,
    /// One between the first and the last.
    Middle,
    /// The last.
    Last,
    /// A member of a compound by `COMPOUNDRULE`, before the last.
    InRule,
    /// The last member of such a compound.
    LastInRule,
}

impl Role {
    /// In the order of their starts.
    pub const ALL: [Role; 6] = [
        Role::Word,
        Role::First,
        Role::Middle,
        Role::Last,
        Role::InRule,
        Role::LastInRule,
    ];
}

/// The directives that are a switch or a number.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// Whether `LANG` names a language in which `I` is the capital of `ı`.
    pub is_turkic: bool,
    /// `CHECKSHARPS`.
    pub checks_sharp_s: bool,
    /// `CHECKCOMPOUNDDUP`.
    pub checks_duplicates: bool,
    /// `CHECKCOMPOUNDREP`.
    pub checks_misspellings: bool,
    /// `CHECKCOMPOUNDCASE`.
    pub checks_case: bool,
    /// `CHECKCOMPOUNDTRIPLE`.
    pub checks_triples: bool,
    /// `SIMPLIFIEDTRIPLE`.
    pub simplifies_triples: bool,
    /// `NOSPLITSUGS`.
    pub suggests_no_splits: bool,
    /// `MAXCPDSUGS`.
    pub max_compound_suggestions: Option<u8>,
    /// `COMPOUNDWORDMAX`.
    pub max_members: Option<u8>,
    /// `COMPOUNDSYLLABLE`, or 0.
    pub max_syllables: u8,
    /// `COMPOUNDMIN`.
    pub min_member_len: u8,
}

impl Settings {
    /// A byte for each, with 255 for no limit, and then the number of `flag_sets` as a `u32`.
    pub fn to_bytes(self, flag_sets: usize) -> Vec<u8> {
        let switches = [
            self.is_turkic,
            self.checks_sharp_s,
            self.checks_duplicates,
            self.checks_misspellings,
            self.checks_case,
            self.checks_triples,
            self.simplifies_triples,
            self.suggests_no_splits,
        ];
        let limits =
            [self.max_compound_suggestions, self.max_members].map(|limit| limit.unwrap_or(u8::MAX));
        let count = (flag_sets as u32).to_le_bytes();
        [
            &switches.map(u8::from)[..],
            &limits,
            &[self.max_syllables, self.min_member_len],
            &count,
        ]
        .concat()
    }

    /// The settings, and the number of sets of flags.
    pub(crate) fn read(bytes: &[u8]) -> Option<(Settings, usize)> {
        let (switches, rest) = bytes.split_first_chunk()?;
        let (
            &[
                max_compound_suggestions,
                max_members,
                max_syllables,
                min_member_len,
            ],
            count,
        ) = rest.split_first_chunk()?;
        let [
            is_turkic,
            checks_sharp_s,
            checks_duplicates,
            checks_misspellings,
            checks_case,
            checks_triples,
            simplifies_triples,
            suggests_no_splits,
        ] = switches.map(|switch| switch != 0);
        let limit = |byte| (byte != u8::MAX).then_some(byte);
        let settings = Settings {
            is_turkic,
            checks_sharp_s,
            checks_duplicates,
            checks_misspellings,
            checks_case,
            checks_triples,
            simplifies_triples,
            suggests_no_splits,
            max_compound_suggestions: limit(max_compound_suggestions),
            max_members: limit(max_members),
            max_syllables,
            min_member_len,
        };
        Some((settings, u32::from_le_bytes(*count.first_chunk()?) as usize))
    }
}

/// How the DFA reads a character.
#[derive(Clone, Copy, Debug)]
pub struct Code {
    /// Its place in a row.
    pub column: u8,
    /// Whether `ICONV` or `IGNORE` may change a word that has it.
    pub may_be_converted: bool,
}

impl Code {
    /// The column for the end of a string, whose cell has the number of its [`Form`].
    pub const END: u8 = 0;
    /// That for a character with no column of its own. Those of [`Code::escaped`] follow.
    pub const ESCAPE: u8 = 1;
    /// The first column for a character. The commonest come first.
    pub const FIRST: u8 = 2;
    /// No later character has a code.
    pub const LAST_LISTED: char = '\u{ffff}';
    /// That of a character which the dictionary never mentions.
    pub const UNLISTED: Code = Code {
        column: Code::ESCAPE,
        may_be_converted: false,
    };

    /// The columns that spell `letter`, seven bits at a time.
    pub fn escaped(letter: char) -> [u8; 3] {
        [14, 7, 0].map(|shift| (u32::from(letter) >> shift) as u8 % 128 + Code::FIRST)
    }

    /// Its two fields.
    pub fn to_bytes(self) -> [u8; 2] {
        [self.column, self.may_be_converted.into()]
    }

    #[inline]
    pub(crate) fn from_bytes([column, may_be_converted]: [u8; 2]) -> Code {
        Code {
            column,
            may_be_converted: may_be_converted != 0,
        }
    }
}

/// A cell of the DFA: its column, and 24 bits that are the next row or the number of a form.
#[derive(Clone, Copy, Debug)]
pub struct Cell(u32);

impl Cell {
    /// It is the end of no form.
    pub const VACANT: Cell = Cell(0);
    /// The greatest row.
    pub const MAX_VALUE: usize = (1 << 24) - 1;

    /// `None` if `value` is too large.
    pub fn new(column: u8, value: usize) -> Option<Cell> {
        (value <= Cell::MAX_VALUE).then_some(Cell((value as u32) << 8 | u32::from(column)))
    }

    /// As it is stored.
    pub fn to_bytes(self) -> [u8; 4] {
        self.0.to_le_bytes()
    }

    /// The value of the cell with these `bytes`, if it is in `column`.
    #[inline]
    pub(crate) fn value(bytes: [u8; 4], column: u8) -> Option<usize> {
        let cell = u32::from_le_bytes(bytes);
        (cell as u8 == column).then_some((cell >> 8) as usize)
    }
}

/// A set of facts about a form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marks(u16);

impl Marks {
    /// The empty set.
    pub const NONE: Marks = Marks(0);
    /// `NOSUGGEST` or `SUBSTANDARD`.
    pub const NOT_SUGGESTED: Marks = Marks(1);
    /// `KEEPCASE`.
    pub const KEEPS_CASE: Marks = Marks(1 << 1);
    /// `WARN`, under `FORBIDWARN`.
    pub const WARNED: Marks = Marks(1 << 2);
    /// `FORCEUCASE`.
    pub const FORCES_CAPITAL: Marks = Marks(1 << 3);
    /// `COMPOUNDROOT`.
    pub const IS_COMPOUND: Marks = Marks(1 << 4);
    /// No suffix has changed the stem.
    pub const UNMODIFIED: Marks = Marks(1 << 5);
    /// It stands only for a word in capitals, as `Ipod` does for `IPOD`.
    pub const CAPITALS_ONLY: Marks = Marks(1 << 6);
    /// It is an entry of the dictionary that can't have this role.
    pub const UNUSABLE: Marks = Marks(1 << 7);
    /// `FORBIDDENWORD`.
    pub const FORBIDDEN: Marks = Marks(1 << 8);
    /// It has a prefix. Only `CHECKCOMPOUNDDUP` asks.
    pub const PREFIXED: Marks = Marks(1 << 9);

    /// Whether it has any of `others`.
    #[inline]
    pub fn has(self, others: Marks) -> bool {
        self.0 & others.0 != 0
    }

    /// With `other` too, if that `holds`.
    #[must_use]
    pub fn with(self, other: Marks, holds: bool) -> Marks {
        if holds { self | other } else { self }
    }
}

impl core::ops::BitOr for Marks {
    type Output = Marks;

    #[inline]
    fn bitor(self, other: Marks) -> Marks {
        Marks(self.0 | other.0)
    }
}

/// What is known of a string in one role.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form {
    /// Those of its stem.
    pub marks: Marks,
    /// The number of its stem's set of the flags that compounds test.
    pub flags: u16,
    /// How many characters its suffix has added, for `CHECKCOMPOUNDDUP`.
    pub growth: i8,
    /// The syllables that `COMPOUNDSYLLABLE` doesn't count.
    pub inflection_syllables: u8,
}

impl Form {
    /// Its fields in order.
    pub fn to_bytes(self) -> [u8; 6] {
        let ([a, b], [c, d]) = (self.marks.0.to_le_bytes(), self.flags.to_le_bytes());
        [a, b, c, d, self.growth as u8, self.inflection_syllables]
    }

    #[inline]
    pub(crate) fn from_bytes([a, b, c, d, growth, inflection_syllables]: [u8; 6]) -> Form {
        Form {
            marks: Marks(u16::from_le_bytes([a, b])),
            flags: u16::from_le_bytes([c, d]),
            growth: growth as i8,
            inflection_syllables,
        }
    }
}

/// Where in a word a replacement applies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Anchors {
    /// Only at its end.
    pub at_end: bool,
    /// Only at its start.
    pub at_start: bool,
}

impl Anchors {
    /// A digit, with bit 0 for the start and bit 1 for the end.
    pub fn to_char(self) -> char {
        char::from(b'0' + u8::from(self.at_start) + 2 * u8::from(self.at_end))
    }

    pub(crate) fn from_byte(digit: u8) -> Anchors {
        Anchors {
            at_start: digit & 1 != 0,
            at_end: digit & 2 != 0,
        }
    }
}
