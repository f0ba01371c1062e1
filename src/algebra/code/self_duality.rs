//! Whether a code lies in its dual, or is it.

use num_traits::Zero;

use super::linear_code::{Code, Extension, Origin};
use crate::algebra::ideals::Ideal;
use crate::algebra::numbers::Exponent;
use crate::algebra::runtime::Result;

impl Code {
    /// Whether the code lies in its dual.
    pub fn is_self_orthogonal(&self) -> Result<bool> {
        match &*self.0 {
            Origin::Cyclic(ideal, None) => Ok(ideal.is_self_orthogonal()),
            Origin::Cyclic(ideal, Some(extension)) if ideal.ring().is_classical() => {
                let even_part = ideal.with_exponent(0, Exponent::Infinite);
                Ok(even_part.is_self_orthogonal() && self.constants_are_isotropic(ideal, *extension)?)
            }
            Origin::Rows(base, given, _) if base.is_p_adic() => Ok(given.is_self_orthogonal()),
            Origin::Cyclic(..) if self.extension_multiplier().is_none() => Ok(false),
            _ => self.generator_matrix().map(|matrix| matrix.is_orthogonal_to(&matrix)),
        }
    }

    /// An extended code is the orthogonal sum of its words with c(1) = 0 and of the multiples of
    /// p^m0·(1, ..., 1, γn), whose norm is p^(2·m0)·n(1 + γ²n). Tells whether that norm is zero.
    fn constants_are_isotropic(&self, ideal: &Ideal, extension: Extension) -> Result<bool> {
        let (n, m0) = (ideal.ring().n(), ideal.exponents()[0]);
        if self.base().is_p_adic() {
            if extension == Extension::ZeroSum {
                return Ok(m0 == Exponent::Infinite);
            }
            // For a self-dual code g(1)² / n is a root of unity, and two digits tell whether it is -1.
            if self.base().residues().a() < 2 {
                return self.with_precision(2)?.constants_are_isotropic(ideal, extension);
            }
        }
        let residues = self.base().residues();
        let Some(gamma) = self.extension_multiplier() else { return Ok(false) };
        let norm = residues.reduce(&(&gamma * &gamma * n + 1u32));
        Ok(norm.is_zero() || m0.plus(m0).plus(residues.valuation(&norm).into()) >= self.base().a())
    }

    /// Whether the code is its dual.
    pub fn is_self_dual(&self) -> Result<bool> {
        let (code_type, length) = (self.code_type()?, self.length());
        let half_size = match self.base().a() {
            Exponent::Finite(a) => code_type.log_size(self.base()).map(|e| 2 * e) == Some(u64::from(a) * length as u64),
            Exponent::Infinite => code_type.is_free() && 2 * code_type.rank() == length,
        };
        Ok(half_size && self.is_self_orthogonal()?)
    }
}
