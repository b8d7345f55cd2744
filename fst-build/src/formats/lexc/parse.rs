//! Parses the sections of lexc. The entries of a `LEXICON` are read by [`super::entries`].

use std::sync::Arc;

use super::ast::{Document, Form, Lexicon, Word};
use super::symbols::unescape;
use crate::automata::Flag;
use crate::formats::regex::Dialect;
use crate::formats::regex::ast::Expr;
use crate::formats::xre::parse_definition;
use crate::formats::{Env, Outcome};
use crate::source::{Code, Cursor, File, Name, Parsed, Report};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Start,
    Multichars,
    /// Lexicons for `hfst-lexc --withFlags` to leave alone, which changes no word.
    NoFlags,
    Definitions,
    Lexicon,
    End,
}

const HEADINGS: [(&str, Section); 10] = [
    ("NOFLAGS", Section::NoFlags),
    ("NoFlags", Section::NoFlags),
    ("LEXICON", Section::Lexicon),
    ("Lexicon", Section::Lexicon),
    ("Multichar_Symbols", Section::Multichars),
    ("MULTICHAR_SYMBOLS", Section::Multichars),
    ("Alphabets", Section::Multichars),
    ("Definitions", Section::Definitions),
    ("DEFINITIONS", Section::Definitions),
    ("END", Section::End),
];

pub struct Parser<'a, 'e> {
    pub env: &'e Env,
    pub dialect: Dialect,
    pub cursor: Cursor<'a>,
    section: Section,
    pub document: Document<'a>,
    /// Under foma, the words and expressions since the last `;`.
    pub pending: Vec<(Word<'a>, Option<Form<'a>>)>,
}

pub fn parse<'a>(env: &Env, files: &'a [Arc<File>], dialect: Dialect) -> Outcome<Document<'a>> {
    let mut parser = Parser {
        env,
        dialect,
        cursor: Cursor::new(&files[0]),
        section: Section::Start,
        document: Document::default(),
        pending: vec![],
    };
    let mut outcome = Ok(());
    for file in files {
        parser.cursor = Cursor::new(file);
        if parser.section == Section::End {
            env.warn(
                Report::new(
                    Code::Ignored,
                    file.span(0, 0),
                    "this file comes after `END`, and is skipped",
                )
                .help("remove that `END`"),
            );
        }
        while parser.more() {
            let start = parser.cursor.at;
            if let Err(report) = parser.statement() {
                outcome = Err(env.error(report));
                parser.cursor.at = start;
                parser.cursor.eat_line();
                // Text before the first heading would otherwise be an error on every line.
                parser.section = if parser.section == Section::Start {
                    Section::Multichars
                } else {
                    parser.section
                };
            }
        }
    }
    parser.leave_out();
    if outcome.is_ok() && parser.document.lexicons.is_empty() {
        let report = Report::new(Code::NoResult, files[0].span(0, 0), "there is no `LEXICON`");
        return Err(env.error(report.help("begin the entries with `LEXICON Root`")));
    }
    outcome.map(|()| parser.document)
}

/// `text` up to a blank, a comment or one of `stops`, with whatever is escaped.
pub fn word_in<'t>(text: &'t str, stops: &[u8]) -> &'t str {
    up_to(text, |byte| {
        byte.is_ascii_whitespace() || byte == b'!' || stops.contains(&byte)
    })
}

/// `text` up to a byte that `stops` it and is not escaped.
#[inline]
fn up_to(text: &str, stops: impl Fn(u8) -> bool) -> &str {
    let bytes = text.as_bytes();
    let mut length = 0;
    while let Some(&byte) = bytes.get(length).filter(|&&byte| !stops(byte)) {
        length += if byte == b'%' && bytes.get(length + 1).is_some_and(|&next| next != b'\n') {
            2
        } else {
            1
        };
    }
    &text[..length]
}

