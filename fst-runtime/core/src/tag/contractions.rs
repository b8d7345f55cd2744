//! Splits a token into the words that a treebank has for it: `del` into `de` and `el`, and
//! `viéndome` into `viendo` and `me`.
//!
//! Each contraction of the treebank gives a rule. One whose rarest word, its *stem*, stands in it
//! holds for any token with the same letters around the stem, if the treebank has it with two stems.
//! Any other holds for that token alone.
//! Weights then say whether a rule is meant, mostly by what the grammar makes of the token and of
//! the stem. The features are part of the file format, as those of [`super::features`] are.
//!
//! A rule is fields with [`SEPARATOR`] between them: the letters before the stem, those after it, and
//! then each word. The stem's field is empty, or is the accent that the stem loses.

use alloc::string::String;
use alloc::vec::Vec;

use unicode_normalization::char::canonical_combining_class;

use super::key::{Key, Kind, hash, mix};
use super::reader::WordReader;
use super::weights::{BIAS, Weights};
use super::word::Word;
use crate::text::case::Case;
use crate::text::normalize::{compose, decompose};

const SEPARATOR: &str = "\x1f";
/// The most letters that a rule has before a stem, and after it.
const MAX_PREFIX_LEN: usize = 5;
const MAX_SUFFIX_LEN: usize = 10;
/// A shorter word can stand in a token by chance, as `de` does in `del`. It is a stem only if the
/// words put end to end are the token.
const MIN_STEM_LEN: usize = 3;

/// One way to split a token.
pub struct Contraction {
    /// Its words, in the token's case.
    pub forms: Vec<String>,
    /// Its features apart from its context.
    pub keys: Vec<Key>,
    /// What its weights must add up to more than. A rule for just this token is meant unless they
    /// speak against it.
    pub bias: i32,
    /// The sum of the weights of `keys`, less the bias.
    own_score: i32,
    rule: Key,
    form: Key,
}

impl Contraction {
    /// Its features between the tokens `previous` and `next`.
    #[must_use]
    pub fn keys_in_context(&self, previous: Option<&Word>, next: Option<&Word>) -> [Key; 4] {
        let of = |word: Option<&Word>, key: fn(&Word) -> Key| word.map_or(0, key);
        [
            mix(self.form, of(previous, |word| word.key)),
            mix(self.form, !of(previous, |word| word.classes)),
            mix(!self.form, of(next, |word| word.key)),
            mix(self.rule, of(next, |word| word.classes)),
        ]
        .map(|value| Kind::Contraction.of(value))
    }

    /// It is meant if this is positive.
    pub(super) fn score(
        &self,
        weights: &impl Weights,
        previous: Option<&Word>,
        next: Option<&Word>,
    ) -> i32 {
        self.own_score
            .wrapping_add(weights.score(&self.keys_in_context(previous, next)))
    }
}

fn is_accent(character: char) -> bool {
    canonical_combining_class(character) != 0
}

/// `text` without the mark `accent`, which may be empty.
fn without(text: &str, accent: &str) -> String {
    match accent {
        "" => text.into(),
        _ => compose(&decompose(text).replace(accent, "")).into_owned(),
    }
}

/// The rule that splits just `token` into `words`, with the key that a model lists it under. All are
/// as [`fold`](super::word::fold) gives them.
#[must_use]
pub fn own_rule(token: &str, words: &[String]) -> (Key, String) {
    (
        affix_key(token, true),
        [token, "", &words.join(SEPARATOR)].join(SEPARATOR),
    )
}

/// The same for the rule that holds for any stem in place of word number `stem`, if there is one.
#[must_use]
pub fn general_rule(token: &str, words: &[String], stem: usize) -> Option<(Key, String)> {
    let length = words[stem].chars().count();
    let accents = decompose(token).replace(|next| !is_accent(next), "");
    let accents = accents.split_inclusive(is_accent);
    let (prefix, suffix, accent) = [""].into_iter().chain(accents).find_map(|accent| {
        token.char_indices().find_map(|(start, _)| {
            let inner: String = token[start..].chars().take(length).collect();
            let (prefix, suffix) = (&token[..start], &token[start + inner.len()..]);
            let is_sum =
                || words[..stem].concat() == prefix && words[stem + 1..].concat() == suffix;
            (without(&inner, accent) == words[stem]
                && inner != token
                && prefix.chars().count() <= MAX_PREFIX_LEN
                && suffix.chars().count() <= MAX_SUFFIX_LEN
                && (length >= MIN_STEM_LEN || is_sum()))
            .then_some((prefix, suffix, accent))
        })
    })?;
    let mut fields = alloc::vec![prefix, suffix];
    fields.extend(words.iter().map(String::as_str));
    fields[2 + stem] = accent;
    let key = match suffix {
        "" => affix_key(prefix, true),
        _ => affix_key(suffix, false),
    };
    Some((key, fields.join(SEPARATOR)))
}

