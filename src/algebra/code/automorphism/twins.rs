//! Twins: coordinates whose columns are proportional, in the code or in its dual.
//!
//! Exchanging two twins is an automorphism. So the group is the symmetric groups on the classes of
//! twins, extended by the maps that keep the order within each class, and only those need a search.

use itertools::Itertools;
use num_bigint::BigUint;

use super::colours::{Colours, mix};
use crate::algebra::linear::{Matrix, StandardForm};
use crate::algebra::numbers::Vector;

pub(super) struct Twins {
    length: usize,
    /// The classes of two or more.
    classes: Vec<Vec<usize>>,
}

impl Twins {
    pub(super) fn new(code: &StandardForm) -> Self {
        let length = code.basis().columns();
        let mut class_of = (0..length).collect_vec();
        for matrix in [code.basis(), &code.kernel()] {
            for proportional in (0..length).into_group_map_by(|&j| column_up_to_units(matrix, j)).into_values() {
                let merged = proportional.iter().map(|&j| class_of[j]).collect_vec();
                class_of.iter_mut().filter(|class| merged.contains(class)).for_each(|class| *class = merged[0]);
            }
        }
        let classes = (0..length).into_group_map_by(|&j| class_of[j]).into_values();
        Self { length, classes: classes.filter(|class| class.len() > 1).sorted().collect() }
    }

    /// Each coordinate's place in its class.
    pub(super) fn colours(&self) -> Colours {
        let mut colours = vec![0; self.length];
        for class in &self.classes {
            for (place, &j) in class.iter().enumerate() {
                colours[j] = mix(class.len() as u64, place as u64);
            }
        }
        colours
    }

    /// Each class as a pattern.
    pub(super) fn patterns(&self) -> impl Iterator<Item = Vec<bool>> {
        self.classes.iter().map(|class| (0..self.length).map(|j| class.contains(&j)).collect())
    }

    /// How many permutations move coordinates only within their classes.
    pub(super) fn order(&self) -> BigUint {
        self.classes.iter().flat_map(|class| 1..=class.len()).product()
    }

    /// Generators of those permutations: for each class, a transposition and a cycle through all of it.
    pub(super) fn generators(&self) -> impl Iterator<Item = Vec<usize>> {
        let cycles = self.classes.iter().flat_map(|class| [&class[..2], class]).dedup();
        cycles.map(|cycle| {
            let mut images = (0..self.length).collect_vec();
            cycle.iter().circular_tuple_windows().for_each(|(&from, &to)| images[from] = to);
            images
        })
    }
}

/// The standard form of the span of column j.
fn column_up_to_units(matrix: &Matrix, j: usize) -> Matrix {
    let column = Vector::new(matrix.ring(), matrix.rows().iter().map(|row| row.get(j)));
    StandardForm::new(&Matrix::new(matrix.ring(), column.len(), [column])).basis().clone()
}
