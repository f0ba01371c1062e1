//! Arithmetic mod q on machine words and on big integers, behind one trait.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

use crate::algebra::runtime::cancellation_point;

/// Residues in the form that their [`Arithmetic`] uses.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Storage {
    Word(Vec<u64>),
    Big(Vec<BigUint>),
}

/// A long vector of big entries looks out for a stop this often.
const BIG_ENTRIES_BETWEEN_STOPS: usize = 2048;

const MIXED: &str = "operands belong to different rings";

/// Coefficients mod q. Every `Elem` lies in 0..q.
pub(super) trait Arithmetic {
    type Elem: Clone + Zero;

    fn view<'a>(&self, storage: &'a Storage) -> &'a [Self::Elem];
    fn view_mut<'a>(&self, storage: &'a mut Storage) -> &'a mut Vec<Self::Elem>;
    fn store(&self, entries: Vec<Self::Elem>) -> Storage;

    fn reduce(&self, x: &BigUint) -> Self::Elem;
    fn lift(&self, x: &Self::Elem) -> BigUint;
    fn add(&self, x: &Self::Elem, y: &Self::Elem) -> Self::Elem;
    fn neg(&self, x: &Self::Elem) -> Self::Elem;
    fn mul(&self, x: &Self::Elem, y: &Self::Elem) -> Self::Elem;
    /// target += factor * source.
    fn add_multiple(&self, target: &mut [Self::Elem], factor: &Self::Elem, source: &[Self::Elem]);
    fn dot(&self, xs: &[Self::Elem], ys: &[Self::Elem]) -> Self::Elem;
}

/// q up to 2^64.
#[derive(Debug)]
pub(super) enum Word {
    /// q = mask + 1 is a power of two, so wrapping arithmetic is exact.
    Binary {
        mask: u64,
    },
    Odd {
        q: u64,
    },
}

/// q above 2^64.
#[derive(Debug)]
pub(super) struct Big {
    q: BigUint,
    /// q - 1 when q is a power of two, which spares a division.
    mask: Option<BigUint>,
}

#[derive(Debug)]
pub(super) enum Backend {
    Word(Word),
    Big(Big),
}

impl Backend {
    pub(super) fn new(q: &BigUint) -> Self {
        let largest = q - BigUint::one();
        match (largest.to_u64(), q.bit(0)) {
            (Some(mask), false) => Self::Word(Word::Binary { mask }),
            (Some(largest), true) => Self::Word(Word::Odd { q: largest + 1 }),
            (None, odd) => Self::Big(Big { q: q.clone(), mask: (!odd).then_some(largest) }),
        }
    }
}

/// Evaluates `$body` with `$ar` bound to the [`Arithmetic`] of the ring `$zq`.
macro_rules! with_arithmetic {
    ($zq:expr, $ar:ident => $body:expr) => {
        match $zq.backend() {
            $crate::algebra::numbers::arithmetic::Backend::Word($ar) => $body,
            $crate::algebra::numbers::arithmetic::Backend::Big($ar) => $body,
        }
    };
}
pub(super) use with_arithmetic;

impl Word {
    pub(super) fn reduce_wide(&self, x: u128) -> u64 {
        match *self {
            Self::Binary { mask } => x as u64 & mask,
            Self::Odd { q } => (x % u128::from(q)) as u64,
        }
    }
}

fn add_mod(x: u64, y: u64, q: u64) -> u64 {
    let (difference, borrow) = x.overflowing_sub(q - y);
    if borrow { difference.wrapping_add(q) } else { difference }
}

impl Arithmetic for Word {
    type Elem = u64;

