//! The input side of a table as a nondeterministic automaton over characters, unpacked as far as
//! searches go.
//!
//! A table says quickly where one symbol leads, but it takes a pass over a row to list the moves of
//! a state. Here they are side by side, and each has what its target can read next. So a search that
//! tries every letter rules most of them out without a further load.

use alloc::vec::Vec;
use core::ops::Range;

use crate::format::layout::{BackpointersId, Column, Lookahead, StateId, Step, bits};
use crate::format::table::{Budget, Stop, Table};
use crate::search::flags::FlagSets;
use crate::search::interner::Interner;
use crate::search::lazy_dfa::Columns;
use crate::sort::SharedSort;

/// What a node can read is worked out along so many input epsilons, which bounds the recursion.
/// Past them it is taken to read anything.
const MAX_EPSILONS: usize = 16;

/// A look at whether a tail can be read gives up after so many choices, which bounds the recursion.
const MAX_CHOICES: usize = 128;

/// So many applications of flags are remembered. A move can have tens of flags, and few sets meet it.
const RECENT_FLAGS: usize = 1 << 14;

/// A state of the table, or a place inside a symbol of several characters.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// What it may read next, also by way of input epsilons. With those it has [`Column::EPSILON`].
    columns: Columns,
    /// The place of its [`Group`]s: one for each bit of `columns`, and one where its edges end.
    groups: u32,
    /// The number after that of its last edge.
    end: u32,
}

impl Node {
    /// The target of an edge until that is first followed. Its groups rule nothing out.
    const UNKNOWN: Node = Node {
        end: u32::MAX,
        ..Node::FINAL
    };
    /// The target of [`Column::END`].
    const FINAL: Node = Node {
        columns: Columns::ANYTHING,
        groups: 0,
        end: 0,
    };

    pub fn number(self) -> u32 {
        self.groups
    }

    #[inline]
    pub fn may_read(self, columns: Columns) -> bool {
        self.columns.meets(columns)
    }

    #[inline]
    pub fn has_epsilons(self) -> bool {
        self.may_read(Columns::of(Column::EPSILON))
    }

    /// The place of its group for `column`, or else of the next one.
    #[inline]
    pub fn group(self, column: Column) -> usize {
        self.groups as usize + self.columns.count_before(column)
    }
}

/// The edges of a node in one column, or in all the rare ones.
#[derive(Clone, Copy)]
struct Group {
    /// What may follow the column, by these edges or after input epsilons. It is [`Columns::ALL`]
    /// until it is first needed.
    sequels: Columns,
    /// The number of its first edge. They end where those of the next group begin.
    start: u32,
    /// The last [`Tail`] that was tried from here, and in the lowest bit whether it may be read.
    verdict: u32,
}

/// What is left to read of an input when no edit is left. It may be read in more ways than it
/// says: with any letter for a rare one, and whatever the flags.
#[derive(Clone, Copy)]
pub(super) struct Tail {
    /// Those of its first letter, or [`Column::END`].
    pub columns: Columns,
    /// Its first column, if it has only one.
    pub column: Option<Column>,
    /// Tails that read alike have one number, in all words. It is even, and never 0.
    number: u32,
}

/// The table's move that an edge is, or is a part of. Few searches get so far as to need it.
#[derive(Clone, Copy)]
pub(super) struct Move {
    /// [`Column::EPSILON`] after the first character of a symbol.
    pub symbol: Column,
    /// The edge's character, unless it reads nothing, the end or the wildcard.
    pub letter: Option<char>,
    /// That of `letter` alone, or else `symbol`.
    column: Column,
    /// Its backpointers, if they have flag operations.
    pub flags: Option<BackpointersId>,
    target: StateId,
}

pub(super) struct Nfa<'a> {
    pub table: Table<'a>,
    /// The states that have been met, and the node of each.
    states: Interner,
    nodes: Vec<Node>,
    groups: Vec<Group>,
    /// The two halves of each edge.
    targets: Vec<Node>,
    pub moves: Vec<Move>,
    /// The columns and the edges of the node that is being made.
    columns: Vec<Column>,
    unpacked: Vec<(Node, Move)>,
    /// Each [`Tail`] by its first letter and the tail after that.
    tails: Interner,
    flag_sets: FlagSets,
    /// The latest answers of [`apply`](Self::apply), each in a slot that its question chooses.
    recent_flags: Vec<((u32, BackpointersId), Option<u32>)>,
    choices_left: usize,
    /// How many vertices to make room for in its next product.
    pub usual_vertices: usize,
    pub budget: Budget,
    /// It makes no more nodes when its [`bytes`](Self::bytes) are past this.
    pub max_bytes: usize,
}

