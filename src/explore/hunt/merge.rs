//! Joins the finds of several runs of one hunt.

use itertools::Itertools;

use super::find::Find;
use super::finds::Finds;
use super::lines::{Label, StoredHunt};
use super::progress::HuntProgress;
use crate::algebra::Shard;
use crate::explore::error::Result;
use crate::explore::files::{Faults, Origin};

pub(crate) struct Merged {
    pub label: Label,
    /// If all parts had the same.
    pub seed: Option<u64>,
    pub progress: HuntProgress,
    /// The numbers of the shards for which there are only empty files.
    pub empty_shards: Vec<u32>,
}

/// Takes all the shards of one hunt, or any number of its whole runs.
///
/// # Panics
/// If there is no part.
pub(crate) fn merge(mut parts: Vec<StoredHunt>, mut faults: Faults) -> Result<Merged> {
    for part in parts.iter().filter(|part| part.is_cut) {
        faults.add(format!("{} is unfinished: it stops inside a line", part.path.display()));
    }
    let (label, mut empty_shards) = (Label::new(&parts[0].label.spec, None), Vec::new());
    if parts.iter().any(|part| part.label != label) {
        let shards = faults.sort_out(parts, origin, |x, y| x.label.spec == y.label.spec);
        let missing = (1..=shards.count).filter(|number| !shards.parts.contains_key(number)).collect_vec();
        // A shard that has found nothing leaves an empty file, which names no shard.
        if missing.len() > faults.empty_count() {
            faults.missing(missing.into_iter(), shards.count);
        } else {
            empty_shards = missing;
        }
        parts = shards.parts.into_values().collect();
    }
    let mut finds = Finds::default();
    for find in parts.iter().flat_map(|part| part.finds.in_order()) {
        finds.offer(Find::clone(find));
    }
    for part in &parts {
        if part.finds.in_order().any(|find| find.is_exhaustive() && finds.beats(find)) {
            faults
                .add(format!("{} calls a type exhausted of which another part has a better code", part.path.display()));
        }
    }
    faults.check()?;
    // A copy of a run has tried nothing more.
    let runs = parts.iter().unique_by(|part| (part.label.shard, part.seed, part.candidates));
    let candidates = runs.fold(0u64, |sum, part| sum.saturating_add(part.candidates));
    Ok(Merged {
        label: Label::new(&parts[0].label.spec, None),
        seed: parts.iter().map(|part| part.seed).all_equal_value().ok().flatten(),
        progress: HuntProgress::resumed(finds, candidates),
        empty_shards,
    })
}

fn origin(part: &StoredHunt) -> Origin<'_> {
    let shard = part.label.shard.unwrap_or_else(|| Shard::new(1, 1).expect("1/1 is a shard"));
    Origin { path: &part.path, shard, job: Label::new(&part.label.spec, None).to_string() }
}
