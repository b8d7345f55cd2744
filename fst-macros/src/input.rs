//! The input of both macros: `ATTRIBUTES VISIBILITY mod NAME: [FORMAT] "STRING", ...`.

use fst_build::__private::RUNTIME;
use fst_build::Grammar;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, Lit, LitStr, Path, Result, Token, Visibility};

pub struct Input {
    /// Those that are passed on to the module.
    pub attributes: Vec<Attribute>,
    options: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    /// Kept apart, so that a mistake among the sources still leaves a module.
    pub sources: Result<Vec<(Option<Ident>, LitStr)>>,
}

impl Parse for Input {
    fn parse(input: ParseStream<'_>) -> Result<Input> {
        let (options, attributes) = input
            .call(Attribute::parse_outer)?
            .into_iter()
            .partition(|attribute| attribute.path().is_ident("fst"));
        let visibility = input.parse()?;
        input.parse::<Token![mod]>()?;
        let name = input.parse()?;
        let sources = sources(input);
        input.parse::<proc_macro2::TokenStream>()?;
        Ok(Input {
            attributes,
            options,
            visibility,
            name,
            sources,
        })
    }
}

fn sources(input: ParseStream<'_>) -> Result<Vec<(Option<Ident>, LitStr)>> {
    input.parse::<Token![:]>()?;
    let mut sources = vec![];
    while sources.is_empty() || !input.is_empty() {
        sources.push((input.parse()?, input.parse()?));
        if !input.is_empty() && input.parse::<Option<Token![;]>>()?.is_none() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(sources)
}

/// A string, a number, `true` or `false`, or a path such as `Engine::Code`.
fn value(input: ParseStream<'_>) -> Result<String> {
    if !input.peek(Lit) {
        let path: Path = input.parse()?;
        let names: Vec<String> = path
            .segments
            .iter()
            .map(|segment| segment.ident.to_string())
            .collect();
        return Ok(if path.leading_colon.is_some() {
            "::"
        } else {
            ""
        }
        .to_owned()
            + &names.join("::"));
    }
    match input.parse()? {
        Lit::Str(text) => Ok(text.value()),
        Lit::Int(number) => Ok(number.base10_digits().into()),
        Lit::Bool(truth) => Ok(truth.value.to_string()),
        other => Err(Error::new(
            other.span(),
            "expected a string, a whole number, `true` or `false`",
        )),
    }
}

impl Input {
    pub fn configure(&self, mut grammar: Grammar) -> Result<Grammar> {
        self.each_option(|name, value| {
            grammar = grammar.clone().__set(name, value.map(AsRef::as_ref))?;
            Ok(())
        })?;
        Ok(grammar)
    }

    /// The path of `fst-runtime`, as far as the options can be read.
    pub fn runtime(&self) -> String {
        let mut runtime = RUNTIME.to_owned();
        _ = self.each_option(|name, value| {
            if let ("crate", Some(path)) = (name, value) {
                runtime = syn::parse_str::<Path>(path)
                    .map_or(RUNTIME, |_| path)
                    .into();
            }
            Ok(())
        });
        runtime
    }

    /// Each is written as `name`, `name = value` or `name(value, ...)`.
    fn each_option(
        &self,
        mut set: impl FnMut(&str, Option<&str>) -> std::result::Result<(), String>,
    ) -> Result<()> {
        for attribute in &self.options {
            attribute.parse_nested_meta(|option| {
                let mut values = vec![];
                if option.input.peek(Token![=]) {
                    values.push(Some(value(option.value()?)?));
                } else if option.input.peek(syn::token::Paren) {
                    let list;
                    syn::parenthesized!(list in option.input);
                    values.extend(
                        list.parse_terminated(value, Token![,])?
                            .into_iter()
                            .map(Some),
                    );
                } else {
                    values.push(None);
                }
                let name = option.path.require_ident()?.to_string();
                for value in values {
                    set(&name, value.as_deref()).map_err(|message| option.error(message))?;
                }
                Ok(())
            })?;
        }
        Ok(())
    }
}
