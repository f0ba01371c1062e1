//! What a search is doing.

use std::fmt;

use num_bigint::BigUint;

use super::sweep::Argument;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Stage {
    #[default]
    NotBegun,
    Planning,
    /// `is_all_that_is_left` once no sweep could end in a lifetime.
    RandomSearch {
        is_all_that_is_left: bool,
    },
    /// `limit` is a weight in the user's code.
    Sweep {
        argument: Argument,
        limit: BigUint,
    },
    NoMethod,
    /// With the cause of the refusal.
    TooLarge(String),
    Done,
}

impl Stage {
    /// Whether there is no hope of a proof.
    pub fn is_out_of_reach(&self) -> bool {
        matches!(self, Self::RandomSearch { is_all_that_is_left: true } | Self::NoMethod | Self::TooLarge(_))
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_out_of_reach() {
            f.write_str("a proof is out of reach")?;
        }
        match self {
            Self::NotBegun => Ok(()),
            Self::Planning => f.write_str("planning"),
            Self::RandomSearch { is_all_that_is_left: false } => f.write_str("looking for light words at random"),
            Self::RandomSearch { is_all_that_is_left: true } => f.write_str("; looking for light words at random"),
            Self::Sweep { argument, limit } if limit.bits() <= 64 => write!(f, "{argument} up to weight {limit}"),
            Self::Sweep { argument, .. } => argument.fmt(f),
            Self::NoMethod => f.write_str(": this code is too large for every method"),
            Self::TooLarge(cause) => write!(f, ": {cause}"),
            Self::Done => f.write_str("done"),
        }
    }
}
