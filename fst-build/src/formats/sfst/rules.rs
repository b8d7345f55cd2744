//! SFST's rules, in terms of the shared rule compilers. All work on the pairs of the alphabet.

use super::ast::{self, Arrow, Expr, Range};
use super::run::Machine;
use crate::automata::{Fst, Label, Limited, Side, State, Sym};
use crate::formats::At;
use crate::rules::context::{Context, Places, exceptions};
use crate::rules::rewrite::{self, Mode, Rule};
use crate::source::{Code, Parsed, Report, Span};

/// The strings of `all` in which each `allowed` is in context, and each `place` in context is
/// `required`.
fn constrain(
    all: &Fst,
    contexts: &[Context],
    arrow: Arrow,
    allowed: &Fst,
    [place, required]: [&Fst; 2],
) -> Limited<Fst> {
    let places = Places { all };
    let licensed = places.between(contexts)?;
    let mut result = all.clone();
    if arrow.restricts {
        result = result.subtract(&exceptions(&places.holding(allowed)?, &licensed)?)?;
    }
    if arrow.coerces {
        result = result.subtract(&exceptions(
            &places.holding(place)?.intersect(&licensed)?,
            &places.holding(required)?,
        )?)?;
    }
    Ok(result)
}

impl Machine<'_> {
    fn context(&mut self, (left, right): &ast::Context) -> Parsed<Context> {
        let mut side = |side: &Option<Expr>| {
            side.as_ref().map_or(Ok(Fst::epsilon()), |expr| {
                self.whole(expr).map(|fst| Fst::clone(&fst))
            })
        };
        Ok(Context {
            left: side(left)?,
            right: side(right)?,
        })
    }

    pub fn two_level(
        &mut self,
        context: &ast::Context,
        upper: &Range,
        lower: &Range,
        arrow: Arrow,
        span: Span,
    ) -> Parsed<Fst> {
        let context = self.context(context)?;
        let upper = self.ranges.symbols(upper)?;
        let lower = self.ranges.symbols(lower)?;
        let pairs = self
            .ranges
            .pairs(upper.as_deref(), lower.as_deref(), span)?;
        let alphabet = self.ranges.alphabet(span)?;
        if let Some(label) = pairs
            .iter()
            .find(|label| alphabet.binary_search(label).is_err())
        {
            let report = Report::new(
                Code::UndeclaredPair,
                span,
                format!(
                    "the pair `{}` is not in the alphabet",
                    self.env.symbols.pair(*label)
                ),
            );
            self.env.warn(
                report
                    .note("the rule can't allow it")
                    .help("add it to `ALPHABET`"),
            );
        }
        let mut alike = Fst::one_of(self.ranges.pairs(upper.as_deref(), None, span)?);
        if upper.is_some_and(|symbols| symbols.contains(&Sym::EPSILON)) {
            // An insertion is also disobeyed by inserting nothing.
            alike = alike.optional().at(span)?;
        }
        let centre = Fst::one_of(pairs);
        constrain(
            &Fst::strings_of(alphabet.iter().copied()),
            &[context],
            arrow,
            &centre,
            [&alike, &centre],
        )
        .at(span)
    }

    pub fn restrict(
        &mut self,
        centre: &Expr,
        contexts: &[ast::Context],
        arrow: Arrow,
        side: Option<Side>,
    ) -> Parsed<Fst> {
        let span = centre.span;
        let centre = self.whole(centre)?;
        let contexts = contexts
            .iter()
            .map(|context| self.context(context))
            .collect::<Parsed<Vec<_>>>()?;
        let all = Fst::strings_of(self.ranges.alphabet(span)?.iter().copied());
        let place = match side {
            None => Ok(all.clone()),
            Some(Side::Upper) => centre
                .project(Side::Upper)
                .minimize()
                .and_then(|upper| upper.compose(&all)),
            Some(Side::Lower) => centre
                .project(Side::Lower)
                .minimize()
                .and_then(|lower| all.compose(&lower)),
        };
        place
            .and_then(|place| constrain(&all, &contexts, arrow, &centre, [&place, &centre]))
            .at(span)
    }

    pub fn replace(
        &mut self,
        centre: &Expr,
        written: &ast::Context,
        sides: [Side; 2],
        upward: bool,
        optional: bool,
    ) -> Parsed<Fst> {
        let span = centre.span;
        let centre = self.whole(centre)?;
        let context = self.context(written)?;
        for (fst, expr) in [(&context.left, &written.0), (&context.right, &written.1)] {
            if let Some(expr) = expr.as_ref().filter(|_| !fst.is_language()) {
                let report = Report::new(
                    Code::NotLanguage,
                    expr.span,
                    "the context of a replace rule has pairs of different symbols",
                );
                return Err(
                    report.help("use one side of it, and no `.` if the alphabet has such pairs")
                );
            }
        }
        let turn = |label: Label| {
            if upward {
                label
            } else {
                Label::new(label.lower, label.upper)
            }
        };
        let alphabet: Vec<Label> = self
            .ranges
            .alphabet(span)?
            .iter()
            .copied()
            .map(turn)
            .collect();
        let centre = centre.map_labels(turn);
        let sides = sides.map(|side| if upward { side } else { side.other() });
        let target = centre.project(Side::Upper).minimize().at(span)?;
        let conditional = written.0.is_some() || written.1.is_some();
        if conditional && target.is_final(State::START) {
            let report = Report::new(
                Code::EmptyMatch,
                span,
                "a replace rule can't replace the empty string, so that part does nothing",
            );
            self.env.warn(
                report.help(
                    "to insert, replace a neighbour by itself and the new text, as in `b:{bc}`",
                ),
            );
        }
        // In a context, only symbols of the alphabet can be read or written.
        let mut symbols: Vec<Sym> = alphabet
            .iter()
            .flat_map(|label| [label.upper, label.lower])
            .chain([Sym::EPSILON])
            .collect();
        symbols.sort_unstable();
        let usable = |label: Label| {
            !conditional
                || [label.upper, label.lower]
                    .iter()
                    .all(|symbol| symbols.binary_search(symbol).is_ok())
        };
        let compile = || {
            let target = if conditional {
                target.subtract(&Fst::epsilon())?.minimize()?
            } else {
                target
            };
            // To leave a match alone is to copy it, whatever pairs the alphabet has.
            let centre = if optional {
                centre.or(&target)?
            } else {
                centre
            };
            let centre =
                target.compose(&centre.map_arcs(|arc| usable(arc.label).then_some(arc)))?;
            let contexts = if conditional { vec![context] } else { vec![] };
            let mode = Mode {
                free_insertion: true,
                ..Mode::default()
            };
            rewrite::compile(
                &[Rule {
                    centre,
                    target,
                    contexts,
                    sides,
                    mode,
                }],
                Some(&alphabet),
            )
        };
        compile()
            .map(|fst| if upward { fst } else { fst.invert() })
            .at(span)
    }
}
