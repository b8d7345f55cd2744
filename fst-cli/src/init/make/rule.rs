//! A rule, and how its patterns match.

#[derive(Clone)]
pub struct Rule {
    pub target: String,
    pub prerequisites: Vec<String>,
    /// Not expanded yet.
    pub recipe: Vec<String>,
    /// What the `%` of the target stood for.
    pub stem: String,
}

/// What `%` stands for if `pattern` matches `name`.
pub fn stem_of<'a>(pattern: &str, name: &'a str) -> Option<&'a str> {
    match pattern.split_once('%') {
        Some((prefix, suffix)) => name.strip_prefix(prefix)?.strip_suffix(suffix),
        None => (pattern == name).then_some(""),
    }
}

pub fn instantiate(pattern: &str, stem: &str) -> String {
    pattern.replacen('%', stem, 1)
}

impl Rule {
    /// This pattern rule, for `name`. A pattern with no folder matches in any.
    pub fn applied_to(&self, name: &str) -> Option<Rule> {
        let has_folder = self.target.contains('/');
        let (folder, file) = name.split_at(
            name.rfind('/')
                .filter(|_| !has_folder)
                .map_or(0, |slash| slash + 1),
        );
        let stem = stem_of(&self.target, file).filter(|stem| !stem.is_empty())?;
        let fill = |pattern: &String| {
            if pattern.contains('%') {
                format!("{folder}{}", instantiate(pattern, stem))
            } else {
                pattern.clone()
            }
        };
        Some(Rule {
            target: name.into(),
            prerequisites: self.prerequisites.iter().map(fill).collect(),
            recipe: self.recipe.clone(),
            stem: format!("{folder}{stem}"),
        })
    }
}
