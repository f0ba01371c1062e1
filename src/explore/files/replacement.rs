//! Long text that takes the place of a file in one step, once it is whole.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use super::resumable::ResumableFile;
use crate::store::{AtomicFile, Error, Result};

pub(crate) struct Replacement {
    path: PathBuf,
    atomic: AtomicFile,
    writer: BufWriter<File>,
}

fn unwritable(path: &Path) -> impl Fn(io::Error) -> Error {
    |source| Error::Write { path: path.to_owned(), source }
}

impl Replacement {
    pub(crate) fn new(path: &Path) -> Result<Self> {
        let atomic = AtomicFile::new(path).map_err(unwritable(path))?;
        let writer = BufWriter::new(atomic.file.try_clone().map_err(unwritable(path))?);
        Ok(Self { path: path.to_owned(), atomic, writer })
    }

    pub(crate) fn append(&mut self, text: &[u8]) -> Result<()> {
        self.writer.write_all(text).map_err(unwritable(&self.path))
    }

    /// Takes the place of `old`, whose lock keeps other runs away until then.
    pub(crate) fn replace(mut self, old: ResumableFile) -> Result<()> {
        self.writer.flush().map_err(unwritable(&self.path))?;
        self.atomic.file.sync_all().map_err(unwritable(&self.path))?;
        self.atomic.persist().map_err(unwritable(&self.path))?;
        drop(old);
        Ok(())
    }

    /// Takes a place that is free, or that holds nothing but the start of this very text, and perhaps NUL bytes.
    pub(crate) fn create(mut self) -> Result<()> {
        let mut old = ResumableFile::open(&self.path)?;
        self.writer.rewind().map_err(unwritable(&self.path))?;
        if !old.is_start_of(BufReader::new(self.writer.get_ref())).map_err(unwritable(&self.path))? {
            return Err(Error::unusable(&self.path, "exists already, with other contents: name another file"));
        }
        self.replace(old)
    }
}
