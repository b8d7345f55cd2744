//! Tables in plain text, as spreadsheets save them.

use super::{File, Span};

/// One cell, without its quotes or the blanks round it.
pub struct Cell {
    pub text: String,
    pub span: Span,
}

/// The rows of `file`, less blank ones, those that begin with one of the marks of `comments`, and empty
/// cells at their ends.
///
/// Cells are parted by whichever of a tab, a semicolon, a comma and a space most lines have.
pub fn rows(file: &File, comments: &[char]) -> Vec<Vec<Cell>> {
    let is_content = |line: &&str| {
        !line.trim_start_matches('"').starts_with(comments)
            && !line.starts_with("sep=")
            && !line.trim().is_empty()
    };
    let lines: Vec<&str> = file.text.lines().filter(is_content).collect();
    let is_usual = |separator: &char| {
        2 * lines
            .iter()
            .filter(|line| line.trim_matches(' ').contains(*separator))
            .count()
            >= lines.len()
    };
    let separator = ['\t', ';', ',', ' ']
        .into_iter()
        .find(is_usual)
        .unwrap_or('\t');
    let row = |line: &&str| {
        let mut cells = cells(file, line, separator);
        cells.retain(|cell| separator != ' ' || cell.span.start < cell.span.end);
        while cells.pop_if(|last| last.text.is_empty()).is_some() {}
        Some(cells).filter(|cells| !cells.is_empty())
    };
    lines.iter().filter_map(row).collect()
}

fn cells(file: &File, line: &str, separator: char) -> Vec<Cell> {
    let mut is_quoted = false;
    let mut is_at_start = true;
    let mut has_quotes = false;
    let parts = |next: char| {
        // A quote counts only in a cell that begins with one.
        has_quotes = if is_at_start { next == '"' } else { has_quotes };
        is_quoted ^= has_quotes && next == '"';
        let ends = next == separator && !is_quoted;
        is_at_start = ends || (is_at_start && next == ' ');
        ends
    };
    let cell = |written: &str| {
        let written = written.trim();
        let inner = written
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        Cell {
            text: inner.map_or(written.into(), |inner| inner.replace("\"\"", "\"")),
            span: file.span_of(written),
        }
    };
    line.split(parts).map(cell).collect()
}
