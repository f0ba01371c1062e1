//! Theorems 5 and 6 and the Corollary: the three forms of an ideal, against spans.

use std::collections::HashSet;

use itertools::Itertools;

use super::sample::{Cases, power_within, rng};
use super::span::{Span, shifts, solve};
use super::{Scope, Subject};
use crate::algebra::{Error, Exponent, Ideal, Poly, Result, Vector};

/// The most elements of a ring whose ideals are found by brute force.
const MAX_ELEMENTS: usize = 1 << 15;

/// The span of the shifts of each element, and all sums of those.
pub(super) fn every_ideal(s: &Subject) -> Result<Vec<Span>> {
    let n = s.ring.n();
    if s.is_p_adic() || power_within(s.zq().modulus(), n, MAX_ELEMENTS).is_none() {
        return Err(Error::TooLarge(format!("brute force needs at most {MAX_ELEMENTS} elements, as in -q 4 -n 7")));
    }
    let (mut seen, mut all) = (HashSet::new(), Vec::new());
    for word in s.span(&[]).cosets() {
        if !seen.contains(&word) {
            let element = Poly::new(word);
            seen.extend(shifts(&element, n));
            all.push(s.span(&[element]));
        }
    }
    loop {
        all = all.into_iter().unique().collect_vec();
        let sums = all.iter().cartesian_product(&all).map(|(x, y)| x.plus(y.rows()));
        let new = sums.filter(|sum| !all.contains(sum)).collect_vec();
        if new.is_empty() {
            return Ok(all);
        }
        all.extend(new);
    }
}

/// Whether the `generators` span the intersection of the (f_i, p^m_i): they lie in each, and the sizes agree.
fn spans_intersection(s: &Subject, generators: &[Poly], ideal: &Ideal) -> bool {
    let a = s.zq().a();
    let parts =
        ideal.exponents().iter().enumerate().map(|(i, m)| (s.factor(i), m.finite().unwrap_or(a).min(a))).collect_vec();
    let size: u64 = parts.iter().map(|(f, m)| f.degree().unwrap_or(0) as u64 * u64::from(a - m)).sum();
    generators.iter().all(|g| parts.iter().all(|(f, m)| g.rem(f).coefficients().valuation() >= *m))
        && s.span(generators).log_size() == size
}

pub(super) fn theorem_5(s: &Subject) -> Result<()> {
    s.part("Brute force finds (a + 1)^A ideals, where A is the number of factors.", |step| {
        let (all, a, factors) = (every_ideal(s)?, s.zq().a(), s.ring.factors().len());
        let elements = power_within(s.zq().modulus(), s.ring.n(), MAX_ELEMENTS).expect("they were listed") as u64;
        step.line("method", "the span of the shifts of each element, and all sums of such spans")
            .line("found", all.len())
            .line("(a + 1)^A", format!("{}^{factors}", a + 1))
            .verify(
                Scope::Exhaustive { count: elements, what: "elements" },
                s.examined("count", s.ring.ideal_count()) == Some(all.len().into()),
            );
        let multiply = |exponents: Vec<u32>| {
            let primes = exponents.iter().enumerate().flat_map(|(i, &m)| vec![i; m as usize]);
            primes.fold(s.span(&[Poly::one(s.zq())]), |product, i| product.times(&[s.factor(i), s.p_power(1)]))
        };
        let products = (0..factors).map(|_| 0..=a).multi_cartesian_product().map(multiply).counts();
        let once = all.iter().filter(|ideal| products.get(ideal) == Some(&1)).count();
        s.step("Multiplied out, the products of the P_i^m_i give each of these ideals exactly once.")
            .line("met once", format!("{once} of {}", all.len()))
            .verify(
                Scope::Exhaustive { count: all.len() as u64, what: "ideals" },
                once == all.len() && once == products.len(),
            );
        Ok(())
    })?;
    s.part("The ideal that two random elements span is an intersection of powers P_i^m_i.", |mut step| {
        let (ideals, mut rng, mut wrong) = (s.ideals(4.0 * s.matrix_cost())?, rng(), None);
        for (i, within) in ideals.items.iter().enumerate() {
            let pair = [(); 2]
                .map(|()| s.ring.mul(&within.generator(), &Poly::new(Vector::random(s.zq(), s.ring.n(), &mut rng))));
            let ideal =
                s.examined("ideal", Ideal::principal(&s.ring, &pair[0]).sum(&Ideal::principal(&s.ring, &pair[1])));
            if !spans_intersection(s, &pair, &ideal) {
                wrong = Some(s.style.product_form(&ideal));
            }
            if i == ideals.items.len() / 5 {
                step = step
                    .poly("u", &pair[0])
                    .poly("v", &pair[1])
                    .line("(u, v)", s.style.product_form(&ideal))
                    .ideal(&ideal);
            }
        }
        step.unless(s.sampled(ideals.items.len(), "pairs"), wrong);
        Ok(())
    })
}

