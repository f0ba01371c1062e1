//! Examples 1 to 3: the p-adic Hamming and Golay codes.

use std::collections::BTreeSet;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use super::distances::{self, projection, self_dual_code};
use super::printed::Example;
use super::span::Span;
use super::{Scope, Subject, groups};
use crate::algebra::{CodeType, Matrix, Metric, Monomial, Poly, Result, Vector};
use crate::notation::Entries;

/// An example's code, built from what the paper prints.
struct Lift {
    /// The quadratic integer.
    root: BigUint,
    /// With the highest power first, as in the paper.
    printed: Span,
    /// In the library's coordinates.
    words: Span,
}

/// The steps that the examples share.
fn common(s: &Subject, example: Example) -> Result<Lift> {
    let Example { symbol, norm, digits, generator, finite_distance, p_adic_distance, group_order } = example;
    let (zq, n) = (s.zq(), s.ring.n());
    // x → x² + norm contracts the multiples of p, and gains a digit each time.
    let next = |x: &BigUint| zq.add(&zq.mul(x, x), &zq.int(norm));
    let root = (0..zq.a()).fold(BigUint::ZERO, |x, _| next(&x));
    let found = zq.digits(&root, zq.a()).iter().join("");
    s.step(format!("The root of {symbol}² - {symbol} + {norm} = 0 that p divides has the printed digits."))
        .line("printed", digits)
        .line("computed", &found)
        .verify(s.computed(), next(&root) == root && found.starts_with(digits))?;

    let descending = generator.iter().map(|&(x, y)| x + y * BigInt::from(root.clone())).collect_vec();
    let g = Poly::from_ints(zq, descending.iter().rev().cloned());
    let reciprocal = g.reversed().monic().unwrap_or_else(|| g.reversed());
    let product = Poly::product(zq, [&Poly::x_n_minus_one(zq, 1), &g, &reciprocal]);
    let form = s.ring.closed_form(&[1]).map(|form| s.style.closed_form(&form, s.ring.lambda()));
    s.step("The printed polynomial is the lifted factor f1. With its reciprocal and X - 1 it multiplies to X^n - 1.")
        .line("f1", form.map_or_else(|| s.poly(&g), |form| form.replace(s.style.glyph("λ", "lambda"), symbol)))
        .poly("product", &product)
        .verify(s.computed(), g == s.factor(1) && reciprocal == s.factor(2) && product == s.modulus())?;

    let (code, k) = (self_dual_code(s, s.ring.base().clone())?, n.div_ceil(2));
    let row = |j| Vector::new(zq, g.reversed().shifted(j).to_word(n).iter().chain([BigUint::ONE]));
    let matrix = Matrix::new(zq, n + 1, (0..k).map(row));
    let words = Span::of(&matrix.select_columns(&(0..n).rev().chain([n]).collect_vec()));
    let is_the_librarys = Span::of(&(s.library.generator_matrix)(&code)?) == words;
    s.step(format!("With 1 appended, the shifts of f1 span a self-dual code of length {} and type 1^{k}.", n + 1))
        .line("first row", s.style.with_entries(Entries::Digits).word(s.ring.base(), &matrix.rows()[0]))
        .line("its square", matrix.rows()[0].dot(&matrix.rows()[0]))
        .remark("order", "highest power first, as in the paper")
        .code(&code)
        .verify(s.computed(), words.dual() == words && words.has_type(&CodeType::new([(0, k)])) && is_the_librarys)?;

    for a in 1..=distances::LEVELS {
        distances::hamming(s, &words, a, finite_distance)?;
    }
    distances::mds(s, &code, &words, p_adic_distance)?;
    groups::generated(s, &code, &words, group_order)?;
    groups::full(s, &code, &words, group_order)?;
    Ok(Lift { root, printed: Span::of(&matrix), words })
}

