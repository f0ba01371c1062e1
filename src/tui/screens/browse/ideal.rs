//! The Ideal pane: the selected code in all its forms.

use itertools::Itertools;
use ratatui::layout::Rect;

use super::{Browse, bookmarks, operations};
use crate::algebra::{CodeId, Ideal};
use crate::notation::Style;
use crate::report::code::{CodeFacts, Property, TorsionCode, closed_form};
use crate::report::cyclic;
use crate::tui::canvas::{Canvas, Document, Scroll, width};
use crate::tui::context::{Command, Context, Derived, Pane, command};
use crate::tui::widgets::text::LONG_TEXT;
use crate::worker::Outcome;

pub static PANE: Pane<Browse> = Pane {
    title: "Ideal",
    refresh,
    caption,
    draw,
    navigate: |browse, _, movement| browse.ideal.scroll.go(movement),
    arrows: |_, _| ["scroll", ""],
    commands: COMMANDS,
};

#[rustfmt::skip]
static COMMANDS: &[Command] = &[
    command("combine", "c", "combine", "Go to the sum, product or intersection with another ideal", operations::combine),
    command("radical", "R", "radical", "Go to the radical", operations::radical),
    command("member", "i", "membership", "Test whether a polynomial lies in the ideal", operations::test_membership),
    command("bookmark", "b", "bookmark", "Bookmark the code, with a note", bookmarks::add),
    command("bookmarks", "B", "list", "List the bookmarks", bookmarks::list),
];

/// The torsion codes listed; a code has as many as its type has blocks.
const MAX_TORSION_CODES: usize = 32;

#[derive(Default)]
pub struct State {
    scroll: Scroll,
    /// For a selection, and the most columns that one form may take.
    page: Derived<(CodeId, usize), Document>,
}

fn refresh(browse: &mut Browse, cx: &mut Context, area: Rect) {
    // In the small box, long forms are cut so that they do not bury the short facts.
    let line = usize::from(area.width).saturating_sub(12).max(12);
    let (short, long) = if cx.is_zoomed() { (LONG_TEXT, LONG_TEXT) } else { (line, 3 * line) };
    let (input, style) = ((cx.work().selection().clone(), short), cx.style().within(long));
    cx.derive(
        "ideal",
        browse,
        |browse| &mut browse.ideal.page,
        input,
        move |(selection, short), preview| describe(selection, style.within(*short), style, preview),
    );
}

/// The facts that need no polynomials are written in the `short` style, and are shown first.
fn describe(selection: &CodeId, short: Style, style: Style, preview: &dyn Fn(Document)) -> Outcome<Document> {
    let facts = CodeFacts::of(&selection.plain)?;
    let mut page = Document::default();
    if let Some(ideal) = selection.plain.ideal() {
        page = structure(ideal, &facts, short);
        preview(page.clone());
    } else {
        page.entry("code", summary(&facts, style));
    }
    if selection.extension.is_some() {
        match selection.code() {
            Ok(extended) => page.entry("extended", summary(&CodeFacts::of(&extended)?, style)),
            Err(refusal) => page.entry("extended", refusal.to_string()),
        }
    }
    if let Some(ideal) = selection.plain.ideal() {
        page = page.with(&cyclic::families_and_roots(ideal, style));
        polynomials(&mut page, ideal, style);
        page = page.with(&cyclic::idempotent(ideal, style));
    }
    torsion(&mut page, &facts, style);
    Ok(page)
}

fn structure(ideal: &Ideal, facts: &CodeFacts, style: Style) -> Document {
    let mut page = Document::default();
    let (product, chain) = (style.product_form(ideal), style.chain_form(ideal));
    if width(&product) + width(&chain) + 3 <= style.width {
        page.entry("ideal", format!("{product} = {chain}"));
    } else {
        page.entry("ideal", product);
        page.entry("chain", chain);
    }
    page.entry("type", facts.type_and_size(style));
    page.entry("is", properties(facts));
    page = page.with(&facts.dual_and_radical(style));
    page.entry("exponents", style.exponents(&ideal.label()));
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
    match cx.work().note() {
        Some("") => "bookmarked".to_owned(),
        note => note.unwrap_or_default().to_owned(),
    }
}

fn draw(browse: &Browse, _: &Context, canvas: &mut Canvas, area: Rect) {
    if let Some(page) = browse.ideal.page.or_explain(canvas, area) {
        page.draw(canvas, area, &browse.ideal.scroll);
    }
}
