//! A few English nouns, as a crate that needs only `fst-runtime`.
//!
//! ```
//! use english_nouns::Tag;
//!
//! assert_eq!(&english_nouns::inflect("city", &[Tag::N, Tag::Pl])[0], "cities");
//! assert_eq!(english_nouns::analyze("Geese").first().unwrap().lemma(), "goose");
//! ```
#![no_std]

// Made by `fstc codegen grammar/english.toml -o src/english.rs`.
mod english;

pub use english::*;
pub use fst_runtime;
