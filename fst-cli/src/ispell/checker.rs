//! Checks the text that has been queued, on as many threads as there are spellers.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::ops::Range;

use fst_runtime::{Morphology, Speller};
use fst_stream::__private::{share, worker_count};

/// As many as an editor's menu shows.
const SUGGESTIONS: usize = 10;
/// A text with no empty lines is checked after so many bytes, which bounds the memory.
const MAX_PARAGRAPH_LEN: usize = 1 << 20;

/// What is asked of some text.
#[derive(Clone, Copy)]
pub enum Job {
    /// `-l`: each of its misspelt words on a line.
    List,
    /// `-l --lines`: itself, if it is wrong as one word.
    ListWhole,
    /// `-a`: a line for each word, and then an empty one.
    Answer {
        /// The characters before it in its line.
        offset: usize,
        /// Whether correct words get no line.
        is_terse: bool,
    },
    /// `-a`: just the empty line, for a line that is not UTF-8.
    Refuse,
}

pub struct Checker<'a> {
    workers: Vec<Worker<'a>>,
    /// That of the jobs, and then the lines of a paragraph that has not ended.
    text: String,
    jobs: Vec<(Job, Range<usize>)>,
}

impl<'a> Checker<'a> {
    /// Words of up to `short_words` characters are right.
    pub fn new(morphology: Morphology<'a>, threads: NonZeroUsize, short_words: usize) -> Self {
        let worker = |_| Worker {
            speller: morphology.speller(),
            short_words,
            out: String::new(),
        };
        Checker {
            workers: (0..worker_count(threads)).map(worker).collect(),
            text: String::new(),
            jobs: vec![],
        }
    }

    /// The word holds for the jobs that are queued too.
    pub fn add_word(&mut self, word: &str) {
        for worker in &mut self.workers {
            worker.speller.add_word(word);
        }
    }

    pub fn is_parallel(&self) -> bool {
        self.workers.len() > 1
    }

    fn queued_len(&self) -> usize {
        self.jobs.last().map_or(0, |(_, range)| range.end)
    }

    /// Queues `job` for `text`, and for any lines of a paragraph before it.
    pub fn queue(&mut self, job: Job, text: &str) {
        self.text.push_str(text);
        self.jobs.push((job, self.queued_len()..self.text.len()));
    }

    /// Takes in the `prose` of a line for `-l`. Text is checked by the paragraph, since a line may end inside
    /// an entry of several words.
    pub fn queue_line(&mut self, prose: &str, ends_paragraph: bool) {
        self.text.extend([prose, "\n"]);
        if ends_paragraph || self.text.len() - self.queued_len() > MAX_PARAGRAPH_LEN {
            self.queue(Job::List, "");
        }
    }

    /// Whether the jobs are too few for the threads, and are pieces of a paragraph that has not ended.
    /// Nobody waits for the answers to those.
    pub fn wants_more(&self) -> bool {
        let is_piece = |(job, range): &(Job, Range<usize>)| {
            matches!(job, Job::List) && range.len() > MAX_PARAGRAPH_LEN
        };
        self.jobs.len() < self.workers.len() && self.jobs.iter().all(is_piece)
    }

    /// Does the jobs, and writes their answers in order.
    pub fn run(&mut self, out: &mut impl Write) -> io::Result<()> {
        share(&mut self.workers, &self.jobs, |worker, jobs| {
            for (job, range) in jobs {
                worker.work(*job, &self.text[range.clone()]);
            }
        });
        self.text.drain(..self.queued_len());
        self.jobs.clear();
        for worker in &mut self.workers {
            out.write_all(worker.out.as_bytes())?;
            worker.out.clear();
        }
        out.flush()
    }
}

struct Worker<'a> {
    speller: Speller<'a>,
    short_words: usize,
    out: String,
}

impl Worker<'_> {
    fn is_short(&self, word: &str) -> bool {
        word.chars().nth(self.short_words).is_none()
    }

    fn work(&mut self, job: Job, text: &str) {
        match job {
            Job::List => {
                for range in self.speller.misspellings(text) {
                    let word = &text[range];
                    if !self.is_short(word) {
                        self.out.extend([word, "\n"]);
                    }
                }
            }
            Job::ListWhole if self.is_short(text) || self.speller.is_correct(text) => {}
            Job::ListWhole => self.out.extend([text, "\n"]),
            Job::Answer { offset, is_terse } => self.answer(text, offset, is_terse),
            Job::Refuse => self.out.push('\n'),
        }
    }

    /// Each word gets a line: `*` if it is right, `&` with suggestions, or `#` with none. Offsets
    /// count characters.
    fn answer(&mut self, prose: &str, mut offset: usize, is_terse: bool) {
        let mut counted = 0;
        for (Range { start, end }, is_right) in self.speller.verdicts(prose) {
            let word = &prose[start..end];
            if is_right || self.is_short(word) {
                if !is_terse {
                    self.out.push_str("*\n");
                }
                continue;
            }
            offset += prose[counted..start].chars().count();
            counted = start;
            let suggestions = self.speller.suggest(word, SUGGESTIONS);
            let others = suggestions.iter().map(|other| other.as_str());
            // The protocol has no way to write a comma in a suggestion.
            let others: Vec<&str> = others
                .filter(|other| *other != word && !other.contains(','))
                .collect();
            _ = match others.len() {
                0 => writeln!(self.out, "# {word} {offset}"),
                count => writeln!(self.out, "& {word} {count} {offset}: {}", others.join(", ")),
            };
        }
        self.out.push('\n');
    }
}
