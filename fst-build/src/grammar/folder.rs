//! One grammar for each subfolder of a folder.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use super::Grammar;
use super::cargo::fail;
use super::makers::{Folders, is_project, named_by};
use super::watch::watch;
use crate::formats::{Env, Format};
use crate::source::{Code, Diagnostics, Parsed, Report};
use fst_build_core::sort::SharedSort;

/// Builds one grammar for each subfolder of `folder`, named after the subfolder.
///
/// A grammar's sources are the files in its subfolder, at any depth, that have a known extension:
/// lexicons first, and then by file name. Hidden files, and files that another source includes,
/// are left out. A `.dix`, `.dic` or `.pmscript` file beside sources of another format is an error,
/// since it is usually another grammar than theirs. Cargo runs the build script again when a file is added, removed or changed.
///
/// ```no_run
/// // grammars/finnish/nouns.lexd and grammars/finnish/rules.twol make the grammar "finnish".
/// fst_build::build_dir("grammars");
/// ```
///
/// The errors of all faulty grammars are reported, as by [`Grammar::build`]. For options, use [`Grammar`].
pub fn build_dir(folder: impl AsRef<Path>) {
    let folder = folder.as_ref();
    watch(folder);
    let grammars = find(folder).unwrap_or_else(|report| fail(&Grammar::new("").refuse(report)));
    let faults: Vec<_> = grammars
        .iter()
        .filter_map(|grammar| grammar.build_or_hand_over().err())
        .flat_map(|faults| faults.0)
        .collect();
    if !faults.is_empty() {
        fail(&Diagnostics(faults));
    }
}

fn entries(walk: WalkDir) -> Parsed<Vec<DirEntry>> {
    let visible = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with(['.', '#'])
    };
    let all = walk
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(visible)
        .collect::<Result<_, _>>();
    all.map_err(|error| {
        Report::maybe_at(Code::Io, None, error.to_string())
            .help("paths start at the folder of Cargo.toml")
    })
}

/// Refuses a dictionary or a tokeniser beside sources of another format.
fn check_one_grammar(sources: &[(Format, PathBuf)]) -> Parsed<()> {
    let stands_alone = |format| matches!(format, Format::Pmatch | Format::Hunspell | Format::Dix);
    if let Some((format, path)) = sources.iter().find(|(format, _)| stands_alone(*format))
        && let Some((_, other)) = sources.iter().find(|(other, _)| other != format)
    {
        let message = format!(
            "`{}` and `{}` may be two grammars",
            path.display(),
            other.display()
        );
        return Err(Report::maybe_at(Code::NameClash, None, message)
            .help("give each a subfolder of its own, or list them in order in a project file"));
    }
    Ok(())
}

fn find(folder: &Path) -> Parsed<Vec<Grammar>> {
    let mut grammars = vec![];
    for subfolder in entries(WalkDir::new(folder).max_depth(1))?
        .iter()
        .filter(|entry| entry.depth() == 1 && entry.file_type().is_dir())
    {
        let files = entries(WalkDir::new(subfolder.path()))?
            .into_iter()
            .filter(|entry| entry.file_type().is_file());
        let mut sources: Vec<(Format, PathBuf)> = files
            .filter_map(|file| Some((Format::of_path(file.path())?, file.into_path())))
            .collect();
        // Any faults that this meets are reported when the grammar is built.
        let env = Env::default();
        sources.retain(|(format, path)| *format != Format::Project || is_project(&env, path));
        // Other programs have `.dic` files too. A dictionary begins with the one that has affixes.
        let has_affixes = |format: Format, path: &Path| {
            format == Format::Hunspell && path.with_extension("aff").is_file()
        };
        if !sources
            .iter()
            .any(|(format, path)| has_affixes(*format, path))
        {
            sources.retain(|(format, _)| *format != Format::Hunspell);
        }
        sources.shared_sort_by_key(|(format, path)| {
            (
                !format.is_lexicon(),
                !has_affixes(*format, path),
                path.file_name().map(ToOwned::to_owned),
            )
        });
        let folders = Folders::default();
        // A tokeniser names its analyser, but doesn't take its place.
        let included: FxHashSet<PathBuf> = sources
            .iter()
            .filter(|(format, _)| *format != Format::Pmatch)
            .flat_map(|(_, path)| named_by(&env, &folders, path))
            .collect();
        sources.retain(|(_, path)| !included.contains(&env.files.identity(path)));
        check_one_grammar(&sources)?;
        if !sources.is_empty() {
            grammars.push(
                Grammar::new(subfolder.file_name().to_string_lossy())
                    .sources(sources.into_iter().map(|(_, path)| path)),
            );
        }
    }
    if grammars.is_empty() {
        let report = Report::maybe_at(
            Code::NoResult,
            None,
            format!(
                "`{}` has no subfolder with a grammar in it",
                folder.display()
            ),
        );
        return Err(report.help("put the sources of each grammar in a subfolder named after it"));
    }
    Ok(grammars)
}

#[cfg(all(test, feature = "dix", feature = "hunspell"))]
mod tests {
    use super::*;

    /// What the one subfolder of `files` compiles to.
    fn grammar_of(files: &[(&str, &str)]) -> Parsed<crate::Compiled> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("g")).unwrap();
        for (name, text) in files {
            std::fs::write(folder.path().join("g").join(name), text).unwrap();
        }
        Ok(find(folder.path())?[0].compile().unwrap())
    }

    const LEXICON: (&str, &str) = ("a.lexc", "LEXICON Root\na # ;");

    #[test]
    fn a_dictionary_or_a_tokeniser_beside_a_lexicon_is_refused() {
        let tokeniser = ("b.pmscript", "regex @bin\"a.hfst\" ;");
        for other in [("b.dix", "<dictionary/>"), tokeniser] {
            let report = grammar_of(&[LEXICON, other]).err().unwrap();
            assert!(report.message.contains(other.0), "{}", report.message);
        }
    }

    #[test]
    fn a_further_dic_file_uses_the_affixes_of_the_first() {
        let files = [
            ("a.dic", "1\nowl\n"),
            ("b.dic", "1\ncat\n"),
            ("b.aff", "SET UTF-8\n"),
        ];
        let compiled = grammar_of(&files).ok().unwrap();
        assert!(compiled.morphology().accepts("owl") && compiled.morphology().accepts("cat"));
    }

    #[test]
    fn a_dic_file_with_no_affixes_is_another_programs() {
        let compiled = grammar_of(&[LEXICON, ("b.dic", "?")]).ok().unwrap();
        assert!(compiled.morphology().accepts("a"));
    }
}
