//! Words, enumerators, Gray images and cuts against plain sets of words.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use hensel::algebra::{
    Base, Code, Control, Enumerator, EnumeratorKind, Extension, Family, Matrix, Metric, Vector, Zq,
    generalized_gray_map, gray_map,
};
use itertools::{Itertools, iproduct};
use num_bigint::{BigInt, BigUint};

use crate::support::{distance, random_rows, random_twisted_ideal, ring, twisted_ring};

const KINDS: [EnumeratorKind; 2] = [EnumeratorKind::Symmetrized, EnumeratorKind::Complete];

/// The closure of zero under adding rows.
fn span(code: &Code) -> HashSet<Vector> {
    let mut words = HashSet::from([Vector::zero(code.base().residues(), code.length())]);
    for row in code.generator_rows().iter() {
        let mut coset = words.iter().cloned().collect_vec();
        loop {
            coset.iter_mut().for_each(|word| word.add_multiple(&BigUint::ONE, &row));
            if words.contains(&coset[0]) {
                break;
            }
            words.extend(coset.iter().cloned());
        }
    }
    words
}

/// Rows, and ideals of any length and twist, extended or not. None has more than 1024 words.
fn small_codes(rings: &[(u64, u32)], longest: usize, each: usize, rng: &mut Rng) -> Vec<Code> {
    let mut codes = Vec::new();
    for (&(p, a), kind) in iproduct!(rings, (0..3).cycle().take(each)) {
        let (base, n) = (Base::finite(p, a).unwrap(), rng.usize(1..=longest));
        let ideal = |rng: &mut Rng| random_twisted_ideal(&twisted_ring(p, a, n, if rng.bool() { 1 } else { -1 }), rng);
        let code = match kind {
            0 => random_rows(&base, rng.usize(0..=5), n, rng),
            1 => Code::cyclic(ideal(rng)),
            _ => Code::cyclic(ideal(rng)).extended(Extension::ZeroSum).unwrap(),
        };
        if code.code_type().unwrap().log_size(&base).unwrap() <= 1024u64.ilog(p).into() {
            codes.push(code);
        }
    }
    codes
}

const RINGS: [(u64, u32); 7] = [(2, 1), (2, 2), (2, 3), (3, 1), (3, 2), (5, 1), (2, 4)];

#[test]
fn every_word_comes_once() {
    for code in small_codes(&RINGS, 8, 30, &mut Rng::with_seed(1)) {
        let (words, all) = (code.words().unwrap().collect_vec(), span(&code));
        assert!(words[0].is_zero() && words.len() == all.len());
        assert_eq!(HashSet::from_iter(words), all, "{code:?}");
    }
}

#[test]
fn shortening_and_puncturing_match_their_definitions_in_either_order() {
    let mut rng = Rng::with_seed(2);
    for code in small_codes(&RINGS, 8, 30, &mut rng) {
        let mut coordinates = (0..code.length()).collect_vec();
        rng.shuffle(&mut coordinates);
        let (kept, cut) = coordinates.split_at(rng.usize(1..=code.length()));
        let (shortened, punctured) = cut.split_at(rng.usize(..=cut.len()));
        let after = |gone: &[usize], list: &[usize]| {
            list.iter().map(|&i| i - gone.iter().filter(|&&j| j < i).count()).collect_vec()
        };
        let one_way = code.shortened(shortened).unwrap().punctured(&after(shortened, punctured)).unwrap();
        assert_eq!(code.punctured(punctured).unwrap().shortened(&after(punctured, shortened)).unwrap(), one_way);
        let staying = span(&code).into_iter().filter(|word| word.select(shortened.iter().copied()).is_zero());
        assert_eq!(
            span(&one_way),
            staying.map(|word| word.select(kept.iter().copied().sorted())).collect(),
            "{code:?}"
        );
    }
}

