//! The classical families of cyclic codes, lifted to Z/p^a and the p-adic integers.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;
use num_bigint::BigUint;

use super::ideal::Ideal;
use super::ring::CyclicRing;
use crate::algebra::numbers::Exponent;
use crate::algebra::numbers::integers::{is_prime, is_residue};
use crate::algebra::runtime::{Error, Result, invalid};

/// A family of cyclic codes, each named by its roots among the powers of ξ. All are free but the Goethals and
/// Delsarte-Goethals codes.
///
/// All need n prime to p. With a twist there are only BCH and Hamming codes, whose roots go by their
/// [numbers](crate::algebra::Factor::coset).
///
/// ```
/// use hensel::algebra::{Base, CyclicRing, Family};
///
/// let ring = CyclicRing::new(Base::finite(2, 3)?, 31)?;
/// let bch: Family = "bch:5".parse()?;
/// assert_eq!(bch.ideal(&ring)?.code_type().blocks(), [(0, 21)]);
/// assert!(Family::Golay.ideal(&ring).is_err());
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Root ξ, for n = (p^m - 1)/(p - 1) with m coprime to p - 1.
    Hamming,
    /// f1, for p = 2, n = 23 and p = 3, n = 11.
    Golay,
    /// Roots ξ^r for the nonzero squares r, for an odd prime n mod which p is a square.
    QuadraticResidue,
    /// The same with the root 1 as well.
    QuadraticResidueEven,
    /// The `delta` - 1 consecutive roots from ξ^first.
    Bch {
        /// The designed distance.
        delta: usize,
        /// The exponent of the first root.
        first: usize,
    },
    /// The punctured Reed-Muller code of this order, for n = p^m - 1.
    ReedMuller(usize),
    /// The lifted first-order Reed-Muller code, for n = 2^m - 1.
    Kerdock,
    /// The lifted Hamming code, for n = 2^m - 1.
    Preparata,
    /// Over Z4, for n = 2^m - 1 with m odd: the words with c(ξ) = 0 and 2c(ξ³) = 0.
    Goethals,
    /// Over Z4, for n = 2^m - 1 with m odd and R ≤ (m - 1)/2: the Kerdock code, and twice the binary words with the
    /// nonzeros ξ^-(1 + 2^j) for j = 1, ..., R. For R = 1 its extension is the dual of that of the Goethals code.
    DelsarteGoethals(usize),
}

/// m ≥ 1 with n = p^m - 1.
fn primitive_degree(p: u64, n: u128) -> Option<usize> {
    let m = (n + 1).ilog(p.into());
    (u128::from(p).pow(m) == n + 1 && m > 0).then_some(m as usize)
}

fn digit_sum(s: usize, p: u64) -> u64 {
    std::iter::successors(Some(s as u64), |rest| (*rest > 0).then_some(rest / p)).map(|rest| rest % p).sum()
}

