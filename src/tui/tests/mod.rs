//! The workbench without a terminal: keys go in, and frames come out as text.

mod behaviour;
mod crash;
mod export;
mod lift;
mod manual;
mod mathematics;
mod random;
mod screens;
mod survey;
mod theorems;

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode};
use itertools::Itertools;
use ratatui::layout::Rect;

use super::app::{App, Settings, Update};
use super::keymap::{Key, Keymap};
use super::{files, frame};
use crate::algebra::Exponent;
use crate::store::{CodeSpec, RingSpec, Session, Source, Theme};
use crate::worker::{Report, Worker};

const PATIENCE: Duration = Duration::from_secs(120);

struct Bench {
    app: App,
    reports: Receiver<Report<Update>>,
}

fn spec(p: u64, a: impl Into<Exponent>, n: usize, generator: &str) -> CodeSpec {
    let ring = RingSpec { p, a: a.into(), n, ..RingSpec::default() };
    CodeSpec::new(ring, Source::Generators(vec![generator.to_owned()]))
}

fn by_rows() -> CodeSpec {
    let rows = [[0, 2, 0, 2, 0], [0, 1, 1, 3, 2], [0, 3, 1, 1, 2]].map(|row| row.map(Into::into).to_vec());
    CodeSpec::new(RingSpec::default(), Source::Rows(rows.to_vec()))
}

fn text_of(app: &App) -> String {
    let frame = frame::draw(app).frame;
    let rows = frame.content.chunks(usize::from(frame.area.width).max(1));
    rows.map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned()).join("\n")
}

impl Bench {
    fn new(spec: CodeSpec) -> Self {
        Self::with(Session::new(spec), false)
    }

    /// The lifted Hamming code in the paper's ring.
    fn hamming() -> Self {
        Self::new(spec(2, 2, 7, "f1"))
    }

    fn with(session: Session, ascii: bool) -> Self {
        let (sender, reports) = mpsc::channel();
        let settings = Settings { keymap: Keymap::new([]).unwrap(), theme: Theme::Dark, ascii, threads: 1 };
        let mut app = App::new(settings, Worker::new(move |report| drop(sender.send(report))));
        files::launch(&mut app, session, None, |_| ());
        let mut bench = Self { app, reports };
        bench.resize(80, 24);
        bench
    }

    fn wait(&mut self, done: impl Fn(&App) -> bool) -> &mut Self {
        loop {
            self.app.refresh();
            if done(&self.app) {
                return self;
            }
            self.app.receive(self.reports.recv_timeout(PATIENCE).expect("a job reports"));
        }
    }

    fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.app.area = Rect::new(0, 0, width, height);
        self.wait(App::is_settled)
    }

    /// Applies the event at once, whatever jobs are under way.
    fn interject(&mut self, event: Event) {
        let now = Instant::now();
        self.app.queue(event, now);
        self.app.take_input(now + PATIENCE);
    }

    fn send(&mut self, event: Event) -> &mut Self {
        self.interject(event);
        self.wait(App::is_settled)
    }

    /// Presses keys by their names, separated by spaces.
    fn press(&mut self, keys: &str) -> &mut Self {
        keys.split(' ').fold(self, |bench, name| bench.send(Key::parse(name).expect("a key").event()))
    }

    fn enter(&mut self, text: &str) -> &mut Self {
        text.chars().fold(self, |bench, c| bench.send(Key::plain(KeyCode::Char(c)).event())).press("Enter")
    }

    /// Waits for reports until the screen satisfies `done`.
    fn until(&mut self, done: impl Fn(&str) -> bool) -> &mut Self {
        self.wait(|app| done(&text_of(app)))
    }

    fn finish_search(&mut self) -> &mut Self {
        self.wait(|app| app.jobs.busy_lanes().next().is_none())
    }

    fn screen(&self) -> String {
        text_of(&self.app)
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.screen().contains(text), "{text:?} is not on the screen:\n{}", self.screen());
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(!self.screen().contains(text), "{text:?} is on the screen:\n{}", self.screen());
        self
    }

    #[track_caller]
    fn is_at(&mut self, label: &str) -> &mut Self {
        assert_eq!(self.app.style.label(self.app.work.ideal().unwrap().exponents()), label);
        self
    }
}
