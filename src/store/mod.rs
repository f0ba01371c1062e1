//! What is kept between runs: sessions, configuration and recovery files.
//!
//! Reading a file does no algebra. [`CodeSpec::code`] and [`Session::resolve`] do, and can be cancelled.

mod config;
mod disk;
mod draft_file;
mod encoding;
mod error;
mod examples;
mod fields;
mod job;
mod journal;
mod kept_survey;
mod lines;
mod number_arrays;
mod search_part;
mod session;
mod spec;
mod state;
mod survey_line;
mod survey_part;
mod survey_table;
#[cfg(test)]
mod tests;

pub(crate) use self::config::{Config, Theme};
pub(crate) use self::disk::{Contents, write_output};
pub(crate) use self::error::{Error, Result};
pub(crate) use self::examples::examples;
pub(crate) use self::job::{Job, job_label};
pub(crate) use self::journal::{Draft, Gap, Journal};
pub(crate) use self::kept_survey::{KeptBounds, KeptRows, KeptSurvey};
pub(crate) use self::lines::Lines;
pub(crate) use self::search_part::{SearchPart, Share};
pub(crate) use self::session::{
    Bookmark, Reading, Session, SessionFile, StoredResult, SurveyView, Verified, View, code_among,
};
pub(crate) use self::spec::{CodeSpec, EXTENSIONS, RingSpec, Source, SpecError, extension_name};
pub(crate) use self::state::{Abandoned, Recovery, last_session, remember_session};
pub(crate) use self::survey_part::{Opened, SurveyPart};
