//! A linear change of variables in a homogeneous polynomial, modulo a prime.
//!
//! The matrix is factored into shears X_i → X_i + c·X_j of neighbouring variables. Each is a Taylor shift of the
//! polynomials in X_i/X_j that the other exponents pick out.

use crate::algebra::numbers::integers::{Montgomery, inverse_mod_prime, mul_mod};
use crate::algebra::runtime::cancellation_point;

/// The monomials of one degree, numbered by the combinatorial number system.
///
/// With s_k the sum of the exponents of X_0, ..., X_k, the number is the sum of C(s_k + k, k + 1) over all variables
/// but the last. Moving a factor between X_k and X_(k+1) changes only s_k.
pub(super) struct Monomials {
    degree: usize,
    /// C(s + k, k + 1) at \[k\]\[s\].
    offsets: Vec<Vec<usize>>,
}

/// The monomials that differ only in s_k, which runs from `low` to `high`.
#[derive(Clone, Copy)]
struct Line {
    /// What the other sums add to their numbers.
    base: usize,
    low: usize,
    high: usize,
}

impl Monomials {
    /// For at least two variables.
    pub fn new(variables: usize, degree: usize) -> Self {
        let running_sums = |row: &Vec<usize>| {
            let mut sums = row.clone();
            (1..sums.len()).for_each(|s| sums[s] += sums[s - 1]);
            sums
        };
        let mut offsets = vec![Vec::from_iter(0..=degree)];
        while offsets.len() < variables - 1 {
            offsets.push(running_sums(&offsets[offsets.len() - 1]));
        }
        Self { degree, offsets }
    }

    pub fn len(&self) -> usize {
        1 + self.offsets.iter().map(|row| row[self.degree]).sum::<usize>()
    }

    pub fn number(&self, exponents: &[u32]) -> usize {
        let (mut sum, mut number) = (0, 0);
        for (row, &exponent) in self.offsets.iter().zip(exponents) {
            sum += exponent as usize;
            number += row[sum];
        }
        number
    }

    pub fn exponents(&self, mut number: usize) -> Vec<u32> {
        let (mut exponents, mut above) = (vec![0; self.offsets.len() + 1], self.degree);
        for (k, row) in self.offsets.iter().enumerate().rev() {
            let sum = row.partition_point(|&offset| offset <= number) - 1;
            exponents[k + 1] = (above - sum) as u32;
            number -= row[sum];
            above = sum;
        }
        exponents[0] = above as u32;
        exponents
    }

    /// Visits each line along s_k that has more than one monomial.
    fn for_each_line(&self, k: usize, visit: &mut impl FnMut(Line)) {
        let (lower, higher) = (&self.offsets[..k], &self.offsets[k + 1..]);
        for_each_descent(higher, self.degree, 0, &mut |base, high| {
            let Some((next, rest)) = lower.split_last() else { return visit(Line { base, low: 0, high }) };
            for (low, offset) in next[..high].iter().enumerate() {
                for_each_descent(rest, low, base + offset, &mut |base, _| visit(Line { base, low, high }));
            }
        });
    }
}

/// Chooses the sums for these `offsets` from the last down, each at most the one before and the first at most `bound`.
/// Visits `base` plus their offsets, and the lowest sum.
fn for_each_descent(offsets: &[Vec<usize>], bound: usize, base: usize, visit: &mut impl FnMut(usize, usize)) {
    match offsets.split_last() {
        Some((row, rest)) if bound > 0 => {
            (0..=bound).for_each(|sum| for_each_descent(rest, sum, base + row[sum], visit))
        }
        _ => visit(base, bound),
    }
}

/// A homogeneous polynomial modulo an odd prime below 2^62.
pub(super) struct Form<'a> {
    monomials: &'a Monomials,
    prime: u64,
    montgomery: Montgomery,
    coefficients: Vec<u64>,
}

impl<'a> Form<'a> {
    pub fn new(monomials: &'a Monomials, prime: u64, coefficients: Vec<u64>) -> Self {
        Self { monomials, prime, montgomery: Montgomery::new(prime), coefficients }
    }

    pub fn into_coefficients(self) -> Vec<u64> {
        self.coefficients
    }

