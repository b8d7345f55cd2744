//! Cuts text into the tokens and the sentences that a treebank would have.
//!
//! The [lexicon](crate::lexicon::tokens) cuts it first. Treebanks differ from that and from each
//! other: one keeps `1973-1974` whole, and another ends sentences at semicolons. So each place where
//! two atoms touch, and each after punctuation, is then put to a classifier, with features of what is
//! around it. A model's classifier overturns the rule where its weights say so, and the trainer's answers
//! as the treebank does. The features are part of the file format, as those of [`super::features`] are.

use alloc::vec::Vec;
use core::ops::Range;

use super::key::{Key, Kind, hash, mix};
use super::reader::WordReader;
use super::word::fold;
use crate::lexicon::sentences::SentenceState;
use crate::lexicon::tokens::{Origin, Rules, Token};
use crate::text::atoms::{atom_end, char_at, last_base, skip_blanks};
use crate::text::case::Case;
use crate::text::characters::{ends_paragraph, is_letter, plain_shape};
use crate::text::normalize::canonical;

/// A text with no full stops is cut into sentences of so many tokens.
const MAX_SENTENCE_LEN: usize = 500;
/// Words of up to so many letters have shapes of their own, since most abbreviations are that short.
const MAX_SHORT_LEN: usize = 3;

/// What may end at a [`Boundary`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    /// A token.
    Token,
    /// A sentence.
    Sentence,
}

/// A place in a text that is put to a classifier, which says whether something ends there.
pub struct Boundary<'k> {
    /// What may end there.
    pub level: Level,
    /// The byte after that.
    pub end: usize,
    /// Whether it does by the rules for running text.
    pub by_rule: bool,
    /// The features that speak for or against overturning those.
    pub keys: &'k [Key],
}

/// A sentence of a text.
#[derive(Clone, Debug)]
pub struct Sentence {
    /// Its places among the text's tokens.
    pub tokens: Range<usize>,
    /// Whether it ends only because it has reached the limit on its length.
    pub is_cut: bool,
}

/// What the features see of an atom or a token.
#[derive(Clone, Copy, Default)]
struct Observation {
    /// The hash of its text in lowercase.
    form: Key,
    /// A sign itself, or whether it is a number or a word.
    class: Key,
    /// The same, with a word's case and whether it is short.
    shape: Key,
}

impl Observation {
    fn of(text: &str) -> Observation {
        let plain = canonical(text);
        let form = hash(&fold(&plain));
        if !text.starts_with(is_letter) {
            return Observation {
                form,
                class: form,
                shape: form,
            };
        }
        let class = 1 + Key::from(text.starts_with(char::is_numeric));
        let length = plain.chars().take(MAX_SHORT_LEN + 1).count() as Key;
        let shape = mix(mix(class, Case::of(plain.chars()) as Key), length);
        Observation { form, class, shape }
    }

    /// That of the space before the byte `at`, which tells only how the text goes on.
    fn of_space(text: &str, at: usize) -> Observation {
        let next = char_at(text, skip_blanks(text, at)).map(plain_shape);
        let kinds = [char::is_lowercase, char::is_numeric];
        let kind = kinds.iter().position(|&is_so| next.is_some_and(is_so));
        let shape = mix(0, kind.unwrap_or(kinds.len()) as Key);
        Observation {
            form: 0,
            class: 0,
            shape,
        }
    }
}

fn mix_all<const N: usize>(by_rule: bool, parts: [Key; N]) -> Key {
    parts.into_iter().fold(by_rule.into(), mix)
}

/// The features of the place between the two middle ones of four atoms.
fn joint_features(
    by_rule: bool,
    [far_left, left, right, far_right]: [Observation; 4],
    out: &mut Vec<Key>,
) {
    Kind::Joint.add(
        [
            mix_all(by_rule, [left.class, right.class]),
            mix_all(
                by_rule,
                [far_left.class, left.class, right.class, far_right.class],
            ),
            mix_all(by_rule, [far_left.shape, left.shape, right.shape]),
            mix_all(by_rule, [left.shape, right.shape, far_right.shape]),
            mix_all(by_rule, [left.form, right.class]),
            mix_all(by_rule, [left.class, right.form]),
            mix_all(by_rule, [far_left.form, left.form, right.class]),
            mix_all(by_rule, [left.class, right.form, far_right.form]),
        ],
        out,
    );
}

/// The features of the place after the second of four tokens.
fn gap_features(
    by_rule: bool,
    is_spaced: bool,
    [before, last, next, later]: [Observation; 4],
    out: &mut Vec<Key>,
) {
    let sign = mix(last.form, is_spaced.into());
    Kind::Gap.add(
        [
            mix_all(by_rule, [sign]),
            mix_all(by_rule, [sign, next.shape]),
            mix_all(by_rule, [sign, next.form]),
            mix_all(by_rule, [sign, before.form]),
            mix_all(by_rule, [sign, before.shape, next.class]),
            mix_all(by_rule, [sign, next.class, later.shape]),
            mix_all(by_rule, [last.shape, next.shape]),
        ],
        out,
    );
}

