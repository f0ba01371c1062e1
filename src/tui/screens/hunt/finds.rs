//! The Finds pane: a row for the best code of each type.

use std::sync::Arc;

use itertools::Itertools;
use ratatui::layout::Rect;

use super::{
    Hunting, cursor, file, go_to_next_record, is_rival, kept, navigate, open_in_browse, parameters, plan, refresh,
    rows, runs, shown, tables,
};
use crate::algebra::Metric;
use crate::explore::hunt::{Ending, Find, HuntSpec, standing};
use crate::explore::records::{Comparison, GrayParameters, RecordTables, gray_keeps_distance};
use crate::notation::{Style, counted};
use crate::tui::canvas::{Canvas, Document, Tone, ellipsis, width};
use crate::tui::context::{Context, Pane, command};
use crate::tui::widgets::text::metric_name;
use crate::tui::widgets::{Table, records};

#[rustfmt::skip]
pub static PANE: Pane<Hunting> = Pane {
    title: "Finds",
    refresh,
    caption,
    draw,
    navigate,
    arrows: |_, _| ["row", "size"],
    commands: &[
        command("browse-find", "Enter", "browse", "Open the code in Browse", |cx| cx.update(open_in_browse)).when_focused().giving_way(),
        command("next-record", "n", "record", "Go to the next find that beats the table", |cx| cx.update(go_to_next_record)).giving_way(),
        command("write-finds", "w", "write", "Write the finds to a file as CSV, JSON lines or LaTeX", file::ask_for_file).giving_way(),
        command("hunts", "H", "hunts", "List the hunts of the session, and go back to one", |cx| cx.update(kept::list)).giving_way(),
        command("delete-hunt", "X", "delete", "Delete this hunt's finds, after a question", kept::ask_to_delete).giving_way(),
    ],
};

/// Longer numbers are rounded, and longer names cut.
const CELL_COLUMNS: usize = 21;
/// A pane of this height has room for the blocks of the chosen code.
const TALL: u16 = 18;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Size,
    Type,
    Block,
    Distance,
    Record,
    Gray,
    GrayRecord,
    ShortRemark,
    Remark,
}

/// From the fullest table to the barest. What is left out is told of the chosen row, below.
const LAYOUTS: [&[Column]; 5] = {
    use Column::{Block, Distance, Gray, GrayRecord, Record, Remark, ShortRemark, Size, Type};
    [
        &[Size, Type, Block, Distance, Record, Gray, GrayRecord, Remark],
        &[Size, Type, Block, Distance, Record, Gray, GrayRecord, ShortRemark],
        &[Type, Block, Distance, Record, Gray, GrayRecord, ShortRemark],
        &[Size, Type, Block, Distance, Record, GrayRecord, ShortRemark],
        &[Type, Block, Distance, Record, GrayRecord],
    ]
};

/// The rows on show, with all that their cells depend on.
struct Sheet<'a> {
    rows: &'a [Arc<Find>],
    spec: HuntSpec,
    tables: RecordTables,
    style: Style,
}

