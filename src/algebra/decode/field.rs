//! The field GF(p)\[ξ\] that holds the roots of a code, in three forms.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algebra::polynomial::Poly;
use crate::algebra::runtime::cancellation_point;

/// Tables for a larger field take longer to make than they save on one word.
const MAX_TABLED: u64 = 1 << 17;

pub(super) trait Field: Send + Sync + 'static {
    type Element: Clone + PartialEq + Send + Sync;
    /// An element in the form that multiplies fastest.
    type Factor: Send + Sync;

    /// The element with this polynomial in ξ, of degree below that of the field.
    fn element(&self, polynomial: &Poly) -> Self::Element;
    fn scalar(&self, x: u64) -> Self::Element;
    fn as_scalar(&self, x: &Self::Element) -> Option<u64>;
    fn add(&self, x: &Self::Element, y: &Self::Element) -> Self::Element;
    fn neg(&self, x: &Self::Element) -> Self::Element;
    fn factor(&self, x: &Self::Element) -> Self::Factor;
    fn product(&self, x: &Self::Factor, y: &Self::Factor) -> Self::Element;
    /// For x ≠ 0.
    fn inverse(&self, x: &Self::Element) -> Self::Element;

    #[inline]
    fn mul(&self, x: &Self::Element, y: &Self::Element) -> Self::Element {
        self.product(&self.factor(x), &self.factor(y))
    }
}

/// The number whose base-p digits are the coefficients.
fn number(polynomial: &Poly) -> u64 {
    let digits = polynomial.coefficients().words().expect("p fits a word");
    digits.iter().rev().fold(0, |number, digit| number * polynomial.ring().p() + digit)
}

/// A small field, with the logarithms of its elements. An element is the [`number`] of its polynomial.
/// Sums for p = 2 are compiled apart, since they are only an exclusive or.
pub(super) struct Tabled<const IS_BINARY: bool> {
    p: u32,
    /// The number of units.
    order: u32,
    /// The logarithm of 0 is twice the order, where `powers` has zeros. So a product needs no branch.
    logarithms: Vec<u32>,
    powers: Vec<u32>,
}

impl<const IS_BINARY: bool> Tabled<IS_BINARY> {
    /// GF(p)\[X\]/(modulus), if it is small enough and p is of this kind.
    pub fn new(modulus: &Poly) -> Option<Self> {
        let (p, degree) = (modulus.ring().p(), modulus.degree()?);
        let size =
            p.checked_pow(degree.try_into().ok()?).filter(|&size| size <= MAX_TABLED && (p == 2) == IS_BINARY)?;
        let order = size as usize - 1;
        let cycle = (1..size).map(|candidate| powers_of(candidate, modulus)).find(|cycle| cycle.len() == order)?;
        let mut logarithms = vec![2 * order as u32; size as usize];
        cycle.iter().zip(0..).for_each(|(&power, exponent)| logarithms[power as usize] = exponent);
        let mut powers = cycle.repeat(2);
        powers.resize(4 * order + 1, 0);
        Some(Self { p: p as u32, order: order as u32, logarithms, powers })
    }

    /// x + y = x(1 + y/x), and adding 1 changes only the lowest digit.
    fn odd_sum(&self, x: u32, y: u32) -> u32 {
        if x == 0 {
            return y;
        }
        let ratio = self.mul(&y, &self.inverse(&x));
        self.mul(&x, &if ratio % self.p == self.p - 1 { ratio + 1 - self.p } else { ratio + 1 })
    }
}

/// The distinct powers of the unit with this number, from 1 on.
fn powers_of(unit: u64, modulus: &Poly) -> Vec<u32> {
    let (p, modulus) = (modulus.ring().p(), modulus.coefficients().words().expect("p fits a word"));
    let degree = modulus.len() - 1;
    let digits = std::iter::successors(Some(unit), |&x| (x >= p).then(|| x / p)).map(|x| x % p).collect_vec();
    let (mut power, mut product, mut cycle) = (vec![0; degree], vec![0; degree], vec![1]);
    power[0] = 1;
    loop {
        if cycle.len().is_multiple_of(1 << 10) {
            cancellation_point();
        }
        // Horner's rule in the digits of the unit.
        product.fill(0);
        for digit in digits.iter().rev() {
            let carry = p - std::mem::take(&mut product[degree - 1]);
            product.rotate_right(1);
            for ((sum, x), m) in product.iter_mut().zip(&power).zip(modulus) {
                let unreduced = *sum + digit * x + carry * m;
                *sum = if p == 2 { unreduced & 1 } else { unreduced % p };
            }
        }
        std::mem::swap(&mut power, &mut product);
        match power.iter().rev().fold(0, |number, digit| number * p + digit) {
            1 => return cycle,
            number => cycle.push(number as u32),
        }
    }
}

