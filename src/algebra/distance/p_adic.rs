//! Exact Hamming distance over the p-adic integers.
//!
//! Which sets of coordinates carry a word depends only on the code over the field of fractions,
//! whose parity checks lie in Z[ξ] or in Z. Mod a large prime P ≡ 1 mod n, a minor that does not
//! vanish is nonzero, so a search there proves lower bounds. A set that is dependent mod P is only
//! a candidate, and counts once it is proved dependent.
//!
//! With a twist, the roots are one root β times n-th roots of unity. Dividing column j of the checks by β^j changes
//! no support, and leaves the checks of a cyclic code.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;

use super::dispatch::Method;
use super::methods::columns::{Columns, words_on};
use super::problem::{Problem, WeightClasses};
use super::proof::ProofStep;
use super::schedule::Methods;
use super::state::State;
use super::sweep::{Doubt, Lightest, Prover};
use crate::algebra::code::{Code, Metric};
use crate::algebra::ideals::{CyclicRing, Ideal};
use crate::algebra::linear::{Matrix, StandardForm};
use crate::algebra::numbers::integers::{is_prime, pow_mod, prime_divisors};
use crate::algebra::numbers::{Base, Exponent, Vector, Zq};
use crate::algebra::runtime::{Result, invalid};

/// Primes from here on leave room for Montgomery products, and almost never divide a minor by chance.
const FIRST_PRIME_FROM: u64 = 0x2d41_3ccc_fe77_9921;

/// The primes that are 1 mod n, from `start` on.
fn split_primes(n: usize, start: u64) -> impl Iterator<Item = u64> {
    (start / n as u64..).map(move |multiple| multiple * n as u64 + 1).filter(|&candidate| is_prime(candidate))
}

/// The exponents s such that every word vanishes at ξ^s.
fn roots(ideal: &Ideal) -> Vec<usize> {
    (0..ideal.ring().n()).filter(|&s| ideal.exponents()[ideal.ring().factor_of_root(s)] == Exponent::Infinite).collect()
}

/// The power of p that takes any integral word of the code over the fractions into the code itself.
fn clearing_factor(code: &Code) -> Result<BigUint> {
    let ring = code.base().residues();
    Ok(ring.p_power(code.code_type()?.blocks().last().map_or(0, |&(v, _)| v.min(ring.a()))))
}

/// Bounds from a generator; `None` for the zero code.
pub(super) fn first_bounds(code: &Code, method: Method) -> Result<Option<State>> {
    if !matches!(method, Method::Auto | Method::Columns) {
        invalid!("the {} method does not apply to the p-adic integers", method.name());
    }
    let Some(ideal) = code.ideal() else {
        let rows = code.integer_rows().unwrap_or_default().iter();
        let weighed =
            rows.map(|row| (row.iter().filter(|x| !x.is_zero()).count(), row)).filter(|&(weight, _)| weight > 0);
        return Ok(weighed
            .min()
            .map(|(weight, row)| State::new(weight.into(), Vector::from_ints(code.base().residues(), row.clone()))));
    };
    // The last generator has the least degree. Its extension symbol is nonzero unless 1 is a root.
    let rows = code.generator_rows();
    let Some(&(_, shifts)) = ideal.code_type().blocks().last() else { return Ok(None) };
    let (roots, witness) = (roots(ideal), rows.get(rows.len() - shifts).expect("the code is not zero"));
    let singleton = roots.len() + 1 + usize::from(code.extension().is_some() && roots.first() != Some(&0));
    let mut state = State::new(singleton.into(), witness);
    if method == Method::Auto {
        state.raise((ideal.consecutive_roots().count + 1).into(), ProofStep::Bch);
        if is_prime(ideal.ring().n() as u64) {
            state.raise(singleton.into(), ProofStep::Chebotarev);
        }
    }
    Ok(Some(state))
}

/// The search mod the prime number `attempt`.
pub(super) fn methods(code: &Code, attempt: usize) -> Result<Methods> {
    methods_from(code, FIRST_PRIME_FROM, attempt)
}

fn methods_from(code: &Code, start: u64, attempt: usize) -> Result<Methods> {
    let rank = code.code_type()?.rank();
    let reductions =
        split_primes(code.ideal().map_or(2, |ideal| ideal.ring().n()), start).map(|prime| reduce(code, prime));
    let image = reductions.filter_ok(|image| image.rank() == rank).nth(attempt).expect("there are primes enough")?;
    let (code, own, checks) = (code.clone(), image.clone(), std::sync::OnceLock::new());
    let resolve = move |columns: &[usize], best: &mut Lightest| {
        // A least dependent set mod P: all its proper subsets are independent.
        let support = words_on(checks.get_or_init(|| own.form().kernel()), columns)[0].support();
        match is_dependent(&code, &support)
            .and_then(|dependent| dependent.then(|| witness(&code, &support)).transpose())
        {
            Ok(Some(word)) => best.offer_weighed(support.len().into(), word),
            Ok(None) => best.doubt = Some(Doubt::UnluckyPrime),
            Err(error) => best.doubt = Some(Doubt::Refused(error)),
        }
    };
    let provers = Columns::new(image, BigUint::ONE, usize::MAX, Box::new(resolve))
        .map(|columns| Box::new(columns.at_attempt(attempt)) as Box<dyn Prover>);
    let classes = WeightClasses::multiples_of(BigUint::ONE);
    Ok(Methods {
        metric: Metric::Hamming,
        provers: provers.into_iter().collect(),
        random: None,
        classes,
        scale: BigUint::ONE,
        is_for_a_shard: false,
        floor: BigUint::ZERO,
        next_cost: Default::default(),
    })
}

