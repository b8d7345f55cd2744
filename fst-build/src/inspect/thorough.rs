//! The costly lints, which only `fstc check` runs. One that grows past the size limit says nothing.

use fst_runtime::__private::Table;
use fst_runtime::Readings;
use rustc_hash::FxHashSet;

use super::forms::{PATIENCE, example};
use super::lints::about;
use super::spelling_gaps;
use crate::automata::{
    Flags, Fst, Label, Limited, Partners, Paths, Rows, Side, State, Sym, Symbols, Transition,
    Weight, components, parallel,
};
use crate::formats::Env;
use crate::formats::trace::TracedOperand;
use crate::formats::twolc::Rules;
use crate::pipeline::{Role, Stage};
use crate::source::{Code, Report};
use crate::tables::{Direction, Machine};

/// The most entries, or cycles, that one lint follows up.
const MAX_FINDINGS: usize = 200;

pub fn stage(env: &Env, stages: &[Stage], stage: &Stage, before: Option<&Fst>, after: &Fst) {
    // The search for gaps takes the longest, so the other lints run beside it.
    let gaps = || {
        if let (Role::Rules(rules), Some(before)) = (&stage.role, before) {
            _ = spelling_gaps::warn(env, stage, rules, [before, after]);
        }
    };
    let the_rest = || {
        _ = idle_replacements(env, stage, before);
        let Some(before) = before else { return };
        match &stage.role {
            Role::Transducer(_) => {}
            Role::Change(_) => return,
            Role::Rules(rules) => {
                idle_rules(env, rules, before);
                spelling_gaps::unlisted_letters(env, stage, rules, before);
            }
            // They are there to drop and rewrite analyses, so what they lose is no fault.
            Role::Constraints(rules) => return idle_rules(env, rules, &before.invert()),
        }
        if !after.is_empty() {
            _ = lost_entries(env, stages, stage, before, after);
        }
    };
    parallel::join(gaps, the_rest);
}

fn idle_rules(env: &Env, rules: &Rules, lexicon: &Fst) {
    for name in rules
        .set
        .idle(lexicon)
        .unwrap_or_default()
        .into_iter()
        .map(|origin| &rules.names[origin])
    {
        let report = Report::new(
            Code::IdleRule,
            name.span,
            format!("the rule \"{}\" can never apply", name.text),
        );
        env.warn(
            report
                .note("no word of the lexicon has its centre in its context")
                .note("`[ p t ]` is a sequence, and `[ p | t ]` a choice")
                .help("check its symbols, or remove it"),
        );
    }
}

/// Follows the forms of the lexicon through a cascade, and finds the replace rules that change
/// none.
fn idle_replacements(env: &Env, stage: &Stage, before: Option<&Fst>) -> Limited<()> {
    let steps = &stage.steps[..];
    let (lexicon, rest) = match (
        before,
        steps.iter().position(|step| !step.fst.has_wildcards()),
    ) {
        (Some(before), _) => (before.erase(Sym::is_flag), steps),
        (None, Some(first)) => (Fst::clone(&steps[first].fst), &steps[first + 1..]),
        (None, None) => return Ok(()),
    };
    let last_rule = rest
        .iter()
        .rposition(|step| step.is_rule)
        .map_or(0, |last| last + 1);
    let mut forms = lexicon;
    let mut input: Option<Fst> = None;
    let mut applies: Vec<(&TracedOperand, bool)> = vec![];
    for step in &rest[..last_rule] {
        // One side of a large transducer may have no deterministic form of any useful size.
        let lower = forms.project(Side::Lower).unweighted();
        let tidied = lower.tidy(&[input.as_ref().unwrap_or(&forms)])?;
        forms = step.mode.compose(input.insert(tidied), &step.fst)?;
        // What the lexicon's flags would have shown a rule is not known here.
        let is_judged = step.is_rule
            && !step.fst.is_language()
            && !step.fst.mentions(Sym::is_flag)
            && !forms.is_empty();
        applies.push((step, !is_judged || !forms.is_language()));
    }
    for &(step, _) in &applies {
        if !applies
            .iter()
            .any(|&(other, applied)| applied && other.span == step.span)
        {
            let name = step
                .name
                .as_ref()
                .map_or("this rule".into(), |name| format!("the rule `{name}`"));
            let report = Report::new(Code::IdleRule, step.span, format!("{name} never applies"));
            env.warn(
                report
                    .note("no form that reaches it has a match in context")
                    .help("check its symbols: `sh` is one symbol, and `{sh}` is two"),
            );
        }
    }
    Ok(())
}

