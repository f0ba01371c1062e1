//! The merge of hunts.

use std::io::Write;

use crate::cli::output::Output;
use crate::cli::survey::Listing;
use crate::cli::{Failure, Result, Status};
use crate::explore::files::{Faults, ResumableFile};
use crate::explore::hunt::{self, Lines, Merged, StoredHunt};
use crate::store::{AtomicFile, Config};

/// There is at least one part. Each line is the best of its type, so `--best` has nothing to add.
pub(super) fn merge(
    parts: Vec<StoredHunt>,
    faults: Faults,
    listing: &Listing,
    config: &Config,
    out: &mut Output,
) -> Result<Status> {
    if listing.short_list {
        return Err(Failure::input("these are parts of a hunt: --short-list is for surveys"));
    }
    let format = listing.format().unwrap_or(parts[0].format);
    let Merged { label, seed, progress } = hunt::merge(parts, faults)?;
    let tables = listing.tables.load(config, &label.spec.base, label.spec.metric, out)?;
    let text = Lines { label, seed, tables: &tables }.text(&progress, format, out.style);
    match &listing.out {
        Some(path) => {
            let (old, mut new) = (ResumableFile::open(path)?, AtomicFile::new(path)?);
            new.append(text.as_bytes())?;
            old.complete(new)?;
        }
        None => out.write_all(text.as_bytes())?,
    }
    Ok(Status::Done)
}
