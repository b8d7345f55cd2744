//! What a move does, and how two such things in a row become one.

use fst_runtime::__private::{FlagOp, FlagTest};
use rustc_hash::FxHashMap;

use crate::automata::{Numbering, Weight};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    pub text: String,
    /// Where in the text the character just read is copied to.
    pub copy_at: Option<usize>,
    pub weight: Weight,
    pub flags: Vec<FlagOp>,
}

impl Action {
    pub const NOTHING: Action =
        Action { text: String::new(), copy_at: None, weight: Weight::FREE, flags: vec![] };

    /// This and then `next`, unless their flags contradict each other. At most one of them copies.
    fn then(&self, next: &Action) -> Option<Action> {
        let mut flags = self.flags.clone();
        for &op in &next.flags {
            let latest = flags.iter().rposition(|earlier| earlier.feature == op.feature);
            // After anything but a test for inequality, the feature is known to hold that operation's value.
            match latest.filter(|&index| flags[index].test != FlagTest::Unequal) {
                None => flags.push(op),
                Some(index) => match op.apply(flags[index].value)? {
                    value if value == flags[index].value => {}
                    value if flags[index].test == FlagTest::Set => flags[index].value = value,
                    value => flags.push(FlagOp { test: FlagTest::Set, value, ..op }),
                },
            }
        }
        let copy_at = self.copy_at.or(next.copy_at.map(|at| at + self.text.len()));
        Some(Action {
            text: self.text.clone() + &next.text,
            copy_at,
            weight: self.weight + next.weight,
            flags,
        })
    }

    /// Whether it is small enough to be joined to more. This keeps long chains linear.
    pub fn is_short(&self) -> bool {
        self.text.len() <= 256 && self.flags.len() <= 64
    }
}

/// Numbers actions; 0 does nothing.
pub struct Actions {
    pub all: Numbering<Action>,
    joined: FxHashMap<(u32, u32), Option<u32>>,
}

impl Actions {
    pub fn new() -> Actions {
        Actions { all: Numbering::starting_with(Action::NOTHING), joined: FxHashMap::default() }
    }

    pub fn get(&self, action: u32) -> &Action {
        &self.all.keys()[action as usize]
    }

    #[inline]
    pub fn join(&mut self, first: u32, second: u32) -> Option<u32> {
        if first == 0 || second == 0 {
            return Some(first + second);
        }
        *self.joined.entry((first, second)).or_insert_with(|| {
            let both = self.all.keys()[first as usize].then(&self.all.keys()[second as usize])?;
            Some(self.all.number(both))
        })
    }
}
