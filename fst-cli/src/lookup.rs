//! `analyze` and `generate`.

use std::borrow::Cow;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use fst_build::__private::Direction;
use fst_runtime::__private::{Batch, Table};
use fst_runtime::Readings;

use crate::args::LookupArgs;
use crate::cascade;
use crate::lines::Batches;
use crate::load::layout;
use crate::output::{Failure, tell};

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
    /// More than one make a cascade.
    tables: Vec<Table<'a>>,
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
    let sources = &args.grammar.sources;
    let grammars = sources
        .chunks(if args.cascade { 1 } else { sources.len() })
        .map(|sources| args.grammar.options.load(sources));
    let mut layouts = grammars.map(|grammar| layout(&grammar?, direction)).collect::<Result<Vec<_>, _>>()?;
    if direction == Direction::Analyze {
        layouts.reverse();
    }
    let shared = Shared {
        tables: layouts.iter().map(|bytes| Table::new(bytes, None)).collect(),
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
        let (mut batch, mut answers, mut readings) = (vec![], Answers::default(), Readings::<()>::new());
        let (mut memory, mut spare) = (Batch::for_large_tables(), Readings::new());
        loop {
            let number = {
                let (input, taken) = &mut *lock(&self.input);
                input.next(&mut batch)?;
                std::mem::replace(taken, *taken + 1)
            };
            if batch.is_empty() {
                return Ok(());
            }
            let text = simdutf8::basic::from_utf8(&batch)
                .map_or_else(|_| String::from_utf8_lossy(&batch), Cow::Borrowed);
            let (mut words, mut start) = (Vec::with_capacity(text.len() / 4), 0);
            for end in memchr::memchr_iter(b'\n', text.as_bytes()) {
                let line = &text[std::mem::replace(&mut start, end + 1)..end];
                // Blanks at the end of a line are an accident, unless the grammar has a use for them.
                words.push(if line.ends_with([' ', '\t']) && !self.tables[0].accepts(line) {
                    line.trim_ascii_end()
                } else {
                    line
                });
            }
            let mut raw = matches!(text, Cow::Owned(_)).then(|| batch.split(|&byte| byte == b'\n'));
            self.tables[0].lookup_each(&words, &mut memory, &mut readings, |word, readings| {
                if raw.as_mut().and_then(Iterator::next).is_some_and(|line| str::from_utf8(line).is_err()) {
                    answers.remarks.push((answers.lines, true));
                    write_unknown(word.as_bytes(), &mut answers.text);
                } else if let [_] = self.tables[..] {
                    let best = self.most.map_or(readings.iter(), |most| readings.best(most));
                    answers.add(
                        word,
                        best.map(|reading| (reading.as_bytes(), reading.weight())),
                        readings.is_cut(),
                    );
                } else {
                    let (results, cut) = cascade::look_up(&self.tables, word, &mut spare);
                    let last =
                        self.most.and_then(|most| results.get(most - 1)).map_or(f32::INFINITY, |last| last.1);
                    answers.add(
                        word,
                        results
                            .iter()
                            .filter(|result| result.1 <= last)
                            .map(|(text, weight)| (text.as_bytes(), *weight)),
                        cut,
                    );
                }
                answers.lines += 1;
                if answers.text.len() > MOST_HELD {
                    self.write(number, &mut answers).map(drop)
                } else {
                    Ok(())
                }
            })?;
            self.write(number, &mut answers)?.batches += 1;
            self.turn.notify_all();
        }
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

impl Answers {
    #[inline]
    fn add<'a>(&mut self, word: &str, results: impl Iterator<Item = (&'a [u8], f32)>, cut: bool) {
        let (start, text) = (self.text.len(), &mut self.text);
        for (result, weight) in results {
            text.extend_from_slice(word.as_bytes());
            text.push(b'\t');
            text.extend_from_slice(result);
            if weight == 0.0 { text.extend_from_slice(b"\t0.000000\n") } else { write_weight(weight, text) }
        }
        if text.len() == start {
            write_unknown(word.as_bytes(), text)
        } else {
            text.push(b'\n')
        }
        if cut {
            self.remarks.push((self.lines, false));
        }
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
    for weight in [1.0, -2.5, 0.1, 0.0000005, 123456.79, 9.999999e8, 1e20, 1e-10, 0.5000005] {
        let mut text = vec![];
        write_weight(weight, &mut text);
        assert_eq!(String::from_utf8(text).unwrap(), format!("\t{weight:.6}\n"));
    }
}
