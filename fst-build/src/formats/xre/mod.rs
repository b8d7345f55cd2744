//! xfst's regular expressions, which scripts and lexc share, and the files that they name.

pub mod files;
mod lexer;
mod parse;
mod parse_rules;
mod word_list;

pub use files::read_file;
pub use parse::{parse_definition, parse_expression};
pub use word_list::word_list;
