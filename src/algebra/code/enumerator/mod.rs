//! Symmetrized and complete weight enumerators.

mod census;
mod macwilliams;
mod substitution;

use std::time::Duration;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use self::census::Census;
use self::macwilliams::Transform;
use super::linear_code::Code;
use crate::algebra::numbers::Zq;
use crate::algebra::runtime::{Control, Error, Result, invalid, thread_count, too_large};

/// The largest q. Each term has an exponent for each symbol, or for half of them.
const MAX_MODULUS: usize = 1 << 16;
/// The most exponents in all the terms of an enumerator, and the most terms.
const MAX_EXPONENTS: usize = 1 << 26;
const MAX_TERMS: usize = 1 << 22;

/// Which symbols an [`Enumerator`] tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EnumeratorKind {
    /// A variable for each of 0, ±1, ±2, ....
    Symmetrized,
    /// A variable for each of 0, 1, 2, ....
    Complete,
}

impl EnumeratorKind {
    pub(crate) const ALL: [Self; 2] = [Self::Symmetrized, Self::Complete];

    /// The lower-case name used in flags.
    pub fn name(self) -> &'static str {
        match self {
            Self::Symmetrized => "symmetrized",
            Self::Complete => "complete",
        }
    }
}

/// The words in which each variable's symbols occur a given number of times.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// For each variable, how often its symbols occur. They add up to the length.
    pub exponents: Vec<u32>,
    /// The number of such words.
    pub count: BigUint,
}

/// All about an enumerator but its terms.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Shape {
    ring: Zq,
    q: usize,
    kind: EnumeratorKind,
    length: usize,
    /// The code has p^log_size words.
    log_size: u64,
}

impl Shape {
    fn variables(&self) -> usize {
        match self.kind {
            EnumeratorKind::Symmetrized => self.q / 2 + 1,
            EnumeratorKind::Complete => self.q,
        }
    }

    fn variable_of(&self, symbol: usize) -> usize {
        match self.kind {
            EnumeratorKind::Symmetrized => symbol.min(self.q - symbol),
            EnumeratorKind::Complete => symbol,
        }
    }

    fn dual(&self) -> Self {
        Self { log_size: u64::from(self.ring.a()) * self.length as u64 - self.log_size, ..self.clone() }
    }

    /// log2 of the number of words.
    fn bits(&self) -> f64 {
        self.log_size as f64 * (self.ring.p() as f64).log2()
    }

    fn check_terms(&self, terms: usize) -> Result<()> {
        let most = MAX_TERMS.min(MAX_EXPONENTS / self.variables());
        if terms > most {
            too_large!(
                "the enumerator has too many terms to hold: the limit in {} variables is {most}",
                self.variables()
            );
        }
        Ok(())
    }
}

/// The sum, over the words of a code, of the product of a variable for each symbol.
///
/// ```
/// use hensel::algebra::{Base, Code, Control, CyclicRing, EnumeratorKind, Extension, Family};
///
/// let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
/// let octacode = Code::cyclic(Family::Hamming.ideal(&ring)?).extended(Extension::ZeroSum)?;
/// let enumerator = octacode.enumerator(EnumeratorKind::Symmetrized, 0, &Control::new(), |_| {})?;
/// let term = &enumerator.terms()[1];
/// assert_eq!((&term.exponents[..], &term.count), (&[4, 0, 4][..], &14u32.into()));
/// assert_eq!(enumerator.macwilliams(0, &Control::new(), |_| {})?.terms(), enumerator.terms());
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Enumerator {
    shape: Shape,
    terms: Vec<Term>,
    is_through_dual: bool,
}

impl Enumerator {
    fn new(shape: Shape, mut terms: Vec<Term>, is_through_dual: bool) -> Self {
        terms.sort_unstable_by(|x, y| y.exponents.cmp(&x.exponents));
        Self { shape, terms, is_through_dual }
    }

    /// Which symbols it tells apart.
    pub fn kind(&self) -> EnumeratorKind {
        self.shape.kind
    }

    /// The terms that occur, in descending order of their exponents. The first is the zero word's.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// Whether it is the MacWilliams transform of the dual's, and not from a listing of the code.
    pub fn is_through_dual(&self) -> bool {
        self.is_through_dual
    }

