//! Quasi-twisted codes: typing their blocks, and showing the shift that keeps a matrix.

use itertools::Itertools;

use crate::algebra::{Code, CodeId, Structure};
use crate::notation::Style;
use crate::report::structure;
use crate::store::{CodeSpec, Source};
use crate::tui::canvas::{Document, Tone};
use crate::tui::context::Context;
use crate::tui::widgets::go_to::{add_notes, refusal, with_label};
use crate::tui::widgets::text::{LONG_TEXT, ideal_name};
use crate::tui::widgets::{Field, Prompt, ring};
use crate::worker::{Failure, Outcome};

const ADVICE: &str = "One generator, with ; between its blocks: 1; X^2 + 3X + 1.\n\
                      Put | between several generators, or paste one to a line.";

/// The blocks of the selected code as they would be typed.
fn spelled(code: &Code) -> String {
    let style = Style::new(true);
    let generators = code.given_blocks().unwrap_or_default();
    generators.iter().map(|blocks| blocks.iter().map(|f| style.polynomial(code.base(), f)).join("; ")).join(" | ")
}

pub fn ask_for_blocks(cx: &mut Context) {
    let Some(ring) = ring::spec(cx.work.plain()) else {
        return cx
            .warn(format!("Blocks need a ring, whose n is their length: choose one with {}.", cx.key_for("ring")));
    };
    let (code, style) = (cx.work.plain().clone(), cx.style());
    let title = format!("Blocks in {}", style.ring_named_by(cx.work.base(), ring.n, &ring.twist));
    let submit = move |cx: &mut Context, text: String| {
        let spec = CodeSpec::new(ring.clone(), Source::Blocks(text.split('|').map(str::to_owned).collect()));
        let read = move || {
            let code = spec.code().map_err(|error| refusal(error, style))?;
            let notes = spec.source.notes(code.base());
            Ok((as_ideal_if_one_block(code)?, notes))
        };
        cx.ask(read, |cx, (plain, notes)| {
            cx.say(format!("A code of length {}; {} goes back.", plain.length(), cx.key_for("undo")));
            add_notes(cx, &notes);
            cx.work.set_selection(CodeId::new(plain));
        });
    };
    cx.ask(
        move || Ok(spelled(&code)),
        |cx, text| {
            Prompt::new(title, ADVICE, submit).with_field(Field::selected(&text).keeping_its_lines()).open(cx);
        },
    );
}

fn as_ideal_if_one_block(code: Code) -> Outcome<Code> {
    match code.given_shift().is_some_and(|shift| shift.index == 1) {
        true => code.structure()?.map_or(Ok(code), |structure| in_its_ring(&structure)),
        false => Ok(code),
    }
}

fn in_its_ring(structure: &Structure) -> Outcome<Code> {
    match structure.ideal() {
        Some(ideal) => Ok(Code::cyclic(with_label(ideal.clone()))),
        None => Ok(structure.side_by_side()?),
    }
}

fn kind(found: &Structure) -> String {
    structure::kind(found.ring().twist(), found.index())
}

/// The shift that keeps a code which is no ideal, and its generators; nothing if there is no such shift.
pub fn describe(code: &Code, open_key: &str, style: Style) -> Outcome<Document> {
    let Some(found) = code.structure()? else { return Ok(Document::default()) };
    let mut page = Document::default();
    if code.given_shift().is_none() {
        let place = if found.index() == 1 { "in its lattice" } else { "as blocks" };
        page.paragraph(format!("{open_key} opens this matrix {place}."), Tone::Key);
    }
    Ok(page.with(&structure::page(&found, style.within(LONG_TEXT))))
}

/// Says what a matrix that was just read is, and opens an ideal in its lattice.
pub fn recognise(cx: &mut Context) {
    let (code, matrix) = (cx.work.plain().clone(), cx.work.plain().clone());
    // A matrix that is too large to be recognised is still a code.
    let find = move || Ok(code.structure().ok().flatten().inspect(|found| _ = found.ideal().cloned().map(with_label)));
    cx.ask(find, move |cx, structure| {
        let Some(structure) = structure.filter(|_| *cx.work.plain() == matrix) else { return };
        let Some(ideal) = structure.ideal() else { return cx.say_also(format!("It is {}.", kind(&structure))) };
        let (name, undo) = (ideal_name(ideal, cx.style().within(30)), cx.key_for("undo"));
        cx.say_also(format!("It is the {} code {name}; the first {undo} shows the rows as given.", kind(&structure)));
        cx.work.select_ideal(ideal.clone());
    });
}

/// Takes a matrix as the ideal or the blocks that it is.
pub fn open_in_its_ring(cx: &mut Context) {
    let code = cx.work.plain().clone();
    if code.twist().is_some() {
        return cx.say("This code is in its ring already.");
    }
    let find = move || {
        let structure = code.structure()?.ok_or_else(|| Failure::of("No twisted shift keeps this code."))?;
        Ok((in_its_ring(&structure)?, structure.is_interleaved()))
    };
    cx.ask(find, |cx, (code, is_reordered)| {
        let what = if is_reordered { "An equivalent code, with its blocks side by side" } else { "The same code" };
        cx.say(format!("{what}; {} goes back to the matrix.", cx.key_for("undo")));
        cx.work.select(code);
    });
}
