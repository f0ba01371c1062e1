//! A panic on the thread that draws. No key causes one, so the test runs itself on a terminal and plants it.

use std::io::Read;
use std::sync::mpsc;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use super::{settings, spec};
use crate::algebra::Metric;
use crate::store::Session;
use crate::tui::shell::app::App;
use crate::tui::shell::event::Event;
use crate::tui::shell::{serve, workspace};
use crate::worker::Worker;

const ON_TERMINAL: &str = "HENSEL_TEST_PANIC";

fn panic_in_the_loop() {
    let (sender, events) = mpsc::channel();
    let reports = sender.clone();
    let mut app = App::new(settings(false), Worker::new(move |report| drop(reports.send(Event::Job(report)))));
    workspace::launch(&mut app.cx, Session::new(spec(2, 2, 7, "f1")), None, |_, cx| {
        cx.work.set_metric(Metric::Hamming);
        cx.ask(|| Ok(()), |_, ()| panic!("on purpose"));
    });
    println!("{}", serve(&mut app, sender, &events, false).unwrap_err());
}

#[test]
fn a_panic_in_the_loop_keeps_the_work_and_leaves_a_sane_terminal() {
    if std::env::var_os(ON_TERMINAL).is_some() {
        return panic_in_the_loop();
    }
    let (state, pair) = (tempfile::tempdir().unwrap(), native_pty_system().openpty(PtySize::default()).unwrap());
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["--nocapture", "tui::tests::crash::"]);
    command.cwd(state.path());
    command.env(ON_TERMINAL, "1");
    command.env("XDG_STATE_HOME", state.path());
    let (usual, mut child) = (pair.master.get_termios(), pair.slave.spawn_command(command).unwrap());
    drop(pair.slave);
    let mut output = Vec::new();
    // The end of a terminal's output is an error on some systems.
    let _ = pair.master.try_clone_reader().unwrap().read_to_end(&mut output);
    let output = String::from_utf8_lossy(&output);
    assert!(child.wait().unwrap().success(), "{output}");
    let (_, after) = output.split_once("\x1b[?1049h").unwrap().1.split_once("\x1b[?1049l\x1b[?25h").unwrap();
    assert!(after.contains("on purpose; the next start offers your work back"), "{output}");
    assert_eq!(pair.master.get_termios().unwrap().local_flags, usual.unwrap().local_flags);
    let files = std::fs::read_dir(state.path().join("hensel/recovery")).unwrap();
    assert!(files.flatten().any(|file| file.path().extension() == Some("toml".as_ref())));
}
