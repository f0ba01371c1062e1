//! The public face of encoding and decoding.

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use num_bigint::BigUint;

use super::chain::Chain;
use super::digits::Digits;
use super::encoder::{Checks, Encoder};
use super::outcome::{Decoding, Ending, Observer, Step};
use super::punctured::Punctured;
use super::received::Received;
use crate::algebra::code::{Code, Metric};
use crate::algebra::distance::{Costs, Effort, Nearest, Swept, ideal_of_rows};
use crate::algebra::linear::StandardForm;
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Control, Error, Result, check_cancelled, invalid, thread_count};

/// With no proof in sight, this share of the patience goes to looking for a nearer word.
const SHARE_ON_CHANCE: f64 = 1.0 / 60.0;
/// A word that the roots gave is most likely the one that was sent, so then only this much does.
const ON_CHANCE_AFTER_ROOTS: Duration = Duration::from_millis(10);

/// Encodes and decodes the words of one code over Z/p^a, in one metric.
///
/// What a word needs is set up when it first does, and kept for the next. Threads can share one decoder.
///
/// ```
/// use hensel::algebra::decode::Decoder;
/// use hensel::algebra::{Base, Code, Control, CyclicRing, Extension, Family, Metric, Vector};
///
/// let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
/// let octacode = Code::cyclic(Family::Hamming.ideal(&ring)?).extended(Extension::SelfDual)?;
/// let decoder = Decoder::new(&octacode, Metric::Lee)?;
/// let message = Vector::from_ints(ring.residues(), [1, 0, 2, 3]);
/// let mut word = decoder.encode(&message)?;
/// word.set(5, &(word.get(5) + 2u32));
///
/// let decoding = decoder.decode(&word.into(), &Control::new())?;
/// assert_eq!((decoding.message, decoding.distance), (message, 2u32.into()));
/// assert_eq!((decoding.exact, decoding.unique), (true, Some(true)));
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
pub struct Decoder {
    code: Code,
    metric: Metric,
    threads: usize,
    patience: Duration,
    encoder: Encoder,
    checks: OnceLock<Checks>,
    digits: OnceLock<Option<Digits>>,
    /// The standard form of an ideal, unless it is past the limits.
    form: OnceLock<Option<StandardForm>>,
    costs: OnceLock<Costs>,
    whole: OnceLock<Arc<Punctured>>,
    /// For the latest erasures, which the next word may well have too.
    punctured: Mutex<Option<Arc<Punctured>>>,
}

/// A first codeword, before any search.
struct Start {
    codeword: Vector,
    nearest: Nearest,
    is_from_roots: bool,
}

/// The value in `cell`. It is made first if need be, and is not kept if that was cancelled.
fn lazily<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = make()?;
    check_cancelled()?;
    Ok(cell.get_or_init(|| value))
}

impl Decoder {
    /// The [`patience`](Self::patience) of a new decoder.
    pub const DEFAULT_PATIENCE: Duration = Duration::from_secs(60);

    /// A decoder that searches on all cores. An ideal costs only its generators, and rows take an elimination.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a code over the p-adic integers. For rows, those of [`Code::standard_form`].
    pub fn new(code: &Code, metric: Metric) -> Result<Self> {
        if code.base().is_p_adic() {
            invalid!("words are encoded and decoded over Z/p^a: choose a finite a");
        }
        Ok(Self {
            code: code.clone(),
            metric,
            threads: thread_count(0),
            patience: Self::DEFAULT_PATIENCE,
            encoder: Encoder::new(code)?,
            checks: OnceLock::new(),
            digits: OnceLock::new(),
            form: OnceLock::new(),
            costs: OnceLock::new(),
            whole: OnceLock::new(),
            punctured: Mutex::new(None),
        })
    }

