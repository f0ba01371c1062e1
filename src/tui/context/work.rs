//! The user's work: the selected code, bookmarks, distances and hunts. Every change to it is counted.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Hunts;
use crate::algebra::distance::{Bounds, Checkpoint};
use crate::algebra::{Base, Code, CodeId, Cut, Ideal, Matrix, Metric};
use crate::store::CodeSpec;

const UNDO_STEPS: usize = 200;

/// `id` without an extension or a cut that its code does not have. This is algebra, so it belongs in a job.
pub fn without_refused_steps(id: CodeId) -> CodeId {
    let uncut = CodeId { cut: Cut::default(), ..id.clone() };
    let unextended = CodeId { extension: None, ..id.clone() };
    let plain = CodeId::new(id.plain.clone());
    [id, unextended, uncut].into_iter().find(|id| id.code().is_ok()).unwrap_or(plain)
}

#[derive(Clone, Debug)]
pub struct Bookmark {
    pub selection: CodeId,
    pub note: String,
    /// How the file spelled the code, if it came from one.
    pub spec: Option<CodeSpec>,
}

/// What is known of one distance.
#[derive(Clone, Debug)]
pub struct Finding {
    pub selection: CodeId,
    pub code: Code,
    pub metric: Metric,
    pub bounds: Bounds,
    pub checkpoint: Option<Checkpoint>,
    /// The witness of a saved result is checked on opening, but its lower bound is the file's word.
    pub from_file: bool,
}

impl Finding {
    /// Keeps what `earlier` knew better, since a search that starts over begins with weak bounds.
    fn merged_with(mut self, earlier: &Self) -> Self {
        let is_behind = self.bounds.lower < earlier.bounds.lower && !earlier.from_file;
        if self.checkpoint.is_none() || is_behind && earlier.checkpoint.is_some() {
            self.checkpoint.clone_from(&earlier.checkpoint);
        }
        if self.bounds.merge(&earlier.bounds) {
            self.from_file = earlier.from_file;
        }
        self
    }
}

/// What a session calls the code that it opens on.
#[derive(Clone, Debug)]
pub struct Title {
    pub selection: CodeId,
    pub name: String,
    pub description: String,
}

#[derive(Clone, Debug)]
pub struct Work {
    title: Option<Title>,
    /// Its extension and cut stay on while the lattice is walked, though the self-dual extension exists only for some codes.
    selection: CodeId,
    /// `None` leaves the choice to the ring.
    metric: Option<Metric>,
    bookmarks: Vec<Bookmark>,
    findings: Vec<Arc<Finding>>,
    hunts: Hunts,
    history: VecDeque<CodeId>,
    revision: u64,
}

impl Default for Work {
    /// A code that is never shown: it stands in until the first session is open.
    fn default() -> Self {
        let plain = Code::from_matrix(&Matrix::new(Base::finite(2, 1).expect("2 is prime").residues(), 1, []));
        Self::new(CodeId::new(plain), None, Vec::new(), Vec::new())
    }
}

impl Work {
    pub fn new(selection: CodeId, metric: Option<Metric>, bookmarks: Vec<Bookmark>, findings: Vec<Finding>) -> Self {
        let findings = findings.into_iter().map(Arc::new).collect();
        Self {
            title: None,
            selection,
            metric,
            bookmarks,
            findings,
            hunts: Hunts::default(),
            history: VecDeque::new(),
            revision: 0,
        }
    }

    /// Gives the selected code a title.
    pub fn titled(self, name: String, description: String) -> Self {
        Self { title: Some(Title { selection: self.selection.clone(), name, description }), ..self }
    }

    /// The title, while the code that it was written for is selected.
    pub fn title(&self) -> Option<&Title> {
        self.title.as_ref().filter(|title| title.selection == self.selection)
    }

    /// Takes over `other`. The count goes on, so that no revision names two states.
    pub fn replace(&mut self, other: Self) {
        *self = Self { revision: self.revision + 1, ..other };
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn selection(&self) -> &CodeId {
        &self.selection
    }

    pub fn plain(&self) -> &Code {
        &self.selection.plain
    }

    /// `None` for a code given by its rows.
    pub fn ideal(&self) -> Option<&Ideal> {
        self.plain().ideal()
    }

    pub fn base(&self) -> &Base {
        self.plain().base()
    }

    pub fn set_selection(&mut self, selection: CodeId) {
        if selection != self.selection {
            self.history.truncate(UNDO_STEPS - 1);
            self.history.push_front(std::mem::replace(&mut self.selection, selection));
            self.revision += 1;
        }
    }

    pub fn select(&mut self, plain: Code) {
        self.set_selection(self.selection.with_plain(plain));
    }

    pub fn select_ideal(&mut self, ideal: Ideal) {
        self.select(Code::cyclic(ideal));
    }

    /// Goes back to the selection before, and tells whether there was one.
    pub fn undo(&mut self) -> bool {
        let Some(earlier) = self.history.pop_front() else { return false };
        self.selection = earlier;
        self.revision += 1;
        true
    }

    pub fn chosen_metric(&self) -> Option<Metric> {
        self.metric
    }

    /// The chosen metric, where the ring has it.
    pub fn metric(&self) -> Metric {
        let defined = self.metric.filter(|metric| metric.check_defined(self.base()).is_ok());
        defined.unwrap_or_else(|| Metric::default_for(self.base()))
    }

    pub fn set_metric(&mut self, metric: Metric) {
        self.metric = Some(metric);
        self.revision += 1;
    }

    pub fn bookmarks(&self) -> &[Bookmark] {
        &self.bookmarks
    }

    /// The note, if the selection is bookmarked.
    pub fn note(&self) -> Option<&str> {
        self.bookmarks.iter().find(|bookmark| bookmark.selection == self.selection).map(|bookmark| &*bookmark.note)
    }

    pub fn set_bookmark(&mut self, selection: CodeId, note: String) {
        match self.bookmarks.iter_mut().find(|bookmark| bookmark.selection == selection) {
            Some(bookmark) => bookmark.note = note,
            None => self.bookmarks.push(Bookmark { selection, note, spec: None }),
        }
        self.revision += 1;
    }

    pub fn remove_bookmark(&mut self, index: usize) {
        if index < self.bookmarks.len() {
            self.bookmarks.remove(index);
            self.revision += 1;
        }
    }

    pub fn hunts(&self) -> &Hunts {
        &self.hunts
    }

    /// Counts as a change.
    pub fn hunts_mut(&mut self) -> &mut Hunts {
        self.revision += 1;
        &mut self.hunts
    }

    pub fn findings(&self) -> &[Arc<Finding>] {
        &self.findings
    }

    pub fn finding(&self, selection: &CodeId, metric: Metric) -> Option<&Arc<Finding>> {
        self.findings.iter().find(|finding| finding.metric == metric && finding.selection == *selection)
    }

    pub fn record(&mut self, new: Finding) {
        match self.findings.iter_mut().find(|old| old.metric == new.metric && old.selection == new.selection) {
            Some(old) => *old = Arc::new(new.merged_with(old)),
            None => self.findings.push(Arc::new(new)),
        }
        self.revision += 1;
    }
}
