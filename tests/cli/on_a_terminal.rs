//! What commands do only on a terminal.

use std::io::{Read, Write};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::User;

const ROWS: u16 = 500;
const COLUMNS: u16 = 60;

/// The screen that `line` leaves. Ctrl-C is pressed once `cue` shows.
fn last_screen(line: &str, mut cue: Option<&str>) -> vt100::Screen {
    let size = PtySize { rows: ROWS, cols: COLUMNS, ..PtySize::default() };
    let (user, pty) = (User::new(), native_pty_system().openpty(size).unwrap());
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_hensel"));
    command.args(line.split_whitespace());
    command.env("XDG_CONFIG_HOME", user.home.path());
    command.env("TERM", "xterm");
    let mut child = pty.slave.spawn_command(command).unwrap();
    drop(pty.slave);
    let (mut reader, mut keys) = (pty.master.try_clone_reader().unwrap(), pty.master.take_writer().unwrap());
    let (mut terminal, mut bytes) =
        (vt100::Parser::new(ROWS.try_into().unwrap(), COLUMNS.try_into().unwrap(), 0), [0; 4096]);
    while let Ok(count @ 1..) = reader.read(&mut bytes) {
        terminal.process(&bytes[..count]);
        if cue.take_if(|cue| terminal.screen().contents().contains(*cue)).is_some() {
            keys.write_all(b"\x03").unwrap();
        }
    }
    child.wait().unwrap();
    terminal.screen().clone()
}

#[test]
fn the_progress_line_is_gone_after_ctrl_c() {
    let text = last_screen("distance -q 4 -n 103 --gen f1", Some(" [")).contents();
    assert!(
        text.contains("stopped before")
            && text.matches(" [").count() == text.matches(", [").count()
            && !text.contains("^C"),
        "{text}"
    );
}

#[test]
fn a_long_set_up_shows_on_the_progress_line_and_can_be_stopped() {
    let text = last_screen("distance -p 2^61-1 -a 32 -n 131071 --gen f1", Some("setting up")).contents();
    assert!(text.contains("stopped while") && !text.contains("so far"), "{text}");
}

#[test]
fn checks_are_wrapped_at_spaces() {
    let screen = last_screen("check singleton -q 4 -n 7", None);
    assert!(screen.contents().contains("singleton: "));
    assert!((0..ROWS).all(|row| !screen.row_wrapped(row)), "{}", screen.contents());
}
