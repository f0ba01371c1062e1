//! A page that a job fills in. Closing it stops the job.

use crossterm::event::Event;
use ratatui::layout::Rect;

use super::reader::Reader;
use crate::algebra::Control;
use crate::report::Page;
use crate::tui::canvas::{Canvas, Document, Hint, Tone};
use crate::tui::context::{Context, Keymap, Popup, Update};
use crate::worker::{Job, Lane, LaneKind, Outcome};

pub struct ReportView(Reader);

/// What the job of a report holds.
pub struct ReportJob<'a>(&'a Job<Update>);

impl ReportJob<'_> {
    pub fn control(&self) -> &Control {
        self.0.control()
    }

    /// Shows the page so far, and what is being done for the rest.
    pub fn preview(&self, page: &Page, doing: &str) {
        let (page, doing) = (page.clone(), doing.to_owned());
        self.0.stream(Box::new(move |cx| ReportView::show_unfinished(cx, &page, &doing)));
    }
}

impl ReportView {
    pub const LANE: Lane = Lane::new("report", LaneKind::Endless);

    pub fn open(cx: &mut Context, title: String, write: impl FnOnce(ReportJob) -> Outcome<Page> + Send + 'static) {
        cx.open(Self(Reader::new(title, Document::default())));
        Self::show_unfinished(cx, &Page::default(), "Working");
        cx.run(
            Self::LANE,
            |job| write(ReportJob(job)).map(|page| Document::default().with(&page)),
            |cx, outcome| Self::show(cx, outcome.unwrap_or_else(|failure| Document::of(failure.0, Tone::Open))),
        );
    }

    fn show_unfinished(cx: &mut Context, page: &Page, doing: &str) {
        let notice = format!("{doing}; {} stops.", cx.key_for("cancel"));
        Self::show(cx, Document::of(notice, Tone::Open).with(page));
    }

    fn show(cx: &mut Context, page: Document) {
        if let Some(view) = cx.popup_mut::<Self>() {
            view.0.page = page;
        }
    }
}

impl Popup for ReportView {
    fn input(&mut self, event: &Event, keymap: &Keymap) -> Option<Update> {
        self.0.input(event, keymap)
    }

    fn draw(&self, cx: &Context, canvas: &mut Canvas, body: Rect) {
        self.0.draw(cx, canvas, body);
    }

    fn hints(&self) -> Vec<Hint> {
        self.0.hints()
    }

    fn lane(&self) -> Option<Lane> {
        Some(Self::LANE)
    }
}
