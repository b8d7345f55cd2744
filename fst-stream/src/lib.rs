//! Streams of text through a grammar of `fst-build`, in the formats of other tools.
//!
//! | Type | Reads | Writes |
//! |---|---|---|
//! | [`Scanner`] | Plain text | Apertium's stream, a Constraint Grammar stream or JSON lines |
//! | [`Proc`] | Apertium's stream | What `lt-proc` and `hfst-proc` would |
//! | [`Conllu`] | Plain text or CoNLL-U | CoNLL-U, with one lemma for each word |
//! | [`Cascade`] | One word | Its results through several grammars in turn |
//!
//! Each works on a [`Morphology`](fst_runtime::Morphology), from a module or from a file. Input is
//! UTF-8, or UTF-16 after a byte-order mark, and is answered as it arrives, in constant memory.
//!
//! ```
//! # fst_macros::grammar!(mod english: lexd "PATTERNS\n[cat] [<n>:] [<pl>:s]?\n");
//! let mut output = vec![];
//! fst_stream::Scanner::new(english::morphology()).run("cats purr".as_bytes(), &mut output)?;
//! assert_eq!(output, b"^cats/cat<n><pl>$ ^purr/*purr$");
//! # Ok::<(), fst_stream::Error>(())
//! ```

mod apertium;
mod cascade;
mod conllu;
mod error;
mod formats;
mod input;
mod json;
mod output;
mod proc;
mod tokenize;
mod scanner;
mod threads;

pub use cascade::{Cascade, Results};
pub use conllu::{Conllu, Cut};
pub use error::Error;
pub use formats::Format;
pub use proc::{Mode, Proc};
pub use scanner::Scanner;
pub use tokenize::{TokenFormat, Tokenize};

/// What `fstc` needs. It changes between releases without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::input::Batches;
    pub use crate::json::write_line;
    pub use crate::threads::{share, worker_count};
}
