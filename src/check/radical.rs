//! The nilpotent elements of R.

use itertools::Itertools;

use super::Subject;
use super::census::Class;
use super::components::{Component, Components, PRODUCT_PREMISE};
use super::ideals::lies_in;
use crate::algebra::{Ideal, Poly, Result};

/// An element, and what repeated squaring makes of it.
struct Squared {
    u: Poly,
    /// For a p-adic u, the power of what is left when p is divided out.
    power: Poly,
    is_nilpotent: bool,
}

impl Squared {
    fn new(s: &Subject, u: &Poly, squarings: u32) -> Self {
        let v = if s.is_p_adic() && !u.is_zero() { u.coefficients().valuation() } else { 0 };
        let base = Poly::new(u.coefficients().divided_by_p_power(v));
        let power = (0..squarings).fold(base, |w, _| s.ring.mul(&w, &w));
        // No power of p is 0 in the p-adic integers, so a power that p does not divide rules it out.
        let is_nilpotent = if s.is_p_adic() { is_multiple_of_p(&power) } else { power.is_zero() };
        Self { u: u.clone(), power, is_nilpotent }
    }
}

fn is_multiple_of_p(u: &Poly) -> bool {
    u.coefficients().valuation() > 0
}

pub(super) fn check(s: &Subject) -> Result<()> {
    let (ring, n, a) = (&s.ring, s.ring.n(), s.zq().a());
    // A chain of ideals has at most a·n steps, so a nilpotent element vanishes by that power.
    let squarings = (u64::from(a) * n as u64).next_power_of_two().ilog2().max(1);
    let power = format!("{}^{}", if s.is_p_adic() { "w" } else { "u" }, 1u64 << squarings);
    let elements =
        s.elements_of_every_kind((f64::from(squarings) + ring.factors().len() as f64) * s.product_cost(n))?;
    let cases = elements.map(|u| Squared::new(s, u, squarings));
    let cases = cases
        .showing(|case| (is_multiple_of_p(&case.u) && !case.u.is_zero(), case.u.coefficients().support().len().min(4)));
    let nilpotent = format!(
        "{} of the {} elements",
        cases.items.iter().filter(|case| case.is_nilpotent).count(),
        cases.items.len()
    );

    let claim = if s.is_p_adic() {
        "Only 0 is nilpotent: any other u is p^v·w where p does not divide w, and then p divides no power of w."
    } else {
        "Repeated squaring takes u to 0 exactly when p divides u."
    };
    s.step(claim).for_all(
        &cases,
        |case| case.is_nilpotent == if s.is_p_adic() { case.u.is_zero() } else { is_multiple_of_p(&case.u) },
        |step, case| step.line("nilpotent", &nilpotent).poly("u", &case.u).poly(&power, &case.power),
    );
    if !elements.is_exhaustive() {
        in_components(s);
    }

    // If the library's ideal is too large then its generator is not nilpotent, whatever the sample.
    let radical = (s.library.radical)(&Ideal::zero(ring));
    let generator = Squared::new(s, &(s.library.generator)(&radical), squarings);
    s.step("The library's radical has a nilpotent generator, and holds just those elements that squaring shows to be nilpotent.").for_all(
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
    );
    Ok(())
}

fn nilpotent_classes(component: &Component) -> Vec<&Class> {
    let census = &component.census;
    census.classes.iter().filter(|class| census.high_power(&class.generator).is_zero()).collect_vec()
}

fn in_components(s: &Subject) {
    let Some(components) = Components::if_cheap(s) else { return };
    s.step(format!("{}, the nilpotent elements are the multiples of p.", components.in_each()))
        .rests_on(PRODUCT_PREMISE)
        .for_all(
            &components.cases,
            |component| {
                let multiples =
                    component.census.classes.iter().map(|class| &class.generator).filter(|u| is_multiple_of_p(u));
                multiples.eq(nilpotent_classes(component).iter().map(|class| &class.generator))
            },
            |step, component| {
                let classes = nilpotent_classes(component);
                component
                    .introduce(step)
                    .line("nilpotent", classes.iter().map(|class| class.size).sum::<u64>())
                    .line("they generate", component.names(s, classes.iter().map(|class| &class.ideal)))
            },
        );
}
