//! Searches the levels in rounds of growing patience, so that a hard level holds up no other for long.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::{Lift, chosen, exponents, metric};
use crate::algebra::distance::Checkpoint;
use crate::algebra::{Base, Code, CodeId, Exponent, Extension, Metric};
use crate::notation::Style;
use crate::report::tower::{Distance, Level, Tower};
use crate::tui::context::{Context, Finding, update};
use crate::worker::{Failure, Lane, LaneKind, Outcome};

pub const LANE: Lane = Lane::new("tower", LaneKind::Endless);

/// What a level may take in the first round. Each round allows four times as much as the one before.
const FIRST_PATIENCE: Duration = Duration::from_millis(100);
/// The rounds that run unasked, and all that there are.
const UNASKED_ROUNDS: u32 = 3;
const ROUNDS: u32 = 14;
const GENERATOR_COLUMNS: usize = 400;

#[derive(Clone)]
pub struct LevelRow {
    pub level: Level,
    /// The level's code before any extension.
    pub plain: Code,
    pub generator: String,
    /// How many rounds it has had.
    rounds: u32,
}

pub struct TowerSearch {
    pub selection: CodeId,
    metric: Metric,
    /// A level that was opened in Browse. The tower stays while that is selected.
    pub opened: Option<CodeId>,
    pub cursor: Exponent,
    pub rows: HashMap<Exponent, LevelRow>,
    pub failure: Option<Failure>,
    /// The level being searched.
    pub busy_with: Exponent,
    /// The rounds that each open level is to have; 0 once the user has stopped them.
    rounds: u32,
}

/// The only way to the rows. Those of another code or metric are not given, so they cannot be drawn.
pub fn of<'a>(lift: &'a Lift, cx: &Context) -> Option<&'a TowerSearch> {
    let selection = cx.work().selection();
    let is_selected =
        |search: &TowerSearch| search.selection == *selection || search.opened.as_ref() == Some(selection);
    lift.search.as_ref().filter(|search| search.metric == metric(cx) && is_selected(search))
}

/// The tower of the selection, which is empty if that is new.
pub fn current<'a>(lift: &'a mut Lift, cx: &mut Context) -> &'a mut TowerSearch {
    if of(lift, cx).is_none() {
        cx.abandon(LANE);
        let (selection, a) = (cx.work().selection().clone(), cx.work().base().a());
        let same_code = lift.search.take().filter(|search| search.selection.plain == selection.plain);
        lift.search = Some(TowerSearch {
            selection,
            metric: metric(cx),
            opened: None,
            cursor: same_code.map_or(a, |search| search.cursor),
            rows: HashMap::new(),
            failure: None,
            busy_with: a,
            rounds: UNASKED_ROUNDS,
        });
    }
    lift.search.as_mut().expect("it was just made")
}

/// Chooses anew which level comes next, and goes on if the searches were stopped.
pub fn start_over(lift: &mut Lift, cx: &mut Context) {
    cx.abandon(LANE);
    let search = current(lift, cx);
    search.rounds = search.rounds.max(UNASKED_ROUNDS);
}

/// The levels that a search could tell more about, each with the rounds that it has had.
pub fn open_levels(lift: &Lift, cx: &Context) -> impl Iterator<Item = (u32, Exponent)> {
    exponents(lift, cx).into_iter().filter_map(|a| match of(lift, cx).and_then(|search| search.rows.get(&a)) {
        Some(row) => row.level.is_open().then_some((row.rounds, a)),
        None => Some((0, a)),
    })
}

pub fn toggle(lift: &mut Lift, cx: &mut Context) {
    current(lift, cx).failure = None;
    if cx.is_busy(LANE) {
        cx.abandon(LANE);
        current(lift, cx).rounds = 0;
    } else if open_levels(lift, cx).next().is_none() {
        cx.say(format!("Every distance here is proved; {} adds a level.", cx.key_for("lift-higher")));
    } else if open_levels(lift, cx).all(|(rounds, _)| rounds == ROUNDS) {
        cx.warn("No method here can narrow what is still open.");
    } else {
        current(lift, cx).rounds = ROUNDS;
    }
}

pub fn refresh(lift: &mut Lift, cx: &mut Context) {
    let rounds = Some(current(lift, cx)).filter(|search| search.failure.is_none()).map_or(0, |search| search.rounds);
    let next = open_levels(lift, cx).min_by_key(|&(round, a)| (round, a != chosen(lift, cx), a));
    if let Some((round, a)) = next.filter(|next| next.0 < rounds && !cx.is_busy(LANE)) {
        search_level(lift, cx, a, round);
    }
}

/// The rounds that the user asked for are part of the session: they go on from its results, and add to them.
fn search_level(lift: &mut Lift, cx: &mut Context, a: Exponent, round: u32) {
    let (findings, is_asked) = (cx.work().findings().to_vec(), round >= UNASKED_ROUNDS);
    let (style, threads, search) = (cx.style(), cx.threads(), current(lift, cx));
    search.busy_with = a;
    let own = search.rows.get(&a).map(|row| row.level.checkpoints.clone()).unwrap_or_default();
    let limit = Some(FIRST_PATIENCE * 4u32.pow(round));
    let tower = Tower {
        extension: search.selection.extension,
        time_limit: limit,
        p_adic_time_limit: limit,
        threads,
        ..Tower::new(&search.selection.plain, 0, search.metric)
    };
    cx.run_for(
        LANE,
        move |job| {
            let base = Base::new(tower.code.base().p(), a, tower.precision)?;
            let plain = tower.code.over(&base)?;
            let generator = generator(&plain, style);
            let kept = checkpoints(&findings, &CodeId { plain: plain.clone(), extension: tower.extension });
            let from = if is_asked { [kept, own] } else { [own, kept] }.concat();
            let _ = tower.level(base, &from, job.control(), &mut |level| {
                let rounds = round + u32::from(level.is_final);
                let row = LevelRow { level: level.clone(), plain: plain.clone(), generator: generator.clone(), rounds };
                job.stream(update(move |lift, cx| record(lift, cx, a, row, is_asked)));
                ControlFlow::Continue(())
            })?;
            Ok(())
        },
        |lift: &mut Lift, _, outcome: Outcome<()>| {
            if let Some(search) = &mut lift.search {
                search.failure = outcome.err();
            }
        },
    );
}

fn checkpoints(findings: &[Arc<Finding>], selection: &CodeId) -> Vec<(Metric, Checkpoint)> {
    let own = findings.iter().filter(|finding| finding.selection == *selection);
    own.filter_map(|finding| Some((finding.metric, finding.checkpoint.clone()?))).collect()
}

impl LevelRow {
    /// Its distances as results of the session.
    pub fn findings(&self, extension: Option<Extension>, metric: Metric) -> Vec<Finding> {
        let Ok((code, _)) = &self.level.code else { return Vec::new() };
        let finding = |(metric, distance): (Metric, &Distance)| {
            Some(Finding {
                selection: CodeId { plain: self.plain.clone(), extension },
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

fn record(lift: &mut Lift, cx: &mut Context, a: Exponent, mut row: LevelRow, is_asked: bool) {
    let Some(search) = &mut lift.search else { return };
    if let Some(earlier) = search.rows.remove(&a) {
        keep_the_better(&mut row.level.hamming, earlier.level.hamming);
        keep_the_better(&mut row.level.chosen, earlier.level.chosen);
    }
    if is_asked {
        for finding in row.findings(search.selection.extension, search.metric) {
            cx.work_mut().record(finding);
        }
    }
    search.rows.insert(a, row);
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
