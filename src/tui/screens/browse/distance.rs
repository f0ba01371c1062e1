//! The Distance pane: the search, and what is known of the selected code.

use std::time::Duration;

use num_bigint::BigUint;
use ratatui::layout::Rect;

use super::{Browse, about, lattice, matrix};
use crate::algebra::distance::{Progress, Search};
use crate::algebra::{Code, CodeId, CodeType, Metric};
use crate::explore::records::GrayParameters;
use crate::notation::Style;
use crate::report::singleton::Singleton;
use crate::store::extension_name;
use crate::tui::canvas::{Canvas, Document, Scroll, Tone, below, ellipsis, width};
use crate::tui::context::{Context, Derived, Finding, Pane, command, update};
use crate::tui::widgets::text::{LONG_TEXT, code_name, duration, metric_name, rounded};
use crate::tui::widgets::{choices, records};
use crate::worker::{Failure, Lane, LaneKind, Outcome};

#[rustfmt::skip]
pub static PANE: Pane<Browse> = Pane {
    title: "Distance",
    refresh,
    caption,
    draw,
    navigate: |browse, _, movement| browse.distance.scroll.go(movement),
    arrows: |_, _| ["scroll", ""],
    commands: &[
        command("metric", "m", "metric", "Choose the next metric", choices::next_metric),
        command("weights", "W", "weights", "Show the weight distribution", about::show_weights),
        command("light-words", "C", "count", "Count the words up to a weight", about::count_light_words).giving_way(),
        command("enumerator", "N", "enumerator", "Show the symmetrized or the complete weight enumerator", about::choose_enumerator).giving_way(),
        command("list-words", "Y", "words", "List the lightest words, or their Gray images", about::choose_words).giving_way(),
    ],
};

pub const LANE: Lane = Lane::new("search", LaneKind::Resumable);

const BRIEF_SEARCH: Duration = Duration::from_secs(10);
const NO_DISTANCE: &str = "The zero code has no distance.";

#[derive(Default)]
pub struct State {
    scroll: Scroll,
    /// The latest search, running or not.
    run: Option<Run>,
    /// That of the selection, or why it is no code.
    code_type: Derived<CodeId, CodeType>,
    singleton: Derived<CodeId, Singleton>,
    witness: Derived<WitnessKey, String>,
}

/// What the text of a witness depends on. The word changes only with the upper bound, or when the search ends.
#[derive(Clone, PartialEq)]
struct WitnessKey {
    selection: CodeId,
    metric: Metric,
    upper: BigUint,
    is_exact: bool,
    style: Style,
}

struct Run {
    selection: CodeId,
    metric: Metric,
    progress: Option<Progress>,
}

/// The latest search, if it is of the selected code and metric.
fn own_run<'a>(browse: &'a Browse, cx: &Context) -> Option<&'a Run> {
    let run = browse.distance.run.as_ref()?;
    (run.selection == *cx.work.selection() && run.metric == cx.work.metric()).then_some(run)
}

pub fn toggle(browse: &mut Browse, cx: &mut Context) {
    let (selection, metric) = (cx.work.selection().clone(), cx.work.metric());
    if let Some(run) = own_run(browse, cx).filter(|_| cx.jobs.is_busy(LANE)) {
        return if run.progress.is_some() { cx.jobs.stop(LANE) } else { cx.jobs.abandon(LANE) };
    }
    if keep_quick_distance(browse, cx) {
        return;
    }
    let known = cx.work.finding(&selection, metric);
    if known.is_some_and(|finding| finding.bounds.exact().is_some() && !finding.from_file) {
        return cx.say(format!("This distance is proved; {} chooses another metric.", cx.key_for("metric")));
    }
    if cx.jobs.is_busy(LANE) {
        cx.say("The other search has stopped; it can go on later from where it was.");
    }
    cx.reveal_pane(PANE.title);
    start(browse, cx, Duration::MAX);
}

/// Makes the quick search of the selection part of the user's work, and tells whether that settles its distance.
fn keep_quick_distance(browse: &mut Browse, cx: &mut Context) -> bool {
    let (selection, metric) = (cx.work.selection().clone(), cx.work.metric());
    let quick = cx.quick_distance(&selection, metric).filter(|_| cx.work.finding(&selection, metric).is_none());
    let Some((finding, last)) = quick.map(|quick| (quick.finding.clone(), quick.last.clone())) else { return false };
    let is_exact = finding.bounds.exact().is_some();
    cx.work.record(finding);
    cx.reveal_pane(PANE.title);
    if !cx.jobs.is_busy(LANE) {
        browse.distance.run = Some(Run { selection, metric, progress: Some(last) });
    }
    is_exact
}

/// What is known of the selection. A search that was asked for is not answered by a quick one.
fn shown_finding<'a>(browse: &Browse, cx: &'a Context) -> Option<&'a Finding> {
    let (selection, metric) = (cx.work.selection(), cx.work.metric());
    let is_starting = is_running(browse, cx) && cx.work.finding(selection, metric).is_none();
    cx.finding(selection, metric).filter(|_| !is_starting)
}