#[test]
fn p_adic_rows_are_shortened_exactly_and_an_ideal_anew_at_each_level() {
    let rows = |rows: &[&[i32]]| rows.iter().map(|row| row.iter().copied().map(BigInt::from).collect()).collect();
    // With one digit shown, 4 and 6 both look like 0. The words that begin with 0 are the multiples of (0, 3, -2).
    let code = Code::from_rows(&Base::p_adic(2, 1).unwrap(), 3, rows(&[&[4, 1, 0], &[6, 0, 1]])).unwrap();
    assert_eq!(code.shortened(&[0]).unwrap().integer_rows().unwrap(), rows(&[&[3, -2]]) as Vec<Vec<BigInt>>);

    let hamming = |a| Code::cyclic(Family::Hamming.ideal(&ring(2, a, 7)).unwrap());
    let lifted = hamming(1).shortened(&[0]).unwrap().over(&Base::finite(2, 3).unwrap()).unwrap();
    assert_eq!(lifted, hamming(3).shortened(&[0]).unwrap());
    assert!(lifted.over(&Base::p_adic(2, 8).unwrap()).is_err());
    for coordinates in [&[7][..], &[1, 1], &[0, 1, 2, 3, 4, 5, 6]] {
        assert!(hamming(2).punctured(coordinates).is_err());
    }
}

fn enumerator(code: &Code, kind: EnumeratorKind) -> Enumerator {
    code.enumerator(kind, 1, &Control::new(), |_| {}).unwrap()
}

fn terms(enumerator: &Enumerator) -> HashMap<Vec<u32>, BigUint> {
    enumerator.terms().iter().map(|term| (term.exponents.clone(), term.count.clone())).collect()
}

fn counted_terms(code: &Code, kind: EnumeratorKind) -> HashMap<Vec<u32>, BigUint> {
    let q = usize::try_from(code.base().residues().modulus()).unwrap();
    let variable = |x: usize| if kind == EnumeratorKind::Complete { x } else { x.min(q - x) };
    let exponents = |word: Vector| {
        let mut exponents = vec![0; (0..q).map(variable).max().unwrap() + 1];
        word.iter().for_each(|x| exponents[variable(x.try_into().unwrap())] += 1);
        exponents
    };
    span(code).into_iter().map(exponents).counts().into_iter().map(|(term, count)| (term, count.into())).collect()
}

#[test]
fn enumerators_count_the_words_and_their_transforms_those_of_the_dual() {
    let mut rng = Rng::with_seed(3);
    let mut codes = small_codes(&[(2, 1), (2, 2), (3, 1)], 6, 15, &mut rng);
    codes.extend(small_codes(&[(2, 3), (3, 2), (5, 1), (7, 1)], 3, 9, &mut rng));
    codes.extend(small_codes(&[(2, 4), (5, 2), (3, 3)], 2, 2, &mut rng));
    for (code, kind) in iproduct!(&codes, KINDS) {
        let own = enumerator(code, kind);
        assert_eq!(terms(&own), counted_terms(code, kind), "{code:?}");
        let transform = own.macwilliams(2, &Control::new(), |_| {}).unwrap();
        assert_eq!(terms(&transform), counted_terms(&code.dual().unwrap(), kind), "{code:?}");
    }
}

fn extended(family: Family, n: usize) -> Code {
    Code::cyclic(family.ideal(&ring(2, 2, n)).unwrap()).extended(Extension::ZeroSum).unwrap()
}

#[test]
fn the_enumerator_of_a_large_code_comes_through_its_dual_and_gives_its_weights() {
    for (n, kind) in [(31, EnumeratorKind::Complete), (127, EnumeratorKind::Symmetrized)] {
        let preparata = extended(Family::Preparata, n);
        let own = enumerator(&preparata, kind);
        let lee = |exponents: &[u32]| exponents.iter().zip([0, 1, 2, 1]).map(|(e, weight)| e * weight).sum::<u32>();
        let weights = own.terms().iter().map(|term| (BigUint::from(lee(&term.exponents)), term.count.clone()));
        let weights = weights.into_grouping_map().sum().into_iter().sorted().collect_vec();
        assert!(own.is_through_dual());
        assert_eq!(weights, preparata.weight_distribution(Metric::Lee, 1, &Control::new(), |_| {}).unwrap().counts);
    }
}

