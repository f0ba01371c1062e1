//! The plain search over Z/p^a itself, which does without the theorems that cut a code down.

use num_bigint::BigUint;

use super::plain::Plain;
use crate::algebra::distance::problem::{Embedding, Problem};
use crate::algebra::distance::sweep::{Argument, Identity, Lightest, Nanoseconds, Prover, Sweep, Units};
use crate::algebra::numbers::Vector;

/// A message of weight w has about q^w values here, so a dearer sweep is left to the quotient.
const MAX_COST: Nanoseconds = 1e10;

/// Proves bounds for the quotient that a search keeps its state in, by searching the whole code.
pub(crate) struct Uncut {
    argument: Argument,
    plain: Plain,
    whole: Problem,
    quotient: Problem,
    embedding: Embedding,
}

impl Uncut {
    /// `None` where the quotient has as many words as the code.
    pub fn new(whole: &Problem, quotient: &Problem) -> Option<Self> {
        let least_valuation = whole.code_type.blocks().first()?.0;
        if quotient.ring.a() + least_valuation == whole.ring.a() {
            return None;
        }
        let plain = Plain::new(whole, false)?;
        Some(Self {
            argument: Argument::Uncut { is_cyclic: whole.shift.is_some(), q: whole.ring.modulus().try_into().ok()? },
            plain,
            whole: whole.clone(),
            quotient: quotient.clone(),
            embedding: Embedding::new(quotient, whole),
        })
    }

    /// The heaviest weight in the whole code that lies below the quotient's next one.
    fn whole_limit(&self, limit: &BigUint) -> BigUint {
        (limit + 1u32) * &self.embedding.scale - 1u32
    }

    /// A word of the quotient that is as heavy as `word`. `None` if some multiple of `word` is lighter,
    /// for the sweep meets that one too.
    fn stand_in(&self, word: &Vector) -> Option<Vector> {
        let (ring, metric) = (&self.whole.ring, self.whole.metric);
        let (weight, powers) = (metric.weight(word), 0..ring.a() - word.valuation());
        let multiples: Vec<Vector> = powers.map(|t| word.scaled(&ring.p_power(t))).collect();
        if multiples.iter().any(|multiple| metric.weight(multiple) < weight) {
            return None;
        }
        let last = multiples.iter().rfind(|multiple| metric.weight(multiple) == weight)?;
        Some(self.embedding.preimage(last, &self.quotient.ring).expect("the quotient holds a lightest multiple"))
    }
}

impl Prover for Uncut {
    fn argument(&self) -> Argument {
        self.argument.clone()
    }

    fn has_priority(&self) -> bool {
        true
    }

    /// A low upper bound from the start keeps the sweeps affordable.
    fn suggest(&self, best: &mut Lightest) {
        self.quotient.form().basis().rows().iter().for_each(|row| best.offer(row.clone()));
    }

    fn cost(&self, limit: &BigUint) -> Nanoseconds {
        Some(self.plain.cost(&self.whole_limit(limit))).filter(|&cost| cost <= MAX_COST).unwrap_or(f64::INFINITY)
    }

    fn sweep(&self, limit: &BigUint, upper: &BigUint) -> Box<dyn Sweep + '_> {
        let scale = &self.embedding.scale;
        let inner = self.plain.sweep(&self.whole_limit(limit), &(upper * scale));
        let (identity, count) = (Identity::of("uncut").with([inner.identity()]), inner.units());
        let run = move |unit, best: &mut Lightest| {
            let mut found = Lightest::new(self.whole.metric, &best.below * scale);
            inner.run(unit, &mut found);
            best.visited += found.visited;
            if let Some(word) = found.word.and_then(|word| self.stand_in(&word)) {
                best.offer(word);
            }
        };
        Box::new(Units { identity, count, run })
    }
}
