//! A pseudo-terminal with an emulator behind it.

use std::fs;
use std::io::{Read, Write};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use tempfile::TempDir;

pub const HENSEL: &str = env!("CARGO_BIN_EXE_hensel");
/// Half rate at length 127: no search ends.
pub const ENDLESS: [&str; 6] = ["-q", "4", "-n", "127", "--gen", "f1 f2 f4 f7 f8 f11 f13 f14 f17"];
const PATIENCE: Duration = Duration::from_secs(90);

/// Waits until `done` holds, and tells whether it did.
pub fn eventually(mut done: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !done() {
        if start.elapsed() > PATIENCE {
            return false;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    true
}

/// A folder that is the working directory, and holds the settings and the state.
pub struct Home(TempDir);

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    /// The texts of the files with this ending in a folder of the state.
    pub fn state_files(&self, folder: &str, ending: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path("state/hensel").join(folder)).into_iter().flatten().flatten();
        let files = entries.map(|entry| entry.path()).filter(|path| path.extension() == Some(ending.as_ref()));
        files.filter_map(|path| fs::read_to_string(path).ok()).collect()
    }

    pub fn recovery_files(&self) -> Vec<String> {
        self.state_files("recovery", "toml")
    }

    pub fn has_kept_the_search(&self) -> bool {
        self.recovery_files().iter().any(|file| file.contains("witness"))
    }

    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> CommandBuilder {
        let mut command = CommandBuilder::new(program.as_ref());
        command.args(arguments);
        command.cwd(self.0.path());
        command.env_clear();
        command.env("PATH", std::env::var_os("PATH").unwrap_or("/usr/bin:/bin".into()));
        command.env("HOME", self.0.path());
        command.env("XDG_STATE_HOME", self.path("state"));
        command.env("XDG_CONFIG_HOME", self.path("config"));
        command.env("LC_ALL", "C.UTF-8");
        command.env("TERM", "xterm");
        command
    }

    /// The workbench after a line of shell, such as one that sets a limit.
    pub fn start_after(&self, line: &str, arguments: &[&str]) -> Terminal {
        let script = format!("{line}; exec \"$0\" \"$@\"");
        Terminal::browsing(self.command("sh", &[&["-c", &script, HENSEL], arguments].concat()))
    }

    /// The workbench on a terminal that does not control it, and so sends no SIGHUP.
    pub fn start_without_sighup(&self, arguments: &[&str]) -> Terminal {
        let mut command = self.command(HENSEL, arguments);
        command.set_controlling_tty(false);
        Terminal::browsing(command)
    }

    pub fn start(&self, arguments: &[&str]) -> Terminal {
        Terminal::browsing(self.command(HENSEL, arguments))
    }
}

pub struct Display {
    pub emulator: vt100::Parser,
    pub bytes: Vec<u8>,
    /// Makes the reader let go of the terminal at its next read.
    unplugged: bool,
    stalled: bool,
}

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Option<Box<dyn MasterPty + Send>>,
    keyboard: Option<fs::File>,
    pub display: Arc<Mutex<Display>>,
}

fn cells(count: u16) -> NonZero<u16> {
    NonZero::new(count).unwrap()
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, pixel_width: 0, pixel_height: 0 }
}

impl Terminal {
    pub fn new(command: CommandBuilder) -> Self {
        let pair = native_pty_system().openpty(size(80, 24)).unwrap();
        let child = pair.slave.spawn_command(command).unwrap();
        let display = Display {
            emulator: vt100::Parser::new(cells(24), cells(80), 0),
            bytes: Vec::new(),
            unplugged: false,
            stalled: false,
        };
        let (display, mut reader) = (Arc::new(Mutex::new(display)), pair.master.try_clone_reader().unwrap());
        let shared = Arc::clone(&display);
        std::thread::spawn(move || {
            let mut chunk = [0; 8192];
            while let Ok(count @ 1..) = reader.read(&mut chunk) {
                eventually(|| !shared.lock().unwrap().stalled);
                let mut display = shared.lock().unwrap();
                display.emulator.process(&chunk[..count]);
                display.bytes.extend(&chunk[..count]);
                if display.unplugged {
                    return;
                }
            }
        });
        Self { child, keyboard: Some(keyboard(&*pair.master)), master: Some(pair.master), display }
    }

    fn browsing(command: CommandBuilder) -> Self {
        let mut terminal = Self::new(command);
        terminal.shows("Distance");
        terminal
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn text(&self) -> String {
        self.display.lock().unwrap().emulator.screen().contents()
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.display.lock().unwrap().bytes.clone()
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, done: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        let happened = eventually(|| done(self.display.lock().unwrap().emulator.screen()));
        assert!(happened, "waited in vain for {what}:\n{}", self.text());
        self
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.until(text, |screen| screen.contents().contains(text))
    }

    #[track_caller]
    pub fn hides(&mut self, text: &str) -> &mut Self {
        self.until(&format!("{text} to go"), |screen| !screen.contents().contains(text))
    }

    /// Waits until Lift has proved every level. On a busy machine its unasked rounds may not be enough.
    #[track_caller]
    pub fn proves_every_level(&mut self) -> &mut Self {
        const DONE: &str = "Every distance is proved";
        self.until("the unasked rounds to end", |screen| {
            [DONE, "d goes on"].iter().any(|text| screen.contents().contains(text))
        });
        if self.text().contains(DONE) { self } else { self.press("d").shows(DONE) }
    }

    /// Waits for the terminal to be as the shell expects it.
    #[track_caller]
    pub fn is_sane(&mut self) -> &mut Self {
        self.until("the usual modes", |screen| {
            !(screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste())
        })
    }

    pub fn is_raw(&self) -> bool {
        self.master.as_ref().unwrap().get_termios().unwrap().local_flags.bits() & libc::ICANON == 0
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        // The emulator has no empty screen, and output for the old size may still come.
        self.display.lock().unwrap().emulator.screen_mut().set_size(cells(rows.max(24)), cells(columns.max(80)));
        self.master.as_ref().unwrap().resize(size(columns, rows)).unwrap();
        self
    }

    /// Stops taking output, as a link that hangs does.
    pub fn stall(&mut self) -> &mut Self {
        self.display.lock().unwrap().stalled = true;
        self
    }

    /// Closes our side, as a link that drops does.
    pub fn hang_up(&mut self) -> &mut Self {
        self.display.lock().unwrap().unplugged = true;
        self.press("\x0c");
        self.master = None;
        self.keyboard = None;
        self
    }

    pub fn id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn signal(&mut self, name: &str) -> &mut Self {
        assert!(Command::new("sh").args(["-c", &format!("kill -{name} {}", self.id())]).status().unwrap().success());
        self
    }

    #[track_caller]
    pub fn exit_code(&mut self) -> u32 {
        assert!(eventually(|| self.child.try_wait().unwrap().is_some()), "it did not end:\n{}", self.text());
        self.child.wait().unwrap().exit_code()
    }
}

/// The library's own writer types a line break and an end-of-file when it is dropped.
#[allow(unsafe_code)]
fn keyboard(master: &dyn MasterPty) -> fs::File {
    // SAFETY: `master` keeps the descriptor open while it is borrowed to be duplicated.
    let descriptor = unsafe { std::os::fd::BorrowedFd::borrow_raw(master.as_raw_fd().unwrap()) };
    descriptor.try_clone_to_owned().unwrap().into()
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.display.lock().unwrap_or_else(std::sync::PoisonError::into_inner).stalled = false;
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
        }
    }
}
