//! Getting from arguments to something to look words up in.

use std::ops::Deref;

use fst_build::__private::{Compiled, Direction};
use fst_build::Grammar;
use memmap2::MmapMut;

use crate::output::{Failure, show_all, with_progress};

/// Compiles, and shows the warnings or the errors.
pub fn compile(grammar: &Grammar) -> Result<Compiled, Failure> {
    let result = with_progress("compiling", || grammar.__compile(false));
    let (Ok((_, diagnostics)) | Err(diagnostics)) = &result;
    show_all(diagnostics);
    result.map(|(compiled, _)| compiled).map_err(|_| Failure::Reported)
}

pub type Layout = Box<dyn Deref<Target = [u8]>>;

/// The bytes for one direction. Those of a `.tables` file are used as they are.
pub fn layout(grammar: &Grammar, direction: Direction) -> Result<Layout, Failure> {
    match grammar.__stored(direction, allocate) {
        Some(stored) => Ok(Box::new(stored)),
        None => Ok(Box::new(std::mem::take(&mut compile(grammar)?.layouts[direction as usize]))),
    }
}

/// Large tables load faster into huge pages, and lookup then misses the TLB less.
fn allocate(length: usize) -> Option<MmapMut> {
    let memory = MmapMut::map_anon(length).ok()?;
    #[cfg(target_os = "linux")]
    let _ = memory.advise(memmap2::Advice::HugePage);
    Some(memory)
}
