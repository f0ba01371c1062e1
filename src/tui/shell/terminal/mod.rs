//! The terminal: its modes, and frames on their way to it.
//!
//! A thread of its own does the writing, so a stalled link never blocks saving or signals. Frames
//! are compared here rather than by ratatui's `Terminal`, which writes even when nothing changed
//! and panics when it is dropped on a dead terminal.

mod input;
mod system;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use crossterm::event::EnableBracketedPaste;
use crossterm::style::{Attribute, SetAttribute};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen};
use crossterm::{cursor, queue};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub use self::system::{release_at_once, wait_for_hangup};
use super::event::Event;

/// Clicks and the wheel only: crossterm's own command also reports every movement.
const MOUSE_ON: &[u8] = b"\x1b[?1000h\x1b[?1006h";
const MOUSE_OFF: &[u8] = b"\x1b[?1006l\x1b[?1000l";
/// Plain text, unmarked pastes, the shell's screen and a visible cursor.
const USUAL_MODES: &[u8] = b"\x1b[0m\x1b[?2004l\x1b[?1049l\x1b[?25h";
/// How long leaving waits for a terminal that takes no output.
const PATIENCE: Duration = Duration::from_millis(400);

/// Whether the terminal is in the workbench's modes.
static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// Bytes, and what to do once they are out.
type Output = (Vec<u8>, Box<dyn FnOnce() + Send>);

/// Owns the screen, and gives it back when dropped.
pub struct Terminal {
    output: Sender<Output>,
    events: Sender<Event>,
    mouse: bool,
    /// What the screen shows, if that is known.
    shown: Option<(Buffer, Option<Position>)>,
}

impl Terminal {
    /// Takes over the terminal. Keys, signals and hangup arrive as `events`.
    pub fn open(events: Sender<Event>, mouse: bool) -> io::Result<Self> {
        let (output, inbox) = mpsc::channel::<Output>();
        let hangup = events.clone();
        input::detach("output", move || {
            for (bytes, written) in inbox {
                if io::stdout().write_all(&bytes).and_then(|()| io::stdout().flush()).is_err() {
                    let _ = hangup.send(Event::Terminate);
                }
                written();
            }
        })?;
        system::watch(&events)?;
        let mut terminal = Self { output, events: events.clone(), mouse, shown: None };
        terminal.enter()?;
        input::watch(events)?;
        Ok(terminal)
    }

    /// The screen. A terminal that does not know its size, as on a serial line, counts as 80x24.
    pub fn area() -> Rect {
        match terminal::window_size().map(|size| (size.columns, size.rows)).or_else(|_| terminal::size()) {
            Ok((0, 0)) | Err(_) => Rect::new(0, 0, 80, 24),
            Ok((columns, rows)) => Rect::new(0, 0, columns.min(1000), rows.min(500)),
        }
    }

    /// Sets the modes again, since the shell may have changed them, and makes the next frame a whole
    /// one. A terminal that refuses now is gone.
    pub fn reclaim(&mut self) {
        if self.enter().is_err() {
            let _ = self.events.send(Event::Terminate);
        }
    }

    fn enter(&mut self) -> io::Result<()> {
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        IS_TAKEN.store(true, Ordering::SeqCst);
        let mut bytes = Vec::from(if self.mouse { MOUSE_ON } else { b"" });
        queue!(bytes, EnterAlternateScreen, EnableBracketedPaste, cursor::Hide)?;
        self.write(bytes, || ());
        self.forget();
        Ok(())
    }

    /// Errors are ignored: the terminal may be gone.
    fn leave(&mut self) {
        let bytes = [if self.mouse { MOUSE_OFF } else { b"" }, USUAL_MODES].concat();
        let (done, written) = mpsc::channel();
        self.write(bytes, move || done.send(()).unwrap_or(()));
        let _ = written.recv_timeout(PATIENCE);
        let _ = terminal::disable_raw_mode();
        IS_TAKEN.store(false, Ordering::SeqCst);
    }

    /// Hands the terminal to the shell until `fg`.
    pub fn suspend(&mut self) {
        self.leave();
        system::stop_process_group();
        self.reclaim();
    }

    /// Makes the next frame a whole one.
    pub fn forget(&mut self) {
        self.shown = None;
    }

    pub fn is_forgotten(&self) -> bool {
        self.shown.is_none()
    }

    /// Sends what differs from the last frame, and gives the number of bytes. If there are any,
    /// [`Event::Drawn`] follows when they are out.
    pub fn show(&mut self, frame: Buffer, caret: Option<Position>) -> io::Result<usize> {
        let mut bytes = Vec::new();
        let (before, old_caret) = match self.shown.take().filter(|(before, _)| before.area == frame.area) {
            Some(shown) => shown,
            None => {
                queue!(bytes, SetAttribute(Attribute::Reset), cursor::Hide, Clear(ClearType::All))?;
                (Buffer::empty(frame.area), None)
            }
        };
        let changes = before.diff(&frame);
        if !changes.is_empty() {
            CrosstermBackend::new(&mut bytes).draw(changes.into_iter())?;
            bytes = with_basic_colours(&bytes);
        }
        match caret {
            Some(at) if caret != old_caret || !bytes.is_empty() => {
                queue!(bytes, cursor::MoveTo(at.x, at.y), cursor::Show)?;
            }
            None if old_caret.is_some() => queue!(bytes, cursor::Hide)?,
            _ => {}
        }
        self.shown = Some((frame, caret));
        let count = bytes.len();
        if count > 0 {
            let events = self.events.clone();
            self.write(bytes, move || drop(events.send(Event::Drawn)));
        }
        Ok(count)
    }

    pub fn write(&self, bytes: Vec<u8>, written: impl FnOnce() + Send + 'static) {
        let _ = self.output.send((bytes, Box::new(written)));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.leave();
    }
}

/// crossterm writes even the eight basic colours in the 256-colour form, which not every terminal
/// reads. Cells hold no escape character, so each match is one of its sequences.
fn with_basic_colours(bytes: &[u8]) -> Vec<u8> {
    let (mut basic, mut rest) = (Vec::with_capacity(bytes.len()), bytes);
    loop {
        rest = match rest {
            [0x1b, b'[', b'3', b'8', b';', b'5', b';', colour @ b'0'..=b'7', end @ (b';' | b'm'), tail @ ..] => {
                basic.extend([0x1b, b'[', b'3', *colour, *end]);
                tail
            }
            [byte, tail @ ..] => {
                basic.push(*byte);
                tail
            }
            [] => return basic,
        }
    }
}
