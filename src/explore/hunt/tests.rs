//! Whole hunts, against a search of every generator.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::*;
use crate::algebra::distance::{Bounds, Method, Search};
use crate::algebra::{Base, Code, CodeType, Control, CyclicRing, Metric, Poly, Twist};
use crate::store::Contents;
use crate::store::tests::check_refusals_are_plain;

fn ring(p: u64, a: u32, n: usize, twist: i32) -> CyclicRing {
    CyclicRing::twisted(Base::finite(p, a).unwrap(), n, &Twist::new(twist)).unwrap()
}

fn run(hunt: Hunt) -> HuntProgress {
    hunt.run(&Control::new(), |_| {}).unwrap()
}

/// The greatest distance of each type, from all words of all generators.
fn naive(ring: &CyclicRing, index: usize, metric: Metric) -> BTreeMap<CodeType, BigUint> {
    let q = ring.residues().modulus().to_u32().unwrap();
    let elements = (0..ring.n()).map(|_| 0..q).multi_cartesian_product().map(|c| Poly::from_ints(ring.residues(), c));
    let elements = elements.collect_vec();
    let weight = |m: &Poly, c: &Poly| metric.weight(ring.mul(m, c).coefficients()).to_u32().unwrap();
    let weights = elements.iter().map(|c| elements.iter().map(|m| weight(m, c)).collect_vec()).collect_vec();
    let mut best = BTreeMap::new();
    for blocks in (0..elements.len()).combinations_with_replacement(index).skip(1) {
        let totals = (0..elements.len()).map(|m| blocks.iter().map(|&c| weights[c][m]).sum::<u32>());
        let distance = totals.filter(|&total| total > 0).min().unwrap();
        let generator = blocks.iter().map(|&c| elements[c].clone()).collect_vec();
        let code_type = Code::quasi_twisted(ring, &[generator]).unwrap().code_type().unwrap();
        let known: &mut BigUint = best.entry(code_type).or_default();
        *known = known.clone().max(distance.into());
    }
    best
}

/// The type, the witness and the distance, by the plain search.
fn check(find: &Find, metric: Metric) {
    let (code, Bounds { lower, upper, witness, .. }) = (find.code(), find.bounds().clone());
    assert_eq!(code.code_type().unwrap(), *find.code_type());
    let plain = Search::new(&code, metric).method(Method::Plain).run(&Control::new(), |_| {}).unwrap().unwrap();
    assert_eq!(plain.bounds.exact(), find.bounds().exact());
    Bounds::verified(&code, metric, lower, upper, witness, String::new()).unwrap();
}

#[test]
fn an_exhausted_hunt_has_the_best_code_of_every_type() {
    use Metric::{Euclidean, Hamming, Homogeneous, Lee};
    let cases = [
        (ring(2, 1, 7, 1), 2, Hamming),
        (ring(2, 1, 4, 1), 4, Hamming),
        (ring(2, 2, 3, 1), 2, Lee),
        (ring(2, 2, 4, 1), 1, Lee),
        (ring(2, 2, 2, 1), 2, Euclidean),
        (ring(2, 2, 2, 1), 4, Lee),
        (ring(2, 2, 2, -1), 3, Hamming),
        (ring(3, 1, 4, -1), 2, Hamming),
        (ring(5, 1, 2, 2), 3, Lee),
        (ring(2, 3, 2, 3), 2, Lee),
        (ring(2, 3, 2, 1), 2, Homogeneous),
        (ring(3, 2, 2, 4), 2, Euclidean),
        // Too large to pack.
        (ring(131, 1, 1, 1), 2, Lee),
    ];
    for (ring, index, metric) in cases {
        let outcome = run(Hunt::new(&ring, index, metric).threads(1));
        assert_eq!(outcome.ending(), Some(Ending::Exhausted));
        outcome.finds().for_each(|find| check(find, metric));
        let found = outcome.finds().map(|find| (find.code_type().clone(), find.bounds().lower.clone()));
        assert_eq!(found.collect::<BTreeMap<_, _>>(), naive(&ring, index, metric), "{ring:?}, {index}, {metric}");
    }
}

