//! A ring and a number of blocks, and the order in which a hunt meets its families.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::packed;
use super::plain::Plain;
use super::visit::Searcher;
use crate::algebra::{CodeType, CyclicRing, Error, Filter, Ideal, IdealList, Poly, Result, Vector};

/// A hunt does not hope to get through more ideals than this.
const MAX_FINITE_LIST: u64 = 1 << 22;

pub(super) struct Shape {
    pub ring: CyclicRing,
    pub index: usize,
    pub searcher: &'static dyn Searcher,
    code_type: Option<CodeType>,
    multipliers: Vec<usize>,
    /// Without one, principal ideals are drawn at random.
    order: Option<Order>,
}

/// A list of ideals, gone through in long strides so that every part of it comes early.
struct Order {
    list: IdealList,
    start: BigUint,
    /// Prime to the length of the list.
    stride: BigUint,
}

/// What stands at one position of a shape.
pub(super) enum Sighting {
    Family(Ideal),
    /// A multiplier takes its codes to those of another position.
    Equivalent,
    /// It has another type, or more generators than there are blocks.
    Unfit,
}

impl Order {
    fn new(list: IdealList, rng: &mut fastrand::Rng) -> Self {
        let count = list.count().max(&BigUint::ONE).clone();
        let mut stride = &count * 618u32 / 1000u32;
        while stride.gcd(&count) != BigUint::ONE {
            stride += 1u32;
        }
        Self { start: (count * rng.u64(..)) >> u64::BITS, stride, list }
    }
}

impl Shape {
    pub(super) fn new(
        ring: CyclicRing,
        index: usize,
        code_type: Option<&CodeType>,
        rng: &mut fastrand::Rng,
    ) -> Result<Self> {
        let size = code_type.and_then(|code_type| code_type.log_size(ring.base()));
        let filter = Filter {
            free: code_type.is_some_and(CodeType::is_free),
            size: size.map(|size| size..=size),
            ..Filter::default()
        };
        // In a vast list without exponents nearly all ideals have a few types, and need two generators.
        let is_useful =
            |list: &IdealList| ring.has_exponents() || code_type.is_some() || *list.count() <= MAX_FINITE_LIST.into();
        let list = match IdealList::new(&ring, &filter, 0) {
            Err(Error::TooLarge(_)) => None,
            list => Some(list?).filter(is_useful),
        };
        Ok(Self {
            index,
            searcher: packed::searcher(&ring).unwrap_or(&Plain),
            code_type: code_type.cloned(),
            multipliers: ring.multipliers(),
            order: list.map(|list| Order::new(list, rng)),
            ring,
        })
    }

    /// The number of positions; `None` if a hunt would never come to their end.
    pub(super) fn count(&self) -> Option<u64> {
        self.order.as_ref()?.list.count().to_u64().filter(|&count| count <= MAX_FINITE_LIST)
    }

    pub(super) fn look(&self, position: u64, rng: &mut fastrand::Rng) -> Sighting {
        let Some(Order { list, start, stride }) = &self.order else { return self.sighting(self.random_ideal(rng)) };
        let index = (start + stride * position) % list.count();
        let sighting = self.sighting(list.get(&index).expect("the index is below the count"));
        let is_earlier = |image: Ideal| list.position(&image).is_some_and(|other| other < index);
        match &sighting {
            // In a vast list the first of a class would hardly be met too.
            Sighting::Family(ideal)
                if self.count().is_some() && self.multipliers.iter().any(|&u| is_earlier(ideal.substituted(u))) =>
            {
                Sighting::Equivalent
            }
            _ => sighting,
        }
    }

    fn sighting(&self, ideal: Ideal) -> Sighting {
        let is_fit = !ideal.is_zero()
            && self.code_type.as_ref().is_none_or(|wanted| *wanted == ideal.code_type())
            && (ideal.is_principal() || self.index > 1 && ideal.generators().len() <= self.index);
        if is_fit { Sighting::Family(ideal) } else { Sighting::Unfit }
    }

    /// (Σ p^v·u_v·g_v), for random u_v and random products g_v of the irreducible factors.
    fn random_ideal(&self, rng: &mut fastrand::Rng) -> Ideal {
        let (ring, residues) = (&self.ring, self.ring.residues());
        let mut generator = Poly::zero(residues);
        for valuation in 0..residues.a().min(u64::BITS) {
            let mut term = Poly::new(Vector::random(residues, ring.n(), rng)).times_p_power(valuation);
            for factor in ring.factors() {
                term = ring.mul(&term, &factor.irreducible().pow(rng.usize(..=factor.multiplicity())));
            }
            generator = &generator + &term;
        }
        Ideal::principal(ring, &generator)
    }
}
