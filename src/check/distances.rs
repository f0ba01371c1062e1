//! Distances of the extended quadratic residue codes. Each is found by the checks' own search, and compared
//! with the library's and with the paper's.

use itertools::Itertools;
use num_bigint::BigUint;

use super::columns::{Columns, QUICK_MODULUS};
use super::span::Span;
use super::{Scope, Subject};
use crate::algebra::distance::{Bounds, Method};
use crate::algebra::{Base, Code, CodeType, Error, Extension, Family, Metric, Result, Vector, Zq};

/// The Hamming distances of so many projections are computed: as many as the paper tabulates.
pub(super) const LEVELS: u32 = 6;
const COLUMN_SET: &str = "set with column 0";

/// The self-dual extended quadratic residue code of the subject's length over `base`.
pub(super) fn self_dual_code(s: &Subject, base: Base) -> Result<Code> {
    let ideal = (s.library.family)(Family::QuadraticResidue, &s.ring.with_base(base)?)?;
    (s.library.extended)(&Code::cyclic(ideal), Extension::SelfDual)
}

pub(super) fn projection(s: &Subject, a: u32) -> Result<Code> {
    self_dual_code(s, Base::finite(s.ring.p(), a)?)
}

/// Whether the library's search has closed on `distance`, with a word of the `code`.
pub(super) fn agrees(bounds: &Bounds, code: &Span, distance: u64) -> bool {
    let is_word = !bounds.witness.is_zero() && code.reduce(bounds.witness.clone()).is_zero();
    bounds.exact() == Some(&distance.into()) && is_word
}

fn columns(s: &Subject, code: &Span) -> Result<Columns> {
    Columns::new(code, s.ring.n())
        .ok_or_else(|| Error::Invalid("the cyclic shift does not preserve the code".to_owned()))
}

/// The Hamming distance of the projection of the p-adic code `words` to Z/p^a.
pub(super) fn hamming(s: &Subject, words: &Span, a: u32, distance: usize) -> Result<()> {
    let (t, code) = (s.on(Base::finite(s.ring.p(), a)?, s.ring.n())?, projection(s, a)?);
    let (words, q) = (words.projected(t.zq()), t.zq().modulus());
    t.part(format!("Mod {q}, at the level a = {a}, the Hamming distance is {distance}."), |step| {
        let found = columns(s, &words)?.lightest().ok_or_else(|| Error::Invalid("the code is zero".to_owned()))?;
        let (weight, bounds) = (found.word.support().len(), (s.library.distance)(&code, Metric::Hamming, Method::Auto)?);
        let is_word = words.reduce(found.word.clone()).is_zero();
        step.line(format!("weight below {weight}"), format!("none: {} sets of {} columns have no relation", found.independent, weight - 1))
            .word(format!("weight {weight}"), &found.word)
            .line("library's search", s.style.bounds(&bounds.lower, &bounds.upper))
            .remark("method", format!("elimination of parity-check columns over Z/{q} itself. The shift preserves the code, so a word may be taken to be nonzero in column 0"))
            .remark("levels", format!("this one only. The steps cover a = 1 to {LEVELS}; past those, the claim rests on the theorem that a free code has the distance of its residue code"))
            .code(&code)
            .verify(
                Scope::Exhaustive { count: found.independent, what: COLUMN_SET },
                is_word && weight == distance && agrees(&bounds, &words, distance as u64),
            )
    })
}

