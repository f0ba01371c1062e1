//! A page that a job fills in. Closing it stops the job.

use super::reader::Reader;
use crate::report::Page;
use crate::tui::canvas::{Document, Tone};
use crate::tui::context::{Context, POPUP_LANE, Update};
use crate::worker::{Job, Outcome};

pub fn open(cx: &mut Context, title: String, write: impl FnOnce(&Job<Update>) -> Outcome<Page> + Send + 'static) {
    cx.open(Reader::new(title, Document::default()));
    show_unfinished(cx, &Page::default(), "Working");
    cx.run(POPUP_LANE, write, |cx, outcome| match outcome {
        Ok(page) => show(cx, Document::default().with(&page)),
        Err(failure) => show(cx, Document::of(failure.0, Tone::Open)),
    });
}

/// Shows the page so far, and what is being done for the rest.
pub fn preview(job: &Job<Update>, page: &Page, doing: &str) {
    let (page, doing) = (page.clone(), doing.to_owned());
    job.stream(Box::new(move |cx| show_unfinished(cx, &page, &doing)));
}

fn show_unfinished(cx: &mut Context, page: &Page, doing: &str) {
    let notice = format!("{doing}; {} stops.", cx.key_for("cancel"));
    show(cx, Document::of(notice, Tone::Open).with(page));
}

fn show(cx: &mut Context, page: Document) {
    if let Some(reader) = cx.popup_mut::<Reader>() {
        reader.page = page;
    }
}
