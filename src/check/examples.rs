//! Examples 1 to 3: the p-adic Hamming and Golay codes, and the Leech lattice.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use super::printed::{self, Example};
use super::span::Span;
use super::{Scope, Subject};
use crate::algebra::distance::{Bounds, Method, Search};
use crate::algebra::{
    Base, Code, CodeType, ConstructionA, Control, Error, Extension, Family, Matrix, Metric, Monomial, Poly, Result,
    Vector, gray_map, projective_order,
};
use crate::notation::Entries;

/// The self-dual extended quadratic residue code of the subject's length over `base`.
pub(super) fn self_dual_code(s: &Subject, base: Base) -> Result<Code> {
    Code::cyclic(Family::QuadraticResidue.ideal(&s.ring.with_base(base)?)?).extended(Extension::SelfDual)
}

fn projection(s: &Subject, a: u32) -> Result<Code> {
    self_dual_code(s, Base::finite(s.ring.p(), a)?)
}

fn search(code: &Code, metric: Metric, method: Method) -> Result<Bounds> {
    let found = Search::new(code, metric).method(method).run(&Control::current(), |_| {})?;
    crate::algebra::control::cancellation_point();
    found.map(|found| found.bounds).ok_or_else(|| Error::Invalid("the code is zero".to_owned()))
}

pub(super) fn mds(s: &Subject, code: &Code, distance: usize) -> Result<()> {
    let bounds = search(code, Metric::Hamming, Method::Columns)?;
    let singleton = code.length() - code.code_type()?.rank() + 1;
    s.step(format!("The p-adic code has Hamming distance {distance}, and is MDS."))
        .line("method", "the minors are computed mod a large prime; one that is nonzero there is nonzero")
        .line("found", s.style.bounds(&bounds.lower, &bounds.upper))
        .line("lower bound", &bounds.reason)
        .line("n - k + 1", singleton)
        .code(code)
        .verify(Scope::Exact, bounds.exact() == Some(&distance.into()) && distance == singleton);
    Ok(())
}

pub(super) fn generated_group(s: &Subject, code: &Code, order: usize) -> Result<()> {
    let (maps, matrix) = (code.qr_automorphisms()?, code.generator_matrix()?);
    let found = projective_order(&maps)?;
    s.step(format!("Monomials for x → x + 1, x → gx and x → -1/x preserve the code, and generate a projective group of order {order}."))
        .line("x → -1/x", maps[2].images().iter().join(" "))
        .line("its factors", s.word(maps[2].factors()))
        .line("order", &found)
        .verify(s.computed(), preserved(&matrix, &maps) && found == order.into());
    Ok(())
}

pub(super) fn full_group(s: &Subject, code: &Code, order: usize) -> Result<()> {
    let group = code.automorphism_group()?;
    s.step(format!("A search finds no other automorphisms: the full projective group is PSL2({}).", s.ring.n()))
        .line("order", group.projective_order().map_or("∞".to_owned(), |order| order.to_string()))
        .line("partial maps tried", group.nodes)
        .verify(s.computed(), group.projective_order() == Some(order.into()));
    Ok(())
}

fn preserved(matrix: &Matrix, maps: &[Monomial]) -> bool {
    let span = Span::new(matrix.ring(), matrix.columns(), matrix.rows().to_vec());
    maps.iter().all(|map| matrix.rows().iter().all(|row| span.reduce(map.apply(row)).is_zero()))
}

