//! The `hensel` command.

fn main() -> std::process::ExitCode {
    hensel::run()
}
