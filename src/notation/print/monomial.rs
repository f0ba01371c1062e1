//! Monomial maps, as they are typed.

use itertools::Itertools;
use num_bigint::BigInt;

use super::Style;
use crate::algebra::{Code, Monomial};

impl Style {
    /// `(0 ∞)(1 6) negate 0 1`. The last coordinate of an extended cyclic code is ∞.
    pub(crate) fn monomial(self, code: &Code, map: &Monomial) -> String {
        let (images, ring) = (map.images(), code.base().residues());
        let infinity = code.extension().map(|_| images.len() - 1);
        let names = |places: Vec<usize>| {
            let name = |i: usize| if Some(i) == infinity { self.infinity().to_owned() } else { i.to_string() };
            places.into_iter().map(name).join(" ")
        };
        let (mut text, mut seen) = (String::new(), vec![false; images.len()]);
        for start in 0..images.len() {
            let orbit = std::iter::successors(Some(start), |&i| Some(images[i]));
            let cycle = orbit.take_while(|&i| !std::mem::replace(&mut seen[i], true)).collect_vec();
            if cycle.len() > 1 {
                text += &format!("({})", names(cycle));
            }
        }
        if text.is_empty() {
            text += "()";
        }
        let scaled = map.factors().iter().enumerate().filter(|(_, factor)| *factor != 1u32.into());
        let by_factor = scaled.map(|(i, factor)| (ring.signed(&factor), i)).into_group_map();
        for (factor, places) in by_factor.into_iter().sorted_unstable() {
            let verb = if factor == -BigInt::ONE { "negate".to_owned() } else { format!("times {factor} at") };
            text += &format!(" {verb} {}", names(places));
        }
        self.fit(text)
    }
}