    /// The number of threads for the search of one word; 0 means one for each core. No answer depends on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: thread_count(threads), ..self }
    }

    /// A proof for one word that is estimated to take longer than this on one core is not attempted. The estimate
    /// does not depend on the machine. A [`Control`] limits the time itself.
    pub fn patience(self, patience: Duration) -> Self {
        Self { patience, ..self }
    }

    /// The code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The metric.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The number of symbols in a message: the least number of generators.
    pub fn message_length(&self) -> usize {
        self.encoder.message_length()
    }

    /// The symbols at `place` of the rows that a message multiplies.
    pub(crate) fn column(&self, place: usize) -> Vector {
        let ring = self.code.base().residues();
        match &self.encoder {
            Encoder::Ideal(_) => Vector::new(ring, self.code.generator_rows().iter().map(|row| row.get(place))),
            Encoder::Rows(form) => Vector::new(ring, form.basis().rows().iter().map(|row| row.get(place))),
        }
    }

    /// Whether a message multiplies other rows than those that the code was given by.
    pub(crate) fn has_reduced_rows(&self) -> bool {
        let differs = |form: &StandardForm| !self.code.generator_rows().iter().eq(form.basis().rows().iter().cloned());
        matches!(&self.encoder, Encoder::Rows(form) if differs(form))
    }

    fn check_fits(&self, what: &str, vector: &Vector, length: usize) -> Result<()> {
        let ring = self.code.base().residues();
        if vector.ring() != ring {
            invalid!("the {what} is over {:?}, and the code over {ring:?}", vector.ring());
        }
        if vector.len() != length {
            invalid!("the {what} has length {}, and this code needs length {length}", vector.len());
        }
        Ok(())
    }

    /// `message` times the [`generator_rows`](Code::generator_rows) of an ideal, and otherwise times the basis of the
    /// [`standard_form`](Code::standard_form). An ideal takes a product of polynomials for each generator, and no matrix.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a message of another length or ring.
    pub fn encode(&self, message: &Vector) -> Result<Vector> {
        self.check_fits("message", message, self.message_length())?;
        Ok(self.encoder.encode(message))
    }

    /// A message that [encodes](Self::encode) to `word`, or `None` if that is no codeword.
    ///
    /// Where several do, the symbol for a row that is a multiple of p^v is below p^(a-v).
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a word of another length or ring.
    pub fn message(&self, word: &Vector) -> Result<Option<Vector>> {
        self.check_fits("word", word, self.code.length())?;
        let (message, codeword) = self.encoder.divide(word);
        Ok((codeword == *word).then_some(message))
    }

    /// The product of `word` with each row of the [parity-check matrix](Code::parity_check_matrix).
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a word of another length or ring. [`Error::TooLarge`] if that matrix is past the limits,
    /// unless the code is a free ideal.
    pub fn syndrome(&self, word: &Vector) -> Result<Vector> {
        self.check_fits("word", word, self.code.length())?;
        lazily(&self.checks, || Checks::new(&self.code, &self.encoder))?.syndrome(word)
    }

    /// A nearest codeword, or the best so far if `control` stops the search or a proof is beyond the
    /// [`patience`](Self::patience). [`Decoding::exact`] tells which.
    ///
    /// Errors that a run of roots corrects take polynomial time. A search is exponential in the distance.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a word of another length or ring. [`Error::Cancelled`] only if it is stopped before it
    /// has a first codeword.
    pub fn decode(&self, received: &Received, control: &Control) -> Result<Decoding> {
        self.decode_observed(received, control, None)
    }

    /// The same, telling `observe` of each step.
    pub(crate) fn decode_observed(
        &self,
        received: &Received,
        control: &Control,
        mut observe: Observer,
    ) -> Result<Decoding> {
        self.check_fits("word", received.word(), self.code.length())?;
        let Start { codeword, nearest, is_from_roots } =
            control.with_grace().run(|| self.start(received, &mut observe))?;
        // What follows a search takes little time, and must not be lost to a stop.
        let unsearched = |ending: Ending| {
            let unique = (ending == Ending::AtOnce).then_some(true);
            Control::new().run(|| Ok(self.outcome(received, codeword.clone(), &nearest, unique, None, ending)))
        };
        let is_codeword = *nearest.weight() == BigUint::ZERO && received.erasures().is_empty();
        if is_codeword || nearest.is_proved_alone() {
            return unsearched(Ending::AtOnce);
        }
        let effort = self.effort(is_from_roots);
        let punctured = match control.run(|| self.set_up_search(received, &nearest, effort, is_from_roots)) {
            Ok(Ok(punctured)) => punctured,
            Ok(Err(ending)) => return unsearched(ending),
            Err(Error::Cancelled) => return unsearched(Ending::Stopped),
            Err(error) => return Err(error),
        };
        self.search(received, &punctured, &nearest, effort, control, observe)
    }

    fn form(&self) -> Result<Option<&StandardForm>> {
        if let Encoder::Rows(form) = &self.encoder {
            return Ok(Some(form));
        }
        let make = || match self.code.standard_form() {
            Err(Error::TooLarge(_)) => Ok(None),
            form => form.map(Some),
        };
        Ok(lazily(&self.form, make)?.as_ref())
    }

    fn digits(&self) -> Result<Option<&Digits>> {
        let make = || {
            if let (Some(ideal), Encoder::Ideal(chain)) = (self.code.ideal(), &self.encoder) {
                return Ok(Digits::new(ideal, chain.clone()));
            }
            let Some(form) = self.form()? else { return Ok(None) };
            let ideal = ideal_of_rows(form, self.code.given_shift())?;
            Ok(ideal.and_then(|ideal| Digits::new(&ideal, Chain::new(&ideal, None))))
        };
        Ok(lazily(&self.digits, make)?.as_ref())
    }

    /// The codeword that the roots give, or else any.
    fn start(&self, received: &Received, observe: &mut Observer) -> Result<Start> {
        if let Some(digits) = self.digits()?
            && let Some(codeword) = digits.decode(received, observe.as_mut().map(|observe| &mut **observe as _))
        {
            let mut nearest = Nearest::new(received.error_from(&codeword), self.metric);
            let others = digits.bound_on_others(nearest.error(), received.erasures(), self.metric);
            if let Some(observe) = observe {
                let (error, distance) = (nearest.error().clone(), nearest.weight().clone());
                observe(Step::Roots { error, distance, others: others.clone() });
            }
            nearest.raise(others);
            return Ok(Start { codeword, nearest, is_from_roots: true });
        }
        let (_, codeword) = self.encoder.divide(received.word());
        let nearest = Nearest::new(received.error_from(&codeword), self.metric);
        if let Some(observe) = observe {
            observe(Step::Division { error: nearest.error().clone(), distance: nearest.weight().clone() });
        }
        Ok(Start { codeword, nearest, is_from_roots: false })
    }

    fn effort(&self, is_from_roots: bool) -> Effort {
        let on_proof = self.patience.as_secs_f64() * 1e9;
        let most_on_chance = if is_from_roots { ON_CHANCE_AFTER_ROOTS.as_secs_f64() * 1e9 } else { f64::INFINITY };
        Effort { on_proof, on_chance: most_on_chance.min(on_proof * SHARE_ON_CHANCE), threads: self.threads }
    }

    /// The code to search, or why there will be no search.
    fn set_up_search(
        &self,
        received: &Received,
        nearest: &Nearest,
        effort: Effort,
        is_from_roots: bool,
    ) -> Result<std::result::Result<Arc<Punctured>, Ending>> {
        let (ring, erasures) = (self.code.base().residues(), received.erasures());
        let costs =
            lazily(&self.costs, || Ok(Costs::new(ring, self.metric, &self.code.code_type()?, self.code.length())))?;
        // The distance of a word that came from a division tells nothing of what a proof will cost.
        if costs.set_up() > if is_from_roots { effort.on_chance } else { effort.on_proof } {
            let cost = costs.proof(&(nearest.weight() + 1u32));
            if cost > effort.on_proof {
                return Ok(Err(Ending::OutOfReach { seconds: cost / 1e9 }));
            }
        }
        let Some(form) = self.form()? else { return Ok(Err(Ending::TooLarge)) };
        let make = || Arc::new(Punctured::new(form, erasures, self.metric));
        if erasures.is_empty() {
            return Ok(Ok(Arc::clone(lazily(&self.whole, || Ok(make()))?)));
        }
        let latest = || self.punctured.lock().unwrap_or_else(PoisonError::into_inner);
        let known = latest().clone().filter(|known| known.erasures == erasures);
        let punctured = known.unwrap_or_else(make);
        check_cancelled()?;
        *latest() = Some(Arc::clone(&punctured));
        Ok(Ok(punctured))
    }

    fn search(
        &self,
        received: &Received,
        punctured: &Punctured,
        start: &Nearest,
        effort: Effort,
        control: &Control,
        mut observe: Observer,
    ) -> Result<Decoding> {
        let mut nearest = start.with_error(punctured.shorter(start.error()));
        if punctured.is_ambiguous() {
            nearest = nearest.without_rival();
        }
        let mut known = start.weight().clone();
        let mut tell = |swept: Swept, nearest: &Nearest| {
            let Some(observe) = &mut observe else { return };
            let distance = nearest.weight().clone();
            if swept != Swept::RandomWindow || distance < known {
                known.clone_from(&distance);
                let (swept, error) = (punctured.in_whole_word(swept), punctured.padded(nearest.error()));
                let (lower, has_rival) = (nearest.lower().clone(), nearest.rival().is_some());
                observe(Step::Search { swept, error, distance, lower, has_rival, is_settled: nearest.is_settled() });
            }
        };
        let ending = match control.run(|| punctured.cosets.search(&mut nearest, effort, &mut tell)) {
            Ok(None) => Ending::BySearch,
            Ok(Some(cost)) => Ending::OutOfReach { seconds: cost / 1e9 },
            Err(Error::Cancelled) => Ending::Stopped,
            Err(error) => return Err(error),
        };
        Control::new().attempt(|| {
            let codeword = punctured.codeword(received.word(), nearest.error());
            let rival = nearest.rival().filter(|_| nearest.is_settled());
            let other = punctured.twin(&codeword).or_else(|| Some(punctured.codeword(received.word(), rival?)));
            let unique = if other.is_some() { Some(false) } else { nearest.is_settled().then_some(true) };
            self.outcome(received, codeword, &nearest, unique, other, ending)
        })
    }

    fn outcome(
        &self,
        received: &Received,
        codeword: Vector,
        nearest: &Nearest,
        unique: Option<bool>,
        other: Option<Vector>,
        ending: Ending,
    ) -> Decoding {
        let (message, confirmed) = self.encoder.divide(&codeword);
        assert!(confirmed == codeword, "the decoder has left the code");
        let (error, exact) = (received.error_from(&codeword), nearest.lower() == nearest.weight());
        let is_alone_by_hamming = |digits: &Digits| digits.is_alone_by_hamming(&error, received.erasures());
        let is_nearest_by_hamming =
            !exact && self.digits.get().and_then(Option::as_ref).is_some_and(is_alone_by_hamming);
        let (distance, lower) = (nearest.weight().clone(), nearest.lower().clone());
        Decoding { codeword, message, error, distance, lower, exact, unique, other, ending, is_nearest_by_hamming }
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("code", &self.code).field("metric", &self.metric).finish_non_exhaustive()
    }
}
