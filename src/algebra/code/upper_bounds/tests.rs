use itertools::Itertools;
use num_traits::ToPrimitive;

use super::BoundName::{Griesmer, Plotkin, Singleton, SpherePacking};
use super::*;
use crate::algebra::Metric::{Euclidean, Hamming, Homogeneous, Lee};

fn bound(p: u64, a: u32, metric: Metric, length: usize, counts: &[usize]) -> Option<UpperBound> {
    let code_type = CodeType::new((0..).zip(counts.iter().copied()));
    upper_bound(&Base::finite(p, a).unwrap(), metric, length, &code_type)
}

/// The greatest distance in each metric. Up to the order of the coordinates, every code is in a standard form: row i
/// has zeros before its pivot p^v, and multiples of p^v after it, which are reduced by the pivots below them.
fn greatest_distances(base: &Base, length: usize, valuations: &[u32]) -> [u64; 4] {
    let (ring, p) = (base.residues(), base.p());
    let q = p.pow(ring.a());
    let weight = |metric: Metric, x: u64| metric.symbol_weight(ring, &x.into()).to_u64().unwrap();
    let weights = (0..q).map(|x| Metric::ALL.map(|metric| weight(metric, x))).collect_vec();
    let entries = |(i, j): (usize, usize)| match j.cmp(&i) {
        std::cmp::Ordering::Less => vec![0],
        std::cmp::Ordering::Equal => vec![p.pow(valuations[i])],
        _ => (0..valuations.get(j).map_or(q, |&v| p.pow(v))).step_by(p.pow(valuations[i]) as usize).collect(),
    };
    let messages = valuations.iter().map(|&v| 0..q / p.pow(v)).multi_cartesian_product().skip(1).collect_vec();
    let mut greatest = [0; 4];
    for matrix in (0..valuations.len()).cartesian_product(0..length).map(entries).multi_cartesian_product() {
        let mut least = [u64::MAX; 4];
        for message in &messages {
            let mut sums = [0; 4];
            for j in 0..length {
                let symbol = message.iter().enumerate().map(|(i, x)| x * matrix[i * length + j]).sum::<u64>() % q;
                sums = std::array::from_fn(|m| sums[m] + weights[symbol as usize][m]);
            }
            least = std::array::from_fn(|m| least[m].min(sums[m]));
            if (0..4).all(|m| least[m] <= greatest[m]) {
                break;
            }
        }
        greatest = std::array::from_fn(|m| greatest[m].max(least[m]));
    }
    greatest
}

#[test]
fn no_short_code_passes_its_bound() {
    for (p, a, longest) in [(2, 1, 8), (3, 1, 6), (2, 2, 5), (5, 1, 5), (7, 1, 4), (2, 3, 4), (3, 2, 4), (2, 4, 3)] {
        let base = Base::finite(p, a).unwrap();
        let (mut cases, mut met) = (0, 0);
        for length in 1..=longest {
            for valuations in (1..=length).flat_map(|rank| (0..a).combinations_with_replacement(rank)) {
                let code_type = CodeType::new(valuations.iter().map(|&v| (v, 1)));
                for (metric, greatest) in Metric::ALL.into_iter().zip(greatest_distances(&base, length, &valuations)) {
                    let bound = upper_bound(&base, metric, length, &code_type).unwrap();
                    assert!(bound.distance >= greatest.into(), "{p}^{a} {metric} {length} {code_type}: {bound:?}");
                    cases += 1;
                    met += usize::from(bound.distance == greatest.into());
                }
            }
        }
        assert!(2 * met > cases, "{p}^{a}: only {met} of {cases} bounds are met");
    }
}

