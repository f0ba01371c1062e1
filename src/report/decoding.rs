//! A decoded word: what was found, what is proved of it, and the steps that led there.

use std::time::Duration;

use indicatif::HumanDuration;
use itertools::Itertools;
use num_bigint::BigUint;

use super::{Page, Part};
use crate::algebra::decode::{self, Decoder, Decoding, Ending, Received, Swept};
use crate::algebra::{Base, Control, Metric, Result, Vector};
use crate::notation::{Style, counted};

/// A longer wait is not worth a figure.
const CENTURY_SECONDS: f64 = 3.2e9;
/// More positions than this are not listed.
const MAX_LISTED: usize = 24;

/// A received word with all that is said about it.
#[derive(Clone, Debug)]
pub(crate) struct Decoded {
    pub base: Base,
    pub metric: Metric,
    pub received: Received,
    /// Of the received word, with 0 for each erased symbol.
    pub syndrome: Part<Vector>,
    pub decoding: Decoding,
    /// Empty unless they were asked for.
    pub steps: Vec<Step>,
}

/// One step of the decoder, for a reader.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    /// Its name in JSON.
    pub kind: &'static str,
    /// A few words, such as `digit 0`.
    pub title: String,
    /// What was done and what came of it, in a sentence or two.
    pub account: String,
    pub digit: Option<Digit>,
    /// The error as it is known after this step, with 0 at the erased positions.
    pub error: Vector,
    /// The weight of that error, once it leads to a codeword.
    pub distance: Option<BigUint>,
    /// No codeword is nearer, as far as is known after this step.
    pub lower: BigUint,
}

/// One p-adic digit of the error. Both words are over GF(p).
#[derive(Clone, Debug)]
pub(crate) struct Digit {
    pub place: u32,
    pub syndrome: Vector,
    /// `None` if the roots could not correct it.
    pub correction: Option<Vector>,
}

impl Decoded {
    /// Decodes `received`. A stop gives the best so far, as in [`Decoder::decode`].
    pub(crate) fn new(decoder: &Decoder, received: Received, control: &Control, with_steps: bool) -> Result<Self> {
        let (base, metric) = (decoder.code().base().clone(), decoder.metric());
        // It comes first, so that a search that uses up the time does not take it away.
        let syndrome = control.with_grace().run(|| decoder.syndrome(received.word()));
        let mut steps: Vec<Step> = Vec::new();
        let mut record = |step| steps.push(Step::new(step, steps.last(), base.p()));
        let decoding = decoder.decode_observed(&received, control, with_steps.then_some(&mut record))?;
        Ok(Self { base, metric, received, syndrome, decoding, steps })
    }

    /// The positions at which a symbol that was received is changed.
    pub(crate) fn corrected(&self) -> Vec<usize> {
        self.decoding.error.support()
    }

