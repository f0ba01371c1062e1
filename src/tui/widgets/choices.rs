//! Commands that step through the metrics and the extensions.

use crate::algebra::{CodeId, Cut, Extension, Metric};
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
    let extension =
        next_of(&[None, Some(Extension::ZeroSum), Some(Extension::SelfDual)], cx.work.selection().extension);
    let mut selection = CodeId { extension, ..cx.work.selection().clone() };
    let mut message = format!("Extension: {}.", extension.map_or("none", extension_name));
    if selection.cut.check(selection.uncut_length()).is_err() {
        message += &format!(" Without its symbol the code is not {}.", cx.style().within(30).cut(&selection.cut));
        selection.cut = Cut::default();
    }
    cx.work.set_selection(selection);
    cx.say(message);
}
