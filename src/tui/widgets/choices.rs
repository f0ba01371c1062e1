//! Commands that step through the metrics and the extensions.

use crate::algebra::{CodeId, Extension, Metric};
use crate::store::extension_name;
use crate::tui::context::Context;

/// The member of `all` after `current`, going round.
pub fn next_of<T: Copy + PartialEq>(all: &[T], current: T) -> T {
    all[all.iter().position(|&member| member == current).map_or(0, |i| (i + 1) % all.len())]
}

pub fn next_metric(cx: &mut Context) {
    let metric = next_of(&Metric::ALL, cx.work.metric());
    match metric.check_defined(cx.work.base()) {
        Ok(()) => cx.work.set_metric(metric),
        Err(refusal) => cx.warn(refusal),
    }
}

pub fn next_extension(cx: &mut Context) {
    let CodeId { plain, extension } = cx.work.selection().clone();
    let extension = next_of(&[None, Some(Extension::ZeroSum), Some(Extension::SelfDual)], extension);
    cx.work.set_selection(CodeId { plain, extension });
    cx.say(format!("Extension: {}.", extension.map_or("none", extension_name)));
}
