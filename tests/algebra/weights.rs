//! Weight distributions against reference values and a listing of all words.

use fastrand::Rng;
use hensel::algebra::{Base, Code, Control, Distribution, Extension, Family, Ideal, Metric};
use itertools::{Itertools, iproduct};

use crate::naive;
use crate::support::*;

fn distribution(code: &Code, metric: Metric) -> Distribution {
    code.weight_distribution(metric, 2, &Control::new(), |_| {}).unwrap()
}

fn counts(code: &Code, metric: Metric) -> Vec<(u64, u64)> {
    distribution(code, metric)
        .counts
        .into_iter()
        .map(|(w, count)| (w.try_into().unwrap(), count.try_into().unwrap()))
        .collect()
}

#[test]
fn lee_distributions_match_the_reference() {
    for line in reference("z4-length-7")
        .into_iter()
        .chain(reference("codes"))
        .filter(|line| line["lee_distribution"].is_array())
    {
        let expected = items(&line["lee_distribution"]).map(|pair| (number(&pair[0]), number(&pair[1]))).collect_vec();
        assert_eq!(counts(&Code::cyclic(ideal_of(&ring_of(&line), &line)), Metric::Lee), expected);
    }
}

#[test]
fn known_distributions() {
    let golay = self_dual_lift(&ring(2, 2, 23));
    assert_eq!(counts(&self_dual_lift(&ring(2, 2, 7)), Metric::Lee), [(0, 1), (6, 112), (8, 30), (10, 112), (16, 1)]);
    assert_eq!(counts(&golay, Metric::Lee)[1..4], [(12, 12144), (14, 61824), (16, 195_063)]);
    assert_eq!(counts(&golay, Metric::Euclidean)[1], (16, 98256));
    assert_eq!(
        counts(&self_dual_lift(&ring(2, 3, 7)), Metric::Hamming)[1..],
        [(4, 14), (5, 336), (6, 672), (7, 1680), (8, 1393)]
    );
    let ternary = [(6, 264), (7, 4752), (8, 11880), (9, 59840), (10, 130_680), (11, 194_832), (12, 129_192)];
    assert_eq!(counts(&self_dual_lift(&ring(3, 2, 11)), Metric::Hamming)[1..], ternary);
    let extended =
        |family: Family| Code::cyclic(family.ideal(&ring(2, 2, 31)).unwrap()).extended(Extension::ZeroSum).unwrap();
    assert_eq!(counts(&extended(Family::Kerdock), Metric::Lee), [(0, 1), (28, 1984), (32, 126), (36, 1984), (64, 1)]);
    assert_eq!(counts(&extended(Family::Preparata), Metric::Lee)[1..4], [(6, 41664), (8, 2_118_168), (10, 74_203_584)]);
}

#[test]
fn distributions_match_a_listing_of_all_words() {
    let (mut rng, mut transformed) = (Rng::with_seed(11), Vec::new());
    let shapes = [(2, 1, 9), (2, 2, 6), (2, 3, 4), (2, 4, 3), (3, 1, 6), (3, 2, 4), (5, 2, 2), (7, 1, 4), (2, 12, 1)];
    for ((p, a, length), rows) in iproduct!(shapes.repeat(2), 0..7) {
        let code = random_rows(&Base::finite(p, a).unwrap(), rows, length, &mut rng);
        let words = naive::words(&code);
        for metric in Metric::ALL {
            let weights = words.iter().map(|word| naive::weight(p, p.pow(a), metric, word)).sorted();
            assert_eq!(
                counts(&code, metric),
                weights.dedup_with_count().map(|(count, w)| (w, count as u64)).collect_vec(),
                "{code:?} {metric}"
            );
            transformed.extend(distribution(&code, metric).through_dual.then_some(metric));
        }
    }
    assert!(Metric::ALL.iter().all(|metric| transformed.contains(metric)));
}

#[test]
fn too_many_words_are_refused() {
    let refusal =
        |code: Code| code.weight_distribution(Metric::Hamming, 1, &Control::new(), |_| {}).unwrap_err().to_string();
    assert!(refusal(self_dual_lift(&ring(2, 2, 71))).contains("2^72 words"));
    assert!(refusal(Code::cyclic(Ideal::whole(&p_adic_ring(2, 8, 7)))).contains("infinitely many"));
}
