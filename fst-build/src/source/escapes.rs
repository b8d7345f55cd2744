//! A grammar in a Rust string with escapes, whose lines and columns are not those of the Rust file.

/// For each line of the string's value, where each of its characters and then its end are in
/// `written`, the text between the quotes.
pub(super) fn offsets(written: &str) -> Vec<Vec<u32>> {
    let mut lines = vec![];
    let mut line = vec![];
    let mut rest = written;
    while let Some(first) = rest.chars().next() {
        let offset = (written.len() - rest.len()) as u32;
        if let Some(continued) = rest.strip_prefix("\\\n") {
            rest = continued.trim_ascii_start();
            continue;
        }
        let length = match rest.as_bytes() {
            [b'\\', b'r', b'\\', b'n', ..] | [b'\\', b'x', ..] => 4,
            [b'\\', b'u', ..] => rest.find('}').map_or(rest.len(), |end| end + 1),
            [b'\\', ..] => 2,
            _ => first.len_utf8(),
        };
        line.push(offset);
        if first == '\n' || rest.starts_with("\\n") || rest.starts_with("\\r") {
            lines.push(std::mem::take(&mut line));
        }
        rest = rest.get(length..).unwrap_or_default();
    }
    line.push(written.len() as u32);
    lines.push(line);
    lines
}

#[cfg(test)]
#[test]
fn each_character_is_found_behind_its_escape() {
    assert_eq!(offsets("a\\n\\u{e4}\\\n  b"), [vec![0, 1], vec![3, 13, 14]]);
}
