//! Puts conflicts between rules, and pairs missing from the alphabet, into words.

use rustc_hash::FxHashSet;

use super::Rules;
use crate::automata::{Fst, Side, Sym, Symbols};
use crate::formats::Env;
use crate::rules::twolevel::{Conflict, Pair};
use crate::source::{Code, Report};

impl Rules {
    fn spell(&self, pair: Pair, symbols: &Symbols) -> String {
        if pair == Pair::EDGE {
            ".#.".into()
        } else {
            symbols.pair(self.set.pairs.label(pair))
        }
    }

    /// Mentioning a pair declares it, so a misspelt name or pair is no error in itself.
    /// The rules apply to `side` of the lexicon.
    pub fn warn_about_undeclared(&self, env: &Env, lexicon: Option<&Fst>, side: Side) {
        let in_lexicon: FxHashSet<Sym> = lexicon
            .filter(|_| !self.undeclared.is_empty())
            .map_or(vec![], Fst::labels)
            .iter()
            .map(|label| label.side(side))
            .collect();
        let closed = lexicon.is_some_and(|lexicon| !lexicon.has_wildcards());
        // A pair with variables is mentioned once for each of their values.
        let mut seen = FxHashSet::default();
        for &(label, span) in &self.undeclared {
            let name = env.symbols.name(label.upper);
            let pair = env.symbols.pair(label);
            let unknown = label.upper.is_text()
                && self.declared.binary_search(&label.upper).is_err()
                && !in_lexicon.contains(&label.upper);
            if unknown && (closed || label.upper.is_multichar()) {
                let report = Report::new(
                    Code::UndeclaredSymbol,
                    span,
                    format!("`{name}` is in neither the alphabet nor the lexicon"),
                );
                let report = report
                    .note("it is taken as a symbol, which no word has")
                    .suggest(&name, &self.defined);
                // A rule about a letter or an archiphoneme that no word has yet does no harm. A
                // misspelt set does.
                let is_name = label.upper.is_multichar() && name.starts_with(char::is_alphabetic);
                let is_taste = report.help.is_none() && !is_name;
                env.warn(
                    report
                        .taste_if(is_taste)
                        .or_help("check its spelling, or define it as a set"),
                );
            } else if (label.upper != label.lower
                || self.declared.binary_search(&label.upper).is_ok())
                && seen.insert(span)
            {
                let report = Report::new(
                    Code::UndeclaredPair,
                    span,
                    format!("the pair `{pair}` is declared only by this mention"),
                );
                env.warn(
                    report
                        .taste_if(label.upper == label.lower || self.set.restricts(label))
                        .note("it is now allowed wherever no rule forbids it")
                        .help("list it in the `Alphabet` if it is meant"),
                );
            }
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
                let message = format!(
                    "`{arrow}` conflict between two instances of \"{}\"",
                    first.text
                );
                return Report::new(code, first.span, message)
                    .label(format!("{there}, and {here}"));
            }
            let message = format!(
                "`{arrow}` conflict between \"{}\" and \"{}\"",
                first.text, second.text
            );
            Report::new(code, second.span, message)
                .label(here)
                .also(first.span, there)
        };
        let (report, settled) = match conflict {
            Conflict::Right { centre, .. } => {
                let labels = ["these", "its own"]
                    .map(|whose| format!("allows {} only in {whose} contexts", spell(centre)));
                let report = start(Code::RightArrowConflict, "=>", labels);
                if env.settings.options.resolve_right.unwrap_or(true) {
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
            Conflict::Left {
                centres,
                left,
                right,
                general,
                ..
            } => {
                let example: Vec<String> = left
                    .iter()
                    .map(spell)
                    .chain(["_".into()])
                    .chain(right.iter().map(spell))
                    .collect();
                let report = start(
                    Code::LeftArrowConflict,
                    "<=",
                    [1, 0].map(|index| format!("demands {}", spell(&centres[index]))),
                )
                .note(format!("both apply in `.#. {} .#.`", example.join(" ")));
                match general.map(|index| &[first, second][index].text) {
                    Some(general) if env.settings.options.resolve_left.unwrap_or(false) => {
                        let report = report.note(format!("resolved: \"{general}\" gives way to its special case"));
                        (report.help("to say so yourself, add an `except` context"), true)
                    }
                    Some(general) => (report.help(format!("such words get no form; add an `except` context to \"{general}\", or set `resolve_left`")), false),
                    None => (report.help("such words get no form; add an `except` context to one of the rules"), false),
                }
            }
        };
        if seen.insert((report.code, *origins, settled)) {
            env.warn(report.taste_if(settled));
        }
    }
}
