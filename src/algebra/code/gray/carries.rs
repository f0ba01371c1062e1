//! The rank and the kernel of the Gray image of a code over Z4.
//!
//! The images of u and v add up to that of u + v + 2(u∗v), where the carries u∗v depend only on the residues. With the
//! residue code R and the torsion code T, the span is therefore the image of C + 2(R∗R), and the kernel that of the
//! words whose residue x has x∗R within T.

use std::collections::HashMap;

use itertools::Itertools;

use super::bits::{Bits, Span};
use crate::algebra::linear::StandardForm;
use crate::algebra::runtime::cancellation_point;

pub(super) struct Carries {
    /// A basis of R. For a cyclic code, the successive shifts of one word.
    residues: Vec<Bits>,
    torsion: Span,
    /// The number of coordinates that a cyclic shift moves, where that keeps R and T.
    cycle: Option<usize>,
}

impl Carries {
    /// With a `cycle`, the shifts of the first row of `form` must span R.
    pub fn new(form: &StandardForm, cycle: Option<usize>) -> Self {
        let length = form.basis().columns();
        let (mut residues, mut torsion) = (Vec::<Bits>::new(), Span::new(length));
        for (row, &v) in form.basis().rows().iter().zip(form.valuations()) {
            cancellation_point();
            let bits = Bits::new(length, row.words().expect("q is 4").iter().positions(|x| x >> v & 1 == 1));
            if v == 0 {
                let shifted = residues.last().zip(cycle).map(|(last, n)| last.shifted(n));
                residues.push(shifted.unwrap_or_else(|| bits.clone()));
            }
            torsion.insert(bits);
        }
        Self { residues, torsion, cycle }
    }

    /// dim R + dim(T + R∗R).
    pub fn rank(&self) -> u64 {
        let mut span = self.torsion.clone();
        // For a cyclic code, each product of two words of the basis is a shift of one with the first.
        let pairs = if self.cycle.is_some() { self.residues.len() } else { usize::MAX };
        for [u, v] in self.residues.iter().array_combinations().take(pairs) {
            if span.is_everything() {
                break;
            }
            cancellation_point();
            let mut product = u.times(v);
            // The shift keeps the span so far, so once one shift of the product adds nothing, no later one does.
            while span.insert(product.clone())
                && let Some(n) = self.cycle
            {
                product = product.shifted(n);
            }
        }
        (self.residues.len() + span.dimension()) as u64
    }

    /// dim T + dim {x in R : x∗R lies in T}.
    pub fn kernel(&self) -> u64 {
        let mut basis = self.residues.clone();
        for factor in &self.residues {
            let dimension = basis.len();
            basis = self.with_product_in_torsion(basis, factor);
            // For a cyclic code, a subspace that the next shift of the factor does not cut down is itself cyclic.
            if basis.is_empty() || self.cycle.is_some() && basis.len() == dimension {
                break;
            }
        }
        (self.torsion.dimension() + basis.len()) as u64
    }

    /// A basis of the words in the span of `basis` whose product with `factor` lies in T.
    fn with_product_in_torsion(&self, basis: Vec<Bits>, factor: &Bits) -> Vec<Bits> {
        struct Escaping {
            word: Bits,
            /// Its product, mod T.
            excess: Bits,
        }
        let (mut staying, mut by_pivot) = (Vec::new(), HashMap::<usize, Escaping>::new());
        for mut word in basis {
            cancellation_point();
            let mut excess = self.torsion.reduce(word.times(factor));
            while let Some(earlier) = excess.first_one().and_then(|pivot| by_pivot.get(&pivot)) {
                word.add(&earlier.word);
                excess.add(&earlier.excess);
            }
            match excess.first_one() {
                Some(pivot) => _ = by_pivot.insert(pivot, Escaping { word, excess }),
                None => staying.push(word),
            }
        }
        staying
    }
}
