//! Arithmetic, factors, idempotents and closed forms.

use fastrand::Rng;
use hensel::algebra::{Base, CyclicRing, Error, Poly, Vector, Zq};
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use crate::support::*;

#[test]
fn word_arithmetic_matches_big_integers_at_the_boundaries() {
    let mut rng = Rng::with_seed(1);
    let word_primes = [((1 << 61) - 1, 1), (u64::MAX - 58, 1), (u64::MAX - 58, 2)];
    for (p, a) in [(2, 1), (2, 63), (2, 64), (2, 65), (3, 39), (3, 40), (3, 41)].into_iter().chain(word_primes) {
        let ring = Zq::new(p, a).unwrap();
        let q = BigUint::from(p).pow(a);
        let edges = [BigUint::ZERO, BigUint::ONE, &q - 1u32, &q / 2u32, &q / p, &q - &q / p];
        let values = edges.into_iter().chain(random_word(&ring, 20, &mut rng).iter()).collect_vec();
        let vector = Vector::new(&ring, values.clone());
        assert_eq!(vector.dot(&vector), values.iter().map(|x| x * x).sum::<BigUint>() % &q);
        assert_eq!(vector.sum(), values.iter().sum::<BigUint>() % &q);
        for x in &values {
            let mut sum = vector.clone();
            sum.add_multiple(x, &vector);
            assert!(sum.iter().eq(values.iter().map(|y| (y + x * y) % &q)));
            assert_eq!(ring.inverse(x), x.modinv(&q));
            assert_eq!(
                ring.valuation(x),
                (1..=a).take_while(|&v| x % BigUint::from(p).pow(v) == BigUint::ZERO).count() as u32
            );
            assert_eq!(ring.digits(x, a).iter().rev().fold(BigUint::ZERO, |sum, &digit| sum * p + digit), *x);
            assert_eq!(ring.int(ring.signed(x)), *x);
            for y in &values {
                assert_eq!(
                    (ring.add(x, y), ring.sub(x, y), ring.mul(x, y)),
                    ((x + y) % &q, (x + &q - y) % &q, x * y % &q)
                );
            }
        }
    }
}

#[test]
fn factors_match_the_reference() {
    for line in reference("factors") {
        let ring = ring_of(&line);
        let expected = items(&line["factors"]).map(|list| word_of(ring.residues(), list)).collect_vec();
        assert_eq!(ring.factors().iter().map(|f| f.polynomial().coefficients().clone()).collect_vec(), expected);
    }
}

/// The number of cosets is the number of irreducible factors, so these conditions leave no freedom.
fn assert_factored(ring: &CyclicRing) {
    let (residues, n, factors) = (ring.residues(), ring.n(), ring.factors());
    assert_eq!(ring.divisor(&(0..factors.len()).collect_vec()), Poly::x_n_minus_one(residues, n), "{ring:?}");
    assert!(factors.iter().flat_map(|f| f.coset()).copied().sorted().eq(0..n));
    let minimal = factors.iter().find(|f| f.order() == n).unwrap().polynomial();
    for factor in factors.iter().step_by(factors.len() / 12 + 1) {
        let (f, coset) = (factor.polynomial(), factor.coset());
        assert_eq!(f.degree(), Some(coset.len()));
        assert!(
            coset
                .iter()
                .circular_tuple_windows()
                .all(|(&s, &t)| (s as u128 * u128::from(ring.p())) % n as u128 == t as u128)
        );
        assert_eq!(f.reversed().monic().as_ref(), Some(factors[factor.reciprocal()].polynomial()));
        let mut at_root = Vector::zero(residues, n);
        for (power, c) in f.coefficients().iter().enumerate() {
            at_root.set(power * coset[0] % n, &(at_root.get(power * coset[0] % n) + c));
        }
        assert!(Poly::new(at_root).rem(minimal).is_zero(), "{ring:?} {coset:?}");
    }
}

#[test]
fn factors_multiply_back_and_have_the_roots_of_their_cosets() {
    for (p, a) in [(2, 1), (2, 5), (2, 65), (3, 3), (3, 41), (5, 2), (13, 1), ((1 << 61) - 1, 2)] {
        (1..=66).filter(|&n| !(n as u64).is_multiple_of(p)).for_each(|n| assert_factored(&ring(p, a, n)));
    }
    for (p, a, n) in [(2, 3, 255), (2, 64, 1023), (3, 40, 728), (2, 9, 1057), (2, 4, 2063), (7, 3, 1201), (2, 2000, 23)]
    {
        assert_factored(&ring(p, a, n));
    }
}

/// Degrees at which gcds, power sums and Newton's identities go through products, and large primes with many factors.
#[test]
fn long_factors_multiply_back() {
    for (p, a, n) in [(257, 2, 3307), ((1 << 61) - 1, 1, 1657), ((1 << 61) - 1, 1, 1285), (101, 1, 91)] {
        assert_factored(&ring(p, a, n));
    }
}

