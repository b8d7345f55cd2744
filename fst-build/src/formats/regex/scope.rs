//! The definitions and settings under which expressions are evaluated.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use super::ast::{Binary, Expr, FileKind, Kind};
use crate::automata::Fst;
use crate::formats::Env;
use crate::source::{Code, Name, Parsed, Report, Span};

pub type Shared = std::sync::Arc<Fst>;

/// Whose reading is followed where the tools differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Hfst,
    Foma,
    PyFoma,
}

/// One operand of a composition, kept to explain what happened to a word.
#[derive(Clone, Debug)]
pub struct Step {
    pub name: Option<String>,
    pub span: Span,
    pub fst: Shared,
}

pub(super) struct Definition {
    span: Span,
    pub fst: Shared,
    steps: Vec<Step>,
    used: AtomicBool,
}

pub(super) struct Function {
    pub parameters: Vec<String>,
    pub body: Expr,
}

/// Reads a file that an expression names. The front end provides it, since it knows the formats.
pub type Reader = fn(&Scope<'_>, FileKind, &str, Span, usize) -> Parsed<Fst>;

pub struct Scope<'a> {
    pub env: &'a Env,
    pub dialect: Dialect,
    pub flag_is_epsilon: bool,
    /// HFST's `xerox-composition` is off.
    pub wildcards_skip_flags: bool,
    /// What the script has written, by file name. It stays in memory.
    pub saved: FxHashMap<String, Vec<Shared>>,
    pub(super) reader: Reader,
    pub(super) definitions: FxHashMap<String, Definition>,
    pub(super) functions: FxHashMap<(String, usize), Function>,
    pub(super) calls: AtomicUsize,
}

impl<'a> Scope<'a> {
    pub fn new(env: &'a Env, dialect: Dialect, reader: Reader) -> Self {
        let (saved, definitions, functions, calls) = Default::default();
        Scope {
            env,
            dialect,
            flag_is_epsilon: false,
            wildcards_skip_flags: false,
            saved,
            reader,
            definitions,
            functions,
            calls,
        }
    }

    pub fn define(&mut self, name: &Name, fst: Shared, steps: Vec<Step>) {
        self.definitions
            .insert(name.text.clone(), Definition { span: name.span, fst, steps, used: false.into() });
    }

    /// A definition with an error still gets a value, so that its uses cause no further errors.
    pub fn define_as(&mut self, name: &Name, expr: &Expr) -> Parsed<()> {
        let value = self.evaluate(expr);
        let steps = self.steps(expr, Some(name));
        self.define(name, value.clone().unwrap_or_else(|_| Fst::nothing().into()), steps);
        value.map(drop)
    }

    pub fn define_function(&mut self, name: &Name, parameters: Vec<String>, body: Expr) {
        self.functions.insert((name.text.clone(), parameters.len()), Function { parameters, body });
    }

    pub fn undefine(&mut self, name: &str) {
        self.definitions.remove(name);
    }

    pub fn get(&self, name: &str) -> Option<&Shared> {
        let definition = self.definitions.get(name)?;
        definition.used.store(true, Ordering::Relaxed);
        Some(&definition.fst)
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.definitions.keys()
    }

    pub fn undefined(&self, name: &str, span: Span) -> Box<Report> {
        Report::new(Code::UndefinedName, span, format!("`{name}` is not defined"))
            .suggest(name, self.names())
            .or_help("define it before this line")
    }

    pub fn warn_about_unused(&self) {
        let mut unused: Vec<_> = self
            .definitions
            .iter()
            .filter(|(_, definition)| !definition.used.load(Ordering::Relaxed))
            .collect();
        unused.sort_by_key(|&(name, _)| name);
        for (name, definition) in unused {
            self.env.warn(
                Report::new(Code::Unused, definition.span, format!("the definition `{name}` is never used"))
                    .help("use it, or remove it"),
            );
        }
    }

    /// The cascade of compositions that `expr` comes to, if the grammar is to be explained.
    pub fn steps(&self, expr: &Expr, name: Option<&Name>) -> Vec<Step> {
        match &expr.kind {
            _ if !self.env.settings.explain => vec![],
            Kind::Chain(first, rest) if rest.iter().all(|(operator, _)| *operator == Binary::Compose) => {
                [&**first]
                    .into_iter()
                    .chain(rest.iter().map(|(_, part)| part))
                    .flat_map(|part| self.steps(part, None))
                    .collect()
            }
            Kind::Word { text, .. } | Kind::Variable(text) if self.definitions.contains_key(text) => {
                self.steps_of(text)
            }
            _ => {
                let step = |fst| Step {
                    name: name.map(|name| name.text.clone()),
                    span: name.map_or(expr.span, |name| name.span),
                    fst,
                };
                self.evaluate(expr).map(step).into_iter().collect()
            }
        }
    }

    pub fn steps_of(&self, name: &str) -> Vec<Step> {
        let whole = |found: &Definition| {
            vec![Step { name: Some(name.into()), span: found.span, fst: found.fst.clone() }]
        };
        self.definitions
            .get(name)
            .map_or(vec![], |found| if found.steps.len() > 1 { found.steps.clone() } else { whole(found) })
    }
}
