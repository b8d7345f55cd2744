//! A real index, searched through tantivy's own query parser.

use finnish_demo::finnish;
use fst_runtime::Morphology;
use fst_tantivy::Lemmas;
use tantivy::collector::DocSetCollector;
use tantivy::query::QueryParser;
use tantivy::schema::{IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::{TokenStream, Tokenizer};
use tantivy::{Index, IndexWriter, doc};

fst_macros::grammar!(mod turkish: regex r#"
    [{ışık} | {ev} | {ev sahibi} | {İzmir} 0:%'] "<n>":0 ("<loc>":{de}) ([%+ i "<cop>"]:{dir}) | {İzmir} "<n>":0
"#);

/// For each of `queries`, the places of the `texts` that it finds.
fn search(grammar: Morphology<'static>, texts: &[&str], queries: &[&str]) -> Vec<Vec<u32>> {
    let indexing = TextFieldIndexing::default()
        .set_tokenizer("lemmas")
        .set_index_option(IndexRecordOption::WithFreqsAndPositions);
    let mut schema = Schema::builder();
    let body = schema.add_text_field(
        "body",
        TextOptions::default().set_indexing_options(indexing),
    );
    let index = Index::create_in_ram(schema.build());
    index.tokenizers().register("lemmas", Lemmas::new(grammar));
    // One thread makes one segment, in which documents are numbered in the order added.
    let mut writer: IndexWriter = index.writer_with_num_threads(1, 15_000_000).unwrap();
    for &text in texts {
        writer.add_document(doc!(body => text)).unwrap();
    }
    writer.commit().unwrap();
    let searcher = index.reader().unwrap().searcher();
    let found = |query: &&str| {
        let query = QueryParser::for_index(&index, vec![body])
            .parse_query(query)
            .unwrap();
        let hits = searcher.search(&query, &DocSetCollector).unwrap();
        let mut places: Vec<u32> = hits.iter().map(|hit| hit.doc_id).collect();
        places.sort_unstable();
        places
    };
    queries.iter().map(found).collect()
}

#[test]
fn forms_compounds_phrases_and_unknown_words_are_found() {
    let texts = [
        "Taloissamme on kylmä.",
        "Luin kirjan junassa.",
        "Kirjakaupan ovi, Zyxel.",
    ];
    let queries = ["talo", "kirja", "kirjakauppa", "\"kirja juna\"", "ZYXEL"];
    assert_eq!(
        search(finnish::morphology(), &texts, &queries),
        [vec![0], vec![1, 2], vec![2], vec![1], vec![2]]
    );
}

#[test]
fn turkish_capitals_apostrophes_clitics_and_multiwords_are_handled() {
    let texts = ["IŞIK", "İzmir’de", "evdir", "ev sahibi"];
    let queries = ["ışık", "İzmir", "ev", "i", "sahibi"];
    assert_eq!(
        search(turkish::morphology(), &texts, &queries),
        [vec![0], vec![1], vec![2, 3], vec![], vec![3]]
    );
}

#[test]
fn offsets_are_those_of_the_text() {
    let text = "«İzmir’de» evde";
    let mut words = vec![];
    Lemmas::new(turkish::morphology())
        .token_stream(text)
        .process(&mut |token| words.push(&text[token.offset_from..token.offset_to]));
    assert_eq!(words, ["İzmir’de", "evde"]);
}
