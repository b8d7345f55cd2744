//! Lays out what the runtime needs for Hunspell's verdicts. `fst-runtime/src/format/hunspell.rs`
//! describes the bytes.

use std::cmp::Reverse;

use fst_runtime::__private::Names;
use fst_runtime::__private::hunspell::{Cell, Code as LetterCode, Form, HunspellSection, Role};
use rustc_hash::FxHashMap;

use super::aff::{Aff, Replacement};
use super::dag::{Dag, Node};
use super::forms::{Forms, Roots};
use super::rules::RuleDfa;
use crate::automata::{Interner, Packer, Slices};
use crate::source::{Code, Parsed, Report, Span};

/// The states so near a start are laid out together, since most words pass through them.
const HOT_DEPTH: usize = 3;

/// A DFA over columns, in which equal states are one. The arc in [`LetterCode::END`] has the number
/// of a form in place of a target.
struct Dfa<'a> {
    dag: &'a Dag,
    columns: FxHashMap<char, u8>,
    states: Slices<(u8, u32)>,
    forms: Interner<Option<Form>>,
    of_node: Vec<Option<u32>>,
}

impl Dfa<'_> {
    fn state(&mut self, node: Node) -> u32 {
        if let Some(known) = self.of_node[node.0 as usize] {
            return known;
        }
        let dag = self.dag;
        let mut arcs = vec![];
        arcs.extend(
            dag.value(node)
                .map(|value| (LetterCode::END, self.forms.number(Some(value.form)))),
        );
        let mut escaped = vec![];
        for &(label, target) in dag.arcs(node) {
            let letter = label.lower.as_char().unwrap_or_default();
            let target = self.state(target);
            match self.columns.get(&letter) {
                Some(&column) => arcs.push((column, target)),
                None => escaped.push((LetterCode::escaped(letter), target)),
            }
        }
        if !escaped.is_empty() {
            arcs.push((LetterCode::ESCAPE, self.spell(&escaped, 0)));
        }
        arcs.sort_unstable();
        *self.of_node[node.0 as usize].insert(self.states.number(&arcs).0)
    }

    /// The state that reads the `escaped` letters from their column `depth` on. They are in order.
    fn spell(&mut self, escaped: &[([u8; 3], u32)], depth: usize) -> u32 {
        if depth == escaped[0].0.len() {
            return escaped[0].1;
        }
        let alike = escaped.chunk_by(|a, b| a.0[depth] == b.0[depth]);
        let arcs: Vec<(u8, u32)> = alike
            .map(|alike| (alike[0].0[depth], self.spell(alike, depth + 1)))
            .collect();
        self.states.number(&arcs).0
    }

    fn targets(&self, state: u32) -> impl DoubleEndedIterator<Item = u32> {
        let arcs = self.states.get(state).iter();
        arcs.filter(|arc| arc.0 != LetterCode::END).map(|arc| arc.1)
    }

    /// The states near `starts`, and then the rest depth first, so that a word's are neighbours.
    fn order(&self, starts: &[u32]) -> Vec<u32> {
        let mut is_met = vec![false; self.states.count()];
        let mut is_new = |state: &u32| !std::mem::replace(&mut is_met[*state as usize], true);
        let mut order = vec![];
        let mut pending = starts.to_vec();
        for _ in 0..HOT_DEPTH {
            pending.retain(&mut is_new);
            order.extend_from_slice(&pending);
            pending = pending
                .iter()
                .flat_map(|&state| self.targets(state))
                .collect();
        }
        pending.reverse();
        while let Some(state) = pending.pop() {
            if is_new(&state) {
                order.push(state);
                pending.extend(self.targets(state).rev());
            }
        }
        order
    }

    /// The cells, and the row of each of `starts`. `None` if there are too many.
    fn pack(&self, starts: &[u32]) -> Option<(Vec<u8>, Vec<u8>)> {
        let mut packer = Packer::default();
        let mut rows = vec![0; self.states.count()];
        for state in self.order(starts) {
            rows[state as usize] =
                packer.place(self.states.get(state).iter().map(|arc| arc.0.into()));
        }
        let mut cells = vec![Cell::VACANT; rows.iter().max()? + usize::from(u8::MAX) + 1];
        for (state, &row) in (0..).zip(&rows) {
            for &(column, target) in self.states.get(state) {
                let value = if column == LetterCode::END {
                    target as usize
                } else {
                    rows[target as usize]
                };
                cells[row + usize::from(column)] = Cell::new(column, value)?;
            }
        }
        let starts = starts
            .iter()
            .flat_map(|&start| (rows[start as usize] as u32).to_le_bytes());
        Some((
            cells.into_iter().flat_map(Cell::to_bytes).collect(),
            starts.collect(),
        ))
    }
}

