//! The Gray map from Z4 to pairs of bits.

use itertools::Itertools;
use num_bigint::BigUint;

use super::cyclic_form::CyclicForm;
use super::linear_code::Code;
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Result, cancellation_point, invalid};

/// The binary image of a code over Z4. Its distance and weights are the code's Lee ones.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GrayImage {
    /// Twice the length of the code.
    pub length: usize,
    /// The image has 2^log_size words.
    pub log_size: u64,
    /// Two codewords whose images add up to no image; `None` when the image is linear.
    pub nonlinear_pair: Option<(Vector, Vector)>,
}

/// 0, 1, 2, 3 → 00, 01, 11, 10: an isometry from the Lee to the Hamming distance.
///
/// ```
/// use hensel::algebra::{Vector, Zq, gray_map};
///
/// let image = gray_map(&Vector::from_ints(&Zq::new(2, 2)?, [1, 2, 3]))?;
/// assert_eq!(image, Vector::from_ints(&Zq::new(2, 1)?, [0, 1, 1, 1, 1, 0]));
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
///
/// # Errors
///
/// [`Invalid`](crate::algebra::Error::Invalid) unless the word is over Z4.
pub fn gray_map(word: &Vector) -> Result<Vector> {
    if *word.ring().modulus() != 4u32.into() {
        invalid!("the Gray map is defined over Z4");
    }
    let bits = word.iter().flat_map(|x| [x.bit(1), x.bit(1) != x.bit(0)]);
    Ok(Vector::new(&word.ring().with_exponent(1), bits.map(BigUint::from)))
}

impl Code {
    /// The parameters of the image under [`gray_map`].
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) unless the code is over Z4.
    pub fn gray_image(&self) -> Result<GrayImage> {
        let ring = self.base().residues();
        if self.base().is_p_adic() || *ring.modulus() != 4u32.into() {
            invalid!("the Gray map is defined over Z4");
        }
        // The images of u and v add up to that of u + v + 2(u∗v), and 2(u∗v) is bilinear.
        let (form, cyclic) = (self.standard_form()?, CyclicForm::new(self));
        let unit_rows = &form.basis().rows()[..form.valuations().partition_point(|&v| v == 0)];
        let escapes = |&[u, v]: &[&Vector; 2]| {
            cancellation_point();
            let carries = Vector::new(ring, u.iter().zip(v.iter()).map(|(x, y)| x * y * 2u32));
            !cyclic.as_ref().map_or_else(|| form.contains(&carries), |cyclic| cyclic.contains(&carries))
        };
        // Mod 2, the shifts of a cyclic code's first row span the others, so the pairs with that row decide.
        let count = if cyclic.is_some() { unit_rows.len() } else { usize::MAX };
        let mut pairs = unit_rows.iter().array_combinations().take(count);
        let nonlinear_pair = pairs.find(escapes).map(|[u, v]| (u.clone(), v.clone()));
        Ok(GrayImage {
            length: 2 * self.length(),
            log_size: form.code_type().log_size(self.base()).unwrap_or(0),
            nonlinear_pair,
        })
    }
}
