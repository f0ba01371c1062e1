//! The largest distance that a linear code of a given length and type could have. `docs/records.md` has the arguments.

use std::fmt;

use num_bigint::BigUint;

use super::metric::Metric;
use crate::algebra::linear::CodeType;
use crate::algebra::numbers::{Base, Exponent};

// Each of these limits only leaves out a candidate, so the least of the others still holds.
/// The most symbols of a subcode that is counted.
const MAX_SYMBOLS: u64 = 1 << 24;
/// Plotkin's M/(M - 1) is as good as 1 for more words than this.
const MAX_PLOTKIN_WORDS: u128 = 1 << 40;
const MAX_RADIUS: usize = 1 << 12;
/// Heavier symbols are left out of a ball.
const MAX_SYMBOL_WEIGHT: usize = 64;
/// A volume must pass its target by this many bits, which is far more than rounding can add.
const MARGIN_BITS: f64 = 1e-7;
/// Volumes are scaled down by this many bits whenever they have grown by as many.
const RESCALE_BITS: i32 = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum BoundName {
    Singleton,
    Griesmer,
    SpherePacking,
    Plotkin,
}

/// As it stands before the word "bound".
impl fmt::Display for BoundName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Singleton => "Singleton",
            Self::Griesmer => "Griesmer",
            Self::SpherePacking => "sphere-packing",
            Self::Plotkin => "Plotkin",
        })
    }
}

/// No linear code of the length and type has a greater distance.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct UpperBound {
    pub distance: BigUint,
    pub name: BoundName,
}

/// The least of the bounds; of equal ones, the first in the order of [`BoundName`]. `None` for the zero code, and where
/// there is no such code or no such metric.
pub(crate) fn upper_bound(base: &Base, metric: Metric, length: usize, code_type: &CodeType) -> Option<UpperBound> {
    let &(highest_valuation, _) = code_type.blocks().last()?;
    if code_type.rank() > length || Exponent::Finite(highest_valuation) >= base.a() {
        return None;
    }
    let Exponent::Finite(a) = base.a() else {
        // The distance is that of a code over an infinite field.
        let singleton = UpperBound { distance: (length - code_type.rank() + 1).into(), name: BoundName::Singleton };
        return (metric == Metric::Hamming).then_some(singleton);
    };
    let p = base.p();
    // In the Hamming metric, the words that p kills hold a lightest one.
    let top_level = if metric == Metric::Hamming { 1 } else { MAX_SYMBOLS.ilog(p).clamp(1, a) };
    let subcode = |level| Subcode { p, a, level, metric, length, code_type };
    // All levels are compared in the unit of the top one, so that only one power of p can be huge.
    let least_unit = subcode(top_level).unit_exponent();
    let of_level = |subcode: Subcode| {
        let UpperBound { distance, name } = subcode.bound()?;
        Some(UpperBound { distance: distance * BigUint::from(p).pow(subcode.unit_exponent() - least_unit), name })
    };
    let UpperBound { distance, name } = (1..=top_level).map(subcode).filter_map(of_level).min()?;
    Some(UpperBound { distance: distance * BigUint::from(p).pow(least_unit), name })
}

/// The words of a code that p^level kills. Divided by p^(a - level), they are a code over Z/p^level.
#[derive(Clone, Copy)]
struct Subcode<'a> {
    p: u64,
    a: u32,
    level: u32,
    metric: Metric,
    length: usize,
    code_type: &'a CodeType,
}

