//! As much of the zip format as a speller archive needs: a few files, stored or deflated.

use std::io::{Read, Write};

use flate2::bufread::DeflateDecoder;
use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};

use super::{Bytes, Fault, Reading};
use crate::automata::limit;

/// It begins each file, and so the archive.
pub const MAGIC: &[u8] = b"PK\x03\x04";
const ENTRY_MAGIC: &[u8] = b"PK\x01\x02";
const END_MAGIC: &[u8] = b"PK\x05\x06";
const STORED: usize = 0;
const DEFLATED: usize = 8;
/// The version of the format that DEFLATE needs.
const VERSION: usize = 20;
/// 1 January 1980, the earliest date, so that the same grammar gives the same bytes.
const DATE: usize = 1 << 5 | 1;
/// What an arc takes in HFST's formats. With the limit on size, it bounds what is unpacked.
const BYTES_PER_ARC: usize = 16;

fn checksum(bytes: &[u8]) -> usize {
    let mut crc = Crc::new();
    crc.update(bytes);
    crc.sum() as usize
}

/// The content of the first file whose name begins with `prefix`.
pub(super) fn read(archive: &[u8], prefix: &str) -> Reading<Option<Vec<u8>>> {
    let from = |start: usize| archive.get(start..).map(Bytes).ok_or(Fault::Damaged);
    let end = archive
        .windows(END_MAGIC.len())
        .rposition(|bytes| bytes == END_MAGIC);
    let mut directory = from(from(end.ok_or(Fault::Damaged)? + 16)?.number(4)?)?;
    while directory.take(ENTRY_MAGIC.len())? == ENTRY_MAGIC {
        let mut fields = [0; 16];
        for (field, width) in fields
            .iter_mut()
            .zip([2, 2, 2, 2, 2, 2, 4, 4, 4, 2, 2, 2, 2, 2, 4, 4])
        {
            *field = directory.number(width)?;
        }
        let [
            _,
            _,
            _,
            method,
            _,
            _,
            sum,
            packed,
            size,
            name,
            extra,
            comment,
            ..,
            start,
        ] = fields;
        if !directory
            .take(name + extra + comment)?
            .starts_with(prefix.as_bytes())
        {
            continue;
        } else if size > limit::current().saturating_mul(BYTES_PER_ARC) {
            return Err(Fault::TooLarge);
        }
        let mut file = from(start.saturating_add(26))?;
        let name_and_extra = file.number(2)? + file.number(2)?;
        file.take(name_and_extra)?;
        let packed = file.take(packed)?;
        let mut content = vec![];
        match method {
            STORED => content.extend(packed),
            DEFLATED => {
                _ = DeflateDecoder::new(packed)
                    .take(size as u64)
                    .read_to_end(&mut content)
            }
            _ => {
                return Err(Fault::Unsupported(
                    "a zip file with another compression than DEFLATE".into(),
                ));
            }
        }
        return (checksum(&content) == sum)
            .then_some(Some(content))
            .ok_or(Fault::Damaged);
    }
    Ok(None)
}

/// `None` if the files are too large.
pub fn write(files: &[(&str, &[u8])]) -> Option<Vec<u8>> {
    let put = |out: &mut Vec<u8>, fields: &[(usize, usize)]| {
        for &(value, width) in fields {
            out.extend(&u32::try_from(value).ok()?.to_le_bytes()[..width]);
        }
        Some(())
    };
    let (mut archive, mut directory) = (vec![], vec![]);
    for &(name, content) in files {
        let mut packer = DeflateEncoder::new(vec![], Compression::default());
        packer.write_all(content).ok()?;
        let packed = packer.finish().ok()?;
        let description = [
            (VERSION, 2),
            (0, 2),
            (DEFLATED, 2),
            (0, 2),
            (DATE, 2),
            (checksum(content), 4),
            (packed.len(), 4),
            (content.len(), 4),
            (name.len(), 2),
            (0, 2),
        ];
        directory.extend(ENTRY_MAGIC);
        put(&mut directory, &[(VERSION, 2)])?;
        put(&mut directory, &description)?;
        put(
            &mut directory,
            &[(0, 2), (0, 2), (0, 2), (0, 4), (archive.len(), 4)],
        )?;
        directory.extend(name.bytes());
        archive.extend(MAGIC);
        put(&mut archive, &description)?;
        archive.extend(name.bytes().chain(packed));
    }
    let end = [
        (0, 4),
        (files.len(), 2),
        (files.len(), 2),
        (directory.len(), 4),
        (archive.len(), 4),
        (0, 2),
    ];
    archive.extend(directory.iter().chain(END_MAGIC));
    put(&mut archive, &end)?;
    Some(archive)
}
