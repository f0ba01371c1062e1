//! Hamming distance over the p-adic integers.

use hensel::algebra::distance::{Bounds, Method, Search};
use hensel::algebra::{Base, Code, Control, Exponent, Extension, Ideal, Metric};
use num_bigint::BigInt;

use crate::support::*;

fn hamming(code: &Code, method: Method) -> Bounds {
    let bounds = search(code, Metric::Hamming, method).unwrap().unwrap();
    assert!(bounds.exact().is_some());
    bounds
}

#[test]
fn distances_match_the_reference_with_and_without_theorems() {
    for line in reference("p-adic") {
        let ring = p_adic_ring(number(&line["p"]), 32, number(&line["n"]) as usize);
        let code = Code::cyclic(ideal_of(&ring, &line));
        let extended = code.extended(Extension::ZeroSum).unwrap();
        for method in [Method::Auto, Method::Columns] {
            assert_eq!(hamming(&code, method).upper, number(&line["hamming"]).into(), "{line} {method:?}");
        }
        assert_eq!(hamming(&extended, Method::Auto).upper, hamming(&extended, Method::Columns).upper, "{line}");
    }
}

#[test]
fn the_three_extended_codes_are_mds_unlike_their_projections() {
    for (p, n, p_adic, finite) in [(2, 7, 5u32, 4), (2, 23, 13, 8), (3, 11, 7, 6)] {
        let code = self_dual_lift(&p_adic_ring(p, 32, n));
        assert_eq!(hamming(&code, Method::Columns).upper, p_adic.into());
        assert!(hamming(&code, Method::Auto).reason.contains("Chebotarev"));
        assert_eq!(distance(&self_dual_lift(&ring(p, 32, n)), Metric::Hamming), Some(finite));
    }
}

#[test]
fn what_vanishes_only_to_the_precision_is_not_zero() {
    let deep = BigInt::ONE << 200u8;
    let rows = vec![[1, 1, 1, 1].map(BigInt::from).to_vec(), vec![0.into(), deep.clone(), 2 * deep, 1.into()]];
    let upper = |code: &Code| {
        Search::new(code, Metric::Hamming).run(&Control::new(), |_| {}).unwrap().unwrap().bounds.exact().cloned()
    };
    assert_eq!(upper(&Code::from_rows(&Base::p_adic(2, 8).unwrap(), 4, rows).unwrap()), Some(3u32.into()));
    // Finite exponents change the lattice and not its supports.
    let ideal =
        Ideal::new(&p_adic_ring(2, 32, 15), [Exponent::Infinite, 3.into(), 0.into(), 5.into(), Exponent::Infinite])
            .unwrap();
    assert_eq!(hamming(&Code::cyclic(ideal), Method::Auto).upper, 2u32.into());
    let sum_of_rows = vec![[1, 2, 3, 5, 7].map(BigInt::from).to_vec(), [2, 4, 6, 1, 1].map(BigInt::from).to_vec()];
    assert_eq!(
        hamming(&Code::from_rows(&Base::p_adic(3, 8).unwrap(), 5, sum_of_rows).unwrap(), Method::Auto).upper,
        2u32.into()
    );
}
