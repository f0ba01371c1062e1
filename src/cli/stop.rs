//! What stops a command: Ctrl-C, SIGTERM, or a reader that has closed the pipe.

use std::os::fd::AsFd;
use std::os::unix::fs::FileTypeExt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use std::{fs, io, process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};

use super::{Failure, Result};
use crate::algebra::Control;

/// A command that ends this soon after its reader keeps its own messages and exit status.
const GRACE: Duration = Duration::from_millis(200);

/// Exists once the command can wind down by itself.
static SWITCH: OnceLock<Arc<AtomicBool>> = OnceLock::new();
static READER_IS_GONE: AtomicBool = AtomicBool::new(false);

/// A control that Ctrl-C, SIGTERM and a closed pipe cancel from now on, instead of ending the process.
pub(super) fn interruptible() -> Result<Control> {
    let switch = SWITCH.get_or_init(Arc::default);
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(switch))
            .map_err(|error| Failure::input(format!("cannot watch for signals: {error}")))?;
    }
    Ok(Control::from_flag(Arc::clone(switch)))
}

/// Stops the command when its pipe closes. A failed write tells the same, but the next write may be hours away.
pub(super) fn watch_reader() {
    let output = io::stdout().as_fd().try_clone_to_owned().and_then(|output| fs::File::from(output).metadata());
    if !output.is_ok_and(|output| output.file_type().is_fifo()) {
        return;
    }
    let _ = thread::Builder::new().spawn(|| {
        if crate::tui::wait_for_hangup() {
            thread::sleep(GRACE);
            READER_IS_GONE.store(true, Ordering::SeqCst);
            match SWITCH.get() {
                Some(switch) => switch.store(true, Ordering::SeqCst),
                None => process::exit(0),
            }
        }
    });
}

/// Whether the command was stopped by [`watch_reader`], and so has nothing more to say.
pub(super) fn reader_is_gone() -> bool {
    READER_IS_GONE.load(Ordering::SeqCst)
}
