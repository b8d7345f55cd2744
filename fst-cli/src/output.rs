//! Talking to the user, and ending.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use fst_build::__private::printable;
use fst_build::{Diagnostic, Diagnostics};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Work that ends sooner than this shows no progress at all.
const TICK: Duration = Duration::from_millis(300);
/// A message quotes so many characters of a word, which is enough to find it.
const MAX_QUOTED: usize = 40;

pub enum Failure {
    /// The user has been told already.
    Reported,
    Faulty(Diagnostics),
    Message(String),
    Usage(String),
    /// Nobody reads the output any more, which is no fault.
    ClosedPipe,
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Failure::ClosedPipe
        } else {
            Failure::Message(error.to_string())
        }
    }
}

impl From<fst_stream::Error> for Failure {
    fn from(error: fst_stream::Error) -> Failure {
        match error {
            fst_stream::Error::Io(error) => error.into(),
            other => Failure::Message(other.to_string()),
        }
    }
}

impl From<Diagnostics> for Failure {
    fn from(errors: Diagnostics) -> Failure {
        Failure::Faulty(errors)
    }
}

impl Failure {
    /// For a command that reads text, a source of no known format is most likely that text.
    pub fn for_reader_of_text(self) -> Failure {
        let Failure::Faulty(errors) = &self else {
            return self;
        };
        let unknown = errors.iter().find(|error| error.code() == "unknown-format");
        let Some((error, file)) =
            unknown.and_then(|error| Some((error, error.message().split('`').nth(1)?)))
        else {
            return self;
        };
        let advice = format!("text is read from standard input, as in `< {file}`");
        if error.help().is_some_and(|help| help.contains("table:FILE")) {
            return Failure::Message(format!(
                "{}\nhelp: {advice}\nnote: a list of words is a source as `table:{file}`",
                error.message()
            ));
        }
        show_all(errors);
        tell(format_args!("help: {advice}"));
        Failure::Reported
    }

    pub fn status(self) -> u8 {
        if let Failure::Message(message) | Failure::Usage(message) = &self {
            tell(format_args!("error: {message}"));
        } else if let Failure::Faulty(errors) = &self {
            show_all(errors);
        }
        match self {
            Failure::ClosedPipe => 0,
            Failure::Reported | Failure::Faulty(_) | Failure::Message(_) => 1,
            Failure::Usage(_) => 2,
        }
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it doesn't panic when that is closed.
pub fn tell(line: impl Display) {
    _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    Ok(out.write_all(text.as_ref()).and_then(|()| out.flush())?)
}

pub fn show(diagnostic: impl Display) {
    let colour = io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    tell(if colour {
        format!("{diagnostic:#}\n")
    } else {
        format!("{diagnostic}\n")
    });
}

pub fn show_all(diagnostics: &Diagnostics) {
    if !diagnostics.is_empty() {
        show(diagnostics);
    }
}

/// A diagnostic as editors' problem matchers want it. One without a place is put at the start of
/// `main_source`, or they would drop it.
pub fn short_line(diagnostic: &Diagnostic, main_source: &Path) -> String {
    let place = diagnostic.places().first().map(ToString::to_string);
    let place = place.unwrap_or_else(|| format!("{}:1:1", main_source.display()));
    format!(
        "{place}: {}: {} [{}]\n",
        diagnostic.severity(),
        diagnostic.message(),
        diagnostic.code()
    )
}

/// A line of progress on standard error. It is drawn only on a terminal, and cleared when it is
/// dropped.
pub fn progress(template: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner());
    ProgressBar::new_spinner()
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}

/// Shows that `work` is going on, once it has taken long enough to wonder.
pub fn with_progress<T>(doing: &str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (done, waiting) = mpsc::channel::<()>();
    let bar = progress(&format!("{{spinner}} {doing} {{elapsed}}"));
    std::thread::scope(|scope| {
        _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            while waiting.recv_timeout(TICK) == Err(mpsc::RecvTimeoutError::Timeout) {
                bar.tick();
            }
        });
        let result = work();
        drop(done);
        result
    })
}

/// As much of `word` as a message quotes.
pub fn excerpt(word: &str) -> String {
    match word.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => printable(&word[..end]) + "…",
        None => printable(word),
    }
}

/// Says that the readings of the token at the byte `offset` were cut.
pub fn tell_cut(token: &str, offset: usize) {
    let token = excerpt(token);
    tell(format_args!(
        "warning: the results for `{token}` at byte {offset} were cut at a limit, so there may be more"
    ));
}
