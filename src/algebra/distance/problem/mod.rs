//! A code over Z/q with a metric, and the smaller codes that say something about it.

mod symmetry;
mod weight_classes;
mod windows;

use std::sync::OnceLock;

use itertools::Itertools;
use num_bigint::BigUint;

pub(crate) use self::symmetry::{Shift, is_symmetry};
pub(crate) use self::weight_classes::{Congruence, WeightClasses};
pub(crate) use self::windows::{Alphabet, Caps, Windows};
use crate::algebra::code::{Code, Metric};
use crate::algebra::ideals::Ideal;
use crate::algebra::linear::{CodeType, Matrix, StandardForm};
use crate::algebra::numbers::{Exponent, Vector, Zq};
use crate::algebra::polynomial::Poly;
use crate::algebra::runtime::{Result, limits};

#[derive(Clone, Debug)]
pub(super) struct Problem {
    pub ring: Zq,
    pub length: usize,
    pub metric: Metric,
    pub code_type: CodeType,
    pub shift: Option<Shift>,
    pub roots: Option<Roots>,
    form: OnceLock<StandardForm>,
}

/// A code known by its roots: the first n coordinates form `ideal`, and one more, if any, is
/// `multiplier` times their sum. This gives the BCH bound, and generators without a matrix.
#[derive(Clone, Debug)]
pub(super) struct Roots {
    pub ideal: Ideal,
    pub multiplier: Option<BigUint>,
}

impl Roots {
    pub fn n(&self) -> usize {
        self.ideal.ring().n()
    }

    /// The word of an element of the ideal.
    pub fn word(&self, element: &Poly) -> Vector {
        element.to_word(self.n()).with_sum_times(self.multiplier.as_ref())
    }
}

impl Problem {
    /// For a code with finite a.
    pub fn new(code: &Code, metric: Metric) -> Result<Self> {
        Ok(match code.ideal() {
            Some(ideal) => Self::from_ideal(ideal.clone(), code.extension_multiplier(), metric),
            None => Self::from_form(code.standard_form()?, metric),
        })
    }

    pub fn from_ideal(ideal: Ideal, multiplier: Option<BigUint>, metric: Metric) -> Self {
        let (ring, n) = (ideal.ring().residues().clone(), ideal.ring().n());
        let problem = Self {
            length: n + usize::from(multiplier.is_some()),
            metric: plainest(metric, &ring),
            code_type: ideal.code_type(),
            shift: None,
            roots: Some(Roots { ideal, multiplier }),
            form: OnceLock::new(),
            ring,
        };
        problem.with_shift(n)
    }

    pub fn from_form(form: StandardForm, metric: Metric) -> Self {
        let ring = form.basis().ring().clone();
        Self {
            length: form.basis().columns(),
            metric: plainest(metric, &ring),
            code_type: form.code_type(),
            shift: None,
            roots: None,
            form: form.into(),
            ring,
        }
    }

    /// The same problem, with the shift of the first n coordinates if that passes [its test](Shift::verified).
    pub fn with_shift(mut self, n: usize) -> Self {
        self.shift = Shift::verified(&self, n);
        self
    }

    pub fn rank(&self) -> usize {
        self.code_type.rank()
    }

    /// Whether a full matrix with this many rows is within the limits.
    pub fn matrix_fits(&self, rows: usize) -> bool {
        // A search holds a few such matrices at once.
        limits::check_matrix(self.ring.p(), self.ring.a(), 8 * rows, self.length).is_ok()
    }

    /// The standard form. With a shift, the pivots are the first coordinates, in order.
    pub fn form(&self) -> &StandardForm {
        self.form.get_or_init(|| {
            let roots = self.roots.as_ref().expect("other codes come with their form");
            let rows = Code::cyclic(roots.ideal.clone()).generator_rows();
            let extended = rows.iter().map(|row| row.with_sum_times(roots.multiplier.as_ref()));
            StandardForm::new(&Matrix::new(&self.ring, self.length, extended))
        })
    }

    /// Words that generate the code, together with their shifts if it has roots.
    pub fn generators(&self) -> Vec<Vector> {
        match &self.roots {
            Some(roots) => roots.ideal.chain_polynomials().iter().map(|g| roots.word(g)).collect(),
            None => self.form().basis().rows().to_vec(),
        }
    }