#[test]
fn galois_rings_match_their_definitions() {
    let mut rng = Rng::with_seed(6);
    for ring in [ring(2, 3, 45), ring(2, 9, 15), ring(3, 2, 40), ring(257, 2, 387), ring(2, 70, 7), ring(5, 1, 1)] {
        for i in (0..ring.factors().len()).rev().step_by(ring.factors().len() / 8 + 1) {
            let (gr, one) = (ring.galois_ring(i), Poly::one(ring.residues()));
            let u = Poly::new(random_word(ring.residues(), gr.degree(), &mut rng));
            assert_eq!(gr.inverse(&u).map(|inverse| gr.mul(&u, &inverse)), gr.is_unit(&u).then(|| one.clone()));

            let tau = (1..ring.residues().a()).fold(u.clone(), |t, _| gr.pow(&t, &gr.field_size()));
            assert_eq!(gr.teichmuller(&u), tau);
            let image_of_xi = gr.pow(&gr.xi(), &ring.p().into());
            let image = u
                .coefficients()
                .iter()
                .rev()
                .fold(Poly::zero(ring.residues()), |sum, c| &gr.mul(&sum, &image_of_xi) + &one.scaled(&c));
            assert_eq!(gr.frobenius(&u), image);

            let powers = std::iter::successors(Some(one), |power| Some(gr.mul(power, &gr.xi())));
            let powers = powers.take(gr.order_of_xi()).collect_vec();
            for t in [&u, &tau, &powers[rng.usize(..powers.len())]] {
                assert_eq!(gr.log_xi(t), powers.iter().position(|power| power == t));
            }
        }
        let u = Poly::new(random_word(ring.residues(), ring.n(), &mut rng));
        assert_eq!(ring.from_components(&ring.components(&u)).unwrap(), u);
    }
}

#[test]
fn a_factor_keeps_its_name_at_every_precision() {
    let (low, high) = (ring(2, 2, 63), p_adic_ring(2, 70, 63));
    assert_eq!(low.with_base(high.base().clone()).unwrap().factors(), high.factors());
    assert_eq!(high.with_base(low.base().clone()).unwrap().factors(), low.factors());
    for i in 0..low.factors().len() {
        assert_eq!(low.factor_mod(i, 70).unwrap(), *high.factors()[i].polynomial());
    }
}

#[test]
fn primitive_idempotents_pick_out_one_component() {
    for ring in [ring(2, 2, 7), ring(3, 41, 20), ring(2, 3, 1), p_adic_ring(5, 9, 12), ring(2, 2, 511)] {
        for i in (0..ring.factors().len()).step_by(ring.n() / 100 * 4 + 1) {
            let e = ring.primitive_idempotent(i);
            assert_eq!(ring.mul(&e, &e), e);
            let remainders = ring.factors().iter().map(|f| e.rem(f.polynomial())).collect_vec();
            assert!(remainders.iter().enumerate().all(|(j, c)| if i == j { c.is_one() } else { c.is_zero() }));
            assert_eq!(ring.components(&e), remainders);
        }
    }
}

#[test]
fn closed_forms_are_the_papers() {
    let hamming = vec![(-1, 0), (-1, 1), (0, 1), (1, 0)];
    let ternary = vec![(-1, 0), (-1, 1), (1, 0), (-1, 0), (0, 1), (1, 0)];
    let golay =
        vec![(-1, 0), (-1, 1), (2, 1), (4, 0), (4, -1), (3, -2), (-1, -2), (-3, -1), (-4, 0), (-3, 1), (0, 1), (1, 0)];
    // The paper's generator for n = 23 is X^11 + X^9 + ... mod 2, which is f1.
    for (p, n, norm, expected) in [(2, 7, 2, hamming), (3, 11, 3, ternary), (2, 23, 6, golay)] {
        let form = ring(p, 1, n).closed_form(&[1]).unwrap();
        assert_eq!((form.lambda.trace(), form.lambda.norm()), (1, norm));
        assert_eq!(
            form.coefficients,
            expected.into_iter().map(|(x, y)| (BigInt::from(x), BigInt::from(y))).collect_vec()
        );
    }
}

#[test]
fn closed_forms_hold_far_beyond_the_precision_that_found_them() {
    let mut found = 0;
    for (p, n) in [2, 3, 5, 7].into_iter().cartesian_product(1..50).filter(|&(p, n)| !(n as u64).is_multiple_of(p)) {
        let ring = p_adic_ring(p, 150, n);
        for (i, factor) in ring.factors().iter().enumerate() {
            let conjugates = ring.factors().iter().filter(|f| f.order() == factor.order()).count();
            let form = ring.closed_form(&[i]);
            assert_eq!(form.is_some(), conjugates == 2, "{ring:?} f{i}");
            if let Some(form) = form {
                let lambda = BigInt::from(form.lambda.value(ring.residues()).unwrap());
                let coefficients = form.coefficients.iter().map(|(x, y)| x + y * &lambda);
                assert_eq!(Poly::from_ints(ring.residues(), coefficients), *factor.polynomial());
                found += 1;
            }
        }
    }
    assert!(found > 100);
}

#[test]
fn bad_rings_are_refused_with_the_cause() {
    let refusal = |p, a, n| Base::finite(p, a).and_then(|base| CyclicRing::new(base, n)).unwrap_err();
    assert_eq!(refusal(4, 1, 7).to_string(), "4 is not prime: for Z4 use p = 2, a = 2");
    assert!(refusal(7, 1, 14).to_string().starts_with("p divides n"));
    assert!(matches!(refusal(2, 0, 7), Error::Invalid(_)));
    assert!(matches!(refusal(2, 1, 0), Error::Invalid(_)));
    for (a, n) in [(2, 1_000_000_007), (u32::MAX, 7), (100_000, 65535)] {
        assert!(matches!(refusal(2, a, n), Error::TooLarge(_)));
    }
}