impl Sheet<'_> {
    fn has(&self, column: Column) -> bool {
        match column {
            Column::Record => self.tables.own.is_some(),
            Column::Gray => gray_keeps_distance(&self.spec.base, self.spec.metric),
            Column::GrayRecord => self.tables.binary.is_some(),
            _ => true,
        }
    }

    fn title(column: Column) -> &'static str {
        match column {
            Column::Size => "size",
            Column::Type => "type",
            Column::Block => "mod",
            Column::Distance => "d",
            Column::Record => "table",
            Column::Gray => "Gray",
            Column::GrayRecord => "binary",
            Column::ShortRemark | Column::Remark => "",
        }
    }

    /// What a column is likely to need, so that the columns keep still while rows come and go.
    fn least(&self, column: Column) -> usize {
        let (length, has_powers) = (self.spec.length, self.spec.base.a() != 1.into());
        let power = width(&self.style.power(self.spec.base.p(), self.spec.n.unwrap_or(length).max(2)));
        let digits = (2 * length).to_string().len();
        match column {
            Column::Size => power,
            Column::Type if has_powers && self.spec.code_type.is_none() => 2 * power,
            Column::Type => power,
            Column::Block => power + 2,
            Column::Distance => digits + 1,
            Column::Record | Column::GrayRecord => "beats ".len() + digits,
            Column::Gray => "(, , )".len() + 2 * digits + power,
            Column::ShortRemark => "exhausted".len(),
            Column::Remark => "optimal (Singleton)".len(),
        }
    }

    fn gray_image(&self, find: &Find) -> Option<String> {
        let image = GrayParameters::new(&self.spec.base, self.spec.metric, find.length(), find.code_type())?;
        Some(image.with_distance(&find.bounds().lower, &find.bounds().upper, self.style))
    }

    fn cell(&self, column: Column, row: usize) -> (String, Tone) {
        let (find, style, p) = (&self.rows[row], self.style, self.spec.base.p());
        let mark = |comparison: Option<Comparison>| {
            comparison.map_or((String::new(), Tone::Plain), |mark| (mark.brief(), records::tone(&mark)))
        };
        match column {
            Column::Size => (style.power(p, find.log_size()), Tone::Plain),
            Column::Type => (style.code_type(p, find.code_type()), Tone::Plain),
            Column::Block => (style.modulus(find.ring(), ""), Tone::Plain),
            Column::Distance => {
                let mut text = style.short_bounds(&find.bounds().lower, &find.bounds().upper);
                text += if is_rival(self.rows, row) { "?" } else { "" };
                text += if find.is_as_saved() { saved_mark(style) } else { "" };
                (text, if find.bounds().exact().is_some() { Tone::Strong } else { Tone::Open })
            }
            Column::Record => mark(find.marks(&self.tables).own),
            Column::Gray => (self.gray_image(find).unwrap_or_default(), Tone::Plain),
            Column::GrayRecord => mark(find.marks(&self.tables).gray),
            Column::ShortRemark if find.optimal_by().is_some() => ("optimal".to_owned(), Tone::Good),
            Column::ShortRemark | Column::Remark => remark(find).unwrap_or_default(),
        }
    }

    /// The fullest choice of columns that has room for these rows.
    fn columns(&self, in_view: std::ops::Range<usize>, room: usize) -> Vec<Column> {
        let needs = |&column: &Column| {
            let cells = in_view.clone().map(|row| width(&self.cell(column, row).0));
            1 + cells.chain([self.least(column), Self::title(column).len()]).max().unwrap_or(0)
        };
        let layouts = LAYOUTS.map(|layout| layout.iter().copied().filter(|&column| self.has(column)).collect_vec());
        let fitting = layouts.into_iter().find_or_last(|columns| columns.iter().map(needs).sum::<usize>() < room);
        fitting.unwrap_or_default()
    }

    /// All about one row, in as many lines as any other row has.
    fn notes(&self, row: usize, area: Rect) -> Document {
        let (find, columns, mut notes) = (&self.rows[row], usize::from(area.width), Document::default());
        let mut line = |text: String, tone| notes.paragraph(ellipsis(&text, columns), tone);
        let bounds = find.bounds();
        let source = match (find.is_as_saved(), bounds.exact().is_some()) {
            (true, _) => format!("{} as saved", saved_mark(self.style)),
            (false, true) => " proved".to_owned(),
            (false, false) => String::new(),
        };
        let remark = match remark(find) {
            Some((remark, _)) => format!(", {remark}"),
            None if is_rival(self.rows, row) => ", may beat the next row".to_owned(),
            None => ", the best of its type so far".to_owned(),
        };
        line(format!("{}{source}{remark}", self.style.bounds(&bounds.lower, &bounds.upper)), Tone::Label);
        let marks = find.marks(&self.tables);
        if let Some(own) = marks.own {
            line(own.phrase("the table"), records::tone(&own));
        }
        if let Some(image) = self.gray_image(find) {
            let (mark, tone) = match marks.gray {
                Some(gray) => (format!(" {}", gray.phrase("binary table")), records::tone(&gray)),
                None => (String::new(), Tone::Label),
            };
            line(format!("Gray {image}{mark}"), tone);
        }
        if area.height >= TALL {
            line(self.style.within(columns).polynomials(&self.spec.base, find.blocks(), "; "), Tone::Plain);
        }
        notes
    }
}

fn saved_mark(style: Style) -> &'static str {
    style.glyph("†", "'")
}

