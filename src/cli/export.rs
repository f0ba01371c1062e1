//! `hensel export`: a code as a script for another system.

use std::path::PathBuf;

use super::input::{CodeArgs, RingArgs, one_of};
use super::output::Output;
use super::{Failure, Result, Status, set_up};
use crate::notation::{Export, System};
use crate::store;

const EXAMPLES: &str = "\
Examples:
  hensel export -q 4 -n 7 --family hamming --extend self-dual --to magma
  hensel export -q 2 -n 23 --family golay --to gap --out golay.g
  hensel export -p 2 -a inf -n 7 --gen f1 --precision 16 --to pari
  hensel export --session work.toml --to latex";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel export RING CODE --to SYSTEM [OPTIONS]")]
pub(super) struct Args {
    /// The system; its script binds the generator matrix to G
    #[arg(long, value_name = "SYSTEM", ignore_case = true, value_parser = one_of(&System::ALL, System::name))]
    to: System,
    /// Write to FILE in place of standard output
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Replace FILE if it exists
    #[arg(long, requires = "out")]
    force: bool,
    #[command(flatten)]
    ring: RingArgs,
    #[command(flatten)]
    code: CodeArgs,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let spec = args.code.spec(&args.ring)?;
    // Where flags name another code than the session's, its words are not about this one.
    let session = args.ring.session()?.map(|(_, session)| session).filter(|session| session.spec == spec);
    let notes = session.map_or_else(Vec::new, |session| {
        let bookmarks = session.bookmarks.into_iter().filter(|bookmark| bookmark.spec == spec);
        [session.title, session.description].into_iter().chain(bookmarks.map(|bookmark| bookmark.note)).collect()
    });
    let code = set_up::shown(out.style, || spec.code())?;
    let export = Export::new(&code, args.to)?.with_notes(notes);
    match &args.out {
        None => export.write(out)?,
        Some(path) => {
            store::write_output(path, args.force, |file| export.write(file)).map_err(|error| match error {
                store::Error::Exists { .. } => Failure::input(format!("{error}: --force replaces it")),
                _ => error.into(),
            })?
        }
    }
    Ok(Status::Done)
}
