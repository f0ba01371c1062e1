//! The file that is filled beside another, and then takes its place.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::{Error, Result};

/// Where the system allows, it has no name until it is whole, so that not even a kill leaves it lying about.
pub(crate) struct AtomicFile {
    pub(crate) writer: BufWriter<File>,
    name: Option<TempPath>,
    /// As the user gave it.
    path: PathBuf,
    target: PathBuf,
}

impl AtomicFile {
    /// An empty file, fit to take the place of `path`. Writing through a symbolic link keeps the link.
    pub(crate) fn new(path: &Path) -> Result<Self> {
        Self::create(path).map_err(Error::writing(path))
    }

    fn create(path: &Path) -> io::Result<Self> {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let old = fs::metadata(&target).ok();
        match &old {
            Some(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
            Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            _ => {}
        }
        // Created like any other file, so that the umask decides who may read it.
        let (file, name) = match nameless::create(folder_of(&target)) {
            Some(file) => (file, None),
            None => {
                let (file, name) = beside(&target, |name| File::create_new(name))?.into_parts();
                (file, Some(name))
            }
        };
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { writer: BufWriter::new(file), name, path: path.to_owned(), target })
    }

    pub(crate) fn append(&mut self, text: &[u8]) -> Result<()> {
        self.writer.write_all(text).map_err(Error::writing(&self.path))
    }

    /// Takes the place in one step. `may_replace` is asked at the last moment, while other saves to this folder wait.
    pub(crate) fn persist(mut self, may_replace: &dyn Fn() -> Result<()>) -> Result<()> {
        let failed = Error::writing(&self.path);
        self.writer.flush().map_err(failed)?;
        let file = self.writer.get_ref();
        file.sync_all().map_err(failed)?;
        let folder = File::open(folder_of(&self.target)).ok().inspect(lock_briefly);
        may_replace()?;
        let name = match self.name {
            Some(name) => name,
            None => beside(&self.target, |name| nameless::link(file, name)).map_err(failed)?.into_temp_path(),
        };
        name.persist(&self.target).map_err(|error| failed(error.into()))?;
        // Not every file system can sync a folder, and the file is in place either way.
        let _ = folder.map(|folder| folder.sync_all());
        Ok(())
    }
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

fn beside<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".hensel-").make_in(folder_of(target), make)
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    pub(super) fn create(folder: &Path) -> Option<File> {
        let file = open(folder, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, Mode::from(0o666)).ok()?.into();
        Path::new(&handle(&file)).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
