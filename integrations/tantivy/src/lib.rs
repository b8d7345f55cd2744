//! A tantivy tokenizer that indexes each word by its lemma, so that `talo` finds `taloissamme`.
//!
//! ```
//! # use finnish_demo::finnish;
//! # let index = tantivy::Index::create_in_ram(tantivy::schema::Schema::builder().build());
//! index.tokenizers().register("finnish", fst_tantivy::Lemmas::new(finnish::morphology()));
//! ```
//!
//! Give the field that tokenizer, and index it with positions. All the terms of one word share its
//! position and its offsets, and tantivy's query parser asks for all of them there. So a compound is
//! found by any of its members, and a query for a compound finds only that compound.

use std::ops::Range;

use fst_runtime::{Morphology, Tagger};
use tantivy_tokenizer_api::{Token, TokenStream, Tokenizer};

/// Splits text into words, and gives each its lemma and the members of a compound, in small letters.
#[derive(Debug)]
pub struct Lemmas {
    morphology: Morphology<'static>,
    tagger: Tagger<'static>,
}

impl Clone for Lemmas {
    fn clone(&self) -> Lemmas {
        Lemmas::new(self.morphology)
    }
}

/// `text` in small letters, with plain apostrophes. `İ` becomes a plain `i`.
fn term(text: &str) -> String {
    let small = |letter: char| {
        if letter == '’' {
            Some('\'')
        } else {
            letter.to_lowercase().next()
        }
    };
    text.chars().filter_map(small).collect()
}

impl Lemmas {
    /// One for a module's `morphology()`. The bytes of a file that is read at run time can be kept for
    /// it by `Vec::leak`.
    #[must_use]
    pub fn new(morphology: Morphology<'static>) -> Lemmas {
        Lemmas {
            morphology,
            tagger: morphology.tagger(),
        }
    }

    /// The members of `analysis` that make up its headword, which leaves its clitics out.
    fn members(&self, analysis: &str) -> Vec<String> {
        let headword = term(&self.morphology.headword(analysis));
        let mut rest = headword.as_str();
        let mut members: Vec<String> = self
            .morphology
            .members(analysis)
            .iter()
            .map(|member| term(member))
            .collect();
        members.retain(|member| {
            rest.strip_prefix(member)
                .map(|after| rest = after.trim_start_matches('-'))
                .is_some()
        });
        if members.len() > 1 { members } else { vec![] }
    }

    /// The terms of the word `text`, which has `lemma` in its sentence.
    ///
    /// A query has no context, so the word also gets what it would have alone. That way it is always
    /// found by its own spelling.
    fn terms(&mut self, text: &str, lemma: &str) -> Vec<String> {
        let mut terms = vec![term(lemma)];
        for alone in self.tagger.tag_words(&[text]) {
            terms.push(term(alone.lemma()));
            terms.extend(
                alone
                    .reading()
                    .into_iter()
                    .flat_map(|analysis| self.members(analysis)),
            );
        }
        terms.sort_unstable();
        terms.dedup();
        terms
    }
}

impl Tokenizer for Lemmas {
    type TokenStream<'a> = Terms;

    fn token_stream(&mut self, text: &str) -> Terms {
        let tagged = self.tagger.tag(text);
        let words = tagged
            .iter()
            .filter(|token| token.text().contains(char::is_alphanumeric));
        let mut tokens = vec![];
        for (position, word) in words.enumerate() {
            let Range { start, end } = word.range();
            let token = |text| Token {
                offset_from: start,
                offset_to: end,
                position,
                text,
                position_length: 1,
            };
            tokens.extend(self.terms(word.text(), word.lemma()).into_iter().map(token));
        }
        Terms {
            rest: tokens.into_iter(),
            current: Token::default(),
        }
    }
}

/// The terms of one text.
#[derive(Debug)]
pub struct Terms {
    rest: std::vec::IntoIter<Token>,
    current: Token,
}

impl TokenStream for Terms {
    fn advance(&mut self) -> bool {
        self.rest.next().map(|next| self.current = next).is_some()
    }

    fn token(&self) -> &Token {
        &self.current
    }

    fn token_mut(&mut self) -> &mut Token {
        &mut self.current
    }
}