    fn view<'a>(&self, storage: &'a Storage) -> &'a [u64] {
        let Storage::Word(entries) = storage else { panic!("{MIXED}") };
        entries
    }

    fn view_mut<'a>(&self, storage: &'a mut Storage) -> &'a mut Vec<u64> {
        let Storage::Word(entries) = storage else { panic!("{MIXED}") };
        entries
    }

    fn store(&self, entries: Vec<u64>) -> Storage {
        Storage::Word(entries)
    }

    fn reduce(&self, x: &BigUint) -> u64 {
        match *self {
            Self::Binary { mask } => x.iter_u64_digits().next().unwrap_or(0) & mask,
            Self::Odd { .. } => x
                .iter_u64_digits()
                .rev()
                .fold(0, |rest, digit| self.reduce_wide(u128::from(rest) << 64 | u128::from(digit))),
        }
    }

    fn lift(&self, x: &u64) -> BigUint {
        BigUint::from(*x)
    }

    fn add(&self, x: &u64, y: &u64) -> u64 {
        match *self {
            Self::Binary { mask } => x.wrapping_add(*y) & mask,
            Self::Odd { q } => add_mod(*x, *y, q),
        }
    }

    fn neg(&self, x: &u64) -> u64 {
        match *self {
            Self::Binary { mask } => x.wrapping_neg() & mask,
            Self::Odd { .. } if *x == 0 => 0,
            Self::Odd { q } => q - x,
        }
    }

    fn mul(&self, x: &u64, y: &u64) -> u64 {
        self.reduce_wide(u128::from(*x) * u128::from(*y))
    }

    fn add_multiple(&self, target: &mut [u64], factor: &u64, source: &[u64]) {
        let (factor, pairs) = (*factor, target.iter_mut().zip(source));
        match *self {
            Self::Binary { mask } if factor == 1 => pairs.for_each(|(t, s)| *t = t.wrapping_add(*s) & mask),
            Self::Binary { mask } => pairs.for_each(|(t, s)| *t = t.wrapping_add(factor.wrapping_mul(*s)) & mask),
            // Shoup: with floor(factor * 2^64 / q) the quotient is off by at most one, and 2q fits a word.
            Self::Odd { q } if q < 1 << 63 => {
                let scaled = (u128::from(factor) << 64) / u128::from(q);
                for (t, &s) in pairs {
                    let quotient = ((u128::from(scaled as u64) * u128::from(s)) >> 64) as u64;
                    let product = factor.wrapping_mul(s).wrapping_sub(quotient.wrapping_mul(q));
                    *t = add_mod(*t, product.min(product.wrapping_sub(q)), q);
                }
            }
            Self::Odd { q } => pairs.for_each(|(t, s)| *t = add_mod(*t, self.mul(&factor, s), q)),
        }
    }

    fn dot(&self, xs: &[u64], ys: &[u64]) -> u64 {
        let pairs = xs.iter().zip(ys);
        if let Self::Binary { mask } = *self {
            return pairs.fold(0, |sum: u64, (x, y)| sum.wrapping_add(x.wrapping_mul(*y))) & mask;
        }
        let (low, carries) = pairs.fold((0u128, 0u64), |(low, carries), (&x, &y)| {
            let (low, carry) = low.overflowing_add(u128::from(x) * u128::from(y));
            (low, carries + u64::from(carry))
        });
        let high = self.reduce_wide(u128::from(carries) << 64 | low >> 64);
        self.reduce_wide(u128::from(high) << 64 | u128::from(low as u64))
    }
}

impl Big {
    fn reduce_owned(&self, x: BigUint) -> BigUint {
        match &self.mask {
            _ if x < self.q => x,
            Some(mask) => mask & &x,
            None => x % &self.q,
        }
    }

    /// One product of very long numbers can take a while, so loops over them look out for a stop.
    fn product(&self, x: &BigUint, y: &BigUint) -> BigUint {
        if self.q.bits() > 4096 {
            cancellation_point();
        }
        x * y
    }
}

impl Arithmetic for Big {
    type Elem = BigUint;

    fn view<'a>(&self, storage: &'a Storage) -> &'a [BigUint] {
        let Storage::Big(entries) = storage else { panic!("{MIXED}") };
        entries
    }

    fn view_mut<'a>(&self, storage: &'a mut Storage) -> &'a mut Vec<BigUint> {
        let Storage::Big(entries) = storage else { panic!("{MIXED}") };
        entries
    }

    fn store(&self, entries: Vec<BigUint>) -> Storage {
        Storage::Big(entries)
    }

    fn reduce(&self, x: &BigUint) -> BigUint {
        self.reduce_owned(x.clone())
    }

    fn lift(&self, x: &BigUint) -> BigUint {
        x.clone()
    }

    fn add(&self, x: &BigUint, y: &BigUint) -> BigUint {
        let sum = x + y;
        if sum < self.q { sum } else { sum - &self.q }
    }

    fn neg(&self, x: &BigUint) -> BigUint {
        if x.is_zero() { BigUint::ZERO } else { &self.q - x }
    }

    fn mul(&self, x: &BigUint, y: &BigUint) -> BigUint {
        self.reduce_owned(self.product(x, y))
    }

    fn add_multiple(&self, target: &mut [BigUint], factor: &BigUint, source: &[BigUint]) {
        for (i, (t, s)) in target.iter_mut().zip(source).filter(|(_, s)| !s.is_zero()).enumerate() {
            if (i + 1).is_multiple_of(BIG_ENTRIES_BETWEEN_STOPS) {
                cancellation_point();
            }
            *t = self.reduce_owned(self.product(factor, s) + &*t);
        }
    }

    fn dot(&self, xs: &[BigUint], ys: &[BigUint]) -> BigUint {
        self.reduce_owned(xs.iter().zip(ys).map(|(x, y)| self.product(x, y)).sum())
    }
}
