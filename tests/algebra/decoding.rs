//! The decoder against a list of all codewords, and against the words that were sent.

use std::time::Duration;

use fastrand::Rng;
use hensel::algebra::decode::{Decoder, Decoding, Received};
use hensel::algebra::{
    Base, BigInt, BigUint, Code, Control, CyclicRing, Error, Extension, Family, Ideal, Metric, Poly, Twist, Vector, Zq,
};
use itertools::{Itertools, iproduct};

use crate::naive;

fn random_word(ring: &Zq, length: usize, rng: &mut Rng) -> Vector {
    let digits = ring.modulus().bits() as usize / 32 + 2;
    Vector::new(ring, (0..length).map(|_| BigUint::new((0..digits).map(|_| rng.u32(..)).collect())))
}

/// `codeword` with errors of any size at so many positions, and so many others erased.
fn damaged(codeword: &Vector, errors: usize, erasures: usize, rng: &mut Rng) -> Received {
    let (ring, mut word, mut positions) = (codeword.ring(), codeword.clone(), (0..codeword.len()).collect_vec());
    rng.shuffle(&mut positions);
    for &j in positions.iter().take(errors) {
        let error = std::iter::repeat_with(|| random_word(ring, 1, rng)).find(|error| !error.is_zero()).unwrap();
        word.set(j, &(word.get(j) + error.get(0)));
    }
    Received::with_erasures(word, positions.into_iter().skip(errors).take(erasures)).unwrap()
}

fn family(p: u64, a: u32, n: usize, name: &str) -> Code {
    let ring = CyclicRing::new(Base::finite(p, a).unwrap(), n).unwrap();
    Code::cyclic(name.parse::<Family>().unwrap().ideal(&ring).unwrap())
}

fn decode(decoder: &Decoder, received: &Received) -> Decoding {
    decoder.decode(received, &Control::new()).unwrap()
}

/// Ideals of every kind of ring, with their extensions, and rows that may be dependent.
fn small_codes(rng: &mut Rng) -> Vec<Code> {
    let rings = [(2, 1, 15, 1), (2, 2, 7, 1), (2, 2, 6, 1), (2, 2, 7, -1), (2, 3, 7, 1), (2, 1, 14, 1), (3, 1, 8, 1)];
    let odd = [(3, 2, 4, 1), (3, 2, 4, 2), (3, 2, 6, 1), (3, 1, 10, -1), (5, 1, 6, 2), (7, 1, 6, 1), (5, 2, 4, 1)];
    let mut codes = Vec::new();
    for (p, a, n, twist) in rings.into_iter().chain(odd) {
        let ring = CyclicRing::twisted(Base::finite(p, a).unwrap(), n, &Twist::new(twist)).unwrap();
        codes.extend([Ideal::zero(&ring), Ideal::whole(&ring)].map(Code::cyclic));
        for _ in 0..6 {
            let generator = |rng: &mut Rng| {
                let factors = ring.factors().iter().flat_map(|f| vec![f.irreducible(); rng.usize(..=f.multiplicity())]);
                let divisor = Poly::product(ring.residues(), factors.collect_vec());
                ring.reduce(&divisor.scaled(&ring.residues().p_power(rng.u32(..a))))
            };
            let generators = (0..rng.usize(1..=2)).map(|_| generator(rng)).collect_vec();
            let code = Code::cyclic(Ideal::spanned_by(&ring, &generators));
            codes.push(match rng.u8(..4) {
                0 => code.extended(Extension::ZeroSum).unwrap(),
                1 => Code::from_matrix(&code.generator_matrix().unwrap()),
                _ => code,
            });
        }
        let row = |rng: &mut Rng| {
            let row = random_word(ring.residues(), n.min(7), rng).scaled(&ring.residues().p_power(rng.u32(..a)));
            row.iter().map(BigInt::from).collect_vec()
        };
        let mut rows = (0..3).map(|_| row(rng)).collect_vec();
        rows.insert(2, rows[0].iter().zip(&rows[1]).map(|(x, y)| x - y).collect());
        codes.push(Code::from_rows(ring.base(), n.min(7), rows).unwrap());
    }
    let log_size = |code: &Code| code.code_type().unwrap().log_size(code.base()).unwrap();
    codes.retain(|code| (code.base().p() as f64).powi(log_size(code) as i32) <= 7000.0);
    codes
}

