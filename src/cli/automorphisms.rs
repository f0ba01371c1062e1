//! `hensel automorphisms`: monomial maps that preserve a code.

use itertools::Itertools;
use serde_json::{Value, json};

use super::input::Query;
use super::output::Output;
use super::set_up::TimeLimit;
use super::{Failure, Result, Status, json};
use crate::algebra::{AutomorphismGroup, Code, Monomial};
use crate::notation::{Style, parse_monomial};
use crate::report::automorphisms::{self, Tested};

const EXAMPLES: &str = "\
Examples:
  hensel automorphisms -p 2 -a inf -n 7 --family qr --extend self-dual
  hensel automorphisms -q 4 -n 47 --family qr --extend self-dual --no-search
  hensel automorphisms -q 4 -n 7 --gen f1 --map \"(0 1 2 3 4 5 6)\" --map \"(1 2 4)(3 6 5)\"

A map is cycles of coordinates from 0, where inf is the extension's, then any of `negate 0 3`
and `times 5 at 1 2`. Symbols are multiplied where they stand, and then moved.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel automorphisms RING CODE [OPTIONS]")]
pub(super) struct Args {
    /// Only test MAP; repeat for the order of the group that several generate
    #[arg(long = "map", value_name = "MAP")]
    maps: Vec<String>,
    /// Give only the paper's generators, without the search for the full group
    #[arg(long, conflicts_with = "maps")]
    no_search: bool,
    #[command(flatten)]
    limit: TimeLimit,
    #[command(flatten)]
    query: Query,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (spec, style) = (args.query.spec()?, out.style);
    let clock = args.limit.start(style)?;
    let code = clock.set_up(|| spec.code())?;
    let read = |text: &String| parse_monomial(text, &code).map_err(|error| Failure::in_flag("--map", error));
    let (maps, control): (Vec<_>, _) = (args.maps.iter().map(read).try_collect()?, clock.control);
    let is_given = !maps.is_empty();
    let tested = control.run(|| if is_given { Tested::new(&code, maps) } else { Tested::of_the_paper(&code)? });
    let group = (!is_given && !args.no_search).then(|| control.run(|| code.automorphism_group()));
    // With nothing at all to show, a refusal is bad input.
    if let (Err(cause), None) | (Err(_), Some(Err(cause))) = (&tested, &group) {
        return match cause {
            crate::algebra::Error::Cancelled => Ok(out.status_of::<()>(&Err(cause.clone()))),
            _ => Err(cause.clone().into()),
        };
    }
    if args.query.json {
        let (mut object, tested) = (json::Object::over(out, code.base())?, tested.as_ref().ok());
        let tested = |key_applies: bool| tested.filter(|_| key_applies).map(|tested| tested_json(&code, tested));
        object.field("length", code.length())?;
        object.field("given", tested(is_given))?;
        object.field("paper", tested(!is_given))?;
        object.field("group", group.iter().flatten().next().map(|group| group_json(&code, group)))?;
        object.end()?;
    } else {
        out.code_heading(&code)?;
        match &tested {
            Ok(tested) if is_given => out.page(&automorphisms::given(&code, tested, style))?,
            _ => out.page(&automorphisms::of_the_paper(&code, &tested, style))?,
        }
        if let Some(group) = &group {
            out.page(&automorphisms::full_group(&code, group, style))?;
        }
    }
    Ok(group.map_or(Status::Done, |group| out.status_of(&group)))
}

fn map_json(code: &Code, map: &Monomial) -> Value {
    json!({"map": Style::new(true).monomial(code, map), "images": map.images(), "factors": json::word(map.factors())})
}

fn tested_json(code: &Code, tested: &Tested) -> Value {
    let entry = |(map, preserves): &(Monomial, bool)| {
        let mut entry = map_json(code, map);
        entry["preserves"] = (*preserves).into();
        entry
    };
    json!({"maps": tested.maps.iter().map(entry).collect_vec(), "order": tested.order.as_ref().ok().map(json::integer)})
}

fn group_json(code: &Code, group: &AutomorphismGroup) -> Value {
    json!({
        "order": group.projective_order().map_or("inf".into(), json::integer),
        "permutations": json::integer(&group.permutations),
        "diagonals": group.diagonals.as_ref().map_or("inf".into(), json::integer),
        "generators": group.generators.iter().map(|map| map_json(code, map)).collect_vec(),
    })
}
