//! `hensel completions`: a script that teaches a shell our commands and flags.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use super::output::Output;
use super::{Cli, Result, Status};

const EXAMPLES: &str = "\
Examples:
  hensel completions bash > ~/.local/share/bash-completion/completions/hensel
  hensel completions fish > ~/.config/fish/completions/hensel.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The shell
    shell: Shell,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "hensel", &mut script);
    out.write_all(&script)?;
    Ok(Status::Done)
}
