//! One test binary, so that the compiler is linked once.

mod api;
mod downstream;
mod engines;
mod files;
mod lexicons;
mod limits;
mod lints;
mod morphology;
mod sfst;
mod unicode;
mod why;
mod xfst;
