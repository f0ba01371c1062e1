//! `hensel encode`: the codeword of a message.

use std::io::Write;

use super::input::Query;
use super::output::Output;
use super::set_up::Clock;
use super::{Failure, Result, Status, json};
use crate::algebra::Metric;
use crate::algebra::decode::Decoder;
use crate::notation::{self, Entries};

const EXAMPLES: &str = "\
Examples:
  hensel encode -q 4 -n 7 --family hamming --extend self-dual --message \"1 0 2 3\"
  hensel encode -q 2 -n 15 --family bch:5 --message 1011001 --json

The word is the message times `matrix` of `hensel code --json`. For rows that you give, that is their reduced basis.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel encode RING CODE --message SYMBOLS [OPTIONS]")]
pub(super) struct Args {
    /// One symbol for each generator, such as "1 0 2 3"
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    message: String,
    #[command(flatten)]
    query: Query,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let spec = args.query.spec()?;
    let base = spec.ring.base()?;
    let (message, word) = Clock::start(None, out.style)?.set_up(|| {
        let decoder = Decoder::new(&spec.code()?, Metric::Hamming)?;
        note_reduced_rows(&decoder, out);
        let message = notation::parse_message(&args.message, base.residues(), decoder.message_length());
        let message = message.map_err(|error| Failure::in_flag("--message", error))?;
        let word = decoder.encode(&message)?;
        Ok::<_, Failure>((message, word))
    })?;
    if args.query.json {
        let mut object = json::Object::over(out, &base)?;
        object.field("length", word.len())?;
        object.word("message", &message)?;
        object.word("word", &word)?;
        object.end()?;
    } else {
        // The word alone, so that `hensel decode` can read it.
        let word = out.style.with_entries(Entries::Unsigned).word(&base, &word);
        writeln!(out, "{word}")?;
    }
    Ok(Status::Done)
}

/// The text of `hensel code` shows the given rows as the generator matrix, and a message may not multiply those.
pub(super) fn note_reduced_rows(decoder: &Decoder, out: &Output) {
    if decoder.has_reduced_rows() {
        out.note("the message multiplies the reduced rows, which are `matrix` in `hensel code --json`");
    }
}
