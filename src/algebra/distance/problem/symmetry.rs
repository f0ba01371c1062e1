//! The symmetries that a search may use. Each is known to keep the code and the metric.

use num_bigint::BigUint;

use super::Problem;
use crate::algebra::code::{Metric, Monomial};

/// The cyclic shift of the first n coordinates, where it is a symmetry and the first `rank` of them
/// are an information set. It is transitive on those n, so one window stands for all.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    n: usize,
}

impl Shift {
    pub fn verified(problem: &Problem, n: usize) -> Option<Self> {
        // An ideal is closed under X, which moves symbols and changes none. Its form may be too large to make.
        let is_of_the_ideal = problem.roots.as_ref().is_some_and(|roots| roots.n() == n);
        let passes = || {
            let pivots = problem.form().pivots();
            let has_window = pivots.len() <= n && pivots.iter().copied().eq(0..pivots.len());
            has_window && is_symmetry(problem, &Monomial::affine(&problem.ring, n, problem.length, 1, 1))
        };
        (is_of_the_ideal || passes()).then_some(Self { n })
    }

    pub fn n(self) -> usize {
        self.n
    }
}

/// Whether `map` keeps the weight of every word, and the code.
pub(crate) fn is_symmetry(problem: &Problem, map: &Monomial) -> bool {
    let keeps_weights = |unit: BigUint| match problem.metric {
        Metric::Hamming | Metric::Homogeneous => true,
        Metric::Lee | Metric::Euclidean => problem.metric.symbol_weight(&problem.ring, &unit) == BigUint::ONE,
    };
    let form = problem.form();
    map.factors().iter().all(keeps_weights) && form.basis().rows().iter().all(|row| form.contains(&map.apply(row)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Matrix, StandardForm, Vector, Zq};

    fn over_z5(rows: &[[i32; 3]], metric: Metric) -> Problem {
        let ring = Zq::new(5, 1).unwrap();
        let rows = rows.iter().map(|row| Vector::from_ints(&ring, *row));
        Problem::from_form(StandardForm::new(&Matrix::new(&ring, 3, rows)), metric)
    }

    #[test]
    fn a_twist_other_than_a_sign_keeps_the_hamming_weight_and_not_the_lee_weight() {
        // (1, 2, 4) goes to (2·4, 1, 2), which is 3 times itself.
        for (metric, expected) in [(Metric::Hamming, true), (Metric::Lee, false), (Metric::Euclidean, false)] {
            let problem = over_z5(&[[1, 2, 4]], metric);
            let twisted = Monomial::new(vec![1, 2, 0], Vector::from_ints(&problem.ring, [1, 1, 2])).unwrap();
            assert_eq!(is_symmetry(&problem, &twisted), expected);
        }
    }

    #[test]
    fn a_shift_must_keep_the_code_and_leave_no_coordinate_free() {
        let has_shift = |rows: &[[i32; 3]], n| Shift::verified(&over_z5(rows, Metric::Lee), n).is_some();
        assert!(has_shift(&[[1, 1, 1]], 3) && has_shift(&[[1, 1, 2]], 2));
        assert!(!has_shift(&[[1, 1, 2]], 3));
        // The swap keeps this code, but no window in the first two coordinates sees the third.
        assert!(!has_shift(&[[1, 1, 0], [0, 0, 1]], 2));
    }
}
