//! What the solver remembers, within a fixed amount of memory.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};

use super::record::Interval;
use crate::algebra::{Exponent, Vector};

/// Two generations of this size are kept. Forgetting only costs another search.
const GENERATION_BYTES: usize = 72 << 20;

/// A word that a search found, with the exponents of the ideal that it generates.
pub(super) struct FoundWord {
    pub word: Vector,
    pub exponents: Vec<Exponent>,
}

/// The word c(X^u), for a found word c and a multiplier u. Many ideals share one c.
#[derive(Clone)]
pub(super) struct Witness {
    pub found: Arc<FoundWord>,
    pub multiplier: usize,
}

/// What is proved about one ideal.
#[derive(Clone)]
pub(super) struct Known {
    pub bounds: Interval,
    /// A word whose weight is the upper bound. Bounds from a file have none.
    pub witness: Option<Witness>,
}

impl Known {
    /// About what it takes in the cache. A word that other entries hold has been counted with them.
    fn bytes(&self) -> usize {
        let own = 160 + self.bounds.upper.bits() as usize / 4;
        let Some(Witness { found, .. }) = &self.witness else { return own };
        if Arc::strong_count(found) > 2 {
            return own;
        }
        let FoundWord { word, exponents } = &**found;
        let symbol_bytes = if word.words().is_some() { 8 } else { 40 + word.ring().modulus().bits() as usize / 8 };
        own + word.len() * symbol_bytes + 8 * exponents.len() + 128
    }
}

type Key = Box<[u8]>;

#[derive(Default)]
struct Generations {
    young: HashMap<Key, Known>,
    old: HashMap<Key, Known>,
    young_bytes: usize,
}

#[derive(Default)]
pub(super) struct Cache(RwLock<Generations>);

/// One byte for most exponents, and five for the rest.
fn key(exponents: impl Iterator<Item = Exponent>) -> Vec<u8> {
    let mut key = Vec::with_capacity(32);
    for m in exponents.map(|m| m.finite().unwrap_or(u32::MAX)) {
        key.push(m.min(255) as u8);
        if m >= 255 {
            key.extend(m.to_le_bytes());
        }
    }
    key
}

impl Cache {
    pub fn get(&self, exponents: impl Iterator<Item = Exponent>) -> Option<Known> {
        let key = key(exponents);
        let all = self.0.read().unwrap_or_else(PoisonError::into_inner);
        all.young.get(&key[..]).or_else(|| all.old.get(&key[..])).cloned()
    }

    pub fn insert(&self, exponents: &[Exponent], known: Known) {
        let key = key(exponents.iter().copied());
        let bytes = key.len() + known.bytes();
        let mut all = self.0.write().unwrap_or_else(PoisonError::into_inner);
        all.young_bytes += bytes;
        all.young.insert(key.into(), known);
        if all.young_bytes > GENERATION_BYTES {
            all.old = std::mem::take(&mut all.young);
            all.young_bytes = 0;
        }
    }
}
