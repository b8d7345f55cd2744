//! Parses PyFoma's notation into the shared syntax tree.

use super::lexer::{self, PyfomaToken};
use crate::automata::Side;
use crate::formats::regex::ast::{Binary, Context, Expr, Infix, Kind, Unary};
use crate::formats::tokens::Tokens;
use crate::formats::{Env, Outcome};
use crate::rules::rewrite::{End, Length, Mode, Obligation};
use crate::source::{Code, Cursor, File, Name, Parsed, Report, Span};

const FUNCTIONS: [&str; 12] = [
    "rewrite",
    "restrict",
    "ignore",
    "shuffle",
    "input",
    "output",
    "project",
    "invert",
    "reverse",
    "determinize",
    "minimize",
    "eliminate_flags",
];
const FLAGS: [&str; 6] = [
    "leftmost",
    "rightmost",
    "longest",
    "shortest",
    "optional",
    "outputcontexts",
];

struct Parser<'a> {
    tokens: Tokens<'a, PyfomaToken>,
    /// In a context, `#` is the edge of the word.
    in_context: bool,
}

/// The definitions, and the result.
pub fn parse(env: &Env, file: &File) -> Outcome<(Vec<(Name, Expr)>, Expr)> {
    let mut definitions = vec![];
    let mut result = None::<Expr>;
    let mut outcome = Ok(());
    for text in file
        .text
        .lines()
        .map(str::trim_ascii_start)
        .filter(|line| !line.is_empty())
    {
        match (env.check(line(Cursor::over(file, text))), &result) {
            (Err(failed), _) => outcome = Err(failed),
            (Ok(_), Some(earlier)) => {
                let report = Report::new(
                    Code::Syntax,
                    file.span_of(text),
                    "nothing may follow the result",
                )
                .also(earlier.span, "this is the result");
                outcome = Err(env
                    .error(report.help("give the earlier expression a name, as in `$name = ...`")));
            }
            (Ok((Some(name), expr)), _) => definitions.push((name, expr)),
            (Ok((None, expr)), _) => result = Some(expr),
        }
    }
    outcome?;
    let end = file.text.trim_ascii_end().len();
    let missing = || {
        env.error(
            Report::new(
                Code::NoResult,
                file.span(end, end),
                "the file has no result",
            )
            .help("end it with an expression"),
        )
    };
    Ok((definitions, result.ok_or_else(missing)?))
}

fn line(mut cursor: Cursor<'_>) -> Parsed<(Option<Name>, Expr)> {
    let start = cursor.at;
    let mut ahead = cursor;
    let name = ahead.eat("$").then(|| Name {
        text: lexer::name(&mut ahead).into(),
        span: ahead.since(start),
    });
    ahead.skip_blank(&[]);
    let name = name.filter(|_| ahead.eat("=")).inspect(|_| cursor = ahead);
    let mut parser = Parser {
        tokens: lexer::tokens(cursor)?,
        in_context: false,
    };
    let expr = parser.expression()?;
    match parser.tokens.mark() {
        _ if parser.tokens.peek().is_none() => Ok((name, expr)),
        Some(")") => Err(Report::closes_nothing(parser.tokens.span(), ")", '\\')),
        _ => Err(parser
            .tokens
            .expected("an operator")
            .help("put `\\` before it if it is meant as a symbol")),
    }
}

impl Infix for Parser<'_> {
    fn eat(&mut self, mark: &str) -> bool {
        self.tokens.eat(mark)
    }
}

