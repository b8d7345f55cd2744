//! The `fstc` program.

fn main() -> std::process::ExitCode {
    keep_freed_memory();
    fst_cli::fstc(std::env::args_os()).into()
}

/// glibc gives each large block back to the system when it is freed, and the next transducer then
/// faults the same pages in again. Keeping them takes 5 to 10% off a script's compile time, for
/// up to a fifth more memory.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "the allocator has no safe way to be tuned")]
fn keep_freed_memory() {
    /// Blocks up to this size come from the heap, and it keeps as much spare. glibc allows no more.
    const KEPT_BYTES: libc::c_int = 32 << 20;
    // SAFETY: no other thread has been started, so nothing reads the settings while they change.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, KEPT_BYTES);
        libc::mallopt(libc::M_TOP_PAD, KEPT_BYTES);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn keep_freed_memory() {}
