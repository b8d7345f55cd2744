//! Runs the statements of one program, and keeps its variables.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::alignment::Compared;
use super::ast::{Expr, Kind, Program, Statement};
use super::ranges::Ranges;
use super::value::Value;
use crate::automata::{Fst, Limited, Shared};
use crate::formats::entry_marks::Detail;
use crate::formats::flatten;
use crate::formats::trace::TracedOperand;
use crate::formats::{At, Env, Failed, Outcome};
use crate::source::{Code, Name, Parsed, Report, Span};
use fst_build_core::sort::SharedSort;

/// The compiled part behind a path, if it has a source.
pub type Parts<'a> = &'a dyn Fn(&str) -> Option<Outcome<Arc<Value>>>;

/// A program's result, and what it wrote with `>>`, which stays in memory.
pub struct Products {
    pub result: Arc<Value>,
    pub files: FxHashMap<String, Shared>,
}

pub struct Machine<'a> {
    pub env: &'a Env,
    pub ranges: Ranges,
    parts: Parts<'a>,
    pub compared: &'a Compared,
    /// Whether the symbols of a part matter, so that it must be worked out to learn them.
    has_complement: bool,
    variables: FxHashMap<&'a str, Arc<Value>>,
    /// The variables that are just a part, which another core may still be compiling. Each is
    /// waited for only when it is read.
    awaited: FxHashMap<&'a str, (&'a Name, &'a Expr)>,
    /// The assignments that nothing has read yet.
    unread: FxHashMap<&'a str, Span>,
    /// The variables that hold a replace rule.
    replacing: FxHashSet<&'a str>,
    written: FxHashMap<String, Shared>,
    failed: Option<Failed>,
}

fn known(fst: impl Into<Shared>) -> Arc<Value> {
    Arc::new(Value::from(fst.into()))
}

impl<'a> Machine<'a> {
    pub fn new(env: &'a Env, parts: Parts<'a>, compared: &'a Compared) -> Self {
        Machine {
            env,
            ranges: Ranges::default(),
            parts,
            compared,
            has_complement: false,
            variables: FxHashMap::default(),
            awaited: FxHashMap::default(),
            unread: FxHashMap::default(),
            replacing: FxHashSet::default(),
            written: FxHashMap::default(),
            failed: None,
        }
    }

    /// A faulty statement leaves an empty transducer, so that the later ones can still be checked.
    pub fn run(mut self, program: &'a Program) -> Outcome<Products> {
        self.has_complement = program.has_complement();
        for statement in &program.statements {
            if let Err(report) = self.statement(statement) {
                self.failed = Some(self.env.error(report));
            }
        }
        let result = self.env.check(self.result(&program.result));
        self.wait_for_all();
        // An included file is mostly shared, and has more than any one program needs.
        let own = self.env.files.get(program.result.span);
        for (name, &span) in self
            .unread
            .iter()
            .filter(|(_, span)| self.env.files.get(**span).name == own.name)
        {
            self.env.warn(
                Report::new(
                    Code::Unused,
                    span,
                    format!("the variable `{name}` is never used"),
                )
                .help("use it, or remove it"),
            );
        }
        self.failed.map_or(result, Err).map(|result| Products {
            result,
            files: self.written,
        })
    }

    /// A program that reads it may apply it to a lexicon, so a large chain is left as it is.
    fn result(&mut self, expr: &Expr) -> Parsed<Arc<Value>> {
        let value = self.deferred(expr)?;
        Ok(if value.factors().len() > 1 {
            Arc::new(value.gathered())
        } else {
            value
        })
    }

    fn statement(&mut self, statement: &'a Statement) -> Parsed<()> {
        match statement {
            Statement::AssignRange(name, members) => self.ranges.assign(name, members),
            Statement::Write(expr, path) => {
                let fst = self.marked_whole(expr)?;
                // An awaited variable has the file as it was before this.
                self.wait_for_all();
                self.written.insert(path.text.clone(), fst);
                Ok(())
            }
            Statement::Alphabet(expr) => {
                let labels = self.whole(expr).map(|fst| fst.labels());
                self.ranges.set_alphabet(labels.clone().unwrap_or_default());
                labels.map(drop)
            }
            Statement::Assign(name, expr) => {
                self.wait_for(&name.text);
                if self.can_wait(name, expr) {
                    self.awaited.insert(&name.text, (name, expr));
                } else {
                    self.assign(name, expr);
                }
                if self.replaces(expr) {
                    self.replacing.insert(&name.text);
                } else {
                    self.replacing.remove(&*name.text);
                }
                self.unread.insert(&name.text, name.span);
                Ok(())
            }
        }
    }

