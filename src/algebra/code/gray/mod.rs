//! The Gray map from Z4 to pairs of bits, and its generalisation to Z/p^a.

mod bits;
mod carries;

use itertools::Itertools;
use num_bigint::BigUint;

use self::carries::Carries;
use super::cyclic_form::CyclicForm;
use super::linear_code::Code;
use crate::algebra::numbers::{Vector, Zq};
use crate::algebra::runtime::{Result, cancellation_point, invalid, too_large};

/// The most symbols in the image of one word.
const MAX_IMAGE_LENGTH: u64 = 1 << 22;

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
    /// The dimension of the linear span of the image.
    pub rank: u64,
    /// The dimension of its kernel: the words whose sum with every word of the image lies in the image.
    pub kernel: u64,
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

/// The isometry from the homogeneous distance over Z/p^a to the Hamming distance over GF(p), which for Z4 is
/// [`gray_map`].
///
/// A symbol with the digits x_0, ..., x_(a-1) becomes the p^(a-1) values of x_(a-1) + x_0·y_0 + ... + x_(a-2)·y_(a-2),
/// where y runs through GF(p)^(a-1) with y_0 fastest.
///
/// ```
/// use hensel::algebra::{Vector, Zq, generalized_gray_map};
///
/// let image = generalized_gray_map(&Vector::from_ints(&Zq::new(2, 3)?, [1, 2, 4]))?;
/// assert_eq!(image, Vector::from_ints(&Zq::new(2, 1)?, [0, 1, 0, 1, 0, 0, 1, 1, 1, 1, 1, 1]));
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
///
/// # Errors
///
/// [`TooLarge`](crate::algebra::Error::TooLarge) for an image of more than 2^22 symbols.
pub fn generalized_gray_map(word: &Vector) -> Result<Vector> {
    let (ring, p) = (word.ring(), word.ring().p());
    let mut image = Vec::with_capacity(gray_length(ring, word.len())?);
    for x in word.iter() {
        let (start, digits) = (image.len(), ring.digits(&x, ring.a()));
        let (&highest, lower) = digits.split_last().expect("a is at least 1");
        image.push(highest);
        for &digit in lower {
            // Each further value of this y adds the digit once more to all that stands so far.
            let so_far = image.len() - start;
            for i in start..start + so_far * (p as usize - 1) {
                image.push((image[i] + digit) % p);
            }
        }
    }
    Ok(Vector::from_words(&ring.with_exponent(1), image))
}

/// The length of the image of a word under [`generalized_gray_map`], or its refusal.
pub(crate) fn gray_length(ring: &Zq, length: usize) -> Result<usize> {
    let (p, power) = (ring.p(), ring.a() - 1);
    match p.checked_pow(power).and_then(|width| width.checked_mul(length as u64)) {
        Some(total) if total <= MAX_IMAGE_LENGTH => Ok(total as usize),
        _ => {
            too_large!("the Gray image of one word has {length} x {p}^{power} symbols: the limit is {MAX_IMAGE_LENGTH}")
        }
    }
}

impl Code {
    /// The parameters of the image under [`gray_map`]. No words are listed: the rank and the kernel come from linear
    /// algebra over GF(2), on the products of pairs of rows, or for an ideal on those with one row.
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
        let log_size = form.code_type().log_size(self.base()).unwrap_or(0);
        let carries = nonlinear_pair.is_some().then(|| Carries::new(&form, self.ideal().map(|ideal| ideal.ring().n())));
        Ok(GrayImage {
            length: 2 * self.length(),
            log_size,
            nonlinear_pair,
            rank: carries.as_ref().map_or(log_size, Carries::rank),
            kernel: carries.as_ref().map_or(log_size, Carries::kernel),
        })
    }
}
