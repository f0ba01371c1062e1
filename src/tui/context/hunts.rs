//! The hunts among the user's work. Each space of codes keeps its own finds, so a change of parameters loses none.

use std::sync::Arc;

use crate::explore::hunt::{Find, HuntLimits, HuntProgress, HuntSpec};
use crate::store::StoredFind;

/// What to look for, and for how long.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HuntPlan {
    pub spec: HuntSpec,
    /// Without threads, which are a setting.
    pub limits: HuntLimits,
}

/// What the runs over one space have found. Clones share the finds.
#[derive(Clone, Debug)]
pub struct KeptHunt {
    /// That of the last run.
    pub plan: HuntPlan,
    pub progress: Arc<HuntProgress>,
    /// The finds of `progress`, in their order.
    pub rows: Arc<[Arc<Find>]>,
    /// Finds in a file that failed their check. They are not shown, and are written back.
    pub rejected: Arc<[StoredFind]>,
}

impl KeptHunt {
    pub fn new(plan: HuntPlan, progress: HuntProgress, rejected: Arc<[StoredFind]>) -> Self {
        Self { plan, rows: progress.finds.in_order().cloned().collect(), progress: progress.into(), rejected }
    }

    /// About the most that it takes in a session's file.
    pub fn bytes(&self) -> usize {
        (self.rows.len() + self.rejected.len()) * StoredFind::bytes(&self.plan.spec.base, self.plan.spec.length)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Hunts {
    /// What the screen shows. Until the user has chosen or started something, it follows the selected code.
    pub plan: Option<HuntPlan>,
    /// No two have the same spec.
    kept: Vec<KeptHunt>,
}

impl Hunts {
    pub fn kept(&self) -> &[KeptHunt] {
        &self.kept
    }

    pub fn of(&self, spec: &HuntSpec) -> Option<&KeptHunt> {
        self.kept.iter().find(|hunt| hunt.plan.spec == *spec)
    }

    /// Puts `hunt` in the place of the earlier account of its space.
    pub fn keep(&mut self, hunt: KeptHunt) {
        match self.kept.iter_mut().find(|earlier| earlier.plan.spec == hunt.plan.spec) {
            Some(earlier) => *earlier = hunt,
            None => self.kept.push(hunt),
        }
    }

    pub fn remove(&mut self, spec: &HuntSpec) {
        self.kept.retain(|hunt| hunt.plan.spec != *spec);
    }
}
