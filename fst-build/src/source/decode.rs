//! Bytes to text, in the one place that does it: byte-order marks, UTF-16, legacy encodings and
//! line ends.

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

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
#[must_use]
pub fn sniff(bytes: &[u8]) -> Option<(&'static encoding_rs::Encoding, usize)> {
    let marked = encoding_rs::Encoding::for_bom(bytes);
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let halves = [(UTF_16LE, 1), (UTF_16BE, 0)];
    marked.or_else(|| {
        halves
            .into_iter()
            .find(|&(_, high)| is_utf_16(sample, high))
            .map(|(encoding, _)| (encoding, 0))
    })
}

/// Enough for several lines.
const SAMPLE: usize = 400;
/// Text has a space or a line end at least this often, in code units.
const LONGEST_WORD: usize = 20;
/// The low half is zero for some letters, but far less often than the high half is for ASCII.
const HIGH_ZEROS_PER_LOW: usize = 8;

/// Whether `sample` is UTF-16, with the high half of each unit at the offset `high`.
///
/// Zeros alone don't tell, since UTF-8 can have them too. But the high halves of an alphabet are
/// all one control code, and those of the other scripts seldom make valid UTF-8.
fn is_utf_16(sample: &[u8], high: usize) -> bool {
    let units: &[[u8; 2]] = sample.as_chunks().0;
    let count = |half: usize, byte: u8| units.iter().filter(|unit| unit[half] == byte).count();
    let zeros = count(high, 0);
    if zeros < (units.len() / LONGEST_WORD).max(1) + HIGH_ZEROS_PER_LOW * count(1 - high, 0) {
        return false;
    }
    let pages = (1..b' ').filter(|page| zeros > 1 || !page.is_ascii_whitespace());
    let in_one_script = zeros + pages.map(|page| count(high, page)).max().unwrap_or(0);
    let is_utf_8 = str::from_utf8(sample)
        .err()
        .is_none_or(|error| error.error_len().is_none());
    (units.len() > 1 && 4 * in_one_script > 3 * units.len()) || (zeros > 1 && !is_utf_8)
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
