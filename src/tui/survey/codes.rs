//! The Codes pane: a row for each ideal.

use ratatui::layout::Rect;

use super::runs::{self, Run, Subject};
use super::sheet::{Column, Line, Sheet, dimension};
use super::{chosen, cursor, ledger, navigate, progress, sheet};
use crate::algebra::{CyclicRing, Ideal};
use crate::report::survey::Standing;
use crate::tui::app::App;
use crate::tui::browse::explain_rows;
use crate::tui::screen::Pane;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Canvas, Document, Table};

pub static PANE: Pane =
    Pane { title: "Codes", refresh: |app, _| runs::refresh(app), caption, draw, navigate, arrows: |_| ["row", "sort"] };

/// Longer numbers are rounded, and longer names cut.
const DISTANCE_COLUMNS: usize = 21;
const NAME_COLUMNS: usize = 120;
/// About what a row takes beside its ideal.
const OTHER_COLUMNS: usize = 30;

fn caption(app: &App) -> String {
    let Some(sheet) = sheet(app).filter(|sheet| !sheet.lines.is_empty()) else { return String::new() };
    format!("{}{} of {}", if sheet.order.only_best { "best only: " } else { "" }, cursor(app) + 1, sheet.lines.len())
}

fn title(app: &App, sheet: &Sheet, column: Column) -> (String, Tone) {
    let name = match column {
        Column::Size if app.work.base().is_p_adic() => "rank",
        Column::SelfDual => "s-d",
        Column::Distance => "d",
        _ => column.name(),
    };
    match (column == sheet.order.column, sheet.order.descending) {
        (true, true) => (format!("{name} ↓"), Tone::Key),
        (true, false) => (format!("{name} ↑"), Tone::Key),
        (false, _) => (format!("{name}  "), Tone::Label),
    }
}

fn cells(app: &App, ring: &CyclicRing, Line { row, standing }: &Line) -> Vec<(String, Tone)> {
    let (entry, base, style) = (&row.entry, app.work.base(), app.style.within(NAME_COLUMNS));
    // Cut short, the labels of neighbours would all look alike.
    let name = match ring.factors().len() + OTHER_COLUMNS <= app.pane_area(PANE.title).width.into() {
        true => style.label(&entry.exponents),
        false => style.product_form(&Ideal::from_fn(ring, |i| entry.exponents[i])),
    };
    let size = dimension(base, entry);
    let distance =
        entry.bounds.as_ref().map(|(lower, upper)| style.within(DISTANCE_COLUMNS).short_bounds(lower, upper));
    let (mark, tone) = match standing {
        Standing::Best => ("*", Tone::Good),
        Standing::Open => ("?", Tone::Strong),
        Standing::Beaten => ("", Tone::Plain),
    };
    vec![
        (name, Tone::Plain),
        (if base.is_p_adic() { size.to_string() } else { style.power(base.p(), size) }, Tone::Plain),
        (style.code_type(base.p(), &entry.code_type), Tone::Plain),
        (if entry.is_self_dual { "yes" } else { "·" }.to_owned(), Tone::Plain),
        (distance.unwrap_or("-".to_owned()) + mark, if entry.is_interval() { Tone::Open } else { tone }),
    ]
}

fn notes(app: &App, run: &Run, sheet: &Sheet) -> Document {
    let mut notes = Document::default();
    run.failure.iter().for_each(|failure| notes.paragraph(&failure.0, Tone::Bad));
    if let Some(status) = progress::status(app).filter(|_| app.pane_area(progress::PANE.title).is_empty()) {
        notes.paragraph(status, Tone::Strong);
    }
    let so_far = if run.is_complete() { "" } else { " so far" };
    notes.paragraph(format!("* best of its type{so_far}  s-d self-dual"), Tone::Label);
    if sheet.tally.intervals > 0 {
        notes.paragraph(format!("? may be best  [l,u] interval: {} in all", sheet.tally.intervals), Tone::Open);
    }
    if (sheet.kept as u64) < sheet.tally.rows {
        notes.paragraph("Keeps the best; all rows: hensel survey --out", Tone::Open);
    }
    if app.work.base().is_p_adic() {
        notes.paragraph("Free ideals only: finite exponents change no d.", Tone::Plain);
    }
    if let Some(Line { row, .. }) = chosen(app) {
        let ideal = Ideal::from_fn(&run.subject.ring, |i| row.entry.exponents[i]);
        let name =
            app.style.within(usize::from(app.pane_area(PANE.title).width).saturating_sub(14)).product_form(&ideal);
        notes.paragraph(format!("{name}, class of {}", row.entry.class_size), Tone::Plain);
    }
    notes
}

/// What a survey would do, before it is started.
fn offer(app: &App, canvas: &mut Canvas, area: Rect, subject: &Subject) {
    let Some(count) = app.surveys.count.or_explain(canvas, area).and_then(|_| runs::count(app)) else { return };
    let [run, filter, limit] = ["survey-run", "survey-filter", "time-limit"].map(|action| app.keymap.key_for(action));
    let (all, capacity) = (app.style.count(count), ledger::capacity(&subject.ring));
    let mut text = format!("Press {run} to find the distances of {all} ideals. ");
    text += match progress::is_endless(count) {
        true => "That can never finish, but it shows the best codes that it meets.",
        false => "That may take long, and goes on while you browse.",
    };
    if let Some(Some(done)) = app.surveys.left_behind.value_for(subject) {
        text = format!("An earlier workbench left this survey at {done} of {all} ideals. Press {run} to take it up.");
    }
    if *count > capacity.into() {
        text += &format!("\n\nThe screen keeps at most {capacity} rows, the best of each type. ");
        text += "hensel survey --out FILE writes them all.";
    }
    text += &format!("\n\n{filter} narrows the survey, and {limit} sets the time for each code.");
    canvas.notice(area, &text, Tone::Plain);
}

fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(subject) = Subject::of(app) else { return explain_rows(app, canvas, area) };
    let Some(run) = runs::of(app) else { return offer(app, canvas, area, &subject) };
    let Some(sheet) = &run.sheet else { return };
    let area = canvas.footnotes(area, &notes(app, run, sheet));
    if sheet.lines.is_empty() {
        let text = match subject.extension {
            _ if !run.is_complete() || sheet.tally.next < run.tally.next => "No row yet.",
            Some(_) if sheet.kept == 0 => "No ideal that passes the filter has this extension.",
            _ => "There is no such code.",
        };
        return canvas.notice(area, text, Tone::Plain);
    }
    let (cursor, count, page) = (cursor(app), sheet.lines.len(), usize::from(area.height).saturating_sub(1));
    let top = app.surveys.scroll.follow(cursor, count, page);
    let rows = sheet.lines.iter().skip(top).take(page).map(|line| cells(app, &subject.ring, line)).collect();
    let titles = Column::ALL.map(|column| title(app, sheet, column)).to_vec();
    Table { titles, rows, least: vec![0, 0, 9, 0, 4], cursor: cursor.checked_sub(top) }.draw(canvas, area);
    canvas.more(area, top > 0, top + page < count);
}
