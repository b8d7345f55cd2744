//! Parses one entry of a `LEXICON`, as HFST does or as foma does.

use super::ast::{Entry, Form, Word};
use super::parse::{Parser, word_in};
use crate::automata::Weight;
use crate::formats::regex::Dialect;
use crate::formats::xre::parse_expression;
use crate::source::{Code, Cursor, Parsed, Report, Span};

fn no_continuation(span: Span) -> Box<Report> {
    Report::new(Code::Syntax, span, "this entry has no continuation")
        .help("name the next lexicon, or write `#` to end the word")
}

impl<'a> Parser<'a, '_> {
    pub fn entry(&mut self) -> Parsed<Entry<'a>> {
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
                None if count == 0 || texts[count.min(4) - 1] == ":" => {
                    no_continuation(start.to(last))
                }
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
        let weight = self.ending(last)?;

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
    pub fn foma_entry(&mut self) -> Parsed<Option<Entry<'a>>> {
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
            return Err(no_continuation(self.cursor.here()));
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
        let weight = self.ending(next.span)?;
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
    pub fn leave_out(&mut self) {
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

    /// Takes what follows the `last` word of an entry, and gives the entry's weight.
    fn ending(&mut self, mut last: Span) -> Parsed<Weight> {
        let weight = self.gloss(&mut last)?;
        if !(self.more() && self.cursor.eat(";")) {
            return Err(Report::missing_semicolon(last, "this entry"));
        }
        Ok(weight)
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
