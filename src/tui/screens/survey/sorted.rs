//! The rows of a survey in the order shown, and the points of its plot. Making one is a job.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use num_traits::ToPrimitive;

use crate::algebra::Base;
use crate::explore::survey::{self, KeptRecords, Record, ShortList, Standing, SurveySpec, Tally};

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

    fn compare(self, base: &Base, x: &Record, y: &Record) -> Ordering {
        match self {
            Self::Ideal if x.label.exponents().is_none() => x.index.cmp(&y.index),
            Self::Ideal => x.label.cmp(&y.label),
            Self::Size => dimension(base, x).cmp(&dimension(base, y)),
            // A block of lower valuation counts for more.
            Self::Type => {
                let [x, y] = [x, y].map(|record| record.code_type.blocks().iter().map(|&(v, k)| (u32::MAX - v, k)));
                x.cmp(y)
            }
            Self::SelfDual => x.is_self_dual.cmp(&y.is_self_dual),
            Self::Distance => x.compare_bounds(y),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Order {
    pub column: Column,
    pub descending: bool,
    /// Leaves out the codes that another of their type is proved to beat.
    pub only_best: bool,
    /// Leaves out those that another is proved to beat in both size and distance, and calls the rest best.
    pub only_short_list: bool,
}

pub struct TableRow {
    pub record: Arc<Record>,
    pub standing: Standing,
}

/// A rate and a proved distance that some code has.
pub struct Point {
    pub at: (f64, f64),
    pub is_best: bool,
}

pub struct SortedRows {
    pub rows: Vec<TableRow>,
    /// Where the record with each index stands among the rows.
    pub positions: HashMap<u64, usize>,
    pub points: Vec<Point>,
    pub order: Order,
    /// Where the survey stood, and how many of its rows were kept.
    pub tally: Tally,
    pub kept: usize,
}

/// The e of p^e words, or over the p-adic integers the rank.
pub fn dimension(base: &Base, record: &Record) -> u64 {
    survey::dimension(base, &record.code_type)
}

/// The rate of a code of this [`dimension`].
pub fn rate(spec: &SurveySpec, dimension: u64) -> f64 {
    dimension as f64 / (f64::from(spec.ring.base().a().finite().unwrap_or(1)) * spec.length() as f64)
}

/// An interval has no point, nor has a distance too large for a float.
pub fn height(record: &Record) -> Option<f64> {
    record.bounds.as_ref()?.exact()?.to_f64().filter(|d| d.is_finite())
}

impl SortedRows {
    pub fn new(spec: &SurveySpec, kept: KeptRecords, order: Order) -> Self {
        let KeptRecords { tally, records, best, .. } = kept;
        let (base, kept) = (spec.ring.base(), records.len());
        let short_list = order.only_short_list.then(|| ShortList::new(base, &best));
        let standing =
            |record: &Record| short_list.as_ref().map_or_else(|| best.standing(record), |list| list.standing(record));
        let rows = records.into_iter().map(|record| TableRow { standing: standing(&record), record });
        let shows_all = !order.only_best && !order.only_short_list;
        let mut rows: Vec<TableRow> = rows.filter(|row| shows_all || row.standing != Standing::Beaten).collect();
        // Among equals, the better code comes first.
        rows.sort_unstable_by(|TableRow { record: x, .. }, TableRow { record: y, .. }| {
            let by = |column: Column| column.compare(base, x, y);
            let first = if order.descending { by(order.column).reverse() } else { by(order.column) };
            first
                .then_with(|| by(Column::Distance).then_with(|| by(Column::Size)).reverse())
                .then(x.index.cmp(&y.index))
        });
        let mut points = BTreeMap::new();
        for TableRow { record, standing } in &rows {
            if let Some(d) = height(record) {
                *points.entry((dimension(base, record), d.to_bits())).or_default() |= *standing == Standing::Best;
            }
        }
        let point = |((e, d), is_best)| Point { at: (rate(spec, e), f64::from_bits(d)), is_best };
        let positions = rows.iter().enumerate().map(|(i, row)| (row.record.index, i)).collect();
        Self { rows, positions, points: points.into_iter().map(point).collect(), order, tally, kept }
    }
}
