//! The traversals of a table, and their working memory. [`lookup`] is the way in, and
//! `docs/architecture.md` says which runs when.

pub mod backtrace;
pub mod backtracking;
pub mod flags;
pub mod found;
#[cfg(feature = "hunspell")]
mod hunspell;
pub mod input;
pub mod interner;
pub mod lattice;
#[cfg(any(feature = "text", feature = "inflection"))]
pub mod lazy_dfa;
#[cfg(feature = "text")]
pub mod longest_match;
pub mod lookup;
pub mod match_loop;
#[cfg(feature = "text")]
pub mod reach;
pub mod searcher;
pub mod trie;
pub mod window;
