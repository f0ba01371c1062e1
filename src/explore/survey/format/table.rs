//! A survey as a table of text, whose columns are fixed before any line is known.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::printed::{self, Notes, Stated};
use crate::algebra::{Base, CodeType};
use crate::explore::survey::record::Record;
use crate::explore::survey::spec::SurveySpec;
use crate::notation::Style;

/// A column is not widened past this.
const MAX_COLUMN_WIDTH: usize = 72;
const SIZE_WIDTH: usize = 13;
/// Follows each cell, and stands inside none.
const GAP: &str = "  ";

#[derive(Clone, Debug)]
pub(super) struct Table {
    style: Style,
    pub title: String,
    label_heading: &'static str,
    label_width: usize,
    type_width: usize,
}

impl Table {
    pub(super) fn new(spec: &SurveySpec, style: Style) -> Self {
        let (base, factors) = (spec.ring.base(), spec.ring.factors().len());
        let levels = printed::levels(spec);
        let exponent_width = style.exponent(base.a()).width().max(levels.to_string().len());
        let part_width = printed::part_width(spec).unwrap_or(exponent_width) + 1;
        let block_width = |v| style.code_type(base.p(), &CodeType::new([(v, spec.ring.n())])).width() + 1;
        let blocks_width: usize =
            (0..levels).rev().take(printed::most_blocks(spec).min(MAX_COLUMN_WIDTH)).map(block_width).sum();
        Self {
            style,
            title: printed::title(spec, style),
            label_heading: printed::label_heading(spec),
            label_width: (factors * part_width - 1).clamp("exponents".len(), MAX_COLUMN_WIDTH),
            type_width: (blocks_width - 1).clamp("type".len(), MAX_COLUMN_WIDTH),
        }
    }

    pub(super) fn header(&self) -> String {
        format!("{}\n\n{}\n", self.title, self.aligned([self.label_heading, "type", "size", "distance", ""]))
    }

    pub(super) fn line(&self, base: &Base, record: &Record, notes: &Notes) -> String {
        self.aligned([
            &self.style.exponents(&record.label),
            &self.style.code_type(base.p(), &record.code_type),
            &self.style.size(base, &record.code_type),
            printed::distance(record).as_deref().unwrap_or("-"),
            &printed::remarks(record, notes),
        ])
    }

    fn aligned(&self, cells: [&str; 5]) -> String {
        let widths = [self.label_width, self.type_width, SIZE_WIDTH, "distance".len(), 0];
        let mut line = String::with_capacity(2 * widths.iter().sum::<usize>());
        for (cell, width) in cells.into_iter().zip(widths) {
            line += cell;
            line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width())));
            line += GAP;
        }
        line.truncate(line.trim_end().len());
        line
    }
}

pub(super) fn read(line: &str) -> Option<Stated> {
    let mut cells = line.split(GAP).filter(|cell| !cell.is_empty());
    let [_label, _type, _size, distance] = cells.next_array()?;
    printed::read(distance, cells.next().unwrap_or_default())
}
