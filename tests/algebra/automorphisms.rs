//! Automorphism groups against known orders and a trial of every monomial map.

use fastrand::Rng;
use hensel::algebra::{Base, Code, Extension, Family, Monomial, Vector, projective_order};
use itertools::{Itertools, iproduct};
use num_bigint::BigUint;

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
