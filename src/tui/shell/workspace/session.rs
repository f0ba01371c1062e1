//! From a stored session to the workbench's state, and back. Both ways do algebra, so they run as jobs.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use super::{Workspace, hunts};
use crate::algebra::{self, Code, CodeId, CyclicRing, Filter};
use crate::notation::{Style, parse_filter};
use crate::store::{
    self, CodeSpec, EXTENSIONS, RingSpec, Session, SessionFile, SpecError, StoredResult, Verified, View,
};
use crate::tui::context::{Bookmark, Context, Finding, Work, without_refused_steps};
use crate::tui::shell::screens::Screens;
use crate::tui::widgets::paths;
use crate::worker::{Failure, Outcome};

/// What a session held beside the work, to be written back as it was.
#[derive(Default)]
pub struct Original {
    /// Its title and description, the code as it was spelled, and the entries that could not be used.
    session: Session,
    /// The code that this spelling means.
    selection: Option<CodeId>,
    /// It came from no file of the user's, so its words are not theirs to keep.
    is_example: bool,
}

/// A session with its algebra done.
pub struct Opened {
    file: Option<SessionFile>,
    work: Work,
    filter: Filter,
    original: Original,
    complaints: Vec<String>,
}

fn selection_of(spec: &CodeSpec, rings: &mut HashMap<RingSpec, CyclicRing>) -> Result<CodeId, SpecError> {
    let plain = store::code_among(&spec.plain(), rings)?;
    Ok(CodeId { plain, extension: spec.extension, cut: spec.cut.clone() })
}

fn spec_of(selection: &CodeId) -> CodeSpec {
    CodeSpec { extension: selection.extension, cut: selection.cut.clone(), ..CodeSpec::of(&selection.plain) }
}

/// An extended matrix code is stored as its rows, so it is recognized by extending `opened`.
fn finding_of(Verified { code, metric, bounds, checkpoint }: Verified, opened: &Code) -> Finding {
    let mut selection = CodeId::of(&code);
    let extends =
        |&extension: &_| opened.ideal().is_none() && opened.extended(extension).as_ref() == Ok(&selection.plain);
    if let Some(extension) = EXTENSIONS.into_iter().find(extends) {
        selection = CodeId { plain: opened.clone(), extension: Some(extension), ..selection };
    }
    // A saved distance is checked from the start, not from where the file says its search ended.
    let checkpoint = checkpoint.filter(|_| bounds.exact().is_none());
    Finding { selection, code, metric, bounds, checkpoint, from_file: true }
}

impl Opened {
    pub fn new(mut session: Session, file: Option<SessionFile>) -> Outcome<Self> {
        let extension = session.spec.extension.take();
        let cut = std::mem::take(&mut session.spec.cut);
        let resolved = session.resolve().map_err(Failure::of)?;
        session.spec.extension = extension;
        session.spec.cut = cut.clone();
        let selection = CodeId { plain: resolved.code, extension, cut };
        let mut complaints = Vec::new();

        session.results = resolved.rejected.iter().map(|rejected| rejected.stored.clone()).collect();
        if let Some(first) = resolved.rejected.first() {
            complaints.push(format!("Saved results not shown: {} ({}).", resolved.rejected.len(), first.cause));
        }
        let findings = resolved.results.into_iter().map(|result| finding_of(result, &selection.plain)).collect();

        let mut rings = HashMap::from([(session.spec.ring.clone(), resolved.ring)]);
        let mut bookmarks = Vec::new();
        for stored in std::mem::take(&mut session.bookmarks) {
            match selection_of(&stored.spec, &mut rings) {
                Ok(selection) => bookmarks.push(Bookmark { selection, note: stored.note, spec: Some(stored.spec) }),
                Err(cause @ SpecError::Algebra(algebra::Error::Cancelled)) => return Err(Failure::of(cause)),
                Err(cause) => {
                    complaints.push(format!("A bookmark is not shown: {cause}."));
                    session.bookmarks.push(stored);
                }
            }
        }
        let filter = parse_filter(&session.view.filter, selection.plain.base()).unwrap_or_else(|cause| {
            complaints.push(format!("The filter is not used: {cause}."));
            Filter::default()
        });
        complaints.extend(file.iter().flat_map(SessionFile::notes).map(|note| format!("{note}.")));
        let mut work = Work::new(selection.clone(), session.view.metric, bookmarks, findings)
            .titled(session.title.clone(), session.description.clone());
        *work.hunts_mut() = hunts::take(&mut session, &mut complaints)?;
        let original = Original { session, selection: Some(selection), is_example: file.is_none() };
        Ok(Self { file, work, filter, original, complaints })
    }

