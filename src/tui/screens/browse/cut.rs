//! Shortening and puncturing the selected code.

use crate::algebra::{CodeId, Cut};
use crate::notation::parse_coordinates;
use crate::tui::context::Context;
use crate::tui::widgets::text::{LONG_TEXT, misread};
use crate::tui::widgets::{Field, Prompt};

#[derive(Clone, Copy)]
enum Step {
    Shorten,
    Puncture,
}

pub fn shorten(cx: &mut Context) {
    ask(cx, Step::Shorten);
}

pub fn puncture(cx: &mut Context) {
    ask(cx, Step::Puncture);
}

/// What is typed takes the place of this step's coordinates. The other step keeps its own.
fn ask(cx: &mut Context, step: Step) {
    let (selection, style) = (cx.work.selection(), cx.style());
    let (title, effect, present) = match step {
        Step::Shorten => ("Shorten where?", "Keeps the words that are 0 there, and drops", selection.cut.shortened()),
        Step::Puncture => ("Puncture where?", "Keeps all words, and drops", selection.cut.punctured()),
    };
    let advice = format!(
        "{effect} these coordinates. Count from 0 to {}, before any has gone: 0,3 or 0..3. An empty line puts them back.",
        selection.uncut_length() - 1
    );
    let field = Field::selected(&style.within(LONG_TEXT).coordinates(present));
    let submit = move |cx: &mut Context, text: String| {
        let old = cx.work.selection().clone();
        let build = move || {
            let typed = parse_coordinates(&text).map_err(|error| misread(&error, style))?;
            let takes_some_out = !typed.is_empty();
            let cut = match step {
                Step::Shorten => Cut::new(typed, old.cut.punctured().to_vec())?,
                Step::Puncture => Cut::new(old.cut.shortened().to_vec(), typed)?,
            };
            let selection = CodeId { cut, ..old };
            // The way back stays open even for a code that is refused.
            if takes_some_out {
                selection.code()?;
            }
            Ok(selection)
        };
        cx.ask(build, move |cx, selection| {
            let length = selection.uncut_length() - selection.cut.len();
            let how = if selection.cut.is_empty() { "whole".to_owned() } else { style.within(44).cut(&selection.cut) };
            cx.work.set_selection(selection);
            cx.say(format!("The code is {how}: length {length}."));
        });
    };
    Prompt::new(title, advice, submit).with_field(field).open(cx);
}
