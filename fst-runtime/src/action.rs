//! What a step does besides changing state: write text, add weight, test and set flags.
//!
//! Action `n` starts at byte `4 * n` of its section. A first byte of at most [`SHORT_TEXT`] is a
//! length, and that much UTF-8 follows. A first byte of [`RICH`] begins a longer record:
//!
//! | Bytes | Content |
//! |---|---|
//! | 1 | 1 when the character just read is copied to the output |
//! | 2 | the number of flag operations |
//! | 4 | the weight |
//! | 4, 4 | the lengths of the text before and after the copied character |
//! | 5 each | the flag operations: a [`FlagTest`], a `u16` feature and an `i16` value |
//! | the rest | the two texts |
//!
//! The section begins and ends with padding, so that [`SHORT_TEXT`] bytes can always be copied at once.

/// The longest text of a plain action.
pub const SHORT_TEXT: usize = 16;
/// The first byte of an action that is more than a short text.
pub const RICH: u8 = 0xff;

/// How a flag diacritic treats its feature. A feature holds 0 when unset, and `-v` for "anything but `v`".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum FlagTest {
    /// `P`, `N` and `C`: always passes, and stores the value.
    Set,
    /// `R` with a value, and `D` without one (as the value 0).
    Equal,
    /// `D` with a value, and `R` without one (as the value 0).
    Unequal,
    /// `U`: passes when the feature is compatible with the value, and stores it.
    Unify,
}

/// A flag diacritic with its names turned into numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FlagOp {
    /// What is done.
    pub test: FlagTest,
    /// The feature it is done to.
    pub feature: u16,
    /// The value tested or stored.
    pub value: i16,
}

impl FlagOp {
    /// The feature's value after this operation, or `None` when the path is blocked.
    #[inline(always)]
    pub fn apply(self, held: i16) -> Option<i16> {
        match self.test {
            FlagTest::Set => Some(self.value),
            FlagTest::Equal => (held == self.value).then_some(held),
            FlagTest::Unequal => (held != self.value).then_some(held),
            FlagTest::Unify => {
                let compatible =
                    held == 0 || held == self.value || (held < 0 && held.wrapping_neg() != self.value);
                compatible.then_some(self.value)
            }
        }
    }

    /// The five bytes that stand for it in an action.
    pub fn to_bytes(self) -> [u8; 5] {
        let ([a, b], [c, d]) = (self.feature.to_le_bytes(), self.value.to_le_bytes());
        [self.test as u8, a, b, c, d]
    }

    #[inline(always)]
    pub(crate) fn from_bytes(&[test, a, b, c, d]: &[u8; 5]) -> Self {
        let test = [FlagTest::Set, FlagTest::Equal, FlagTest::Unequal, FlagTest::Unify][test as usize & 3];
        FlagOp { test, feature: u16::from_le_bytes([a, b]), value: i16::from_le_bytes([c, d]) }
    }
}

/// An action read in full.
#[derive(Clone, Copy, Default)]
pub(crate) struct Action<'a> {
    pub flags: &'a [[u8; 5]],
    pub weight: f32,
    before: &'a [u8],
    copies: bool,
    after: &'a [u8],
}

impl<'a> Action<'a> {
    #[inline]
    pub fn read(actions: &'a [u8], index: u32) -> Option<Self> {
        let (&first, rest) = actions.get(index as usize * 4..)?.split_first()?;
        if first != RICH {
            return Some(Action { before: rest.get(..first as usize)?, ..Action::default() });
        }
        let (&[copies, count_low, count_high], rest) = rest.split_first_chunk()?;
        let (weight, rest) = rest.split_first_chunk()?;
        let (before, rest) = rest.split_first_chunk()?;
        let (after, rest) = rest.split_first_chunk()?;
        let (flags, rest) =
            rest.split_at_checked(u16::from_le_bytes([count_low, count_high]) as usize * 5)?;
        let (before, rest) = rest.split_at_checked(u32::from_le_bytes(*before) as usize)?;
        let after = rest.get(..u32::from_le_bytes(*after) as usize)?;
        let weight = f32::from_le_bytes(*weight);
        Some(Action { flags: flags.as_chunks().0, weight, before, copies: copies != 0, after })
    }

    /// The text written, in three pieces, when `read` is the character just read.
    #[inline]
    pub fn text<'b>(&self, read: char, buffer: &'b mut [u8; 4]) -> [&'b [u8]; 3]
    where
        'a: 'b,
    {
        let copied = if self.copies { read.encode_utf8(buffer).as_bytes() } else { &[] };
        [self.before, copied, self.after]
    }
}
