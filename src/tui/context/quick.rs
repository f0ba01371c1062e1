//! Distances that nobody asked for, each from a search of a moment. They are no part of the user's work.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::time::Duration;

use super::{Context, Finding};
use crate::algebra::distance::{Bounds, Progress, Search};
use crate::algebra::{Code, CodeId, Control, CyclicRing, Ideal, Metric};
use crate::worker::{Lane, LaneKind, Outcome};

/// The time for one code.
pub const QUICK_SEARCH: Duration = Duration::from_millis(50);

/// A frame waits a moment for this lane, so that a small code never shows without its distance.
const SELECTION: Lane = Lane::new("quick distance", LaneKind::Brief);
const IN_VIEW: Lane = Lane::new("quick distances", LaneKind::Endless);

/// A code with more bits in a word is not even set up in the time.
const MAX_WORD_BITS: u64 = 1 << 16;
/// With more bytes than about this, the results for codes out of view are forgotten.
const MAX_BYTES: u64 = 8 << 20;

#[derive(Clone, PartialEq, Eq)]
struct Subject {
    code: CodeId,
    metric: Metric,
}

/// Leaves out the rows of a matrix, which may be millions of entries.
impl Hash for Subject {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.code.plain.ideal(), self.code.extension, &self.code.cut, self.metric).hash(state);
    }
}

impl Subject {
    fn word_bits(&self) -> u64 {
        let plain = &self.code.plain;
        plain.length() as u64 * plain.base().residues().modulus().bits()
    }

    /// About what its result holds on to: the witness, twice, and the rows of a matrix.
    fn bytes(&self) -> u64 {
        let length = self.code.plain.length() as u64;
        let words = if self.code.plain.ideal().is_some() && self.code.cut.is_empty() { 2 } else { length };
        1024 + words * (32 * length + self.word_bits() / 2)
    }

    fn search(self, control: &Control) -> Outcome<Option<QuickDistance>> {
        let Self { code: selection, metric } = self;
        let code = control.run(|| selection.code())?;
        let Some(last) = Search::new(&code, metric).threads(1).run(control, |_| {})? else { return Ok(None) };
        let (bounds, checkpoint) = (last.bounds.clone(), Some(last.checkpoint.clone()));
        let finding = Finding { selection, code, metric, bounds, checkpoint, from_file: false };
        Ok(Some(QuickDistance { finding, last }))
    }
}

pub struct QuickDistance {
    pub finding: Finding,
    /// The last report of its search.
    pub last: Progress,
}

#[derive(Default)]
pub struct QuickDistances {
    /// The ring of the ideals among `results`. No other is kept alive for their sake.
    ring: Option<CyclicRing>,
    /// `None` for a code that has no distance, or had no bounds in time. No code is tried twice.
    results: HashMap<Subject, Option<QuickDistance>>,
    bytes: u64,
    /// What the lane of the selection was last given.
    selection: Option<Subject>,
}

impl QuickDistances {
    fn insert(&mut self, subject: Subject, result: Option<QuickDistance>) {
        // The first result stays, so that the bounds on show never get worse.
        if !self.results.contains_key(&subject) {
            self.bytes += subject.bytes();
            self.results.insert(subject, result);
        }
    }

    /// What is `wanted` always stays, or it would be searched again and again.
    fn make_room(&mut self, ring: Option<&CyclicRing>, wanted: &[Subject]) {
        if self.bytes > MAX_BYTES || self.ring.as_ref() != ring {
            self.results.retain(|subject, _| wanted.contains(subject));
            self.bytes = self.results.keys().map(Subject::bytes).sum();
            self.ring = ring.cloned();
        }
    }
}

impl Context {
    pub fn quick_distance(&self, code: &CodeId, metric: Metric) -> Option<&QuickDistance> {
        self.quick.results.get(&Subject { code: code.clone(), metric })?.as_ref()
    }

    /// What the user's work knows of this distance, or else a quick search.
    pub fn finding(&self, code: &CodeId, metric: Metric) -> Option<&Finding> {
        let own = self.work.finding(code, metric).map(|finding| &**finding);
        own.or_else(|| Some(&self.quick_distance(code, metric)?.finding))
    }

    /// The bounds for `ideal` in the present metric, extension and cut.
    pub fn bounds_of(&self, ideal: &Ideal) -> Option<&Bounds> {
        let Subject { code, metric } = self.subject(Code::cyclic(ideal.clone()));
        self.finding(&code, metric).map(|finding| &finding.bounds)
    }

    pub fn is_finding_quick_distance(&self) -> bool {
        self.jobs.is_busy(SELECTION)
    }

    /// Starts quick searches for the selection, and for the first of the ideals `in_view` that has had none.
    /// Those ideals wait while any long job runs.
    pub fn find_quick_distances(&mut self, in_view: Vec<Ideal>) {
        let Some(limit) = self.settings.quick_search else { return };
        let selection = Subject { code: self.work.selection().clone(), metric: self.work.metric() };
        let others = in_view.into_iter().map(|ideal| self.subject(Code::cyclic(ideal)));
        let wanted: Vec<Subject> = [selection.clone()].into_iter().chain(others).collect();
        self.quick.make_room(self.work.ideal().map(Ideal::ring), &wanted);
        if selection.word_bits() > MAX_WORD_BITS {
            return;
        }
        let is_under_way = self.jobs.is_busy(SELECTION) && self.quick.selection.as_ref() == Some(&selection);
        if self.lacks(&selection) && !is_under_way {
            self.quick.selection = Some(selection.clone());
            self.search_quickly(SELECTION, selection.clone(), limit);
        }
        if !self.jobs.busy_lanes().any(Lane::is_endless)
            && let Some(next) = wanted.into_iter().find(|subject| *subject != selection && self.lacks(subject))
        {
            self.search_quickly(IN_VIEW, next, limit);
        }
    }

    fn subject(&self, plain: Code) -> Subject {
        Subject { code: self.work.selection().with_plain(plain), metric: self.work.metric() }
    }

    fn lacks(&self, subject: &Subject) -> bool {
        !self.quick.results.contains_key(subject) && self.work.finding(&subject.code, subject.metric).is_none()
    }

    fn search_quickly(&mut self, lane: Lane, subject: Subject, limit: Duration) {
        let searched = subject.clone();
        self.run(
            lane,
            move |job| searched.search(&job.control().with_time_limit(limit)),
            move |cx, outcome| cx.quick.insert(subject, outcome.ok().flatten()),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Base, Filter, IdealList};

    #[test]
    fn a_long_walk_keeps_a_bounded_number_of_results_and_those_in_view() {
        let ring = CyclicRing::new(Base::finite(2, 2).unwrap(), 255).unwrap();
        let subject = |ideal| Subject { code: CodeId::new(Code::cyclic(ideal)), metric: Metric::Lee };
        let list = IdealList::new(&ring, &Filter::default(), 0).unwrap();
        let walk: Vec<Subject> = list.iter().take(2000).map(subject).collect();
        let mut quick = QuickDistances::default();
        for page in walk.chunks(20) {
            for subject in page {
                quick.insert(subject.clone(), None);
                quick.make_room(Some(&ring), page);
            }
            assert!(page.iter().all(|subject| quick.results.contains_key(subject)));
            assert!(quick.results.len() < 600);
        }
        quick.make_room(None, &[]);
        assert!(quick.results.is_empty());
    }
}
