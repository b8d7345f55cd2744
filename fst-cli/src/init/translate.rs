//! Follows the recipes of the old build, and works out what each file would hold.

use std::collections::{BTreeSet, HashMap};

use super::make::Build;
use super::project::{Files, Project};
use super::{paths, shell};

/// A real build is under 40 files deep.
const MOST_DEPTH: usize = 64;

/// Some of a text.
#[derive(Clone, PartialEq)]
pub enum Piece {
    File(String),
    Literal(String),
    /// What only a program could make, and why.
    Missing(String),
}

#[derive(Clone)]
pub enum Value {
    /// Its pieces, less the lines that have any of the strings.
    Text(Vec<Piece>, Vec<String>),
    Fst(Project),
    /// A filter that a script makes from the alphabet of a grammar: its name, and the options that
    /// stand for it.
    Filter(String, Project),
}

impl Value {
    pub fn text(piece: Piece) -> Value {
        Value::Text(vec![piece], vec![])
    }
}

/// An error says why something can't be carried over.
pub type Carried<T> = Result<T, String>;

pub struct Translator {
    pub build: Build,
    pub files: Files,
    /// What the products lack.
    pub notes: BTreeSet<String>,
    values: HashMap<String, Carried<Value>>,
    depth: usize,
}

/// The recipe that is being followed.
pub struct Place<'a> {
    pub target: &'a str,
    pub folder: &'a str,
}

impl Place<'_> {
    pub fn path(&self, name: &str) -> String {
        paths::join(self.folder, name)
    }

    pub fn comment(&self) -> String {
        format!("From the recipe for {}.", self.target)
    }
}

impl Translator {
    pub fn new(build: Build) -> Self {
        Translator {
            build,
            files: Files::default(),
            notes: BTreeSet::new(),
            values: HashMap::new(),
            depth: 0,
        }
    }

    pub fn store(&mut self, path: String, value: Carried<Value>) {
        self.values.insert(path, value);
    }

    pub fn value(&mut self, path: &str) -> Carried<Value> {
        if let Some(known) = self.values.get(path) {
            return known.clone();
        } else if self.build.is_source(path) {
            return Ok(Value::text(Piece::File(path.into())));
        } else if self.depth >= MOST_DEPTH {
            return Err(format!("the recipe for `{path}` is nested too deep"));
        }
        self.store(
            path.into(),
            Err(format!("the recipe for `{path}` doesn't write it")),
        );
        self.depth += 1;
        let mut value = self.follow(path);
        self.depth -= 1;
        let is_partial = |value: &Value| matches!(value, Value::Text(pieces, _) if pieces.iter().any(|piece| matches!(piece, Piece::Missing(_))));
        if value.as_ref().map_or(true, is_partial)
            && path.ends_with(".lexc")
            && !path.contains(".generated/")
            && self.build.exists(path)
        {
            self.notes.insert(format!(
                "a script generates `{path}`; the copy that is there is used"
            ));
            value = Ok(Value::text(Piece::File(path.into())));
        }
        self.store(path.into(), value.clone());
        value
    }

    fn follow(&mut self, target: &str) -> Carried<Value> {
        let recipe = self
            .build
            .recipe(target)
            .ok_or_else(|| format!("`{target}` is not there, and no rule makes it"))?;
        if let Some(filter) = self.generated_filter(target, &recipe) {
            return filter;
        }
        let place = Place {
            target,
            folder: &recipe.folder,
        };
        for pipeline in recipe
            .commands
            .iter()
            .flat_map(|line| shell::pipelines(line))
        {
            let mut flowing = None;
            for command in &pipeline {
                let input = command
                    .input
                    .as_ref()
                    .map(|name| self.value(&place.path(name)))
                    .or(flowing);
                let output = self.run(&command.words, input, &place);
                flowing = match &command.output {
                    Some((name, appends)) => {
                        let earlier = appends.then(|| self.value(&place.path(name)));
                        let whole = match earlier {
                            Some(earlier) => concatenate(vec![earlier, output]),
                            None => output,
                        };
                        self.store(place.path(name), whole);
                        None
                    }
                    None => Some(output),
                };
            }
            // A program that we don't know may have been the one to write the target.
            if let (Some(Err(reason)), Some(Err(_))) = (flowing, self.values.get(target)) {
                self.store(target.into(), Err(reason));
            }
        }
        self.value(target)
    }

    /// `value` as a transducer. A filter is made over the alphabet of `grammar`.
    pub fn project(&mut self, value: Value, grammar: Option<&Project>) -> Carried<Project> {
        match value {
            Value::Fst(project) => Ok(project),
            Value::Filter(name, options) => {
                let path = self.filter(&name, options, grammar)?;
                Ok(Project::of(path))
            }
            Value::Text(..) => Err("a tool is given text where it wants a transducer".into()),
        }
    }

    /// The path of a source that is all of `project`.
    pub fn source(&mut self, project: &Project, place: &Place<'_>) -> String {
        self.files
            .source_of(project, paths::stem(place.target), &place.comment())
    }
}

/// What `cat` makes of `values`. Text that can't be had leaves a gap.
pub fn concatenate(mut values: Vec<Carried<Value>>) -> Carried<Value> {
    if values.len() == 1 {
        return values.remove(0);
    }
    let (mut all, mut skipped) = (vec![], vec![]);
    for value in values {
        match value {
            Ok(Value::Text(pieces, skips)) => {
                all.extend(pieces);
                skipped.extend(skips);
            }
            Ok(_) => return Err("transducers are joined into an archive".into()),
            Err(reason) => all.push(Piece::Missing(reason)),
        }
    }
    const MOST_PIECES: usize = 10_000;
    if all.len() + skipped.len() > MOST_PIECES {
        return Err("a text is made of too many files".into());
    }
    Ok(Value::Text(all, skipped))
}
