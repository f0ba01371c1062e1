//! The packed arithmetic and the sieve, against polynomials and a listing of all words.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::judge::Judge;
use super::packing::{Bytes, Packing, Planes};
use super::sieve::Multiples;
use super::space::Space;
use crate::algebra::{Base, CyclicRing, Ideal, Metric, Poly, Twist, Vector};
use crate::explore::hunt::visit::{FIRST_CEILING, Outcome, Visit};

fn ring(p: u64, a: u32, n: usize, twist: i32) -> CyclicRing {
    CyclicRing::twisted(Base::finite(p, a).unwrap(), n, &Twist::new(twist)).unwrap()
}

fn space<P: Packing>(ideal: &Ideal, metric: Metric) -> Space<P> {
    let (rng, outcome) = (fastrand::Rng::with_seed(0), Outcome::default());
    Space::new(&Visit { ideal, index: 2, metric, ceiling: FIRST_CEILING, quota: 0, rng, outcome })
}

fn random(ring: &CyclicRing, rng: &mut fastrand::Rng) -> Poly {
    Poly::new(Vector::random(ring.residues(), ring.n(), rng))
}

fn check_arithmetic<P: Packing>(ring: &CyclicRing) {
    let mut rng = fastrand::Rng::with_seed(1);
    for metric in Metric::ALL {
        let space = space::<P>(&Ideal::whole(ring), metric);
        let windows = Judge::new(&space, rng.fork()).windows;
        for _ in 0..5 {
            let [f, g] = [(); 2].map(|()| random(ring, &mut rng));
            let (x, y, mut cut) = (space.packed(&f), space.packed(&g), Vec::new());
            windows.cut(&space, &x, &mut cut);
            let by_table = Multiples::new(&space, windows, y).product(&space.packing, &cut);
            let results = [space.packing.add(x, space.packing.negated(y)), space.product(x, y), by_table];
            assert_eq!(space.unpacked(&results), [&f - &g, ring.mul(&f, &g), ring.mul(&f, &g)], "{ring:?}");
            assert!(space.product(x, y) == by_table, "{ring:?} leaves something past the last symbol");
            assert_eq!(BigUint::from(space.packing.weight(x)), metric.weight(f.coefficients()), "{ring:?}, {metric}");
        }
    }
}

#[test]
fn blocks_multiply_and_weigh_like_polynomials() {
    for n in [1, 2, 7, 63, 64] {
        check_arithmetic::<Planes<1, 1>>(&ring(2, 1, n, 1));
        check_arithmetic::<Planes<2, 1>>(&ring(2, 2, n, 1));
        check_arithmetic::<Planes<2, 1>>(&ring(2, 2, n, -1));
    }
    for n in [65, 128, 129, 256] {
        check_arithmetic::<Planes<1, 4>>(&ring(2, 1, n, 1));
    }
    for (p, a, twist) in [
        (3, 1, -1),
        (2, 3, 3),
        (3, 2, 4),
        (2, 4, 1),
        (17, 1, 3),
        (3, 4, 2),
        (11, 2, -1),
        (5, 3, 7),
        (127, 1, 5),
        (2, 7, 5),
    ] {
        check_arithmetic::<Bytes<32>>(&ring(p, a, 5, twist));
        check_arithmetic::<Bytes<32>>(&ring(p, a, 32, twist));
    }
    check_arithmetic::<Bytes<128>>(&ring(2, 7, 128, -1));
}

/// Whatever the judge reports is the weight of a nonzero word, and with the messages listed it is the distance.
fn check_judge<P: Packing>(ring: &CyclicRing, rng: &mut fastrand::Rng) {
    let q = ring.residues().modulus().to_u32().unwrap();
    let messages = (0..ring.n()).map(|_| 0..q).multi_cartesian_product().map(|c| Poly::from_ints(ring.residues(), c));
    let messages = messages.collect_vec();
    for metric in Metric::ALL.into_iter().cycle().take(12) {
        let common = random(ring, rng).times_p_power(rng.u32(..ring.residues().a()));
        let blocks = [(); 3].map(|()| ring.mul(&common, &random(ring, rng)));
        let ideal = Ideal::spanned_by(ring, &blocks);
        if ideal.is_zero() {
            continue;
        }
        let weight = |m: &Poly| blocks.iter().map(|c| metric.weight(ring.mul(m, c).coefficients())).sum::<BigUint>();
        let distance = messages.iter().map(|m| weight(m).to_u32().unwrap()).filter(|&w| w > 0).min().unwrap();
        let space = space::<P>(&ideal, metric);
        assert_eq!(Some(space.elements().count().into()), ideal.size());
        let (packed, mut judge) = (blocks.each_ref().map(|c| space.packed(c)), Judge::new(&space, rng.fork()));
        for is_listed in [false, true] {
            if is_listed {
                judge.list_messages();
            }
            let lightest = judge.lightest(&packed, 0);
            assert_eq!(weight(&space.unpacked(&[lightest.message])[0]), lightest.weight.into());
            assert_eq!(lightest.weight, distance, "{ring:?}, {metric}");
            let last = Multiples::new(&space, judge.windows, packed[2]);
            let mut shortfall = |bar| judge.sieve(&packed[..2], bar).score(&space.packing, &last, bar, 1).shortfall;
            assert_eq!(shortfall(distance), 0);
            assert!(!is_listed || shortfall(distance + 1) > 0);
            let inside = packed.map(|block| space.packing.scaled(block, space.p));
            assert_eq!(judge.lightest(&inside, 1).weight, 0, "blocks that generate less are of another family");
        }
    }
}

#[test]
fn the_judge_rejects_only_for_a_word_of_the_code() {
    let mut rng = fastrand::Rng::with_seed(2);
    check_judge::<Planes<1, 1>>(&ring(2, 1, 10, 1), &mut rng);
    for (n, twist) in [(4, 1), (4, -1), (5, 1)] {
        check_judge::<Planes<2, 1>>(&ring(2, 2, n, twist), &mut rng);
    }
    for (p, a, n, twist) in [(3, 1, 6, -1), (5, 1, 4, 2), (2, 3, 3, 3), (3, 2, 3, 1), (19, 1, 2, 1)] {
        check_judge::<Bytes<32>>(&ring(p, a, n, twist), &mut rng);
    }
}
