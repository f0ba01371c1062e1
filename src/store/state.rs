//! The state directory: which session was open last, and unsaved work that outlives its process.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::config::directory;
use super::disk::write_atomically;
use super::fields::{Field, Toml};
use super::{Contents, Error, Result, Session};

/// The key under which a recovery file names the session file that its work belongs to.
const ORIGIN_KEY: &str = "recovered_from";

pub(crate) fn state_directory() -> Result<PathBuf> {
    directory("XDG_STATE_HOME", |dirs| dirs.state_dir().unwrap_or(dirs.data_local_dir())).ok_or(Error::NoHome)
}

pub(crate) fn created(folder: PathBuf) -> Result<PathBuf> {
    fs::create_dir_all(&folder).map_err(Error::writing(&folder))?;
    Ok(folder)
}

/// The files in `folder` whose names have this `extension`.
pub(crate) fn newest_first(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut files = Vec::from_iter(paths.filter(|path| path.extension().is_some_and(|own| own == extension)));
    files.sort_by_cached_key(|path| Reverse(path.metadata().and_then(|file| file.modified()).ok()));
    files
}

fn absolute(path: &Path) -> String {
    std::path::absolute(path).as_deref().unwrap_or(path).to_string_lossy().into_owned()
}

/// The session last opened or saved, if its file is still there.
pub(crate) fn last_session() -> Option<PathBuf> {
    let path = Contents::of_file(&state_directory().ok()?.join("last-session")).ok()?.text;
    Some(PathBuf::from(path)).filter(|path| path.exists())
}

pub(crate) fn remember_session(path: &Path) -> Result<()> {
    write_atomically(&created(state_directory()?)?.join("last-session"), absolute(path).as_bytes(), &|| Ok(()))
}

/// This process's recovery file. Dropping it leaves the work to be offered at the next start.
///
/// A lock on a file beside it tells that its owner lives, since the system releases locks even
/// after `kill -9`, and a process id may be reused or belong to another machine.
#[derive(Debug)]
pub(crate) struct Recovery {
    path: PathBuf,
    _lock: File,
}

/// Work whose process is gone. While this is held, no other workbench is offered it.
#[derive(Debug)]
pub(crate) struct Abandoned {
    pub(crate) session: Session,
    /// The session file that the work belongs to, if it had one.
    pub(crate) origin: Option<PathBuf>,
    pub(crate) written: SystemTime,
    file: Recovery,
}

impl Recovery {
    pub(crate) fn new() -> Result<Self> {
        Self::new_in(state_directory()?.join("recovery"))
    }

    pub(super) fn new_in(folder: PathBuf) -> Result<Self> {
        let path = created(folder)?.join(format!("{}-{:08x}.toml", std::process::id(), fastrand::u32(..)));
        Self::claim(path.clone()).map_err(Error::writing(&path))
    }

    fn claim(path: PathBuf) -> std::io::Result<Self> {
        let lock = File::create(path.with_extension("lock"))?;
        match lock.try_lock() {
            Err(busy @ fs::TryLockError::WouldBlock) => Err(busy.into()),
            // Where there are no locks, offering work twice is better than losing it.
            _ => Ok(Self { path, _lock: lock }),
        }
    }

    pub(crate) fn write(&self, session: &Session, origin: Option<&Path>) -> Result<()> {
        let origin = origin.map(|path| format!("{ORIGIN_KEY} = {}\n", toml_edit::Value::from(absolute(path))));
        let text = origin.unwrap_or_default() + &session.to_toml();
        write_atomically(&self.path, text.as_bytes(), &|| Ok(()))
    }

    /// Forgets the work, once it is saved or given up. A later [`write`](Self::write) starts anew.
    pub(crate) fn remove(&self) {
        // What cannot be removed is merely offered again.
        let _ = fs::remove_file(&self.path);
    }

    /// The work of processes that are gone, newest first. Unreadable files are left where they are.
    pub(crate) fn abandoned() -> Vec<Abandoned> {
        state_directory().map_or_else(|_| Vec::new(), |state| Self::abandoned_in(&state.join("recovery")))
    }

    pub(super) fn abandoned_in(folder: &Path) -> Vec<Abandoned> {
        newest_first(folder, "toml").into_iter().filter_map(|path| Abandoned::read(Self::claim(path).ok()?)).collect()
    }
}

impl Drop for Recovery {
    fn drop(&mut self) {
        if !self.path.exists() {
            let _ = fs::remove_file(self.path.with_extension("lock"));
        }
    }
}

impl Abandoned {
    fn read(file: Recovery) -> Option<Self> {
        let text = Contents::of_toml(&file.path).ok()?.text;
        let session = Session::parse(&text).ok()?;
        let origin = Toml::parse(&text).ok()?.root().optional(ORIGIN_KEY, Field::text).ok()?.map(PathBuf::from);
        Some(Self { session, origin, written: fs::metadata(&file.path).ok()?.modified().ok()?, file })
    }

    /// Deletes the work, once it is taken over or declined.
    pub(crate) fn remove(self) {
        self.file.remove();
    }
}
