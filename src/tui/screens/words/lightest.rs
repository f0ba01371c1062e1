//! The Lightest pane: the words of the code by ascending weight.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use num_bigint::BigUint;
use ratatui::layout::Rect;

use super::columns::{self, Cell, Columns};
use super::setup::Setup;
use super::transmission::{Row, Weighed};
use super::{Trial, Words, channel, edits, prepare, trial};
use crate::algebra::distance::{ByWeight, Listed};
use crate::algebra::{Error, Vector};
use crate::notation::counted;
use crate::tui::canvas::{Canvas, Scroll, Tone, below};
use crate::tui::context::{Context, Pane, Update, command, update};
use crate::tui::keys::Move;
use crate::worker::{Failure, Job, Lane, LaneKind, Outcome};

#[rustfmt::skip]
pub static PANE: Pane<Words> = Pane {
    title: "Lightest",
    refresh,
    caption,
    draw,
    navigate,
    arrows: |_, _| ["word", "place"],
    commands: &[
        command("take-codeword", "Enter", "as codeword", "Take the marked word as the codeword", |cx| cx.update(|words, cx| take(words, cx, Row::Codeword))).when_focused().giving_way(),
        command("take-error", "E", "as error", "Take the marked word of the list as the error", |cx| cx.update(|words, cx| take(words, cx, Row::Error))).giving_way(),
        command("list-all", "a", "list all", "List all the words, or as many as fit; or stop listing", |cx| cx.update(toggle)).giving_way(),
    ],
};

pub const LANE: Lane = Lane::new("lightest words", LaneKind::Endless);

const UNASKED_WORDS: usize = 1024;
const UNASKED_TIME: Duration = Duration::from_secs(2);
const MAX_BYTES: usize = 64 << 20;
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

pub struct State {
    /// The zero word comes first.
    words: Vec<Weighed>,
    /// Every word that is lighter than this is in the list.
    complete_below: BigUint,
    /// `None` while the list is being made.
    end: Option<End>,
    is_asked: bool,
    cursor: usize,
    scroll: Scroll,
}

enum End {
    AllWords,
    /// There are more words than were wanted.
    Full,
    Stopped,
    Failed(Failure),
}

impl Default for State {
    fn default() -> Self {
        let (words, scroll) = (Vec::new(), Scroll::default());
        Self { words, complete_below: BigUint::ZERO, end: None, is_asked: false, cursor: 1, scroll }
    }
}

impl State {
    fn cursor(&self) -> usize {
        self.cursor.min(self.words.len().saturating_sub(1))
    }
}

pub fn chosen(trial: &Trial) -> Option<&Weighed> {
    trial.lightest.words.get(trial.lightest.cursor())
}

/// Adds the `batch` to the list.
fn send(job: &Job<Update>, batch: Vec<Weighed>, complete_below: BigUint) {
    job.stream(update(move |words: &mut Words, _| {
        if let Some(Trial { lightest, .. }) = &mut words.trial {
            lightest.words.extend(batch);
            lightest.complete_below = complete_below;
        }
    }));
}

fn list(setup: &Setup, is_asked: bool, threads: usize, job: &Job<Update>) -> Outcome<End> {
    let (code, metric) = (setup.decoder.code(), setup.decoder.metric());
    let limbs = setup.ring().modulus().bits().div_ceil(64) as usize;
    let fitting = (MAX_BYTES / (128 + code.length() * if limbs == 1 { 8 } else { 40 + 8 * limbs })).max(2);
    let (wanted, time, threads) =
        if is_asked { (fitting, Duration::MAX, threads) } else { (fitting.min(UNASKED_WORDS), UNASKED_TIME, 1) };
    let (mut batch, mut count, mut complete_below, mut due) = (Vec::new(), 0, BigUint::ZERO, Instant::now());
    let listing = ByWeight { code, metric, max_weight: None, most_wanted: wanted + 1, threads };
    let outcome = listing.run(&job.control().with_time_limit(time), |listed| {
        match listed {
            Listed::Word { word, weight } => {
                complete_below.clone_from(weight);
                count += 1;
                if count > wanted {
                    return ControlFlow::Break(());
                }
                batch.push(Weighed { word, weight: weight.clone() });
            }
            Listed::Searching { from, .. } => complete_below.clone_from(from),
        }
        if Instant::now() >= due {
            send(job, std::mem::take(&mut batch), complete_below.clone());
            due = Instant::now() + REPORT_INTERVAL;
        }
        ControlFlow::Continue(())
    });
    send(job, batch, complete_below);
    match outcome {
        Ok(()) if count > wanted => Ok(End::Full),
        Ok(()) => Ok(End::AllWords),
        Err(Error::Cancelled) => Ok(End::Stopped),
        Err(error) => Err(error.into()),
    }
}

