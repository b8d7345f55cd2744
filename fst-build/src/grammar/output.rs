//! Writing files so that nothing is lost: not an input, not a source, and not half a file.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{PoisonError, RwLock};

use crate::formats::{Env, Format};
use crate::pipeline::Source;
use crate::source::{Code, Entry, Parsed, Report, decode};

/// Shared for as long as a temporary file exists.
static WRITING: RwLock<()> = RwLock::new(());

/// Grammar sources that we don't read under these extensions.
const OTHER_SOURCES: [&str; 7] = ["script", "dix", "acx", "metadix", "pmscript", "cg3", "rlx"];
/// A text with a line that begins in one of these ways is a grammar, whatever its name.
const HEADINGS: [&str; 8] = [
    "LEXICON ",
    "PATTERNS",
    "Multichar_Symbols",
    "Alphabet",
    "ALPHABET",
    "define ",
    "regex ",
    "read regex",
];
/// So much of a file is searched for them, which reaches past a licence in comments.
const SEARCHED_BYTES: usize = 1 << 16;

/// Calls `end` when no temporary file exists, and lets none be made meanwhile. It is for a program
/// that is told to stop.
pub fn between_writes(end: impl FnOnce()) {
    let _alone = WRITING.write().unwrap_or_else(PoisonError::into_inner);
    end();
}

/// Replaces the file at `path` in one step, so that no reader ever sees part of it. It keeps its
/// permissions.
///
/// # Errors
/// Whatever the file system says; the old file is then as it was.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    // A device or pipe can't be replaced, and a link should be followed.
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let number = COUNT.fetch_add(1, Ordering::Relaxed);
    let draft = path.with_file_name(format!(".fst-{}-{number}.tmp", std::process::id()));
    let write = || {
        let mut file = File::create(&draft)?;
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        file.write_all(bytes)
    };
    let _writing = WRITING.read().unwrap_or_else(PoisonError::into_inner);
    let written = write().and_then(|()| fs::rename(&draft, &path));
    if written.is_err() {
        _ = fs::remove_file(&draft);
    }
    written
}

/// Whether both paths lead to one plain file, by any links.
fn is_same_file(first: &Path, second: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        let found = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some((found.dev(), found.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| path.canonicalize().ok().filter(|path| path.is_file());
    identity(first).is_some_and(|first| Some(first) == identity(second))
}

pub(super) fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_ascii_lowercase()
}

/// Whether there is a file at `path` that someone has written as part of a grammar.
fn is_source(path: &Path) -> bool {
    let env = Env::default();
    if !matches!(env.files.entry(path), Entry::File(1..)) {
        return false;
    }
    match Source::at(path).format(&env) {
        Ok(format) => !matches!(format, Format::Tables | Format::Binary | Format::Att),
        Err(_) => {
            let head = env.files.head(path, SEARCHED_BYTES);
            let text = decode(&head, None).unwrap_or_else(|undecodable| undecodable.before);
            let is_heading = |line: &str| HEADINGS.iter().any(|start| line.starts_with(start));
            OTHER_SOURCES.contains(&&*extension(path)) || text.lines().any(is_heading)
        }
    }
}

/// Fails if writing to `path` would destroy one of `inputs`, or a grammar source.
pub(super) fn check<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Parsed<()> {
    let what = if inputs.into_iter().any(|input| is_same_file(path, input)) {
        "one of the inputs"
    } else if is_source(path) {
        "a grammar source"
    } else {
        return Ok(());
    };
    let message = format!("`{}` is {what}, so it is not written over", path.display());
    Err(Report::maybe_at(Code::Io, None, message).help("give the output another name"))
}
