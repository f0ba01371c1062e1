//! The type of a code: its structure as a module.

use itertools::Itertools;

use crate::algebra::numbers::{Base, Exponent};

/// The type 1^k0 p^k1 (p²)^k2 ...: the code has k_v independent generators that are p^v times a
/// vector with a unit entry.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CodeType(Vec<(u32, usize)>);

impl CodeType {
    /// Collects pairs (v, k) in any order, adding those with equal v.
    pub fn new(blocks: impl IntoIterator<Item = (u32, usize)>) -> Self {
        let sorted = blocks.into_iter().filter(|&(_, k)| k > 0).sorted_unstable();
        Self(sorted.coalesce(|x, y| if x.0 == y.0 { Ok((x.0, x.1 + y.1)) } else { Err((x, y)) }).collect())
    }

    /// The pairs (v, k_v) with k_v > 0, by ascending v.
    pub fn blocks(&self) -> &[(u32, usize)] {
        &self.0
    }

    /// The valuation of each generator, ascending.
    pub(crate) fn valuations(&self) -> impl DoubleEndedIterator<Item = u32> + Clone + '_ {
        self.0.iter().flat_map(|&(v, k)| std::iter::repeat_n(v, k))
    }

    /// The least number of generators, k0 + k1 + ....
    pub fn rank(&self) -> usize {
        self.0.iter().map(|&(_, k)| k).sum()
    }

    /// Whether the type is 1^k, so that the code is a direct summand.
    pub fn is_free(&self) -> bool {
        self.0.iter().all(|&(v, _)| v == 0)
    }

    /// e such that a code of this type over `base` has p^e words; `None` for infinitely many.
    pub fn log_size(&self, base: &Base) -> Option<u64> {
        match base.a() {
            Exponent::Finite(a) => Some(self.0.iter().map(|&(v, k)| u64::from(a.saturating_sub(v)) * k as u64).sum()),
            Exponent::Infinite => self.0.is_empty().then_some(0),
        }
    }
}
