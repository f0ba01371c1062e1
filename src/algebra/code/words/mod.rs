//! The words of a code, one at a time.

mod walk;

use std::iter::FusedIterator;

use num_bigint::BigUint;

pub(crate) use self::walk::{Walk, WordSink};
use super::generator_rows::GeneratorRows;
use super::linear_code::Code;
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Result, invalid};

/// Every word of a code, from [`Code::words`].
#[derive(Clone, Debug)]
pub struct Words {
    rows: GeneratorRows,
    valuations: Vec<u32>,
    /// The places of the message that have been in use. A long code never gets to the others.
    places: Vec<Place>,
    next: Option<Vector>,
}

/// One symbol of the message, which runs from 0 to `last`.
#[derive(Clone, Debug)]
struct Place {
    row: Vector,
    symbol: BigUint,
    last: BigUint,
}

impl Words {
    /// The word of the next message.
    fn after(&mut self, mut word: Vector) -> Option<Vector> {
        let ring = word.ring().clone();
        for (i, &valuation) in self.valuations.iter().enumerate() {
            if i == self.places.len() {
                let last = ring.p_power(ring.a() - valuation) - 1u32;
                self.places.push(Place { row: self.rows.get(i)?, symbol: BigUint::ZERO, last });
            }
            let Place { row, symbol, last } = &mut self.places[i];
            // Past its last symbol, the multiple of the row is zero again.
            word.add_multiple(&BigUint::ONE, row);
            if symbol < last {
                *symbol += 1u32;
                return Some(word);
            }
            *symbol = BigUint::ZERO;
        }
        None
    }
}

impl Iterator for Words {
    type Item = Vector;

    fn next(&mut self) -> Option<Vector> {
        let word = self.next.take()?;
        self.next = self.after(word.clone());
        Some(word)
    }
}

impl FusedIterator for Words {}

impl Code {
    /// Every word once, from the zero word on, each in time linear in the length.
    ///
    /// They come in the order of their messages, whose first symbol moves fastest. A message multiplies the
    /// [`generator_rows`](Self::generator_rows) of an ideal, and otherwise the basis of the
    /// [`standard_form`](Self::standard_form).
    ///
    /// ```
    /// use hensel::algebra::{Base, Code, CyclicRing, Family};
    ///
    /// let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
    /// let code = Code::cyclic(Family::Hamming.ideal(&ring)?);
    /// assert_eq!(code.words()?.count(), 256);
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) for a p-adic code. For rows, those of
    /// [`standard_form`](Self::standard_form).
    pub fn words(&self) -> Result<Words> {
        self.check_has_words()?;
        let (rows, code_type) = match self.ideal() {
            Some(ideal) => (self.generator_rows(), ideal.code_type()),
            None => {
                let form = self.standard_form()?;
                (Self::from_matrix(form.basis()).generator_rows(), form.code_type())
            }
        };
        let valuations = code_type.valuations().collect();
        let zero = Vector::zero(self.base().residues(), self.length());
        Ok(Words { rows, valuations, places: Vec::new(), next: Some(zero) })
    }

    pub(crate) fn check_has_words(&self) -> Result<()> {
        if self.base().is_p_adic() {
            invalid!("the words of a p-adic code cannot be listed: choose a finite a");
        }
        Ok(())
    }
}
