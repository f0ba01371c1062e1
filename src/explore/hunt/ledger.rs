//! Deals out the tasks of each round, and books their reports.
//!
//! Every decision rests on estimated effort and on reports taken in order, never on the clock.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::find::Find;
use super::finds::Finds;
use super::progress::HuntProgress;
use super::quarry::Quarry;
use super::shape::Shape;
use super::task::{Report, Task, Visited, VisitedFamily, Work};
use super::visit::UNIT_COST;
use crate::algebra::distance::Nanoseconds;
use crate::algebra::{CodeType, Metric};

/// A round takes this share of the effort so far. Its tasks learn nothing from one another.
const ROUND_SHARE: f64 = 0.2;
const MIN_ROUND: Nanoseconds = 4.0 * UNIT_COST;
const MAX_ROUND: Nanoseconds = 512.0 * UNIT_COST;
/// Beside its finds, this is all that a hunt holds.
const MAX_FAMILIES: usize = 16_384;
/// Pursuing families gets this many times the effort of scouting a shape that has no end.
const PURSUIT_PER_ENDLESS_SCOUTING: f64 = 5.0;
const MAX_POSITIONS: u64 = 4096;

pub(super) struct Ledger {
    metric: Metric,
    rng: fastrand::Rng,
    scouts: Vec<Scout>,
    pub quarries: BTreeMap<CodeType, Quarry>,
    families_met: u64,
    families_held: usize,
    scouting: Nanoseconds,
    pursuing: Nanoseconds,
}

/// How far the positions of one shape have been gone through.
struct Scout {
    /// The greatest rank of its codes.
    n: usize,
    count: Option<u64>,
    dealt: u64,
    done: u64,
    effort: Nanoseconds,
}

impl Scout {
    fn has_work(&self) -> bool {
        self.count != Some(self.dealt)
    }

    /// A guess that errs upwards while few have been seen.
    fn position_cost(&self) -> Nanoseconds {
        (self.effort + UNIT_COST) / (self.done + 1) as f64
    }
}

impl Ledger {
    pub(super) fn new(shapes: &[Shape], metric: Metric, rng: fastrand::Rng) -> Self {
        let scout = |shape: &Shape| Scout { n: shape.ring.n(), count: shape.count(), dealt: 0, done: 0, effort: 0.0 };
        Self {
            metric,
            rng,
            scouts: shapes.iter().map(scout).collect(),
            quarries: BTreeMap::new(),
            families_met: 0,
            families_held: 0,
            scouting: 0.0,
            pursuing: 0.0,
        }
    }

    pub(super) fn effort(&self) -> Nanoseconds {
        self.scouting + self.pursuing
    }

    /// Whether every family that could have this rank has been met.
    pub(super) fn has_scouted(&self, rank: usize) -> bool {
        self.scouts.iter().all(|scout| scout.n < rank || scout.count == Some(scout.done))
    }

    /// The tasks of the next round; none if no candidate is left.
    pub(super) fn deal(&mut self, finds: &Finds) -> Vec<Task> {
        let budget = (ROUND_SHARE * self.effort()).clamp(MIN_ROUND, MAX_ROUND);
        let is_finite = self.scouts.iter().any(|scout| scout.has_work() && scout.count.is_some());
        let ratio = if is_finite { 1.0 } else { PURSUIT_PER_ENDLESS_SCOUTING };
        let mut tasks = self.deal_pursuits(budget * ratio / (1.0 + ratio), finds);
        let scouts = self.deal_scouts(if tasks.is_empty() { budget } else { budget / (1.0 + ratio) });
        if scouts.is_empty() {
            tasks.extend(self.deal_pursuits(budget / (1.0 + ratio), finds));
        }
        // Scouts vary the most, and a long task should not come last.
        scouts.into_iter().chain(tasks).collect()
    }

    /// Always to the shape that has had the least.
    fn deal_scouts(&mut self, mut budget: Nanoseconds) -> Vec<Task> {
        let mut efforts = self.scouts.iter().map(|scout| scout.effort).collect_vec();
        let mut tasks = Vec::new();
        while budget > 0.0 {
            let open = (0..efforts.len()).filter(|&shape| self.scouts[shape].has_work());
            let Some(shape) = open.min_by(|&x, &y| efforts[x].total_cmp(&efforts[y])) else { break };
            let scout = &mut self.scouts[shape];
            let count = ((UNIT_COST / scout.position_cost()) as u64).clamp(1, MAX_POSITIONS);
            let positions = scout.dealt..(scout.dealt + count).min(scout.count.unwrap_or(u64::MAX));
            let cost = (positions.end - positions.start) as f64 * scout.position_cost();
            scout.dealt = positions.end;
            efforts[shape] += cost;
            budget -= cost;
            tasks.push(Task { shape, seed: self.rng.u64(..), work: Work::Scout(positions) });
        }
        tasks
    }

