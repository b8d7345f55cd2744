//! Times tantivy as it indexes the sentences of treebanks, by lemmas and by Snowball's stems.
//!
//! usage: cargo bench --bench indexing -- TABLES LANGUAGE TREEBANK...
//!
//! LANGUAGE is as tantivy names it, such as `Turkish`. Each run has a new tokenizer and a new index in memory,
//! with one thread, and ends with a commit. The text is indexed once, so most words are new, and then many
//! times over, so most are not. Each figure is the median of alternating pairs, in time by the clock.

use std::error::Error;
use std::time::Instant;

use fst_runtime::Morphology;
use fst_tantivy::Lemmas;
use tantivy::schema::{IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::{Language, LowerCaser, SimpleTokenizer, Stemmer, TextAnalyzer};
use tantivy::{Index, IndexWriter, doc};

const PAIRS: usize = 7;
/// How often the text is indexed in one run.
const REPEATS: [usize; 2] = [1, 20];
/// The writer's memory, which is enough for one segment.
const MEMORY: usize = 200 << 20;
const TOKENIZER: &str = "timed";

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The seconds that it takes to index `texts` so many times.
fn seconds(analyzer: TextAnalyzer, texts: &[&str], repeats: usize) -> Outcome<f64> {
    let indexing = TextFieldIndexing::default()
        .set_tokenizer(TOKENIZER)
        .set_index_option(IndexRecordOption::WithFreqsAndPositions);
    let options = TextOptions::default().set_indexing_options(indexing);
    let mut schema = Schema::builder();
    let field = schema.add_text_field("text", options);
    let index = Index::create_in_ram(schema.build());
    index.tokenizers().register(TOKENIZER, analyzer);
    let mut writer: IndexWriter = index.writer_with_num_threads(1, MEMORY)?;
    let count = texts.len() * repeats;
    let start = Instant::now();
    for &text in texts.iter().cycle().take(count) {
        writer.add_document(doc!(field => text))?;
    }
    writer.commit()?;
    let seconds = start.elapsed().as_secs_f64();

    let searcher = index.reader()?.searcher();
    let terms = searcher.segment_reader(0).inverted_index(field)?;
    if searcher.num_docs() != count as u64 || terms.total_num_tokens() < count as u64 {
        return Err("the index lacks documents or terms".into());
    }
    Ok(seconds)
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() -> Outcome<()> {
    let arguments = Vec::from_iter(std::env::args().filter(|argument| argument != "--bench"));
    let [_, tables, language, treebanks @ ..] = &arguments[..] else {
        return Err("usage: cargo bench --bench indexing -- TABLES LANGUAGE TREEBANK...".into());
    };
    let morphology = Morphology::from_bytes(std::fs::read(tables)?.leak())?;
    let language: Language = serde_json::from_value(language.as_str().into())?;
    let files = treebanks.iter().map(std::fs::read_to_string);
    let files = files.collect::<Result<Vec<_>, _>>()?;
    let lines = files.iter().flat_map(|file| file.lines());
    let texts = Vec::from_iter(lines.filter_map(|line| line.strip_prefix("# text = ")));
    if texts.is_empty() {
        return Err("no treebank has a line `# text = `".into());
    }
    let words = texts.iter().flat_map(|text| text.split(' ')).count();

    for repeats in REPEATS {
        let mut pairs = vec![];
        for _ in 0..PAIRS {
            let snowball = TextAnalyzer::builder(SimpleTokenizer::default())
                .filter(LowerCaser)
                .filter(Stemmer::new(language));
            let ours = seconds(Lemmas::new(morphology).into(), &texts, repeats)?;
            pairs.push((ours, seconds(snowball.build(), &texts, repeats)?));
        }
        let count = words * repeats;
        let ours = count as f64 / median(pairs.iter().map(|pair| pair.0));
        let theirs = count as f64 / median(pairs.iter().map(|pair| pair.1));
        let ratio = median(pairs.iter().map(|(ours, theirs)| theirs / ours));
        println!(
            "{count} words, the text {repeats} times: {ours:.0} a second against Snowball's {theirs:.0} = {ratio:.2}x"
        );
    }
    Ok(())
}
