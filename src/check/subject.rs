//! What a check examines, and how it reports a step.

use std::any::Any;
use std::fmt::Display;

use super::span::Span;
use super::step::{Line, Scope, Step, Verdict};
use crate::algebra::control::cancellation_point;
use crate::algebra::{Base, Code, CyclicRing, Error, Ideal, Matrix, Poly, Result, Vector, Zq};
use crate::notation::Style;

/// The most columns that one value of a step takes.
const LINE_WIDTH: usize = 240;

/// Sees each value under examination by its name, and may change it. Tests plant faults this way.
pub(super) type Tamper<'a> = &'a dyn Fn(&str, &mut dyn Any);

/// `text` with its symbols spelled out where the style is ASCII.
pub(crate) fn spelled(style: Style, text: &str) -> String {
    const SPELLINGS: [(&str, &str); 20] = [
        ("ü", "u"),
        ("±", "+-"),
        ("α", "alpha"),
        ("β", "beta"),
        ("γ", "gamma"),
        ("θ", "theta"),
        ("λ", "lambda"),
        ("ν", "nu"),
        ("ξ", "xi"),
        ("τ", "tau"),
        ("φ", "phi"),
        ("√", "sqrt"),
        ("∞", "inf"),
        ("≤", "<="),
        ("≠", "!="),
        ("·", "*"),
        ("→", "->"),
        ("²", "^2"),
        ("³", "^3"),
        ("…", "..."),
    ];
    SPELLINGS.iter().fold(text.to_owned(), |text, (symbol, ascii)| text.replace(symbol, style.glyph(symbol, ascii)))
}

/// A ring under examination.
#[derive(Clone)]
pub(super) struct Subject<'a> {
    pub(super) ring: CyclicRing,
    pub(super) style: Style,
    tamper: Tamper<'a>,
    sink: &'a dyn Fn(Step),
}

impl<'a> Subject<'a> {
    pub(super) fn new(ring: CyclicRing, style: Style, tamper: Tamper<'a>, sink: &'a dyn Fn(Step)) -> Self {
        Self { ring, style: style.within(LINE_WIDTH), tamper, sink }
    }

    /// The same examination in another ring.
    pub(super) fn on(&self, base: Base, n: usize) -> Result<Self> {
        Ok(Self { ring: CyclicRing::new(base, n)?, ..self.clone() })
    }

    /// Whatever a check puts to the test, from the library or from the paper, passes through here.
    pub(super) fn examined<T: Any>(&self, name: &str, mut value: T) -> T {
        cancellation_point();
        (self.tamper)(name, &mut value);
        value
    }

    pub(super) fn factor(&self, i: usize) -> Poly {
        self.examined("factor", self.ring.factors()[i].polynomial().clone())
    }

    /// The constant p^v.
    pub(super) fn p_power(&self, v: u32) -> Poly {
        Poly::from_ints(self.zq(), [self.zq().p_power(v)])
    }

    /// The ideal with these generators, as a span.
    pub(super) fn span(&self, generators: &[Poly]) -> Span {
        Span::ideal(self.zq(), self.ring.n(), generators)
    }

    /// A short length above 1 that is coprime to p.
    pub(super) fn small_length(&self) -> usize {
        if self.ring.p() == 7 { 3 } else { 7 }
    }

    /// Runs `work` on a step with this claim. The step is skipped if the work is too large, and
    /// fails if the library refuses it.
    pub(super) fn part(&self, claim: impl AsRef<str>, work: impl FnOnce(Draft) -> Result<()>) -> Result<()> {
        match work(self.step(&claim)) {
            Ok(()) => {}
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(Error::TooLarge(reason)) => self.step(claim).skip(reason),
            Err(refusal) => self.step(claim).line("refused", refusal).verify(Scope::Exact, false),
        }
        Ok(())
    }

    fn ring_name(&self) -> String {
        self.style.ring_name(self.ring.base(), self.ring.n())
    }

