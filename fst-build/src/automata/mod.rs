//! Weighted transducers and their algebra. This layer knows no file format.
//!
//! An [`Fst`] is immutable and flat. Front ends make one from a [`Draft`] or a [`WordList`], and
//! the operations, one to a file, make new ones. Its alphabet is open: see [`wildcards`].
//! Operations that can grow give up with an [`Overflow`] at the limit set in [`limit`].

mod acceptor;
mod cascade;
mod compose;
mod conveyor;
mod cross;
mod determinize;
mod difference;
mod draft;
mod epsilon;
mod flags;
mod fst;
mod graph;
mod hints;
mod identity;
mod likeness;
pub mod limit;
mod minimize;
mod numbering;
mod packer;
pub mod parallel;
mod paths;
mod product;
mod rational;
mod relabel;
mod rough;
mod rows;
mod substitute;
mod symbol;
mod wildcards;
mod words;

#[cfg(test)]
pub mod oracle;
#[cfg(test)]
mod tests;

pub use cascade::{Cascade, Compose};
pub use compose::Flags;
pub use draft::Draft;
pub use flags::{MOST_FLAGS, flag_ops};
pub use fst::{Fst, Label, Side, State, Transition, Weight};
pub use graph::{acyclic_order, components, group, post_order};
pub use limit::{Limited, Overflow};
pub use numbering::{Numbering, Partners, Slices};
pub use packer::Packer;
pub use paths::Paths;
pub use rough::polish;
pub use rows::Rows;
pub use symbol::{Flag, Sym, Symbols};
pub use words::WordList;

/// A transducer that several definitions or threads hold.
pub type Shared = std::sync::Arc<Fst>;
