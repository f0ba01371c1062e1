//! Signals, hangup and job control, with the system calls that no dependency offers safely.
#![allow(unsafe_code)]

use std::io;
use std::sync::mpsc::Sender;

use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;

use super::input::detach;
use crate::tui::event_loop::Event;

/// Starts the threads that sleep until a signal or a hangup. Both are needed: once the terminal is
/// gone, crossterm's `read` spins without returning, and SIGHUP may never come.
pub fn watch(events: &Sender<Event>) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT, SIGWINCH])?;
    let event = |signal| match signal {
        SIGTSTP => Event::Suspend,
        SIGCONT => Event::Resume,
        SIGWINCH => Event::Resize,
        _ => Event::Terminate,
    };
    let (events, hangup) = (events.clone(), events.clone());
    detach("hangup", move || {
        if wait_for_hangup() {
            let _ = hangup.send(Event::Terminate);
        }
    })?;
    detach("signals", move || {
        let _ = signals.forever().try_for_each(|signal| events.send(event(signal)));
    })
}

/// Sleeps until the other side of the terminal closes. False if the system cannot tell.
fn wait_for_hangup() -> bool {
    // With no events asked for, only hangup and errors end the wait.
    let mut terminal = libc::pollfd { fd: libc::STDOUT_FILENO, events: 0, revents: 0 };
    // SAFETY: the pointer is to one live `pollfd`, and the count is 1.
    while unsafe { libc::poll(&mut terminal, 1, -1) } < 0 {
        if io::Error::last_os_error().kind() != io::ErrorKind::Interrupted {
            return false;
        }
    }
    terminal.revents & (libc::POLLHUP | libc::POLLERR) != 0
}

/// Does what Ctrl-Z does outside raw mode, and returns after `fg`. Unlike SIGSTOP, SIGTSTP is
/// ignored where no shell could bring the process back, as under `ssh -t host hensel`.
pub fn stop_process_group() {
    // SAFETY: all zeros is a valid `sigaction`, both pointers are to live values, and the handler
    // that is put back is the one that was taken out.
    unsafe {
        let (mut default, mut handler): (libc::sigaction, libc::sigaction) = std::mem::zeroed();
        default.sa_sigaction = libc::SIG_DFL;
        libc::sigaction(libc::SIGTSTP, &default, &mut handler);
        libc::kill(0, libc::SIGTSTP);
        libc::sigaction(libc::SIGTSTP, &handler, std::ptr::null_mut());
    }
}
