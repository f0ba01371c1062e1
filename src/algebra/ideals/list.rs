//! The ideals of a ring as a list that is indexed, never built.

use std::ops::RangeInclusive;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::ideal::Ideal;
use super::ring::CyclicRing;
use crate::algebra::numbers::Exponent;
use crate::algebra::runtime::{Result, cancellation_point, limits, too_large};

/// The most memory that the counts behind a size filter may take.
const MAX_TABLE_BYTES: u128 = 128 << 20;

/// Which ideals to list. The default lets all through; the conditions set must all hold.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Filter {
    /// Only free ideals.
    pub free: bool,
    /// Only self-dual ideals.
    pub self_dual: bool,
    /// Only prime ideals.
    pub prime: bool,
    /// Only ideals with p^e words for e in this range; over the p-adic integers, of rank e.
    pub size: Option<RangeInclusive<u64>>,
}

impl Filter {
    /// Whether `ideal` passes.
    pub fn accepts(&self, ideal: &Ideal) -> bool {
        let size = || ideal.log_size().unwrap_or_else(|| ideal.code_type().rank() as u64);
        (!self.free || ideal.is_free())
            && (!self.self_dual || ideal.is_self_dual())
            && (!self.prime || ideal.is_prime())
            && self.size.as_ref().is_none_or(|range| range.contains(&size()))
    }
}

/// The ideals that pass a [`Filter`], in lexicographic order of their exponents.
///
/// ```
/// use hensel::algebra::{Base, CyclicRing, Filter, IdealList};
/// use num_bigint::BigUint;
///
/// let ring = CyclicRing::new(Base::finite(2, 3)?, 255)?;
/// let list = IdealList::new(&ring, &Filter::default(), 0)?;
/// assert_eq!(*list.count(), BigUint::from(4u32).pow(35));
/// assert!(list.get(&(list.count() - 1u32)).unwrap().is_zero());
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct IdealList {
    ring: CyclicRing,
    filter: Filter,
    choices: Choices,
    count: BigUint,
    order: Order,
}

/// The exponents that one factor may take: 0..finite, then `top`.
#[derive(Clone, Copy, Debug)]
struct Choices {
    finite: u32,
    top: Exponent,
}

impl Choices {
    fn len(self) -> u32 {
        self.finite + 1
    }

    fn get(self, digit: u32) -> Exponent {
        if digit < self.finite { digit.into() } else { self.top }
    }

    fn digit(self, m: Exponent) -> Option<u32> {
        if m == self.top { Some(self.finite) } else { m.finite().filter(|&m| m < self.finite) }
    }
}

#[derive(Clone, Debug)]
enum Order {
    /// The index is a numeral whose digits choose the exponents of these factors. Any other factor
    /// follows from self-duality.
    Numeral(Vec<usize>),
    /// `below[i][e]` counts the ways to choose exponents from factor i on that add less than e to the size.
    BySize(Arc<Vec<Vec<BigUint>>>),
    /// The ideals P_i^m, as pairs (i, m).
    Powers(Vec<(usize, Exponent)>),
}

impl IdealList {
    /// Over the p-adic integers there are infinitely many ideals, and only those whose finite
    /// exponents are at most `depth` are listed; see [`is_complete`](Self::is_complete).
    ///
    /// No ideal is made, however many there are. A size filter needs a table of about factors × a × n counts.
    ///
    /// # Errors
    ///
    /// [`TooLarge`](crate::algebra::Error::TooLarge) if that table would pass 128 MiB.
    pub fn new(ring: &CyclicRing, filter: &Filter, depth: u32) -> Result<Self> {
        let top = ring.base().a();
        let finite = if filter.free { 1 } else { top.finite().unwrap_or(depth.min(limits::MAX_EXPONENT) + 1) };
        let mut list = Self {
            ring: ring.clone(),
            filter: filter.clone(),
            choices: Choices { finite, top },
            count: BigUint::ZERO,
            order: Order::Powers(Vec::new()),
        };
        list.order = list.choose_order()?;
        list.count = match &list.order {
            Order::Numeral(places) => BigUint::from(list.choices.len()).pow(places.len() as u32),
            Order::BySize(below) => list.completions(&below[0], 0),
            Order::Powers(powers) => powers.len().into(),
        };
        Ok(list)
    }

    fn choose_order(&self) -> Result<Order> {
        let factors = self.ring.factors();
        if self.filter.prime {
            let exponents = [Exponent::Finite(1), Exponent::Infinite];
            let kinds = if self.ring.base().is_p_adic() { &exponents[..] } else { &exponents[..1] };
            let powers = (0..factors.len()).rev().cartesian_product(kinds.iter().copied());
            let passes = |&(i, m): &(usize, Exponent)| {
                cancellation_point();
                self.filter.accepts(&self.power(i, m))
            };
            return Ok(Order::Powers(powers.filter(passes).collect()));
        }
        if self.filter.self_dual {
            // X - 1 is its own reciprocal, so its exponent is a/2. All self-dual ideals have that and one size.
            let half = self.choices.top.finite().map_or(0, |a| a / 2);
            if !self.filter.accepts(&Ideal::from_fn(&self.ring, |_| half.into())) {
                return Ok(Order::Powers(Vec::new()));
            }
            return Ok(Order::Numeral((0..factors.len()).filter(|&i| i < factors[i].reciprocal()).collect()));
        }
        match &self.filter.size {
            Some(range) => Ok(Order::BySize(Arc::new(self.size_table(*range.end())?))),
            None => Ok(Order::Numeral((0..factors.len()).collect())),
        }
    }

