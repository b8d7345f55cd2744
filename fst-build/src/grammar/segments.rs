//! The table behind `segment`.
//!
//! The grammar is compiled a second time, with a [mark](crate::formats::entry_marks) after each entry.
//! The marks that cut the surface are kept, and the result is laid out as an analyser that also
//! writes how much of the word it has read. The grammar's own tables stay as they are.

use fst_runtime::__private::Extra;

use super::blob::Blob;
use super::job::Job;
use super::{Compiled, Grammar};
use crate::formats::entry_marks::Detail;
use crate::formats::{Env, Outcome};
use crate::pipeline;
use crate::source::{Code, Diagnostics, Parsed, Report, Severity};
use crate::tables::{Goal, Machine, Plan, lay_out, lay_out_small};

impl Compiled {
    /// Gives it the table for segments, if its options ask for that and it has none.
    pub(super) fn add_segments(&mut self, env: &Env) -> Outcome<()> {
        let table = &mut self.extras[Extra::Segments];
        match self.grammar.options.segments {
            Some(true) if table.is_empty() => {
                *table = env.check(self.grammar.segments_table())?.into()
            }
            Some(false) => *table = Blob::default(),
            _ => {}
        }
        // A `.tables` source may have brought its own.
        if !self.extras[Extra::Segments].is_empty() {
            self.grammar.options.segments = Some(true);
        }
        Ok(())
    }
}

impl Grammar {
    fn segments_table(&self) -> Parsed<Vec<u8>> {
        // The first compilation has given the warnings and run the tests.
        let mut traced = self.clone().allow("warnings");
        traced.trace = Detail::Boundaries;
        traced.explains = false;
        traced.options.expect.clear();
        let run = traced.run(|env, job| job.segments_table(env));
        let table = run.value.ok_or_else(|| failure(&run.diagnostics))?;
        table.ok_or_else(|| {
            let name = self.sources.first().map(|source| source.path.display().to_string());
            let message = format!("`{}` has no entries to cut words at", name.unwrap_or_default());
            Report::maybe_at(Code::Unsupported, None, message)
                .note("segments come from the entries of lexd, lexc, `.dix` and SFST's lexicon files")
                .help("name those sources, or a `.tables` file that was compiled from them with the option `segments`")
        })
    }
}

impl Job<'_> {
    /// `None` if no word has an entry.
    fn segments_table(&self, env: &Env) -> Outcome<Option<Vec<u8>>> {
        let stages = pipeline::stages(env, &self.items)?;
        let whole = pipeline::join(env, &stages, |_, _, _| ())?;
        if !whole.has_entry_marks() && !whole.is_empty() {
            return Ok(None);
        }
        let machine = Machine::new(&whole, &env.symbols, self.variants(&stages));
        let lay_out = if self.grammar.goal == Goal::Size {
            lay_out_small
        } else {
            lay_out
        };
        let layout = Plan::for_segments(&machine).and_then(|plan| lay_out(&plan));
        env.check(layout.map(Some).map_err(Into::into))
    }
}

/// The first error of the second compilation, whose places mean nothing to the first.
fn failure(diagnostics: &Diagnostics) -> Box<Report> {
    let first = diagnostics
        .iter()
        .find(|found| found.severity() == Severity::Error);
    let code = first.map_or(Code::Limit, |found| found.code);
    let cause = first.map_or("", |found| found.message());
    Report::maybe_at(
        code,
        None,
        format!("the entries can't be traced for the option `segments`: {cause}"),
    )
    .help("raise `max_size` if that is the limit, or leave the option out")
}
