//! From a grammar's items to checked tables.

use std::cell::OnceCell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use fst_runtime::__private::{Extra, Extras};

use super::blob::Blob;
use super::parts::Build;
use super::spellings::with_spellings;
use super::{Compiled, Grammar};
use crate::automata::{Fst, parallel};
use crate::formats::stage::{Change, Dictionary, Role};
use crate::formats::{Env, Format, Outcome};
#[cfg(feature = "inspect")]
use crate::inspect::thorough;
use crate::inspect::{lints, order};
use crate::options::Scope;
use crate::pipeline::{self, Item, Stage};
use crate::source::{Diagnostics, Parsed};
use crate::tables::{Direction, Machine, Variants, dictionary, file, write_names};

/// Checking the characters of so many bytes takes less time than starting a thread.
const SMALL_SOURCES: usize = 16 << 10;
/// So does laying out one direction of a transducer with so many states and arcs.
const SMALL_MACHINE: usize = 256;

/// A grammar whose project files have been read.
pub(super) struct Job<'a> {
    pub grammar: Grammar,
    pub items: Vec<Item>,
    pub build: &'a Build,
}

/// A `.tables` source needs its stages only to explain a failed expectation.
pub(super) struct LazyStages<'a> {
    env: &'a Env,
    items: &'a [Item],
    made: OnceCell<Outcome<Vec<Stage>>>,
}

impl LazyStages<'_> {
    pub fn get(&self) -> Outcome<&[Stage]> {
        let made = self
            .made
            .get_or_init(|| pipeline::stages(self.env, self.items));
        made.as_deref().map_err(|&failed| failed)
    }
}