impl<'a> Parser<'a, '_> {
    pub fn more(&mut self) -> bool {
        self.cursor.skip_blank(&['!']);
        !self.cursor.is_done() && self.section != Section::End
    }

    pub fn word(&mut self, stops: &[u8]) -> Word<'a> {
        let start = self.cursor.at;
        let text = word_in(self.cursor.rest(), stops);
        self.cursor.at += text.len();
        if self.dialect == Dialect::Hfst && text.contains('@') {
            self.check_flags(text);
        }
        Word {
            text,
            span: self.cursor.since(start),
        }
    }

    /// `hfst-lexc` keeps a `%` in a flag, so one that nothing calls for makes another symbol of it.
    fn check_flags(&self, word: &str) {
        for (at, _) in word.match_indices('@') {
            let Some(length) = word[at + 1..].find('@') else {
                break;
            };
            let written = &word[at..at + length + 2];
            let is_needless = |escaped: &str| {
                escaped.starts_with(|next: char| {
                    next.is_ascii_alphabetic() || next == '.' || next == '@'
                })
            };
            if written.split('%').skip(1).any(is_needless)
                && Flag::parse(&unescape(written)).is_some()
            {
                let report = Report::new(
                    Code::Dialect,
                    self.cursor.file.span_of(written),
                    "hfst-lexc keeps the `%` in this flag, and so takes it for another symbol",
                );
                self.env
                    .warn(report.note("here it only escapes").help("remove the `%`"));
            }
        }
    }

    /// The section that begins here. The same words can also begin an entry, which has a `;` soon
    /// after.
    pub fn heading(&self) -> Option<(&'static str, Section)> {
        let rest = self.cursor.rest();
        let &(heading, section) = HEADINGS.iter().find(|(heading, _)| {
            rest.as_bytes().first() == heading.as_bytes().first() && rest.starts_with(heading)
        })?;
        let after = &rest[heading.len()..];
        let line = after.split(['\n', '!']).next().unwrap_or_default();
        let is_entry = match heading {
            "LEXICON" => false,
            "END" => !line.trim_ascii().is_empty(),
            _ => {
                self.section == Section::Lexicon
                    && line
                        .split_once(';')
                        .is_some_and(|(before, _)| before.split_ascii_whitespace().count() < 2)
            }
        };
        let stands_alone = after
            .chars()
            .next()
            .is_none_or(|next| next.is_ascii_whitespace() || next == '!');
        // foma needs no blank after the first heading.
        let is_first = self.dialect == Dialect::Foma
            && (self.section, section) == (Section::Start, Section::Multichars);
        ((stands_alone || is_first) && !is_entry).then_some((heading, section))
    }

    fn statement(&mut self) -> Parsed<()> {
        if let Some((heading, section)) = self.heading() {
            let start = self.cursor.at;
            self.cursor.eat(heading);
            self.section = section;
            if section == Section::Lexicon {
                let span = self.cursor.since(start);
                self.cursor
                    .eat_while(|character| character == ' ' || character == '\t');
                let mut name = self.word(b";");
                if name.text.is_empty() && self.dialect == Dialect::Foma && self.more() {
                    name = self.word(b";");
                    let report = Report::new(
                        Code::Ignored,
                        span,
                        format!(
                            "this lexicon has no name, so foma takes `{}` for it",
                            name.text
                        ),
                    );
                    self.env.warn(report.help("put the name on the same line"));
                }
                self.document.lexicons.push(Lexicon {
                    name,
                    entries: vec![],
                });
                if name.text.is_empty() {
                    return Err(Report::new(Code::Syntax, span, "this lexicon has no name")
                        .help("put the name on the same line"));
                }
            }
            return Ok(());
        }
        match self.section {
            Section::Multichars => {
                let symbol = self.word(b"");
                self.compare_declaration_with_foma(symbol);
                self.document.multichars.push(symbol);
            }
            Section::NoFlags => _ = self.word(b""),
            Section::Definitions => {
                let name = self.word(b"=;");
                if !(self.more() && self.cursor.eat("=")) {
                    return Err(self
                        .cursor
                        .expected("`=`")
                        .suggest(name.text, ["LEXICON"])
                        .or_help("write a definition as `Name = expression ;`"));
                }
                let name = Name {
                    text: unescape(name.text).into(),
                    span: name.span,
                };
                let expr = self.definition(&name)?;
                self.document
                    .definitions
                    .extend(expr.map(|expr| (name, expr)));
            }
            Section::Lexicon => {
                let entry = if self.dialect == Dialect::Foma {
                    self.foma_entry()?
                } else {
                    Some(self.entry()?)
                };
                if let Some(lexicon) = self.document.lexicons.last_mut() {
                    lexicon.entries.extend(entry);
                }
            }
            _ => {
                let word = self.word(b"");
                return Err(Report::new(
                    Code::Syntax,
                    word.span,
                    format!(
                        "expected `Multichar_Symbols` or `LEXICON`, found `{}`",
                        word.text
                    ),
                )
                .suggest(word.text, ["LEXICON", "Multichar_Symbols", "Definitions"])
                .or_help("comments start with `!`"));
            }
        }
        Ok(())
    }

    fn compare_declaration_with_foma(&self, symbol: Word<'_>) {
        let has_bare_zero = up_to(symbol.text, |byte| byte == b'0').len() < symbol.text.len();
        if self.dialect == Dialect::Foma && has_bare_zero && symbol.text.len() > 1 {
            let message = format!("foma 0.10 drops the bare `0` from `{}`", symbol.text);
            let report = Report::new(Code::DiffersFromFoma, symbol.span, message)
                .note("here the symbol is kept as it is written");
            self.env
                .warn(report.help("write `%0`, here and in the entries"));
        }
    }

    /// What follows the `=`. To foma it ends at a `;` on the same line, even after a `!` or `#`.
    fn definition(&mut self, name: &Name) -> Parsed<Option<Expr>> {
        let line = up_to(self.cursor.rest(), |byte| b";\n\"{".contains(&byte));
        let text = self
            .cursor
            .rest()
            .get(..line.len() + 1)
            .filter(|text| text.ends_with(';'));
        let Some(text) = text.filter(|_| self.dialect == Dialect::Foma) else {
            return parse_definition(self.env, &mut self.cursor, self.dialect, name, || true);
        };
        self.cursor.at += text.len();
        parse_definition(
            self.env,
            &mut Cursor::over(self.cursor.file, text),
            self.dialect,
            name,
            || true,
        )
    }
}
