//! Parses an xfst expression. Replace rules are in [`super::parse_rules`].

use super::lexer::{self, XreToken};
use crate::automata::{Side, Sym};
use crate::formats::regex::Dialect;
use crate::formats::regex::ast::{Binary, Expr, Infix, Kind, Unary};
use crate::formats::tokens::Tokens;
use crate::formats::{Env, att};
use crate::source::{Code, Cursor, Name, Parsed, Report};

type Level = &'static [(&'static str, Binary)];

const COMPOSITIONS: Level = &[
    (".o.", Binary::Compose),
    (".O.", Binary::LenientCompose),
    (".x.", Binary::Cross),
];
const ORDERS: Level = &[
    ("<>", Binary::Shuffle),
    ("<", Binary::Precedes),
    (">", Binary::Follows),
];
const UNIONS: Level = &[
    ("|", Binary::Union),
    ("&", Binary::Intersect),
    ("-", Binary::Minus),
    (".P.", Binary::PriorityUnion(Side::Upper)),
    (".p.", Binary::PriorityUnion(Side::Lower)),
];
const IGNORES: Level = &[
    ("/", Binary::Ignore),
    ("./.", Binary::IgnoreInside),
    ("\\\\\\", Binary::LeftQuotient),
    ("///", Binary::RightQuotient),
    ("/\\/", Binary::InterleavedQuotient),
];

pub(super) struct Parser<'a> {
    pub env: &'a Env,
    pub tokens: Tokens<'a, XreToken>,
    pub dialect: Dialect,
}

/// Parses up to and including the next `;`, which may be left out at the end unless it is
/// `required`.
pub fn parse_expression(
    env: &Env,
    cursor: &mut Cursor<'_>,
    dialect: Dialect,
    required: bool,
) -> Parsed<Expr> {
    parse_tokens(env, lexer::tokens(env, cursor, dialect)?, dialect, required)
}

fn parse_tokens<'a>(
    env: &'a Env,
    tokens: Tokens<'a, XreToken>,
    dialect: Dialect,
    required: bool,
) -> Parsed<Expr> {
    let mut parser = Parser {
        env,
        tokens,
        dialect,
    };
    let expr = parser.expression()?;
    let tokens = &mut parser.tokens;
    match tokens.mark() {
        Some(";") => Ok(expr),
        _ if tokens.peek().is_none() && !required => Ok(expr),
        _ if tokens.peek().is_none() => {
            Err(Report::missing_semicolon(tokens.last(), "this expression"))
        }
        Some(closer @ ("]" | ")" | "}" | ".]")) => {
            Err(Report::closes_nothing(tokens.span(), closer, '%'))
        }
        Some(",") => Err(tokens
            .expected("an operator or `;`")
            .help("composition is `.o.`, and `%,` is the character")),
        Some(mark) => Err(tokens
            .expected("an operator or `;`")
            .help(format!("write `\"{mark}\"` if it is meant as a symbol"))),
        None => Err(tokens.expected("an operator or `;`")),
    }
}

/// The same for the definition of `name`, in a tool that goes on without a faulty one. The fault is
/// only a warning if it `is_forgiven`.
pub fn parse_definition(
    env: &Env,
    cursor: &mut Cursor<'_>,
    dialect: Dialect,
    name: &Name,
    is_forgiven: impl FnOnce() -> bool,
) -> Parsed<Option<Expr>> {
    let tokens = lexer::tokens(env, cursor, dialect)?;
    let is_whole = tokens.ends_in(";");
    let report = match parse_tokens(env, tokens, dialect, true) {
        Ok(expr) => return Ok(Some(expr)),
        Err(report) => report,
    };
    if !matches!(report.code, Code::Syntax | Code::Unclosed) || !is_whole || !is_forgiven() {
        return Err(report);
    }
    let effect = format!(
        "`{}` is left undefined, so any use of it is a symbol of that name",
        name.text
    );
    env.warn(report.forgiven(effect));
    Ok(None)
}

