//! Ideals against their sets of words.

use fastrand::Rng;
use hensel::algebra::{Code, CyclicRing, Exponent, Expression, Filter, Ideal, IdealList, Vector};
use itertools::{Itertools, iproduct};
use num_bigint::{BigInt, BigUint};

use crate::naive::{self, Words};
use crate::support::*;

const INF: Exponent = Exponent::Infinite;

fn all_ideals(ring: &CyclicRing) -> Vec<Ideal> {
    IdealList::new(ring, &Filter::default(), 2).unwrap().iter().collect()
}

#[test]
fn types_and_generators_match_the_reference() {
    for line in reference("z4-length-7").into_iter().chain(reference("codes")) {
        let ring = ring_of(&line);
        let ideal = ideal_of(&ring, &line);
        let expected =
            items(&line["type"]).map(|pair| (number(&pair[0]) as u32, number(&pair[1]) as usize)).collect_vec();
        assert_eq!(ideal.code_type().blocks(), expected);
        let generator = word_of(ring.residues(), &line["generator"]);
        assert_eq!(ideal.corollary_generator().to_word(ring.n()), generator);
        assert_eq!(Ideal::generated_by(&ring, &[expression(&generator)]).unwrap(), ideal);
        assert_eq!(Ideal::principal(&ring, &ideal.generator()), ideal);
    }
}

#[test]
fn operations_match_those_on_sets_of_words() {
    for (p, a, n) in [(2, 3, 3), (3, 2, 2), (3, 1, 4), (5, 1, 4), (2, 1, 7), (2, 2, 1), (2, 2, 5)] {
        let (ring, q) = (ring(p, a, n), p.pow(a));
        let generator = |ideal: &Ideal| naive::word(&ideal.generator().to_word(n));
        let ideals = all_ideals(&ring);
        let sets = ideals.iter().map(|ideal| naive::span(q, n, naive::shifts(&generator(ideal)))).collect_vec();
        let words = |ideal: &Ideal| -> &Words { &sets[ideals.iter().position(|other| other == ideal).unwrap()] };
        assert!(sets.iter().all_unique());
        for x in &ideals {
            assert_eq!(naive::words(&Code::cyclic(x.clone())), *words(x));
            assert_eq!(x.size(), Some(words(x).len().into()));
            assert_eq!(*words(&x.dual()), naive::dual(q, n, &naive::shifts(&generator(x)).collect_vec()));
            assert_eq!(x.is_self_orthogonal(), words(x).is_subset(words(&x.dual())));
            let power = |w: &naive::Word| (0..2).fold(w.clone(), |w, _| naive::cyclic_product(q, &w, &w));
            assert_eq!(*words(&x.radical()), naive::space(q, n).filter(|w| words(x).contains(&power(w))).collect());
            for level in 0..a {
                let divided = naive::space(q, n)
                    .filter(|w| words(x).contains(&w.iter().map(|c| c * p.pow(level) % q).collect_vec()));
                let torsion: Words = divided.map(|w| w.iter().map(|c| c % p).collect()).collect();
                assert_eq!(naive::words(&Code::cyclic(x.torsion_code(level))), torsion);
            }
            let between = |low: &Ideal, high: &Ideal| {
                sets.iter().filter(|s| words(low).is_subset(s) && s.is_subset(words(high))).count()
            };
            for y in &ideals {
                assert_eq!(
                    *words(&x.sum(y)),
                    naive::span(q, n, naive::shifts(&generator(x)).chain(naive::shifts(&generator(y))))
                );
                assert_eq!(*words(&x.intersection(y)), words(x) & words(y));
                assert_eq!(
                    *words(&x.product(y)),
                    naive::span(q, n, naive::shifts(&naive::cyclic_product(q, &generator(x), &generator(y))))
                );
                assert_eq!(x.contains(y), words(y).is_subset(words(x)));
                assert_eq!(x.contains_element(&expression(&y.generator().to_word(n))).unwrap(), x.contains(y));
                assert_eq!(x.larger_covers().contains(y), between(x, y) == 2);
                assert_eq!(x.smaller_covers().contains(y), between(y, x) == 2);
            }
            let inside = iproduct!(&ideals, &ideals).filter(|(y, z)| x.contains(&y.product(z))).collect_vec();
            assert_eq!(x.is_prime(), !x.is_whole() && inside.iter().all(|(y, z)| x.contains(y) || x.contains(z)));
            assert_eq!(
                x.is_primary(),
                !x.is_whole() && inside.iter().all(|(y, z)| x.contains(y) || x.radical().contains(z))
            );
        }
    }
}

#[test]
fn any_polynomials_generate_the_span_of_their_shifts() {
    let mut rng = Rng::with_seed(2);
    for (p, a, n) in [(2, 2, 7), (2, 3, 3), (3, 2, 4), (2, 4, 1)].repeat(8) {
        let ring = ring(p, a, n);
        let mut multiple = || {
            &random_ideal(&ring, &mut rng).generator()
                * &hensel::algebra::Poly::new(random_word(ring.residues(), 2 * n, &mut rng))
        };
        let polynomials = [multiple(), multiple()];
        let ideal = Ideal::generated_by(&ring, &polynomials.each_ref().map(|f| expression(f.coefficients()))).unwrap();
        let folded = polynomials.map(|f| naive::word(&f.cyclic(n).to_word(n)));
        assert_eq!(naive::words(&Code::cyclic(ideal)), naive::span(p.pow(a), n, folded.iter().flat_map(naive::shifts)));
    }
}

