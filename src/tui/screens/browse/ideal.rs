//! The Ideal pane: the selected code in all its forms.

use itertools::Itertools;
use ratatui::layout::Rect;

use super::{Browse, blocks, bookmarks, operations};
use crate::algebra::{Code, CodeId, Ideal};
use crate::notation::Style;
use crate::report::code::{CodeFacts, Property, TorsionCode, closed_form, generators};
use crate::report::cyclic;
use crate::tui::canvas::{Canvas, Document, Scroll, width};
use crate::tui::context::{Context, Derived, Pane, command};
use crate::tui::widgets::go_to::is_slow;
use crate::tui::widgets::text::{LONG_TEXT, given_by};
use crate::worker::Outcome;

#[rustfmt::skip]
pub static PANE: Pane<Browse> = Pane {
    title: "Ideal",
    refresh,
    caption,
    draw,
    navigate: |browse, _, movement| browse.ideal.scroll.go(movement),
    arrows: |_, _| ["scroll", ""],
    commands: &[
        command("combine", "c", "combine", "Go to the sum, product or intersection with another ideal", operations::combine),
        command("radical", "R", "radical", "Go to the radical", operations::radical),
        command("annihilator", "A", "annihilator", "Go to the annihilator", operations::annihilator).giving_way(),
        command("member", "i", "membership", "Test whether a polynomial lies in the ideal", operations::test_membership),
        command("bookmark", "b", "bookmark", "Bookmark the code, with a note", bookmarks::add),
        command("bookmarks", "B", "list", "List the bookmarks", bookmarks::list),
    ],
};

/// The torsion codes listed; a code has as many as its type has blocks.
const MAX_TORSION_CODES: usize = 32;

#[derive(Default)]
pub struct State {
    scroll: Scroll,
    /// The facts that need no polynomials. They stand in until the whole page is made.
    structure: Derived<(CodeId, Style), Document>,
    page: Derived<(CodeId, Style), Document>,
    /// The shift that keeps a matrix or blocks. It can take long to find, so the other facts do not wait for it.
    shift: Derived<Code, Document>,
}

fn refresh(browse: &mut Browse, cx: &mut Context, area: Rect) {
    // In the small box, long forms are cut so that they do not bury the short facts.
    let line = usize::from(area.width).saturating_sub(12).max(12);
    let (short, long) = if cx.is_zoomed() { (LONG_TEXT, LONG_TEXT) } else { (line, 3 * line) };
    let (input, style) = ((cx.work.selection().clone(), cx.style().within(short)), cx.style().within(long));
    let state = &mut browse.ideal;
    match cx.work.ideal().filter(|ideal| !is_slow(ideal.ring())).cloned() {
        Some(ideal) => state.structure.refresh(cx, "ideal structure", input.clone(), move |(selection, short)| {
            Ok(structure(&ideal, &CodeFacts::of(&selection.plain)?, short))
        }),
        None => state.structure.clear(),
    }
    if cx.work.ideal().is_none() {
        let (key, style) = (cx.key_for("open-in-ring"), cx.style());
        state.shift.refresh(cx, "shift", cx.work.plain().clone(), move |code| blocks::describe(&code, &key, style));
    }
    state.page.refresh(cx, "ideal", input, move |(selection, short)| describe(&selection, short, style));
}

/// The facts that need no polynomials come first, in the `short` style.
fn describe(selection: &CodeId, short: Style, style: Style) -> Outcome<Document> {
    let facts = CodeFacts::of(&selection.plain)?;
    let mut page = Document::default();
    match selection.plain.ideal() {
        Some(ideal) => page = structure(ideal, &facts, short),
        None => page.entry("code", summary(&facts, style)),
    }
    if selection.extension.is_some() {
        match selection.plain.extended_by(selection.extension) {
            Ok(extended) => page.entry("extended", summary(&CodeFacts::of(&extended)?, style)),
            Err(refusal) => page.entry("extended", refusal.to_string()),
        }
    }
    if !selection.cut.is_empty() {
        let outcome = match selection.code() {
            Ok(cut) => summary(&CodeFacts::of(&cut)?, style),
            Err(refusal) => refusal.to_string(),
        };
        page.entry("then", format!("{}: {outcome}", short.cut(&selection.cut)));
    }
    if let Some(ideal) = selection.plain.ideal() {
        page = page.with(&cyclic::families_and_roots(ideal, style));
        match ideal.ring().has_repeated_roots() {
            true => page = generators_and_basis(page, ideal, style),
            false => polynomials(&mut page, ideal, style),
        }
        page = page.with(&cyclic::idempotent(ideal, style));
    }
    torsion(&mut page, &facts, style);
    // In the paper's ring these can be read off the exponents.
    if facts.ideal().is_some_and(|ideal| !ideal.ring().is_classical()) {
        page = page.with(&facts.annihilator_and_covers(style));
    }
    Ok(page)
}

