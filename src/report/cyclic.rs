//! The classical descriptions of a cyclic code: its families, consecutive roots and idempotent.

use itertools::Itertools;
use num_bigint::BigUint;

use super::Page;
use crate::algebra::{Exponent, Family, Ideal, Poly};
use crate::notation::{Entries, Style};

/// The families of [`Family::available`] whose member is this ideal.
pub(crate) fn families(ideal: &Ideal) -> Vec<Family> {
    let ring = ideal.ring();
    let is_over_z4 = (ring.p(), ring.base().a()) == (2, Exponent::Finite(2));
    let all = if ideal.is_free() || is_over_z4 { Family::available(ring) } else { Vec::new() };
    let (bch, rest): (Vec<_>, Vec<_>) = all.into_iter().partition(|family| matches!(family, Family::Bch { .. }));
    let (orders, named): (Vec<_>, Vec<_>) =
        rest.into_iter().partition(|family| matches!(family, Family::ReedMuller(_)));
    // Reed-Muller codes grow with the order and BCH codes shrink, so bisection leaves one candidate of each.
    let order = orders.partition_point(|family| family.ideal(ring).is_ok_and(|member| !member.contains(ideal)));
    let delta = bch.partition_point(|family| family.ideal(ring).is_ok_and(|member| !ideal.contains(&member)));
    let candidates = named.iter().chain(orders.get(order)).chain(bch.get(delta));
    candidates.copied().filter(|family| family.ideal(ring).as_ref() == Ok(ideal)).collect()
}

/// The families, and the longest run of roots with the bound that it gives.
pub(crate) fn families_and_roots(ideal: &Ideal, style: Style) -> Page {
    let (mut page, families, run) = (Page::default(), families(ideal), ideal.consecutive_roots());
    if !families.is_empty() {
        page.fact("family", families.iter().map(|family| family.title()).join("; "));
    }
    if run.count > 0 && !ideal.is_zero() {
        // With a twist, a root is known by its number in the cosets of the factors.
        let (distinct_roots, is_twisted) = (ideal.ring().simple_root_ring().n(), !ideal.ring().twist().is_one());
        let root = |i: usize| {
            let number = (run.first as u64 + i as u64 * run.step as u64) % distinct_roots as u64;
            if is_twisted { format!("no. {number}") } else { style.power(style.glyph("ξ", "xi"), number) }
        };
        let roots = match run.count {
            ..=4 => (0..run.count).map(root).join(", "),
            count => format!("{}, {}, {}, {}", root(0), root(1), style.ellipsis(), root(count - 1)),
        };
        let (count, at_least) = (run.count, style.glyph("≥", ">="));
        page.fact("roots", format!("{roots}: {count} in a row, so Hamming d {at_least} {}", count + 1));
    }
    page
}

/// α + β·f_Q + γ·f_N, and the square root of ±n that it is made from.
pub(crate) struct QrForm {
    pub(crate) coefficients: [BigUint; 3],
    /// 1 for dimension (n + 1)/2, and -1 for (n - 1)/2.
    sign: i64,
    pub(crate) radicand: i64,
    pub(crate) root: BigUint,
}

/// The form of `idempotent`, if it is that of one of the ring's four quadratic residue codes.
pub(crate) fn qr_form(ideal: &Ideal, idempotent: &Poly) -> Option<QrForm> {
    let (ring, n) = (ideal.ring(), ideal.ring().n() as i64);
    let (known, radicand) = (ring.qr_idempotents().ok()?, if n % 4 == 1 { n } else { -n });
    let forms = [(known.odd, 1), (known.even, -1)].into_iter().flat_map(|(coefficients, sign)| {
        let [alpha, beta, gamma] = coefficients.clone();
        [
            QrForm { coefficients, sign, radicand, root: known.root.clone() },
            QrForm { coefficients: [alpha, gamma, beta], sign, radicand, root: ring.residues().neg(&known.root) },
        ]
    });
    forms.into_iter().find(|form| ring.qr_polynomial(&form.coefficients) == *idempotent)
}

/// The idempotent generator, which a free ideal has.
pub(crate) fn idempotent(ideal: &Ideal, style: Style) -> Page {
    let (mut page, base, n) = (Page::default(), ideal.ring().base(), ideal.ring().n() as i64);
    let Some(idempotent) = ideal.idempotent() else { return page };
    page.fact("idempotent", style.polynomial(base, &idempotent));
    if let Some(QrForm { coefficients, sign, radicand, root }) = qr_form(ideal, &idempotent) {
        let digits = if base.is_p_adic() { style.with_entries(Entries::Digits) } else { style };
        let value = |x: &BigUint| digits.entry(base, x);
        let names = [("α", "alpha"), ("β", "beta"), ("γ", "gamma")].map(|(greek, ascii)| style.glyph(greek, ascii));
        let [alpha, beta, gamma] = names;
        page.fact("", format!("= {alpha} + {beta} f_Q + {gamma} f_N, with X^i summed over residues and nonresidues"));
        let numerators = [(n + sign).to_string(), format!("({sign} + s)"), format!("({sign} - s)")];
        for ((name, numerator), x) in names.iter().zip(numerators).zip(&coefficients) {
            page.fact("", format!("{name} = {numerator}/{} = {}", 2 * n, value(x)));
        }
        let (p, a) = (base.p(), base.residues().a());
        let modulus = style.count_as_power(p, a.into());
        page.fact("", format!("s is a {p}-adic square root of {radicand}, and is {} mod {modulus}", value(&root)));
    }
    page
}
