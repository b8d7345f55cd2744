//! Facts about characters and encodings.

pub mod encoding;
pub mod unicode;