#[test]
fn famous_codes_meet_their_bounds() {
    for (code, p, a, metric, length, counts, distance, name) in [
        ("Reed-Solomon", 11, 1, Hamming, 10, &[4][..], 7u32, Singleton),
        ("even Lee weights", 2, 2, Lee, 9, &[8, 1], 2, Singleton),
        ("simplex", 2, 1, Hamming, 31, &[5], 16, Griesmer),
        ("simplex over Z4", 2, 2, Lee, 15, &[2], 16, Plotkin),
        ("simplex over Z9", 3, 2, Homogeneous, 80, &[2], 162, Plotkin),
        ("all of Z5", 5, 1, Lee, 2, &[1], 3, Singleton),
        ("shortened octacode", 2, 2, Lee, 7, &[3], 6, SpherePacking),
        ("ternary Golay", 3, 1, Hamming, 12, &[6], 6, Griesmer),
        ("Hill's cap", 3, 1, Hamming, 56, &[6], 36, Griesmer),
        ("Golay", 2, 1, Hamming, 23, &[12], 7, SpherePacking),
        ("extended Golay", 2, 1, Hamming, 24, &[12], 8, Griesmer),
        ("Hamming", 2, 1, Hamming, 1023, &[1013], 3, SpherePacking),
        ("octacode", 2, 2, Lee, 8, &[4], 6, SpherePacking),
        ("Preparata", 2, 2, Lee, 512, &[502], 6, SpherePacking),
        ("twice the Golay code", 2, 2, Euclidean, 23, &[0, 12], 28, SpherePacking),
    ] {
        let expected = UpperBound { distance: distance.into(), name };
        assert_eq!(bound(p, a, metric, length, counts), Some(expected), "{code}");
    }
}

#[test]
fn the_radius_is_that_of_exact_counting() {
    let lee_over_z8 = [(1, 2), (2, 2), (3, 2), (4, 1)];
    for (weights, p, n) in [(&lee_over_z8[..], 2, 250), (&[(2, 6), (3, 2)], 3, 40), (&[(1, 1)], 2, 23)] {
        let mut spheres = vec![BigUint::ZERO; n + 2];
        spheres[0] = BigUint::ONE;
        for _ in 0..n {
            for r in (1..spheres.len()).rev() {
                let longer = weights.iter().filter(|(w, _)| *w <= r).map(|&(w, count)| &spheres[r - w] * count);
                let added: BigUint = longer.sum();
                spheres[r] += added;
            }
        }
        let symbols = weights.iter().map(|&(w, count)| Symbols { weight: w as u64, count }).collect_vec();
        let mut volume = BigUint::ZERO;
        let volumes = spheres.iter().map(|sphere| {
            volume += sphere;
            volume.clone()
        });
        let volumes = volumes.collect_vec();
        for exponent in 0.. {
            let target = BigUint::from(p).pow(exponent);
            let Some(radius) = volumes.iter().position(|volume| *volume > target) else { break };
            assert_eq!(overfull_radius(&symbols, n as u128, p, exponent.into()), Some(radius as u128), "{exponent}");
        }
    }
}

#[test]
fn huge_rings_and_lengths_have_bounds() {
    for metric in Metric::ALL {
        for (p, a) in [(2, 1000), (3, 40), (4093, 2), (u64::MAX - 58, 2)] {
            let ring = Base::finite(p, a).unwrap();
            for length in [1, 100_000, usize::MAX] {
                // The repetition code of p^(a-1) has a word of this weight, and no lighter one.
                let repeated = metric.symbol_weight(ring.residues(), &ring.residues().p_power(a - 1)) * length;
                assert!(upper_bound(&ring, metric, length, &CodeType::new([(a - 1, 1)])).unwrap().distance >= repeated);
                assert!(bound(p, a, metric, length, &[length / 2 + 1]).unwrap().distance >= BigUint::ONE);
            }
        }
    }
}

#[test]
fn only_codes_with_a_distance_have_a_bound() {
    assert_eq!([&[][..], &[8], &[0, 0, 1]].map(|counts| bound(2, 2, Lee, 7, counts)), [None, None, None]);
    let of_2_adic = |metric| upper_bound(&Base::p_adic(2, 8).unwrap(), metric, 8, &CodeType::new([(0, 4)]));
    assert_eq!(of_2_adic(Hamming), Some(UpperBound { distance: 5u32.into(), name: Singleton }));
    assert_eq!(of_2_adic(Lee), None);
}
