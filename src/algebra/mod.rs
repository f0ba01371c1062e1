//! Exact mathematics: Z/p^a, polynomials, the factors of X^n - 1, ideals, codes and distances.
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

pub mod distance;
pub mod limits;

mod arithmetic;
mod automorphism;
mod base;
mod chain;
mod code;
mod code_type;
mod consecutive_roots;
mod construction_a;
pub(crate) mod control;
mod convolution;
mod cyclic_form;
mod error;
mod euclid;
mod expression;
pub(crate) mod factor;
mod family;
mod galois;
mod gray;
mod ideal;
mod ideal_list;
mod in_order;
mod integer_rows;
pub(crate) mod integers;
mod logarithm;
mod matrix;
mod metric;
mod ntt;
mod poly;
mod quadratic;
mod ring;
mod shard;
mod standard_form;
pub(crate) mod survey;
mod vector;
mod weights;
mod zq;

pub use self::automorphism::{AutomorphismGroup, Monomial, projective_order};
pub use self::base::{Base, DEFAULT_PRECISION, Exponent};
pub use self::chain::ChainLink;
pub use self::code::{Code, Extension, GeneratorRows};
pub use self::code_type::CodeType;
pub use self::consecutive_roots::RootRun;
pub use self::construction_a::{ConstructionA, MinimalVectors};
pub use self::control::Control;
pub use self::error::{Error, Result};
pub use self::expression::Expression;
pub use self::factor::Factor;
pub use self::family::{Family, QrIdempotents};
pub use self::galois::GaloisRing;
pub use self::gray::{GrayImage, gray_map};
pub use self::ideal::Ideal;
pub use self::ideal_list::{Filter, IdealList};
pub(crate) use self::logarithm::Logarithms;
pub use self::matrix::Matrix;
pub use self::metric::Metric;
pub use self::poly::Poly;
pub use self::quadratic::{ClosedForm, QuadraticInteger};
pub use self::ring::CyclicRing;
pub(crate) use self::shard::Shard;
pub use self::standard_form::StandardForm;
pub use self::vector::Vector;
pub use self::weights::Distribution;
pub use self::zq::Zq;
