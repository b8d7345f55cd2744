//! Turns replace expressions into rules for the rewrite compiler.

use super::Dialect;
use super::ast::{self, Batch, Expr, Mapping, Operand};
use super::eval::Frame;
use crate::automata::{Fst, Grown, Side, State, Sym};
use crate::formats::At;
use crate::rules::context::{Context, EDGE};
use crate::rules::rewrite::{self, Mode, Rule};
use crate::source::{Code, Parsed, Report, Span};

/// One arrow, evaluated.
struct Arrow {
    centre: Fst,
    /// For reading downwards and upwards: what is matched, and how.
    ways: [(Fst, Mode); 2],
}

impl Frame<'_> {
    pub fn language(self, expr: &Expr) -> Parsed<Fst> {
        self.as_language(&*self.value(expr)?, expr.span)
    }

    pub fn contexts(self, contexts: &[ast::Context]) -> Parsed<Vec<Context>> {
        contexts
            .iter()
            .map(|(left, right)| Ok(Context { left: self.language(left)?, right: self.language(right)? }))
            .collect()
    }

    /// In PyFoma's rules the edge is the symbol `#`, which wildcards match.
    pub fn rewrite(self, centre: &Expr, contexts: &[ast::Context], side: Side, mode: Mode) -> Parsed<Fst> {
        let (span, centre) = (centre.span, Fst::clone(&*self.value(centre)?));
        let edged = |fst: &Fst| {
            if fst.has_wildcards() { wildcards_match_edge(fst).at(span) } else { Ok(fst.clone()) }
        };
        let both =
            |Context { left, right }: &Context| Ok(Context { left: edged(left)?, right: edged(right)? });
        let contexts = self.contexts(contexts)?.iter().map(both).collect::<Parsed<_>>()?;
        rewrite::compile(
            &[Rule { target: centre.project(Side::Upper), centre, contexts, sides: [side; 2], mode }],
            None,
        )
        .at(span)
    }

    fn arrow(self, mapping: &Mapping, span: Span) -> Parsed<Arrow> {
        let side = |operand: &Operand| match operand {
            Operand::Plain(expr) | Operand::Dotted(expr) => self.language(expr),
            _ => Ok(Fst::nothing()),
        };
        let around = |matched: &Expr, before: &Expr, after: &Expr| {
            let inserted = |expr: &Expr| Fst::epsilon().cross(&*self.value(expr)?).at(expr.span);
            Fst::concat(&[inserted(before)?, Fst::clone(&*self.value(matched)?), inserted(after)?]).at(span)
        };
        let (centre, targets) = match (&mapping.upper, &mapping.lower) {
            (Operand::Plain(matched) | Operand::Dotted(matched), Operand::Markup(before, after)) => {
                (around(matched, before, after)?, None)
            }
            (Operand::Markup(before, after), Operand::Plain(matched) | Operand::Dotted(matched)) => {
                (around(matched, before, after)?.invert(), None)
            }
            (Operand::Plain(centre) | Operand::Dotted(centre), Operand::Absent) => {
                (Fst::clone(&*self.value(centre)?), None)
            }
            (upper, lower) => {
                let (upper, lower) = (side(upper)?, side(lower)?);
                (upper.cross(&lower).at(span)?, Some([upper, lower]))
            }
        };
        let [upper, lower] =
            targets.unwrap_or_else(|| [Side::Upper, Side::Lower].map(|side| centre.project(side)));
        let way = |target: Fst, operand: &Operand, obliges: bool| {
            let target = target.minimize().at(span)?;
            let undotted = if let Operand::Plain(expr) = operand { Some(expr.span) } else { None };
            let inserts = undotted
                .filter(|_| obliges && mapping.points != (true, true) && target.is_final(State::START));
            inserts.inspect(|&span| self.warn_about_insertion(span));
            let free_insertion =
                undotted.is_some() && (self.dialect == Dialect::Foma || mapping.points == (true, true));
            Parsed::Ok((
                target,
                if obliges {
                    Mode { free_insertion, ..mapping.mode }
                } else {
                    Mode { optional: true, free_insertion: true, ..Mode::default() }
                },
            ))
        };
        Ok(Arrow {
            ways: [
                way(upper, &mapping.upper, mapping.points.0)?,
                way(lower, &mapping.lower, mapping.points.1)?,
            ],
            centre,
        })
    }

    fn warn_about_insertion(self, span: Span) {
        let report = Report::new(Code::EmptyMatch, span, "this rule matches the empty string")
            .note("HFST then inserts once in each place, and foma any number of times");
        self.env.warn(report.help("write `[..]` to insert once, or put the pattern in `[. .]`"));
    }

    /// Arrows that point left are compiled on the inverse. With both kinds, a path must suit both readings.
    pub fn replace(self, batches: &[Batch], span: Span) -> Parsed<Fst> {
        let mut rules: [Vec<Rule>; 2] = [vec![], vec![]];
        let mappings = || batches.iter().flat_map(|batch| &batch.mappings);
        let needed = [mappings().any(|mapping| mapping.points.0), mappings().any(|mapping| mapping.points.1)];
        for batch in batches {
            let contexts = self.contexts(&batch.contexts)?;
            let arrows =
                batch.mappings.iter().map(|mapping| self.arrow(mapping, span)).collect::<Parsed<Vec<_>>>()?;
            for way in (0..2).filter(|&way| needed[way]) {
                // To HFST, `||` after `<-` means the side that is read. To foma it is always the upper.
                let turned = way == 1 && (self.dialect == Dialect::Foma || needed[0]);
                let sides = batch.sides.map(|side| if turned { side.other() } else { side });
                for alike in arrows.chunk_by(|a, b| a.ways[way].1 == b.ways[way].1) {
                    let union = |part: &dyn Fn(&Arrow) -> &Fst| {
                        Fst::union(&alike.iter().map(part).collect::<Vec<_>>())
                            .and_then(Fst::minimize)
                            .at(span)
                    };
                    let (centre, target) =
                        (union(&|arrow| &arrow.centre)?, union(&|arrow| &arrow.ways[way].0)?);
                    let centre = if way == 1 { centre.invert() } else { centre };
                    rules[way].push(Rule {
                        centre,
                        target,
                        contexts: contexts.clone(),
                        sides,
                        mode: alike[0].ways[way].1,
                    });
                }
            }
        }
        let compile = |way: usize| rewrite::compile(&rules[way], None);
        let fst = match needed {
            [true, true] => compile(0).and_then(|down| down.intersect(&compile(1)?.invert().unweighted())),
            [false, true] => compile(1).map(|up| up.invert()),
            _ => compile(0),
        };
        fst.at(span)
    }
}

fn wildcards_match_edge(fst: &Fst) -> Grown<Fst> {
    let (hash, marked) = (Sym::char('#'), fst.mentions(|symbol| symbol == EDGE));
    let plain =
        if marked { fst.rename(|symbol| if symbol == EDGE { hash } else { symbol }) } else { fst.clone() };
    Ok(plain.learn(&[hash])?.rename(|symbol| if symbol == hash { EDGE } else { symbol }))
}
