//! Writes a plan in the layout that `fst_runtime` documents and reads.

use std::collections::BTreeMap;

use fst_runtime::__private::{
    Code, FOLLOWS, GROUP, PAGE, RICH, SHORT_TEXT, STARTS_MULTICHAR, Step, filter_slot,
};

use super::rows::Packer;
use super::{Action, Move, Plan, too_large};
use crate::automata::{Slices, Weight};
use crate::source::Parsed;

pub fn lay_out(plan: &Plan) -> Parsed<Vec<u8>> {
    let runs = |state: u32| plan.graph.moves(state).chunk_by(|a, b| a.code == b.code);
    let (mut packer, mut states) = (Packer::default(), vec![0; plan.graph.state_count()]);
    for &state in &plan.order {
        let row = packer.place(runs(state).map(|run| run[0].code).collect::<Vec<_>>().iter().copied());
        if row >= Step::ROWS {
            return Err(too_large("cells", Step::ROWS));
        }
        states[state as usize] = Step::state_of(row as u32, !plan.graph.jumps(state).is_empty());
    }

    // The padding at the start reads as action 0, which does nothing.
    let (mut actions, mut offsets, mut flagged) = (vec![0; SHORT_TEXT], vec![0; plan.actions.len()], 0);
    for with_flags in [false, true] {
        flagged = (actions.len() / 4) as u32;
        for step in plan
            .order
            .iter()
            .flat_map(|&state| plan.graph.moves(state))
            .filter(|_| !with_flags || plan.features > 0)
        {
            let (action, offset) = (&plan.actions[step.action as usize], &mut offsets[step.action as usize]);
            if *offset == 0 && step.action != 0 && action.flags.is_empty() != with_flags {
                *offset = write_action(action, &mut actions);
            }
        }
    }
    let encode = |code: Code, step: &Move| {
        Step::new(
            code,
            offsets[step.action as usize],
            if step.code == Code::END { 0 } else { states[step.target as usize] },
        )
    };
    let (mut cells, mut choices) = (vec![], vec![]);
    let (mut lists, mut list_starts, mut list) = (Slices::default(), vec![], vec![]);
    for (&state, run) in plan.order.iter().flat_map(|state| runs(*state).map(move |run| (state, run))) {
        let code = run[0].code;
        let cell = if run.len() == 1 && code != Code::JUMP {
            encode(code, &run[0])
        } else {
            // Choices are stacked in turn, so the last is tried first.
            list.clear();
            list.extend(run.iter().rev().map(|step| (plan.after(step), encode(Code::JUMP, step))));
            let (number, new) = lists.number(&list);
            if new {
                list_starts.push((choices.len() / 12) as u32);
                for (mask, step) in &list {
                    choices.extend(mask.to_le_bytes());
                    choices.extend(step.0.to_le_bytes());
                }
            }
            Step::fork(code, list_starts[number as usize], run.len() as u32)
        };
        let index = (states[state as usize] >> 1) as usize + code.0 as usize;
        cells.resize(cells.len().max(index + 1), Step::VACANT.0.to_le_bytes());
        cells[index] = cell.0.to_le_bytes();
    }
    if choices.len() / 12 >= Step::ACTIONS {
        return Err(too_large("ambiguous moves", Step::ACTIONS));
    } else if actions.len() / 4 >= Step::ACTIONS {
        return Err(too_large("bytes of distinct output", Step::ACTIONS * 4));
    }
    actions.extend([0; SHORT_TEXT + 1]);
    cells.resize(cells.len() + plan.inputs.len() + Code::FIRST.0 as usize, Step::VACANT.0.to_le_bytes());
    choices.extend([0; 12 * GROUP]);

    let mut sections = alphabet(&plan.inputs).to_vec();
    sections.extend([cells.into_flattened(), choices, actions]);
    let header = [states[0], plan.features as u32]
        .into_iter()
        .chain(sections.iter().map(|section| section.len() as u32));
    sections.insert(0, header.chain([flagged]).flat_map(u32::to_le_bytes).collect());
    Ok(sections.concat())
}

/// Gives the action's number.
fn write_action(action: &Action, out: &mut Vec<u8>) -> u32 {
    let (number, Action { text, copy_at, weight, flags }) = (out.len() / 4, action);
    if text.len() <= SHORT_TEXT && copy_at.is_none() && *weight == Weight::FREE && flags.is_empty() {
        out.push(text.len() as u8);
    } else {
        let before = copy_at.unwrap_or(text.len());
        out.extend([RICH, copy_at.is_some().into()]);
        out.extend((flags.len() as u16).to_le_bytes());
        out.extend(
            [weight.value().to_bits(), before as u32, (text.len() - before) as u32]
                .into_iter()
                .flat_map(u32::to_le_bytes),
        );
        out.extend(flags.iter().flat_map(|op| op.to_bytes()));
    }
    out.extend(text.as_bytes());
    out.resize(out.len().next_multiple_of(4), 0);
    number as u32
}

/// The multi-character symbols among `inputs`, in byte order, with their codes.
pub fn multichar(inputs: &[String]) -> BTreeMap<&str, u16> {
    inputs
        .iter()
        .map(String::as_str)
        .zip(Code::FIRST.0..)
        .filter(|(name, _)| name.chars().nth(1).is_some())
        .collect()
}

/// The sections `pages`, `codes`, `filter`, `names` and `spellings`.
fn alphabet(inputs: &[String]) -> [Vec<u8>; 5] {
    // Page 0 is ASCII, and page 1 stands for every page that the grammar doesn't touch.
    let (mut pages, mut codes) = (vec![0u16], vec![Code::OTHER.0; 2 * PAGE]);
    for (name, code) in inputs.iter().zip(Code::FIRST.0..) {
        let marks: &[u16] = if name.chars().nth(1).is_some() { &[STARTS_MULTICHAR, FOLLOWS] } else { &[0] };
        for (character, &mark) in name.chars().map(|character| character as usize).zip(marks) {
            pages.resize(pages.len().max(character / PAGE + 1), 1);
            if pages[character / PAGE] == 1 {
                pages[character / PAGE] = (codes.len() / PAGE) as u16;
                codes.extend([Code::OTHER.0; PAGE]);
            }
            let entry = &mut codes[pages[character / PAGE] as usize * PAGE + character % PAGE];
            *entry = if mark == 0 { *entry & (STARTS_MULTICHAR | FOLLOWS) | code } else { *entry | mark };
        }
    }
    let (mut bits, mut names, mut spellings, mut longest) = ([0u8; 512], vec![], vec![], 0);
    for (name, code) in multichar(inputs) {
        let slot = filter_slot(name.as_bytes());
        bits[slot / 8] |= 1 << (slot % 8);
        longest = longest.max(name.len() as u32);
        names.extend(
            [spellings.len() as u32, (spellings.len() + name.len()) as u32, code.into()]
                .into_iter()
                .flat_map(u32::to_le_bytes),
        );
        spellings.extend(name.as_bytes());
    }
    let filter = if names.is_empty() { vec![] } else { [&longest.to_le_bytes()[..], &bits].concat() };
    let bytes = |numbers: Vec<u16>| numbers.into_iter().flat_map(u16::to_le_bytes).collect();
    [bytes(pages), bytes(codes), filter, names, spellings]
}
