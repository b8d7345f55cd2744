//! From plans and layouts to Rust.
//!
//! The result is the body of a module. It refers to its two tables by the names in [`TABLE_NAMES`],
//! which each entry point defines in its own way. Text from the grammar reaches the code only as
//! string literals, never as comments or identifiers taken unchanged.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use crate::tables::{Direction, Plan, multichar};

/// The `const`s that hold the bytes of each direction.
pub const TABLE_NAMES: [&str; 2] = ["ANALYZER_BYTES", "GENERATOR_BYTES"];

pub fn module(plans: &[Plan; 2]) -> String {
    let statics = Direction::BOTH.map(|direction| table(direction, &plans[direction as usize]));
    let functions = functions();
    pretty(quote!(#functions #(#statics)*))
}

/// A module with the same functions and no words, so that a faulty grammar causes no errors where it is used.
#[must_use]
pub fn stub() -> TokenStream {
    let functions = functions();
    let names = Direction::BOTH.map(static_name);
    quote! {
        #functions
        #(static #names: ::fst_runtime::__private::Table<'static> = ::fst_runtime::__private::Table::new(&[], None);)*
    }
}

pub fn pretty(items: TokenStream) -> String {
    syn::parse2(items.clone()).map_or_else(|_| items.to_string(), |file| prettyplease::unparse(&file))
}

fn static_name(direction: Direction) -> Ident {
    Ident::new(if direction == Direction::Analyze { "ANALYZER" } else { "GENERATOR" }, Span::call_site())
}

fn table(direction: Direction, plan: &Plan) -> TokenStream {
    let (name, bytes) = (static_name(direction), format_ident!("{}", TABLE_NAMES[direction as usize]));
    let symbols = format_ident!("{name}_SYMBOLS");
    let map =
        phf_map(multichar(&plan.inputs).into_iter().map(|(spelling, code)| (spelling, code.to_string())));
    quote! {
        static #name: ::fst_runtime::__private::Table<'static> = ::fst_runtime::__private::Table::new(#bytes, Some(&#symbols));
        #[allow(clippy::all, clippy::pedantic)]
        static #symbols: ::fst_runtime::__private::phf::Map<&'static str, u16> = #map;
    }
}

/// `entries` are keys with the source text of their values.
fn phf_map<'a>(entries: impl Iterator<Item = (&'a str, String)>) -> TokenStream {
    let mut map = phf_codegen::Map::new();
    map.phf_path("::fst_runtime::__private::phf");
    entries.for_each(|(key, value)| _ = map.entry(key, value));
    map.build().to_string().parse().unwrap_or_default()
}

fn functions() -> TokenStream {
    quote! {
        #[doc = " The analyses of a surface form, lightest first."]
        #[must_use]
        #[allow(dead_code, unreachable_pub)]
        pub fn analyze(word: &str) -> ::fst_runtime::Readings {
            let mut readings = ::fst_runtime::Readings::new();
            analyze_into(word, &mut readings);
            readings
        }
        #[doc = " Like `analyze`, but replaces the content of `readings`, and allocates nothing once that is warm."]
        #[allow(dead_code, unreachable_pub)]
        pub fn analyze_into(word: &str, readings: &mut ::fst_runtime::Readings) {
            ANALYZER.lookup(word, readings);
        }
        #[doc = " Whether a surface form has any analysis. It stops at the first."]
        #[must_use]
        #[allow(dead_code, unreachable_pub)]
        pub fn accepts(word: &str) -> bool {
            ANALYZER.accepts(word)
        }
        #[doc = " The surface forms of an analysis, lightest first."]
        #[must_use]
        #[allow(dead_code, unreachable_pub)]
        pub fn generate(analysis: &str) -> ::fst_runtime::Readings {
            let mut readings = ::fst_runtime::Readings::new();
            generate_into(analysis, &mut readings);
            readings
        }
        #[doc = " Like `generate`, but replaces the content of `readings`, and allocates nothing once that is warm."]
        #[allow(dead_code, unreachable_pub)]
        pub fn generate_into(analysis: &str, readings: &mut ::fst_runtime::Readings) {
            GENERATOR.lookup(analysis, readings);
        }
    }
}
