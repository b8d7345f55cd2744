//! Which source makes a compiled file, and which files a source reads. All of it is found by
//! parsing.

use std::path::{Path, PathBuf};

use super::project;
use crate::formats::regex::Dialect;
use crate::formats::xfst::Outline;
use crate::formats::{Env, Format, sfst};
use crate::pipeline::Source;

/// The outline of the source at `path`, whose files are read into `scratch`.
fn outline(scratch: &Env, path: &Path) -> Outline {
    let Ok(format) = Source::at(path).format(scratch) else {
        return Outline::default();
    };
    let read = || sfst::read(scratch, path, None).ok();
    let outline = match format {
        Format::Xfst | Format::Regex => {
            read().map(|file| Outline::of(scratch, &file, format.is_script(), Dialect::Hfst))
        }
        Format::Foma => read().map(|file| Outline::of(scratch, &file, true, Dialect::Foma)),
        Format::Sfst => read().map(|file| sfst::outline(scratch, &file)),
        _ => None,
    };
    outline.unwrap_or_default()
}

/// The sources beside `path` that have its stem, and the scripts there that save it; less the
/// script that asks.
fn candidates(env: &Env, path: &Path) -> Vec<PathBuf> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let wanted = env.files.identity(path);
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let mut found = vec![];
    for other in env
        .files
        .list(folder)
        .into_iter()
        .map(|other| folder.join(other))
    {
        // `x.lexc.hfst` is made from `x.lexc`.
        let has_stem =
            other.file_stem() == path.file_stem() || other.file_name() == path.file_stem();
        let Some(format) = Format::of_path(&other).filter(|format| has_stem || format.is_script())
        else {
            continue;
        };
        let identity = env.files.identity(&other);
        let is_compiled = Source::at(&other)
            .format(env)
            .is_ok_and(|format| format == Format::Binary);
        if identity == wanted
            || env.within.last() == Some(&identity)
            || is_compiled
            || !env.files.exists(&other)
        {
            continue;
        }
        let mentions = || {
            env.files
                .read_bytes(&other, None)
                .is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains(&*name))
        };
        let saves = format.is_script()
            && mentions()
            && outline(&env.scratch(), &other)
                .saves
                .iter()
                .any(|saved| env.files.identity(&folder.join(saved)) == wanted);
        if saves || has_stem {
            found.push(other);
        }
    }
    found
}

/// The sources that could make the compiled file at `path`.
pub(super) fn makers(env: &Env, path: &Path) -> Vec<PathBuf> {
    let mut found = candidates(env, path);
    let format = |maker: &PathBuf| Format::of_path(maker);
    // Another compiled file counts only for want of a source, and of the file itself.
    if found
        .iter()
        .any(|maker| !matches!(format(maker), Some(Format::Tables | Format::Att)))
        || env.files.exists(path)
    {
        found.retain(|maker| !matches!(format(maker), Some(Format::Tables | Format::Att)));
    }
    // A source that another of them reads is no rival to that one.
    if found.len() > 1 {
        let read: Vec<PathBuf> = found
            .iter()
            .flat_map(|maker| named_by(env, maker))
            .collect();
        let outermost: Vec<PathBuf> = found
            .iter()
            .filter(|maker| !read.contains(&env.files.identity(maker)))
            .cloned()
            .collect();
        if !outermost.is_empty() {
            return outermost;
        }
    }
    found
}

/// The identities of the other files that the source at `path` makes the compiler read, at any
/// depth.
pub(super) fn named_by(env: &Env, path: &Path) -> Vec<PathBuf> {
    let mut sources = vec![path.to_path_buf()];
    let mut named = vec![env.files.identity(path)];
    while let Some(source) = sources.pop() {
        let mut scratch = env.scratch();
        scratch.within.push(env.files.identity(&source));
        let mut further = vec![];
        if Format::of_path(&source) == Some(Format::Project) {
            let project = scratch
                .read(&source, None)
                .ok()
                .and_then(|file| project::read(&scratch, &file).ok());
            further.extend(
                project
                    .into_iter()
                    .flat_map(|(project, _)| project.sources)
                    .map(|source| source.path),
            );
        }
        for load in outline(&scratch, &source).loads {
            for path in scratch.paths(&load.text, load.span) {
                further.extend(candidates(&scratch, &path));
                further.push(path);
            }
        }
        for path in further {
            if !named.contains(&env.files.identity(&path)) {
                named.push(env.files.identity(&path));
                sources.push(path);
            }
        }
        named.extend(
            scratch
                .files
                .all()
                .iter()
                .map(|file| env.files.identity(&file.name)),
        );
    }
    let own = named[0].clone();
    named.retain(|other| *other != own);
    named
}

/// Whether the `.toml` file at `path` is a project, and not some other program's.
pub(super) fn is_project(env: &Env, path: &Path) -> bool {
    env.read(path, None).is_ok_and(|file| {
        file.text
            .lines()
            .any(|line| line.trim_ascii_start().starts_with("sources"))
    })
}
