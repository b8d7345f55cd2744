//! Acyclic transducers that are minimal by construction.
//!
//! Each state is kept once, under its arcs and its value (hash consing), and the operations are
//! memoised recursions, as on decision diagrams. So a stem takes a few steps however many forms it
//! has. The recursions are as deep as a path is long, which the parsers bound.

use fst_runtime::__private::hunspell::Form;
use rustc_hash::FxHashMap;

use super::affix::Edge;
use crate::automata::{Interner, Label, Limited, Overflow, Slices, Sym, limit};

/// A state, and so the set of all paths from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(pub u32);

impl Node {
    /// The set with no paths.
    pub const EMPTY: Node = Node(0);
}

pub type Arc = (Label, Node);

/// What a path ends in. Where one string has several values, the least counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value {
    /// How late Hunspell tries this way to make the form. It judges a form by the first that fits.
    pub rank: u16,
    pub form: Form,
}

pub struct Dag {
    /// The first item of each is no arc: in place of a target it has the number of the value.
    nodes: Slices<Arc>,
    values: Interner<Option<Value>>,
    /// The sets whose union has been made, and those unions.
    operands: Slices<Node>,
    unions: Vec<Node>,
    /// Past this size every new state is empty, so that any operation soon ends.
    max_size: usize,
    row: Vec<Arc>,
}

/// The label that reads `letter` and writes nothing.
pub fn surface(letter: char) -> Label {
    Label::new(Sym::EPSILON, Sym::char(letter))
}

/// The label that writes `symbol` and reads nothing.
pub fn analysis(symbol: Sym) -> Label {
    Label::new(symbol, Sym::EPSILON)
}

impl Dag {
    pub fn new() -> Dag {
        let mut nodes = Slices::default();
        nodes.number(&[(Label::EPSILON, Node(0))]);
        Dag {
            nodes,
            values: Interner::starting_with(None),
            operands: Slices::default(),
            unions: vec![],
            max_size: limit::current(),
            row: vec![],
        }
    }

    fn is_full(&self) -> bool {
        self.nodes.volume() + self.operands.volume() / 2 > self.max_size
    }

    /// Fails if it has outgrown the limit. Its results since then mean nothing.
    pub fn check(&self) -> Limited<()> {
        if self.is_full() {
            Err(Overflow::Size)
        } else {
            Ok(())
        }
    }

    /// All states are numbered below this.
    pub fn node_count(&self) -> usize {
        self.nodes.count()
    }

    /// In the order of their labels, which are distinct.
    pub fn arcs(&self, node: Node) -> &[Arc] {
        &self.nodes.get(node.0)[1..]
    }

    pub fn value(&self, node: Node) -> Option<Value> {
        self.values.keys()[self.nodes.get(node.0)[0].1.0 as usize]
    }

    /// `arcs` must be as [`arcs`](Self::arcs) gives them.
    fn intern(&mut self, value: Option<Value>, arcs: &[Arc]) -> Node {
        if self.is_full() {
            return Node::EMPTY;
        }
        let value = value.map_or(0, |_| self.values.number(value));
        self.row.clear();
        self.row.push((Label::EPSILON, Node(value)));
        self.row.extend_from_slice(arcs);
        Node(self.nodes.number(&self.row).0)
    }

    /// The empty path alone.
    pub fn leaf(&mut self, value: Value) -> Node {
        self.intern(Some(value), &[])
    }

    /// The paths of `target`, each after `labels`. None of those may be epsilon.
    pub fn path(&mut self, labels: impl DoubleEndedIterator<Item = Label>, target: Node) -> Node {
        if target == Node::EMPTY {
            return target;
        }
        labels.rfold(target, |next, label| self.intern(None, &[(label, next)]))
    }

    /// The state with `arcs`, which may be in any order, share labels, or have epsilon for one.
    pub fn node(&mut self, value: Option<Value>, mut arcs: Vec<Arc>) -> Node {
        arcs.retain(|&(_, target)| target != Node::EMPTY);
        arcs.sort_unstable();
        let mut kept = 0;
        let mut start = 0;
        while let Some(&(label, first)) = arcs.get(start) {
            let count = arcs[start..]
                .iter()
                .take_while(|arc| arc.0 == label)
                .count();
            let target = match count {
                1 => first,
                _ => self.union(arcs[start..start + count].iter().map(|arc| arc.1).collect()),
            };
            arcs[kept] = (label, target);
            kept += 1;
            start += count;
        }
        match arcs[..kept] {
            [(Label::EPSILON, skipped), ref others @ ..] => {
                let own = self.intern(value, others);
                self.union(vec![own, skipped])
            }
            ref all => self.intern(value, all),
        }
    }

    pub fn union(&mut self, mut nodes: Vec<Node>) -> Node {
        nodes.retain(|&node| node != Node::EMPTY);
        nodes.sort_unstable();
        nodes.dedup();
        if nodes.len() <= 1 || self.is_full() {
            return nodes.first().copied().unwrap_or(Node::EMPTY);
        }
        let (number, is_new) = self.operands.number(&nodes);
        if is_new {
            self.unions.push(Node::EMPTY);
            let value = nodes.iter().filter_map(|&node| self.value(node)).min();
            let arcs = nodes.iter().flat_map(|&node| self.arcs(node)).copied();
            self.unions[number as usize] = self.node(value, arcs.collect());
        }
        self.unions[number as usize]
    }