impl Subcode<'_> {
    /// Each word weighs p to this power times its weight over Z/p^level.
    fn unit_exponent(self) -> u32 {
        match self.metric {
            Metric::Hamming => 0,
            Metric::Lee | Metric::Homogeneous => self.a - self.level,
            Metric::Euclidean => 2 * (self.a - self.level),
        }
    }

    fn symbols(self) -> u64 {
        self.p.pow(self.level)
    }

    /// For a row of the standard form with this valuation, the subcode has p to this power multiples.
    fn row_exponent(self, valuation: u32) -> u32 {
        self.level.min(self.a - valuation)
    }

    fn log_size(self) -> u128 {
        self.code_type.blocks().iter().map(|&(v, k)| u128::from(self.row_exponent(v)) * k as u128).sum()
    }

    /// Over Z/p^level.
    fn bound(self) -> Option<UpperBound> {
        let mut bounds = Vec::new();
        let mut offer = |name, distance: Option<BigUint>| {
            bounds.extend(distance.map(|distance| UpperBound { distance, name }));
        };
        let (length, log_size) = (self.length as u128, self.log_size());
        if self.level == 1 {
            let lightest_multiple = |support| self.lightest_multiple(support);
            offer(BoundName::Singleton, Some(lightest_multiple(length - log_size + 1)));
            offer(BoundName::Griesmer, Some(lightest_multiple(griesmer(self.p, length, log_size))));
            offer(BoundName::SpherePacking, hamming_packing(self.p, length, log_size).map(lightest_multiple));
        }
        if self.symbols() == 4 {
            // The Gray image need not be linear, so Griesmer says nothing of it. A symbol's square is at most twice it.
            let of_image = |d: u128| BigUint::from(if self.metric == Metric::Euclidean { 2 * d } else { d });
            offer(BoundName::Singleton, Some(of_image(2 * length - log_size + 1)));
            offer(BoundName::SpherePacking, hamming_packing(2, 2 * length, log_size).map(of_image));
        }
        if self.symbols() <= MAX_SYMBOLS {
            offer(BoundName::Plotkin, self.plotkin().map(BigUint::from));
        }
        if (5..=MAX_SYMBOLS).contains(&self.symbols()) {
            offer(BoundName::SpherePacking, self.packing().map(BigUint::from));
        }
        bounds.into_iter().min()
    }

    /// Over GF(p), some nonzero multiple of a word with this many nonzero symbols weighs no more than their mean.
    fn lightest_multiple(self, support: u128) -> BigUint {
        let (support, p) = (BigUint::from(support), u128::from(self.p));
        match self.metric {
            Metric::Lee if p > 2 => support * (p + 1) / 4u32,
            Metric::Euclidean if p > 2 => support * p * (p + 1) / 12u32,
            _ => support,
        }
    }

    /// The most that a coordinate weighs on average, over any subgroup of the symbols.
    fn mean_weight(self) -> Fraction {
        let (p, m) = (u128::from(self.p), u128::from(self.symbols()));
        let (numerator, denominator) = match self.metric {
            Metric::Lee => (m * m / 4, m),
            Metric::Euclidean if p == 2 => (m * m, 8),
            Metric::Euclidean => (m * m - 1, 12),
            Metric::Hamming | Metric::Homogeneous => ((p - 1) * m / p, p),
        };
        Fraction { numerator, denominator }
    }

    /// The last rows of the standard form vanish at the pivots of the others. Some nonzero word that they span weighs
    /// no more than the mean.
    fn plotkin(self) -> Option<u128> {
        let mean = self.mean_weight();
        let mean_of_nonzero = |length: u128, words: u128| {
            Some(length.checked_mul(mean.numerator)?.checked_mul(words)? / (mean.denominator * (words - 1)))
        };
        // Then a word's weight is odd exactly if the sum of its symbols is, so half the words or all are even.
        let has_even_subcode = self.p == 2 && (self.level <= 2 || self.metric != Metric::Homogeneous);
        let last_rows = self.code_type.valuations().rev();
        let (mut length, mut words) = ((self.length - self.code_type.rank()) as u128, 1u128);
        let mut least = None;
        for valuation in last_rows {
            length += 1;
            words *= u128::from(self.p.pow(self.row_exponent(valuation)));
            let even = (has_even_subcode && words > 2).then(|| Some(mean_of_nonzero(length, words / 2)? & !1));
            least = [least, mean_of_nonzero(length, words), even.flatten()].into_iter().flatten().min();
            if words > MAX_PLOTKIN_WORDS {
                break;
            }
        }
        least
    }

    /// A ball with more points than there are cosets has two that differ by a codeword.
    fn packing(self) -> Option<u128> {
        let (p, m) = (self.p, self.symbols());
        let by_magnitude = |weight: fn(u64) -> u64| {
            let magnitudes = 1..=(m / 2).min(MAX_SYMBOL_WEIGHT as u64);
            magnitudes.map(|x| Symbols { weight: weight(x), count: if 2 * x == m { 1 } else { 2 } }).collect()
        };
        let symbols: Vec<Symbols> = match self.metric {
            Metric::Lee => by_magnitude(|x| x),
            Metric::Euclidean => by_magnitude(|x| x * x),
            Metric::Homogeneous if self.level > 1 => {
                vec![Symbols { weight: p - 1, count: m - p }, Symbols { weight: p, count: p - 1 }]
            }
            Metric::Hamming | Metric::Homogeneous => return None,
        };
        let log_cosets = u128::from(self.level) * self.length as u128 - self.log_size();
        let radius = overfull_radius(&symbols, self.length as u128, p, log_cosets)?;
        Some(match self.metric {
            // It is the square root of this weight that has the triangle inequality.
            Metric::Euclidean => 4 * radius,
            Metric::Homogeneous => 2 * radius * u128::from(p.pow(self.level - 2)),
            _ => 2 * radius,
        })
    }
}

