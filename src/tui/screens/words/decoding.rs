//! Decodes the received word in rounds of growing patience, so that a hard word soon has a best so far.

use std::cmp::Reverse;
use std::sync::Arc;
use std::time::Duration;

use super::setup::Setup;
use super::transmission::{Transmission, Weighed};
use super::{Trial, Words, channel, prepare};
use crate::algebra::decode::{Decoder, Decoding, Ending};
use crate::algebra::{Control, Error, Vector};
use crate::report::decoding::{self as report, Step};
use crate::tui::context::{Context, Derived};
use crate::worker::{Failure, Lane, LaneKind, Outcome};

/// For the first round. A frame waits a moment for it, so that the rows do not flicker.
const QUICK_LANE: Lane = Lane::new("quick decoding", LaneKind::Brief);
pub const SLOW_LANE: Lane = Lane::new("decoding", LaneKind::Endless);

/// The time of each round. The last one runs only when it is asked for.
const ROUNDS: [Duration; 4] =
    [Duration::from_millis(100), Duration::from_secs(1), Duration::from_secs(10), Duration::MAX];
const ASKED_ROUND: usize = ROUNDS.len() - 1;
/// No steps are kept if a word for each digit would have more bits.
const MAX_STEP_BITS: u64 = 1 << 28;

pub struct Decoded {
    pub decoding: Decoding,
    pub codeword: Weighed,
    pub correction: Weighed,
    pub message: Weighed,
    /// Another codeword that is as near.
    pub rival: Option<Weighed>,
    pub steps: Vec<ShownStep>,
    /// How it is proved, or why it is not.
    pub reason: String,
}

pub struct ShownStep {
    pub step: Step,
    /// What has been found of the error.
    pub correction: Weighed,
    /// The received word less that.
    pub corrected: Weighed,
}

pub struct State {
    pub best: Option<Decoded>,
    pub failure: Option<Failure>,
    pub syndrome: Derived<(), Weighed>,
    /// The index of the step on show; `None` for the result.
    pub step: Option<usize>,
    /// The round that is under way or due.
    round: Option<usize>,
    /// Steps that were asked for before there were any.
    steps_ahead: usize,
}

impl Default for State {
    fn default() -> Self {
        Self { best: None, failure: None, syndrome: Derived::default(), step: None, round: Some(0), steps_ahead: 0 }
    }
}

impl State {
    pub fn is_searching(&self) -> bool {
        self.round.is_some()
    }

    pub fn shown_step(&self) -> Option<&ShownStep> {
        self.best.as_ref()?.steps.get(self.step?)
    }

    fn step_forward(&mut self) {
        let count = self.best.as_ref().map_or(0, |best| best.steps.len());
        self.step = Some(self.step.map_or(0, |step| step + 1)).filter(|&step| step < count);
    }

    fn finish_round(&mut self, Round { decoded, was_stopped }: Round) {
        let ran_out = decoded.as_ref().is_none_or(|decoded| decoded.decoding.ending == Ending::Stopped);
        self.round = self.round.map(|round| round + 1).filter(|&round| ran_out && !was_stopped && round < ASKED_ROUND);
        // A round starts afresh, so one that is stopped early may know less than the one before.
        let merit = |Decoded { decoding, .. }: &Decoded| (Reverse(decoding.distance.clone()), decoding.lower.clone());
        if decoded.as_ref().map(merit) >= self.best.as_ref().map(merit) {
            self.best = decoded;
        }
        for _ in 0..std::mem::take(&mut self.steps_ahead) {
            self.step_forward();
        }
    }
}

struct Round {
    /// `None` if it ended before it had a codeword.
    decoded: Option<Decoded>,
    /// By the user, and not by its time limit.
    was_stopped: bool,
}

