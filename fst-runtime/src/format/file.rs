//! The container of a `.tables` file. `docs/tables.md` gives the format.

use alloc::vec::Vec;
use core::fmt;

use xxhash_rust::xxh3::xxh3_64;

use crate::format::layout::LAYOUT_VERSION;
use crate::format::sections::{join_sections, split_sections};
use crate::suggest::tuning::TuningSections;

/// What every `.tables` file begins with.
pub const MAGIC: &[u8; 8] = b"\x89FSTB\r\n\x1a";
/// Changes only if the container or the transducer's encoding does, and then old files need a
/// migration.
pub const FORMAT_VERSION: u32 = 3;
/// The version of a file that needs nothing later, which earlier releases can open too.
const PLAIN_VERSION: u32 = 2;

/// Why some bytes are not a [`Morphology`](crate::Morphology).
///
/// ```
/// use fst_runtime::{Morphology, OpenError};
///
/// assert_eq!(Morphology::from_bytes(b"LEXICON Root").unwrap_err(), OpenError::NotTables);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OpenError {
    /// They are not a `.tables` file.
    NotTables,
    /// The file is truncated or damaged.
    Damaged,
    /// It is from an earlier release. `fstc compile OLD.tables -o NEW.tables` migrates it.
    Older,
    /// It is from a later release.
    Newer,
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            OpenError::NotTables => "this is not a tables file; make one with `fstc compile`",
            OpenError::Damaged => "the tables file is truncated or damaged",
            OpenError::Older => {
                "the tables file has an older layout; migrate it with `fstc compile OLD.tables -o NEW.tables`"
            }
            OpenError::Newer => "the tables file is from a newer release; upgrade fst-runtime",
        })
    }
}

impl core::error::Error for OpenError {}

/// A file whose checksum holds, in any released format.
#[derive(Clone, Copy, Debug)]
pub struct Sealed<'a> {
    /// Its format version.
    pub format: u32,
    /// Its layout version.
    pub layout: u32,
    /// What lies between those and the checksum.
    pub body: &'a [u8],
}

impl<'a> Sealed<'a> {
    /// Checks `bytes`.
    ///
    /// # Errors
    /// If they are no sound file of a format that this release knows.
    pub fn open(bytes: &'a [u8]) -> Result<Self, OpenError> {
        let sealed = Sealed::unchecked(bytes)?;
        let (summed, checksum) = bytes.split_last_chunk().ok_or(OpenError::Damaged)?;
        if xxh3_64(summed) != u64::from_le_bytes(*checksum) {
            Err(OpenError::Damaged)
        } else if sealed.format > FORMAT_VERSION {
            Err(OpenError::Newer)
        } else {
            Ok(sealed)
        }
    }

    /// Takes `bytes` apart, without a look at the checksum.
    pub(crate) fn unchecked(bytes: &'a [u8]) -> Result<Self, OpenError> {
        let Some(rest) = bytes.strip_prefix(MAGIC) else {
            return Err(if MAGIC.starts_with(bytes) {
                OpenError::Damaged
            } else {
                OpenError::NotTables
            });
        };
        let (format, rest) = rest.split_first_chunk().ok_or(OpenError::Damaged)?;
        let (layout, rest) = rest.split_first_chunk().ok_or(OpenError::Damaged)?;
        let (body, _) = rest
            .split_last_chunk::<{ size_of::<u64>() }>()
            .ok_or(OpenError::Damaged)?;
        Ok(Sealed {
            format: u32::from_le_bytes(*format),
            layout: u32::from_le_bytes(*layout),
            body,
        })
    }

    /// Its sections, if it has this release's format and layout.
    ///
    /// # Errors
    /// If it hasn't.
    pub fn contents(&self) -> Result<Contents<'a>, OpenError> {
        if self.layout > LAYOUT_VERSION {
            Err(OpenError::Newer)
        } else if self.format < PLAIN_VERSION || self.layout < LAYOUT_VERSION {
            Err(OpenError::Older)
        } else {
            Contents::split(self.body).ok_or(OpenError::Damaged)
        }
    }
}

/// The sections of a file.
#[derive(Clone, Copy, Debug)]
pub struct Contents<'a> {
    /// Compressed, and only for the compiler to read.
    pub transducer: &'a [u8],
    /// What ranks suggestions.
    pub tuning: &'a [u8],
    /// The tags, as `names.rs` lists them.
    pub tags: &'a [u8],
    /// The layout for analysis.
    pub analyzer: &'a [u8],
    /// The one for generation.
    pub generator: &'a [u8],
    /// The tagger's, or nothing.
    pub model: &'a [u8],
    /// What an lttoolbox dictionary has beside its words, or nothing.
    pub dictionary: &'a [u8],
}

impl<'a> Contents<'a> {
    /// Those of a grammar with no words.
    pub const EMPTY: Self = Contents {
        transducer: &[],
        tuning: &[],
        tags: &[],
        analyzer: &[],
        generator: &[],
        model: &[],
        dictionary: &[],
    };

    /// The sections of a body from version 2 on. The tags and the two layouts depend on its layout
    /// version.
    pub fn split(body: &'a [u8]) -> Option<Self> {
        let plain = || split_sections(body).map(|[a, b, c, d, e]| [a, b, c, d, e, &[], &[]]);
        let [
            transducer,
            tuning,
            tags,
            analyzer,
            generator,
            model,
            dictionary,
        ] = split_sections(body).or_else(plain)?;
        Some(Contents {
            transducer,
            tuning,
            tags,
            analyzer,
            generator,
            model,
            dictionary,
        })
    }

    /// The whole file.
    pub fn to_file(self) -> Vec<u8> {
        let version = if self.model.is_empty()
            && self.dictionary.is_empty()
            && TuningSections::read(self.tuning).fit_version_2()
        {
            PLAIN_VERSION
        } else {
            FORMAT_VERSION
        };
        let mut file = [
            &MAGIC[..],
            &version.to_le_bytes(),
            &LAYOUT_VERSION.to_le_bytes(),
        ]
        .concat();
        join_sections(
            &[
                self.transducer,
                self.tuning,
                self.tags,
                self.analyzer,
                self.generator,
            ],
            &mut file,
        );
        if version == FORMAT_VERSION {
            join_sections(&[self.model, self.dictionary], &mut file);
        }
        file.extend(xxh3_64(&file).to_le_bytes());
        file
    }
}
