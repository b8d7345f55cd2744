//! Reads one `Makefile.am` as automake and then make would. Nothing in it is run.

use std::path::Path;

use super::rule::{Rule, instantiate, stem_of};
use super::variables::{Variables, outside_references};
use crate::init::configure::Configuration;
use crate::init::{paths, read_text};

/// A file may include itself, and evaluated text may evaluate more.
const MOST_INCLUDES: usize = 200;
const MOST_EVALUATIONS: usize = 2000;
/// GiellaLT has a few hundred rules in a folder, and some tens of names in a rule. Variables can make millions.
const MOST_RULES: usize = 5000;
const MOST_NAMES: usize = 1000;

pub struct Makefile {
    pub folder: String,
    pub variables: Variables,
    pub rules: Vec<Rule>,
    /// Variables for some targets: a pattern, a name and a value.
    specific: Vec<[String; 3]>,
    /// The files that it includes and that are not there.
    pub missing: Vec<String>,
}

/// The lines of `text`, with continued ones joined.
fn logical_lines(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = vec![];
    let mut is_continued = false;
    for line in text.lines() {
        let content = line.strip_suffix('\\').unwrap_or(line);
        match lines.last_mut().filter(|_| is_continued) {
            Some(last) => last.extend([" ", content.trim_start()]),
            None => lines.push(content.into()),
        }
        is_continued = content.len() < line.len();
    }
    lines
}

/// The name, the operator and the value of an assignment.
fn assignment(line: &str) -> Option<(&str, &str, &str)> {
    let (equals, _) = outside_references(line).find(|&(_, next)| next == '=')?;
    let name = line[..equals].trim_end_matches(['+', ':', '?']);
    let is_name = !name.contains(':') && !line.starts_with('\t');
    is_name.then(|| {
        (
            name.trim(),
            &line[name.len()..equals],
            line[equals + 1..].trim(),
        )
    })
}

fn without_comment(line: &str) -> &str {
    line.split('#').next().unwrap_or(line)
}

impl Makefile {
    pub fn read(root: &Path, folder: &str, configuration: &Configuration) -> Option<Makefile> {
        let text = read_text(&root.join(folder).join("Makefile.am"))?;
        let mut makefile = Makefile {
            folder: folder.into(),
            variables: Variables::default(),
            rules: vec![],
            specific: vec![],
            missing: vec![],
        };
        let values = &mut makefile.variables.values;
        values.clone_from(&configuration.variables);
        for name in ["srcdir", "builddir", "abs_srcdir", "abs_builddir"] {
            values.insert(name.into(), ".".into());
            values.insert(
                name.replace("srcdir", "top_srcdir")
                    .replace("builddir", "top_builddir"),
                paths::relative(folder, ""),
            );
        }
        let lines = makefile.preprocess(root, &text, configuration);
        let mut pending = vec![lines];
        for _ in 0..MOST_EVALUATIONS {
            let Some(lines) = pending.pop() else { break };
            makefile.take(&lines);
            pending.extend(
                makefile
                    .variables
                    .evaluated
                    .take()
                    .iter()
                    .rev()
                    .map(|text| logical_lines(text)),
            );
        }
        Some(makefile)
    }

    /// Follows automake's `include` and `if`.
    fn preprocess(
        &mut self,
        root: &Path,
        text: &str,
        configuration: &Configuration,
    ) -> Vec<String> {
        let mut rest: Vec<String> = logical_lines(text).into_iter().rev().collect();
        let mut conditions: Vec<bool> = vec![];
        let mut kept = vec![];
        let mut includes = 0;
        while let Some(line) = rest.pop() {
            let words: Vec<&str> = without_comment(&line)
                .split_whitespace()
                .filter(|_| !line.starts_with('\t'))
                .collect();
            match words[..] {
                ["if", name] => conditions.push(
                    configuration
                        .conditions
                        .contains(name.trim_start_matches('!'))
                        != name.starts_with('!'),
                ),
                ["else", ..] => conditions
                    .last_mut()
                    .into_iter()
                    .for_each(|holds| *holds = !*holds),
                ["endif", ..] => _ = conditions.pop(),
                _ if conditions.contains(&false) => {}
                ["include", name] if includes < MOST_INCLUDES => {
                    includes += 1;
                    let path = paths::join(&self.folder, &self.variables.expand(name, &[]));
                    match read_text(&root.join(&path)) {
                        Some(text) => rest.extend(logical_lines(&text).into_iter().rev()),
                        None => self.missing.push(path),
                    }
                }
                _ => kept.push(line),
            }
        }
        kept
    }

