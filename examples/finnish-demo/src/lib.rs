//! A small Finnish analyser and generator.

/// The grammar that `build.rs` compiled.
pub mod finnish {
    fst_runtime::include_generated!("finnish");
}
