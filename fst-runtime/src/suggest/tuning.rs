//! What a grammar's author has said about likely words and likely slips.
//!
//! It is four [sections](crate::format::sections): the listed words in byte order, as [`crate::format::names`] has
//! them; a byte of rarity for each; what is written and what is meant in each confusion, in turn;
//! and an `f32` for each.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::format::names::Names;
use crate::format::sections::{join_sections, split_sections};

/// What a word that isn't listed costs more than the commonest. It is less than an edit, so it
/// decides among like slips, and puts a common word with an ordinary slip level with a rare one
/// with a likely slip.
const RAREST: f32 = 0.6;

/// The bytes for `words`, each with its rarity from 0 to 255, and for confusions of what is written
/// with what is meant.
pub fn write_tuning(words: &[(String, u8)], confusions: &[([String; 2], f32)]) -> Vec<u8> {
    let (words, rarities): (Vec<&str>, Vec<u8>) = words
        .iter()
        .map(|(word, rarity)| (&**word, *rarity))
        .unzip();
    let sides: Vec<&String> = confusions.iter().flat_map(|(sides, _)| sides).collect();
    let costs = confusions
        .iter()
        .flat_map(|(_, cost)| cost.to_le_bytes())
        .collect();
    let mut bytes = Vec::new();
    join_sections(
        &[
            Names::write(&words, &[]),
            rarities,
            Names::write(&sides, &[]),
            costs,
        ],
        &mut bytes,
    );
    bytes
}

/// The bytes with the words of one tuning and the confusions of another.
pub fn merge_tuning(words: &[u8], confusions: &[u8]) -> Vec<u8> {
    let [list, rarities, ..] = split_sections::<4>(words).unwrap_or_default();
    let [.., sides, costs] = split_sections::<4>(confusions).unwrap_or_default();
    let mut bytes = Vec::new();
    join_sections(&[list, rarities, sides, costs], &mut bytes);
    bytes
}

pub(super) struct Tuning<'a> {
    words: Names<'a>,
    rarities: &'a [u8],
    sides: Names<'a>,
    costs: &'a [[u8; 4]],
}

impl<'a> Tuning<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let [words, rarities, sides, costs] = split_sections(bytes).unwrap_or_default();
        Tuning {
            words: Names::new(words),
            rarities,
            sides: Names::new(sides),
            costs: costs.as_chunks().0,
        }
    }

    /// What `word` costs for being uncommon.
    pub fn rarity(&self, word: &[char]) -> f32 {
        let mut range = 0..self.rarities.len();
        while !range.is_empty() {
            let middle = range.start.midpoint(range.end);
            match self.words.get(middle).chars().cmp(word.iter().copied()) {
                core::cmp::Ordering::Less => range.start = middle + 1,
                core::cmp::Ordering::Greater => range.end = middle,
                core::cmp::Ordering::Equal => {
                    return RAREST * f32::from(self.rarities[middle]) / f32::from(u8::MAX);
                }
            }
        }
        if self.rarities.is_empty() {
            0.0
        } else {
            RAREST
        }
    }

    /// Each place where `input` has what is written in a confusion, with what is meant and the
    /// cost.
    pub fn confusions_in(
        &self,
        input: &[char],
    ) -> impl Iterator<Item = (Range<usize>, &'a str, f32)> {
        self.costs
            .iter()
            .enumerate()
            .flat_map(move |(number, &cost)| {
                let written: Vec<char> = self.sides.get(2 * number).chars().collect();
                let length = written.len();
                let starts =
                    (0..=input.len()).filter(move |&start| input[start..].starts_with(&written));
                starts.map(move |start| {
                    (
                        start..start + length,
                        self.sides.get(2 * number + 1),
                        f32::from_le_bytes(cost),
                    )
                })
            })
    }

    /// `input` with one confusion put right, for each that is more than one edit.
    pub fn rewritings(&self, input: &[char]) -> impl Iterator<Item = Vec<char>> {
        let long = self
            .confusions_in(input)
            .filter(|(place, meant, _)| place.len() > 1 || meant.chars().nth(1).is_some());
        long.map(|(place, meant, _)| {
            input[..place.start]
                .iter()
                .copied()
                .chain(meant.chars())
                .chain(input[place.end..].iter().copied())
                .collect()
        })
    }
}
