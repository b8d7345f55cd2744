//! Macros that compile a finite-state grammar into a module, with no build script.
//!
//! [`include_grammar!`] reads files, and [`grammar!`] takes the grammar's text. The crate that uses
//! them also depends on `fst-runtime`. The module has the same items as one from
//! `fst_build::Grammar`: `analyze`, `generate`, `accepts`, `analyze_into`, `generate_into`,
//! `inflect`, `scan`, `suggest`, `paradigm`, `morphology`, `Tag` and `Readings`.
//!
//! Options go in `#[fst(...)]`, under the names of the builder's methods: `resolve_left`,
//! `resolve_right = false`, `engine = Code`, `expect = "tests.tsv"`, `allow = "unused"` and so on.
//! `crate = "path"` says where `fst-runtime` is, if it has been renamed or is re-exported.

mod expand;
mod host;
mod input;

use proc_macro::TokenStream;

/// Compiles a grammar that is written in the Rust file. Each source is a format's name and a
/// string.
///
/// ```
/// fst_macros::grammar! {
///     /// English plurals.
///     pub mod plural: lexd r"
///         PATTERNS
///         Noun [<pl>:{E}s]?
///         LEXICON Noun
///         cat
///         fox
///     ", twolc r#"
///         Alphabet a c f o s t x %{E%}:e %{E%}:0 ;
///         Rules
///         "e after a sibilant"
///         %{E%}:e <=> [ s | x ] _ ;
///     "#
/// }
///
/// assert_eq!(plural::inflect("fox", &[plural::Tag::Pl]).first().unwrap().as_str(), "foxes");
/// ```
///
/// An error underlines the whole string, and its text has the line and column. Files that the
/// grammar names are taken from the folder of `Cargo.toml`.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), true).into()
}

/// Compiles a grammar from files, whose paths start at the folder of `Cargo.toml`.
///
/// `include_grammar!(pub mod turkish: "grammar/tur.lexc", "grammar/tur.twol");` takes each format
/// from the extension, and `lexc "words.txt"` names it. Editing any file that was read rebuilds the
/// crate.
#[proc_macro]
pub fn include_grammar(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), false).into()
}

/// Only for the other macros to call. It takes two paths: a stand-in and a folder.
#[doc(hidden)]
#[proc_macro]
pub fn __watch_folder(input: TokenStream) -> TokenStream {
    let paths =
        |input: syn::parse::ParseStream<'_>| Ok([input.parse::<syn::LitStr>()?, input.parse()?]);
    if let Ok([stand_in, folder]) = syn::parse::Parser::parse(paths, input) {
        host::point(stand_in.value().as_ref(), folder.value().as_ref());
    }
    TokenStream::new()
}
