use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::ring;
use crate::algebra::{Code, Family, Ideal, Poly, Shard, Vector};
use crate::notation::*;

/// Pieces of every grammar, so that random text gets past the first character.
const PIECES: &str = "x|X|f|P|R|λ|0|1|2|3|10|99999999999999999999|^|**|²|₂|_|+|-|−|*|·|(|)|[|]|{|}|<|>|,|;|:|=| |\n|\r|\
    \\\n|#|.|..|...|…|$|$.1|Mod(|Z(|O(|mod |inf|∞|asc:|negate|times| at |size|rank|free|\
    0x|octal:|Poly(|t|g(D) =|over |Matrix(|LinearCode<|!|\\begin{pmatrix}|&|%|> |Code over GF(|\x1b|長|\u{202e}";

fn noise() -> impl Strategy<Value = String> {
    let piece = prop_oneof![9 => select(PIECES.split('|').collect_vec()).prop_map(String::from), 1 => "\\PC"];
    prop::collection::vec(piece, 0..12).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn random_text_is_read_or_refused_with_a_place(text in noise(), (p, a) in select(&[(2, 2), (2, 0), (13, 1)])) {
        let ring = ring(p, a, 7);
        let base = ring.base();
        let errors = [
            parse_polynomial(&text, base).err(),
            parse_divisor(&text, base).err(),
            parse_generators(&text, base).err(),
            parse_ideal(&text, &ring).err(),
            parse_matrix(&text, base).map(|rows| assert!(rows.iter().map(Vec::len).all_equal())).err(),
            parse_filter(&text, base).err(),
            parse_prime(&text).err(),
            parse_exponent(&text).err(),
            parse_length(&text).err(),
            parse_modulus(&text).err(),
            parse_precision(&text).err(),
            parse_integer(&text).err(),
            parse_monomial(&text, &Code::cyclic(Ideal::whole(&ring))).err(),
        ];
        for error in errors.into_iter().flatten() {
            prop_assert!(text.is_char_boundary(error.offset()));
            let shown = error.to_string() + &error.caret(true).concat();
            prop_assert!(shown.bytes().all(|c| c == b' ' || c.is_ascii_graphic()), "{shown:?}");
        }
    }

    #[test]
    fn random_families_and_shards_are_refused_or_read_back(text in "(bch|rm|qr|BCH|[0-9]{1,2})?([:/ é-](-?[0-9]{0,2}|[0-9]{9,21})){0,3}") {
        if let Ok(family) = text.parse::<Family>() {
            prop_assert_eq!(family.to_string().parse(), Ok(family));
            prop_assert!(family.ideal(&ring(2, 2, 7)).ok().is_none_or(|ideal| ideal.is_free()));
        }
        if let Ok(shard) = text.parse::<Shard>() {
            prop_assert_eq!(shard.to_string().parse(), Ok(shard));
        }
    }

    #[test]
    fn printed_polynomials_and_words_read_back(
        (p, a) in select(&[(2, 1), (2, 2), (2, 7), (3, 41), (2, 65), (13, 1), (13, 3), (257, 2)]),
        entries in prop::collection::vec(prop_oneof![-2..3i128, 100..102i128, any::<i128>()], 1..7),
        style in (any::<bool>(), select(&Entries::ALL)).prop_map(|(ascii, how)| Style::new(ascii).with_entries(how)),
    ) {
        let ring = ring(p, a, 7);
        let f = Poly::from_ints(ring.residues(), entries);
        let text = style.polynomial(ring.base(), &f);
        prop_assert_eq!(&parse_polynomial(&text, ring.base()).unwrap().evaluate(&ring).unwrap(), &f, "{}", text);
        let rows = parse_matrix(&style.word(ring.base(), &f.to_word(7)), ring.base()).unwrap();
        prop_assert_eq!(Vector::from_ints(ring.residues(), rows.concat()), f.to_word(7));
    }
}