/// The steps that the examples share. Gives the quadratic integer, and the matrix in the paper's coordinates.
fn common(s: &Subject, example: Example) -> Result<(BigUint, Matrix)> {
    let Example { symbol, norm, digits, generator, finite_distance, p_adic_distance, group_order } =
        s.examined("example", example);
    let (zq, n) = (s.zq(), s.ring.n());
    // x → x² + norm contracts the multiples of p, and gains a digit each time.
    let root = (0..zq.a()).fold(BigUint::ZERO, |x, _| zq.add(&zq.mul(&x, &x), &zq.int(norm)));
    let found = zq.digits(&root, zq.a()).iter().join("");
    s.step(format!("The root of {symbol}² - {symbol} + {norm} = 0 that p divides has the printed digits."))
        .line("printed", digits)
        .line("computed", &found)
        .verify(s.computed(), found.starts_with(digits));

    let descending = generator.iter().map(|&(x, y)| x + y * BigInt::from(root.clone())).collect_vec();
    let g = Poly::from_ints(zq, descending.iter().rev().cloned());
    let reciprocal = g.reversed().monic().unwrap_or_else(|| g.reversed());
    let product = Poly::product(zq, [&s.factor(0), &g, &reciprocal]);
    let form = s.ring.closed_form(&[1]).map(|form| s.style.closed_form(&form, s.ring.lambda()));
    s.step("The printed polynomial is the lifted factor f1. With its reciprocal and X - 1 it multiplies to X^n - 1.")
        .line("f1", form.map_or_else(|| s.poly(&g), |form| form.replace(s.style.glyph("λ", "lambda"), symbol)))
        .poly("product", &product)
        .verify(s.computed(), g == s.factor(1) && reciprocal == s.factor(2) && product == Poly::x_n_minus_one(zq, n));

    let (code, k) = (self_dual_code(s, s.ring.base().clone())?, n.div_ceil(2));
    let row = |j| Vector::new(zq, g.reversed().shifted(j).to_word(n).iter().chain([BigUint::ONE]));
    let matrix = s.examined("matrix", Matrix::new(zq, n + 1, (0..k).map(row)));
    let span = Span::new(zq, n + 1, matrix.rows().to_vec());
    let ascending = matrix.select_columns(&(0..n).rev().chain([n]).collect_vec());
    let same = ascending.rows().iter().all(|row| code.contains(row) == Ok(true));
    s.step(format!("With 1 appended, the shifts of f1 span a self-dual code of length {} and type 1^{k}.", n + 1))
        .line("first row", s.style.with_entries(Entries::Digits).word(s.ring.base(), &matrix.rows()[0]))
        .line("order", "highest power first, as in the paper")
        .code(&code)
        .verify(s.computed(), span.dual() == span && span.has_type(&CodeType::new([(0, k)])) && same);

    let finite =
        (1..=6).map(|a| search(&projection(s, a)?, Metric::Hamming, Method::Auto)).collect::<Result<Vec<_>>>()?;
    s.step(format!("The projections for a = 1 to 6 have Hamming distance {finite_distance}. So has any other, since a free code has the distance of its residue code."))
        .line("found", finite.iter().map(|b| s.style.short_bounds(&b.lower, &b.upper)).join(", "))
        .line("word for a = 6", s.word(&finite[5].witness))
        .code(&projection(s, 2)?)
        .verify(Scope::Exact, finite.iter().all(|bounds| bounds.exact() == Some(&finite_distance.into())));
    mds(s, &code, p_adic_distance)?;
    generated_group(s, &code, group_order)?;
    full_group(s, &code, group_order)?;
    Ok((root, matrix))
}

pub(super) fn example_1(s: &Subject) -> Result<()> {
    let (lambda, matrix) = common(s, printed::HAMMING)?;
    let maps = s
        .examined("monomials", printed::MONOMIALS)
        .map(|(images, signs)| Monomial::new(images.into(), Vector::from_ints(s.zq(), signs)));
    let maps = maps.into_iter().collect::<Result<Vec<_>>>()?;
    let order = projective_order(&maps)?;
    s.step("The three printed monomials preserve the matrix (19), in the paper's coordinates, and generate the whole projective group.")
        .line("the third", "(0 ∞)(1 6)(2 3)(4 5), with 0, 1, 2 and 4 negated")
        .line("order", &order)
        .verify(s.computed(), preserved(&matrix, &maps) && order == printed::HAMMING.group_order.into());

    let (mut step, mut holds) = (s.step("The generators (18) are the lifts mod 2, 4, 8, 16 and 32."), true);
    for (a, lift) in (1..).zip(s.examined("lifts", printed::HAMMING_LIFTS)) {
        let own = s.ring.factor_mod(1, a)?;
        holds &= own == Poly::from_ints(own.ring(), lift.into_iter().rev());
        step = step.poly(format!("mod {}", 1 << a), &own);
    }
    step.verify(Scope::Exact, holds);

    for (a, distance) in (1..).zip(s.examined("distances", printed::LEE_DISTANCES)) {
        let code = projection(s, a)?;
        let bounds = search(&code, Metric::Lee, Method::Auto)?;
        let plain = search(&code, Metric::Lee, Method::Plain)?;
        s.step(format!("Mod {} the Lee distance is {distance}.", 1 << a))
            .line("found", s.style.bounds(&bounds.lower, &bounds.upper))
            .line("by the plain search", s.style.bounds(&plain.lower, &plain.upper))
            .line("word", s.word(&bounds.witness))
            .code(&code)
            .verify(Scope::Exact, [bounds, plain].iter().all(|bounds| bounds.exact() == Some(&distance.into())));
    }

    let alpha = |m: u32| &lambda % (BigUint::ONE << m);
    let weight = |m: u32| Metric::Lee.symbol_weight(&s.zq().with_exponent(m), &alpha(m));
    let formula =
        |m: u32| if lambda.bit((m - 1).into()) { (BigUint::ONE << (m - 1)) - alpha(m - 1) } else { alpha(m - 1) };
    let listed = (1..=6).map(weight).eq(s.examined("weights", printed::LEE_WEIGHTS_OF_LAMBDA).map(BigUint::from));
    s.step("The Lee weights w_m of λ mod 2^m start as printed, and w_m = (1 - 2λ_(m-1))·α_(m-1) + λ_(m-1)·2^(m-1).")
        .line("w_1, w_2, …", (1..=12).map(weight).join(", "))
        .verify(s.computed(), listed && (2..=s.zq().a()).all(|m| weight(m) == formula(m)));
    gray_image(s)
}

