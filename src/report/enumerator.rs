//! A weight enumerator and its MacWilliams transform, as polynomials.

use itertools::Itertools;

use super::Page;
use crate::algebra::{Enumerator, EnumeratorKind};
use crate::explore::enumerators::Enumerators;
use crate::notation::{Style, counted};

/// More variables than this are not named one by one.
const NAMED_VARIABLES: usize = 5;

/// How much of a polynomial is shown.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    pub columns: usize,
    pub terms: usize,
}

/// `advice` says how to get what is left out.
pub(crate) fn page(Enumerators { own, transform }: &Enumerators, room: Room, advice: &str, style: Style) -> Page {
    let mut page = Page::default();
    page.fact("enumerator", format!("{}, with {}", own.kind().name(), counted(own.terms().len(), "term")));
    page.fact("variables", variables(own, style));
    let how = if own.is_through_dual() { "the dual, and the MacWilliams transform" } else { "the code" };
    page.fact("counted from", format!("every word of {how}"));
    let polynomial = |page: &mut Page, heading: &str, enumerator: &Enumerator| {
        let terms = enumerator.terms();
        page.heading(heading);
        style.sum_of_terms(&terms[..terms.len().min(room.terms)], room.columns).for_each(|line| page.text(line));
        if terms.len() > room.terms {
            page.text(format!("+ {} more: {advice}", terms.len() - room.terms));
        }
    };
    polynomial(&mut page, "Enumerator", own);
    let heading = "MacWilliams transform: the enumerator of the dual";
    match transform {
        Some(transform) if transform.terms() != own.terms() => polynomial(&mut page, heading, transform),
        Some(_) => {
            page.heading(heading);
            page.text("The same polynomial.");
        }
        None => {
            page.heading(heading);
            page.text(format!("It is large, and left out: {advice}."));
        }
    }
    page
}

/// `x₀ for 0, x₁ for ±1, x₂ for 2`.
fn variables(enumerator: &Enumerator, style: Style) -> String {
    let meaning = |index: usize| {
        let is_own_negative = index == 0 || *enumerator.ring().modulus() == (2 * index).into();
        let has_two = enumerator.kind() == EnumeratorKind::Symmetrized && !is_own_negative;
        format!("{} for {}{index}", style.variable(index), if has_two { style.glyph("±", "+-") } else { "" })
    };
    match enumerator.variables() {
        count @ ..=NAMED_VARIABLES => (0..count).map(meaning).join(", "),
        count => [meaning(0), meaning(1), style.ellipsis().to_owned(), meaning(count - 1)].join(", "),
    }
}
