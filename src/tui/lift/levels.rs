//! The Levels pane: a row for each a.

use ratatui::layout::Rect;

use super::climb::{self, Climb, LANE};
use super::{chosen, chosen_row, exponents, metric, metric_name, navigate};
use crate::algebra::{Exponent, Metric};
use crate::report::tower::Distance;
use crate::tui::app::App;
use crate::tui::browse::bookmarks::code_name;
use crate::tui::screen::Pane;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Canvas, Document, Table, ellipsis};

pub static PANE: Pane =
    Pane { title: "Levels", refresh: |app, _| climb::refresh(app), caption, draw, navigate, arrows: |_| ["level", ""] };

/// Longer numbers are rounded.
const DISTANCE_COLUMNS: usize = 21;

fn caption(app: &App) -> String {
    climb::of(app).map_or_else(String::new, |Climb { selection, .. }| {
        format!("{} from {}", code_name(selection, app.style), app.style.base_name(selection.plain.base()))
    })
}

fn cells(app: &App, climb: &Climb, a: Exponent) -> Vec<(String, Tone)> {
    let distance = |distance: &Distance| {
        let tone = if distance.is_open() { Tone::Open } else { Tone::Strong };
        (distance.cell(app.style.within(DISTANCE_COLUMNS)), tone)
    };
    let plain = |text: &str| (text.to_owned(), Tone::Plain);
    let name = (app.style.exponent(a), Tone::Label);
    let Some(row) = climb.rows.get(&a) else { return vec![name, plain("·"), plain("·"), plain("·"), plain("·")] };
    let code_type = match &row.level.code {
        Ok((_, code_type)) => app.style.code_type(row.level.base.p(), code_type),
        Err(_) => "none".to_owned(),
    };
    vec![name, plain(&row.generator), plain(&code_type), distance(&row.level.hamming), distance(&row.level.chosen)]
}

fn status(app: &App, climb: &Climb) -> (String, Tone) {
    let key = app.keymap.key_for("lift-run");
    match (&climb.failure, climb::open_levels(app).count()) {
        (Some(failure), _) => (format!("At a = {}: {failure}", app.style.exponent(climb.busy_with)), Tone::Bad),
        (None, 0) => ("Every distance is proved.".to_owned(), Tone::Good),
        _ if app.jobs.is_busy(LANE) => {
            (format!("Searching a = {}; {key} stops.", app.style.exponent(climb.busy_with)), Tone::Open)
        }
        (None, open) => (format!("{open} open, with d in [l,u]; {key} goes on."), Tone::Open),
    }
}

fn notes(app: &App, climb: &Climb, area: Rect) -> Document {
    let (text, tone) = status(app, climb);
    let mut notes = Document::of(text, tone);
    match climb.selection.plain.ideal() {
        None => notes.paragraph("A matrix keeps its integers at every level.", Tone::Plain),
        Some(ideal) if !ideal.is_free() => {
            let chain = app.style.within(30).chain_form(ideal);
            let rule = format!("Not free: each generator of {chain} keeps its power of p, and its factors are lifted.");
            notes.paragraph(rule, Tone::Plain);
        }
        Some(_) => {}
    }
    if let Some(row) = climb.rows.get(&chosen(app)) {
        let room = if app.zoomed { area.area() as usize } else { usize::from(area.width) * 3 / 2 };
        let about = row.level.code.as_ref().map_or_else(ToString::to_string, |_| ellipsis(&row.generator, room));
        notes.paragraph(format!("a = {}: {about}", app.style.exponent(chosen(app))), Tone::Plain);
    }
    notes
}

fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(climb) = climb::of(app) else { return };
    let area = canvas.footnotes(area, &notes(app, climb, area));
    let (all, cursor, page) = (exponents(app), chosen_row(app), usize::from(area.height).saturating_sub(1));
    let top = app.lift.scroll.follow(cursor, all.len(), page);
    let columns = if metric(app) == Metric::Hamming { 4 } else { 5 };
    let titles = ["a", "generator", "type", "Hamming", &metric_name(app)].map(|title| (title.to_owned(), Tone::Label));
    let rows = all.iter().skip(top).take(page).map(|&a| cells(app, climb, a)[..columns].to_vec()).collect();
    Table { titles: titles[..columns].to_vec(), rows, least: Vec::new(), cursor: cursor.checked_sub(top) }
        .draw(canvas, area);
    canvas.more(area, top > 0, top + page < all.len());
}
