//! Questions about a compiled grammar: what it holds, why a word fares as it does, and what looks
//! wrong.

pub mod compare;
pub mod expect;
mod forms;
mod inspection;
pub mod giella;
pub mod lints;
pub mod listing;
mod misses;
pub mod order;
pub mod thorough;
pub mod why;

pub use inspection::Inspection;
