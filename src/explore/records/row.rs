//! From the cells of one row to its entries. What has two readings is refused.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::columns::{Columns, DistanceColumn, metric_named};
use super::scope::Scope;
use crate::algebra::{CodeType, Exponent, Metric, integers};
use crate::explore::files::{fault, optional_number};
use crate::notation::{parse_code_type, parse_exponent};

const FIELD: Exponent = Exponent::Finite(1);

/// A refusal continues a sentence about the line.
type Read<T> = Result<T, String>;

pub(super) struct Entry {
    pub scope: Scope,
    /// Whether the row leaves its ring or its metric unsaid.
    pub is_assumed: bool,
    pub length: usize,
    pub code_type: CodeType,
    pub distance: Option<BigUint>,
}

pub(super) struct Row<'a> {
    pub columns: &'a Columns,
    pub cells: &'a [String],
    /// The ring and metric for which the table was given.
    pub assumed: Scope,
}

/// What a row says of its ring.
#[derive(Clone, Copy)]
enum NamedRing {
    Unsaid,
    Prime(u64),
    Residues(u64, Exponent),
    /// Z/p^a or GF(p^a).
    OfSize(u64, Exponent),
    /// GF(4), or Z/6.
    Foreign,
}

/// The ring and the type of a row's codes.
struct Module {
    p: u64,
    a: Exponent,
    code_type: CodeType,
}

