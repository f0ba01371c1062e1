//! A code's weight enumerator together with its MacWilliams transform.

use std::time::Duration;

use crate::algebra::{Code, Control, Enumerator, EnumeratorKind, Error, Result};

/// A transform comes unasked if it can have no more terms than this, and is this quick.
const FEW_MONOMIALS: f64 = 20_000.0;
const QUICK: Duration = Duration::from_millis(500);

pub(crate) struct Enumerators {
    pub own: Enumerator,
    /// That of the dual.
    pub transform: Option<Enumerator>,
}

impl Enumerators {
    /// With the transform if that is small, or if it `is_asked_for`.
    pub(crate) fn of(
        code: &Code,
        kind: EnumeratorKind,
        is_asked_for: bool,
        threads: usize,
        control: &Control,
        mut report: impl FnMut(f64),
    ) -> Result<Self> {
        let own = code.enumerator(kind, threads, control, &mut report)?;
        let time = own.transform_time();
        let is_quick = time.is_some_and(|time| time <= QUICK);
        let is_small = is_quick && own.monomials() <= FEW_MONOMIALS;
        let transform = if !is_asked_for && !is_small {
            None
        } else if is_quick || time.is_some() && !own.is_through_dual() {
            Some(own.macwilliams(threads, control, report)?)
        } else {
            // The dual may be small enough to list.
            match control.run(|| code.dual())?.enumerator(kind, threads, control, &mut report) {
                Err(Error::TooLarge(_)) => Some(own.macwilliams(threads, control, report)?),
                listed => Some(listed?),
            }
        };
        Ok(Self { own, transform })
    }
}
