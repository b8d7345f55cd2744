//! Evaluates an expression to a transducer.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ast::{Expr, Kind, Range};
use super::lexicon;
use super::run::Machine;
use super::value::Value;
use crate::automata::{Fst, Label, Limited, Shared, Sym, ensure_minimal, limit};
use crate::formats::At;
use crate::source::{Code, Parsed, Report, Span};

impl Machine<'_> {
    /// The value of `expr`, with its agreement variables spelt out and its chain of `||` left.
    pub fn deferred(&mut self, expr: &Expr) -> Parsed<Arc<Value>> {
        if let Kind::Chain("||", _) = expr.kind {
            return self.cascade(expr).map(Arc::new);
        }
        match self.named(expr)? {
            Some(value) => Ok(value),
            None => {
                let mut value = Value::from(self.spelt_out(expr)?);
                value.steps = self.union_steps(expr, &value)?;
                Ok(Arc::new(value))
            }
        }
    }

    /// What `expr` stands for, if it is a part or a variable that need not agree.
    fn named(&mut self, expr: &Expr) -> Parsed<Option<Arc<Value>>> {
        match &expr.kind {
            Kind::Variable(name) if !name.text.starts_with("$=") => {
                self.variable(name, expr.span).map(Some)
            }
            Kind::Part(path) => self.part(path, expr.span).map(Some),
            _ => Ok(None),
        }
    }

    /// The chain of `||` that `expr` is, with the chains in it and those that its variables and
    /// parts hold spelt out.
    fn cascade(&mut self, expr: &Expr) -> Parsed<Value> {
        let mut factors = vec![];
        let mut steps = vec![];
        let mut ahead = vec![expr];
        while let Some(part) = ahead.pop() {
            if let Kind::Chain("||", parts) = &part.kind {
                ahead.extend(parts.iter().rev());
            } else if let Some(value) = self.named(part)? {
                factors.extend_from_slice(value.factors());
                steps.extend(self.steps_of(&value, part.span));
            } else {
                let operand = self.operand(part)?;
                steps.extend(self.step(None, part.span, &operand));
                factors.push(operand);
            }
        }
        let mut chain =
            Value::chain(factors, self.compared.chains.contains(&expr.span)).at(expr.span)?;
        chain.steps = steps;
        Ok(chain)
    }

    /// The value of `expr` as a pattern: with its agreement variables spelt out, and no entry marks.
    pub fn whole(&mut self, expr: &Expr) -> Parsed<Shared> {
        Fst::unmarked(self.marked_whole(expr)?).at(expr.span)
    }

    /// The same, with its marks.
    pub fn marked_whole(&mut self, expr: &Expr) -> Parsed<Shared> {
        let fst = self.spelt_out(expr)?;
        self.minimized(fst, expr)
    }

    /// The same, but it may be unminimised.
    fn spelt_out(&mut self, expr: &Expr) -> Parsed<Shared> {
        let fst = self.unminimized(expr)?;
        self.spell_out(fst, expr)
    }

    /// The same for an operand of `||`, `&` or `-`.
    fn operand(&mut self, expr: &Expr) -> Parsed<Shared> {
        let fst = self.unminimized(expr)?;
        if self.ranges.has_agreement(&fst) {
            let report = Report::new(
                Code::Dialect,
                expr.span,
                "SFST compares the agreement variable in this as one symbol, and finds no match for it",
            );
            self.env.warn(
                report
                    .note("here it has each of its values")
                    .help("assign this to a variable first"),
            );
        }
        self.spell_out(fst, expr)
    }

    fn spell_out(&mut self, fst: Shared, expr: &Expr) -> Parsed<Shared> {
        match self.ranges.spell_out(&fst).at(expr.span)? {
            None if matches!(expr.kind, Kind::Pair(..)) => {
                Ok(Fst::clone(&fst).minimize().at(expr.span)?.into())
            }
            spelt => Ok(spelt.map_or(fst, Shared::new)),
        }
    }

    fn all_unminimized(&mut self, exprs: &[Expr]) -> Parsed<Vec<Shared>> {
        exprs.iter().map(|expr| self.unminimized(expr)).collect()
    }

    /// `operation` of `operands`, for one that takes them unminimised.
    fn tidily(
        &mut self,
        operands: &[Expr],
        span: Span,
        operation: impl FnOnce(&[Shared]) -> Limited<Fst>,
    ) -> Parsed<Shared> {
        let operands = self.all_unminimized(operands)?;
        let result = operation(&operands).and_then(|fst| fst.tidy(&operands));
        Ok(result.at(span)?.into())
    }

    /// Paradigms are unions of many branches like `{<Pl>}:{en} $Case$`. Symbols before a last part
    /// leave next to nothing to determinise, so such a branch is minimised only with the others.
    fn union(&mut self, parts: &[Expr], span: Span) -> Parsed<Shared> {
        let is_literal = |part: &Expr| matches!(part.kind, Kind::Pair(..) | Kind::Strings(..));
        let mut branches = vec![];
        let mut operands = vec![];
        for part in parts {
            match &part.kind {
                Kind::Sequence(items)
                    if items.iter().position(|item| !is_literal(item)) == Some(items.len() - 1) =>
                {
                    let own = self.all_unminimized(items)?;
                    branches.push(Fst::concat(&own).at(part.span)?.into());
                    operands.extend(own);
                }
                _ => {
                    let branch = self.unminimized(part)?;
                    operands.push(branch.clone());
                    branches.push(branch);
                }
            }
        }
        let result = Fst::union::<Shared>(&branches).and_then(|fst| fst.tidy(&operands));
        Ok(result.at(span)?.into())
    }

    /// Most sequences are words, which need no transducer for each letter.
    fn sequence(&mut self, parts: &[Expr], span: Span) -> Parsed<Shared> {
        if !parts.iter().all(|part| matches!(part.kind, Kind::Pair(..))) {
            return self.tidily(parts, span, Fst::concat);
        }
        let mut places = vec![];
        for part in parts {
            if let Kind::Pair(upper, lower) = &part.kind {
                places.push(self.pairs(upper, lower.as_ref(), part.span)?);
            }
        }
        Ok(Fst::one_of_each(&places).at(span)?.into())
    }

    fn pairs(&mut self, upper: &Range, lower: Option<&Range>, span: Span) -> Parsed<Vec<Label>> {
        let upper = self.ranges.symbols(upper)?;
        let lower = match lower {
            Some(lower) => self.ranges.symbols(lower)?,
            None => upper.clone(),
        };
        self.ranges.pairs(upper.as_deref(), lower.as_deref(), span)
    }

    pub fn value(&mut self, expr: &Expr) -> Parsed<Shared> {
        let fst = self.unminimized(expr)?;
        self.minimized(fst, expr)
    }

    /// `fst`, which is the value of `expr`, made minimal. A variable keeps that for its other uses.
    fn minimized(&mut self, fst: Shared, expr: &Expr) -> Parsed<Shared> {
        if let Kind::Variable(_) = expr.kind
            && let Some(value) = self.named(expr)?
        {
            return value.whole().at(expr.span);
        }
        ensure_minimal(fst).at(expr.span)
    }

    fn unminimized(&mut self, expr: &Expr) -> Parsed<Shared> {
        let span = expr.span;
        let fst =
            match &expr.kind {
                // Minimising so small a thing would only take time.
                Kind::Pair(upper, lower) => {
                    return Ok(Fst::one_of(self.pairs(upper, lower.as_ref(), span)?).into());
                }
                Kind::Strings(upper, lower)
                    if upper
                        .iter()
                        .chain(lower)
                        .any(|range| matches!(range, Range::Any)) =>
                {
                    let report = Report::new(
                        Code::EmptyTransducer,
                        span,
                        "a `.` in braces matches nothing, as in SFST",
                    );
                    self.env.warn(report.help(
                        "write `\\.` for a full stop, or put the wildcard outside the braces",
                    ));
                    Ok(Fst::nothing())
                }
                Kind::Strings(upper, lower) => Fst::one_of_each(&self.strings(upper, lower, span)?),
                Kind::Variable(name) => return self.variable(name, span)?.unminimized().at(span),
                Kind::Lexicon(path) => {
                    let words = lexicon::read(
                        self.env,
                        &*self.env.read(&self.env.locate(path, span), Some(span))?,
                    );
                    self.note(&words);
                    Ok(words)
                }
                Kind::Part(path) => return self.part(path, span)?.unminimized().at(span),
                Kind::Sequence(parts) => return self.sequence(parts, span),
                Kind::Chain("|", parts) => return self.union(parts, span),
                Kind::Chain("||", _) => return self.cascade(expr)?.unminimized().at(span),
                Kind::Chain(mark, parts) => return self.chain(mark, parts),
                Kind::Repeat(part, least, most) => {
                    return self.tidily(std::slice::from_ref(part), span, |part| {
                        part[0].repeat(*least, *most)
                    });
                }
                Kind::Negate(part) => {
                    let negated = self.whole(part)?;
                    let pairs = self.universe(&negated, !self.replaces(part), span)?;
                    Fst::strings_of(pairs).subtract(&negated)
                }
                Kind::Project(part, side) => Ok(self.value(part)?.project(*side)),
                Kind::Invert(part) => Ok(self.value(part)?.invert()),
                Kind::Insert(part, pair) => self.value(part)?.ignore(&*self.value(pair)?),
                Kind::TwoLevel {
                    context,
                    upper,
                    lower,
                    arrow,
                } => Ok(self.two_level(context, upper, lower, *arrow, span)?),
                Kind::Replace {
                    centre,
                    context,
                    sides,
                    upward,
                    optional,
                } => Ok(self.replace(centre, context, *sides, *upward, *optional)?),
                Kind::Restrict {
                    centre,
                    contexts,
                    arrow,
                    side,
                } => Ok(self.restrict(centre, contexts, *arrow, *side)?),
            };
        Ok(fst.and_then(Fst::minimize).at(span)?.into())
    }

    /// The pairs that the negation of `part` is made of. SFST `adds` those of `part` to the
    /// alphabet, unless it is a replace rule.
    fn universe(&self, part: &Fst, adds: bool, span: Span) -> Parsed<Vec<Label>> {
        let mut pairs = self.ranges.alphabet(span)?.to_vec();
        let declared: FxHashSet<Label> = pairs.iter().copied().collect();
        pairs.extend(
            part.labels()
                .into_iter()
                .filter(|label| adds && !declared.contains(label)),
        );
        if pairs.len() > declared.len() {
            let report = Report::new(
                Code::UndeclaredPair,
                span,
                "what is negated has pairs that are not in the alphabet",
            );
            self.env.warn(
                report
                    .taste_if(true)
                    .note("the negation has them too, as in SFST")
                    .help("add them to the `ALPHABET`"),
            );
        }
        Ok(pairs)
    }

    /// Each place of `{...}:{...}` pairs everything on one side with everything on the other.
    fn strings(&mut self, upper: &[Range], lower: &[Range], span: Span) -> Parsed<Vec<Vec<Label>>> {
        let mut side = |ranges: &[Range]| {
            ranges
                .iter()
                .map(|range| self.ranges.symbols(range))
                .collect::<Parsed<Vec<_>>>()
        };
        let upper = side(upper)?;
        let lower = side(lower)?;
        let padding = Some(vec![Sym::EPSILON]);
        let place = |index: usize| match [&upper, &lower]
            .map(|side| side.get(index).unwrap_or(&padding).as_deref())
        {
            [Some(above), Some(below)] => {
                limit::check(above.len() * below.len()).at(span)?;
                let pairs = |&above: &Sym| below.iter().map(move |&below| Label::new(above, below));
                Ok(above.iter().flat_map(pairs).collect())
            }
            [above, below] => self.ranges.pairs(above, below, span),
        };
        (0..upper.len().max(lower.len())).map(place).collect()
    }

    fn chain(&mut self, mark: &str, parts: &[Expr]) -> Parsed<Shared> {
        if let ("&", [first, second, ..]) = (
            mark,
            &parts
                .iter()
                .filter(|part| self.replaces(part))
                .collect::<Vec<_>>()[..],
        ) {
            let report = Report::new(
                Code::IntersectedReplace,
                second.span,
                "two replace rules are intersected",
            )
            .also(first.span, "with this one");
            self.env.warn(
                report
                    .note("each forbids what the other changes")
                    .help("compose them with `||`"),
            );
        }
        let first = self.operand(&parts[0])?;
        let mut result = self.minimized(first, &parts[0])?;
        for part in &parts[1..] {
            let right = self.operand(part)?;
            let right = self.minimized(right, part)?;
            let joined = if mark == "&" {
                result.intersect(&right)
            } else {
                result.subtract(&right)
            };
            result = joined
                .and_then(Fst::minimize)
                .at(parts[0].span.to(part.span))?
                .into();
        }
        Ok(result)
    }
}
