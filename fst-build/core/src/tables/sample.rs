//! Words that stand in for the text which an analyser will read.
//!
//! Where there is no room to remove every input epsilon or to make every subset, the room goes to
//! what these words reach. That includes their dead ends, on which a search spends most of its
//! steps. The words come from the user's text, if there is any, and from a random walk.

use std::sync::OnceLock;

use fst_runtime::__private::Column;

use crate::automata::{Memo, State};
use crate::tables::plan::graph::{Graph, Move};

/// A sample has one symbol for so many moves, which keeps it a small part of compiling.
const MOVES_PER_SYMBOL: usize = 10;
/// It is there to count the visits to states, so it has no more than so many for each. Only a graph
/// of few states with very many moves meets this bound, and there each step of a search is dear.
const MAX_SYMBOLS_PER_STATE: usize = 3;
/// Real text tells more than a walk does, so even a small grammar takes so many symbols of it.
const MIN_TEXT_LEN: usize = 200_000;
/// A walk that has not come to an end by then is cut. Real words are shorter than most walks.
const MAX_WALK_LEN: usize = 24;
/// A search of the sample ends after so many steps for each of its symbols. Malayalam takes five.
const MAX_STEPS_PER_SYMBOL: usize = 6;
/// How much [`Graph::visit_probability`] counts beside the sample, for the states that it misses.
const PRIOR: f32 = 0.1;

/// A word of the user's text, and how often it occurs.
pub type WordCount = (String, f64);

#[derive(Default)]
pub struct Sample {
    /// How many symbols the random walk is to give.
    length: usize,
    /// The words from the user's text. Each ends in [`Column::END`].
    text: Vec<Column>,
    /// Those and the random words. Most grammars never ask for them.
    all: OnceLock<Vec<Column>>,
}

impl Sample {
    /// For a graph of so many `states` and `moves` that reads `inputs`. It has at least `min_length`
    /// symbols.
    pub fn new(
        [states, moves]: [usize; 2],
        min_length: usize,
        inputs: &[String],
        text: &[WordCount],
    ) -> Sample {
        let length = (moves / MOVES_PER_SYMBOL)
            .min(states * MAX_SYMBOLS_PER_STATE)
            .max(min_length);
        Sample {
            length,
            text: draw(text, inputs, length.max(MIN_TEXT_LEN)),
            all: OnceLock::new(),
        }
    }

    /// The words, each followed by [`Column::END`].
    pub fn symbols(&self, graph: &Graph) -> &[Column] {
        if self.length == 0 {
            return &[];
        }
        self.all
            .get_or_init(|| [&self.text[..], &random_words(graph, self.length)].concat())
    }

    /// The steps that a search of all the words may take.
    pub fn max_steps(&self) -> usize {
        (self.text.len() + self.length) * MAX_STEPS_PER_SYMBOL
    }

    /// Turns the `probability` that a random walk visits each state into the visits of a search for
    /// one word of the sample.
    pub fn weigh(&self, graph: &Graph, probability: &mut [f32]) {
        if self.length == 0 {
            return;
        }
        let mut visits = vec![0u32; graph.state_count()];
        // For each state, one more than the place in the sample at which it was last visited.
        let mut visited_at = vec![0u32; graph.state_count()];
        let (mut current, mut next) = (vec![State::START], vec![]);
        let (mut words, mut steps) = (0, 0);
        for (&column, place) in self.symbols(graph).iter().zip(1..) {
            while let Some(state) = current.pop() {
                if std::mem::replace(&mut visited_at[state.index()], place) == place {
                    continue;
                }
                visits[state.index()] += 1;
                steps += 1;
                current.extend(graph.epsilons(state).iter().map(|step| step.target));
                if column != Column::END {
                    next.extend(graph.moves_on(state, column).iter().map(|step| step.target));
                }
            }
            if column == Column::END {
                words += 1;
                next.push(State::START);
            }
            if steps > self.max_steps() {
                break;
            }
            std::mem::swap(&mut current, &mut next);
        }
        if words > 0 {
            for (probability, visits) in probability.iter_mut().zip(visits) {
                *probability = *probability * PRIOR + visits as f32 / words as f32;
            }
        }
    }
}

