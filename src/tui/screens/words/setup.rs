//! What the screen needs of a code before it can show a word.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;

use super::transmission::{Row, Transmission};
use crate::algebra::decode::Decoder;
use crate::algebra::{Code, CodeId, CodeType, Metric, Vector, Zq};
use crate::notation::Style;
use crate::tui::context::Context;
use crate::tui::widgets::go_to;
use crate::worker::{Failure, Outcome};

/// A message and an error as a session holds them.
#[derive(Clone)]
pub struct Spelled {
    pub code: CodeId,
    pub message: Option<String>,
    pub error: Option<String>,
}

impl Spelled {
    pub fn of(sent: &Transmission, code: &CodeId) -> Self {
        let error = sent.error.word.iter().enumerate();
        let mut error = error.map(|(j, x)| if sent.is_erased(j) { "?".to_owned() } else { x.to_string() });
        let message = (!sent.message.word.is_empty()).then(|| sent.message.word.iter().join(" "));
        Self { code: code.clone(), message, error: Some(error.join(" ")) }
    }

    fn read(&self, usual: &Transmission, decoder: &Decoder) -> Outcome<Transmission> {
        let mut sent = usual.clone();
        for (row, text) in [(Row::Message, &self.message), (Row::Error, &self.error)] {
            if let Some(text) = text {
                sent = sent.with_text(decoder, row, text, Style::new(true))?;
            }
        }
        Ok(sent)
    }
}

pub struct Setup {
    pub code: CodeId,
    pub decoder: Decoder,
    pub code_type: CodeType,
    /// No message, word or syndrome is heavier.
    pub greatest_weight: BigUint,
    pub first: Arc<Transmission>,
    /// Why the first words are not those that were saved.
    pub complaint: Option<Failure>,
}

/// Whether setting up or encoding could hold up a key.
pub fn is_slow(code: &Code) -> bool {
    let rows = code.integer_rows().map_or(0, <[_]>::len);
    let is_large = code.length().max(rows) > 128 || code.base().residues().modulus().bits() > 128;
    is_large || code.ideal().is_some_and(|ideal| go_to::is_slow(ideal.ring()))
}

impl Setup {
    /// Unless words are `spelled`, the message is 1 0 0 ... and there is no error.
    pub fn new(code: CodeId, metric: Metric, spelled: Option<Spelled>, threads: usize) -> Outcome<Self> {
        let decoder = Decoder::new(&code.code()?, metric)?.threads(threads);
        let (ring, length, rank) =
            (decoder.code().base().residues(), decoder.code().length(), decoder.message_length());
        let message = Vector::from_ints(ring, (0..rank).map(|i| u8::from(i == 0)));
        let usual = Transmission::new(&decoder, message, &Vector::zero(ring, length).into())?;
        let (first, complaint) = match spelled.map(|spelled| spelled.read(&usual, &decoder)) {
            Some(Ok(saved)) => (saved, None),
            Some(Err(failure)) => (usual, Some(failure)),
            None => (usual, None),
        };
        let (greatest_weight, code_type) = (metric.heaviest_symbol(ring) * length, decoder.code().code_type()?);
        Ok(Self { code, decoder, code_type, greatest_weight, first: Arc::new(first), complaint })
    }

    pub fn is_for_selection(&self, cx: &Context) -> bool {
        self.code == *cx.work.selection() && self.decoder.metric() == cx.work.metric()
    }

    pub fn ring(&self) -> &Zq {
        self.decoder.code().base().residues()
    }

    /// No message or syndrome is longer than a word.
    pub fn places(&self) -> usize {
        self.decoder.code().length()
    }
}