/// Each (v, F) at which F, the product of the factors with m_i > v, changes.
fn chain(s: &Subject, ideal: &Ideal) -> Vec<(u32, Poly)> {
    let levels = ideal.exponents().iter().filter(|&&m| m < s.ring.base().a()).filter_map(|m| m.finite());
    let divisor =
        |v| ideal.exponents().iter().positions(|&m| m > Exponent::Finite(v)).map(|i| s.factor(i)).collect_vec();
    levels.sorted().dedup().map(|v| (v, Poly::product(s.zq(), &divisor(v)))).collect()
}

fn generators(s: &Subject, chain: &[(u32, Poly)]) -> Vec<Poly> {
    chain.iter().map(|(v, f)| f * &s.p_power(*v)).collect()
}

/// The few ideals with the longest chains.
fn shown(ideals: &Cases<Ideal>) -> impl Iterator<Item = &Ideal> {
    ideals.items.iter().sorted_by_key(|ideal| std::cmp::Reverse(ideal.chain().len())).take(3)
}

pub(super) fn theorem_6(s: &Subject) -> Result<()> {
    let ideals = s.ideals(4.0 * s.matrix_cost())?;
    let holds = |ideal: &Ideal| {
        let chain = chain(s, ideal);
        let divisors =
            [Poly::x_n_minus_one(s.zq(), s.ring.n())].into_iter().chain(chain.iter().map(|(_, f)| f.clone()));
        divisors.collect_vec().windows(2).all(|pair| pair[0].rem(&pair[1]).is_zero())
            && generators(s, &chain) == s.examined("chain", ideal.chain_polynomials())
            && spans_intersection(s, &generators(s, &chain), ideal)
    };
    for ideal in shown(&ideals) {
        let step = s.step(format!("{} is spanned by the shifts of the p^v·F_v, where F_v is the product of the f_i with m_i > v. Each F divides the one before.", s.style.within(60).product_form(ideal)));
        let step = chain(s, ideal).iter().fold(step, |step, (v, f)| step.poly(format!("F_{v}"), f));
        step.line("chain", s.style.chain_form(ideal)).ideal(ideal).verify(s.computed(), holds(ideal));
    }
    s.step("Every ideal has such a chain.").unless(
        ideals.scope.clone(),
        ideals.items.iter().find(|ideal| !holds(ideal)).map(|ideal| s.style.product_form(ideal)),
    );
    Ok(())
}

pub(super) fn corollary(s: &Subject) -> Result<()> {
    let ideals = s.ideals(8.0 * s.matrix_cost())?;
    let generator = |ideal: &Ideal| s.examined("generator", ideal.corollary_generator());
    for ideal in shown(&ideals) {
        let (g, links) = (generator(ideal), chain(s, ideal));
        let (mut holds, shifts) = (true, shifts(&g, s.ring.n()).collect_vec());
        let name = s.style.within(60).chain_form(ideal);
        let mut step = s.step(format!("Each generator of {name} is a multiple of g = F_0 + p·F_1 + ….")).poly("g", &g);
        for ((v, _), target) in links.iter().zip(generators(s, &links)) {
            let multiplier =
                solve(&shifts, target.to_word(s.ring.n())).map(Poly::new).filter(|c| s.ring.mul(c, &g) == target);
            holds &= multiplier.is_some();
            let text = multiplier.map_or("no multiple of g".to_owned(), |c| format!("g·({})", s.poly(&c)));
            step = step.poly(format!("p^{v}·F_{v}"), &target).line("which is", text);
        }
        step.ideal(ideal).verify(s.computed(), holds);
    }
    let wrong =
        ideals.items.iter().find(|ideal| s.span(&[generator(ideal)]) != s.span(&generators(s, &chain(s, ideal))));
    s.step("For every ideal, the shifts of g alone span what the whole chain spans.")
        .unless(ideals.scope.clone(), wrong.map(|ideal| s.style.product_form(ideal)));
    Ok(())
}
