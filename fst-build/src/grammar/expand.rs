//! Turns a grammar's sources into the items of a pipeline, reading its project files on the way.
//!
//! The options about reading sources go inward, from a grammar to the projects that it names. The
//! options about the result go outward. The outer grammar has the last word in both.

use std::path::PathBuf;

use super::{Grammar, project};
use crate::formats::{Env, Format, Outcome, Settings};
use crate::options::Scope;
use crate::pipeline::{Change, Item, Source};
use crate::source::{Code, Report, Span};

impl Grammar {
    /// The grammar with the options that its projects add, and its items. `outer` is what holds
    /// round it.
    pub(super) fn expand(&self, env: &Env, outer: &Settings) -> Outcome<(Grammar, Vec<Item>)> {
        self.expand_within(env, outer, &[], &mut vec![])
    }

    /// `places` are where a project file names the sources, and `open` the project files that lead
    /// here.
    fn expand_within(
        &self,
        env: &Env,
        outer: &Settings,
        places: &[Span],
        open: &mut Vec<PathBuf>,
    ) -> Outcome<(Grammar, Vec<Item>)> {
        env.check(self.options.validate())?;
        let inward = self.settings_within(outer);
        let mut merged = self.clone();
        merged.options.max_size = inward.options.max_size;
        if self.sources.is_empty() {
            return Err(env.error(
                Report::maybe_at(Code::NoResult, None, "the grammar has no sources")
                    .help("name at least one file"),
            ));
        }
        let formats: Vec<Outcome<Format>> = self
            .sources
            .iter()
            .map(|source| env.check(source.format(env)))
            .collect();
        let formats: Vec<Format> = formats.into_iter().collect::<Outcome<_>>()?;
        let last_script = formats
            .iter()
            .rposition(|format| format.is_script() || *format == Format::Project);
        if inward.options.result.is_some() && last_script.is_none() {
            let report = Report::maybe_at(
                Code::BadOption,
                places.first().copied(),
                "`result` names a definition, but no source is a script",
            );
            return Err(env.error(report.help("remove the option")));
        }

        let mut items = vec![];
        let mut outcome = Ok(());
        for (index, (source, &format)) in self.sources.iter().zip(&formats).enumerate() {
            let settings = if Some(index) == last_script {
                inward.clone()
            } else {
                inward.without_result()
            };
            match items.last_mut() {
                Some(Item::Sources(group, _))
                    if format.is_lexicon() && formats[index - 1] == format =>
                {
                    group.push(source.clone())
                }
                _ if format != Format::Project => {
                    items.push(Item::Sources(vec![source.clone()], Box::new(settings)))
                }
                _ => {
                    let added = merged.add_project(
                        env,
                        source,
                        &settings,
                        places.get(index).copied(),
                        open,
                        &mut items,
                    );
                    outcome = added.and(outcome);
                }
            }
        }
        if self.options.as_filter == Some(true) {
            // It has gone into the filter.
            merged.options.any_normalization = None;
        }
        items.extend(self.changes().into_iter().map(Item::Change));
        outcome.map(|()| (merged, items))
    }

    fn add_project(
        &mut self,
        env: &Env,
        source: &Source,
        settings: &Settings,
        from: Option<Span>,
        open: &mut Vec<PathBuf>,
        items: &mut Vec<Item>,
    ) -> Outcome<()> {
        let file = env.check(source.read(env, Format::Project))?;
        env.check(
            env.files
                .enter(open, &file)
                .map_err(|report| report.placed(from.unwrap_or(file.span(0, 0)))),
        )?;
        let expanded = project::read(env, &file)
            .and_then(|(inner, places)| inner.expand_within(env, settings, &places, open));
        open.pop();
        let (inner, inner_items) = expanded?;
        if items.is_empty()
            || !inner_items
                .iter()
                .any(|item| matches!(item, Item::Change(_)))
        {
            items.extend(inner_items);
        } else {
            items.push(Item::Nested(
                source.path.clone(),
                file.span(0, 0),
                inner_items,
            ));
        }
        // Its expectations are about its own result, so they hold only if that is the result here
        // too.
        if self.sources.len() == 1 && self.changes().is_empty() {
            self.options.expect.extend_from_slice(&inner.options.expect);
        }
        self.options.fill_from(&inner.options, Scope::OUTWARD);
        Ok(())
    }

    /// How its sources are read, where `outer` holds round it.
    pub(super) fn settings_within(&self, outer: &Settings) -> Settings {
        let mut options = outer.options.clone();
        options.fill_from(&self.options, Scope::INWARD);
        // A project knows the encoding of its own files, whatever that of others is.
        options.encoding = self.options.encoding.clone().or(options.encoding);
        Settings {
            options,
            explain: outer.explain || self.explains || !self.options.expect.is_empty(),
            ..Settings::default()
        }
    }

    /// With `invert`, the tags may be those of either side: it is used both to write a generator
    /// and to read one.
    fn changes(&self) -> Vec<Change> {
        let options = &self.options;
        let mut about_tags = vec![
            Change::Move(options.move_tags.clone()),
            Change::Weigh(options.tag_weights.clone()),
            Change::Skip(options.skip_tags.clone()),
            Change::Hide(options.hide_tags.clone(), options.unless_after.clone()),
            Change::MakeOptional(options.optional_tags.clone()),
        ];
        about_tags.retain(|change| !change.patterns().is_empty());
        about_tags.extend((options.space_tags == Some(true)).then_some(Change::SpaceTags));
        if options.as_filter == Some(true) {
            let decomposes = options.any_normalization == Some(true);
            about_tags = vec![Change::Filter {
                changes: about_tags,
                decomposes,
            }];
            return about_tags
                .into_iter()
                .chain((options.invert == Some(true)).then_some(Change::Invert))
                .collect();
        }
        if self.options.invert == Some(true) {
            let is_repeated = |change: &&Change| {
                matches!(
                    change,
                    Change::Skip(_) | Change::Hide(..) | Change::MakeOptional(_)
                )
            };
            let again = about_tags.iter().filter(is_repeated);
            about_tags
                .iter()
                .chain([&Change::Invert])
                .chain(again)
                .cloned()
                .collect()
        } else {
            about_tags
        }
    }
}