#[test]
fn messages_and_syndromes_follow_the_matrices() {
    let mut rng = Rng::with_seed(1);
    let long = [family(2, 2, 255, "bch:9"), family(3, 2, 242, "bch:7").extended(Extension::ZeroSum).unwrap()];
    let wide = [16, 17, 64, 65].map(|a| family(2, a, 23, "golay"));
    for code in small_codes(&mut rng).into_iter().chain(long).chain(wide) {
        let (ring, decoder) = (code.base().residues(), Decoder::new(&code, Metric::Lee).unwrap());
        let generator = match code.ideal() {
            Some(_) => code.generator_matrix().unwrap(),
            None => code.standard_form().unwrap().basis().clone(),
        };
        let checks = code.parity_check_matrix().unwrap();
        for _ in 0..4 {
            let message = random_word(ring, generator.rows().len(), &mut rng);
            let codeword = decoder.encode(&message).unwrap();
            assert_eq!(codeword, generator.combination(message.iter()), "{code:?}");
            let found = decoder.message(&codeword).unwrap().unwrap();
            assert_eq!(decoder.encode(&found).unwrap(), codeword, "{code:?}");
            let orders = generator.rows().iter().map(|row| ring.p_power(ring.a() - row.valuation()));
            assert_eq!(found, Vector::new(ring, message.iter().zip(orders).map(|(x, order)| x % order)));
            let word = random_word(ring, code.length(), &mut rng);
            let syndrome = Vector::new(ring, checks.rows().iter().map(|check| check.dot(&word)));
            assert_eq!(decoder.syndrome(&word).unwrap(), syndrome, "{code:?}");
            assert_eq!(decoder.message(&word).unwrap().is_some(), syndrome.is_zero(), "{code:?}");
        }
    }
}

#[test]
fn the_nearest_codewords_are_those_of_a_full_list() {
    let (mut rng, mut ties, mut stopped_but_exact) = (Rng::with_seed(2), 0, 0);
    let stopped = Control::new();
    stopped.cancel();
    for code in small_codes(&mut rng) {
        let (ring, words) = (code.base().residues(), naive::words(&code));
        let (p, q) = (ring.p(), u64::try_from(ring.modulus()).unwrap());
        for metric in Metric::ALL {
            let decoder = Decoder::new(&code, metric).unwrap();
            for (errors, erasures) in [(0, 0), (1, 0), (2, 0), (3, 0), (20, 0), (0, 2), (1, 1), (2, 3), (0, 20)] {
                let sent = decoder.encode(&random_word(ring, decoder.message_length(), &mut rng)).unwrap();
                let received = damaged(&sent, errors, erasures, &mut rng);
                let symbols = naive::word(received.word());
                let error_from = |codeword: &naive::Word| {
                    let at = |j: usize| {
                        if received.erasures().contains(&j) { 0 } else { (symbols[j] + q - codeword[j]) % q }
                    };
                    (0..symbols.len()).map(at).collect_vec()
                };
                let distance = |codeword: &naive::Word| naive::weight(p, q, metric, &error_from(codeword));
                let nearest = words.iter().min_set_by_key(|codeword| distance(codeword));
                let least = BigUint::from(distance(nearest[0]));
                let case = format!("{code:?} {metric} {received:?}");

                let found = decode(&decoder, &received);
                let codeword = naive::word(&found.codeword);
                assert!(nearest.contains(&&codeword), "{case}");
                assert_eq!((&found.distance, &found.lower, found.exact), (&least, &least, true), "{case}");
                assert_eq!(found.unique, Some(nearest.len() == 1), "{case}");
                assert_eq!(naive::word(&found.error), error_from(&codeword), "{case}");
                assert_eq!(decoder.encode(&found.message).unwrap(), found.codeword, "{case}");
                let other = found.other.as_ref().map(naive::word);
                assert_eq!(
                    other.is_some_and(|other| other != codeword && nearest.contains(&&other)),
                    nearest.len() > 1
                );
                ties += usize::from(nearest.len() > 1);

                // Stopped at once, it has only what the roots prove.
                let Ok(early) = decoder.decode(&received, &stopped) else { continue };
                assert!(words.contains(&naive::word(&early.codeword)) && early.lower <= least, "{case}");
                assert_eq!(early.exact, early.lower == early.distance, "{case}");
                assert!(early.unique.is_none() || early.unique == found.unique, "{case}");
                stopped_but_exact += usize::from(early.exact && least > BigUint::ZERO);
            }
        }
    }
    assert!(ties > 500 && stopped_but_exact > 100, "{ties} {stopped_but_exact}");
}

