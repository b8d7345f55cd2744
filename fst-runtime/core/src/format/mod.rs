//! The bytes that the compiler writes and the searches read. [`layout`] is the place to start.

pub mod action;
pub mod alphabet;
pub mod cuts;
pub mod dictionary;
pub mod extras;
pub mod file;
#[cfg(feature = "hunspell")]
pub mod hunspell;
pub mod layout;
pub mod names;
pub mod sections;
pub mod markers;
pub mod table;
pub mod tag_index;
pub mod tuning;