    /// Always to the type that has improved most recently, counted in its own effort.
    fn deal_pursuits(&mut self, mut budget: Nanoseconds, finds: &Finds) -> Vec<Task> {
        let mut open = self.quarries.iter_mut().filter(|(_, quarry)| !quarry.families.is_empty()).collect_vec();
        let mut tasks = Vec::new();
        while budget > 0.0 {
            let Some(place) = open.iter().position_min_by(|x, y| x.1.staleness.total_cmp(&y.1.staleness)) else {
                break;
            };
            let (code_type, quarry) = &mut open[place];
            let Some(number) = quarry.next_family(&finds.bar(code_type)) else {
                open.remove(place);
                continue;
            };
            quarry.staleness += quarry.visit_cost * quarry.hopelessness();
            budget -= quarry.visit_cost;
            let family = quarry.families.get_mut(&number).expect("it was just chosen");
            let (ideal, errand) = (family.ideal.clone(), family.next_errand());
            let work = Work::Pursue { family: number, ideal, errand, ceiling: quarry.ceiling };
            tasks.push(Task { shape: family.shape, seed: self.rng.u64(..), work });
        }
        tasks
    }

    pub(super) fn book(&mut self, task: &Task, report: Report, progress: &mut HuntProgress) {
        progress.candidates += report.candidates;
        progress.has_passed_over_types |= report.has_passed_over_types;
        if let Work::Scout(_) = task.work {
            self.scouts[task.shape].done += report.scouted;
            self.scouts[task.shape].effort += report.effort;
            self.scouting += report.effort;
        } else {
            self.pursuing += report.effort;
        }
        for Visited { code_type, mut outcome, family } in report.visits {
            let quarry = self.quarries.entry(code_type.clone()).or_default();
            match family {
                VisitedFamily::Known(number, result) => {
                    quarry.visit_cost = outcome.effort.max(UNIT_COST / 2.0);
                    // A shortfall counts only against the present bar.
                    outcome.shortfall.take_if(|_| outcome.bar != progress.finds.bar(&code_type));
                    if let Some(family) = quarry.families.get_mut(&number) {
                        family.take(result, &mut outcome);
                    }
                }
                VisitedFamily::New(family) => {
                    self.families_met += 1;
                    self.families_held += 1;
                    quarry.families.insert(self.families_met, family);
                }
            }
            for find in outcome.finds {
                self.offer(find, progress);
            }
            self.drop_beaten_families(&code_type, &progress.finds);
        }
    }

    fn offer(&mut self, find: Find, progress: &mut HuntProgress) {
        let code_type = find.code_type().clone();
        if progress.finds.offer(find.judged(self.metric)) {
            progress.revision += 1;
            self.quarries.entry(code_type).or_default().note_improvement();
        }
    }

    /// Drops the families that hold no better code than the best, and one more if there is no room.
    pub(super) fn drop_beaten_families(&mut self, code_type: &CodeType, finds: &Finds) {
        let (Some(quarry), Some(leaders)) = (self.quarries.get_mut(code_type), finds.of(code_type)) else { return };
        let (before, above_best) = (quarry.families.len(), &leaders.best.bounds().lower + 1u32);
        quarry.families.retain(|_, family| !leaders.best.is_exhaustive() && !family.is_below(&above_best));
        self.families_held -= before - quarry.families.len();
        if self.families_held > MAX_FAMILIES {
            let fullest = self.quarries.values_mut().max_by_key(|quarry| quarry.families.len());
            fullest.expect("there are families").drop_a_family();
            self.families_held -= 1;
        }
    }

    /// Marks the best code of each type that has no family left.
    pub(super) fn settle(&self, progress: &mut HuntProgress) {
        let has_no_family = |best: &Find| {
            let quarry = self.quarries.get(best.code_type());
            quarry.is_none_or(|quarry| quarry.families.is_empty() && !quarry.has_lost_families)
                && self.has_scouted(best.code_type().rank())
        };
        let open = progress.finds.leaders().map(|leaders| &leaders.best).filter(|best| !best.is_exhaustive());
        for best in open.filter(|best| best.bounds().exact().is_some() && has_no_family(best)).cloned().collect_vec() {
            progress.finds.revise(&best, Find::clone(&best).exhaustive());
            progress.revision += 1;
        }
    }
}
