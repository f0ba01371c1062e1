//! Integers of any size as JSON numbers.

use std::fmt::Display;

use serde_json::Value;

use crate::algebra::Vector;

pub(crate) fn integer(x: impl Display) -> Value {
    Value::Number(x.to_string().parse().expect("an integer is a JSON number"))
}

pub(crate) fn word(word: &Vector) -> Value {
    word.iter().map(integer).collect()
}
