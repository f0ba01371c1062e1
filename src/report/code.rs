//! The facts about one code, as `hensel code` and the Ideal pane give them.

use itertools::Itertools;

use super::Page;
use crate::algebra::{ClosedForm, Code, CodeType, Ideal, Result};
use crate::notation::Style;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Free,
    NotFree,
    Prime,
    Primary,
    SelfOrthogonal,
    SelfDual,
}

impl Property {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Free => "free",
            Self::NotFree => "not free",
            Self::Prime => "prime",
            Self::Primary => "primary",
            Self::SelfOrthogonal => "self-orthogonal",
            Self::SelfDual => "self-dual",
        }
    }

    fn implies(self, other: Self) -> bool {
        matches!((self, other), (Self::Prime, Self::Primary) | (Self::SelfDual, Self::SelfOrthogonal))
    }
}

/// The torsion code at a level where it grows. Level 0 is the residue code.
pub(crate) struct TorsionCode {
    pub level: u32,
    pub dimension: usize,
    /// For a cyclic code.
    pub ideal: Option<Ideal>,
}

/// All that can be refused is found when these are made. For a cyclic code that multiplies no polynomials.
pub(crate) struct CodeFacts {
    pub code: Code,
    pub code_type: CodeType,
    pub properties: Vec<Property>,
}

/// The ideal that `code` is. An extended code is none.
fn as_ideal(code: &Code) -> Option<&Ideal> {
    code.ideal().filter(|_| code.extension().is_none())
}

impl CodeFacts {
    pub(crate) fn of(code: &Code) -> Result<Self> {
        let (code_type, is_self_orthogonal) = (code.code_type()?, code.is_self_orthogonal()?);
        let candidates = [
            (Property::Free, code_type.is_free()),
            (Property::NotFree, !code_type.is_free()),
            (Property::Prime, as_ideal(code).is_some_and(Ideal::is_prime)),
            (Property::Primary, as_ideal(code).is_some_and(Ideal::is_primary)),
            (Property::SelfOrthogonal, is_self_orthogonal),
            (Property::SelfDual, is_self_orthogonal && code.is_self_dual()?),
        ];
        let properties = candidates.into_iter().filter_map(|(property, holds)| holds.then_some(property)).collect();
        Ok(Self { code: code.clone(), code_type, properties })
    }

    pub(crate) fn has(&self, property: Property) -> bool {
        self.properties.contains(&property)
    }

    /// The properties that follow from no other.
    pub(crate) fn strongest_properties(&self) -> impl Iterator<Item = Property> {
        self.properties.iter().copied().filter(|&property| !self.properties.iter().any(|other| other.implies(property)))
    }

    /// The residue code, and then each torsion code that is larger than the one before.
    pub(crate) fn torsion_codes(&self) -> impl Iterator<Item = TorsionCode> {
        let blocks = self.code_type.blocks();
        self.torsion_levels().map(|level| TorsionCode {
            level,
            dimension: blocks.iter().filter(|&&(valuation, _)| valuation <= level).map(|&(_, rank)| rank).sum(),
            ideal: as_ideal(&self.code).map(|ideal| ideal.torsion_code(level)),
        })
    }

    /// The torsion code changes only at the valuations in the type.
    pub(crate) fn torsion_levels(&self) -> impl Iterator<Item = u32> {
        [0].into_iter().chain(self.code_type.blocks().iter().map(|&(valuation, _)| valuation)).dedup()
    }

    /// `1⁴ 2³, 2048 words`.
    pub(crate) fn type_and_size(&self, style: Style) -> String {
        let base = self.code.base();
        format!("{}, {}", style.code_type(base.p(), &self.code_type), style.size(base, &self.code_type))
    }

    /// Empty unless the code is an ideal.
    pub(crate) fn dual_and_radical(&self, style: Style) -> Page {
        let mut page = Page::default();
        if let Some(ideal) = as_ideal(&self.code) {
            page.fact("dual", style.product_form(&ideal.dual()));
            page.fact("radical", style.product_form(&ideal.radical()));
        }
        page
    }
}

/// The generator polynomial over a ring of quadratic integers. Only a free code other than zero can have one.
pub(crate) fn closed_form(ideal: &Ideal) -> Option<ClosedForm> {
    if !ideal.is_free() {
        return None;
    }
    ideal.ring().closed_form(&ideal.chain().first()?.factors)
}
