//! Why work that reads and writes files did not end.

use std::io;

use crate::{algebra, store};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Algebra(#[from] algebra::Error),
    #[error(transparent)]
    File(#[from] store::Error),
    /// The stream that takes the lines, when no file does.
    #[error(transparent)]
    Stream(io::Error),
    #[error("cannot use a temporary file in {}: {}", std::env::temp_dir().display(), .0)]
    TemporaryFile(io::Error),
    /// With a line for each fault.
    #[error("{}", .0.join("; "))]
    Unmergeable(Vec<String>),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn is_cancelled(&self) -> bool {
        matches!(self, Self::Algebra(algebra::Error::Cancelled))
    }
}
