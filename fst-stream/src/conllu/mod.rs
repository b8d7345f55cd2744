//! Tagged text as CoNLL-U, the format of Universal Dependencies.

mod rows;
mod splitter;
mod text;

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Read, Write};
use std::num::NonZeroUsize;
use std::ops::Range;

use fst_runtime::__private::tag::Sentence;
use fst_runtime::__private::text::compose;
use fst_runtime::{Morphology, Tagged, Tagger};

use crate::Error;
use crate::input::{Batches, Text};
use crate::threads::{share, worker_count};
use rows::Pending;
use splitter::Splitter;
use text::write_sentence;

/// A sentence that has not ended after so many bytes is tagged as it stands, which keeps memory constant.
const MAX_PENDING: usize = 1 << 20;

/// Writes CoNLL-U, as `fstc tag` does.
///
/// ```
/// # fst_macros::grammar!(mod english: lexd "PATTERNS\n[cat] [<n>:] [<pl>:s]?\n");
/// let mut output = vec![];
/// fst_stream::Conllu::new(english::morphology()).tag_text("cats".as_bytes(), &mut output)?;
/// assert!(output.starts_with(b"# sent_id = 1\n# text = cats\n1\tcats\tcat\t"));
/// # Ok::<(), fst_stream::Error>(())
/// ```
pub struct Conllu<'a> {
    morphology: Morphology<'a>,
    /// One for each thread.
    workers: Vec<Worker<'a>>,
    on_cut: &'a (dyn Fn(&Cut) + Sync),
}

impl fmt::Debug for Conllu<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Conllu").finish_non_exhaustive()
    }
}

/// A word at which tagging stopped at a limit. See [`Tagged::is_cut`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut {
    /// The word as the input has it.
    pub word: String,
    /// Its line in the input, counted from 1.
    pub line: usize,
    /// Whether its sentence was cut after it. Otherwise its readings were.
    pub is_sentence: bool,
}

/// A tagger, with what it has made of its share of a batch.
struct Worker<'a> {
    tagger: Tagger<'a>,
    out: String,
    cuts: Vec<Cut>,
}

impl<'a> Worker<'a> {
    fn new(morphology: Morphology<'a>) -> Self {
        Worker {
            tagger: morphology.tagger(),
            out: String::new(),
            cuts: vec![],
        }
    }

    fn note_cut(&mut self, word: &Tagged<'_>, line: usize, is_sentence: bool) {
        self.cuts.push(Cut {
            word: word.text().into(),
            line,
            is_sentence,
        });
    }
}

fn or_blank(field: &str) -> &str {
    if field.is_empty() { "_" } else { field }
}

/// `text` as a column. CoNLL-U is in NFC, and has only single spaces inside a column, though a grammar
/// can put anything into a lemma.
fn column(text: &str) -> Cow<'_, str> {
    if text.contains(char::is_whitespace) {
        let spaced = text.split_whitespace().collect::<Vec<_>>().join(" ");
        return Cow::Owned(compose(or_blank(&spaced)).into_owned());
    }
    compose(or_blank(text))
}

impl<'a> Conllu<'a> {
    /// One that tags by `morphology`.
    #[must_use]
    pub fn new(morphology: Morphology<'a>) -> Self {
        Conllu {
            morphology,
            workers: vec![Worker::new(morphology)],
            on_cut: &|_| {},
        }
    }

    /// Shares the sentences among so many threads, with the same output. Each looks up and keeps the words
    /// that it meets, so it takes more memory and processor time in all. The default is one.
    #[must_use]
    pub fn threads(mut self, threads: NonZeroUsize) -> Self {
        self.workers
            .resize_with(worker_count(threads), || Worker::new(self.morphology));
        self
    }

    /// Calls this for each word at which tagging stopped at a limit, in order.
    #[must_use]
    pub fn on_cut(self, on_cut: &'a (dyn Fn(&Cut) + Sync)) -> Self {
        Self { on_cut, ..self }
    }

    /// Splits plain text into sentences and tags them. A sentence is written once a few words of the next
    /// have come, or an empty line, and the output does not depend on how the input arrives.
    /// A guessed word has `Guessed=Yes` in its last column. The output is in
    /// NFC, as the format asks.
    ///
    /// # Errors
    /// If reading or writing fails, or the input is not UTF-8.
    pub fn tag_text(&mut self, input: impl Read, mut output: impl Write) -> Result<(), Error> {
        let mut input = Text::new(input);
        let mut text = String::new();
        let mut splitter = Splitter::default();
        let (mut written, mut first_line) = (0, 1);
        while !input.is_done() {
            input.read(&mut text)?;
            let (mut tokens, mut sentences) = (vec![], vec![]);
            let tagger = &mut self.workers[0].tagger;
            splitter.split(tagger, &text, input.is_done(), |new, is_cut| {
                let first = tokens.len();
                tokens.extend_from_slice(new);
                sentences.push(Sentence {
                    tokens: first..tokens.len(),
                    is_cut,
                });
            });
            let numbered = Vec::from_iter((written + 1..).zip(sentences));
            written += numbered.len();
            share(&mut self.workers, &numbered, |worker, numbered| {
                let mut tagged = vec![];
                let (mut counted, mut line) = (0, first_line);
                for (number, sentence) in numbered {
                    (worker.tagger).__tag_sentence_into(&text, &tokens, sentence, &mut tagged);
                    write_sentence(*number, &tagged, &text, &mut worker.out);
                    for word in tagged.iter().filter(|word| word.is_cut()) {
                        line += line_ends(&text, counted..word.range().start);
                        counted = word.range().start;
                        worker.note_cut(word, line, word.is_sentence_cut());
                    }
                }
            });
            let done = splitter.release(&text);
            first_line += line_ends(&text, 0..done);
            text.drain(..done);
            self.flush(&mut output)?;
        }
        input.check_encoding()
    }

