//! What a survey remembers, within a fixed amount of memory.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};

use num_bigint::BigUint;

use crate::algebra::numbers::{Exponent, Vector};

/// Two generations of this size are kept. Forgetting only costs another search.
const GENERATION_BYTES: usize = 72 << 20;

/// A word that a search found, with the exponents of the ideal that it generates.
pub(super) struct Found {
    pub word: Vector,
    pub exponents: Vec<Exponent>,
}

/// Proved bounds for one ideal.
#[derive(Clone)]
pub(super) struct Known {
    pub lower: BigUint,
    pub upper: BigUint,
    /// A word of that weight, as c(X^u) for a found c and this u.
    pub witness: Option<(Arc<Found>, usize)>,
}

type Key = Box<[u8]>;

#[derive(Default)]
struct Generations {
    young: HashMap<Key, Known>,
    old: HashMap<Key, Known>,
    young_bytes: usize,
}

#[derive(Default)]
pub(super) struct Memory(RwLock<Generations>);

/// One byte for most exponents, and five for the rest.
fn key(exponents: impl Iterator<Item = Exponent>) -> Vec<u8> {
    let mut key = Vec::with_capacity(32);
    for m in exponents.map(|m| m.finite().unwrap_or(u32::MAX)) {
        key.push(m.min(255) as u8);
        key.extend(m.to_le_bytes().into_iter().filter(|_| m >= 255));
    }
    key
}

impl Memory {
    pub fn get(&self, exponents: impl Iterator<Item = Exponent>) -> Option<Known> {
        let (key, all) = (key(exponents), self.0.read().unwrap_or_else(PoisonError::into_inner));
        all.young.get(&key[..]).or_else(|| all.old.get(&key[..])).cloned()
    }

    pub fn insert(&self, exponents: &[Exponent], known: Known) {
        let key = key(exponents.iter().copied());
        let fresh = known.witness.iter().filter(|(found, _)| Arc::strong_count(found) <= 2);
        let entry_bytes =
            |word: &Vector| if word.words().is_some() { 8 } else { 40 + word.ring().modulus().bits() as usize / 8 };
        let word_bytes: usize =
            fresh.map(|(found, _)| found.word.len() * entry_bytes(&found.word) + 8 * exponents.len() + 128).sum();
        let mut all = self.0.write().unwrap_or_else(PoisonError::into_inner);
        all.young_bytes += 160 + key.len() + word_bytes + known.upper.bits() as usize / 4;
        all.young.insert(key.into(), known);
        if all.young_bytes > GENERATION_BYTES {
            (all.old, all.young_bytes) = (std::mem::take(&mut all.young), 0);
        }
    }
}
