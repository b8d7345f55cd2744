//! The xfst scripts that recipes print, rewritten to name sources in place of compiled files.

use super::paths;
use super::project::{PARTS, Project, quoted};
use super::translate::{Carried, Piece, Place, Translator, Value};

/// The names that follow each `opening` in `text`, up to a quote.
pub fn names_after<'a>(text: &'a str, opening: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(opening)
        .skip(1)
        .filter_map(|rest| rest.split_once('"'))
        .map(|(name, _)| name)
}

impl Translator {
    pub fn script(&mut self, text: &str, place: &Place<'_>) -> Project {
        let text = format!("! {}\n{text}\n", place.comment());
        Project::of(self.files.add(paths::stem(place.target), "xfscript", text))
    }

    /// Does what `hfst-xfst` would with `input`: it stores the file that is saved.
    pub fn xfst(&mut self, input: Value, place: &Place<'_>) -> Carried<Value> {
        let odd = || format!("`{}` is made by a script of an unusual shape", place.target);
        let Value::Text(pieces, _) = input else {
            return Err(odd());
        };
        let (mut files, mut commands, mut saved) = (vec![], vec![], None);
        for piece in pieces {
            let text = match piece {
                Piece::File(path) => {
                    files.push(path);
                    continue;
                }
                Piece::Missing(reason) => return Err(reason),
                Piece::Literal(text) => text,
            };
            for line in text
                .lines()
                .map(|line| Vec::from_iter(line.split_whitespace()))
            {
                match line[..] {
                    [] | ["quit"] => {}
                    ["save", "stack", name] => saved = Some(place.path(name)),
                    ["load", "stack", name] => commands.push(format!("regex @\"{name}\" ;")),
                    _ => commands.push(line.join(" ")),
                }
            }
        }
        let is_inverted = commands.pop_if(|last| last == "invert net").is_some();
        let result = match (&files[..], commands.is_empty()) {
            ([file], true) => Ok(Project::of(if file.ends_with(".xfscript") {
                file.clone()
            } else {
                format!("xfst:{file}")
            })),
            ([], false) => self.rewritten(&commands.join("\n"), place),
            _ => Err(odd()),
        };
        let result = result.map(|project| {
            Value::Fst(if is_inverted {
                project.inverted()
            } else {
                project
            })
        });
        self.store(saved.ok_or_else(odd)?, result);
        Ok(Value::Text(vec![], vec![]))
    }

    /// `script`, with the sources of the compiled files that it names.
    pub fn rewritten(&mut self, script: &str, place: &Place<'_>) -> Carried<Project> {
        let names: Vec<&str> = names_after(script, "@\"").collect();
        let values = names.iter().map(|name| self.value(&place.path(name)));
        let values: Vec<Value> = values.collect::<Carried<_>>()?;
        let first = match values.first() {
            Some(Value::Fst(project)) => Some(project.clone()),
            _ => None,
        };
        if let (Some(only), [name]) = (&first, &names[..])
            && script == format!("regex @\"{name}\" ;")
        {
            return Ok(only.clone());
        }
        let mut text = script.to_owned();
        for (name, value) in names.into_iter().zip(values) {
            let project = self.project(value, first.as_ref())?;
            let path = place.path(name);
            let source = self.source(
                &project,
                &Place {
                    target: &path,
                    ..*place
                },
            );
            text = text.replace(
                &format!("@\"{name}\""),
                &format!("@{}", quoted(&paths::relative(PARTS, &source))),
            );
        }
        Ok(self.script(&text.replace(" .o. ", "\n    .o. "), place))
    }
}
