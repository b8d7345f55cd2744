//! Bytes to text, in the one place that does it: byte-order marks, UTF-16, legacy encodings and
//! line ends.

use encoding_rs::{DecoderResult, UTF_8};

/// An encoding for files that don't declare one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    pub const LATIN_1: Encoding = Encoding(&encoding_rs::WINDOWS_1252_INIT);

    /// From a label such as `latin1`, `koi8-r` or `windows-1251`.
    pub fn from_label(label: &str) -> Option<Encoding> {
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        find(label)
            .or_else(|| find(&label.replace('-', "")))
            .map(Encoding)
    }

    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

/// The encoding that the first bytes of a file declare or betray, and the length of its byte-order
/// mark.
pub fn sniff(bytes: &[u8]) -> Option<(&'static encoding_rs::Encoding, usize)> {
    encoding_rs::Encoding::for_bom(bytes).or_else(|| {
        let label = fst_runtime::__private::unmarked_utf_16(bytes)?;
        Some((encoding_rs::Encoding::for_label(label.as_bytes())?, 0))
    })
}

/// Text up to the first byte that could not be decoded, and that byte.
pub struct Undecodable {
    pub before: String,
    pub byte: u8,
    pub encoding: Encoding,
}

/// Decodes `bytes` as they declare, or else as UTF-8, or else as `fallback`. Lines end in `\n`.
pub fn decode(bytes: &[u8], fallback: Option<Encoding>) -> Result<String, Undecodable> {
    let text = match sniff(bytes) {
        Some((encoding, mark)) => strictly(&bytes[mark..], Encoding(encoding)),
        None => strictly(bytes, Encoding(UTF_8))
            .or_else(|error| fallback.map_or(Err(error), |to| strictly(bytes, to))),
    };
    text.map(unify_lines).map_err(|error| Undecodable {
        before: unify_lines(error.before),
        ..error
    })
}

pub fn unify_lines(text: String) -> String {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

fn strictly(bytes: &[u8], encoding: Encoding) -> Result<String, Undecodable> {
    if encoding.0 == UTF_8
        && let Some(text) = UTF_8.decode_without_bom_handling_and_without_replacement(bytes)
    {
        return Ok(text.into());
    }
    let mut decoder = encoding.0.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(
        decoder
            .max_utf8_buffer_length_without_replacement(bytes.len())
            .unwrap_or(0),
    );
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (DecoderResult::InputEmpty, _) => Ok(text),
        (result, read) => {
            let back = if let DecoderResult::Malformed(length, extra) = result {
                length + extra
            } else {
                0
            };
            let byte = bytes
                .get(read.saturating_sub(back.into()))
                .copied()
                .unwrap_or(0);
            Err(Undecodable {
                before: text,
                byte,
                encoding,
            })
        }
    }
}
