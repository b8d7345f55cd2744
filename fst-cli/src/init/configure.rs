//! What `./configure` would find with no options, as far as `configure.ac` says.

use std::collections::{HashMap, HashSet};
use std::path::Path;

/// The conditions that hold in a default build with HFST. Reversed intersection is left off, since
/// it should give the same result. Other orthographies are on, since a tokeniser may name one.
const DEFAULTS: [&str; 8] = [
    "WANT_ALT_ORTHS",
    "CAN_HFST",
    "WANT_MORPHOLOGY",
    "WANT_GENERATION",
    "WANT_TOKENISERS",
    "WANT_SYNTAX",
    "WANT_LEXC_ALIGNMENT",
    "WANT_CUSTOM_FSTS",
];

pub struct Configuration {
    pub variables: HashMap<String, String>,
    pub conditions: HashSet<String>,
    /// The `shared-*` repositories that are not beside the language.
    pub missing: Vec<String>,
}

/// The first two arguments of each call of the macro `name`.
fn calls<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    text.lines().filter_map(move |line| {
        let (first, rest) = line
            .trim()
            .strip_prefix(name)?
            .strip_prefix('(')?
            .split_once(',')?;
        let rest = rest.trim();
        let second = rest
            .strip_prefix('[')
            .map_or(rest.split([')', ',']).next(), |inner| {
                inner.split(']').next()
            })?;
        Some((first.trim_matches(['[', ']', ' ']), second.trim()))
    })
}

impl Configuration {
    /// `text` is that of `configure.ac` in the folder `root`.
    pub fn new(root: &Path, text: &str) -> Configuration {
        let text = &text.replace("\r\n", "\n").replace("\\\n", " ");
        let mut variables: HashMap<String, String> = HashMap::new();
        for (name, value) in calls(text, "AC_SUBST") {
            let value = value.trim_matches('"');
            let copied = value
                .strip_prefix('$')
                .map(|other| variables.get(other).cloned().unwrap_or_default());
            variables.insert(name.into(), copied.unwrap_or(value.into()));
        }
        let mut missing = vec![];
        for (name, repository) in calls(text, "gt_USE_SHARED") {
            let is_there = root.join("..").join(repository).is_dir();
            let place = if is_there {
                format!("$(top_srcdir)/../{repository}")
            } else {
                "false".into()
            };
            variables.insert(format!("gt_SHARED_{name}"), place);
            missing.extend((!is_there).then(|| repository.into()));
        }
        for name in ["GTCORE", "GIELLA_CORE"] {
            variables.insert(name.into(), "$(top_srcdir)/../giella-core".into());
        }
        let holding = calls(text, "AM_CONDITIONAL").filter(|(_, test)| holds(test, &variables));
        let mut conditions: HashSet<String> = holding
            .map(|(name, _)| name)
            .chain(DEFAULTS)
            .map(String::from)
            .collect();
        if variables
            .get("DEFAULT_HFST_BACKEND")
            .is_none_or(|name| name == "openfst-tropical")
        {
            conditions.insert("WITH_OFST_TROPICAL".into());
        }
        Configuration {
            variables,
            conditions,
            missing,
        }
    }
}

/// Only `true`, and comparisons of variables that are known, can hold.
fn holds(test: &str, variables: &HashMap<String, String>) -> bool {
    let Some(comparisons) = test.strip_prefix("test ") else {
        return test == "true";
    };
    let is_true = |comparison: &str| {
        let words: Vec<&str> = comparison
            .split_whitespace()
            .map(|word| word.trim_matches('"'))
            .collect();
        let [left, operator, right] = words[..] else {
            return false;
        };
        let value = left.strip_prefix("x$").and_then(|name| variables.get(name));
        value.is_some_and(|value| (format!("x{value}") == right) == (operator != "!="))
    };
    comparisons
        .split(" -o ")
        .any(|all| all.split(" -a ").all(is_true))
}

#[cfg(test)]
#[test]
fn a_condition_may_have_two_comparisons_on_two_lines() {
    let condition = "AM_CONDITIONAL([BOTH], [test \"x$A\" != \"x\" \\\n -a \"x$B\" != \"x\"])";
    for (value, is_wanted) in [("macron", true), ("", false)] {
        let text = format!("AC_SUBST([A], [\"a b\"])\nAC_SUBST([B], [\"{value}\"])\n{condition}");
        assert_eq!(
            Configuration::new(Path::new(""), &text)
                .conditions
                .contains("BOTH"),
            is_wanted
        );
    }
}