#[test]
fn p_adic_generators_are_read_exactly_at_any_precision() {
    use Expression::{Factor, Integer, Lambda, Power, Product, Sum, X};
    let int = |c: i64| Integer(c.into());
    let x_to = |e: u32| Power(X.into(), e.into());
    let deep = Power(int(2).into(), 100u32.into());
    let closed =
        Sum(vec![x_to(3), Product(vec![Lambda, x_to(2)]), Product(vec![Sum(vec![Lambda, int(-1)]), X]), int(-1)]);
    let cases = [
        (Sum(vec![x_to(7), int(-1)]), [INF; 3]),
        (Sum(vec![x_to(7), int(-1), deep.clone()]), [100.into(); 3]),
        (Sum((0..7).map(x_to).collect()), [0.into(), INF, INF]),
        (Expression::from_coefficients([-1, 1, 2, 1].map(BigInt::from)), [0.into(), 2.into(), 0.into()]),
        (Sum(vec![Product(vec![Factor(0), Factor(1)]), Product(vec![int(2), Factor(1)])]), [1.into(), INF, 0.into()]),
        (closed.clone(), [0.into(), INF, 0.into()]),
        (Sum(vec![closed, deep]), [0.into(), 100.into(), 0.into()]),
        (int(0), [INF; 3]),
    ];
    for (precision, (generator, exponents)) in iproduct!([1, 3, 32], cases) {
        let ring = p_adic_ring(2, precision, 7);
        assert_eq!(
            Ideal::generated_by(&ring, std::slice::from_ref(&generator)).unwrap().exponents(),
            exponents,
            "{generator:?}"
        );
    }
}

#[test]
fn p_adic_ideals_have_free_duals_and_two_kinds_of_primes() {
    let ring = p_adic_ring(2, 4, 7);
    let p0 = Ideal::new(&ring, [1, 0, 0]).unwrap();
    assert_eq!(p0.code_type().blocks(), [(0, 6), (1, 1)]);
    assert!(p0.dual().is_zero() && p0.is_prime() && p0.size().is_none());
    let f1 = Ideal::free(&ring, |i| i == 1);
    assert!(f1.is_prime() && f1.larger_at(1).is_none());
    assert_eq!(f1.dual().exponents(), [INF, INF, 0.into()]);
    assert!(!Ideal::new(&ring, [40, 40, 40]).unwrap().is_zero());
}

#[test]
fn lifts_need_a_divisor() {
    let ring = ring(2, 3, 7);
    let lift = |coefficients: &[i64]| {
        Ideal::lift(&ring, &expression(&Vector::from_ints(ring.residues(), coefficients.to_vec())))
    };
    assert_eq!(lift(&[1, 1, 0, 1]).unwrap(), Ideal::new(&ring, [0, 3, 0]).unwrap());
    assert!(lift(&[1, 0, 0, 0, 0, 0, 0, 1]).unwrap().is_zero());
    assert!(lift(&[1]).unwrap().is_whole());
    for not_a_divisor in [&[1, 0, 1][..], &[0, 1], &[2], &[0, 0, 0, 0, 0, 0, 0, 1]] {
        assert!(lift(not_a_divisor).is_err());
    }
}

#[test]
fn filtered_lists_match_filtering_the_whole_list() {
    let rings = [ring(2, 2, 15), ring(2, 1, 7), ring(2, 4, 7), ring(3, 2, 8), ring(2, 3, 1), p_adic_ring(2, 8, 7)];
    let sizes = [None, Some(0..=0), Some(4..=9), Some(14..=15), Some(20..=u64::MAX), Some(1000..=2000)];
    for ring in rings {
        let all = all_ideals(&ring);
        assert!(all.iter().map(Ideal::exponents).tuple_windows().all(|(x, y)| x < y));
        assert!(ring.ideal_count().is_none_or(|count| count == all.len().into()));
        for (free, self_dual, prime, size) in iproduct!([false, true], [false, true], [false, true], sizes.clone()) {
            let mut filter = Filter::default();
            (filter.free, filter.self_dual, filter.prime, filter.size) = (free, self_dual, prime, size);
            let list = IdealList::new(&ring, &filter, 2).unwrap();
            let expected = all.iter().filter(|ideal| filter.accepts(ideal)).cloned().collect_vec();
            assert_eq!(list.iter().collect_vec(), expected, "{ring:?} {filter:?}");
            assert_eq!(*list.count(), expected.len().into());
            for ideal in &all {
                assert_eq!(list.position(ideal), expected.iter().position(|other| other == ideal).map(BigUint::from));
            }
            assert_eq!(list.is_complete(), list.count() == IdealList::new(&ring, &filter, 3).unwrap().count());
        }
    }
}