    /// What is proved, in a few words.
    pub(crate) fn verdict(&self) -> &'static str {
        match (self.decoding.exact, self.decoding.unique) {
            (true, Some(true)) => "the only nearest codeword",
            (true, Some(false)) => "a nearest codeword, and another is as near",
            (true, None) => "a nearest codeword; another may be as near",
            (false, _) => "the best so far, not proved nearest",
        }
    }

    /// How it is proved, or why it is not.
    pub(crate) fn reason(&self) -> String {
        let Decoding { distance, lower, exact, ending, is_nearest_by_hamming, .. } = &self.decoding;
        let mut reason = match *ending {
            Ending::AtOnce if *distance == BigUint::ZERO && self.received.erasures().is_empty() => {
                "the word is a codeword".to_owned()
            }
            Ending::AtOnce => "the BCH bound, which puts every other codeword further away".to_owned(),
            Ending::BySearch => "a search of the word's coset".to_owned(),
            Ending::Stopped => "the search was stopped".to_owned(),
            Ending::TooLarge => "a search needs a matrix that is past the limits".to_owned(),
            Ending::OutOfReach { seconds } if seconds < CENTURY_SECONDS => {
                format!("a proof would take about {} on one core", HumanDuration(Duration::from_secs_f64(seconds)))
            }
            Ending::OutOfReach { .. } => "a proof is out of reach".to_owned(),
        };
        if !exact && *lower > BigUint::ZERO {
            reason += &format!("; no codeword is nearer than {lower}");
        }
        if *is_nearest_by_hamming {
            reason += "; in the Hamming metric this is proved to be the only nearest codeword";
        }
        reason
    }

    /// The received word, with `?` for each erased symbol.
    pub(crate) fn received_text(&self, style: Style) -> String {
        let symbol = |(j, x)| if self.received.is_erased(j) { "?".to_owned() } else { style.entry(&self.base, &x) };
        style.join(self.received.word().iter().enumerate().map(symbol), " ")
    }

    pub(crate) fn page(&self, style: Style) -> Page {
        let (mut page, base, decoding) = (Page::default(), &self.base, &self.decoding);
        let word = |word: &Vector| if word.is_empty() { "empty".to_owned() } else { style.word(base, word) };
        page.fact("received", self.received_text(style));
        page.fact("codeword", word(&decoding.codeword));
        page.fact(
            "error",
            if decoding.error.is_zero() { "none".to_owned() } else { style.witness(base, &decoding.error) },
        );
        page.fact("message", word(&decoding.message));
        page.fact("syndrome", self.syndrome.as_ref().map_or_else(|cause| format!("left out: {cause}"), word));
        let changed = counted(self.corrected().len(), "symbol");
        let filled = match self.received.erasures().len() {
            0 => String::new(),
            count => format!(" and {} filled in", counted(count, "erasure")),
        };
        page.fact("distance", format!("{} ({}), with {changed} changed{filled}", decoding.distance, self.metric));
        page.fact("result", self.verdict());
        if let Some(other) = &decoding.other {
            page.fact("as near", word(other));
        }
        page.fact(if decoding.is_settled() { "proof" } else { "because" }, self.reason());
        page
    }

    /// The steps, one after another.
    pub(crate) fn steps_page(&self, style: Style) -> Page {
        let mut page = Page::default();
        for (number, step) in (1..).zip(&self.steps) {
            page.heading(format!("Step {number}: {}", step.title));
            page = page.and(step.page(&self.base, style));
        }
        page
    }
}

impl Step {
    fn new(step: decode::Step, before: Option<&Self>, p: u64) -> Self {
        let plain = |kind, title: &str, account: String, error, distance, lower| Self {
            kind,
            title: title.to_owned(),
            account,
            digit: None,
            error,
            distance,
            lower,
        };
        match step {
            decode::Step::Digit { place, syndrome, roots, correction, error } => {
                let account = digit_account(place, p, roots, &syndrome, correction.as_ref());
                let step = plain("digit", &format!("digit {place}"), account, error, None, BigUint::ZERO);
                Self { digit: Some(Digit { place, syndrome, correction }), ..step }
            }
            decode::Step::Roots { error, distance, others } => {
                let conclusion = match others.cmp(&distance) {
                    std::cmp::Ordering::Greater => "so this one is the only nearest",
                    std::cmp::Ordering::Equal => "so none is nearer, but one may be as near",
                    std::cmp::Ordering::Less => "which does not rule out a nearer one",
                };
                let account = format!(
                    "The digits give a codeword at distance {distance}. By the BCH bound every other is at least \
                     {others} away, {conclusion}."
                );
                plain("bch", "the BCH bound", account, error, Some(distance.clone()), others.min(distance))
            }
            decode::Step::Division { error, distance } => {
                let account =
                    format!("Dividing the word by the generators gives a first codeword, at distance {distance}.");
                plain("division", "a first codeword", account, error, Some(distance), BigUint::ZERO)
            }
            decode::Step::Search { swept, error, distance, lower, has_rival, is_settled } => {
                let (kind, title, tried) = describe(&swept);
                let found = match before.and_then(|before| before.distance.as_ref()) {
                    Some(known) if *known == distance => "found no nearer codeword".to_owned(),
                    _ => format!("found a codeword at distance {distance}"),
                };
                let conclusion = match (is_settled, has_rival) {
                    (true, true) => format!(" None is nearer, and at least two are at distance {distance}."),
                    (true, false) => " That settles it: none is nearer.".to_owned(),
                    _ if lower == BigUint::ZERO => String::new(),
                    _ if lower == distance => " None is nearer, but one may be as near.".to_owned(),
                    _ => format!(" None is nearer than {lower}."),
                };
                plain(kind, title, format!("{tried}, and {found}.{conclusion}"), error, Some(distance), lower)
            }
        }
    }