impl Job<'_> {
    /// The grammar, with the options of the parts that its scripts have named so far.
    pub fn with_parts(&self) -> Grammar {
        let mut grammar = self.grammar.clone();
        for part in self.build.options() {
            grammar.options.fill_from(&part, Scope::OUTWARD);
        }
        grammar
    }

    pub fn variants(&self, stages: &[Stage]) -> Variants {
        self.with_parts()
            .options
            .variants(pipeline::stored_variants(stages))
    }

    pub fn lazy_stages<'s>(&'s self, env: &'s Env) -> LazyStages<'s> {
        LazyStages {
            env,
            items: &self.items,
            made: OnceCell::new(),
        }
    }

    /// If it `may_be_saved`, its transducer is packed too, while a core is free.
    pub fn compile(&self, env: &Env, may_be_saved: bool) -> Outcome<Compiled> {
        let stages = self.lazy_stages(env);
        let mut compiled = self.compile_untested(env, &stages, may_be_saved)?;
        #[cfg(feature = "inspect")]
        {
            let mut totals = crate::inspect::expect::Totals::default();
            let files = &self.grammar.options.expect;
            self.test(env, || stages.get(), &compiled, files, &mut totals)?;
            compiled.expectations = totals.all;
        }
        Ok(compiled)
    }

    pub fn compile_untested(
        &self,
        env: &Env,
        stages: &LazyStages<'_>,
        may_be_saved: bool,
    ) -> Outcome<Compiled> {
        let stored = if self.grammar.checks || !cfg!(feature = "tables") {
            None
        } else {
            env.check(self.stored(env))?
        };
        let mut compiled = match stored {
            Some(stored) => stored,
            None => self.build_tables(env, stages.get()?, may_be_saved)?,
        };
        if !self.grammar.checks {
            compiled.add_segments(env)?;
        }
        #[cfg(feature = "spelling")]
        {
            let is_dictionary = !compiled.extras[Extra::Hunspell].is_empty();
            compiled.tuning = compiled.grammar.tuning(
                env,
                &compiled.tuning,
                is_dictionary,
                compiled.morphology(),
            )?;
        }
        #[cfg(feature = "inflection")]
        super::inflection::add(env, &mut compiled)?;
        #[cfg(feature = "train")]
        if !compiled.grammar.options.train.is_empty() {
            compiled.extras[Extra::Tagger] =
                crate::train::train(env, &compiled.grammar.options.train, compiled.morphology())?
                    .into();
        }
        Ok(compiled)
    }

    /// The grammar as a lone `.tables` source has it, if that has this release's layout and no
    /// option changes it.
    fn stored(&self, env: &Env) -> Parsed<Option<Compiled>> {
        let [Item::Sources(sources, _)] = &self.items[..] else {
            return Ok(None);
        };
        let path = &sources[0].path;
        // A pipe can be read only once, and the file may prove to be of no use as it is.
        if sources[0].format(env) != Ok(Format::Tables) || !env.files.exists(path) {
            return Ok(None);
        }
        let bytes = Blob::from(env.files.read_bytes(path, None)?);
        let current = file::open(&bytes, path)?.current();
        let unchanged =
            current.filter(|&(_, variants)| self.grammar.options.variants(variants) == variants);
        Ok(
            unchanged
                .map(|(contents, _)| Compiled::stored(&bytes, &contents, self.grammar.clone())),
        )
    }

    fn build_tables(&self, env: &Env, stages: &[Stage], may_be_saved: bool) -> Outcome<Compiled> {
        let checks = self.grammar.checks;
        let watch = |stage: &Stage, before: Option<&Fst>, after: &Fst| {
            lints::stage(env, stage, before);
            #[cfg(feature = "inspect")]
            if checks {
                thorough::stage(env, stages, stage, before, after);
            }
        };
        let source_bytes: usize = env.files.all().iter().map(|file| file.text.len()).sum();
        let ((), fst) = parallel::join_if(
            source_bytes > SMALL_SOURCES,
            || lints::characters(env, stages),
            || pipeline::join(env, stages, watch),
        );
        let fst = fst?;
        let machine = Machine::new(&fst, &env.symbols, self.variants(stages));

        // Analysis mostly takes longer to lay out, so the other core also has the lints to do.
        // Whichever finishes first packs the transducer.
        let packed = OnceLock::new();
        let is_one_done = AtomicBool::new(false);
        let options = &self.grammar.options;
        let only = self
            .grammar
            .only
            .filter(|_| options.expect.is_empty() && options.train.is_empty() && !checks)
            .filter(|_| options.words.is_empty() && options.guess != Some(true));
        let may_be_saved = may_be_saved && only.is_none();
        let text = self.grammar.word_counts();
        let layout = |direction| -> Parsed<Vec<u8>> {
            if only.is_some_and(|only| only != direction) {
                return Ok(vec![]);
            }
            let layout = self.grammar.goal.lay_out(&machine, direction, &text);
            #[cfg(feature = "tables")]
            if may_be_saved && !is_one_done.swap(true, Ordering::Relaxed) {
                packed.get_or_init(|| file::pack(&machine).into());
            }
            Ok(layout?)
        };
        let the_analyzer = || layout(Direction::Analyze);
        let the_rest = || {
            if !machine.is_tokenizer() {
                lints::whole(env, stages, &fst, checks);
            }
            let tags = write_names(&machine.tags(), |_| true).map_err(Into::into);
            let dictionary =
                dictionary_of(stages).map(|source| dictionary::write(&source, &machine));
            (layout(Direction::Generate), tags, dictionary.transpose())
        };
        let ((generator, tags, dictionary), analyzer) =
            parallel::join_if(fst.size() > SMALL_MACHINE, the_rest, the_analyzer);
        let layouts = [env.check(analyzer)?, env.check(generator)?];
        #[cfg(feature = "inspect")]
        if checks {
            thorough::whole(env, stages, &machine, &layouts);
        }
        order::upside_down(env, stages);
        order::rules_before_lexicon(env, stages);
        let mut extras = stages[0].extras.clone();
        extras[Extra::Hunspell] = pipeline::hunspell::section(env, stages);
        // The segments of a `.tables` source are those of its own words.
        extras[Extra::Segments].clear();
        extras[Extra::Dictionary] = env.check(dictionary)?.unwrap_or_default();
        Ok(Compiled {
            tuning: with_spellings(&stages[0].tuning, &machine),
            machine: Some(machine).into(),
            packed,
            layouts: layouts.map(Blob::from),
            tags: env.check(tags)?,
            extras: Extras(extras.0.map(Blob::from)),
            expectations: 0,
            warnings: Diagnostics::default(),
            inputs: vec![],
            grammar: self.with_parts(),
        })
    }
}

/// What the first source has of a dictionary. Whoever inverts one has said which side is which.
fn dictionary_of(stages: &[Stage]) -> Option<Dictionary> {
    let mut dictionary = stages[0].dictionary.clone()?;
    let inverts = |stage: &Stage| matches!(stage.role, Role::Change(Change::Invert));
    dictionary.is_one_way &= !stages.iter().any(inverts);
    Some(dictionary)
}
