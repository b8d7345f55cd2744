//! Tells Cargo when to run a build script again.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::time::SystemTime;

use crate::source::{Dependency, Seen};

/// Cargo is to watch `path`: a file, or a folder with all that is in it.
pub fn watch(path: &Path) {
    // A directive is one trimmed line of UTF-8. What can't be spelt so is watched through its
    // folder.
    let fits = |text: &&str| !text.contains(char::is_control) && text.trim() == *text;
    if let Some(text) = path.ancestors().find_map(|path| path.to_str().filter(fits)) {
        println!(
            "cargo::rerun-if-changed={}",
            if text.is_empty() { "." } else { text }
        );
    }
}

/// Watches what a grammar read, and the paths at which a new file would change it. `links` is a
/// folder for this to use.
///
/// Cargo takes a watched path that doesn't exist to have changed, and would build again every time.
/// In a watched folder, though, it passes over a link that leads nowhere, until the day that it
/// leads somewhere.
pub fn watch_all(dependencies: &[Dependency], links: &Path) {
    let (absent, present): (Vec<&Dependency>, _) = dependencies
        .iter()
        .partition(|found| found.seen == Seen::Nothing);
    present.iter().for_each(|found| watch(&found.path));
    if absent.is_empty() {
        return;
    }
    match link_all(&absent, links) {
        Ok(()) => watch(links),
        Err(_) => absent
            .iter()
            .filter_map(|found| found.path.parent())
            .for_each(watch),
    }
}

fn link_all(absent: &[&Dependency], links: &Path) -> io::Result<()> {
    _ = fs::remove_dir_all(links);
    fs::create_dir_all(links)?;
    for (number, found) in absent
        .iter()
        .filter(|found| !found.path.exists())
        .enumerate()
    {
        link(&found.path, &links.join(number.to_string()))?;
    }
    // Otherwise the folder itself would be newer than this run.
    File::open(links)?.set_modified(SystemTime::UNIX_EPOCH)
}

/// Makes a symbolic link at `link`.
///
/// # Errors
/// Whatever the file system says, and always where links need special rights.
pub fn link(target: &Path, link: &Path) -> io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::symlink(std::path::absolute(target)?, link);
    #[cfg(not(unix))]
    return Err(io::Error::other(format!(
        "cannot link `{}` to `{}`",
        link.display(),
        target.display()
    )));
}