/// The analyses of `fst` up to and including the first tag after some text, which is what names an
/// entry.
fn stems(fst: &Fst) -> Limited<Fst> {
    // The partner of a state says how far the stem has come. All ended stems share one state.
    const BEFORE_TEXT: u32 = 0;
    const AFTER_TEXT: u32 = 1;
    const ENDED: u32 = 2;
    let mut states = Partners::new(fst.state_count());
    let mut rows = Rows::new();
    while let Some((state, progress)) = states.get(rows.current()) {
        for arc in fst.arcs(state).iter().filter(|_| progress != ENDED) {
            let symbol = match arc.label.upper {
                Sym::UNKNOWN => Sym::IDENTITY,
                flag if flag.is_flag() => Sym::EPSILON,
                symbol => symbol,
            };
            let target = if symbol.is_epsilon() {
                states.number(arc.target, progress)
            } else if !symbol.is_multichar() {
                states.number(arc.target, AFTER_TEXT)
            } else if progress == BEFORE_TEXT {
                states.number(arc.target, BEFORE_TEXT)
            } else {
                states.number(State::START, ENDED)
            };
            rows.push(Transition::free(Label::same(symbol), target));
        }
        rows.end_state(if progress == ENDED || fst.is_final(state) {
            Weight::FREE
        } else {
            Weight::NEVER
        })?;
    }
    rows.finish(fst.known().map(<[Sym]>::to_vec)).minimize()
}

fn lost_entries(
    env: &Env,
    stages: &[Stage],
    stage: &Stage,
    before: &Fst,
    after: &Fst,
) -> Limited<()> {
    let lost = stems(before)?.subtract(&stems(after)?)?.minimize()?;
    for (stem, _) in Paths::new(&lost, &env.symbols)
        .shortest(PATIENCE)
        .take(MAX_FINDINGS)
    {
        let lemma = env.symbols.spell(
            stem.iter()
                .map(|label| label.upper)
                .filter(|symbol| !symbol.is_multichar()),
        );
        // What no source spells out is made by a pattern, and rules may well be meant to filter
        // those.
        let Some(span) = env.files.locate(&lemma, &stages[0].name) else {
            continue;
        };
        let words = Fst::path(stem.iter().copied())
            .then(&Fst::anything())?
            .compose_with(before, Flags::Invisible)?;
        let Some(path) = example(&words, &env.symbols) else {
            continue;
        };
        let message = format!(
            "`{}` leaves `{}` with no surface form",
            stage.name.display(),
            env.symbols.side(&stem, Side::Upper)
        );
        let analysis = env.symbols.side(&path, Side::Upper);
        let form = env.symbols.side(&path, Side::Lower);
        env.warn(
            Report::new(Code::LostEntry, span, message)
                .note(format!("one of its words is `{form}`"))
                .help(format!("run `fstc why` with `--analysis '{analysis}'`")),
        );
    }
    Ok(())
}

pub fn whole(env: &Env, stages: &[Stage], machine: &Machine, layouts: &[Vec<u8>; 2]) {
    for direction in Direction::BOTH {
        if let Some((input, repeated)) = endless(machine, direction, &layouts[direction as usize]) {
            let verb = if direction == Direction::Analyze {
                "analyses"
            } else {
                "surface forms"
            };
            let report = about(
                env,
                stages,
                Code::EndlessResults,
                &repeated,
                format!("`{input}` has endlessly many {verb}"),
            );
            env.warn(
                report
                    .note(format!(
                        "`{repeated}` can be written again and again while nothing is read"
                    ))
                    .help("bound the repetition; until then, lookup cuts such results"),
            );
        }
    }
    ambiguous_splits(
        env,
        stages,
        machine,
        &Table::new(&layouts[Direction::Analyze as usize]),
    );
}

/// A shortest word that goes from `source` by `middle` to `target`, flags aside.
fn word_through(fst: &Fst, source: State, middle: &[Label], target: State) -> Option<Vec<Label>> {
    let before = fst.shortest_between(State::START, |state| state == source)?;
    Some(
        [
            before,
            middle.to_vec(),
            fst.shortest_between(target, |state| fst.is_final(state))?,
        ]
        .concat(),
    )
}

