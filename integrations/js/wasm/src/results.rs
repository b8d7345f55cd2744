//! Results as `src/results.ts` declares them.

use fst_runtime::{Morphology, Part, Readings, TokenKind};
use serde::{Serialize, Serializer};

use crate::offsets::Offsets;

pub fn json(value: &impl Serialize) -> String {
    // Only a map whose keys are no strings can fail, and there is none.
    serde_json::to_string(value).unwrap_or_default()
}

/// A list that a limit may have cut, in the shape of the runtime's `Suggestions`.
#[derive(Serialize)]
pub struct Listing<T> {
    items: Vec<T>,
    cut: bool,
}

impl<T> Listing<T> {
    pub fn new(items: impl Iterator<Item = T>, cut: bool) -> Self {
        let items = items.collect();
        Listing { items, cut }
    }
}

/// Features as CoNLL-U spells them. They become an object, as in `{ Case: "Ine" }`.
struct Features(String);

impl Serialize for Features {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.split('|').filter_map(|pair| pair.split_once('=')))
    }
}

#[derive(Serialize)]
pub struct Description {
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f32>,
    lemma: String,
    pos: Option<String>,
    features: Features,
}

/// A description that has a weight.
pub type Reading = Description;

impl Description {
    pub fn new(morphology: &Morphology<'_>, analysis: &str) -> Self {
        Description {
            text: analysis.into(),
            weight: None,
            lemma: morphology.lemma(analysis),
            pos: morphology.pos(analysis).map(String::from),
            features: Features(morphology.features(analysis)),
        }
    }

    pub fn all(morphology: &Morphology<'_>, readings: &Readings<()>) -> Listing<Reading> {
        let items = readings.iter().map(|reading| Reading {
            weight: Some(reading.weight()),
            ..Description::new(morphology, reading.as_str())
        });
        Listing::new(items, readings.is_cut())
    }
}

#[derive(Serialize)]
pub struct Form<'a> {
    text: &'a str,
    weight: f32,
}

impl<'a> Form<'a> {
    pub fn all(forms: &'a Readings<()>) -> Listing<Self> {
        let items = forms.iter().map(|form| Form {
            text: form.as_str(),
            weight: form.weight(),
        });
        Listing::new(items, forms.is_cut())
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct AnalysisPart<'a> {
    text: &'a str,
    is_tag: bool,
}

pub fn parts<'a>(morphology: &Morphology<'_>, analysis: &'a str) -> Vec<AnalysisPart<'a>> {
    let describe = |part| match part {
        Part::Text(text) | Part::Tag(text) => AnalysisPart {
            text,
            is_tag: matches!(part, Part::Tag(_)),
        },
    };
    morphology.parts(analysis).map(describe).collect()
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Token<'a> {
    text: &'a str,
    start: usize,
    end: usize,
    kind: TokenKind,
    is_guessed: bool,
    readings: Listing<Reading>,
}

impl<'a> Token<'a> {
    pub fn new(
        morphology: &Morphology<'_>,
        token: &fst_runtime::Token<'a, ()>,
        offsets: &mut Offsets<'_>,
    ) -> Self {
        Token {
            text: token.text(),
            start: offsets.at(token.range().start),
            end: offsets.at(token.range().end),
            kind: token.kind(),
            is_guessed: token.is_guessed(),
            readings: Reading::all(morphology, token.readings()),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Tagged<'a> {
    text: &'a str,
    start: usize,
    end: usize,
    form: &'a str,
    lemma: &'a str,
    pos: Option<&'a str>,
    features: Features,
    reading: Option<&'a str>,
    is_guessed: bool,
    starts_sentence: bool,
    continues_token: bool,
    is_cut: bool,
}

impl<'a> Tagged<'a> {
    pub fn all(text: &str, words: &'a [fst_runtime::Tagged<'_>]) -> Vec<Self> {
        let mut offsets = Offsets::new(text);
        let words = words.iter().map(|word| Tagged {
            text: word.text(),
            start: offsets.at(word.range().start),
            end: offsets.at(word.range().end),
            form: word.form(),
            lemma: word.lemma(),
            pos: word.pos(),
            features: Features(word.features().into()),
            reading: word.reading(),
            is_guessed: word.is_guessed(),
            starts_sentence: word.starts_sentence(),
            continues_token: word.continues_token(),
            is_cut: word.is_cut(),
        });
        words.collect()
    }
}

#[derive(Serialize)]
pub struct Term<'a> {
    text: &'a str,
    start: usize,
    end: usize,
    position: usize,
}

impl<'a> Term<'a> {
    pub fn all(text: &str, terms: &'a [fst_runtime::Term]) -> Vec<Self> {
        let mut offsets = Offsets::new(text);
        let terms = terms.iter().map(|term| Term {
            text: term.as_str(),
            start: offsets.at(term.range().start),
            end: offsets.at(term.range().end),
            position: term.position(),
        });
        terms.collect()
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Inflection<'a> {
    form: &'a str,
    analysis: &'a str,
    weight: f32,
    is_guessed: bool,
}

impl<'a> Inflection<'a> {
    pub fn all(forms: &'a [fst_runtime::Inflection], cut: bool) -> Listing<Self> {
        let items = forms.iter().map(|form| Inflection {
            form: form.form(),
            analysis: form.analysis(),
            weight: form.weight(),
            is_guessed: form.is_guessed(),
        });
        Listing::new(items, cut)
    }
}

#[derive(Serialize)]
pub struct Guess<'a> {
    analysis: &'a str,
    lemma: &'a str,
    like: &'a str,
    cost: f32,
}

impl<'a> Guess<'a> {
    pub fn new(guess: &'a fst_runtime::Guess) -> Self {
        Guess {
            analysis: guess.analysis(),
            lemma: guess.lemma(),
            like: guess.like(),
            cost: guess.cost(),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ParadigmTable<'a> {
    lemma: &'a str,
    title: &'a str,
    columns: &'a [String],
    rows: Vec<ParadigmRow<'a>>,
    is_guessed: bool,
    is_cut: bool,
}

#[derive(Serialize)]
struct ParadigmRow<'a> {
    label: &'a str,
    cells: &'a [Vec<String>],
}

impl<'a> ParadigmTable<'a> {
    pub fn new(table: &'a fst_runtime::ParadigmTable) -> Self {
        let rows = table.rows().iter().map(|row| ParadigmRow {
            label: row.label(),
            cells: row.cells(),
        });
        ParadigmTable {
            lemma: table.lemma(),
            title: table.title(),
            columns: table.columns(),
            rows: rows.collect(),
            is_guessed: table.is_guessed(),
            is_cut: table.is_cut(),
        }
    }
}

#[derive(Serialize)]
pub struct Segmentation<'a> {
    analysis: &'a str,
    weight: f32,
    segments: Vec<Segment<'a>>,
}

#[derive(Serialize)]
struct Segment<'a> {
    text: &'a str,
    start: usize,
    end: usize,
    analysis: &'a str,
}

impl<'a> Segmentation<'a> {
    pub fn new(word: &str, found: &fst_runtime::Segmentation<'a>) -> Self {
        let mut offsets = Offsets::new(word);
        let segments = found.segments().map(|segment| Segment {
            text: segment.text(),
            start: offsets.at(segment.range().start),
            end: offsets.at(segment.range().end),
            analysis: segment.analysis(),
        });
        Segmentation {
            analysis: found.analysis(),
            weight: found.weight(),
            segments: segments.collect(),
        }
    }
}
