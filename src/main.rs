//! The `hensel` command.

#[global_allocator]
static ALLOCATOR: hensel::Allocator = hensel::Allocator;

fn main() -> std::process::ExitCode {
    hensel::run()
}