/// An input with endless results, and a symbol that repeats in them. Lookup has the last word, as
/// flags may break a cycle.
pub fn endless(
    Machine { fst, symbols, .. }: &Machine,
    direction: Direction,
    layout: &[u8],
) -> Option<(String, String)> {
    let side = direction.reads();
    let silent =
        |arc: &&Transition| !arc.label.side(side).is_text() && !arc.label.side(side).is_wildcard();
    let component = components(fst.state_count(), |state| {
        fst.arcs(State(state))
            .iter()
            .filter(silent)
            .map(|arc| arc.target.0)
    });
    let arcs = fst.states().flat_map(|state| {
        fst.arcs(state)
            .iter()
            .filter(silent)
            .map(move |arc| (state, arc))
    });
    let looping = arcs.filter(|(state, arc)| {
        component[state.index()] == component[arc.target.index()]
            && arc.label.side(side.other()).is_text()
    });
    let mut readings = Readings::<()>::new();
    looping.take(MAX_FINDINGS / 10).find_map(|(state, arc)| {
        let input = symbols.side(&word_through(fst, state, &[arc.label], arc.target)?, side);
        Table::new(layout).lookup(&input, &mut readings);
        readings
            .is_cut()
            .then(|| (input, symbols.name(arc.label.side(side.other()))))
    })
}

/// A stretch of surface from `start` that spells `name` in shorter symbols, and the state after it.
fn spelt_apart(
    fst: &Fst,
    symbols: &Symbols,
    start: &Transition,
    name: &str,
) -> Option<(Vec<Label>, State)> {
    let mut stack = vec![(*start, 0, vec![])];
    let mut seen = FxHashSet::default();
    while let Some((arc, length, mut labels)) = stack.pop() {
        let text = symbols.spell([arc.label.lower]);
        let rest = &name[length..];
        labels.push(arc.label);
        if text.starts_with(rest) {
            return Some((labels, arc.target));
        } else if rest.starts_with(&text) && seen.insert((arc.target, length + text.len())) {
            stack.extend(
                fst.arcs(arc.target)
                    .iter()
                    .map(|&next| (next, length + text.len(), labels.clone())),
            );
        }
    }
    None
}

fn ambiguous_splits(
    env: &Env,
    stages: &[Stage],
    Machine { fst, symbols, .. }: &Machine,
    analyzer: &Table<'_>,
) {
    let paths = Paths::new(fst, symbols);
    let mut readings = Readings::<()>::new();
    let mut long: Vec<Sym> = fst
        .labels()
        .iter()
        .map(|label| label.lower)
        .chain(fst.known().unwrap_or_default().iter().copied())
        .filter(|symbol| symbol.is_multichar())
        .collect();
    long.sort_unstable();
    long.dedup();
    let surface: FxHashSet<Sym> = fst.all_arcs().iter().map(|arc| arc.label.lower).collect();
    for name in long.into_iter().map(|symbol| symbols.name(symbol)) {
        let shorter = symbols
            .prefixes(&name)
            .into_iter()
            .filter(|&(_, length)| length < name.len())
            .map(|(symbol, _)| symbol);
        let heads: Vec<Sym> = shorter
            .chain(name.chars().next().map(Sym::char))
            .filter(|head| surface.contains(head))
            .collect();
        let starts = fst
            .states()
            .filter(|_| !heads.is_empty())
            .flat_map(|state| fst.arcs(state).iter().map(move |arc| (state, arc)));
        let words = starts
            .filter(|(_, arc)| heads.contains(&arc.label.lower))
            .take(20_000)
            .filter_map(|(state, arc)| {
                spelt_apart(fst, symbols, arc, &name)
                    .and_then(|(middle, target)| word_through(fst, state, &middle, target))
            });
        let mut lost = words
            .take(5)
            .filter(|path| paths.blocker(path.iter().copied()).is_none())
            .map(|path| [Side::Upper, Side::Lower].map(|side| symbols.side(&path, side)));
        let is_lost = |[analysis, form]: &[String; 2]| {
            analyzer.lookup(form, &mut readings);
            !readings.is_cut() && !readings.iter().any(|reading| reading.as_str() == analysis)
        };
        if let Some([analysis, form]) = lost.find(is_lost) {
            let report = about(
                env,
                stages,
                Code::AmbiguousSplit,
                &name,
                format!("`{form}` is generated from `{analysis}`, but not analysed so"),
            );
            let note =
                format!("lookup reads `{name}` as one symbol, and this word has it as several");
            env.warn(report.note(note).help(format!(
                "spell it one way everywhere; in xfst, `{{{name}}}` is its letters"
            )));
        }
    }
}
