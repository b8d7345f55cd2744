//! The one way to write files.
//!
//! New content goes to a hidden draft beside its file, which is renamed once it is whole. So after a
//! full disk or a kill, a file is as it was or as it should be. Every error names the file.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock, RwLockReadGuard};

use temp_file::{TempFile, TempFileBuilder};

/// Shared for as long as a draft exists.
static WRITING: RwLock<()> = RwLock::new(());

/// Linux follows a chain of so many symbolic links.
const MAX_LINKS: usize = 40;

/// Calls `end` when no draft exists, and lets none be made meanwhile. It is for a program that is
/// told to stop.
pub fn between_writes(end: impl FnOnce()) {
    let _alone = WRITING.write().unwrap_or_else(PoisonError::into_inner);
    end();
}

/// Replaces or creates the file at `path` in one step, as [`FileSet::replace`] describes.
///
/// # Errors
/// Whatever the file system says. The old file is then as it was.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut set = FileSet::default();
    set.replace(path, bytes)?;
    set.commit()
}

/// Creates the file at `path` in one step, with its folders, and says whether it was absent. A file
/// that is there is left alone.
///
/// # Errors
/// Whatever the file system says. There is then no new file.
#[cfg(feature = "_fstc")]
pub fn create_file(path: &Path, bytes: &[u8]) -> io::Result<bool> {
    let mut set = FileSet::default();
    let is_new = set.create(path, bytes)?;
    set.commit().map(|()| is_new)
}

/// Replaces the file at `path` with what `produce` writes, once that has succeeded. A pipe or a
/// device gets it as it comes.
///
/// # Errors
/// That of `produce`, or whatever the file system says. The old file is then as it was.
#[cfg(feature = "_fstc")]
pub fn replace_file_with<E: From<io::Error>>(
    path: &Path,
    produce: impl FnOnce(&mut dyn Write) -> Result<(), E>,
) -> Result<(), E> {
    if is_special(path) {
        let file = File::create(path).map_err(naming(path))?;
        return produce(&mut NamedWriter { file, path });
    }
    // A stream may run for hours, so it goes to a file with no name, which a kill doesn't leave behind.
    let target = link_target(path);
    let file = tempfile::tempfile_in(folder_of(&target))
        .map_err(in_folder_of(&target))
        .map_err(naming(path))?;
    let mut spool = NamedWriter { file, path };
    produce(&mut spool)?;
    spool.file.rewind().map_err(naming(path))?;
    let mut set = FileSet::default();
    set.replace(path, spool.file)?;
    Ok(set.commit()?)
}

/// Creates the folder that the file `path` is to be in, and those above it.
///
/// # Errors
/// Whatever the file system says.
pub fn create_folder_for(path: &Path) -> io::Result<()> {
    fs::create_dir_all(folder_of(path)).map_err(naming(path))
}

/// Changes to several files. No file changes before [`commit`](Self::commit), by when all the new
/// content is on the disk, so a full disk changes none.
pub struct FileSet {
    /// Each with the path as the caller gave it.
    changes: Vec<(PathBuf, Change)>,
    _writing: RwLockReadGuard<'static, ()>,
}

enum Change {
    Replace {
        draft: TempFile,
        target: PathBuf,
    },
    #[cfg(feature = "_fstc")]
    Create(TempFile),
    Remove,
}

impl Default for FileSet {
    fn default() -> FileSet {
        FileSet {
            changes: vec![],
            _writing: WRITING.read().unwrap_or_else(PoisonError::into_inner),
        }
    }
}

impl FileSet {
    /// Gives `path` this content. The file keeps its permissions, and a symbolic link is followed. A
    /// pipe or a device can't be replaced, so it is written to at once.
    ///
    /// # Errors
    /// Whatever the file system says.
    pub fn replace(&mut self, path: &Path, mut content: impl Read) -> io::Result<()> {
        if is_special(path) {
            let copied = File::create(path).and_then(|mut file| io::copy(&mut content, &mut file));
            return copied.map(drop).map_err(naming(path));
        }
        let target = link_target(path);
        let draft = draft(&target, content).map_err(naming(path))?;
        let change = Change::Replace { draft, target };
        self.changes.push((path.into(), change));
        Ok(())
    }

    /// Gives `path` this content if there is no such file, and says whether that is so. Its folders
    /// are made at once.
    ///
    /// # Errors
    /// Whatever the file system says.
    #[cfg(feature = "_fstc")]
    pub fn create(&mut self, path: &Path, content: impl Read) -> io::Result<bool> {
        if path.is_file() {
            return Ok(false);
        } else if path.symlink_metadata().is_ok() {
            return Err(naming(path)(ErrorKind::AlreadyExists.into()));
        }
        create_folder_for(path)?;
        let draft = draft(path, content).map_err(naming(path))?;
        self.changes.push((path.into(), Change::Create(draft)));
        Ok(true)
    }

    /// Removes the file at `path`.
    pub fn remove(&mut self, path: &Path) {
        self.changes.push((path.into(), Change::Remove));
    }

