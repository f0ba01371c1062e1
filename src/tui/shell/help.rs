//! The help page: the keys in force, and a glossary.

use itertools::Itertools;

use crate::tui::canvas::{Document, Tone};
use crate::tui::context::{ANYWHERE, Context};
use crate::tui::widgets::Reader;

const INTRODUCTION: &str = "A cyclic code is an ideal of the ring R. Choose R in Ring and an ideal in Lattice or \
    Factors; the other panes describe that code. Theorems checks the paper, Lift follows the code up the powers of p, \
    Survey finds the distance of every ideal, Words encodes and decodes, and Hunt looks for good codes. \
    The glossary follows the keys.";

const GLOSSARY: &[(&str, &str)] = &[
    ("R", "Z/q[X]/(X^n - T), with q = p^a. a = inf gives the p-adic integers, and needs n coprime to p."),
    ("twist", "The unit T: 1 for cyclic codes, and -1 for negacyclic ones. Duals lie in the ring of 1/T."),
    ("f0, f1, ...", "The irreducible factors, by degree; for T = 1, f0 = X - 1. Where p divides n they repeat mod p."),
    ("component", "R is a product of rings, one for each factor. An ideal has a part in each of them."),
    ("Hensel lift", "The one divisor of X^n - T mod p^a that reduces to a given divisor mod p."),
    ("coset", "The powers s, sp, sp^2, ... of a primitive n-th root of unity that are roots of a factor."),
    ("reciprocal", "The factor whose roots are the inverses; f1' is f1 in the ring of 1/T."),
    ("idempotent", "The element of R that is 1 mod one factor and 0 mod the others."),
    ("Pi", "The prime ideal (fi, p)."),
    ("exponents", "Where each ideal is one product P0^m0 P1^m1 ..., 020 is P1^2, and all 0 is R."),
    ("label", "Elsewhere, 2.1a is a part with the torsion codes (f^2) and (f); letters tell such parts apart."),
    ("basis", "Where p divides n, the generators whose shifts form the matrix. Fewer may generate the ideal."),
    ("annihilator", "The elements whose product with the ideal is zero."),
    ("blocks", "A quasi-twisted code is spanned by the X^i (g1; g2; ...), with the blocks g1, g2, ... in R."),
    ("cover", "An ideal just above or below, with none between. It differs in one part."),
    ("colours", "In the diagram, one marks the ideals that contain the selection, and one those inside it."),
    ("corollary", "The single generator F0 + p F1 + ... + p^(a-1) F(a-1), in which an F may repeat."),
    ("chain", "Generators F0, p F1, p^2 F2, ..., its links, in which each F divides the one before."),
    ("type", "1^4 2^3: four generators with a unit entry, and three that are 2 times such a word."),
    ("free", "Of type 1^k; a divisor of X^n - T generates it."),
    ("torsion code", "Level v: the words w mod p with p^v w in the code. Level 0 is the residue code."),
    ("extension", "One more symbol: minus the sum of the word, or the one that makes the code self-dual."),
    ("weights", "Of a symbol x other than 0: Hamming 1, Lee min(x, q - x), Euclidean the square of Lee."),
    ("homogeneous", "p^(a-1) on multiples of p^(a-1), and (p - 1)p^(a-2) on other symbols; 1 when a = 1."),
    ("distance", "The least weight of a nonzero word. 020:4 in the lattice is proved; 020:[3,4] is an interval."),
    ("witness", "A codeword whose weight is the upper bound."),
    ("syndrome", "The products of a word with the parity checks. It is zero just for the codewords."),
    ("erasure", "A symbol that is known to be lost, written ?. Weights and distances leave it out."),
    ("Gray map", "Writes a symbol as p^(a-1) digits mod p, of its homogeneous weight. Over Z/4: 00, 01, 11, 10."),
    ("rate", "log_q of the number of words, over the length; for a = inf, the rank over the length."),
    ("class", "The ideals that the multipliers X -> X^u make of one. They differ only in the order of coordinates."),
    ("best", "Among the surveyed codes of its type, none is known to have a larger distance."),
    ("index", "The number of blocks of a quasi-twisted code. A hunt tries codes with one generator."),
    ("optimal", "The distance meets the bound that is named, so no linear code of that length and type does better."),
    ("exhausted", "No code of that type among those of the hunt does better. One of another kind may."),
    ("MDS", "The Hamming distance meets the Singleton bound, length - rank + 1; for a finite a, in a free code."),
    ("Teichmuller set", "The elements t of a Galois ring of degree m with t^(p^m) = t, one for each residue mod p."),
    ("holds", "The check passed, as far as its scope says: exhaustive, sampled, or to a p-adic precision."),
    ("corrected", "The printed statement has a counterexample, and its mended form holds."),
    ("skipped", "Nothing was checked: the statement does not apply, or the ring is too large."),
];

pub fn show(cx: &mut Context) {
    let mut page = Document::of(INTRODUCTION, Tone::Plain);
    let bindings = cx.settings().keymap.bindings();
    let first = [cx.pane().title(), cx.screen().title, ANYWHERE];
    for heading in first.into_iter().chain(bindings.iter().map(|binding| binding.heading)).unique() {
        page.heading(heading);
        for binding in bindings.iter().filter(|binding| binding.heading == heading) {
            let is_local = cx.screen().panes.iter().any(|pane| pane.title() == binding.scope);
            let place = if is_local { format!(" (in {heading})") } else { String::new() };
            page.entry(binding.keys.iter().join("  "), format!("{}{place}", binding.help));
        }
    }
    page.heading("Glossary");
    for &(term, meaning) in GLOSSARY {
        page.entry(term, meaning);
    }
    cx.open(Reader::new("Help", page));
}
