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
}

impl Route {
    /// Over SSH only TERM tells of a multiplexer on the near side.
    fn of(variable: impl Fn(&str) -> String) -> Self {
        match variable("TERM") {
            term if !variable("TMUX").is_empty() || term.starts_with("tmux") => Self::Tmux,
            term if !variable("STY").is_empty() || term.starts_with("screen") => Self::Screen,
            _ => Self::Direct,
        }
    }

    fn sequence(self, text: &[u8]) -> Vec<u8> {
        let plain = format!("\x1b]52;c;{}\x07", BASE64_STANDARD.encode(text));
        match self {
            Self::Direct => plain.into(),
            // tmux takes the first with `set-clipboard on`, and the second with `allow-passthrough on`.
            Self::Tmux => format!("{plain}\x1bPtmux;\x1b{plain}\x1b\\").into(),
            Self::Screen => {
                plain.as_bytes().chunks(SCREEN_CHUNK).flat_map(|chunk| [b"\x1bP", chunk, b"\x1b\\"].concat()).collect()
            }
        }
    }
}

/// The bytes that ask the terminal to copy `export`.
pub fn request(export: &Export) -> Outcome<Vec<u8>> {
    let mut buffer = Cursor::new(vec![0; MAX_BYTES].into_boxed_slice());
    export.write(&mut buffer).map_err(|_| {
        Failure(format!("Not copied: terminals drop more than {} kB. Export to a file.", MAX_BYTES / 1000))
    })?;
    let route = Route::of(|name| std::env::var(name).unwrap_or_default());
    Ok(route.sequence(&buffer.get_ref()[..buffer.position() as usize]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_request_is_wrapped_for_a_multiplexer() {
        let sent = |term: &str, text: &[u8]| {
            let route = Route::of(|name| if name == "TERM" { term.to_owned() } else { String::new() });
            String::from_utf8(route.sequence(text)).unwrap()
        };
        assert_eq!(sent("xterm", b"G"), "\x1b]52;c;Rw==\x07");
        assert_eq!(sent("tmux-256color", b"G"), "\x1b]52;c;Rw==\x07\x1bPtmux;\x1b\x1b]52;c;Rw==\x07\x1b\\");
        let chunks = sent("screen", &[b'G'; 300]);
        assert_eq!(chunks.matches("\x1bP").count(), 6);
        assert_eq!(chunks.replace("\x1bP", "").replace("\x1b\\", ""), sent("xterm", &[b'G'; 300]));
    }
}