    /// Its account and its words.
    pub(crate) fn page(&self, base: &Base, style: Style) -> Page {
        let mut page = Page::default();
        page.text(&self.account);
        let sparse =
            |base: &Base, word: &Vector| if word.is_zero() { "0".to_owned() } else { style.witness(base, word) };
        match &self.digit {
            Some(Digit { syndrome, correction, .. }) => {
                let field = Base::from(syndrome.ring().clone());
                page.fact(
                    "syndrome",
                    if syndrome.is_empty() { "empty".to_owned() } else { style.word(&field, syndrome) },
                );
                page.fact(
                    "correction",
                    correction.as_ref().map_or("none found".to_owned(), |word| sparse(&field, word)),
                );
            }
            None => page.fact("error", sparse(base, &self.error)),
        }
        page
    }
}

fn digit_account(place: u32, p: u64, roots: usize, syndrome: &Vector, correction: Option<&Vector>) -> String {
    let reduced = match place {
        0 => format!("Took the word mod {p}."),
        1 => format!("Took off digit 0 of the error, and divided the remainder by {p}."),
        _ => format!("Took off the lower digits of the error, and divided the remainder by {p}^{place}."),
    };
    let run = format!("a run of {}", counted(roots, "root"));
    match correction.map(Vector::support) {
        _ if syndrome.is_zero() => format!("{reduced} The syndrome is 0, so this digit needs no correction."),
        Some(support) => format!("{reduced} With {run}, the syndrome points to {}.", listed(&support)),
        None => format!("{reduced} This digit has more errors than {run} can correct."),
    }
}

/// The kind and the title of a step of a search, and the start of its account.
fn describe(swept: &Swept) -> (&'static str, &'static str, String) {
    match swept {
        Swept::Window { positions, weight } if *weight == BigUint::ZERO => {
            ("information-set", "an information set", format!("Took the symbols at {} to be right", listed(positions)))
        }
        Swept::Window { positions, weight } => {
            let tried = format!("Tried every error of weight up to {weight} at {}", listed(positions));
            ("information-set", "an information set", tried)
        }
        Swept::RandomWindow => {
            ("random", "a random information set", "Tried light errors on random information sets".to_owned())
        }
        Swept::Everything => ("listing", "all codewords", "Went through all codewords".to_owned()),
        Swept::Supports { symbols } => {
            let tried = format!("Solved for every error with at most {}", counted(symbols, "nonzero symbol"));
            ("supports", "places of the errors", tried)
        }
        Swept::Rounding => ("rounding", "rounding", "Rounded the word to the lattice of the code".to_owned()),
        Swept::Ball { squared_radius } => {
            let tried = format!("Went through the lattice points within squared Euclidean distance {squared_radius}");
            ("lattice", "lattice points", tried)
        }
    }
}

fn listed(positions: &[usize]) -> String {
    match positions {
        [only] => format!("position {only}"),
        [first, .., last] if positions.len() > 2 && last - first + 1 == positions.len() => {
            format!("positions {first} to {last}")
        }
        _ if (1..=MAX_LISTED).contains(&positions.len()) => format!("positions {}", positions.iter().join(" ")),
        _ => counted(positions.len(), "position"),
    }
}
