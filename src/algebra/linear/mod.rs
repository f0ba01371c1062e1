//! Matrices over Z/q and their standard forms; modules of polynomials; reduced bases and short vectors over the integers.

mod code_type;
mod ellipsoid;
mod integer_rows;
mod lll;
mod matrix;
mod standard_form;
mod submodule;

pub use self::code_type::CodeType;
pub(crate) use self::ellipsoid::{Ellipsoid, Ratio, Shape};
pub(crate) use self::integer_rows::IntegerRows;
pub(crate) use self::lll::{Point, Reduced, dot};
pub use self::matrix::Matrix;
pub use self::standard_form::StandardForm;
pub(crate) use self::submodule::{Pivot, Submodule};