fn is_running(browse: &Browse, cx: &Context) -> bool {
    cx.jobs.is_busy(LANE) && own_run(browse, cx).is_some()
}

/// Looks for the selected code's distance for a moment, unless it is known or another search runs.
pub fn search_briefly(browse: &mut Browse, cx: &mut Context) {
    let known = cx.work.finding(cx.work.selection(), cx.work.metric());
    if !cx.jobs.is_busy(LANE) && known.is_none_or(|finding| finding.bounds.exact().is_none()) {
        start(browse, cx, BRIEF_SEARCH);
    }
}

fn start(browse: &mut Browse, cx: &mut Context, limit: Duration) {
    let (selection, metric) = (cx.work.selection().clone(), cx.work.metric());
    let checkpoint = cx.work.finding(&selection, metric).and_then(|finding| finding.checkpoint.clone());
    browse.distance.run = Some(Run { selection: selection.clone(), metric, progress: None });
    let threads = cx.settings().threads;
    cx.run_for(
        LANE,
        move |job| {
            let code = selection.code()?;
            let report = |progress: &Progress| {
                let (code, progress) = (code.clone(), progress.clone());
                job.stream(update(move |browse, cx| record(browse, cx, code, progress)));
            };
            let control = job.control().with_time_limit(limit);
            let last = Search::new(&code, metric).threads(threads).resume_or_restart(checkpoint, &control, report)?;
            let last = last.ok_or_else(|| Failure::of(NO_DISTANCE))?;
            if last.bounds.exact().is_none() && !control.is_cancelled() {
                let notice = format!("The search can go no further: {}.", last.stage);
                job.stream(Box::new(move |cx| cx.warn(notice)));
            }
            Ok((code, last))
        },
        finish,
    );
}

fn finish(browse: &mut Browse, cx: &mut Context, outcome: Outcome<(Code, Progress)>) {
    match outcome {
        Ok((code, last)) => record(browse, cx, code, last),
        Err(failure) => cx.warn(failure),
    }
}

fn record(browse: &mut Browse, cx: &mut Context, code: Code, progress: Progress) {
    let Some(run) = &mut browse.distance.run else { return };
    let Progress { bounds, checkpoint, .. } = run.progress.insert(progress).clone();
    let (selection, metric, checkpoint) = (run.selection.clone(), run.metric, Some(checkpoint));
    cx.work.record(Finding { selection, code, metric, bounds, checkpoint, from_file: false });
}

fn refresh(browse: &mut Browse, cx: &mut Context, area: Rect) {
    let (selection, metric) = (cx.work.selection().clone(), cx.work.metric());
    let style = matrix::entry_style(browse, cx).within(if cx.is_zoomed() { LONG_TEXT } else { area.area() as usize });
    cx.find_quick_distances(lattice::ideals_in_view(browse, cx));
    let state = &mut browse.distance;
    state.code_type.refresh(cx, "distance type", selection.clone(), |id| Ok(id.code()?.code_type()?));
    if metric == Metric::Hamming {
        state.singleton.refresh(cx, "singleton", selection.clone(), |id| Ok(Singleton::of(&id.code()?)?));
    }
    let Some(finding) = shown_finding(browse, cx).cloned() else { return browse.distance.witness.clear() };
    let (upper, is_exact) = (finding.bounds.upper.clone(), finding.bounds.exact().is_some());
    let input = WitnessKey { selection, metric, upper, is_exact, style };
    let write = move |_| Ok(style.word(finding.code.base(), &finding.bounds.witness));
    browse.distance.witness.refresh(cx, "witness", input, write);
}

fn caption(browse: &Browse, cx: &Context) -> String {
    match (&browse.distance.run, cx.work.selection().extension) {
        (Some(run), _) if cx.jobs.is_busy(LANE) && own_run(browse, cx).is_none() => {
            format!("busy with {}", code_name(&run.selection, cx.style()))
        }
        (_, Some(_)) if browse.distance.code_type.has_failed() => {
            format!("{} changes the extension", cx.key_for("extension"))
        }
        _ if !cx.work.selection().cut.is_empty() => {
            let CodeId { extension, cut, .. } = cx.work.selection();
            format!("{}{}", if extension.is_some() { "extended, " } else { "" }, cx.style().within(32).cut(cut))
        }
        (_, Some(extension)) => format!("of the {} extension", extension_name(extension)),
        _ => String::new(),
    }
}

