//! The `cutline` program.

fn main() -> std::process::ExitCode {
    cutline::run()
}
