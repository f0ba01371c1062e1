//! Standard forms, duals and extensions against sets of words.

use fastrand::Rng;
use hensel::algebra::{Base, Code, Exponent, Extension, Filter, Ideal, IdealList, StandardForm, Vector};
use itertools::{Itertools, iproduct};
use num_bigint::{BigInt, BigUint};

use crate::naive;
use crate::support::*;

fn assert_matches_its_words(code: &Code) {
    let (ring, length) = (code.base().residues(), code.length());
    let q = ring.modulus().try_into().unwrap();
    let (words, form) = (naive::words(code), code.standard_form().unwrap());
    assert_eq!(naive::row_span(form.basis()), words);
    assert_eq!(ring.p_power(code.code_type().unwrap().log_size(code.base()).unwrap() as u32), words.len().into());
    assert!(form.valuations().is_sorted() && form.permutation().iter().copied().sorted().eq(0..length));
    for (i, (row, &v)) in form.matrix().rows().iter().zip(form.valuations()).enumerate() {
        assert_eq!((row.valuation(), row.get(i), row.support()[0]), (v, ring.p_power(v), i));
        assert!(form.matrix().rows()[..i].iter().all(|above| above.get(i) < ring.p_power(v)));
    }
    let dual = naive::dual(q, length, &form.basis().rows().iter().map(naive::word).collect_vec());
    assert_eq!(naive::row_span(&code.parity_check_matrix().unwrap()), dual);
    assert_eq!(naive::words(&code.dual().unwrap()), dual);
    assert_eq!(code.is_self_orthogonal().unwrap(), words.is_subset(&dual), "{code:?}");
    assert_eq!(code.is_self_dual().unwrap(), words == dual, "{code:?}");
    for word in naive::space(q, length).step_by(97).chain(words.iter().take(20).cloned()) {
        assert_eq!(code.contains(&Vector::from_ints(ring, word.clone())).unwrap(), words.contains(&word));
    }
    let residue: naive::Words = words.iter().map(|w| w.iter().map(|x| x % ring.p()).collect()).collect();
    assert_eq!(naive::words(&code.torsion_code(0).unwrap()), residue);
}

#[test]
fn codes_from_rows_match_their_words() {
    let mut rng = Rng::with_seed(3);
    for ((p, a, length), rows) in
        iproduct!([(2, 1, 6), (2, 2, 5), (2, 3, 4), (3, 2, 3), (5, 1, 4), (2, 4, 1)].repeat(4), 0..6)
    {
        assert_matches_its_words(&random_rows(&Base::finite(p, a).unwrap(), rows, length, &mut rng));
    }
}

#[test]
fn cyclic_codes_and_their_extensions_match_their_words() {
    let mut self_dual = 0;
    for (p, a, n) in [(2, 1, 7), (2, 2, 3), (2, 3, 3), (3, 2, 2), (3, 1, 5), (7, 1, 3), (2, 1, 1), (2, 2, 1), (5, 1, 1)]
    {
        let (ring, q) = (ring(p, a, n), p.pow(a));
        for ideal in IdealList::new(&ring, &Filter::default(), 0).unwrap().iter() {
            let code = Code::cyclic(ideal.clone());
            assert_matches_its_words(&code);
            let zero_sum = code.extended(Extension::ZeroSum).unwrap();
            assert_matches_its_words(&zero_sum);
            assert!(naive::words(&zero_sum).iter().all(|word| word.iter().sum::<u64>() % q == 0));

            let rows = naive::shifts(&naive::word(&ideal.generator().to_word(n)))
                .map(|row| [row, vec![1]].concat())
                .collect_vec();
            let appended = naive::span(q, n + 1, rows.clone());
            let expected = (appended == naive::dual(q, n + 1, &rows)).then_some(appended);
            assert_eq!(code.extended(Extension::SelfDual).ok().map(|code| naive::words(&code)), expected, "{ideal:?}");
            self_dual += usize::from(expected.is_some());
        }
    }
    assert!(self_dual >= 3);
}

#[test]
fn self_dual_lifts_exist_at_every_level() {
    for (p, n) in [(2, 7), (2, 23), (3, 11)] {
        for ring in [ring(p, 1, n), ring(p, 3, n), ring(p, 70, n), p_adic_ring(p, 1, n), p_adic_ring(p, 40, n)] {
            let code = self_dual_lift(&ring);
            let matrix = code.generator_matrix().unwrap();
            assert!(matrix.is_orthogonal_to(&matrix) && matrix.rows().iter().all(|row| row.get(n) == BigUint::ONE));
            assert!(code.parity_check_matrix().unwrap().rows().iter().all(|row| code.contains(row).unwrap()));
        }
    }
    // The zero-sum extension of the Hamming code is self-dual mod 8, and not p-adically.
    let zero_sum = |ring| Code::cyclic(Ideal::free(&ring, |i| i == 1)).extended(Extension::ZeroSum).unwrap();
    assert!(zero_sum(ring(2, 3, 7)).is_self_dual().unwrap());
    assert!(!zero_sum(p_adic_ring(2, 3, 7)).is_self_dual().unwrap());
}

