//! The Ideal pane: the selected code in all its forms.

use itertools::Itertools;
use ratatui::layout::Rect;

use super::{Browse, bookmarks, operations};
use crate::algebra::{Code, CodeId, Exponent, Ideal};
use crate::notation::Style;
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
        move |(selection, _), preview| {
            let mut page = Document::default();
            match selection.plain.ideal() {
                Some(ideal) => {
                    structure(&mut page, ideal, style.within(short));
                    preview(page.clone());
                    extension(&mut page, selection, style)?;
                    page = page.with(&cyclic::kinship(ideal, style));
                    polynomials(&mut page, ideal, style);
                    page = page.with(&cyclic::idempotent(ideal, style));
                    torsion(&mut page, &selection.plain, style)?;
                }
                None => {
                    page.entry("code", summary(&selection.plain, style)?);
                    extension(&mut page, selection, style)?;
                    torsion(&mut page, &selection.plain, style)?;
                }
            }
            Ok(page)
        },
    );
}

fn structure(page: &mut Document, ideal: &Ideal, style: Style) {
    let (base, code_type) = (ideal.ring().base(), ideal.code_type());
    let (product, chain) = (style.product_form(ideal), style.chain_form(ideal));
    if width(&product) + width(&chain) + 3 <= style.width {
        page.entry("ideal", format!("{product} = {chain}"));
    } else {
        page.entry("ideal", product);
        page.entry("chain", chain);
    }
    page.entry("type", format!("{}, {}", style.code_type(base.p(), &code_type), style.size(base, &code_type)));
    let properties = [
        (ideal.is_free(), "free"),
        (!ideal.is_free(), "not free"),
        (ideal.is_prime(), "prime"),
        (ideal.is_primary() && !ideal.is_prime(), "primary"),
        (ideal.is_self_dual(), "self-dual"),
        (ideal.is_self_orthogonal() && !ideal.is_self_dual(), "self-orthogonal"),
    ];
    page.entry("is", properties.iter().filter(|property| property.0).map(|property| property.1).join(", "));
    page.entry("dual", style.product_form(&ideal.dual()));
    page.entry("radical", style.product_form(&ideal.radical()));
    page.entry("exponents", style.exponents(ideal.exponents()));
}

fn summary(code: &Code, style: Style) -> Outcome<String> {
    let (base, code_type) = (code.base(), code.code_type()?);
    let duality = match code.is_self_orthogonal()? {
        true if code.is_self_dual()? => ", self-dual",
        true => ", self-orthogonal",
        false => "",
    };
    let (blocks, size) = (style.code_type(base.p(), &code_type), style.size(base, &code_type));
    let freedom = if code_type.is_free() { "free" } else { "not free" };
    Ok(format!("length {}, type {blocks}, {size}, {freedom}{duality}", code.length()))
}

fn extension(page: &mut Document, selection: &CodeId, style: Style) -> Outcome<()> {
    if selection.extension.is_some() {
        page.entry(
            "extended",
            selection.code().map_or_else(|refusal| Ok(refusal.to_string()), |code| summary(&code, style))?,
        );
    }
    Ok(())
}

fn polynomials(page: &mut Document, ideal: &Ideal, style: Style) {
    let (ring, base, generator) = (ideal.ring(), ideal.ring().base(), ideal.generator());
    page.entry("generator", format!("{} = {}", style.single_generator(ideal), style.polynomial(base, &generator)));
    let divisors = ideal.exponents().iter().positions(|&m| m != Exponent::ZERO).collect_vec();
    if let Some(form) = (ideal.is_free() && !ideal.is_zero()).then(|| ring.closed_form(&divisors)).flatten() {
        let equation = style.lambda_equation(form.lambda, ring.lambda());
        page.entry("", format!("= {}, where {equation}", style.closed_form(&form, ring.lambda())));
    }
    let corollary = ideal.corollary_generator();
    if corollary != generator {
        page.entry("corollary", style.polynomial(base, &corollary));
    }
    if ideal.code_type().blocks().len() > 1 {
        page.entry("links", style.join(ideal.chain_polynomials().iter().map(|f| style.polynomial(base, f)), ", "));
    }
}

/// The torsion code changes only at the valuations in the type.
fn torsion(page: &mut Document, code: &Code, style: Style) -> Outcome<()> {
    let code_type = code.code_type()?;
    let levels = [0].into_iter().chain(code_type.blocks().iter().map(|block| block.0)).dedup().collect_vec();
    for &level in levels.iter().take(MAX_TORSION_CODES) {
        let torsion = code.torsion_code(level)?;
        let generator = torsion.ideal().map(|ideal| format!(", {}", style.chain_form(ideal))).unwrap_or_default();
        let shape = format!("[{}, {}] mod {}", torsion.length(), torsion.code_type()?.rank(), code.base().p());
        page.entry(if level == 0 { "residue".to_owned() } else { format!("torsion {level}") }, shape + &generator);
    }
    if levels.len() > MAX_TORSION_CODES {
        page.entry("", format!("and {} more torsion codes", levels.len() - MAX_TORSION_CODES));
    }
    Ok(())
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