/// No search could prove these, so the roots must.
#[test]
fn roots_correct_up_to_half_the_designed_distance() {
    let mut rng = Rng::with_seed(3);
    let twisted = |p, a, n, twist, roots: std::ops::Range<usize>| {
        let ring = CyclicRing::twisted(Base::finite(p, a).unwrap(), n, &Twist::new(twist)).unwrap();
        Code::cyclic(Ideal::free(&ring, |i| roots.clone().any(|s| ring.factor_of_root(s) == i)))
    };
    let not_free = {
        let [strong, weak] = ["bch:21", "bch:9"].map(|name| family(2, 6, 255, name).ideal().unwrap().clone());
        let scaled = |ideal: &Ideal, factor: u32| ideal.generator().scaled(&factor.into());
        Code::cyclic(Ideal::spanned_by(strong.ring(), &[scaled(&strong, 2), scaled(&weak, 16)]))
    };
    for (code, designed) in [
        (family(2, 1, 255, "bch:31"), 31),
        (family(2, 64, 127, "bch:21"), 21),
        (family(2, 70, 63, "bch:11").extended(Extension::ZeroSum).unwrap(), 12),
        (family(3, 5, 80, "bch:12:3"), 12),
        (family(257, 2, 256, "bch:20"), 20),
        (family(2, 3, 161, "bch:7"), 7),
        (family(3, 2, 47, "bch:5"), 5),
        (family((1 << 61) - 1, 1, 30, "bch:9"), 9),
        (twisted(3, 3, 40, -1, 1..9), 9),
        (twisted(7, 2, 57, 3, 2..10), 9),
        (twisted(2, 4, 126, 5, 1..11), 11),
        (Code::from_matrix(&family(2, 2, 63, "bch:13").generator_matrix().unwrap()), 13),
        (not_free, 9),
    ] {
        let decoder = Decoder::new(&code, Metric::Hamming).unwrap().patience(Duration::ZERO);
        for erasures in [0, 1, 2, designed / 2, designed - 1] {
            let errors = (designed - 1 - erasures) / 2;
            let sent =
                decoder.encode(&random_word(code.base().residues(), decoder.message_length(), &mut rng)).unwrap();
            let found = decode(&decoder, &damaged(&sent, errors, erasures, &mut rng));
            assert!(found.codeword == sent, "{:?}, {errors} errors, {erasures} erasures", code.base());
            assert_eq!((found.distance, found.exact, found.unique), (errors.into(), true, Some(true)));
        }
    }
}

#[test]
fn a_word_near_by_hamming_is_proved_nearest_by_lee_only_for_small_errors() {
    let (code, mut rng) = (family(2, 64, 255, "bch:21"), Rng::with_seed(4));
    let (ring, decoder) = (code.base().residues(), Decoder::new(&code, Metric::Lee).unwrap());
    let sent = decoder.encode(&random_word(ring, decoder.message_length(), &mut rng)).unwrap();
    let large = decode(&decoder, &damaged(&sent, 10, 0, &mut rng));
    assert!(large.codeword == sent && !large.exact && large.unique.is_none() && large.lower < large.distance);
    let mut word = sent.clone();
    (0..10).for_each(|j| word.set(7 * j, &(sent.get(7 * j) + ring.int(if j % 2 == 0 { 1 } else { -1 }))));
    let small = decode(&decoder, &word.into());
    assert!(small.codeword == sent && small.exact && small.unique == Some(true));
}

