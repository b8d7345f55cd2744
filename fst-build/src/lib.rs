//! Compiles finite-state morphologies into Rust, from a build script.
//!
//! ```no_run
//! // build.rs
//! fst_build::Grammar::new("finnish").sources(["grammar/finnish.lexd", "grammar/finnish.twol"]).build();
//! ```
//!
//! The crate being built then says `pub mod finnish { fst_runtime::include_generated!("finnish"); }`
//! and calls `finnish::analyze("taloissa")`. [`Grammar`] has the options, [`build_dir`] builds a whole
//! folder of grammars, and a faulty grammar is described by [`Diagnostics`].

// Each layer uses only those before it.
mod source;

mod automata;

mod rules;

mod formats;

mod tables;

mod pipeline;

mod inspect;

mod codegen;

mod grammar;

pub use codegen::Engine;
pub use formats::Format;
pub use grammar::{Grammar, build_dir};
pub use source::{Diagnostic, Diagnostics, Place, Severity};

/// What `fst-macros` and `fstc` need. It changes between releases without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::codegen::stub;
    pub use crate::grammar::{Artifact, Compiled, Message, Refusal, TABLE_NAMES, write_atomically};
    pub use crate::inspect::compare::Verdict;
    pub use crate::source::{Origin, printable, sniff};
    pub use crate::tables::Direction;
}
