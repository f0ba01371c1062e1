//! The places and signs that the largest entries of a word can have, up to automorphisms.

use std::collections::HashSet;

use itertools::Itertools;

use crate::algebra::Monomial;
use crate::algebra::control::cancellation_point;
use crate::algebra::distance::problem::Problem;

/// A place with a sign, as 2·place + (1 if negative).
pub(super) type SignedPlace = u16;
/// The most peaks that fit one key.
pub(super) const MAX_PEAKS: usize = 6;

/// Generators of a group of signed permutations of the code, each as its action on signed places.
/// All but -1 are guesses, kept only once every row is seen to stay in the code.
pub(super) fn signed_automorphisms(problem: &Problem) -> Vec<Vec<SignedPlace>> {
    let (ring, length, form) = (&problem.ring, problem.length, problem.form());
    // A code given by rows may well be cyclic or extended cyclic.
    let periods = problem.cyclic.as_ref().map_or(vec![length, length - 1], |cyclic| vec![cyclic.n()]);
    let mut guesses = Vec::new();
    for n in periods.into_iter().filter(|&n| n > 1) {
        guesses.push(Monomial::affine(ring, n, length, 1, 1));
        let units = (2..n).filter(|&u| num_integer::gcd(u, n) == 1);
        guesses.extend(units.map(|u| Monomial::affine(ring, n, length, u as u64, 0)));
        guesses.extend(Monomial::signed_inversions(ring, n).into_iter().filter(|_| length == n + 1));
    }
    let verified = guesses.iter().filter(|map| form.basis().rows().iter().all(|row| form.contains(&map.apply(row))));
    let action = |map: &Monomial| {
        let flips = map.factors().iter().map(|factor| u16::from(factor != 1u32.into()));
        map.images()
            .iter()
            .zip(flips)
            .flat_map(|(&to, flip)| [2 * to as u16 + flip, 2 * to as u16 + 1 - flip])
            .collect()
    };
    verified.map(action).chain([(0..2 * length as u16).map(|place| place ^ 1).collect()]).collect()
}

/// One set of `count` signed places from each orbit, unless there are more than `max_orbits`.
pub(super) fn orbits(
    generators: &[Vec<SignedPlace>],
    count: usize,
    max_orbits: usize,
) -> Option<Vec<Vec<SignedPlace>>> {
    type Key = [SignedPlace; MAX_PEAKS];
    let length = generators[0].len() as u16 / 2;
    let (mut seen, mut leaders) = (HashSet::<Key>::new(), Vec::new());
    for (places, signs) in (0..length).combinations(count).cartesian_product(0..1u16 << count) {
        let start: Key = std::array::from_fn(|i| places.get(i).map_or(0, |place| 2 * place + (signs >> i & 1)));
        if !seen.insert(start) {
            continue;
        }
        leaders.push(start[..count].to_vec());
        if leaders.len() > max_orbits {
            return None;
        }
        let mut frontier = vec![start];
        while let Some(set) = frontier.pop() {
            cancellation_point();
            for generator in generators {
                let mut image = set;
                image[..count].iter_mut().for_each(|place| *place = generator[usize::from(*place)]);
                image[..count].sort_unstable();
                frontier.extend(seen.insert(image).then_some(image));
            }
        }
    }
    Some(leaders)
}