fn gray_image(s: &Subject) -> Result<()> {
    let octacode = projection(s, 2)?;
    let matrix = s.examined("octacode", octacode.generator_matrix()?);
    let words = Span::new(matrix.ring(), 8, matrix.rows().to_vec()).words();
    let bits = |word: Vector| word.iter().fold(0u32, |bits, bit| bits << 1 | u32::from(bit.bit(0)));
    let image = words.iter().map(|word| gray_map(word).map(bits)).collect::<Result<std::collections::BTreeSet<_>>>()?;
    let pairs = || image.iter().cartesian_product(&image).filter(|(x, y)| x < y);
    let distance = pairs().map(|(x, y)| (x ^ y).count_ones()).min().unwrap_or(0);
    let outside = pairs().find(|&(x, y)| !image.contains(&(x ^ y)));
    s.step("The Gray image of the octacode is a nonlinear binary (16, 256, 6) code, that of Nordstrom and Robinson.")
        .line("found", format!("{} words, at distance {distance}", image.len()))
        .line("a sum outside it", outside.map_or("none".to_owned(), |(x, y)| format!("{x:016b} + {y:016b}")))
        .code(&octacode)
        .verify(
            Scope::Exhaustive { count: pairs().count() as u64, what: "pairs" },
            (image.len(), distance) == (256, 6) && outside.is_some(),
        );
    Ok(())
}

pub(super) fn example_2(s: &Subject) -> Result<()> {
    common(s, printed::BINARY_GOLAY).map(drop)
}

pub(super) fn example_3(s: &Subject) -> Result<()> {
    common(s, printed::TERNARY_GOLAY).map(drop)
}

pub(super) fn leech(s: &Subject) -> Result<()> {
    let code = s.examined("code", projection(s, 2)?);
    let (lattice, matrix) = (ConstructionA::new(&code)?, code.generator_matrix()?);
    let span = Span::new(s.zq(), code.length(), matrix.rows().to_vec());
    let even_rows = matrix.rows().iter().all(|row| Metric::Euclidean.weight(row) % 8u32 == BigUint::ZERO);
    let (numerator, denominator) = lattice.determinant();
    s.step(
        "The vectors of Z^24 that reduce to words of the Golay code over Z/4, halved, form an even unimodular lattice.",
    )
    .line("determinant", format!("{numerator}/{denominator}"))
    .line("from the code", "it must be self-dual, with rows of Euclidean weight 0 mod 8")
    .code(&code)
    .verify(Scope::Exact, lattice.is_even() && lattice.is_unimodular() && span.dual() == span && even_rows);
    let (minimal, bounds) = (lattice.minimal_vectors()?, search(&code, Metric::Euclidean, Method::Packed)?);
    s.step("Its minimal norm is 4. By Conway's characterization it is then the Leech lattice.")
        .line("norm", format!("{}/{}", minimal.norm.0, minimal.norm.1))
        .line("twice a vector", minimal.example.iter().join(" "))
        .line("Euclidean, in the code", s.style.bounds(&bounds.lower, &bounds.upper))
        .verify(Scope::Exact, minimal.norm == (4u32.into(), BigUint::ONE) && bounds.exact() == Some(&16u32.into()));
    s.step("It has 196560 minimal vectors.").line("counted", minimal.count).verify(
        Scope::Exhaustive { count: minimal.count, what: "vectors" },
        minimal.count == s.examined("count", 196_560u64),
    );
    Ok(())
}
