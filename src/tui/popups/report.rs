//! A page that a job fills in. Closing it stops the job.

use crossterm::event::Event;
use ratatui::layout::Rect;

use super::{Popup, Reader};
use crate::report::Page;
use crate::tui::app::{App, Update};
use crate::tui::keymap::Keymap;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Canvas, Document, Hint};
use crate::worker::{Job, Outcome};

pub struct ReportView(Reader);

/// What the job of a report holds.
pub struct Writer<'a>(pub &'a Job<Update>);

impl Writer<'_> {
    /// Shows the page so far, and what is being done for the rest.
    pub fn preview(&self, page: &Page, doing: &str) {
        let (page, doing) = (page.clone(), doing.to_owned());
        self.0.stream(Box::new(move |app| ReportView::show_unfinished(app, &page, &doing)));
    }
}

impl ReportView {
    pub const LANE: &str = "report";

    pub fn open(app: &mut App, title: String, write: impl FnOnce(Writer) -> Outcome<Page> + Send + 'static) {
        app.open(Self(Reader::new(title, Document::default())));
        Self::show_unfinished(app, &Page::default(), "Working");
        app.run(
            Self::LANE,
            |job| write(Writer(job)).map(|page| Document::default().with(&page)),
            |app, outcome| Self::show(app, outcome.unwrap_or_else(|failure| Document::of(failure.0, Tone::Open))),
        );
    }

    fn show_unfinished(app: &mut App, page: &Page, doing: &str) {
        let notice = format!("{doing}; {} stops.", app.keymap.key_for("cancel"));
        Self::show(app, Document::of(notice, Tone::Open).with(page));
    }

    fn show(app: &mut App, page: Document) {
        app.popup_mut::<Self>().into_iter().for_each(|view| view.0.page = page.clone());
    }

    /// Stops the job once nobody waits for it.
    pub fn rest(app: &mut App) {
        if app.popup_mut::<Self>().is_none() {
            app.jobs.abandon(Self::LANE);
        }
    }
}

impl Popup for ReportView {
    fn input(&mut self, event: &Event, keymap: &Keymap) -> Option<Update> {
        self.0.input(event, keymap)
    }

    fn draw(&self, app: &App, canvas: &mut Canvas, body: Rect) {
        self.0.draw(app, canvas, body);
    }

    fn hints(&self) -> Vec<Hint> {
        self.0.hints()
    }
}
