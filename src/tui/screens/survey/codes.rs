//! The Codes pane: a row for each ideal.

use ratatui::layout::Rect;

use super::runs::{self, Run};
use super::sorted::{Column, Order, SortedRows, TableRow, dimension};
use super::{
    Surveys, ask_for_limit, chosen, cursor, file, navigate, open_in_browse, progress, reverse, sorted, switch_best,
    switch_classes, switch_short_list,
};
use crate::explore::records::{Comparison, RecordTables};
use crate::explore::survey::{KeptRecords, Standing, SurveySpec};
use crate::notation::Style;
use crate::tui::canvas::{Canvas, Document, Tone};
use crate::tui::context::{Context, Pane, command};
use crate::tui::widgets::text::{abridged, explain_rows};
use crate::tui::widgets::{Table, records};

#[rustfmt::skip]
pub static PANE: Pane<Surveys> = Pane {
    title: "Codes",
    refresh,
    caption,
    draw,
    navigate,
    arrows: |_, _| ["row", "sort"],
    commands: &[
        command("browse-row", "Enter", "browse", "Open the code in Browse", |cx| cx.update(open_in_browse)).when_focused(),
        command("reverse", "v", "reverse", "Reverse the order of the rows", |cx| cx.update(reverse)),
        command("best", "b", "best", "Show only the best codes of each type, or all", |cx| cx.update(switch_best)),
        command("short-list", "B", "", "Show only the codes that no other beats in both size and distance, or all", |cx| cx.update(switch_short_list)).giving_way(),
        command("classes", "c", "classes", "Survey one ideal of each class under the multipliers, or all", |cx| cx.update(switch_classes)),
        command("time-limit", "t", "limit", "Set the time limit for each code", |cx| cx.update(ask_for_limit)),
        command("write-rows", "w", "write", "Write the rows to a file as CSV, JSON lines or LaTeX", |cx| cx.update(file::ask_for_file)),
    ],
};

/// Longer numbers are rounded, and longer names cut.
const DISTANCE_COLUMNS: usize = 21;
const NAME_COLUMNS: usize = 120;
/// About what a row takes beside its ideal.
const OTHER_COLUMNS: usize = 30;

fn refresh(surveys: &mut Surveys, cx: &mut Context, area: Rect) {
    runs::refresh(surveys, cx);
    let ring = cx.work.ideal().map(|ideal| ideal.ring().clone()).filter(|ring| !ring.has_exponents());
    let Some((ring, record)) = ring.zip(chosen(surveys, cx)) else { return surveys.generators.clear() };
    let input = (ring, record.label.clone(), name_style(cx, area));
    surveys
        .generators
        .refresh(cx, "survey generators", input, |(ring, label, style)| Ok(style.chain_form(&label.ideal(&ring)?)));
}

/// For the name under the table, which leaves room for the size of its class.
fn name_style(cx: &Context, area: Rect) -> Style {
    cx.style().within(usize::from(area.width).saturating_sub(14))
}

fn caption(surveys: &Surveys, cx: &Context) -> String {
    let Some(sorted) = sorted(surveys, cx).filter(|sorted| !sorted.rows.is_empty()) else { return String::new() };
    let part = match sorted.order {
        Order { only_short_list: true, .. } => "short list: ",
        Order { only_best: true, .. } => "best only: ",
        _ => "",
    };
    format!("{part}{} of {}", cursor(surveys, cx) + 1, sorted.rows.len())
}

