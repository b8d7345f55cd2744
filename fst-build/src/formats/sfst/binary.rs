//! The transducers that `fst-compiler` writes, in its default format.
//!
//! Numbers are little-endian. After the byte `a` and a `u32` count of states come the states, depth
//! first: a byte for finality, a `u16` count of arcs, and for each arc two `u16` symbols and a `u32`
//! target, followed by that target if it is new. Then come a byte that is 1 for UTF-8, a `u16`
//! count of symbols, and each symbol's `u16` code and its name, which ends in a zero byte.

use rustc_hash::FxHashMap;

use crate::automata::{Draft, Fst, Label, State, Sym, Symbols, Weight};

fn number<const N: usize>(bytes: &mut &[u8]) -> Option<usize> {
    Some(bytes.split_off(..N)?.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

/// `None` if `bytes` are in any other format.
pub fn read(bytes: &[u8], symbols: &Symbols) -> Option<Fst> {
    let bytes = &mut bytes.strip_prefix(b"a")?;
    let count = number::<4>(bytes).filter(|&count| count > 0 && count <= bytes.len())?;
    let (mut draft, mut seen, mut arcs) = (Draft::new(), vec![false; count], vec![]);
    (1..count).for_each(|_| _ = draft.add_state());
    // The states being read, each with the number of its arcs still to come.
    let (mut stack, mut next) = (vec![], 0);
    loop {
        if !std::mem::replace(seen.get_mut(next)?, true) {
            if number::<1>(bytes)? != 0 {
                draft.set_final(State(next as u32), Weight::FREE);
            }
            stack.push((next, number::<2>(bytes)?));
        }
        while stack.pop_if(|(_, left)| *left == 0).is_some() {}
        let Some((source, left)) = stack.last_mut() else { break };
        let sides = [number::<2>(bytes)?, number::<2>(bytes)?];
        (next, *left) = (number::<4>(bytes)?, *left - 1);
        arcs.push((*source, sides, next));
    }
    let (utf8, mut names) = (number::<1>(bytes)? != 0, FxHashMap::from_iter([(0, Sym::EPSILON)]));
    for _ in 0..number::<2>(bytes)? {
        let (code, length) = (number::<2>(bytes)?, bytes.iter().position(|&byte| byte == 0)?);
        let name = &bytes.split_off(..=length)?[..length];
        let name: String = if utf8 {
            str::from_utf8(name).ok()?.into()
        } else {
            name.iter().map(|&byte| char::from(byte)).collect()
        };
        names.entry(code).or_insert_with(|| symbols.text(&name));
    }
    for (source, [upper, lower], target) in arcs {
        draft.link(
            State(source as u32),
            Label::new(*names.get(&upper)?, *names.get(&lower)?),
            State(target as u32),
        );
    }
    Some(draft.finish())
}
