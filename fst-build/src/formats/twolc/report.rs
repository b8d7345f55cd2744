//! Puts conflicts between rules into words.

use rustc_hash::FxHashSet;

use super::Rules;
use crate::automata::{Sym, Symbols};
use crate::formats::Env;
use crate::rules::twolevel::{Conflict, Pair};
use crate::source::{Code, Report};

impl Rules {
    /// A pair as it would be written in a rule, less the escapes.
    pub fn spell(&self, pair: Pair, symbols: &Symbols) -> String {
        let label = self.set.pairs.label(pair);
        let side = |symbol: Sym| if symbol.is_epsilon() { "0".into() } else { symbols.name(symbol) };
        match pair {
            Pair::EDGE => ".#.".into(),
            _ if label.upper == label.lower => side(label.upper),
            _ => format!("{}:{}", side(label.upper), side(label.lower)),
        }
    }
}

/// Warns once for each two written rules and each kind of conflict.
pub fn conflicts(env: &Env, rules: &Rules, conflicts: &[Conflict]) {
    let spell = |pair: &Pair| rules.spell(*pair, &env.symbols);
    let mut seen = FxHashSet::default();
    for conflict in conflicts {
        let (Conflict::Right { origins, .. } | Conflict::Left { origins, .. }) = conflict;
        let [first, second] = origins.map(|origin| &rules.names[origin]);
        let start = |code, arrow: &str, [here, there]: [String; 2]| {
            if origins[0] == origins[1] {
                let message = format!("`{arrow}` conflict between two instances of \"{}\"", first.text);
                return Report::new(code, first.span, message).label(format!("{there}, and {here}"));
            }
            let message = format!("`{arrow}` conflict between \"{}\" and \"{}\"", first.text, second.text);
            Report::new(code, second.span, message).label(here).also(first.span, there)
        };
        let (report, settled) = match conflict {
            Conflict::Right { centre, .. } => {
                let labels = ["these", "its own"]
                    .map(|whose| format!("allows {} only in {whose} contexts", spell(centre)));
                let report = start(Code::RightArrowConflict, "=>", labels);
                if env.settings.resolve_right {
                    (
                        report
                            .note("resolved: the pair is allowed in the contexts of either")
                            .help("to say so yourself, put all the contexts in one rule"),
                        true,
                    )
                } else {
                    (
                        report
                            .note("the pair is allowed only where both rules allow it")
                            .help("put all the contexts in one rule"),
                        false,
                    )
                }
            }
            Conflict::Left { centres, left, right, general, .. } => {
                let example: Vec<String> =
                    left.iter().map(spell).chain(["_".into()]).chain(right.iter().map(spell)).collect();
                let report = start(
                    Code::LeftArrowConflict,
                    "<=",
                    [1, 0].map(|index| format!("demands {}", spell(&centres[index]))),
                )
                .note(format!("both apply in `.#. {} .#.`", example.join(" ")));
                match general.map(|index| &[first, second][index].text) {
                    Some(general) if env.settings.resolve_left => {
                        let report = report.note(format!("resolved: \"{general}\" gives way to its special case"));
                        (report.help("to say so yourself, add an `except` context"), true)
                    }
                    Some(general) => (report.help(format!("such words get no form; add an `except` context to \"{general}\", or set `resolve_left`")), false),
                    None => (report.help("such words get no form; add an `except` context to one of the rules"), false),
                }
            }
        };
        if seen.insert((report.code, *origins, settled)) {
            env.warn(report);
        }
    }
}