    /// automake moves all assignments before the rules.
    fn take(&mut self, lines: &[String]) {
        let mut others: Vec<&str> = vec![];
        let mut lines = lines.iter();
        while let Some(line) = lines.next() {
            if let Some(name) = line.strip_prefix("define ") {
                let body: Vec<&str> = lines
                    .by_ref()
                    .map(String::as_str)
                    .take_while(|line| line.trim() != "endef")
                    .collect();
                self.variables
                    .values
                    .insert(name.trim().into(), body.join("\n"));
            } else if let Some((name, operator, value)) = assignment(without_comment(line)) {
                let value = if operator == ":" {
                    self.variables.expand(value, &[])
                } else {
                    value.into()
                };
                let held = self.variables.values.entry(name.into()).or_default();
                match operator {
                    "+" => held.extend([" ", &value]),
                    "?" if !held.is_empty() => {}
                    _ => *held = value,
                }
            } else {
                others.push(line);
            }
        }
        let mut open = self.rules.len();
        for line in others {
            if let Some(command) = line.strip_prefix('\t') {
                self.rules[open..]
                    .iter_mut()
                    .for_each(|rule| rule.recipe.push(command.into()));
            } else if !without_comment(line).trim().is_empty() {
                open = self.rules.len();
                self.add_rules(without_comment(line));
            }
        }
    }

    fn add_rules(&mut self, line: &str) {
        let (head, command) = line
            .split_once(';')
            .map_or((line, None), |(head, command)| (head, Some(command)));
        if let Some((targets, (name, _, value))) = head
            .split_once(':')
            .and_then(|(targets, rest)| Some((targets, assignment(rest)?)))
        {
            let patterns = targets.split_whitespace();
            return self
                .specific
                .extend(patterns.map(|pattern| [pattern, name, value].map(String::from)));
        }
        let head = self.variables.expand(head, &[]);
        let names = |text: &str| {
            Vec::from_iter(
                text.split_whitespace()
                    .filter(|&name| name != "|")
                    .take(MOST_NAMES)
                    .map(|name| paths::join("", name)),
            )
        };
        let (targets, pattern, prerequisites) = match head.split(':').collect::<Vec<_>>()[..] {
            [targets, prerequisites] => (names(targets), "", names(prerequisites)),
            [targets, pattern, prerequisites] => {
                (names(targets), pattern.trim(), names(prerequisites))
            }
            _ => return,
        };
        for target in targets.into_iter().take(MOST_RULES - self.rules.len()) {
            let stem = stem_of(pattern, &target).filter(|_| !pattern.is_empty());
            let fill = |name: &String| stem.map_or(name.clone(), |stem| instantiate(name, stem));
            let prerequisites: Vec<String> = prerequisites.iter().map(fill).collect();
            // A pattern rule replaces an earlier one of the same shape.
            let is_same = |rule: &&mut Rule| {
                target.contains('%') && rule.target == target && rule.prerequisites == prerequisites
            };
            self.rules
                .iter_mut()
                .filter(is_same)
                .for_each(|rule| rule.recipe.clear());
            self.rules.push(Rule {
                stem: stem.unwrap_or_default().into(),
                target,
                prerequisites,
                recipe: command.map(String::from).into_iter().collect(),
            });
        }
    }

    /// The commands of `rule`, with all variables expanded.
    pub fn commands(&self, rule: &Rule) -> Vec<String> {
        let first = rule.prerequisites.first().cloned().unwrap_or_default();
        let automatic = [
            ("@", rule.target.clone()),
            ("<", first),
            ("^", rule.prerequisites.join(" ")),
            ("*", rule.stem.clone()),
        ];
        let mut locals: Vec<(String, String)> =
            automatic.map(|(name, value)| (name.into(), value)).into();
        for [_, name, value] in self
            .specific
            .iter()
            .filter(|[pattern, ..]| stem_of(pattern, &rule.target).is_some())
        {
            let value = if name.starts_with("AM_V_") {
                String::new()
            } else {
                self.variables.expand(value, &locals)
            };
            locals.push((name.clone(), value));
        }
        let command = |line: &String| {
            self.variables
                .expand(line, &locals)
                .trim_start_matches(['@', '-', ' ', '\t'])
                .into()
        };
        rule.recipe.iter().map(command).collect()
    }
}
