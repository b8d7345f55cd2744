//! Parses replace rules and restrictions.

use super::lexer::{ARROWS, XreToken};
use super::parse::Parser;
use crate::automata::Side::{self, Lower, Upper};
use crate::formats::regex::Dialect;
use crate::formats::regex::ast::{Batch, Context, Expr, Kind, Mapping, Operand};
use crate::rules::rewrite::{End, Length, Mode};
use crate::source::{Code, Parsed, Report, Span};

const ORIENTATIONS: [(&str, [Side; 2]); 4] = [
    ("||", [Upper, Upper]),
    ("//", [Lower, Upper]),
    ("\\\\", [Upper, Lower]),
    ("\\/", [Lower, Lower]),
];

/// Which ways an arrow points, and its mode. An `@` stands at the end that matching starts from.
fn meaning(arrow: &str) -> ((bool, bool), Mode) {
    let bare = arrow.trim_matches(['(', ')']);
    let from = bare
        .find('@')
        .map(|at| if at == 0 { End::Left } else { End::Right });
    let length = from.map(|_| {
        if bare.contains('-') {
            Length::Longest
        } else {
            Length::Shortest
        }
    });
    (
        (bare.contains('>'), bare.contains('<')),
        Mode {
            optional: bare != arrow,
            from,
            length,
            ..Mode::default()
        },
    )
}

