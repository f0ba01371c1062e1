//! Example 4 and Theorems 7 and 8: quadratic residue codes of prime length n = 8m - 1.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::examples::{full_group, generated_group, mds, self_dual_code};
use super::sample::affordable;
use super::{Scope, Subject};
use crate::algebra::integers::{is_prime, is_residue};
use crate::algebra::{Base, DEFAULT_PRECISION, Family, Ideal, Poly, Result, Vector};
use crate::notation::Entries;

/// The longest code whose minors are all computed, and whose automorphisms are searched for.
const MAX_SEARCHED: usize = 23;
/// The longest code for which the order of the generated group is computed.
const MAX_GENERATED: usize = 127;

/// The quadratic residue code, or a skipped step if the ring has none.
fn applicable(s: &Subject) -> Result<Option<Ideal>> {
    if s.ring.p() == 2 && s.ring.n() % 8 == 7 && is_prime(s.ring.n() as u64) {
        return Family::QuadraticResidue.ideal(&s.ring).map(Some);
    }
    s.step("The ring has binary quadratic residue codes.")
        .skip("this needs p = 2 and a prime n = 8m - 1, as in -p 2 -a inf -n 23");
    Ok(None)
}

fn two_adic<'a>(s: &Subject<'a>) -> Result<Subject<'a>> {
    let digits = if s.is_p_adic() { s.zq().a().clamp(2, 256) } else { DEFAULT_PRECISION };
    s.on(Base::p_adic(2, digits)?, s.ring.n())
}

pub(super) fn example_4(s: &Subject) -> Result<()> {
    let Some(code) = applicable(s)? else { return Ok(()) };
    let t = if s.ring.factors().len() > 3 { s.clone() } else { s.on(Base::finite(2, 1)?, 31)? };
    let (g, f) = (Family::QuadraticResidue.ideal(&t.ring)?.generator(), t.factor(1));
    let field = t.zq().with_exponent(1);
    t.step("As printed: for a prime n = 8m - 1, both quadratic residue polynomials are irreducible mod 2.")
        .borrowed(s)
        .poly("polynomial", &g.to_ring(&field))
        .poly("a divisor", &f.to_ring(&field))
        .refute(Scope::Exact, g.rem(&f).is_zero() && f.degree() < g.degree() && f.degree() > Some(0));

    let (n, g) = (s.ring.n(), s.examined("generator", code.generator()));
    let product = Poly::product(s.zq(), [&s.factor(0), &g, &-&g.reversed()]);
    s.step(
        "Corrected: X^n - 1 is X - 1 times two reciprocal polynomials of degree (n - 1)/2, each a product of factors.",
    )
    .line("the first", s.style.chain_form(&code))
    .poly("which is", &g)
    .ideal(&code)
    .verify(s.computed(), product == Poly::x_n_minus_one(s.zq(), n));
    let squares = s.cases((1..=n / 2).map(|x| x * x % n).collect(), 2.0 * s.product_cost(n), "squares")?;
    let moved = |&&r: &&usize| {
        let mut image = Vector::zero(s.zq(), n);
        g.coefficients().iter().enumerate().for_each(|(j, c)| image.set((j as u64 * r as u64 % n as u64) as usize, &c));
        !Poly::new(image).rem(&g).is_zero()
    };
    s.step("Its roots are the ξ^r for the squares r: it divides each of its images under X → X^r.")
        .unless(squares.scope, squares.items.iter().find(moved).map(|r| format!("r = {r}")));
    Ok(())
}

