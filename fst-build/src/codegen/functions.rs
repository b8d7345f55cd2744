//! The functions of a generated module.

use fst_runtime::__private::Extra;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The version of the runtime that a module belongs to.
const MINOR_VERSION: &str = concat!(
    env!("CARGO_PKG_VERSION_MAJOR"),
    ".",
    env!("CARGO_PKG_VERSION_MINOR")
);

fn blob_name(extra: &Extra) -> String {
    format!("{extra:?}_BYTES").to_uppercase()
}

/// The `const`s that hold the two layouts, the list of tags, what tunes suggestions, and each
/// optional section.
#[must_use]
pub fn blob_names() -> Vec<String> {
    let required = [
        "ANALYZER_BYTES",
        "GENERATOR_BYTES",
        "TAG_BYTES",
        "TUNING_BYTES",
    ];
    let extras = Extra::ALL.iter().map(blob_name);
    required
        .into_iter()
        .map(String::from)
        .chain(extras)
        .collect()
}

/// `loops` names the match loop of each direction that has one. The helpers begin with `__`, since a
/// program may put items of its own beside them.
pub fn functions(
    loops: &[Option<Ident>; 2],
    has_segments: bool,
    runtime: &TokenStream,
) -> TokenStream {
    let [analyzer_loop, generator_loop] = loops;
    let analyzer = direction(
        &quote!(__Analyzer),
        &quote!(ANALYZER_BYTES),
        analyzer_loop.as_ref(),
        0,
    );
    let generator = direction(
        &quote!(__Generator),
        &quote!(GENERATOR_BYTES),
        generator_loop.as_ref(),
        1,
    );
    let (grammar, lookup, features) = (grammar(), lookup(runtime), features(runtime));
    let segments = segments(has_segments, runtime);
    quote! {
        #runtime::generated::require_version!(#MINOR_VERSION);
        use #runtime::generated as __fst;

        #analyzer #generator #grammar #lookup #segments #features
    }
}

/// `number` is 0 for the analyser and 1 for the generator.
fn direction(
    name: &TokenStream,
    bytes: &TokenStream,
    match_loop: Option<&Ident>,
    number: usize,
) -> TokenStream {
    let match_loop = match_loop.iter();
    let is_generator = number == 1;
    let number = proc_macro2::Literal::usize_unsuffixed(number);
    quote! {
        struct #name;

        impl __fst::Direction for #name {
            #(const MATCH_LOOP: ::core::option::Option<fn(&mut __fst::Matcher<'_>)> = ::core::option::Option::Some(#match_loop);)*

            #[inline]
            fn table() -> &'static __fst::Table {
                static TABLE: __fst::Table = __fst::Table::new(#bytes, HUNSPELL_BYTES, #is_generator);
                &TABLE
            }

            const OWN_SEARCH: ::core::option::Option<__fst::OwnSearch> = __fst::own_searches(WORDS_BYTES)[#number];

            #[inline]
            fn own_words() -> &'static [u8] {
                <__Grammar as __fst::Grammar>::extra(__fst::Extra::Words)
            }
        }
    }
}

