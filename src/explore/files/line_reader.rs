//! The lines of a file of any length, one at a time.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use encoding_rs_io::DecodeReaderBytesBuilder;
use itertools::Itertools;

use crate::store::{Error, MAX_FILE_BYTES, Result, evident_encoding};

/// Enough to tell UTF-16 by.
const SAMPLE_BYTES: u64 = 256;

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

/// Whether there is nothing in `bytes` but what a crash leaves where the disk had not caught up.
pub(super) fn is_all_nul(bytes: impl BufRead) -> io::Result<bool> {
    bytes.bytes().process_results(|mut bytes| bytes.all(|byte| byte == 0))
}

/// A spreadsheet saves a blank row as its separators.
pub(crate) fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';'))
}

/// Whether this is a comment, or the fence of a block of code in Markdown.
pub(crate) fn is_comment(line: &str) -> bool {
    line.starts_with('#') || line.starts_with("```")
}

fn too_long() -> io::Error {
    io::Error::other("one of its lines is too long")
}

/// Takes any line ends, and UTF-16. NUL bytes at the end of the file are no part of it.
pub(crate) struct LineReader {
    path: PathBuf,
    reader: BufReader<Box<dyn Read>>,
    /// Of the line last read, from 1.
    number: u64,
    is_ended: bool,
    follows_return: bool,
    /// What [`Read`] has yet to give of the line last read.
    unread: Cursor<Vec<u8>>,
}

impl LineReader {
    /// `-` is standard input.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let failed = Error::reading(path);
        let bytes: Box<dyn Read> = match path {
            _ if path == Path::new("-") => Box::new(io::stdin()),
            _ if path.is_file() => Box::new(Reopened { path: path.to_owned(), offset: 0 }),
            _ => Box::new(File::open(path).map_err(failed)?),
        };
        Self::new(bytes, path)
    }

    /// Messages call the text `name`.
    pub(crate) fn of_text(text: &str, name: &Path) -> Result<Self> {
        Self::new(Box::new(Cursor::new(text.to_owned())), name)
    }

    fn new(mut bytes: Box<dyn Read>, path: &Path) -> Result<Self> {
        let mut start = Vec::new();
        bytes.by_ref().take(SAMPLE_BYTES).read_to_end(&mut start).map_err(Error::reading(path))?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(evident_encoding(&start)).strip_bom(true);
        let reader = BufReader::new(Box::new(decoder.build(Cursor::new(start).chain(bytes))) as Box<dyn Read>);
        Ok(Self {
            path: path.to_owned(),
            reader,
            number: 0,
            is_ended: true,
            follows_return: false,
            unread: Cursor::default(),
        })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Of the line last read, from 1.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// Whether the line last read had its line end.
    pub(crate) fn is_ended(&self) -> bool {
        self.is_ended
    }

    /// A refusal of the line last read.
    pub(crate) fn damaged(&self, cause: impl Display) -> Error {
        Error::unusable(&self.path, format!("is damaged at line {}: {cause}", self.number))
    }

    /// The next line, without its end.
    pub(crate) fn next(&mut self) -> Result<Option<Vec<u8>>> {
        self.read_line().map_err(Error::reading(&self.path))
    }

    fn read_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        if std::mem::take(&mut self.follows_return) && self.reader.fill_buf()?.starts_with(b"\n") {
            self.reader.consume(1);
        }
        let mut line = Vec::new();
        let end = loop {
            let buffer = self.reader.fill_buf()?;
            let count = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0)).unwrap_or(buffer.len());
            let end = buffer.get(count).copied();
            line.extend_from_slice(&buffer[..count]);
            self.reader.consume(count + usize::from(end.is_some()));
            if end.is_some() || count == 0 {
                break end;
            }
            if line.len() > MAX_FILE_BYTES {
                return Err(too_long());
            }
        };
        if end == Some(0) {
            self.pass_nul_tail()?;
        }
        // MS-DOS ends a file so.
        line.pop_if(|last| *last == 0x1a);
        let is_ended = matches!(end, Some(b'\n' | b'\r'));
        if line.is_empty() && !is_ended {
            return Ok(None);
        }
        self.number += 1;
        self.is_ended = is_ended;
        self.follows_return = end == Some(b'\r');
        Ok(Some(line))
    }

    /// The tail may be as long as a line, since a device can give NUL bytes without end.
    fn pass_nul_tail(&mut self) -> io::Result<()> {
        let mut tail = self.reader.by_ref().take(MAX_FILE_BYTES as u64);
        if !is_all_nul(&mut tail)? {
            let line = self.number + 1;
            return Err(io::Error::other(format!(
                "line {line} has NUL bytes: if a crash left them, run that shard again"
            )));
        }
        if tail.limit() == 0 { Err(too_long()) } else { Ok(()) }
    }
}

/// The remaining lines, with `\n` for each line end. No read goes past the end of a line.
impl Read for LineReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.fill_buf()?.is_empty()
            && let Some(mut line) = self.read_line()?
        {
            line.extend(self.is_ended.then_some(b'\n'));
            self.unread = Cursor::new(line);
        }
        self.unread.read(buffer)
    }
}
