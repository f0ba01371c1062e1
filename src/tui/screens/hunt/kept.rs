//! The hunts that the session keeps: going back to one, and deleting one.

use super::{Hunting, parameters, runs, shown};
use crate::explore::hunt::HuntSpec;
use crate::notation::{Style, counted};
use crate::tui::context::{Context, KeptHunt};
use crate::tui::widgets::text::metric_name;
use crate::tui::widgets::{Item, Picker, Question};

const NAME_COLUMNS: usize = 30;

/// `Z/4, 2 blocks mod X²³-1, type 1¹², Lee`.
pub fn name(spec: &HuntSpec, style: Style) -> String {
    let style = style.within(NAME_COLUMNS);
    let shape = match (spec.n, &spec.twist) {
        (Some(n), Some(twist)) => format!("{} mod {}", counted(spec.length / n, "block"), style.binomial(n, twist, "")),
        (Some(n), None) => format!("{} of length {n}", counted(spec.length / n, "block")),
        (None, Some(twist)) => style.fit(format!("length {}, twist {twist}", spec.length)),
        (None, None) => format!("length {}", spec.length),
    };
    let code_type = spec.code_type.as_ref().map(|code_type| style.code_type(spec.base.p(), code_type));
    let code_type = code_type.map(|code_type| format!(", type {code_type}")).unwrap_or_default();
    format!("{}, {shape}{code_type}, {}", style.base_name(&spec.base), metric_name(spec.metric))
}

fn summary(hunt: &KeptHunt) -> String {
    format!("{} from {}", counted(hunt.rows.len(), "find"), runs::tried(hunt))
}

pub fn list(hunting: &mut Hunting, cx: &mut Context) {
    let item = |hunt: &KeptHunt| {
        let runs = cx.jobs.is_busy(runs::LANE) && hunting.running.as_ref() == Some(&hunt.plan.spec);
        let (plan, description) = (hunt.plan.clone(), summary(hunt) + if runs { ", and it runs" } else { "" });
        Item::new(name(&plan.spec, cx.style()), description, |cx| {
            cx.update(|hunting, cx| {
                parameters::choose(hunting, cx, plan);
                cx.message = None;
            });
        })
    };
    match Vec::from_iter(cx.work.hunts().kept().iter().rev().map(item)) {
        items if items.is_empty() => cx.warn(format!("There is no hunt yet; {} starts one.", cx.key_for("hunt-run"))),
        items => cx.open(Picker::new("Hunts", items)),
    }
}

pub fn ask_to_delete(cx: &mut Context) {
    let Some(hunt) = shown(cx) else { return cx.warn("These parameters have no finds to delete.") };
    let spec = hunt.plan.spec.clone();
    let text = format!("Delete this hunt, with its {}? That cannot be undone.", summary(hunt));
    let delete = move |hunting: &mut Hunting, cx: &mut Context| {
        if hunting.running.as_ref() == Some(&spec) {
            cx.jobs.abandon(runs::LANE);
        }
        hunting.cursor = None;
        cx.work.hunts_mut().remove(&spec);
    };
    cx.open(Question::new("Delete", text).answer('y', "delete it", |cx| cx.update(delete)));
}
