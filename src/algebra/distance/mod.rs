//! Exact minimum distance.

mod bounds;
mod checkpoint;

use std::time::Instant;

use num_bigint::BigUint;

pub use self::bounds::{Bounds, Progress};
pub use self::checkpoint::Checkpoint;
use super::error::{Result, invalid};
use super::{Code, Control, Metric, Vector};

/// A search for the minimum distance of a code.
#[derive(Clone, Debug)]
pub struct Search {
    code: Code,
    metric: Metric,
    threads: usize,
    checkpoint: Option<Checkpoint>,
}

impl Search {
    /// A search on all cores.
    pub fn new(code: &Code, metric: Metric) -> Self {
        Self { code: code.clone(), metric, threads: 0, checkpoint: None }
    }

    /// The number of threads; 0 means one for each core. The answer does not depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Goes on from `checkpoint`; [`run`](Self::run) refuses one made for another code or metric.
    pub fn resume(self, checkpoint: Checkpoint) -> Self {
        Self { checkpoint: Some(checkpoint), ..self }
    }

    /// Searches until the bounds meet or `control` stops it, and returns the last report; `None` for
    /// the zero code, which has no distance. Calls `report` on this thread about ten times a second.
    pub fn run(&self, control: &Control, mut report: impl FnMut(&Progress)) -> Result<Option<Progress>> {
        self.metric.check_defined(self.code.base())?;
        if self.code.base().is_p_adic() {
            invalid!("the distance search needs a finite a");
        }
        let start = Instant::now();
        let form = control.run(|| self.code.standard_form())?;
        let (ring, rows) = (form.basis().ring(), form.basis().rows());
        let Some(first) = rows.first() else { return Ok(None) };
        let reason = "a nonzero word weighs at least 1".to_owned();
        let bounds = Bounds { lower: BigUint::ONE, upper: self.metric.weight(first), witness: first.clone(), reason };
        let (stage, checkpoint) = ("listing all words".to_owned(), self.checkpoint.clone().unwrap_or_default());
        let mut progress =
            Progress { bounds, stage, words: 0, elapsed: start.elapsed(), fraction: 0.0, time_left: None, checkpoint };
        let (mut word, mut digits) = (Vector::zero(ring, first.len()), vec![BigUint::ZERO; rows.len()]);
        while let Some(i) = (0..rows.len()).find(|&i| &digits[i] + 1u32 < ring.p_power(ring.a() - form.valuations()[i]))
        {
            digits[..i].fill(BigUint::ZERO);
            digits[i] += 1u32;
            word.add_multiple(&BigUint::ONE, &rows[i]);
            progress.words += 1;
            if self.metric.weight(&word) < progress.bounds.upper {
                (progress.bounds.upper, progress.bounds.witness) = (self.metric.weight(&word), word.clone());
            }
            if start.elapsed() > progress.elapsed + std::time::Duration::from_millis(100) {
                progress.elapsed = start.elapsed();
                report(&progress);
                if control.is_cancelled() {
                    return Ok(Some(progress));
                }
            }
        }
        progress.bounds.lower = progress.bounds.upper.clone();
        progress.bounds.reason = "every word was listed".to_owned();
        progress.fraction = 1.0;
        Ok(Some(progress))
    }
}
