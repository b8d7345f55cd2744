//! The bytes of one section of a compiled grammar.

use std::ops::{Deref, Range};
use std::sync::Arc;

/// A buffer of its own, or a part of a `.tables` file that was read. Copying the sections out of a
/// file would double the time and the memory that opening it takes.
#[derive(Clone, Default)]
pub(super) struct Blob {
    buffer: Arc<Vec<u8>>,
    range: Range<usize>,
}

impl Blob {
    /// `part`, which shares the buffer if it lies in it, and is copied otherwise.
    pub fn share(&self, part: &[u8]) -> Blob {
        let start = part
            .as_ptr()
            .addr()
            .wrapping_sub(self.buffer.as_ptr().addr());
        let range = start..start.wrapping_add(part.len());
        match self.buffer.get(range.clone()) {
            Some(_) => Blob {
                buffer: self.buffer.clone(),
                range,
            },
            None => part.to_vec().into(),
        }
    }
}

impl From<Vec<u8>> for Blob {
    fn from(buffer: Vec<u8>) -> Blob {
        Blob {
            range: 0..buffer.len(),
            buffer: Arc::new(buffer),
        }
    }
}

impl Deref for Blob {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.buffer[self.range.clone()]
    }
}

impl AsRef<[u8]> for Blob {
    fn as_ref(&self) -> &[u8] {
        self
    }
}