#[test]
fn p_adic_structure_does_not_depend_on_the_precision() {
    let deep = BigInt::ONE << 80u8;
    let row = |entries: [i32; 4]| entries.map(BigInt::from).to_vec();
    let mut rows = vec![row([3, 1, 4, 1]), row([6, 2, 8, 2]), row([3, 1, 4, 1]), row([0, 6, 2, 0])];
    rows[2][3] += deep;
    for precision in [1, 5, 100] {
        let code = Code::from_rows(&Base::p_adic(2, precision).unwrap(), 4, rows.clone()).unwrap();
        assert_eq!(code.code_type().unwrap().blocks(), [(0, 1), (1, 1), (80, 1)]);
        let dual = code.dual().unwrap();
        assert_eq!(dual.code_type().unwrap().blocks(), [(0, 1)]);
        let check = &dual.integer_rows().unwrap()[0];
        assert!(rows.iter().all(|row| row.iter().zip(check).map(|(x, y)| x * y).sum::<BigInt>() == BigInt::ZERO));
        assert!(dual.contains(&code.parity_check_matrix().unwrap().rows()[0]).unwrap());
        assert_eq!(dual.dual().unwrap().code_type().unwrap().blocks(), [(0, 3)]);

        let ideal = Ideal::new(&p_adic_ring(2, precision, 7), [50.into(), Exponent::Infinite, 2.into()]).unwrap();
        let code = Code::cyclic(ideal.clone());
        assert_eq!(code.standard_form().unwrap().code_type(), ideal.code_type());
        let checks = code.parity_check_matrix().unwrap();
        assert_eq!(checks.rows().len(), 3);
        assert!(checks.rows().iter().all(|row| Code::cyclic(ideal.dual()).contains(row).unwrap()));
    }
}

#[test]
fn a_long_code_gives_rows_without_a_matrix() {
    let code = Code::cyclic(Ideal::free(&ring(2, 2, 32767), |i| i == 0));
    assert_eq!(code.generator_rows().get(30_000).unwrap().support(), [30_000, 30_001]);
    assert!(code.generator_matrix().unwrap_err().to_string().contains("32766 x 32767"));
}

/// The parity checks of `form`, by back substitution through whole rows.
fn naive_checks(form: &StandardForm) -> Vec<Vector> {
    let (ring, rank) = (form.basis().ring(), form.pivots().len());
    let solve = |place: usize, value: BigUint| {
        let mut check = Vector::zero(ring, form.basis().columns());
        check.set(form.permutation()[place], &value);
        for i in (0..place.min(rank)).rev() {
            let primitive = form.basis().rows()[i].iter().map(|x| x / ring.p_power(form.valuations()[i]));
            check.set(form.pivots()[i], &ring.neg(&Vector::new(ring, primitive).dot(&check)));
        }
        check
    };
    let torsion = form.valuations().iter().enumerate().rev().filter(|&(_, &v)| v > 0);
    let free = (rank..form.basis().columns()).map(|place| solve(place, BigUint::ONE));
    free.chain(torsion.map(|(place, v)| solve(place, ring.p_power(ring.a() - v)))).collect()
}

#[test]
fn cyclic_forms_are_those_of_the_general_elimination() {
    let mut rng = Rng::with_seed(8);
    let rings = [(2, 2, 63), (2, 2, 21), (2, 4, 31), (3, 3, 26), (5, 1, 24), (7, 2, 8), (3, 41, 13), (2, 3, 1)];
    let mut codes = vec![self_dual_lift(&ring(2, 3, 23))];
    for ring in rings.map(|(p, a, n)| ring(p, a, n)) {
        for _ in 0..12 {
            let code = Code::cyclic(random_ideal(&ring, &mut rng));
            codes.extend([code.extended(Extension::ZeroSum).unwrap(), code]);
        }
    }
    for code in codes {
        let rows = Code::from_matrix(&code.generator_matrix().unwrap());
        let form = rows.standard_form().unwrap();
        assert_eq!(code.standard_form().unwrap(), form, "{code:?}");
        assert_eq!(code.parity_check_matrix().unwrap().rows(), naive_checks(&form), "{code:?}");
        assert_eq!(rows.parity_check_matrix().unwrap().rows(), naive_checks(&form), "{code:?}");
    }
}

#[test]
fn one_row_decides_whether_a_cyclic_code_has_a_linear_gray_image() {
    for ideal in IdealList::new(&ring(2, 2, 15), &Filter::default(), 0).unwrap().iter() {
        let code = Code::cyclic(ideal);
        for code in [code.extended(Extension::ZeroSum).unwrap(), code] {
            let rows = Code::from_matrix(&code.generator_matrix().unwrap());
            assert_eq!(code.gray_image(), rows.gray_image(), "{code:?}");
        }
    }
}