    pub fn is_from(&self, path: &Path) -> bool {
        self.file.as_ref().is_some_and(|file| paths::same(file.path(), path))
    }

    /// Puts this in place of all that the workbench holds, and says what was wrong in the file.
    pub fn install(self, workspace: &mut Workspace, cx: &mut Context) {
        cx.jobs.abandon_all();
        cx.ideal_count.clear();
        cx.close_popup();
        cx.work.replace(self.work);
        cx.filter = self.filter;

        let view = &self.original.session.view;
        workspace.screens = Screens::default();
        let title = view.screen.as_deref().unwrap_or_default();
        let shown = workspace.screens.iter().position(|screen| screen.outline().title.eq_ignore_ascii_case(title));
        if let Some(index) = shown {
            cx.show_screen(index);
        }
        for screen in workspace.screens.iter_mut() {
            screen.restore(cx, view);
        }
        if let Some(pane) = &view.pane {
            cx.focus_pane(pane);
        }
        cx.set_zoom(view.zoom);

        workspace.original = Arc::new(self.original);
        workspace.file = self.file;
        workspace.saved = Some(cx.work.revision());
        if !self.complaints.is_empty() {
            cx.warn(self.complaints.join(" "));
        }
    }
}

/// The state at one moment, cheap to take.
pub struct Snapshot {
    work: Work,
    view: View,
    original: Arc<Original>,
}

impl Snapshot {
    pub fn of(workspace: &Workspace, cx: &Context) -> Self {
        let mut view = View {
            screen: Some(cx.screen().title.to_lowercase()),
            pane: Some(cx.pane().title().to_lowercase()),
            zoom: cx.is_zoomed(),
            metric: cx.work.chosen_metric(),
            filter: Style::new(true).filter(cx.work.base(), &cx.filter),
            ..View::default()
        };
        for screen in workspace.screens.iter() {
            screen.save(&mut view);
        }
        Self { work: cx.work.clone(), view, original: Arc::clone(&workspace.original) }
    }

    /// Leaves out an extension or a cut that the code does not have, since other commands would refuse the file.
    pub fn without_refused_steps(mut self) -> Self {
        self.work.set_selection(without_refused_steps(self.work.selection().clone()));
        self
    }

    pub fn session(self) -> Session {
        let mut session = Session { view: self.view, ..self.original.session.clone() };
        if self.original.is_example && self.work.title().is_none() {
            session.title.clear();
            session.description.clear();
        }
        match &self.original.selection {
            Some(opened) if opened.plain == *self.work.plain() => {
                session.spec.extension = self.work.selection().extension;
                session.spec.cut = self.work.selection().cut.clone();
            }
            _ => session.spec = spec_of(self.work.selection()),
        }
        let bookmarks = self.work.bookmarks().iter().map(|bookmark| store::Bookmark {
            spec: bookmark.spec.clone().unwrap_or_else(|| spec_of(&bookmark.selection)),
            note: bookmark.note.clone(),
        });
        session.bookmarks.splice(..0, bookmarks);
        let stored = |found: &Arc<Finding>| {
            StoredResult::new(&found.code, found.metric, &found.bounds, found.checkpoint.as_ref())
        };
        session.results.splice(..0, self.work.findings().iter().map(stored));
        hunts::put(&mut session, self.work.hunts());
        session
    }
}
