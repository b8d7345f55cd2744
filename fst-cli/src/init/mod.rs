//! `init`: turns the Makefiles of a GiellaLT language or an Apertium module into project files.
//!
//! [`make`] finds the recipe for a file, and [`translate`] follows it without running anything. So a
//! language's own changes to the recipes, and other releases of giella-core, need no code here.

mod commands;
mod configure;
mod filters;
mod make;
mod paths;
mod project;
mod scripts;
mod shell;
mod translate;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::Path;

use crate::output::{Failure, print};
use configure::Configuration;
use make::Build;
use project::{FOLDER, PARTS, Project, list};
use translate::{Carried, Translator};

/// The analysers and generators of a GiellaLT language's default build.
const GIELLALT: [&str; 4] = [
    "analyser-gt-desc",
    "analyser-gt-norm",
    "generator-gt-desc",
    "generator-gt-norm",
];
const TOKENISER: &str = "tokeniser-disamb-gt-desc";
const TOKENISERS: &str = "tools/tokenisers";
/// How the names of an Apertium module's products end.
const APERTIUM: [&str; 3] = [".automorf", ".autogen", ".autopgen"];

fn read_text(path: &Path) -> Option<String> {
    let bytes = path.is_file().then(|| fs::read(path).ok())??;
    Some(
        String::from_utf8_lossy(&bytes)
            .trim_start_matches('\u{feff}')
            .into(),
    )
}

/// What `init` would write for a folder.
pub struct Port {
    /// The text of each file, by its path from that folder.
    pub files: BTreeMap<String, String>,
    products: Vec<String>,
    notes: Vec<String>,
}

/// An error says why `root` is no language's folder.
pub fn port(root: &Path) -> Result<Port, String> {
    let configuration = Configuration::new(
        root,
        &read_text(&root.join("configure.ac")).unwrap_or_default(),
    );
    let mut translator = Translator::new(Build::new(root.into(), configuration));
    for repository in translator.build.configuration.missing.clone() {
        translator.notes.insert(format!(
            "`{repository}` is not beside the language, so its words are left out"
        ));
    }
    let outcomes = match translator.build.makefile("src/fst") {
        Some(makefile) => match makefile.missing.first() {
            Some(path) => {
                return Err(format!(
                    "`{path}` is not there; clone giella-core beside the language"
                ));
            }
            None => translator.giellalt(),
        },
        None => translator.apertium(),
    };
    if outcomes.is_empty() {
        return Err(format!(
            "`{}` has no `src/fst/Makefile.am` of GiellaLT's, and no `Makefile.am` that makes Apertium's `automorf`",
            root.display()
        ));
    }
    let mut products = vec![];
    for (name, outcome) in outcomes {
        match outcome {
            Ok(project) => {
                let path = format!("{FOLDER}/{name}.toml");
                translator.files.add_at(
                    path.clone(),
                    &project,
                    &format!("The old build's {name}."),
                );
                products.push(path);
            }
            Err(reason) => {
                _ = translator
                    .notes
                    .insert(format!("{name} is not written, since {reason}"))
            }
        }
    }
    Ok(Port {
        files: translator.files.needed(),
        products,
        notes: translator.notes.into_iter().collect(),
    })
}

impl Translator {
    /// The old build's analysers have the surface on their upper side.
    fn product(&mut self, path: &str, is_analyser: bool) -> Carried<Project> {
        let value = self.value(path)?;
        let project = self.project(value, None)?;
        let is_dictionary = project.sources.iter().any(|source| source.ends_with("dix"));
        Ok(if is_analyser && !is_dictionary {
            project.inverted()
        } else {
            project
        })
    }

    fn giellalt(&mut self) -> Vec<(String, Carried<Project>)> {
        let product = |name: &str| {
            (
                name.into(),
                self.product(
                    &format!("src/fst/{name}.hfst"),
                    name.starts_with("analyser"),
                ),
            )
        };
        let mut products = Vec::from(GIELLALT.map(product));
        products.push((TOKENISER.into(), self.tokeniser()));
        products
    }

    /// The script stays as it is, and finds what it names among the parts.
    fn tokeniser(&mut self) -> Carried<Project> {
        let script = format!("{TOKENISERS}/{TOKENISER}.pmscript");
        let text = read_text(&self.build.root.join(&script))
            .ok_or_else(|| format!("`{script}` is not there"))?;
        let code: String = text
            .split_inclusive('\n')
            .filter(|line| !line.trim_start().starts_with('!'))
            .collect();
        let mut parts = vec![];
        for name in scripts::names_after(&code, "@bin\"") {
            let value = self.value(&paths::join(TOKENISERS, name))?;
            let path = paths::join(
                &format!("{PARTS}/tokeniser"),
                &format!("{}.toml", name.trim_end_matches(".hfst")),
            );
            if !path.starts_with(PARTS) {
                return Err(format!(
                    "its script names `{name}`, which is in another folder"
                ));
            }
            parts.push((
                path,
                self.project(value, None)?,
                format!("What the tokeniser's script calls {name}."),
            ));
        }
        for (path, project, comment) in parts {
            self.files.add_at(path, &project, &comment);
        }
        Ok(Project::of(script).with("search", list(["parts/tokeniser"])))
    }

    fn apertium(&mut self) -> Vec<(String, Carried<Project>)> {
        let rules = self
            .build
            .makefile("")
            .map(|makefile| makefile.rules.clone())
            .unwrap_or_default();
        let mut products = BTreeMap::new();
        // HFST's file comes last and wins, since lttoolbox's is made from it.
        for extension in [".bin", ".hfst"] {
            let names = rules
                .iter()
                .filter_map(|rule| Some((rule.target.strip_suffix(extension)?, &rule.target)));
            products.extend(names.filter(|(name, _)| {
                !name.contains(['/', '%']) && APERTIUM.iter().any(|ending| name.ends_with(ending))
            }));
        }
        let product = |(name, target): (&str, &String)| {
            (
                name.into(),
                self.product(target, name.ends_with(".automorf")),
            )
        };
        products.into_iter().map(product).collect()
    }
}

pub fn run(root: &Path) -> Result<(), Failure> {
    let Port {
        files,
        products,
        notes,
    } = port(root).map_err(Failure::Message)?;
    let mut kept = vec![];
    for (name, text) in &files {
        let path = root.join(name);
        let folder = path.parent().unwrap_or(root);
        match fs::create_dir_all(folder)
            .and_then(|()| File::create_new(&path)?.write_all(text.as_bytes()))
        {
            Err(error) if error.kind() == ErrorKind::AlreadyExists && path.is_file() => {
                kept.push(name)
            }
            Err(error) => {
                return Err(Failure::Message(format!(
                    "cannot write `{}`: {error}",
                    path.display()
                )));
            }
            Ok(()) => {}
        }
    }
    let mut lines: Vec<String> = products
        .iter()
        .filter(|path| !kept.contains(path))
        .map(|path| format!("wrote {path}"))
        .collect();
    lines.push(format!(
        "{} files are new, and {} were there already",
        files.len() - kept.len(),
        kept.len()
    ));
    let differing = kept
        .iter()
        .filter(|name| read_text(&root.join(name)).as_ref() != files.get(**name));
    lines.extend(
        differing
            .map(|name| format!("kept {name}, which differs; delete it to have it written again")),
    );
    lines.extend(notes.iter().map(|note| format!("not carried over: {note}")));
    print(lines.join("\n") + "\n")?;
    if products.is_empty() {
        Err(Failure::Reported)
    } else {
        Ok(())
    }
}
