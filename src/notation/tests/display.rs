use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::ring;
use crate::algebra::{BigInt, CodeType, CyclicRing, Ideal, Matrix, Poly, Vector};
use crate::notation::*;

/// Small moduli have entries that look like digits or sizes, and large ones entries that look like strings of digits.
fn rings() -> impl Strategy<Value = CyclicRing> {
    let bases = [(2, 1), (2, 2), (3, 2), (5, 1), (2, 7), (2, 11), (13, 3), (3, 41), (2, 65), (2, 0), (13, 0)];
    select(bases.map(|(p, a)| ring(p, a, 7)).to_vec())
}

fn entries(count: impl Into<prop::sample::SizeRange>) -> impl Strategy<Value = Vec<i128>> {
    vec(prop_oneof![4 => -2..6i128, 1 => 100..102i128, 1 => any::<i128>()], count)
}

fn vectors(ring: &CyclicRing, rows: Vec<Vec<impl Into<BigInt>>>) -> Vec<Vector> {
    rows.into_iter().map(|row| Vector::from_ints(ring.residues(), row)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn polynomials_read_back(ring in rings(), coefficients in entries(0..=7)) {
        let f = Poly::from_ints(ring.residues(), coefficients);
        prop_assert_eq!(parse_polynomial(&f.to_string(), ring.base())?.evaluate(&ring)?, f);
    }

    #[test]
    fn ideals_read_back(ring in rings(), exponents in vec(prop::option::of(0..40u32), 7)) {
        let a = ring.base().a();
        let exponents = exponents.iter().map(|m| m.map_or(a, |m| a.min(m.into())));
        let ideal = Ideal::new(&ring, exponents.take(ring.factors().len()))?;
        prop_assert_eq!(&parse_ideal(&ideal.to_string(), &ring)?, &ideal);
    }

    #[test]
    fn matrices_and_vectors_read_back(
        ring in rings(),
        rows in (1..6usize).prop_flat_map(|columns| vec(entries(columns), 1..6)),
    ) {
        let rows = vectors(&ring, rows);
        let matrix = Matrix::new(ring.residues(), rows[0].len(), rows.clone());
        prop_assert_eq!(&vectors(&ring, parse_matrix(&matrix.to_string(), ring.base())?), &rows);
        prop_assert_eq!(vectors(&ring, parse_matrix(&rows[0].to_string(), ring.base())?), &rows[..1]);
    }
}

#[test]
fn the_forms_are_those_that_the_docs_give() {
    let ring = ring(2, 3, 7);
    let (zq, base) = (ring.residues(), ring.base());
    let rows = [[1, 0, -1], [0, 1, 2]].map(|row| Vector::from_ints(zq, row));
    assert_eq!(Matrix::new(zq, 3, rows).to_string(), "[[1, 0, 7],\n [0, 1, 2]]");
    assert_eq!(parse_matrix(&Matrix::new(zq, 2, []).to_string(), base), Ok(vec![vec![0.into(); 2]]));
    assert_eq!(CodeType::new([(0, 4), (1, 3), (2, 1)]).to_string(), "1^4 p^3 (p^2)^1");
    assert_eq!(format!("{:>3}|{:3}|{}", Ideal::whole(&ring), Poly::zero(zq), CodeType::default()), "  R|0  |0");
}