    /// Keeps the words and every other line of CoNLL-U as they are, and fills in LEMMA, UPOS and FEATS.
    /// A column that the tagger has nothing for keeps what it has.
    ///
    /// # Errors
    /// If reading or writing fails, or a line is not CoNLL-U.
    pub fn tag_conllu(&mut self, input: impl Read, mut output: impl Write) -> Result<(), Error> {
        let mut input = Batches::new(input);
        let mut batch = vec![];
        let mut pending = Pending::default();
        loop {
            input.next(&mut batch)?;
            let outcome = pending.add(&batch);
            if batch.is_empty() {
                pending.finish();
            }
            share(
                &mut self.workers,
                &pending.sentences,
                |worker, sentences| {
                    pending.fill(worker, sentences);
                },
            );
            self.flush(&mut output)?;
            outcome.map_err(|what| Error::NotConllu {
                line: pending.lines + 1,
                what: what.into(),
            })?;
            if batch.is_empty() {
                return Ok(());
            }
            pending.drop_sentences();
        }
    }

    /// Writes what the workers have made, and reports their cuts.
    fn flush(&mut self, output: &mut dyn Write) -> io::Result<()> {
        let mut outcome = Ok(());
        for worker in &mut self.workers {
            outcome = outcome.and_then(|()| output.write_all(worker.out.as_bytes()));
            worker.out.clear();
            worker.cuts.drain(..).for_each(|cut| (self.on_cut)(&cut));
        }
        outcome.and_then(|()| output.flush())
    }
}

/// The number of lines that end in this `range` of `text`.
fn line_ends(text: &str, range: Range<usize>) -> usize {
    let bytes = text.as_bytes();
    let ends = memchr::memchr2_iter(b'\n', b'\r', &bytes[range.clone()]);
    ends.filter(|at| !bytes[range.start + at..].starts_with(b"\r\n"))
        .count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fst_macros::grammar!(mod english: lexd "PATTERNS\n[cat] [<n>:] [<pl>:s]?\n[no] [.]?\n");

    /// Gives its bytes so many at a time.
    struct Pieces<'a>(&'a [u8], usize);

    impl Read for Pieces<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let size = self.1.min(buffer.len());
            self.0.read(&mut buffer[..size])
        }
    }

    fn tag(text: &str, size: usize) -> String {
        let mut output = vec![];
        let mut writer = Conllu::new(english::morphology());
        (writer.tag_text(Pieces(text.as_bytes(), size), &mut output)).unwrap();
        String::from_utf8(output).unwrap()
    }

    fn texts(output: &str) -> Vec<&str> {
        let lines = output.lines();
        lines
            .filter_map(|line| line.strip_prefix("# text = "))
            .collect()
    }

    const PROSE: &str =
        "Cats came. \" and said no. cats é.\r\n2. 2004 came! - ( \" so J. Cat no. Cats。猫 ";

    #[test]
    fn pieces_of_every_size_give_the_same_sentences() {
        let text = format!("{PROSE}no. \"\r\n\r\n  and {PROSE}");
        let whole = tag(&text, usize::MAX);
        assert!(texts(&whole)[0].starts_with("Cats came. \" and said"));
        for size in 1..text.len() {
            assert_eq!(tag(&text, size), whole, "{size}");
        }
    }

    #[test]
    fn a_long_paragraph_has_the_sentences_of_the_whole() {
        for text in [PROSE.repeat(500), "cats,cat;".repeat(5000)] {
            let whole = tag(&text, usize::MAX);
            let (tokens, sentences) = english::morphology().tagger().__sentences(&text);
            let wanted = sentences.iter().map(|sentence| {
                let (first, last) = (sentence.tokens.start, sentence.tokens.end - 1);
                text[tokens[first].start..tokens[last].end].replace("\r\n", " ")
            });
            assert_eq!(texts(&whole), Vec::from_iter(wanted));
            assert!(tag(&text, 3001) == whole);
        }
    }

    #[test]
    fn only_a_word_past_the_limit_is_cut_inside() {
        let text = format!("cat,{},cat", "1".repeat(MAX_PENDING + 5));
        let whole = tag(&text, usize::MAX);
        let lengths = Vec::from_iter(texts(&whole).into_iter().map(str::len));
        assert_eq!(lengths, [4, MAX_PENDING, 9]);
        assert_eq!(whole.matches("SpaceAfter=No").count(), 5);
        assert!(tag(&text, 100_003) == whole);
    }

    #[test]
    fn a_control_character_parts_words_as_a_space_does() {
        assert_eq!(texts(&tag("a\x1bb c\0d\n", 99)), ["a b c d"]);
    }
}
