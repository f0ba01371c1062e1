//! Commands that go to another ideal of the ring, by its name, its generators or its family.

use itertools::Itertools;

use super::field::Field;
use super::popups::{Item, Picker, Prompt};
use super::text::misread;
use crate::algebra::{CyclicRing, Family, Ideal};
use crate::notation::{Note, Style};
use crate::store::{CodeSpec, RingSpec, Source, SpecError};
use crate::tui::context::Context;
use crate::worker::Outcome;

const WAYS_TO_TYPE: &str = "Exponents: 1,2,0 or P0 P1^2.\nGenerators: X^3 + 2X^2 + X - 1, or f0 f1, 2 f1.";

pub type Operation = fn(&Ideal, &Ideal) -> Ideal;

/// The selected ideal. For a code given by its rows, a warning.
pub fn selected(cx: &mut Context) -> Option<Ideal> {
    let ideal = cx.work.ideal().cloned();
    if ideal.is_none() {
        cx.warn(format!("This needs a cyclic code: choose a ring with {}.", cx.key_for("ring")));
    }
    ideal
}

fn read_ideal(text: &str, ring: &CyclicRing, style: Style) -> Outcome<(Ideal, Vec<Note>)> {
    let spec = CodeSpec::new(RingSpec::of(ring), Source::typed(text, ring));
    match spec.code_in(ring) {
        Ok(code) => Ok((code.ideal().expect("typed text names an ideal").clone(), spec.source.notes(ring.base()))),
        Err(SpecError::Notation(error)) => Err(misread(&error, style)),
        Err(SpecError::Algebra(error)) => Err(error.into()),
    }
}

/// Adds to the message what was inferred in reading a polynomial.
pub fn add_notes(cx: &mut Context, notes: &[Note]) {
    if !notes.is_empty() {
        cx.say_also(format!("Note that {}.", notes.iter().join("; ")));
    }
}

/// Asks for an ideal, and goes to `operation(selection, that ideal)`.
pub fn ask_for_ideal(cx: &mut Context, title: String, operation: Operation) {
    let (Some(ideal), style) = (selected(cx), cx.style()) else { return };
    let submit = move |cx: &mut Context, text: String| {
        let ideal = ideal.clone();
        let read =
            move || read_ideal(&text, ideal.ring(), style).map(|(typed, notes)| (operation(&ideal, &typed), notes));
        cx.ask(read, |cx, (ideal, notes)| {
            arrive(cx, ideal);
            add_notes(cx, &notes);
        });
    };
    Prompt::new(title, WAYS_TO_TYPE, submit).with_field(Field::keeping_lines()).open(cx);
}

/// Selects `ideal`, and says so.
pub fn arrive(cx: &mut Context, ideal: Ideal) {
    let name = cx.style().within(40).product_form(&ideal);
    match cx.work.ideal() == Some(&ideal) {
        true => cx.say(format!("That is {name}, the selected ideal.")),
        false => cx.say(format!("Now at {name}; {} goes back.", cx.key_for("undo"))),
    }
    cx.work.select_ideal(ideal);
}

pub fn by_name(cx: &mut Context) {
    ask_for_ideal(cx, "Go to an ideal".to_owned(), |_, typed| typed.clone());
}

pub fn pick_family(cx: &mut Context) {
    let (Some(ideal), style) = (selected(cx), cx.style()) else { return };
    let families = Family::available(ideal.ring());
    if families.is_empty() {
        return cx.warn("No classical family has a code in this ring.");
    }
    // A long ring has thousands of BCH codes, so only the names are kept.
    let item = move |family: Family| {
        let ring = ideal.ring().clone();
        let member = family.ideal(&ring)?;
        let (rank, name) = (member.code_type().rank(), style.within(24).product_form(&member));
        let description = format!("[{}, {rank}]  {name}", ring.n());
        Ok(Item::new(family.title(), description, move |cx| cx.ask(move || Ok(family.ideal(&ring)?), arrive)))
    };
    let list = move || families.into_iter().map(item).collect();
    cx.ask(list, |cx, items| cx.open(Picker::new("Go to a family's code", items)));
}
