//! Lists the paths of a transducer that has finitely many.

use super::limit::{self, Grown};
use super::{Arc, Fst, Label, State, Sym};

impl Fst {
    /// Every way from `first` on to the next arc that passes `is_last`, both arcs included.
    /// It gives up at the size limit, as it will on a cycle.
    pub fn stretches(&self, first: &Arc, is_last: impl Fn(&Arc) -> bool) -> Grown<Vec<Vec<Arc>>> {
        let (mut found, mut work) = (vec![], 0);
        let (mut path, mut stack) = (vec![], vec![(0, *first)]);
        while let Some((depth, arc)) = stack.pop() {
            path.truncate(depth);
            path.push(arc);
            if depth > 0 && is_last(&arc) {
                work += path.len();
                found.push(path.clone());
            } else {
                stack.extend(self.arcs(arc.target).iter().rev().map(|&next| (depth + 1, next)));
            }
            work += 2;
            limit::check(work + stack.len())?;
        }
        Ok(found)
    }

    /// Every accepted path.
    pub fn paths(&self) -> Grown<Vec<Vec<Label>>> {
        let end = Label::same(Sym::marker(u32::MAX >> 1));
        let closed = self.then(&Fst::one_of([end]))?.minimize()?;
        let all = closed.stretches(&Arc::free(end, State::START), |arc| arc.label == end)?;
        Ok(all.iter().map(|path| path[1..path.len() - 1].iter().map(|arc| arc.label).collect()).collect())
    }
}