    /// Whether a word of the [`free_hull`](Self::free_hull) lies in this code.
    pub fn contains(&self, word: &Vector) -> bool {
        match &self.roots {
            Some(roots) if !self.matrix_fits(self.rank()) => {
                roots.ideal.contains(&Ideal::principal(roots.ideal.ring(), &Poly::new(word.select(0..roots.n()))))
            }
            _ => self.form().contains(word),
        }
    }

    /// The code over Z/p^digits whose exponents are `exponent(m)`, or whose rows of valuation v are divided by p^`divide_by(v)`.
    fn derive(
        &self,
        digits: u32,
        metric: Metric,
        exponent: impl Fn(u32) -> u32,
        divide_by: impl Fn(u32) -> u32,
    ) -> Self {
        let ring = self.ring.with_exponent(digits);
        if let Some(Roots { ideal, multiplier }) = &self.roots {
            let smaller = ideal.ring().with_base(ring.clone().into()).expect("fewer digits are within the limits");
            let new_exponent =
                |i: usize| ideal.exponents()[i].finite().map_or(Exponent::Infinite, |m| exponent(m).into());
            let multiplier = multiplier.as_ref().map(|gamma| ring.reduce(gamma));
            return Self::from_ideal(Ideal::from_fn(&smaller, new_exponent), multiplier, metric);
        }
        let rows = self.form().basis().rows().iter().zip(self.form().valuations());
        let rows = rows.map(|(row, &v)| row.divided_by_p_power(divide_by(v)).to_ring(&ring)).collect_vec();
        let derived = Self::from_form(StandardForm::new(&Matrix::new(&ring, self.length, rows)), metric);
        match self.shift {
            Some(shift) => derived.with_shift(shift.n()),
            None => derived,
        }
    }

    /// {w : p^level·w is a codeword}, over Z/p^(a - level).
    pub fn quotient(&self, level: u32) -> Self {
        if level == 0 {
            return self.clone();
        }
        self.derive(self.ring.a() - level, self.metric, |m| m.saturating_sub(level), |v| v.min(level))
    }

    /// That quotient mod p, with the Hamming weight. Level 0 is the residue code.
    pub fn torsion(&self, level: u32) -> Self {
        self.derive(1, Metric::Hamming, |m| m.saturating_sub(level), |v| v.min(level))
    }

    /// A free code of the same rank that contains this one.
    pub fn free_hull(&self) -> Self {
        let a = self.ring.a();
        if self.code_type.is_free() { self.clone() } else { self.derive(a, self.metric, |m| m / a * a, |v| v) }
    }

    /// The least weight of a symbol of valuation `level`.
    pub fn weight_at_level(&self, level: u32) -> BigUint {
        self.metric.symbol_weight(&self.ring, &self.ring.p_power(level))
    }
}

/// Where two metrics agree on a ring, the one that more methods know.
pub(super) fn plainest(metric: Metric, ring: &Zq) -> Metric {
    match (metric, ring.p(), ring.a()) {
        (Metric::Homogeneous, _, 1) | (_, 2 | 3, 1) => Metric::Hamming,
        (Metric::Homogeneous, 2, 2) => Metric::Lee,
        _ => metric,
    }
}

/// How the words of a quotient sit in the larger code: each times p^level, which multiplies every
/// weight by `scale`.
#[derive(Clone, Debug)]
pub(super) struct Embedding {
    ring: Zq,
    factor: BigUint,
    pub scale: BigUint,
}

impl Embedding {
    pub fn new(inner: &Problem, outer: &Problem) -> Self {
        let level = outer.ring.a() - inner.ring.a();
        let scale = outer.weight_at_level(level) / inner.weight_at_level(0);
        Self { ring: outer.ring.clone(), factor: outer.ring.p_power(level), scale }
    }

    /// The word over the quotient's ring `inner` that `word` comes from, if there is one.
    pub fn preimage(&self, word: &Vector, inner: &Zq) -> Option<Vector> {
        let level = self.ring.a() - inner.a();
        (word.valuation() >= level).then(|| word.divided_by_p_power(level).to_ring(inner))
    }

    pub fn apply(&self, word: &Vector) -> Vector {
        word.to_ring(&self.ring).scaled(&self.factor)
    }
}
