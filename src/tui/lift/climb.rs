//! Searches the levels in rounds of growing patience, so that a hard level holds up no other for long.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::{SCREEN, chosen, exponents, metric};
use crate::algebra::distance::Checkpoint;
use crate::algebra::{Base, Code, Exponent, Extension, Metric};
use crate::notation::Style;
use crate::report::tower::{Distance, Level, Tower};
use crate::tui::app::App;
use crate::tui::work::{Finding, Selection};
use crate::worker::{Failure, Outcome};

pub const LANE: &str = "tower";

/// What a level may take in the first round. Each round allows four times as much as the one before.
const FIRST_PATIENCE: Duration = Duration::from_millis(100);
/// The rounds that run unasked, and all that there are.
const UNASKED_ROUNDS: u32 = 3;
const ROUNDS: u32 = 14;
const GENERATOR_COLUMNS: usize = 400;

#[derive(Clone)]
pub struct Row {
    pub level: Level,
    /// The level's code before any extension.
    pub plain: Code,
    pub generator: String,
    /// How many rounds it has had.
    rounds: u32,
}

pub struct Climb {
    pub selection: Selection,
    metric: Metric,
    /// A level that was opened in Browse. The tower stays while that is selected.
    pub opened: Option<Selection>,
    pub cursor: Exponent,
    pub rows: HashMap<Exponent, Row>,
    pub failure: Option<Failure>,
    /// The level being searched.
    pub busy_with: Exponent,
    /// The rounds that each open level is to have; 0 once the user has stopped them.
    rounds: u32,
}

/// The only way to the rows. Those of another code or metric are not given, so they cannot be drawn.
pub fn of(app: &App) -> Option<&Climb> {
    let selection = app.work.selection();
    let is_selected = |climb: &Climb| climb.selection == *selection || climb.opened.as_ref() == Some(selection);
    app.lift.climb.as_ref().filter(|climb| climb.metric == metric(app) && is_selected(climb))
}

/// The tower of the selection, which is empty if that is new.
pub fn current(app: &mut App) -> &mut Climb {
    if of(app).is_none() {
        app.jobs.abandon(LANE);
        let (selection, a) = (app.work.selection().clone(), app.work.base().a());
        let same_code = app.lift.climb.take().filter(|climb| climb.selection.plain == selection.plain);
        app.lift.climb = Some(Climb {
            selection,
            metric: metric(app),
            opened: None,
            cursor: same_code.map_or(a, |climb| climb.cursor),
            rows: HashMap::new(),
            failure: None,
            busy_with: a,
            rounds: UNASKED_ROUNDS,
        });
    }
    app.lift.climb.as_mut().expect("it was just made")
}

/// The searches run only while their screen is shown.
pub fn rest(app: &mut App) {
    if app.screen().title != SCREEN.title {
        app.jobs.abandon(LANE);
    }
}

/// Chooses anew which level comes next, and goes on if the searches were stopped.
pub fn start_over(app: &mut App) {
    app.jobs.abandon(LANE);
    let climb = current(app);
    climb.rounds = climb.rounds.max(UNASKED_ROUNDS);
}

/// The levels that a search could tell more about, each with the rounds that it has had.
pub fn open_levels(app: &App) -> impl Iterator<Item = (u32, Exponent)> {
    exponents(app).into_iter().filter_map(|a| match of(app).and_then(|climb| climb.rows.get(&a)) {
        Some(row) => row.level.is_open().then_some((row.rounds, a)),
        None => Some((0, a)),
    })
}

pub fn toggle(app: &mut App) {
    current(app).failure = None;
    if app.jobs.is_busy(LANE) {
        app.jobs.abandon(LANE);
        current(app).rounds = 0;
    } else if open_levels(app).next().is_none() {
        app.say(format!("Every distance here is proved; {} adds a level.", app.keymap.key_for("lift-higher")));
    } else if open_levels(app).all(|(rounds, _)| rounds == ROUNDS) {
        app.warn("No method here can narrow what is still open.");
    } else {
        current(app).rounds = ROUNDS;
    }
}

pub fn refresh(app: &mut App) {
    let rounds = Some(current(app)).filter(|climb| climb.failure.is_none()).map_or(0, |climb| climb.rounds);
    let next = open_levels(app).min_by_key(|&(round, a)| (round, a != chosen(app), a));
    if let Some((round, a)) = next.filter(|next| next.0 < rounds && !app.jobs.is_busy(LANE)) {
        search(app, a, round);
    }
}

