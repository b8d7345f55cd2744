//! Standard input as lines of text, for the commands that answer each by itself.

use std::io::{self, Stdin};

use fst_stream::__private::Batches;

use crate::output::{Failure, tell};

pub struct Lines {
    input: Batches<Stdin>,
    batch: Vec<u8>,
    count: usize,
    has_bad_bytes: bool,
}

impl Lines {
    pub fn new() -> Lines {
        Lines {
            input: Batches::new(io::stdin()),
            batch: vec![],
            count: 0,
            has_bad_bytes: false,
        }
    }

    /// Calls `answer` on each line that has arrived, with its number, and says whether there were
    /// any. A line that is not UTF-8 is reported, and given as `None`.
    pub fn next_batch(
        &mut self,
        mut answer: impl FnMut(usize, Option<&str>) -> io::Result<()>,
    ) -> io::Result<bool> {
        self.input.next(&mut self.batch)?;
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', &self.batch) {
            self.count += 1;
            let line = simdutf8::compat::from_utf8(&self.batch[start..end]).inspect_err(|error| {
                let (number, byte) = (self.count, error.valid_up_to() + 1);
                tell(format_args!(
                    "error: line {number} of the input is not valid UTF-8, from its byte {byte} on"
                ));
                self.has_bad_bytes = true;
            });
            answer(self.count, line.ok())?;
            start = end + 1;
        }
        Ok(!self.batch.is_empty())
    }

    /// The same for running text. What is not UTF-8 is given as U+FFFD, and reported only once.
    pub fn next_batch_lossy(&mut self, mut answer: impl FnMut(&str)) -> io::Result<bool> {
        self.input.next(&mut self.batch)?;
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', &self.batch) {
            self.count += 1;
            let bytes = &self.batch[start..end];
            match simdutf8::compat::from_utf8(bytes) {
                Ok(line) => answer(line),
                Err(error) => {
                    if !std::mem::replace(&mut self.has_bad_bytes, true) {
                        let (number, byte) = (self.count, error.valid_up_to() + 1);
                        tell(format_args!(
                            "error: the input is not valid UTF-8 at byte {byte} of line {number}, and each faulty \
                            byte was read as U+FFFD; convert the text first, as with `iconv -f latin1 -t utf-8`"
                        ));
                    }
                    answer(&String::from_utf8_lossy(bytes));
                }
            }
            start = end + 1;
        }
        Ok(!self.batch.is_empty())
    }

    /// Fails if any line was not UTF-8.
    pub fn finish(self) -> Result<(), Failure> {
        if self.has_bad_bytes {
            Err(Failure::Reported)
        } else {
            Ok(())
        }
    }
}
