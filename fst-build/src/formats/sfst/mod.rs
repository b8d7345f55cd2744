//! The SFST programming language.
//!
//! SFST calls the analysis its lower side. Here it is the upper, as in every other format, so
//! `a:b` means the same everywhere.

mod alignment;
mod ast;
mod eval;
mod lexer;
mod lexicon;
mod parse;
mod parts;
mod ranges;
mod rules;
mod value;

use std::path::Path;
use std::sync::Arc;

use super::Env;
use crate::source::{Encoding, File, Parsed, Span};

/// SFST's tools take Latin-1 as readily as UTF-8, so that needs no option.
pub fn read(env: &Env, name: &Path, from: Option<Span>) -> Parsed<Arc<File>> {
    env.files.read(
        name,
        from,
        env.settings.options.encoding().or(Some(Encoding::LATIN_1)),
    )
}

pub use parts::{compile, outline};
