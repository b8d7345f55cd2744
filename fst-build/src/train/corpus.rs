//! Reads what the tagger learns from: CoNLL-U, a disambiguated Apertium stream, or plain text.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use fst_runtime::__private::tag::{CASING_CLASS, Word, WordReader, fold};
use fst_runtime::Morphology;
use rustc_hash::FxHashMap;

use crate::formats::{Env, Outcome};
use crate::source::{Code, File, Parsed, Report};

const CONLLU_COLUMNS: usize = 10;
/// Universal Dependencies has 17 parts of speech and some hundreds of features in all. Each class
/// costs time for every word.
const MOST_CLASSES: usize = 5_000;
/// A stream with no marked ends of sentences is cut after so many words.
const LONGEST_SENTENCE: usize = 100;

/// One labelled word of a text.
#[derive(Default)]
pub struct Token {
    /// Its place in [`Corpus::words`].
    pub word: usize,
    /// In small letters, if the treebank gives one.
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
    pub sentences: Vec<Vec<Token>>,
    /// The words of plain text, by their places, each with its count.
    pub unlabelled: BTreeMap<usize, u32>,
    /// The names of the classes, as a model lists them.
    pub classes: Vec<String>,
}

/// What a treebank says of a token, before classes have numbers.
struct Labels {
    sentence: usize,
    token: usize,
    pos: String,
    casing: usize,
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
            let first = file
                .text
                .lines()
                .find(|line| !line.trim().is_empty() && !line.starts_with('#'))
                .unwrap_or_default();
            let is_named = path
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("conllu"));
            let count = if is_named
                || (first.starts_with("1") && first.split('\t').count() == CONLLU_COLUMNS)
            {
                env.check(reader.treebank(&file))?
            } else if first.contains('^') && first.contains('/') && first.contains('$') {
                env.check(reader.stream(&file))?
            } else {
                reader.plain(&file, morphology)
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
        env.check(reader.number_classes())
    }
}

fn feature_name(feature: &str) -> &str {
    feature.split_once('=').map_or(feature, |(name, _)| name)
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
    fn plain(&mut self, file: &File, morphology: Morphology<'_>) -> usize {
        let mut count = 0;
        let mut tokens = morphology.scan(&file.text).single_words();
        while let Some(token) = tokens.advance() {
            if token.text().contains(char::is_alphabetic) {
                let word = self.word(token.text());
                *self.corpus.unlabelled.entry(word).or_default() += 1;
                count += 1;
            }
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
                let all = &self.corpus.words[word].readings;
                let is_right = |place: &usize| {
                    format!("/{analyses}/")
                        .contains(&format!("/{}/", all[*place].analysis.to_lowercase()))
                };
                let readings: Vec<usize> = (0..all.len()).filter(is_right).collect();
                count += usize::from(!readings.is_empty());
                self.sentence.push(Token {
                    word,
                    readings,
                    ..Token::default()
                });
                if analyses.ends_with("<sent>") || self.sentence.len() >= LONGEST_SENTENCE {
                    self.end_sentence();
                }
            }
        }
        Ok(count)
    }

    fn treebank(&mut self, file: &File) -> Parsed<usize> {
        let before = self.labels.len();
        for line in file.text.lines().filter(|line| !line.starts_with('#')) {
            if line.trim().is_empty() {
                self.end_sentence();
                continue;
            }
            let columns: Vec<&str> = line.split('\t').collect();
            let [id, form, lemma, pos, _, features, _, _, _, _] = columns[..] else {
                let message = format!("expected {CONLLU_COLUMNS} columns, found {}", columns.len());
                return Err(Report::new(Code::Columns, file.span_of(line), message)
                    .help("CoNLL-U has tabs between its columns, and `_` in an empty one"));
            };
            if let Some(empty) = [id, form, lemma, pos, features]
                .into_iter()
                .find(|column| column.is_empty())
            {
                return Err(Report::new(
                    Code::Columns,
                    file.span_of(empty),
                    "this column is empty",
                )
                .help("write `_` in it"));
            }
            if !id
                .split(['-', '.'])
                .all(|number| number.parse::<u32>().is_ok())
            {
                return Err(Report::new(
                    Code::Syntax,
                    file.span_of(id),
                    format!("expected a word's number, found `{id}`"),
                )
                .help("a comment begins with `#`"));
            }
            // The words of a contraction follow it, and an empty node is not in the text.
            if id.contains(['-', '.']) {
                continue;
            }
            let features: Vec<&str> = features.split('|').filter(|_| features != "_").collect();
            let is_pair = |feature: &str| {
                feature
                    .split_once('=')
                    .is_some_and(|(name, value)| !name.is_empty() && !value.is_empty())
            };
            if let Some(faulty) = features.iter().find(|feature| !is_pair(feature)) {
                return Err(Report::new(
                    Code::Syntax,
                    file.span_of(faulty),
                    format!("expected a feature, found `{faulty}`"),
                )
                .help("write it as in `Case=Nom|Number=Sing`"));
            }
            if pos.contains('=') {
                return Err(Report::new(
                    Code::Syntax,
                    file.span_of(pos),
                    format!("expected a part of speech, found `{pos}`"),
                )
                .help("the features belong in the sixth column"));
            }
            if pos != "_" {
                let capitals = lemma
                    .chars()
                    .take(2)
                    .take_while(|letter| letter.is_uppercase())
                    .count();
                self.labels.push(Labels {
                    sentence: self.corpus.sentences.len(),
                    token: self.sentence.len(),
                    pos: pos.into(),
                    casing: capitals,
                    features: features.into_iter().map(String::from).collect(),
                });
            }
            let word = self.word(form);
            let lemma = (lemma != "_").then(|| fold(lemma).replace('#', ""));
            self.sentence.push(Token {
                word,
                lemma,
                ..Token::default()
            });
        }
        Ok(self.labels.len() - before)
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
        classes.extend([CASING_CLASS; 3]);
        let mut absent = vec![];
        for values in features.values() {
            absent.push(classes.len());
            classes.extend([""].iter().chain(values));
        }
        if classes.len() > MOST_CLASSES {
            let message = format!(
                "the treebanks have more than {MOST_CLASSES} parts of speech and values of features"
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
            let first = [numbers[&*labels.pos], first_casing + labels.casing];
            self.corpus.sentences[labels.sentence][labels.token].classes =
                [&first, &of_features[..]].concat();
        }
        self.corpus.classes = classes.into_iter().map(String::from).collect();
        Ok(self.corpus)
    }
}
