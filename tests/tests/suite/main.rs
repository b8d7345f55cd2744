//! One test binary, so that the compiler is linked once.

mod api;
mod downstream;
mod engines;
mod files;
mod lexicons;
mod limits;
mod lints;
mod sfst;
mod why;
mod xfst;
