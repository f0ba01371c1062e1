//! OSC 52: the terminal is asked to fill the clipboard of the machine that it runs on. It never answers.

use std::io::Cursor;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::notation::Export;
use crate::worker::{Failure, Outcome};

/// Encoded, this stays below the 100,000 bytes past which terminals drop or cut a request.
const MAX_BYTES: usize = 74_000;
/// GNU screen passes on only short strings.
const SCREEN_CHUNK: usize = 76;

/// What stands between us and the terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Route {
    Direct,
    Tmux,
    Screen,
    /// Both call themselves `screen`, and over SSH nothing else tells them apart.
    TmuxOrScreen,
}

impl Route {
    fn of(variable: impl Fn(&str) -> String) -> Self {
        let (in_tmux, in_screen) = (!variable("TMUX").is_empty(), !variable("STY").is_empty());
        match variable("TERM") {
            term if term.starts_with("tmux") || in_tmux && !in_screen => Self::Tmux,
            _ if in_screen && !in_tmux => Self::Screen,
            term if term.starts_with("screen") => Self::TmuxOrScreen,
            _ => Self::Direct,
        }
    }

    fn sequence(self, text: &[u8]) -> String {
        let request = format!("\x1b]52;c;{}", BASE64_STANDARD.encode(text));
        let plain = format!("{request}\x07");
        match self {
            Self::Direct => plain,
            // tmux takes the first with `set-clipboard on`, and the second with `allow-passthrough on`.
            Self::Tmux => format!("{request}\x1b\\\x1bPtmux;\x1b{plain}\x1b\\"),
            Self::Screen => {
                let chunks = plain.as_bytes().chunks(SCREEN_CHUNK).map(String::from_utf8_lossy);
                chunks.map(|chunk| format!("\x1bP{chunk}\x1b\\")).collect()
            }
            Self::TmuxOrScreen => Self::Screen.sequence(text) + &Self::Tmux.sequence(text),
        }
    }
}

/// A request to copy.
pub struct Request {
    /// For the terminal. GNU screen prints those that are meant for tmux, so a whole frame must follow.
    pub bytes: Vec<u8>,
    /// What is known of its fate.
    pub message: &'static str,
}

pub fn request(export: &Export) -> Outcome<Request> {
    let mut buffer = Cursor::new(vec![0; MAX_BYTES].into_boxed_slice());
    export.write(&mut buffer).map_err(|_| {
        Failure(format!("Not copied: terminals drop more than {} kB. Export to a file.", MAX_BYTES / 1000))
    })?;
    let text = &buffer.get_ref()[..buffer.position() as usize];
    let route = Route::of(|name| std::env::var(name).unwrap_or_default());
    let message = match route {
        Route::Tmux | Route::TmuxOrScreen => {
            "Asked the terminal to copy. If nothing pastes, export to a file, or in tmux turn set-clipboard on."
        }
        Route::Direct | Route::Screen => "Asked the terminal to copy. If nothing pastes, export to a file.",
    };
    Ok(Request { bytes: route.sequence(text).into(), message })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_request_is_wrapped_for_each_multiplexer_that_may_be_there() {
        let sent = |term: &str, set: &str, text: &[u8]| {
            let variables = std::collections::HashMap::from([("TERM", term), (set, "1")]);
            Route::of(|name| variables.get(name).copied().unwrap_or_default().to_owned()).sequence(text)
        };
        assert_eq!(sent("xterm", "", b"G"), "\x1b]52;c;Rw==\x07");
        for (term, set) in [("tmux-256color", ""), ("screen-256color", "TMUX")] {
            assert_eq!(sent(term, set, b"G"), "\x1b]52;c;Rw==\x1b\\\x1bPtmux;\x1b\x1b]52;c;Rw==\x07\x1b\\");
        }
        let long = &[b'G'; 300];
        let chunks = sent("screen", "STY", long);
        assert_eq!(chunks.matches("\x1bP").count(), 6);
        assert_eq!(chunks.replace("\x1bP", "").replace("\x1b\\", ""), sent("xterm", "", long));
        assert_eq!(sent("screen-256color", "", long), chunks + &sent("tmux", "", long));
    }
}
