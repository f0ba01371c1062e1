//! Polynomials in another letter, packed into a number, in a call or in a list.

use super::ring;
use crate::algebra::{CyclicRing, Poly};
use crate::notation::{names_exponents, parse_divisor, parse_generators, parse_polynomial, read_generators};

fn values(text: &str, ring: &CyclicRing) -> Vec<Poly> {
    let list = parse_generators(text, ring.base()).unwrap_or_else(|error| panic!("{text}: {error}"));
    list.iter().map(|f| f.evaluate(ring).unwrap()).collect()
}

#[test]
fn every_spelling_of_a_binary_polynomial_reads_alike() {
    let ring = ring(2, 1, 7);
    for (text, note) in [
        ("g(D) = 1 + D + D^3", ""),
        ("$g_{1}(z) = z^{3} + z + 1 \\in \\mathbb{F}_2[z]$", ""),
        ("z(z^2 + 1) + Z(2)^0", "letter z"),
        ("α³ + α + 1", "its one letter"),
        ("tbar^3 + tbar + 1 (mod 2)", "letter t"),
        ("0xB", "top bit"),
        ("hex: 0b", "top bit"),
        ("g = 0o13", "top bit"),
        ("octal:13", "top bit"),
        ("13₈", "top bit"),
        ("> g;\n$.1^3 + $.1 + 1", "line 1 has a command"),
        ("(13)_8", "top bit"),
        ("\\[ g(x) = x^3 + x + 1. \\]", ""),
        ("$x^3 + x + 1$.", ""),
        ("x^3 + x + 1 // the Hamming code", "line 1 has a comment"),
        ("0b1011", "top bit"),
        ("Poly(x^3 + x + 1, GF(2))", ""),
        ("Poly(y**3 + y + 1, y, modulus=2)", "letter y"),
        ("Poly(x**3 + x + 1, x, domain='ZZ')", ""),
        ("galois.Poly([1, 0, 1, 1])", "from the highest power"),
        ("Polrev([1, 1, 0, 1])", ""),
        ("Polynomial(GF(2), [1, 1, 0, 1])", ""),
        ("Mod(x^3 + x + 1, 2)", ""),
        ("F := GF(2); P<t> := PolynomialRing(F);\ng := t^3 + t + 1;", "line 1 declares"),
        ("sage: R.<x> = GF(2)[]\nsage: g = R([1, 1, 0, 1])", "line 1 declares"),
        ("P![1, 1, 0, 1]", ""),
        ("# Hamming\nx^3 + x + 1 over GF(2)", "line 1 is a comment"),
        ("[ x^3 + x + 1 ]", ""),
    ] {
        assert_eq!(values(text, &ring), [Poly::from_ints(ring.residues(), [1, 1, 0, 1])], "{text}");
        let notes = read_generators(text, ring.base()).unwrap().notes;
        assert!(
            notes.first().map_or(note.is_empty(), |first| !note.is_empty() && first.to_string().contains(note)),
            "{text}: {notes:?}"
        );
        assert!(!names_exponents(text, &ring), "{text}");
    }
    for letter in ('a'..='z').chain('A'..='Z') {
        let text = format!("{letter}^3 + {letter} + 1");
        assert_eq!(values(&text, &ring), values("x^3 + x + 1", &ring), "{text}");
        assert!(!names_exponents(&text, &ring), "{text}");
    }
}

#[test]
fn every_spelling_of_a_list_reads_alike() {
    let ring = ring(2, 2, 7);
    for text in [
        "[ x^3 + 1, 2*x + 2 ]",
        "I := [t^3 + 1,\n 2t + 2,\n];",
        "{x^3 + 1, 2x + 2}",
        r"\langle X^3 + 1, 2X + 2 \rangle",
        "[[1, 0, 0, 1], [2, 2]]",
        "ideal<R | y^3 + 1, 2*y + 2>",
        "R.ideal([t^3 + 1, 2*t + 2])",
        "[Poly(x^3 + 1, Zmod(4)), Poly(2x + 2, Zmod(4))]",
    ] {
        assert_eq!(values(text, &ring), values("x^3 + 1, 2x + 2", &ring), "{text}");
        assert!(parse_polynomial(text, ring.base()).unwrap_err().to_string().contains("one polynomial"), "{text}");
    }
}

#[test]
fn names_and_rings_are_not_guessed_at() {
    let ring = ring(2, 2, 7);
    for (text, cause) in [
        ("(f1, p)", "found `p`"),
        ("p^2", "found `p`"),
        ("g", "found `g`"),
        ("t^2 + a*t + 1", "found `a`"),
        ("g(D) = 1 + x", "found `x`"),
        ("D3 + D + 1", "Put ^"),
        ("t = t^2 + 1", "found `=`"),
        ("P<x> := PolynomialRing(K); w^2 + w + 1", "found `w`"),
        ("(x^7 - 1) // (x + 3)", "a division or a comment"),
        ("x^5 % (x + 3)", "a division or a comment"),
        ("(x^7 - 1) // g", "a division or a comment"),
        ("np.poly([1, 2])", "takes the roots"),
        ("0xB", "lift it"),
        ("[2^1, 1]", "square brackets"),
        ("Poly(x + 1, GF(4))", "GF(4) is not"),
        ("Poly(x + 1, GF(2^2))", "GF(4) is not"),
        ("Poly(x + 1, x, modulus=2)", "mod 2"),
        ("x + 1 over F_4", "GF(4) is not"),
        ("P<x> := PolynomialRing(GF(2, 2));\nx + 1", "GF(4) is not"),
        ("R = Zmod(8)\nx + 1", "mod 8"),
        ("x + 1 # over GF(4)", "GF(4) is not"),
    ] {
        let outcome = parse_generators(text, ring.base());
        assert!(outcome.as_ref().is_err_and(|error| error.to_string().contains(cause)), "{text}: {outcome:?}");
    }
    assert!(parse_divisor("0xB", ring.base()).is_ok() && parse_divisor("0o9", ring.base()).is_err());
    assert!(parse_divisor("0xB", super::ring(3, 1, 7).base()).is_err());
}

#[test]
fn a_word_in_brackets_is_a_constant_with_a_note() {
    let ring = ring(2, 2, 7);
    let has_note = |text| {
        read_generators(text, ring.base()).unwrap().notes.iter().any(|note| note.to_string().contains("one constant"))
    };
    for text in ["[3231]", "(3231)", "⟨3231⟩", "{3231}", "<3231, 2x + 2>", "1011₂"] {
        assert!(has_note(text), "{text}");
    }
    for text in ["(3)", "(01₂)", "(f1, 2)", "10x + 11"] {
        assert!(!has_note(text), "{text}");
    }
}

#[test]
fn what_looks_like_a_new_spelling_keeps_its_old_meaning() {
    let ring = ring(2, 2, 7);
    for (text, meaning) in
        [("x^2 + 0x + 1", "x^2 + 1"), ("0xbar + 1", "1"), ("1 + O(2²)", "1"), ("y = F1", "f1"), ("[3231]", "3")]
    {
        assert_eq!(values(text, &ring), values(meaning, &ring), "{text}");
    }
}
