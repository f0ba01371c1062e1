//! The coordinates that a code loses.

use itertools::Itertools;

use super::Style;
use crate::algebra::Cut;

impl Style {
    /// Ascending coordinates as `0..3,7`, which reads back.
    pub(crate) fn coordinates(self, coordinates: &[usize]) -> String {
        let run = |run: &[usize]| match run {
            [first, _, .., last] => format!("{first}..{last}"),
            _ => run.iter().join(","),
        };
        self.join(coordinates.chunk_by(|x, y| x + 1 == *y).map(run), ",")
    }

    /// `shortened at 0,3 and punctured at 5`; empty if nothing is cut.
    pub(crate) fn cut(self, cut: &Cut) -> String {
        let parts = [("shortened", cut.shortened()), ("punctured", cut.punctured())].into_iter();
        let parts = parts.filter(|(_, coordinates)| !coordinates.is_empty());
        self.fit(parts.map(|(how, coordinates)| format!("{how} at {}", self.coordinates(coordinates))).join(" and "))
    }
}
