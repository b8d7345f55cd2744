//! `compile-replace` (Beesley and Karttunen 2000): text between `^[` and `^]` is itself an
//! expression.

use std::path::Path;

use crate::automata::{Fst, Label, Side, Sym, Transition, Weight};
use crate::formats::At;
use crate::formats::regex::Scope;
use crate::formats::xre::parse_expression;
use crate::source::{Code, Cursor, Parsed, Report, Span};

pub fn compile_replace(scope: &Scope<'_>, fst: &Fst, side: Side, span: Span) -> Parsed<Fst> {
    let open = scope.symbol("^[");
    let close = scope.symbol("^]");
    let mut parts = vec![];
    for state in fst.states() {
        for first in fst
            .arcs(state)
            .iter()
            .filter(|arc| arc.label.side(side) == open)
        {
            for stretch in fst
                .stretches(first, |arc| arc.label.side(side) == close)
                .at(span)?
            {
                let weight = stretch
                    .iter()
                    .fold(Weight::FREE, |sum, arc| sum + arc.weight);
                parts.push((
                    state,
                    replacement(scope, &stretch, side, span)?,
                    weight,
                    stretch[stretch.len() - 1].target,
                ));
            }
        }
    }
    let (all, known) = Fst::harmonize(
        &parts
            .iter()
            .map(|(_, part, ..)| part)
            .chain([fst])
            .collect::<Vec<_>>(),
    )
    .at(span)?;
    let mut draft = fst.bare_states();
    for state in fst.states() {
        all[parts.len()]
            .arcs(state)
            .iter()
            .filter(|arc| arc.label.side(side) != open)
            .for_each(|&arc| draft.add_arc(state, arc));
    }
    for (&(source, _, weight, target), part) in parts.iter().zip(&all) {
        draft.splice(source, part, weight, target).at(span)?;
    }
    Ok(draft.finish_knowing(known))
}

/// The other side of `stretch`, paired with what its `side` compiles to.
fn replacement(scope: &Scope<'_>, stretch: &[Transition], side: Side, span: Span) -> Parsed<Fst> {
    let inner = &stretch[1..stretch.len() - 1];
    let text: String = inner
        .iter()
        .map(|arc| scope.env.symbols.name(arc.label.side(side)))
        .collect();
    let file = scope
        .env
        .files
        .add(Path::new("compile-replace"), text, None, Some(span));
    let compiled = parse_expression(scope.env, &mut Cursor::new(&file), scope.dialect, false)
        .and_then(|expr| scope.evaluate(&expr));
    let compiled = compiled.map_err(|fault| {
        let message = format!("`{}`, between `^[` and `^]`, can't be compiled", file.text);
        Report::new(
            if fault.code == Code::Limit {
                fault.code
            } else {
                Code::Syntax
            },
            span,
            message,
        )
        .note(fault.message)
        .help("correct the entry that makes it")
    })?;
    let kept = stretch
        .iter()
        .map(|arc| arc.label.side(side.other()))
        .filter(|symbol| !symbol.is_wildcard() && *symbol != Sym::EPSILON);
    let paired = Fst::path(kept.map(Label::same)).cross(&compiled).at(span)?;
    Ok(if side == Side::Lower {
        paired
    } else {
        paired.invert()
    })
}
