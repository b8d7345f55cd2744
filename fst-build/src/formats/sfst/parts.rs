//! Does a Makefile's work: finds the programs behind each `"<part.a>"`, and compiles each once.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::alignment::Compared;
use super::ast::{Expr, Kind, Program};
use super::parse;
use super::run::{Machine, Products};
use super::value::Value;
use crate::automata::parallel;

use crate::formats::stage::Outline;
use crate::formats::{At, Env, Outcome, stage};
use crate::source::{File, Name, Span};

/// A thread looks at so many waiting parts for one that is ready, which keeps that linear.
const MAX_CONSIDERED: usize = 64;

struct Part {
    folder: PathBuf,
    program: Program,
    /// Where each file that it reads comes from, by the path that it gives.
    needs: FxHashMap<String, Origin>,
    compared: Compared,
    /// Whether a thread has begun to compile it.
    is_taken: AtomicBool,
    compiled: OnceLock<Outcome<Products>>,
}

/// A part's number, and the path that it writes to with `>>` unless its result is meant.
type Origin = (usize, Option<String>);

/// Each part comes after those that it needs.
struct Parts<'a> {
    env: &'a Env,
    parts: Vec<Part>,
    numbers: FxHashMap<PathBuf, Outcome<usize>>,
    written: FxHashMap<PathBuf, Origin>,
    open: Vec<PathBuf>,
}

/// The compiled files that `file` writes, and those that it names and has no `.fst` for. It reads
/// the programs that it includes or is made from, and compiles none.
pub fn outline(env: &Env, file: &File) -> Outline {
    let mut all = Parts::new(env);
    let Ok(main) = all.add(file) else {
        return Outline::default();
    };
    let Part { program, needs, .. } = &all.parts[main];
    let mut outline = Outline::default();
    for (expr, writes) in program.expressions() {
        let loads = references(expr)
            .into_iter()
            .filter(|(path, _)| !needs.contains_key(*path) && !outline.saves.contains(path));
        outline.loads.extend(
            loads
                .map(|(path, span)| Name {
                    text: path.clone(),
                    span,
                })
                .collect::<Vec<_>>(),
        );
        outline.saves.extend(writes.cloned());
    }
    outline
}

/// `is_part` says that another program reads it, and may compare its paths.
pub fn compile(env: &Env, file: &Arc<File>, is_part: bool) -> Outcome<stage::Products> {
    let mut all = Parts::new(env);
    let main = all.add(file)?;
    let mut exported = vec![false; all.parts.len()];
    exported[main] = is_part;
    for (number, part) in all.parts.iter_mut().enumerate().rev() {
        part.compared = Compared::find(&part.program, exported[number]);
        for (needed, _) in part
            .compared
            .parts
            .iter()
            .filter_map(|path| part.needs.get(path))
        {
            exported[*needed] = true;
        }
    }
    let parts = &all.parts;
    let main = &parts[main];
    // Each thread takes a part that is ready to compile. Failing that it takes the first, and waits
    // there.
    let waiting = Mutex::new(parts.iter().collect::<VecDeque<&Part>>());
    let take = || {
        let mut waiting = waiting.lock().unwrap_or_else(PoisonError::into_inner);
        let ready = waiting.iter().take(MAX_CONSIDERED).position(|part| {
            part.needs
                .values()
                .all(|&(number, _)| parts[number].compiled.get().is_some())
        });
        waiting.remove(ready.unwrap_or(0))
    };
    parallel::map(parts, |_| {
        _ = take().map(|part| part.result(env, parts, None))
    });
    let result = main.result(env, parts, None)?;
    let (whole, steps) = (result.whole(), result.steps.clone());
    drop(result);
    let whole = env.check(whole.at(main.program.result.span))?;
    let written = main
        .compiled
        .get()
        .into_iter()
        .flatten()
        .flat_map(|products| &products.files);
    let saved = written.map(|(path, fst)| {
        (
            env.files.identity(&main.folder.join(path)),
            stage::Part {
                stack: vec![fst.clone()],
                ..stage::Part::default()
            },
        )
    });
    let saved = saved.collect();
    // With the parts gone, the result need not be copied.
    drop(all);
    Ok(stage::Products {
        result: Some((Arc::unwrap_or_clone(whole), steps)),
        saved,
    })
}