impl Infix for Parser<'_> {
    fn eat(&mut self, mark: &str) -> bool {
        self.tokens.eat(mark)
    }
}

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        self.chain(COMPOSITIONS, Self::rules)
    }

    /// Anything that binds more tightly than an arrow.
    pub fn operand(&mut self) -> Parsed<Expr> {
        self.chain(ORDERS, |parser| parser.chain(UNIONS, Self::sequence))
    }

    pub fn sees_operand(&self) -> bool {
        match self.tokens.peek() {
            Some(XreToken::Mark(mark)) => [
                "[", "(", "?", "0", "∅", ".#.", "~", "\\", "$", "$.", "$?", "`",
            ]
            .contains(mark),
            Some(XreToken::Power(..) | XreToken::Weight(_)) | None => false,
            Some(_) => true,
        }
    }

    fn sequence(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let mut parts = vec![];
        while parts.is_empty() || self.sees_operand() {
            parts.push(self.chain(IGNORES, Self::prefixed)?);
        }
        Ok(Expr::sequence(parts, self.tokens.since(start)))
    }

    fn prefixed(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let operator = match (
            self.tokens.eat_any(&["~", "$", "$.", "$?"]),
            self.tokens.peek(),
        ) {
            (None, _) => return self.suffixed(),
            (Some("$"), Some(&XreToken::Weight(weight))) => {
                self.tokens.bump();
                Unary::ContainsWeighted(weight)
            }
            (Some("$"), _) => Unary::Contains,
            (Some("$."), _) => Unary::ContainsOnce,
            (Some("$?"), _) => Unary::ContainsAtMostOnce,
            _ => Unary::Complement,
        };
        let depth = self.tokens.enter()?;
        let operand = self.prefixed()?;
        self.tokens.leave(depth);
        Ok(operand.apply(operator, self.tokens.since(start)))
    }

    fn suffixed(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let depth = self.tokens.depth();
        let mut expr = self.term()?;
        loop {
            let operator = match self.tokens.peek() {
                Some(XreToken::Mark("*")) => Some(Unary::Repeat(0, None)),
                Some(XreToken::Mark("+")) => Some(Unary::Repeat(1, None)),
                Some(&XreToken::Power(least, most)) => Some(Unary::Repeat(least, most)),
                Some(&XreToken::Weight(weight)) => Some(Unary::Weighted(weight)),
                Some(XreToken::Mark(".u" | ".1")) => Some(Unary::Project(Side::Upper)),
                Some(XreToken::Mark(".l" | ".2")) => Some(Unary::Project(Side::Lower)),
                Some(XreToken::Mark(".i")) => Some(Unary::Invert),
                Some(XreToken::Mark(".r")) => Some(Unary::Reverse),
                Some(XreToken::Mark(".f")) => Some(Unary::EliminateFlags),
                Some(XreToken::Mark(":")) => None,
                _ => break,
            };
            self.tokens.enter()?;
            self.tokens.bump();
            expr = match operator {
                Some(operator) => expr.apply(operator, self.tokens.since(start)),
                None => expr.chain(vec![(Binary::Cross, self.term()?)]),
            };
        }
        self.tokens.leave(depth);
        Ok(expr)
    }

    fn term(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        if !self.sees_operand() || matches!(self.tokens.mark(), Some("~" | "$" | "$." | "$?")) {
            let report = self.tokens.expected("an expression");
            let mark = self
                .tokens
                .mark()
                .filter(|mark| !["]", ")", ";"].contains(mark));
            return Err(report.help(
                mark.map_or("write `0` for the empty string".into(), |mark| {
                    format!("write `\"{mark}\"` if it is meant as a symbol")
                }),
            ));
        }
        let depth = self.tokens.enter()?;
        self.tokens.bump();
        let kind = match self.tokens.taken() {
            Some(XreToken::Word { text, bare }) => Kind::Word {
                text: text.clone(),
                bare: *bare,
            },
            Some(XreToken::Quoted(text)) if att::reserved(text).is_some_and(Sym::is_wildcard) => {
                Kind::Any
            }
            // HFST finds a definition even behind quotes.
            Some(XreToken::Quoted(text)) if self.dialect == Dialect::Hfst => Kind::Word {
                text: text.clone(),
                bare: false,
            },
            Some(XreToken::Quoted(text)) => Kind::Symbol(text.clone()),
            Some(XreToken::Braced(text)) => Kind::Text(text.clone()),
            Some(XreToken::File(kind, path)) => Kind::File(*kind, path.clone()),
            Some(XreToken::Call(name)) => {
                let name = Name {
                    text: name.clone(),
                    span: start,
                };
                let mut arguments = vec![];
                while arguments.is_empty() || self.tokens.eat(",") {
                    arguments.push(self.expression()?);
                }
                self.tokens
                    .close(start, ")")
                    .map(|()| Kind::Call(name, arguments))?
            }
            Some(XreToken::Mark("?")) => Kind::Any,
            Some(XreToken::Mark(".#.")) => Kind::Edge,
            Some(XreToken::Mark("∅")) => Kind::Nothing,
            Some(XreToken::Mark("\\")) => {
                Kind::Unary(Unary::TermComplement, Box::new(self.term()?))
            }
            Some(XreToken::Mark("`")) => self.substitution()?,
            Some(XreToken::Mark("[")) if !self.tokens.sees("]") => self
                .expression()
                .and_then(|inner| self.tokens.close(start, "]").map(|()| inner.kind))?,
            Some(XreToken::Mark("[")) => {
                self.tokens.bump();
                Kind::Sequence(vec![])
            }
            Some(XreToken::Mark("(")) => {
                let inner = self.expression()?;
                self.tokens
                    .close(start, ")")
                    .map(|()| Kind::Unary(Unary::Repeat(0, Some(1)), Box::new(inner)))?
            }
            _ => Kind::Sequence(vec![]),
        };
        self.tokens.leave(depth);
        Ok(Expr {
            kind,
            span: self.tokens.since(start),
        })
    }

    /// What follows the backquote in `` `[A, old, new...] ``.
    fn substitution(&mut self) -> Parsed<Kind> {
        let open = self.tokens.span();
        self.tokens.expect("[")?;
        let operand = self.expression()?;
        self.tokens.expect(",")?;
        let old = self
            .symbol()
            .ok_or_else(|| self.tokens.expected("the symbol to replace"))?;
        self.tokens.expect(",")?;
        let new = std::iter::from_fn(|| self.symbol()).collect();
        if self.sees_operand() {
            return Err(Report::new(
                Code::Syntax,
                self.tokens.span(),
                "only symbols can be substituted here",
            )
            .help("use the command `substitute defined`"));
        }
        self.tokens
            .close(open, "]")
            .map(|()| Kind::Substitute(Box::new(operand), old, new))
    }

    fn symbol(&mut self) -> Option<String> {
        let name = match self.tokens.peek()? {
            XreToken::Word { text, .. } | XreToken::Quoted(text) => text.clone(),
            XreToken::Mark("0") => String::new(),
            _ => return None,
        };
        self.tokens.bump();
        Some(name)
    }
}
