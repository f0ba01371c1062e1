//! The cases that a step looks at: all of them where they are few, and otherwise a seeded sample.
//!
//! Sizes are judged by estimates of work, never by the clock, so that the steps are the same everywhere.

use fastrand::Rng;
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::{Scope, Subject};

use crate::algebra::{Error, Exponent, Ideal, Poly, Result, Vector, Zq};

const SEED: u64 = 1995;
/// The work allowed for one step, in products of machine words.
const BUDGET: f64 = 4e7;
/// A single case may take this many budgets before the step is skipped.
const OVERDRAFT: f64 = 10.0;

pub(super) struct Cases<T> {
    pub(super) items: Vec<T>,
    pub(super) scope: Scope,
}

pub(super) fn rng() -> Rng {
    Rng::with_seed(SEED)
}

/// How many cases of this `cost` one step can take, up to `most`.
pub(super) fn affordable(cost: f64, most: usize) -> Result<usize> {
    if cost > BUDGET * OVERDRAFT {
        return Err(Error::TooLarge(format!(
            "one case would take about {cost:.0e} operations: choose a smaller n, a or precision"
        )));
    }
    Ok(((BUDGET / cost) as usize).clamp(1, most))
}

fn random_poly(rng: &mut Rng, zq: &Zq, length: usize) -> Poly {
    Poly::new(Vector::random(zq, length, rng))
}

/// base^exponent, if that is at most `limit`.
pub(super) fn power_within(base: &BigUint, exponent: usize, limit: usize) -> Option<usize> {
    base.to_usize()?.checked_pow(exponent.try_into().ok()?).filter(|&power| power <= limit)
}

impl Subject<'_> {
    /// The cost of a product of two residues.
    pub(super) fn residue_cost(&self) -> f64 {
        let words = self.zq().modulus().bits().div_ceil(64) as f64;
        if words > 1.0 { 12.0 + words.powf(1.6) } else { 1.0 }
    }

    /// The cost of a product of two polynomials of this length, with its reduction.
    pub(super) fn product_cost(&self, length: usize) -> f64 {
        let words = length as f64 * (self.zq().modulus().bits() as f64 / 32.0 + 0.5);
        300.0 + 30.0 * length as f64 * self.residue_cost().sqrt() + 6.0 * words.powf(1.5)
    }

    /// The cost of reducing a square matrix of size n.
    pub(super) fn matrix_cost(&self) -> f64 {
        (self.ring.n() as f64 + 12.0).powi(3) * self.residue_cost()
    }

    pub(super) fn sampled(&self, count: usize, what: &'static str) -> Scope {
        let precision = self.is_p_adic().then(|| (self.ring.p(), self.zq().a()));
        Scope::Sampled { count: count as u64, what, seed: SEED, precision }
    }

    /// Polynomials of this length, for a step that spends `cost` on each.
    pub(super) fn elements(&self, length: usize, cost: f64) -> Result<Cases<Poly>> {
        let (zq, room) = (self.zq(), affordable(cost, 1 << 14)?);
        if let Some(count) = power_within(zq.modulus(), length, room).filter(|_| !self.is_p_adic()) {
            let q = zq.modulus().to_usize().expect("its power is small");
            let element = |index: usize| Poly::from_ints(zq, (0..length).map(|j| index / q.pow(j as u32) % q));
            let scope = Scope::Exhaustive { count: count as u64, what: "elements" };
            return Ok(Cases { items: (0..count).map(element).collect(), scope });
        }
        let (mut rng, count) = (rng(), room.min(48));
        let items = (0..count).map(|_| random_poly(&mut rng, zq, length)).collect();
        Ok(Cases { items, scope: self.sampled(count, "elements") })
    }

    /// Random pairs of polynomials of this length.
    pub(super) fn pairs(&self, length: usize, cost: f64) -> Result<Cases<(Poly, Poly)>> {
        let (mut rng, count) = (rng(), affordable(cost, 32)?);
        let mut draw = || random_poly(&mut rng, self.zq(), length);
        Ok(Cases { items: (0..count).map(|_| (draw(), draw())).collect(), scope: self.sampled(count, "pairs") })
    }

    /// Indices of factors, for a step that spends `cost` on each.
    pub(super) fn factor_indices(&self, cost: f64) -> Result<Cases<usize>> {
        self.cases((0..self.ring.factors().len()).collect(), cost, "factors")
    }

    /// `all`, or as many of them as a step that spends `cost` on each can take.
    pub(super) fn cases(&self, all: Vec<usize>, cost: f64, what: &'static str) -> Result<Cases<usize>> {
        let room = affordable(cost, 256)?;
        if all.len() <= room {
            let scope =
                if self.is_p_adic() { self.computed() } else { Scope::Exhaustive { count: all.len() as u64, what } };
            return Ok(Cases { items: all, scope });
        }
        let mut rng = rng();
        let drawn = std::iter::repeat_with(|| all[rng.u32(..all.len() as u32) as usize]);
        Ok(Cases { items: drawn.unique().take(room).sorted().collect(), scope: self.sampled(room, what) })
    }

    /// Ideals, for a step that spends `cost` on each. Finite p-adic exponents stay below the precision.
    pub(super) fn ideals(&self, cost: f64) -> Result<Cases<Ideal>> {
        let (ring, a, room) = (&self.ring, self.zq().a(), affordable(cost, 256)?);
        let factors = ring.factors().len();
        if let Some(count) = power_within(&(a + 1).into(), factors, room).filter(|_| !self.is_p_adic()) {
            let all = (0..factors).map(|_| 0..=a).multi_cartesian_product();
            let items = all.map(|exponents| Ideal::new(ring, exponents)).collect::<Result<_>>()?;
            return Ok(Cases { items, scope: Scope::Exhaustive { count: count as u64, what: "ideals" } });
        }
        let mut rng = rng();
        let draw = || {
            let levels = [Exponent::ZERO, rng.u32(..a).into(), rng.u32(..a).into(), ring.base().a()];
            (0..factors).map(|_| levels[usize::from(rng.u8(..4))]).collect_vec()
        };
        let drawn = std::iter::repeat_with(draw).take(room.min(32)).unique();
        let items: Vec<_> = drawn.map(|exponents| Ideal::new(ring, exponents)).collect::<Result<_>>()?;
        Ok(Cases { scope: self.sampled(items.len(), "ideals"), items })
    }
}
