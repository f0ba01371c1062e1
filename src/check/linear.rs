//! Linear codes: the standard form, and the type of the dual.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::Zero;

use super::sample::{Cases, affordable, rng};
use super::span::Span;
use super::{Scope, Subject};
use crate::algebra::{Base, Code, CodeType, Exponent, Ideal, Matrix, Result, StandardForm, Vector};

/// These statements do not depend on the length, so random codes need not be longer.
const MAX_LENGTH: usize = 12;

/// Matrices whose rows are multiples of various powers of p. The first has every kind of row.
fn matrices(s: &Subject) -> Result<Cases<Matrix>> {
    let (zq, length, mut rng) = (s.zq(), s.ring.n().min(MAX_LENGTH), rng());
    let count = affordable(40.0 * (length as f64 + 2.0).powi(3) * s.residue_cost(), 40)?;
    let matrix = |i| {
        let height = if i == 0 { length.div_ceil(2) } else { usize::from(rng.u8(..=length as u8 + 1)) };
        let row = |j: usize| Vector::random(zq, length, &mut rng).scaled(&zq.p_power(j as u32 % zq.a().min(4)));
        Matrix::new(zq, length, (0..height).map(row))
    };
    Ok(Cases { items: (0..count).map(matrix).collect(), scope: s.sampled(count, "matrices") })
}

fn span(matrix: &Matrix) -> Span {
    Span::new(matrix.ring(), matrix.columns(), matrix.rows().iter().cloned())
}

fn rows_text(s: &Subject, matrix: &Matrix) -> String {
    matrix.rows().iter().map(|row| s.word(row)).join(" / ")
}

pub(super) fn standard_form(s: &Subject) -> Result<()> {
    let (cases, zq) = (matrices(s)?, s.zq());
    let reduced = |matrix: &Matrix| {
        let form = StandardForm::new(matrix);
        (s.examined("matrix", form.matrix()), s.examined("type", form.code_type()), form.permutation().to_vec())
    };
    let has_shape = |matrix: &Matrix| {
        let (form, code_type, _) = reduced(matrix);
        let levels = code_type.blocks().iter().flat_map(|&(v, k)| vec![v; k]).collect_vec();
        let fits = |(i, row): (usize, &Vector)| {
            let mut block = (0..levels.len()).filter(|&j| j != i && levels[j] <= levels[i]);
            row.valuation() == levels[i] && row.get(i) == zq.p_power(levels[i]) && block.all(|j| row.get(j).is_zero())
        };
        levels.len() == form.rows().len() && form.rows().iter().enumerate().all(fits)
    };
    let exception = |holds: &dyn Fn(&Matrix) -> bool| cases.items.iter().find(|m| !holds(m)).map(|m| rows_text(s, m));

    let (form, code_type, permutation) = reduced(&cases.items[0]);
    let step = s.step(
        "After a permutation of columns, a generator matrix is block triangular, with I, pI, p²I, … on its diagonal.",
    );
    step.matrix("given", &cases.items[0])
        .line("columns", permutation.iter().join(" "))
        .matrix("form", &form)
        .unless(cases.scope.clone(), exception(&has_shape));
    let same_code = |matrix: &Matrix| {
        let (form, _, permutation) = reduced(matrix);
        span(&form) == span(&matrix.select_columns(&permutation))
    };
    s.step("The form spans the same code as the given rows.").unless(cases.scope.clone(), exception(&same_code));
    s.step("Mod p^a the code has p^k words, where k is the sum of (a - i)·k_i. The sizes of its multiples by p, p², … fix the type.")
        .line("type", s.style.code_type(zq.p(), &code_type))
        .line("words", s.style.count_as_power(zq.p(), span(&cases.items[0]).log_size()))
        .unless(cases.scope.clone(), exception(&|matrix| span(matrix).has_type(&reduced(matrix).1)));
    Ok(())
}

