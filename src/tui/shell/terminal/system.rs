//! Signals, hangup and job control, with the system calls that no dependency offers safely.
#![allow(unsafe_code)]

use std::io;
use std::sync::OnceLock;
use std::sync::atomic::Ordering;
use std::sync::mpsc::Sender;

use signal_hook::consts::signal::*;
use signal_hook::iterator::Signals;

use super::input::detach;
use super::{IS_TAKEN, MOUSE_OFF, USUAL_MODES};
use crate::tui::shell::event::Event;

/// The line settings that the shell had.
static SETTINGS: OnceLock<libc::termios> = OnceLock::new();

/// Starts the threads that sleep until a signal or a hangup. Both are needed: once the terminal is
/// gone, crossterm's `read` spins without returning, and SIGHUP may never come.
pub fn watch(events: &Sender<Event>) -> io::Result<()> {
    guard_against_abort()?;
    // A limit on processor time sends SIGXCPU, and batch systems warn with SIGUSR1 or SIGUSR2.
    let endings = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGXCPU, SIGUSR1, SIGUSR2];
    let mut signals = Signals::new(endings.into_iter().chain([SIGTSTP, SIGCONT, SIGWINCH]))?;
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

/// An abort, as after a stack overflow, runs no destructor.
fn guard_against_abort() -> io::Result<()> {
    let abort = || {
        release_at_once();
        let _ = signal_hook::low_level::emulate_default_handler(SIGABRT);
    };
    // SAFETY: all zeros is a valid `termios`, and the pointer is to a live one. The handler makes only
    // calls that are allowed in one.
    unsafe {
        let mut settings: libc::termios = std::mem::zeroed();
        if libc::tcgetattr(libc::STDOUT_FILENO, &mut settings) == 0 {
            let _ = SETTINGS.set(settings);
        }
        signal_hook::low_level::register(SIGABRT, abort).map(drop)
    }
}

/// Gives the terminal back, if the workbench has it, for a process that must end on the spot.
/// It neither allocates nor takes a lock.
pub fn release_at_once() {
    let Some(settings) = SETTINGS.get().filter(|_| IS_TAKEN.swap(false, Ordering::SeqCst)) else { return };
    // SAFETY: the pointers are to a live `termios`, and to bytes of the given length.
    unsafe {
        libc::tcsetattr(libc::STDOUT_FILENO, libc::TCSANOW, settings);
        for bytes in [MOUSE_OFF, USUAL_MODES] {
            libc::write(libc::STDOUT_FILENO, bytes.as_ptr().cast(), bytes.len());
        }
    }
}

/// Sleeps until the other side of standard output, a terminal or a pipe, closes. False if the system cannot tell.
pub fn wait_for_hangup() -> bool {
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
