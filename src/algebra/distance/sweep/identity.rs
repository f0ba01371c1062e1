//! What a sweep is known by in checkpoints and shard plans.

use std::fmt;

use num_bigint::BigUint;

use crate::algebra::linear::Matrix;

/// A digest of all that decides the units of a sweep: the walk, the data that it runs on, its caps
/// and its cuts. Finished units count only for a sweep with the same identity.
///
/// It is the same on every platform, which the standard library's hashers do not promise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Identity(u64);

impl Identity {
    /// The start, for the walk with this name.
    pub fn of(walk: &str) -> Self {
        Self(0).with(walk.bytes())
    }

    /// Takes in one more list. Its length goes in too, so that two lists cannot trade entries.
    pub fn with<T: Into<u64>>(self, numbers: impl IntoIterator<Item = T>) -> Self {
        let (mut state, mut count) = (self.0, 0);
        for number in numbers {
            state = mix(state, number.into());
            count += 1;
        }
        Self(mix(state, count))
    }

    pub fn with_sizes(self, sizes: impl IntoIterator<Item = usize>) -> Self {
        self.with(sizes.into_iter().map(|size| size as u64))
    }

    pub fn with_integer(self, integer: &BigUint) -> Self {
        self.with(integer.iter_u64_digits())
    }

    /// For a matrix whose entries are machine words.
    pub fn with_matrix(self, matrix: &Matrix) -> Self {
        let rows = matrix.rows().iter().map(|row| row.words().expect("the modulus is small"));
        rows.fold(self.with_integer(matrix.ring().modulus()), |identity, row| identity.with(row.iter().copied()))
    }

    pub fn parse(text: &str) -> Option<Self> {
        u64::from_str_radix(text, 16).ok().map(Self)
    }
}

/// One to one in each argument, so a change in a single number always shows.
fn mix(state: u64, number: u64) -> u64 {
    let product = (state ^ number).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 29
}

impl From<Identity> for u64 {
    fn from(identity: Identity) -> Self {
        identity.0
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}
