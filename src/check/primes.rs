//! Theorems 2 and 4: prime and primary ideals, told by their quotients.

use itertools::Itertools;

use super::ideals::every_ideal;
use super::lifting::{is_irreducible, largest_degree, shown_factors};
use super::sample::affordable;
use super::span::{Span, shifts};
use super::units::zero_divisors;
use super::{Scope, Subject};
use crate::algebra::{Exponent, Ideal, Poly, Result};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Prime,
    Primary,
}

impl Kind {
    fn name(self) -> &'static str {
        if self == Self::Prime { "prime" } else { "primary" }
    }

    /// A finite ring other than 0 is a domain when its nonunits are 0, and primary when they are nilpotent.
    fn holds_in_quotient(self, s: &Subject, ideal: &Span) -> bool {
        let (n, one) = (s.ring.n(), Poly::one(s.zq()));
        let squarings = if self == Self::Prime { 0 } else { (n as u32 * s.zq().a()).ilog2() + 1 };
        let vanishes = |x: &Poly| ideal.contains(&(0..squarings).fold(x.clone(), |x, _| s.ring.mul(&x, &x)));
        !ideal.contains(&one)
            && ideal.cosets().map(Poly::new).all(|x| vanishes(&x) || ideal.plus(shifts(&x, n)).contains(&one))
    }
}

pub(super) fn theorem_2(s: &Subject) -> Result<()> {
    zero_divisors(s, "As printed: (0) is a prime ideal.", "u·v lies in (0), and neither u nor v does")?;
    let chosen = s.factor_indices(s.product_cost(s.ring.n()) + (largest_degree(s) as f64).powi(2))?;
    let wrong = chosen.items.iter().find(|&&i| !is_irreducible(&s.factor(i), s.ring.n()));
    let step = s.step("Each P_i = (f_i, p) is prime and maximal: Rabin's test shows that the quotient is a field.");
    let field = |i: usize| format!("GF({})", s.style.count_as_power(s.ring.p(), s.ring.factors()[i].degree() as u64));
    shown_factors(s)
        .sorted()
        .fold(step, |step, i| step.line(format!("R/P{i}"), field(i)))
        .ideal(&Ideal::whole(&s.ring).with_exponent(chosen.items[0], 1.into()))
        .unless(chosen.scope, wrong.map(|i| format!("P{i}")));
    if s.is_p_adic() {
        valuations_add(
            s,
            "Each (f_i) is prime: in its quotient the power of p in u·v is that in u times that in v, so nothing divides zero.",
        )?;
    }
    no_others(s, Kind::Prime)
}

pub(super) fn theorem_4(s: &Subject) -> Result<()> {
    zero_divisors(
        s,
        "As printed: (0) is a primary ideal.",
        "u·v = 0 and u ≠ 0, but no power of v is 0, since v(1) = n is a unit",
    )?;
    valuations_add(
        s,
        "Each (f_i, p^m) and (f_i) is primary: mod f_i the power of p in u·v is that in u times that in v, so only multiples of p divide zero.",
    )?;
    let top = s.zq().a().min(6);
    for i in shown_factors(s) {
        s.part(
            format!(
                "The m-th power of P{i} is (f{i}, p^m), and also (e, p^m) for its idempotent e, for m up to {top}."
            ),
            |step| {
                affordable(f64::from(6 * top) * s.matrix_cost(), 1)?;
                let (f, e) =
                    (s.factor(i), s.examined("idempotent", &Poly::one(s.zq()) - &s.ring.primitive_idempotent(i)));
                let (mut power, mut sizes, mut wrong) = (s.span(&[Poly::one(s.zq())]), Vec::new(), None);
                for m in 1..=top {
                    power = power.times(&[f.clone(), s.p_power(1)]);
                    sizes.push(
                        s.style
                            .count_as_power(s.ring.p(), u64::from(s.zq().a()) * s.ring.n() as u64 - power.log_size()),
                    );
                    if [&f, &e].iter().any(|&g| s.span(&[g.clone(), s.p_power(m)]) != power) {
                        wrong.get_or_insert(format!("m = {m}"));
                    }
                }
                step.poly("e", &e)
                    .line("sizes of the quotients", sizes.join(", "))
                    .ideal(&Ideal::whole(&s.ring).with_exponent(i, top.into()))
                    .unless(s.computed(), wrong);
                Ok(())
            },
        )?;
    }
    no_others(s, Kind::Primary)
}