/// Why no better code of its type is to be found.
fn remark(find: &Find) -> Option<(String, Tone)> {
    let tone = if find.optimal_by().is_some() { Tone::Good } else { Tone::Plain };
    find.is_exhaustive().then(|| (standing(find), tone))
}

fn caption(hunting: &Hunting, cx: &Context) -> String {
    let (rows, tables) = (rows(cx), tables(cx));
    let place = format!("{} of {}", cursor(hunting, rows) + 1, rows.len());
    match rows.iter().filter(|find| find.marks(&tables).beats_a_table()).count() {
        _ if rows.is_empty() => String::new(),
        0 => place,
        1 => format!("1 beats the table; {place}"),
        records => format!("{records} beat the table; {place}"),
    }
}

/// What a hunt would do, before it is started.
fn offer(cx: &Context, spec: &HuntSpec) -> String {
    let [run, index, length, code_type, table] =
        ["hunt-run", "hunt-index", "hunt-length", "hunt-type", "table"].map(|action| cx.key_for(action));
    let blocks = spec.n.map_or("any blocks".to_owned(), |n| counted(spec.length / n, "block"));
    let kept = if spec.code_type.is_some() { "the best" } else { "the best of each type" };
    let metric = if spec.metric == Metric::Homogeneous { spec.metric.name().into() } else { metric_name(spec.metric) };
    format!(
        "Press {run} to look for quasi-twisted codes of length {}, in {blocks}, with a large {metric} distance. \
         The hunt keeps {kept}, and goes on while you browse.\n\n\
         {index} sets the number of blocks, {length} a length to split in every way, and {code_type} a rank or a \
         type.\n\n{table} loads your table of best known distances.",
        spec.length
    )
}

/// Why there are no rows.
fn explanation(hunting: &Hunting, cx: &Context, spec: &HuntSpec) -> (String, Tone) {
    let key = cx.key_for("hunt-ring");
    match (hunting.validity.outcome_for(spec), shown(cx)) {
        _ if spec.base.is_p_adic() => (
            format!(
                "There is no hunt over the p-adic integers, since quasi-twisted codes need a finite a.\n\n\
                 {key} chooses one for the hunt, and Browse keeps its ring."
            ),
            Tone::Open,
        ),
        (Some(Err(refusal)), _) => (format!("There is no such hunt: {refusal}. {key} chooses another."), Tone::Open),
        (_, None) => (offer(cx, spec), Tone::Plain),
        (_, Some(hunt)) if matches!(hunt.progress.ending(), Some(Ending::Exhausted | Ending::Unsettled)) => {
            ("No code with one generator has these parameters.".to_owned(), Tone::Open)
        }
        _ => ("No find yet.".to_owned(), Tone::Plain),
    }
}

fn draw(hunting: &Hunting, cx: &Context, canvas: &mut Canvas, mut area: Rect) {
    let sheet =
        Sheet { rows: rows(cx), spec: plan(cx).spec, tables: tables(cx), style: cx.style().within(CELL_COLUMNS) };
    if cx.pane_area(parameters::PANE.title).is_empty() {
        let status = runs::status(hunting, cx);
        let text = format!("{}\n{}{}", kept::name(&sheet.spec, cx.style()), status.state, status.details);
        area = canvas.footnotes(area, &Document::of(text, Tone::Strong));
    }
    if sheet.rows.is_empty() {
        let (text, tone) = explanation(hunting, cx, &sheet.spec);
        return canvas.notice(area, &text, tone);
    }
    let (cursor, count) = (cursor(hunting, sheet.rows), sheet.rows.len());
    let area = canvas.footnotes(area, &sheet.notes(cursor, area));
    let in_view = hunting.scroll.follow(cursor, count, usize::from(area.height).saturating_sub(1));
    let columns = sheet.columns(in_view, area.width.into());
    let titles = columns.iter().map(|&column| (Sheet::title(column).to_owned(), Tone::Label)).collect();
    let least = columns.iter().map(|&column| sheet.least(column)).collect_vec();
    let table = Table { titles, least: &least, count, cursor, scroll: &hunting.scroll };
    table.draw(canvas, area, &|row| columns.iter().map(|&column| sheet.cell(column, row)).collect());
}
