//! The Codes pane: a row for each ideal.

use ratatui::layout::Rect;

use super::runs::{self, Run, Subject};
use super::sorted::{Column, SortedRows, TableRow, dimension};
use super::{
    Surveys, ask_for_limit, chosen, cursor, file, navigate, open_in_browse, progress, results, reverse, sorted,
    switch_best, switch_classes,
};
use crate::algebra::{CyclicRing, Ideal};
use crate::report::survey::Standing;
use crate::tui::canvas::{Canvas, Document, Tone};
use crate::tui::context::{Command, Context, Pane, command};
use crate::tui::widgets::Table;
use crate::tui::widgets::text::explain_rows;

pub static PANE: Pane<Surveys> = Pane {
    title: "Codes",
    refresh: |surveys, cx, _| runs::refresh(surveys, cx),
    caption,
    draw,
    navigate,
    arrows: |_, _| ["row", "sort"],
    commands: COMMANDS,
};

#[rustfmt::skip]
static COMMANDS: &[Command] = &[
    command("browse-row", "Enter", "browse", "Open the code in Browse", |cx| cx.update(open_in_browse)).when_focused(),
    command("reverse", "v", "reverse", "Reverse the order of the rows", |cx| cx.update(reverse)),
    command("best", "b", "best", "Show only the best codes of each type, or all", |cx| cx.update(switch_best)),
    command("classes", "c", "classes", "Survey one ideal of each class under the multipliers, or all", |cx| cx.update(switch_classes)),
    command("time-limit", "t", "limit", "Set the time limit for each code", |cx| cx.update(ask_for_limit)),
    command("write-rows", "w", "write", "Write the rows to a file as CSV, JSON lines or LaTeX", |cx| cx.update(file::ask_for_file)),
];

/// Longer numbers are rounded, and longer names cut.
const DISTANCE_COLUMNS: usize = 21;
const NAME_COLUMNS: usize = 120;
/// About what a row takes beside its ideal.
const OTHER_COLUMNS: usize = 30;

fn caption(surveys: &Surveys, cx: &Context) -> String {
    let Some(sorted) = sorted(surveys, cx).filter(|sorted| !sorted.lines.is_empty()) else { return String::new() };
    format!(
        "{}{} of {}",
        if sorted.order.only_best { "best only: " } else { "" },
        cursor(surveys, cx) + 1,
        sorted.lines.len()
    )
}

fn title(cx: &Context, sorted: &SortedRows, column: Column) -> (String, Tone) {
    let name = match column {
        Column::Size if cx.work().base().is_p_adic() => "rank",
        Column::SelfDual => "s-d",
        Column::Distance => "d",
        _ => column.name(),
    };
    match (column == sorted.order.column, sorted.order.descending) {
        (true, true) => (format!("{name} ↓"), Tone::Key),
        (true, false) => (format!("{name} ↑"), Tone::Key),
        (false, _) => (format!("{name}  "), Tone::Label),
    }
}

fn cells(cx: &Context, ring: &CyclicRing, TableRow { row, standing }: &TableRow) -> Vec<(String, Tone)> {
    let (entry, base, style) = (&row.entry, cx.work().base(), cx.style().within(NAME_COLUMNS));
    // Cut short, the labels of neighbours would all look alike.
    let name = match ring.factors().len() + OTHER_COLUMNS <= cx.pane_area(PANE.title).width.into() {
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

fn notes(surveys: &Surveys, cx: &Context, run: &Run, sorted: &SortedRows) -> Document {
    let mut notes = Document::default();
    if let Some(failure) = &run.failure {
        notes.paragraph(&failure.0, Tone::Bad);
    }
    if let Some(status) = progress::status(surveys, cx).filter(|_| cx.pane_area(progress::PANE.title).is_empty()) {
        notes.paragraph(status, Tone::Strong);
    }
    let so_far = if run.is_complete() { "" } else { " so far" };
    notes.paragraph(format!("* best of its type{so_far}  s-d self-dual"), Tone::Label);
    if sorted.tally.intervals > 0 {
        notes.paragraph(format!("? may be best  [l,u] interval: {} in all", sorted.tally.intervals), Tone::Open);
    }
    if (sorted.kept as u64) < sorted.tally.rows {
        notes.paragraph("Keeps the best; all rows: hensel survey --out", Tone::Open);
    }
    if cx.work().base().is_p_adic() {
        notes.paragraph("Free ideals only: finite exponents change no d.", Tone::Plain);
    }
    if let Some(TableRow { row, .. }) = chosen(surveys, cx) {
        let ideal = Ideal::from_fn(&run.subject.ring, |i| row.entry.exponents[i]);
        let name =
            cx.style().within(usize::from(cx.pane_area(PANE.title).width).saturating_sub(14)).product_form(&ideal);
        notes.paragraph(format!("{name}, class of {}", row.entry.class_size), Tone::Plain);
    }
    notes
}

/// What a survey would do, before it is started.
fn offer(surveys: &Surveys, cx: &Context, canvas: &mut Canvas, area: Rect, subject: &Subject) {
    let Some(count) = surveys.count.or_explain(canvas, area).and_then(|_| runs::count(surveys, cx)) else { return };
    let [run, filter, limit] = ["survey-run", "survey-filter", "time-limit"].map(|action| cx.key_for(action));
    let (all, capacity) = (cx.style().count(count), results::capacity(&subject.ring));
    let mut text = format!("Press {run} to find the distances of {all} ideals. ");
    text += match progress::is_endless(count) {
        true => "That can never finish, but it shows the best codes that it meets.",
        false => "That may take long, and goes on while you browse.",
    };
    if let Some(Some(done)) = surveys.left_behind.value_for(subject) {
        text = format!("An earlier workbench left this survey at {done} of {all} ideals. Press {run} to take it up.");
    }
    if *count > capacity.into() {
        text += &format!("\n\nThe screen keeps at most {capacity} rows, the best of each type. ");
        text += "hensel survey --out FILE writes them all.";
    }
    text += &format!("\n\n{filter} narrows the survey, and {limit} sets the time for each code.");
    canvas.notice(area, &text, Tone::Plain);
}

fn draw(surveys: &Surveys, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let Some(subject) = Subject::of(surveys, cx) else { return explain_rows(cx, canvas, area) };
    let Some(run) = runs::of(surveys, cx) else { return offer(surveys, cx, canvas, area, &subject) };
    let Some(sorted) = &run.sorted else { return };
    let area = canvas.footnotes(area, &notes(surveys, cx, run, sorted));
    if sorted.lines.is_empty() {
        let text = match subject.extension {
            _ if !run.is_complete() || sorted.tally.next < run.tally.next => "No row yet.",
            Some(_) if sorted.kept == 0 => "No ideal that passes the filter has this extension.",
            _ => "There is no such code.",
        };
        return canvas.notice(area, text, Tone::Plain);
    }
    let (cursor, count, page) = (cursor(surveys, cx), sorted.lines.len(), usize::from(area.height).saturating_sub(1));
    let top = surveys.scroll.follow(cursor, count, page);
    let rows = sorted.lines.iter().skip(top).take(page).map(|line| cells(cx, &subject.ring, line)).collect();
    let titles = Column::ALL.map(|column| title(cx, sorted, column)).to_vec();
    Table { titles, rows, least: vec![0, 0, 9, 0, 4], cursor: cursor.checked_sub(top) }.draw(canvas, area);
    canvas.more(area, top > 0, top + page < count);
}