impl Family {
    /// The exponents s of roots ξ^s that, with their conjugates, define the member in `ring`.
    fn roots(self, ring: &CyclicRing) -> Result<Vec<usize>> {
        let (p, n) = (ring.p(), ring.n());
        let degree = primitive_degree(p, n as u128);
        if ring.has_repeated_roots() {
            invalid!("this ring has no {} code: the families need simple roots, and {p} divides n = {n}", self.name());
        }
        Ok(match self {
            Self::Hamming if !ring.twist().is_one() => {
                // The n columns 1, ξ, ξ², ... must be all the points of a projective space.
                let xi = &ring.factors()[ring.factor_of_root(1)];
                let points = xi.wide_order() / num_integer::gcd(xi.wide_order(), u128::from(p - 1));
                if n == 1 || points != n as u128 || primitive_degree(p, points * u128::from(p - 1)) != Some(xi.degree())
                {
                    invalid!(
                        "a twisted Hamming code needs n = ({p}^m - 1)/{}, and no power of ξ below ξ^n in GF({p})",
                        p - 1
                    );
                }
                vec![1]
            }
            _ if !ring.twist().is_one() && !matches!(self, Self::Bch { .. }) => {
                invalid!(
                    "the {} code is cyclic, and this ring has the twist {}: choose bch:DELTA, or no twist",
                    self.name(),
                    ring.twist()
                )
            }
            Self::Hamming => match primitive_degree(p, n as u128 * u128::from(p - 1)) {
                Some(m) if m >= 2 && num_integer::gcd(m as u64, p - 1) == 1 => vec![1],
                _ if p == 2 => {
                    invalid!("a Hamming code needs n = 2^m - 1 with m >= 2, such as 7, 15 or 31, not n = {n}")
                }
                _ => invalid!(
                    "a cyclic Hamming code needs n = ({p}^m - 1)/{0} with m >= 2 coprime to {0}, not n = {n}",
                    p - 1
                ),
            },
            Self::Golay if matches!((p, n), (2, 23) | (3, 11)) => vec![1],
            Self::Golay => invalid!("the Golay codes have p = 2, n = 23 or p = 3, n = 11"),
            Self::QuadraticResidue | Self::QuadraticResidueEven => {
                if n == 2 || !is_prime(n as u64) {
                    invalid!("a quadratic residue code needs an odd prime n, not n = {n}");
                }
                if !is_residue(p, n as u64) {
                    invalid!("a quadratic residue code needs p to be a square mod n, and {p} is not one mod {n}");
                }
                (0..n)
                    .filter(
                        |&s| if s == 0 { self == Self::QuadraticResidueEven } else { is_residue(s as u64, n as u64) },
                    )
                    .collect()
            }
            Self::Bch { delta, .. } if delta == 0 || delta > n => {
                invalid!("the designed distance must lie between 1 and n = {n}")
            }
            Self::Bch { delta, first } => (0..delta - 1).map(|i| (first % n + i) % n).collect(),
            Self::ReedMuller(order) => {
                let Some(m) = degree else { invalid!("a Reed-Muller code needs n = {p}^m - 1, not n = {n}") };
                let top = m as u64 * (p - 1);
                if order as u64 >= top {
                    invalid!("the order of a Reed-Muller code of length {n} must lie between 0 and {}", top - 1);
                }
                (1..n).filter(|&s| digit_sum(s, p) < top - order as u64).collect()
            }
            Self::Kerdock | Self::Preparata if p != 2 || degree < Some(2) => {
                invalid!("Kerdock and Preparata codes need p = 2 and n = 2^m - 1 with m >= 2, such as 7, 31 or 127")
            }
            Self::Kerdock => return Self::ReedMuller(1).roots(ring),
            Self::Preparata => vec![1],
            Self::Goethals | Self::DelsarteGoethals(_) if (p, ring.base().a()) != (2, Exponent::Finite(2)) => {
                invalid!("the {} codes are over Z4: choose q = 4", self.name())
            }
            Self::Goethals | Self::DelsarteGoethals(_) if degree.is_none_or(|m| m < 3 || m % 2 == 0) => {
                invalid!("a {} code needs n = 2^m - 1 with m odd, such as 7, 31 or 127, not n = {n}", self.name())
            }
            Self::Goethals => vec![1, 3],
            Self::DelsarteGoethals(order) => {
                let most = degree.unwrap_or(0) / 2;
                if order > most {
                    invalid!("a Delsarte-Goethals code of length {n} needs R between 0 and {most}");
                }
                return Self::Kerdock.roots(ring);
            }
        })
    }

    /// Those of the [`roots`](Self::roots) at which a word need vanish only mod p.
    fn roots_mod_p(self, n: usize) -> Vec<usize> {
        match self {
            Self::Goethals => vec![3],
            Self::DelsarteGoethals(order) => (1..=order).map(|j| n - 1 - (1 << j)).collect(),
            _ => Vec::new(),
        }
    }

    /// The member of the family in `ring`, or why there is none.
    pub fn ideal(self, ring: &CyclicRing) -> Result<Ideal> {
        let mut divides = vec![false; ring.factors().len()];
        self.roots(ring)?.into_iter().for_each(|s| divides[ring.factor_of_root(s)] = true);
        let free = Ideal::free(ring, |i| divides[i]);
        let loosen = |ideal: Ideal, s| ideal.with_exponent(ring.factor_of_root(s), Exponent::Finite(1));
        Ok(self.roots_mod_p(ring.n()).into_iter().fold(free, loosen))
    }

    /// The families that have a member in `ring`, with each Reed-Muller order and each distinct
    /// narrow-sense BCH code under its largest designed distance. The Goethals and Delsarte-Goethals codes come from
    /// length 31 on, where their Gray images are the classical nonlinear codes, and without R = 0, which is Kerdock's.
    pub fn available(ring: &CyclicRing) -> Vec<Self> {
        let named = [
            Self::Hamming,
            Self::Golay,
            Self::QuadraticResidue,
            Self::QuadraticResidueEven,
            Self::Kerdock,
            Self::Preparata,
        ];
        if ring.has_repeated_roots() {
            return Vec::new();
        }
        let degree = primitive_degree(ring.p(), ring.n() as u128).filter(|_| ring.is_classical());
        let orders = degree.map_or(0, |m| m * (ring.p() as usize - 1));
        // A run of roots from ξ ends just before the first member of a new coset. Root 0 comes last, as root n.
        let firsts =
            ring.factors().iter().filter_map(|f| f.coset().iter().map(|&s| if s == 0 { ring.n() } else { s }).min());
        let deltas = firsts.filter(|&delta| delta > 1).sorted();
        let goethals = [Self::Goethals].into_iter().chain((1..).map(Self::DelsarteGoethals));
        (named.into_iter().filter(|family| family.roots(ring).is_ok()))
            .chain(goethals.take_while(|family| ring.n() > 7 && family.roots(ring).is_ok()))
            .chain((0..orders).map(Self::ReedMuller))
            .chain(deltas.map(|delta| Self::Bch { delta, first: 1 }))
            .collect()
    }

    /// The title without its numbers.
    fn name(self) -> String {
        match self {
            Self::Bch { .. } => "BCH".to_owned(),
            Self::ReedMuller(_) => "Reed-Muller".to_owned(),
            Self::DelsarteGoethals(_) => "Delsarte-Goethals".to_owned(),
            _ => self.title(),
        }
    }

