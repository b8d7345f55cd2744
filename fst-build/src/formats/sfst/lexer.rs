//! Splits SFST text into tokens. A line's end is a token, and so is a whole range in brackets.

use super::ast::{Member, Range};
use crate::automata::{Sym, Symbols};
use crate::formats::tokens::{Kind, Tokens};
use crate::formats::{Env, Outcome};
use crate::source::{Code, Cursor, File, Name, Parsed, Report};

pub enum SfstToken {
    Mark(&'static str),
    Range(Range),
    Variable(Name),
    /// `#name# = members`, a whole statement.
    AssignRange(Name, Vec<Member>),
    Quoted(String),
    Include(String),
}

impl Kind for SfstToken {
    fn mark(&self) -> Option<&'static str> {
        if let SfstToken::Mark(mark) = self {
            Some(mark)
        } else {
            None
        }
    }
}

pub const REPLACES: [&str; 8] = ["^->?", "_->?", "/->?", "\\->?", "^->", "_->", "/->", "\\->"];
pub const ARROWS: [&str; 9] = [
    "^<=>", "_<=>", "<=>", "^<=", "_<=", "^=>", "_=>", "<=", "=>",
];
#[rustfmt::skip]
const MARKS: [&str; 24] = [
    "||", "<<", ">>", "__", "^_", "|", "&", "-", "!", "?", "*", "+", "^", "_", "(", ")", "{", "}", ":", "=", ",", "]", "\n", "ALPHABET",
];

pub fn tokens<'a>(env: &Env, file: &'a File) -> (Tokens<'a, SfstToken>, Outcome<()>) {
    let mut cursor = Cursor::new(file);
    let mut tokens = vec![];
    let mut outcome = Ok(());
    loop {
        skip(&mut cursor);
        let start = cursor.at;
        if cursor.is_done() {
            return (Tokens::new(file, tokens, file.span(0, 0)), outcome);
        }
        let begins_line = matches!(tokens.last(), None | Some((SfstToken::Mark("\n"), _)));
        match env.check(token(&mut cursor, &env.symbols, begins_line)) {
            Ok(token) => tokens.push((token, cursor.since(start))),
            Err(failed) => {
                outcome = Err(failed);
                cursor.eat_line();
            }
        }
    }
}

fn blanks(cursor: &mut Cursor<'_>) {
    cursor.eat_while(|character| character == ' ' || character == '\t');
}

/// Skips blanks, comments, and line ends that a backslash quotes, even from inside or before a
/// comment.
fn skip(cursor: &mut Cursor<'_>) {
    loop {
        blanks(cursor);
        let mut ahead = *cursor;
        let mut continues = ahead.eat("\\");
        blanks(&mut ahead);
        if ahead.sees("%") && (!continues || ahead.at > cursor.at + 1) {
            continues |= ahead.eat_line().trim_ascii_end().ends_with('\\');
            *cursor = ahead;
        }
        if !(continues && ahead.eat("\n")) {
            return;
        }
        *cursor = ahead;
        // A line that is all comment doesn't end a continued one.
        while cursor
            .rest()
            .trim_start_matches([' ', '\t'])
            .starts_with('%')
        {
            cursor.eat_line();
            cursor.bump();
        }
    }
}

/// Takes a name between two `mark`s.
fn variable(cursor: &mut Cursor<'_>, mark: char) -> Option<Name> {
    let start = cursor.at;
    let mut ahead = *cursor;
    ahead.bump().filter(|&first| first == mark)?;
    let mut escaped = false;
    let text = ahead.eat_while(|next| {
        let plain = next != mark
            && (next.is_alphanumeric() || "!&()+,-./:;<=>?@[]^_|~'*#$\\".contains(next));
        let quoted = std::mem::replace(&mut escaped, false);
        escaped = next == '\\' && !quoted;
        plain || (quoted && next != '\n')
    });
    ahead
        .bump()
        .filter(|&last| last == mark && !text.is_empty())?;
    // `[#] a [#]` has no variable in it.
    (!text.contains(']') || text.contains('[') && text.find('[') < text.find(']'))
        .then(|| *cursor = ahead)?;
    Some(Name {
        text: format!("{mark}{text}{mark}"),
        span: cursor.since(start),
    })
}

