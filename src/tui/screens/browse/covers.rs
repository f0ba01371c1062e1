//! The selection between its covers, for a lattice that is not drawn whole.

use itertools::Itertools;
use ratatui::layout::Rect;

use super::diagram::{fan, put_around, with_distance};
use crate::algebra::{Direction, Ideal, LatticeStep};
use crate::notation::Style;
use crate::tui::canvas::{Canvas, Tone, width};
use crate::tui::context::Context;
use crate::tui::widgets::text::{abridged, ideal_name};

/// With more factors, a cover is named by the one part that differs.
const MAX_LABEL_FACTORS: usize = 7;
/// The most covers in a row.
const MAX_SHOWN: usize = 8;

/// What the covers in view depend on.
#[derive(Clone, PartialEq)]
pub struct Around {
    pub ideal: Ideal,
    pub marked: usize,
    pub style: Style,
    pub columns: usize,
}

struct Cover {
    component: usize,
    name: String,
    /// If the name is its label.
    ideal: Option<Ideal>,
}

/// The covers near the marked factor. Each side has more than a row can show, if there are so many.
pub struct Covers {
    larger: Vec<Cover>,
    smaller: Vec<Cover>,
}

impl Around {
    pub fn covers(&self) -> Covers {
        Covers { larger: self.nearby(Direction::Larger), smaller: self.nearby(Direction::Smaller) }
    }

    fn nearby(&self, direction: Direction) -> Vec<Cover> {
        let Self { ideal, marked, .. } = self;
        // Nothing covers the zero of a p-adic component.
        let has_covers = |&i: &usize| match direction {
            Direction::Larger => ideal.part(i).level() > Some(0),
            Direction::Smaller => !ideal.is_zero_at(i),
        };
        let steps = |i| ideal.steps_at(i, direction);
        let before = (0..*marked).rev().filter(has_covers).flat_map(steps).take(MAX_SHOWN + 1);
        let after = (*marked..ideal.ring().factors().len()).filter(has_covers).flat_map(steps).take(MAX_SHOWN + 1);
        before.chain(after).sorted_by_key(|step| step.component).map(|step| self.cover(&step)).collect()
    }

    fn cover(&self, step: &LatticeStep) -> Cover {
        let (ring, style, component) = (self.ideal.ring(), self.style, step.component);
        // Three names fit a row.
        let room = (self.columns / 3).saturating_sub(3).max(8);
        if ring.factors().len() <= MAX_LABEL_FACTORS {
            let ideal = self.ideal.after(step);
            let name = style.ideal_label(&ideal);
            if ring.has_exponents() || width(&name) <= room {
                return Cover { component, name, ideal: Some(ideal) };
            }
        }
        let name = match ring.factors().len() {
            _ if ring.has_exponents() => format!("m{component}={}", style.part(&step.part)),
            1 => abridged(&style.part(&step.part), room),
            _ => abridged(&format!("f{component}={}", style.part(&step.part)), room),
        };
        Cover { component, name, ideal: None }
    }
}

impl Covers {
    /// Those that go by their labels.
    pub fn ideals(&self) -> impl Iterator<Item = &Ideal> {
        self.larger.iter().chain(&self.smaller).filter_map(|cover| cover.ideal.as_ref())
    }

    /// As many as fit around the marked factor.
    pub fn draw(&self, cx: &Context, canvas: &mut Canvas, area: Rect, marked: usize) {
        let columns = usize::from(area.width);
        let name = |cover: &Cover| match &cover.ideal {
            Some(ideal) => with_distance(cx, ideal, &cover.name, columns / 3),
            None => cover.name.clone(),
        };
        for (covers, y, tone) in [(&self.larger, 0, Tone::Larger), (&self.smaller, 4, Tone::Smaller)] {
            let at = covers.partition_point(|cover| cover.component < marked);
            let pitch = (covers.iter().map(|cover| width(&name(cover))).max().unwrap_or(0) + 3) & !1;
            let count = (columns.saturating_sub(2) / pitch).clamp(1, MAX_SHOWN).min(covers.len());
            let own = covers.iter().filter(|cover| cover.component == marked).count().clamp(1, count.max(1));
            let first = at.saturating_sub((count + 1 - own) / 2).min(covers.len() - count);
            let end = |k: usize| (columns / 2 + k * pitch).saturating_sub((count - 1) * pitch / 2);
            let ends = (0..count).map(end).collect_vec();
            for (cover, &x) in covers[first..].iter().zip(&ends) {
                let tone = if cover.component == marked { Tone::Selected } else { tone };
                put_around(canvas, area, x, y, &name(cover), tone);
            }
            let upward = y == 0;
            fan(canvas, area, if upward { 1 } else { 3 }, columns / 2, &ends, upward);
            if first > 0 {
                canvas.put(area, 0, y, "←", Tone::Key);
            }
            if first + count < covers.len() {
                canvas.put_right(area, 0, y, "→", Tone::Key);
            }
        }
    }
}

pub fn draw_selection(cx: &Context, canvas: &mut Canvas, area: Rect, selected: &Ideal) {
    let (columns, style) = (usize::from(area.width), cx.style());
    let room = columns.saturating_sub(2);
    let label = Some(style.within(room + 4).ideal_label(selected)).filter(|label| width(label) + 4 <= room);
    let label = label.unwrap_or_else(|| ideal_name(selected, style.within(room.saturating_sub(8))));
    let text = format!("[{}]", with_distance(cx, selected, &label, room));
    put_around(canvas, area, columns / 2, 2, &text, Tone::Selected);
}