    /// Makes the changes in the order in which they were given, each in one step.
    ///
    /// # Errors
    /// Whatever the file system says, as when a file to create has appeared meanwhile. The changes
    /// before that one stay.
    pub fn commit(self) -> io::Result<()> {
        for (path, change) in self.changes {
            let changed = match change {
                Change::Replace { draft, target } => {
                    fs::rename(draft.path(), target).map(|()| draft.leak())
                }
                #[cfg(feature = "_fstc")]
                Change::Create(draft) => {
                    let named = tempfile::TempPath::try_from_path(draft.path());
                    draft.leak();
                    named.and_then(|draft| Ok(draft.persist_noclobber(&path)?))
                }
                Change::Remove => fs::remove_file(&path),
            };
            changed.map_err(naming(&path))?;
        }
        Ok(())
    }
}

/// Waits until no other process has locked the folder of the file `path`, and locks it until the
/// result is dropped. It is for a writer that reads the old files first, or changes several.
///
/// There is no lock outside Unix, or on a file system that has none.
#[must_use]
pub fn lock_folder_of(path: &Path) -> Option<File> {
    let folder = File::open(folder_of(&link_target(path))).ok()?;
    while let Err(error) = folder.lock() {
        if error.kind() != ErrorKind::Interrupted {
            return None;
        }
    }
    Some(folder)
}

/// A hidden file beside `target` that holds `content`, with the permissions of `target`.
fn draft(target: &Path, mut content: impl Read) -> io::Result<TempFile> {
    let builder = TempFileBuilder::new().prefix(".fst-").suffix(".tmp");
    let path = builder
        .in_dir(folder_of(target))
        .build()
        .map_err(in_folder_of(target))?;
    let mut file = File::options().write(true).open(path.path())?;
    if let Ok(old) = target.metadata() {
        file.set_permissions(old.permissions())?;
    }
    io::copy(&mut content, &mut file)?;
    // A network file system may tell of a full disk only now.
    file.sync_data()?;
    Ok(path)
}

fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file())
}

/// Where any symbolic links at `path` lead, whether or not a file is there.
fn link_target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), follow);
    chain.take(MAX_LINKS).last().unwrap_or_default()
}

fn folder_of(path: &Path) -> &Path {
    let named = path.parent().filter(|&folder| folder != Path::new(""));
    named.unwrap_or(Path::new("."))
}

/// Rewords an error in making a temporary file beside `target`, since that file's name would only puzzle.
fn in_folder_of(target: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| {
        let folder = folder_of(target).display();
        let message = match error.kind() {
            ErrorKind::NotFound => format!("there is no folder `{folder}`"),
            kind => format!("no file can be made in `{folder}`: {kind}"),
        };
        io::Error::new(error.kind(), message)
    }
}

/// Puts `path` in the message of an error, and keeps its kind.
fn naming(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| {
        let message = format!("cannot write `{}`: {error}", path.display());
        io::Error::new(error.kind(), message)
    }
}

/// A file whose errors name `path`.
struct NamedWriter<'a> {
    file: File,
    path: &'a Path,
}

impl Write for NamedWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(naming(self.path))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush().map_err(naming(self.path))
    }
}

#[cfg(all(test, feature = "_fstc"))]
mod tests {
    use super::*;

    /// Content whose copy fails as on a full disk.
    struct Full;

    impl Read for Full {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(ErrorKind::StorageFull.into())
        }
    }

    #[test]
    fn a_set_that_fails_changes_no_file_and_leaves_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let [old, new, last] = ["old", "new", "last"].map(|name| folder.path().join(name));
        fs::write(&old, "old").unwrap();
        let mut set = FileSet::default();
        set.replace(&old, &b"changed"[..]).unwrap();
        assert!(set.create(&new, &b"new"[..]).unwrap());
        let error = set.create(&last, b"half".chain(Full)).unwrap_err();
        drop(set);
        assert_eq!(error.kind(), ErrorKind::StorageFull);
        assert!(error.to_string().contains("last`"), "{error}");
        assert_eq!(fs::read(old).unwrap(), b"old");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[test]
    fn a_file_is_created_only_once() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("deep/er/file");
        assert!(create_file(&path, b"first").unwrap());
        assert!(!create_file(&path, b"second").unwrap());
        assert_eq!(fs::read(path).unwrap(), b"first");
    }

    #[test]
    fn a_file_that_appears_before_the_commit_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        let mut set = FileSet::default();
        set.create(&path, &b"ours"[..]).unwrap();
        fs::write(&path, "theirs").unwrap();
        assert_eq!(set.commit().unwrap_err().kind(), ErrorKind::AlreadyExists);
        assert_eq!(fs::read(path).unwrap(), b"theirs");
    }

    #[cfg(unix)]
    #[test]
    fn a_link_is_followed_even_to_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("link");
        std::os::unix::fs::symlink("target", &link).unwrap();
        replace_file(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(folder.path().join("target")).unwrap(), b"new");
    }
}
