//! The light words of any code, by their symbols on one information set.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algebra::code::metric::Metric;
use crate::algebra::linear::StandardForm;
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Result, check_cancelled};

/// Up to this q, the weights of the symbols are kept in a table.
const MAX_TABULATED: u64 = 1 << 16;
/// Steps between two looks at the control.
const STEPS_UNWATCHED: u32 = 64;

/// Receives the words whose weight lies in a band.
pub(crate) trait WordSink {
    /// At least 1.
    fn lightest(&self) -> &BigUint;
    /// It never grows.
    fn heaviest(&self) -> &BigUint;
    /// Takes a word that it [`wants`](Self::wants).
    fn take(&mut self, word: Vector, weight: &BigUint);
    /// Is told the share of the work that is done, where that is known.
    fn report(&mut self, _share: f64) {}

    fn wants(&self, weight: &BigUint) -> bool {
        self.lightest() <= weight && weight <= self.heaviest()
    }

    fn wants_more(&self) -> bool {
        self.lightest() <= self.heaviest()
    }
}

/// Chooses the symbol at each pivot in turn, and turns back where the pivots alone are too heavy.
pub(crate) struct Walk {
    form: StandardForm,
    metric: Metric,
    /// p^v for each row: its multiples move its pivot in steps of this.
    steps: Vec<BigUint>,
    /// Empty for a large q.
    symbol_weights: Vec<u64>,
}

/// The symbols that one pivot has yet to take: `low`, `low` + step, ..., up to `end` - step.
struct Choices {
    low: BigUint,
    end: BigUint,
    /// The weight on the pivots before.
    spent: BigUint,
}

impl Walk {
    pub fn new(form: StandardForm, metric: Metric) -> Self {
        let ring = form.basis().ring();
        let tabulated = ring.modulus().to_u64().filter(|&q| q <= MAX_TABULATED).unwrap_or(0);
        let symbol_weights = (0..tabulated).filter_map(|x| metric.symbol_weight(ring, &x.into()).to_u64()).collect();
        Self { steps: form.valuations().iter().map(|&v| ring.p_power(v)).collect(), form, metric, symbol_weights }
    }

    /// Gives `sink` each word that it wants, once.
    pub fn list(&self, sink: &mut impl WordSink) -> Result<()> {
        let (ring, rows) = (self.form.basis().ring(), self.form.basis().rows());
        // A row is 0 at the pivots before its own, so nothing that is added to the word need be taken off again.
        let mut word = Vector::zero(ring, self.form.basis().columns());
        let mut path = Vec::from_iter((!rows.is_empty()).then(|| self.choices(0, &word, BigUint::ZERO)));
        let mut steps_taken = 0u32;
        while let Some(i) = path.len().checked_sub(1).filter(|_| sink.wants_more()) {
            steps_taken = steps_taken.wrapping_add(1);
            if steps_taken.is_multiple_of(STEPS_UNWATCHED) {
                check_cancelled()?;
            }
            let choices = &mut path[i];
            let Some(symbol) = self.nearest_to_zero(i, choices) else {
                path.pop();
                continue;
            };
            let spent = &choices.spent + self.metric.symbol_weight(ring, &symbol);
            if spent > *sink.heaviest() {
                // Only the homogeneous weight falls again on the way out from zero.
                let may_fall = self.metric == Metric::Homogeneous
                    && &choices.spent + self.metric.symbol_weight(ring, &self.steps[i]) <= *sink.heaviest();
                if !may_fall {
                    path.pop();
                }
                continue;
            }
            word.add_multiple(&(ring.sub(&symbol, &word.get(self.form.pivots()[i])) / &self.steps[i]), &rows[i]);
            if i + 1 < rows.len() {
                path.push(self.choices(i + 1, &word, spent));
            } else if let weight = self.weight(&word)
                && sink.wants(&weight)
            {
                sink.take(word.clone(), &weight);
            }
        }
        Ok(())
    }

    fn choices(&self, i: usize, word: &Vector, spent: BigUint) -> Choices {
        let low = word.get(self.form.pivots()[i]) % &self.steps[i];
        Choices { end: &low + word.ring().modulus(), low, spent }
    }

    /// Takes the symbol of least Lee weight out of `choices`.
    fn nearest_to_zero(&self, i: usize, choices: &mut Choices) -> Option<BigUint> {
        if choices.low == choices.end {
            return None;
        }
        let (low, high) = (choices.low.clone(), &choices.end - &self.steps[i]);
        if &low + &high <= *self.form.basis().ring().modulus() {
            choices.low += &self.steps[i];
            Some(low)
        } else {
            choices.end.clone_from(&high);
            Some(high)
        }
    }

    fn weight(&self, word: &Vector) -> BigUint {
        match word.words().filter(|_| !self.symbol_weights.is_empty()) {
            Some(symbols) => symbols.iter().map(|&x| self.symbol_weights[x as usize]).sum::<u64>().into(),
            None => self.metric.weight(word),
        }
    }
}
