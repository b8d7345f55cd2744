//! Lists the analyses of one word, breadth first. They are the cells of its paradigm.

use alloc::string::String;
use alloc::vec::Vec;

use super::lexemes::Lexeme;
use super::meanings::Role;
use super::walk::{Move, STEPS_PER_NODE, SymbolId, Walker};
use crate::api::lemma::Compound;
use crate::api::tags::split_by_names;
use crate::format::layout::Column;
use crate::format::table::Stop;
use crate::search::lazy_dfa::Subset;
use crate::sort::SharedSort;

/// One analysis of a lexeme.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cell {
    /// The tags before the lemma.
    pub before: String,
    /// All that comes after it.
    pub after: String,
}

impl Cell {
    pub fn is_around(&self, lemma: &str, analysis: &str) -> bool {
        analysis
            .strip_prefix(&self.before)
            .and_then(|rest| rest.strip_suffix(&self.after))
            == Some(lemma)
    }

    pub fn around(&self, lemma: &str) -> String {
        [&self.before, lemma, &self.after].concat()
    }
}

/// Which analyses are wanted.
#[derive(Clone, Copy)]
pub(super) struct Scope<'s> {
    /// Whether text may follow the tags, as a clitic does. The stem of a compound never may.
    pub has_clitics: bool,
    /// Whether a symbol may occur, by its text, whether it is a tag, and its role.
    pub allows: &'s dyn Fn(&str, bool, Option<Role>) -> bool,
    /// Whether an analysis with these symbols is wanted.
    pub keeps: &'s dyn Fn(&[&str]) -> bool,
    pub limit: usize,
}

impl Scope<'_> {
    /// Up to `limit` analyses with no clitic, derivation or form for compounds.
    pub fn plain(limit: usize) -> Self {
        Scope {
            has_clitics: false,
            allows: &|_, _, role| role.is_none_or(|role| role == Role::Variant),
            keeps: &|_| true,
            limit,
        }
    }
}

/// The analyses that a walk has found, those with the fewest symbols first.
#[derive(Default)]
pub(super) struct Cells {
    pub cells: Vec<Cell>,
    pub is_cut: bool,
    /// Whether the word has analyses outside the scope.
    pub has_others: bool,
    /// Whether any of those may have a clitic.
    pub has_clitics: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Start,
    Before(SymbolId),
    Lemma,
    After(SymbolId),
    /// A symbol of some text after the tags, and whether that text has had a letter yet.
    Text(SymbolId, bool),
}

/// The beginning of some analyses.
#[derive(Clone, Copy)]
struct Node {
    parent: usize,
    step: Step,
    subset: Subset,
    has_case: bool,
}

