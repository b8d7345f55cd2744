//! Reads what the tagger learns from: CoNLL-U, a disambiguated Apertium stream, or plain text.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use fst_runtime::__private::tag::{
    Boundary, CASING_CLASS, Casing, Tails, Word, WordReader, feature_name, fold,
};
use fst_runtime::__private::text::{canonical, is_apostrophe, is_word};
use fst_runtime::Morphology;
use rustc_hash::FxHashMap;

use super::conllu::{self, Row};
use super::cutting::Cuts;
use crate::formats::{Env, Outcome};
use crate::source::{Code, File, Parsed, Report};

/// Universal Dependencies has 17 parts of speech and some hundreds of features in all. Each class
/// costs time for every word.
const MAX_CLASSES: usize = 5_000;
/// A stream with no marked ends of sentences is cut after so many words.
const MAX_SENTENCE_LEN: usize = 100;

/// One labelled word of a text.
#[derive(Default)]
pub struct Token {
    /// Its place in [`Corpus::words`].
    pub word: usize,
    /// In its canonical spelling and in lowercase, if the treebank gives one.
    pub lemma: Option<String>,
    /// The class of each attribute, if the treebank gives a part of speech.
    pub classes: Vec<usize>,
    /// The places of the readings that are right.
    pub readings: Vec<usize>,
}

#[derive(Default)]
pub struct Corpus {
    /// Each distinct word once.
    pub words: Vec<Word>,
    /// Those of their readings.
    pub tails: Tails,
    pub sentences: Vec<Vec<Token>>,
    /// The words of plain text, by their places, each with its count.
    pub unlabelled: BTreeMap<usize, u32>,
    /// The names of the classes, as a model lists them.
    pub classes: Vec<String>,
    pub cuts: Cuts,
    /// How many lemmas have each shape of the apostrophe.
    apostrophes: BTreeMap<char, usize>,
}

/// What a treebank says of a token, before classes have numbers.
struct Labels {
    sentence: usize,
    token: usize,
    pos: String,
    casing: Casing,
    features: Vec<String>,
}

struct Reader<'a> {
    corpus: Corpus,
    words: WordReader<'a>,
    numbers: FxHashMap<String, usize>,
    sentence: Vec<Token>,
    labels: Vec<Labels>,
}

impl Corpus {
    pub fn read(env: &Env, paths: &[PathBuf], morphology: Morphology<'_>) -> Outcome<Corpus> {
        let mut reader = Reader {
            corpus: Corpus::default(),
            words: WordReader::new(&morphology),
            numbers: FxHashMap::default(),
            sentence: vec![],
            labels: vec![],
        };
        for path in paths {
            let file = env.check(env.read(path, None))?;
            let is_named = path.extension().is_some_and(|extension| {
                ["conllu", "conllup", "conll"]
                    .iter()
                    .any(|name| extension.eq_ignore_ascii_case(name))
            });
            let count = if is_named || conllu::is_treebank(&file.text) {
                env.check(reader.treebank(&file))?
            } else if is_stream(&file.text) {
                env.check(reader.stream(&file))?
            } else {
                reader.plain(&file)
            };
            reader.end_sentence();
            if count == 0 {
                let report = Report::new(
                    Code::NoResult,
                    file.span(0, 0),
                    "this file has no word to learn from",
                );
                return Err(env.error(report.help("give a treebank in CoNLL-U, a disambiguated Apertium stream of this grammar, or plain text")));
            }
        }
        reader.corpus.tails = reader.words.take_tails();
        env.check(reader.number_classes())
    }

    /// The shape of the apostrophe that most lemmas have.
    pub fn apostrophe(&self) -> char {
        let commonest = self.apostrophes.iter().max_by_key(|&(_, count)| count);
        commonest.map_or('\'', |(&shape, _)| shape)
    }
}

/// `text` up to its first `mark` that has no backslash before it, and what follows that.
fn split_unescaped(text: &str, mark: char) -> Option<(&str, &str)> {
    let mut is_escaped = false;
    text.split_once(|next: char| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && next == '\\';
        !was_escaped && next == mark
    })
}

/// Whether the first line of `text` has a unit of Apertium's stream, with a tag or an unknown word.
fn is_stream(text: &str) -> bool {
    let first = text
        .lines()
        .find(|line| !line.trim().is_empty() && !line.starts_with('#'));
    let units = first
        .unwrap_or_default()
        .split('^')
        .skip(1)
        .filter_map(|opened| opened.split_once('$'));
    let mut analyses = units.filter_map(|(unit, _)| Some(unit.split_once('/')?.1));
    analyses.any(|analysis| {
        let has_plus_tag = analysis.contains('+') && !analysis.contains(' ');
        analysis.starts_with('*')
            || (analysis.contains('<') && analysis.contains('>'))
            || has_plus_tag
    })
}

