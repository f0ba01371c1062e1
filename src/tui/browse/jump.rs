//! Going to another ideal by name, by generators, by family, or by an operation on the selected one.

use itertools::Itertools;

use super::bookmarks;
use crate::algebra::{CyclicRing, Family, Ideal};
use crate::notation::{Note, Style, read_polynomial};
use crate::store::{CodeSpec, RingSpec, Source, SpecError};
use crate::tui::app::{App, misread};
use crate::tui::popups::{Picker, Prompt, Question};
use crate::tui::theme::Tone;
use crate::tui::widgets::Field;
use crate::tui::work::Bookmark;
use crate::worker::Outcome;

const WAYS_TO_TYPE: &str = "Exponents: 1,2,0 or P0 P1^2.\nGenerators: X^3 + 2X^2 + X - 1, or f0 f1, 2 f1.";

type Operation = fn(&Ideal, &Ideal) -> Ideal;

pub(super) fn selected(app: &mut App) -> Option<Ideal> {
    let ideal = app.work.ideal().cloned();
    if ideal.is_none() {
        app.warn(format!("This needs a cyclic code: choose a ring with {}.", app.keymap.key_for("ring")));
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
pub(super) fn add_notes(app: &mut App, notes: &[Note]) {
    if !notes.is_empty() {
        let (message, _) = app.message.get_or_insert((String::new(), Tone::Good));
        *message = format!("{message} Note that {}.", notes.iter().join("; ")).trim_start().to_owned();
    }
}

/// Asks for an ideal, and goes to `operation(selection, that ideal)`.
fn ask_for_ideal(app: &mut App, title: String, operation: Operation) {
    let (Some(ideal), style) = (selected(app), app.style) else { return };
    let submit = move |app: &mut App, text: String| {
        let ideal = ideal.clone();
        let read =
            move || read_ideal(&text, ideal.ring(), style).map(|(typed, notes)| (operation(&ideal, &typed), notes));
        app.ask(read, |app, (ideal, notes)| {
            arrive(app, ideal);
            add_notes(app, &notes);
        });
    };
    Prompt::new(title, WAYS_TO_TYPE, submit).with_field(Field::keeping_lines()).open(app);
}

fn arrive(app: &mut App, ideal: Ideal) {
    let name = app.style.within(40).product_form(&ideal);
    match app.work.ideal() == Some(&ideal) {
        true => app.say(format!("That is {name}, the selected ideal.")),
        false => app.say(format!("Now at {name}; {} goes back.", app.keymap.key_for("undo"))),
    }
    app.work.select_ideal(ideal);
}

pub fn go_to(app: &mut App) {
    ask_for_ideal(app, "Go to an ideal".to_owned(), |_, typed| typed.clone());
}

pub fn dual(app: &mut App) {
    let code = app.work.plain().clone();
    match code.ideal() {
        Some(ideal) => arrive(app, ideal.dual()),
        None => app.ask(move || Ok(code.dual()?), |app, dual| app.work.select(dual)),
    }
}

pub fn radical(app: &mut App) {
    selected(app).into_iter().for_each(|ideal| arrive(app, ideal.radical()));
}

pub fn undo(app: &mut App) {
    if !app.work.undo() {
        app.warn("There is no earlier code to go back to.");
    }
}

pub fn combine(app: &mut App) {
    let Some(ideal) = selected(app) else { return };
    let text =
        format!("Combine {} with another ideal, and go to the result.", app.style.within(40).product_form(&ideal));
    let operations: [(char, &str, Operation); 3] =
        [('s', "sum", Ideal::sum), ('p', "product", Ideal::product), ('i', "intersection", Ideal::intersection)];
    let question = operations.into_iter().fold(Question::new("Combine", text), |question, (key, name, operation)| {
        question.answer(key, name, move |app| choose_operand(app, name, operation))
    });
    app.open(question);
}

/// Offers the bookmarks of this ring, if there are any, beside typing.
fn choose_operand(app: &mut App, name: &str, operation: Operation) {
    let (Some(ideal), title) = (selected(app), format!("The {name} with")) else { return };
    let (mut items, mut operands) = (vec![("Type an ideal".to_owned(), String::new())], vec![None]);
    for Bookmark { selection, note, .. } in app.work.bookmarks() {
        if let Some(operand) = selection.plain.ideal().filter(|operand| operand.ring() == ideal.ring()) {
            items.push((bookmarks::code_name(selection, app.style), note.to_owned()));
            operands.push(Some(operand.clone()));
        }
    }
    if items.len() == 1 {
        return ask_for_ideal(app, title, operation);
    }
    app.open(Picker::new(title.clone(), items, move |app, index| match &operands[index] {
        Some(operand) => arrive(app, operation(&ideal, operand)),
        None => ask_for_ideal(app, title.clone(), operation),
    }));
}

pub fn test_membership(app: &mut App) {
    let (Some(ideal), style) = (selected(app), app.style) else { return };
    let name = style.within(30).product_form(&ideal);
    let title = format!("Is it in {name}?");
    let submit = move |app: &mut App, text: String| {
        let (ideal, name, element) = (ideal.clone(), name.clone(), style.within(30).text(&text.replace('\n', " ")));
        let test = move || {
            let element = read_polynomial(&text, ideal.ring().base()).map_err(|error| misread(&error, style))?;
            Ok((ideal.contains_element(&element.value)?, element.notes))
        };
        app.ask(test, move |app, (is_member, notes)| {
            match is_member {
                true => app.say(format!("Yes: {element} lies in {name}.")),
                false => app.warn(format!("No: {element} does not lie in {name}.")),
            }
            add_notes(app, &notes);
        });
    };
    Prompt::new(title, "An element of R, such as X^4 - X^2 + 1, 2 f1 or [3, 1, 2, 1].", submit)
        .with_field(Field::keeping_lines())
        .open(app);
}

pub fn pick_family(app: &mut App) {
    let (Some(ideal), style) = (selected(app), app.style) else { return };
    let ring = ideal.ring().clone();
    let describe = move |family: Family| {
        let member = family.ideal(ideal.ring())?;
        let (rank, name) = (member.code_type().rank(), style.within(24).product_form(&member));
        Ok((family, (family.title(), format!("[{}, {rank}]  {name}", ideal.ring().n()))))
    };
    let families = Family::available(&ring);
    if families.is_empty() {
        return app.warn("No classical family has a code in this ring.");
    }
    let list = move || families.into_iter().map(describe).collect::<Outcome<(Vec<_>, Vec<_>)>>();
    app.ask(list, move |app, (families, items)| {
        app.open(Picker::new("Go to a family's code", items, move |app, index| {
            let (family, ring): (Family, _) = (families[index], ring.clone());
            app.ask(move || Ok(family.ideal(&ring)?), arrive);
        }));
    });
}
