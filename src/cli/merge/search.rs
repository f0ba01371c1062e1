//! Joining the shards of one distance search.

use itertools::Itertools;

use crate::algebra::distance::{Bounds, Plan, ProofStep};
use crate::cli::distance::Answer;
use crate::cli::output::Output;
use crate::cli::survey::Listing;
use crate::cli::{Failure, Result, Status};
use crate::explore::files::{Faults, Origin, Shards};
use crate::explore::survey::Format;
use crate::store::{Config, SearchPart, Share, extension_name};

pub(super) fn merge(
    parts: Vec<SearchPart>,
    mut faults: Faults,
    listing: &Listing,
    config: &Config,
    out: &mut Output,
) -> Result<Status> {
    if listing.needs_all_shards()
        || listing.out.is_some()
        || matches!(listing.format(), Some(Format::Csv | Format::Latex))
    {
        return Err(Failure::input(
            "these are parts of one distance search: --best, --short-list, --out, csv and latex are for surveys",
        ));
    }
    let style = out.style.within(60);
    let name = |part: &SearchPart| {
        let (whole, cut) = part.code.uncut();
        let code = whole.ideal().map_or_else(
            || {
                let (base, shift) = (whole.base(), whole.given_shift());
                let over =
                    shift.map_or(style.base_name(base), |shift| style.ring_named_by(base, shift.n, &shift.twist));
                format!("a code of length {} over {over}", whole.length())
            },
            |ideal| format!("{} in {}", style.product_form(ideal), style.ring_name(ideal.ring())),
        );
        let extension = whole.extension().map(|how| format!(", {} extension", extension_name(how)));
        let cut = if cut.is_empty() { String::new() } else { format!(", {}", style.cut(cut)) };
        format!("the {} distance of {code}{}{cut}", part.metric, extension.unwrap_or_default())
    };
    let Shards { parts: shards, count } = faults.sort_out(
        parts,
        |part| Origin { path: &part.path, shard: part.share.shard, job: name(part) },
        |one, other| (&one.code, one.metric) == (&other.code, other.metric),
    );
    faults.missing((1..=count).filter(|number| !shards.contains_key(number)), count);
    let mut parts: Vec<SearchPart> = shards.into_values().collect();
    for part in parts.iter_mut().filter(|part| part.is_in_doubt) {
        part.share = Share::not_begun(part.share.shard);
    }
    check_plans(&parts, &mut faults);
    faults.check()?;

    for part in parts.iter().filter(|part| !part.share.complete) {
        let fault = if part.is_in_doubt { "does not say which of two plain searches it ran" } else { "is unfinished" };
        out.note(&format!("{} {fault}: run shard {} again", part.path.display(), part.share.shard));
    }
    let bounds = joined(&parts)?;
    let as_json = listing.format().map_or(parts[0].is_json, |format| format == Format::Jsonl);
    let SearchPart { code, metric, .. } = &parts[0];
    let tables = listing.tables.load(config, code.base(), *metric, out)?;
    Answer { code, metric: *metric, bounds: bounds.as_ref(), share: None, tables: &tables }.write(as_json, out)
}

/// Shards of different sweeps do not cover any one of them. A shard whose own bounds have met needs no plan.
fn check_plans(parts: &[SearchPart], faults: &mut Faults) {
    let open = || parts.iter().filter(|part| part.bounds.as_ref().is_some_and(|bounds| bounds.exact().is_none()));
    let plans = || open().filter_map(|part| part.share.plan.clone());
    let name = commonest(plans().map(|plan| plan.name));
    let identity = commonest(plans().filter(|plan| Some(&plan.name) == name.as_ref()).filter_map(|plan| plan.identity));
    let is_usual = |plan: Plan| Some(plan.name) == name && (plan.identity.is_none() || plan.identity == identity);
    for part in open() {
        if !part.share.plan.clone().map_or(!part.share.complete, is_usual) {
            faults
                .foreign(&part.path, "it follows another plan: give every shard the same --method and the same hensel");
        }
    }
}

fn commonest(texts: impl Iterator<Item = String>) -> Option<String> {
    texts.counts().into_iter().map(|(text, count)| (count, text)).max().map(|(_, text)| text)
}

/// The best bounds of all shards, which meet if every shard is complete.
fn joined(parts: &[SearchPart]) -> Result<Option<Bounds>> {
    let all = || parts.iter().filter_map(|part| Some((part.bounds.as_ref()?, part.path.display())));
    let lightest = all().min_by_key(|(bounds, _)| &bounds.upper);
    let Some(((lightest, found_in), (surest, proved_in))) = lightest.zip(all().max_by_key(|(bounds, _)| &bounds.lower))
    else {
        return Ok(None);
    };
    if surest.lower > lightest.upper {
        return Err(Failure::input(format!("the lower bound in {proved_in} is false: {found_in} has a lighter word")));
    }
    let (lower, proof) = if surest.lower < lightest.upper && parts.iter().all(|part| part.share.complete) {
        (lightest.upper.clone(), ProofStep::Shards(parts.len()).into())
    } else {
        (surest.lower.clone(), surest.proof().clone())
    };
    Ok(Some(Bounds::new(lower, lightest.upper.clone(), lightest.witness.clone(), proof)))
}