impl Part {
    fn result(&self, env: &Env, parts: &[Part], written: Option<&str>) -> Outcome<Arc<Value>> {
        let compile = || {
            let needed = |path: &str| {
                self.needs
                    .get(path)
                    .map(|(number, written)| parts[*number].result(env, parts, written.as_deref()))
            };
            Machine::new(env, &needed, &self.compared).run(&self.program)
        };
        let compiled = if self.is_taken.swap(true, Ordering::Relaxed) {
            parallel::waiting(|| self.compiled.get_or_init(compile))
        } else {
            self.compiled.get_or_init(compile)
        };
        let Products { result, files } = compiled.as_ref().map_err(|&failed| failed)?;
        Ok(match written.and_then(|path| files.get(path)) {
            Some(fst) => Arc::new(fst.clone().into()),
            None => result.clone(),
        })
    }
}

impl<'a> Parts<'a> {
    fn new(env: &'a Env) -> Self {
        Parts {
            env,
            parts: vec![],
            numbers: FxHashMap::default(),
            written: FxHashMap::default(),
            open: vec![],
        }
    }
    fn add(&mut self, file: &File) -> Outcome<usize> {
        let env = self.env;
        env.check(env.files.enter(&mut self.open, file))?;
        file.is_program.store(true, Ordering::Relaxed);
        let part = parse::parse(
            env,
            file,
            env.settings
                .options
                .result
                .as_deref()
                .filter(|_| self.open.len() == 1),
        )
        .and_then(|program| self.link(program, file.folder()));
        self.open.pop();
        self.parts.push(part?);
        Ok(self.parts.len() - 1)
    }

    fn place(&self, folder: &Path, path: &str) -> PathBuf {
        self.env.files.identity(&folder.join(path))
    }

    fn link(&mut self, program: Program, folder: &Path) -> Outcome<Part> {
        let mut needs = FxHashMap::default();
        let mut outcome = Ok(());
        let mut written = vec![];
        for (expr, writes) in program.expressions() {
            for (path, span) in references(expr) {
                if written.contains(&path) {
                    continue;
                }
                let maker = self.env.check(self.env.maker(&folder.join(path), span));
                outcome = maker
                    .as_ref()
                    .map(drop)
                    .map_err(|&failed| failed)
                    .and(outcome);
                // Any other source is compiled when the program comes to it.
                let own = folder.join(path).with_extension("fst");
                let Some(source) = maker.ok().flatten().filter(|maker| *maker == own) else {
                    let origin = self.written.get(&self.place(folder, path));
                    needs.extend(origin.map(|origin| (path.clone(), origin.clone())));
                    continue;
                };
                let identity = self.env.files.identity(&source);
                let known = self.numbers.get(&identity).copied();
                let number = known.unwrap_or_else(|| {
                    self.env
                        .check(self.env.read(&source, Some(span)))
                        .and_then(|file| self.add(&file))
                });
                self.numbers.insert(identity, number);
                match number {
                    Ok(number) => {
                        needs.insert(path.clone(), (number, None));
                    }
                    Err(failed) => outcome = Err(failed),
                }
            }
            written.extend(writes);
        }
        for path in written.into_iter().filter(|_| outcome.is_ok()) {
            self.written.insert(
                self.place(folder, path),
                (self.parts.len(), Some(path.clone())),
            );
        }
        outcome.map(|()| Part {
            folder: folder.into(),
            program,
            needs,
            compared: Compared::default(),
            is_taken: AtomicBool::new(false),
            compiled: OnceLock::new(),
        })
    }
}

fn references(expr: &Expr) -> Vec<(&String, Span)> {
    expr.descendants()
        .filter_map(|expr| match &expr.kind {
            Kind::Part(path) => Some((path, expr.span)),
            _ => None,
        })
        .collect()
}
