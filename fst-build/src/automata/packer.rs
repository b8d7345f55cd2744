//! Fits sparse rows into one array, first fit (Tarjan and Yao 1979), trying 64 places at a time.

/// How far back from the end a row is tried. It keeps the time linear, and neighbours close.
const WINDOW: usize = 2048;

#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn set(&mut self, index: usize) {
        if self.0.len() <= index / 64 {
            self.0.resize(index / 64 + 1, 0);
        }
        self.0[index / 64] |= 1 << (index % 64);
    }

    /// The 64 bits from `index` on.
    #[inline]
    fn from(&self, index: usize) -> u64 {
        let word = |at: usize| u128::from(self.0.get(at).copied().unwrap_or(0));
        ((word(index / 64) | word(index / 64 + 1) << 64) >> (index % 64)) as u64
    }
}

#[derive(Default)]
pub struct Packer {
    cells: Bits,
    /// No two rows may start at one place, or each would take the other's cells for its own.
    starts: Bits,
    last_start: usize,
}

impl Packer {
    /// Where a row with cells at `columns` starts.
    pub fn place(&mut self, columns: impl Iterator<Item = usize> + Clone) -> usize {
        let mut start = self.last_start.saturating_sub(WINDOW);
        loop {
            let mut blocked = self.starts.from(start);
            for column in columns.clone() {
                if blocked == u64::MAX {
                    break;
                }
                blocked |= self.cells.from(start + column);
            }
            start += blocked.trailing_ones() as usize;
            if blocked != u64::MAX {
                break;
            }
        }
        self.starts.set(start);
        columns.for_each(|column| self.cells.set(start + column));
        self.last_start = self.last_start.max(start);
        start
    }
}