fn refresh(words: &mut Words, cx: &mut Context, _: Rect) {
    let Some(Trial { setup, lightest, .. }) = prepare(words, cx) else { return };
    if lightest.end.is_some() || cx.jobs.is_busy(LANE) {
        return;
    }
    lightest.words.clear();
    lightest.complete_below = BigUint::ZERO;
    let (setup, is_asked, threads) = (Arc::clone(setup), lightest.is_asked, cx.settings().threads);
    let finish = |words: &mut Words, _: &mut Context, outcome: Outcome<End>| {
        if let Some(trial) = &mut words.trial {
            trial.lightest.end = Some(outcome.unwrap_or_else(End::Failed));
        }
    };
    cx.run_for(LANE, move |job| list(&setup, is_asked, threads, job), finish);
}

fn toggle(words: &mut Words, cx: &mut Context) {
    let Some(Trial { lightest, .. }) = prepare(words, cx) else { return };
    cx.reveal_pane(PANE.title);
    match &lightest.end {
        None if lightest.is_asked => cx.jobs.stop(LANE),
        Some(End::AllWords) => cx.say("These are all the words."),
        Some(End::Full) if lightest.is_asked => cx.warn("No more fit here. hensel words --limit all writes them all."),
        Some(End::Failed(failure)) => cx.warn(failure),
        _ => {
            cx.jobs.abandon(LANE);
            lightest.is_asked = true;
            lightest.end = None;
        }
    }
}

fn take(words: &mut Words, cx: &mut Context, row: Row) {
    let Some(word): Option<Vector> = trial(words, cx).and_then(chosen).map(|chosen| chosen.word.clone()) else {
        return cx.warn("No word is listed yet.");
    };
    edits::change(words, cx, move |sent, decoder| sent.with_word(decoder, row, &word.into()));
    cx.reveal_pane(channel::PANE.title);
}

fn navigate(words: &mut Words, cx: &mut Context, movement: Move) {
    let Some(Trial { lightest, setup, .. }) = prepare(words, cx) else { return };
    match movement {
        Move::Left | Move::Right => {
            let length = setup.decoder.code().length();
            words.place = columns::moved(words, words.place, length, movement);
        }
        _ => lightest.cursor = lightest.scroll.moved(lightest.cursor(), movement),
    }
}

fn caption(words: &Words, cx: &Context) -> String {
    let Some(Trial { lightest: state, .. }) = trial(words, cx) else { return String::new() };
    let (count, key) = (counted(state.words.len(), "word"), cx.key_for("list-all"));
    let complete = state.complete_below.clone().max(BigUint::ONE) - 1u32;
    let so_far = format!("{count}, complete to weight {}", cx.style().within(12).number(&complete));
    match &state.end {
        Some(End::AllWords) if state.words.len() == 1 => "the only word".to_owned(),
        Some(End::AllWords) => format!("all {count}"),
        Some(End::Full) if state.is_asked => format!("{so_far}; no more fit"),
        Some(End::Full | End::Stopped) => format!("{so_far}; {key} lists more"),
        Some(End::Failed(_)) => format!("{count} in reach"),
        None if state.is_asked => format!("{so_far}; listing, {key} stops"),
        None if state.words.is_empty() => String::new(),
        None => format!("{so_far}; listing"),
    }
}

fn draw(words: &Words, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let Some(trial) = trial(words, cx) else {
        if cx.pane_area(channel::PANE.title).is_empty() {
            super::trial_or_explain(words, cx, canvas, area);
        }
        return;
    };
    let (state, place) = (&trial.lightest, channel::cursor(words, trial, cx));
    let columns = Columns::new(words, &trial.setup, cx, area, place);
    // Under Channel, its ruler serves both.
    let has_ruler = cx.pane_area(channel::PANE.title).is_empty();
    if has_ruler {
        columns.draw_ruler(cx, canvas, area, place);
    }
    columns.draw_arrows(canvas, area);
    let area = below(area, has_ruler.into());
    let shown = state.scroll.follow(state.cursor(), state.words.len(), area.height.into());
    canvas.more_rows(area, &shown, state.words.len());
    if let Some(End::Failed(failure)) = &state.end {
        canvas.notice(below(area, shown.len() as u16), &failure.0, Tone::Open);
    }
    for (y, i) in shown.enumerate() {
        let (Weighed { word, weight }, is_chosen) = (&state.words[i], i == state.cursor());
        let number = (i + 1).to_string();
        canvas.spans(area, 0, y, &[(if is_chosen { "> " } else { "  " }, Tone::Key), (&number, Tone::Plain)]);
        columns.draw_weight(canvas, area, y, weight);
        let text = |j| if columns.is_gray() { columns.mapped(&word.get(j)) } else { columns.sparse(&word.get(j)) };
        let tone = if is_chosen { Tone::Strong } else { Tone::Plain };
        columns.draw_word(canvas, area, y, word.len(), &|j| Cell { text: text(j), tone, is_marked: false });
        if is_chosen && cx.has_focus(PANE.title) && place < word.len() {
            columns.draw_cursor(canvas, area, y, place, &text(place));
        }
    }
}
