//! The point lattice of a code.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::linear_code::Code;
use crate::algebra::linear::{Point, Ratio, Shape, StandardForm, dot};
use crate::algebra::runtime::{Result, check_cancelled, invalid, too_large};

/// Exact reduction takes too long past this dimension, and enumeration much too long.
pub(crate) const MAX_DIMENSION: usize = 256;
/// About ten minutes of enumeration.
const MAX_NODES: f64 = 2e10;

/// The integer vectors that reduce mod q to codewords, scaled by 1/√q: the norm of v is v·v / q.
///
/// ```
/// use hensel::algebra::{Base, Code, ConstructionA, CyclicRing, Extension, Family};
///
/// let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
/// let octacode = Code::cyclic(Family::Hamming.ideal(&ring)?).extended(Extension::SelfDual)?;
/// let e8 = ConstructionA::new(&octacode)?;
/// assert!(e8.is_even() && e8.is_unimodular());
/// assert_eq!(e8.minimal_vectors()?.count, 240);
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
pub struct ConstructionA {
    q: BigInt,
    shape: Shape,
}

/// The shortest nonzero vectors of a lattice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MinimalVectors {
    /// Their norm, as numerator and denominator in lowest terms.
    pub norm: (BigUint, BigUint),
    /// How many there are: the kissing number.
    pub count: u64,
    /// One of them, before scaling.
    pub example: Vec<BigInt>,
}

/// A basis of the integer vectors that reduce to words of the code.
pub(crate) fn lattice_basis(form: &StandardForm) -> Vec<Point> {
    let (ring, length) = (form.basis().ring(), form.basis().columns());
    let axis =
        |&j: &usize| (0..length).map(|i| if i == j { ring.modulus().clone().into() } else { BigInt::ZERO }).collect();
    let rows = form.basis().rows().iter().rev().map(|row| row.iter().map(BigInt::from).collect());
    form.permutation()[form.pivots().len()..].iter().map(axis).chain(rows).collect()
}

fn lowest_terms(numerator: &BigInt, denominator: &BigInt) -> (BigUint, BigUint) {
    let common = numerator.gcd(denominator);
    ((numerator / &common).into_parts().1, (denominator / common).into_parts().1)
}

impl ConstructionA {
    /// Finds a reduced basis. Needs a finite a and length at most 256.
    pub fn new(code: &Code) -> Result<Self> {
        if code.base().is_p_adic() {
            invalid!("Construction A needs a finite a");
        }
        if code.length() > MAX_DIMENSION {
            too_large!("Construction A is limited to length {MAX_DIMENSION}");
        }
        let shape = Shape::new(lattice_basis(&code.standard_form()?), dot, None);
        Ok(Self { q: code.base().residues().modulus().clone().into(), shape })
    }

    /// An LLL-reduced basis, before scaling.
    pub fn basis(&self) -> &[Vec<BigInt>] {
        &self.shape.basis
    }

    /// Whether all inner products are integers.
    pub fn is_integral(&self) -> bool {
        self.basis().iter().cartesian_product(self.basis()).all(|(x, y)| dot(x, y).is_multiple_of(&self.q))
    }

    /// Whether the lattice is integral and all norms are even.
    pub fn is_even(&self) -> bool {
        self.is_integral() && self.basis().iter().all(|x| dot(x, x).is_multiple_of(&(&self.q * 2)))
    }

    /// The determinant of the Gram matrix, as numerator and denominator in lowest terms.
    pub fn determinant(&self) -> (BigUint, BigUint) {
        lowest_terms(&self.shape.determinant, &self.q.pow(self.basis().len() as u32))
    }

    /// Whether the lattice is integral with determinant 1.
    pub fn is_unimodular(&self) -> bool {
        self.is_integral() && self.determinant() == (BigUint::ONE, BigUint::ONE)
    }

    /// Lists every vector as short as the shortest of the basis.
    ///
    /// The time is exponential in the length.
    ///
    /// # Errors
    ///
    /// [`TooLarge`](crate::algebra::Error::TooLarge) where it is estimated at more than about ten minutes.
    pub fn minimal_vectors(&self) -> Result<MinimalVectors> {
        let norms = self.basis().iter().map(|x| (dot(x, x), x.clone()));
        let (mut least, mut example) = norms.min().expect("a code has a coordinate");
        let radius = Ratio::whole(least.magnitude());
        let ball = self.shape.ellipsoid(radius, radius);
        let nodes: f64 = ball.nodes().iter().sum();
        if nodes > MAX_NODES {
            too_large!(
                "listing the short vectors of this lattice takes about {nodes:.0e} steps: the limit is {MAX_NODES:.0e}"
            );
        }
        // Coordinates are below the number of nodes, so with small entries nothing overflows.
        let small: Option<Vec<Vec<i64>>> =
            self.basis().iter().map(|x| x.iter().map(|c| c.to_i16().map(i64::from)).collect()).collect();
        let (mut count, mut sum) = (0, vec![0; example.len()]);
        let visit = |coordinates: &[f64]| {
            let norm = if let Some(rows) = &small {
                sum.fill(0);
                rows.iter()
                    .zip(coordinates)
                    .for_each(|(row, &x)| sum.iter_mut().zip(row).for_each(|(s, c)| *s += c * x as i64));
                sum.iter().map(|&s| i128::from(s).pow(2)).sum::<i128>().into()
            } else {
                let point = self.shape.point(coordinates);
                dot(&point, &point)
            };
            if norm < least && norm > BigInt::ZERO {
                (least, example, count) = (norm, self.shape.point(coordinates), 2);
            } else if norm == least {
                count += 2;
            }
        };
        ball.enumerate(|_| true, visit);
        check_cancelled()?;
        Ok(MinimalVectors { norm: lowest_terms(&least, &self.q), count, example })
    }
}
