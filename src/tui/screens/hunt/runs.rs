//! Starts and stops the hunt, takes its reports, and says how far it is.

use std::sync::Arc;
use std::time::{Duration, Instant};

use num_bigint::BigUint;

use super::{Hunting, plan, shown};
use crate::algebra::Control;
use crate::explore::hunt::{Ending, HuntLimits, HuntProgress, Hunter};
use crate::notation::counted;
use crate::store::MAX_FILE_BYTES;
use crate::tui::canvas::Tone;
use crate::tui::context::{Context, HuntPlan, KeptHunt, Update};
use crate::tui::widgets::text::{duration, rounded};
use crate::worker::{Failure, Job, Lane, LaneKind, Outcome};

pub const LANE: Lane = Lane::new("hunt", LaneKind::Resumable);

/// The time between two reports. Each may change the whole table, so this bounds the output.
const TICK: Duration = Duration::from_millis(500);
const FIRST_REPORT: Duration = Duration::from_millis(100);
/// What all finds together may take of a session's file, which must never grow too large to be saved.
const ROOM_FOR_FINDS: usize = MAX_FILE_BYTES / 4 * 3;

/// The hunt that runs, which need not be the one on show.
fn running<'a>(hunting: &Hunting, cx: &'a Context) -> Option<&'a KeptHunt> {
    cx.work.hunts().of(hunting.running.as_ref().filter(|_| cx.jobs.is_busy(LANE))?)
}

/// Whether the hunt on show runs.
pub fn is_running(hunting: &Hunting, cx: &Context) -> bool {
    cx.jobs.is_busy(LANE) && hunting.running == Some(plan(cx).spec)
}

pub fn toggle(hunting: &mut Hunting, cx: &mut Context) {
    let plan = plan(cx);
    if is_running(hunting, cx) {
        cx.jobs.stop(LANE);
    } else if let Err(refusal) = plan.spec.validate() {
        cx.warn(format!("Not started: {refusal}."));
    } else if let Some(reason) = shown(cx).and_then(|hunt| why_it_is_over(hunt, &plan.limits, cx)) {
        cx.say(reason);
    } else {
        start(hunting, cx);
    }
}

/// Why another run under `limits` would end at once.
fn why_it_is_over(hunt: &KeptHunt, limits: &HuntLimits, cx: &Context) -> Option<String> {
    let reaches = |target: &BigUint| hunt.rows.iter().any(|find| find.bounds().lower >= *target);
    if hunt.progress.ending() == Some(Ending::Exhausted) {
        Some("The hunt is exhausted: none of its codes is better than the find of its type.".to_owned())
    } else if limits.target.as_ref().is_some_and(reaches) {
        Some(format!("A find reaches the target; {} sets another.", cx.key_for("hunt-target")))
    } else {
        let is_spent = limits.candidates.is_some_and(|limit| limit <= hunt.progress.candidates());
        is_spent.then(|| "It has tried all its candidates; allow it more in Parameters.".to_owned())
    }
}

/// Goes on from the finds of the parameters on show, in place of any hunt that runs.
pub fn start(hunting: &mut Hunting, cx: &mut Context) {
    let plan = plan(cx);
    let hunt = match shown(cx) {
        Some(hunt) => {
            let progress = HuntProgress::resumed(hunt.progress.finds.clone(), hunt.progress.candidates());
            KeptHunt { plan: plan.clone(), progress: progress.into(), ..hunt.clone() }
        }
        None => KeptHunt::new(plan.clone(), HuntProgress::default(), Arc::default()),
    };
    let hunts = cx.work.hunts_mut();
    let others = hunts.kept().iter().filter(|other| other.plan.spec != plan.spec);
    let room = ROOM_FOR_FINDS.saturating_sub(others.map(KeptHunt::bytes).sum());
    hunts.keep(hunt.clone());
    hunts.plan = Some(plan.clone());
    hunting.running = Some(plan.spec);
    let run = Run { hunt, room, threads: cx.settings().threads };
    let work = move |job: &Job<Update>| {
        let report = |hunt| job.stream(Box::new(|cx: &mut Context| cx.work.hunts_mut().keep(hunt)));
        let outcome = job.control().run(|| run.go(job.control(), &report));
        if job.control().is_cancelled() { Ok(Ending::Stopped) } else { outcome }
    };
    cx.run(LANE, work, finish);
}

