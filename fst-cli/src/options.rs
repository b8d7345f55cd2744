//! The grammar's options as flags, made from the compiler's own list of them.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};
use fst_build::__private::{OPTIONS, OptionSpec, Scope, ValueKind};
use fst_build::Grammar;

use crate::output::Failure;

const HEADING: &str = "Grammar options (--no-NAME turns a switch off)";

/// The options that were given, with their values. `MODULE` adds those about generated code.
pub struct Options<const MODULE: bool = false>(Vec<(&'static str, OsString)>);

fn specs(module: bool) -> impl Iterator<Item = &'static OptionSpec> {
    OPTIONS
        .iter()
        .filter(move |spec| module || spec.scope != Scope::Module)
}

fn negated(spec: &OptionSpec) -> String {
    format!("no-{}", spec.key.replace('_', "-"))
}

fn flags(spec: &OptionSpec) -> Vec<Arg> {
    let help = match spec.key {
        "encoding" => format!(
            "{}. It is for the grammar's files, not for standard input",
            spec.help
        ),
        _ => spec.help.into(),
    };
    let flag = Arg::new(spec.key)
        .long(spec.key.replace('_', "-"))
        .help(help);
    if spec.kind != ValueKind::Switch {
        let flag = flag.value_name(spec.placeholder).action(ArgAction::Append);
        return vec![flag.value_parser(value_parser!(OsString))];
    }
    let off = Arg::new(negated(spec)).long(negated(spec)).hide(true);
    vec![
        flag.action(ArgAction::SetTrue),
        off.action(ArgAction::SetTrue).overrides_with(spec.key),
    ]
}

fn level(key: &'static str, short: char, help: &'static str) -> Arg {
    Arg::new(key)
        .long(key)
        .short(short)
        .value_name("CODE")
        .value_delimiter(',')
        .action(ArgAction::Append)
        .value_parser(value_parser!(OsString))
        .help(help)
}

fn with_flags<const MODULE: bool>(command: Command) -> Command {
    let levels = [
        level(
            "allow",
            'A',
            "Silence the warnings with this code, or all with \"warnings\"",
        ),
        level(
            "deny",
            'D',
            "Make errors of the warnings with this code, or of all with \"warnings\"",
        ),
    ];
    let all = specs(MODULE).flat_map(flags).chain(levels);
    command.args(all.map(|flag| flag.help_heading(HEADING)))
}

impl<const MODULE: bool> Args for Options<MODULE> {
    /// Nearly every subcommand has these flags, and making them all would take as long as compiling
    /// a small grammar. So only the subcommand that is run gets them.
    fn augment_args(command: Command) -> Command {
        command.defer(with_flags::<MODULE>)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const MODULE: bool> FromArgMatches for Options<MODULE> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let values = |key: &'static str| {
            let given = matches.get_many::<OsString>(key).into_iter().flatten();
            given.map(move |value| (key, value.clone()))
        };
        let mut given = vec![];
        for spec in specs(MODULE) {
            if spec.kind != ValueKind::Switch {
                given.extend(values(spec.key));
            } else if matches.get_flag(spec.key) {
                given.push((spec.key, "true".into()));
            } else if matches.get_flag(&negated(spec)) {
                given.push((spec.key, "false".into()));
            }
        }
        let mut levels: Vec<_> = values("allow").chain(values("deny")).collect();
        // A single code overrides "warnings", whichever comes first.
        levels.sort_by_key(|(_, code)| code != "warnings");
        given.extend(levels);
        Ok(Options(given))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl<const MODULE: bool> Options<MODULE> {
    pub fn is_on(&self, switch: &str) -> bool {
        self.0
            .iter()
            .any(|(key, value)| *key == switch && value == "true")
    }

    pub fn load(&self, sources: &[PathBuf]) -> Result<Grammar, Failure> {
        let mut grammar = Grammar::new("grammar");
        for (key, value) in &self.0 {
            grammar = grammar.__set(key, Some(value)).map_err(Failure::Usage)?;
        }
        Ok(sources
            .iter()
            .fold(grammar, |grammar, path| grammar.__prefixed_source(path)))
    }
}
