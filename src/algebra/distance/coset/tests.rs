//! Each method alone against every word of the coset.

use itertools::{Itertools, iproduct};

use super::costs::{Rung, Way};
use super::windows::{Sweep, Window};
use super::*;
use crate::algebra::linear::Matrix;
use crate::algebra::numbers::{Vector, Zq};

/// Rows of mixed valuations, some of them sparse, so that ties and overlapping windows are common.
fn random_form(ring: &Zq, rng: &mut fastrand::Rng) -> StandardForm {
    let most_rows = (11 / ring.modulus().bits() as usize + 1).min(7);
    let (length, is_free) = (rng.usize(1..=9), rng.bool());
    let rows = (0..rng.usize(..=most_rows)).map(|_| {
        let mut row = Vector::random(ring, length, rng);
        (0..rng.usize(..=length / 2)).for_each(|_| row.set(rng.usize(..length), &BigUint::ZERO));
        row.scaled(&ring.p_power(if is_free { 0 } else { rng.u32(..ring.a()) }))
    });
    StandardForm::new(&Matrix::new(ring, length, rows.collect_vec()))
}

fn coset(form: &StandardForm, word: &Vector) -> Vec<Vector> {
    let ring = word.ring();
    let orders = form.valuations().iter().map(|v| 0..ring.p().pow(ring.a() - v));
    let member = |message: Vec<u64>| {
        let mut sum = form.basis().combination(message.into_iter().map(Into::into));
        sum.add_multiple(&BigUint::ONE, word);
        sum
    };
    orders.multi_cartesian_product().map(member).collect()
}

/// Holds every bound on the way, and the outcome, against the `words` of the coset.
fn check(approach: &mut dyn Approach, words: &[Vector], metric: Metric) -> bool {
    let lightest = words.iter().min_set_by_key(|word| metric.weight(word));
    let (least, mut nearest) = (metric.weight(lightest[0]), Nearest::new(words[0].clone(), metric));
    while !nearest.is_settled() {
        approach.step(&mut nearest).unwrap();
        assert!(*nearest.lower() <= least, "{metric} {:?}", words[0]);
    }
    assert!(lightest.contains(&nearest.error()) && *nearest.weight() == least, "{metric} {:?}", words[0]);
    assert_eq!(nearest.rival().is_some(), lightest.len() > 1, "{metric} {:?}", words[0]);
    assert!(nearest.rival().is_none_or(|rival| lightest.contains(&rival) && rival != nearest.error()));
    lightest.len() > 1
}

#[test]
fn each_method_finds_the_lightest_words_and_their_ties() {
    let (mut rng, mut ties) = (fastrand::Rng::with_seed(14), 0);
    let rings = [(2, 1), (3, 1), (2, 2), (5, 1), (2, 3), (3, 2), (13, 1), (2, 4), (5, 2), (3, 3)];
    for ((p, a), metric, _) in iproduct!(rings, Metric::ALL, 0..12) {
        let ring = Zq::new(p, a).unwrap();
        let form = random_form(&ring, &mut rng);
        let Cosets { costs, windows, lattice } = &Cosets::new(form.clone(), metric);
        for _ in 0..3 {
            let words = coset(&form, &Vector::random(&ring, form.basis().columns(), &mut rng));
            ties += usize::from(check(&mut Climb::new(windows, costs, 1), &words, metric));
            if costs.has_supports() {
                check(&mut Supports::new(&form, costs), &words, metric);
            }
            if costs.has_lattice() && words[0].len() <= 6 {
                check(&mut Balls::new(&form, lattice, costs), &words, metric);
            }
        }
    }
    assert!(ties > 100);
}

#[test]
fn a_packed_sweep_meets_the_same_words_as_the_walk_however_it_is_cut() {
    let mut rng = fastrand::Rng::with_seed(15);
    let shapes = [(2, 1, 16, 5), (3, 1, 9, 4), (2, 2, 8, 4), (3, 2, 4, 6), (2, 5, 3, 2)];
    for ((p, a, rank, level), metric) in iproduct!(shapes, Metric::ALL) {
        let ring = Zq::new(p, a).unwrap();
        let rows = (0..rank).map(|_| Vector::random(&ring, 2 * rank + 4, &mut rng)).collect_vec();
        let form = StandardForm::new(&Matrix::new(&ring, 2 * rank + 4, rows));
        let costs = &Costs::new(&ring, metric, &form.code_type(), 2 * rank + 4);
        let window = &Window::new(form);
        for _ in 0..4 {
            let start = &walk::reduced(window.form(), &Vector::random(&ring, 2 * rank + 4, &mut rng));
            let sweep = |way, cost, threads| {
                let (rung, kept) = (&Rung { level: Some(level), messages: 100.0, cost, way }, &OnceLock::new());
                let mut nearest = Nearest::new(start.clone(), metric);
                Sweep { window, start, rung, kept, costs, threads }.run(&mut nearest).unwrap();
                nearest
            };
            let (walked, whole) = (sweep(Way::Walk, 0.0, 1), sweep(Way::Packed, 0.0, 1));
            for packed in [&whole, &sweep(Way::Kept, 0.0, 1)] {
                assert_eq!((packed.weight(), packed.rival().is_some()), (walked.weight(), walked.rival().is_some()));
            }
            for cut in [sweep(Way::Packed, 1e8, 1), sweep(Way::Packed, 1e8, 3)] {
                assert_eq!((cut.error(), cut.rival()), (whole.error(), whole.rival()), "{ring:?} {metric}");
            }
        }
    }
}