#[test]
fn a_length_is_split_in_every_way() {
    let z4 = Base::finite(2, 2).unwrap();
    let mut expected = BTreeMap::<_, BigUint>::new();
    for (n, twist) in [1, 2, 4].into_iter().cartesian_product([1, -1]) {
        for (code_type, distance) in naive(&ring(2, 2, n, twist), 4 / n, Metric::Lee) {
            let known = expected.entry(code_type).or_default();
            *known = known.clone().max(distance);
        }
    }
    let outcome = run(Hunt::of_length(&z4, 4, Metric::Lee));
    let found = outcome.finds().map(|find| (find.code_type().clone(), find.bounds().lower.clone()));
    assert_eq!(found.collect::<BTreeMap<_, _>>(), expected);
}

#[test]
fn a_sample_is_not_called_exhaustive_and_does_not_depend_on_the_threads() {
    let hunt = Hunt::new(&ring(2, 2, 9, 1), 4, Metric::Lee).seed(5).candidates(60_001);
    let [one, three] = [1, 3].map(|threads| run(hunt.clone().threads(threads)));
    assert_eq!((one.ending(), one.candidates()), (Some(Ending::LimitReached), 60_001));
    assert_eq!(one.finds().collect_vec(), three.finds().collect_vec());
    one.finds().for_each(|find| check(find, Metric::Lee));
    assert!(
        one.finds()
            .filter(|find| find.code_type().is_free() && find.code_type().rank() > 5)
            .all(|find| !find.is_exhaustive())
    );
    assert_ne!(one.finds().collect_vec(), run(hunt.seed(6)).finds().collect_vec());
}

#[test]
fn good_codes_are_reached() {
    for (ring, index, rank, distance) in [(ring(2, 2, 17, 1), 2, 9, 21u32), (ring(2, 1, 21, 1), 3, 18, 20)] {
        let hunt = Hunt::new(&ring, index, Metric::Lee).rank(rank).target(distance.into());
        let outcome = run(hunt.candidates(2_000_000));
        assert_eq!(outcome.ending(), Some(Ending::TargetReached));
        check(outcome.finds().exactly_one().ok().unwrap(), Metric::Lee);
    }
}

#[test]
fn a_code_too_hard_to_finish_keeps_its_interval() {
    let outcome = run(Hunt::new(&ring(2, 1, 128, 1), 2, Metric::Hamming).rank(128).candidates(1));
    let find = outcome.finds().exactly_one().ok().unwrap();
    assert!(find.bounds().lower < find.bounds().upper);
    assert!(!find.is_exhaustive() && find.optimal_by().is_none());
}

#[test]
fn a_hunt_without_room_for_all_types_is_not_called_exhausted() {
    let spec = HuntSpec::of_length(&Base::finite(2, 500_000).unwrap(), 1, Metric::Hamming);
    let outcome = run(Hunt::of_length(&spec.base, 1, spec.metric).candidates(2 * spec.max_types() as u64));
    assert!(outcome.has_passed_over_types && outcome.finds().count() < 2 * spec.max_types());
    assert_eq!(outcome.ending(), Some(Ending::LimitReached));
}

#[test]
fn an_interval_that_reaches_higher_stays_beside_the_best() {
    let ring = ring(2, 1, 7, 1);
    let find = |second: &[u32], lower: u32| {
        let blocks = [&[1][..], second].map(|c| Poly::from_ints(ring.residues(), c.to_vec())).to_vec();
        let word = Code::quasi_twisted(&ring, std::slice::from_ref(&blocks)).unwrap().generator_rows().get(0).unwrap();
        Find::verified(&ring, blocks, Metric::Hamming, lower.into(), Metric::Hamming.weight(&word), word).unwrap()
    };
    let mut finds = Finds::default();
    let mut offer = |find| {
        finds.offer(find);
        finds
            .in_order()
            .map(|find| [&find.bounds().lower, &find.bounds().upper].map(|d| d.to_u32().unwrap()))
            .collect_vec()
    };
    assert_eq!(offer(find(&[1], 2)), [[2, 2]]);
    assert_eq!(offer(find(&[1, 1, 0, 1], 1)), [[1, 4], [2, 2]]);
    assert_eq!(offer(find(&[1, 1], 3)), [[1, 4], [3, 3]]);
    assert_eq!(offer(find(&[1, 1, 0, 1], 3)), [[3, 4]]);
}

#[test]
fn randomly_damaged_files_are_read_or_refused_in_plain_text() {
    for text in
        [include_str!("../../../tests/data/hunt-format-1.jsonl"), include_str!("../../../tests/data/hunt-format-1.csv")]
    {
        check_refusals_are_plain(text, |path| StoredHunt::read(path, &Contents::of_file(path)?.text).map(drop));
    }
}
