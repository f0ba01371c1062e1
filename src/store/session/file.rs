//! The file behind a session.

use std::path::{Path, PathBuf};

use super::Session;
use crate::store::disk::write_atomically;
use crate::store::{Error, Result, read_text};

/// A path, and what we last saw there.
#[derive(Clone, Debug)]
pub(crate) struct SessionFile {
    path: PathBuf,
    /// The session last read or saved, with the text whose comments the next save keeps.
    known: Option<(Session, String)>,
    /// Whether that text is this path's, rather than carried over by "save as".
    is_on_disk: bool,
}

impl SessionFile {
    /// A file to be created by the first save.
    pub(crate) fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), known: None, is_on_disk: false }
    }

    pub(crate) fn open(path: impl Into<PathBuf>) -> Result<(Self, Session)> {
        let path = path.into();
        let text = read_text(&path)?;
        let session = Session::parse(&text).map_err(|cause| Error::damaged(&path, cause))?;
        Ok((Self { path, known: Some((session.clone(), text)), is_on_disk: true }, session))
    }

    /// Opens the file. One that is missing or empty gives no session, and the first save creates it.
    pub(crate) fn open_or_new(path: impl Into<PathBuf>) -> Result<(Self, Option<Session>)> {
        let file = Self::new(path);
        if file.text_on_disk()?.is_none() {
            return Ok((file, None));
        }
        Self::open(file.path).map(|(file, session)| (file, Some(session)))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// For "save as": a file to be created at `path`, which keeps the comments of this one.
    pub(crate) fn renamed(&self, path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { is_on_disk: self.is_on_disk && path == self.path, known: self.known.clone(), path }
    }

    /// Writes `session`. Gives [`Error::Changed`] or [`Error::Exists`] rather than destroy what we have not read.
    pub(crate) fn save(&mut self, session: &Session) -> Result<()> {
        let text = session.to_toml(self.known.as_ref().map(|(old, text)| (old, text.as_str())));
        write_atomically(&self.path, text.as_bytes(), || match (self.text_on_disk()?, &self.known) {
            (None, _) => Ok(()),
            (Some(found), Some((_, known))) if self.is_on_disk && found == *known => Ok(()),
            _ if self.is_on_disk => Err(Error::Changed { path: self.path.clone() }),
            _ => Err(Error::Exists { path: self.path.clone() }),
        })?;
        (self.known, self.is_on_disk) = (Some((session.clone(), text)), true);
        Ok(())
    }

    /// Saves over whatever session is there now, once the user has agreed. A file that is damaged,
    /// newer, or no session at all is still refused.
    pub(crate) fn overwrite(&mut self, session: &Session) -> Result<()> {
        let (mut current, _) = Self::open_or_new(&self.path)?;
        current.save(session)?;
        *self = current;
        Ok(())
    }

    fn text_on_disk(&self) -> Result<Option<String>> {
        match read_text(&self.path) {
            Err(error) if error.is_missing_file() => Ok(None),
            text => Ok(Some(text?).filter(|text| !text.trim().is_empty())),
        }
    }
}