pub(super) fn example_1(s: &Subject) -> Result<()> {
    let lift = common(s, s.paper.hamming)?;
    let monomial =
        |(images, signs): ([usize; 8], [i64; 8])| Monomial::new(images.into(), Vector::from_ints(s.zq(), signs));
    let maps: Vec<_> = s.paper.monomials.into_iter().map(monomial).try_collect()?;
    let order = (s.library.projective_order)(&maps)?;
    s.step("The three printed monomials preserve the matrix (19), in the paper's coordinates, and generate the whole projective group.")
        .line("the third", maps[2].images().iter().join(" "))
        .word("its signs", maps[2].factors())
        .line("order", &order)
        .verify(s.computed(), groups::preserve(&maps, &lift.printed) && order == s.paper.hamming.group_order.into())?;

    let (mut step, mut holds) = (s.step("The generators (18) are the lifts mod 2, 4, 8, 16 and 32."), true);
    for (a, printed) in (1..).zip(s.paper.hamming_lifts) {
        let own = (s.library.factor_mod)(&s.ring, 1, a)?;
        holds &= own == Poly::from_ints(own.ring(), printed.into_iter().rev());
        step = step.poly(format!("mod {}", 1 << a), &own);
    }
    step.verify(Scope::Exact, holds)?;

    for (a, distance) in (1..).zip(s.paper.lee_distances) {
        distances::lee(s, &lift.words, a, distance)?;
    }
    lee_weights_of_lambda(s, &lift.root)?;
    gray_image(s, &lift.words)
}

fn lee_weights_of_lambda(s: &Subject, lambda: &BigUint) -> Result<()> {
    let alpha = |m: u32| lambda % (BigUint::ONE << m);
    let weight = |m: u32| (s.library.symbol_weight)(Metric::Lee, &s.zq().with_exponent(m), &alpha(m));
    let formula =
        |m: u32| if lambda.bit((m - 1).into()) { (BigUint::ONE << (m - 1)) - alpha(m - 1) } else { alpha(m - 1) };
    let listed = (1..=6).map(weight).eq(s.paper.lee_weights_of_lambda.map(BigUint::from));
    s.step("The Lee weights w_m of λ mod 2^m start as printed, and w_m = (1 - 2λ_(m-1))·α_(m-1) + λ_(m-1)·2^(m-1).")
        .line("w_1, w_2, …", (1..=12).map(weight).join(", "))
        .verify(s.computed(), listed && (2..=s.zq().a()).all(|m| weight(m) == formula(m)))
}

fn gray_image(s: &Subject, words: &Span) -> Result<()> {
    let bits = |word: Vector| word.iter().fold(0u32, |bits, bit| bits << 1 | u32::from(bit.bit(0)));
    let words = words.projected(&s.zq().with_exponent(2)).words();
    let image: BTreeSet<_> = words.iter().map(|word| (s.library.gray_map)(word).map(bits)).try_collect()?;
    let pairs = || image.iter().cartesian_product(&image).filter(|(x, y)| x < y);
    let distance = pairs().map(|(x, y)| (x ^ y).count_ones()).min().unwrap_or(0);
    let outside = pairs().find(|&(x, y)| !image.contains(&(x ^ y)));
    s.step("The Gray image of the octacode is a nonlinear binary (16, 256, 6) code, that of Nordstrom and Robinson.")
        .line("found", format!("{} words, at distance {distance}", image.len()))
        .line("a sum outside it", outside.map_or("none".to_owned(), |(x, y)| format!("{x:016b} + {y:016b}")))
        .rests_on("the uniqueness of a code with these parameters, for its name")
        .code(&projection(s, 2)?)
        .verify(Scope::all(pairs().count(), "pair"), (image.len(), distance) == (256, 6) && outside.is_some())
}

pub(super) fn example_2(s: &Subject) -> Result<()> {
    common(s, s.paper.binary_golay).map(drop)
}

pub(super) fn example_3(s: &Subject) -> Result<()> {
    common(s, s.paper.ternary_golay).map(drop)
}
