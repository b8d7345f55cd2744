//! Splits lexd text into lines and blocks.

use std::sync::Arc;

use super::ast::{Block, Document};
use crate::formats::{Env, Outcome};
use crate::source::{Code, Cursor, File, Name, Parsed, Report};

pub struct Parser<'a> {
    pub env: &'a Env,
    pub document: Document,
    pub depth: usize,
    /// The lines under a faulty heading can't be understood.
    lost: bool,
}

pub fn parse(env: &Env, files: &[Arc<File>]) -> (Document, Outcome<()>) {
    let document = Document {
        start: files.first().map(|file| file.span(0, 0)),
        ..Document::default()
    };
    let mut parser = Parser {
        env,
        document,
        depth: 0,
        lost: false,
    };
    let mut outcome = Ok(());
    for file in files {
        for line in file
            .text
            .lines()
            .map(content)
            .filter(|line| !line.is_empty())
        {
            parser.depth = 0;
            outcome = env
                .check(parser.line(Cursor::over(file, line)))
                .and(outcome);
        }
    }
    (parser.document, outcome)
}

/// A line without its comment and outer blanks.
fn content(line: &str) -> &str {
    let mut end = 0;
    let mut escaped = false;
    for (index, character) in line.char_indices() {
        if !escaped && character == '#' {
            break;
        } else if escaped || !is_blank(character) {
            end = index + character.len_utf8();
        }
        escaped = !escaped && character == '\\';
    }
    line[..end].trim_start_matches(is_blank)
}

#[inline]
pub fn is_blank(character: char) -> bool {
    character.is_whitespace()
}

pub fn name(cursor: &mut Cursor<'_>, what: &str) -> Parsed<Name> {
    let start = cursor.at;
    let text = cursor.eat_while(is_name_part);
    if text.is_empty() {
        Err(cursor.expected(what))
    } else {
        Ok(Name {
            text: text.into(),
            span: cursor.since(start),
        })
    }
}

pub fn is_name_part(character: char) -> bool {
    !is_blank(character) && !":[]()?*+|<>".contains(character)
}

/// A column number or count in parentheses, if one is next.
pub fn number(cursor: &mut Cursor<'_>) -> Parsed<Option<usize>> {
    let start = cursor.at;
    let mut ahead = *cursor;
    let digits = if ahead.eat("(") {
        ahead.eat_while(|c| c.is_ascii_digit())
    } else {
        ""
    };
    if digits.is_empty() || !ahead.eat(")") {
        return Ok(None);
    }
    *cursor = ahead;
    let fault = |message| Report::new(Code::Columns, cursor.since(start), message);
    match digits.parse() {
        Ok(0) => Err(fault("columns are counted from 1").help("write `(1)` for the first column")),
        Ok(number) => Ok(Some(number)),
        Err(_) => Err(fault("this column number is too large")),
    }
}

impl Parser<'_> {
    fn line(&mut self, mut cursor: Cursor<'_>) -> Parsed<()> {
        let mut ahead = cursor;
        let keyword = ahead.eat_while(|c| !is_blank(c));
        if matches!(keyword, "PATTERNS" | "PATTERN" | "LEXICON" | "ALIAS") {
            self.lost = true;
            let block = self.heading(keyword, &mut ahead)?;
            self.document.blocks.push(block);
            if !ahead.is_done() {
                ahead.eat_while(is_blank);
                return Err(ahead
                    .expected("the end of the line")
                    .help("a heading stands on a line of its own"));
            }
            self.lost = false;
            return Ok(());
        } else if self.lost {
            return Ok(());
        }
        let mut block = self.document.blocks.pop();
        let result = match &mut block {
            Some(Block::Patterns { lines, .. }) => {
                self.pattern_line(&mut cursor).map(|line| lines.push(line))
            }
            Some(Block::Lexicon {
                name,
                columns,
                defaults,
                entries,
            }) => self
                .entry(&mut cursor, name, *columns, defaults)
                .map(|entry| entries.push(entry)),
            _ => {
                self.lost = true;
                let message = format!(
                    "expected `PATTERNS`, `PATTERN`, `LEXICON` or `ALIAS`, found `{keyword}`"
                );
                Err(
                    Report::new(Code::Syntax, cursor.file.span_of(keyword), message)
                        .suggest(keyword, ["PATTERNS", "PATTERN", "LEXICON", "ALIAS"])
                        .or_help("patterns and entries go under a heading"),
                )
            }
        };
        self.document.blocks.extend(block);
        result
    }

    fn heading(&mut self, keyword: &str, cursor: &mut Cursor<'_>) -> Parsed<Block> {
        let next_name = |cursor: &mut Cursor<'_>| {
            cursor.eat_while(is_blank);
            name(cursor, &format!("a name after `{keyword}`"))
        };
        Ok(match keyword {
            "PATTERNS" => Block::Patterns {
                name: None,
                lines: vec![],
            },
            "PATTERN" => Block::Patterns {
                name: Some(next_name(cursor)?),
                lines: vec![],
            },
            "ALIAS" => Block::Alias {
                of: next_name(cursor)?,
                name: next_name(cursor)?,
            },
            _ => {
                let name = next_name(cursor)?;
                // lexd passes over blanks and doubled brackets before the count.
                let mut ahead = *cursor;
                ahead.eat_while(is_blank);
                while ahead.sees("((") {
                    ahead.bump();
                }
                let columns = number(&mut ahead)?
                    .inspect(|_| *cursor = ahead)
                    .unwrap_or(1);
                let mut defaults = vec![];
                if cursor.sees("[") {
                    self.tag_list(cursor, &[], &mut defaults)?;
                }
                if cursor.sees(":[") {
                    cursor.bump();
                    self.tag_list(cursor, &[], &mut defaults)?;
                }
                Block::Lexicon {
                    name,
                    columns,
                    defaults,
                    entries: vec![],
                }
            }
        })
    }
}