    /// Whether assigning `expr` to `name` changes nothing but that variable.
    fn can_wait(&self, name: &Name, expr: &Expr) -> bool {
        matches!(expr.kind, Kind::Part(_)) && !self.has_complement && !name.text.starts_with("$=")
    }

    fn wait_for(&mut self, name: &str) {
        if let Some((name, expr)) = self.awaited.remove(name) {
            self.assign(name, expr);
        }
    }

    fn wait_for_all(&mut self) {
        for (name, expr) in std::mem::take(&mut self.awaited).into_values() {
            self.assign(name, expr);
        }
    }

    fn assign(&mut self, name: &'a Name, expr: &Expr) {
        let value = self.assigned(name, expr).unwrap_or_else(|report| {
            self.failed = Some(self.env.error(report));
            known(Fst::nothing())
        });
        self.variables.insert(&name.text, value);
    }

    fn assigned(&mut self, name: &Name, expr: &Expr) -> Parsed<Arc<Value>> {
        let agrees = name.text.starts_with("$=");
        let value = if agrees {
            known(self.whole(expr)?)
        } else {
            self.deferred(expr)?
        };
        let [fst] = value.factors() else {
            return Ok(value);
        };
        if fst.is_empty() {
            let report = Report::new(
                Code::EmptyTransducer,
                name.span,
                format!("`{}` accepts nothing", name.text),
            );
            self.env.warn(report.help(
                "check that the operands of `||` and `&` agree on their symbols and alignment",
            ));
        }
        if agrees {
            return Ok(known(self.ranges.assign_agreeing(name, fst)?));
        } else if self.env.trace.detail == Detail::Entries
            && !TracedOperand::is_telling(&value.steps)
        {
            let mut named = Value::from(fst.clone());
            named.steps = self.step(Some(name), name.span, fst);
            return Ok(Arc::new(named));
        }
        Ok(value)
    }

    pub fn variable(&mut self, name: &Name, span: Span) -> Parsed<Arc<Value>> {
        self.unread.remove(&*name.text);
        self.wait_for(&name.text);
        self.variables.get(&*name.text).cloned().ok_or_else(|| {
            Report::new(
                Code::UndefinedName,
                span,
                format!("`{}` is not defined", name.text),
            )
            .suggest(&name.text, self.variables.keys().chain(self.awaited.keys()))
            .or_help("assign it before this line")
        })
    }

    pub fn replaces(&self, expr: &Expr) -> bool {
        matches!(&expr.kind, Kind::Replace { .. })
            || matches!(&expr.kind, Kind::Variable(name) if self.replacing.contains(&*name.text))
    }

    /// Symbols are noted in the order of their names, since their numbers depend on which thread
    /// came first.
    pub fn note(&mut self, fst: &Fst) {
        let mut symbols = fst.symbols();
        symbols.shared_sort_by_key(|&symbol| self.env.symbols.name(symbol));
        self.ranges.note(symbols);
    }

    pub fn part(&mut self, path: &str, span: Span) -> Parsed<Arc<Value>> {
        let written = self.written.get(path).map(|fst| Ok(known(fst.clone())));
        let value = match written.or_else(|| (self.parts)(path)) {
            Some(Ok(value)) => value,
            Some(Err(failed)) => {
                self.failed = Some(failed);
                known(Fst::nothing())
            }
            None => {
                let unmarked = |fst| flatten::unmarked(fst, &self.env.symbols);
                let stack = self.env.part(path, span)?.stack.into_iter().map(unmarked);
                let stack = Fst::union(&stack.collect::<Limited<Vec<_>>>().at(span)?);
                known(stack.and_then(Fst::minimize).at(span)?)
            }
        };
        if self.has_complement {
            self.note(&*value.whole().at(span)?);
        }
        Ok(value)
    }
}
