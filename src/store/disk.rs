//! The one way in and the one way out for users' files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::draft_file::DraftFile;
use super::{Error, Result};

/// The largest file that is read or written.
pub(super) const MAX_FILE_BYTES: usize = 16 << 20;

fn too_large() -> io::Error {
    io::Error::other(format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20))
}

/// The text of a file in any usual encoding, with `\n` for each line end.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    let file = File::open(path).map_err(|source| Error::Read { path: path.to_owned(), source })?;
    read_stream(file, path)
}

/// [`read_text`] for a stream, which messages call `name`.
pub(crate) fn read_stream(stream: impl Read, name: &Path) -> Result<String> {
    let read = || {
        let mut bytes = Vec::new();
        stream.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > MAX_FILE_BYTES { Err(too_large()) } else { decode(&bytes) }
    };
    read().map_err(|source| Error::Read { path: name.to_owned(), source })
}

fn decode(bytes: &[u8]) -> io::Result<String> {
    // Our files are mostly ASCII, so in UTF-16 most of every other byte is zero.
    let zeros_from = |start: usize| bytes.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if 4 * zeros_from(1) > bytes.len() => UTF_16LE,
        None if 4 * zeros_from(0) > bytes.len() => UTF_16BE,
        None if str::from_utf8(bytes).is_ok() => UTF_8,
        None => code_page(bytes),
    };
    let text = encoding.decode(bytes).0;
    if text.contains('\0') {
        return Err(io::Error::other("it is not a text file"));
    }
    Ok(text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n"))
}

/// Lone bytes past ASCII, such as ³ or é, are too few to tell a code page by. Other scripts give runs of them.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    /// Detection is slow, and this much is plenty.
    const SAMPLE_BYTES: usize = 1 << 16;
    // In Windows-1252 these are the dashes, the no-break space, the superscripts and the signs of a product.
    let is_foreign = |byte: &&u8| !byte.is_ascii() && !b"\x96\x97\xa0\xb2\xb3\xb7\xb9\xd7".contains(byte);
    let Some(run) = bytes.windows(4).position(|run| run.iter().filter(is_foreign).count() > 2) else {
        return WINDOWS_1252;
    };
    let start = bytes[..run].iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[start..bytes.len().min(start + SAMPLE_BYTES)], false);
    detector.guess(None, Utf8Detection::Deny)
}

/// Replaces the file in one step, so that a crash or a full disk leaves the old one whole.
/// `may_replace` is asked at the last moment, while other saves to this folder wait.
pub(super) fn write_atomically(path: &Path, bytes: &[u8], may_replace: impl FnOnce() -> Result<()>) -> Result<()> {
    let fill =
        |file: &mut dyn Write| if bytes.len() > MAX_FILE_BYTES { Err(too_large()) } else { file.write_all(bytes) };
    replace_with(path, fill, may_replace)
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
    replace_with(path, fill, may_replace)
}

fn replace_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    may_replace: impl FnOnce() -> Result<()>,
) -> Result<()> {
    let failed = |source| Error::Write { path: path.to_owned(), source };
    let draft = write_draft(path, fill).map_err(failed)?;
    let folder = File::open(draft.folder()).ok().inspect(lock_briefly);
    may_replace()?;
    draft.persist().map_err(failed)?;
    // Not every file system can sync a folder, and the file is in place either way.
    let _ = folder.map(|folder| folder.sync_all());
    Ok(())
}

/// Some file systems have no locks, and a stopped process may hold one for ever, so this gives up.
fn lock_briefly(folder: &File) {
    for _ in 0..50 {
        if !matches!(folder.try_lock(), Err(fs::TryLockError::WouldBlock)) {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
}

fn write_draft(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<DraftFile> {
    let draft = DraftFile::new(path)?;
    let mut buffered = io::BufWriter::new(&draft.file);
    fill(&mut buffered)?;
    buffered.into_inner().map_err(io::IntoInnerError::into_error)?.sync_all()?;
    Ok(draft)
}
