//! The tables of backpointers, which say how each thread of a state is reached from the state
//! before.

use std::cmp::Reverse;

use fst_runtime::__private::{
    ActionId, Backpointer, BackpointersId, Column, PADDING, Shape, bits_for, end_actions,
    write_action,
};

use crate::automata::{Slices, Weight};
use crate::sort::SharedSort;
use crate::tables::Fitted;
use crate::tables::plan::Plan;
use crate::tables::plan::effect::{Effect, EffectId, Effects};
use crate::tables::plan::graph::Move;
use crate::tables::too_large;

/// Beside the widest state, this leaves a choice its two other bits.
const MAX_BACKPOINTERS_BITS: u8 = 30;
/// Beside the widest `next` and source, this fills a backpointer.
const MAX_ACTION_BITS: u8 = 29;

/// A backpointer from the thread `source` of one state to the thread `target` of the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UnpackedBackpointer {
    pub target: u16,
    pub source: u16,
    pub effect: EffectId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TableId(u32);

impl TableId {
    /// From the only thread to the only thread, doing nothing.
    pub const NOTHING: TableId = TableId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<TableId> for u32 {
    fn from(table: TableId) -> u32 {
        table.0
    }
}

/// The new numbers of one effect of the plan.
struct Variants {
    /// The first and the last character of its text, which it could copy instead.
    ends: [Option<char>; 2],
    /// Copying the first, copying the last, and as it is.
    numbers: [Option<EffectId>; 3],
}

/// Numbers tables, whose effects copy the character read wherever they can.
pub struct Tables<'a> {
    plan: &'a Plan,
    characters: Vec<Option<char>>,
    effects: Effects,
    /// The number of [`Effect::COPY`].
    copy: EffectId,
    /// For each effect of the plan.
    variants: Vec<Variants>,
    all: Slices<UnpackedBackpointer>,
    /// For each effect, the table with it alone between two lone threads, which most tables are.
    alone: Vec<Option<TableId>>,
}

impl<'a> Tables<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let columns = 0..Column::FIRST.0 + plan.inputs.len() as u16;
        let characters = columns
            .map(|column| plan.character(Column(column)))
            .collect();
        let mut all = Slices::default();
        all.number(&[UnpackedBackpointer {
            target: 0,
            source: 0,
            effect: EffectId::NOTHING,
        }]);
        let mut effects = Effects::new();
        let copy = effects.number(Effect::COPY);
        let variants = |effect: &Effect| Variants {
            ends: effect.copyable_ends(),
            numbers: [None; 3],
        };
        Tables {
            plan,
            characters,
            effects,
            copy,
            variants: plan.effects.iter().map(variants).collect(),
            all,
            alone: vec![],
        }
    }

    /// The effect that a backpointer for `step` is to have.
    #[inline]
    pub fn effect(&mut self, step: &Move) -> EffectId {
        let read = self.characters[usize::from(step.column.0)];
        let Variants { ends, numbers } = &self.variants[step.effect.index()];
        let variant = match read {
            Some(_) if read == ends[0] => 0,
            Some(_) if read == ends[1] => 1,
            _ => 2,
        };
        numbers[variant].unwrap_or_else(|| {
            let number = self.renumber(step.effect, read);
            *self.variants[step.effect.index()].numbers[variant].insert(number)
        })
    }

    #[cold]
    fn renumber(&mut self, old: EffectId, read: Option<char>) -> EffectId {
        let effect = self.plan.effect(old);
        let place = read.and_then(|read| effect.copy_place(read));
        let new = place.map_or_else(|| effect.clone(), |place| effect.copying(place));
        self.effects.number(new)
    }

    /// Whether `step` writes what it reads, and does nothing else.
    pub fn only_copies(&mut self, step: &Move) -> bool {
        self.effect(step) == self.copy
    }

    /// `unpacked` are in the order of their targets.
    #[inline]
    pub fn number(&mut self, unpacked: &[UnpackedBackpointer]) -> TableId {
        let [
            UnpackedBackpointer {
                source: 0, effect, ..
            },
        ] = unpacked
        else {
            return TableId(self.all.number(unpacked).0);
        };
        if self.alone.len() <= effect.index() {
            self.alone.resize(effect.index() + 1, None);
        }
        *self.alone[effect.index()].get_or_insert_with(|| TableId(self.all.number(unpacked).0))
    }

    /// The same for the endings of a word, which are put in the order that the search needs.
    pub fn number_endings(&mut self, unpacked: &mut [UnpackedBackpointer]) -> TableId {
        unpacked.sort_unstable_by_key(|pointer| {
            let text = &self.effects.get(pointer.effect).text;
            (pointer.source, text.len(), text, pointer.effect)
        });
        self.number(unpacked)
    }

    /// The backpointers of all the tables together.
    pub fn volume(&self) -> usize {
        self.all.volume()
    }

    pub fn count(&self) -> usize {
        self.all.count()
    }

    /// Sets what `shape` says of backpointers. The tables with the most `uses` come first, so that
    /// a narrow field covers them.
    pub fn write(self, uses: &[usize], shape: &mut Shape) -> Fitted<Written> {
        let effects = self.effects.into_all();
        shape.weights = effects.iter().any(|effect| effect.weight != Weight::FREE);
        let mut order: Vec<u32> = (0..self.all.count() as u32).collect();
        // A default cell does nothing, and must never spill, so that table stays first.
        order[1..].shared_sort_by_key(|&table| Reverse(uses[table as usize]));

        let mut actions = Actions {
            bytes: vec![],
            ids: vec![None; effects.len()],
            weights: shape.weights,
        };
        let copy = actions.id(self.copy, &effects)?;
        debug_assert_eq!(copy, ActionId::COPY);
        let mut backpointers = vec![];
        let mut ids = vec![BackpointersId::default(); order.len()];
        for table in order {
            let unpacked = self.all.get(table);
            if bits_for(2 * (backpointers.len() + unpacked.len())) > MAX_BACKPOINTERS_BITS {
                return Err(too_large("backpointers", 1 << (MAX_BACKPOINTERS_BITS - 1)));
            }
            let has_flags = !effects[unpacked[0].effect.index()].flags.is_empty();
            ids[table as usize] = shape.backpointers_id(backpointers.len() as u32, has_flags);
            add_table(unpacked, &mut backpointers, |effect| {
                actions.id(effect, &effects)
            })?;
        }
        end_actions(&mut actions.bytes);

        let width = |field: fn(&Backpointer) -> u32| {
            bits_for(backpointers.iter().map(field).max().unwrap_or(0) as usize)
        };
        shape.thread_bits = width(|backpointer| backpointer.source);
        shape.next_bits = width(|backpointer| backpointer.next);
        shape.action_bits = width(|backpointer| backpointer.action.0);
        shape.backpointers_bits = bits_for(ids.iter().max().map_or(0, |id| id.0 as usize));
        let mut bytes = vec![];
        for backpointer in backpointers {
            shape.write_backpointer(&mut bytes, backpointer);
        }
        bytes.extend([0; PADDING]);
        Ok(Written {
            backpointers: bytes,
            actions: actions.bytes,
            ids,
        })
    }
}

