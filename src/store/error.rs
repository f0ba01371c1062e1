//! Why a file could not be read or written.

use std::io;
use std::path::{Path, PathBuf};

use crate::notation::{ParseError, plain_text};

/// Each message is one line that names the file and is safe to print.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("cannot read {}: {source}", shown(path))]
    Read { path: PathBuf, source: io::Error },
    #[error("cannot write {}: {source}; nothing on disk was changed", shown(path))]
    Write { path: PathBuf, source: io::Error },
    /// The content makes no sense. Such a file is never overwritten.
    #[error("{}, line {}: {}", shown(path), cause.line(), plain_text(&cause.to_string()))]
    Damaged { path: PathBuf, cause: Box<ParseError> },
    /// Saving would destroy what another program wrote; see `SessionFile::overwrite`.
    #[error("{} was changed by another program since it was opened", shown(path))]
    Changed { path: PathBuf },
    /// Saving would destroy a file that was never opened; see `SessionFile::overwrite`.
    #[error("{} exists already", shown(path))]
    Exists { path: PathBuf },
    /// The file cannot serve, for a reason that continues the sentence.
    #[error("{} {}", shown(path), plain_text(cause))]
    Unusable { path: PathBuf, cause: String },
    #[error("there is no home directory to keep state in")]
    NoHome,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self + Copy {
        |source| Self::Read { path: path.to_owned(), source }
    }

    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self + Copy {
        |source| Self::Write { path: path.to_owned(), source }
    }

    pub(crate) fn damaged(path: &Path, cause: ParseError) -> Self {
        Self::Damaged { path: path.to_owned(), cause: cause.into() }
    }

    pub(crate) fn unusable(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::Unusable { path: path.to_owned(), cause: cause.to_string() }
    }

    pub(super) fn is_missing_file(&self) -> bool {
        matches!(self, Self::Read { source, .. } if source.kind() == io::ErrorKind::NotFound)
    }
}

pub(super) fn shown(path: &Path) -> String {
    plain_text(&path.to_string_lossy())
}
