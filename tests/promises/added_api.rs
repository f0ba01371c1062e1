//! The public items beyond those of release 0.1.0. A new public item gets a line here.

use std::fmt::{Debug, Display};

use hensel::algebra::distance::Method;
use hensel::algebra::{Base, BigInt, BigUint, Expression};
use hensel::notation::{self, Advice, Note, Reading};

use crate::signatures::{AutoTraits, Parsed, fields, functions, implement, methods, variants};

const _: fn(BigInt, BigUint) -> (num_bigint::BigInt, num_bigint::BigUint) = |x, y| (x, y);

variants! { Method: Listing, }

// Reading with notes.
functions! {
    notation::read_divisor => fn(&str, &Base) -> Parsed<Reading<Expression>>;
    notation::read_generators => fn(&str, &Base) -> Parsed<Reading<Vec<Expression>>>;
    notation::read_matrix => fn(&str, &Base) -> Parsed<Reading<Vec<Vec<BigInt>>>>;
    notation::read_polynomial => fn(&str, &Base) -> Parsed<Reading<Expression>>;
}
fields! { Reading<Expression> { value: Expression, notes: Vec<Note> } }
methods! { Reading<Vec<Vec<BigInt>>>:
    transposed(Self) -> Self;
    summary(&Self) -> String;
}
methods! { Note: advice(&Self) -> Option<Advice>; }
variants! { Advice: Dual, Transpose, }
implement! { Advice, Note, Reading<Expression> => AutoTraits + Clone + Debug + Eq }
implement! { Advice => Copy }
implement! { Note => Display }
