//! Input that is CoNLL-U already, whose columns are filled in.

use std::ops::Range;

use fst_runtime::{Tagged, Tagger};

use super::{MAX_PENDING, Worker, column, or_blank};

const COLUMNS: usize = 10;
// The places of the columns.
const FORM: usize = 1;
const LEMMA: usize = 2;
const UPOS: usize = 3;
const FEATS: usize = 5;

/// The line of one word.
struct Row {
    /// Its number in the input, counted from 1.
    line: usize,
    /// Where each column up to FEATS ends in the text.
    ends: [usize; FEATS + 1],
}

impl Row {
    /// Where a column after the first is in the text.
    fn column(&self, place: usize) -> Range<usize> {
        self.ends[place - 1] + 1..self.ends[place]
    }
}

pub struct Sentence {
    /// Its lines in the text.
    text: Range<usize>,
    rows: Range<usize>,
    /// Whether it ends only because it has reached [`MAX_PENDING`].
    is_cut: bool,
}

/// The lines that have been read and not yet answered.
#[derive(Default)]
pub struct Pending {
    text: String,
    rows: Vec<Row>,
    /// Those that have ended.
    pub sentences: Vec<Sentence>,
    /// The number of lines that have been read.
    pub lines: usize,
}

impl Pending {
    /// Takes in whole `lines`, up to the first that is not CoNLL-U.
    pub fn add(&mut self, lines: &[u8]) -> Result<(), &'static str> {
        let valid = match simdutf8::compat::from_utf8(lines) {
            Ok(all) => all,
            Err(error) => str::from_utf8(&lines[..error.valid_up_to()]).unwrap_or_default(),
        };
        let offset = self.text.len();
        self.text.push_str(valid);
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', valid.as_bytes()) {
            self.add_line(&valid[start..end], offset + start)?;
            start = end + 1;
        }
        if valid.len() < lines.len() {
            return Err("it is not UTF-8");
        }
        Ok(())
    }

    /// Takes in the `line` that the text has from the byte `start` on.
    fn add_line(&mut self, line: &str, start: usize) -> Result<(), &'static str> {
        let is_empty = line.trim_start().is_empty();
        if !is_empty && !line.starts_with('#') {
            let ends = column_ends(line).ok_or("expected ten columns with tabs between them")?;
            // Contractions and empty nodes have a dash or a dot in their numbers.
            if line[..ends[0]].parse::<u32>().is_ok() {
                self.rows.push(Row {
                    line: self.lines + 1,
                    ends: std::array::from_fn(|place| start + ends[place]),
                });
            }
        }
        self.lines += 1;
        let end = start + line.len() + 1;
        if is_empty || end - self.open().0 > MAX_PENDING {
            self.end_sentence(end, !is_empty);
        }
        Ok(())
    }

    /// Where the sentence that has not ended starts in the text, and among the rows.
    fn open(&self) -> (usize, usize) {
        let last = self.sentences.last();
        last.map_or((0, 0), |last| (last.text.end, last.rows.end))
    }

    fn end_sentence(&mut self, end: usize, is_cut: bool) {
        let (start, first_row) = self.open();
        self.sentences.push(Sentence {
            text: start..end,
            rows: first_row..self.rows.len(),
            is_cut,
        });
    }

    /// Ends the last sentence at the end of the input.
    pub fn finish(&mut self) {
        self.end_sentence(self.text.len(), false);
    }

    /// Drops the sentences that have ended.
    pub fn drop_sentences(&mut self) {
        if self.sentences.is_empty() {
            return;
        }
        let (start, first_row) = self.open();
        self.sentences.clear();
        self.text.drain(..start);
        self.rows.drain(..first_row);
        for row in &mut self.rows {
            row.ends = row.ends.map(|end| end - start);
        }
    }

    /// Has `worker` write some of the `sentences`, with their columns filled in.
    pub fn fill(&self, worker: &mut Worker<'_>, sentences: &[Sentence]) {
        let (mut words, mut tagged) = (vec![], vec![]);
        for sentence in sentences {
            let rows = &self.rows[sentence.rows.clone()];
            words.clear();
            words.extend(rows.iter().map(|row| &self.text[row.column(FORM)]));
            worker.tagger.tag_words_into(&words, &mut tagged);
            let mut copied = sentence.text.start;
            for (row, word) in rows.iter().zip(&tagged) {
                let mut replace = |place: usize, with: &str| {
                    let column = row.column(place);
                    worker.out.push_str(&self.text[copied..column.start]);
                    worker.out.push_str(with);
                    copied = column.end;
                };
                let is_blank = |place: usize| matches!(&self.text[row.column(place)], "_" | "");
                fill_row(&worker.tagger, word, is_blank, &mut replace);
                if word.is_cut() {
                    worker.note_cut(word, row.line, false);
                }
            }
            worker.out.push_str(&self.text[copied..sentence.text.end]);
            if let Some((row, word)) = rows.last().zip(tagged.last()).filter(|_| sentence.is_cut) {
                worker.note_cut(word, row.line, true);
            }
        }
    }
}

/// Where each column of `line` ends but for the last, if it has ten.
fn column_ends(line: &str) -> Option<[usize; COLUMNS]> {
    let (mut ends, mut tabs) = ([0; COLUMNS], 0);
    // Columns are too short for a search, and a branch on each byte can't be predicted.
    for (at, byte) in line.bytes().enumerate() {
        *ends.get_mut(tabs)? = at;
        tabs += usize::from(byte == b'\t');
    }
    (tabs == COLUMNS - 1).then_some(ends)
}

/// Calls `replace` on the columns that `tagger` has an answer for, in order.
fn fill_row(
    tagger: &Tagger<'_>,
    word: &Tagged<'_>,
    is_blank: impl Fn(usize) -> bool,
    mut replace: impl FnMut(usize, &str),
) {
    // Without a treebank, a guess is worth less than what the column has.
    let is_sure = tagger.has_treebank() || !word.is_guessed() && word.reading().is_some();
    let is_free = |place: usize| is_sure || is_blank(place);
    if is_free(LEMMA) {
        replace(LEMMA, &column(word.lemma()));
    }
    if let Some(pos) = word.pos().filter(|_| is_free(UPOS)) {
        replace(UPOS, pos);
    }
    if tagger.has_features() || is_free(FEATS) && !word.features().is_empty() {
        replace(FEATS, or_blank(word.features()));
    }
}
