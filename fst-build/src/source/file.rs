//! One source file, and places in it.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

/// Spans count bytes in 32 bits, and a device that never ends must not fill the memory.
pub(super) const MOST_BYTES: u64 = 1 << 30;

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub(super) file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this to the end of `last`, if they are in one file.
    pub fn to(self, last: Span) -> Span {
        if self.file == last.file {
            Span {
                end: last.end.max(self.end),
                ..self
            }
        } else {
            self
        }
    }

    /// The empty span just before this one.
    pub fn before(self) -> Span {
        Span {
            end: self.start,
            ..self
        }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Span {
        Span {
            start: self.end,
            ..self
        }
    }
}

/// Where the text of an inline grammar begins in its Rust file. Both count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The line.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
}

#[derive(Debug)]
pub struct File {
    pub(super) id: u32,
    /// What diagnostics call it.
    pub name: PathBuf,
    pub text: String,
    pub origin: Origin,
    pub included_from: Option<Span>,
    /// Whether it is a program of its own, whose paths start at its folder wherever it was named.
    pub is_program: AtomicBool,
    pub(super) line_starts: OnceLock<Vec<u32>>,
    /// For a Rust string with escapes: the file of its text as it is written, and where each
    /// character is in that.
    pub(super) written: OnceLock<(u32, Vec<Vec<u32>>)>,
}

impl File {
    pub fn span(&self, start: usize, end: usize) -> Span {
        Span {
            file: self.id,
            start: start as u32,
            end: end as u32,
        }
    }

    /// The span of `part`, which must be a slice of this file's text.
    pub fn span_of(&self, part: &str) -> Span {
        let start = (part.as_ptr() as usize).saturating_sub(self.text.as_ptr() as usize);
        self.span(start, start + part.len())
    }

    /// The line and column of a byte offset.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let ends = self.text.match_indices('\n').map(|(end, _)| end as u32 + 1);
        let starts = self
            .line_starts
            .get_or_init(|| [0].into_iter().chain(ends).collect());
        let line = starts.partition_point(|&start| start <= offset) - 1;
        let column = self.text[starts[line] as usize..offset as usize]
            .chars()
            .count();
        (
            line + self.origin.line,
            column + if line == 0 { self.origin.column } else { 1 },
        )
    }

    /// Where the paths that it names start. For text in a Rust file, that is the root.
    pub fn folder(&self) -> &Path {
        self.name
            .parent()
            .filter(|_| self.origin == Origin { line: 1, column: 1 })
            .unwrap_or(Path::new(""))
    }
}
