//! The classical families, Galois rings, and what is built from codes.

use fastrand::Rng;
use hensel::algebra::{Base, Code, ConstructionA, Extension, Family, GaloisRing, Ideal, Metric, Poly, gray_map};
use itertools::{Itertools, iproduct};
use num_bigint::BigUint;

use crate::naive;
use crate::support::*;

#[test]
fn families_have_their_classical_parameters_at_every_level() {
    let members = [
        ("hamming", 2, 15, 11, 3),
        ("hamming", 3, 13, 10, 3),
        ("golay", 2, 23, 12, 7),
        ("golay", 3, 11, 6, 5),
        ("qr", 2, 17, 9, 5),
        ("qr", 2, 31, 16, 7),
        ("qr", 3, 13, 7, 5),
        ("qr", 5, 11, 6, 5),
        ("qr-even", 2, 23, 11, 8),
        ("bch:7", 2, 31, 16, 7),
        ("bch:6:0", 2, 15, 6, 6),
        ("bch:4", 7, 6, 3, 4),
        ("rm:0", 2, 15, 1, 15),
        ("rm:2", 2, 63, 22, 15),
        ("rm:2", 3, 26, 10, 8),
        ("kerdock", 2, 31, 6, 15),
        ("preparata", 2, 31, 26, 3),
    ];
    for (name, p, n, k, d) in members {
        let family: Family = name.parse().unwrap();
        assert_eq!(family.to_string(), name);
        for ring in [ring(p, 1, n), ring(p, 3, n), p_adic_ring(p, 5, n)] {
            let ideal = family.ideal(&ring).unwrap();
            assert_eq!(ideal.code_type().blocks(), [(0, k)], "{name}");
            assert!(
                ring.base().is_p_adic() || distance(&Code::cyclic(ideal), Metric::Hamming) == Some(d),
                "{name} {ring:?}"
            );
        }
    }
    for (name, p, n) in [
        ("hamming", 2, 9),
        ("hamming", 3, 4),
        ("golay", 2, 7),
        ("qr", 2, 11),
        ("qr", 2, 15),
        ("bch:9", 2, 7),
        ("rm:3", 2, 7),
        ("kerdock", 3, 8),
    ] {
        assert!(name.parse::<Family>().unwrap().ideal(&ring(p, 2, n)).is_err(), "{name} {p} {n}");
    }
    assert!(["bch", "bch:x", "rm:1:2", "qr:1", ""].iter().all(|name| name.parse::<Family>().is_err()));
}

#[test]
fn the_listed_bch_codes_are_distinct_and_have_their_run_of_roots() {
    for ring in [ring(2, 2, 63), ring(3, 1, 26), ring(2, 2, 1)] {
        let mut seen = Vec::new();
        for family in Family::available(&ring) {
            let ideal = family.ideal(&ring).unwrap();
            if let Family::Bch { delta, .. } = family {
                let (run, gr) = (ideal.consecutive_roots(), ring.galois_ring(ring.factor_of_root(1)));
                assert!(run.count + 1 >= delta && !seen.contains(&ideal));
                for root in (0..run.count).map(|i| gr.pow(&gr.xi(), &(run.first + i * run.step).into())) {
                    let horner = |sum: Poly, c| &gr.mul(&sum, &root) + &Poly::monomial(ring.residues(), &c, 0);
                    assert!(
                        ideal
                            .generator()
                            .coefficients()
                            .iter()
                            .rev()
                            .fold(Poly::zero(ring.residues()), horner)
                            .is_zero()
                    );
                }
                seen.push(ideal);
            }
        }
        assert_eq!(seen.len(), ring.factors().len() - 1);
    }
}

#[test]
fn qr_idempotents_are_those_of_the_ideals() {
    for ((p, n), a) in iproduct!([(2, 7), (2, 17), (2, 23), (2, 31), (3, 11), (3, 13), (5, 19), (7, 3)], [1, 2, 70]) {
        let ring = ring(p, a, n);
        let found = ring.qr_idempotents().unwrap();
        let signed_n = if n % 4 == 1 { n as i64 } else { -(n as i64) };
        assert_eq!(ring.residues().mul(&found.root, &found.root), ring.residues().int(signed_n));
        for (family, coefficients) in
            [(Family::QuadraticResidue, &found.odd), (Family::QuadraticResidueEven, &found.even)]
        {
            let (ideal, e) = (family.ideal(&ring).unwrap(), ring.qr_polynomial(coefficients));
            assert_eq!(
                (ring.mul(&e, &e), Ideal::principal(&ring, &e), ideal.idempotent()),
                (e.clone(), ideal, Some(e))
            );
        }
    }
}

