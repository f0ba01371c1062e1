//! Exact mathematics: Z/p^a, polynomials, the factors of X^n - T, ideals, codes and distances.
//!
//! Start from a [`Base`] and a length, which give a [`CyclicRing`]. An [`Ideal`] of it is a cyclic
//! code; a [`Code`] adds extensions and matrices; a [`distance::Search`] finds its minimum distance.
//! Nothing here reads or writes, and any of it can be stopped through a [`Control`].
//!
//! ```
//! use hensel::algebra::distance::Search;
//! use hensel::algebra::{Base, Code, Control, CyclicRing, Extension, Ideal, Metric};
//!
//! let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
//! let octacode = Code::cyclic(Ideal::new(&ring, [0, 2, 0])?).extended(Extension::SelfDual)?;
//! let outcome = Search::new(&octacode, Metric::Lee).run(&Control::new(), |_| {})?.unwrap();
//! assert_eq!(outcome.bounds.exact(), Some(&6u32.into()));
//! # Ok::<(), hensel::algebra::Error>(())
//! ```

pub mod decode;
pub mod distance;

mod code;
mod ideals;
mod linear;
mod numbers;
mod polynomial;
mod runtime;

/// The type of the integers in rows and expressions.
pub use num_bigint::BigInt;
/// The type of weights, counts and residues.
pub use num_bigint::BigUint;

pub use self::code::{
    AutomorphismGroup, Code, ConstructionA, Distribution, Enumerator, EnumeratorKind, Extension, GeneratorRows,
    GrayImage, Metric, MinimalVectors, Monomial, Structure, Term, Words, generalized_gray_map, gray_map,
    projective_order,
};
pub(crate) use self::code::{BoundName, CodeId, Cut, gray_length, upper_bound};
pub use self::ideals::{
    ChainLink, ClosedForm, CyclicRing, Expression, Family, Filter, Ideal, IdealList, QrIdempotents, QuadraticInteger,
    RootRun, Twist,
};
pub(crate) use self::ideals::{Direction, IdealLabel, IdealPart, LatticeStep, LocalGenerator};
pub use self::linear::{CodeType, Matrix, StandardForm};
pub(crate) use self::numbers::integers;
pub use self::numbers::{Base, DEFAULT_PRECISION, Exponent, Vector, Zq};
pub use self::polynomial::{Factor, GaloisRing, Poly, PrimaryFactor};
pub(crate) use self::polynomial::{Logarithms, Order};
pub use self::runtime::{Control, Error, Result, limits};
pub(crate) use self::runtime::{Shard, cancellation_point, check_cancelled, run_in_order, stable_hash, thread_count};