#[test]
fn the_generalized_gray_map_is_an_isometry_and_extends_the_gray_map() {
    for (p, a) in [(2, 1), (2, 2), (2, 4), (3, 2), (3, 3), (5, 2), (7, 1)] {
        let ring = Zq::new(p, a).unwrap();
        let image = |x: u64| generalized_gray_map(&Vector::from_ints(&ring, [x])).unwrap();
        for (x, y) in iproduct!(0..p.pow(a), 0..p.pow(a)) {
            let differing = image(x).iter().zip(image(y).iter()).filter(|(u, v)| u != v).count();
            assert_eq!(Metric::Homogeneous.symbol_weight(&ring, &ring.sub(&x.into(), &y.into())), differing.into());
        }
    }
    let word = Vector::from_ints(&Zq::new(2, 2).unwrap(), [0, 1, 2, 3]);
    assert_eq!(generalized_gray_map(&word), gray_map(&word));
    assert!(generalized_gray_map(&Vector::zero(&Zq::new(2, 64).unwrap(), 1)).is_err());
}

#[test]
fn gray_rank_and_kernel_match_the_set_of_images() {
    let mut nonlinear = 0;
    for code in small_codes(&[(2, 2)], 15, 400, &mut Rng::with_seed(4)) {
        let bits = |word: &Vector| gray_map(word).unwrap().iter().fold(0u64, |bits, x| bits << 1 | u64::from(x.bit(0)));
        let images: HashSet<u64> = span(&code).iter().map(bits).collect();
        let mut basis = Vec::new();
        for &image in &images {
            let rest = basis.iter().fold(image, |rest: u64, row| rest.min(rest ^ row));
            basis.extend((rest != 0).then_some(rest));
        }
        let found = code.gray_image().unwrap();
        assert_eq!(found.rank, basis.len() as u64, "{code:?}");
        let keeps = |x: &&u64| 1 << basis.len() == images.len() || images.iter().all(|y| images.contains(&(*x ^ y)));
        assert_eq!(1 << found.kernel, images.iter().filter(keeps).count(), "{code:?}");
        nonlinear += usize::from(found.nonlinear_pair.is_some());
    }
    assert!(nonlinear > 20, "{nonlinear}");
}

#[test]
fn the_shift_of_an_ideal_does_not_change_its_gray_rank_and_kernel() {
    let (mut rng, mut nonlinear) = (Rng::with_seed(5), 0);
    for (n, twist, _) in iproduct!([21, 30, 56, 63, 64, 65, 70], [1, -1], 0..4) {
        let code = Code::cyclic(random_twisted_ideal(&twisted_ring(2, 2, n, twist), &mut rng));
        let code = if rng.bool() { code.extended(Extension::ZeroSum).unwrap() } else { code };
        let rows: Matrix = code.generator_matrix().unwrap();
        let [cyclic, plain] = [code, Code::from_matrix(&rows)].map(|code| code.gray_image().unwrap());
        assert_eq!((cyclic.rank, cyclic.kernel), (plain.rank, plain.kernel));
        nonlinear += usize::from(cyclic.nonlinear_pair.is_some());
    }
    assert!(nonlinear > 10, "{nonlinear}");
}

#[test]
fn the_goethals_codes_and_their_duals_have_their_known_types_and_distances() {
    for (n, m, dual_distance) in [(31, 5, 24), (127, 7, 112)] {
        let [goethals, dual] = [Family::Goethals, Family::DelsarteGoethals(1)].map(|family| extended(family, n));
        assert_eq!(goethals.code_type().unwrap().blocks(), [(0, n - 2 * m), (1, m)]);
        assert_eq!(dual.code_type().unwrap().blocks(), [(0, m + 1), (1, m)]);
        assert!(goethals.generator_matrix().unwrap().is_orthogonal_to(&dual.generator_matrix().unwrap()));
        assert_eq!([goethals, dual].map(|code| distance(&code, Metric::Lee)), [Some(8), Some(dual_distance)]);
        assert_eq!(extended(Family::DelsarteGoethals(0), n), extended(Family::Kerdock, n));
    }
    // The last of them has the distance of the second-order Reed-Muller code.
    assert_eq!(distance(&extended(Family::DelsarteGoethals(2), 31), Metric::Lee), Some(16));
    for (name, a, n) in [("goethals", 2, 15), ("goethals", 3, 31), ("goethals", 2, 1), ("delsarte-goethals:3", 2, 31)] {
        let family: Family = name.parse().unwrap();
        assert!(family.to_string() == name && family.ideal(&ring(2, a, n)).is_err());
    }
}
