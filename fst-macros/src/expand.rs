//! Calls the compiler, and turns what it says into items and into rustc's own errors and warnings.

use std::path::{Path, PathBuf};

use fst_build::__private::{Artifact, Message, Origin, TABLE_NAMES, stub};
use fst_build::Grammar;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Error, LitStr};

use crate::input::Input;

pub fn expand(input: TokenStream, inline: bool) -> TokenStream {
    let input: Input = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let body =
        body(&input, inline, &root).unwrap_or_else(|error| refuse(&[(error.span(), error.to_string())]));
    let Input { attributes, visibility, name, .. } = &input;
    let undocumented = !attributes.iter().any(|attribute| attribute.path().is_ident("doc"));
    let doc = undocumented.then(|| quote!(#[doc = " A compiled grammar."]));
    quote!(#doc #(#attributes)* #visibility mod #name { #body })
}

/// Where the text of `literal` begins. Its own spans can't be had on stable Rust, so messages name the place.
fn origin(literal: &LitStr) -> (PathBuf, Origin) {
    let (span, token) = (literal.span().unwrap(), literal.token().to_string());
    let quote = token.find('"').map_or(0, |at| at + 1);
    (span.file().into(), Origin { line: span.line().max(1), column: span.column().max(1) + quote })
}

fn body(input: &Input, inline: bool, root: &Path) -> syn::Result<TokenStream> {
    let sources = input.sources.as_ref().map_err(Error::clone)?;
    let mut grammar = input.configure(Grammar::new(input.name.to_string()).__root(root))?;
    let mut places = vec![];
    for (format, literal) in sources {
        let format = format.as_ref().map(|name| {
            Grammar::__format(&name.to_string()).map_err(|message| Error::new(name.span(), message))
        });
        let (file, start) =
            if inline { origin(literal) } else { (literal.value().into(), Origin { line: 1, column: 1 }) };
        grammar = match (format.transpose()?, inline) {
            (Some(format), true) => grammar.__inline(format, &literal.value(), &file, start),
            (None, true) => {
                return Err(Error::new(
                    literal.span(),
                    "name the format before the text, as in `lexd r\"...\"`; for files, use `include_grammar!`",
                ));
            }
            (Some(format), false) => grammar.source_as(&file, format),
            (None, false) => grammar.source(&file),
        };
        places.push((file, start.line, literal.span()));
    }
    // A message belongs to the last source that starts before it in its file, or else to the module's name.
    let span = |message: &Message| {
        let source =
            places.iter().rfind(|(file, line, _)| *file == Path::new(&message.file) && *line <= message.line);
        source.map_or(input.name.span(), |&(.., span)| span)
    };
    let placed = |messages: &[Message], level: &str| -> Vec<(Span, String)> {
        messages
            .iter()
            .map(|message| (span(message), message.text.strip_prefix(level).unwrap_or(&message.text).into()))
            .collect()
    };
    let cache = Path::new(env!("OUT_DIR"));
    let compiled = std::panic::catch_unwind(|| grammar.__artifact(cache));
    match compiled.map_err(|_| {
        Error::new(input.name.span(), "the grammar compiler failed, which is a bug in fst-build")
    })? {
        Ok(artifact) => accept(&artifact, &placed(&artifact.warnings, "warning"), root),
        Err(refusal) => Ok(refuse(&placed(&Message::all(&refusal.diagnostics), "error"))),
    }
}

fn refuse(errors: &[(Span, String)]) -> TokenStream {
    let mut errors =
        errors.iter().map(|(span, text)| quote_spanned!(*span=> ::core::compile_error! { #text }));
    let stub = stub(&errors.next().unwrap_or_default());
    quote!(#stub #(#errors)*)
}

fn accept(artifact: &Artifact, warnings: &[(Span, String)], root: &Path) -> syn::Result<TokenStream> {
    let mut items: TokenStream = artifact.module.parse()?;
    for (name, bytes) in TABLE_NAMES.iter().zip(&artifact.tables) {
        let (name, bytes) = (format_ident!("{name}"), Literal::byte_string(bytes));
        items.extend(quote!(const #name: &[u8] = #bytes;));
    }
    // Including a file is the one stable way to make Cargo watch it. The bytes are never used.
    for path in artifact.files().filter_map(|path| path.strip_prefix(root).unwrap_or(path).to_str()) {
        let place = if Path::new(path).is_absolute() {
            quote!(#path)
        } else {
            quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #path))
        };
        items.extend(quote!(
            const _: &[u8] = ::core::include_bytes!(#place);
        ));
    }
    // Nor has stable Rust any way for a macro to warn, but to use something deprecated.
    for (span, text) in warnings {
        let used = quote_spanned!(*span=> grammar_warning);
        items.extend(quote! {
            #[allow(non_upper_case_globals, clippy::all, clippy::pedantic)]
            const _: () = {
                #[deprecated(note = #text)]
                const #used: () = ();
                #used
            };
        });
    }
    Ok(items)
}