    /// The union of `words`, each of which is copied and then goes on at its state.
    pub fn words(&mut self, mut words: Vec<(&[char], Node)>) -> Node {
        words.sort_by_key(|&(letters, _)| letters);
        self.trie(&words, 0)
    }

    /// The same for sorted `words` without their first `depth` letters, which they share.
    fn trie(&mut self, words: &[(&[char], Node)], depth: usize) -> Node {
        let copy = |&letter: &char| Label::same(Sym::char(letter));
        if let [(letters, target)] = *words {
            return self.path(letters[depth..].iter().map(copy), target);
        }
        let mut arcs = vec![];
        for alike in words.chunk_by(|a, b| a.0.get(depth) == b.0.get(depth)) {
            match alike[0].0.get(depth) {
                Some(letter) => arcs.push((copy(letter), self.trie(alike, depth + 1))),
                None => arcs.extend(alike.iter().map(|word| (Label::EPSILON, word.1))),
            }
        }
        self.node(None, arcs)
    }

    /// The state with `value`, and with what `change` makes of each arc of `node`.
    pub fn rebuild(
        &mut self,
        node: Node,
        value: Option<Value>,
        mut change: impl FnMut(&mut Dag, Arc) -> Arc,
    ) -> Node {
        let mut arcs = self.arcs(node).to_vec();
        for arc in &mut arcs {
            *arc = change(self, *arc);
        }
        self.node(value, arcs)
    }

    /// `node`, in which each path goes on with what `then` gives for its value.
    pub fn bind(&mut self, node: Node, then: &mut dyn FnMut(&mut Dag, Value) -> Node) -> Node {
        let mut ends = FxHashMap::default();
        let mut end = |dag: &mut Dag, node: Node| match dag.value(node) {
            Some(value) => *ends.entry(value).or_insert_with(|| then(dag, value)),
            None => Node::EMPTY,
        };
        self.graft(node, &mut end, &mut FxHashMap::default())
    }

    /// `node` without its values, in which each state also has the paths that `scion` gives for it.
    pub fn graft(
        &mut self,
        node: Node,
        scion: &mut dyn FnMut(&mut Dag, Node) -> Node,
        memo: &mut FxHashMap<Node, Node>,
    ) -> Node {
        if let Some(&known) = memo.get(&node) {
            return known;
        }
        let own = self.rebuild(node, None, |dag, (label, target)| {
            (label, dag.graft(target, scion, memo))
        });
        let added = scion(self, node);
        let result = if added == Node::EMPTY {
            own
        } else {
            self.union(vec![own, added])
        };
        memo.insert(node, result);
        result
    }

    /// The acceptor of the surface side of `node`. `memo` has a place for each state.
    pub fn project(&mut self, node: Node, memo: &mut [Option<Node>]) -> Node {
        if let Some(known) = memo[node.0 as usize] {
            return known;
        }
        let result = self.rebuild(node, self.value(node), |dag, (label, target)| {
            let letter = label.lower.as_char().map_or(Sym::EPSILON, Sym::char);
            (Label::same(letter), dag.project(target, memo))
        });
        *memo[node.0 as usize].insert(result)
    }

    /// The paths of `node` whose surface begins as `edge` asks, less the letters that it strips.
    pub fn restrict(&mut self, node: Node, edge: &Edge) -> Node {
        self.restrict_from(node, edge, 0, &mut FxHashMap::default())
    }

    fn restrict_from(
        &mut self,
        node: Node,
        edge: &Edge,
        place: usize,
        memo: &mut FxHashMap<(Node, usize), Node>,
    ) -> Node {
        if place >= edge.min_len {
            return node;
        } else if let Some(&known) = memo.get(&(node, place)) {
            return known;
        }
        let result = self.rebuild(node, None, |dag, (label, target)| {
            match label.lower.as_char() {
                None => (label, dag.restrict_from(target, edge, place, memo)),
                Some(letter) if edge.allows(place, letter) => {
                    let label = if place < edge.strip {
                        analysis(label.upper)
                    } else {
                        label
                    };
                    (label, dag.restrict_from(target, edge, place + 1, memo))
                }
                Some(_) => (label, Node::EMPTY),
            }
        });
        memo.insert((node, place), result);
        result
    }

    /// The paths of `node` whose surface the acceptor `others` lacks.
    pub fn subtract(
        &mut self,
        node: Node,
        others: Node,
        memo: &mut FxHashMap<(Node, Node), Node>,
    ) -> Node {
        if others == Node::EMPTY {
            return node;
        } else if let Some(&known) = memo.get(&(node, others)) {
            return known;
        }
        let value = self.value(node).filter(|_| self.value(others).is_none());
        let result = self.rebuild(node, value, |dag, (label, target)| {
            let rest = match label.lower.as_char() {
                Some(_) => {
                    let arc = dag
                        .arcs(others)
                        .iter()
                        .find(|arc| arc.0.lower == label.lower);
                    arc.map_or(Node::EMPTY, |arc| arc.1)
                }
                None => others,
            };
            (label, dag.subtract(target, rest, memo))
        });
        memo.insert((node, others), result);
        result
    }
}
