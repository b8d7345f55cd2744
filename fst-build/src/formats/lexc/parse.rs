//! Parses lexc.

use std::sync::Arc;

use super::ast::{Document, Entry, Form, Lexicon, Word};
use super::symbols::unescape;
use crate::automata::{Flag, Weight};
use crate::formats::regex::Dialect;
use crate::formats::regex::ast::Expr;
use crate::formats::xre::{parse_definition, parse_expression};
use crate::formats::{Env, Outcome};
use crate::source::{Code, Cursor, File, Name, Parsed, Report, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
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

struct Parser<'a, 'e> {
    env: &'e Env,
    dialect: Dialect,
    cursor: Cursor<'a>,
    section: Section,
    document: Document<'a>,
    /// Under foma, the words and expressions since the last `;`.
    pending: Vec<(Word<'a>, Option<Form<'a>>)>,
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
fn word_in<'t>(text: &'t str, stops: &[u8]) -> &'t str {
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
    fn more(&mut self) -> bool {
        self.cursor.skip_blank(&['!']);
        !self.cursor.is_done() && self.section != Section::End
    }

    fn word(&mut self, stops: &[u8]) -> Word<'a> {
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
    fn heading(&self) -> Option<(&'static str, Section)> {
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

    fn entry(&mut self) -> Parsed<Entry<'a>> {
        const STOPS: &[u8] = b":;<\"";
        let start = self.cursor.here();
        let regex = if self.cursor.sees("<") {
            Some(self.regex()?)
        } else {
            None
        };
        // At most: upper, colon, lower, continuation.
        let mut items = [Word {
            text: "",
            span: start,
        }; 4];
        let mut count = 0;
        let mut last = start.to(self.cursor.here().before());
        // Where the first line of the entry ends.
        let mut line_end = None;
        while self.more() && !self.cursor.sees(";") && !self.cursor.sees("\"") {
            if count > 0 && self.cursor.file.text[last.end as usize..self.cursor.at].contains('\n')
            {
                line_end = line_end.or(Some(last));
            }
            if self
                .heading()
                .is_some_and(|(heading, _)| heading == "LEXICON")
                || (self.cursor.sees("<") && line_end.is_some())
            {
                return Err(Report::missing_semicolon(
                    line_end.unwrap_or(last),
                    "this entry",
                ));
            } else if self.cursor.sees("<") {
                return Err(Report::new(
                    Code::Syntax,
                    self.cursor.here(),
                    "`<` begins an expression, which must be the whole entry",
                )
                .help("write `%<` for the character"));
            }
            let at = self.cursor.at;
            let item = if self.cursor.eat(":") {
                Word {
                    text: ":",
                    span: self.cursor.since(at),
                }
            } else {
                self.word(STOPS)
            };

            items[count.min(3)] = item;
            count += 1;
            last = item.span;
            if count > 4 {
                break;
            }
        }
        let texts = items.map(|item| item.text);
        let form = match (regex, &texts[..count.min(4)]) {
            (_, [.., ":"]) | (_, []) => None,
            _ if count > 4 => None,
            (Some(regex), [_]) => Some(regex),
            (None, [_]) | (None, [":", _]) => Some(Form::Pair("", "")),
            (None, [both, _]) => Some(Form::Pair(both, both)),
            (None, [":", lower, _]) if *lower != ":" => Some(Form::Pair("", lower)),
            (None, [upper, ":", _]) if *upper != ":" => Some(Form::Pair(upper, "")),
            (None, [upper, ":", lower, _]) if *upper != ":" && *lower != ":" => {
                Some(Form::Pair(upper, lower))
            }
            _ => None,
        };
        let Some(form) = form else {
            return Err(match line_end {
                Some(last) => Report::missing_semicolon(last, "this entry"),
                None if count == 0 || texts[count.min(4) - 1] == ":" => Report::new(
                    Code::Syntax,
                    start.to(last),
                    "this entry has no continuation",
                )
                .help("name the next lexicon, or write `#` to end the word"),
                None => Report::new(
                    Code::Syntax,
                    start.to(last),
                    "this entry has too many parts",
                )
                .suggest(texts[0], ["LEXICON"])
                .or_help(
                    "write `upper:lower Next ;`, with `%` before any space or colon inside a word",
                ),
            });
        };
        let next = items[count - 1];
        let weight = self.gloss(&mut last)?;
        if !(self.more() && self.cursor.eat(";")) {
            return Err(Report::missing_semicolon(last, "this entry"));
        }

        Ok(Entry {
            form,
            next,
            weight,
            declared: usize::MAX,
            span: start.to(next.span),
        })
    }

    /// To foma an entry is the last two words before a `;`, on whatever lines they are. So it gets
    /// past stray text and a missing `;`, by losing all that comes before those two.
    fn foma_entry(&mut self) -> Parsed<Option<Entry<'a>>> {
        while self.more()
            && self.heading().is_none()
            && !self.cursor.sees(";")
            && !self.cursor.sees("\"")
        {
            let start = self.cursor.at;
            let (regex, text) = if self.cursor.sees("<") {
                (Some(self.regex()?), "")
            } else {
                (None, self.word(b";\"<").text)
            };
            self.pending.push((
                Word {
                    text,
                    span: self.cursor.since(start),
                },
                regex,
            ));
        }
        if !self.cursor.sees(";") && !self.cursor.sees("\"") {
            // A heading doesn't make foma forget a word.
            return Ok(None);
        }
        let Some((next, None)) = self.pending.pop() else {
            self.pending.clear();
            return Err(Report::new(
                Code::Syntax,
                self.cursor.here(),
                "this entry has no continuation",
            )
            .help("name the next lexicon, or write `#` to end the word"));
        };
        let (word, regex) = self.pending.pop().unwrap_or((
            Word {
                text: "",
                span: next.span,
            },
            None,
        ));
        self.leave_out();
        if regex.is_none() && self.env.files.text(word.span.to(next.span)).contains('\n') {
            let report = Report::new(
                Code::Ignored,
                word.span,
                "foma takes this for the start of the entry on a later line",
            );
            self.env.warn(
                report
                    .also(next.span, "with this as its continuation")
                    .help("comments start with `!`, and each entry ends in `;`"),
            );
        }
        let mut last = next.span;
        let weight = self.gloss(&mut last)?;
        if !(self.more() && self.cursor.eat(";")) {
            return Err(Report::missing_semicolon(last, "this entry"));
        }
        // The first colon divides the sides, and any later one is a letter.
        let upper = word_in(word.text, b":");
        let form = regex.unwrap_or(Form::Pair(
            upper,
            word.text.get(upper.len() + 1..).unwrap_or(upper),
        ));
        Ok(Some(Entry {
            form,
            next,
            weight,
            declared: self.document.multichars.len(),
            span: word.span.to(next.span),
        }))
    }

    /// Warns of the words that foma has read and will make no entry of.
    fn leave_out(&mut self) {
        if let (Some((first, _)), Some((last, _))) = (self.pending.first(), self.pending.last()) {
            let report = Report::new(
                Code::Ignored,
                first.span.to(last.span),
                "this is not part of an entry, so foma leaves it out",
            );
            self.env.warn(report.help(
                "end each entry with `;`; comments start with `!`, and a space in a word is written `% `",
            ));
        }
        self.pending.clear();
    }

    /// Takes any gloss, and gives the weight that it states.
    fn gloss(&mut self, last: &mut Span) -> Parsed<Weight> {
        let start = self.cursor.at;
        if !self.cursor.eat("\"") {
            return Ok(Weight::FREE);
        }
        let gloss = self.cursor.eat_through(start, '"')?;
        *last = self.cursor.since(start);
        let Some((_, stated)) = gloss.split_once("weight:") else {
            return Ok(Weight::FREE);
        };
        let number = stated
            .trim_ascii_start()
            .split(|c: char| !c.is_ascii_digit() && !"-+.e".contains(c))
            .next()
            .unwrap_or_default();
        let fault = || {
            Report::new(Code::Syntax, *last, "expected a number after `weight:`")
                .help("write it as in `\"weight: 1.5\"`")
        };
        number.parse().ok().and_then(Weight::new).ok_or_else(fault)
    }

    fn regex(&mut self) -> Parsed<Form<'a>> {
        let open = self.cursor.here();
        self.cursor.bump();
        let start = self.cursor.at;
        loop {
            let at = self.cursor.at;
            if self.cursor.eat_any(&["^>", "->", "=>", "@>"]).is_some() {
                continue;
            }
            match self.cursor.bump() {
                Some('>') => break,
                Some('%') => _ = self.cursor.bump(),
                Some('"') => _ = self.cursor.eat_through(at, '"')?,
                Some('{') => _ = self.cursor.eat_through(at, '}')?,
                // To foma, a `>` later on the line ends the expression all the same.
                Some('!') if self.dialect != Dialect::Foma => _ = self.cursor.eat_line(),
                Some('!') if !{ self.cursor }.eat_line().contains('>') => {
                    _ = self.cursor.eat_line()
                }
                None | Some(';') => return Err(Report::unclosed(open, "<", '>')),
                _ => {}
            }
        }
        let mut inner = Cursor::over(
            self.cursor.file,
            &self.cursor.file.text[start..self.cursor.at - 1],
        );
        Ok(Form::Regex(Box::new(parse_expression(
            self.env,
            &mut inner,
            self.dialect,
            false,
        )?)))
    }
}
