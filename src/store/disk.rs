//! The one way in and the one way out for users' files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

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
        None => WINDOWS_1252,
    };
    let text = encoding.decode(bytes).0;
    if text.contains('\0') {
        return Err(io::Error::other("it is not a text file"));
    }
    Ok(text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n"))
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
    // Writing through a symbolic link keeps the link.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = write_draft(&target, fill).map_err(failed)?;
    let folder = File::open(folder_of(&target)).ok().inspect(lock_briefly);
    may_replace()?;
    draft.persist(&target).map_err(|error| failed(error.error))?;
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

fn folder_of(target: &Path) -> &Path {
    target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An empty file beside `target`, fit to take its place.
pub(super) fn new_draft(target: &Path) -> io::Result<tempfile::NamedTempFile> {
    let old = fs::metadata(target).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        _ => {}
    }
    // Created like any other file, so that the umask decides who may read it.
    let draft =
        tempfile::Builder::new().prefix(".hensel-").make_in(folder_of(target), |path| File::create_new(path))?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(draft)
}

fn write_draft(
    target: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<tempfile::NamedTempFile> {
    let mut draft = new_draft(target)?;
    let mut buffered = io::BufWriter::new(draft.as_file_mut());
    fill(&mut buffered)?;
    buffered.into_inner()?;
    draft.as_file().sync_all()?;
    Ok(draft)
}
