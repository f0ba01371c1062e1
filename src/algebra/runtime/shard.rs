//! One part of a job that is split over several runs.

use std::fmt;
use std::str::FromStr;

use super::error::{Error, Result, invalid};

/// Part `number` of `count`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shard {
    number: u32,
    count: u32,
}

impl Shard {
    const MAX_COUNT: u32 = 1_000_000;

    pub(crate) fn new(number: u32, count: u32) -> Result<Self> {
        if !(1..=count).contains(&number) || count > Self::MAX_COUNT {
            invalid!("there is no shard {number}/{count}: in I/N, I runs from 1 to N, and N up to {}", Self::MAX_COUNT);
        }
        Ok(Self { number, count })
    }

    pub(crate) fn number(self) -> u32 {
        self.number
    }

    pub(crate) fn count(self) -> u32 {
        self.count
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once('/').map(|(number, count)| (number.trim().parse(), count.trim().parse())) {
            Some((Ok(number), Ok(count))) => Self::new(number, count),
            _ => invalid!("write a shard as I/N, such as 3/8"),
        }
    }
}
