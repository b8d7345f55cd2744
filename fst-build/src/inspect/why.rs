//! Follows one word through the pipeline, and says where it went.

use unicode_segmentation::UnicodeSegmentation;

use super::forms::{list, reach, spellings, strings, with_side};
use crate::automata::{Flags, Fst, Grown, Paths, Side};
use crate::formats::Env;
use crate::formats::regex::Step;
use crate::formats::twolc::Rules;
use crate::pipeline::{self, Effect, Stage};
use crate::rules::twolevel::Blame;
use crate::source::Span;

/// How many forms are listed at each step.
const SHOWN: usize = 8;

pub struct Story<'a> {
    env: &'a Env,
    stages: &'a [Stage],
    lines: Vec<String>,
}

impl<'a> Story<'a> {
    pub fn new(env: &'a Env, stages: &'a [Stage]) -> Self {
        Story { env, stages, lines: vec![] }
    }

    /// The lines of what `tell` finds out.
    pub fn tell(mut self, tell: impl FnOnce(&mut Self) -> Grown<()>) -> Vec<String> {
        if tell(&mut self).is_err() {
            self.lines.push("the word has too many forms to follow any further".into());
        }
        self.lines
    }

    fn place(&self, span: Span) -> String {
        let place = self.env.files.place(span, "");
        format!("{}:{}", place.file, place.line)
    }

    fn forms(&self, fst: &Fst, side: Side) -> Grown<String> {
        let forms = strings(fst, side, &self.env.symbols, SHOWN + 1)?;
        Ok(if forms.is_empty() { "no form".into() } else { list(&forms, SHOWN) })
    }

    /// The analyses of `surface` in the `whole` grammar, or how far it gets.
    pub fn surface(&mut self, whole: &Fst, surface: &str) -> Grown<()> {
        if let Some(paths) = self.find(whole, "the grammar", Side::Lower, surface)? {
            let analyses = strings(&paths, Side::Upper, &self.env.symbols, 50)?;
            self.lines.push(format!("`{surface}` has these analyses:"));
            self.lines.extend(analyses.iter().map(|analysis| format!("  {analysis}")));
        }
        Ok(())
    }

    /// The paths that have `text` on `side`. If there are none, it tells why.
    fn find(&mut self, fst: &Fst, name: &str, side: Side, text: &str) -> Grown<Option<Fst>> {
        let (symbols, kind) = (&self.env.symbols, if side == Side::Upper { "analysis" } else { "word" });
        let flagged = with_side(fst, side, text, symbols)?;
        let paths = flagged.eliminate_flags(symbols, |_| true)?.minimize()?;
        if !paths.is_empty() {
            return Ok(Some(paths));
        } else if let Some(path) = flagged.example() {
            let flags = path
                .iter()
                .flat_map(|label| [label.upper, label.lower].into_iter().find(|symbol| symbol.is_flag()));
            let blocker = Paths::new(&flagged, symbols)
                .blocker(path.iter().copied())
                .map(|flag| symbols.name(flag))
                .unwrap_or_default();
            self.lines.push(format!("{name} has the {kind} `{text}`, but the flag `{blocker}` blocks it"));
            self.lines.push(format!(
                "  its flags are {}",
                list(&flags.map(|flag| symbols.name(flag)).collect::<Vec<_>>(), 30)
            ));
            return Ok(None);
        }
        let (length, next) = reach(fst, side, text, symbols);
        let mut ways = list(&next.iter().flatten().cloned().collect::<Vec<_>>(), 40);
        if next.contains(&None) {
            ways = if ways.is_empty() { "the end".into() } else { format!("the end, or {ways}") };
        }
        self.lines.push(format!("{name} has no {kind} `{text}`"));
        self.lines.push(format!("  it gets as far as `{}`", &text[..length]));
        self.lines
            .push(format!("  what could come next: {}", if ways.is_empty() { "nothing" } else { &ways }));
        Ok(None)
    }