/// About `length` symbols of `text`, or all of it, by systematic sampling. A word weighs the square
/// root of its count, or a few common words would fill the sample.
fn draw(text: &[WordCount], inputs: &[String], length: usize) -> Vec<Column> {
    let mut columns = Memo::default();
    for (name, column) in inputs.iter().zip(Column::FIRST.0..) {
        if let Ok(character) = name.parse::<char>() {
            columns.insert(character, Column(column));
        }
    }
    let counted = || {
        text.iter()
            .filter(|(_, count)| count.is_normal() && *count > 0.0)
    };
    let rarest = counted().fold(f64::MAX, |least, &(_, count)| least.min(count));
    let weight = |count: f64| (count / rarest).min(f64::MAX).sqrt();
    let symbols = |(word, count): &WordCount| (word.chars().count() + 1) as f64 * weight(*count);
    let stride = (counted().map(symbols).sum::<f64>() / length.max(1) as f64).max(1.0);

    let mut drawn = vec![];
    let mut credit = 0.0;
    for (word, count) in counted() {
        credit += weight(*count);
        while credit >= stride {
            credit -= stride;
            let column = |character| columns.get(&character).unwrap_or(Column::OTHER);
            drawn.extend(word.chars().map(column));
            drawn.push(Column::END);
        }
    }
    drawn
}

/// For each state, the square root of its share of the states behind it. A walk that follows these
/// goes into the lexicon, where an even one spends its time on punctuation, digits and acronyms.
fn attraction(graph: &Graph) -> Vec<f32> {
    let mut ways_in = vec![0u32; graph.state_count()];
    for step in graph.all_moves() {
        ways_in[step.target.index()] += 1;
    }
    // States are numbered breadth first, so a move to an earlier one leads to nothing new.
    let mut shares = vec![0.0; graph.state_count()];
    for state in graph.states().rev() {
        let behind = graph.targets(state).map(|target| shares[target.index()]);
        shares[state.index()] = (1.0 + behind.sum::<f32>()) / ways_in[state.index()].max(1) as f32;
    }
    for share in &mut shares {
        *share = share.max(1.0).sqrt();
    }
    shares
}

/// The words of a walk of `length` steps over `graph`, the same on every machine. It ignores flags.
fn random_words(graph: &Graph, length: usize) -> Vec<Column> {
    let attraction = attraction(graph);
    let weight = |step: &Move| match step.column {
        Column::END => 1.0,
        _ => attraction[step.target.index()],
    };
    // The running sums of the weights of each state's moves, from when it is first visited. A
    // guesser's states have thousands of moves, and the walk keeps coming back to them.
    let mut sums: Vec<f32> = vec![];
    let mut starts = vec![None; graph.state_count()];
    let mut words = vec![];
    let (mut state, mut steps) = (State::START, 0);
    for turn in 0..length as u64 {
        let random = xxhash_rust::xxh3::xxh3_64(&turn.to_le_bytes()) as u16;
        let moves = graph.moves(state);
        let start = *starts[state.index()].get_or_insert_with(|| {
            let mut sum = 0.0;
            for step in moves {
                sum += weight(step);
                sums.push(sum);
            }
            (sums.len() - moves.len()) as u32
        });
        let own = &sums[start as usize..][..moves.len()];
        let total = own.last().copied().unwrap_or(0.0);
        let wanted = total * f32::from(random) / f32::from(u16::MAX);
        let chosen = moves.get(own.partition_point(|&sum| sum < wanted));
        match chosen.filter(|step| step.column != Column::END && steps < MAX_WALK_LEN) {
            Some(step) => {
                words.extend(Some(step.column).filter(|&column| column != Column::EPSILON));
                (state, steps) = (step.target, steps + 1);
            }
            None => {
                words.push(Column::END);
                (state, steps) = (State::START, 0);
            }
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(text: &[(&str, f64)], length: usize) -> String {
        let text: Vec<WordCount> = text.iter().map(|&(word, n)| (word.into(), n)).collect();
        let spell = |column| match column {
            Column::END => ' ',
            Column::OTHER => '?',
            Column(code) => char::from(b'a' + (code - Column::FIRST.0) as u8),
        };
        let inputs = ["a".into(), "b".into()];
        draw(&text, &inputs, length)
            .into_iter()
            .map(spell)
            .collect()
    }

    #[test]
    fn a_word_is_drawn_by_the_square_root_of_its_count() {
        assert_eq!(drawn(&[("ab", 0.9), ("bx", 0.1)], 100), "ab ab ab b? ");
    }

    #[test]
    fn a_long_text_is_thinned_to_the_length() {
        assert_eq!(drawn(&[("a", 1.0); 100], 10), "a a a a a ");
    }

    #[test]
    fn no_count_makes_the_sample_endless() {
        let extreme = [
            ("a", f64::MAX),
            ("b", f64::MIN_POSITIVE),
            ("", f64::INFINITY),
        ];
        assert!(drawn(&extreme, 10).len() <= 10);
    }
}
