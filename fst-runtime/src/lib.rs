//! Word lookup for grammars compiled by `fst-build` or `fst-macros`.
//!
//! A compiled grammar is a module of plain functions over static tables. Its `analyze` and
//! `generate` return [`Readings`], a set of [`Reading`]s with the lightest first. There is nothing
//! to load or initialise, and the functions can be called from any thread.
//!
//! A reading splits into [`Part`]s: its lemma and the grammar's own `Tag`s. The module's `scan`
//! splits running text into [`Token`]s.
//!
//! A [`Morphology`] is the same as a value, for a grammar that is loaded or chosen at run time:
//!
//! ```
//! let bytes = std::fs::read("sample/plural.tables")?;
//! let english = fst_runtime::Morphology::from_bytes(&bytes)?;
//! assert_eq!(english.analyze("cats").first().unwrap().as_str(), "cat<n><pl>");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The crate is `no_std` and needs only `alloc`. The feature `serde` makes results and tags
//! serialisable.
#![no_std]

extern crate alloc;

// Each group uses only those before it. The format:
mod sections;
mod layout;
mod names;
mod alphabet;
mod action;
mod table;
mod file;

// The searches, over plain buffers:
mod found;
mod interner;
mod trie;
mod flags;
mod input;
mod unicode;
mod encoding;
mod window;
mod lattice;
mod spell;
mod walk;
mod search;
mod probe;
mod subsets;

// What programs call:
mod readings;
mod tags;
mod searcher;
mod engine;
mod scan;
mod listing;
mod suggest;
mod paradigm;
mod morphology;
mod owned;
pub mod generated;
#[cfg(feature = "serde")]
mod serialize;

pub use file::OpenError;
pub use morphology::Morphology;
pub use owned::OwnedMorphology;
pub use paradigm::{Inflection, Paradigm, ParadigmOptions};
pub use readings::{IntoIter, Iter, OwnedReading, Reading, Readings};
pub use scan::{Scan, Token, TokenKind};
pub use suggest::{Speller, Suggestion, Suggestions};
pub use tags::{Part, Tagset, UnknownTag};

/// Includes the module body that `fst_build::Grammar::new(name)` wrote from a build script.
///
/// Write `pub mod finnish { fst_runtime::include_generated!("finnish"); }`.
#[macro_export]
macro_rules! include_generated {
    ($name:literal) => {
        ::core::include!(::core::concat!(
            ::core::env!(
                "OUT_DIR",
                "`include_generated!` needs a build.rs that calls `fst_build::Grammar`"
            ),
            "/fst-build/",
            $name,
            ".rs"
        ));

        // The errors stand inside `Tag`, so that rustc has nothing further to say of its uses.
        #[cfg(fst_build_failed = $name)]
        #[allow(missing_docs)]
        pub type Tag = [u8; ::core::compile_error!(::core::include_str!(::core::concat!(
            ::core::env!("OUT_DIR"),
            "/fst-build/",
            $name,
            ".errors"
        )))];
    };
}

/// What the sibling crates need. It changes between releases without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::action::{FlagOp, FlagTest, end_actions, write_action};
    pub use crate::alphabet::character_table;
    pub use crate::encoding::unmarked_utf_16;
    pub use crate::file::{Contents, FORMAT_VERSION, MAGIC, Sealed};
    pub use crate::layout::{
        ActionId, Cell, Choice, Column, LAYOUT_VERSION, Link, LinksId, Lookahead, MOST_DEFAULTS,
        MOST_THREADS, PADDING, Section, Shape, StateId, Step, bits, bits_for,
    };
    pub use crate::morphology::scan_analyses;
    pub use crate::names::{Names, TrieCell};
    pub use crate::sections::join_sections;
    pub use crate::suggest::tuning::{merge_tuning, write_tuning};
    pub use crate::table::Table;
    pub use crate::unicode::CharClass;
    #[cfg(feature = "serde")]
    pub use {crate::serialize::deserialize_tag, serde};
}
