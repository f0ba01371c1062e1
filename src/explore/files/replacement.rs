//! Long text that takes the place of a file in one step, once it is whole.

use std::io::{BufReader, Seek, Write};
use std::path::{Path, PathBuf};

use super::resumable::ResumableFile;
use crate::store::{AtomicFile, Error, Result};

pub(crate) struct Replacement {
    path: PathBuf,
    file: AtomicFile,
}

impl Replacement {
    pub(crate) fn new(path: &Path) -> Result<Self> {
        Ok(Self { path: path.to_owned(), file: AtomicFile::new(path).map_err(Error::writing(path))? })
    }

    pub(crate) fn append(&mut self, text: &[u8]) -> Result<()> {
        self.file.writer.write_all(text).map_err(Error::writing(&self.path))
    }

    /// Takes the place of the `_old` file, whose lock keeps other runs away until then.
    pub(crate) fn replace(mut self, _old: ResumableFile) -> Result<()> {
        self.file.sync().map_err(Error::writing(&self.path))?;
        self.file.persist().map_err(Error::writing(&self.path))
    }

    /// Takes a place that is free, or that holds nothing but the start of this very text, and perhaps NUL bytes.
    pub(crate) fn create(mut self) -> Result<()> {
        let mut old = ResumableFile::open(&self.path)?;
        self.file.writer.rewind().map_err(Error::writing(&self.path))?;
        if !old.is_start_of(BufReader::new(self.file.writer.get_ref())).map_err(Error::writing(&self.path))? {
            return Err(Error::unusable(&self.path, "exists already, with other contents: name another file"));
        }
        self.replace(old)
    }
}
