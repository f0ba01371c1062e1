//! The Words screen: a message is encoded, disturbed and decoded, above the lightest words of the code.

mod channel;
mod columns;
mod decoding;
mod editor;
mod edits;
mod lightest;
mod noise;
mod setup;
mod transmission;
mod verdict;

use std::sync::Arc;

use num_bigint::BigUint;
use ratatui::layout::{Constraint, Layout, Rect};

use self::setup::{Setup, Spelled};
use self::transmission::{Row, Transmission};
use super::Screen;
use crate::algebra::{CodeId, Metric};
use crate::store::{View, WordsView};
use crate::tui::canvas::{Canvas, Scroll, Tone};
use crate::tui::context::{Context, Derived, Outline, Weighing, Work, command};
use crate::tui::widgets::{choices, go_to};

#[rustfmt::skip]
static OUTLINE: Outline = Outline {
    title: "Words",
    panes: &[&channel::PANE, &lightest::PANE],
    first_focus: 0,
    absent: |work| if work.base().is_p_adic() { vec![lightest::PANE.title] } else { Vec::new() },
    layout,
    weighing: Weighing::of_selection,
    commands: &[
        command("decoding-step", "Space", "step", "Go through the decoding, one step at a time", |cx| cx.update(decoding::next_step)).giving_way(),
        command("decoding-step-back", "p Backspace", "", "Go back one step of the decoding", |cx| cx.update(decoding::previous_step)).giving_way(),
        command("decoding-run", "d", "", "Stop a slow decoding, or let it search without a limit", |cx| cx.update(decoding::toggle)).giving_way(),
        command("words-metric", "m", "metric", "Choose the next metric", choices::next_metric).giving_way(),
        command("gray-map", "G", "Gray", "Show the words under the Gray map, or plain", |cx| cx.update(columns::switch_gray)).giving_way(),
        command("words-entries", "w", "", "Write the symbols signed or unsigned", |cx| cx.update(columns::switch_signs)).giving_way(),
        command("words-extension", "x", "", "Extend the code: zero-sum, self-dual, or not at all", choices::next_extension).giving_way(),
        command("words-family", "f", "", "Work with the words of a classical code", go_to::pick_family).giving_way(),
    ],
};

#[derive(Default)]
pub struct Words {
    setup: Derived<(CodeId, Metric), Arc<Setup>>,
    trial: Option<Trial>,
    /// The words that the user last made. A trial of their code starts from them.
    spelled: Option<Spelled>,
    /// Whether they belong to the selected code, and so to its session.
    is_spelled_selected: bool,
    row: Row,
    /// The position of the cursor in the words of both panes.
    place: usize,
    columns: Scroll,
    is_gray: bool,
    is_signed: bool,
    /// That of a random error; `None` leaves the choice to the code.
    error_weight: Option<BigUint>,
}

/// All that belongs to one code and one metric.
struct Trial {
    setup: Arc<Setup>,
    sent: Arc<Transmission>,
    /// Those before, for undoing; the latest comes last.
    history: Vec<Arc<Transmission>>,
    decoding: decoding::State,
    lightest: lightest::State,
}

