//! The `.tables` file; `docs/tables.md` gives the format.
//!
//! It holds the transducer itself as well as the two lookup layouts. The layouts are free to change
//! between releases, because a file with another layout is laid out afresh from its transducer.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use fst_runtime::__private::LAYOUT_VERSION;
use xxhash_rust::xxh3::Xxh3Default;

use super::wire::{Reader, Writer};
use super::{Direction, Machine, Variants};
use crate::automata::{Fst, Symbols};
use crate::source::{Code, Parsed, Report};

const MAGIC: &[u8; 8] = b"\x89FSTB\r\n\x1a";
/// Changes only if the container or the transducer's encoding does, and then old files need a migration.
const FORMAT_VERSION: u32 = 1;

/// Small enough to be hashed while it is still in the cache.
const CHUNK: usize = 1 << 17;

fn header() -> Vec<u8> {
    [&MAGIC[..], &FORMAT_VERSION.to_le_bytes(), &LAYOUT_VERSION.to_le_bytes()].concat()
}

/// `layouts` are in the order of [`Direction::BOTH`].
pub fn write(machine: &Machine, layouts: &[Vec<u8>; 2]) -> Vec<u8> {
    let mut transducer = Writer::default();
    machine.write(&mut transducer);
    let mut out = Writer(header());
    out.0.reserve(transducer.0.len() + layouts[0].len() + layouts[1].len() + 64);
    [&transducer.0, &layouts[0], &layouts[1]].into_iter().for_each(|section| out.blob(section));
    out.seal()
}

/// A file whose checksum holds.
pub struct Opened<'a> {
    name: &'a Path,
    transducer: &'a [u8],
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
    let [format, _layout] =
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
        Some(Opened { name, transducer: input.blob()? })
    };
    sections().ok_or_else(|| damaged(name))
}

impl<'a> Opened<'a> {
    pub fn transducer(&self, symbols: &Symbols) -> Parsed<(Fst, Variants)> {
        Machine::read(&mut Reader(self.transducer), symbols).ok_or_else(|| damaged(self.name))
    }
}

/// Reads one layout into memory from `allocate`, and only checks the rest as it streams by.
///
/// `None` if the file has any fault or another release's layout; [`open`] then says which.
pub fn read_layout<B: AsMut<[u8]>>(
    path: &Path,
    direction: Direction,
    allocate: impl FnOnce(usize) -> Option<B>,
) -> Option<B> {
    let file = File::open(path).ok()?;
    let size = file.metadata().ok()?.len();
    let (mut file, mut hasher) = (BufReader::new(file), Xxh3Default::new());
    let mut fill = |buffer: &mut [u8]| {
        buffer
            .chunks_mut(CHUNK)
            .try_for_each(|chunk| file.read_exact(chunk).ok().map(|()| hasher.update(chunk)))
    };
    let (mut chunk, mut allocate, mut layout) = (vec![0; CHUNK], Some(allocate), None);
    fill(&mut chunk[..16]).filter(|()| chunk[..16] == header())?;
    for section in 0..3 {
        let mut digits = vec![];
        while digits.len() < 9 && digits.last().is_none_or(|&digit| digit >= 0x80) {
            fill(&mut chunk[..1]).map(|()| digits.push(chunk[0]))?;
        }
        let length = Reader(&digits).number().filter(|&length| length as u64 <= size)?;
        if section == 1 + direction as usize {
            fill(layout.insert(allocate.take()?(length)?).as_mut())?;
        } else {
            (0..length).step_by(CHUNK).try_for_each(|done| fill(&mut chunk[..CHUNK.min(length - done)]))?;
        }
    }
    let mut seal = vec![];
    file.take(9).read_to_end(&mut seal).ok()?;
    layout.filter(|_| seal == hasher.digest().to_le_bytes())
}
