//! Listings by weight against all the words, sorted.

use std::collections::HashSet;

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use super::*;
use crate::algebra::{Base, CyclicRing, Extension, Family, Matrix, Zq};

fn random_code(ring: &Zq, least_valuation: u32, rng: &mut Rng) -> Code {
    let (length, rows) = (rng.usize(1..=6), rng.usize(0..=3));
    let row = |_| {
        let valuation = if rng.bool() { least_valuation } else { rng.u32(least_valuation..ring.a()) };
        Vector::random(ring, length, rng).scaled(&ring.p_power(valuation))
    };
    Code::from_matrix(&Matrix::new(ring, length, (0..rows).map(row)))
}

#[test]
fn words_come_once_each_by_ascending_weight_however_few_may_be_held() {
    let mut rng = Rng::with_seed(1);
    let rings = [(2, 1, 0), (2, 2, 0), (2, 3, 0), (3, 2, 0), (7, 1, 0), (2, 20, 18), (2, 64, 62), (3, 50, 48)];
    for ((p, a, least_valuation), metric, _) in iproduct!(rings, Metric::ALL, 0..8) {
        let code = random_code(&Zq::new(p, a).unwrap(), least_valuation, &mut rng);
        let all = code.words().unwrap().collect_vec();
        let max_weight = rng.bool().then(|| metric.weight(&all[rng.usize(..all.len())]));
        let most_wanted = [0, 5, 40, usize::MAX][rng.usize(..4)];
        let mut listed = Vec::new();
        let listing = ByWeight { code: &code, metric, max_weight: max_weight.as_ref(), most_wanted, threads: 1 };
        let outcome = listing.run(&Control::new(), |event| {
            if let Listed::Word { word, weight } = event {
                assert_eq!(metric.weight(&word), *weight);
                listed.push(word);
            }
            ControlFlow::Continue(())
        });
        assert_eq!(outcome, Ok(()));
        assert!(listed.iter().map(|word| metric.weight(word)).is_sorted() && listed.iter().all_unique());
        let is_light = |word: &Vector| max_weight.as_ref().is_none_or(|most| metric.weight(word) <= *most);
        assert_eq!(HashSet::from_iter(listed), all.into_iter().filter(is_light).collect::<HashSet<_>>(), "{code:?}");
    }
}

fn extended(family: Family, n: usize) -> Code {
    let ring = CyclicRing::new(Base::finite(2, 2).unwrap(), n).unwrap();
    Code::cyclic(family.ideal(&ring).unwrap()).extended(Extension::ZeroSum).unwrap()
}

#[test]
fn the_lightest_words_say_how_far_they_are_complete() {
    let octacode = extended(Family::Hamming, 7);
    for (limit, count, is_complete, up_to) in
        [(0, 0, false, 5u32), (111, 111, false, 5), (112, 112, false, 7), (255, 255, true, 16), (999, 255, true, 16)]
    {
        let lightest = octacode.lightest_words(Metric::Lee, limit, 1, &Control::new()).unwrap();
        assert_eq!((lightest.words.len(), lightest.is_complete), (count, is_complete));
        assert_eq!((lightest.complete_up_to, lightest.stopped_by), (up_to.into(), None));
    }
    let stopped = Control::new();
    stopped.cancel();
    let lightest = octacode.lightest_words(Metric::Lee, 999, 1, &stopped).unwrap();
    assert_eq!((lightest.is_complete, lightest.stopped_by), (false, Some(Error::Cancelled)));
}

#[test]
fn the_lightest_words_of_the_preparata_code_do_not_depend_on_the_threads() {
    let code = extended(Family::Preparata, 31);
    let [alone, together] =
        [1, 3].map(|threads| code.lightest_words(Metric::Lee, 41_700, threads, &Control::new()).unwrap());
    assert_eq!(alone, together);
    let form = code.standard_form().unwrap();
    assert!(alone.words.iter().all_unique() && alone.words.iter().step_by(97).all(|word| form.contains(word)));
    let weights = alone.words.iter().map(|word| Metric::Lee.weight(word)).dedup_with_count();
    assert_eq!(weights.collect_vec(), [(41_664, 6u32.into()), (36, 8u32.into())]);
}
