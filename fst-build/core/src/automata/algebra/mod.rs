//! The operations that make one relation from others, one kind to a file.

pub mod arc_index;
pub mod cascade;
pub mod compose;
pub mod cross;
pub mod difference;
pub mod entry_marks;
pub mod flags;
pub mod identity;
pub mod product;
pub mod rational;
pub mod relabel;
pub mod substitute;
