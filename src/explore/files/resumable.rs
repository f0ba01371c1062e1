//! A file that grows line by line, and from which a later run goes on.

use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};

use super::line_reader::is_all_nul;
use crate::store::{AtomicFile, Error, MAX_FILE_BYTES, Result};

/// One run at a time first reads it, and then adds to it.
pub(crate) struct ResumableFile {
    path: PathBuf,
    file: BufReader<File>,
    /// The length of the whole lines read so far.
    whole_bytes: u64,
    nul_bytes: Option<NulBytes>,
}

/// What a crash leaves where the disk had not caught up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NulBytes {
    AtTheEnd,
    /// Something else follows them.
    Inside,
}

/// How the start of a file compares with a header.
pub(crate) enum Start {
    Whole,
    /// The file ends inside the header. These lines of it are still to be written.
    Cut {
        missing: String,
    },
    /// This line is not the header's.
    Foreign {
        line: String,
    },
}

impl ResumableFile {
    /// Creates the file if it is missing, and changes nothing in it.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        if path.exists() && !path.is_file() {
            return Err(Error::unusable(path, "is not a regular file"));
        }
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
        let file = file.map_err(Error::writing(path))?;
        // Some cluster file systems have no locks, and must still be usable.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Error::unusable(path, "is being written by another run"));
        }
        Ok(Self { path: path.to_owned(), file: BufReader::new(file), whole_bytes: 0, nul_bytes: None })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Whether what is still to be read begins with `text`, which is short.
    pub(crate) fn starts_with(&mut self, text: &str) -> Result<bool> {
        let start = self.file.fill_buf().map_err(Error::reading(&self.path))?;
        Ok(start.starts_with(text.as_bytes()))
    }

    /// Reads as far as `header` goes.
    pub(crate) fn read_header(&mut self, header: &str) -> Result<Start> {
        let mut missing = header;
        while !missing.is_empty() {
            let line = self.read_line()?;
            match missing.strip_prefix(&line) {
                Some(later) if line.ends_with('\n') => missing = later,
                Some(_) => return Ok(Start::Cut { missing: missing.to_owned() }),
                None => return Ok(Start::Foreign { line }),
            }
        }
        Ok(Start::Whole)
    }

    /// The next line exactly as it stands, with its line end if it has one. Empty at the end, which the first
    /// NUL byte also marks.
    pub(crate) fn read_line(&mut self) -> Result<String> {
        let failed = Error::reading(&self.path);
        let mut line = Vec::new();
        if self.nul_bytes.is_none() {
            self.file.by_ref().take(MAX_FILE_BYTES as u64).read_until(b'\n', &mut line).map_err(failed)?;
        }
        if let Some(start) = line.iter().position(|&byte| byte == 0) {
            let is_end = is_all_nul(line[start..].chain(&mut self.file)).map_err(failed)?;
            self.nul_bytes = Some(if is_end { NulBytes::AtTheEnd } else { NulBytes::Inside });
            line.truncate(start);
        }
        if line.ends_with(b"\n") {
            self.whole_bytes += line.len() as u64;
        }
        Ok(String::from_utf8(line).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
    }

    /// Those at which the reading has stopped, if it has.
    pub(crate) fn nul_bytes(&self) -> Option<NulBytes> {
        self.nul_bytes
    }

    /// Puts `new` in its place. Until then the lock keeps other runs away.
    pub(crate) fn replace(self, new: AtomicFile) -> Result<()> {
        new.persist(&|| Ok(()))
    }

    /// Replaces it by `text` in one step, and keeps other runs away from the new file too.
    pub(crate) fn rewrite(&mut self, text: &[u8]) -> Result<()> {
        let mut new = AtomicFile::new(&self.path)?;
        new.append(text)?;
        let file = new.writer.get_ref().try_clone().map_err(Error::writing(&self.path))?;
        // No other run has the new file yet, so this fails only where there are no locks.
        let _ = file.try_lock();
        new.persist(&|| Ok(()))?;
        self.file = BufReader::new(file);
        Ok(())
    }

    /// [`replace`](Self::replace), if this file holds nothing that `new` lacks.
    pub(crate) fn complete(mut self, mut new: AtomicFile) -> Result<()> {
        new.writer.rewind().map_err(Error::writing(&self.path))?;
        if !self.is_start_of(BufReader::new(new.writer.get_ref())).map_err(Error::writing(&self.path))? {
            return Err(Error::unusable(&self.path, "exists already, with other contents: name another file"));
        }
        self.replace(new)
    }

    /// Whether the unread file holds nothing but the start of `text`, and perhaps NUL bytes after it.
    fn is_start_of(&mut self, text: impl BufRead) -> io::Result<bool> {
        let mut expected = text.bytes();
        while let Some(byte) = self.file.by_ref().bytes().next().transpose()? {
            if expected.next().transpose()? != Some(byte) {
                return Ok(byte == 0 && is_all_nul(&mut self.file)?);
            }
        }
        Ok(true)
    }

    /// Ends the reading: drops what follows the last whole line.
    pub(crate) fn truncate(&mut self) -> Result<()> {
        self.file.get_ref().set_len(self.whole_bytes).map_err(|source| self.unwritable(source))?;
        self.file.seek(io::SeekFrom::End(0)).map_err(|source| self.unwritable(source))?;
        Ok(())
    }

    pub(crate) fn append(&mut self, text: &[u8]) -> Result<()> {
        self.file.get_mut().write_all(text).map_err(|source| self.unwritable(source))
    }

    /// Waits for the disk, since a network file system may report a failure only then.
    pub(crate) fn sync(&self) -> Result<()> {
        self.file.get_ref().sync_data().map_err(|source| self.unwritable(source))
    }

    fn unwritable(&self, source: io::Error) -> Error {
        Error::unusable(&self.path, format!("cannot be written: {source}"))
    }
}
