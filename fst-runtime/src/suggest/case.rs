//! A suggestion takes the case of the input.

use alloc::string::String;
use alloc::vec::Vec;

use crate::text::unicode::small;

/// How a word is written, apart from its letters.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Case {
    Plain,
    Capitalised,
    Capitals,
}

impl Case {
    pub fn of(word: &[char]) -> Case {
        let capitals = word.iter().filter(|letter| letter.is_uppercase()).count();
        if capitals > 1 && !word.iter().any(|letter| letter.is_lowercase()) {
            Case::Capitals
        } else if word.first().is_some_and(|&first| small(first) != first) {
            Case::Capitalised
        } else {
            Case::Plain
        }
    }

    /// `word`, with the capitals of this case made small.
    pub fn strip(self, word: &[char]) -> Vec<char> {
        let is_stripped =
            |index: usize| self == Case::Capitals || (self == Case::Capitalised && index == 0);
        word.iter()
            .enumerate()
            .map(|(index, &letter)| {
                if is_stripped(index) {
                    small(letter)
                } else {
                    letter
                }
            })
            .collect()
    }

    /// `word` in this case. Where `input` has the capital of a letter, that is the one used: `İ`
    /// for `i`.
    pub fn apply(self, word: &[char], input: &[char]) -> String {
        let mut text = String::new();
        for (index, &letter) in word.iter().enumerate() {
            if self == Case::Plain || (self == Case::Capitalised && index > 0) {
                text.push(letter);
            } else if let Some(&capital) = input
                .iter()
                .find(|&&own| own != letter && small(own) == letter)
            {
                text.push(capital);
            } else if self == Case::Capitals && is_greek(word) {
                text.extend(
                    without_stress(letter)
                        .into_iter()
                        .flat_map(char::to_uppercase),
                );
            } else {
                text.extend(letter.to_uppercase());
            }
        }
        text
    }
}

fn is_greek(word: &[char]) -> bool {
    word.first()
        .is_some_and(|first| ('Ά'..='ώ').contains(first))
}

/// Greek has no stress mark in a word of capitals.
fn without_stress(letter: char) -> Option<char> {
    let mut pairs = "άέήίόύώΐΰ".chars().zip("αεηιουωϊϋ".chars());
    let plain = pairs.find(|&(stressed, _)| stressed == small(letter));
    (letter != '\u{301}').then(|| plain.map_or(letter, |(_, plain)| plain))
}
