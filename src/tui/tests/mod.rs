//! The workbench without a terminal: keys go in, and frames come out as text.

mod behaviour;
mod command_list;
mod crash;
mod export;
mod hunt;
mod lift;
mod manual;
mod mathematics;
mod quick;
mod random;
mod records;
mod rings;
mod screens;
mod survey;
mod theorems;
mod words;

use std::any::{Any, TypeId};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode};
use itertools::Itertools;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::context::{Context, Settings, Update};
use super::keys::Key;
use super::shell::app::App;
use super::shell::workspace::{self, Snapshot};
use super::shell::{commands, frame};
use crate::algebra::{Exponent, Twist};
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

fn blocks(p: u64, a: u32, n: usize, generator: &str) -> CodeSpec {
    CodeSpec { source: Source::Blocks(vec![generator.to_owned()]), ..spec(p, a, n, "") }
}

fn twisted(twist: i64, spec: CodeSpec) -> CodeSpec {
    CodeSpec { ring: RingSpec { twist: Twist::new(twist), ..spec.ring }, ..spec }
}

fn by_rows() -> CodeSpec {
    let rows = [[0, 2, 0, 2, 0], [0, 1, 1, 3, 2], [0, 3, 1, 1, 2]].map(|row| row.map(Into::into).to_vec());
    CodeSpec::new(RingSpec::default(), Source::Rows(rows.to_vec()))
}

fn settings(ascii: bool) -> Settings {
    let keymap = commands::keymap([]).unwrap();
    Settings { keymap, theme: Theme::Dark, ascii, threads: 1, keeps_recovery_files: false, quick_search: None }
}

/// The state of the screen of type `S`, and the context.
fn parts<S: Any>(app: &App) -> (&S, &Context) {
    (app.workspace.screens.state(TypeId::of::<S>()).downcast_ref().unwrap(), &app.cx)
}

fn text_of(frame: &Buffer) -> String {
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
        Self::under(settings(ascii), session)
    }

    /// Other benches show no quick distances, which depend on the speed of the machine.
    fn searching_unasked(session: Session, time: Duration) -> Self {
        Self::under(Settings { quick_search: Some(time), ..settings(false) }, session)
    }

    fn under(settings: Settings, session: Session) -> Self {
        let (sender, reports) = mpsc::channel();
        let mut app = App::new(settings, Worker::new(move |report| drop(sender.send(report))));
        workspace::launch(&mut app.cx, session, None, |_, _| ());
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
        self.app.cx.resize(Rect::new(0, 0, width, height));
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

    fn paste(&mut self, text: &str) -> &mut Self {
        self.send(Event::Paste(text.to_owned()))
    }

    fn enter(&mut self, text: &str) -> &mut Self {
        text.chars().fold(self, |bench, c| bench.send(Key::plain(KeyCode::Char(c)).event())).press("Enter")
    }

    /// Waits for reports until the screen satisfies `done`.
    fn until(&mut self, done: impl Fn(&str) -> bool) -> &mut Self {
        self.wait(|app| done(&text_of(&frame::draw(app).frame)))
    }

    fn finish_search(&mut self) -> &mut Self {
        self.wait(|app| app.cx.jobs.busy_lanes().next().is_none())
    }

    /// Whether a long job is under way.
    fn is_working(&self) -> bool {
        self.app.cx.jobs.busy_lanes().any(|lane| lane.is_endless())
    }

    /// What saving would write.
    fn session(&self) -> Session {
        Snapshot::of(&self.app.workspace, &self.app.cx).session()
    }

    fn screen(&self) -> String {
        text_of(&frame::draw(&self.app).frame)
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
        assert_eq!(self.app.cx.style().ideal_label(self.app.cx.work.ideal().unwrap()), label);
        self
    }
}