struct Run {
    hunt: KeptHunt,
    /// The bytes that its finds may take in a session.
    room: usize,
    threads: usize,
}

impl Run {
    fn go(&self, control: &Control, report: &dyn Fn(KeptHunt)) -> Outcome<Ending> {
        let HuntPlan { spec, limits } = &self.hunt.plan;
        let send = |progress: &HuntProgress| {
            let hunt = KeptHunt::new(self.hunt.plan.clone(), progress.clone(), self.hunt.rejected.clone());
            if hunt.bytes() > self.room {
                return Err(Failure::of(
                    "a session holds no more finds. Choose one type, delete a hunt, or use hensel hunt --out FILE",
                ));
            }
            report(hunt);
            Ok(())
        };
        let mut due = Instant::now() + FIRST_REPORT;
        let mut send_if_due = |progress: &HuntProgress| {
            if Instant::now() < due {
                return Ok(());
            }
            due = Instant::now() + TICK;
            send(progress)
        };
        let (limits, earlier) = (HuntLimits { threads: self.threads, ..limits.clone() }, (*self.hunt.progress).clone());
        let last = Hunter::run(spec, &limits, earlier, control, &mut send_if_due)?;
        send(&last)?;
        Ok(last.ending().unwrap_or(Ending::Stopped))
    }
}

/// A hunt that ends behind another screen says so.
fn finish(cx: &mut Context, outcome: Outcome<Ending>) {
    match outcome {
        Ok(ending) if ending == Ending::Stopped || cx.screen().title == super::OUTLINE.title => {}
        Ok(ending) => cx.say(format!("The hunt has ended: {}. {} shows it.", describe(ending).0, cx.key_for("hunt"))),
        Err(failure) => cx.warn(format!("The hunt has stopped: {failure}.")),
    }
}

fn describe(ending: Ending) -> (&'static str, Tone) {
    match ending {
        Ending::Exhausted => ("exhausted", Tone::Good),
        Ending::TargetReached => ("target reached", Tone::Good),
        Ending::LimitReached => ("limit reached", Tone::Strong),
        Ending::Unsettled => ("all tried, not all settled", Tone::Open),
        Ending::Stopped => ("stopped", Tone::Open),
    }
}

pub fn tried(hunt: &KeptHunt) -> String {
    counted(rounded(hunt.progress.candidates() as f64), "candidate")
}

/// What the header says of a hunt that runs behind another screen.
pub fn badge(hunting: &Hunting, cx: &Context) -> Option<String> {
    running(hunting, cx).map(|hunt| rounded(hunt.progress.candidates() as f64))
}

/// How the hunt on show stands.
pub struct Status {
    pub state: &'static str,
    pub tone: Tone,
    /// It goes on from the state, with its own punctuation.
    pub details: String,
}

pub fn status(hunting: &Hunting, cx: &Context) -> Status {
    let (key, is_running) = (cx.key_for("hunt-run"), is_running(hunting, cx));
    let instead = if !is_running && running(hunting, cx).is_some() { " in place of the hunt that runs" } else { "" };
    let Some(hunt) = shown(cx) else {
        let details = if hunting.validity.has_failed() { String::new() } else { format!("; {key} starts{instead}") };
        return Status { state: "not started", tone: Tone::Strong, details };
    };
    let (state, tone) = match hunt.progress.ending() {
        _ if is_running => ("hunting", Tone::Open),
        ending => describe(ending.unwrap_or(Ending::Stopped)),
    };
    let mut details = format!(": {}", tried(hunt));
    let elapsed = hunt.progress.elapsed();
    if !elapsed.is_zero() && instead.is_empty() {
        details += &format!(", {}/s for {}", rounded(hunt.progress.candidates_per_second()), duration(elapsed));
    }
    if is_running {
        details += &format!("; {key} stops");
    } else if why_it_is_over(hunt, &plan(cx).limits, cx).is_none() {
        details += &format!("; {key} goes on{instead}");
    }
    Status { state, tone, details }
}