/// The commonest letters that `roots` lead to, as many as there are columns for.
fn letters(dag: &Dag, roots: &Roots) -> Vec<char> {
    let mut counts: FxHashMap<char, usize> = FxHashMap::default();
    let mut is_met = vec![false; dag.node_count()];
    let mut pending = roots.to_vec();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_met[node.0 as usize], true) {
            for &(label, target) in dag.arcs(node) {
                *counts
                    .entry(label.lower.as_char().unwrap_or_default())
                    .or_default() += 1;
                pending.push(target);
            }
        }
    }
    let mut letters: Vec<char> = counts
        .keys()
        .copied()
        .filter(|&letter| letter <= LetterCode::LAST_LISTED)
        .collect();
    letters.sort_unstable_by_key(|letter| (Reverse(counts[letter]), *letter));
    letters.truncate((LetterCode::FIRST..=u8::MAX).len());
    letters
}

/// The code of each character, up to the last that has one of its own.
fn codes(aff: &Aff<'_>, columns: &FxHashMap<char, u8>) -> Vec<u8> {
    let mut codes: Vec<LetterCode> = vec![];
    let mut change = |letter: char, change: &dyn Fn(&mut LetterCode)| {
        if letter <= LetterCode::LAST_LISTED {
            codes.resize(codes.len().max(letter as usize + 1), LetterCode::UNLISTED);
            change(&mut codes[letter as usize]);
        }
    };
    for (&letter, &column) in columns {
        change(letter, &|code| code.column = column);
    }
    let last_letters = aff
        .input_conversions
        .iter()
        .filter_map(|row| row.from.chars().next_back());
    for letter in last_letters.chain(aff.ignored.chars()) {
        change(letter, &|code| code.may_be_converted = true);
    }
    codes.into_iter().flat_map(LetterCode::to_bytes).collect()
}

/// `rows` in order, each as what it replaces and then as its anchors and its replacement.
fn replacements<'a>(rows: impl IntoIterator<Item = &'a Replacement>) -> Vec<u8> {
    let mut rows: Vec<&Replacement> = rows.into_iter().collect();
    rows.sort_by_key(|row| (&row.from, row.anchors));
    let sides = |row: &&Replacement| {
        [
            row.from.clone(),
            format!("{}{}", row.anchors.to_char(), row.to),
        ]
    };
    Names::write(&rows.iter().flat_map(sides).collect::<Vec<String>>(), &[])
}

/// `surfaces` are those of `forms`, and `span` is the dictionary's.
pub fn write(
    aff: &Aff<'_>,
    forms: &Forms,
    surfaces: &Roots,
    rules: &RuleDfa,
    span: Span,
) -> Parsed<Vec<u8>> {
    let letters = letters(&forms.dag, surfaces);
    let mut dfa = Dfa {
        dag: &forms.dag,
        columns: letters
            .iter()
            .copied()
            .zip(LetterCode::FIRST..=u8::MAX)
            .collect(),
        states: Slices::default(),
        forms: Interner::starting_with(None),
        of_node: vec![None; forms.dag.node_count()],
    };
    let starts = Role::ALL.map(|role| dfa.state(surfaces[role as usize]));
    let (cells, starts) = dfa.pack(&starts).ok_or_else(|| {
        let message = format!(
            "the forms need an automaton of more than {} arcs",
            Cell::MAX_VALUE
        );
        Report::new(Code::Limit, span, message).help("split the dictionary in two")
    })?;
    let described = dfa
        .forms
        .keys()
        .iter()
        .flat_map(|form| form.unwrap_or_default().to_bytes());
    let joint_texts = aff
        .joints
        .iter()
        .flat_map(|joint| [joint.texts[0], joint.texts[1], joint.replacement]);
    let joint_flags = aff.joints.iter().flat_map(|joint| {
        let fits = |side: usize, set: &Vec<u32>| {
            u8::from(joint.flags[side].is_none_or(|flag| set.contains(&flag)))
        };
        forms
            .flag_sets
            .iter()
            .map(move |set| fits(0, set) | fits(1, set) << 1)
    });
    let rule_rows = rules
        .moves
        .iter()
        .zip(&rules.is_final)
        .flat_map(|(moves, &is_final)| {
            let row = moves.iter().copied().chain([is_final.into()]);
            row.flat_map(u16::to_le_bytes)
        });
    let unanchored = aff
        .misspellings
        .iter()
        .filter(|row| row.anchors == Default::default());
    let section = HunspellSection {
        settings: &aff.settings.to_bytes(forms.flag_sets.len()),
        codes: &codes(aff, &dfa.columns),
        letters: &Vec::from_iter(
            letters
                .iter()
                .flat_map(|&letter| u32::from(letter).to_le_bytes()),
        ),
        cells: &cells,
        starts: &starts,
        forms: &described.collect::<Vec<u8>>(),
        ignored: aff.ignored.as_bytes(),
        vowels: aff.vowels.as_bytes(),
        word_characters: aff.word_characters.as_bytes(),
        breaks: &Names::write(&aff.breaks, &[]),
        input_conversions: &replacements(&aff.input_conversions),
        output_conversions: &replacements(&aff.output_conversions),
        misspellings: &replacements(unanchored.filter(|_| aff.settings.checks_misspellings)),
        joint_texts: &Names::write(&joint_texts.collect::<Vec<&str>>(), &[]),
        joint_flags: &joint_flags.collect::<Vec<u8>>(),
        rules: &rule_rows.collect::<Vec<u8>>(),
    };
    Ok(section.to_bytes())
}
