//! The arguments of `page`.

use std::path::PathBuf;

use clap::Args;

use super::GrammarArgs;

#[derive(Args)]
pub struct PageArgs {
    #[command(flatten)]
    pub grammar: GrammarArgs,
    /// The file to write
    #[arg(short, long, value_name = "PAGE.html")]
    pub output: PathBuf,
    /// The page's heading [default: the stem of its file]
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
    /// A line under the heading, such as the grammar's credit and licence
    #[arg(long, value_name = "TEXT")]
    pub note: Option<String>,
    /// The text that the box has at first
    #[arg(long, value_name = "TEXT")]
    pub text: Option<String>,
    /// The language's code, such as fi, for fonts and screen readers
    #[arg(long, value_name = "CODE", value_parser = language_tag)]
    pub lang: Option<String>,
    /// A table whose rows are a tag or a feature, and the words to show for it
    #[arg(long, value_name = "FILE")]
    pub labels: Option<PathBuf>,
    /// The folder of the npm package fst-build [default: node_modules/fst-build, here or above]
    #[arg(long, value_name = "FOLDER")]
    pub package: Option<PathBuf>,
}

/// `code` if it has the form of a tag of BCP 47, whose first part is a code of ISO 639. A browser passes over any other.
fn language_tag(code: &str) -> Result<String, &'static str> {
    let mut parts = code.split('-');
    let language = parts.next().unwrap_or_default();
    let is_code = (2..=3).contains(&language.len())
        && language.bytes().all(|byte| byte.is_ascii_alphabetic());
    let is_subtag = |part: &str| {
        (1..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    // `x-` begins a tag for private use.
    if (is_code || code.starts_with("x-")) && parts.all(is_subtag) {
        Ok(code.into())
    } else {
        Err(
            "expected a language's code of two or three letters, and any other parts after hyphens, as in `fi`, `myv` or `pt-BR`",
        )
    }
}
