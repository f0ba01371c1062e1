//! Galois rings, their elements, and p-adic square roots. In each ring X stands for a root of its modulus.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::Page;
use crate::algebra::{Base, CyclicRing, GaloisRing, Logarithms, Poly};
use crate::notation::{Entries, Style};

/// A larger Teichmüller set is not listed.
const MAX_TEICHMULLER_SET: u32 = 64;
/// The Teichmüller digits shown unless more are asked for.
pub(crate) const DEFAULT_DIGITS: usize = 32;

/// One Galois ring, perhaps with an element of it.
pub(crate) struct Component {
    /// Which factor of X^n - 1 its modulus is.
    pub(crate) factor: usize,
    pub(crate) ring: GaloisRing,
    pub(crate) element: Option<Element>,
    whole: CyclicRing,
    /// Shared by the components of one ring, and made when the first page needs it.
    logarithms: Rc<OnceCell<Logarithms>>,
}

pub(crate) struct Element {
    pub(crate) value: Poly,
    /// The first u_r of u = u_0 + p·u_1 + ..., in the Teichmüller set. So u_0 is τ(u).
    pub(crate) digits: Vec<Poly>,
    pub(crate) frobenius: Poly,
    pub(crate) inverse: Option<Poly>,
}

impl Component {
    /// R/(f_i) for each i in `factors`, with the image there of `u` and at most `digits` ≥ 1 of its digits.
    pub(crate) fn each(
        whole: &CyclicRing,
        factors: Range<usize>,
        u: Option<&Poly>,
        digits: usize,
    ) -> impl Iterator<Item = Self> {
        let (images, logarithms) = (u.map(|u| whole.components(u)), Rc::default());
        factors.map(move |factor| {
            let ring = whole.galois_ring(factor);
            let element = images.as_ref().map(|images| images[factor].clone()).map(|value| Element {
                digits: ring.digits(&value).take(digits).collect(),
                frobenius: ring.frobenius(&value),
                inverse: ring.inverse(&value),
                value,
            });
            Self { factor, ring, element, whole: whole.clone(), logarithms: Rc::clone(&logarithms) }
        })
    }

    pub(crate) fn teichmuller_set(&self) -> Option<Vec<Poly>> {
        (self.ring.field_size() <= MAX_TEICHMULLER_SET.into()).then(|| self.ring.teichmuller_set().collect())
    }

    /// X^j, for a member of the Teichmüller set that is a power of X.
    fn as_power(&self, t: &Poly, style: Style) -> Option<String> {
        let whole = &self.whole;
        let logarithms = self.logarithms.get_or_init(|| Logarithms::new(&whole.galois_ring(whole.factor_of_root(1))));
        let exponent = logarithms.of(t, &self.ring, whole.factors()[self.factor].coset()[0]);
        exponent.filter(|&j| j >= self.ring.degree()).map(|j| style.power("X", j))
    }

    pub(crate) fn page(&self, style: Style) -> Page {
        let (mut page, base) = (Page::default(), self.ring.base());
        let show = |f: &Poly| style.polynomial(base, f);
        let both = |t: &Poly| self.as_power(t, style).map_or_else(|| show(t), |power| format!("{power} = {}", show(t)));
        page.heading(format!("{}, mod f{}", name(&self.ring, style), self.factor));
        page.fact("modulus", show(self.ring.modulus()));
        page.fact("order of X", self.ring.order_of_xi());
        let Some(element) = &self.element else {
            let size = style.count_as_power(base.p(), self.ring.degree() as u64);
            match self.teichmuller_set() {
                Some(set) => {
                    page.fact(style.glyph("Teichmüller", "Teichmuller"), style.join(set.iter().map(both), ",  "))
                }
                None => page.fact(style.glyph("Teichmüller", "Teichmuller"), format!("{size} elements, not listed")),
            }
            return page;
        };
        page.fact("element", show(&element.value));
        let digits = element.digits.iter().map(|t| self.as_power(t, style).unwrap_or_else(|| show(t)));
        let is_cut = base.is_p_adic() || element.digits.len() < base.residues().a() as usize;
        let digits = style.join(digits.chain(is_cut.then(|| style.ellipsis().to_owned())), ", ");
        page.fact("digits", format!("{digits}  (u0, u1, ... in u0 + {} u1 + ...)", base.p()));
        page.fact(style.glyph("τ", "tau"), both(&element.digits[0]));
        page.fact("Frobenius", show(&element.frobenius));
        page.fact("inverse", inverse(base, element.inverse.as_ref(), style));
        page
    }
}

/// `GR(4³)`, as the paper writes it.
fn name(ring: &GaloisRing, style: Style) -> String {
    let (p, degree) = (ring.base().p(), ring.degree());
    let q = match ring.base().a().finite().map(|a| style.count_as_power(p, a.into())) {
        _ if degree == 1 => return style.base_name(ring.base()),
        Some(q) if q.bytes().all(|c| c.is_ascii_digit()) => q,
        Some(q) => format!("({q})"),
        None => format!("({})", style.power(p, "inf")),
    };
    format!("GR({})", style.power(q, degree))
}

fn inverse(base: &Base, inverse: Option<&Poly>, style: Style) -> String {
    inverse.map_or_else(|| "none: not a unit".to_owned(), |f| style.polynomial(base, f))
}

/// R as a product, and an element of R with its inverse.
pub(crate) fn product(ring: &CyclicRing, u: Option<&Poly>, style: Style) -> Page {
    let (mut page, base) = (Page::default(), ring.base());
    page.fact("ring", style.ring_name(base, ring.n()));
    let names = (0..ring.factors().len()).map(|i| name(&ring.galois_ring(i), style));
    page.fact("product", style.join(names, style.glyph(" × ", " x ")));
    if let Some(u) = u {
        page.fact("element", style.polynomial(base, u));
        page.fact("inverse", inverse(base, ring.inverse(u).as_ref(), style));
    }
    page.and(scope(base, style))
}

pub(crate) fn scope(base: &Base, style: Style) -> Page {
    let mut page = Page::default();
    page.scope(base, style);
    page
}

/// The square roots of the integer x among the p-adic integers, cut to the digits of `base`.
pub(crate) fn square_roots(base: &Base, x: &BigInt) -> Vec<BigUint> {
    let ring = base.residues();
    let both = |root: BigUint| if x.is_zero() { vec![root] } else { vec![root.clone(), ring.neg(&root)] };
    ring.p_adic_sqrt(x).map_or_else(Vec::new, both)
}

pub(crate) fn square_root_page(base: &Base, x: &BigInt, style: Style) -> Page {
    let (mut page, roots, p) = (Page::default(), square_roots(base, x), base.p());
    page.fact("square", x);
    if roots.is_empty() {
        page.fact("root", format!("none: this is not the square of a {p}-adic integer"));
        return page;
    }
    for root in &roots {
        page.fact(
            "root",
            format!("{} = {}", style.digits(base, root), style.with_entries(Entries::Unsigned).entry(base, root)),
        );
    }
    page.fact("scope", format!("the {p}-adic roots, to precision {}", style.power(p, base.residues().a())));
    page
}
