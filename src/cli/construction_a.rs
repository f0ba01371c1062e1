//! `hensel construction-a`: the point lattice of a code.

use std::io::Write;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use serde_json::{Value, json};

use super::input::Query;
use super::output::Output;
use super::set_up::TimeLimit;
use super::{Result, Status, json};
use crate::algebra::{ConstructionA, Error};
use crate::report::point_lattice;

const EXAMPLES: &str = "\
Examples:
  hensel construction-a -q 4 -n 7 --family hamming --extend self-dual         E8
  hensel construction-a -q 4 -n 23 --family golay --extend self-dual --json   the Leech lattice";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel construction-a RING CODE [OPTIONS]")]
pub(super) struct Args {
    /// Add a reduced basis to the text; JSON always has it
    #[arg(long)]
    basis: bool,
    #[command(flatten)]
    limit: TimeLimit,
    #[command(flatten)]
    query: Query,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let spec = args.query.spec()?;
    let clock = args.limit.start(out.style)?;
    let (code, control) = (clock.set_up(|| spec.code())?, clock.control);
    let lattice = match control.run(|| ConstructionA::new(&code)) {
        Err(Error::Cancelled) => {
            out.note("stopped before a basis was found");
            return Ok(Status::StoppedEarly);
        }
        outcome => outcome?,
    };
    let minimal = control.run(|| lattice.minimal_vectors());
    if args.query.json {
        let fraction = |(above, below): &(BigUint, BigUint)| json!([json::integer(above), json::integer(below)]);
        let point = |point: &Vec<BigInt>| point.iter().map(json::integer).collect::<Value>();
        let (mut object, minimal) = (json::Object::over(out, code.base())?, minimal.as_ref().ok());
        object.field("dimension", code.length())?;
        object.field("determinant", fraction(&lattice.determinant()))?;
        object.field("integral", lattice.is_integral())?;
        object.field("even", lattice.is_even())?;
        object.field("unimodular", lattice.is_unimodular())?;
        object.field("minimal_norm", minimal.map(|minimal| fraction(&minimal.norm)))?;
        object.field("kissing_number", minimal.map(|minimal| minimal.count))?;
        object.field("minimal_vector", minimal.map(|minimal| point(&minimal.example)))?;
        object.array("basis", lattice.basis().iter().map(point))?;
        object.end()?;
    } else {
        out.code_heading(&code)?;
        out.page(&point_lattice::invariants(&code, &lattice, out.style))?;
        out.page(&point_lattice::shortest(&minimal, out.style))?;
        if args.basis {
            writeln!(out, "\nBasis, before scaling")?;
            let width = lattice.basis().iter().flatten().map(|x| x.to_string().len()).max().unwrap_or(0);
            for row in lattice.basis() {
                writeln!(out, "  {}", row.iter().map(|x| format!("{x:>width$}")).join(" "))?;
            }
        }
    }
    Ok(out.status_of(&minimal))
}