impl<'a> Nfa<'a> {
    pub fn new(table: Table<'a>) -> Self {
        let mut flag_sets = FlagSets::default();
        flag_sets.reset(table.shape.features.into());
        Nfa {
            flag_sets,
            recent_flags: Vec::new(),
            table,
            states: Interner::default(),
            nodes: Vec::new(),
            groups: alloc::vec![Group { sequels: Columns::ANYTHING, start: 0, verdict: 0 }; u64::BITS as usize + 1],
            targets: Vec::new(),
            tails: Interner::default(),
            moves: Vec::new(),
            columns: Vec::new(),
            unpacked: Vec::new(),
            choices_left: 0,
            usual_vertices: 0,
            budget: Budget(0),
            max_bytes: 0,
        }
    }

    /// About how much memory it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.states.keys[..])
            + size_of_val(&self.nodes[..])
            + size_of_val(&self.tails.keys[..])
            + size_of_val(&self.targets[..])
            + size_of_val(&self.moves[..])
            + size_of_val(&self.groups[..])
            + self.flag_sets.bytes()
    }

    /// While it passes, its places fit in 32 bits.
    fn check_size(&self) -> Result<(), Stop> {
        if self.bytes() > self.max_bytes.min(u32::MAX as usize) {
            return Err(Stop::OverBudget);
        }
        Ok(())
    }

    pub fn start(&mut self) -> Result<Node, Stop> {
        self.node(self.table.shape.start, 0)
    }

    /// The numbers of the edges of `group`.
    #[inline]
    pub fn edges(&self, group: usize) -> Range<usize> {
        self.groups[group].start as usize..self.groups[group + 1].start as usize
    }

    /// Those of `node` that are input epsilons.
    #[inline]
    pub fn epsilons(&self, node: Node) -> Range<usize> {
        if node.has_epsilons() {
            self.edges(node.groups as usize)
        } else {
            0..0
        }
    }

    /// Those of `node` that read a character.
    #[inline]
    pub fn letters(&self, node: Node) -> Range<usize> {
        self.groups[node.group(Column::OTHER)].start as usize..node.end as usize
    }

    /// Those of up to 64 `edges` whose targets may read `first`, and then one of `second`.
    ///
    /// Which they are can't be predicted, so they are gathered as bits, with no branch.
    #[inline]
    pub fn sift(&self, edges: Range<usize>, first: Column, second: Columns) -> u64 {
        let targets = &self.targets[edges];
        let readers = targets.iter().rev().fold(0, |kept, target| {
            kept << 1 | u64::from(target.may_read(Columns::of(first)))
        });
        bits(readers).fold(0, |kept, bit| {
            let sequels = self.groups[targets[bit].group(first)].sequels;
            kept | u64::from(sequels.meets(second)) << bit
        })
    }

    /// The tail that is a letter in either of two columns, and then `rest`.
    pub fn tail(&mut self, [first, second]: [Column; 2], rest: Option<Tail>) -> Tail {
        let key = [
            first.0.into(),
            second.0.into(),
            rest.map_or(0, |rest| rest.number),
        ];
        Tail {
            columns: Columns::of(first).or(Columns::of(second)),
            column: (first == second).then_some(first),
            number: 2 * (self.tails.intern(key).0 + 1),
        }
    }

    /// Whether `node` may read the first of `tails`, which are each the rest of the one before. Only
    /// `false` is certain.
    #[inline(always)]
    pub fn may_finish(&mut self, node: Node, tails: &[Tail]) -> Result<bool, Stop> {
        if !node.may_read(tails[0].columns) {
            return Ok(false);
        }
        self.choices_left = MAX_CHOICES;
        self.look(node, tails)
    }

    /// The same for a node that may read the first letter.
    fn look(&mut self, mut node: Node, mut tails: &[Tail]) -> Result<bool, Stop> {
        loop {
            let [
                tail @ Tail {
                    column: Some(column),
                    ..
                },
                next,
                ..,
            ] = *tails
            else {
                return Ok(true);
            };
            let group = node.group(column);
            if !self.sequels(node, column, group)?.meets(next.columns) {
                return Ok(false);
            }
            let edges = self.edges(group);
            if edges.len() == 1 && !node.has_epsilons() {
                (node, tails) = (self.follow(edges.start)?, &tails[1..]);
                if node.may_read(next.columns) {
                    continue;
                }
                return Ok(false);
            }
            let verdict = self.groups[group].verdict;
            if verdict & !1 == tail.number {
                return Ok(verdict & 1 == 1);
            } else if self.choices_left == 0 {
                return Ok(true);
            }
            self.choices_left -= 1;
            // A cycle of input epsilons finds this.
            self.groups[group].verdict = tail.number | 1;
            let may = self.look_down(edges, &tails[1..])?
                || self.look_down(self.epsilons(node), tails)?;
            self.groups[group].verdict = tail.number | u32::from(may);
            return Ok(may);
        }
    }

    /// The same for the target of any of `edges`.
    #[inline(always)]
    fn look_down(&mut self, edges: Range<usize>, tails: &[Tail]) -> Result<bool, Stop> {
        self.budget.spend(edges.len())?;
        for edge in edges {
            let node = self.follow(edge)?;
            if node.may_read(tails[0].columns) && self.look(node, tails)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether `node` may read the first letter of `first`, and then that of `second`.
    #[inline]
    pub fn may_read_pair(&mut self, node: Node, first: Tail, second: Tail) -> Result<bool, Stop> {
        match first.column {
            _ if !node.may_read(first.columns) => Ok(false),
            Some(column) => Ok(self
                .sequels(node, column, node.group(column))?
                .meets(second.columns)),
            None => Ok(true),
        }
    }

    /// Whether the target of any of `edges` may read one of `columns`.
    #[inline]
    pub fn lead_to(&self, edges: Range<usize>, columns: Columns) -> bool {
        self.targets[edges]
            .iter()
            .any(|target| target.may_read(columns))
    }

    /// What may follow `column` from `node`, which has this `group` for it.
    #[inline]
    fn sequels(&mut self, node: Node, column: Column, group: usize) -> Result<Columns, Stop> {
        match self.groups[group].sequels {
            Columns::ALL => self.find_sequels(node, column, 0),
            known => Ok(known),
        }
    }

    #[inline(never)]
    fn find_sequels(
        &mut self,
        node: Node,
        column: Column,
        epsilons: usize,
    ) -> Result<Columns, Stop> {
        let group = node.group(column);
        if self.groups[group].sequels != Columns::ALL {
            return Ok(self.groups[group].sequels);
        }
        // A cycle of input epsilons finds this.
        self.groups[group].sequels = Columns::ANYTHING;
        if epsilons < MAX_EPSILONS {
            let mut all = Columns::default();
            for edge in self.edges(group) {
                all = all.or(self.follow(edge)?.columns);
            }
            for edge in self.epsilons(node) {
                let next = self.follow(edge)?;
                if next.may_read(Columns::of(column)) {
                    all = all.or(self.find_sequels(next, column, epsilons + 1)?);
                }
            }
            self.groups[group].sequels = all;
        }
        Ok(self.groups[group].sequels)
    }

    /// The set that the flag operations of `backpointers` make of `held`, unless they block the path.
    #[inline]
    pub fn apply(&mut self, held: u32, backpointers: BackpointersId) -> Result<Option<u32>, Stop> {
        let mixed = (held.rotate_left(16) ^ backpointers.0).wrapping_mul(0x9e37_79b1);
        let slot = (mixed >> (u32::BITS - RECENT_FLAGS.ilog2())) as usize;
        match self.recent_flags.get(slot) {
            Some(&(asked, changed)) if asked == (held, backpointers) => Ok(changed),
            _ => self.apply_anew(slot, held, backpointers),
        }
    }

    #[inline(never)]
    fn apply_anew(
        &mut self,
        slot: usize,
        held: u32,
        backpointers: BackpointersId,
    ) -> Result<Option<u32>, Stop> {
        let before = self.flag_sets.cost();
        let changed = self.flag_sets.apply(held, self.table.flags(backpointers)?);
        self.budget.spend(self.flag_sets.cost() - before)?;
        let answer = ((held, backpointers), changed);
        self.recent_flags.resize(RECENT_FLAGS, answer);
        self.recent_flags[slot] = answer;
        self.check_size()?;
        Ok(changed)
    }

    /// Where edge number `edge` leads.
    #[inline(always)]
    pub fn follow(&mut self, edge: usize) -> Result<Node, Stop> {
        if self.targets[edge].end == Node::UNKNOWN.end {
            self.resolve(edge, 0)?;
        }
        Ok(self.targets[edge])
    }

    #[inline(never)]
    fn resolve(&mut self, edge: usize, epsilons: usize) -> Result<(), Stop> {
        self.targets[edge] = self.node(self.moves[edge].target, epsilons)?;
        Ok(())
    }

    /// The node of `state`, which is wanted for what another reads after so many `epsilons`. If those
    /// have come round in a cycle, it is still unknown.
    fn node(&mut self, state: StateId, epsilons: usize) -> Result<Node, Stop> {
        let (number, is_new) = self.states.intern([state.0, 0, 0]);
        if is_new {
            self.nodes.push(Node::UNKNOWN);
        }
        let known = self.nodes[number as usize];
        // With no epsilons it is no cycle, but the work of a search that was cut.
        if !is_new && (known.end != Node::UNKNOWN.end || epsilons > 0) {
            return Ok(known);
        }
        let edges = self.unpack(state)?;
        let mut later = Columns::default();
        for edge in edges.clone() {
            if self.moves[edge].column != Column::EPSILON {
                break;
            } else if epsilons < MAX_EPSILONS {
                self.resolve(edge, epsilons + 1)?;
            }
            later = later.or(self.targets[edge].columns);
        }
        self.nodes[number as usize] = self.add_node(edges, later)?;
        Ok(self.nodes[number as usize])
    }

    /// Adds an edge for each move of `state`, in the order of their columns, and gives their numbers.
    fn unpack(&mut self, state: StateId) -> Result<Range<usize>, Stop> {
        let table = self.table;
        let mut columns = core::mem::take(&mut self.columns);
        columns.clear();
        columns.extend([Column::EPSILON, Column::END]);
        table.each_column(state, |column| columns.push(column));
        // A default row's columns come after the state's own, and may be the same.
        columns.shared_sort();
        columns.dedup();
        self.unpacked.clear();
        for &symbol in &columns {
            table.moves(state, symbol, Lookahead::ANYTHING, |step| {
                let (target, first) = self.first_edge(symbol, step)?;
                let is_later = |(_, other): &&(Node, Move)| other.column > first.column;
                let later = self.unpacked.iter().rev().take_while(is_later).count();
                self.unpacked
                    .insert(self.unpacked.len() - later, (target, first));
                self.budget.spend(1 + later)
            })?;
        }
        self.columns = columns;
        let start = self.moves.len();
        for &(target, first) in &self.unpacked {
            self.targets.push(target);
            self.moves.push(first);
        }
        Ok(start..self.moves.len())
    }

    /// The edge with which `step` begins. Each further character of its `symbol` gets a node.
    fn first_edge(&mut self, symbol: Column, step: Step) -> Result<(Node, Move), Stop> {
        let has_flags = self.table.shape.has_flags(step.backpointers);
        let mut first = Move {
            symbol,
            letter: None,
            column: symbol,
            flags: has_flags.then_some(step.backpointers),
            target: step.target,
        };
        let mut target = Node::UNKNOWN;
        if symbol == Column::END {
            target = Node::FINAL;
        } else if symbol >= Column::FIRST {
            let alphabet = self.table.alphabet;
            for (place, letter) in alphabet.spelling(symbol).char_indices().rev() {
                (first.letter, first.column) = (Some(letter), alphabet.single(letter).0);
                if place > 0 {
                    self.targets.push(target);
                    self.moves.push(Move {
                        symbol: Column::EPSILON,
                        flags: None,
                        ..first
                    });
                    let end = self.moves.len();
                    target = self.add_node(end - 1..end, Columns::default())?;
                }
            }
        }
        Ok((target, first))
    }

    /// Makes a node of `edges`, which after its input epsilons may also read `later`.
    fn add_node(&mut self, edges: Range<usize>, later: Columns) -> Result<Node, Stop> {
        self.check_size()?;
        let own = self.moves[edges.clone()].iter().map(|edge| edge.column);
        let node = Node {
            columns: own.fold(later, |all, column| all.or(Columns::of(column))),
            groups: self.groups.len() as u32,
            end: edges.end as u32,
        };
        let mut start = edges.start;
        for column in node.columns.iter().chain([Column(u16::MAX)]) {
            while start < edges.end && self.moves[start].column < column {
                start += 1;
            }
            self.groups.push(Group {
                sequels: Columns::ALL,
                start: start as u32,
                verdict: 0,
            });
        }
        Ok(node)
    }
}
