//! Codes as plain sets of words, with none of the library's algorithms.

use std::collections::BTreeSet;

use hensel::algebra::{Code, Matrix, Metric, Vector};
use itertools::Itertools;

pub type Word = Vec<u64>;
pub type Words = BTreeSet<Word>;

pub fn word(vector: &Vector) -> Word {
    vector.iter().map(|x| x.try_into().unwrap()).collect()
}

pub fn span(q: u64, length: usize, generators: impl IntoIterator<Item = Word>) -> Words {
    let mut words = Words::from([vec![0; length]]);
    for generator in generators {
        let mut coset = words.iter().cloned().collect_vec();
        loop {
            coset.iter_mut().for_each(|word| word.iter_mut().zip(&generator).for_each(|(x, y)| *x = (*x + y) % q));
            if words.contains(&coset[0]) {
                break;
            }
            words.extend(coset.iter().cloned());
        }
    }
    words
}

pub fn row_span(matrix: &Matrix) -> Words {
    span(matrix.ring().modulus().try_into().unwrap(), matrix.columns(), matrix.rows().iter().map(word))
}

pub fn words(code: &Code) -> Words {
    row_span(&code.generator_matrix().unwrap())
}

pub fn shifts(word: &Word) -> impl Iterator<Item = Word> + '_ {
    (0..word.len()).map(|i| [&word[i..], &word[..i]].concat())
}

pub fn cyclic_product(q: u64, x: &Word, y: &Word) -> Word {
    let n = x.len();
    (0..n).map(|k| (0..n).map(|i| x[i] * y[(n + k - i) % n]).sum::<u64>() % q).collect()
}

pub fn space(q: u64, length: usize) -> impl Iterator<Item = Word> {
    (0..length).map(|_| 0..q).multi_cartesian_product()
}

pub fn dual(q: u64, length: usize, generators: &[Word]) -> Words {
    let orthogonal = |x: &Word, y: &Word| x.iter().zip(y).map(|(x, y)| x * y).sum::<u64>() % q == 0;
    space(q, length).filter(|x| generators.iter().all(|y| orthogonal(x, y))).collect()
}

pub fn weight(p: u64, q: u64, metric: Metric, word: &Word) -> u64 {
    let symbol = |&x: &u64| match metric {
        Metric::Hamming => 1,
        Metric::Lee => x.min(q - x),
        Metric::Euclidean => x.min(q - x).pow(2),
        Metric::Homogeneous if x % (q / p) == 0 => q / p,
        Metric::Homogeneous => (p - 1) * q / p / p,
    };
    word.iter().filter(|&&x| x != 0).map(symbol).sum()
}
