//! One page of the list of ideals, which is indexed and never built.

use num_bigint::BigUint;
use ratatui::layout::Rect;

use super::diagram::with_distance;
use crate::algebra::{Ideal, IdealList};
use crate::notation::Style;
use crate::tui::canvas::{Canvas, Tone, width};
use crate::tui::context::Context;
use crate::tui::widgets::text::abridged;

pub struct Listing {
    heading: String,
    rows: Vec<ListedIdeal>,
    has_more_above: bool,
    has_more_below: bool,
}

struct ListedIdeal {
    ideal: Ideal,
    label: String,
    facts: String,
}

/// The ideals on a page in `area`, under its heading.
pub fn page(area: Rect) -> usize {
    usize::from(area.height).saturating_sub(1).max(1)
}

/// Neighbours in the list differ in their last parts, so a long label keeps its end.
fn label_end(ideal: &Ideal, columns: usize, style: Style) -> String {
    let count = ideal.ring().factors().len();
    let mut ends = (count.saturating_sub(columns)..count).map(|first| {
        let mark = if first > 0 { "…" } else { "" };
        format!("{mark}{}", style.label_from(ideal, first))
    });
    ends.find(|end| width(end) <= columns).unwrap_or_else(|| abridged(&style.part(&ideal.part(count - 1)), columns))
}

impl Listing {
    pub fn new(list: &IdealList, selected: &Ideal, area: Rect, style: Style) -> Self {
        let (position, page, base) = (list.position(selected), page(area), selected.ring().base());
        let first = position.as_ref().map_or(BigUint::ZERO, |position| position / page * page);
        let columns = usize::from(area.width);
        let row = |ideal: Ideal| {
            let (code_type, brief) = (ideal.code_type(), style.within(columns));
            let facts = format!("{}, {}", brief.code_type(base.p(), &code_type), brief.size(base, &code_type));
            ListedIdeal { label: label_end(&ideal, columns.saturating_sub(8), style), facts, ideal }
        };
        let rows: Vec<ListedIdeal> = (0..page).map_while(|k| list.get(&(&first + k))).map(row).collect();
        let count = style.count(list.count());
        let mut heading = match &position {
            Some(position) => format!("{} of {count}", style.count(&(position + 1u32))),
            None => format!("the selection is not among these {count}"),
        };
        if !list.is_complete() {
            heading += &format!(" with finite m {} {}", style.glyph("≤", "<="), selected.listing_depth());
        }
        Self { heading, rows, has_more_above: first > BigUint::ZERO, has_more_below: first + page < *list.count() }
    }

    pub fn ideals(&self) -> impl Iterator<Item = &Ideal> {
        self.rows.iter().map(|row| &row.ideal)
    }

    pub fn draw(&self, cx: &Context, canvas: &mut Canvas, area: Rect) {
        canvas.put(area, 0, 0, &"─".repeat(area.width.into()), Tone::Plain);
        canvas.put_centered(area, 0, &format!(" {} ", self.heading), Tone::Label);
        let labels = self.rows.iter().map(|row| width(&row.label)).max().unwrap_or(0);
        for (i, row) in self.rows.iter().enumerate() {
            canvas.item(area, i + 1, Some(&row.ideal) == cx.work.ideal(), &row.label, Tone::Strong);
            let bounds = cx.bounds_of(&row.ideal);
            let distance = with_distance(cx, &row.ideal, "d", usize::from(area.width).saturating_sub(labels + 3));
            let distance = if bounds.is_some() { distance } else { String::new() };
            let facts = Rect { width: area.width.saturating_sub(width(&distance) as u16 + 1), ..area };
            if usize::from(facts.width) > labels + 10 {
                canvas.put(facts, labels + 4, i + 1, &row.facts, Tone::Plain);
            }
            let is_exact = bounds.is_some_and(|bounds| bounds.exact().is_some());
            canvas.put_right(area, labels + 1, i + 1, &distance, if is_exact { Tone::Good } else { Tone::Open });
        }
        canvas.more(area, self.has_more_above, self.has_more_below);
    }
}