fn valuations_add(s: &Subject, claim: &str) -> Result<()> {
    let (a, factors) = (s.zq().a(), s.ring.factors().len());
    let pairs = s.pairs(largest_degree(s), 4.0 * s.product_cost(largest_degree(s)))?;
    let wrong = pairs.items.iter().enumerate().find(|(j, (u, v))| {
        let f = s.factor(factors - 1 - j % factors);
        let valuation = |u: &Poly| u.rem(&f).coefficients().valuation();
        let v = v * &s.p_power(*j as u32 % a);
        valuation(&(u * &v)) != a.min(valuation(u) + valuation(&v))
    });
    s.step(claim).unless(pairs.scope, wrong.map(|(_, (u, _))| s.poly(u)));
    Ok(())
}

fn no_others(s: &Subject, kind: Kind) -> Result<()> {
    let name = kind.name();
    s.part(
        format!("Corrected: among all ideals, found as spans, these and no others have a {name} quotient."),
        |step| {
            let all = every_ideal(s)?;
            let top = if kind == Kind::Prime { 1 } else { s.zq().a() };
            let powers = (0..s.ring.factors().len()).cartesian_product(1..=top).collect_vec();
            let listed = powers.iter().map(|&(i, m)| s.span(&[s.factor(i), s.p_power(m)])).collect_vec();
            let wrong = all.iter().find(|ideal| kind.holds_in_quotient(s, ideal) != listed.contains(ideal));
            let names =
                powers.iter().map(|&(i, m)| s.style.product_form(&Ideal::whole(&s.ring).with_exponent(i, m.into())));
            step.line(name, s.style.join(names, ", ")).unless(
                Scope::Exhaustive { count: all.len() as u64, what: "ideals" },
                wrong.map(|ideal| ideal.rows().map(|row| s.word(&row)).join(" / ")),
            );
            Ok(())
        },
    )?;
    s.part(
        format!(
            "Corrected: any other ideal, except R, has zero divisors in its quotient that keep it from being {name}."
        ),
        |mut step| {
            let ideals = s.ideals(2.0 * s.matrix_cost())?;
            let (mut wrong, mut last) = (None, None);
            for ideal in ideals.items.iter().filter(|ideal| !ideal.is_whole()) {
                let involved =
                    ideal.exponents().iter().enumerate().filter(|(_, m)| **m != Exponent::ZERO).collect_vec();
                // An idempotent outside the ideal has no power in it.
                let pair = match involved[..] {
                    [(_, &Exponent::Finite(m @ 2..))] if kind == Kind::Prime => Some((s.p_power(1), s.p_power(m - 1))),
                    [(i, _), _, ..] => Some(s.ring.primitive_idempotent(i)).map(|e| (&Poly::one(s.zq()) - &e, e)),
                    _ => None,
                };
                let span = s.span(&[ideal.generator()]);
                let pair = pair.filter(|(u, v)| span.contains(&(u * v)) && !span.contains(u) && !span.contains(v));
                if pair.is_some()
                    == s.examined("is listed", if kind == Kind::Prime { ideal.is_prime() } else { ideal.is_primary() })
                {
                    wrong = Some(s.style.product_form(ideal));
                }
                last = pair.map(|pair| (ideal, pair)).filter(|_| !ideal.is_zero()).or(last);
            }
            if let Some((ideal, (u, v))) = last {
                step = step.line("ideal", s.style.product_form(ideal)).poly("u", &u).poly("v", &v).ideal(ideal);
            }
            step.unless(ideals.scope, wrong);
            Ok(())
        },
    )
}
