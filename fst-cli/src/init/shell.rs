//! Splits a line of a recipe into its commands, as the shell would.

/// One program with its arguments.
#[derive(Default)]
pub struct Command {
    pub words: Vec<String>,
    /// The file after `<`.
    pub input: Option<String>,
    /// The file after `>`, and whether that was `>>`.
    pub output: Option<(String, bool)>,
}

enum Token {
    Word(String),
    Operator(&'static str),
}

const OPERATORS: [&str; 8] = ["2>", ">>", "&&", "||", "|", ">", "<", ";"];

fn tokens(mut line: &str) -> Vec<Token> {
    let mut tokens = vec![];
    loop {
        line = line.trim_start();
        if line.is_empty() || line.starts_with('#') {
            return tokens;
        } else if let Some(operator) = OPERATORS
            .into_iter()
            .find(|operator| line.starts_with(operator))
        {
            tokens.push(Token::Operator(operator));
            line = &line[operator.len()..];
        } else {
            let (text, rest) = word(line);
            tokens.push(Token::Word(text));
            line = rest;
        }
    }
}

/// The first word of `line` without its quotes, and the rest.
fn word(line: &str) -> (String, &str) {
    let mut word = String::new();
    let mut quote = None;
    let mut characters = line.char_indices().peekable();
    while let Some((place, next)) = characters.next() {
        match (quote, next) {
            (None, '"' | '\'' | '`') => quote = Some(next),
            (None, _) if next.is_whitespace() || "|<>;".contains(next) => {
                return (unechoed(word), &line[place..]);
            }
            (Some(open), _) if next == open => quote = None,
            (None | Some('"'), '\\') => {
                let escaped = characters
                    .next_if(|&(_, escaped)| quote.is_none() || "\"\\$`".contains(escaped));
                word.push(escaped.map_or(next, |(_, escaped)| escaped));
            }
            _ => word.push(next),
        }
    }
    (unechoed(word), "")
}

/// Makefiles write `` `echo FILE` `` for a file, and giella-core tidies that name with `sed`.
fn unechoed(word: String) -> String {
    let echoed = word
        .strip_prefix("echo ")
        .and_then(|rest| rest.split('|').next());
    echoed.map_or(word.clone(), |name| name.trim().into())
}

/// The pipelines of `line`. Of an `if`, only the first branch is taken.
pub fn pipelines(line: &str) -> Vec<Vec<Command>> {
    let mut all = vec![];
    let mut pipeline = vec![];
    let mut command = Command::default();
    let mut tokens = tokens(line).into_iter().chain([Token::Operator(";")]);
    while let Some(token) = tokens.next() {
        let mut file = || match tokens.next() {
            Some(Token::Word(name)) => Some(name),
            _ => None,
        };
        match token {
            Token::Word(word) if command.words.is_empty() && word == "then" => {}
            Token::Word(word) if command.words.is_empty() && word == "else" => break,
            Token::Word(word) => command.words.push(word),
            Token::Operator("2>") => _ = file(),
            Token::Operator("<") => command.input = file(),
            Token::Operator(operator @ (">" | ">>")) => {
                command.output = file().map(|name| (name, operator == ">>"))
            }
            Token::Operator(operator) => {
                let done = std::mem::take(&mut command);
                pipeline.extend(Some(done).filter(|done| {
                    done.words
                        .first()
                        .is_some_and(|first| first != "if" && first != "fi")
                }));
                if operator != "|" && !pipeline.is_empty() {
                    all.push(std::mem::take(&mut pipeline));
                }
            }
        }
    }
    all
}

/// The options and the operands of a command.
pub struct Arguments<'a> {
    options: Vec<(&'a str, &'a str)>,
    pub operands: Vec<&'a str>,
}

impl<'a> Arguments<'a> {
    /// The options in `with_value` take the next word.
    pub fn new(words: &'a [String], with_value: &[&str]) -> Self {
        let mut arguments = Arguments {
            options: vec![],
            operands: vec![],
        };
        let mut words = words.iter().map(String::as_str);
        while let Some(word) = words.next() {
            if word == "-" || !word.starts_with('-') {
                arguments.operands.push(word);
            } else if with_value.contains(&word) {
                arguments
                    .options
                    .push((word, words.next().unwrap_or_default()));
            } else {
                arguments
                    .options
                    .push(word.split_once('=').unwrap_or((word, "")));
            }
        }
        arguments
    }

    /// The values of the option that has any of `names`.
    pub fn all(&self, names: &[&str]) -> Vec<&'a str> {
        let given = self.options.iter().filter(|(name, _)| names.contains(name));
        given.map(|&(_, value)| value).collect()
    }

    pub fn get(&self, names: &[&str]) -> Option<&'a str> {
        self.all(names).pop()
    }
}
