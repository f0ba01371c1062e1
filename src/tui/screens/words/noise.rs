//! Random errors of a given weight. Each has that weight exactly, but not all are equally likely.

use fastrand::Rng;
use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::algebra::{Metric, Vector, Zq};

/// A sum of squares can come out wrong at its last terms, so it is tried this often.
const TRIES: u32 = 200;

/// An error of `length` that is zero outside `places`; `None` if none of this weight was found.
pub fn random_error(
    ring: &Zq,
    length: usize,
    mut places: Vec<usize>,
    metric: Metric,
    weight: &BigUint,
    rng: &mut Rng,
) -> Option<Vector> {
    let room = places.len();
    let symbols = match metric {
        Metric::Lee => magnitudes(ring, room, weight, 1, 1, rng),
        // Each try strays further from equal shares.
        Metric::Euclidean => (1..=TRIES).find_map(|tries| magnitudes(ring, room, weight, 2, 1 + tries / 20, rng)),
        Metric::Homogeneous if ring.a() > 1 => of_two_weights(ring, room, weight, rng),
        Metric::Hamming | Metric::Homogeneous => {
            let count = weight.to_usize().filter(|&count| count <= room)?;
            Some((0..count).map(|_| symbol(ring, rng, |x| !x.is_zero())).collect())
        }
    }?;
    rng.shuffle(&mut places);
    let mut error = Vector::zero(ring, length);
    for (place, x) in places.into_iter().zip(symbols) {
        error.set(place, &if rng.bool() { ring.neg(&x) } else { x });
    }
    Some(error)
}

/// At least half of all symbols must be wanted.
fn symbol(ring: &Zq, rng: &mut Rng, is_wanted: impl Fn(&BigUint) -> bool) -> BigUint {
    std::iter::repeat_with(|| Vector::random(ring, 1, rng).get(0)).find(is_wanted).expect("the draws never end")
}

/// At most `room` numbers up to q/2 whose `power`s sum to `weight`. Most are as small as the room allows, and the
/// others up to `spread` larger. That many of the last places are kept for what is left over.
fn magnitudes(
    ring: &Zq,
    room: usize,
    weight: &BigUint,
    power: u32,
    spread: u32,
    rng: &mut Rng,
) -> Option<Vec<BigUint>> {
    let (largest, mut left, mut chosen) = (ring.modulus() / 2u32, weight.clone(), Vec::new());
    while !left.is_zero() && chosen.len() < room {
        let share = left.div_ceil(&BigUint::from((room - chosen.len()).saturating_sub(spread as usize - 1).max(1)));
        let x = share.nth_root(power) + if rng.u8(..3) == 0 { rng.u32(1..=spread) } else { 0 };
        let x = x.min(left.nth_root(power)).min(largest.clone());
        left -= x.pow(power);
        chosen.push(x);
    }
    left.is_zero().then_some(chosen)
}

/// For a > 1 the nonzero multiples of p^(a-1) have one homogeneous weight, and the other nonzero symbols another.
fn of_two_weights(ring: &Zq, room: usize, weight: &BigUint, rng: &mut Rng) -> Option<Vec<BigUint>> {
    let top = ring.p_power(ring.a() - 1);
    let light = Metric::Homogeneous.symbol_weight(ring, &BigUint::ONE);
    let with_heavy = |heavy_count: usize| {
        let (light_count, rest) = (weight - &top * heavy_count).div_rem(&light);
        let light_count = light_count.to_usize().filter(|&count| rest.is_zero() && count <= room - heavy_count)?;
        Some((heavy_count, light_count))
    };
    let counts = (0..=room).take_while(|&count| &top * count <= *weight).filter_map(with_heavy).collect_vec();
    let (heavy_count, light_count) = rng.choice(counts)?;
    let mut symbols = (0..heavy_count).map(|_| &top * rng.u64(1..ring.p())).collect_vec();
    symbols.extend((0..light_count).map(|_| symbol(ring, rng, |x| !(x % &top).is_zero())));
    Some(symbols)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn there_is_an_error_of_each_weight_that_a_word_has_and_of_no_other() {
        let mut rng = Rng::with_seed(1);
        let rings = [(2, 1), (2, 2), (2, 3), (3, 2), (7, 1)].map(|(p, a)| Zq::new(p, a).unwrap());
        for (ring, metric) in rings.iter().cartesian_product(Metric::ALL) {
            let symbols = 0..ring.modulus().to_u64().unwrap();
            let words = std::iter::repeat_n(symbols, 3).multi_cartesian_product();
            let weights: BTreeSet<_> = words.map(|word| metric.weight(&Vector::from_ints(ring, word))).collect();
            for weight in (0..60u32).map(BigUint::from) {
                let error = random_error(ring, 5, vec![0, 2, 3], metric, &weight, &mut rng);
                assert_eq!(error.is_some(), weights.contains(&weight), "{ring:?} {metric} {weight}");
                if let Some(error) = error {
                    assert_eq!(metric.weight(&error), weight);
                    assert!(error.get(1).is_zero() && error.get(4).is_zero());
                }
            }
        }
    }

    #[test]
    fn a_huge_weight_takes_no_longer() {
        let (ring, weight) = (Zq::new(2, 64).unwrap(), BigUint::from(3u32).pow(39));
        for metric in [Metric::Lee, Metric::Euclidean] {
            let error = random_error(&ring, 31, (0..31).collect(), metric, &weight, &mut Rng::with_seed(2));
            assert_eq!(metric.weight(&error.unwrap()), weight);
        }
    }
}