impl Walker<'_> {
    /// The analyses of `lexeme` within `scope`, breadth first.
    pub(super) fn cells(&mut self, lexeme: &Lexeme, scope: Scope<'_>) -> Cells {
        let mut found = Cells::default();
        found.is_cut |= self.add_cells(lexeme, scope, &mut found).is_err();
        found
    }

    fn add_cells(
        &mut self,
        lexeme: &Lexeme,
        scope: Scope<'_>,
        found: &mut Cells,
    ) -> Result<(), Stop> {
        let subset = self.dfa.start()?;
        let mut nodes = alloc::vec![Node {
            parent: 0,
            step: Step::Start,
            subset,
            has_case: false,
        }];
        let mut level = 0..1;
        while !level.is_empty() {
            let first = found.cells.len();
            for index in level.clone() {
                let Node { step, subset, .. } = nodes[index];
                if !matches!(step, Step::Start | Step::Before(_))
                    && self.ends_with(subset, &lexeme.tail)?
                {
                    let cell = self.spell(&nodes, index, scope.keeps)?;
                    found.cells.extend(cell.map(|cell| Cell {
                        after: cell.after + &lexeme.tail,
                        ..cell
                    }));
                }
            }
            found.cells[first..].shared_sort();
            if found.cells.len() > scope.limit {
                found.cells.truncate(scope.limit);
                return Err(Stop::OverBudget);
            }
            for index in level.clone() {
                self.extend(lexeme, scope, &mut nodes, index, found)?;
            }
            level = level.end..nodes.len();
        }
        Ok(())
    }

    /// The analysis that ends at a node, if it is one that the caller `keeps`.
    fn spell(
        &mut self,
        nodes: &[Node],
        last: usize,
        keeps: &dyn Fn(&[&str]) -> bool,
    ) -> Result<Option<Cell>, Stop> {
        let (mut symbols, mut after_count) = (Vec::new(), 0);
        let mut node = nodes[last];
        while node.step != Step::Start {
            match node.step {
                Step::Before(id) | Step::After(id) | Step::Text(id, _) => {
                    symbols.push(self.text(id))
                }
                Step::Start | Step::Lemma => after_count = symbols.len(),
            }
            node = nodes[node.parent];
        }
        let steps = symbols.len();
        symbols.reverse();
        let (before, after) = symbols.split_at(symbols.len() - after_count);
        let cell = keeps(&symbols).then(|| Cell {
            before: before.concat(),
            after: after.concat(),
        });
        self.dfa.budget.spend(steps)?;
        Ok(cell)
    }

    /// Adds the nodes that are one step longer than that at `parent`.
    fn extend(
        &mut self,
        lexeme: &Lexeme,
        scope: Scope<'_>,
        nodes: &mut Vec<Node>,
        parent: usize,
        found: &mut Cells,
    ) -> Result<(), Stop> {
        let Node {
            step,
            subset,
            has_case,
            ..
        } = nodes[parent];
        let is_before = matches!(step, Step::Start | Step::Before(_));
        if is_before && let Some(subset) = self.dfa.read_text(subset, &lexeme.walked)? {
            let step = Step::Lemma;
            nodes.push(Node {
                parent,
                step,
                subset,
                has_case,
            });
        }
        for index in self.tags_after(subset)? {
            let Move { tag, target } = self.moves[index];
            self.dfa.budget.spend(STEPS_PER_NODE)?;
            let (sense, of_noun) = (self.sense(tag, None), self.sense(tag, Some("NOUN")));
            let is_case = self.senses[of_noun].is_case();
            // A second case is that of another word, which is made from a form of this one.
            let role = self.senses[sense]
                .role
                .or((has_case && is_case).then_some(Role::Derivation));
            if step == Step::Lemma && !lexeme.may_begin_with(self.text(tag)) {
                continue;
            } else if !(scope.allows)(self.text(tag), true, role) {
                found.has_others = true;
                found.has_clitics |= role == Some(Role::Clitic);
                continue;
            }
            let step = if is_before {
                Step::Before(tag)
            } else {
                Step::After(tag)
            };
            nodes.push(Node {
                parent,
                step,
                subset: target,
                has_case: has_case || is_case,
            });
        }
        if is_before || step == Step::Lemma {
            return Ok(());
        }
        let mut index = 0;
        while let Some(edge) = self.dfa.edge(subset, index) {
            index += 1;
            let (symbol, is_tag) = self.symbol(edge.column);
            let text = self.generator.table.alphabet.spelling(edge.column);
            if is_tag || text == "<" || (self.tags.len() == 0 && matches!(text, "+" | "[")) {
                continue;
            }
            let is_letter = text.starts_with(char::is_alphanumeric);
            // An undeclared tag such as `+Pl` goes on in `+Pl3`.
            let is_inside_tag = self.tags.len() == 0 && is_letter && matches!(step, Step::After(_));
            let has_letter = matches!(step, Step::Text(_, true));
            found.has_others |= !scope.has_clitics && !is_inside_tag;
            found.has_clitics |= matches!(text, "+" | "/");
            if !scope.has_clitics || is_inside_tag || !(scope.allows)(text, false, None) {
                continue;
            } else if edge.column == Column::OTHER {
                // A wildcard stands for endlessly many letters.
                found.is_cut = true;
                continue;
            }
            self.dfa.budget.spend(STEPS_PER_NODE)?;
            if is_letter && !has_letter && self.changes_lemma(lexeme, nodes, parent, text)? {
                continue;
            }
            let subset = self.dfa.follow(subset, edge)?;
            if !subset.is_dead() {
                let step = Step::Text(symbol, has_letter || is_letter);
                nodes.push(Node {
                    parent,
                    step,
                    subset,
                    has_case: false,
                });
            }
        }
        Ok(())
    }

    /// Whether `letter` after the node `last` begins another stem, or the rest of another multiword.
    fn changes_lemma(
        &mut self,
        lexeme: &Lexeme,
        nodes: &[Node],
        last: usize,
        letter: &str,
    ) -> Result<bool, Stop> {
        let Some(cell) = self.spell(nodes, last, &|_| true)? else {
            return Ok(true);
        };
        let analysis = cell.around(&lexeme.walked);
        let lemma =
            |analysis: &str| Compound::new(split_by_names(analysis, self.tags)).joined_stems();
        Ok(lemma(&analysis) != lemma(&(analysis.clone() + letter)))
    }
}