/// The sections `Backpointers` and `Actions`.
pub struct Written {
    pub backpointers: Vec<u8>,
    pub actions: Vec<u8>,
    /// For each table.
    pub ids: Vec<BackpointersId>,
}

/// Adds the first backpointer into each thread, and then the others, thread by thread.
fn add_table(
    unpacked: &[UnpackedBackpointer],
    backpointers: &mut Vec<Backpointer>,
    mut action: impl FnMut(EffectId) -> Fitted<ActionId>,
) -> Fitted<()> {
    let first = backpointers.len();
    let threads = usize::from(unpacked[unpacked.len() - 1].target) + 1;
    backpointers.resize(first + threads, Backpointer::default());
    for meeting in unpacked.chunk_by(|a, b| a.target == b.target) {
        let thread = usize::from(meeting[0].target);
        let mut place = first + thread;
        for (index, pointer) in meeting.iter().enumerate() {
            if index > 0 {
                backpointers[place].next = (backpointers.len() - place) as u32;
                place = backpointers.len();
                backpointers.push(Backpointer::default());
            }
            backpointers[place] = Backpointer {
                source: pointer.source.into(),
                action: action(pointer.effect)?,
                next: 0,
                is_last_thread: thread + 1 == threads,
            };
        }
    }
    Ok(())
}

/// Writes each effect when it is first asked for, so that those of one table lie together.
struct Actions {
    bytes: Vec<u8>,
    ids: Vec<Option<ActionId>>,
    weights: bool,
}

impl Actions {
    fn id(&mut self, effect: EffectId, effects: &[Effect]) -> Fitted<ActionId> {
        if let Some(id) = self.ids[effect.index()] {
            return Ok(id);
        }
        let Effect {
            text,
            copy_at,
            weight,
            flags,
        } = &effects[effect.index()];
        let weight = self.weights.then_some(weight.value());
        let id = write_action(&mut self.bytes, text, *copy_at, weight, flags)
            .filter(|id| bits_for(id.0 as usize) <= MAX_ACTION_BITS)
            .ok_or_else(|| too_large("gibibytes of distinct output", 2))?;
        self.ids[effect.index()] = Some(id);
        Ok(id)
    }
}