fn structure(ideal: &Ideal, facts: &CodeFacts, style: Style) -> Document {
    let mut page = Document::default();
    let (product, chain) = (style.product_form(ideal), style.chain_form(ideal));
    if !ideal.ring().has_exponents() {
        page.entry("ideal", chain);
        page.entry("label", style.ideal_label(ideal));
    } else if width(&product) + width(&chain) + 3 <= style.width {
        page.entry("ideal", format!("{product} = {chain}"));
    } else {
        page.entry("ideal", product);
        page.entry(if ideal.ring().has_repeated_roots() { "" } else { "chain" }, chain);
    }
    page.entry("type", facts.type_and_size(style));
    page.entry("is", properties(facts));
    page = page.with(&facts.dual_and_radical(style));
    if ideal.ring().has_exponents() {
        page.entry("exponents", style.exponents(&ideal.label()));
    }
    page
}

fn properties(facts: &CodeFacts) -> String {
    facts.strongest_properties().map(Property::name).join(", ")
}

fn summary(facts: &CodeFacts, style: Style) -> String {
    format!("length {}, type {}, {}", facts.code.length(), facts.type_and_size(style), properties(facts))
}

fn polynomials(page: &mut Document, ideal: &Ideal, style: Style) {
    let (ring, base, generator) = (ideal.ring(), ideal.ring().base(), ideal.generator());
    page.entry("generator", format!("{} = {}", style.single_generator(ideal), style.polynomial(base, &generator)));
    if let Some(form) = closed_form(ideal) {
        page.entry("", format!("= {}", style.closed_form_where(&form, ring.lambda())));
    }
    let corollary = ideal.corollary_generator();
    if corollary != generator {
        page.entry("corollary", style.polynomial(base, &corollary));
    }
    if ideal.code_type().blocks().len() > 1 {
        page.entry("links", style.join(ideal.chain_polynomials().iter().map(|f| style.polynomial(base, f)), ", "));
    }
}

/// Where p divides n. The shifts of the basis are the rows of the generator matrix.
fn generators_and_basis(page: Document, ideal: &Ideal, style: Style) -> Document {
    let (mut page, basis) = (page.with(&generators(ideal, style)), ideal.chain_polynomials());
    if basis != ideal.generators() {
        page.entry("basis", style.polynomials(ideal.ring().base(), &basis, ", "));
    }
    page
}

fn torsion(page: &mut Document, facts: &CodeFacts, style: Style) {
    for TorsionCode { level, dimension, ideal } in facts.torsion_codes().take(MAX_TORSION_CODES) {
        let generator = ideal.map(|ideal| format!(", {}", style.chain_form(&ideal))).unwrap_or_default();
        let shape = format!("[{}, {dimension}] mod {}", facts.code.length(), facts.code.base().p());
        page.entry(if level == 0 { "residue".to_owned() } else { format!("torsion {level}") }, shape + &generator);
    }
    let left_out = facts.torsion_levels().skip(MAX_TORSION_CODES).count();
    if left_out > 0 {
        page.entry("", format!("and {left_out} more torsion codes"));
    }
}

fn caption(_: &Browse, cx: &Context) -> String {
    match cx.work.note() {
        Some("") => "bookmarked".to_owned(),
        Some(note) => note.to_owned(),
        None if cx.work.ideal().is_some() => String::new(),
        None => format!("a code given by {}", given_by(cx.work.plain())),
    }
}

fn draw(browse: &Browse, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let state = &browse.ideal;
    let stand_in = state.structure.value().filter(|_| state.page.value().is_none() && !state.page.has_failed());
    if let Some(page) = stand_in.or_else(|| state.page.or_explain(canvas, area)) {
        match state.shift.value_for(cx.work.plain()) {
            Some(shift) => page.clone().followed_by(shift).draw(canvas, area, &state.scroll),
            None => page.draw(canvas, area, &state.scroll),
        }
    }
}
