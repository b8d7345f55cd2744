//! Word lists, in `text` and `spaced-text`, which the two dialects read differently.

use crate::automata::{Fst, Label, Sym, Weight, WordList};
use crate::formats::regex::ast::FileKind;
use crate::formats::regex::{Dialect, Scope};

/// With `pairs`, as under HFST's `read`, `a:b` is a pair and a backslash quotes the next character.
pub fn word_list(scope: &Scope<'_>, text: &str, kind: FileKind, pairs: bool) -> Fst {
    let spaced = kind == FileKind::SpacedText;
    if spaced && scope.dialect == Dialect::Foma {
        return paragraphs(scope, text);
    }
    let mut words = WordList::default();
    for line in text
        .lines()
        .map(str::trim_ascii_end)
        .filter(|line| !line.is_empty())
    {
        if spaced || pairs {
            words.add(
                labels(scope, line, spaced, pairs),
                Weight::FREE,
                WordList::END,
            );
        } else {
            words.add(
                line.chars().map(Sym::char).map(Label::same),
                Weight::FREE,
                WordList::END,
            );
        }
    }
    words.finish()
}

fn labels(scope: &Scope<'_>, line: &str, spaced: bool, pairs: bool) -> Vec<Label> {
    // Each symbol, and whether a colon joins it to the one before.
    let mut names = Vec::<(String, bool)>::new();
    let mut rest = line.chars();
    let mut gap = Some(false);
    while let Some(character) = rest.next() {
        match character {
            ' ' | '\t' if spaced => gap = Some(false),
            ':' if pairs && !names.is_empty() && !rest.as_str().is_empty() => gap = Some(true),
            _ => {
                names.extend(gap.map(|joined| (String::new(), joined)));
                let character = if pairs && character == '\\' {
                    rest.next().unwrap_or(character)
                } else {
                    character
                };
                names
                    .last_mut()
                    .into_iter()
                    .for_each(|(name, _)| name.push(character));
                gap = (!spaced).then_some(false);
            }
        }
    }
    let label = |sides: &[(String, bool)]| {
        Label::new(
            scope.symbol(&sides[0].0),
            scope.symbol(&sides[sides.len() - 1].0),
        )
    };
    names
        .chunk_by(|_, (_, joined)| *joined)
        .map(label)
        .collect()
}

/// foma's paragraphs of one line, or of an upper and a lower line, with blanks between the symbols.
fn paragraphs(scope: &Scope<'_>, text: &str) -> Fst {
    let symbol = |name| match name {
        "0" => Sym::EPSILON,
        "%0" => Sym::char('0'),
        _ => scope.symbol(name),
    };
    let lines: Vec<Vec<Sym>> = text
        .lines()
        .map(|line| line.split_ascii_whitespace().map(symbol).collect())
        .collect();
    let mut words = WordList::default();
    for entry in lines
        .split(Vec::is_empty)
        .flat_map(|paragraph| paragraph.chunks(2))
    {
        words.add(
            Label::align(&entry[0], &entry[entry.len() - 1]),
            Weight::FREE,
            WordList::END,
        );
    }
    words.finish()
}
