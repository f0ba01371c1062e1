//! Walking the lattice of ideals. An ideal has a part in each component of R, and a step changes one part.

use super::ideal::Ideal;
use crate::algebra::numbers::Exponent;

/// Over the p-adic integers, finite exponents are listed at least this far.
const LEAST_DEPTH: u32 = 2;

/// An ideal of one component of R. Only the code that writes one looks inside.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct IdealPart(Exponent);

impl IdealPart {
    /// How many covers it lies below the whole component; `None` for infinitely many.
    pub(crate) fn level(&self) -> Option<u32> {
        self.0.finite()
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.0 == Exponent::ZERO
    }

    pub(crate) fn exponent(&self) -> Exponent {
        self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Larger,
    Smaller,
}

/// The way from an ideal to a neighbour. It takes constant space, however many components there are.
#[derive(Clone, Debug)]
pub(crate) struct LatticeStep {
    pub component: usize,
    /// The neighbour's part in that component.
    pub part: IdealPart,
    /// Nothing covers the zero of a p-adic component, so the step up from it is a jump.
    pub is_cover: bool,
}

impl Ideal {
    /// Its part in the component with this index.
    pub(crate) fn part(&self, component: usize) -> IdealPart {
        IdealPart(self.exponents()[component])
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = IdealPart> + '_ {
        self.exponents().iter().copied().map(IdealPart)
    }

    /// How many covers it lies below R; `None` for infinitely many.
    pub(crate) fn level(&self) -> Option<usize> {
        self.parts().map(|part| Some(part.level()? as usize)).sum()
    }

    /// A depth for [`IdealList::new`](super::IdealList::new) at which the list holds this ideal.
    pub(crate) fn listing_depth(&self) -> u32 {
        if !self.ring().base().is_p_adic() {
            return LEAST_DEPTH;
        }
        self.parts().filter_map(|part| part.level()).fold(LEAST_DEPTH, u32::max)
    }

    /// The steps in one direction, in the order of their components.
    pub(crate) fn steps(&self, direction: Direction) -> impl Iterator<Item = LatticeStep> + '_ {
        let (a, depth) = (self.ring().base().a(), self.listing_depth());
        self.exponents().iter().enumerate().filter_map(move |(component, &m)| {
            let next = match (direction, m) {
                (Direction::Larger, Exponent::Finite(m)) => m.checked_sub(1)?.into(),
                (Direction::Larger, Exponent::Infinite) => depth.into(),
                (Direction::Smaller, _) if m < a => m.plus(1.into()),
                (Direction::Smaller, _) => return None,
            };
            Some(LatticeStep { component, part: IdealPart(next), is_cover: m != Exponent::Infinite })
        })
    }

    /// Where one of its [`steps`](Self::steps) leads.
    pub(crate) fn after(&self, step: &LatticeStep) -> Self {
        self.with_exponent(step.component, step.part.0)
    }

    /// This ideal with its part in one component made zero, or made whole if it is zero.
    pub(crate) fn toggled_at(&self, component: usize) -> Self {
        let a = self.ring().base().a();
        self.with_exponent(component, if self.exponents()[component] == a { Exponent::ZERO } else { a })
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::algebra::ideals::{CyclicRing, Filter, IdealList};
    use crate::algebra::numbers::Base;

    #[test]
    fn steps_reach_the_covers_and_stay_in_the_list() {
        for base in [Base::finite(2, 3).unwrap(), Base::p_adic(2, 8).unwrap()] {
            let ring = CyclicRing::new(base, 7).unwrap();
            for ideal in IdealList::new(&ring, &Filter::default(), 3).unwrap().iter() {
                let covers =
                    |direction| ideal.steps(direction).filter(|step| step.is_cover).map(|step| ideal.after(&step));
                assert_eq!(covers(Direction::Larger).collect_vec(), ideal.larger_covers().collect_vec());
                assert_eq!(covers(Direction::Smaller).collect_vec(), ideal.smaller_covers().collect_vec());
                assert!(covers(Direction::Smaller).all(|cover| cover.level() == ideal.level().map(|level| level + 1)));

                let list = IdealList::new(&ring, &Filter::default(), ideal.listing_depth()).unwrap();
                let larger = ideal.steps(Direction::Larger).map(|step| ideal.after(&step)).collect_vec();
                assert_eq!(larger.len(), ideal.parts().filter(|part| !part.is_whole()).count());
                assert!(larger.iter().all(|larger| larger.contains(&ideal) && list.position(larger).is_some()));
            }
        }
    }
}
