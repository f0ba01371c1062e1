//! The BCH bound.

use crate::algebra::{Exponent, Ideal};

/// Looking at more roots than this is not worth the wait.
const MAX_STEPS: usize = 1 << 24;

/// One more than the longest run ξ^b, ξ^(b+s), ξ^(b+2s), ... with s a unit, among the roots of the
/// factors whose exponent is above `level`: a lower bound on the Hamming distance of that torsion code.
pub(super) fn bch_bound(ideal: &Ideal, level: Exponent) -> usize {
    let (ring, n) = (ideal.ring(), ideal.ring().n());
    let is_root: Vec<bool> = (0..n).map(|s| ideal.exponents()[ring.factor_of_root(s)] > level).collect();
    let Some(gap) = is_root.iter().position(|root| !root) else { return n + 1 };
    // Multiplying by p keeps the roots, so one step from each coset is enough.
    let longest_run = |step: usize| {
        let exponents = std::iter::successors(Some(gap), |&s| Some(if s + step < n { s + step } else { s + step - n }));
        let runs = exponents.take(n).scan(0, |run, s| {
            *run = if is_root[s] { *run + 1 } else { 0 };
            Some(*run)
        });
        runs.max().unwrap_or(0)
    };
    1 + ring.multipliers().take(MAX_STEPS / n).map(longest_run).max().unwrap_or(0)
}
