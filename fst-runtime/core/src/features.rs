//! Makes a call that needs a missing Cargo feature an error that names the feature.
//!
//! Each function of a feature that is off has a stand-in, whose bound no type meets. rustc checks a
//! bound with `for<'x>` only where the function is called, and then shows the trait's message. A stand-in
//! returns any type, so that no further errors follow.

/// Declares the macro that a generated module puts around the functions of a feature, and the trait
/// of its stand-ins. The attribute takes only literals, so each message is written out.
macro_rules! gate {
    ($name:literal, $gate:ident, $feature:ident, $message:literal) => {
        #[cfg(feature = $name)]
        pub use crate::__keep_functions as $gate;
        #[cfg(not(feature = $name))]
        pub use crate::__refuse_functions as $gate;

        #[doc = concat!("What the stand-ins for the feature `", $name, "` require.")]
        #[diagnostic::on_unimplemented(message = $message, label = "add it in Cargo.toml")]
        pub trait $feature {}
    };
}

/// The gate of each feature.
pub mod gates {
    gate!(
        "text",
        with_text,
        Text,
        "this needs the feature `text` of fst-runtime"
    );
    gate!(
        "spelling",
        with_spelling,
        Spelling,
        "this needs the feature `spelling` of fst-runtime"
    );
    gate!(
        "tagging",
        with_tagging,
        Tagging,
        "this needs the feature `tagging` of fst-runtime"
    );
    gate!(
        "inflection",
        with_inflection,
        Inflection,
        "this needs the feature `inflection` of fst-runtime"
    );
    gate!(
        "tokenizing",
        with_tokenizing,
        Tokenizing,
        "this needs the feature `tokenizing` of fst-runtime"
    );
    gate!(
        "segments",
        with_segmenting,
        Segmenting,
        "this needs the feature `segments` of fst-runtime"
    );

    pub use crate::__refuse_functions as without_option;

    /// What the stand-ins in a module without the option `segments` require.
    #[diagnostic::on_unimplemented(
        message = "this needs a grammar with the option `segments`",
        label = "add `.segments(true)` in build.rs, or `segments = true` to the macro or the project file"
    )]
    pub trait Segments {}
}

/// The gate of a feature that is on.
#[doc(hidden)]
#[macro_export]
macro_rules! __keep_functions {
    ($feature:ident: $($functions:tt)*) => { $($functions)* };
}

/// The gate of a feature that is off.
#[doc(hidden)]
#[macro_export]
macro_rules! __refuse_functions {
    ($feature:ident: $(
        $(#[$attribute:meta])* pub fn $name:ident($($parameter:ident: $type:ty),* $(,)?) -> $result:ty $body:block
    )*) => {$(
        #[doc(hidden)]
        #[allow(dead_code, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
        pub fn $name<R>($($parameter: impl Sized),*) -> R
        where
            for<'x> &'x (): $crate::generated::$feature,
        {
            ::core::unreachable!("no call of this compiles")
        }
    )*};
}

/// Stand-ins for methods, each with the names of its parameters.
macro_rules! missing_methods {
    ($($name:literal, $feature:ident: $($method:ident($($parameter:ident),*)),*;)*) => {$(
        #[cfg(not(feature = $name))]
        #[doc(hidden)]
        #[allow(unused_variables)]
        impl crate::Morphology<'_> {$(
            pub fn $method<R>(&self, $($parameter: impl Sized),*) -> R
            where
                for<'x> &'x (): gates::$feature,
            {
                unreachable!("no call of this compiles")
            }
        )*}
    )*};
}

missing_methods! {
    "text", Text: scan(text);
    "spelling", Spelling: speller(), suggest(word, count), suggest_within(word, count, distance),
        complete(prefix, count), misspellings(text);
    "tagging", Tagging: tagger(), tag(text);
    "inflection", Inflection: paradigm(lemma), paradigm_with(lemma, options), paradigm_tables(word),
        pos(analysis), features(analysis), tags_without_meaning(), reinflect(word, features), inflector(),
        guess(word), words(rows), with_words(words);
    "segments", Segmenting: segmenter(), segment(word);
    "tokenizing", Tokenizing: tokenizer(), tokenize(text);
}

#[cfg(not(feature = "inflection"))]
#[doc(hidden)]
impl<T> crate::Reading<'_, T> {
    pub fn pos<R>(&self) -> R
    where
        for<'x> &'x (): gates::Inflection,
    {
        unreachable!("no call of this compiles")
    }

    pub fn features<R>(&self) -> R
    where
        for<'x> &'x (): gates::Inflection,
    {
        unreachable!("no call of this compiles")
    }
}
