//! Linear codes: their metrics, symmetries, weights, Gray images and point lattices.

mod automorphism;
mod construction_a;
mod cut;
mod cyclic_form;
mod enumerator;
mod generator_rows;
mod gray;
mod id;
mod linear_code;
mod metric;
mod self_duality;
mod shift;
mod structure;
mod upper_bounds;
mod weights;
mod words;

pub use self::automorphism::{AutomorphismGroup, Monomial, projective_order};
pub use self::construction_a::{ConstructionA, MinimalVectors};
pub(crate) use self::construction_a::{MAX_DIMENSION, lattice_basis};
pub(crate) use self::cut::Cut;
pub use self::enumerator::{Enumerator, EnumeratorKind, Term};
pub use self::generator_rows::GeneratorRows;
pub(crate) use self::gray::gray_length;
pub use self::gray::{GrayImage, generalized_gray_map, gray_map};
pub(crate) use self::id::CodeId;
pub use self::linear_code::{Code, Extension};
pub use self::metric::Metric;
pub(crate) use self::shift::BlockShift;
pub use self::structure::Structure;
pub(crate) use self::upper_bounds::{BoundName, upper_bound};
pub use self::weights::Distribution;
pub use self::words::Words;
pub(crate) use self::words::{Walk, WordSink};
