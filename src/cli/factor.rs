//! `hensel factor`: the factors of X^n - 1.

use std::io::Write;

use super::input::RingArgs;
use super::output::Output;
use super::{Result, Status, json, set_up};
use crate::algebra::{Base, CyclicRing, Poly};
use crate::notation::counted;

const EXAMPLES: &str = "\
Examples:
  hensel factor -q 4 -n 7
  hensel factor -p 2 -a inf -n 23 --precision 16
  hensel factor -p 3 -a 4 -n 11 --lifts --idempotents --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel factor RING [OPTIONS]")]
pub(super) struct Args {
    /// Also give the primitive idempotent that is 1 mod each factor
    #[arg(long)]
    idempotents: bool,
    /// Also give each factor mod p, p^2, ...
    #[arg(long)]
    lifts: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    ring: RingArgs,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let spec = args.ring.spec()?;
    let ring = set_up::shown(out.style, || spec.ring())?;
    if args.json { write_json(args, &ring, out) } else { write_text(args, &ring, out) }?;
    Ok(Status::Done)
}

/// Factor i mod p, p², ..., up to the ring's digits.
fn lifts(ring: &CyclicRing, i: usize) -> impl Iterator<Item = Poly> {
    (1..=ring.residues().a()).map(move |a| ring.factors()[i].polynomial().to_ring(&ring.residues().with_exponent(a)))
}

fn write_text(args: &Args, ring: &CyclicRing, out: &mut Output) -> Result<()> {
    let (style, base, lambda) = (out.style, ring.base(), ring.lambda());
    let ideals = ring.ideal_count().map_or_else(|| "infinitely many".to_owned(), |count| style.count(&count));
    let factors = counted(ring.factors().len(), "factor");
    writeln!(out, "{}: {factors}, {ideals} ideals\n", style.ring_name(base, ring.n()))?;
    for (i, factor) in ring.factors().iter().enumerate() {
        let name = format!("f{i}");
        let indent = " ".repeat(name.len());
        writeln!(out, "{name} = {}", style.polynomial(base, factor.polynomial()))?;
        if let Some(form) = ring.closed_form(&[i]) {
            writeln!(out, "{indent} = {}", style.closed_form_where(&form, lambda))?;
        }
        let reciprocal = match factor.reciprocal() {
            j if j == i => "its own reciprocal".to_owned(),
            j => format!("reciprocal f{j}"),
        };
        writeln!(out, "{indent}   degree {}, coset {}, {reciprocal}", factor.degree(), style.coset(factor.coset()))?;
        if args.idempotents {
            writeln!(out, "{indent}   idempotent {}", style.polynomial(base, &ring.primitive_idempotent(i)))?;
        }
        if !args.lifts {
            continue;
        }
        for lift in lifts(ring, i) {
            let level = Base::from(lift.ring().clone());
            let modulus = style.count_as_power(ring.p(), lift.ring().a().into());
            writeln!(out, "{indent}   mod {modulus}: {}", style.polynomial(&level, &lift))?;
        }
    }
    if let Some((lambda, value)) = lambda.and_then(|lambda| Some((lambda, lambda.value(ring.residues())?))) {
        let value = if base.is_p_adic() { style.digits(base, &value) } else { value.to_string() };
        writeln!(out, "\n{} = {value}", style.lambda_name(lambda, Some(lambda)))?;
    }
    Ok(out.digits_legend(base)?)
}

fn write_json(args: &Args, ring: &CyclicRing, out: &mut Output) -> Result<()> {
    let mut object = json::Object::over(out, ring.base())?;
    object.field("n", ring.n())?;
    object.objects("factors", ring.factors().iter().enumerate(), |entry, (i, factor)| {
        entry.field("name", format!("f{i}"))?;
        entry.field("coefficients", json::word(factor.polynomial().coefficients()))?;
        entry.field("degree", factor.degree())?;
        entry.field("coset", factor.coset())?;
        entry.field("reciprocal", format!("f{}", factor.reciprocal()))?;
        entry.field("closed_form", ring.closed_form(&[i]).map(|form| json::closed_form(&form, ring.residues())))?;
        if args.idempotents {
            entry.field("idempotent", json::word(&ring.primitive_idempotent(i).to_word(ring.n())))?;
        }
        if args.lifts {
            entry.array("lifts", lifts(ring, i).map(|lift| json::word(lift.coefficients())))?;
        }
        Ok(())
    })?;
    Ok(object.end()?)
}