/// The rounds that the user asked for are part of the session: they go on from its results, and add to them.
fn search(app: &mut App, a: Exponent, round: u32) {
    let (findings, is_asked) = (app.work.findings().to_vec(), round >= UNASKED_ROUNDS);
    let (style, threads, climb) = (app.style, app.threads, current(app));
    climb.busy_with = a;
    let own = climb.rows.get(&a).map(|row| row.level.checkpoints.clone()).unwrap_or_default();
    let limit = Some(FIRST_PATIENCE * 4u32.pow(round));
    let tower = Tower {
        extension: climb.selection.extension,
        time_limit: limit,
        p_adic_time_limit: limit,
        threads,
        ..Tower::new(&climb.selection.plain, 0, climb.metric)
    };
    app.run(
        LANE,
        move |job| {
            let base = Base::new(tower.code.base().p(), a, tower.precision)?;
            let plain = tower.code.over(&base)?;
            let generator = generator(&plain, style);
            let kept = checkpoints(&findings, &Selection { plain: plain.clone(), extension: tower.extension });
            let from = if is_asked { [kept, own] } else { [own, kept] }.concat();
            let _ = tower.level(base, &from, job.control(), &mut |level| {
                let rounds = round + u32::from(level.is_final);
                let row = Row { level: level.clone(), plain: plain.clone(), generator: generator.clone(), rounds };
                job.stream(Box::new(move |app| record(app, a, row, is_asked)));
                ControlFlow::Continue(())
            })?;
            Ok(())
        },
        |app, outcome: Outcome<()>| app.lift.climb.iter_mut().for_each(|climb| climb.failure = outcome.clone().err()),
    );
}

fn checkpoints(findings: &[Arc<Finding>], selection: &Selection) -> Vec<(Metric, Checkpoint)> {
    let own = findings.iter().filter(|finding| finding.selection == *selection);
    own.filter_map(|finding| Some((finding.metric, finding.checkpoint.clone()?))).collect()
}

impl Row {
    /// Its distances as results of the session.
    pub fn findings(&self, extension: Option<Extension>, metric: Metric) -> Vec<Finding> {
        let Ok((code, _)) = &self.level.code else { return Vec::new() };
        let finding = |(metric, distance): (Metric, &Distance)| {
            Some(Finding {
                selection: Selection { plain: self.plain.clone(), extension },
                code: code.clone(),
                metric,
                bounds: distance.bounds()?.clone(),
                checkpoint: self.level.checkpoint(metric).cloned(),
                from_file: false,
            })
        };
        [(Metric::Hamming, &self.level.hamming), (metric, &self.level.chosen)].into_iter().filter_map(finding).collect()
    }
}

fn generator(code: &Code, style: Style) -> String {
    let style = style.within(GENERATOR_COLUMNS);
    let Some(ideal) = code.ideal() else { return "the same rows".to_owned() };
    let (ring, exponents) = (ideal.ring(), ideal.exponents());
    let divisors: Vec<usize> = (0..exponents.len()).filter(|&i| exponents[i] == Exponent::Infinite).collect();
    let is_divisor = ideal.is_free() && !ideal.is_zero() && !divisors.is_empty();
    match is_divisor.then(|| ring.closed_form(&divisors)).flatten() {
        Some(form) => {
            let equation = style.lambda_equation(form.lambda, ring.lambda());
            format!("{}, where {equation}", style.closed_form(&form, ring.lambda()))
        }
        None => style.polynomial(code.base(), &ideal.generator()),
    }
}

fn record(app: &mut App, a: Exponent, mut row: Row, is_asked: bool) {
    let Some(climb) = &mut app.lift.climb else { return };
    if let Some(earlier) = climb.rows.remove(&a) {
        keep_the_better(&mut row.level.hamming, earlier.level.hamming);
        keep_the_better(&mut row.level.chosen, earlier.level.chosen);
    }
    if is_asked {
        row.findings(climb.selection.extension, climb.metric).into_iter().for_each(|found| app.work.record(found));
    }
    climb.rows.insert(a, row);
}

/// A round has no bounds until its search has resumed.
fn keep_the_better(distance: &mut Distance, earlier: Distance) {
    match (distance, earlier) {
        (Distance::Within(bounds), Distance::Within(old)) => {
            if old.upper < bounds.upper {
                (bounds.upper, bounds.witness) = (old.upper, old.witness);
            }
            if old.lower > bounds.lower {
                (bounds.lower, bounds.reason) = (old.lower, old.reason);
            }
        }
        (distance, earlier @ Distance::Within(_)) => *distance = earlier,
        _ => {}
    }
}