impl Row<'_> {
    /// One for each metric that the row has a column for; none if its ring is no Z/p^a.
    pub fn entries(&self) -> Read<Vec<Entry>> {
        let ring = self.ring()?;
        let Some(Module { p, a, code_type }) = self.module(ring)? else { return Ok(Vec::new()) };
        let (length, named_metric) = (self.length()?, self.metric()?);
        let mut entries = Vec::<Entry>::new();
        // A column that names its metric goes first, and leaves those that do not to another metric.
        let (named, bare): (Vec<DistanceColumn>, Vec<_>) =
            self.columns.distances.iter().partition(|column| column.metric.is_some());
        let is_named = |scope| named.iter().filter_map(|column| column.metric).any(|m| Scope::new(p, a, m) == scope);
        for column in named.iter().chain(&bare) {
            let said = column.metric.or(named_metric);
            let is_for_gray_images = a == FIELD && self.assumed.a != FIELD;
            let unsaid = if is_for_gray_images { Metric::Hamming } else { self.assumed.metric };
            let scope = Scope::new(p, a, said.unwrap_or(unsaid));
            if said.is_none() && is_named(scope) {
                continue;
            }
            let name = &self.columns.names[column.position];
            if said.is_none() && a == FIELD && scope.metric != Metric::Hamming {
                return Err(format!(
                    "over a field `{name}` is most likely the Hamming distance: choose that metric, or name the column \
                     `d_{}`",
                    scope.metric.name()
                ));
            }
            let distance = lower_end(name, self.cell(column.position))?;
            match entries.iter_mut().find(|entry| entry.scope == scope) {
                Some(earlier) if earlier.distance.is_none() => earlier.distance = distance,
                Some(earlier) if distance.is_some() && earlier.distance != distance => {
                    return Err(self.fault(column.position, "an earlier column has another distance, so remove one"));
                }
                Some(_) => {}
                None => {
                    let is_assumed = said.is_none() || matches!(ring, NamedRing::Unsaid);
                    entries.push(Entry { scope, is_assumed, length, code_type: code_type.clone(), distance });
                }
            }
        }
        Ok(entries)
    }

    /// A spreadsheet may leave out the empty cells at the end of a row.
    fn cell(&self, position: usize) -> &str {
        self.cells.get(position).map_or("", String::as_str)
    }

    fn fault(&self, position: usize, cause: impl std::fmt::Display) -> String {
        fault(&self.columns.names[position], self.cell(position), cause)
    }

    fn number(&self, position: usize) -> Read<u64> {
        let number = optional_number(&self.columns.names[position], self.cell(position))?;
        let number = number.ok_or_else(|| self.fault(position, "expected a whole number"))?;
        number.to_u64().ok_or_else(|| self.fault(position, "this is too large"))
    }

    fn count(&self, position: usize) -> Read<usize> {
        let count = u32::try_from(self.number(position)?).map_err(|_| self.fault(position, "this is too large"))?;
        Ok(count as usize)
    }

    /// The value of `key` in a label such as `survey/1 p=2 a=2 n=7 metric=lee`.
    fn of_job(&self, key: &str) -> Option<&str> {
        self.cell(self.columns.job?).split(' ').find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
    }

    fn ring(&self) -> Read<NamedRing> {
        let Columns { p, a, q, .. } = *self.columns;
        if let Some((p, a)) = self.of_job("p").zip(self.of_job("a")) {
            let named = p.parse().ok().filter(|&p| integers::is_prime(p)).zip(parse_exponent(a).ok());
            let (p, a) = named.ok_or("the job names no ring")?;
            return Ok(NamedRing::Residues(p, a));
        }
        let prime = |position| match self.number(position)? {
            p if integers::is_prime(p) => Ok(p),
            _ => Err(self.fault(position, "expected a prime")),
        };
        match (p, a, q) {
            (Some(p), Some(a), _) => {
                let exponent = parse_exponent(self.cell(a).trim_end_matches(".0"));
                Ok(NamedRing::Residues(prime(p)?, exponent.map_err(|error| self.fault(a, error))?))
            }
            (_, _, Some(q)) => self.ring_in(q),
            (Some(p), ..) => Ok(NamedRing::Prime(prime(p)?)),
            _ => Ok(NamedRing::Unsaid),
        }
    }

    /// `4`, `Z4`, `Z/4`, `GF(3)` or `F_2`.
    fn ring_in(&self, position: usize) -> Read<NamedRing> {
        let cell = self.cell(position).replace(['_', '/', '(', ')', '{', '}', ' '], "").to_ascii_lowercase();
        let size = cell.trim_start_matches(char::is_alphabetic);
        let letters = &cell[..cell.len() - size.len()];
        let size = optional_number("", size).ok().flatten().filter(|size| size.bits() <= u64::BITS.into());
        let Some(size) = size.filter(|_| ["", "z", "f", "gf"].contains(&letters)) else {
            return Err(self.fault(position, "expected a ring such as 4, Z4 or GF(3)"));
        };
        Ok(match integers::as_prime_power(&size) {
            Some((p, a)) if a == 1 || letters == "z" => NamedRing::Residues(p, a.into()),
            Some((p, a)) if letters.is_empty() => NamedRing::OfSize(p, a.into()),
            _ => NamedRing::Foreign,
        })
    }

    /// `None` if the ring is no Z/p^a.
    fn module(&self, ring: NamedRing) -> Read<Option<Module>> {
        let (p, named_a) = match ring {
            NamedRing::Unsaid => (self.assumed.p, None),
            NamedRing::Prime(p) => (p, None),
            NamedRing::Residues(p, a) | NamedRing::OfSize(p, a) => (p, Some(a)),
            NamedRing::Foreign => return Ok(None),
        };
        let Columns { counts, dimension, code_type, .. } = self.columns;
        if !counts.is_empty() {
            return self.module_of_counts(p, named_a).map(Some);
        }
        if let Some(position) = *code_type {
            let a = named_a.unwrap_or(self.assumed.a);
            match parse_code_type(self.cell(position), p, a) {
                Ok(code_type) if code_type.rank() > 0 || dimension.is_none() => {
                    return Ok(Some(Module { p, a, code_type }));
                }
                Err(error) if dimension.is_none() => return Err(self.fault(position, error)),
                // Beside `k`, a type may be a word such as "cyclic".
                _ => {}
            }
        }
        let position = dimension.expect("a header has a column for the type");
        let mut metrics = self.columns.distances.iter().filter_map(|column| column.metric).chain(self.metric()?);
        let has_ring_metric = metrics.any(|metric| metric != Metric::Hamming);
        match ring {
            // With a dimension, q = 4 is GF(4).
            NamedRing::OfSize(..) if !has_ring_metric => Ok(None),
            _ if named_a.map_or(has_ring_metric && self.assumed.a != FIELD, |a| a != FIELD) => {
                Err(self
                    .fault(position, "over a ring this may be a rank or the log of a size, so give `k1`, `k2`, ..."))
            }
            _ => Ok(Some(Module { p, a: FIELD, code_type: CodeType::new([(0, self.count(position)?)]) })),
        }
    }

    fn module_of_counts(&self, p: u64, named_a: Option<Exponent>) -> Read<Module> {
        let counts = &self.columns.counts;
        if counts.len() == 1 && named_a.unwrap_or(self.assumed.a) != FIELD {
            return Err(self.fault(counts[0], "over a ring, each power of p needs such a column"));
        }
        let a = named_a.unwrap_or(Exponent::Finite(counts.len() as u32));
        let mut blocks = Vec::new();
        for (valuation, &position) in (0..).zip(counts) {
            // A table of several rings has more columns than some of them need.
            if Exponent::Finite(valuation) < a {
                blocks.push((valuation, self.count(position)?));
            } else if !self.cell(position).is_empty() && self.count(position)? > 0 {
                return Err(self.fault(position, "this power of p is 0 in the row's ring"));
            }
        }
        Ok(Module { p, a, code_type: CodeType::new(blocks) })
    }

    fn length(&self) -> Read<usize> {
        if let Some(position) = self.columns.length {
            return self.count(position);
        }
        let n = self.of_job("n").and_then(|n| n.parse::<u32>().ok()).filter(|_| self.of_job("metric").is_some());
        let job = self.columns.job.expect("a header has a length or a job");
        let n = n.filter(|_| self.cell(job).starts_with("survey/"));
        let n = n.ok_or_else(|| self.fault(job, "expected the label of a survey, or else a column `n`"))?;
        Ok(n as usize + usize::from(self.of_job("extend").is_some()))
    }

    fn metric(&self) -> Read<Option<Metric>> {
        let Some(name) = self.columns.metric.map(|position| self.cell(position)).or(self.of_job("metric")) else {
            return Ok(None);
        };
        metric_named(name)
            .map(Some)
            .ok_or_else(|| fault("metric", name, "expected hamming, lee, euclidean or homogeneous"))
    }
}

/// A distance, or the lower end of `12-14`, `[12,14]`, `12..14` or `>=12`. Tables write a dash or 0 for none.
fn lower_end(name: &str, cell: &str) -> Read<Option<BigUint>> {
    if ["-", "--", "–", "—", "?"].contains(&cell) {
        return Ok(None);
    }
    let inside = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let ends = match inside {
        Some(inside) => inside.split([',', ';', ' ']).filter(|end| !end.is_empty()).collect_tuple(),
        None => ["..", "--", "-", "–", "—"].iter().find_map(|mark| cell.split_once(mark)),
    };
    let end = |digits: &str| digits.trim().parse::<BigUint>().ok();
    let distance = match ends.and_then(|(lower, upper)| end(lower).zip(end(upper))) {
        Some((lower, upper)) if lower > upper => return Err(fault(name, cell, "this interval ends before it begins")),
        Some((lower, _)) => Some(lower),
        None => optional_number(name, cell.trim_start_matches(">=").trim_start_matches('≥').trim_start())?,
    };
    Ok(distance.filter(|distance| !distance.is_zero()))
}
