//! The command line: one file for each command, and the way into the workbench.

mod automorphisms;
mod check;
mod code;
mod completions;
mod construction_a;
mod decode;
mod distance;
mod encode;
mod export;
mod factor;
mod failure;
mod galois;
mod hold_up;
mod hunt;
mod ideals;
mod input;
mod json;
mod lift;
mod merge;
mod output;
mod progress;
mod set_up;
mod stop;
mod survey;
mod system;
mod tables;
mod weights;
mod words;
mod workbench;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::failure::{Failure, Result};
use self::output::Output;
pub use self::system::Allocator;
use crate::notation::{Style, locale_is_utf8, plain_text};
use crate::store::Config;

const EXAMPLES: &str = "\
Examples:
  hensel                                   the workbench, on Z4[X]/(X^7-1)
  hensel -p 3 -a 2 -n 11 golay.toml        another ring, with a file to save to
  hensel factor -p 2 -a inf -n 7           the 2-adic factors of X^7-1
  hensel ideals -q 4 -n 15 --self-dual
  hensel distance -q 4 -n 23 --family golay --extend zero-sum --json

Exit status: 0 done; 1 a check failed; 2 bad input; 3 stopped early, with the bounds so far printed.";

/// Cyclic codes over Z/p^a and the p-adic integers. With no command, opens the workbench.
#[derive(Parser)]
#[command(
    name = "hensel",
    version,
    after_help = EXAMPLES,
    override_usage = "hensel [RING] [CODE] [FILE.toml]\n       hensel COMMAND RING [CODE] [--json]"
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Write only ASCII
    #[arg(long, global = true)]
    ascii: bool,
    /// Read the settings from FILE
    #[arg(long, global = true, value_name = "FILE")]
    config: Option<PathBuf>,
    #[command(flatten)]
    workbench: workbench::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Factor X^n-1, with cosets, reciprocals and closed forms, or any polynomial
    Factor(factor::Args),
    /// List the ideals of the ring: its cyclic codes
    Ideals(ideals::Args),
    /// Describe one code: its forms, properties and matrices
    Code(code::Args),
    /// Find the minimum distance of a code, with a lightest word
    Distance(distance::Args),
    /// Follow a code up the tower Z/p, Z/p^2, ... to the p-adic integers
    Lift(lift::Args),
    /// Find the distance of every ideal of the ring
    Survey(survey::Args),
    /// Search for the best quasi-twisted code of each type
    Hunt(hunt::Args),
    /// Join the shards of a survey, of a hunt, or of one distance search
    Merge(merge::Args),
    /// Check the statements of the paper, step by step
    Check(check::Args),
    /// Count the words of each weight, with a histogram, or give a weight enumerator
    Weights(weights::Args),
    /// List the words of a code, or only its light ones
    Words(words::Args),
    /// Take a message to its codeword
    Encode(encode::Args),
    /// Find a nearest codeword, and prove it nearest
    Decode(decode::Args),
    /// Split the ring into Galois rings, and compute in them
    Galois(galois::Args),
    /// Find or test the monomial maps that preserve a code
    Automorphisms(automorphisms::Args),
    /// Describe the point lattice of a code, with its shortest vectors
    ConstructionA(construction_a::Args),
    /// Write a code for Magma, GAP, Sage, PARI/GP or LaTeX
    Export(export::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    /// Whether the answer goes to a file, so that nobody need read standard output.
    fn has_out_file(&self) -> bool {
        match self {
            Self::Survey(args) => args.listing.out.is_some(),
            Self::Hunt(args) => args.listing.out.is_some(),
            Self::Merge(args) => args.listing.out.is_some(),
            Self::Export(args) => args.out.is_some(),
            _ => false,
        }
    }
}

/// How a command that had good input ended.
#[derive(Clone, Copy)]
enum Status {
    Done = 0,
    CheckFailed = 1,
    StoppedEarly = 3,
}

/// Runs `hensel` on the arguments of this process.
pub fn run() -> ExitCode {
    system::fit_limits();
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return usage(&error),
    };
    let mut ascii = cli.ascii || !locale_is_utf8();
    let outcome = Config::load(cli.config.as_deref()).map_err(Failure::from).and_then(|config| {
        ascii |= config.ascii;
        dispatch(cli, config, Style::new(ascii))
    });
    match outcome {
        Ok(_) if stop::reader_is_gone() => ExitCode::SUCCESS,
        Ok(status) => ExitCode::from(status as u8),
        Err(failure) => failure.report(Style::new(ascii)),
    }
}

fn dispatch(cli: Cli, config: Config, style: Style) -> Result<Status> {
    let mut out = Output::new(style);
    config.warnings.iter().for_each(|warning| out.note(warning));
    let Some(command) = cli.command else { return workbench::run(cli.workbench, config, style) };
    if !cli.workbench.is_bare() {
        return Err(Failure::input("the command comes first, as in: hensel factor -q 4 -n 7"));
    }
    if !command.has_out_file() {
        stop::watch_reader();
    }
    let status = match command {
        Command::Factor(args) => factor::run(&args, &mut out),
        Command::Ideals(args) => ideals::run(&args, &mut out),
        Command::Code(args) => code::run(&args, &mut out),
        Command::Distance(args) => distance::run(&args, &config, &mut out),
        Command::Lift(args) => lift::run(&args, &config, &mut out),
        Command::Survey(args) => survey::run(&args, &config, &mut out),
        Command::Hunt(args) => hunt::run(&args, &config, &mut out),
        Command::Merge(args) => merge::run(&args, &config, &mut out),
        Command::Check(args) => check::run(&args, &mut out),
        Command::Weights(args) => weights::run(&args, &config, &mut out),
        Command::Words(args) => words::run(&args, &config, &mut out),
        Command::Encode(args) => encode::run(&args, &mut out),
        Command::Decode(args) => decode::run(&args, &config, &mut out),
        Command::Galois(args) => galois::run(&args, &mut out),
        Command::Automorphisms(args) => automorphisms::run(&args, &mut out),
        Command::ConstructionA(args) => construction_a::run(&args, &mut out),
        Command::Export(args) => export::run(&args, &mut out),
        Command::Completions(args) => completions::run(&args, &mut out),
    }?;
    out.flush()?;
    Ok(status)
}

/// Prints help, the version, or a mistake in the flags. A mistake quotes the user's text.
fn usage(error: &clap::Error) -> ExitCode {
    if !error.use_stderr() {
        // A closed pipe ends quietly.
        let _ = error.print();
        return ExitCode::SUCCESS;
    }
    for line in error.render().to_string().lines() {
        let _ = writeln!(std::io::stderr(), "{}", plain_text(line));
    }
    ExitCode::from(failure::BAD_INPUT)
}
