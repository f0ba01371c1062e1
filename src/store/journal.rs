//! Files too long to hold in memory: one that grows line by line, and one that appears whole.

use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use super::disk::MAX_FILE_BYTES;
use super::draft_file::DraftFile;
use super::{Error, Result};

fn unwritable(path: &Path, source: io::Error) -> Error {
    Error::unusable(path, format!("cannot be written: {source}"))
}

/// A file that one run at a time first reads and then adds to.
pub(crate) struct Journal {
    path: PathBuf,
    file: BufReader<File>,
    /// The length of the whole lines read so far.
    kept: u64,
}

impl Journal {
    /// Creates the file if it is missing, and changes nothing in it.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        if path.exists() && !path.is_file() {
            return Err(Error::unusable(path, "is not a regular file"));
        }
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
        let file = file.map_err(|source| Error::Write { path: path.to_owned(), source })?;
        // Some cluster file systems have no locks, and must still be usable.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Error::unusable(path, "is being written by another run"));
        }
        Ok(Self { path: path.to_owned(), file: BufReader::new(file), kept: 0 })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The next line exactly as it stands, with its line end if it has one. Empty at the end.
    pub(crate) fn read_line(&mut self) -> Result<String> {
        let mut line = Vec::new();
        let read = self.file.by_ref().take(MAX_FILE_BYTES as u64).read_until(b'\n', &mut line);
        read.map_err(|source| Error::Read { path: self.path.clone(), source })?;
        if line.ends_with(b"\n") {
            self.kept += line.len() as u64;
        }
        Ok(String::from_utf8_lossy(&line).into_owned())
    }

    /// Ends the reading: drops what follows the last whole line.
    pub(crate) fn go_on(&mut self) -> Result<()> {
        let cut = self.file.get_ref().set_len(self.kept).and_then(|()| self.file.seek(io::SeekFrom::End(0)));
        cut.map(drop).map_err(|source| unwritable(&self.path, source))
    }

    pub(crate) fn append(&mut self, text: &str) -> Result<()> {
        self.file.get_mut().write_all(text.as_bytes()).map_err(|source| unwritable(&self.path, source))
    }

    /// Waits for the disk, since a network file system may report a failure only then.
    pub(crate) fn sync(&self) -> Result<()> {
        self.file.get_ref().sync_data().map_err(|source| unwritable(&self.path, source))
    }
}

/// Text that takes its place in one step, once it is whole.
pub(crate) struct Draft {
    path: PathBuf,
    draft: DraftFile,
    file: BufWriter<File>,
}

impl Draft {
    pub(crate) fn new(path: &Path) -> Result<Self> {
        let open = || {
            let draft = DraftFile::new(path)?;
            Ok(Self { path: path.to_owned(), file: BufWriter::new(draft.file.try_clone()?), draft })
        };
        open().map_err(|source| Error::Write { path: path.to_owned(), source })
    }

    pub(crate) fn append(&mut self, text: &str) -> Result<()> {
        self.file.write_all(text.as_bytes()).map_err(|source| Error::Write { path: self.path.clone(), source })
    }

    /// Takes the place of a file that the caller holds as its [`Journal`].
    pub(crate) fn replace(self) -> Result<()> {
        let persist = || {
            self.file.into_inner()?.sync_all()?;
            self.draft.persist()
        };
        persist().map_err(|source| Error::Write { path: self.path, source })
    }

    /// Takes a place that is free, or that holds nothing but the start of this very text.
    pub(crate) fn create(mut self) -> Result<()> {
        let old = Journal::open(&self.path)?;
        let mut starts_alike = || {
            self.file.rewind()?;
            let mut ours = BufReader::new(self.file.get_ref()).bytes();
            for byte in BufReader::new(old.file.get_ref()).bytes() {
                if ours.next().transpose()? != Some(byte?) {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        match starts_alike().map_err(|source| Error::Write { path: self.path.clone(), source })? {
            true => self.replace(),
            false => Err(Error::unusable(&self.path, "exists already, with other contents: name another file")),
        }
    }
}
