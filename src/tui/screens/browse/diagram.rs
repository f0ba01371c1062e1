//! Draws ideals by level, with the edges from the selection to its covers.

use itertools::Itertools;
use ratatui::layout::Rect;

use super::Browse;
use super::factors;
use super::hasse::{Hasse, Place};
use crate::algebra::{Direction, Ideal, LatticeStep};
use crate::tui::canvas::{Canvas, Tone, width};
use crate::tui::context::Context;

/// With more factors, a cover is named by the one exponent that differs.
const MAX_LABEL_FACTORS: usize = 7;

/// `label` with the ideal's distance. If that is too long for `room`, `*` stands for a proved one and `?` for bounds.
pub fn with_distance(cx: &Context, ideal: &Ideal, label: &str, room: usize) -> String {
    let Some(bounds) = cx.work.bounds_of(ideal) else { return label.to_owned() };
    let distance = cx.style().within(16).short_bounds(&bounds.lower, &bounds.upper);
    let brief = if bounds.exact().is_some() { "*" } else { ":?" };
    let forms = [format!("{label}:{distance}"), format!("{label}{brief}")];
    forms.into_iter().find(|form| width(form) <= room).unwrap_or_else(|| label.to_owned())
}

fn put_around(canvas: &mut Canvas, area: Rect, x: usize, y: usize, text: &str, tone: Tone) {
    let last_start = usize::from(area.width).saturating_sub(width(text));
    canvas.put(area, x.saturating_sub(width(text) / 2).min(last_start), y, text, tone);
}

/// One row of lines that joins column `from` to the columns `to` on the row above or below.
fn fan(canvas: &mut Canvas, area: Rect, y: usize, from: usize, to: &[usize], upward: bool) {
    let Some((&first, &last)) = to.iter().chain([&from]).minmax().into_option().filter(|_| !to.is_empty()) else {
        return;
    };
    let line = (first..=last).map(|x| {
        let (up, down) = if upward { (to.contains(&x), x == from) } else { (x == from, to.contains(&x)) };
        let joints = [['─', '─', '─', '─'], ['│', '┌', '┐', '┬'], ['│', '└', '┘', '┴'], ['│', '├', '┤', '┼']];
        joints[2 * usize::from(up) + usize::from(down)][2 * usize::from(x > first) + usize::from(x < last)]
    });
    canvas.put(area, first, y, &line.collect::<String>(), Tone::Key);
}

pub fn draw_whole(browse: &Browse, cx: &Context, canvas: &mut Canvas, area: Rect, hasse: &Hasse, selected: &Ideal) {
    let (columns, page, levels) = (usize::from(area.width), usize::from(area.height), hasse.levels());
    let (Some(pitch), Some(place)) = (hasse.pitch(columns), hasse.place(selected)) else { return };
    let column = |place| (columns / 2).saturating_add_signed(hasse.offset(place) * (pitch / 2) as isize);
    let step = if 3 * (levels.len() - 1) < page { 3 } else { 2 };
    let (rows, own_row, scroll) = (step * (levels.len() - 1) + 1, step * place.level, &browse.lattice.scroll);
    for row in [own_row + step, own_row.saturating_sub(step)] {
        scroll.follow(row, rows, page);
    }
    let shown = scroll.follow(own_row, rows, page);
    let on_screen = |row: usize| (row + page.saturating_sub(rows) / 2).checked_sub(shown.start).unwrap_or(usize::MAX);

    for (level, nodes) in levels.iter().enumerate() {
        for (index, node) in nodes.iter().enumerate().filter(|&(index, _)| Place { level, index } != place) {
            let text = match cx.filter.accepts(&node.ideal) {
                true => with_distance(cx, &node.ideal, &node.label, pitch - 1),
                false => "·".to_owned(),
            };
            let tone = match (node.ideal.contains(selected), selected.contains(&node.ideal)) {
                (true, _) => Tone::Larger,
                (_, true) => Tone::Smaller,
                _ => Tone::Plain,
            };
            put_around(canvas, area, column(Place { level, index }), on_screen(step * level), &text, tone);
        }
    }
    for (covers, upward) in
        [(selected.larger_covers().collect_vec(), true), (selected.smaller_covers().collect(), false)]
    {
        let ends = covers.iter().filter_map(|cover| hasse.place(cover)).map(column).collect_vec();
        let row = |away: usize| on_screen(if upward { own_row.saturating_sub(away) } else { own_row + away });
        fan(canvas, area, row(1), column(place), &ends, upward);
        for &x in ends.iter().filter(|_| step == 3) {
            canvas.put(area, x, row(2), "│", Tone::Key);
        }
    }
    let text = with_distance(cx, selected, &levels[place.level][place.index].label, pitch - 1);
    put_around(canvas, area, column(place), on_screen(own_row), &format!("[{text}]"), Tone::Selected);
    canvas.more_rows(area, &shown, rows);
}

/// The selection between its covers, as many as fit around the marked factor.
pub fn draw_covers(browse: &Browse, cx: &Context, canvas: &mut Canvas, area: Rect, selected: &Ideal) {
    let (columns, style, marked) = (usize::from(area.width), cx.style(), factors::cursor(browse, cx));
    let name = |step: &LatticeStep| {
        if selected.ring().factors().len() > MAX_LABEL_FACTORS {
            return format!("m{}={}", step.component, style.part(&step.part));
        }
        let cover = selected.after(step);
        with_distance(cx, &cover, &style.ideal_label(&cover), columns / 3)
    };
    for (direction, y, tone) in [(Direction::Larger, 0, Tone::Larger), (Direction::Smaller, 4, Tone::Smaller)] {
        let covers = selected.steps(direction).filter(|step| step.is_cover).collect_vec();
        let at = covers.partition_point(|step| step.component < marked);
        let nearby = &covers[at.saturating_sub(8)..covers.len().min(at + 8)];
        let pitch = (nearby.iter().map(|step| width(&name(step))).max().unwrap_or(0) + 3) & !1;
        let count = (columns.saturating_sub(2) / pitch).clamp(1, 8).min(covers.len());
        let first = at.saturating_sub(count / 2).min(covers.len() - count);
        let ends = (0..count).map(|k| (columns / 2 + k * pitch).saturating_sub((count - 1) * pitch / 2)).collect_vec();
        for (step, &x) in covers[first..].iter().zip(&ends) {
            put_around(canvas, area, x, y, &name(step), if step.component == marked { Tone::Selected } else { tone });
        }
        let upward = direction == Direction::Larger;
        fan(canvas, area, if upward { 1 } else { 3 }, columns / 2, &ends, upward);
        if first > 0 {
            canvas.put(area, 0, y, "←", Tone::Key);
        }
        if first + count < covers.len() {
            canvas.put_right(area, 0, y, "→", Tone::Key);
        }
    }
    let room = columns.saturating_sub(2);
    let label = Some(style.within(room + 4).ideal_label(selected)).filter(|label| width(label) + 4 <= room);
    let label = label.unwrap_or_else(|| style.within(room.saturating_sub(8)).product_form(selected));
    let text = format!("[{}]", with_distance(cx, selected, &label, room));
    put_around(canvas, area, columns / 2, 2, &text, Tone::Selected);
}
