//! Splits twolc text into tokens. A whole pair such as `a:b` is one token, since blanks matter
//! inside it.

use super::ast::{Atom, PairOf, Term};
use crate::formats::tokens::{Kind, Tokens};
use crate::formats::{Env, Outcome};
use crate::source::{Code, Cursor, File, Parsed, Report};

pub enum TwolcToken {
    Mark(&'static str),
    Pair(PairOf),
    /// A rule's name, without its quotes.
    Quoted(String),
    /// `^2` or `^2,3`.
    Power(usize, usize),
}

impl Kind for TwolcToken {
    fn mark(&self) -> Option<&'static str> {
        if let TwolcToken::Mark(mark) = self {
            Some(mark)
        } else {
            None
        }
    }
}

pub const SECTIONS: [&str; 6] = [
    "Alphabet",
    "Diacritics",
    "Rule-variables",
    "Sets",
    "Definitions",
    "Rules",
];
const KEYWORDS: [&str; 7] = ["where", "in", "and", "matched", "mixed", "freely", "except"];
pub const ARROWS: [&str; 8] = ["<==>", "/<==", "<==", "==>", "<=>", "/<=", "<=", "=>"];
const MARKS: [&str; 20] = [
    "<[", "$.", "$", ";", "_", "|", "&", "-", "/", "=", "[", "]", "(", ")", "{", "}", "*", "+",
    "~", "\\",
];

pub fn tokens<'a>(env: &Env, file: &'a File) -> (Tokens<'a, TwolcToken>, Outcome<()>) {
    let mut cursor = Cursor::new(file);
    let mut tokens = vec![];
    let mut outcome = Ok(());
    let mut in_centre = false;
    loop {
        cursor.skip_blank(&['!']);
        if cursor.is_done() {
            return (Tokens::new(file, tokens, file.span(0, 0)), outcome);
        }
        let start = cursor.at;
        if cursor.eat("%\n") {
            let report = Report::new(
                Code::Ignored,
                file.span(start, start + 1),
                "this `%` escapes nothing, and is ignored as in hfst-twolc",
            );
            env.warn(report.help("write `%%` for the character"));
            continue;
        }
        let token = if in_centre && cursor.eat("]>") {
            Ok(TwolcToken::Mark("]>"))
        } else {
            token(&mut cursor)
        };
        match env.check(token) {
            Ok(token) => {
                in_centre = token.mark() == Some("<[")
                    || (in_centre && !matches!(token.mark(), Some("]>" | ";")));
                if let TwolcToken::Pair(pair) = &token {
                    warn_of_slip(env, pair, &cursor);
                }
                tokens.push((token, cursor.since(start)));
            }
            Err(failed) => outcome = Err(failed),
        }
    }
}

/// Warns where hfst-twolc misreads `pair`, which `cursor` has just taken.
fn warn_of_slip(env: &Env, pair: &PairOf, cursor: &Cursor<'_>) {
    let has_blank =
        |term: &Term| matches!(&term.atom, Atom::Word(text) if text.contains(' ') && text != " ");
    let report = if cursor.sees("<=") && !cursor.file.text[..cursor.at].ends_with([':', '?']) {
        Report::new(
            Code::Dialect,
            pair.span,
            "hfst-twolc takes the arrow's `<` for the end of this symbol",
        )
        .note("here it belongs to the arrow")
        .help("put a space before the arrow")
    } else if has_blank(&pair.upper) || pair.lower.as_ref().is_some_and(has_blank) {
        Report::new(
            Code::Dialect,
            pair.span,
            "this is one symbol with a blank in it, which hfst-twolc garbles",
        )
        .help("put a second blank after `% ` if the blank alone is meant")
    } else {
        return;
    };
    env.warn(report);
}

fn token(cursor: &mut Cursor<'_>) -> Parsed<TwolcToken> {
    let start = cursor.at;
    if let Some(mark) = cursor
        .eat_any(&ARROWS)
        .or_else(|| cursor.eat_any(&MARKS))
        .or_else(|| cursor.eat_any(&["Rule-variables"]))
    {
        return Ok(TwolcToken::Mark(mark));
    } else if cursor.eat("\"") {
        let name = cursor
            .eat_through(start, '"')
            .inspect_err(|_| cursor.at = start + 1)?;
        return Ok(TwolcToken::Quoted(name.into()));
    } else if cursor.eat("^") {
        let least = count(cursor)?;
        return Ok(TwolcToken::Power(
            least,
            if cursor.eat(",") {
                count(cursor)?
            } else {
                least
            },
        ));
    }
    let upper = term(cursor)?;
    let written = &cursor.file.text[start..cursor.at];
    if let Some(keyword) = SECTIONS
        .iter()
        .chain(&KEYWORDS)
        .find(|&&keyword| keyword == written && !cursor.sees(":"))
    {
        return Ok(TwolcToken::Mark(keyword));
    }
    let lower = if upper.atom != Atom::Edge && cursor.eat(":") {
        Some(term(cursor)?)
    } else {
        None
    };
    if lower
        .as_ref()
        .is_some_and(|lower| lower.span.start < lower.span.end)
        && cursor.eat(":")
    {
        return Err(Report::new(
            Code::Syntax,
            cursor.since(start),
            "this pair has a second `:`",
        )
        .help("put a space between pairs, or write `%:` for the character"));
    }
    Ok(TwolcToken::Pair(PairOf {
        upper,
        lower,
        span: cursor.since(start),
    }))
}

fn count(cursor: &mut Cursor<'_>) -> Parsed<usize> {
    cursor.eat_count().ok_or_else(|| {
        cursor
            .expected("a number after `^`")
            .help("write `%^` for the character")
    })
}

/// One side of a pair, which is [`Atom::Any`] if nothing is there.
fn term(cursor: &mut Cursor<'_>) -> Parsed<Term> {
    let start = cursor.at;
    let mut text = String::new();
    if !cursor.eat("?") {
        while let Some(next) = cursor.peek() {
            let special = next.is_ascii_whitespace() || "!;?:_|=[](){}*+$~-\"\\^/&".contains(next);
            if special || cursor.sees("<=") || cursor.sees("<[") {
                break;
            }
            text.push(cursor.eat_escaped('%')?);
        }
    }
    let atom = match &cursor.file.text[start..cursor.at] {
        "" | "?" => Atom::Any,
        "0" => Atom::Null,
        "#" => Atom::Hash,
        ".#." => Atom::Edge,
        _ => Atom::Word(text),
    };
    Ok(Term {
        atom,
        span: cursor.since(start),
    })
}
