//! Explains one word: how far it gets, and then how it is made.

use fst_runtime::__private::Extra;

use super::Grammar;
use super::job::Job;
use crate::automata::Side;
use crate::formats::entry_marks::Detail;
use crate::formats::{Env, Outcome};
use crate::inspect::why::{Story, derivations};
use crate::pipeline::{self, Stage};
use crate::source::{Diagnostics, printable};

/// The most pairs whose entries and rules are listed.
const MAX_DERIVED: usize = 20;

impl Grammar {
    /// The work of [`Grammar::why`].
    pub(super) fn explain(
        &self,
        analysis: Option<&str>,
        surface: Option<&str>,
    ) -> Result<Vec<String>, Diagnostics> {
        let side = if analysis.is_some() {
            Side::Upper
        } else {
            Side::Lower
        };
        let mut explaining = self.clone();
        explaining.explains = true;
        let mut has_own_words = false;
        let explain = |env: &Env, job: &Job<'_>| {
            let stages = job.stages_reading(env, side)?;
            let is_stored = !stages[0].extras[Extra::Words].is_empty();
            has_own_words = is_stored || !job.grammar.options.words.is_empty();
            let story = Story::new(env, &stages);
            if let Some(analysis) = analysis {
                return Ok(story.tell_with_pairs(|story| story.analysis(analysis, surface)));
            }
            let whole = pipeline::join(env, &stages, |_, _, _| ())?;
            let variants = job.variants(&stages);
            Ok(story.tell_with_pairs(|story| {
                story.surface(
                    &variants.apply(&whole, &env.symbols)?,
                    surface.unwrap_or_default(),
                )
            }))
        };
        let ((mut lines, pairs), _) = explaining.run(explain).into_result()?;
        if pairs.is_empty() && has_own_words {
            lines = self.explain_own_word(analysis, surface).unwrap_or(lines);
        } else if !pairs.is_empty() {
            // The story of an analysis has named the rules of a cascade already.
            let needs_rules = analysis.is_none();
            let shown = &pairs[..pairs.len().min(MAX_DERIVED)];
            lines.extend(explaining.derive(shown, side, needs_rules));
            if pairs.len() > MAX_DERIVED {
                lines.extend([
                    String::new(),
                    "give the analysis and the form to see how another pair is made".into(),
                ]);
            }
        }
        Ok(lines.iter().map(|line| printable(line)).collect())
    }

    /// The pairs that lookup gives for a word that the transducer lacks, if there are any.
    fn explain_own_word(
        &self,
        analysis: Option<&str>,
        surface: Option<&str>,
    ) -> Option<Vec<String>> {
        let compile =
            |env: &Env, job: &Job<'_>| job.compile_untested(env, &job.lazy_stages(env), false);
        let compiled = self.run(compile).value?;
        let morphology = compiled.morphology();
        let results = match analysis {
            Some(analysis) => morphology.generate(analysis),
            None => morphology.analyze(surface?),
        };
        let mut lines = vec![];
        for result in &results {
            let (analysis, form) = match analysis {
                Some(analysis) => (analysis, result.as_str()),
                None => (result.as_str(), surface?),
            };
            if surface.is_none_or(|wanted| wanted == form) {
                lines.push(format!(
                    "`{analysis}` becomes `{form}`, as one of your own words"
                ));
            }
        }
        (!lines.is_empty()).then_some(lines)
    }

    /// The entries and rules that make each of `pairs`, when lookup reads `side`.
    fn derive(self, pairs: &[[String; 2]], side: Side, needs_rules: bool) -> Vec<String> {
        let derive = |env: &Env, job: &Job<'_>| {
            let stages = job.stages_reading(env, side)?;
            let variants = job.variants(&stages);
            let lines = Story::new(env, &stages)
                .tell(|story| derivations(story, pairs, variants, needs_rules));
            Ok((lines, env.trace.has_missed()))
        };
        let mut traced = self.allow("warnings");
        traced.trace = Detail::Entries;
        traced.traced_letters = Some(pairs.concat().concat());
        let mut outcome = traced.run(derive).value;
        if let Some((_, true)) = outcome {
            traced.traced_letters = None;
            outcome = traced.run(derive).value;
        }
        let too_large = || vec!["the grammar is too large to trace its entries".into()];
        outcome.map_or_else(too_large, |(lines, _)| lines)
    }
}

impl Job<'_> {
    fn stages_reading(&self, env: &Env, side: Side) -> Outcome<Vec<Stage>> {
        let mut stages = pipeline::stages(env, &self.items)?;
        pipeline::keep_direction(env, &mut stages, side);
        Ok(stages)
    }
}
