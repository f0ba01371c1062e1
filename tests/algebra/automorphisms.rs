//! Automorphism groups against known orders and a trial of every monomial map.

use fastrand::Rng;
use hensel::algebra::{Base, Code, Extension, Family, Ideal, Monomial, Vector, projective_order};
use itertools::{Itertools, iproduct};
use num_bigint::{BigInt, BigUint};

use crate::support::*;

#[test]
fn the_three_maps_generate_psl2_on_any_extended_qr_code() {
    for ((p, n), a) in
        iproduct!([(2, 7), (2, 17), (2, 23), (2, 31), (3, 11), (3, 13), (5, 11), (7, 3), (11, 5)], [1, 2, 40])
    {
        let qr = Code::cyclic(Family::QuadraticResidue.ideal(&ring(p, a, n)).unwrap());
        for code in
            [Extension::ZeroSum, Extension::SelfDual].into_iter().filter_map(|extension| qr.extended(extension).ok())
        {
            let maps = code.qr_automorphisms().unwrap();
            assert!(maps.iter().all(|map| map.preserves(&code).unwrap()));
            assert_eq!(projective_order(&maps).unwrap(), (n * (n * n - 1) / 2).into(), "{code:?}");
        }
        assert!(qr.qr_automorphisms().is_err());
    }
}

#[test]
fn full_groups_have_their_known_orders() {
    let p_adic = [(2, 7, 168), (3, 11, 660), (2, 23, 6072)].map(|(p, n, order)| (p_adic_ring(p, 4, n), order));
    // AGL3(2), M12, M24, and the octacode's group 2.1344 with ±1 divided out.
    let finite = [(2, 1, 7, 1344), (3, 1, 11, 95040), (2, 1, 23, 244_823_040u32), (2, 2, 7, 1344)]
        .map(|(p, a, n, order)| (ring(p, a, n), order));
    for (ring, order) in p_adic.into_iter().chain(finite) {
        let code = self_dual_lift(&ring);
        let group = code.automorphism_group().unwrap();
        assert_eq!(group.projective_order(), Some(order.into()), "{ring:?}");
        assert!(group.generators.iter().all(|map| map.preserves(&code).unwrap()));
    }
}

#[test]
fn groups_match_a_trial_of_every_map() {
    let mut rng = Rng::with_seed(12);
    for ((p, a, length), rows) in
        iproduct!([(2, 1, 5), (2, 2, 4), (3, 1, 4), (2, 3, 3), (3, 2, 3), (5, 1, 3)].repeat(2), 0..4)
    {
        let code = random_rows(&Base::finite(p, a).unwrap(), rows, length, &mut rng);
        let units = (1..p.pow(a)).filter(|x| x % p != 0).collect_vec();
        let diagonals =
            (1..length).map(|_| units.clone()).multi_cartesian_product().map(|rest| [vec![1], rest].concat());
        let maps = iproduct!((0..length).permutations(length), diagonals);
        let maps = maps.map(|(images, factors)| {
            Monomial::new(images, Vector::from_ints(code.base().residues(), factors)).unwrap()
        });
        let mut kept = maps.filter(|map| map.preserves(&code).unwrap()).collect_vec();
        let order = BigUint::from(kept.len());
        assert_eq!(code.automorphism_group().unwrap().projective_order().as_ref(), Some(&order), "{code:?}");
        rng.shuffle(&mut kept);
        assert_eq!(projective_order(&kept[..kept.len().min(24)]).unwrap(), order, "{code:?}");
    }
}

fn assert_group(code: &Code, permutations: u128, diagonals: u128) {
    let group = code.automorphism_group().unwrap();
    assert_eq!((&group.permutations, group.diagonals), (&permutations.into(), Some(diagonals.into())), "{code:?}");
    assert!(group.generators.iter().all(|map| map.preserves(code).unwrap()), "{code:?}");
    let ones = Vector::from_ints(code.base().residues(), vec![1; code.length()]);
    let plain = group.generators.iter().map(|map| Monomial::new(map.images().to_vec(), ones.clone()).unwrap());
    assert_eq!(projective_order(&plain.collect_vec()).unwrap(), group.permutations, "{code:?}");
    assert!(group.nodes < 2000, "{} steps for {code:?}", group.nodes);
}

#[test]
fn deep_digits_and_repeated_columns_are_seen() {
    let cyclic = |p, a, n, exponents: &[u32]| Code::cyclic(Ideal::new(&ring(p, a, n), exponents.to_vec()).unwrap());
    // Three classes of five equal columns.
    let code = cyclic(2, 4, 15, &[0, 3, 4, 4, 4]);
    assert_group(&code, 6 * 120u128.pow(3), 4);
    assert_group(&code.dual().unwrap(), 6 * 120u128.pow(3), 4);
    // Every monomial map preserves 8 times the whole space.
    assert_group(&cyclic(2, 6, 3, &[3, 3]), 6, 32 * 32);
    // The Hamming code in the top digit: the other digits of each factor are free.
    assert_group(&cyclic(2, 10, 7, &[9, 10, 9]), 168, 512u128.pow(6));
}

/// The polynomials of degree below k at these points, where `None` is infinity, each column times a random unit.
fn reed_solomon(p: u64, k: u32, points: &[Option<u64>], rng: &mut Rng) -> Code {
    let units = points.iter().map(|_| rng.u64(1..p)).collect_vec();
    let row = |i: u32| {
        let value = |x: &Option<u64>| x.map_or(BigInt::from(i == k - 1), |x| BigInt::from(x).pow(i));
        points.iter().zip(&units).map(|(x, unit)| value(x) * unit).collect()
    };
    Code::from_rows(&Base::finite(p, 1).unwrap(), points.len(), (0..k).map(row).collect()).unwrap()
}

/// For 2 ≤ k ≤ n - 2, the group of a Reed-Solomon code is the stabilizer of its points in PGL2(p).
#[test]
fn mds_codes_are_told_apart_by_their_values() {
    let mut rng = Rng::with_seed(5);
    assert_group(&Code::cyclic(Family::Bch { delta: 11, first: 1 }.ideal(&ring(13, 1, 12)).unwrap()), 24, 1);
    let line = |p| (0..p).map(Some).chain([None]).collect_vec();
    for k in [2, 3, 4, 11] {
        assert_group(&reed_solomon(13, k, &line(13), &mut rng), 12 * 13 * 14, 1);
        assert_group(&reed_solomon(13, k, &line(13)[..13], &mut rng), 12 * 13, 1);
    }
    assert_group(&reed_solomon(23, 3, &line(23)[1..23], &mut rng), 44, 1);
    // Only x -> 23 - x keeps 0, 1, ..., 23 mod a large prime.
    assert_group(&reed_solomon((1 << 61) - 1, 3, &line(24)[..24], &mut rng), 2, 1);
}
