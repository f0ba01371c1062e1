//! The statements of the paper, checked step by step. `docs/checks.md` describes each.

mod census;
mod chains;
mod columns;
mod components;
mod distances;
mod examples;
mod factors;
mod galois;
mod galois_product;
mod groups;
mod ideals;
mod leech;
mod library;
mod lifting;
mod linear;
mod p_adic_dual;
mod primes;
mod printed;
mod radical;
mod residue_codes;
mod sample;
mod singleton;
mod span;
mod statements;
mod step;
mod subject;
mod table;
#[cfg(test)]
mod tests;
mod units;

use self::library::{LIBRARY, Library};
use self::printed::{PAPER, Paper};
pub(crate) use self::statements::STATEMENTS;
pub(crate) use self::step::{Scope, Step, Summary, Verdict};
use self::subject::Subject;
pub(crate) use self::subject::spelled;
use crate::algebra::{Base, Control, CyclicRing, DEFAULT_PRECISION, Exponent, Result};
use crate::notation::Style;

/// A statement of the paper, with its check.
pub(crate) struct Statement {
    pub(crate) id: &'static str,
    pub(crate) title: &'static str,
    /// Show it through [`spelled`].
    pub(crate) claim: &'static str,
    /// Whether it is about the paper's own objects, and so ignores the user's ring.
    pub(crate) fixed: bool,
    /// The paper's own rings for it, as (p, a, n).
    rings: &'static [(u64, Exponent, usize)],
    check: fn(&Subject) -> Result<()>,
}

impl Statement {
    pub(crate) fn find(id: &str) -> Option<&'static Self> {
        STATEMENTS.iter().find(|statement| statement.id == id)
    }

    /// Checks the statement on `ring`, or on the paper's own rings, and hands over each step as it is
    /// settled. The same ring always gives the same steps. The only error is a cancellation.
    pub(crate) fn run(
        &self,
        ring: Option<&CyclicRing>,
        style: Style,
        control: &Control,
        mut on_step: impl FnMut(Step),
    ) -> Result<Summary> {
        control.run(|| self.examine(ring, style, &LIBRARY, &PAPER, &mut on_step))
    }

    fn examine(
        &self,
        ring: Option<&CyclicRing>,
        style: Style,
        library: &Library,
        paper: &Paper,
        on_step: &mut dyn FnMut(Step),
    ) -> Result<Summary> {
        let own = |&(p, a, n): &(u64, Exponent, usize)| CyclicRing::new(Base::new(p, a, DEFAULT_PRECISION)?, n);
        let rings = match ring.filter(|_| !self.fixed) {
            Some(ring) => vec![ring.clone()],
            None => self.rings.iter().map(own).collect::<Result<_>>()?,
        };
        let state = std::cell::RefCell::new((Summary::default(), on_step));
        let sink = |step: Step| {
            let (summary, on_step) = &mut *state.borrow_mut();
            summary.add(&step);
            on_step(step);
        };
        for ring in rings {
            let subject = Subject::new(ring, style, library, paper, &sink);
            subject.part("The remaining steps can be carried out.", |_| (self.check)(&subject))?;
        }
        Ok(state.into_inner().0)
    }
}