impl Screen for Words {
    fn outline(&self) -> &'static Outline {
        &OUTLINE
    }

    fn restore(&mut self, cx: &mut Context, View { words: saved, .. }: &View) {
        self.spelled = (saved.message.is_some() || saved.error.is_some()).then(|| Spelled {
            code: cx.work.selection().clone(),
            message: saved.message.clone(),
            error: saved.error.clone(),
        });
        self.is_spelled_selected = true;
        self.is_gray = saved.gray;
        self.is_signed = saved.signed;
        self.error_weight.clone_from(&saved.error_weight);
    }

    fn save(&self, view: &mut View) {
        let spelled = self.spelled.as_ref().filter(|_| self.is_spelled_selected);
        view.words = WordsView {
            message: spelled.and_then(|spelled| spelled.message.clone()),
            error: spelled.and_then(|spelled| spelled.error.clone()),
            error_weight: self.error_weight.clone(),
            gray: self.is_gray,
            signed: self.is_signed,
        };
    }

    /// The searches run only while their screen is shown.
    fn stop_unwanted_jobs(&mut self, cx: &mut Context) {
        self.is_spelled_selected = self.spelled.as_ref().is_some_and(|spelled| spelled.code == *cx.work.selection());
        let is_outdated = trial(self, cx).is_none();
        if is_outdated || cx.screen().title != OUTLINE.title {
            decoding::abandon(cx);
            cx.jobs.abandon(lightest::LANE);
        }
        if is_outdated {
            self.trial = None;
        }
    }

    fn interrupt(&mut self, cx: &mut Context) -> bool {
        let lanes = [decoding::SLOW_LANE, lightest::LANE];
        let is_working = lanes.iter().any(|&lane| cx.jobs.is_busy(lane));
        for lane in lanes {
            cx.jobs.stop(lane);
        }
        is_working
    }

    fn paste(&mut self, cx: &mut Context, text: &str) -> bool {
        cx.focus_pane(channel::PANE.title);
        edits::read(self, cx, self.row, text.replace('\r', "\n"));
        true
    }
}

fn layout(work: &Work, body: Rect) -> Option<Vec<Rect>> {
    use Constraint::{Fill, Length};
    if work.base().is_p_adic() {
        return None;
    }
    let channel_rows = (channel::LEAST_ROWS + body.height.saturating_sub(21) / 4).min(channel::LEAST_ROWS + 3);
    let boxes: [Rect; 2] = Layout::vertical([Length(channel_rows), Fill(1)]).areas(body);
    (body.width >= 40 && body.height >= channel::LEAST_ROWS + 4).then(|| boxes.to_vec())
}

/// The only way to the words. Those of another code or metric are not given, so they cannot be drawn.
fn trial<'a>(words: &'a Words, cx: &Context) -> Option<&'a Trial> {
    words.trial.as_ref().filter(|trial| trial.setup.is_for_selection(cx))
}

/// The trial of the selection. It is begun if need be, which a large code leaves to a job.
fn prepare<'a>(words: &'a mut Words, cx: &mut Context) -> Option<&'a mut Trial> {
    if trial(words, cx).is_none() {
        let input = (cx.work.selection().clone(), cx.work.metric());
        let spelled = words.spelled.clone().filter(|spelled| spelled.code == input.0);
        let (is_slow, threads) = (setup::is_slow(cx.work.plain()), cx.settings().threads);
        let make = move |(code, metric)| Ok(Arc::new(Setup::new(code, metric, spelled, threads)?));
        words.setup.refresh_in_job_if(is_slow, cx, "decoder", input, make);
        let setup = Arc::clone(words.setup.value()?);
        // Its first words would be out of date for a later trial.
        words.setup.clear();
        decoding::abandon(cx);
        cx.jobs.abandon(lightest::LANE);
        if let Some(cause) = &setup.complaint {
            cx.warn(format!("The saved words are not shown: {cause}"));
        }
        words.place = words.place.min(setup.places() - 1);
        let (sent, history) = (Arc::clone(&setup.first), Vec::new());
        words.trial = Some(Trial { setup, sent, history, decoding: Default::default(), lightest: Default::default() });
    }
    words.trial.as_mut()
}

/// The trial, or else says in `area` why there is none.
fn trial_or_explain<'a>(words: &'a Words, cx: &Context, canvas: &mut Canvas, area: Rect) -> Option<&'a Trial> {
    if cx.work.base().is_p_adic() {
        let [browse, ring, lift] = ["browse", "ring", "lift"].map(|action| cx.key_for(action));
        let text = format!(
            "A p-adic code has infinitely many words. Words are encoded, decoded and listed over Z/p^a.\n\n\
             Choose a finite a: press {browse} for Browse and {ring} to edit the ring, or open a level in Lift ({lift})."
        );
        canvas.notice(area, &text, Tone::Open);
        return None;
    }
    if trial(words, cx).is_none() {
        words.setup.or_explain(canvas, area);
    }
    trial(words, cx)
}
