//! From plans and layouts to Rust.
//!
//! The result is the body of a module. It refers to its bytes by the names in [`BLOB_NAMES`], which
//! each entry point defines in its own way. Text from the grammar reaches the code only as string
//! literals, or escaped; never as comments or identifiers taken unchanged.

mod loops;
mod tags;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub use loops::check_size;

use crate::options::Engine;
use crate::tables::{Direction, Plan};

/// The `const`s that hold the two layouts, the list of tags, and what tunes suggestions.
pub const BLOB_NAMES: [&str; 4] = [
    "ANALYZER_BYTES",
    "GENERATOR_BYTES",
    "TAG_BYTES",
    "TUNING_BYTES",
];

/// A direction with no plan gets no match loop. `runtime` is the path of `fst-runtime`.
///
/// Inside a macro, tokens can be made only on the thread that the compiler called it on.
pub fn module(plans: &[Option<Plan>; 2], tags: &[String], engine: Engine, runtime: &str) -> String {
    let runtime: TokenStream = runtime.parse().unwrap_or_default();
    let mut items = TokenStream::new();
    let mut loops = [None, None];
    for (direction, plan) in Direction::BOTH.into_iter().zip(plans) {
        let name = format_ident!("{}_loop", table_name(direction).to_string().to_lowercase());
        if let Some(function) = plan
            .as_ref()
            .and_then(|plan| loops::function(&name, plan, engine, &runtime))
        {
            items.extend(function);
            loops[direction as usize] = Some(name);
        }
    }
    let functions = functions(&loops, &runtime);
    let tags = tags::items(tags, &runtime);
    pretty(quote!(#functions #tags #items))
}

/// A module with the same functions and no words, so that a faulty grammar causes no errors where
/// it is used. Its `Tag` has the `error` inside it, about which rustc has nothing further to say.
#[must_use]
pub fn stub(error: &TokenStream, runtime: &str) -> TokenStream {
    let functions = functions(&[None, None], &runtime.parse().unwrap_or_default());
    let blobs = BLOB_NAMES.map(|name| format_ident!("{name}"));
    quote! {
        #[allow(missing_docs)]
        pub type Tag = [u8; #error];
        #functions
        #(const #blobs: &[u8] = &[];)*
    }
}

pub fn pretty(items: TokenStream) -> String {
    syn::parse2(items.clone())
        .map_or_else(|_| items.to_string(), |file| prettyplease::unparse(&file))
}

fn table_name(direction: Direction) -> Ident {
    format_ident!(
        "{}",
        if direction == Direction::Analyze {
            "ANALYZER"
        } else {
            "GENERATOR"
        }
    )
}

/// `loops` names the match loop of each direction that has one.
///
/// Each function names only the bytes that it needs, so that the linker can drop the others.
fn functions(loops: &[Option<Ident>; 2], runtime: &TokenStream) -> TokenStream {
    let [analyze, generate] = Direction::BOTH.map(|direction| {
        let table = table_name(direction);
        match &loops[direction as usize] {
            Some(search) => quote!(#table.lookup_by(#search, input, readings)),
            None => quote!(#runtime::__private::Table::lookup_in(|| &#table, input, readings)),
        }
    });
    let accepts = loops[0].as_ref().map_or(
        quote!(accepts(input)),
        |search| quote!(accepts_by(#search, input)),
    );
    let [analyzer, generator, tags, tuning] = BLOB_NAMES.map(|name| format_ident!("{name}"));
    let public = quote!(#[allow(dead_code, unreachable_pub)] pub);
    quote! {
        static ANALYZER: #runtime::__private::Table<'static> = #runtime::__private::Table::new(#analyzer);
        static GENERATOR: #runtime::__private::Table<'static> = #runtime::__private::Table::new(#generator);
        static TAGS: &[u8] = #tags;
        static TUNING: &[u8] = #tuning;

        #[doc = " The results for one word, and the memory to look the next one up with."]
        #public type Readings = #runtime::Readings<Tag>;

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
            generate(&#runtime::__private::spell(lemma, tags))
        }

        #[doc = " Splits running text into known words, unknown words and what lies between, by longest match."]
        #public fn scan(text: &str) -> #runtime::Scan<'_, Tag> {
            ANALYZER.scan(text)
        }

        #[doc = " The `count` best words of the grammar within two edits of `word`. An accepted word is its own first."]
        #[must_use]
        #public fn suggest(word: &str, count: usize) -> #runtime::Suggestions {
            #runtime::__private::speller(ANALYZER, TUNING).suggest(word, count)
        }

        #[doc = " Like `suggest`, within `distance` edits."]
        #[must_use]
        #public fn suggest_within(word: &str, count: usize, distance: usize) -> #runtime::Suggestions {
            #runtime::__private::speller(ANALYZER, TUNING).suggest_within(word, count, distance)
        }

        #[doc = " Every analysis of `lemma` with its forms, shortest first, up to 10,000."]
        #[must_use]
        #public fn paradigm(lemma: &str) -> #runtime::Paradigm {
            paradigm_with(lemma, &#runtime::ParadigmOptions::new())
        }

        #[doc = " The part of the `paradigm` that `options` ask for."]
        #[must_use]
        #public fn paradigm_with(lemma: &str, options: &#runtime::ParadigmOptions) -> #runtime::Paradigm {
            #runtime::__private::paradigm(&GENERATOR, TAGS, lemma, options)
        }

        #[doc = " The grammar as a value, for choosing a language at run time. It keeps both directions in the program."]
        #[must_use]
        #public fn morphology() -> #runtime::Morphology<'static> {
            #runtime::__private::assemble(ANALYZER, GENERATOR, TAGS, TUNING)
        }
    }
}
