//! Stopping cleanly at Ctrl-C.

/// From now on, a request to stop waits for any file that is being replaced, so that it leaves no
/// temporary file. The process then ends by that signal, as a shell expects.
#[cfg(unix)]
pub fn stop_between_writes() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    // The handlers are set by the thread that serves them, so there are none if it can't start.
    let (ready, started) = std::sync::mpsc::channel::<()>();
    _ = std::thread::Builder::new().spawn(move || {
        let signals = Signals::new([SIGINT, SIGTERM]);
        drop(ready);
        if let Some(signal) = signals
            .ok()
            .and_then(|mut signals| signals.forever().next())
        {
            fst_build::__private::between_writes(|| _ = emulate_default_handler(signal));
        }
    });
    _ = started.recv();
}

#[cfg(not(unix))]
pub fn stop_between_writes() {
    /// What a shell reports for a program that Ctrl-C has ended.
    const INTERRUPTED: i32 = 130;
    _ = ctrlc::set_handler(|| {
        fst_build::__private::between_writes(|| std::process::exit(INTERRUPTED))
    });
}
