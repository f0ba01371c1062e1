//! What a long command shows while it runs, and the flags that bound it.

use std::cell::Cell;
use std::io;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use clap::builder::RangedU64ValueParser;
use console::Term;
use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle, TermLike};

use super::output;
use crate::algebra::distance::Progress;
use crate::notation::Style;
use crate::store::Config;

const STEPS: u64 = 1000;
/// Set-up that ends sooner than this is not worth a line.
const SET_UP_TICK: Duration = Duration::from_millis(400);

/// The value of `--time-limit`.
pub(super) fn parse_seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let seconds =
        text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0).ok_or("expected seconds, such as 90 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

#[derive(clap::Args)]
pub(super) struct Threads {
    /// Threads to use; 0 means one for each core
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(..=Config::MAX_THREADS as u64))]
    threads: Option<usize>,
}

impl Threads {
    pub(super) fn or_configured(&self, config: &Config) -> usize {
        self.threads.unwrap_or(config.threads)
    }
}

/// A line on standard error, if that is a terminal. Until it is given something to show, it shows how
/// long the set-up has taken. It is erased when dropped.
pub(super) struct SearchBar {
    bar: ProgressBar,
    style: Style,
    set_up: Cell<Option<SetUpClock>>,
}

/// A thread that shows the time so far, until its channel closes.
struct SetUpClock {
    alive: mpsc::Sender<()>,
    thread: JoinHandle<()>,
}

impl SetUpClock {
    fn start(bar: ProgressBar, doing: &'static str) -> Option<Self> {
        let (alive, ended) = mpsc::channel();
        let tick = move || {
            while ended.recv_timeout(SET_UP_TICK) == Err(RecvTimeoutError::Timeout) {
                bar.set_message(format!("{doing}, {} s so far", bar.elapsed().as_secs()));
            }
        };
        Some(Self { alive, thread: thread::Builder::new().spawn(tick).ok()? })
    }
}

impl SearchBar {
    pub(super) fn new(style: Style) -> Self {
        Self::timing(style, "setting up")
    }

    /// One that shows how long it has been `doing` something else than a set-up.
    pub(super) fn timing(style: Style, doing: &'static str) -> Self {
        let look = ProgressStyle::with_template("{prefix} [{bar:20}] {wide_msg}").expect("the template is valid");
        let target = match ProgressDrawTarget::stderr() {
            target if target.is_hidden() => target,
            _ => ProgressDrawTarget::term_like_with_hz(Box::new(WithMargin(Term::buffered_stderr())), 5),
        };
        let bar = ProgressBar::with_draw_target(Some(STEPS), target);
        let bar = bar.with_style(look.progress_chars(style.glyph("█ ", "# ")));
        let set_up = if bar.is_hidden() { None } else { SetUpClock::start(bar.clone(), doing) };
        Self { bar, style, set_up: Cell::new(set_up) }
    }

    pub(super) fn is_hidden(&self) -> bool {
        self.bar.is_hidden()
    }

    fn end_set_up(&self) {
        if let Some(SetUpClock { alive, thread }) = self.set_up.take() {
            drop(alive);
            let _ = thread.join();
        }
    }

    pub(super) fn show(&self, progress: &Progress) {
        let left = progress.time_left.map(|left| format!("about {} left, ", HumanDuration(left))).unwrap_or_default();
        let rate = HumanCount(progress.words_per_second() as u64);
        self.bar.set_prefix(self.style.within(40).bounds(&progress.bounds.lower, &progress.bounds.upper));
        self.show_step(&format!("{left}{rate} words/s, {}", progress.stage), progress.fraction);
    }

    /// For work of which only the share done is known.
    pub(super) fn show_share(&self, what: &'static str, share: f64) {
        self.bar.set_prefix(what);
        let left = Duration::try_from_secs_f64(self.bar.elapsed().as_secs_f64() * (1.0 - share) / share);
        self.show_step(&left.map(|left| format!("about {} left", HumanDuration(left))).unwrap_or_default(), share);
    }

    /// For `count` things, of which this run began at `start` and has reached `done`.
    pub(super) fn show_count(&self, things: &str, start: u64, done: u64, count: u64) {
        if self.bar.is_hidden() {
            return;
        }
        let seconds = self.bar.elapsed().as_secs_f64() * (count - done) as f64 / (done - start) as f64;
        let left = Duration::try_from_secs_f64(seconds).map(|left| format!(", about {} left", HumanDuration(left)));
        let message = format!("{} of {} {things}{}", HumanCount(done), HumanCount(count), left.unwrap_or_default());
        self.show_step(&message, done as f64 / count as f64);
    }

    /// For work in steps of unequal length.
    pub(super) fn show_step(&self, message: &str, share: f64) {
        self.end_set_up();
        self.bar.set_message(message.to_owned());
        self.bar.set_position((share * STEPS as f64) as u64);
    }

    pub(super) fn note(&self, message: &str) {
        self.notes()(message);
    }

    /// The same, for another thread.
    pub(super) fn notes(&self) -> impl Fn(&str) + Send + use<> {
        let (bar, style) = (self.bar.clone(), self.style);
        move |message| bar.suspend(|| output::note(style, message))
    }

    /// Runs `print` with the line out of its way.
    pub(super) fn suspend(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }
}

impl Drop for SearchBar {
    fn drop(&mut self) {
        self.end_set_up();
        self.bar.finish_and_clear();
    }
}

/// A terminal without its last columns. The echo of Ctrl-C lands there; after a full line it would start
/// a new one, and that would be erased in place of ours.
#[derive(Debug)]
struct WithMargin(Term);

impl TermLike for WithMargin {
    fn width(&self) -> u16 {
        self.0.size().1.saturating_sub("^C^C^C".len() as u16).max(1)
    }

    fn move_cursor_up(&self, n: usize) -> io::Result<()> {
        self.0.move_cursor_up(n)
    }

    fn move_cursor_down(&self, n: usize) -> io::Result<()> {
        self.0.move_cursor_down(n)
    }

    fn move_cursor_right(&self, n: usize) -> io::Result<()> {
        self.0.move_cursor_right(n)
    }

    fn move_cursor_left(&self, n: usize) -> io::Result<()> {
        self.0.move_cursor_left(n)
    }

    fn write_line(&self, text: &str) -> io::Result<()> {
        self.0.write_line(text)
    }

    fn write_str(&self, text: &str) -> io::Result<()> {
        self.0.write_str(text)
    }

    fn clear_line(&self) -> io::Result<()> {
        self.0.clear_line()
    }

    fn flush(&self) -> io::Result<()> {
        self.0.flush()
    }
}