impl Parser<'_> {
    fn sees_arrow(&self) -> bool {
        self.tokens
            .mark()
            .is_some_and(|mark| ARROWS.contains(&mark))
    }

    /// An operand, or the rules that it begins.
    pub fn rules(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let mut next = match self.side()? {
            Operand::Plain(centre) if self.tokens.eat("=>") => {
                let (contexts, _) = self.contexts("so the centre is allowed nowhere")?;
                return Ok(Expr {
                    kind: Kind::Restrict(Box::new(centre), contexts),
                    span: self.tokens.since(start),
                });
            }
            Operand::Plain(expr) if !self.sees_arrow() => {
                self.pass_stray_gap();
                return Ok(expr);
            }
            Operand::Absent => return self.operand(),
            first => Some(first),
        };
        let mut batches = vec![];
        while let Some(upper) = next {
            let mut batch = Batch {
                mappings: vec![],
                contexts: vec![],
                sides: [Upper, Upper],
            };
            next = self.fill_batch(&mut batch, upper)?;
            if next.is_some() {
                self.warn_of_single_comma(start.to(self.tokens.last()));
            }
            while let Some(upper) = next.take_if(|_| self.dialect == Dialect::Foma) {
                next = self.fill_batch(&mut batch, upper)?;
            }
            if next.is_none() && self.tokens.eat(",,") {
                next = Some(self.side()?);
            }
            batches.push(batch);
        }
        Ok(Expr {
            kind: Kind::Replace(batches),
            span: self.tokens.since(start),
        })
    }

    /// Adds the rules from the one whose left side is `upper`, and their contexts. It gives the left
    /// side of any rule that follows those after a single comma.
    fn fill_batch(&mut self, batch: &mut Batch, upper: Operand) -> Parsed<Option<Operand>> {
        batch.mappings.push(self.mapping(upper)?);
        while let Some(upper) = self.another_rule()? {
            batch.mappings.push(self.mapping(upper)?);
        }
        let Some(&(_, sides)) = ORIENTATIONS.iter().find(|(mark, _)| self.tokens.eat(mark)) else {
            return Ok(None);
        };
        let (contexts, next) = self.contexts("so the rule applies everywhere")?;
        if batch.contexts.is_empty() {
            batch.sides = sides;
        }
        batch.contexts.extend(contexts);
        Ok(next)
    }

    fn warn_of_single_comma(&self, span: Span) {
        let effect = match self.dialect {
            Dialect::Foma => "as in foma, each of these rules then applies in the contexts of all",
            _ => "here each rule keeps its own contexts; HFST refuses this, and foma pools them",
        };
        let report = Report::new(
            Code::Dialect,
            span,
            "a rule follows a context after a single comma",
        );
        self.env.warn(
            report
                .note(effect)
                .help("write `,,` between rules that have contexts of their own"),
        );
    }

    /// foma passes over a `_` at the end of an expression that is no context.
    fn pass_stray_gap(&mut self) {
        let ends = matches!(self.tokens.mark_at(1), Some(";" | "]" | ")" | ".o."));
        if self.dialect == Dialect::Foma && self.tokens.sees("_") && ends {
            let report = Report::new(
                Code::Ignored,
                self.tokens.bump(),
                "this `_` is in no context, and is ignored as in foma",
            );
            self.env
                .warn(report.help("remove it, or write `%_` for the character"));
        }
    }

    /// Takes a comma and the left side of another rule. Any other comma may be between arguments.
    fn another_rule(&mut self) -> Parsed<Option<Operand>> {
        self.eat_comma_before(",", &ARROWS)
            .then(|| self.side())
            .transpose()
    }

    /// Takes `comma` if one of `marks` stands, outside brackets, between it and the next comma or
    /// arrow.
    fn eat_comma_before(&mut self, comma: &str, marks: &[&str]) -> bool {
        let mut open = 0;
        let mut ahead = 0;
        while self.tokens.sees(comma) && self.tokens.peek_at(ahead + 1).is_some() {
            ahead += 1;
            match self.tokens.mark_at(ahead) {
                Some("[" | "(" | "[.") => open += 1,
                None if matches!(self.tokens.peek_at(ahead), Some(XreToken::Call(_))) => open += 1,
                Some("]" | ")" | ".]" | "," | ",," | ".o.") if open == 0 => break,
                Some("]" | ")" | ".]") => open -= 1,
                Some(mark) if open == 0 && marks.contains(&mark) => return self.tokens.eat(comma),
                Some(mark) if open == 0 && ARROWS.contains(&mark) => break,
                _ => {}
            }
        }
        false
    }

    fn optional_operand(&mut self) -> Parsed<Option<Expr>> {
        self.sees_operand().then(|| self.operand()).transpose()
    }

    fn or_epsilon(&self, expr: Option<Expr>) -> Expr {
        expr.unwrap_or_else(|| Expr::epsilon(self.tokens.span()))
    }

    fn side(&mut self) -> Parsed<Operand> {
        let open = self.tokens.span();
        if self.tokens.eat("[.") {
            let inner = self.optional_operand()?;
            return self
                .tokens
                .close(open, ".]")
                .map(|()| Operand::Dotted(self.or_epsilon(inner)));
        }
        let before = self.optional_operand()?;
        if self.tokens.eat("...") {
            let after = self.optional_operand()?;
            return Ok(Operand::Markup(
                self.or_epsilon(before),
                self.or_epsilon(after),
            ));
        }
        Ok(before.map_or(Operand::Absent, Operand::Plain))
    }

    fn mapping(&mut self, upper: Operand) -> Parsed<Mapping> {
        let span = self.tokens.span();
        let arrow = self
            .tokens
            .eat_any(&ARROWS)
            .ok_or_else(|| self.tokens.expected("an arrow such as `->`"))?;
        let (points, mut mode) = meaning(arrow);
        if self.dialect == Dialect::Foma && points == (true, false) && self.tokens.eat(arrow) {
            let report = Report::new(
                Code::Ignored,
                self.tokens.since(span),
                "this arrow is doubled",
            );
            self.env.warn(
                report
                    .note("that makes the rule optional, as in foma")
                    .help("remove one of the two"),
            );
            mode.optional = true;
        }
        let lower = self.side()?;
        let (matched, other) = if points.0 {
            (&upper, &lower)
        } else {
            (&lower, &upper)
        };
        let sound = match other {
            Operand::Markup(..) => points != (true, true),
            Operand::Absent => points == (true, false),
            _ => true,
        };
        if !sound || matches!(matched, Operand::Markup(..) | Operand::Absent) {
            return Err(Report::new(
                Code::Syntax,
                span,
                format!("`{arrow}` lacks a pattern to match"),
            )
            .help("write `[..]` for the empty string"));
        }
        Ok(Mapping {
            upper,
            lower,
            points,
            mode,
        })
    }

    /// The contexts, and the left side of another rule if one follows after a single comma. foma
    /// drops a lone context that has no `_`, with the `effect` given.
    fn contexts(&mut self, effect: &str) -> Parsed<(Vec<Context>, Option<Operand>)> {
        let mut contexts = vec![];
        loop {
            let start = self.tokens.span();
            let left = self.optional_operand()?;
            if !self.tokens.eat("_") {
                let report = Report::new(
                    Code::Syntax,
                    start.to(self.tokens.last()),
                    "this context has no `_`",
                )
                .help("mark the place of the match with `_`");
                let is_lone = left.is_some() && contexts.is_empty() && !self.tokens.sees(",");
                if self.dialect != Dialect::Foma || !is_lone {
                    return Err(report);
                }
                self.env
                    .warn(report.forgiven(format!("foma drops it, {effect}")));
                return Ok((contexts, None));
            }
            let right = self.optional_operand()?;
            contexts.push((self.or_epsilon(left), self.or_epsilon(right)));
            if let Some(rule) = self.another_rule()? {
                return Ok((contexts, Some(rule)));
            }
            // foma also takes a double comma between contexts.
            let goes_on = self.eat_comma_before(",", &["_"])
                || (self.dialect == Dialect::Foma && self.eat_comma_before(",,", &["_"]));
            if !goes_on {
                return Ok((contexts, None));
            }
        }
    }
}
