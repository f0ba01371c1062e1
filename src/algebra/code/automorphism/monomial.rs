//! Monomial maps: a permutation of the coordinates, with a unit factor on each.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;

use crate::algebra::code::linear_code::Code;
use crate::algebra::numbers::integers::{inverse_mod, is_prime, is_residue, mul_mod};
use crate::algebra::numbers::{Vector, Zq};
use crate::algebra::runtime::{Result, invalid};

/// The map that multiplies coordinate i by `factors[i]` and moves it to `images[i]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Monomial {
    images: Vec<usize>,
    factors: Vector,
}

impl Monomial {
    /// Refuses `images` that are no permutation, and `factors` that are not as many units.
    pub fn new(images: Vec<usize>, factors: Vector) -> Result<Self> {
        if !images.iter().copied().sorted().eq(0..factors.len()) {
            invalid!("the images are not a permutation of the {} coordinates", factors.len());
        }
        if let Some(i) = factors.iter().position(|x| (x % factors.ring().p()).is_zero()) {
            invalid!("the factor at coordinate {i} is not a unit");
        }
        Ok(Self { images, factors })
    }

    /// x → multiplier·x + shift on the first n of `length` coordinates.
    pub(crate) fn affine(ring: &Zq, n: usize, length: usize, multiplier: u64, shift: usize) -> Self {
        let image = |x: usize| if x < n { (mul_mod(x as u64, multiplier, n as u64) as usize + shift) % n } else { x };
        Self { images: (0..length).map(image).collect(), factors: Vector::new(ring, vec![BigUint::ONE; length]) }
    }

    /// For an odd prime n, the four ways to put signs on x → -1/x (coordinate n is ∞) so that the
    /// residues are negated and the nonresidues are not. One of them preserves an extended
    /// quadratic residue code (Gleason and Prange).
    pub(crate) fn signed_inversions(ring: &Zq, n: usize) -> Vec<Self> {
        if n == 2 || !is_prime(n as u64) {
            return Vec::new();
        }
        let images = [n].into_iter().chain((1..n).map(|x| n - inverse_mod(x, n))).chain([0]).collect_vec();
        let character = (1..n).map(|x| if is_residue(x as u64, n as u64) { -1 } else { 1 });
        let with_ends = |(at_zero, at_infinity)| Self {
            images: images.clone(),
            factors: Vector::from_ints(ring, [at_zero].into_iter().chain(character.clone()).chain([at_infinity])),
        };
        [(-1, 1), (1, -1), (1, 1), (-1, -1)].map(with_ends).into()
    }

    /// Where each coordinate goes.
    pub fn images(&self) -> &[usize] {
        &self.images
    }

    /// What each coordinate is multiplied by.
    pub fn factors(&self) -> &Vector {
        &self.factors
    }

    /// The image of `word`, which must have the same ring and length.
    pub fn apply(&self, word: &Vector) -> Vector {
        let mut image = Vector::zero(word.ring(), word.len());
        for (i, &target) in self.images.iter().enumerate() {
            image.set(target, &(word.get(i) * self.factors.get(i)));
        }
        image
    }

    /// This map and then `next`, which must act on the same space.
    pub fn then(&self, next: &Self) -> Self {
        let factors = self.images.iter().enumerate().map(|(i, &j)| self.factors.get(i) * next.factors.get(j));
        Self {
            images: self.images.iter().map(|&j| next.images[j]).collect(),
            factors: Vector::new(self.factors.ring(), factors),
        }
    }

    /// The inverse map.
    pub fn inverse(&self) -> Self {
        let (ring, images) =
            (self.factors.ring(), (0..self.images.len()).sorted_by_key(|&i| self.images[i]).collect_vec());
        let invert = |x: BigUint| {
            if ring.mul(&x, &x) == BigUint::ONE { x } else { ring.inverse(&x).expect("factors are units") }
        };
        Self { factors: Vector::new(ring, images.iter().map(|&i| invert(self.factors.get(i)))), images }
    }

    /// The scalar multiple whose first factor is 1.
    pub(super) fn normalized(&self) -> Self {
        let scalar = self.factors.iter().next().and_then(|first| self.factors.ring().inverse(&first));
        Self { images: self.images.clone(), factors: self.factors.scaled(&scalar.unwrap_or(BigUint::ONE)) }
    }

    /// Whether this maps `code` onto itself; for a p-adic code, to the precision.
    pub fn preserves(&self, code: &Code) -> Result<bool> {
        if self.factors.len() != code.length() || self.factors.ring() != code.base().residues() {
            invalid!("the map acts on {} coordinates, and the code has {}", self.factors.len(), code.length());
        }
        let form = code.standard_form()?;
        Ok(form.basis().rows().iter().all(|row| form.contains(&self.apply(row))))
    }
}
