//! Word lookup for grammars compiled by `fst-build` or `fst-macros`.
//!
//! A compiled grammar is a module of plain functions over static tables. Its `analyze` and
//! `generate` return [`Readings`], a set of [`Reading`]s with the lightest first. There is nothing
//! to load or initialise, and the functions can be called from any thread.
//!
//! A reading splits into [`Part`]s: its lemma and the grammar's own `Tag`s. The module's `scan` splits
//! running text into [`Token`]s.
//!
//! The crate is `no_std` and needs only `alloc`.
#![no_std]

extern crate alloc;

mod action;
mod alphabet;
mod batch;
mod engine;
mod flags;
mod found;
mod interner;
mod lattice;
mod readings;
mod scan;
mod table;
mod tags;
mod trie;
mod walk;

pub use readings::{Iter, Reading, Readings};
pub use scan::{Scan, Token, TokenKind};
pub use tags::{Part, Tagset, UnknownTag};

/// Includes the module body that `fst_build::Grammar::new(name)` wrote from a build script.
///
/// Write `pub mod finnish { fst_runtime::include_generated!("finnish"); }`.
#[macro_export]
macro_rules! include_generated {
    ($name:literal) => {
        ::core::include!(::core::concat!(
            ::core::env!("OUT_DIR", "`include_generated!` needs a build.rs that calls `fst_build::Grammar`"),
            "/fst-build/",
            $name,
            ".rs"
        ));
    };
}

/// What generated code and the sibling crates need. It changes between releases without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::action::{FlagOp, FlagTest, RICH, SHORT_TEXT};
    pub use crate::alphabet::{Code, FOLLOWS, PAGE, STARTS_MULTICHAR, filter_slot};
    pub use crate::batch::Batch;
    pub use crate::engine::{Symbol, Walk};
    pub use crate::table::{GROUP, LAYOUT_VERSION, Step, Table};
    pub use crate::tags::{longest_prefix, spell};
    pub use phf;
}
