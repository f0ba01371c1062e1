//! Every check must pass on sound input, and fail at the right step on a planted fault.

use std::any::Any;
use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::printed::{Example, Row};
use super::*;
use crate::algebra::{Code, CodeType, Error, Extension, Ideal, Matrix, Poly};

fn ring(p: u64, a: u32, n: usize) -> CyclicRing {
    CyclicRing::new(Base::finite(p, a).unwrap(), n).unwrap()
}

fn p_adic(p: u64, precision: u32, n: usize) -> CyclicRing {
    CyclicRing::new(Base::p_adic(p, precision).unwrap(), n).unwrap()
}

fn examine(id: &str, ring: Option<&CyclicRing>, tamper: Tamper) -> (Summary, Vec<Step>) {
    let mut steps = Vec::new();
    let summary = Statement::find(id).unwrap().examine(ring, Style::new(true), tamper, &mut |step| steps.push(step));
    (summary.unwrap(), steps)
}

fn sound(id: &str, ring: &CyclicRing) -> (Summary, Vec<Step>) {
    examine(id, Some(ring), &|_, _| {})
}

/// Applies `fault` to each value called `name`, and expects the first failure at a claim with these `words`.
fn caught<T: Any>(id: &'static str, name: &str, fault: impl Fn(&mut T), words: &str) -> &'static str {
    let tamper = |seen: &str, value: &mut dyn Any| {
        if seen == name {
            fault(value.downcast_mut().expect("the fault has the type of the value"));
        }
    };
    let (summary, steps) = examine(id, Some(&ring(2, 2, 7)), &tamper);
    let failed = steps.iter().find(|step| step.verdict == Verdict::Fails);
    assert!(failed.is_some_and(|step| step.claim.contains(words)), "{id} with a wrong {name}: {failed:?}");
    assert_eq!(summary.verdict(), Verdict::Fails);
    id
}

/// A fault that is invisible mod p.
fn add_p(f: &mut Poly) {
    *f = &*f + &Poly::from_ints(f.ring(), [f.ring().p()]);
}

fn spoil_cubic(f: &mut Poly) {
    if f.degree() == Some(3) {
        add_p(f);
    }
}

fn spoil_last_entry(matrix: &mut Matrix) {
    let (mut rows, last) = (matrix.rows().to_vec(), matrix.columns() - 1);
    if let Some(row) = rows.first_mut() {
        row.set(last, &(row.get(last) + 1u32));
    }
    *matrix = Matrix::new(matrix.ring(), last + 1, rows);
}

#[test]
fn every_check_fails_at_the_step_that_a_fault_concerns() {
    let flip = |answer: &mut bool| *answer = !*answer;
    let deepen = |t: &mut CodeType| *t = CodeType::new(t.blocks().iter().map(|&(_, k)| (1, k)));
    let zero = |ideal: &mut Ideal| *ideal = Ideal::zero(ideal.ring());
    let drop_last = |list: &mut Vec<Poly>| _ = list.pop();
    let thinner = |code: &mut Code| {
        let ideal = code.ideal().unwrap().with_exponent(0, 1.into());
        *code = Code::cyclic(ideal).extended(Extension::ZeroSum).unwrap();
    };
    let covered = BTreeSet::from([
        caught("standard-form", "matrix", spoil_last_entry, "the same code"),
        caught("standard-form", "type", deepen, "block triangular"),
        caught("dual-type", "matrix", spoil_last_entry, "matrix (3)"),
        caught("dual-type", "type", deepen, "block sizes"),
        caught("p-adic-dual", "matrix", spoil_last_entry, "the dual is free"),
        caught("teichmuller", "tau", add_p, "Corrected"),
        caught("teichmuller", "digits", drop_last, "with digits"),
        caught("frobenius", "frobenius", add_p, "Raising each"),
        caught("units", "is unit", flip, "Corrected"),
        caught("units", "inverse", add_p, "has an inverse"),
        caught("radical", "ideal", zero, "The radical is"),
        caught("theorem-1", "factor", add_p, "Each factor divides"),
        caught("theorem-1", "lift", add_p, "roots of h_1"),
        caught("theorem-2", "factor", |f: &mut Poly| *f = f.shifted(usize::from(f.degree() == Some(3)) * 2), "Rabin"),
        caught("theorem-2", "is listed", flip, "any other ideal"),
        caught("theorem-3", "idempotent", add_p, "with e_1"),
        caught("theorem-4", "idempotent", add_p, "power of P1"),
        caught("theorem-4", "is listed", flip, "any other ideal"),
        caught("theorem-5", "count", |count: &mut Option<BigUint>| *count = Some(26u32.into()), "Brute force"),
        caught("theorem-5", "factor", |f: &mut Poly| *f = Poly::from_ints(f.ring(), [-1, 1]), "exactly once"),
        caught("theorem-5", "ideal", zero, "two random elements"),
        caught("theorem-6", "chain", drop_last, "is spanned by"),
        caught("theorem-6", "factor", spoil_cubic, "is spanned by"),
        caught("corollary", "generator", |g: &mut Poly| *g = &*g + &*g, "multiple of g"),
        caught("galois-product", "factor", spoil_cubic, "factors multiply"),
        caught("galois-product", "idempotent", add_p, "onto"),
        caught("galois-product", "components", |parts: &mut Vec<Poly>| parts.swap(1, 2), "remainders"),
        caught("singleton", "rank", |k: &mut usize| *k += 1, "elimination"),
        caught("singleton", "matrix", spoil_last_entry, "every k columns"),
        caught("example-1", "example", |e: &mut Example| e.digits = "0111", "printed digits"),
        caught("example-1", "example", |e: &mut Example| e.generator = &[(1, 0), (0, 1), (1, 1), (-1, 0)], "factor f1"),
        caught("example-1", "example", |e: &mut Example| e.finite_distance = 5, "projections"),
        caught("example-1", "example", |e: &mut Example| e.group_order = 336, "Monomials"),
        caught("example-1", "monomials", |m: &mut [([usize; 8], [i64; 8]); 3]| m[2].1[3] = -1, "printed monomials"),
        caught("example-1", "lifts", |lifts: &mut [[i64; 4]; 5]| lifts[2][1] = 2, "(18)"),
        caught("example-1", "distances", |d: &mut [usize; 6]| d[3] = 10, "Mod 16"),
        caught("example-1", "weights", |w: &mut [usize; 6]| w[5] = 38, "w_m"),
        caught("example-1", "octacode", spoil_last_entry, "Gray image"),
        caught("example-2", "matrix", spoil_last_entry, "self-dual"),
        caught("example-3", "example", |e: &mut Example| e.p_adic_distance = 6, "MDS"),
        caught("leech", "code", thinner, "unimodular"),
        caught("example-4", "generator", add_p, "Corrected"),
        caught("theorem-7", "root", |root: &mut BigUint| *root += 2u32, "square root"),
        caught("theorem-7", "idempotent", add_p, "first code"),
        caught("theorem-8", "matrix", spoil_last_entry, "satisfy"),
        caught("theorem-8", "distance", |d: &mut usize| *d -= 1, "MDS"),
        caught("table-1", "table", |table: &mut [Row; 18]| table[9].distances[1] = 4, "Row 12"),
        caught("table-1", "table", |table: &mut [Row; 18]| table[3].chain = "2 f2", "Row 5"),
        caught("table-1", "table", |table: &mut [Row; 18]| table[4] = table[5], "omitted"),
        caught("code-types", "types", |t: &mut [Vec<Vec<Vec<usize>>>; 4]| t[2][0][1] = vec![2], "p^m1*g1)"),
    ]);
    assert_eq!(covered, STATEMENTS.iter().map(|statement| statement.id).collect());
}

#[test]
fn general_statements_hold_on_rings_of_every_kind() {
    let mersenne = (1 << 61) - 1;
    let finite =
        [(2, 1, 1), (3, 4, 1), (2, 1, 7), (3, 1, 4), (5, 3, 4), (7, 2, 3), (2, 70, 7), (mersenne, 2, 6), (2, 2, 31)];
    let p_adics = [(2, 1, 7), (3, 32, 1), (3, 8, 13)].map(|(p, precision, n)| p_adic(p, precision, n));
    for ring in finite.map(|(p, a, n)| ring(p, a, n)).iter().chain(&p_adics) {
        for statement in STATEMENTS.iter().filter(|statement| !statement.fixed) {
            let (summary, steps) = sound(statement.id, ring);
            let failed = steps.iter().find(|step| step.verdict == Verdict::Fails);
            assert_eq!(failed, None, "{}", statement.id);
            let special = ["example-4", "theorem-7", "theorem-8", "code-types"].contains(&statement.id);
            assert!(special || summary.verdict() != Verdict::Skipped, "{} on {ring:?}", statement.id);
            assert!(format!("{steps:?}").is_ascii(), "{steps:?}");
        }
    }
}

#[test]
fn what_is_too_large_is_skipped_and_not_held() {
    let (summary, _) = sound("theorem-6", &ring(2, 2, 4095));
    assert_eq!(summary.verdict(), Verdict::Skipped);
    assert!(summary.to_string().contains("smaller n"));
    assert_eq!(sound("theorem-8", &p_adic(2, 8, 31)).0.verdict(), Verdict::Skipped);
    assert_eq!(sound("theorem-5", &ring(2, 3, 15)).0.to_string(), "2 steps: 1 sampled, 1 skipped");
}

#[test]
fn a_counterexample_leaves_the_ring_only_if_it_must() {
    for (id, has_one, has_none) in [
        ("teichmuller", ring(3, 3, 2), ring(2, 4, 7)),
        ("units", ring(3, 2, 4), ring(3, 2, 1)),
        ("example-4", ring(2, 2, 127), ring(2, 2, 23)),
    ] {
        for (ring, borrowed) in [(has_one, false), (has_none, true)] {
            let (summary, steps) = sound(id, &ring);
            assert_eq!((summary.verdict(), steps[0].verdict), (Verdict::Corrected, Verdict::Corrected), "{id}");
            assert_eq!(steps[0].lines[0].label == "note", borrowed, "{id}");
        }
    }
}

#[test]
fn steps_repeat_and_can_be_cancelled() {
    let ring = ring(3, 2, 13);
    assert_eq!(sound("theorem-5", &ring), sound("theorem-5", &ring));
    let (control, mut seen) = (Control::new(), 0);
    let outcome = Statement::find("theorem-1").unwrap().run(Some(&ring), Style::new(false), &control, |_| {
        seen += 1;
        control.cancel();
    });
    assert_eq!((outcome, seen), (Err(Error::Cancelled), 1));
}
