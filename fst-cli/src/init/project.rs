//! The files that `init` writes: a project for each product, and the parts that those name.

use std::collections::BTreeMap;

use super::paths;

pub const FOLDER: &str = "fst";
pub const PARTS: &str = "fst/parts";

/// A transducer of the old build.
#[derive(Clone, Default, PartialEq)]
pub struct Project {
    /// Each is taken from the language's folder, and may have a format and `:` before it.
    pub sources: Vec<String>,
    /// Each key with its value, in TOML.
    pub options: Vec<(&'static str, String)>,
    pub is_inverted: bool,
    /// What its sources lack.
    pub remarks: Vec<String>,
}

/// A string in TOML.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// An array in TOML. A long one has a line for each item.
pub fn list<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    const LONGEST_LINE: usize = 80;
    let items: Vec<String> = items
        .into_iter()
        .map(|item| quoted(item.as_ref()))
        .collect();
    let line = items.join(", ");
    if items.len() < 2 || line.len() < LONGEST_LINE {
        return format!("[{line}]");
    }
    format!("[\n    {},\n]", items.join(",\n    "))
}

impl Project {
    pub fn of(source: impl Into<String>) -> Project {
        Project {
            sources: vec![source.into()],
            ..Project::default()
        }
    }

    pub fn with(mut self, key: &'static str, value: impl Into<String>) -> Project {
        self.options.push((key, value.into()));
        self
    }

    pub fn inverted(self) -> Project {
        Project {
            is_inverted: !self.is_inverted,
            ..self
        }
    }

    /// Whether its options are only about reading its sources, so that more can follow those.
    pub fn is_open(&self) -> bool {
        self.options
            .iter()
            .all(|(key, _)| ["skip_lines", "align_strings", "resolve_left"].contains(key))
    }

    fn to_toml(&self, folder: &str, comment: &str) -> String {
        let source = |source: &String| match source.split_once(':') {
            Some((format, path)) => format!("{format}:{}", paths::relative(folder, path)),
            None => paths::relative(folder, source),
        };
        let comments = comment
            .lines()
            .chain(self.remarks.iter().map(String::as_str));
        let mut lines: Vec<String> = comments.map(|line| format!("# {line}")).collect();
        lines.push(format!(
            "sources = {}",
            list(self.sources.iter().map(source))
        ));
        lines.extend(
            self.options
                .iter()
                .map(|(key, value)| format!("{key} = {value}")),
        );
        lines.extend(self.is_inverted.then(|| "invert = true".into()));
        lines.join("\n") + "\n"
    }
}

/// The text of each file, by its path.
#[derive(Default)]
pub struct Files {
    texts: BTreeMap<String, String>,
    /// The projects that have a file, and those files that are needed by name.
    projects: Vec<(Project, String)>,
    roots: Vec<String>,
}

impl Files {
    /// Adds a part, under `stem` unless that is taken, and gives its path.
    pub fn add(&mut self, stem: &str, extension: &str, text: String) -> String {
        if let Some((path, _)) = self.texts.iter().find(|(_, other)| **other == text) {
            return path.clone();
        }
        let numbered = (2..).map(|number| format!("{stem}-{number}"));
        let is_free = |name: &String| {
            !self
                .texts
                .keys()
                .any(|path| paths::stem(path) == name && path.starts_with(PARTS))
        };
        let name = [stem.to_owned()]
            .into_iter()
            .chain(numbered)
            .find(is_free)
            .unwrap_or_default();
        let path = format!("{PARTS}/{name}.{extension}");
        self.texts.insert(path.clone(), text);
        path
    }

    /// The path of a source that is all of `project`.
    pub fn source_of(&mut self, project: &Project, stem: &str, comment: &str) -> String {
        if let [only] = &project.sources[..]
            && *project == Project::of(only)
            && !only.contains(':')
        {
            return only.clone();
        } else if let Some((_, path)) = self.projects.iter().find(|(other, _)| other == project) {
            return path.clone();
        }
        let path = self.add(stem, "toml", project.to_toml(PARTS, comment));
        self.projects.push((project.clone(), path.clone()));
        path
    }

    /// Adds a project that must be at `path`.
    pub fn add_at(&mut self, path: String, project: &Project, comment: &str) {
        self.texts.insert(
            path.clone(),
            project.to_toml(paths::split(&path).0, comment),
        );
        self.roots.push(path);
    }

    /// The files that some product needs. One that failed may have left others.
    pub fn needed(mut self) -> BTreeMap<String, String> {
        let mut needed = BTreeMap::new();
        while let Some(path) = self.roots.pop() {
            let Some(text) = self.texts.remove(&path) else {
                continue;
            };
            let is_named = |other: &&String| text.contains(&format!("{}\"", paths::split(other).1));
            self.roots
                .extend(self.texts.keys().filter(is_named).cloned());
            needed.insert(path, text);
        }
        needed
    }
}
