//! The merge of hunts.

use std::io::Write;

use crate::cli::output::Output;
use crate::cli::survey::Listing;
use crate::cli::{Result, Status};
use crate::explore::files::{Faults, ResumableFile};
use crate::explore::hunt::{self, Lines, Merged, StoredHunt};
use crate::explore::survey::Format;
use crate::store::{AtomicFile, Config};

/// There is at least one part. Each line is the best of its type, so `--best` has nothing to add.
pub(super) fn merge(
    parts: Vec<StoredHunt>,
    faults: Faults,
    listing: &Listing,
    config: &Config,
    out: &mut Output,
) -> Result<Status> {
    let format = listing.format().unwrap_or(parts[0].format);
    let Merged { label, seed, progress, empty_shards } = hunt::merge(parts, faults)?;
    for number in empty_shards {
        out.note(&format!(
            "shard {number} is taken to be an empty file, and adds nothing: it may have been killed early"
        ));
    }
    let tables = listing.tables.load(config, &label.spec.base, label.spec.metric, out)?;
    let lines = Lines { label, seed, tables: &tables };
    if let Some(path) = &listing.out {
        let (old, mut new) = (ResumableFile::open(path)?, AtomicFile::new(path)?);
        new.append(lines.text(&progress, format, out.style).as_bytes())?;
        old.complete(new)?;
    }
    if listing.short_list {
        let text = lines.text(&progress.short_list(), listing.named_format().unwrap_or(Format::Table), out.style);
        out.write_all(text.as_bytes())?;
    } else if listing.out.is_none() {
        out.write_all(lines.text(&progress, format, out.style).as_bytes())?;
    }
    Ok(Status::Done)
}
