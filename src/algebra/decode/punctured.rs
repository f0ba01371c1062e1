//! A code without its erased positions, which is where a search takes place.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;

use super::solver::Solver;
use crate::algebra::code::Metric;
use crate::algebra::distance::{Cosets, Swept};
use crate::algebra::linear::StandardForm;
use crate::algebra::numbers::Vector;

pub(super) struct Punctured {
    pub erasures: Vec<usize>,
    pub cosets: Cosets,
    kept: Vec<usize>,
    /// For each position of a word, its place once the erased ones are moved to the end.
    places: Vec<usize>,
    /// The rows in that order, if anything is erased.
    solver: Option<Solver>,
}

impl Punctured {
    pub fn new(form: &StandardForm, erasures: &[usize], metric: Metric) -> Self {
        let (basis, erasures) = (form.basis(), erasures.to_vec());
        let kept = (0..basis.columns()).filter(|j| erasures.binary_search(j).is_err()).collect_vec();
        let order = [&kept[..], &erasures].concat();
        let places = (0..order.len()).sorted_by_key(|&place| order[place]).collect();
        if erasures.is_empty() {
            return Self { erasures, cosets: Cosets::new(form.clone(), metric), kept, places, solver: None };
        }
        let solver = Solver::new(basis.rows().iter().map(|row| row.select(order.iter().copied())), kept.len());
        let cosets = Cosets::new(StandardForm::new(&basis.select_columns(&kept)), metric);
        Self { erasures, cosets, kept, places, solver: Some(solver) }
    }

    /// `word` without the erased positions.
    pub fn shorter(&self, word: &Vector) -> Vector {
        word.select(self.kept.iter().copied())
    }

    /// A shorter word with 0 at the erased positions.
    pub fn padded(&self, shorter: &Vector) -> Vector {
        self.in_own_order(&shorter.resized(self.places.len()))
    }

    fn in_own_order(&self, word: &Vector) -> Vector {
        word.select(self.places.iter().copied())
    }

    /// A codeword that differs from `word` by the shorter `error` where nothing is erased.
    pub fn codeword(&self, word: &Vector, error: &Vector) -> Vector {
        match &self.solver {
            Some(solver) => self.in_own_order(&solver.complete(&self.shorter(word).minus(error), self.places.len())),
            None => word.minus(error),
        }
    }

    /// Whether two codewords differ only at erased positions.
    pub fn is_ambiguous(&self) -> bool {
        self.solver.as_ref().is_some_and(|solver| solver.kernel_word().is_some())
    }

    /// A codeword that differs from `codeword` only at erased positions.
    pub fn twin(&self, codeword: &Vector) -> Option<Vector> {
        let mut twin = self.in_own_order(self.solver.as_ref()?.kernel_word()?);
        twin.add_multiple(&BigUint::ONE, codeword);
        Some(twin)
    }

    /// `swept` with the positions of the whole word.
    pub fn in_whole_word(&self, swept: Swept) -> Swept {
        match swept {
            Swept::Window { positions, weight } => {
                let positions: Arc<[usize]> = positions.iter().map(|&place| self.kept[place]).sorted().collect();
                Swept::Window { positions, weight }
            }
            other => other,
        }
    }
}
