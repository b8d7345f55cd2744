//! Full-text search that knows Finnish: a search for `talo` finds `taloissamme`.

use finnish_demo::finnish::{self, Readings};
use fst_runtime::Part;
use tantivy::collector::TopDocs;
use tantivy::query::BooleanQuery;
use tantivy::schema::{IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::{
    LowerCaser, SimpleTokenizer, TextAnalyzer, Token, TokenFilter, TokenStream, Tokenizer,
};
use tantivy::{Index, IndexWriter, Term, doc};

const TEXTS: [&str; 5] = [
    "Taloissamme on kylmä.",
    "Luin kirjan junassa.",
    "Kirjakaupan ovi on auki.",
    "Puu palaa tulessa.",
    "He tulevat kotiin.",
];

/// Replaces each known word by its lemmas, all at the word's position. A compound gives each
/// member's.
#[derive(Clone)]
struct Lemmas;

impl TokenFilter for Lemmas {
    type Tokenizer<T: Tokenizer> = Lemmatized<T>;

    fn transform<T: Tokenizer>(self, inner: T) -> Lemmatized<T> {
        Lemmatized {
            inner,
            readings: Readings::new(),
            pending: vec![],
        }
    }
}

/// Wraps both a tokenizer and its stream.
#[derive(Clone)]
struct Lemmatized<T> {
    inner: T,
    readings: Readings,
    pending: Vec<String>,
}

impl<T: Tokenizer> Tokenizer for Lemmatized<T> {
    type TokenStream<'a> = Lemmatized<T::TokenStream<'a>>;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> Self::TokenStream<'a> {
        Lemmatized {
            inner: self.inner.token_stream(text),
            readings: Readings::new(),
            pending: vec![],
        }
    }
}

impl<S: TokenStream> TokenStream for Lemmatized<S> {
    fn advance(&mut self) -> bool {
        if self.pending.is_empty() {
            if !self.inner.advance() {
                return false;
            }
            finnish::analyze_into(&self.inner.token().text, &mut self.readings);
            for part in self.readings.iter().flat_map(|reading| reading.parts()) {
                if let Part::Text(lemma) = part
                    && !self.pending.iter().any(|earlier| earlier == lemma)
                {
                    self.pending.push(lemma.into());
                }
            }
        }
        // An unknown word stays as it is.
        if let Some(lemma) = self.pending.pop() {
            self.inner.token_mut().text = lemma;
        }
        true
    }

    fn token(&self) -> &Token {
        self.inner.token()
    }

    fn token_mut(&mut self) -> &mut Token {
        self.inner.token_mut()
    }
}

/// The texts that share a lemma with a word of `query`, best first.
fn search(query: &str) -> tantivy::Result<Vec<&'static str>> {
    let indexing = TextFieldIndexing::default()
        .set_tokenizer("finnish")
        .set_index_option(IndexRecordOption::WithFreqsAndPositions);
    let mut schema = Schema::builder();
    let body = schema.add_text_field(
        "body",
        TextOptions::default().set_indexing_options(indexing),
    );
    let index = Index::create_in_ram(schema.build());
    index.tokenizers().register(
        "finnish",
        TextAnalyzer::builder(SimpleTokenizer::default())
            .filter(LowerCaser)
            .filter(Lemmas)
            .build(),
    );

    // One thread makes one segment, in which documents are numbered in the order added.
    let mut writer: IndexWriter = index.writer_with_num_threads(1, 15_000_000)?;
    for text in TEXTS {
        writer.add_document(doc!(body => text))?;
    }
    writer.commit()?;

    // tantivy's query parser would take an ambiguous word's lemmas for a phrase. Any one of them
    // will do.
    let mut lemmas = vec![];
    let mut analyzer = index.tokenizer_for_field(body)?;
    analyzer
        .token_stream(query)
        .process(&mut |token| lemmas.push(Term::from_field_text(body, &token.text)));
    let query = BooleanQuery::new_multiterms_query(lemmas);
    let hits = index
        .reader()?
        .searcher()
        .search(&query, &TopDocs::with_limit(10))?;
    Ok(hits
        .iter()
        .map(|(_, address)| TEXTS[address.doc_id as usize])
        .collect())
}

fn main() -> tantivy::Result<()> {
    let query = std::env::args().nth(1).unwrap_or_else(|| "talo".into());
    search(&query)?.iter().for_each(|text| println!("{text}"));
    Ok(())
}

#[test]
fn a_lemma_finds_its_inflected_forms_and_compounds() {
    assert_eq!(search("talo").unwrap(), [TEXTS[0]]);
    assert_eq!(search("kirja").unwrap().len(), 2);
}

#[test]
fn an_ambiguous_word_finds_each_of_its_lemmas() {
    let mut found = search("tuli").unwrap();
    found.sort();
    assert_eq!(found, [TEXTS[4], TEXTS[3]]);
}
