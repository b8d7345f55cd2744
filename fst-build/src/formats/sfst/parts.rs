//! Does a Makefile's work: finds the programs behind each `"<part.a>"`, and compiles each once.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::alignment::Compared;
use super::ast::{Expr, Kind, Program, Statement};
use super::eval::{Machine, Products};
use super::{binary, parse};
use crate::automata::{Fst, parallel};
use crate::formats::regex::Shared;
use crate::formats::{At, Env, Outcome};
use crate::source::{Code, File, Parsed, Report, Span};

struct Part {
    folder: PathBuf,
    program: Program,
    /// Where each file that it reads comes from, by the path that it gives.
    needs: FxHashMap<String, Origin>,
    compared: Compared,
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

/// Reads the programs that `file` includes or is made from, and compiles none.
pub fn read_named(env: &Env, file: &File) {
    _ = Parts::new(env).add(file);
}

pub fn compile(env: &Env, file: &Arc<File>) -> Outcome<Fst> {
    let mut all = Parts::new(env);
    let main = all.add(file)?;
    let mut exported = vec![false; all.parts.len()];
    for (number, part) in all.parts.iter_mut().enumerate().rev() {
        part.compared = Compared::find(&part.program, exported[number]);
        for (needed, _) in part.compared.parts.iter().filter_map(|path| part.needs.get(path)) {
            exported[*needed] = true;
        }
    }
    let parts = &all.parts;
    let main = &parts[main];
    // Each thread takes a part that is ready to compile. Failing that it takes the first, and waits there.
    let waiting = Mutex::new(parts.iter().collect::<Vec<&Part>>());
    let take = || {
        let mut waiting = waiting.lock().unwrap_or_else(PoisonError::into_inner);
        let ready = waiting
            .iter()
            .position(|part| part.needs.values().all(|&(number, _)| parts[number].compiled.get().is_some()));
        waiting.remove(ready.unwrap_or(0))
    };
    parallel::map(parts, |_| _ = take().result(env, parts, None));
    main.result(env, parts, None).map(|fst| Fst::clone(&fst))
}

impl Part {
    fn result(&self, env: &Env, parts: &[Part], written: Option<&str>) -> Outcome<Shared> {
        let compile = || {
            let needed = |path: &str| {
                self.needs
                    .get(path)
                    .map(|(number, written)| parts[*number].result(env, parts, written.as_deref()))
            };
            Machine::new(env, &self.folder, &needed, &self.compared).run(&self.program)
        };
        let Products { result, files } =
            self.compiled.get_or_init(compile).as_ref().map_err(|&failed| failed)?;
        Ok(written.and_then(|path| files.get(path)).unwrap_or(result).clone())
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
        let part = parse::parse(env, file).and_then(|program| self.link(program, file.folder()));
        self.open.pop();
        self.parts.push(part?);
        Ok(self.parts.len() - 1)
    }

    /// One spelling for a file that exists only in memory.
    fn place(&self, folder: &Path, path: &str) -> PathBuf {
        let path = folder.join(".").join(path);
        self.env
            .files
            .identity(path.parent().filter(|parent| *parent != "").unwrap_or(Path::new(".")))
            .join(path.file_name().unwrap_or_default())
    }

    fn link(&mut self, program: Program, folder: &Path) -> Outcome<Part> {
        let (mut needs, mut outcome, mut written) = (FxHashMap::default(), Ok(()), vec![]);
        let exprs = program.statements.iter().filter_map(|statement| match statement {
            Statement::Assign(_, expr) | Statement::Alphabet(expr) => Some((expr, None)),
            Statement::Write(expr, path) => Some((expr, Some(&path.text))),
            Statement::AssignRange(..) => None,
        });
        for (expr, writes) in exprs.chain([(&program.result, None)]) {
            for (path, span) in references(expr) {
                let source = folder.join(path).with_extension("fst");
                if written.contains(&path) {
                    continue;
                } else if !self.env.files.exists(&source) {
                    needs.extend(
                        self.written
                            .get(&self.place(folder, path))
                            .map(|origin| (path.clone(), origin.clone())),
                    );
                    continue;
                }
                let identity = self.env.files.identity(&source);
                let known = self.numbers.get(&identity).copied();
                let number = known.unwrap_or_else(|| {
                    self.env
                        .check(super::read(self.env, &source, Some(span)))
                        .and_then(|file| self.add(&file))
                });
                self.numbers.insert(identity, number);
                outcome = number.map(|number| _ = needs.insert(path.clone(), (number, None))).and(outcome);
            }
            written.extend(writes);
        }
        for path in written.into_iter().filter(|_| outcome.is_ok()) {
            self.written.insert(self.place(folder, path), (self.parts.len(), Some(path.clone())));
        }
        outcome.map(|()| Part {
            folder: folder.into(),
            program,
            needs,
            compared: Compared::default(),
            compiled: OnceLock::new(),
        })
    }
}

fn references(expr: &Expr) -> Vec<(&String, Span)> {
    let (mut found, mut stack) = (vec![], vec![expr]);
    while let Some(expr) = stack.pop() {
        if let Kind::Part(path) = &expr.kind {
            found.push((path, expr.span));
        }
        stack.extend(expr.operands().into_iter().rev());
    }
    found
}

/// A part that has no source beside it.
pub fn read_binary(env: &Env, path: &Path, span: Span) -> Parsed<Fst> {
    let source = path.with_extension("fst");
    let bytes = env
        .files
        .read_bytes(path, Some(span))
        .map_err(|report| report.note(format!("nor is there a `{}` to compile it from", source.display())))?;
    let fault = || {
        Report::new(
            Code::DamagedFile,
            span,
            format!("`{}` is no transducer in `fst-compiler`'s default format", path.display()),
        )
        .help(format!("put `{}` beside it, or compile it without `-c` and `-l`", source.display()))
    };
    binary::read(&bytes, &env.symbols).ok_or_else(fault)?.minimize().at(span)
}