impl Reader<'_> {
    fn word(&mut self, text: &str) -> usize {
        if let Some(&number) = self.numbers.get(text) {
            return number;
        }
        self.numbers.insert(text.into(), self.corpus.words.len());
        self.corpus.words.push(self.words.read(text));
        self.corpus.words.len() - 1
    }

    fn end_sentence(&mut self) {
        if !self.sentence.is_empty() {
            self.corpus
                .sentences
                .push(std::mem::take(&mut self.sentence));
        }
    }

    /// This and the other two readers give the number of words that can be learnt from.
    fn plain(&mut self, file: &File) -> usize {
        let (tokens, _) = self.words.cut(&file.text, None::<fn(Boundary<'_>) -> bool>);
        let mut count = 0;
        for token in tokens
            .into_iter()
            .map(|range| &file.text[range])
            .filter(|token| is_word(token))
        {
            let word = self.word(token);
            *self.corpus.unlabelled.entry(word).or_default() += 1;
            count += 1;
        }
        count
    }

    fn stream(&mut self, file: &File) -> Parsed<usize> {
        let mut count = 0;
        for mut rest in file.text.lines() {
            while let Some((_, opened)) = split_unescaped(rest, '^') {
                let unit = split_unescaped(opened, '$')
                    .and_then(|(unit, after)| Some((split_unescaped(unit, '/')?, after)));
                let Some(((form, analyses), after)) = unit else {
                    return Err(Report::new(
                        Code::Syntax,
                        file.span_of(opened),
                        "expected `^form/analysis$`",
                    )
                    .help("keep each word's form, as `apertium-tagger -p` does"));
                };
                rest = after;
                let word = self.word(&form.replace('\\', ""));
                let analyses = analyses.replace('\\', "").to_lowercase();
                let read = &self.corpus.words[word];
                let all = &read.readings;
                let is_right = |place: &usize| {
                    let analysis = self.words.tails().analysis(read, &all[*place]).concat();
                    format!("/{analyses}/").contains(&format!("/{}/", analysis.to_lowercase()))
                };
                let readings: Vec<usize> = (0..all.len()).filter(is_right).collect();
                count += usize::from(!readings.is_empty());
                self.sentence.push(Token {
                    word,
                    readings,
                    ..Token::default()
                });
                if analyses.ends_with("<sent>") || self.sentence.len() >= MAX_SENTENCE_LEN {
                    self.end_sentence();
                }
            }
        }
        Ok(count)
    }

    fn treebank(&mut self, file: &File) -> Parsed<usize> {
        let before = self.labels.len();
        let sentences = conllu::sentences(file)?;
        for sentence in &sentences {
            sentence.words.iter().for_each(|row| self.add_row(row));
            self.end_sentence();
        }
        if let Some(first) = sentences.first().filter(|_| self.labels.len() == before) {
            let span = file.span_of(first.words[0].form);
            return Err(Report::new(
                Code::NoResult,
                span,
                "no word of this treebank has a part of speech",
            )
            .help("fill in the fourth column, UPOS; to learn lemmas alone, write `X` there"));
        }
        self.corpus.cuts.add(&sentences, &mut self.words);
        Ok(self.labels.len() - before)
    }

    fn add_row(&mut self, row: &Row<'_>) {
        let written = row.lemma.unwrap_or_default();
        if let Some(pos) = row.pos {
            self.labels.push(Labels {
                sentence: self.corpus.sentences.len(),
                token: self.sentence.len(),
                pos: pos.into(),
                casing: Casing::of(&canonical(written)),
                features: row.features.iter().copied().map(String::from).collect(),
            });
        }
        for shape in written
            .chars()
            .filter(|&next| is_apostrophe(next) && is_word(written))
        {
            *self.corpus.apostrophes.entry(shape).or_default() += 1;
        }
        // Some treebanks mark the joints of a compound by a `#` that its form lacks.
        let joint = if row.form.contains('#') { "#" } else { "" };
        let lemma = row
            .lemma
            .map(|lemma| fold(&canonical(lemma)).replace('#', joint));
        let word = self.word(row.form);
        self.sentence.push(Token {
            word,
            lemma,
            ..Token::default()
        });
    }

    /// Lists the classes, with the features in CoNLL-U's order, and gives each token its own.
    fn number_classes(mut self) -> Parsed<Corpus> {
        if self.labels.is_empty() {
            return Ok(self.corpus);
        }
        let parts_of_speech: BTreeSet<&str> =
            self.labels.iter().map(|labels| &*labels.pos).collect();
        let mut features = BTreeMap::<(String, &str), BTreeSet<&str>>::new();
        for feature in self.labels.iter().flat_map(|labels| &labels.features) {
            let name = feature_name(feature);
            features
                .entry((name.to_lowercase(), name))
                .or_default()
                .insert(feature);
        }
        let mut classes: Vec<&str> = parts_of_speech.into_iter().collect();
        let first_casing = classes.len();
        classes.extend([CASING_CLASS; Casing::ALL.len()]);
        let mut absent = vec![];
        for values in features.values() {
            absent.push(classes.len());
            classes.extend([""].iter().chain(values));
        }
        if classes.len() > MAX_CLASSES {
            let message = format!(
                "the treebanks have more than {MAX_CLASSES} parts of speech and values of features"
            );
            return Err(Report::maybe_at(Code::Limit, None, message)
                .help("see that their columns are in CoNLL-U's order"));
        }
        let numbers: FxHashMap<&str, usize> = classes.iter().copied().zip(0..).collect();
        for labels in &self.labels {
            let mut of_features = absent.clone();
            for class in labels.features.iter().map(|feature| numbers[&**feature]) {
                of_features[absent.partition_point(|&first| first < class) - 1] = class;
            }
            let first = [numbers[&*labels.pos], first_casing + labels.casing as usize];
            self.corpus.sentences[labels.sentence][labels.token].classes =
                [&first, &of_features[..]].concat();
        }
        self.corpus.classes = classes.into_iter().map(String::from).collect();
        Ok(self.corpus)
    }
}