fn affix_key(affix: &str, is_prefix: bool) -> Key {
    Kind::RulesOfAffix.of(mix(hash(affix), is_prefix.into()))
}

/// The words that `rule` makes of `token`, and which of them is the stem, if it fits.
fn apply(rule: &str, token: &Word) -> Option<(Vec<String>, Option<usize>)> {
    let mut fields = rule.split(SEPARATOR);
    let (prefix, suffix) = (fields.next()?, fields.next()?);
    let inner = token.form().strip_prefix(prefix)?.strip_suffix(suffix)?;
    let written = token.text().chars().skip(prefix.chars().count());
    let written: String = written.take(inner.chars().count()).collect();
    let case = Case::of(token.text().chars());
    let (mut forms, mut stem) = (Vec::new(), None);
    for field in fields {
        if field.chars().all(is_accent) {
            stem = Some(forms.len());
            let bare = without(&written, field);
            forms.push(Some(bare).filter(|bare| field.is_empty() || *bare != written)?);
        } else if forms.is_empty() || case == Case::Capitals {
            forms.push(case.apply(field.chars(), token.text().contains('İ')));
        } else {
            forms.push(field.into());
        }
    }
    (forms.len() > 1 && stem.is_some() != inner.is_empty()).then_some((forms, stem))
}

/// The features of splitting `token` by the rule whose hash is `rule`, which leaves `stem`.
fn features(rule: Key, token: &Word, stem: Option<&Word>) -> Vec<Key> {
    let real = |word: &'_ Word| {
        word.readings
            .iter()
            .filter(|reading| !reading.is_catch_all)
            .count()
    };
    let mut keys = Vec::new();
    let Some(stem) = stem else {
        Kind::Contraction.add(
            [rule, mix(rule, token.shape), mix(rule, token.classes)],
            &mut keys,
        );
        return keys;
    };
    let readings = || {
        token
            .readings
            .iter()
            .filter(|reading| !reading.is_catch_all)
    };
    let of_several = readings()
        .filter(|reading| reading.has_several_members)
        .count();
    let shares_lemma = readings().any(|own| {
        stem.readings
            .iter()
            .any(|other| other.lemma_key == own.lemma_key)
    });
    let facts = [
        real(token) > 0,
        real(stem) > 0,
        of_several > 0,
        of_several == real(token),
        shares_lemma,
    ];
    let grammar = facts
        .into_iter()
        .fold(0, |bits, fact| bits << 1 | Key::from(fact));
    let signature = |word: &Word| word.readings.first().map_or(0, |first| first.signature);
    let is_known = Key::from(real(token) > 0);
    Kind::Contraction.add(
        [
            rule,
            grammar,
            mix(rule, token.key),
            mix(rule, grammar),
            mix(grammar, token.shape),
            mix(grammar, token.classes),
            mix(grammar, stem.classes),
            mix(is_known, signature(stem)),
            mix(rule, signature(token)),
            mix(is_known, stem.endings[0]),
            mix(is_known, stem.endings[1]),
            mix(is_known, stem.endings[2]),
            mix(rule, stem.endings[1]),
        ],
        &mut keys,
    );
    keys
}

/// Each way to split `token` by the rules of `weights`.
pub fn contractions(
    weights: &impl Weights,
    reader: &mut WordReader<'_>,
    token: &Word,
) -> Vec<Contraction> {
    let form = token.form();
    let cuts = form.char_indices().skip(1).map(|(at, _)| at);
    let prefixes = cuts.take(MAX_PREFIX_LEN).chain([form.len()]);
    let suffixes = form.char_indices().rev().take(MAX_SUFFIX_LEN);
    let mut rules = Vec::new();
    for key in prefixes
        .map(|end| affix_key(&form[..end], true))
        .chain(suffixes.map(|(start, _)| affix_key(&form[start..], false)))
    {
        weights.counts(key, |number, _| rules.push(weights.rule(number)));
    }
    let way = |rule: &str| {
        let (forms, stem) = apply(rule, token)?;
        let bias = if stem.is_some() { BIAS } else { -1 };
        let stem = stem.map(|place| reader.read(&forms[place]));
        let keys = features(hash(rule), token, stem.as_ref());
        Some(Contraction {
            forms,
            bias,
            own_score: weights.score(&keys).wrapping_sub(bias),
            keys,
            rule: hash(rule),
            form: mix(hash(rule), token.key),
        })
    };
    rules.into_iter().filter_map(way).collect()
}
