//! What a move does, and how two such things in a row become one.

use fst_runtime::__private::{FlagOp, FlagTest};

use crate::automata::{Interner, Memo, Weight};

/// An effect with more text or flags than these is joined to no other, which keeps long chains
/// linear.
const MAX_JOINED_TEXT: usize = 256;
const MAX_JOINED_FLAGS: usize = 64;

/// A layout stores it as an action.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Effect {
    pub text: String,
    /// Where in the text the character just read is copied to.
    pub copy_at: Option<usize>,
    pub weight: Weight,
    pub flags: Vec<FlagOp>,
}

impl Effect {
    pub const NOTHING: Effect = Effect {
        text: String::new(),
        copy_at: None,
        weight: Weight::FREE,
        flags: vec![],
    };

    /// Writes the character read, and does nothing else.
    pub const COPY: Effect = Effect {
        text: String::new(),
        copy_at: Some(0),
        weight: Weight::FREE,
        flags: vec![],
    };

    /// Goes on with `next`, or fails if their flags contradict each other. At most one of them
    /// copies.
    pub fn append(&mut self, next: &Effect) -> Option<()> {
        let flags = &mut self.flags;
        for &op in &next.flags {
            let latest = flags
                .iter()
                .rposition(|earlier| earlier.feature == op.feature);
            // After anything but a test for inequality, the feature is known to hold that
            // operation's value.
            match latest.filter(|&index| flags[index].test != FlagTest::Unequal) {
                None => flags.push(op),
                Some(index) => match op.apply(flags[index].value)? {
                    value if value == flags[index].value => {}
                    value if flags[index].test == FlagTest::Set => flags[index].value = value,
                    value => flags.push(FlagOp {
                        test: FlagTest::Set,
                        value,
                        ..op
                    }),
                },
            }
        }
        self.copy_at = self.copy_at.or(next.copy_at.map(|at| at + self.text.len()));
        self.text.push_str(&next.text);
        self.weight = self.weight + next.weight;
        Some(())
    }

    /// Whether it is small enough to be joined to more.
    pub fn is_short(&self) -> bool {
        self.text.len() <= MAX_JOINED_TEXT && self.flags.len() <= MAX_JOINED_FLAGS
    }

    /// The first and the last character of its text, if it could copy one of those instead.
    pub fn copyable_ends(&self) -> [Option<char>; 2] {
        let ends = [self.text.chars().next(), self.text.chars().next_back()];
        ends.map(|end| end.filter(|_| self.copy_at.is_none()))
    }

    /// Where its text has `read` at one end, so that it could copy that instead.
    pub fn copy_place(&self, read: char) -> Option<usize> {
        match self.copyable_ends() {
            [Some(first), _] if first == read => Some(0),
            [_, Some(last)] if last == read => Some(self.text.len() - read.len_utf8()),
            _ => None,
        }
    }

    /// The same, but copying the character at `place`. The moves of many letters then have one
    /// effect.
    pub fn copying(&self, place: usize) -> Effect {
        let mut effect = self.clone();
        effect.text.remove(place);
        effect.copy_at = Some(place);
        effect
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EffectId(pub u32);

impl EffectId {
    pub const NOTHING: EffectId = EffectId(0);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<EffectId> for u32 {
    #[inline(always)]
    fn from(effect: EffectId) -> u32 {
        effect.0
    }
}

/// Numbers effects.
pub struct Effects {
    all: Interner<Effect>,
    joined: Memo<(EffectId, EffectId), Option<EffectId>>,
}

impl Effects {
    pub fn new() -> Effects {
        Effects {
            all: Interner::starting_with(Effect::NOTHING),
            joined: Memo::default(),
        }
    }

    pub fn number(&mut self, effect: Effect) -> EffectId {
        EffectId(self.all.number(effect))
    }

    pub fn get(&self, effect: EffectId) -> &Effect {
        &self.all.keys()[effect.index()]
    }

    pub fn count(&self) -> usize {
        self.all.keys().len()
    }

    pub fn into_all(self) -> Vec<Effect> {
        self.all.into_keys()
    }

    /// `first` and then `second`, unless their flags contradict each other.
    #[inline]
    pub fn join(&mut self, first: EffectId, second: EffectId) -> Option<EffectId> {
        if first == EffectId::NOTHING {
            return Some(second);
        } else if second == EffectId::NOTHING {
            return Some(first);
        }
        self.joined.get_or_insert_with((first, second), || {
            let mut both = self.all.keys()[first.index()].clone();
            both.append(&self.all.keys()[second.index()])?;
            Some(EffectId(self.all.number(both)))
        })
    }
}
