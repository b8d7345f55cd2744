//! A finished grammar as a Rust module.

use super::Compiled;
use crate::codegen::{self, Module};
use crate::formats::{Env, Outcome};
use crate::options::Engine;
use crate::tables::wire::Writer;
use crate::tables::{Direction, Plan};

/// A larger layout has far too many moves for `Engine::Auto` to make a match loop of.
const MAX_LAYOUT_FOR_CODE: usize = 1 << 16;

impl Compiled {
    /// What its module is made from.
    pub(super) fn module(&self, env: &Env) -> Outcome<Module> {
        let options = &self.grammar.options;
        let engine = options.engine.unwrap_or_default();
        let is_large = self
            .layouts
            .iter()
            .any(|layout| layout.len() > MAX_LAYOUT_FOR_CODE);
        let mut transducer = Writer::default();
        if engine == Engine::Code || (engine == Engine::Auto && !is_large) {
            let machine = env.check(self.machine())?;
            for direction in Direction::BOTH {
                let plan = env.check(Plan::new(machine, direction).map_err(Into::into))?;
                env.check(codegen::check_size(&plan, engine))?;
            }
            machine.write(&mut transducer);
        }
        Ok(Module {
            tags: self.morphology().tags().map(String::from).collect(),
            runtime: options.runtime().into(),
            engine,
            is_non_exhaustive: options.non_exhaustive == Some(true),
            has_serde: options.serde == Some(true),
            has_segments: options.segments == Some(true),
            transducer: transducer.0,
        })
    }

    /// The bytes for each of [`codegen::blob_names`].
    pub(super) fn blobs(&self) -> Vec<&[u8]> {
        let [analyzer, generator] = self.layouts.each_ref().map(|layout| &layout[..]);
        let required = [analyzer, generator, &self.tags[..], &self.tuning[..]];
        required
            .into_iter()
            .chain(self.extras.as_slices().0)
            .collect()
    }
}