pub(super) fn theorem_7(s: &Subject) -> Result<()> {
    let Some(code) = applicable(s)? else { return Ok(()) };
    let (ring, zq, n, g) = (&s.ring, s.zq(), s.ring.n(), code.generator());
    affordable(20.0 * s.product_cost(n), 1)?;
    // Halving costs a digit.
    let (wide, inverse) = (zq.with_exponent(zq.a() + 1), zq.inverse(&n.into()).expect("n is odd"));
    let root = s.examined("root", wide.p_adic_sqrt(&-BigInt::from(n)).expect("-n is 1 mod 8"));
    let over_2n = |x: BigInt| zq.mul(&(wide.int(x) >> 1), &inverse);
    let coefficients = |sign: i32, root: &BigInt| [BigInt::from(n) + sign, sign + root, sign - root].map(over_2n);
    let element = |[alpha, beta, gamma]: &[BigUint; 3]| {
        let at = |j| {
            if j == 0 {
                alpha
            } else if is_residue(j, n as u64) {
                beta
            } else {
                gamma
            }
        };
        Poly::new(Vector::new(zq, (0..n as u64).map(|j| at(j).clone())))
    };
    let entry = |x: &BigUint| s.style.with_entries(Entries::default_for(ring.base())).entry(ring.base(), &zq.reduce(x));
    let mut root = BigInt::from(root);
    if !element(&coefficients(1, &root)).rem(&g).is_zero() {
        root = -root;
    }
    // The square needs one digit more again to pin down the root.
    s.step("-n has a 2-adic square root. Its sign chooses between the two quadratic residue polynomials.")
        .line("√(-n)", entry(&zq.int(root.clone())))
        .verify(s.computed(), zq.with_exponent(zq.a() + 2).int(&root * &root + n).is_zero());
    let even = Family::QuadraticResidueEven.ideal(ring)?;
    for (sign, ideal, claim) in [
        (
            1,
            &code,
            "With α = (n + 1)/2n and β, γ = (1 ± √(-n))/2n, α + β·f_Q + γ·f_N is the idempotent of the first code.",
        ),
        (-1, &even, "With α = (n - 1)/2n and β, γ = (-1 ± √(-n))/2n, it is the idempotent of the second code."),
    ] {
        let values = coefficients(sign, &root);
        let (e, generator) = (s.examined("idempotent", element(&values)), ideal.generator());
        let step = s.step(claim);
        ["α", "β", "γ"]
            .iter()
            .zip(&values)
            .fold(step, |step, (name, x)| step.line(name, entry(x)))
            .poly("generator", &generator)
            .ideal(ideal)
            .verify(
                s.computed(),
                ring.mul(&e, &e) == e && e.rem(&generator).is_zero() && ring.mul(&e, &generator) == generator,
            );
    }
    let (e, symbol) = (element(&coefficients(1, &root)), zq.mul(&zq.int(root), &inverse));
    let products = ring.mul(&e, &e.reversed()).to_word(n);
    let orthogonal = products.iter().all(|x| zq.add(&x, &zq.mul(&symbol, &symbol)).is_zero());
    let after_g = zq.mul(&symbol, &g.coefficients().sum());
    s.step("With √(-1/n) after each shift of the idempotent the code is self-dual, of type 1^((n + 1)/2). Up to a sign this puts 1 after the generator, as in Examples 1 and 2.")
        .line("√(-1/n)", entry(&symbol))
        .line("after the generator", entry(&after_g))
        .code(&self_dual_code(s, ring.base().clone())?)
        .verify(s.computed(), orthogonal && g.degree() == Some(n / 2) && [zq.int(1), zq.int(-1)].contains(&after_g));

    let step = s.step("The full projective automorphism group of the 2-adic code is PSL2(n).");
    if n <= MAX_GENERATED {
        let t = two_adic(s)?;
        let (code, order) = (self_dual_code(&t, t.ring.base().clone())?, n * (n * n - 1) / 2);
        generated_group(&t, &code, order)?;
        if n <= MAX_SEARCHED {
            return full_group(&t, &code, order);
        }
    }
    step.skip(format!("the search for other automorphisms is made up to n = {MAX_SEARCHED}"));
    Ok(())
}

pub(super) fn theorem_8(s: &Subject) -> Result<()> {
    if applicable(s)?.is_none() {
        return Ok(());
    }
    let (t, n) = (two_adic(s)?, s.ring.n());
    let (zq, code) = (t.zq(), self_dual_code(&t, t.ring.base().clone())?);
    if n > MAX_SEARCHED {
        t.step(format!("The 2-adic code has Hamming distance {}, and is MDS.", (n + 3) / 2))
            .code(&code)
            .skip(format!("there are too many minors past n = {MAX_SEARCHED}; try -p 2 -a inf -n 23"));
        return Ok(());
    }
    let (matrix, gr) = (t.examined("matrix", code.generator_matrix()?), t.ring.galois_ring(1));
    let root = zq.p_adic_sqrt(&-BigInt::from(n)).expect("-n is 1 mod 8");
    let gamma = zq.mul(&root, &zq.inverse(&n.into()).expect("n is odd"));
    let sums_fit = |gamma: &BigUint| {
        matrix.rows().iter().all(|row| zq.add(&zq.mul(gamma, &row.select(0..n).sum()), &row.get(n)).is_zero())
    };
    let squares = (1..=n / 2).map(|x| x * x % n).sorted().collect_vec();
    let vanishes = |(row, r): (&Vector, &usize)| {
        let terms = (0..n).map(|j| Poly::monomial(zq, &row.get(j), j * r % n));
        gr.element(&terms.fold(Poly::zero(zq), |sum, term| &sum + &term)).is_zero()
    };
    t.step("The words of the 2-adic code satisfy c(ξ^r) = 0 for the squares r, and √(-1/n)·c(1) + c_∞ = 0 for one sign of the root.")
        .borrowed(s)
        .line("squares", t.style.coset(&squares))
        .code(&code)
        .verify(t.computed(), (sums_fit(&gamma) || sums_fit(&zq.neg(&gamma))) && matrix.rows().iter().cartesian_product(&squares).all(vanishes));
    mds(&t, &code, t.examined("distance", (n + 3) / 2))
}
