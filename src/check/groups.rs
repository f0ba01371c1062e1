//! The automorphisms of the extended quadratic residue codes.

use itertools::Itertools;

use super::Subject;
use super::span::Span;
use crate::algebra::integers::is_residue;
use crate::algebra::{Code, Monomial, Result};

pub(super) fn preserve(maps: &[Monomial], words: &Span) -> bool {
    maps.iter().all(|map| words.rows().all(|row| words.reduce(map.apply(&row)).is_zero()))
}

/// Whether the maps permute the coordinates as x → x + 1, x → gx for a square g, and x → -1/x. Coordinate n is ∞.
fn are_fractional(maps: &[Monomial; 3], n: usize) -> bool {
    let [shift, scale, inversion] = maps.each_ref().map(Monomial::images);
    let g = scale[1];
    let is_affine = (0..n).all(|x| shift[x] == (x + 1) % n && scale[x] == g * x % n);
    let inverts = (1..n).all(|x| (x * inversion[x] + 1) % n == 0) && inversion[0] == n;
    is_affine && inverts && is_residue(g as u64, n as u64)
}

/// `words` is the span of the `code`.
pub(super) fn generated(s: &Subject, code: &Code, words: &Span, order: usize) -> Result<()> {
    let maps = (s.library.qr_automorphisms)(code)?;
    let found = (s.library.projective_order)(&maps)?;
    s.step(format!("Monomials for x → x + 1, x → gx and x → -1/x preserve the code, and generate a projective group of order {order}."))
        .line("g", maps[1].images()[1])
        .line("x → -1/x", maps[2].images().iter().join(" "))
        .word("its factors", maps[2].factors())
        .line("order", &found)
        .verify(s.computed(), are_fractional(&maps, s.ring.n()) && preserve(&maps, words) && found == order.into())
}

pub(super) fn full(s: &Subject, code: &Code, words: &Span, order: usize) -> Result<()> {
    let group = (s.library.automorphism_group)(code)?;
    s.step(format!("A search finds no other automorphisms: the full projective group is PSL2({}).", s.ring.n()))
        .line("order", group.projective_order().map_or("∞".to_owned(), |order| order.to_string()))
        .line("partial maps tried", group.nodes)
        .rests_on("the library's search, to miss no map; the maps that it finds are tested here")
        .verify(s.computed(), group.projective_order() == Some(order.into()) && preserve(&group.generators, words))
}
