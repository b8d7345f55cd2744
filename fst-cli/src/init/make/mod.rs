//! The Makefiles of a language, and the recipe that they have for a file.

mod makefile;
mod rule;
mod variables;

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use super::configure::Configuration;
use super::paths;
pub use makefile::Makefile;
use rule::Rule;

/// GiellaLT's longest chain of rules has about 20. Patterns can make endless ones.
const MOST_CHAINED: usize = 48;
const MOST_SEARCHES: usize = 200_000;
/// What the old build makes is never taken for a source, even if it is there.
const BUILT: [&str; 7] = [
    ".hfst", ".hfstol", ".pmhfst", ".bin", ".gz", ".foma", ".xfst",
];

/// How one file is made.
pub struct Recipe {
    /// Where its commands run.
    pub folder: String,
    /// Taken from the language's folder.
    pub prerequisites: Vec<String>,
    pub commands: Vec<String>,
}

pub struct Build {
    pub root: PathBuf,
    pub configuration: Configuration,
    makefiles: HashMap<String, Option<Rc<Makefile>>>,
    /// The files that have a recipe.
    recipes: HashMap<String, Rc<Recipe>>,
    /// The files whose recipes are being looked for, and the pattern rules that are being tried.
    open: Vec<String>,
    tried: Vec<(String, usize)>,
    searches: usize,
}

impl Build {
    pub fn new(root: PathBuf, configuration: Configuration) -> Build {
        Build {
            root,
            configuration,
            makefiles: HashMap::new(),
            recipes: HashMap::new(),
            open: vec![],
            tried: vec![],
            searches: 0,
        }
    }

    pub fn makefile(&mut self, folder: &str) -> Option<Rc<Makefile>> {
        let read = || Makefile::read(&self.root, folder, &self.configuration).map(Rc::new);
        self.makefiles
            .entry(folder.into())
            .or_insert_with(read)
            .clone()
    }

    pub fn exists(&self, path: &str) -> bool {
        self.root.join(path).is_file()
    }

    /// Whether `path` is there, and is no product of the build.
    pub fn is_source(&self, path: &str) -> bool {
        let is_built = BUILT.iter().any(|ending| path.ends_with(ending))
            || [".generated/", "generated_files/", ".deps/"]
                .iter()
                .any(|folder| path.contains(folder));
        !is_built && self.exists(path)
    }

    /// The recipe for `path`, from the nearest Makefile above it.
    pub fn recipe(&mut self, path: &str) -> Option<Rc<Recipe>> {
        self.searches += 1;
        let is_endless = self.open.len() > MOST_CHAINED || self.searches > MOST_SEARCHES;
        if let Some(known) = self.recipes.get(path) {
            return Some(known.clone());
        } else if is_endless
            || path.starts_with(['.', '/']) && !path.starts_with(".deps")
            || self.open.iter().any(|other| other == path)
        {
            return None;
        }
        let mut folders = path
            .rmatch_indices('/')
            .map(|(slash, _)| &path[..slash])
            .chain([""]);
        let makefile = folders.find_map(|folder| self.makefile(folder))?;
        self.open.push(path.into());
        let rule = self.rule(&makefile, &paths::relative(&makefile.folder, path));
        self.open.pop();
        let rule = rule?;
        let recipe = Rc::new(Recipe {
            folder: makefile.folder.clone(),
            prerequisites: rule
                .prerequisites
                .iter()
                .map(|name| paths::join(&makefile.folder, name))
                .collect(),
            commands: makefile.commands(&rule),
        });
        self.recipes.insert(path.into(), recipe.clone());
        Some(recipe)
    }

    /// As in GNU make: the last rule that names it; or else, of the pattern rules whose
    /// prerequisites can be had, the first with the shortest stem.
    fn rule(&mut self, makefile: &Makefile, name: &str) -> Option<Rule> {
        let rules = makefile
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| !rule.recipe.is_empty());
        if let Some((_, rule)) = rules.clone().rfind(|(_, rule)| rule.target == name) {
            return Some(rule.clone());
        }
        let mut matching: Vec<(usize, Rule)> = rules
            .filter_map(|(number, rule)| Some((number, rule.applied_to(name)?)))
            .collect();
        matching.sort_by_key(|(_, rule)| rule.stem.len());
        matching.into_iter().find_map(|(number, rule)| {
            // A rule that adds to a name could follow itself for ever.
            let key = (makefile.folder.clone(), number);
            let lengthens = rule
                .prerequisites
                .first()
                .is_some_and(|first| first.len() > name.len());
            if lengthens && self.tried.iter().filter(|other| **other == key).count() > 1 {
                return None;
            }
            self.tried.push(key);
            let is_possible = rule.prerequisites.iter().all(|other| {
                let path = paths::join(&makefile.folder, other);
                // Apertium's macros make `.deps/.d`.
                path.ends_with("/.d") || self.is_source(&path) || self.recipe(&path).is_some()
            });
            self.tried.pop();
            is_possible.then_some(rule)
        })
    }
}