impl Parser<'_> {
    fn expression(&mut self) -> Parsed<Expr> {
        self.chain(&[("@", Binary::Compose)], |parser| {
            parser.chain(
                &[
                    ("|", Binary::Union),
                    ("&", Binary::Intersect),
                    ("-", Binary::Minus),
                ],
                Self::sequence,
            )
        })
    }

    fn sees_operand(&self) -> bool {
        matches!(
            self.tokens.peek(),
            Some(PyfomaToken::Leaf(_) | PyfomaToken::Call(_) | PyfomaToken::Mark("(" | "." | "~"))
        )
    }

    fn sequence(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let mut parts = vec![];
        while parts.is_empty() || self.sees_operand() {
            parts.push(self.chain(
                &[(":", Binary::Cross), (":?", Binary::OptionalCross)],
                Self::factor,
            )?);
        }
        Ok(Expr::sequence(parts, self.tokens.since(start)))
    }

    fn factor(&mut self) -> Parsed<Expr> {
        if !self.sees_operand() {
            return Err(self
                .tokens
                .expected("an expression")
                .help("write `''` for the empty string"));
        }
        let depth = self.tokens.enter()?;
        let start = self.tokens.bump();
        let kind = match self.tokens.taken() {
            Some(PyfomaToken::Leaf(Kind::Symbol(text))) if self.in_context && text == "#" => {
                Kind::Edge
            }
            Some(PyfomaToken::Leaf(leaf)) => leaf.clone(),
            Some(PyfomaToken::Call(name)) => self.call(&name.clone(), start)?,
            Some(PyfomaToken::Mark("~")) => {
                Kind::Unary(Unary::Complement, Box::new(self.factor()?))
            }
            Some(PyfomaToken::Mark("(")) => self
                .expression()
                .and_then(|inner| self.tokens.close(start, ")").map(|()| inner.kind))?,
            _ => Kind::Any,
        };
        let mut expr = Expr {
            kind,
            span: self.tokens.since(start),
        };
        loop {
            let operator = match self.tokens.peek() {
                Some(PyfomaToken::Mark("*")) => Unary::Repeat(0, None),
                Some(PyfomaToken::Mark("+")) => Unary::Repeat(1, None),
                Some(PyfomaToken::Mark("?")) => Unary::Repeat(0, Some(1)),
                Some(&PyfomaToken::Suffix(operator)) => operator,
                _ => break,
            };
            self.tokens.enter()?;
            expr = expr.apply(operator, start.to(self.tokens.bump()));
        }
        self.tokens.leave(depth);
        Ok(expr)
    }

    fn call(&mut self, name: &str, open: Span) -> Parsed<Kind> {
        let first = Box::new(self.expression()?);
        let kind = match name {
            "rewrite" => {
                let contexts = self.contexts()?;
                let mut mode = Mode::default();
                let flags = self.flags(&FLAGS)?;
                let on = |name: &str| {
                    flags
                        .iter()
                        .any(|(flag, value)| flag == name && value == "True")
                };
                mode.from = [("leftmost", End::Left), ("rightmost", End::Right)]
                    .into_iter()
                    .find(|(name, _)| on(name))
                    .map(|(_, end)| end);
                mode.length = [("longest", Length::Longest), ("shortest", Length::Shortest)]
                    .into_iter()
                    .find(|(name, _)| on(name))
                    .map(|(_, length)| length);
                mode.optional = on("optional");
                let (side, obligation) = if on("outputcontexts") {
                    (Side::Lower, Obligation::Global)
                } else {
                    (Side::Upper, Obligation::Local)
                };
                Kind::Rewrite(first, contexts, side, Mode { obligation, ..mode })
            }
            "restrict" => Kind::Restrict(first, self.contexts()?),
            "ignore" | "shuffle" => {
                self.tokens.expect(",")?;
                Kind::Chain(
                    first,
                    vec![(
                        if name == "ignore" {
                            Binary::Ignore
                        } else {
                            Binary::Shuffle
                        },
                        self.expression()?,
                    )],
                )
            }
            "project" if self.flags(&["dim"])?.iter().any(|(_, value)| value == "0") => {
                Kind::Unary(Unary::Project(Side::Upper), first)
            }
            "input" => Kind::Unary(Unary::Project(Side::Upper), first),
            "output" | "project" => Kind::Unary(Unary::Project(Side::Lower), first),
            "invert" => Kind::Unary(Unary::Invert, first),
            "reverse" => Kind::Unary(Unary::Reverse, first),
            "eliminate_flags" => Kind::Unary(Unary::EliminateFlags, first),
            "determinize" | "minimize" => first.kind,
            _ => {
                let report = Report::new(
                    Code::UndefinedName,
                    open,
                    format!("there is no function `{name}`"),
                )
                .suggest(name, FUNCTIONS);
                return Err(report.or_help(format!("use one of: {}", FUNCTIONS.join(", "))));
            }
        };
        self.tokens.close(open, ")").map(|()| kind)
    }

    fn contexts(&mut self) -> Parsed<Vec<Context>> {
        let outer = std::mem::replace(&mut self.in_context, true);
        let mut contexts = vec![];
        let side = |parser: &mut Self| {
            if parser.sees_operand() {
                parser.expression()
            } else {
                Ok(Expr::epsilon(parser.tokens.span()))
            }
        };
        while !matches!(self.tokens.peek_at(1), Some(PyfomaToken::Flag(..)))
            && self.tokens.eat(if contexts.is_empty() { "/" } else { "," })
        {
            let left = side(self)?;
            self.tokens.expect("_")?;
            contexts.push((left, side(self)?));
        }
        self.in_context = outer;
        Ok(contexts)
    }

    fn flags(&mut self, known: &[&str]) -> Parsed<Vec<(String, String)>> {
        let mut flags = vec![];
        while self.tokens.eat(",") {
            let Some(PyfomaToken::Flag(name, value)) = self.tokens.peek() else {
                return Err(self.tokens.expected("a flag, such as `longest = True`"));
            };
            let values: &[&str] = if name == "dim" {
                &["0", "1", "-1"]
            } else {
                &["True", "False"]
            };
            if !known.contains(&&**name) {
                let report = Report::new(
                    Code::Unsupported,
                    self.tokens.span(),
                    format!("there is no flag `{name}`"),
                )
                .suggest(name, known);
                return Err(report.or_help(format!("use one of: {}", known.join(", "))));
            } else if !values.contains(&&**value) {
                return Err(Report::new(
                    Code::Syntax,
                    self.tokens.span(),
                    format!("`{name}` can't be `{value}`"),
                )
                .help(format!("use one of: {}", values.join(", "))));
            }
            flags.push((name.clone(), value.clone()));
            self.tokens.bump();
        }
        Ok(flags)
    }
}
