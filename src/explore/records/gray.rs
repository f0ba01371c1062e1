//! The parameters under which the Gray image of a code over Z4 stands in tables.

use num_bigint::BigUint;

use crate::algebra::{Base, CodeType, Metric};
use crate::notation::Style;

/// The length and the size of an image, which take no test of its linearity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GrayParameters {
    pub length: usize,
    pub log_size: u64,
}

impl GrayParameters {
    /// `None` unless the map [keeps the distance](gray_keeps_distance).
    pub(crate) fn new(base: &Base, metric: Metric, length: usize, code_type: &CodeType) -> Option<Self> {
        let log_size = code_type.log_size(base).filter(|_| gray_keeps_distance(base, metric))?;
        Some(Self { length: 2 * length, log_size })
    }

    /// `(16, 2^8, 6)`, or with bounds `(16, 2^8, [4,6])`.
    pub(crate) fn with_distance(self, lower: &BigUint, upper: &BigUint, style: Style) -> String {
        format!("({}, {}, {})", self.length, style.power(2, self.log_size), style.short_bounds(lower, upper))
    }
}

/// Whether images have the distances of their codes: over Z4, where the homogeneous weight is Lee's.
pub(crate) fn gray_keeps_distance(base: &Base, metric: Metric) -> bool {
    base.p() == 2 && base.a() == 2.into() && matches!(metric, Metric::Lee | Metric::Homogeneous)
}