    /// The name as it stands in a sentence.
    pub fn title(self) -> String {
        match self {
            Self::Hamming => "Hamming".to_owned(),
            Self::Golay => "Golay".to_owned(),
            Self::QuadraticResidue => "quadratic residue".to_owned(),
            Self::QuadraticResidueEven => "even quadratic residue".to_owned(),
            Self::Bch { delta, first: 1 } => format!("BCH, designed distance {delta}"),
            Self::Bch { delta, first } => format!("BCH, designed distance {delta} from root {first}"),
            Self::ReedMuller(order) => format!("Reed-Muller of order {order}"),
            Self::Kerdock => "Kerdock".to_owned(),
            Self::Preparata => "Preparata".to_owned(),
            Self::Goethals => "Goethals".to_owned(),
            Self::DelsarteGoethals(order) => format!("Delsarte-Goethals with R = {order}"),
        }
    }
}

/// The name in flags and files.
impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::QuadraticResidue => f.write_str("qr"),
            Self::QuadraticResidueEven => f.write_str("qr-even"),
            Self::Bch { delta, first: 1 } => write!(f, "bch:{delta}"),
            Self::Bch { delta, first } => write!(f, "bch:{delta}:{first}"),
            Self::ReedMuller(order) => write!(f, "rm:{order}"),
            Self::DelsarteGoethals(order) => write!(f, "delsarte-goethals:{order}"),
            _ => f.write_str(&self.title().to_lowercase()),
        }
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.to_lowercase();
        let mut parts = lower.split(':').map(str::trim);
        let (name, numbers) = (parts.next(), parts.map(|part| part.parse().ok()).collect::<Option<Vec<usize>>>());
        Ok(match (name.unwrap_or_default(), numbers.as_deref()) {
            ("hamming", Some([])) => Self::Hamming,
            ("golay", Some([])) => Self::Golay,
            ("qr", Some([])) => Self::QuadraticResidue,
            ("qr-even", Some([])) => Self::QuadraticResidueEven,
            ("kerdock", Some([])) => Self::Kerdock,
            ("preparata", Some([])) => Self::Preparata,
            ("goethals", Some([])) => Self::Goethals,
            ("delsarte-goethals", Some(&[order])) => Self::DelsarteGoethals(order),
            ("bch", Some(&[delta])) => Self::Bch { delta, first: 1 },
            ("bch", Some(&[delta, first])) => Self::Bch { delta, first },
            ("rm", Some(&[order])) => Self::ReedMuller(order),
            ("bch", _) => invalid!("write bch:DELTA or bch:DELTA:FIRST with whole numbers, as in bch:5"),
            ("delsarte-goethals", _) => {
                invalid!("write delsarte-goethals:R with a whole number, as in delsarte-goethals:1")
            }
            ("rm", _) => invalid!("write rm:ORDER with a whole number, as in rm:1"),
            _ => invalid!(
                "there is no such family: choose hamming, golay, qr, qr-even, bch:DELTA[:FIRST], rm:R, kerdock, \
                 preparata, goethals or delsarte-goethals:R"
            ),
        })
    }
}

/// The idempotents α + β·f_Q + γ·f_N of Theorem 7, where f_Q and f_N sum X^i over the residues and
/// the nonresidues. Each array is [α, β, γ].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct QrIdempotents {
    /// The square root of ±n (the sign that is 1 mod 4) that belongs to the code with factor f1.
    pub root: BigUint,
    /// (n + 1)/2n and (1 ± root)/2n, for [`Family::QuadraticResidue`].
    pub odd: [BigUint; 3],
    /// (n - 1)/2n and (-1 ± root)/2n, for [`Family::QuadraticResidueEven`].
    pub even: [BigUint; 3],
}

impl QrIdempotents {
    pub(super) fn of(ring: &CyclicRing) -> Result<Self> {
        Family::QuadraticResidue.roots(ring)?;
        let (residues, n) = (ring.residues(), ring.n() as i64);
        // Halving costs a digit when p = 2.
        let wider = residues.with_exponent(residues.a() + 1);
        let root = wider.p_adic_sqrt(&(if n % 4 == 1 { n } else { -n }).into()).expect("by quadratic reciprocity");
        let over_2n = |x: BigUint| match residues.inverse(&residues.int(2 * n)) {
            Some(inverse) => residues.mul(&x, &inverse),
            None => residues.mul(&(x >> 1), &residues.inverse(&residues.int(n)).expect("n is odd")),
        };
        let coefficients = |root: &BigUint, sign: i64| {
            [wider.int(n + sign), wider.add(&wider.int(sign), root), wider.sub(&wider.int(sign), root)].map(over_2n)
        };
        let fits =
            |root: &BigUint| ring.qr_polynomial(&coefficients(root, 1)).rem(ring.factors()[1].polynomial()).is_zero();
        let root = if fits(&root) { root } else { wider.neg(&root) };
        Ok(Self { odd: coefficients(&root, 1), even: coefficients(&root, -1), root: residues.reduce(&root) })
    }
}
