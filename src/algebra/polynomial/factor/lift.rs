//! Hensel's lift of one divisor of X^n - 1.

use crate::algebra::numbers::Zq;
use crate::algebra::polynomial::poly::Poly;

/// The monic divisor of X^n - 1 over `ring` that agrees with the monic divisor `f`.
///
/// If X^n - 1 = f·g + r with r ≡ 0 mod p^k, then f + (r/g mod f) divides X^n - 1 mod p^2k. The
/// derivative of that identity gives 1/g ≡ X·f'/n mod (f, p^k), so no Bézout identity is needed.
pub(crate) fn hensel_lift(f: &Poly, n: usize, ring: &Zq) -> Poly {
    let mut lifted = f.clone();
    for wider in ring.doubling_from(f.ring().a()) {
        let known = lifted.ring().a();
        let gain = ring.with_exponent(wider.a() - known);
        let (low, wide) = (lifted.to_ring(&gain), lifted.to_ring(&wider));
        let remainder = (&Poly::x(&wider).pow_mod(&n.into(), &wide) - &Poly::one(&wider)).rem(&wide);
        let error = Poly::new(remainder.coefficients().divided_by_p_power(known)).to_ring(&gain);
        let n_inverse = gain.inverse(&n.into()).expect("p does not divide n");
        let correction = (&error * &low.x_derivative().rem(&low)).rem(&low).scaled(&n_inverse);
        lifted = &wide + &correction.to_ring(&wider).scaled(&ring.p_power(known));
    }
    lifted.to_ring(ring)
}