fn token(cursor: &mut Cursor<'_>, symbols: &Symbols, begins_line: bool) -> Parsed<SfstToken> {
    let start = cursor.at;
    if begins_line && cursor.eat("#include") {
        blanks(cursor);
        let open = cursor.at;
        return if cursor.eat("\"") {
            Ok(SfstToken::Include(cursor.eat_through(open, '"')?.into()))
        } else {
            Err(cursor.expected("a file's name in double quotes"))
        };
    } else if cursor.eat("#include \"") {
        let report = Report::new(
            Code::Unsupported,
            cursor.since(start),
            "`#include` inside a statement is not supported",
        );
        return Err(
            report.help("assign a variable in that file, and include it before this statement")
        );
    } else if begins_line && cursor.eat("#use ") {
        // It only chooses how SFST minimises.
        cursor.eat_line();
        return Ok(SfstToken::Mark("\n"));
    } else if let Some(name) = variable(cursor, '$') {
        return Ok(SfstToken::Variable(name));
    } else if let Some(name) = variable(cursor, '#') {
        blanks(cursor);
        if !(begins_line && cursor.eat("=")) {
            return Err(Report::new(
                Code::Syntax,
                name.span,
                "a range variable must stand in brackets",
            )
            .help(format!("write `[{}]`", name.text)));
        }
        return Ok(SfstToken::AssignRange(
            name,
            members(cursor, symbols, "\n")?,
        ));
    } else if cursor.eat("\"") {
        return Ok(SfstToken::Quoted(cursor.eat_through(start, '"')?.into()));
    } else if cursor.eat("[") {
        let open = cursor.since(start);
        let negated = cursor.eat("^");
        let members = members(cursor, symbols, "]")?;
        return match &members[..] {
            _ if !cursor.eat("]") => Err(Report::unclosed(open, "[", ']')),
            [Member::Variable(name)] if name.text.starts_with("#=") && !negated => {
                Ok(SfstToken::Range(Range::Agreeing(name.clone())))
            }
            _ => Ok(SfstToken::Range(Range::Listed { members, negated })),
        };
    } else if cursor.eat(".") {
        return Ok(SfstToken::Range(Range::Any));
    }
    let tag = multichar(&mut { *cursor }).is_some_and(|name| name != "<=>");
    if !tag
        && let Some(mark) = cursor
            .eat_any(&REPLACES)
            .or_else(|| cursor.eat_any(&ARROWS))
            .or_else(|| cursor.eat_any(&MARKS))
    {
        return Ok(SfstToken::Mark(mark));
    }
    Ok(SfstToken::Range(Range::Listed {
        members: vec![Member::Symbol(symbol(cursor, symbols)?)],
        negated: false,
    }))
}

/// Takes a symbol in angle brackets.
fn multichar(cursor: &mut Cursor<'_>) -> Option<String> {
    let mut ahead = *cursor;
    let mut name = String::from('<');
    ahead.eat("<").then_some(())?;
    while !ahead.eat(">") {
        ahead
            .peek()
            .filter(|&next| !next.is_ascii_whitespace() && next != '<')?;
        name.push(ahead.eat_escaped('\\').ok()?);
    }
    *cursor = ahead;
    Some(name + ">")
}

fn symbol(cursor: &mut Cursor<'_>, symbols: &Symbols) -> Parsed<Sym> {
    let start = cursor.at;
    if let Some(name) = multichar(cursor) {
        return Ok(if name == "<>" {
            Sym::EPSILON
        } else {
            symbols.text(&name)
        });
    } else if !(cursor
        .peek_second()
        .is_some_and(|next| next.is_ascii_digit())
        && cursor.eat("\\"))
    {
        return cursor.eat_escaped('\\').map(Sym::char);
    }
    let character = cursor
        .eat_count()
        .and_then(|code| char::from_u32(code.try_into().ok()?));
    character.map(Sym::char).ok_or_else(|| {
        Report::new(
            Code::Syntax,
            cursor.since(start),
            "no character has this code",
        )
        .help("give its Unicode number in decimal")
    })
}

fn members(cursor: &mut Cursor<'_>, symbols: &Symbols, end: &str) -> Parsed<Vec<Member>> {
    let mut members = vec![];
    loop {
        // In brackets, `%` is a character.
        if end == "]"
            && !cursor
                .rest()
                .trim_start_matches([' ', '\t'])
                .starts_with('\\')
        {
            blanks(cursor)
        } else {
            skip(cursor)
        }
        let start = cursor.at;
        if cursor.is_done() || cursor.sees(end) || cursor.sees("\n") {
            return Ok(members);
        } else if let Some(name) = variable(cursor, '#') {
            members.push(Member::Variable(name));
            continue;
        }
        let first = symbol(cursor, symbols)?;
        let mut ahead = *cursor;
        blanks(&mut ahead);
        let has_dash = first.as_char().is_some() && ahead.eat("-");
        blanks(&mut ahead);
        let ranged = has_dash && !ahead.sees(end) && !ahead.is_done();
        let mut last = first;
        if ranged {
            *cursor = ahead;
            last = symbol(cursor, symbols)?;
        }
        members.push(match (first.as_char(), last.as_char()) {
            _ if !ranged => Member::Symbol(first),
            (Some(first), Some(last)) if first <= last => Member::Span(first, last),
            _ => {
                return Err(Report::new(
                    Code::Syntax,
                    cursor.since(start),
                    "this range has no characters",
                )
                .help("write `\\-` for the character"));
            }
        });
    }
}
