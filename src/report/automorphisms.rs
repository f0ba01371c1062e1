//! Monomial automorphisms: given maps, the paper's generators, and the full group.

use itertools::Itertools;
use num_bigint::BigUint;

use super::{Page, Part, part};
use crate::algebra::{AutomorphismGroup, Code, Monomial, Result, projective_order};
use crate::notation::Style;

/// Some maps, each with whether it preserves the code.
pub(crate) struct Tested {
    pub(crate) maps: Vec<(Monomial, bool)>,
    /// Of the group that they generate, up to scalars.
    pub(crate) order: Part<BigUint>,
}

impl Tested {
    pub(crate) fn new(code: &Code, maps: Vec<Monomial>) -> Result<Self> {
        let order = part(projective_order(&maps))?;
        let test = |map: Monomial| map.preserves(code).map(|preserves| (map, preserves));
        Ok(Self { maps: maps.into_iter().map(test).try_collect()?, order })
    }

    /// The three generators, which only an extended quadratic residue code has.
    pub(crate) fn of_the_paper(code: &Code) -> Result<Part<Self>> {
        part(code.qr_automorphisms().and_then(|maps| Self::new(code, maps.into())))
    }

    fn write(&self, page: &mut Page, code: &Code, names: impl Iterator<Item = String>, style: Style) {
        for (name, (map, preserves)) in names.zip(&self.maps) {
            page.fact(name, style.monomial(code, map));
            page.fact("", if *preserves { "preserves the code" } else { "does NOT preserve the code" });
        }
        match &self.order {
            Ok(order) => page.fact("order", format!("{order}, of the group generated, up to scalars")),
            Err(cause) => page.fact("order", format!("not known: {cause}")),
        }
        page.scope(code.base(), style);
    }
}

pub(crate) fn given(code: &Code, tested: &Tested, style: Style) -> Page {
    let mut page = Page::default();
    page.heading("The given maps");
    tested.write(&mut page, code, (1..).map(|i| format!("map {i}")), style);
    page
}

pub(crate) fn of_the_paper(code: &Code, tested: &Part<Tested>, style: Style) -> Page {
    let mut page = Page::default();
    page.heading("The paper's generators");
    let names = ["x + 1", "gx", "-1/x"].map(|image| format!("x {} {image}", style.glyph("→", "->")));
    match tested {
        Ok(tested) => tested.write(&mut page, code, names.into_iter(), style),
        Err(cause) => page.fact("none", cause),
    }
    page
}

pub(crate) fn full_group(code: &Code, group: &Part<AutomorphismGroup>, style: Style) -> Page {
    let mut page = Page::default();
    page.heading("The full group, by search");
    let group = match group {
        Ok(group) => group,
        Err(cause) => {
            page.fact("not known", cause);
            return page;
        }
    };
    let or_infinite = |count: Option<BigUint>| count.map_or_else(|| "infinite".to_owned(), |count| count.to_string());
    page.fact("order", format!("{}, up to scalars", or_infinite(group.projective_order())));
    page.fact("permutations", &group.permutations);
    page.fact("diagonal maps", format!("{}, up to scalars", or_infinite(group.diagonals.clone())));
    let precision = group.digits.map(|digits| {
        format!("; the maps hold to precision {}, and that no others do is exact", style.power(code.base().p(), digits))
    });
    page.fact("scope", format!("exhaustive, in {} steps{}", group.nodes, precision.unwrap_or_default()));
    for (i, map) in group.generators.iter().enumerate() {
        page.fact(if i == 0 { "generators" } else { "" }, style.monomial(code, map));
    }
    page
}
