//! Draws a small lattice whole: its ideals by level, with every edge or those of the selection.

use itertools::Itertools;
use ratatui::layout::Rect;

use super::hasse::{Hasse, Node};
use super::wiring::{End, Wiring, joint};
use crate::algebra::{Direction, Ideal};
use crate::tui::canvas::{Canvas, Scroll, Tone, width};
use crate::tui::context::Context;

/// `label` with the ideal's distance. If that is too long for `room`, `*` stands for a proved one and `?` for bounds.
pub fn with_distance(cx: &Context, ideal: &Ideal, label: &str, room: usize) -> String {
    let Some(bounds) = cx.bounds_of(ideal) else { return label.to_owned() };
    let distance = cx.style().within(16).short_bounds(&bounds.lower, &bounds.upper);
    let brief = if bounds.exact().is_some() { "*" } else { ":?" };
    let forms = [format!("{label}:{distance}"), format!("{label}{brief}")];
    forms.into_iter().find(|form| width(form) <= room).unwrap_or_else(|| label.to_owned())
}

pub fn put_around(canvas: &mut Canvas, area: Rect, x: usize, y: usize, text: &str, tone: Tone) {
    let last_start = usize::from(area.width).saturating_sub(width(text));
    canvas.put(area, x.saturating_sub(width(text) / 2).min(last_start), y, text, tone);
}

/// One row of lines that joins column `from` to the columns `to` on the row above or below.
pub fn fan(canvas: &mut Canvas, area: Rect, y: usize, from: usize, to: &[usize], upward: bool) {
    let Some((&first, &last)) = to.iter().chain([&from]).minmax().into_option().filter(|_| !to.is_empty()) else {
        return;
    };
    let line = (first..=last).map(|x| {
        let (up, down) = if upward { (to.contains(&x), x == from) } else { (x == from, to.contains(&x)) };
        joint(x, (first, last), up, down)
    });
    canvas.put(area, first, y, &line.collect::<String>(), Tone::Key);
}

/// Those on the levels that can share `area` with the selection, the nearest first.
pub fn ideals_in_view<'a>(hasse: &'a Hasse, selected: &Ideal, area: Rect) -> Vec<&'a Ideal> {
    let Some(own) = hasse.find(selected) else { return Vec::new() };
    let away = |node: &&Node| node.level.abs_diff(hasse.nodes[own].level);
    let near = hasse.nodes.iter().filter(|node| node.passes_filter && 2 * away(node) < area.height.into());
    near.sorted_by_key(away).map(|node| &node.ideal).collect()
}

/// The name of `node` with its distance, and the column of its middle. At the end of a level it may reach outwards.
fn placed_name(cx: &Context, hasse: &Hasse, node: &Node, area: Rect) -> (String, usize) {
    let level = || hasse.nodes.iter().filter(|other| other.level == node.level);
    let gaps = level().map(|other| other.column.abs_diff(node.column)).filter(|&gap| gap > 0);
    let room = (gaps.min().unwrap_or(usize::MAX).clamp(hasse.pitch, 2 * hasse.pitch) & !1) - 1;
    let is_first = node.column >= hasse.pitch && level().all(|other| other.column >= node.column);
    let is_last = node.column + hasse.pitch < area.width.into() && level().all(|other| other.column <= node.column);
    let text = with_distance(cx, &node.ideal, &node.label, if is_first || is_last { room + 2 } else { room });
    let shift = width(&text).saturating_sub(room);
    match (is_first, is_last) {
        (true, false) => (text, node.column - shift / 2),
        (false, true) => (text, node.column + shift.div_ceil(2)),
        _ => (text, node.column),
    }
}

pub fn draw_whole(cx: &Context, canvas: &mut Canvas, area: Rect, hasse: &Hasse, selected: &Ideal, scroll: &Scroll) {
    let Some(own) = hasse.find(selected) else { return };
    let (page, last, selection) = (usize::from(area.height), hasse.level_count() - 1, &hasse.nodes[own]);
    let usual_gap = if 3 * last < page { 2 } else { 1 };
    let gap = |level: usize| hasse.wirings.as_ref().map_or(usual_gap, |wirings| wirings[level].rows.len());
    let mut level_rows = vec![0];
    for level in 0..last {
        level_rows.push(level_rows[level] + gap(level) + 1);
    }
    let (rows, own_row) = (level_rows[last] + 1, level_rows[selection.level]);
    for level in [last.min(selection.level + 1), selection.level.saturating_sub(1)] {
        scroll.follow(level_rows[level], rows, page);
    }
    let shown = scroll.follow(own_row, rows, page);
    let on_screen = |row: usize| (row + page.saturating_sub(rows) / 2).checked_sub(shown.start).unwrap_or(usize::MAX);

    let [is_larger, is_smaller] = [Direction::Larger, Direction::Smaller].map(|way| hasse.reached(own, way));
    for (i, node) in hasse.nodes.iter().enumerate().filter(|&(i, _)| i != own) {
        let (text, column) = match node.passes_filter {
            true => placed_name(cx, hasse, node, area),
            false => ("·".to_owned(), node.column),
        };
        let tone = match (is_larger[i], is_smaller[i]) {
            (true, _) => Tone::Larger,
            (_, true) => Tone::Smaller,
            _ => Tone::Plain,
        };
        put_around(canvas, area, column, on_screen(level_rows[node.level]), &text, tone);
    }
    for (level, wiring) in hasse.wirings.iter().flatten().enumerate() {
        let lit = match selection.level.checked_sub(level) {
            Some(0) => Some(End::Upper(selection.column)),
            Some(1) => Some(End::Lower(selection.column)),
            _ => None,
        };
        draw_wiring(canvas, area, wiring, lit, |y| on_screen(level_rows[level] + 1 + y));
    }
    for direction in [Direction::Larger, Direction::Smaller].into_iter().filter(|_| hasse.wirings.is_none()) {
        let ends = selection.covers(direction).iter().map(|&cover| hasse.nodes[cover].column).collect_vec();
        let upward = direction == Direction::Larger;
        let row = |away: usize| on_screen(if upward { own_row.saturating_sub(away) } else { own_row + away });
        fan(canvas, area, row(1), selection.column, &ends, upward);
        for &x in ends.iter().filter(|_| usual_gap == 2) {
            canvas.put(area, x, row(2), "│", Tone::Key);
        }
    }
    let (text, column) = placed_name(cx, hasse, selection, area);
    put_around(canvas, area, column, on_screen(own_row), &format!("[{text}]"), Tone::Selected);
    canvas.more_rows(area, &shown, rows);
}

/// The edges at the `lit` ideal stand out.
fn draw_wiring(canvas: &mut Canvas, area: Rect, wiring: &Wiring, lit: Option<End>, row: impl Fn(usize) -> usize) {
    for (y, line) in wiring.rows.iter().enumerate() {
        canvas.put(area, 0, row(y), &String::from_iter(line), Tone::Plain);
    }
    for (x, y) in lit.into_iter().flat_map(|end| wiring.cells_of(end)) {
        canvas.put(area, x, row(y), &wiring.rows[y][x].to_string(), Tone::Key);
    }
}