struct Fraction {
    numerator: u128,
    denominator: u128,
}

/// So many symbols have this weight.
struct Symbols {
    weight: u64,
    count: u64,
}

/// The largest d with ⌈d⌉ + ⌈d/p⌉ + ... + ⌈d/p^(k-1)⌉ ≤ n, for 1 ≤ k ≤ n.
fn griesmer(p: u64, n: u128, k: u128) -> u128 {
    let least_length = |d: u128| {
        let (mut sum, mut term, mut terms_left) = (0, d, k);
        while term > 1 && terms_left > 0 {
            sum += term;
            term = term.div_ceil(p.into());
            terms_left -= 1;
        }
        sum + terms_left
    };
    let (mut possible, mut impossible) = (1, n + 1);
    while impossible - possible > 1 {
        let middle = possible.midpoint(impossible);
        if least_length(middle) <= n { possible = middle } else { impossible = middle }
    }
    possible
}

/// For any p^k words of length n over p symbols, linear or not. Puncturing costs at most 1, and gives the odd bounds.
fn hamming_packing(p: u64, n: u128, k: u128) -> Option<u128> {
    let radius = |n: u128| overfull_radius(&[Symbols { weight: 1, count: p - 1 }], n, p, n.checked_sub(k)?);
    [radius(n).map(|r| 2 * r), radius(n - 1).map(|r| 2 * r + 1)].into_iter().flatten().min()
}

/// The least radius found at which a ball has more than p^exponent words of length n.
///
/// The words of each weight are the coefficients c_r of f^n, where f counts the symbols. From f·(f^n)' = n·f'·f^n,
/// r·c_r = Σ ((n + 1)w - r)·f_w·c_(r-w). It is followed only while no term is negative, so nothing cancels.
fn overfull_radius(symbols: &[Symbols], n: u128, p: u64, exponent: u128) -> Option<u128> {
    let symbols: Vec<_> = symbols.iter().filter(|symbols| symbols.weight <= MAX_SYMBOL_WEIGHT as u64).collect();
    let lightest = symbols.iter().map(|symbols| symbols.weight).min()?;
    let last_radius = ((n + 1) * u128::from(lightest)).min(MAX_RADIUS as u128) as usize;
    let mut target_bits = exponent as f64 * (p as f64).log2() + MARGIN_BITS;
    let mut target = target_bits.exp2();
    let (mut spheres, mut volume) = (vec![1.0], 1.0);
    for radius in 1..=last_radius {
        let term = |symbols: &&Symbols| {
            let inner = spheres[radius.checked_sub(symbols.weight as usize)?];
            Some(((n + 1) as f64 * symbols.weight as f64 - radius as f64) * symbols.count as f64 * inner)
        };
        let sphere = symbols.iter().filter_map(term).sum::<f64>() / radius as f64;
        spheres.push(sphere);
        volume += sphere;
        if volume > target {
            return Some(radius as u128);
        }
        if volume > 2f64.powi(RESCALE_BITS) {
            let still_needed = spheres.iter_mut().rev().take(MAX_SYMBOL_WEIGHT);
            still_needed.chain([&mut volume]).for_each(|count| *count *= 2f64.powi(-RESCALE_BITS));
            target_bits -= f64::from(RESCALE_BITS);
            target = target_bits.exp2();
        }
    }
    None
}

#[cfg(test)]
mod tests;
