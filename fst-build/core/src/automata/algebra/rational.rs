//! Union, concatenation, closure and reversal, by Thompson's constructions. Each is linear.

use std::borrow::{Borrow, Cow};

use crate::automata::limit::{self, Limited};
use crate::automata::{Draft, Fst, Label, Rows, State, Transition, Weight};

/// Copies `part` as the next states of `rows`. If there is an `exit`, its final states jump there,
/// and stay final only if `accept` is set.
fn append(rows: &mut Rows, part: &Fst, exit: Option<State>, accept: bool) -> Limited<()> {
    let offset = rows.current().0;
    let mut done = 0;
    if let Some(target) = exit {
        for state in part.states().filter(|&state| part.is_final(state)) {
            rows.copy_states(part, done..state.index(), offset)?;
            let weight = part.final_weight(state);
            rows.push(Transition {
                label: Label::EPSILON,
                weight,
                target,
            });
            for arc in part.arcs(state) {
                rows.push(Transition {
                    target: State(arc.target.0 + offset),
                    ..*arc
                });
            }
            rows.end_state(if accept { weight } else { Weight::NEVER })?;
            done = state.index() + 1;
        }
    }
    rows.copy_states(part, done..part.state_count(), offset)
}

/// Room for `parts` and the arcs between them, as far as the limit allows.
fn room_for(parts: &[Cow<'_, Fst>]) -> Rows {
    let states: usize = parts.iter().map(|part| part.state_count()).sum();
    let size: usize = parts.iter().map(|part| part.size()).sum();
    let most = limit::current();
    Rows::with_capacity((states + 1).min(most), size.min(most))
}

impl Fst {
    pub fn union<F: Borrow<Fst>>(parts: &[F]) -> Limited<Fst> {
        let (parts, known) = Fst::harmonize(&parts.iter().map(F::borrow).collect::<Vec<_>>())?;
        if let [only] = &parts[..] {
            return Ok(only.clone().into_owned());
        }
        let mut rows = room_for(&parts);
        let mut start = 1;
        for part in &parts {
            rows.push(Transition::free(Label::EPSILON, State(start)));
            start = start.saturating_add(part.state_count() as u32);
        }
        rows.end_state(Weight::NEVER)?;
        parts
            .iter()
            .try_for_each(|part| append(&mut rows, part, None, true))?;
        Ok(Fst {
            live: !parts.is_empty() && parts.iter().all(|part| part.live),
            ..rows.finish(known)
        })
    }

    pub fn concat<F: Borrow<Fst>>(parts: &[F]) -> Limited<Fst> {
        let (parts, known) = Fst::harmonize(&parts.iter().map(F::borrow).collect::<Vec<_>>())?;
        let Some((last, rest)) = parts.split_last() else {
            return Ok(Fst::epsilon());
        };
        if rest.is_empty() {
            return Ok(last.clone().into_owned());
        }
        let mut rows = room_for(&parts);
        for part in rest {
            let next = State(rows.current().0 + part.state_count() as u32);
            append(&mut rows, part, Some(next), false)?;
        }
        append(&mut rows, last, None, true)?;
        Ok(Fst {
            live: !parts.is_empty() && parts.iter().all(|part| part.live),
            ..rows.finish(known)
        })
    }

    pub fn or(&self, other: &Fst) -> Limited<Fst> {
        Fst::union(&[self, other])
    }

    pub fn then(&self, other: &Fst) -> Limited<Fst> {
        Fst::concat(&[self, other])
    }

    pub fn plus(&self) -> Limited<Fst> {
        let mut rows = Rows::new();
        append(&mut rows, self, Some(State::START), true)?;
        Ok(Fst {
            live: self.live,
            ..rows.finish(self.known.clone())
        })
    }

    pub fn star(&self) -> Limited<Fst> {
        self.plus()?.optional()
    }

    pub fn optional(&self) -> Limited<Fst> {
        self.or(&Fst::epsilon())
    }

    /// From `least` to `most` copies, or `least` and more.
    pub fn repeat(&self, least: usize, most: Option<usize>) -> Limited<Fst> {
        match (least, most) {
            (0, None) => return self.star(),
            (1, None) => return self.plus(),
            (_, Some(most)) if most < least => return Ok(Fst::nothing()),
            _ => {}
        }
        let copies = most.unwrap_or(least);
        limit::check(copies.saturating_mul(self.size() + 3))?;
        let mut rows = Rows::new();
        for copy in 0..copies {
            let junction = rows.current();
            let next = State(junction.0 + 1 + self.state_count() as u32);
            rows.push(Transition::free(Label::EPSILON, State(junction.0 + 1)));
            rows.end_state(if copy >= least {
                Weight::FREE
            } else {
                Weight::NEVER
            })?;
            append(&mut rows, self, Some(next), false)?;
        }
        if most.is_none() {
            rows.push(Transition::free(
                Label::EPSILON,
                State(rows.current().0 - self.state_count() as u32),
            ));
        }
        rows.end_state(Weight::FREE)?;
        Ok(Fst {
            live: self.live,
            ..rows.finish(self.known.clone())
        })
    }

    /// The paths from `start`.
    pub fn starting_at(&self, start: State) -> Fst {
        let mut rows = Rows::new();
        rows.push(Transition::free(Label::EPSILON, State(start.0 + 1)));
        rows.end_state_unchecked(Weight::NEVER);
        for state in self.states() {
            self.arcs(state).iter().for_each(|arc| {
                rows.push(Transition {
                    target: State(arc.target.0 + 1),
                    ..*arc
                })
            });
            rows.end_state_unchecked(self.final_weight(state));
        }
        rows.finish(self.known.clone())
    }

    pub fn reverse(&self) -> Fst {
        let mut draft = Draft::new();
        let copies: Vec<State> = self.states().map(|_| draft.add_state()).collect();
        draft.set_final(copies[0], Weight::FREE);
        for state in self.states() {
            let target = copies[state.index()];
            if self.is_final(state) {
                draft.add_arc(
                    State::START,
                    Transition {
                        label: Label::EPSILON,
                        weight: self.final_weight(state),
                        target,
                    },
                );
            }
            self.arcs(state).iter().for_each(|arc| {
                draft.add_arc(copies[arc.target.index()], Transition { target, ..*arc })
            });
        }
        draft.finish_knowing(self.known.clone())
    }
}
