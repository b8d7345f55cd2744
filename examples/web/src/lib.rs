//! What the page calls. It writes UTF-8 where `input` says, calls a function, and reads JSON from
//! `output`.

use std::cell::RefCell;

use finnish_demo::finnish;
use fst_runtime::TokenKind;
use serde_json::{Value, json};

/// As many corrections as fit on a line.
const SUGGESTIONS: usize = 5;

thread_local! {
    /// Holds the input, and then the answer.
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for `length` bytes of input, and gives their address.
#[unsafe(no_mangle)]
pub extern "C" fn input(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// The address of the last answer.
#[unsafe(no_mangle)]
pub extern "C" fn output() -> *const u8 {
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}

/// Replaces the input by its answer, and gives that answer's length.
fn answer(respond: impl FnOnce(&str) -> Value) -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        let response = respond(&String::from_utf8_lossy(buffer));
        *buffer = response.to_string().into_bytes();
        buffer.len()
    })
}

/// The input's tokens, each with its readings.
#[unsafe(no_mangle)]
pub extern "C" fn scan() -> usize {
    answer(|text| {
        let describe = |token: fst_runtime::Token<'_, finnish::Tag>| {
            let readings = token.readings().iter();
            let readings: Value = readings
                .map(|reading| json!({"text": reading.as_str(), "lemma": reading.lemma()}))
                .collect();
            json!({"text": token.text(), "isWord": token.kind() != TokenKind::Between, "readings": readings})
        };
        finnish::scan(text).map(describe).collect()
    })
}

/// The likeliest corrections of the input.
#[unsafe(no_mangle)]
pub extern "C" fn suggest() -> usize {
    answer(|word| {
        finnish::suggest(word, SUGGESTIONS)
            .iter()
            .map(|suggestion| suggestion.as_str())
            .collect()
    })
}

/// The forms of the lemma in the input, each with its tags.
#[unsafe(no_mangle)]
pub extern "C" fn paradigm() -> usize {
    answer(|lemma| {
        let paradigm = finnish_demo::plain_paradigm(lemma);
        let rows: Value = paradigm
            .iter()
            .map(|row| json!({"analysis": row.analysis(), "form": row.form()}))
            .collect();
        json!({"rows": rows, "isCut": paradigm.is_cut()})
    })
}
