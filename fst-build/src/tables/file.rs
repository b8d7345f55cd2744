//! The `.tables` file; `docs/tables.md` gives the format.
//!
//! It holds the transducer itself as well as the two lookup layouts. The layouts are free to change
//! between releases, because a file with another layout is laid out afresh from its transducer.

use std::path::Path;

use fst_runtime::__private::LAYOUT_VERSION;

use super::wire::{Reader, Writer};
use super::{Direction, Machine};
use crate::automata::{Fst, Symbols};
use crate::source::{Code, Parsed, Report};

const MAGIC: &[u8; 8] = b"\x89FSTB\r\n\x1a";
/// Changes only if the container or the transducer's encoding does, and then old files need a migration.
const FORMAT_VERSION: u32 = 1;

/// `layouts` are in the order of [`Direction::BOTH`].
pub fn write(machine: &Machine, layouts: &[Vec<u8>; 2]) -> Vec<u8> {
    let mut transducer = Writer::default();
    machine.write(&mut transducer);
    let mut out = Writer([&MAGIC[..], &FORMAT_VERSION.to_le_bytes(), &LAYOUT_VERSION.to_le_bytes()].concat());
    out.0.reserve(transducer.0.len() + layouts[0].len() + layouts[1].len() + 64);
    [&transducer.0, &layouts[0], &layouts[1]].into_iter().for_each(|section| out.blob(section));
    out.seal()
}

/// A file whose checksum holds.
pub struct Opened<'a> {
    name: &'a Path,
    transducer: &'a [u8],
    /// `None` when another release laid them out.
    layouts: Option<[&'a [u8]; 2]>,
}

fn fault(name: &Path, what: &str, help: &str) -> Box<Report> {
    Report::maybe_at(Code::DamagedFile, None, format!("`{}` {what}", name.display())).help(help)
}

fn damaged(name: &Path) -> Box<Report> {
    fault(name, "is truncated or damaged", "make it again with `fstc compile`")
}

pub fn open<'a>(bytes: &'a [u8], name: &'a Path) -> Parsed<Opened<'a>> {
    let Some(rest) = bytes.strip_prefix(MAGIC) else {
        let cut_short = MAGIC.starts_with(bytes);
        return Err(if cut_short {
            damaged(name)
        } else {
            fault(name, "is not a tables file", "make one with `fstc compile`")
        });
    };
    let [format, layout] =
        rest.as_chunks().0.first_chunk().ok_or_else(|| damaged(name))?.map(u32::from_le_bytes);
    if format > FORMAT_VERSION {
        let what = format!("has format version {format}, and this release reads up to {FORMAT_VERSION}");
        return Err(fault(
            name,
            &what,
            "it is damaged or from a newer release; upgrade, or make it again with `fstc compile`",
        ));
    }
    let sections = || {
        let mut input = Reader::unseal(bytes)?;
        input.take(MAGIC.len() + 8)?;
        let (transducer, layouts) = (input.blob()?, [input.blob()?, input.blob()?]);
        Some(Opened { name, transducer, layouts: (layout == LAYOUT_VERSION).then_some(layouts) })
    };
    sections().ok_or_else(|| damaged(name))
}

impl<'a> Opened<'a> {
    pub fn transducer(&self, symbols: &Symbols) -> Parsed<Fst> {
        Machine::read(&mut Reader(self.transducer), symbols).ok_or_else(|| damaged(self.name))
    }

    pub fn layout(&self, direction: Direction) -> Option<&'a [u8]> {
        self.layouts.map(|layouts| layouts[direction as usize])
    }
}