/// Each blob is behind a `static`, since a `const` would be copied to each crate that uses it.
fn grammar() -> TokenStream {
    let get = |constant: &str| {
        let constant = format_ident!("{constant}");
        quote!({ static BYTES: &[u8] = #constant; BYTES })
    };
    let (tags, tuning) = (get("TAG_BYTES"), get("TUNING_BYTES"));
    let variants = Extra::ALL
        .iter()
        .map(|extra| format_ident!("{}", format!("{extra:?}")));
    let extras = Extra::ALL.iter().map(|extra| get(&blob_name(extra)));
    quote! {
        struct __Grammar;

        impl __fst::Grammar for __Grammar {
            type Analyzer = __Analyzer;
            type Generator = __Generator;

            #[inline]
            fn tags() -> &'static [u8] #tags

            #[inline]
            fn tuning() -> &'static [u8] #tuning

            #[inline]
            fn extra(extra: __fst::Extra) -> &'static [u8] {
                match extra { #(__fst::Extra::#variants => #extras)* }
            }
        }
    }
}

fn public() -> TokenStream {
    quote!(#[allow(dead_code, unreachable_pub)] pub)
}

/// What is inlined is compiled only in the crates that call it.
fn on_demand() -> TokenStream {
    let public = public();
    quote!(#[inline] #public)
}

/// The functions that need no feature of the runtime.
fn lookup(runtime: &TokenStream) -> TokenStream {
    let (public, on_demand) = (public(), on_demand());
    quote! {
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
            __fst::analyze::<__Analyzer, Tag>(input, readings);
        }

        #[doc = " Whether a surface form has any analysis. It stops at the first."]
        #[must_use]
        #on_demand fn accepts(input: &str) -> bool {
            __fst::accepts::<__Analyzer>(input)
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
            __fst::lookup::<__Generator, Tag>(input, readings);
        }

        #[doc = " The surface forms of a lemma followed by tags."]
        #[must_use]
        #public fn inflect(lemma: &str, tags: &[Tag]) -> Readings {
            generate(&__fst::spell(lemma, tags))
        }

        #[doc = " Calls `answer` with each form and its analyses, until it fails."]
        #[doc = ""]
        #[doc = " # Errors"]
        #[doc = " The error of `answer`."]
        #on_demand fn analyze_each<S: ::core::convert::AsRef<str>, E>(
            inputs: impl ::core::iter::IntoIterator<Item = S>,
            answer: impl ::core::ops::FnMut(&str, &Readings) -> ::core::result::Result<(), E>,
        ) -> ::core::result::Result<(), E> {
            __fst::look_up_each(analyze_into, inputs, answer)
        }

        #[doc = " Calls `answer` with each analysis and its forms, until it fails."]
        #[doc = ""]
        #[doc = " # Errors"]
        #[doc = " The error of `answer`."]
        #on_demand fn generate_each<S: ::core::convert::AsRef<str>, E>(
            inputs: impl ::core::iter::IntoIterator<Item = S>,
            answer: impl ::core::ops::FnMut(&str, &Readings) -> ::core::result::Result<(), E>,
        ) -> ::core::result::Result<(), E> {
            __fst::look_up_each(generate_into, inputs, answer)
        }

        #[doc = " The grammar as a value, for choosing a language at run time. It keeps both directions in the program."]
        #[must_use]
        #on_demand fn morphology() -> #runtime::Morphology<'static> {
            __fst::morphology::<__Grammar>()
        }
    }
}