/// The code over GF(prime) with the same roots, or the same rows. Scaling the extension symbol changes no support.
fn reduce(code: &Code, prime: u64) -> Result<Problem> {
    let base = Base::finite(prime, 1)?;
    let Some(ideal) = code.ideal() else {
        return Problem::new(
            &Code::from_rows(&base, code.length(), code.integer_rows().unwrap_or_default().to_vec())?,
            Metric::Hamming,
        );
    };
    let (split, roots) = (CyclicRing::new(base, ideal.ring().n())?, roots(ideal));
    let image = Ideal::free(&split, |i| roots.binary_search(&split.factors()[i].coset()[0]).is_ok());
    Ok(Problem::from_ideal(image, code.extension().map(|_| BigUint::ONE), Metric::Hamming))
}

/// Whether some nonzero word vanishes outside `support`, exactly.
fn is_dependent(code: &Code, support: &[usize]) -> Result<bool> {
    let Some(ideal) = code.ideal() else {
        let mut rows = code.integer_rows().unwrap_or_default().to_vec();
        rows.iter_mut().for_each(|row| support.iter().for_each(|&j| row[j].set_zero()));
        return Ok(Code::from_rows(code.base(), code.length(), rows)?.code_type()?.rank() < code.code_type()?.rank());
    };
    // A minor is a cyclotomic integer whose conjugates are at most s^(s/2), by Hadamard's bound. If it
    // vanishes at every n-th root of unity mod P then P divides it, and primes beyond the bound make it zero.
    let (n, size, roots) = (ideal.ring().n(), support.len(), roots(ideal));
    let primes = split_primes(n, FIRST_PRIME_FROM).take((size * (size.ilog2() as usize + 1) / 2) / 60 + 1);
    for (prime, multiplier) in primes.cartesian_product(ideal.ring().unit_classes()) {
        let (field, order) = (Zq::new(prime, 1)?, n as u64);
        let is_primitive = |&root: &u64| prime_divisors(n).iter().all(|&r| pow_mod(root, order / r as u64, prime) != 1);
        let root = (1..).map(|x| pow_mod(x, (prime - 1) / order, prime)).find(is_primitive).expect("P is 1 mod n");
        let entry = |s: usize, j: usize| if j == n { 0 } else { pow_mod(root, (s * multiplier % n * j) as u64, prime) };
        let fourier = roots.iter().map(|&s| Vector::from_ints(&field, support.iter().map(|&j| entry(s, j))));
        let sum = code.extension().map(|_| Vector::from_ints(&field, vec![1; size]));
        if StandardForm::new(&Matrix::new(&field, size, fourier.chain(sum))).pivots().len() == size {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The word on a least dependent `support`, cut to the precision.
fn witness(code: &Code, support: &[usize]) -> Result<Vector> {
    let shown = code.base().residues();
    let mut digits = shown.a();
    loop {
        digits = digits.saturating_mul(2);
        let checks = code.with_precision(digits)?.parity_check_matrix()?;
        let form = StandardForm::new(&checks.select_columns(support));
        // Once all the pivots show, dividing by them costs only their own digits.
        if form.pivots().len() + 1 == support.len() && form.valuations().iter().all(|v| v + shown.a() <= digits) {
            return Ok(words_on(&checks, support)[0].to_ring(shown).scaled(&clearing_factor(code)?));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Control;
    use crate::algebra::distance::Search;
    use crate::algebra::distance::schedule::{Activity, Scheduler};

    /// Mod 47 the lifted Golay code is not MDS.
    #[test]
    fn a_set_that_is_dependent_only_mod_the_prime_proves_nothing() {
        let ring = CyclicRing::new(Base::p_adic(2, 8).unwrap(), 23).unwrap();
        let code = Code::cyclic(Ideal::free(&ring, |i| i == 1));
        let (methods, mut state) =
            (methods_from(&code, 46, 0).unwrap(), first_bounds(&code, Method::Columns).unwrap().unwrap());
        let mut activity = Activity::default();
        let observe = &mut |_: &State, _: &Activity| {};
        Scheduler {
            methods: &methods,
            state: &mut state,
            activity: &mut activity,
            threads: 1,
            control: &Control::new(),
            observe,
        }
        .run(f64::INFINITY);
        assert_eq!(activity.doubt, Some(Doubt::UnluckyPrime));
        assert!(state.lower < state.upper && state.upper == 12u32.into());
    }

    #[test]
    fn the_sweep_mod_the_next_prime_is_not_taken_for_the_first() {
        // Mod the first prime the second row has weight 2; in truth no word is lighter than 3.
        let prime = split_primes(2, FIRST_PRIME_FROM).next().unwrap();
        let rows = [[1, 1, 1, 1], [0, prime, 1, 2]].map(|row| row.map(Into::into).to_vec());
        let code = Code::from_rows(&Base::p_adic(2, 8).unwrap(), 4, rows.into()).unwrap();
        let bounds = Search::new(&code, Metric::Hamming).run(&Control::new(), |_| {}).unwrap().unwrap().bounds;
        assert_eq!(bounds.exact(), Some(&3u32.into()));
        let [first, second] = [0, 1].map(|attempt| methods(&code, attempt).unwrap().provers[0].argument());
        assert_ne!(first, second);
        assert_eq!(bounds.proof().steps(), [ProofStep::Sweep(second)]);
    }
}
