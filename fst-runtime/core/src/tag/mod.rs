//! One answer for each word of a text.
//!
//! A text is first cut into tokens and sentences by [`boundaries`], and [`contractions`] are split.
//! Words are then decided from left to right, each in three steps by linear models over hashed features
//! (Collins 2002): which reading of the grammar it has, by the [`ranker`]; its part of speech and its
//! features, by the [`classifier`]; and its [`lemma`]. [`decide`] runs the steps, and the compiler trains
//! by running the same code. Last, the grammar corrects the features that it is [`certain`] of.
//!
//! The features that no neighbour changes are summed once for each distinct word, and kept in the [`cache`].
//! No answer depends on what that holds.

pub mod boundaries;
mod cache;
pub mod certain;
pub mod classifier;
pub mod contractions;
pub mod decide;
pub mod features;
pub mod key;
pub mod lemma;
pub mod model;
pub mod parser;
pub mod ranker;
pub mod reader;
pub mod rows;
mod sorted_rows;
mod tagged;
mod tagger;
mod terms;
mod untrained;
pub mod weights;
pub mod word;

pub use tagged::Tagged;
pub use tagger::Tagger;
pub use terms::Term;