/// The functions of the option `segments`, or else stand-ins that name it.
fn segments(is_on: bool, runtime: &TokenStream) -> TokenStream {
    let on_demand = on_demand();
    let functions = quote! {
        #[doc = " Each analysis of a surface form, with the form cut where its entries meet."]
        #[must_use]
        #on_demand fn segment(word: &str) -> #runtime::Segmentations {
            segmenter().segment(word)
        }

        #[doc = " For cutting many words, which it can do without allocating."]
        #[must_use]
        #on_demand fn segmenter() -> #runtime::Segmenter<'static> {
            __fst::segmenter::<__Grammar>()
        }
    };
    if is_on {
        quote!(__fst::with_segmenting! { Segmenting: #functions })
    } else {
        quote!(__fst::without_option! { Segments: #functions })
    }
}

/// The functions of each feature of the runtime, inside its gate.
fn features(runtime: &TokenStream) -> TokenStream {
    let on_demand = on_demand();
    quote! {
        __fst::with_text! { Text:
            #[doc = " Splits running text into known words, unknown words and what lies between, by longest match."]
            #on_demand fn scan(text: &str) -> #runtime::Scan<'_, Tag> {
                __fst::scan::<__Grammar, Tag>(text)
            }
        }

        __fst::with_spelling! { Spelling:
            #[doc = " The `count` best words of the grammar within two edits of `word`. An accepted word is its own first."]
            #[must_use]
            #on_demand fn suggest(word: &str, count: usize) -> #runtime::Suggestions {
                __fst::speller::<__Grammar>().suggest(word, count)
            }

            #[doc = " Like `suggest`, within `distance` edits."]
            #[must_use]
            #on_demand fn suggest_within(word: &str, count: usize, distance: usize) -> #runtime::Suggestions {
                __fst::speller::<__Grammar>().suggest_within(word, count, distance)
            }

            #[doc = " The `count` likeliest words that begin with `prefix`."]
            #[must_use]
            #on_demand fn complete(prefix: &str, count: usize) -> #runtime::Suggestions {
                __fst::speller::<__Grammar>().complete(prefix, count)
            }

            #[doc = " The byte ranges of the misspelt words in running text."]
            #[must_use]
            #on_demand fn misspellings(text: &str) -> __fst::Vec<::core::ops::Range<usize>> {
                __fst::speller::<__Grammar>().misspellings(text)
            }
        }

        __fst::with_tagging! { Tagging:
            #[doc = " Gives each word of running text one lemma, part of speech and set of features."]
            #[must_use]
            #on_demand fn tag(text: &str) -> __fst::Vec<#runtime::Tagged<'_>> {
                tagger().tag(text)
            }

            #[doc = " For tagging many texts, or words that are split already."]
            #[must_use]
            #on_demand fn tagger() -> #runtime::Tagger<'static> {
                __fst::tagger::<__Grammar>()
            }
        }

        __fst::with_inflection! { Inflection:
            #[doc = " The analyses of `lemma` with its forms, shortest first, up to 10,000."]
            #[must_use]
            #on_demand fn paradigm(lemma: &str) -> #runtime::Paradigm {
                paradigm_with(lemma, &#runtime::ParadigmOptions::new())
            }

            #[doc = " The part of the `paradigm` that `options` ask for."]
            #[must_use]
            #on_demand fn paradigm_with(lemma: &str, options: &#runtime::ParadigmOptions) -> #runtime::Paradigm {
                inflector().paradigm_with(lemma, options)
            }

            #[doc = " The forms of `word` in rows and columns by feature: a table for each word that it may be."]
            #[must_use]
            #on_demand fn paradigm_tables(word: &str) -> __fst::Vec<#runtime::ParadigmTable> {
                inflector().paradigm_tables(word)
            }

            #[doc = " The forms of `word` that have `features`, such as `NOUN|Case=Dat|Number=Plur`, best first."]
            #[doc = ""]
            #[doc = " # Errors"]
            #[doc = " If `features` has one that doesn't exist."]
            #on_demand fn reinflect(word: &str, features: &str) -> ::core::result::Result<#runtime::Inflections, #runtime::FeatureError> {
                inflector().reinflect(word, features)
            }

            #[doc = " The likeliest readings of `word` by analogy."]
            #[doc = ""]
            #[doc = " # Errors"]
            #[doc = " If the grammar lacks the option `guess`."]
            #on_demand fn guess(word: &str) -> ::core::result::Result<__fst::Vec<#runtime::Guess>, #runtime::NoGuesser> {
                inflector().guess(word)
            }

            #[doc = " For inflecting or guessing many words."]
            #[must_use]
            #on_demand fn inflector() -> #runtime::Inflector<'static> {
                __fst::inflector::<__Grammar>()
            }
        }

        __fst::with_tokenizing! { Tokenizing:
            #[doc = " The tokens of running text, as `hfst-tokenize` finds them."]
            #[must_use]
            #on_demand fn tokenize(text: &str) -> __fst::Vec<#runtime::Cohort> {
                morphology().tokenize(text)
            }
        }
    }
}
