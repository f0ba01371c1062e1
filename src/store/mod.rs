//! What is kept between runs: sessions, configuration and recovery files.
//!
//! Reading a file does no algebra. [`CodeSpec::code`] and [`Session::resolve`] do, and can be cancelled.

mod atomic_file;
mod config;
mod disk;
mod encoding;
mod error;
mod examples;
mod fields;
mod number_arrays;
mod search_part;
mod session;
mod spec;
mod state;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use self::atomic_file::AtomicFile;
pub(crate) use self::config::{Config, Theme};
pub(crate) use self::disk::{Contents, MAX_FILE_BYTES, write_atomically, write_output};
pub(crate) use self::encoding::evident_encoding;
pub(crate) use self::error::{Error, Result};
pub(crate) use self::examples::examples;
pub(crate) use self::search_part::{SearchPart, Share};
pub(crate) use self::session::{
    Bookmark, HuntParameters, Session, SessionFile, SessionHunt, StoredFind, StoredResult, SurveyView, TheoremsView,
    Verified, View, WordsView, code_among,
};
pub(crate) use self::spec::{CodeSpec, EXTENSIONS, RingSpec, Source, SpecError, extension_name};
pub(crate) use self::state::{
    Abandoned, Recovery, created, last_session, newest_first, remember_session, state_directory,
};
