//! What is kept between runs: sessions, configuration and recovery files.
//!
//! Reading a file does no algebra. [`Recipe::code`] and [`Session::resolve`] do, and can be cancelled.

mod config;
mod disk;
mod error;
mod examples;
mod fields;
mod job;
mod recipe;
mod session;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use self::config::{Config, Theme};
pub(crate) use self::disk::{read_stream, read_text, write_output};
pub(crate) use self::error::{Error, Result};
pub(crate) use self::examples::examples;
pub(crate) use self::job::job_label;
pub(crate) use self::recipe::{EXTENSIONS, Recipe, RecipeError, RingSpec, Source, extension_name};
pub(crate) use self::session::{Bookmark, Reading, Session, SessionFile, StoredResult, Verified, View};
pub(crate) use self::state::{Abandoned, Recovery, last_session, remember_session};
