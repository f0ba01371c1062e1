//! How a command fails, and what the user is told.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use super::Status;
use crate::notation::{ParseError, Style};
use crate::store::SpecError;
use crate::{algebra, explore, store};

pub(super) const BAD_INPUT: u8 = 2;

pub(super) enum Failure {
    /// One message, and perhaps a place in the user's text.
    Input(String, Option<Box<ParseError>>),
    /// One message, and a line for each of its causes.
    Several(&'static str, Vec<String>),
    /// A time limit or a signal came before there was anything to print.
    Stopped(&'static str),
    /// Standard output could not be written.
    Output(io::Error),
}

pub(super) type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub(super) fn input(message: impl Display) -> Self {
        Self::Input(message.to_string(), None)
    }

    /// A mistake in the value of `flag`.
    pub(super) fn in_flag(flag: &str, error: ParseError) -> Self {
        Self::Input(format!("{flag}: {error}"), Some(error.into()))
    }

    pub(super) fn report(self, style: Style) -> ExitCode {
        let error = |message: &str| format!("error: {}", style.text(message));
        let mut lines = Vec::new();
        match self {
            Self::Stopped(note) => {
                let _ = writeln!(io::stderr(), "note: {note}");
                return ExitCode::from(Status::StoppedEarly as u8);
            }
            Self::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
            Self::Output(cause) => lines.push(error(&format!("cannot write the output: {cause}"))),
            Self::Several(message, causes) => {
                lines.push(error(message));
                lines.extend(causes.iter().map(|cause| style.text(cause)));
            }
            Self::Input(message, place) => {
                lines.push(error(&message));
                // A caret helps only where there is a choice of places.
                let caret = place.map(|place| place.caret(style.ascii));
                lines.extend(caret.filter(|[line, caret]| caret.len() > 1 || line.contains(' ')).into_iter().flatten());
            }
        }
        let text = lines.join("\n  ") + "\n";
        // With standard error closed, the status is all that can be said.
        let _ = io::stderr().write_all(text.as_bytes());
        ExitCode::from(BAD_INPUT)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<algebra::Error> for Failure {
    fn from(error: algebra::Error) -> Self {
        Self::input(error)
    }
}

impl From<SpecError> for Failure {
    fn from(error: SpecError) -> Self {
        match error {
            SpecError::Notation(error) => Self::Input(error.to_string(), Some(error.into())),
            SpecError::Algebra(error) => error.into(),
        }
    }
}

impl From<explore::error::Error> for Failure {
    fn from(error: explore::error::Error) -> Self {
        use explore::error::Error;
        match error {
            Error::File(error) => error.into(),
            Error::Stream(error) => Self::Output(error),
            Error::Unmergeable(faults) => Self::Several("the parts cannot be merged", faults),
            Error::Algebra(_) | Error::TemporaryFile(_) => Self::input(error),
        }
    }
}

impl From<store::Error> for Failure {
    fn from(error: store::Error) -> Self {
        let message = error.to_string();
        match error {
            store::Error::Damaged { cause, .. } => Self::Input(message, Some(cause)),
            _ => Self::Input(message, None),
        }
    }
}
