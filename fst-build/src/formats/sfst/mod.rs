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
mod run;
mod steps;
mod value;

pub use parts::{compile, outline};
