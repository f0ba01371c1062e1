//! From a stored session to the workbench's state, and back. Both ways do algebra, so they run as jobs.

use std::collections::HashMap;
use std::sync::Arc;

use crate::algebra::{self, Code, CyclicRing, Filter};
use crate::notation::{Style, parse_filter};
use crate::store::{self, CodeSpec, EXTENSIONS, RingSpec, Session, SpecError, StoredResult, Verified, View};
use crate::tui::app::App;
use crate::tui::browse::{Browse, factors, matrix};
use crate::tui::lift::Lift;
use crate::tui::survey::Surveys;
use crate::tui::theorems::Theorems;
use crate::tui::work::{Bookmark, Finding, Selection, Work};
use crate::worker::{Failure, Outcome};

/// What a session held beside the work, to be written back as it was.
#[derive(Default)]
pub struct Carried {
    /// Its title and description, the code as it was spelled, and the entries that could not be used.
    session: Session,
    /// The code that this spelling means.
    selection: Option<Selection>,
    /// It came from no file of the user's, so its words are not theirs to keep.
    is_example: bool,
}

impl Carried {
    /// The title and the description, if they were written for `selection`.
    pub fn words_on(&self, selection: &Selection) -> Option<[&str; 2]> {
        (self.selection.as_ref() == Some(selection)).then_some([&*self.session.title, &*self.session.description])
    }
}

/// A session with its algebra done.
pub struct Opened {
    work: Work,
    filter: Filter,
    carried: Carried,
    complaints: Vec<String>,
}

fn selection_of(spec: &CodeSpec, rings: &mut HashMap<RingSpec, CyclicRing>) -> Result<Selection, SpecError> {
    let bare = CodeSpec { extension: None, ..spec.clone() };
    let plain = store::code_among(&bare, rings)?;
    Ok(Selection { plain, extension: spec.extension })
}

fn spec_of(selection: &Selection) -> CodeSpec {
    CodeSpec { extension: selection.extension, ..CodeSpec::of(&selection.plain) }
}

/// An extended matrix code is stored as its rows, so it is recognized by extending `opened`.
fn finding_of(Verified { code, metric, bounds, checkpoint }: Verified, opened: &Code) -> Finding {
    let extends = |&extension: &_| opened.ideal().is_none() && opened.extended(extension).as_ref() == Ok(&code);
    let selection = match (code.ideal(), EXTENSIONS.into_iter().find(extends)) {
        (Some(ideal), _) => Selection { plain: Code::cyclic(ideal.clone()), extension: code.extension() },
        (None, Some(extension)) => Selection { plain: opened.clone(), extension: Some(extension) },
        (None, None) => Selection { plain: code.clone(), extension: None },
    };
    // A saved distance is checked from the start, not from where the file says its search ended.
    let checkpoint = checkpoint.filter(|_| bounds.exact().is_none());
    Finding { selection, code, metric, bounds, checkpoint, from_file: true }
}

impl Opened {
    pub fn new(mut session: Session) -> Outcome<Self> {
        let extension = session.spec.extension.take();
        let resolved = session.resolve().map_err(Failure::of)?;
        session.spec.extension = extension;
        let selection = Selection { plain: resolved.code, extension };
        let mut complaints = Vec::new();

        session.results = resolved.rejected.iter().map(|rejected| rejected.stored.clone()).collect();
        if let Some(first) = resolved.rejected.first() {
            complaints.push(format!("Saved results not shown: {} ({}).", resolved.rejected.len(), first.cause));
        }
        let findings = resolved.results.into_iter().map(|result| finding_of(result, &selection.plain)).collect();

        let mut rings = HashMap::from([(session.spec.ring, resolved.ring)]);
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
        let work = Work::new(selection.clone(), session.view.metric, bookmarks, findings);
        Ok(Self {
            work,
            filter,
            carried: Carried { session, selection: Some(selection), is_example: false },
            complaints,
        })
    }

    /// Puts this in place of all that the workbench holds, and gives what was wrong in the file.
    pub fn install(self, app: &mut App, is_example: bool) -> Vec<String> {
        let view = &self.carried.session.view;
        app.jobs.abandon_all();
        app.close_popup();
        app.work.replace(self.work);
        app.browse = Browse::default();
        app.theorems = Theorems::at(&view.reading);
        app.lift = Lift::up_to(view.lift_to);
        app.surveys = Surveys::with(&view.survey);
        let involved = app.work.ideal().and_then(|ideal| ideal.exponents().iter().position(|m| m.finite() != Some(0)));
        factors::set_cursor(app, involved.unwrap_or(0));
        app.browse.lattice.filter = self.filter;
        app.browse.matrix.entries = view.entries;
        app.browse.matrix.view = matrix::View::ALL
            .into_iter()
            .find(|known| view.matrix.as_deref() == Some(known.name()))
            .unwrap_or_default();
        app.show_screen(view.screen.as_deref().unwrap_or_default());
        let fitting = if app.work.ideal().is_some() { "" } else { matrix::PANE.title };
        app.focus_pane(view.pane.as_deref().unwrap_or(fitting));
        app.zoomed = view.zoom;
        app.files.carried = Arc::new(Carried { is_example, ..self.carried });
        self.complaints
    }
}

/// The state at one moment, cheap to take.
pub struct Snapshot {
    work: Work,
    view: View,
    carried: Arc<Carried>,
}

impl Snapshot {
    pub fn of(app: &App) -> Self {
        let view = View {
            screen: Some(app.screen().title.to_lowercase()),
            pane: Some(app.pane().title.to_lowercase()),
            zoom: app.zoomed,
            metric: app.work.chosen_metric(),
            matrix: Some(app.browse.matrix.view.name().to_owned()),
            entries: app.browse.matrix.entries,
            filter: Style::new(true).filter(app.work.base(), &app.browse.lattice.filter),
            reading: app.theorems.reading(),
            lift_to: app.lift.chosen_height(),
            survey: app.surveys.view(),
        };
        Self { work: app.work.clone(), view, carried: Arc::clone(&app.files.carried) }
    }

    /// Leaves out an extension that the code does not have, since other commands would refuse the file.
    pub fn without_refused_extension(mut self) -> Self {
        self.work.set_selection(self.work.selection().clone().possible());
        self
    }

    pub fn session(self) -> Session {
        let mut session = Session { view: self.view, ..self.carried.session.clone() };
        if self.carried.is_example && self.carried.words_on(self.work.selection()).is_none() {
            (session.title, session.description) = Default::default();
        }
        match &self.carried.selection {
            Some(opened) if opened.plain == *self.work.plain() => {
                session.spec.extension = self.work.selection().extension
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
        session
    }
}
