//! Facts about characters and encodings.

pub mod encoding;
pub mod decompose;
mod decompositions;
pub mod pattern;
pub mod unicode;