impl<const IS_BINARY: bool> Field for Tabled<IS_BINARY> {
    type Element = u32;
    /// The logarithm.
    type Factor = u32;

    fn element(&self, polynomial: &Poly) -> u32 {
        number(polynomial) as u32
    }

    fn scalar(&self, x: u64) -> u32 {
        x as u32
    }

    fn as_scalar(&self, &x: &u32) -> Option<u64> {
        (x < self.p).then_some(x.into())
    }

    #[inline]
    fn add(&self, x: &u32, y: &u32) -> u32 {
        if IS_BINARY { x ^ y } else { self.odd_sum(*x, *y) }
    }

    fn neg(&self, x: &u32) -> u32 {
        self.mul(x, &(self.p - 1))
    }

    #[inline]
    fn factor(&self, &x: &u32) -> u32 {
        self.logarithms[x as usize]
    }

    #[inline]
    fn product(&self, x: &u32, y: &u32) -> u32 {
        self.powers[(x + y) as usize]
    }

    #[inline]
    fn inverse(&self, &x: &u32) -> u32 {
        self.powers[(self.order - self.logarithms[x as usize]) as usize]
    }
}

/// GF(2^m) for m < 64, with a bit for each coefficient.
pub(super) struct Binary {
    modulus: u64,
    degree: u32,
}

impl Binary {
    pub fn new(modulus: &Poly) -> Option<Self> {
        let degree = modulus.degree().filter(|&degree| degree < 64 && modulus.ring().p() == 2)?;
        Some(Self { modulus: number(modulus), degree: degree as u32 })
    }
}

impl Field for Binary {
    type Element = u64;
    type Factor = u64;

    fn element(&self, polynomial: &Poly) -> u64 {
        number(polynomial)
    }

    fn scalar(&self, x: u64) -> u64 {
        x
    }

    fn as_scalar(&self, &x: &u64) -> Option<u64> {
        (x < 2).then_some(x)
    }

    fn add(&self, x: &u64, y: &u64) -> u64 {
        x ^ y
    }

    fn neg(&self, x: &u64) -> u64 {
        *x
    }

    fn factor(&self, x: &u64) -> u64 {
        *x
    }

    fn product(&self, x: &u64, y: &u64) -> u64 {
        let (short, long) = (x.min(y), x.max(y));
        (0..u64::BITS - short.leading_zeros()).rev().fold(0, |product: u64, bit| {
            let doubled = product << 1;
            doubled ^ ((doubled >> self.degree) * self.modulus) ^ ((short >> bit & 1) * long)
        })
    }

    /// x^(2^m - 2) is the product of the squares x², x⁴, ..., x^(2^(m-1)).
    fn inverse(&self, &x: &u64) -> u64 {
        let squares = std::iter::successors(Some(x), |x| Some(self.mul(x, x)));
        squares.take(self.degree as usize).skip(1).fold(1, |product, square| self.mul(&product, &square))
    }
}

/// Any field, as the remainders by this irreducible polynomial.
pub(super) struct Remainders(pub Poly);

impl Field for Remainders {
    type Element = Poly;
    type Factor = Poly;

    fn element(&self, polynomial: &Poly) -> Poly {
        polynomial.clone()
    }

    fn scalar(&self, x: u64) -> Poly {
        Poly::monomial(self.0.ring(), &BigUint::from(x), 0)
    }

    fn as_scalar(&self, x: &Poly) -> Option<u64> {
        x.coefficient(0).to_u64().filter(|_| x.degree() <= Some(0))
    }

    fn add(&self, x: &Poly, y: &Poly) -> Poly {
        x + y
    }

    fn neg(&self, x: &Poly) -> Poly {
        Poly::new(x.coefficients().negated())
    }

    fn factor(&self, x: &Poly) -> Poly {
        x.clone()
    }

    fn product(&self, x: &Poly, y: &Poly) -> Poly {
        (x * y).rem(&self.0)
    }

    fn inverse(&self, x: &Poly) -> Poly {
        x.inverse_in_quotient(&self.0).expect("the modulus is irreducible")
    }
}
