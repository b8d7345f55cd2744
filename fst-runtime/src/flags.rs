//! The values of the flag features during a depth-first search.

use alloc::vec::Vec;

use crate::action::FlagOp;

/// The values, with a trail of changes to undo.
#[derive(Clone, Debug, Default)]
pub(crate) struct Flags {
    values: Vec<i16>,
    trail: Vec<(u16, i16)>,
}

impl Flags {
    #[inline]
    pub fn reset(&mut self, features: usize) {
        if features > 0 {
            self.trail.clear();
            self.values.clear();
            self.values.resize(features, 0);
        }
    }

    /// Goes back to the values at trail length `since`, and applies `ops`. Gives the new length.
    #[inline]
    pub fn apply(&mut self, since: u32, ops: impl IntoIterator<Item = FlagOp>) -> Option<u32> {
        while self.trail.len() > since as usize {
            let (feature, value) = self.trail.pop()?;
            *self.values.get_mut(feature as usize)? = value;
        }
        for op in ops {
            let held = self.values.get_mut(op.feature as usize)?;
            let value = op.apply(*held)?;
            if value != *held {
                self.trail.push((op.feature, core::mem::replace(held, value)));
            }
        }
        Some(self.trail.len() as u32)
    }
}
