//! Construction A on the Golay code over Z/4.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use super::distances::{agrees, projection};
use super::span::Span;
use super::{Scope, Subject};
use crate::algebra::distance::Method;
use crate::algebra::{Metric, Result, Vector};

const KISSING_NUMBER: u64 = 196_560;

fn square(vector: &[BigInt]) -> BigInt {
    vector.iter().map(|x| x * x).sum()
}

pub(super) fn check(s: &Subject) -> Result<()> {
    let code = projection(s, 2)?;
    let (lattice, words) = ((s.library.construction_a)(&code)?, Span::of(&(s.library.generator_matrix)(&code)?));
    let reduced = |vector: &Vec<BigInt>| Vector::from_ints(s.zq(), vector.iter().cloned());
    let is_of_the_code = Span::new(s.zq(), code.length(), lattice.basis().iter().map(reduced)) == words;
    let squares = words.rows().map(|row| square(&row.iter().map(|x| s.zq().signed(&x)).collect_vec())).collect_vec();
    let is_even = words.dual() == words && squares.iter().all(|square| square % 8 == BigInt::ZERO);
    let (numerator, denominator) = lattice.determinant();
    s.step(
        "The vectors of Z^24 that reduce to words of the Golay code over Z/4, halved, form an even unimodular lattice.",
    )
    .line("determinant", format!("{numerator}/{denominator}"))
    .line("squares of rows", squares.iter().join(" "))
    .remark(
        "method",
        "from a basis, and again from the code: it must be self-dual, with rows whose squares are 0 mod 8",
    )
    .code(&code)
    .verify(Scope::Exact, is_of_the_code && lattice.is_even() && lattice.is_unimodular() && is_even)?;

    let minimal = (s.library.minimal_vectors)(&lattice)?;
    let bounds = (s.library.distance)(&code, Metric::Euclidean, Method::Packed)?;
    let is_attained = square(&minimal.example) == 16.into() && words.reduce(reduced(&minimal.example)).is_zero();
    s.step("Its minimal norm is 4, so it is the Leech lattice.")
        .line("norm", format!("{}/{}", minimal.norm.0, minimal.norm.1))
        .line("twice a vector", minimal.example.iter().join(" "))
        .line("Euclidean distance", s.style.bounds(&bounds.lower, &bounds.upper))
        .remark(
            "method",
            "two searches of the library: among the vectors of the lattice, and among the words of the code",
        )
        .rests_on("Conway's theorem: no other even unimodular lattice of dimension 24 lacks vectors of norm 2")
        .verify(
            Scope::Exact,
            minimal.norm == (4u32.into(), BigUint::ONE) && is_attained && agrees(&bounds, &words, 16),
        )?;
    s.step(format!("It has {KISSING_NUMBER} minimal vectors, as the Leech lattice must."))
        .line("library's count", minimal.count)
        .verify(Scope::Exact, minimal.count == KISSING_NUMBER)
}