    /// What becomes of `analysis`, and why not `surface` if that is expected.
    pub fn analysis(&mut self, analysis: &str, surface: Option<&str>) -> Grown<()> {
        let mut forms = self.analyses_behind(analysis, 0)?;
        for (index, stage) in self.stages.iter().enumerate() {
            let (name, steps) = (stage.name.display().to_string(), &stage.steps[..]);
            let next = match &stage.effect {
                Effect::Transducer(fst) if index == 0 => {
                    // A script's cascade begins with its lexicon, which may well lack the analysis.
                    if let [first, rest @ ..] = steps
                        && !rest.is_empty()
                    {
                        let Some(found) = self.entries(&first.fst, &self.step_name(first), analysis)? else {
                            return Ok(());
                        };
                        self.lines.push(format!(
                            "{} gives {}",
                            self.step_name(first),
                            self.forms(&found, Side::Lower)?
                        ));
                        self.cascade(&found, rest)?;
                    }
                    let Some(found) = self.entries(fst, &name, analysis)? else { return Ok(()) };
                    found
                }
                Effect::Constraints(rules) => {
                    let wanted = self.analyses_behind(analysis, index + 1)?;
                    rules.set.apply(&forms.invert())?.compose(&wanted)?.invert()
                }
                Effect::Transducer(fst) => pipeline::compose(self.env, &forms, fst)?,
                Effect::Rules(rules) => rules.set.apply(&forms)?,
            };
            if index > 0 && steps.len() > 1 {
                self.cascade(&forms, steps)?;
            }
            let next = next.eliminate_flags(&self.env.symbols, |_| true)?.minimize()?;
            self.lines.push(format!("{name} gives {}", self.forms(&next, Side::Lower)?));
            match &stage.effect {
                Effect::Transducer(_) => {}
                Effect::Rules(rules) => {
                    let wanted = surface.map(|surface| self.sources_of(surface, index + 1)).transpose()?;
                    self.two_level(rules, &forms, &next, &wanted.unwrap_or_else(Fst::anything))?;
                }
                Effect::Constraints(rules) => {
                    let wanted = self.analyses_behind(analysis, index + 1)?;
                    self.two_level(rules, &forms.invert(), &next.invert(), &wanted)?;
                }
            }
            if next.is_empty() {
                return Ok(());
            }
            forms = next;
        }
        if let Some(surface) = surface {
            let made = !with_side(&forms, Side::Lower, surface, &self.env.symbols)?.is_empty();
            self.lines.push(format!("`{surface}` is {}generated", if made { "" } else { "not " }));
        }
        Ok(())
    }

