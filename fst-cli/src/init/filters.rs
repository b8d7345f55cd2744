//! The filters that giella-core's scripts generate from a grammar's alphabet, as options.

use std::collections::BTreeSet;

use super::commands::LEXICON_COMMENT;
use super::make::Recipe;
use super::project::{PARTS, Project, list, quoted};
use super::translate::{Carried, Place, Translator, Value};
use super::{paths, read_text};

const LEXICON: &str = "src/fst/morphology/lexicon.hfst";

impl Translator {
    /// What `target` holds, if `recipe` runs one of those scripts.
    pub fn generated_filter(&mut self, target: &str, recipe: &Recipe) -> Option<Carried<Value>> {
        let commands = recipe.commands.join(" ");
        let scripts = commands
            .split([' ', '\t', ';'])
            .filter(|word| word.contains("/scripts/") && word.contains("regex."));
        let scripts: Vec<String> = scripts
            .map(|word| paths::join(&recipe.folder, word))
            .collect();
        // A recipe tries a script for this kind of tag, and then the general one.
        let script = scripts
            .iter()
            .find(|path| self.build.exists(path))
            .or(scripts.last())?;
        let text = read_text(&self.build.root.join(script)).unwrap_or_default();
        let name = paths::stem(script)
            .trim_end_matches("_regex")
            .trim_end_matches("-regex");
        let unknown = || format!("`{target}` needs `{}`", paths::split(script).1);
        let mut tags = || self.pattern_of_tags(recipe).ok_or_else(unknown);
        let options = Project::default();
        let options = match name {
            "taglist2remove_tags" => tags().map(|tags| options.with("hide_tags", list([tags]))),
            "taglist2remove_semantic_tags" => tags().map(|tags| {
                let keepers = super::scripts::names_after(&text, "|| \\\\\"");
                options
                    .with("hide_tags", list([tags]))
                    .with("unless_after", list(keepers))
            }),
            "taglist2make_optional_tags" => {
                tags().map(|tags| options.with("optional_tags", list([tags])))
            }
            "taglist2remove_strings" if !commands.contains("modifications") => {
                tags().map(|tags| options.with("skip_tags", list([tags])))
            }
            "taglist2reorder_semantic_tags" => tags().map(|tags| {
                let passed = super::scripts::names_after(&text, "\nPOSes=\"")
                    .flat_map(str::split_whitespace);
                let row = |word: &str| {
                    format!(
                        "{tags} {}",
                        word.replace('%', "").replace('_', " ").replace("=XX=", "/")
                    )
                };
                options.with(
                    "move_tags",
                    list(passed.filter(|&word| word != "\\").map(row)),
                )
            }),
            "generate-altorth-filter" => {
                let variable = |name| {
                    self.build
                        .configuration
                        .variables
                        .get(name)
                        .map_or("", String::as_str)
                };
                let own = paths::stem(target)
                    .trim_start_matches("remove-all_orths_but_")
                    .trim_end_matches("-strings");
                let all = [variable("DEFAULT_ORTH"), variable("ALT_ORTHS")]
                    .into_iter()
                    .flat_map(str::split_whitespace);
                let tag = |orthography| {
                    format!(
                        "+AltOrth/{}{orthography}",
                        if orthography == own { "-" } else { "" }
                    )
                };
                Ok(options.with("skip_tags", list(all.map(tag))))
            }
            "generate-mixed_area-filter" => {
                return Some(Ok(Value::Fst(self.areas_as_flags(target))));
            }
            "taglist2make_CG_tags" => Ok(options.with("space_tags", "true")),
            "generate-nfc-nfd" => Ok(options.with("any_normalization", "true")),
            "flaglist2make_flag" => return Some(self.flags(target).map(Value::Fst)),
            _ => Err(unknown()),
        };
        Some(options.map(|options| Value::Filter(paths::stem(target).into(), options)))
    }

    /// The tags that `extract-tags.sh` picks for `recipe`.
    fn pattern_of_tags(&mut self, recipe: &Recipe) -> Option<String> {
        let extraction = self.build.recipe(recipe.prerequisites.first()?)?;
        let command = extraction
            .commands
            .iter()
            .find(|command| command.contains("extract-tags"))?;
        Some(format!("*{}*", command.split_whitespace().last()?))
    }

    fn lexicon(&mut self) -> Carried<Project> {
        let value = self.value(LEXICON)?;
        self.project(value, None)
    }

    /// The source of the filter with `options`. That for Constraint Grammar is over the alphabet of
    /// the `grammar` that it applies to, and all others over the lexicon's.
    pub fn filter(
        &mut self,
        name: &str,
        options: Project,
        grammar: Option<&Project>,
    ) -> Carried<String> {
        let is_for_cg = options.options.iter().any(|(key, _)| *key == "space_tags");
        let (alphabet, stem) = match grammar.filter(|_| is_for_cg) {
            Some(grammar) => (grammar.clone(), "tagged"),
            None => (self.lexicon()?, "lexicon"),
        };
        let source = self.files.source_of(&alphabet, stem, LEXICON_COMMENT);
        // What a script names is compiled once, however many filters ask for it.
        let text = format!(
            "! What the generated filters take their tags from.\nregex @{} ;\n",
            quoted(&paths::relative(PARTS, &source))
        );
        let sources = vec![self.files.add(
            &format!("{}-alphabet", paths::stem(&source)),
            "xfscript",
            text,
        )];
        let filter = Project { sources, ..options }.with("as_filter", "true");
        Ok(self.files.source_of(
            &filter,
            name,
            "In place of a filter that the old build generates.",
        ))
    }

    /// Gives each tag of an area a flag diacritic, so that no word is of two areas.
    fn areas_as_flags(&mut self, target: &str) -> Project {
        let areas = self
            .build
            .configuration
            .variables
            .get("AREAS")
            .cloned()
            .unwrap_or_default();
        let rules = |area: &str| {
            let others = areas.split_whitespace().filter(|other| *other != area);
            let flags =
                Vec::from_iter(others.map(|other| format!("\"@U.Area.{other}@\""))).join(" | ");
            format!(
                "\"+Area/{area}\" \"@U.Area.{area}@\" <- \"+Area/{area}\",\n    \"+Area/-{area}\" [{flags}] <- \"+Area/-{area}\""
            )
        };
        let rules = Vec::from_iter(areas.split_whitespace().map(rules)).join(",\n    ");
        self.script(&format!("regex {rules} ;"), &Place { target, folder: "" })
    }

    /// The union of the flag diacritics that the lexicon's files have.
    fn flags(&mut self, target: &str) -> Carried<Project> {
        let sources = self.lexicon()?.sources;
        let text: String = sources
            .iter()
            .filter_map(|path| read_text(&self.build.root.join(path)))
            .collect();
        let is_flag = |name: &&str| {
            name.starts_with(['P', 'N', 'R', 'D', 'C', 'U'])
                && name[1..].starts_with('.')
                && !name.contains(char::is_whitespace)
        };
        let flags: BTreeSet<&str> = text
            .split('@')
            .filter(is_flag)
            .chain(["C.NOFLAG"])
            .collect();
        let union = Vec::from_iter(
            flags
                .iter()
                .map(|name| quoted(&format!("@{}@", name.replace('%', "")))),
        )
        .join("\n    | ");
        let text = format!(
            "! The lexicon's flag diacritics. Add a new one if punctuation has it.\nregex {union} ;"
        );
        Ok(self.script(&text, &Place { target, folder: "" }))
    }
}
