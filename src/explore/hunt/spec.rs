//! Which codes a hunt goes through.

use itertools::Itertools;

use crate::algebra::{Base, CodeType, CyclicRing, Error, Metric, Result, Twist, limits};

const MAX_FIND_BYTES: usize = 48 << 20;
const MAX_PROOF_BYTES: usize = 160 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct HuntSpec {
    pub base: Base,
    pub metric: Metric,
    /// Of the codes.
    pub length: usize,
    /// The length of a block, which divides that; `None` for each divisor.
    pub n: Option<usize>,
    /// `None` for 1 and -1.
    pub twist: Option<Twist>,
    pub code_type: Option<CodeType>,
}

impl HuntSpec {
    /// Each block size and both twists, with every type.
    pub(crate) fn of_length(base: &Base, length: usize, metric: Metric) -> Self {
        Self { base: base.clone(), metric, length, n: None, twist: None, code_type: None }
    }

    /// `index` blocks of length n, with every type.
    pub(crate) fn of_blocks(base: &Base, n: usize, twist: &Twist, index: usize, metric: Metric) -> Self {
        Self { n: Some(n), twist: Some(twist.clone()), ..Self::of_length(base, n.saturating_mul(index), metric) }
    }

    /// Checks all that takes no factoring.
    pub(crate) fn validate(&self) -> Result<()> {
        let refuse = |cause: String| Err(Error::Invalid(cause));
        let (residues, longest) = (self.base.residues(), self.n.unwrap_or(self.length));
        if self.base.is_p_adic() {
            return refuse("a hunt needs a finite a, since quasi-twisted codes do".to_owned());
        }
        if self.length == 0 || !self.length.is_multiple_of(longest) {
            return refuse("a hunt needs at least one block, of length at least 1".to_owned());
        }
        CyclicRing::validate_twisted(&self.base, self.length, self.twist.as_ref().unwrap_or(&Twist::default()))?;
        limits::check_matrix(residues.p(), residues.a(), longest, self.length)?;
        let Some(code_type) = &self.code_type else { return Ok(()) };
        match code_type.blocks().last() {
            None => refuse("the zero code has no distance: choose a rank of at least 1".to_owned()),
            Some(&(v, _)) if v >= residues.a() => refuse(format!("p^{v} is 0 in this ring, so no type has it")),
            _ if code_type.rank() > longest => refuse(format!(
                "one generator in blocks of length {longest} gives a rank of at most {longest}, not {}",
                code_type.rank()
            )),
            _ => Ok(()),
        }
    }

    /// How many types a hunt keeps a find for. Over Z/p^a with a large a there can be millions.
    pub(super) fn max_types(&self) -> usize {
        // A generator and a witness, and their text when a file is written.
        (MAX_FIND_BYTES / (2000 + 4 * self.length * self.symbol_bytes())).max(1)
    }

    /// How many threads may each prove a code at once. A proof holds the matrix of all shifts, in several forms.
    pub(super) fn max_threads(&self) -> usize {
        let entries = self.n.unwrap_or(self.length) * self.length;
        (MAX_PROOF_BYTES / (entries * 4 * (32 + self.symbol_bytes()))).max(1)
    }

    fn symbol_bytes(&self) -> usize {
        8 + limits::modulus_bits(self.base.p(), self.base.residues().a()) as usize / 2
    }

    /// The rings of the blocks, the longest first.
    pub(super) fn rings(&self) -> Result<Vec<CyclicRing>> {
        let least = self.code_type.as_ref().map_or(1, CodeType::rank);
        let sizes = (least..=self.length).rev().filter(|&n| self.length.is_multiple_of(n));
        let twists = self.twist.clone().map_or(vec![Twist::new(1), Twist::new(-1)], |twist| vec![twist]);
        let mut rings = Vec::new();
        for (n, twist) in sizes.filter(|&n| self.n.is_none_or(|only| n == only)).cartesian_product(&twists) {
            // For odd n, X → -X takes the negacyclic codes to the cyclic ones. Over GF(2) they are the same.
            let is_repeat = self.twist.is_none() && !twist.is_one() && (n % 2 == 1 || twist.over(&self.base)?.is_one());
            if !is_repeat {
                rings.push(CyclicRing::twisted(self.base.clone(), n, twist)?);
            }
        }
        Ok(rings)
    }
}
