//! From plans and layouts to Rust.
//!
//! The result is the body of a module. It refers to its two tables by the names in [`TABLE_NAMES`],
//! which each entry point defines in its own way. Text from the grammar reaches the code only as
//! string literals, or escaped; never as comments or identifiers taken unchanged.

mod loops;
mod tags;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub use loops::check_size;

use crate::tables::{Direction, Plan, multichar};

/// The `const`s that hold the bytes of each direction.
pub const TABLE_NAMES: [&str; 2] = ["ANALYZER_BYTES", "GENERATOR_BYTES"];

/// How a compiled grammar looks words up. The results are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// For each direction, [`Code`](Engine::Code) if it is small and reads only single characters, which
    /// is where that is faster, and otherwise [`Tables`](Engine::Tables).
    #[default]
    Auto,
    /// The runtime walks static tables. It suits a grammar of any size.
    Tables,
    /// The automaton becomes a loop of `match`es. Only a small grammar fits; a larger one is an error.
    Code,
}

/// Inside a macro, tokens can be made only on the thread that the compiler called it on.
pub fn module(plans: &[Plan; 2], tags: &[String], engine: Engine) -> String {
    let (mut items, mut loops) = (TokenStream::new(), [None, None]);
    for (direction, plan) in Direction::BOTH.into_iter().zip(plans) {
        let name =
            format_ident!("{}_loop", if direction == Direction::Analyze { "analyzer" } else { "generator" });
        items.extend(table(direction, plan));
        if let Some(function) = loops::function(&name, plan, engine) {
            items.extend(function);
            loops[direction as usize] = Some(name);
        }
    }
    let (functions, tags) = (functions(&loops), tags::items(tags));
    pretty(quote!(#functions #tags #items))
}

/// A module with the same functions and no words, so that a faulty grammar causes no errors where
/// it is used. Its `Tag` has the `error` inside it, about which rustc has nothing further to say.
#[must_use]
pub fn stub(error: &TokenStream) -> TokenStream {
    let (functions, names) = (functions(&[None, None]), Direction::BOTH.map(static_name));
    quote! {
        #[allow(missing_docs)]
        pub type Tag = [u8; #error];
        #functions
        #(static #names: ::fst_runtime::__private::Table<'static> = ::fst_runtime::__private::Table::new(&[], None);)*
    }
}

pub fn pretty(items: TokenStream) -> String {
    syn::parse2(items.clone()).map_or_else(|_| items.to_string(), |file| prettyplease::unparse(&file))
}

fn static_name(direction: Direction) -> Ident {
    format_ident!("{}", if direction == Direction::Analyze { "ANALYZER" } else { "GENERATOR" })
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

/// `loops` names the match loop of each direction that has one.
fn functions(loops: &[Option<Ident>; 2]) -> TokenStream {
    let [analyze, generate] =
        Direction::BOTH.map(|direction| match (static_name(direction), &loops[direction as usize]) {
            (table, Some(search)) => quote!(#table.lookup_by(#search, input, readings)),
            (table, None) => quote!(#table.lookup(input, readings)),
        });
    let accepts =
        loops[0].as_ref().map_or(quote!(accepts(input)), |search| quote!(accepts_by(#search, input)));
    let public = quote!(#[allow(dead_code, unreachable_pub)] pub);
    quote! {
        #[doc = " The results for one word, and the memory to look the next one up with."]
        #public type Readings = ::fst_runtime::Readings<Tag>;
        #[doc = " The analyses of a surface form, lightest first."]
        #[must_use]
        #public fn analyze(input: &str) -> Readings {
            let mut readings = Readings::new();
            analyze_into(input, &mut readings);
            readings
        }
        #[doc = " Like `analyze`, but replaces the content of `readings`, and allocates nothing once that is warm."]
        #public fn analyze_into(input: &str, readings: &mut Readings) {
            #analyze;
        }
        #[doc = " Whether a surface form has any analysis. It stops at the first."]
        #[must_use]
        #public fn accepts(input: &str) -> bool {
            ANALYZER.#accepts
        }
        #[doc = " The surface forms of an analysis, lightest first."]
        #[must_use]
        #public fn generate(input: &str) -> Readings {
            let mut readings = Readings::new();
            generate_into(input, &mut readings);
            readings
        }
        #[doc = " Like `generate`, but replaces the content of `readings`, and allocates nothing once that is warm."]
        #public fn generate_into(input: &str, readings: &mut Readings) {
            #generate;
        }
        #[doc = " The surface forms of a lemma followed by tags."]
        #[must_use]
        #public fn inflect(lemma: &str, tags: &[Tag]) -> Readings {
            generate(&::fst_runtime::__private::spell(lemma, tags))
        }
        #[doc = " Splits running text into known words, unknown words and what lies between, by longest match."]
        #public fn scan(text: &str) -> ::fst_runtime::Scan<'_, Tag> {
            ANALYZER.scan(text)
        }
    }
}
