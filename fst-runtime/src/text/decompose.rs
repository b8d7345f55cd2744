//! Canonical decomposition, for comparing spellings.

use alloc::string::String;

use super::decompositions::DECOMPOSITIONS;

/// `text` with each composed letter taken apart. Marks stay in the order in which they come.
pub(crate) fn decompose(text: &str) -> String {
    let mut decomposed = String::new();
    for character in text.chars() {
        match DECOMPOSITIONS.binary_search_by_key(&character, |&(composed, _)| composed) {
            Ok(index) => decomposed.push_str(DECOMPOSITIONS[index].1),
            Err(_) => decomposed.push(character),
        }
    }
    decomposed
}
