//! The runtime for JavaScript. `src/morphology.ts` is the public API, and this is what it calls.
//!
//! Each grammar has an instance of the module to itself, so the garbage collector frees both at once.
//! Results cross as JSON, which an engine parses faster than a module can build its objects.

mod offsets;
mod results;

use fst_runtime::{Inflector, Morphology, ParadigmOptions, Speller, Tagger, Words};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use offsets::Offsets;
use results::{
    Description, Form, Guess, Inflection, Listing, ParadigmTable, Reading, Segmentation, Tagged,
    Term, Token, json,
};

/// The grammar with the user's words, and the tools that get faster as they are used.
struct Tools<'a> {
    morphology: Morphology<'a>,
    speller: Speller<'a>,
    tagger: Tagger<'a>,
    inflector: Inflector<'a>,
}

self_cell::self_cell!(
    struct Session {
        owner: Option<Words>,
        #[not_covariant]
        dependent: Tools,
    }
);

impl Session {
    fn start(tables: Morphology<'static>, words: Option<Words>) -> Session {
        Session::new(words, |words| {
            let morphology = words.as_ref().map_or(tables, |own| tables.with_words(own));
            Tools {
                morphology,
                speller: morphology.speller(),
                tagger: morphology.tagger(),
                inflector: morphology.inflector(),
            }
        })
    }
}

#[wasm_bindgen]
pub struct Grammar {
    tables: Morphology<'static>,
    session: Session,
}

impl Grammar {
    fn morphology(&self) -> Morphology<'_> {
        self.session.with_dependent(|_, tools| tools.morphology)
    }

    fn with_tools<T>(&mut self, call: impl FnOnce(&mut Tools<'_>) -> T) -> T {
        self.session.with_dependent_mut(|_, tools| call(tools))
    }
}

#[wasm_bindgen]
impl Grammar {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: Vec<u8>) -> Result<Grammar, JsError> {
        // The tables live as long as the instance.
        let tables = Morphology::from_bytes(bytes.leak())?;
        let session = Session::start(tables, None);
        Ok(Grammar { tables, session })
    }

    pub fn add_words(&mut self, words: Vec<String>, likes: Vec<String>) -> Result<(), JsError> {
        let words = self.morphology().words(words.iter().zip(&likes))?;
        self.session = Session::start(self.tables, Some(words));
        Ok(())
    }

    pub fn tags(&self) -> String {
        json(&Vec::from_iter(self.morphology().tags()))
    }

    pub fn accepts(&self, form: &str) -> bool {
        self.morphology().accepts(form)
    }

    pub fn analyze(&self, form: &str) -> String {
        let morphology = self.morphology();
        json(&Reading::all(&morphology, &morphology.analyze(form)))
    }

    pub fn generate(&self, analysis: &str) -> String {
        json(&Form::all(&self.morphology().generate(analysis)))
    }

    pub fn describe(&self, analysis: &str) -> String {
        json(&Description::new(&self.morphology(), analysis))
    }

    pub fn parts(&self, analysis: &str) -> String {
        json(&results::parts(&self.morphology(), analysis))
    }

    pub fn members(&self, analysis: &str) -> String {
        json(&self.morphology().members(analysis))
    }

    pub fn scan(&self, text: &str) -> String {
        let morphology = self.morphology();
        let mut offsets = Offsets::new(text);
        let tokens = morphology.scan(text);
        let tokens = tokens.map(|token| Token::new(&morphology, &token, &mut offsets));
        json(&Vec::from_iter(tokens))
    }

    pub fn tag(&mut self, text: &str) -> String {
        self.with_tools(|tools| json(&Tagged::all(text, &tools.tagger.tag(text))))
    }

    pub fn terms(&mut self, text: &str) -> String {
        self.with_tools(|tools| json(&Term::all(text, &tools.tagger.terms(text))))
    }

    pub fn is_correct(&mut self, word: &str) -> bool {
        self.with_tools(|tools| tools.speller.is_correct(word))
    }

    /// The start and the end of each misspelt word, end to end.
    pub fn misspellings(&mut self, text: &str) -> Vec<usize> {
        let mut offsets = Offsets::new(text);
        let ranges = self.with_tools(|tools| tools.speller.misspellings(text));
        let places = ranges.into_iter().flat_map(|word| [word.start, word.end]);
        places.map(|byte| offsets.at(byte)).collect()
    }

    /// Three numbers for each word: its start, its end, and 1 if it is right.
    pub fn verdicts(&mut self, text: &str) -> Vec<usize> {
        let mut offsets = Offsets::new(text);
        let mut numbers = vec![];
        for (word, is_right) in self.with_tools(|tools| tools.speller.verdicts(text)) {
            numbers.extend([
                offsets.at(word.start),
                offsets.at(word.end),
                is_right.into(),
            ]);
        }
        numbers
    }

    pub fn suggest(&mut self, word: &str, count: usize, distance: Option<usize>) -> String {
        self.with_tools(|tools| match distance {
            Some(distance) => json(&tools.speller.suggest_within(word, count, distance)),
            None => json(&tools.speller.suggest(word, count)),
        })
    }

    pub fn complete(&mut self, prefix: &str, count: usize) -> String {
        self.with_tools(|tools| json(&tools.speller.complete(prefix, count)))
    }

    pub fn inflect(&self, lemma: &str, tags: Vec<String>) -> String {
        let tags = Vec::from_iter(tags.iter().map(String::as_str));
        json(&Form::all(&self.morphology().inflect(lemma, &tags)))
    }

    pub fn reinflect(&mut self, word: &str, features: &str) -> Result<String, JsError> {
        let forms = self.with_tools(|tools| tools.inflector.reinflect(word, features))?;
        Ok(json(&Inflection::all(&forms, forms.is_cut())))
    }

    pub fn guess(&mut self, word: &str) -> Result<String, JsError> {
        let guesses = self.with_tools(|tools| tools.inflector.guess(word))?;
        Ok(json(&Vec::from_iter(guesses.iter().map(Guess::new))))
    }

    pub fn paradigm(
        &self,
        lemma: &str,
        keep: Vec<String>,
        exclude: Vec<String>,
        limit: Option<usize>,
    ) -> String {
        let options = ParadigmOptions::new();
        let options = keep.into_iter().fold(options, ParadigmOptions::keep);
        let options = exclude.into_iter().fold(options, ParadigmOptions::exclude);
        let options = limit.into_iter().fold(options, ParadigmOptions::limit);
        let forms = self.morphology().paradigm_with(lemma, &options);
        json(&Inflection::all(&forms, forms.is_cut()))
    }

    pub fn paradigm_tables(&mut self, word: &str) -> String {
        let tables = self.with_tools(|tools| tools.inflector.paradigm_tables(word));
        json(&Vec::from_iter(tables.iter().map(ParadigmTable::new)))
    }

    pub fn has_segments(&self) -> bool {
        self.morphology().segmenter().is_ok()
    }

    pub fn segment(&self, word: &str) -> Result<String, JsError> {
        let found = self.morphology().segment(word)?;
        let items = found.iter().map(|one| Segmentation::new(word, &one));
        Ok(json(&Listing::new(items, found.is_cut())))
    }
}
