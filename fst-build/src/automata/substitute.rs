//! Putting one transducer inside another: in place of an arc, or freely between arcs.

use super::limit::Grown;
use super::{Draft, Fst, Label, State, Weight};

impl Fst {
    /// With a copy of `part` in place of every arc labelled `label`.
    pub fn substitute(&self, label: Label, part: &Fst) -> Grown<Fst> {
        self.rebuild_with(part, |draft, part, state, arcs| {
            arcs.iter().try_for_each(|&arc| {
                if arc.label == label {
                    return draft.splice(state, part, arc.weight, arc.target);
                }
                draft.add_arc(state, arc);
                Ok(())
            })
        })
    }

    /// Its strings with any number of strings of `part` put in anywhere.
    pub fn ignore(&self, part: &Fst) -> Grown<Fst> {
        self.rebuild_with(part, |draft, part, state, arcs| {
            arcs.iter().for_each(|&arc| draft.add_arc(state, arc));
            draft.splice(state, part, Weight::FREE, state)
        })
    }

    fn rebuild_with(
        &self,
        part: &Fst,
        fill: impl Fn(&mut Draft, &Fst, State, &[super::Arc]) -> Grown<()>,
    ) -> Grown<Fst> {
        let (both, known) = Fst::harmonize(&[self, part])?;
        let mut draft = Draft::new();
        for _ in 1..self.state_count() {
            draft.add_state();
        }
        for state in self.states() {
            draft.set_final(state, self.final_weight(state));
            fill(&mut draft, &both[1], state, both[0].arcs(state))?;
        }
        Ok(draft.finish_knowing(known))
    }
}