    pub(super) fn zq(&self) -> &Zq {
        self.ring.residues()
    }

    pub(super) fn is_p_adic(&self) -> bool {
        self.ring.base().is_p_adic()
    }

    /// The scope of one computation with the ring's residues.
    pub(super) fn computed(&self) -> Scope {
        if self.is_p_adic() { Scope::Precision { p: self.ring.p(), digits: self.zq().a() } } else { Scope::Exact }
    }

    /// f, whose coefficients may have another precision than the ring's.
    pub(super) fn poly(&self, f: &Poly) -> String {
        self.style.polynomial(&self.base_of(f.ring()), f)
    }

    pub(super) fn word(&self, word: &Vector) -> String {
        self.style.word(&self.base_of(word.ring()), word)
    }

    fn base_of(&self, residues: &Zq) -> Base {
        if residues == self.zq() { self.ring.base().clone() } else { residues.clone().into() }
    }

    pub(super) fn step(&self, claim: impl AsRef<str>) -> Draft<'_> {
        Draft { subject: self, claim: spelled(self.style, claim.as_ref()), lines: Vec::new(), code: None }
    }
}

/// A step that has no verdict yet.
#[must_use]
pub(super) struct Draft<'a> {
    subject: &'a Subject<'a>,
    claim: String,
    lines: Vec<Line>,
    code: Option<Code>,
}

impl Draft<'_> {
    pub(super) fn line(mut self, label: impl AsRef<str>, text: impl Display) -> Self {
        let style = self.subject.style;
        let text = style.fit(spelled(style, &text.to_string()));
        self.lines.push(Line { label: spelled(style, label.as_ref()), text });
        self
    }

    pub(super) fn poly(self, label: impl AsRef<str>, f: &Poly) -> Self {
        let text = self.subject.poly(f);
        self.line(label, text)
    }

    pub(super) fn matrix(self, label: &str, matrix: &Matrix) -> Self {
        let subject = self.subject;
        let labels = std::iter::once(label).chain(std::iter::repeat(""));
        matrix.rows().iter().zip(labels).fold(self, |step, (row, label)| step.line(label, subject.word(row)))
    }

    /// Says so if the step has left the ring that was `asked` for.
    pub(super) fn borrowed(self, asked: &Subject) -> Self {
        if self.subject.ring == asked.ring {
            return self;
        }
        let note =
            format!("shown in {}, since {} does not lend itself to this", self.subject.ring_name(), asked.ring_name());
        self.line("note", note)
    }

    pub(super) fn code(self, code: &Code) -> Self {
        Self { code: Some(code.clone()), ..self }
    }

    pub(super) fn ideal(self, ideal: &Ideal) -> Self {
        self.code(&Code::cyclic(ideal.clone()))
    }

    pub(super) fn verify(self, scope: Scope, holds: bool) {
        self.settle(scope, if holds { Verdict::Holds } else { Verdict::Fails });
    }

    /// Holds unless there is an `exception`, which is shown.
    pub(super) fn unless(self, scope: Scope, exception: Option<String>) {
        match exception {
            Some(text) => self.line("fails at", text).verify(scope, false),
            None => self.verify(scope, true),
        }
    }

    /// For a claim that is false as printed: the step fails if the counterexample is none.
    pub(super) fn refute(self, scope: Scope, refuted: bool) {
        self.settle(scope, if refuted { Verdict::Corrected } else { Verdict::Fails });
    }

    pub(super) fn skip(self, reason: impl AsRef<str>) {
        let reason = spelled(self.subject.style, reason.as_ref());
        self.settle(Scope::Skipped(reason), Verdict::Skipped);
    }

    fn settle(self, scope: Scope, verdict: Verdict) {
        let Self { subject, claim, lines, code } = self;
        let ring = subject.ring_name();
        (subject.sink)(Step { ring, claim, lines, verdict, scope, code });
        cancellation_point();
    }
}
