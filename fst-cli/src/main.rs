//! The `fstc` program.

fn main() -> std::process::ExitCode {
    fst_cli::fstc(std::env::args_os()).into()
}
