//! The table of statements, in the order of the paper.

use super::*;
use crate::algebra::Exponent::Finite;

pub(crate) static STATEMENTS: &[Statement] = &[
    Statement {
        id: "units",
        title: "The units of R",
        claim: "An element of R is a unit exactly when, mod p, it is coprime to X^n - 1. The paper asks only for a unit coefficient.",
        fixed: false,
        rings: &[(2, Finite(2), 7)],
        check: units::check,
    },
    Statement {
        id: "galois-product",
        title: "R as a product of Galois rings",
        claim: "R is the direct product of the Galois rings Z_q[X]/(f_i).",
        fixed: false,
        rings: &[(2, Finite(2), 7)],
        check: galois_product::check,
    },
];