#[test]
fn galois_rings_obey_their_definitions() {
    let mut rng = Rng::with_seed(8);
    let primitive = [(2, 1, 1), (2, 5, 3), (3, 4, 2), (2, 70, 4), (5, 2, 1)]
        .map(|(p, a, m)| GaloisRing::new(Base::finite(p, a).unwrap(), m).unwrap());
    for gr in primitive.into_iter().chain([ring(2, 6, 9).galois_ring(2)]) {
        let (residues, size) = (gr.residues(), gr.field_size());
        let set = gr.teichmuller_set().collect_vec();
        assert!(set.iter().all_unique() && size == set.len().into() && set.iter().all(|t| gr.pow(t, &size) == *t));
        assert_eq!(set.iter().filter_map(|t| gr.log_xi(t)).count(), gr.order_of_xi());
        for _ in 0..10 {
            let u = Poly::new(random_word(residues, gr.degree(), &mut rng));
            assert_eq!(gr.teichmuller(&u), (0..residues.a()).fold(u.clone(), |t, _| gr.pow(&t, &size)));
            let digits = gr.digits(&u).collect_vec();
            assert!(digits.iter().all(|digit| set.contains(digit)) && gr.from_digits(&digits) == u);
            let powers = digits.iter().map(|digit| gr.pow(digit, &residues.p().into())).collect_vec();
            assert_eq!(gr.frobenius(&u), gr.from_digits(&powers));
            assert_eq!(gr.inverse(&u).map(|v| gr.mul(&u, &v).is_one()), (!digits[0].is_zero()).then_some(true));
        }
    }
}

#[test]
fn the_ring_is_the_product_of_its_components() {
    let mut rng = Rng::with_seed(9);
    for ring in [ring(2, 2, 7), ring(3, 41, 8), ring(5, 1, 1)].iter().cycle().take(30) {
        let u = Poly::new(random_word(ring.residues(), ring.n(), &mut rng));
        assert_eq!(ring.from_components(&ring.components(&u)).unwrap(), u);
        assert_eq!(ring.inverse(&u).map(|v| ring.mul(&u, &v).is_one()), ring.is_unit(&u).then_some(true));
    }
}

#[test]
fn gray_images_are_linear_just_when_their_words_say_so() {
    let mut rng = Rng::with_seed(10);
    let (base, mut kinds) = (Base::finite(2, 2).unwrap(), Vec::new());
    for code in (0..20).map(|i| random_rows(&base, i % 4, 5, &mut rng)).chain([self_dual_lift(&ring(2, 2, 7))]) {
        let words =
            naive::words(&code).into_iter().map(|word| hensel::algebra::Vector::from_ints(base.residues(), word));
        let images = words.map(|word| naive::word(&gray_map(&word).unwrap())).collect_vec();
        let image = code.gray_image().unwrap();
        assert_eq!((image.length, 1 << image.log_size), (images[0].len(), images.len()));
        assert_eq!(image.nonlinear_pair.is_none(), naive::span(2, image.length, images.clone()).len() == images.len());
        kinds.push(image.nonlinear_pair.is_none());
    }
    assert!(kinds.contains(&true) && kinds.last() == Some(&false));
}

#[test]
fn construction_a_gives_the_leech_lattice_and_others() {
    let leech = ConstructionA::new(&self_dual_lift(&ring(2, 2, 23))).unwrap();
    let minimal = leech.minimal_vectors().unwrap();
    assert!(leech.is_even() && leech.is_unimodular());
    assert_eq!((minimal.norm, minimal.count), ((4u32.into(), BigUint::ONE), 196_560));
    // The even-weight code gives D6, scaled to norm 1, and a huge q gives the root lattice A6 in a hyperplane.
    let d6 =
        ConstructionA::new(&Code::cyclic(Ideal::whole(&ring(2, 1, 5))).extended(Extension::ZeroSum).unwrap()).unwrap();
    assert!(!d6.is_integral() && d6.determinant() == (BigUint::ONE, 16u32.into()));
    assert_eq!(d6.minimal_vectors().unwrap().count, 60);
    let a6 = ConstructionA::new(&Code::cyclic(Ideal::free(&ring(2, 80, 7), |i| i == 0))).unwrap();
    assert_eq!(a6.minimal_vectors().unwrap().count, 42);
}
