//! A grammar is a list of sources. Each becomes a stage, and the stages become one transducer.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::automata::{Flag, Flags, Fst, Grown, Side, Sym, parallel};
use crate::formats::regex::{Dialect, Step};
use crate::formats::{At, Env, Format, Outcome, Settings, att, lexc, lexd, pyfoma, sfst, twolc, xfst};
use crate::source::{Code, File, Origin, Parsed, Report, Span, unify_lines};
use crate::tables::{Variants, file};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// The file to read, or the one that `inline` is in.
    pub path: PathBuf,
    pub format: Option<Format>,
    pub inline: Option<(String, Origin)>,
}

impl Source {
    pub fn format(&self) -> Parsed<Format> {
        self.format.or_else(|| Format::of_path(&self.path)).ok_or_else(|| {
            let extension = self.path.extension().unwrap_or_default().to_string_lossy();
            let known: Vec<String> = Format::extensions().map(|extension| format!(".{extension}")).collect();
            Report::maybe_at(
                Code::UnknownFormat,
                None,
                format!("the format of `{}` is not known from its extension", self.path.display()),
            )
            .note(format!("the known extensions are {}", known.join(" ")))
            .suggest(&extension, Format::extensions())
            .or_help("rename the file, or give its format explicitly")
        })
    }

    fn read(&self, env: &Env) -> Parsed<Arc<File>> {
        let (mut text, origin) = match &self.inline {
            Some((text, origin)) => (text.clone(), Some(*origin)),
            None if self.format() == Ok(Format::Sfst) => return sfst::read(env, &self.path, None),
            None => (env.files.read_text(&self.path, None, env.settings.encoding)?, None),
        };
        if self.format().is_ok_and(Format::is_lexicon) && !env.settings.skip_lines.is_empty() {
            text = blank_lines(text, &env.settings.skip_lines);
        }
        Ok(env.files.add(&self.path, text, origin, None))
    }
}

/// Empties each line that has one of `markers`. The other lines keep their numbers.
fn blank_lines(text: String, markers: &[String]) -> String {
    let is_marked = |line: &str| markers.iter().any(|marker| line.contains(marker));
    unify_lines(text)
        .split('\n')
        .map(|line| if is_marked(line) { "" } else { line })
        .collect::<Vec<_>>()
        .join("\n")
}

pub enum Effect {
    Transducer(Fst),
    Rules(Box<twolc::Rules>),
    /// Rules for the analysis side.
    Constraints(Box<twolc::Rules>),
}

pub struct Stage {
    /// Its first file.
    pub name: PathBuf,
    pub format: Format,
    /// The start of that file, if it is text.
    pub span: Option<Span>,
    pub effect: Effect,
    /// The cascade that it was composed from, when a word is to be explained.
    pub steps: Vec<Step>,
    /// The other spellings that a `.tables` file was compiled to accept.
    pub variants: Variants,
}

/// Compiles each stage, side by side. All are tried, so that one run reports the faults of all.
pub fn stages(env: &Env, sources: &[Source]) -> Outcome<Vec<Stage>> {
    if sources.is_empty() {
        return Err(env.error(
            Report::maybe_at(Code::NoResult, None, "the grammar has no sources")
                .help("name at least one file"),
        ));
    }
    let format = |source: &Source| source.format().ok();
    let groups: Vec<&[Source]> = sources
        .chunk_by(|a, b| format(a) == format(b) && format(a).is_some_and(Format::is_lexicon))
        .collect();
    parallel::map(&groups, |group| stage(env, group)).into_iter().collect()
}

fn stage(env: &Env, group: &[Source]) -> Outcome<Stage> {
    let (name, format) = (group[0].path.clone(), env.check(group[0].format())?);
    let new = |span, effect, steps| Stage {
        name: name.clone(),
        format,
        span,
        effect,
        steps,
        variants: Variants::default(),
    };
    if format == Format::Tables {
        let (fst, variants) = env.check(read_tables(env, &name))?;
        return Ok(Stage { variants, ..new(None, Effect::Transducer(fst), vec![]) });
    }
    let files: Vec<Outcome<Arc<File>>> = group.iter().map(|source| env.check(source.read(env))).collect();
    let files: Vec<Arc<File>> = files.into_iter().collect::<Outcome<_>>()?;
    let span = Some(files[0].span(0, 0));
    let (fst, steps) = match format {
        Format::Twolc | Format::Twoc => {
            let effect = if format == Format::Twolc { Effect::Rules } else { Effect::Constraints };
            return Ok(new(span, effect(Box::new(twolc::compile(env, &files[0])?)), vec![]));
        }
        Format::Lexd => (lexd::compile(env, &files)?, vec![]),
        Format::Lexc => (lexc::compile(env, &files)?, vec![]),
        Format::Xfst => {
            let guessed_dialect =
                group[0].format.is_none() && name.extension().is_some_and(|extension| extension == "xfst");
            xfst::compile_script(
                &env.with(Settings { guessed_dialect, ..env.settings.clone() }),
                &files[0],
                Dialect::Hfst,
            )?
        }
        Format::Foma => xfst::compile_script(env, &files[0], Dialect::Foma)?,
        Format::Regex => xfst::compile_expressions(env, &files[0])?,
        Format::Sfst => (sfst::compile(env, &files[0])?, vec![]),
        Format::PyFoma => pyfoma::compile(env, &files[0])?,
        Format::Att | Format::Tables => (att::read(env, &files[0])?, vec![]),
    };
    Ok(new(span, Effect::Transducer(env.check(fst.minimize().at(span))?), steps))
}

