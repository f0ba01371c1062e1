//! The Parameters pane: what to look for, and how the hunt stands.

use ratatui::layout::Rect;

use super::parameter::{Edits, Parameter};
use super::{Hunting, editor, plan, refresh, runs, shown, spec_of_selection};
use crate::notation::counted;
use crate::tui::canvas::{Canvas, Tone, width};
use crate::tui::context::{Context, HuntPlan, Pane, command};
use crate::tui::keys::Move;

#[rustfmt::skip]
pub static PANE: Pane<Hunting> = Pane {
    title: "Parameters",
    refresh,
    caption,
    draw,
    navigate,
    arrows: |_, _| ["change", "choose"],
    commands: &[
        command("hunt-edit", "Enter", "type a value", "Edit the marked parameter", |cx| cx.update(edit)).when_focused().giving_way(),
        command("hunt-target", "g", "target", "Type the distance at which the hunt ends", |cx| editor::open(cx, Parameter::Target)).giving_way(),
        command("hunt-metric", "m", "metric", "Choose the next metric", |cx| step(cx, Parameter::Metric, true)).giving_way(),
        command("hunt-selection", "b", "as in Browse", "Take the ring and the metric of the code in Browse", follow_selection).giving_way(),
    ],
};

/// The parameter with which the second row begins.
const SECOND_ROW: usize = Parameter::Metric as usize;
const GAP: usize = 2;
const VALUE_COLUMNS: usize = 60;

fn caption(_: &Hunting, cx: &Context) -> String {
    match cx.work.hunts().kept().len() - usize::from(shown(cx).is_some()) {
        0 => String::new(),
        others => format!("{} lists {}", cx.key_for("hunts"), counted(others, "other hunt")),
    }
}

/// Writes the names and the `values` in two rows, and gives the place of the `marked` value. Fields before it give
/// way if its row is too short.
pub fn draw_fields(canvas: &mut Canvas, area: Rect, values: &[&str], marked: usize, tone: Tone) -> Rect {
    let needs = |i: usize| Parameter::ALL[i].name().len() + 1 + width(values[i]) + GAP;
    let mut place = Rect::ZERO;
    for (y, row) in [0..SECOND_ROW, SECOND_ROW..values.len()].into_iter().enumerate() {
        let shows_marked = |first: usize| (first..=marked).map(needs).sum::<usize>() <= area.width.into();
        let first = match row.contains(&marked) {
            true => (row.start..marked).find(|&first| shows_marked(first)).unwrap_or(marked),
            false => row.start,
        };
        let mut x = 0;
        for (i, value) in values.iter().enumerate().take(row.end).skip(first) {
            x = canvas.put(area, x, y, Parameter::ALL[i].name(), Tone::Label) + 1;
            if i == marked {
                let columns = (width(value) + 1).min(area.width.into()) as u16;
                place = Rect::new(area.x + x as u16, area.y + y as u16, columns, 1).intersection(area);
            }
            x = canvas.put(area, x, y, value, if i == marked { tone } else { Tone::Strong }) + GAP;
        }
    }
    place
}

fn draw(hunting: &Hunting, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let plan = plan(cx);
    let values = Parameter::ALL.map(|parameter| parameter.text(&plan, cx.style().within(VALUE_COLUMNS)));
    let tone = if cx.has_focus(PANE.title) { Tone::Selected } else { Tone::Strong };
    draw_fields(canvas, area, &values.each_ref().map(String::as_str), hunting.field, tone);
    let status = runs::status(hunting, cx);
    canvas.spans(area, 0, 2, &[(status.state, status.tone), (&status.details, Tone::Plain)]);
}

fn navigate(hunting: &mut Hunting, cx: &mut Context, movement: Move) {
    let last = Parameter::ALL.len() - 1;
    match movement {
        Move::Left => hunting.field = hunting.field.saturating_sub(1),
        Move::Right => hunting.field = last.min(hunting.field + 1),
        Move::First => hunting.field = 0,
        Move::Last => hunting.field = last,
        Move::Up | Move::Down => step(cx, Parameter::ALL[hunting.field], movement == Move::Up),
        _ => {}
    }
}

fn edit(hunting: &mut Hunting, cx: &mut Context) {
    editor::open(cx, Parameter::ALL[hunting.field]);
}

fn step(cx: &mut Context, parameter: Parameter, is_up: bool) {
    if let Some(text) = parameter.next(&plan(cx), is_up) {
        change(cx, Edits([(parameter, text)].into()));
    }
}

/// A refusal changes nothing, and leaves the editor open.
pub fn change(cx: &mut Context, edits: Edits) {
    let earlier = plan(cx);
    cx.ask_for(move || edits.applied_to(&earlier), choose);
}

fn follow_selection(cx: &mut Context) {
    let plan = HuntPlan { spec: spec_of_selection(cx), ..plan(cx) };
    cx.update(|hunting, cx| choose(hunting, cx, plan));
}

/// Shows the hunt of `new`. If that one runs, it goes on under the new limits.
pub fn choose(hunting: &mut Hunting, cx: &mut Context, new: HuntPlan) {
    let earlier = plan(cx);
    if new == earlier {
        return;
    }
    if new.spec != earlier.spec {
        hunting.cursor = None;
        if shown(cx).is_some() {
            let kept = if runs::is_running(hunting, cx) { "goes on" } else { "is kept" };
            cx.say(format!("The earlier hunt {kept}; {} returns to it.", cx.key_for("hunts")));
        }
    }
    cx.work.hunts_mut().plan = Some(new.clone());
    if runs::is_running(hunting, cx) && shown(cx).is_some_and(|hunt| hunt.plan != new) {
        runs::start(hunting, cx);
    }
}
