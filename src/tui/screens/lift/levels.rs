//! The Levels pane: a row for each a.

use ratatui::layout::Rect;

use super::search::{self, LANE, TowerSearch};
use super::{Lift, chosen, chosen_row, exponents, grow, metric, metric_name, navigate, open_in_browse};
use crate::algebra::{Exponent, Metric};
use crate::explore::tower::Distance;
use crate::tui::canvas::{Canvas, Document, Tone, ellipsis};
use crate::tui::context::{Context, Pane, command};
use crate::tui::widgets::text::code_name;
use crate::tui::widgets::{Table, go_to};

#[rustfmt::skip]
pub static PANE: Pane<Lift> = Pane {
    title: "Levels",
    refresh: |lift, cx, _| search::refresh(lift, cx),
    caption,
    draw,
    navigate,
    arrows: |_, _| ["level", ""],
    commands: &[
        command("lift-higher", "+ =", "higher", "Add a level", |cx| cx.update(|lift, cx| grow(lift, cx, 1))),
        command("lift-lower", "-", "lower", "Take the highest level away", |cx| cx.update(|lift, cx| grow(lift, cx, -1))),
        command("lift-go-to", "g", "other code", "Lift another ideal, by its exponents, label or generators", go_to::by_name),
        command("lift-family", "f", "family", "Lift a classical code", go_to::pick_family),
        command("browse-level", "Enter", "browse", "Open the level in Browse", |cx| cx.update(open_in_browse)).when_focused(),
    ],
};

/// Longer numbers are rounded.
const DISTANCE_COLUMNS: usize = 21;

fn caption(lift: &Lift, cx: &Context) -> String {
    search::of(lift, cx).map_or_else(String::new, |TowerSearch { selection, .. }| {
        format!("{} from {}", code_name(selection, cx.style()), cx.style().base_name(selection.plain.base()))
    })
}

fn cells(cx: &Context, search: &TowerSearch, a: Exponent) -> Vec<(String, Tone)> {
    let distance = |distance: &Distance| {
        let tone = if distance.is_open() { Tone::Open } else { Tone::Strong };
        (distance.cell(cx.style().within(DISTANCE_COLUMNS)), tone)
    };
    let plain = |text: &str| (text.to_owned(), Tone::Plain);
    let name = (cx.style().exponent(a), Tone::Label);
    let Some(row) = search.rows.get(&a) else { return vec![name, plain("·"), plain("·"), plain("·"), plain("·")] };
    let code_type = match &row.level.code {
        Ok(typed) => cx.style().code_type(row.level.base.p(), &typed.code_type),
        Err(_) => "none".to_owned(),
    };
    vec![name, plain(&row.generator), plain(&code_type), distance(&row.level.hamming), distance(&row.level.chosen)]
}

fn status(lift: &Lift, cx: &Context, search: &TowerSearch) -> (String, Tone) {
    let key = cx.key_for("lift-run");
    match (&search.failure, search::open_levels(lift, cx).count()) {
        (Some(failure), _) => (format!("At a = {}: {failure}", cx.style().exponent(search.busy_with)), Tone::Bad),
        (None, 0) => ("Every distance is proved.".to_owned(), Tone::Good),
        _ if cx.jobs.is_busy(LANE) => {
            (format!("Searching a = {}; {key} stops.", cx.style().exponent(search.busy_with)), Tone::Open)
        }
        (None, open) => (format!("{open} open, with d in [l,u]; {key} goes on."), Tone::Open),
    }
}

fn notes(lift: &Lift, cx: &Context, search: &TowerSearch, area: Rect) -> Document {
    let (text, tone) = status(lift, cx, search);
    let mut notes = Document::of(text, tone);
    // Twists that agree mod q part ways at higher levels.
    if let Some(twist) = search.selection.plain.twist().filter(|twist| !twist.is_one()) {
        notes.paragraph(cx.style().within(60).fit(format!("Every level has the twist {twist}.")), Tone::Plain);
    }
    if !search.selection.cut.is_empty() {
        notes.paragraph(format!("Every level is {}.", cx.style().within(44).cut(&search.selection.cut)), Tone::Plain);
    }
    match search.selection.plain.ideal() {
        None if search.selection.plain.given_shift().is_some() => {
            notes.paragraph("Blocks keep their integers at every level.", Tone::Plain);
        }
        None => notes.paragraph("A matrix keeps its integers at every level.", Tone::Plain),
        Some(ideal) if ideal.ring().has_repeated_roots() => {
            notes.paragraph("p divides n: only powers of p times whole components have a Hensel lift.", Tone::Plain);
        }
        Some(ideal) if !ideal.is_free() => {
            let chain = cx.style().within(30).chain_form(ideal);
            let rule = format!("Not free: each generator of {chain} keeps its power of p, and its factors are lifted.");
            notes.paragraph(rule, Tone::Plain);
        }
        Some(_) => {}
    }
    if let Some(row) = search.rows.get(&chosen(lift, cx)) {
        let room = if cx.is_zoomed() { area.area() as usize } else { usize::from(area.width) * 3 / 2 };
        let about = row.level.code.as_ref().map_or_else(ToString::to_string, |_| ellipsis(&row.generator, room));
        notes.paragraph(format!("a = {}: {about}", cx.style().exponent(chosen(lift, cx))), Tone::Plain);
    }
    notes
}

fn draw(lift: &Lift, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let Some(search) = search::of(lift, cx) else { return };
    let area = canvas.footnotes(area, &notes(lift, cx, search, area));
    let all = exponents(lift, cx);
    let columns = if metric(cx) == Metric::Hamming { 4 } else { 5 };
    let titles = ["a", "generator", "type", "Hamming", &metric_name(cx)].map(|title| (title.to_owned(), Tone::Label));
    let titles = titles[..columns].to_vec();
    let table = Table { titles, least: &[], count: all.len(), cursor: chosen_row(lift, cx), scroll: &lift.scroll };
    table.draw(canvas, area, &|i| cells(cx, search, all[i])[..columns].to_vec());
}