    pub(crate) fn ring(&self) -> &Zq {
        &self.shape.ring
    }

    pub(crate) fn variables(&self) -> usize {
        self.shape.variables()
    }

    /// How many terms an enumerator of this length and kind can have.
    pub(crate) fn monomials(&self) -> f64 {
        macwilliams::monomials(&self.shape)
    }

    /// About how long [`macwilliams`](Self::macwilliams) takes on one core; `None` if it is refused.
    pub(crate) fn transform_time(&self) -> Option<Duration> {
        Transform::new(&self.shape).ok().map(|transform| Duration::from_secs_f64(transform.seconds()))
    }

    /// The MacWilliams transform: the enumerator of the dual code, exactly.
    ///
    /// For length n and m variables there are N = C(n + m - 1, m - 1) monomials. It takes about (n + 10m)·m·N additions
    /// for each 61 bits in the size of the dual. Uses `threads` threads (0 for all cores), and reports the share done.
    ///
    /// # Errors
    ///
    /// [`TooLarge`](Error::TooLarge) for N past 2^23, or where the counts would not fit in memory or take hours.
    /// [`Cancelled`](Error::Cancelled) if `control` stops it.
    pub fn macwilliams(&self, threads: usize, control: &Control, report: impl FnMut(f64)) -> Result<Self> {
        let terms = control.run(|| Transform::new(&self.shape)?.apply(&self.terms, thread_count(threads), report))?;
        Ok(Self::new(self.shape.dual(), terms, true))
    }
}

impl Code {
    /// The exact enumerator, from a listing of the code or, where that is quicker, as the
    /// [MacWilliams transform](Enumerator::macwilliams) of the dual's.
    ///
    /// Uses `threads` threads (0 for all cores), and reports the share done of each step now and then.
    ///
    /// # Errors
    ///
    /// [`Invalid`](Error::Invalid) for a p-adic code. [`TooLarge`](Error::TooLarge) for q past 2^16, for more than 2^22
    /// terms, or if neither way is within the limits: a listing may have 2^44 words, or 2^34 where the terms are too
    /// many to tabulate. [`Cancelled`](Error::Cancelled) if `control` stops it.
    pub fn enumerator(
        &self,
        kind: EnumeratorKind,
        threads: usize,
        control: &Control,
        mut report: impl FnMut(f64),
    ) -> Result<Enumerator> {
        if self.base().is_p_adic() {
            invalid!("a p-adic code has infinitely many words, and so no weight enumerator: choose a finite a");
        }
        let ring = self.base().residues().clone();
        let Some(q) = ring.modulus().to_usize().filter(|&q| q <= MAX_MODULUS) else {
            too_large!("an enumerator has a variable for each symbol, and the limit for q is {MAX_MODULUS}");
        };
        control.run(|| {
            let log_size = self.code_type()?.log_size(self.base()).unwrap_or(0);
            let shape = Shape { ring, q, kind, length: self.length(), log_size };
            let (code, shape, is_dual) = match is_quicker_through_dual(&shape)? {
                true => (self.dual()?, shape.dual(), true),
                false => (self.clone(), shape, false),
            };
            let terms = Census::new(&shape)?.count(&code, thread_count(threads), &mut report)?;
            let listed = Enumerator::new(shape, terms, false);
            if is_dual { listed.macwilliams(threads, control, report) } else { Ok(listed) }
        })
    }
}

/// Refuses a code for which neither way is open.
fn is_quicker_through_dual(shape: &Shape) -> Result<bool> {
    let (p, dual) = (shape.ring.p(), shape.dual());
    let direct = Census::new(shape).map(|census| census.seconds());
    let dual_census = Census::new(&dual).map(|census| census.seconds());
    let transform = Transform::new(&dual).map(|transform| transform.seconds());
    match (direct, dual_census, transform) {
        (Ok(direct), Ok(listing), Ok(transform)) => Ok(listing + transform < direct),
        (Ok(_), ..) => Ok(false),
        (_, Ok(_), Ok(_)) => Ok(true),
        (Err(cause), Ok(_), Err(refusal)) => too_large!("{cause}; its dual can be listed, but {refusal}"),
        (Err(cause), Err(_), _) => Err(Error::TooLarge(format!("{cause}; and its dual has {p}^{}", dual.log_size))),
    }
}
