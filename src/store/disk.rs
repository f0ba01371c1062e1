//! The one way in and the one way out for users' files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use super::atomic_file::AtomicFile;
use super::encoding::{Decoded, decode};
use super::error::shown;
use super::{Error, Result};
use crate::notation::plain_text;

/// The largest file that is read or written.
pub(crate) const MAX_FILE_BYTES: usize = 16 << 20;

/// The limit for a list of words, which is read a line at a time.
const MAX_LIST_BYTES: usize = 512 << 20;

fn too_large(limit: usize) -> io::Error {
    io::Error::other(format!("it is larger than the limit of {} MiB", limit >> 20))
}

/// What a file in any usual encoding holds.
#[derive(Clone, Debug, Default)]
pub(crate) struct Contents {
    /// With `\n` for each line end.
    pub text: String,
    /// For the user: what was guessed or left out in reading. Each names the file, and is safe to print.
    pub notes: Vec<String>,
}

/// What to make of NUL bytes at the end of a file, where a crash has lost what was written last.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NulTail {
    /// Nothing would show that rows or terms are missing.
    Refuse,
    /// The lines before them are read, if the last is whole.
    Drop,
}

impl Contents {
    pub(crate) fn of_file(path: &Path) -> Result<Self> {
        Self::read(&mut open(path)?, path, NulTail::Refuse, MAX_FILE_BYTES)
    }

    /// For a list that may be far longer than other files; `-` is standard input.
    pub(crate) fn of_list(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Self::read(&mut io::stdin(), Path::new("standard input"), NulTail::Refuse, MAX_LIST_BYTES);
        }
        Self::read(&mut open(path)?, path, NulTail::Refuse, MAX_LIST_BYTES)
    }

    /// Messages call the stream `name`.
    pub(crate) fn of_stream(mut stream: impl Read, name: &Path) -> Result<Self> {
        Self::read(&mut stream, name, NulTail::Refuse, MAX_FILE_BYTES)
    }

    /// For a session or settings, whose keys are checked as they are read.
    pub(super) fn of_toml(path: &Path) -> Result<Self> {
        Self::read(&mut open(path)?, path, NulTail::Drop, MAX_FILE_BYTES)
    }

    fn read(stream: &mut dyn Read, name: &Path, nul_tail: NulTail, limit: usize) -> Result<Self> {
        let failed = Error::reading(name);
        let mut bytes = Vec::new();
        stream.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
        if bytes.len() > limit {
            return Err(failed(too_large(limit)));
        }
        let Decoded { mut text, guess } = decode(&bytes);
        let note = |line: usize, account: &str| format!("{}, line {line}: {}", shown(name), plain_text(account));
        let mut notes = Vec::from_iter(guess.map(|guess| note(guess.line, &guess.account)));
        let kept = text.trim_end_matches('\0');
        if kept.contains('\0') {
            return Err(failed(io::Error::other("it is not a text file")));
        }
        if kept.len() < text.len() {
            let line = kept.matches('\n').count() + 1;
            let is_line_whole = kept.is_empty() || kept.ends_with('\n');
            if nul_tail == NulTail::Refuse || !is_line_whole {
                let cause = format!("it ends in NUL bytes at line {line}, as after a crash, so its end may be lost");
                return Err(failed(io::Error::other(cause)));
            }
            notes.push(note(line, "the file ends in NUL bytes, as after a crash: only the lines above are read"));
        }
        text.truncate(kept.trim_end_matches('\x1a').len());
        Ok(Self { text, notes })
    }
}

fn open(path: &Path) -> Result<File> {
    File::open(path).map_err(Error::reading(path))
}

/// Replaces the file in one step, so that a crash or a full disk leaves the old one whole.
/// See [`AtomicFile::persist`] for `may_replace`.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8], may_replace: &dyn Fn() -> Result<()>) -> Result<()> {
    let mut file = AtomicFile::new(path)?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Error::writing(path)(too_large(MAX_FILE_BYTES)));
    }
    file.append(bytes)?;
    file.persist(may_replace)
}

/// Writes a file of any size that is not read back, such as an export, in one step too. Unless
/// `overwrite` is set, a file that holds anything is left alone.
pub(crate) fn write_output(
    path: &Path,
    overwrite: bool,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let may_replace = || match fs::metadata(path) {
        Ok(old) if !overwrite && old.is_file() && old.len() > 0 => Err(Error::Exists { path: path.to_owned() }),
        _ => Ok(()),
    };
    may_replace()?;
    let mut file = AtomicFile::new(path)?;
    fill(&mut file.writer).map_err(Error::writing(path))?;
    file.persist(&may_replace)
}
