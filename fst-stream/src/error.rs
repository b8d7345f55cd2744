//! Why a stream was not answered to its end.

use std::{fmt, io};

/// Why a stream failed. The words before a fault in the input have been answered.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed.
    Io(io::Error),
    /// The input breaks the rules of Apertium's stream.
    Malformed {
        /// Where the fault is, in bytes of input.
        offset: usize,
        /// What is wrong there.
        what: String,
    },
    /// A line of the input is not CoNLL-U.
    NotConllu {
        /// Its number, counted from 1.
        line: usize,
        /// What is wrong with it.
        what: String,
    },
    /// Plain text was not all UTF-8. It was answered to its end, with U+FFFD for what wasn't.
    NotUtf8 {
        /// Where the first fault is, in bytes of input. UTF-16 is counted as if it were UTF-8.
        offset: usize,
    },
}

impl Error {
    pub(crate) fn malformed(offset: usize, what: impl Into<String>) -> Error {
        Error::Malformed {
            offset,
            what: what.into(),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        Error::Io(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Io(error) => error.fmt(out),
            Error::Malformed { offset, what } => {
                write!(out, "the stream is malformed at byte {offset}: {what}")
            }
            Error::NotConllu { line, what } => {
                write!(out, "line {line} of the input is not CoNLL-U: {what}")
            }
            Error::NotUtf8 { offset } => write!(
                out,
                "the input is not valid UTF-8 at byte {offset}, and each faulty byte was read as U+FFFD; \
                convert the text first, as with `iconv -f latin1 -t utf-8`"
            ),
        }
    }
}

impl std::error::Error for Error {}