fn title(cx: &Context, sorted: &SortedRows, column: Column) -> (String, Tone) {
    let name = match column {
        Column::Size if cx.work.base().is_p_adic() => "rank",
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

fn cells(
    cx: &Context,
    spec: &SurveySpec,
    tables: &RecordTables,
    TableRow { record, standing }: &TableRow,
) -> Vec<(String, Tone)> {
    let (base, style) = (spec.ring.base(), cx.style().within(NAME_COLUMNS));
    let room = usize::from(cx.pane_area(PANE.title).width).saturating_sub(OTHER_COLUMNS);
    // Cut short, the labels of neighbours would all look alike.
    let name = match record.label.exponents() {
        None => abridged(&record.label.to_string(), room.max(8)),
        Some(exponents) if exponents.len() <= room => style.ideal_label(&spec.ideal(record)),
        Some(_) => style.product_form(&spec.ideal(record)),
    };
    let size = dimension(base, record);
    let distance = record.bounds.as_ref().map(|d| style.within(DISTANCE_COLUMNS).short_bounds(d.lower(), d.upper()));
    let (mark, tone) = match standing {
        Standing::Best => ("*", Tone::Good),
        Standing::Open => ("?", Tone::Strong),
        Standing::Beaten => ("", Tone::Plain),
    };
    let marks = record.marks(spec.length(), tables);
    let columns =
        [(&tables.own, &marks.own), (&tables.binary, &marks.gray)].into_iter().filter(|(table, _)| table.is_some());
    let cell = |comparison: &Comparison| (comparison.word().to_owned(), records::tone(comparison));
    let marks = columns.map(|(_, comparison)| comparison.as_ref().map_or((String::new(), Tone::Plain), cell));
    let cells = [
        (name, Tone::Plain),
        (if base.is_p_adic() { size.to_string() } else { style.power(base.p(), size) }, Tone::Plain),
        (style.code_type(base.p(), &record.code_type), Tone::Plain),
        (if record.is_self_dual { "yes" } else { "·" }.to_owned(), Tone::Plain),
        (distance.unwrap_or("-".to_owned()) + mark, if record.is_interval() { Tone::Open } else { tone }),
    ];
    cells.into_iter().chain(marks).collect()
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
    let best = if sorted.order.only_short_list { "unbeaten in size and d" } else { "best of its type" };
    notes.paragraph(format!("* {best}{so_far}  s-d self-dual"), Tone::Label);
    if sorted.tally.intervals > 0 {
        notes.paragraph(format!("? may be best  [l,u] interval: {} in all", sorted.tally.intervals), Tone::Open);
    }
    if (sorted.kept as u64) < sorted.tally.records {
        notes.paragraph("Keeps the best; all rows: hensel survey --out", Tone::Open);
    }
    if cx.work.base().is_p_adic() {
        notes.paragraph("Free ideals only: finite exponents change no d.", Tone::Plain);
    }
    if let Some(record) = chosen(surveys, cx) {
        let name = match record.label.exponents() {
            Some(_) => name_style(cx, cx.pane_area(PANE.title)).product_form(&run.spec.ideal(record)),
            None => surveys.generators.value().map_or("…", String::as_str).to_owned(),
        };
        notes.paragraph(format!("{name}, class of {}", record.class_size), Tone::Plain);
        let tables = cx.record_tables();
        if !tables.is_empty() {
            let marks = record.marks(run.spec.length(), &tables).text();
            notes.paragraph(format!("table: {}", if marks.is_empty() { "-" } else { &marks }), Tone::Plain);
        }
    }
    notes
}

/// What a survey would do, before it is started.
fn offer(surveys: &Surveys, cx: &Context, canvas: &mut Canvas, area: Rect, spec: &SurveySpec) {
    let Some(count) = surveys.count.or_explain(canvas, area).and_then(|_| runs::count(surveys, cx)) else { return };
    let [run, filter, limit] = ["survey-run", "survey-filter", "time-limit"].map(|action| cx.key_for(action));
    let (all, capacity) = (cx.style().count(count), KeptRecords::capacity(spec));
    let mut text = format!("Press {run} to find the distances of {all} ideals. ");
    text += match spec.is_endless(count) {
        true => "That can never finish, but it shows the best codes that it meets.",
        false => "That may take long, and goes on while you browse.",
    };
    if let Some(Some(done)) = surveys.left_behind.value_for(spec) {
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
    let Some(spec) = runs::spec(surveys, cx) else { return explain_rows(cx, canvas, area) };
    let Some(run) = runs::of(surveys, cx) else { return offer(surveys, cx, canvas, area, &spec) };
    let Some(sorted) = &run.sorted else { return };
    let area = canvas.footnotes(area, &notes(surveys, cx, run, sorted));
    if sorted.rows.is_empty() {
        let text = match spec.extension {
            _ if !run.is_complete() || sorted.tally.next < run.tally.next => "No row yet.",
            Some(_) if sorted.kept == 0 => "No ideal that passes the filter has this extension.",
            _ => "There is no such code.",
        };
        return canvas.notice(area, text, Tone::Plain);
    }
    let (cursor, count) = (cursor(surveys, cx), sorted.rows.len());
    let tables = cx.record_tables();
    let mut titles = Column::ALL.map(|column| title(cx, sorted, column)).to_vec();
    titles.extend(tables.own.is_some().then(|| ("record".to_owned(), Tone::Label)));
    titles.extend(tables.binary.is_some().then(|| ("Gray".to_owned(), Tone::Label)));
    let table = Table { titles, least: &[0, 0, 9, 0, 4], count, cursor, scroll: &surveys.scroll };
    table.draw(canvas, area, &|i| cells(cx, &spec, &tables, &sorted.rows[i]));
}
