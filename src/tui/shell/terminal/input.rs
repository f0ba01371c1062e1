//! The thread that reads keys. It is never joined: crossterm's `read` may never return.

use std::io;
use std::sync::mpsc::Sender;
use std::thread;
use std::time::Duration;

use crate::tui::shell::event::Event;

pub fn watch(events: Sender<Event>) -> io::Result<()> {
    detach("input", move || {
        loop {
            // crossterm's parser can panic on a report of row or column 0. Later keys must still come.
            let Ok(input) = std::panic::catch_unwind(crossterm::event::read) else { continue };
            let event = match input {
                Ok(crossterm::event::Event::Resize(..)) => Event::Resize,
                Ok(input) => Event::Input(input),
                // It also fails on a live terminal, when it cannot learn the new size.
                Err(_) => {
                    thread::sleep(Duration::from_millis(50));
                    continue;
                }
            };
            if events.send(event).is_err() {
                return;
            }
        }
    })
}

pub fn detach(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().name(name.to_owned()).spawn(work).map(drop)
}
