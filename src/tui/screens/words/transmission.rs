//! A message on its way: its codeword, an error, and what arrives. A change to one of them gives the others.

use num_bigint::BigUint;

use crate::algebra::decode::{Decoder, Received};
use crate::algebra::{Metric, Vector};
use crate::notation::{Style, parse_message, parse_word};
use crate::tui::widgets::text::misread;
use crate::worker::{Failure, Outcome};

/// The words that the user can change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Row {
    #[default]
    Message,
    Codeword,
    Error,
    Received,
}

impl Row {
    pub const ALL: [Self; 4] = [Self::Message, Self::Codeword, Self::Error, Self::Received];

    pub fn label(self) -> &'static str {
        match self {
            Self::Message => "message",
            Self::Codeword => "codeword",
            Self::Error => "error",
            Self::Received => "received",
        }
    }

    /// As it stands in a sentence.
    pub fn name(self) -> &'static str {
        if self == Self::Received { "received word" } else { self.label() }
    }

    pub fn has_erasures(self) -> bool {
        matches!(self, Self::Error | Self::Received)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Weighed {
    pub word: Vector,
    pub weight: BigUint,
}

impl Weighed {
    pub fn new(word: Vector, metric: Metric) -> Self {
        Self { weight: metric.weight(&word), word }
    }
}

/// The received word is the codeword plus the error. At an erased place both hold 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Transmission {
    pub message: Weighed,
    pub codeword: Weighed,
    pub error: Weighed,
    received: Weighed,
    /// The received word with its erasures.
    pub arrived: Received,
}

impl Transmission {
    /// The places that are erased in `error` are erased in the received word.
    pub fn new(decoder: &Decoder, message: Vector, error: &Received) -> Outcome<Self> {
        let codeword = decoder.encode(&message)?;
        let mut sum = codeword.clone();
        sum.add_multiple(&BigUint::ONE, error.word());
        let arrived = Received::with_erasures(sum, error.erasures().iter().copied())?;
        let [message, codeword, error, received] = [message, codeword, error.word().clone(), arrived.word().clone()]
            .map(|word| Weighed::new(word, decoder.metric()));
        Ok(Self { message, codeword, error, received, arrived })
    }

    pub fn row(&self, row: Row) -> &Weighed {
        match row {
            Row::Message => &self.message,
            Row::Codeword => &self.codeword,
            Row::Error => &self.error,
            Row::Received => &self.received,
        }
    }

    pub fn is_erased(&self, place: usize) -> bool {
        self.arrived.is_erased(place)
    }

    /// `word` with the places erased that are erased here.
    pub fn erasing(&self, word: Vector) -> Outcome<Received> {
        Ok(Received::with_erasures(word, self.arrived.erasures().iter().copied())?)
    }

    /// Another message or codeword keeps the error, and another error or received word keeps the codeword.
    pub fn with_word(&self, decoder: &Decoder, row: Row, given: &Received) -> Outcome<Self> {
        if !row.has_erasures() && !given.erasures().is_empty() {
            return Err(Failure(format!("A {} has no erasures: they belong in the received word.", row.name())));
        }
        let (message, error) = (self.message.word.clone(), self.erasing(self.error.word.clone())?);
        match row {
            Row::Message => Self::new(decoder, given.word().clone(), &error),
            Row::Codeword => match decoder.message(given.word())? {
                Some(message) => Self::new(decoder, message, &error),
                None => Err(Failure::of("That is no codeword. As the received word it can be decoded.")),
            },
            Row::Error => Self::new(decoder, message, given),
            Row::Received => {
                let (error, erasures) = (given.error_from(&self.codeword.word), given.erasures().iter().copied());
                Self::new(decoder, message, &Received::with_erasures(error, erasures)?)
            }
        }
    }

    pub fn with_text(&self, decoder: &Decoder, row: Row, text: &str, style: Style) -> Outcome<Self> {
        let (ring, length) = (self.codeword.word.ring(), self.row(row).word.len());
        let given = match row {
            Row::Message => parse_message(text, ring, length).map(Received::from),
            _ => parse_word(text, ring, length),
        };
        self.with_word(decoder, row, &given.map_err(|error| misread(&error, style))?)
    }

    /// With another symbol at `place`, where `None` is an erasure.
    pub fn with_symbol(&self, decoder: &Decoder, row: Row, place: usize, symbol: Option<BigUint>) -> Outcome<Self> {
        let mut word = self.row(row).word.clone();
        let others = self.arrived.erasures().iter().copied().filter(|&j| j != place && row.has_erasures());
        word.set(place, symbol.as_ref().unwrap_or(&BigUint::ZERO));
        let erasures = others.chain(symbol.is_none().then_some(place));
        self.with_word(decoder, row, &Received::with_erasures(word, erasures)?)
    }

    /// With the next symbol at `place`, upwards for `step` 1 and downwards for -1. An erased one comes back.
    pub fn with_next_symbol(&self, decoder: &Decoder, row: Row, place: usize, step: i8) -> Outcome<Self> {
        let ring = self.codeword.word.ring();
        match row {
            Row::Codeword => self.with_next_codeword(decoder, place, step),
            _ if row.has_erasures() && self.is_erased(place) => self.with_erasure_switched(decoder, place),
            _ => {
                let symbol = ring.add(&self.row(row).word.get(place), &ring.int(step));
                self.with_symbol(decoder, row, place, Some(symbol))
            }
        }
    }

    /// No symbol of a codeword can change alone, so a multiple of a generator is added. It is one that takes the
    /// smallest step at `place`, and of those the last, which in a cyclic code leaves most symbols before it alone.
    fn with_next_codeword(&self, decoder: &Decoder, place: usize, step: i8) -> Outcome<Self> {
        let (ring, column) = (self.codeword.word.ring(), decoder.column(place));
        let column = column.iter().enumerate().filter(|(_, x)| *x != BigUint::ZERO);
        let Some((i, x)) = column.min_by_key(|(i, x)| (ring.valuation(x), usize::MAX - i)) else {
            return Err(Failure(format!("Every codeword has 0 at position {place}.")));
        };
        let unit = &x / ring.p_power(ring.valuation(&x));
        let factor = ring.mul(&ring.inverse(&unit).expect("p does not divide it"), &ring.int(step));
        self.with_symbol(decoder, Row::Message, i, Some(ring.add(&self.message.word.get(i), &factor)))
    }

    pub fn with_erasure_switched(&self, decoder: &Decoder, place: usize) -> Outcome<Self> {
        self.with_symbol(decoder, Row::Error, place, self.is_erased(place).then_some(BigUint::ZERO))
    }
}
