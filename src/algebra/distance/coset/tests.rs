//! Each method alone against every word of the coset.

use itertools::{Itertools, iproduct};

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
