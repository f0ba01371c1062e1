//! The Distance pane: the search, and what is known of the selected code.

use std::time::Duration;

use num_bigint::BigUint;
use ratatui::layout::Rect;

use super::bookmarks::code_name;
use super::{LONG_TEXT, below, matrix, next_of};
use crate::algebra::distance::{Progress, Search};
use crate::algebra::{Code, Metric};
use crate::notation::Style;
use crate::report::singleton::Singleton;
use crate::store::extension_name;
use crate::tui::app::App;
use crate::tui::derived::Derived;
use crate::tui::screen::Pane;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Canvas, Document, Scroll, ellipsis, width};
use crate::tui::work::{Finding, Selection};
use crate::worker::{Failure, Outcome};

pub static PANE: Pane = Pane {
    title: "Distance",
    refresh,
    caption,
    draw,
    navigate: |app, movement| app.browse.distance.scroll.go(movement),
    arrows: |_| ["scroll", ""],
};
pub const LANE: &str = "search";

const BRIEF_SEARCH: Duration = Duration::from_secs(10);
const NO_DISTANCE: &str = "The zero code has no distance.";

#[derive(Default)]
pub struct State {
    scroll: Scroll,
    /// The latest search, running or not.
    run: Option<Run>,
    /// Whether the selection is the zero code, or why it is no code.
    is_zero: Derived<Selection, bool>,
    singleton: Derived<Selection, Singleton>,
    /// The witness as text. It changes only with the upper bound, or when the search ends.
    witness: Derived<(Selection, Metric, BigUint, bool, Style), String>,
}

struct Run {
    selection: Selection,
    metric: Metric,
    effort: Option<Effort>,
}

/// The part of a report that belongs to one run and is not kept.
struct Effort {
    stage: String,
    fraction: f64,
    words: u64,
    rate: f64,
    elapsed: Duration,
    time_left: Option<Duration>,
}

/// The latest search, if it is of the selected code and metric.
fn own_run(app: &App) -> Option<&Run> {
    app.browse
        .distance
        .run
        .as_ref()
        .filter(|run| run.selection == *app.work.selection() && run.metric == app.work.metric())
}

pub fn toggle(app: &mut App) {
    let (selection, metric) = (app.work.selection().clone(), app.work.metric());
    if app.jobs.is_busy(LANE) && own_run(app).is_some() {
        return match own_run(app).and_then(|run| run.effort.as_ref()) {
            Some(_) => app.jobs.stop(LANE),
            None => app.jobs.abandon(LANE),
        };
    }
    if app
        .work
        .finding(&selection, metric)
        .is_some_and(|finding| finding.bounds.exact().is_some() && !finding.from_file)
    {
        return app.say(format!("This distance is proved; {} chooses another metric.", app.keymap.key_for("metric")));
    }
    if app.jobs.is_busy(LANE) {
        app.say("The other search has stopped; it can go on later from where it was.");
    }
    if app.pane_area(PANE.title).is_empty() {
        app.focus_pane(PANE.title);
    }
    start(app, Duration::MAX);
}

/// Looks for the selected code's distance for a moment, unless it is known or another search runs.
pub fn search_briefly(app: &mut App) {
    let known = app.work.finding(app.work.selection(), app.work.metric());
    if !app.jobs.is_busy(LANE) && known.is_none_or(|finding| finding.bounds.exact().is_none()) {
        start(app, BRIEF_SEARCH);
    }
}

fn start(app: &mut App, limit: Duration) {
    let (selection, metric) = (app.work.selection().clone(), app.work.metric());
    let checkpoint = app.work.finding(&selection, metric).and_then(|finding| finding.checkpoint.clone());
    app.browse.distance.run = Some(Run { selection: selection.clone(), metric, effort: None });
    let threads = app.threads;
    app.run(
        LANE,
        move |job| {
            let code = selection.code()?;
            let report = |progress: &Progress| {
                let (code, progress) = (code.clone(), progress.clone());
                job.stream(Box::new(move |app| record(app, code, progress)));
            };
            let control = job.control().with_time_limit(limit);
            let fresh = Search::new(&code, metric).threads(threads);
            let last = match checkpoint.map(|checkpoint| fresh.clone().resume(checkpoint).run(&control, report)) {
                Some(Ok(last)) => last,
                // A checkpoint that is refused costs only time. Any other refusal comes again.
                _ => fresh.run(&control, report)?,
            };
            let last = last.ok_or_else(|| Failure::of(NO_DISTANCE))?;
            if last.bounds.exact().is_none() && !control.is_cancelled() {
                let notice = format!("The search can go no further: {}.", last.stage);
                job.stream(Box::new(move |app| app.warn(notice)));
            }
            Ok((code, last))
        },
        finish,
    );
}