    /// Puts Σ_j matrix\[i\]\[j\]·X_j for each X_i, for an invertible matrix.
    ///
    /// Row operations make the matrix diagonal, while the form undergoes their inverses.
    pub fn substitute(&mut self, mut matrix: Vec<Vec<u64>>) {
        let size = matrix.len();
        for column in 0..size {
            for row in (column + 1..size).rev() {
                if matrix[row][column] != 0 && matrix[row - 1][column] == 0 {
                    self.add_row(&mut matrix, row - 1, row, 1);
                }
                self.clear(&mut matrix, row, row - 1, column);
            }
        }
        // Only lower rows may be added to higher ones from here on, so the gaps of a column are filled first.
        for column in (0..size).rev() {
            for row in (0..column).rev() {
                if matrix[row][column] == 0 {
                    self.add_row(&mut matrix, row, row + 1, 1);
                }
            }
            (0..column).for_each(|row| self.clear(&mut matrix, row, row + 1, column));
        }
        let powers = Vec::from_iter((0..size).map(|i| self.powers(matrix[i][i])));
        for (number, coefficient) in self.coefficients.iter_mut().enumerate().filter(|(_, x)| **x != 0) {
            let factors = powers.iter().zip(self.monomials.exponents(number)).map(|(powers, e)| powers[e as usize]);
            *coefficient = factors.fold(*coefficient, |product, factor| self.montgomery.mul(product, factor));
        }
    }

    /// Makes an entry of `row` zero with a multiple of its `neighbour`.
    fn clear(&mut self, matrix: &mut [Vec<u64>], row: usize, neighbour: usize, column: usize) {
        if matrix[row][column] != 0 {
            let ratio =
                mul_mod(matrix[row][column], inverse_mod_prime(matrix[neighbour][column], self.prime), self.prime);
            self.add_row(matrix, row, neighbour, self.prime - ratio);
        }
    }

    fn add_row(&mut self, matrix: &mut [Vec<u64>], row: usize, neighbour: usize, factor: u64) {
        let [target, source] = matrix.get_disjoint_mut([row, neighbour]).expect("they are two rows");
        for (x, &y) in target.iter_mut().zip(&*source) {
            *x = (*x + mul_mod(y, factor, self.prime)) % self.prime;
        }
        self.shear(row, neighbour, self.prime - factor);
    }

    /// Those up to the degree, ready for Montgomery's product.
    fn powers(&self, x: u64) -> Vec<u64> {
        let (one, x) = (self.montgomery.enter(1), self.montgomery.enter(x));
        std::iter::successors(Some(one), |&power| Some(self.montgomery.mul(power, x)))
            .take(self.monomials.degree + 1)
            .collect()
    }

    /// Puts X_variable + c·X_neighbour for X_variable, where c is not 0. On a line that is f(z) → f(z + c), and with z
    /// scaled by c it needs only additions.
    fn shear(&mut self, variable: usize, neighbour: usize, c: u64) {
        let (k, scales, inverse_scales) =
            (variable.min(neighbour), self.powers(c), self.powers(inverse_mod_prime(c, self.prime)));
        let (Self { monomials, prime, montgomery, coefficients }, mut line) = (self, Vec::new());
        let mut work = 0;
        monomials.for_each_line(k, &mut |Line { base, low, high }| {
            let number =
                |exponent| base + monomials.offsets[k][if variable == k { low + exponent } else { high - exponent }];
            line.clear();
            line.extend(
                (0..=high - low).map(|exponent| montgomery.mul(coefficients[number(exponent)], scales[exponent])),
            );
            line.truncate(line.iter().rposition(|&x| x != 0).map_or(0, |last| last + 1));
            shift_by_one(&mut line, *prime);
            for (exponent, &x) in line.iter().enumerate() {
                coefficients[number(exponent)] = montgomery.mul(x, inverse_scales[exponent]);
            }
            work += 1 + line.len() * line.len();
            if work > 1 << 16 {
                work = 0;
                cancellation_point();
            }
        });
        cancellation_point();
    }
}

/// f(z) → f(z + 1), by Horner's rule.
fn shift_by_one(f: &mut [u64], prime: u64) {
    for start in (0..f.len()).rev() {
        for j in start..f.len() - 1 {
            let sum = f[j] + f[j + 1];
            f[j] = sum.min(sum.wrapping_sub(prime));
        }
    }
}