/// The Hamming distance of the p-adic `code`, whose `words` are known to the subject's precision.
pub(super) fn mds(s: &Subject, code: &Code, words: &Span, distance: usize) -> Result<()> {
    s.part(format!("The p-adic code has Hamming distance {distance}, and is MDS."), |step| {
        let (p, k) = (s.ring.p(), words.rank());
        let (digits, size) = (QUICK_MODULUS.ilog(p).min(s.zq().a()), words.length() - k);
        let walk = columns(s, &words.projected(&s.zq().with_exponent(digits)))?.p_adic_minors(size);
        let bounds = (s.library.distance)(code, Metric::Hamming, Method::Columns)?;
        let (set, valuation) = &walk.deepest;
        let step = match &walk.dependent {
            Some(set) => step.line("a minor is 0 at", set.iter().join(" ")),
            None => step
                .line("minors", format!("of {size} columns, none 0 mod {}", s.style.power(p, digits)))
                .line("nearest to 0", format!("a unit times {}, at {}", s.style.power(p, valuation), set.iter().join(" "))),
        };
        let is_mds = words.has_type(&CodeType::new([(0, k)])) && walk.dependent.is_none();
        step.line("n - k + 1", size + 1)
            .line("library's search", s.style.bounds(&bounds.lower, &bounds.upper))
            .remark("method", "a minor of the parity checks that is not 0 to some precision is not 0, so no word lies on its columns. The library works mod a large prime")
            .rests_on("the Singleton bound, for a word of weight n - k + 1; see singleton")
            .code(code)
            .verify(
                Scope::Exhaustive { count: walk.independent, what: COLUMN_SET },
                is_mds && distance == size + 1 && bounds.exact() == Some(&distance.into()),
            )
    })
}

/// The Lee weight, for a small q.
pub(super) fn lee_weight(word: &Vector) -> u64 {
    let q = u64::try_from(word.ring().modulus()).expect("q is small");
    word.words().expect("q is small").iter().map(|&x| x.min(q - x)).sum()
}

/// The Lee distance of the projection of the p-adic code `words` to Z/p^a.
pub(super) fn lee(s: &Subject, words: &Span, a: u32, distance: u64) -> Result<()> {
    let (t, code) = (s.on(Base::finite(s.ring.p(), a)?, s.ring.n())?, projection(s, a)?);
    let words = words.projected(t.zq());
    let rows = words.rows().collect_vec();
    let is_systematic =
        rows.iter().enumerate().all(|(i, row)| (0..rows.len()).all(|j| row.get(j) == u32::from(i == j).into()));
    let mut ball = Ball { zq: t.zq(), messages: 0, lightest: rows[0].clone() };
    ball.visit(&rows, Vector::zero(t.zq(), words.length()), distance);
    let bounds = (s.library.distance)(&code, Metric::Lee, Method::Auto)?;
    let least = lee_weight(&ball.lightest);
    t.step(format!("Mod {} the Lee distance is {distance}.", t.zq().modulus()))
        .word(format!("weight {least}"), &ball.lightest)
        .line("library's search", s.style.bounds(&bounds.lower, &bounds.upper))
        .remark(
            "method",
            format!("a word starts with its message, so the messages of weight up to {distance} are enough"),
        )
        .code(&code)
        .verify(
            Scope::Exhaustive { count: ball.messages, what: "message" },
            is_systematic && least == distance && agrees(&bounds, &words, distance),
        )
}

/// The words whose messages have a bounded Lee weight.
struct Ball<'a> {
    zq: &'a Zq,
    messages: u64,
    lightest: Vector,
}

impl Ball<'_> {
    /// Adds to `word` each combination of the `rows` whose coefficients weigh at most `radius`.
    fn visit(&mut self, rows: &[Vector], word: Vector, radius: u64) {
        let Some((row, others)) = rows.split_first() else {
            self.messages += 1;
            if (1..lee_weight(&self.lightest)).contains(&lee_weight(&word)) {
                self.lightest = word;
            }
            return;
        };
        let q = u64::try_from(self.zq.modulus()).expect("q is small");
        for coefficient in 0..q {
            if let Some(left) = radius.checked_sub(coefficient.min(q - coefficient)) {
                let mut next = word.clone();
                next.add_multiple(&BigUint::from(coefficient), row);
                self.visit(others, next, left);
            }
        }
    }
}
