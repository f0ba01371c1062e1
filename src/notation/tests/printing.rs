use num_bigint::BigUint;
use unicode_width::UnicodeWidthStr;

use super::ring;
use crate::algebra::{Filter, Ideal, IdealList};
use crate::notation::*;

const UNICODE: Style = Style::new(false);
const ASCII: Style = Style::new(true);

#[test]
fn the_hamming_factor_prints_as_in_the_paper() {
    let (z4, adic) = (ring(2, 2, 7), ring(2, 0, 7));
    let f1 = z4.factors()[1].polynomial();
    assert_eq!(UNICODE.polynomial(z4.base(), f1), "X³ + 2X² + X - 1");
    assert_eq!(ASCII.with_entries(Entries::Unsigned).polynomial(z4.base(), f1), "X^3 + 2X^2 + X + 3");
    let digits = UNICODE.polynomial(adic.base(), adic.factors()[1].polynomial());
    assert_eq!(digits, "X³ + (011001011111…)X² + (101001011111…)X - 1");
    let form = adic.closed_form(&[1]).unwrap();
    assert_eq!(UNICODE.closed_form(&form, adic.lambda()), "X³ + λX² + (λ - 1)X - 1");
    assert_eq!(UNICODE.lambda_equation(form.lambda, adic.lambda()), "λ² - λ + 2 = 0");
}

#[test]
fn an_interval_never_looks_like_a_distance() {
    let (lower, upper) = (BigUint::from(10u32).pow(30), BigUint::from(10u32).pow(30) + 1u32);
    assert_eq!(UNICODE.bounds(&4u32.into(), &6u32.into()), "4 ≤ d ≤ 6");
    assert_eq!(UNICODE.bounds(&6u32.into(), &6u32.into()), "d = 6");
    for width in 0..80 {
        assert!(!UNICODE.within(width).bounds(&lower, &upper).contains('='));
        assert!(UNICODE.within(width).short_bounds(&lower, &upper).parse::<BigUint>().is_err());
    }
}

#[test]
fn huge_numbers_are_rounded_and_say_so() {
    assert_eq!(UNICODE.count(&BigUint::from(4u32).pow(35)), "≈1.18e21");
    assert_eq!(ASCII.count(&(BigUint::from(10u32).pow(30_000) - 1u32)), "~1.00e30000");
    assert_eq!(UNICODE.count(&1_594_323u32.into()), "1594323");
}

#[test]
fn narrow_text_keeps_within_its_width() {
    for ring in [ring(2, 200, 23), ring(13, 0, 5)] {
        let (base, f) = (ring.base(), ring.factors()[1].polynomial());
        let ideal = Ideal::from_fn(&ring, |i| (i as u32 + 1).into());
        for (ascii, entries, width) in itertools::iproduct!([false, true], Entries::ALL, 3..90) {
            let style = Style::new(ascii).with_entries(entries).within(width);
            for text in [
                style.polynomial(base, f),
                style.word(base, f.coefficients()),
                style.entry(base, &f.coefficient(1)),
                style.chain_form(&ideal),
                style.product_form(&ideal),
                style.coset(ring.factors()[1].coset()),
                style.text("長い注釈 with a wide start"),
            ] {
                assert!(text.width() <= width && (text.is_ascii() || !ascii), "{text} in {width}");
            }
        }
    }
}

#[test]
fn every_form_of_an_ideal_reads_back() {
    for ring in [ring(2, 2, 7), ring(2, 11, 3), ring(3, 2, 8), ring(2, 0, 7), ring(5, 12, 1), ring(2, 2, 15)] {
        let list = IdealList::new(&ring, &Filter::default(), 2).unwrap();
        for (ideal, style) in list.iter().flat_map(|ideal| [(ideal.clone(), UNICODE), (ideal, ASCII)]) {
            for text in [
                ideal.to_string(),
                style.exponents(&ideal.label()),
                style.ideal_label(&ideal),
                style.product_form(&ideal),
            ] {
                assert_eq!(parse_ideal(&text, &ring).as_ref(), Ok(&ideal), "{text}");
            }
            for text in [style.chain_form(&ideal), style.single_generator(&ideal)] {
                let generators = parse_generators(&text, ring.base()).unwrap_or_else(|e| panic!("{text}: {e}"));
                assert_eq!(Ideal::generated_by(&ring, &generators).as_ref(), Ok(&ideal), "{text}");
            }
        }
    }
}

#[test]
fn closed_forms_read_back_unless_they_lie_in_another_field() {
    let mut others = 0;
    for ring in [ring(2, 0, 7), ring(2, 5, 23), ring(3, 0, 11), ring(5, 3, 4), ring(3, 2, 8), ring(13, 2, 12)] {
        for (i, style) in itertools::iproduct!(0..ring.factors().len(), [UNICODE, ASCII]) {
            let Some(form) = ring.closed_form(&[i]) else { continue };
            let read = parse_polynomial(&style.closed_form(&form, ring.lambda()), ring.base());
            if Some(form.lambda) == ring.lambda() {
                assert_eq!(read.unwrap().evaluate(&ring).as_ref(), Ok(ring.factors()[i].polynomial()));
            } else {
                assert!(read.is_err());
                others += 1;
            }
        }
    }
    assert!(others > 0);
}

#[test]
fn filters_read_back() {
    for (ring, text) in [
        (ring(2, 2, 7), "free self-dual prime size 2^4..2^8"),
        (ring(3, 2, 8), "size 3^2.."),
        (ring(2, 0, 7), "free rank 4"),
    ] {
        let filter = parse_filter(text, ring.base()).unwrap();
        assert_eq!(ASCII.filter(ring.base(), &filter), text);
        assert_eq!(parse_filter(&UNICODE.filter(ring.base(), &filter), ring.base()), Ok(filter));
    }
}