/// Adds the tokens that `classifier` makes of `chunk`, whose tokens all touch, to `out`.
fn recut(
    text: &str,
    chunk: &[Token],
    classifier: &mut impl FnMut(Boundary<'_>) -> bool,
    out: &mut Vec<Range<usize>>,
) {
    let (Some(first), Some(last)) = (chunk.first(), chunk.last()) else {
        return;
    };
    // Each atom's end, and whether a token ends there. An address is never cut.
    let mut ends: Vec<(usize, bool)> = Vec::new();
    let mut observations = alloc::vec![Observation::default()];
    for token in chunk {
        let mut start = token.range.start;
        while start < token.range.end {
            let end = match token.origin {
                Origin::Address => token.range.end,
                _ => atom_end(&text[..token.range.end], start),
            };
            observations.push(Observation::of(&text[start..end]));
            ends.push((end, end == token.range.end));
            start = end;
        }
    }
    observations.push(Observation::of_space(text, last.range.end));
    let mut start = first.range.start;
    let mut keys = Vec::new();
    for (around, &(end, by_rule)) in observations.windows(4).zip(&ends) {
        keys.clear();
        joint_features(
            by_rule,
            [around[0], around[1], around[2], around[3]],
            &mut keys,
        );
        if classifier(Boundary {
            level: Level::Token,
            end,
            by_rule,
            keys: &keys,
        }) {
            out.push(core::mem::replace(&mut start, end)..end);
        }
    }
    out.push(start..last.range.end);
}

impl WordReader<'_> {
    /// The tokens of `text`, and its sentences.
    pub fn cut(
        &mut self,
        text: &str,
        mut classifier: Option<impl FnMut(Boundary<'_>) -> bool>,
    ) -> (Vec<Range<usize>>, Vec<Sentence>) {
        let by_rule = self.tokens(text);
        let mut tokens = Vec::with_capacity(by_rule.len());
        for chunk in by_rule.chunk_by(|token, next| token.range.end == next.range.start) {
            let is_one_atom =
                || chunk.len() == 1 && atom_end(text, chunk[0].range.start) == chunk[0].range.end;
            match classifier.as_mut().filter(|_| !is_one_atom()) {
                Some(classifier) => recut(text, chunk, classifier, &mut tokens),
                None => tokens.extend(chunk.iter().map(|token| token.range.clone())),
            }
        }
        let sentences = self.sentences(text, &tokens, classifier);
        (tokens, sentences)
    }

    /// The lexicon's tokens, with a row of full stops as one.
    fn tokens(&mut self, text: &str) -> Vec<Token> {
        let mut tokens: Vec<Token> = Vec::new();
        let (mut done, mut is_after_stop) = (0, false);
        while let Some(token) = self.lexicon.next_token(text, done, Rules::SINGLE_WORDS) {
            let is_stop = text[token.range.clone()].bytes().all(|byte| byte == b'.');
            let goes_on = is_stop && is_after_stop && token.range.start == done;
            (done, is_after_stop) = (token.range.end, is_stop);
            match tokens.last_mut().filter(|_| goes_on) {
                Some(last) => last.range.end = done,
                None => tokens.push(token),
            }
        }
        tokens
    }

    fn sentences(
        &mut self,
        text: &str,
        tokens: &[Range<usize>],
        mut classifier: Option<impl FnMut(Boundary<'_>) -> bool>,
    ) -> Vec<Sentence> {
        let observe = |index: usize| {
            tokens
                .get(index)
                .map(|token| Observation::of(&text[token.clone()]))
        };
        let (mut sentences, mut keys) = (Vec::new(), Vec::new());
        let (mut first, mut state) = (0, SentenceState::default());
        for (index, pair) in tokens.windows(2).enumerate() {
            let (end, gap) = (pair[0].end, &text[pair[0].end..pair[1].start]);
            let by_rule = self
                .lexicon
                .is_sentence_end(text, tokens, index, &mut state);
            let is_open =
                || by_rule || (!gap.is_empty() && !last_base(&text[..end]).is_some_and(is_letter));
            let is_end = match classifier.as_mut() {
                _ if ends_paragraph(gap) => true,
                Some(classifier) if is_open() => {
                    keys.clear();
                    let around = [index.wrapping_sub(1), index, index + 1, index + 2];
                    gap_features(
                        by_rule,
                        !gap.is_empty(),
                        around.map(|at| observe(at).unwrap_or_default()),
                        &mut keys,
                    );
                    classifier(Boundary {
                        level: Level::Sentence,
                        end,
                        by_rule,
                        keys: &keys,
                    })
                }
                _ => by_rule,
            };
            if is_end || index + 1 - first == MAX_SENTENCE_LEN {
                sentences.push(Sentence {
                    tokens: first..index + 1,
                    is_cut: !is_end,
                });
                (first, state) = (index + 1, SentenceState::default());
            }
        }
        sentences.extend((first < tokens.len()).then_some(Sentence {
            tokens: first..tokens.len(),
            is_cut: false,
        }));
        sentences
    }
}
