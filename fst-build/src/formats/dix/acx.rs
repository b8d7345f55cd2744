//! An `.acx` file: the characters that analysis takes for others.

use std::collections::BTreeMap;

use super::xml::{Tag, Xml};
use crate::source::{Code, Parsed, Report};

/// For a character of the dictionary, those that may stand for it in a word.
pub type Equivalents = BTreeMap<char, Vec<char>>;

/// Reads the content of `<analysis-chars>`.
pub fn read(xml: &mut Xml<'_>, equivalents: &mut Equivalents) -> Parsed<()> {
    while let Some(tag) = xml.child()? {
        let character = value(xml, tag, "analysis-chars", "char")?;
        while let Some(inner) = xml.child()? {
            let other = value(xml, inner, "char", "equiv-char")?;
            equivalents.entry(character).or_default().push(other);
            xml.text(inner)?;
        }
    }
    Ok(())
}

fn value<'a>(xml: &Xml<'a>, tag: Tag<'a>, parent: &str, name: &str) -> Parsed<char> {
    if tag.name != name {
        return Err(xml.misplaced(tag, parent, &[name]));
    }
    let value = xml.required(tag, "value")?;
    value.value.parse().map_err(|_| {
        Report::new(Code::Syntax, value.span, "this is not one character")
            .help("give each character an element of its own")
    })
}