fn finish(app: &mut App, outcome: Outcome<(Code, Progress)>) {
    match outcome {
        Ok((code, last)) => record(app, code, last),
        Err(failure) => app.warn(failure),
    }
}

fn record(app: &mut App, code: Code, progress: Progress) {
    let Some(run) = &mut app.browse.distance.run else { return };
    let rate = progress.words_per_second();
    let Progress { bounds, stage, words, elapsed, fraction, time_left, checkpoint, .. } = progress;
    run.effort = Some(Effort { stage, fraction, words, rate, elapsed, time_left });
    let (selection, metric, checkpoint) = (run.selection.clone(), run.metric, Some(checkpoint));
    app.work.record(Finding { selection, code, metric, bounds, checkpoint, from_file: false });
}

pub fn next_metric(app: &mut App) {
    let metric = next_of(&Metric::ALL, app.work.metric());
    match metric.check_defined(app.work.base()) {
        Ok(()) => app.work.set_metric(metric),
        Err(refusal) => app.warn(refusal),
    }
}

fn refresh(app: &mut App, area: Rect) {
    let (selection, metric) = (app.work.selection().clone(), app.work.metric());
    app.derive(
        "zero code",
        |app| &mut app.browse.distance.is_zero,
        selection.clone(),
        |selection, _| Ok(selection.code()?.code_type()?.rank() == 0),
    );
    if metric == Metric::Hamming {
        let compute = |selection: &Selection, _: &dyn Fn(Singleton)| Ok(Singleton::of(&selection.code()?)?);
        app.derive("singleton", |app| &mut app.browse.distance.singleton, selection.clone(), compute);
    }
    let Some(finding) = app.work.finding(&selection, metric).cloned() else {
        return app.browse.distance.witness.clear();
    };
    let style = matrix::entry_style(app).within(if app.zoomed { LONG_TEXT } else { area.area() as usize });
    let input = (selection, metric, finding.bounds.upper.clone(), finding.bounds.exact().is_some(), style);
    app.derive(
        "witness",
        |app| &mut app.browse.distance.witness,
        input,
        move |(selection, ..), _| Ok(style.word(selection.plain.base(), &finding.bounds.witness)),
    );
}

fn caption(app: &App) -> String {
    match (&app.browse.distance.run, app.work.selection().extension) {
        (Some(run), _) if app.jobs.is_busy(LANE) && own_run(app).is_none() => {
            format!("busy with {}", code_name(&run.selection, app.style))
        }
        (_, Some(_)) if app.browse.distance.is_zero.has_failed() => {
            format!("{} changes the extension", app.keymap.key_for("extension"))
        }
        (_, Some(extension)) => format!("of the {} extension", extension_name(extension)),
        _ => String::new(),
    }
}

pub fn metric_name(metric: Metric) -> String {
    metric.name()[..1].to_uppercase() + &metric.name()[1..]
}

fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let (state, selection, metric) = (&app.browse.distance, app.work.selection(), app.work.metric());
    let (key, finding) = (app.keymap.key_for("distance"), app.work.finding(selection, metric));
    let running = app.jobs.is_busy(LANE) && own_run(app).is_some();
    let effort = own_run(app).and_then(|run| run.effort.as_ref());
    if finding.is_none() {
        match state.is_zero.or_explain(canvas, area) {
            Some(false) => {}
            Some(true) => return canvas.notice(area, NO_DISTANCE, Tone::Plain),
            None => return,
        }
    }
    let x = canvas.put(area, 0, 0, &metric_name(metric), Tone::Key) + 2;
    let (mut page, mut used) = (Document::default(), 2);
    match finding {
        None if running => _ = canvas.put(area, x, 0, "starting the search…", Tone::Open),
        None => {
            canvas.put(area, x, 0, "not known yet", Tone::Plain);
            canvas.hints(area, 1, vec![(key, "search"), (app.keymap.key_for("metric"), "another metric")], 0);
        }
        Some(finding) => {
            let (bounds, (tone, status)) = (&finding.bounds, status(finding, running, &key));
            let room = usize::from(area.width).saturating_sub(x + 8);
            let x = canvas.put(area, x, 0, &app.style.within(room).bounds(&bounds.lower, &bounds.upper), tone);
            let singleton =
                state.singleton.value_for(selection).filter(|_| metric == Metric::Hamming && !finding.from_file);
            let mds = singleton.zip(bounds.exact()).map(|(singleton, d)| singleton.is_mds(d));
            let mds = mds.map_or("", |is_mds| if is_mds { ", MDS" } else { ", not MDS" });
            canvas.put(area, x + 2, 0, &(status + mds), Tone::Plain);

            // In a low pane the witness stays in view: the stage is cut, and the gauge goes once it rests.
            let (is_low, line) = (area.height < 7, usize::from(area.width).saturating_sub(10));
            match effort.filter(|_| running || !is_low || width(&bounds.reason) <= line) {
                Some(effort) => draw_gauge(canvas, area, effort, running, tone == Tone::Good && !finding.from_file),
                None => used = 1,
            }
            if let Some(effort) = effort.filter(|_| running) {
                page.entry("now", ellipsis(&effort.stage, if is_low { line } else { LONG_TEXT }));
            }
            let mut facts = [("why", &*bounds.reason), ("witness", state.witness.value().map_or("…", String::as_str))];
            facts.rotate_left(usize::from(running && is_low));
            facts.into_iter().for_each(|(label, text)| page.entry(label, text));
        }
    }
    for other in Metric::ALL.into_iter().filter(|&other| other != metric) {
        if let Some(Finding { bounds, from_file, .. }) = app.work.finding(selection, other).map(|known| &**known) {
            let text = app.style.within(80).bounds(&bounds.lower, &bounds.upper);
            page.entry(metric_name(other), text + if *from_file { ", as saved" } else { "" });
        }
    }
    page.draw(canvas, below(area, used + u16::from(area.height > 7)), &state.scroll);
}

fn status(finding: &Finding, running: bool, key: &str) -> (Tone, String) {
    match (finding.bounds.exact().is_some(), finding.from_file, running) {
        (true, true, true) => (Tone::Good, format!("as saved; checking, {key} stops")),
        (true, true, false) => (Tone::Good, format!("as saved; {key} checks again")),
        (true, false, _) => (Tone::Good, "proved".to_owned()),
        (false, _, true) => (Tone::Open, format!("searching; {key} stops")),
        (false, true, false) => (Tone::Open, format!("as saved; {key} goes on")),
        (false, false, false) => (Tone::Open, format!("open; {key} goes on")),
    }
}

fn draw_gauge(canvas: &mut Canvas, area: Rect, effort: &Effort, running: bool, proved: bool) {
    let text = match effort.time_left.map(duration) {
        _ if !running => format!("{} words in {}", rounded(effort.words as f64), duration(effort.elapsed)),
        Some(left) => format!("{} words/s, {left} left", rounded(effort.rate)),
        None => format!("{} words/s, {} so far", rounded(effort.rate), duration(effort.elapsed)),
    };
    let columns = usize::from(area.width).saturating_sub(width(&text).max(29) + 2).min(60);
    let (fraction, tone) = if proved { (1.0, Tone::Good) } else { (effort.fraction.min(0.999), Tone::Open) };
    let x = canvas.gauge(area, 1, columns, fraction, tone);
    canvas.put(area, x + 2, 1, &text, Tone::Plain);
}

/// `812`, `1.5M`, `230G`.
pub fn rounded(count: f64) -> String {
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    match units.into_iter().find(|unit| count >= unit.0) {
        Some((size, unit)) => format!("{:.*}{unit}", usize::from(count < 100.0 * size), count / size),
        None => format!("{count:.0}"),
    }
}

pub fn duration(time: Duration) -> String {
    const YEAR: f64 = 365.25 * 86400.0;
    let seconds = time.as_secs_f64();
    let units = [(YEAR, "years"), (86400.0, "days"), (3600.0, "h"), (60.0, "min"), (1.0, "s")];
    match units.into_iter().find(|unit| seconds >= 2.0 * unit.0) {
        _ if seconds > 1000.0 * YEAR => "ages".to_owned(),
        Some((size, unit)) => format!("{:.0} {unit}", seconds / size),
        None if seconds >= 1.0 => format!("{seconds:.1} s"),
        None => format!("{} ms", time.as_millis()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rates_and_times_are_short() {
        assert_eq!([812.0, 1.5e6, 2.3e11].map(rounded), ["812", "1.5M", "230G"]);
        let times = [0, 90, 600, 86400 * 3, u64::MAX].map(|seconds| duration(Duration::from_secs(seconds)));
        assert_eq!(times, ["0 ms", "90 s", "10 min", "3 days", "ages"]);
    }
}
