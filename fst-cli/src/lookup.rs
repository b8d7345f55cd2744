//! `analyze` and `generate`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use fst_build::__private::Direction;
use fst_runtime::__private::Table;
use fst_runtime::Readings;

use crate::args::LookupArgs;
use crate::lines::Batches;
use crate::output::{Failure, accept, tell};

/// A thread stops to write once it holds this much, so that memory stays bounded.
const MOST_HELD: usize = 4 << 20;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// How far the output has come.
#[derive(Default)]
struct Progress {
    batches: usize,
    lines: usize,
    invalid: bool,
}

/// Each thread takes the next batch, answers it, and waits for its turn to write.
struct Shared<'a> {
    table: Table<'a>,
    most: Option<usize>,
    input: Mutex<(Batches<io::Stdin>, usize)>,
    progress: Mutex<Progress>,
    turn: Condvar,
}

/// What a thread has to say about its batch so far.
#[derive(Default)]
struct Answers {
    text: Vec<u8>,
    lines: usize,
    /// Lines, counted from the last write, that are not UTF-8 (true) or whose results were cut.
    remarks: Vec<(usize, bool)>,
}

pub fn run(args: &LookupArgs, direction: Direction) -> Result<(), Failure> {
    let (bytes, range) = accept(args.grammar.load()?.__layout(direction))?;
    let shared = Shared {
        table: Table::new(&bytes[range], None),
        most: args.n_best.map(NonZeroUsize::get).or(args.best.then_some(1)),
        input: Mutex::new((Batches::new(io::stdin()), 0)),
        progress: Mutex::default(),
        turn: Condvar::new(),
    };
    // Other threads may be waiting for input that never comes, so a failure ends the process from here.
    let work =
        || shared.work().unwrap_or_else(|error| std::process::exit(Failure::from(error).status().into()));
    let threads =
        args.threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    std::thread::scope(|scope| {
        (1..threads.min(64)).for_each(|_| _ = std::thread::Builder::new().spawn_scoped(scope, work));
        work();
    });
    if lock(&shared.progress).invalid { Err(Failure::Reported) } else { Ok(()) }
}

impl Shared<'_> {
    fn work(&self) -> io::Result<()> {
        let (mut batch, mut answers, mut readings) = (vec![], Answers::default(), Readings::new());
        loop {
            let number = {
                let (input, taken) = &mut *lock(&self.input);
                input.next(&mut batch)?;
                std::mem::replace(taken, *taken + 1)
            };
            if batch.is_empty() {
                return Ok(());
            }
            let (whole, mut start) = (simdutf8::basic::from_utf8(&batch).ok(), 0);
            for end in memchr::memchr_iter(b'\n', &batch) {
                match whole
                    .map_or_else(|| str::from_utf8(&batch[start..end]).ok(), |whole| whole.get(start..end))
                {
                    Some(word) => self.answer(word, &mut readings, &mut answers),
                    None => {
                        answers.remarks.push((answers.lines, true));
                        write_unknown(
                            String::from_utf8_lossy(&batch[start..end]).as_bytes(),
                            &mut answers.text,
                        );
                    }
                }
                (start, answers.lines) = (end + 1, answers.lines + 1);
                if answers.text.len() > MOST_HELD {
                    drop(self.write(number, &mut answers)?);
                }
            }
            self.write(number, &mut answers)?.batches += 1;
            self.turn.notify_all();
        }
    }

    #[inline]
    fn answer(&self, word: &str, readings: &mut Readings, answers: &mut Answers) {
        self.table.lookup(word, readings);
        if readings.is_cut() {
            answers.remarks.push((answers.lines, false));
        }
        let text = &mut answers.text;
        if readings.is_empty() {
            return write_unknown(word.as_bytes(), text);
        }
        for reading in self.most.map_or(readings.iter(), |most| readings.best(most)) {
            text.extend_from_slice(word.as_bytes());
            text.push(b'\t');
            text.extend_from_slice(reading.as_bytes());
            if reading.weight() == 0.0 {
                text.extend_from_slice(b"\t0.000000\n");
            } else {
                write_weight(reading.weight(), text);
            }
        }
        text.push(b'\n');
    }

    /// Waits until the batches before `number` are out, and writes what there is of it.
    fn write(&self, number: usize, answers: &mut Answers) -> io::Result<MutexGuard<'_, Progress>> {
        let mut progress = self
            .turn
            .wait_while(lock(&self.progress), |progress| progress.batches != number)
            .unwrap_or_else(PoisonError::into_inner);
        for (line, invalid) in answers.remarks.drain(..) {
            let line = progress.lines + line + 1;
            progress.invalid |= invalid;
            if invalid {
                tell(format_args!("error: line {line} of the input is not valid UTF-8"));
            } else {
                tell(format_args!(
                    "warning: the results for line {line} were cut at a limit, so there may be more"
                ));
            }
        }
        progress.lines += std::mem::take(&mut answers.lines);
        let mut out = io::stdout().lock();
        out.write_all(&answers.text).and_then(|()| out.flush())?;
        answers.text.clear();
        Ok(progress)
    }
}

#[inline]
fn write_unknown(word: &[u8], text: &mut Vec<u8>) {
    text.extend_from_slice(word);
    text.push(b'\t');
    text.extend_from_slice(word);
    text.extend_from_slice(b"+?\tinf\n\n");
}

/// Writes a tab, the weight to six decimals, and a line end; many times faster than `{:.6}`.
fn write_weight(weight: f32, text: &mut Vec<u8>) {
    if weight.abs() >= 1e9 || weight.is_nan() {
        _ = writeln!(text, "\t{weight:.6}");
        return;
    }
    // The product is exact: 24 bits of weight by 20 bits of scale.
    let mut millionths = (f64::from(weight.abs()) * 1e6).round_ties_even() as u64;
    let (mut digits, mut at) = ([b'\n'; 20], 19);
    while millionths > 0 || at > 11 {
        at -= 1;
        digits[at] = if at == 12 { b'.' } else { b'0' + (millionths % 10) as u8 };
        millionths /= if at == 12 { 1 } else { 10 };
    }
    text.extend_from_slice(if weight < 0.0 { b"\t-" } else { b"\t" });
    text.extend_from_slice(&digits[at..]);
}

#[cfg(test)]
#[test]
fn weights_are_written_as_the_formatter_would() {
    for weight in [1.0, -2.5, 0.1, 0.0000005, 123456.79, 9.9999999e8, 1e20, 1e-10, 0.5000005] {
        let mut text = vec![];
        write_weight(weight, &mut text);
        assert_eq!(String::from_utf8(text).unwrap(), format!("\t{weight:.6}\n"));
    }
}