fn draw(browse: &Browse, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let (state, selection, metric) = (&browse.distance, cx.work.selection(), cx.work.metric());
    let (key, finding) = (cx.key_for("distance"), shown_finding(browse, cx));
    let running = is_running(browse, cx);
    let progress = own_run(browse, cx).and_then(|run| run.progress.as_ref());
    if finding.is_none() {
        match state.code_type.or_explain(canvas, area).map(|code_type| code_type.rank() == 0) {
            Some(false) => {}
            Some(true) => return canvas.notice(area, NO_DISTANCE, Tone::Plain),
            None => return,
        }
    }
    let x = canvas.put(area, 0, 0, &metric_name(metric), Tone::Key) + 2;
    let (mut page, mut used) = (Document::default(), 2);
    match finding {
        None if running => _ = canvas.put(area, x, 0, "starting the search…", Tone::Open),
        None if cx.is_finding_quick_distance() => _ = canvas.put(area, x, 0, "…", Tone::Plain),
        None => {
            canvas.put(area, x, 0, "not known yet", Tone::Plain);
            canvas.hints(area, 1, vec![(key, "search"), (cx.key_for("metric"), "another metric")], 0);
        }
        Some(finding) => {
            let (bounds, (tone, status)) = (&finding.bounds, status(finding, running, &key));
            let room = usize::from(area.width).saturating_sub(x + 8);
            let x = canvas.put(area, x, 0, &cx.style().within(room).bounds(&bounds.lower, &bounds.upper), tone);
            let singleton =
                state.singleton.value_for(selection).filter(|_| metric == Metric::Hamming && !finding.from_file);
            let mds = singleton.zip(bounds.exact()).map(|(singleton, d)| singleton.is_mds(d));
            let mds = mds.map_or("", |is_mds| if is_mds { ", MDS" } else { ", not MDS" });
            let end = canvas.put(area, x + 2, 0, &(status + mds), Tone::Plain);
            let offer = format!("; {key} keeps it");
            let is_quick = cx.work.finding(selection, metric).is_none();
            if is_quick && bounds.exact().is_some() && end + width(&offer) <= area.width.into() {
                canvas.put(area, end, 0, &offer, Tone::Plain);
            }

            // In a low pane the witness stays in view: the stage is cut, and the gauge goes once it rests.
            let (is_low, line) = (area.height < 7, usize::from(area.width).saturating_sub(10));
            match progress.filter(|_| running || !is_low || width(&bounds.reason) <= line) {
                Some(progress) => draw_gauge(canvas, area, progress, running, tone == Tone::Good && !finding.from_file),
                None => used = 1,
            }
            if let Some(progress) = progress.filter(|_| running) {
                page.entry("now", ellipsis(&progress.stage, if is_low { line } else { LONG_TEXT }));
            }
            let compared = state.code_type.value_for(selection).map(|code_type| comparisons(cx, finding, code_type));
            let Comparisons { with_tables, gray_image } = compared.unwrap_or_default();
            page = page.followed_by(&with_tables);
            let mut facts = [("why", &*bounds.reason), ("witness", state.witness.value().map_or("…", String::as_str))];
            facts.rotate_left(usize::from(running && is_low));
            for (label, text) in facts {
                page.entry(label, text);
            }
            page = page.followed_by(&gray_image);
        }
    }
    for other in Metric::ALL.into_iter().filter(|&other| other != metric) {
        if let Some(Finding { bounds, from_file, .. }) = cx.finding(selection, other) {
            let text = cx.style().within(80).bounds(&bounds.lower, &bounds.upper);
            page.entry(metric_name(other), text + if *from_file { ", as saved" } else { "" });
        }
    }
    page.draw(canvas, below(area, used + u16::from(area.height > 7)), &state.scroll);
}

#[derive(Default)]
struct Comparisons {
    /// These come first, to be in view in a low pane.
    with_tables: Document,
    /// Where there is no table for it.
    gray_image: Document,
}

fn comparisons(cx: &Context, finding: &Finding, code_type: &CodeType) -> Comparisons {
    let Finding { code, metric, bounds, from_file, .. } = finding;
    let marks = cx.record_tables().compare(code.length(), code_type, &bounds.lower, &bounds.upper);
    let as_saved = if *from_file { ", as saved" } else { "" };
    let mut entries = Comparisons::default();
    if let Some(own) = &marks.own {
        entries.with_tables.toned_entry("record", own.phrase("the table") + as_saved, records::tone(own));
    }
    let Some(image) = GrayParameters::new(code.base(), *metric, code.length(), code_type) else { return entries };
    let image = image.with_distance(&bounds.lower, &bounds.upper, cx.style());
    match &marks.gray {
        Some(gray) => {
            let text = format!("{image}, {}{as_saved}", gray.brief());
            entries.with_tables.toned_entry("Gray", text, records::tone(gray));
        }
        None => entries.gray_image.entry("Gray", image),
    }
    entries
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

fn draw_gauge(canvas: &mut Canvas, area: Rect, progress: &Progress, running: bool, proved: bool) {
    let text = match progress.time_left.map(duration) {
        _ if !running => format!("{} words in {}", rounded(progress.words as f64), duration(progress.elapsed)),
        Some(left) => format!("{} words/s, {left} left", rounded(progress.words_per_second())),
        None => format!("{} words/s, {} so far", rounded(progress.words_per_second()), duration(progress.elapsed)),
    };
    let columns = usize::from(area.width).saturating_sub(width(&text).max(29) + 2).min(60);
    let (fraction, tone) = if proved { (1.0, Tone::Good) } else { (progress.fraction.min(0.999), Tone::Open) };
    let x = canvas.gauge(area, 1, columns, fraction, tone);
    canvas.put(area, x + 2, 1, &text, Tone::Plain);
}
