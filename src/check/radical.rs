//! The nilpotent elements of R.

use super::Subject;
use super::census::{Census, Class};
use super::components::Components;
use super::ideals::lies_in;
use super::sample::Cases;
use super::subject::PendingStep;
use crate::algebra::{Ideal, Poly, Result};

/// An element, and what repeated squaring makes of it.
struct Squared {
    u: Poly,
    /// What is squared: u, with p divided out if it is p-adic.
    base: Poly,
    power: Poly,
    is_nilpotent: bool,
}

impl Squared {
    fn new(s: &Subject, u: &Poly) -> Self {
        let v = if s.is_p_adic() && !u.is_zero() { u.coefficients().valuation() } else { 0 };
        let base = Poly::new(u.coefficients().divided_by_p_power(v));
        let power = (0..squarings(s)).fold(base.clone(), |w, _| s.ring.mul(&w, &w));
        // No power of p is 0 in the p-adic integers, so a power that p does not divide rules it out.
        let is_nilpotent = if s.is_p_adic() { is_multiple_of_p(&power) } else { power.is_zero() };
        Self { u: u.clone(), base, power, is_nilpotent }
    }
}

pub(super) fn is_multiple_of_p(u: &Poly) -> bool {
    u.coefficients().valuation() > 0
}

/// A chain of ideals has at most a·n steps, so a nilpotent element vanishes after so many squarings.
fn squarings(s: &Subject) -> u32 {
    (u64::from(s.zq().a()) * s.ring.n() as u64).next_power_of_two().ilog2().max(1)
}

/// For a step that spends so many `products` on each element, besides the squarings.
fn squared_elements(s: &Subject, products: usize) -> Result<Cases<Squared>> {
    let cost = (f64::from(squarings(s)) + products as f64) * s.product_cost(s.ring.n());
    let cases = s.elements_of_every_kind(cost)?.map(|u| Squared::new(s, u));
    Ok(cases
        .showing(|case| (is_multiple_of_p(&case.u) && !case.u.is_zero(), case.u.coefficients().support().len().min(4))))
}

pub(super) fn check(s: &Subject) -> Result<()> {
    let cases = squared_elements(s, 0)?;
    let nilpotent = cases.share(|case| case.is_nilpotent);
    let (claim, letter) = if s.is_p_adic() {
        ("Only 0 is nilpotent: any other u is p^v·w where p does not divide w, and then p divides no power of w.", 'w')
    } else {
        ("Repeated squaring takes u to 0 exactly when p divides u.", 'u')
    };
    s.step(claim).for_all(
        &cases,
        |case| case.is_nilpotent == if s.is_p_adic() { case.u.is_zero() } else { is_multiple_of_p(&case.u) },
        |step, case| {
            let step = step.line("nilpotent", &nilpotent).poly("u", &case.u);
            let step = if s.is_p_adic() { step.poly("w", &case.base) } else { step };
            step.poly(format!("{letter}^{}", 1u64 << squarings(s)), &case.power)
        },
    )?;
    if !cases.is_exhaustive() {
        in_components(s)?;
    }
    s.part(
        "The library's radical has a nilpotent generator, and holds just those elements that squaring shows to be nilpotent.",
        |step| librarys_radical(s, step),
    )
}

fn librarys_radical(s: &Subject, step: PendingStep) -> Result<()> {
    let cases = squared_elements(s, s.ring.factors().len())?;
    // If the library's ideal is too large then its generator is not nilpotent, whatever the sample.
    let radical = (s.library.radical)(&Ideal::zero(&s.ring));
    let generator = Squared::new(s, &(s.library.generator)(&radical));
    step.for_all(
        &cases,
        |case| generator.is_nilpotent && lies_in(s, &case.u, &radical) == case.is_nilpotent,
        |step, case| {
            let answer = |yes: bool| if yes { "yes" } else { "no" };
            step.line("radical", s.style.chain_form(&radical))
                .poly("generator", &generator.u)
                .poly("u", &case.u)
                .line("nilpotent", answer(case.is_nilpotent))
                .line("in the radical", answer(lies_in(s, &case.u, &radical)))
                .ideal(&radical)
        },
    )
}

fn is_nilpotent(census: &Census, class: &Class) -> bool {
    census.high_power(&class.generator).is_zero()
}

fn in_components(s: &Subject) -> Result<()> {
    let holds = |census: &Census| {
        census.classes.iter().all(|class| is_nilpotent(census, class) == is_multiple_of_p(&class.generator))
    };
    Components::verify_if_cheap(s, "the nilpotent elements are the multiples of p.", holds, &|step, component| {
        let classes = component.census.classes.iter().filter(|class| is_nilpotent(&component.census, class));
        step.line("nilpotent", classes.clone().map(|class| class.size).sum::<u64>())
            .line("they generate", component.names(s, classes.map(|class| &class.ideal).collect()))
    })
}