fn read_tables(env: &Env, name: &Path) -> Parsed<(Fst, Variants)> {
    let (fst, variants) = file::open(&env.files.read_bytes(name, None)?, name)?.transducer(&env.symbols)?;
    Ok((fst.minimize().at(None)?, variants))
}

impl Stage {
    /// `before`, with this stage applied to it.
    pub fn apply(&self, env: &Env, before: Option<&Fst>) -> Parsed<Fst> {
        let after = match (&self.effect, before) {
            (Effect::Transducer(fst), None) => Ok(fst.clone()),
            (Effect::Transducer(fst), Some(before)) => compose(env, before, fst),
            (Effect::Rules(rules), before) => Ok(rules.apply(before.unwrap_or(&Fst::anything()), self.span)?),
            (Effect::Constraints(rules), before) => Ok(rules
                .apply(&before.map_or_else(Fst::anything, Fst::invert), self.span)?
                .minimize()
                .at(self.span)?
                .invert()),
        };
        after.and_then(Fst::minimize).at(self.span)
    }
}

/// Each keeps its flags from the other, but for those of `earlier` that a rule in `later` names.
pub fn compose(env: &Env, earlier: &Fst, later: &Fst) -> Grown<Fst> {
    if !later.mentions(Sym::is_flag) {
        return earlier.compose_with(later, Flags::Invisible);
    }
    let flags_on = |fst: &Fst, side| -> Vec<Sym> {
        fst.labels().iter().map(|label| label.side(side)).filter(|symbol| symbol.is_flag()).collect()
    };
    let offered = flags_on(earlier, Side::Lower);
    let mut named = flags_on(later, Side::Upper);
    named.retain(|flag| later.has_wildcards() && offered.contains(flag));
    named.dedup();
    // As plain symbols, they must be matched.
    let plain =
        |fst: &Fst| fst.rename(|symbol| if named.contains(&symbol) { symbol.unflagged() } else { symbol });
    let both = compose_apart(env, &plain(earlier), &plain(later))?;
    Ok(both.rename(|symbol| named.iter().copied().find(|flag| flag.unflagged() == symbol).unwrap_or(symbol)))
}

/// Features that both use are renamed in `later`.
fn compose_apart(env: &Env, earlier: &Fst, later: &Fst) -> Grown<Fst> {
    let names: Vec<String> =
        earlier.symbols_where(Sym::is_flag).into_iter().map(|flag| env.symbols.name(flag)).collect();
    let longest = names.iter().filter_map(|name| Some(Flag::parse(name)?.feature.len())).max().unwrap_or(0);
    let apart = later.rename(|symbol| {
        let name = if symbol.is_flag() { env.symbols.name(symbol) } else { return symbol };
        let Some(Flag { operator, feature, value }) = Flag::parse(&name) else { return symbol };
        let (primes, value) =
            ("'".repeat(longest), value.map(|value| format!(".{value}")).unwrap_or_default());
        env.symbols.intern(&format!("@{operator}.{feature}{primes}{value}@"))
    });
    earlier.compose_with(&apart, Flags::Invisible)
}

/// The whole grammar as one minimal transducer. `watch` sees each stage with what it got and gave.
pub fn join(env: &Env, stages: &[Stage], mut watch: impl FnMut(&Stage, Option<&Fst>, &Fst)) -> Outcome<Fst> {
    let mut whole: Option<Fst> = None;
    for stage in stages {
        let next = env.check(stage.apply(env, whole.as_ref()))?;
        if next.is_empty() && whole.as_ref().is_none_or(|before| !before.is_empty()) {
            let (what, help) = match whole {
                None => ("has no words", "check that every word can reach its end"),
                Some(_) => ("lets no word through", "`fstc why` shows what happens to a word"),
            };
            let message = format!("the grammar accepts nothing, because `{}` {what}", stage.name.display());
            env.warn(Report::maybe_at(Code::EmptyGrammar, stage.span, message).help(help));
        }
        watch(stage, whole.as_ref(), &next);
        whole = Some(next);
    }
    Ok(whole.unwrap_or_else(Fst::nothing))
}

/// The files that the source at `path` makes the compiler read, at any depth, found by parsing alone.
pub fn named_by(env: &Env, format: Format, path: &Path) -> Vec<PathBuf> {
    let env = Env::new(Path::new(""), env.settings.clone());
    if let Ok(file) = sfst::read(&env, path, None) {
        match format {
            Format::Xfst | Format::Regex => {
                xfst::read_named(&env, &file, format == Format::Regex, Dialect::Hfst)
            }
            Format::Foma => xfst::read_named(&env, &file, false, Dialect::Foma),
            Format::Sfst => sfst::read_named(&env, &file),
            _ => {}
        }
    }
    let own = env.files.identity(path);
    env.files.all().iter().map(|file| env.files.identity(&file.name)).filter(|other| *other != own).collect()
}
