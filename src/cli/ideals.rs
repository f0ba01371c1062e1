//! `hensel ideals`: the ideals of a ring, streamed in the order of their parts.

use std::io::Write;

use itertools::Itertools;
use num_bigint::BigUint;

use super::input::{RingArgs, parse_flag};
use super::output::{Output, column_widths};
use super::{Result, Status, json, set_up};
use crate::algebra::{Base, CyclicRing, Filter, Ideal, IdealList};
use crate::notation::{Style, counted, parse_filter};
use crate::report::code::Property;

/// Without `--limit`, a ring with more ideals than this gets only the first [`SAMPLE`].
const LIST_WHOLE_UP_TO: usize = 2_000_000;
const SAMPLE: usize = 100;

/// The widths of the columns are taken from this many rows.
const MEASURED_ROWS: usize = 1000;

/// A longer count is rounded in text. JSON has it whole.
const COUNT_WIDTH: usize = 40;

const EXAMPLES: &str = "\
Examples:
  hensel ideals -q 4 -n 7
  hensel ideals -q 4 -n 31 --self-dual --json
  hensel ideals -q 4 -n 30 --self-dual
  hensel ideals -q 4 -n 14 --negacyclic
  hensel ideals -q 8 -n 255 --filter \"free size 8^120..8^130\" --limit 20";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel ideals RING [OPTIONS]")]
pub(super) struct Args {
    #[command(flatten)]
    selection: Selection,
    /// List at most N, or all [default: all, but 100 if there are over 2,000,000]
    #[arg(long, value_name = "N", value_parser = parse_limit)]
    limit: Option<usize>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    ring: RingArgs,
}

/// The flags that choose among the ideals of a ring.
#[derive(clap::Args)]
pub(super) struct Selection {
    /// Only self-dual ideals
    #[arg(long)]
    self_dual: bool,
    /// Only ideals that pass: any of free, self-dual, prime, size 2^4..2^8 (rank 3..4 for a = inf)
    #[arg(long, value_name = "WORDS")]
    filter: Option<String>,
    /// For a = inf, the largest finite exponent listed
    #[arg(long, value_name = "M", default_value_t = 1)]
    pub(super) depth: u32,
}

impl Selection {
    pub(super) fn filter(&self, base: &Base) -> Result<Filter> {
        let filter =
            parse_flag("--filter", self.filter.as_deref(), |text| parse_filter(text, base))?.unwrap_or_default();
        Ok(Filter { self_dual: filter.self_dual || self.self_dual, ..filter })
    }

    /// Says so if infinitely many ideals are left out.
    pub(super) fn note_depth(&self, list: &IdealList, out: &Output) {
        if !list.is_complete() {
            out.note(&format!("finite exponents are listed up to {}: --depth lists more", self.depth));
        }
    }
}

pub(super) fn parse_limit(text: &str) -> std::result::Result<usize, &'static str> {
    if text == "all" { Ok(usize::MAX) } else { text.parse().map_err(|_| "expected a whole number, or all") }
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let spec = args.ring.spec()?;
    let base = spec.base()?;
    let filter = args.selection.filter(&base)?;
    let (ring, list) = set_up::shown(out.style, || {
        let ring = spec.ring()?;
        IdealList::new(&ring, &filter, args.selection.depth).map(|list| (ring, list))
    })?;
    let limit = args.limit.unwrap_or(if *list.count() > LIST_WHOLE_UP_TO.into() { SAMPLE } else { usize::MAX });
    let is_cut = *list.count() > BigUint::from(limit);
    let ideals = list.iter().take(limit);
    if args.json {
        let mut object = json::Object::over(out, &base)?;
        object.field("n", ring.n())?;
        object.field("twist", json::twist(&ring))?;
        object.field("count", if list.is_complete() { json::integer(list.count()) } else { "inf".into() })?;
        object.field("complete", list.is_complete() && !is_cut)?;
        object.objects("ideals", ideals, |object, ideal| describe(&ideal, object))?;
        object.end()?;
    } else {
        writeln!(out, "{}", heading(out.style, &ring, &filter, &list))?;
        write_table(&ring, ideals, out)?;
    }
    out.flush()?;
    args.selection.note_depth(&list, out);
    if is_cut && args.limit.is_none() {
        out.note(&format!("only the first {SAMPLE} are listed: use --limit N or --limit all"));
    }
    Ok(Status::Done)
}

fn describe(ideal: &Ideal, object: &mut json::Object) -> std::io::Result<()> {
    object.field("exponents", json::exponents(&ideal.label()))?;
    object.field("type", json::code_type(&ideal.code_type()))?;
    object.field("free", ideal.is_free())?;
    object.field("self_dual", ideal.is_self_dual())?;
    object.field("label", json::label(ideal))?;
    object.matrix("generators", Some(ideal.generators().iter().map(|g| g.coefficients().clone())))
}

fn heading(style: Style, ring: &CyclicRing, filter: &Filter, list: &IdealList) -> String {
    let count =
        if list.is_complete() { style.within(COUNT_WIDTH).number(list.count()) } else { "infinitely many".to_owned() };
    let filter = Some(style.filter(ring.base(), filter)).filter(|words| !words.is_empty());
    let filter = filter.map(|words| format!(" ({words})")).unwrap_or_default();
    format!("{}: {}{filter}", style.ring_name(ring), counted(count, "ideal"))
}

fn write_table(ring: &CyclicRing, ideals: impl Iterator<Item = Ideal>, out: &mut Output) -> Result<()> {
    let style = out.style;
    let mut rows = ideals.map(|ideal| row(style, &ideal));
    let header =
        [if ring.has_exponents() { "exponents" } else { "label" }, "type", "size", "generators", ""].map(String::from);
    let first = [header].into_iter().chain(rows.by_ref().take(MEASURED_ROWS)).collect_vec();
    if first.len() > 1 {
        let widths = column_widths(&first);
        writeln!(out)?;
        first.into_iter().chain(rows).try_for_each(|row| out.table_row(&row, &widths))?;
    }
    Ok(())
}

fn row(style: Style, ideal: &Ideal) -> [String; 5] {
    let (base, code_type, is_self_dual) = (ideal.ring().base(), ideal.code_type(), ideal.is_self_dual());
    let candidates = [
        (Property::Free, ideal.is_free()),
        (Property::Prime, ideal.is_prime()),
        (Property::SelfDual, is_self_dual),
        (Property::SelfOrthogonal, !is_self_dual && ideal.is_self_orthogonal()),
    ];
    [
        style.exponents(&ideal.label()),
        style.code_type(base.p(), &code_type),
        style.size(base, &code_type),
        style.chain_form(ideal),
        candidates.into_iter().filter_map(|(property, holds)| holds.then_some(property.name())).join(", "),
    ]
}
