//! The rows of a survey in the order shown, and the points of its plot. Making one is a job.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use num_traits::ToPrimitive;

use super::results::{SharedResults, SurveyedCode, Tally};
use super::runs::Subject;
use crate::algebra::Base;
use crate::report::survey::{Entry, Standing};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Column {
    #[default]
    Ideal,
    Size,
    Type,
    SelfDual,
    Distance,
}

impl Column {
    pub const ALL: [Self; 5] = [Self::Ideal, Self::Size, Self::Type, Self::SelfDual, Self::Distance];

    /// The name in sessions.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ideal => "ideal",
            Self::Size => "size",
            Self::Type => "type",
            Self::SelfDual => "self-dual",
            Self::Distance => "distance",
        }
    }

    pub fn begins_descending(self) -> bool {
        self != Self::Ideal
    }

    fn compare(self, base: &Base, x: &Entry, y: &Entry) -> Ordering {
        match self {
            Self::Ideal => x.exponents.cmp(&y.exponents),
            Self::Size => dimension(base, x).cmp(&dimension(base, y)),
            // A block of lower valuation counts for more.
            Self::Type => {
                let [x, y] = [x, y].map(|entry| entry.code_type.blocks().iter().map(|&(v, k)| (u32::MAX - v, k)));
                x.cmp(y)
            }
            Self::SelfDual => x.is_self_dual.cmp(&y.is_self_dual),
            Self::Distance => x.bounds.cmp(&y.bounds),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Order {
    pub column: Column,
    pub descending: bool,
    /// Leaves out the codes that another of their type is proved to beat.
    pub only_best: bool,
}

pub struct TableRow {
    pub row: Arc<SurveyedCode>,
    pub standing: Standing,
}

/// A rate and a proved distance that some code has.
pub struct Point {
    pub at: (f64, f64),
    pub is_best: bool,
}

pub struct SortedRows {
    pub lines: Vec<TableRow>,
    /// The line of each place.
    pub rows: HashMap<u64, usize>,
    pub points: Vec<Point>,
    pub order: Order,
    /// Where the survey stood, and how many of its rows were kept.
    pub tally: Tally,
    pub kept: usize,
}

/// The e of p^e words, or over the p-adic integers the rank.
pub fn dimension(base: &Base, entry: &Entry) -> u64 {
    entry.code_type.log_size(base).unwrap_or(entry.code_type.rank() as u64)
}

/// The rate of a code of this [`dimension`].
pub fn rate(subject: &Subject, dimension: u64) -> f64 {
    let length = subject.ring.n() + usize::from(subject.extension.is_some());
    dimension as f64 / (f64::from(subject.ring.base().a().finite().unwrap_or(1)) * length as f64)
}

/// An interval has no point, nor has a distance too large for a float.
pub fn height(entry: &Entry) -> Option<f64> {
    entry.bounds.as_ref().filter(|_| !entry.is_interval())?.0.to_f64().filter(|d| d.is_finite())
}

impl SortedRows {
    pub fn new(subject: &Subject, results: &SharedResults, order: Order) -> Self {
        let (kept, records, tally) = {
            let results = results.lock();
            (results.kept.clone(), results.records.clone(), results.tally)
        };
        let lines = kept.iter().map(|row| TableRow { row: Arc::clone(row), standing: records.standing(&row.entry) });
        let mut lines: Vec<TableRow> =
            lines.filter(|line| !order.only_best || line.standing != Standing::Beaten).collect();
        let base = subject.ring.base();
        // Among equals, the better code comes first.
        lines.sort_unstable_by(|TableRow { row: x, .. }, TableRow { row: y, .. }| {
            let by = |column: Column| column.compare(base, &x.entry, &y.entry);
            let first = if order.descending { by(order.column).reverse() } else { by(order.column) };
            first
                .then_with(|| by(Column::Distance).then_with(|| by(Column::Size)).reverse())
                .then(x.place.cmp(&y.place))
        });
        let mut points = BTreeMap::new();
        for TableRow { row, standing } in &lines {
            if let Some(d) = height(&row.entry) {
                *points.entry((dimension(base, &row.entry), d.to_bits())).or_default() |= *standing == Standing::Best;
            }
        }
        let point = |((e, d), is_best)| Point { at: (rate(subject, e), f64::from_bits(d)), is_best };
        let rows = lines.iter().enumerate().map(|(i, line)| (line.row.place, i)).collect();
        Self { lines, rows, points: points.into_iter().map(point).collect(), order, tally, kept: kept.len() }
    }
}