pub(super) fn dual_type(s: &Subject) -> Result<()> {
    if s.is_p_adic() {
        s.step("Formula (4) holds over the p-adic integers.")
            .skip("it is stated for finite a, so the steps use the projection; see p-adic-dual");
        return dual_type(&s.on(s.zq().clone().into(), s.ring.n())?);
    }
    let (cases, a, p) = (matrices(s)?, s.zq().a(), s.ring.p());
    let predicted = |code_type: &CodeType, length: usize| {
        let mirrored = code_type.blocks().iter().filter(|&&(v, _)| v > 0).map(|&(v, k)| (a - v, k));
        CodeType::new(mirrored.chain([(0, length - code_type.rank())]))
    };
    let (mut wrong_rows, mut wrong_type, mut not_reflexive) = (None, None, None);
    for matrix in &cases.items {
        let (code, words) = (Code::from_matrix(matrix), span(matrix));
        let (dual, length) = (words.dual(), matrix.columns());
        if span(&s.examined("matrix", code.parity_check_matrix()?)) != dual {
            wrong_rows = Some(rows_text(s, matrix));
        }
        if !dual.has_type(&s.examined("type", predicted(&code.code_type()?, length))) {
            wrong_type = Some(rows_text(s, matrix));
        }
        if words.log_size() + dual.log_size() != u64::from(a) * length as u64 || dual.dual() != words {
            not_reflexive = Some(rows_text(s, matrix));
        }
    }
    let shown = Code::from_matrix(&cases.items[0]);
    s.step("The matrix (3) spans all solutions of the equations that the rows of C give.")
        .matrix("C", &cases.items[0])
        .matrix("dual", &shown.parity_check_matrix()?)
        .unless(cases.scope.clone(), wrong_rows);
    s.step("The dual has the block sizes k_a, k_(a-1), …, k_1.")
        .line("type of C", s.style.code_type(p, &shown.code_type()?))
        .line("of the dual", s.style.code_type(p, &predicted(&shown.code_type()?, shown.length())))
        .unless(cases.scope.clone(), wrong_type);
    s.step("The sizes of C and its dual multiply to q^n, and the double dual is C.").unless(cases.scope, not_reflexive);
    s.part("The dual of each cyclic code, as read from its exponents, is the true dual.", |step| {
        let ideals = s.ideals(6.0 * s.matrix_cost())?;
        let wrong = ideals
            .items
            .iter()
            .find(|ideal| s.span(&[ideal.generator()]).dual() != s.span(&[ideal.dual().generator()]));
        step.unless(ideals.scope, wrong.map(|ideal| s.style.product_form(ideal)));
        Ok(())
    })
}

pub(super) fn p_adic_dual(s: &Subject) -> Result<()> {
    let (p, digits) = (s.ring.p(), if s.is_p_adic() { s.zq().a().clamp(4, 64) } else { 32 });
    let n = if (2..=64).contains(&s.ring.n()) { s.ring.n() } else { s.small_length() };
    let t = s.on(Base::p_adic(p, digits)?, n)?;
    let ideal = Ideal::whole(&t.ring).with_exponent(0, Exponent::Finite(1));
    let index = u64::from(digits) * n as u64 - t.span(&[t.factor(0), t.p_power(1)]).log_size();
    t.step("As printed: where m_0 = 0, the dual of a p-adic code has type (7), and the double dual is the code.")
        .borrowed(s)
        .line("C", format!("(X - 1, {p}), of type {}", t.style.code_type(p, &ideal.code_type())))
        .line("determinant", format!("a unit times {p}^{index}, which is not 0"))
        .line("so", format!("the dual is 0, where (7) gives the type {p}^1, and the double dual is all of R"))
        .ideal(&ideal)
        .refute(Scope::Exact, index == 1);

    let (zq, length, mut rng) = (t.zq(), n.min(8), rng());
    let (mut wrong_dual, mut wrong_double, count) = (None, None, 24);
    for _ in 0..count {
        // Rows with a unit triangle span their own saturation, so the answer is known beforehand.
        let rank = usize::from(rng.u8(1..length as u8));
        let mut entry = |i: usize, j: usize| BigInt::from(if j <= i { i32::from(i == j) } else { rng.i32(-9..10) });
        let saturated = (0..rank).map(|i| (0..length).map(|j| entry(i, j)).collect_vec()).collect_vec();
        let scaled =
            |(i, row): (usize, &Vec<BigInt>)| row.iter().map(|x| x * BigInt::from(p).pow(i as u32 % 3)).collect();
        let code = Code::from_rows(t.ring.base(), length, saturated.iter().enumerate().map(scaled).collect())?;
        let saturation = Matrix::new(zq, length, saturated.into_iter().map(|row| Vector::from_ints(zq, row)));
        let checks = span(&t.examined("matrix", code.parity_check_matrix()?));
        if checks != span(&saturation).dual() || !checks.has_type(&CodeType::new([(0, length - rank)])) {
            wrong_dual = Some(rows_text(&t, &code.generator_matrix()?));
        }
        if span(&code.dual()?.parity_check_matrix()?) != span(&saturation) {
            wrong_double = Some(rows_text(&t, &code.generator_matrix()?));
        }
    }
    t.step("Corrected: the dual is free, of type 1^(k_b).").unless(t.sampled(count, "codes"), wrong_dual);
    t.step("Corrected: the double dual is the saturation of C, the words that have a nonzero multiple in C.")
        .unless(t.sampled(count, "codes"), wrong_double);
    Ok(())
}
