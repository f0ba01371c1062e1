//! The Singleton bound, and the two definitions of MDS.

use itertools::Itertools;

use super::Subject;
use super::span::Span;
use crate::algebra::distance::Search;
use crate::algebra::{Code, Control, Ideal, Metric, Result};

/// All sets of columns are tried up to this length.
const MAX_LENGTH: usize = 11;

pub(super) fn check(s: &Subject) -> Result<()> {
    let (n, ideals) = (s.ring.n(), s.ideals(2.0 * s.matrix_cost())?);
    let mut step =
        s.step("d ≤ n - k + 1: elimination gives each nonzero code a nonzero word that starts with k - 1 zeros.");
    let mut wrong = None;
    for (i, ideal) in ideals.items.iter().enumerate() {
        let Some(word) = s.span(&[ideal.generator()]).rows().next_back() else { continue };
        let (k, code) = (s.examined("rank", ideal.code_type().rank()), Code::cyclic(ideal.clone()));
        if word.support()[0] + 1 < k || !code.contains(&word)? {
            wrong = Some(s.style.product_form(ideal));
        }
        if i == ideals.items.len() / 4 {
            step = step.line("ideal", s.style.product_form(ideal)).line("k", k).line("word", s.word(&word)).code(&code);
        }
    }
    step.unless(ideals.scope, wrong);

    let step =
        s.step("A free code has d = n - k + 1 exactly when every k columns of its generator matrix are independent.");
    if s.is_p_adic() || n > MAX_LENGTH || s.ring.factors().len() > 5 || s.residue_cost() > 1.0 {
        step.skip(format!(
            "this needs q below 2^64, n ≤ {MAX_LENGTH} and at most 5 factors; the examples treat p-adic codes"
        ));
        return Ok(());
    }
    let (count, mut separable, mut wrong) = ((1 << s.ring.factors().len()) - 1, Vec::new(), None);
    for mask in 0..count {
        let ideal = Ideal::free(&s.ring, |i| mask >> i & 1 == 1);
        let code = Code::cyclic(ideal.clone());
        let matrix = s.examined("matrix", code.generator_matrix()?);
        let k = matrix.rows().len();
        let independent = (0..n).combinations(k).all(|columns| {
            Span::new(s.zq(), k, matrix.select_columns(&columns).rows().to_vec()).log_size()
                == k as u64 * u64::from(s.zq().a())
        });
        let found = Search::new(&code, Metric::Hamming).threads(1).run(&Control::current(), |_| {})?;
        if independent != found.is_some_and(|found| found.bounds.exact() == Some(&(n - k + 1).into())) {
            wrong = Some(s.style.chain_form(&ideal));
        }
        separable.extend(independent.then(|| s.style.chain_form(&ideal)));
    }
    step.line("MDS", separable.join(", ")).unless(super::Scope::Exhaustive { count, what: "free codes" }, wrong);
    Ok(())
}