fn decode(decoder: &Decoder, sent: &Transmission, control: &Control) -> Outcome<Option<Decoded>> {
    let (received, ring) = (sent.arrived.word(), sent.arrived.word().ring());
    let step_bits = (received.len() as u64 * ring.modulus().bits().max(64)).saturating_mul(ring.a().into());
    let facts = match report::Decoded::new(decoder, sent.arrived.clone(), control, step_bits <= MAX_STEP_BITS) {
        Err(Error::Cancelled) => return Ok(None),
        facts => facts?,
    };
    let (reason, report::Decoded { decoding, steps, .. }) = (facts.reason(), facts);
    let weighed = |word: &Vector| Weighed::new(word.clone(), decoder.metric());
    let shown = |step: Step| ShownStep {
        correction: weighed(&step.error),
        corrected: weighed(&received.minus(&step.error)),
        step,
    };
    // A stop must not lose what it leaves.
    Control::new().run(|| {
        Ok(Some(Decoded {
            codeword: weighed(&decoding.codeword),
            correction: weighed(&decoding.error),
            message: weighed(&decoding.message),
            rival: decoding.other.as_ref().map(weighed),
            steps: steps.into_iter().map(shown).collect(),
            reason,
            decoding,
        }))
    })
}

fn run_round(setup: &Setup, sent: &Transmission, round: usize, threads: usize, control: &Control) -> Outcome<Round> {
    let decoded = if round == ASKED_ROUND {
        let patient = Decoder::new(setup.decoder.code(), setup.decoder.metric())?.patience(Duration::MAX);
        decode(&patient.threads(threads), sent, control)
    } else {
        decode(&setup.decoder, sent, &control.with_time_limit(ROUNDS[round]))
    };
    Ok(Round { decoded: decoded?, was_stopped: control.is_cancelled() })
}

pub fn refresh(trial: &mut Trial, cx: &mut Context) {
    let (setup, sent) = (Arc::clone(&trial.setup), Arc::clone(&trial.sent));
    trial.decoding.syndrome.refresh(cx, "syndrome", (), move |()| {
        Ok(Weighed::new(setup.decoder.syndrome(sent.arrived.word())?, setup.decoder.metric()))
    });
    let is_busy = cx.jobs.is_busy(QUICK_LANE) || cx.jobs.is_busy(SLOW_LANE);
    let Some(round) = trial.decoding.round.filter(|_| !is_busy) else { return };
    let (setup, sent, threads) = (Arc::clone(&trial.setup), Arc::clone(&trial.sent), cx.settings().threads);
    cx.run_for(
        if round == 0 { QUICK_LANE } else { SLOW_LANE },
        move |job| run_round(&setup, &sent, round, threads, job.control()),
        |words: &mut Words, _, outcome| {
            let Some(Trial { decoding, .. }) = &mut words.trial else { return };
            match outcome {
                Ok(round) => decoding.finish_round(round),
                Err(failure) => (decoding.round, decoding.failure) = (None, Some(failure)),
            }
        },
    );
}

pub fn abandon(cx: &mut Context) {
    cx.jobs.abandon(QUICK_LANE);
    cx.jobs.abandon(SLOW_LANE);
}

/// Forgets all about the word that was received before.
pub fn start_over(trial: &mut Trial, cx: &mut Context) {
    abandon(cx);
    trial.decoding = State::default();
}

pub fn toggle(words: &mut Words, cx: &mut Context) {
    let Some(Trial { decoding, .. }) = prepare(words, cx) else { return };
    cx.reveal_pane(channel::PANE.title);
    if cx.jobs.is_busy(SLOW_LANE) {
        cx.jobs.stop(SLOW_LANE);
    } else if decoding.best.as_ref().is_some_and(|best| best.decoding.is_settled()) {
        cx.say("This decoding is proved.");
    } else {
        abandon(cx);
        decoding.failure = None;
        decoding.round = Some(ASKED_ROUND);
    }
}

/// After the last step comes the result.
pub fn next_step(words: &mut Words, cx: &mut Context) {
    let Some(Trial { decoding, .. }) = prepare(words, cx) else { return };
    cx.reveal_pane(channel::PANE.title);
    match &decoding.best {
        Some(best) if best.steps.is_empty() && best.correction.word.is_zero() => cx.say("There is nothing to correct."),
        Some(best) if best.steps.is_empty() => cx.warn("The steps of this decoding are too large to keep."),
        Some(_) => decoding.step_forward(),
        None => decoding.steps_ahead += 1,
    }
}

pub fn previous_step(words: &mut Words, cx: &mut Context) {
    let Some(Trial { decoding, .. }) = prepare(words, cx) else { return };
    cx.reveal_pane(channel::PANE.title);
    let count = decoding.best.as_ref().map_or(0, |best| best.steps.len());
    decoding.step = decoding.step.unwrap_or(count).min(count).checked_sub(1);
}
