//! The search in one family, where a block fits a few machine words.

mod echelon;
mod exhaust;
mod judge;
mod light;
mod packing;
mod sieve;
mod space;
#[cfg(test)]
mod tests;
mod walk;

use num_traits::ToPrimitive;

use self::exhaust::Exhaustion;
use self::packing::{Bytes, MAX_MODULUS, Packing, Planes};
use self::space::Space;
use self::walk::Walk;
use super::census::{Census, Slice};
use super::visit::{Searcher, Visit};
use crate::algebra::distance::Nanoseconds;
use crate::algebra::{CyclicRing, Poly, Result};

/// The tightest packing that holds an element of `ring`.
pub(super) fn searcher(ring: &CyclicRing) -> Option<&'static dyn Searcher> {
    Some(match (ring.residues().modulus().to_u32()?, ring.n()) {
        (2, ..=64) => &Packed::<Planes<1, 1>>::NEW,
        (2, ..=256) => &Packed::<Planes<1, 4>>::NEW,
        (4, ..=64) => &Packed::<Planes<2, 1>>::NEW,
        (..=MAX_MODULUS, ..=32) => &Packed::<Bytes<32>>::NEW,
        (..=MAX_MODULUS, ..=128) => &Packed::<Bytes<128>>::NEW,
        _ => return None,
    })
}

struct Packed<P>(std::marker::PhantomData<fn() -> P>);

impl<P> Packed<P> {
    const NEW: Self = Self(std::marker::PhantomData);
}

impl<P: Packing> Searcher for Packed<P> {
    fn sample(&self, visit: &mut Visit) -> Result<()> {
        Walk::new(&Space::<P>::new(visit), visit).sample()
    }

    fn walk(&self, visit: &mut Visit, start: Option<&[Poly]>) -> Result<()> {
        Walk::new(&Space::<P>::new(visit), visit).run(start)
    }

    fn exhaust(&self, visit: &mut Visit, census: &Census, slice: Slice) -> Result<bool> {
        Exhaustion::new(&Space::<P>::new(visit), visit).run(census, slice)
    }

    fn least_cost(&self, visit: &Visit) -> Nanoseconds {
        exhaust::cost(visit.size(), visit.size() / (2 * visit.period()) as f64, visit.index)
    }

    fn cost(&self, visit: &Visit) -> Nanoseconds {
        if visit.index == 2 {
            return self.least_cost(visit);
        }
        // Short orbits are many in a small ideal, and the cost is a high power of their number.
        exhaust::cost(visit.size(), exhaust::orbits(&Space::<P>::new(visit)).len() as f64, visit.index)
    }
}
