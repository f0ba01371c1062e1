//! The lines of a file of any length, one at a time.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::disk::MAX_FILE_BYTES;
use super::{Error, Result};

/// A file that is open only during each read, so that thousands can be read side by side.
struct Reopened {
    path: PathBuf,
    offset: u64,
}

impl Read for Reopened {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = File::open(&self.path)?;
        file.seek(SeekFrom::Start(self.offset))?;
        file.read(buffer).inspect(|&count| self.offset += count as u64)
    }
}

/// Takes any line ends and any encoding that has a byte-order mark, and passes over blank lines.
pub(crate) struct Lines {
    pub(super) path: PathBuf,
    reader: BufReader<Box<dyn Read>>,
    /// Of the line last read, from 1.
    pub(super) number: u64,
    /// Whether that line had its line end.
    pub(super) is_ended: bool,
    follows_return: bool,
}

impl Lines {
    /// `-` is standard input.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let failed = |source| Error::Read { path: path.to_owned(), source };
        let bytes: Box<dyn Read> = match path {
            _ if path == Path::new("-") => Box::new(io::stdin()),
            _ if path.is_file() => Box::new(Reopened { path: path.to_owned(), offset: 0 }),
            _ => Box::new(File::open(path).map_err(failed)?),
        };
        let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes);
        let reader = BufReader::new(Box::new(text) as Box<dyn Read>);
        Ok(Self { path: path.to_owned(), reader, number: 0, is_ended: true, follows_return: false })
    }

    pub(super) fn next(&mut self) -> Result<Option<String>> {
        while let Some(line) = self.read().map_err(|source| Error::Read { path: self.path.clone(), source })? {
            let text = String::from_utf8_lossy(&line);
            // A spreadsheet saves a blank row as its separators.
            if !text.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '\x1a')) {
                return Ok(Some(text.trim_end_matches('\x1a').trim().to_owned()));
            }
        }
        Ok(None)
    }

    fn read(&mut self) -> io::Result<Option<Vec<u8>>> {
        if std::mem::take(&mut self.follows_return) && self.reader.fill_buf()?.starts_with(b"\n") {
            self.reader.consume(1);
        }
        let mut line = Vec::new();
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() && line.is_empty() {
                return Ok(None);
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let (count, is_last) = (end.unwrap_or(buffer.len()), end.is_some() || buffer.is_empty());
            line.extend_from_slice(&buffer[..count]);
            self.follows_return = buffer.get(count) == Some(&b'\r');
            self.reader.consume(count + usize::from(end.is_some()));
            if is_last {
                (self.number, self.is_ended) = (self.number + 1, end.is_some());
                return Ok(Some(line));
            }
            if line.len() > MAX_FILE_BYTES {
                return Err(io::Error::other("one of its lines is too long"));
            }
        }
    }

    /// The whole text of a small file of which `first` was just read, with each line at its own number.
    pub(super) fn with_rest(self, first: &str) -> Result<String> {
        let start = format!("{}{first}\n", "\n".repeat((self.number as usize - 1).min(MAX_FILE_BYTES)));
        let mut reader = self.reader;
        if self.follows_return && reader.fill_buf().is_ok_and(|rest| rest.starts_with(b"\n")) {
            reader.consume(1);
        }
        super::read_stream(start.as_bytes().chain(reader), &self.path)
    }
}
