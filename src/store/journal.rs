//! Files too long to hold in memory: one that grows line by line, and one that appears whole.

use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use super::disk::MAX_FILE_BYTES;
use super::draft_file::DraftFile;
use super::lines::is_all_nul;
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
    gap: Option<Gap>,
}

/// A run of NUL bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gap {
    /// It goes to the end of the file.
    Tail,
    /// Something else follows it.
    Hole,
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
        Ok(Self { path: path.to_owned(), file: BufReader::new(file), kept: 0, gap: None })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Whether what is still to be read begins with `text`, which is short.
    pub(crate) fn starts_with(&mut self, text: &str) -> Result<bool> {
        let start = self.file.fill_buf().map_err(|source| Error::Read { path: self.path.clone(), source })?;
        Ok(start.starts_with(text.as_bytes()))
    }

    /// The next line exactly as it stands, with its line end if it has one. Empty at the end.
    ///
    /// A crash can leave NUL bytes where the disk had not caught up. The lines end at the first of them.
    pub(crate) fn read_line(&mut self) -> Result<String> {
        let failed = |source| Error::Read { path: self.path.clone(), source };
        let mut line = Vec::new();
        if self.gap.is_none() {
            self.file.by_ref().take(MAX_FILE_BYTES as u64).read_until(b'\n', &mut line).map_err(failed)?;
        }
        if let Some(start) = line.iter().position(|&byte| byte == 0) {
            let is_tail = is_all_nul(line[start..].chain(&mut self.file)).map_err(failed)?;
            self.gap = Some(if is_tail { Gap::Tail } else { Gap::Hole });
            line.truncate(start);
        }
        if line.ends_with(b"\n") {
            self.kept += line.len() as u64;
        }
        Ok(String::from_utf8_lossy(&line).into_owned())
    }

    /// The NUL bytes at which the reading has stopped, if it has.
    pub(crate) fn gap(&self) -> Option<Gap> {
        self.gap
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

    /// Takes a place that is free, or that holds nothing but the start of this very text, and perhaps NUL bytes.
    pub(crate) fn create(mut self) -> Result<()> {
        let old = Journal::open(&self.path)?;
        let mut starts_alike = || {
            self.file.rewind()?;
            let mut ours = BufReader::new(self.file.get_ref()).bytes();
            let mut theirs = BufReader::new(old.file.get_ref());
            while let Some(byte) = theirs.by_ref().bytes().next().transpose()? {
                if ours.next().transpose()? != Some(byte) {
                    return Ok(byte == 0 && is_all_nul(theirs)?);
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
