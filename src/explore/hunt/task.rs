//! The units of a hunt. What one finds depends only on the task, so any thread can run it.

use std::collections::HashMap;
use std::ops::Range;

use num_bigint::BigUint;

use super::census::{Census, Slice};
use super::family::{Errand, Family, Return};
use super::finds::Finds;
use super::shape::{Shape, Sighting};
use super::visit::{FIRST_CEILING, Outcome, Visit};
use crate::algebra::distance::Nanoseconds;
use crate::algebra::{CodeType, Ideal, Metric, Result, check_cancelled};

/// How many candidates a family gets when it is first met.
const FIRST_CANDIDATES: u64 = 16;

pub(super) struct Task {
    /// The index of a shape.
    pub shape: usize,
    pub seed: u64,
    pub work: Work,
}

pub(super) enum Work {
    /// Meets the families at these positions.
    Scout(Range<u64>),
    Pursue {
        family: u64,
        ideal: Ideal,
        errand: Errand,
        ceiling: Nanoseconds,
    },
}

#[derive(Default)]
pub(super) struct Report {
    pub candidates: u64,
    pub effort: Nanoseconds,
    /// How many positions were gone through.
    pub scouted: u64,
    pub has_passed_over_types: bool,
    pub visits: Vec<Visited>,
}

pub(super) struct Visited {
    pub code_type: CodeType,
    pub outcome: Outcome,
    pub family: VisitedFamily,
}

pub(super) enum VisitedFamily {
    New(Family),
    Known(u64, Return),
}

/// What all the tasks of a round share.
pub(super) struct Round<'a> {
    pub shapes: &'a [Shape],
    pub metric: Metric,
    /// As they were when it began.
    pub finds: Finds,
    /// Whether there is no room for another type.
    pub is_full: bool,
}

impl Report {
    fn add(&mut self, visit: Visit, family: VisitedFamily) {
        self.candidates += visit.outcome.candidates;
        self.effort += visit.outcome.effort;
        self.visits.push(Visited { code_type: visit.ideal.code_type(), outcome: visit.outcome, family });
    }
}

impl Round<'_> {
    /// Tries at most `quota` candidates.
    pub(super) fn run(&self, task: &Task, quota: u64) -> Result<Report> {
        let (shape, mut rng) = (&self.shapes[task.shape], fastrand::Rng::with_seed(task.seed));
        let (family, ideal, errand, ceiling) = match &task.work {
            Work::Scout(positions) => return self.scout(task.shape, positions.clone(), quota, rng),
            Work::Pursue { family, ideal, errand, ceiling } => (*family, ideal, errand, *ceiling),
        };
        let mut visit = self.visit(shape, ideal, self.finds.bar(&ideal.code_type()), quota, &mut rng);
        let result = match errand {
            Errand::Walk(start) => shape.searcher.walk(&mut visit, start.as_deref()).map(|()| Return::Sampled)?,
            Errand::Measure => Return::Measured(Census::take(&mut visit, shape.searcher)?),
            Errand::Exhaust(census, slice) => {
                // A second sweep must see through the codes that misled the first.
                visit.ceiling = ceiling;
                if shape.searcher.exhaust(&mut visit, census, *slice)? { Return::SliceDone } else { Return::Sampled }
            }
        };
        let mut report = Report::default();
        report.add(visit, VisitedFamily::Known(family, result));
        Ok(report)
    }

    fn visit<'a>(
        &self,
        shape: &Shape,
        ideal: &'a Ideal,
        bar: BigUint,
        quota: u64,
        rng: &mut fastrand::Rng,
    ) -> Visit<'a> {
        let outcome = Outcome { bar, ..Outcome::default() };
        Visit {
            ideal,
            index: shape.index,
            metric: self.metric,
            ceiling: FIRST_CEILING,
            quota,
            rng: rng.fork(),
            outcome,
        }
    }

    fn scout(&self, number: usize, positions: Range<u64>, quota: u64, mut rng: fastrand::Rng) -> Result<Report> {
        let (shape, mut report) = (&self.shapes[number], Report::default());
        let mut raised_bars = HashMap::new();
        for position in positions {
            check_cancelled()?;
            if report.candidates == quota {
                break;
            }
            report.scouted += 1;
            report.effort += 5e3 + 10.0 * shape.ring.n().pow(2) as f64;
            let ideal = match shape.look(position, &mut rng) {
                Sighting::Family(ideal) => ideal,
                // Where there is no end to them, these too must use up the candidates.
                Sighting::Unfit if shape.count().is_none() => {
                    report.candidates += 1;
                    continue;
                }
                Sighting::Unfit | Sighting::Equivalent => continue,
            };
            let code_type = ideal.code_type();
            let best = self.finds.of(&code_type).map(|leaders| &leaders.best);
            if best.is_some_and(|best| best.is_exhaustive()) {
                continue;
            }
            if best.is_none() && self.is_full {
                report.has_passed_over_types = true;
                report.candidates += 1;
                continue;
            }
            let bar = raised_bars.remove(&code_type).unwrap_or_else(|| self.finds.bar(&code_type));
            let mut visit = self.visit(shape, &ideal, bar, FIRST_CANDIDATES.min(quota - report.candidates), &mut rng);
            let family = if shape.index == 1 {
                let census = Census::of_one_code(&ideal);
                shape.searcher.exhaust(&mut visit, &census, Slice { number: 0, count: 1 })?;
                Family::of_one_code(number, ideal.clone(), census, visit.bar().clone())
            } else {
                shape.searcher.sample(&mut visit)?;
                Family::new(number, ideal.clone(), shape.searcher.least_cost(&visit))
            };
            raised_bars.insert(code_type, visit.bar().clone());
            // Most single codes are beaten at once, and reports can wait in their hundreds.
            let is_beaten = best.is_some_and(|best| family.is_below(&(&best.bounds().lower + 1u32)));
            report.add(visit, VisitedFamily::New(family));
            report.visits.pop_if(|_| is_beaten);
        }
        Ok(report)
    }
}