/// The 2-adic Hamming code is MDS, with distance 5 once it is extended. Mod 2^a its Lee distance grows with a.
#[test]
fn large_rings_are_searched_in_every_metric() {
    let mut rng = Rng::with_seed(5);
    for (a, metric) in iproduct!([20, 64, 80], Metric::ALL) {
        let code = family(2, a, 7, "hamming").extended(Extension::SelfDual).unwrap();
        let (ring, decoder) = (code.base().residues(), Decoder::new(&code, metric).unwrap());
        let sent = decoder.encode(&random_word(ring, 4, &mut rng)).unwrap();
        let mut word = sent.clone();
        for (j, error) in [(1, 5), (6, -3)] {
            word.set(j, &(word.get(j) + ring.int(error)));
        }
        let near = decode(&decoder, &word.into());
        assert!(near.codeword == sent && near.exact, "{a} {metric}");
        // Moving a word by a codeword moves its nearest codewords.
        let mut word = random_word(ring, 8, &mut rng);
        let far = decode(&decoder, &word.clone().into());
        word.add_multiple(&BigUint::ONE, &sent);
        let moved = decode(&decoder, &word.into());
        assert!(far.exact && far.unique.is_some(), "{a} {metric}");
        assert_eq!((far.distance, far.unique), (moved.distance, moved.unique), "{a} {metric}");
    }
}

#[test]
fn the_golay_code_over_z4_corrects_five_lee_errors_and_sees_a_tie_at_six() {
    let (code, mut rng) = (family(2, 2, 23, "golay").extended(Extension::SelfDual).unwrap(), Rng::with_seed(6));
    let (ring, decoder) = (code.base().residues(), Decoder::new(&code, Metric::Lee).unwrap());
    for _ in 0..200 {
        let sent = decoder.encode(&random_word(ring, 12, &mut rng)).unwrap();
        let mut word = sent.clone();
        for j in std::iter::repeat_n(24, 5).map(|length| rng.usize(..length)) {
            word.set(j, &(word.get(j) + if j % 2 == 0 { 1u32 } else { 3 }));
        }
        let found = decode(&decoder, &word.into());
        assert!(found.codeword == sent && found.exact && found.unique == Some(true));
    }
    let lightest = hensel::algebra::distance::Search::new(&code, Metric::Lee).run(&Control::new(), |_| {});
    let mut half = lightest.unwrap().unwrap().bounds.witness;
    let odd = half.support().into_iter().filter(|&j| half.get(j).bit(0)).take(6).collect_vec();
    odd.iter().for_each(|&j| half.set(j, &BigUint::ZERO));
    let found = decode(&decoder, &half.into());
    assert_eq!((found.distance, found.unique), (6u32.into(), Some(false)));
}

#[test]
fn threads_change_no_answer() {
    let (code, mut rng) = (family(2, 2, 47, "qr").extended(Extension::SelfDual).unwrap(), Rng::with_seed(7));
    let word = random_word(code.base().residues(), 48, &mut rng).into();
    let [one, three] = [1, 3].map(|threads| decode(&Decoder::new(&code, Metric::Lee).unwrap().threads(threads), &word));
    assert!(one.exact && one == three);
}

#[test]
fn words_that_do_not_fit_are_refused() {
    let code = family(2, 2, 7, "hamming");
    let (decoder, z8) = (Decoder::new(&code, Metric::Lee).unwrap(), Zq::new(2, 3).unwrap());
    for word in [Vector::zero(code.base().residues(), 8), Vector::zero(&z8, 7)] {
        assert!(matches!(decoder.decode(&word.clone().into(), &Control::new()), Err(Error::Invalid(_))));
        assert!(decoder.encode(&word).is_err() && decoder.message(&word).is_err() && decoder.syndrome(&word).is_err());
    }
    assert!(Received::with_erasures(Vector::zero(&z8, 7), [7]).is_err());
    assert!(Decoder::new(&code.over(&Base::p_adic(2, 8).unwrap()).unwrap(), Metric::Hamming).is_err());
}
