//! Tells UTF-16 that has no byte-order mark from UTF-8.

/// Enough for several lines.
const SAMPLE: usize = 400;
/// Text has a space or a line end at least this often, in code units.
const LONGEST_WORD: usize = 20;
/// The low half is zero for some letters, but far less often than the high half is for ASCII.
const HIGH_ZEROS_PER_LOW: usize = 8;

/// The WHATWG label of the kind of UTF-16 that the first `bytes` of a text are in, if any.
#[must_use]
pub fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static str> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    [("utf-16le", 1), ("utf-16be", 0)]
        .into_iter()
        .find(|&(_, high)| is_utf_16(sample, high))
        .map(|(label, _)| label)
}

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
