//! What is said about a code or a ring, in one copy for the command line and the workbench.
//!
//! Making a report does algebra, so the workbench calls these on its worker.

pub(crate) mod automorphisms;
pub(crate) mod code;
pub(crate) mod cyclic;
pub(crate) mod decoding;
pub(crate) mod enumerator;
pub(crate) mod factors;
pub(crate) mod galois;
pub(crate) mod gray;
pub(crate) mod point_lattice;
pub(crate) mod singleton;
pub(crate) mod structure;
pub(crate) mod weights;
pub(crate) mod word_list;

use std::fmt::Display;

use crate::algebra::{Base, Error, Result};
use crate::notation::Style;

/// Text that is not yet laid out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Page(pub(crate) Vec<Line>);

#[derive(Clone, Debug)]
pub(crate) enum Line {
    Heading(String),
    /// A short label and its value.
    Fact(String, String),
    Text(String),
}

impl Page {
    fn heading(&mut self, text: impl Display) {
        self.0.push(Line::Heading(text.to_string()));
    }

    fn fact(&mut self, label: impl Display, value: impl Display) {
        self.0.push(Line::Fact(label.to_string(), value.to_string()));
    }

    fn text(&mut self, text: impl Display) {
        self.0.push(Line::Text(text.to_string()));
    }

    /// This page and then `next`.
    pub(crate) fn and(mut self, next: Self) -> Self {
        self.0.extend(next.0);
        self
    }

    /// Says how far p-adic values are known.
    fn scope(&mut self, base: &Base, style: Style) {
        if base.is_p_adic() {
            self.fact("scope", format!("to precision {}", style.power(base.p(), base.residues().a())));
        }
    }
}

/// A part of a report, or why it is left out.
pub(crate) type Part<T> = Result<T>;

/// Keeps a refusal for the report to show, but passes a cancellation on.
fn part<T>(outcome: Result<T>) -> Result<Part<T>> {
    match outcome {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        outcome => Ok(outcome),
    }
}

fn yes_or_no(is_so: bool) -> &'static str {
    if is_so { "yes" } else { "no" }
}