    fn power(&self, i: usize, m: Exponent) -> Ideal {
        Ideal::whole(&self.ring).with_exponent(i, m)
    }

    /// What choice `digit` at factor i adds to the size.
    fn size_at(&self, i: usize, digit: u32) -> u64 {
        let layers = match (self.choices.top, self.choices.get(digit)) {
            (Exponent::Finite(a), Exponent::Finite(m)) => a - m,
            (_, m) => u32::from(m != Exponent::Infinite),
        };
        u64::from(layers) * self.ring.factors()[i].degree() as u64
    }

    fn size_table(&self, largest: u64) -> Result<Vec<Vec<BigUint>>> {
        let count = self.ring.factors().len();
        let width = largest.min((0..count).map(|i| self.size_at(i, 0)).sum()) + 2;
        let entry_bytes = 32 + (count as u128 * u128::from(self.choices.len().ilog2() + 1)) / 16;
        if count as u128 * u128::from(width) * entry_bytes > MAX_TABLE_BYTES {
            too_large!("this ring has too many sizes of ideal to count them: lower the largest size in the filter");
        }
        let mut below = vec![(0..width).map(|e| BigUint::from(e.min(1))).collect_vec()];
        for i in (0..count).rev() {
            let later = &below[below.len() - 1];
            let row = (0..width).map(|e| {
                cancellation_point();
                let rests = (0..self.choices.len()).filter_map(|digit| e.checked_sub(self.size_at(i, digit)));
                rests.map(|rest| &later[rest as usize]).sum()
            });
            below.push(row.collect());
        }
        below.reverse();
        Ok(below)
    }

    /// The ways to finish within the size filter, when `used` of the size is taken.
    fn completions(&self, below: &[BigUint], used: u64) -> BigUint {
        let Some(range) = self.filter.size.as_ref().filter(|range| !range.is_empty()) else { return BigUint::ZERO };
        let under = |e: u64| &below[e.saturating_sub(used).min(below.len() as u64 - 1) as usize];
        under(range.end().saturating_add(1)) - under(*range.start())
    }

    /// The number of ideals listed.
    pub fn count(&self) -> &BigUint {
        &self.count
    }

    /// Whether every ideal that passes is listed. If not, infinitely many pass.
    pub fn is_complete(&self) -> bool {
        let few = self.filter.free || self.filter.prime || self.filter.self_dual;
        !self.ring.base().is_p_adic() || few || self.get(&BigUint::ZERO).is_none_or(|first| first.is_zero())
    }

    /// The ideal at `index`.
    pub fn get(&self, index: &BigUint) -> Option<Ideal> {
        if *index >= self.count {
            return None;
        }
        let factors = self.ring.factors();
        let mut rest = index.clone();
        let mut exponents = vec![None; factors.len()];
        match &self.order {
            Order::Powers(powers) => return powers.get(index.to_usize()?).map(|&(i, m)| self.power(i, m)),
            Order::Numeral(places) => {
                for &i in places.iter().rev() {
                    let (quotient, digit) = rest.div_rem(&self.choices.len().into());
                    (rest, exponents[i]) = (quotient, Some(self.choices.get(digit.to_u32()?)));
                }
            }
            Order::BySize(below) => {
                let mut used = 0;
                for (i, exponent) in exponents.iter_mut().enumerate() {
                    for digit in 0..self.choices.len() {
                        let ways = self.completions(&below[i + 1], used + self.size_at(i, digit));
                        if rest < ways {
                            (used, *exponent) = (used + self.size_at(i, digit), Some(self.choices.get(digit)));
                            break;
                        }
                        rest -= ways;
                    }
                }
            }
        }
        let a = self.choices.top.finite().unwrap_or(0);
        let by_duality =
            |i: usize| exponents[factors[i].reciprocal()].and_then(Exponent::finite).map_or(a / 2, |m| a - m);
        Some(Ideal::from_fn(&self.ring, |i| exponents[i].unwrap_or_else(|| by_duality(i).into())))
    }

    /// The index of `ideal`, if it is listed.
    pub fn position(&self, ideal: &Ideal) -> Option<BigUint> {
        if *ideal.ring() != self.ring || !self.filter.accepts(ideal) {
            return None;
        }
        let digit = |i: usize| self.choices.digit(ideal.exponents()[i]);
        match &self.order {
            Order::Powers(powers) => powers.iter().position(|&(i, m)| ideal.exponents()[i] == m).map(Into::into),
            Order::Numeral(places) => {
                places.iter().try_fold(BigUint::ZERO, |index, &i| Some(index * self.choices.len() + digit(i)?))
            }
            Order::BySize(below) => {
                let (mut index, mut used) = (BigUint::ZERO, 0);
                for i in 0..ideal.exponents().len() {
                    for earlier in 0..digit(i)? {
                        index += self.completions(&below[i + 1], used + self.size_at(i, earlier));
                    }
                    used += self.size_at(i, digit(i)?);
                }
                Some(index)
            }
        }
    }

    /// Whether no ideal is listed.
    pub fn is_empty(&self) -> bool {
        self.count.is_zero()
    }

    /// The ideals in order, made one at a time.
    pub fn iter(&self) -> impl Iterator<Item = Ideal> + '_ {
        std::iter::successors(Some(BigUint::ZERO), |index| Some(index + 1u32)).map_while(|index| self.get(&index))
    }
}
