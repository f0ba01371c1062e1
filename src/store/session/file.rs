//! The file behind a session.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml_edit::DocumentMut;

use super::Session;
use super::write::SessionValues;
use crate::store::disk::write_atomically;
use crate::store::number_arrays::editable;
use crate::store::{Contents, Error, Result};

/// A path, and what we last saw there.
#[derive(Clone, Debug)]
pub(crate) struct SessionFile {
    path: PathBuf,
    known: Option<Arc<LastSeen>>,
    /// Whether what is known is this path's, rather than carried over by "save as".
    is_on_disk: bool,
}

/// What was last read or saved.
#[derive(Debug)]
struct LastSeen {
    values: SessionValues,
    /// The next save keeps the comments of this text.
    contents: Contents,
    /// That text, parsed. It is kept from the first save on, since a search saves every second.
    document: Option<DocumentMut>,
}

impl LastSeen {
    fn to_edit(&self) -> Option<(&SessionValues, DocumentMut)> {
        Some((&self.values, self.document.clone().or_else(|| editable(&self.contents.text))?))
    }
}

impl SessionFile {
    /// A file to be created by the first save.
    pub(crate) fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), known: None, is_on_disk: false }
    }

    pub(crate) fn open(path: impl Into<PathBuf>) -> Result<(Self, Session)> {
        let path = path.into();
        let mut contents = Contents::of_toml(&path)?;
        let (session, notes) =
            Session::parse_with_notes(&contents.text).map_err(|cause| Error::damaged(&path, cause))?;
        contents.notes.extend(notes);
        let known = LastSeen { values: SessionValues::of(&session), contents, document: None };
        Ok((Self { path, known: Some(known.into()), is_on_disk: true }, session))
    }

    /// Opens the file. One that is missing or empty gives no session, and the first save creates it.
    pub(crate) fn open_or_new(path: impl Into<PathBuf>) -> Result<(Self, Option<Session>)> {
        let file = Self::new(path);
        if file.text_on_disk()?.is_none() {
            return Ok((file, None));
        }
        Self::open(file.path).map(|(file, session)| (file, Some(session)))
    }

    /// What the user should know of how the file was read. A save leaves nothing to say.
    pub(crate) fn notes(&self) -> &[String] {
        self.known.as_ref().map_or(&[], |known| &known.contents.notes)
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
        let values = SessionValues::of(session);
        let (old, document) = self.known.as_deref().and_then(LastSeen::to_edit).unzip();
        let mut document = document.unwrap_or_default();
        values.write(old, &mut document);
        let text = document.to_string();
        write_atomically(&self.path, text.as_bytes(), &|| match (self.text_on_disk()?, &self.known) {
            (None, _) => Ok(()),
            (Some(found), Some(known)) if self.is_on_disk && found == known.contents.text => Ok(()),
            _ if self.is_on_disk => Err(Error::Changed { path: self.path.clone() }),
            _ => Err(Error::Exists { path: self.path.clone() }),
        })?;
        let contents = Contents { text, notes: Vec::new() };
        self.known = Some(LastSeen { values, contents, document: Some(document) }.into());
        self.is_on_disk = true;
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
        match Contents::of_toml(&self.path) {
            Err(error) if error.is_missing_file() => Ok(None),
            contents => Ok(Some(contents?.text).filter(|text| !text.trim().is_empty())),
        }
    }
}
