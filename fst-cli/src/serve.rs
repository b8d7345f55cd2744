//! `serve`: the protocol of `fst-infl2-daemon`. A client sends lines, and gets what `fst-infl` would
//! print for each.
//!
//! Each client has a thread, so none waits for another.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use fst_runtime::{Morphology, Readings};

use crate::answers::Answers;
use crate::args::{LookupFormat, ServeArgs};
use crate::load::compile;
use crate::output::{Failure, tell};

/// A client that sends a longer line is dropped. It is no word, and lookup takes time by length.
const LONGEST_LINE: u64 = 4096;
/// Answers are sent when no whole line is waiting, or when there are so many bytes of them.
const MOST_HELD: usize = 1 << 16;
/// Accepting fails while the process has no free descriptor, and would then spin.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_millis(100);

pub fn run(args: &ServeArgs) -> Result<(), Failure> {
    let compiled = compile(&args.grammar.load()?.__one_way(false))?;
    let listener = TcpListener::bind((&*args.host, args.port)).map_err(|error| {
        Failure::Message(format!(
            "cannot listen on {}:{}: {error}",
            args.host, args.port
        ))
    })?;
    tell(format_args!("listening on {}", listener.local_addr()?));
    let morphology = compiled.morphology();
    let patience = Duration::from_secs(args.idle_timeout.get().min(u32::MAX.into()));
    let clients = &AtomicUsize::new(0);
    thread::scope(|scope| {
        for accepted in listener.incoming() {
            let Ok(stream) = accepted else {
                thread::sleep(PAUSE_AFTER_FAILURE);
                continue;
            };
            // Closing at once tells a client that there is no room, where a queue would leave it waiting.
            if clients.load(Ordering::Relaxed) >= args.max_connections.get() {
                continue;
            }
            clients.fetch_add(1, Ordering::Relaxed);
            let serve = move || {
                _ = converse(&stream, morphology, patience);
                clients.fetch_sub(1, Ordering::Relaxed);
            };
            if thread::Builder::new().spawn_scoped(scope, serve).is_err() {
                clients.fetch_sub(1, Ordering::Relaxed);
            }
        }
    });
    Ok(())
}

/// A stream whose reads and writes all fail at one time, so that a byte now and then doesn't keep a
/// client in.
struct Timed<'a> {
    stream: &'a TcpStream,
    deadline: Instant,
}

impl Timed<'_> {
    fn time_left(&self) -> io::Result<Option<Duration>> {
        let left = self.deadline.saturating_duration_since(Instant::now());
        if left.is_zero() {
            Err(ErrorKind::TimedOut.into())
        } else {
            Ok(Some(left))
        }
    }
}

impl Read for Timed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.set_read_timeout(self.time_left()?)?;
        self.stream.read(buffer)
    }
}

impl Write for Timed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.set_write_timeout(self.time_left()?)?;
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn converse(stream: &TcpStream, morphology: Morphology<'_>, patience: Duration) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let timed = || Timed {
        stream,
        deadline: Instant::now() + patience,
    };
    let mut input = BufReader::new(timed());
    let mut answers = Answers::new(LookupFormat::Sfst);
    let mut readings = Readings::new();
    let mut line = vec![];
    loop {
        line.clear();
        *input.get_mut() = timed();
        let length = input
            .by_ref()
            .take(LONGEST_LINE)
            .read_until(b'\n', &mut line)?;
        if length == 0 || (length as u64 == LONGEST_LINE && !line.ends_with(b"\n")) {
            return timed().write_all(&answers.text);
        }
        let text = String::from_utf8_lossy(&line);
        let word = text.trim_end_matches(['\n', '\r']);
        morphology.analyze_into(word, &mut readings);
        answers.add(
            word,
            readings
                .iter()
                .map(|reading| (reading.as_bytes(), reading.weight())),
            false,
        );
        if answers.text.len() > MOST_HELD || !input.buffer().contains(&b'\n') {
            timed().write_all(&answers.text)?;
            answers.text.clear();
        }
    }
}
