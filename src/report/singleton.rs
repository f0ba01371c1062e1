//! A proved Hamming distance against the Singleton bound.

use num_bigint::BigUint;

use crate::algebra::{Code, Result};

/// d ≤ length - rank + 1.
pub(crate) struct Singleton {
    bound: usize,
    /// Over Z/q a code must be free to have the q^(length - d + 1) words of an MDS code.
    may_be_mds: bool,
}

impl Singleton {
    pub(crate) fn of(code: &Code) -> Result<Self> {
        let code_type = code.code_type()?;
        let may_be_mds = code.base().is_p_adic() || code_type.is_free();
        Ok(Self { bound: code.length() - code_type.rank() + 1, may_be_mds })
    }

    pub(crate) fn is_mds(&self, distance: &BigUint) -> bool {
        self.may_be_mds && *distance == self.bound.into()
    }

    /// The answer to "is it MDS?".
    pub(crate) fn verdict(&self, distance: &BigUint) -> String {
        match *distance == self.bound.into() {
            true if self.may_be_mds => "yes: d meets the Singleton bound".to_owned(),
            true => "no: d = length - rank + 1, but the code is not free".to_owned(),
            false => format!("no: the Singleton bound is {}", self.bound),
        }
    }
}
