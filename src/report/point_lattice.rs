//! The lattice that Construction A makes of a code.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::One;

use super::{Page, Part, yes_or_no};
use crate::algebra::{Code, ConstructionA, MinimalVectors};
use crate::notation::Style;

fn fraction((numerator, denominator): &(BigUint, BigUint), style: Style) -> String {
    let above = style.number(numerator);
    if denominator.is_one() { above } else { format!("{above}/{}", style.number(denominator)) }
}

pub(crate) fn invariants(code: &Code, lattice: &ConstructionA, style: Style) -> Page {
    let (mut page, ring) = (Page::default(), code.base().residues());
    let q = style.count_as_power(ring.p(), ring.a().into());
    page.fact("lattice", format!("the integer vectors that are codewords mod {q}, with norm (sum of squares)/{q}"));
    page.fact("dimension", code.length());
    page.fact("determinant", fraction(&lattice.determinant(), style));
    page.fact("integral", yes_or_no(lattice.is_integral()));
    page.fact("even", yes_or_no(lattice.is_even()));
    page.fact("unimodular", yes_or_no(lattice.is_unimodular()));
    page
}

pub(crate) fn shortest(minimal: &Part<MinimalVectors>, style: Style) -> Page {
    let mut page = Page::default();
    match minimal {
        Ok(minimal) => {
            page.fact("minimal norm", fraction(&minimal.norm, style));
            page.fact("vectors", format!("{} of that norm, all listed", minimal.count));
            page.fact("one of them", style.fit(minimal.example.iter().join(" ")));
        }
        Err(cause) => page.fact("minimal norm", format!("not known: {cause}")),
    }
    page
}