    /// What the constraints from stage `first` on could make of an analysis, if all their pairs were allowed.
    fn rewritings(&self, first: usize) -> impl DoubleEndedIterator<Item = Fst> + use<'a> {
        self.stages[first..].iter().filter_map(|stage| match &stage.effect {
            Effect::Constraints(rules) => Some(rules.set.unconstrained()),
            _ => None,
        })
    }

    /// The analyses that the stages from `first` on could turn into `analysis`.
    fn analyses_behind(&self, analysis: &str, first: usize) -> Grown<Fst> {
        self.rewritings(first).rev().try_fold(spellings(analysis, &self.env.symbols), |later, pairs| {
            pairs.compose(&later)?.project(Side::Upper).unweighted().minimize()
        })
    }

    /// The paths of `lexicon` that could end up with `analysis`. If there are none, it tells why.
    fn entries(&mut self, lexicon: &Fst, name: &str, analysis: &str) -> Grown<Option<Fst>> {
        let mut rewritten = None;
        for pairs in self.rewritings(0) {
            rewritten =
                Some(pairs.invert().compose_with(rewritten.as_ref().unwrap_or(lexicon), Flags::Invisible)?);
        }
        let found = self.find(rewritten.as_ref().unwrap_or(lexicon), name, Side::Upper, analysis)?;
        if found.is_none() || rewritten.is_none() {
            return Ok(found);
        }
        let paths = self.analyses_behind(analysis, 0)?.compose_with(lexicon, Flags::Invisible)?;
        paths.eliminate_flags(&self.env.symbols, |_| true)?.minimize().map(Some)
    }

    fn step_name(&self, step: &Step) -> String {
        let text = self.env.files.text(step.span).split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        let short: String =
            if text.chars().count() > 50 { text.chars().take(49).chain(['…']).collect() } else { text };
        format!("{} ({})", step.name.as_ref().unwrap_or(&short), self.place(step.span))
    }

    /// Tells of each step that changes the forms.
    fn cascade(&mut self, start: &Fst, steps: &[Step]) -> Grown<()> {
        let language = |fst: &Fst| {
            fst.eliminate_flags(&self.env.symbols, |_| true)?.project(Side::Lower).unweighted().minimize()
        };
        let mut before = language(start)?;
        for step in steps {
            let after = language(&before.compose_with(&step.fst, Flags::Invisible)?)?;
            if !after.subtract(&before)?.is_empty() || !before.subtract(&after)?.is_empty() {
                self.lines.push(format!(
                    "  {} gives {}",
                    self.step_name(step),
                    self.forms(&after, Side::Lower)?
                ));
            }
            before = after;
        }
        Ok(())
    }

    /// The strings that the stages from `first` on could turn into `surface`.
    fn sources_of(&self, surface: &str, first: usize) -> Grown<Fst> {
        self.stages[first..].iter().rev().try_fold(spellings(surface, &self.env.symbols), |later, stage| {
            let earlier = match &stage.effect {
                Effect::Transducer(fst) => fst
                    .compose_with(&later, Flags::Invisible)?
                    .eliminate_flags(&self.env.symbols, |_| true)?,
                // Later rules answer for themselves, so here all their pairs are allowed.
                Effect::Rules(rules) => rules.set.unconstrained().compose(&later)?,
                Effect::Constraints(_) => later,
            };
            earlier.project(Side::Upper).unweighted().minimize()
        })
    }

    /// Blames rules, if they leave no form or none that is `wanted`.
    fn two_level(&mut self, rules: &Rules, before: &Fst, after: &Fst, wanted: &Fst) -> Grown<()> {
        if !after.compose(wanted)?.is_empty() {
            return Ok(());
        }
        let alignments = rules.set.alignments(before)?;
        let fitting = alignments.compose(wanted)?;
        if fitting.is_empty() {
            self.lines.push(if alignments.is_empty() {
                "  no rule is to blame: some symbol has no pair in the alphabet".into()
            } else {
                "  no rule is to blame: the pairs of the alphabet can't make the expected form".into()
            });
            let unpaired = before
                .project(Side::Lower)
                .symbols()
                .into_iter()
                .filter(|&symbol| rules.set.is_unpaired(symbol));
            self.lines.extend(
                unpaired
                    .map(|symbol| format!("  `{}` has no pair", self.env.symbols.name(symbol)))
                    .collect::<Vec<_>>(),
            );
            return Ok(());
        }
        let blames = rules.set.blame(&fitting)?;
        if blames.is_empty() {
            self.lines.push(
                "  too many rules stand in the way to name them; give `--surface` to narrow it down".into(),
            );
        }
        for (index, blame) in blames.iter().enumerate() {
            self.lines.push(if index == 0 { "  to blame:" } else { "  or else:" }.into());
            self.show(rules, blame);
        }
        Ok(())
    }

    fn show(&mut self, rules: &Rules, Blame { pairs, broken }: &Blame) {
        let written: Vec<String> = pairs.iter().map(|&label| self.env.symbols.pair(label)).collect();
        for (origins, at) in broken {
            let names: Vec<String> = origins
                .iter()
                .map(|&origin| {
                    format!("\"{}\" ({})", rules.names[origin].text, self.place(rules.names[origin].span))
                })
                .collect();
            let width =
                |pairs: &[String]| pairs.iter().map(|pair| pair.graphemes(true).count() + 1).sum::<usize>();
            let (before, rest) = written.split_at((*at).min(written.len()));
            self.lines.push(format!("    {}, at pair {}", names.join(" with "), at + 1));
            self.lines.push(format!("      {}", written.join(" ")));
            self.lines.push(format!(
                "      {}{}",
                " ".repeat(width(before)),
                "^".repeat(width(&rest[..rest.len().min(1)]).saturating_sub(1))
            ));
        }
    }
}
