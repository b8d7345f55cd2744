//! Where the compiler's files come from: the disk, or memory in front of it.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::fingerprint;

/// What is at a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// A plain file of so many bytes.
    File(u64),
    Folder,
    /// A pipe or a device.
    Special,
    Nothing,
}

pub trait FileSystem: fmt::Debug + Send + Sync {
    fn entry(&self, path: &Path) -> Entry;

    /// The first `most` bytes of a file, or all of a shorter one.
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>>;

    /// The names in `folder`, in any order. There are none if it can't be read.
    fn names(&self, folder: &Path) -> Vec<OsString>;

    /// The one spelling of a path that exists.
    fn canonical(&self, path: &Path) -> Option<PathBuf>;

    /// Whether `path` can change between builds, so that Cargo and the cache must know of it.
    fn is_watched(&self, _path: &Path) -> bool {
        true
    }
}

#[derive(Debug)]
pub struct Disk;

impl FileSystem for Disk {
    fn entry(&self, path: &Path) -> Entry {
        match path.metadata() {
            Ok(found) if found.is_file() => Entry::File(found.len()),
            Ok(found) if found.is_dir() => Entry::Folder,
            Ok(_) => Entry::Special,
            Err(_) => Entry::Nothing,
        }
    }

    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let file = std::fs::File::open(path)?;
        let mut bytes = Vec::with_capacity(file.metadata()?.len().min(most) as usize);
        file.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn names(&self, folder: &Path) -> Vec<OsString> {
        let entries = folder.join(".").read_dir().into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name()).collect()
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok()
    }
}

/// Files that a program has handed over, by their paths from the grammar's root.
#[derive(Clone, Default)]
pub struct Memory(BTreeMap<PathBuf, Arc<[u8]>>);

/// The cache's key is made from this, so it must tell contents apart.
impl fmt::Debug for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files = self
            .0
            .iter()
            .map(|(path, bytes)| (path, fingerprint(bytes)));
        f.debug_map().entries(files).finish()
    }
}

impl Memory {
    pub fn insert(&mut self, path: &Path, bytes: &[u8]) {
        self.0.insert(path.into(), bytes.into());
    }

    /// These files under `root`, and the disk for every other path.
    pub fn over_disk(&self, root: &Path) -> Arc<dyn FileSystem> {
        if self.0.is_empty() {
            return Arc::new(Disk);
        }
        let placed =
            |(path, bytes): (&PathBuf, &Arc<[u8]>)| (normal(&root.join(path)), bytes.clone());
        Arc::new(Memory(self.0.iter().map(placed).collect()))
    }

    /// The rest of each path that leads through `folder`.
    fn below(&self, folder: &Path) -> impl Iterator<Item = &Path> {
        let folder = normal(folder);
        self.0
            .keys()
            .filter_map(move |path| path.strip_prefix(&folder).ok())
    }
}

/// `path` from the root of the disk, with no `.` or `..`.
fn normal(path: &Path) -> PathBuf {
    let whole = std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.into());
    let mut normal = PathBuf::new();
    for component in whole.components() {
        match component {
            Component::ParentDir => _ = normal.pop(),
            other => normal.push(other),
        }
    }
    normal
}

impl FileSystem for Memory {
    fn entry(&self, path: &Path) -> Entry {
        match self.0.get(&normal(path)) {
            Some(bytes) => Entry::File(bytes.len() as u64),
            None if self.below(path).next().is_some() => Entry::Folder,
            None => Disk.entry(path),
        }
    }

    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        match self.0.get(&normal(path)) {
            Some(bytes) => Ok(bytes[..(bytes.len() as u64).min(most) as usize].to_vec()),
            None => Disk.read(path, most),
        }
    }

    fn names(&self, folder: &Path) -> Vec<OsString> {
        let mut names = Disk.names(folder);
        names.extend(
            self.below(folder)
                .filter_map(|rest| Some(rest.iter().next()?.into())),
        );
        names
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        let is_held = self.below(path).next().is_some();
        is_held
            .then(|| normal(path))
            .or_else(|| Disk.canonical(path))
    }

    fn is_watched(&self, path: &Path) -> bool {
        !self.0.contains_key(&normal(path))
    }
}
