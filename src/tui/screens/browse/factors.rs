//! The Factors pane: the factors of X^n - 1, each with its exponent in the selected ideal.

use std::ops::Range;

use itertools::Itertools;
use ratatui::layout::Rect;

use super::Browse;
use crate::algebra::{Base, CyclicRing, Direction, Ideal, IdealPart};
use crate::notation::{Entries, Style};
use crate::tui::canvas::{Canvas, Document, Scroll, Tone, width};
use crate::tui::context::{Context, Derived, Pane, command};
use crate::tui::keys::Move;
use crate::tui::widgets::Reader;
use crate::tui::widgets::text::{LONG_TEXT, explain_rows};
use crate::worker::Outcome;

#[rustfmt::skip]
pub static PANE: Pane<Browse> = Pane {
    title: "Factors",
    refresh,
    caption,
    draw,
    navigate,
    arrows: |_, _| ["factor", "exponent"],
    commands: &[
        command("factor-details", "Enter", "details", "Show the factor's roots, lifts and idempotent", |cx| cx.update(show_details)).when_focused(),
        command("toggle-factor", "Space", "0 or a", "Set the exponent to a, or back to 0", |cx| cx.update(toggle)).when_focused(),
        command("raise-exponent", "+ =", "", "Raise the exponent", |cx| cx.update(|browse, cx| step(browse, cx, Direction::Smaller))).when_focused(),
        command("lower-exponent", "-", "", "Lower the exponent", |cx| cx.update(|browse, cx| step(browse, cx, Direction::Larger))).when_focused(),
    ],
};

/// From this width on, each row has its degree, coset and partner; below it, only the marked one.
const TABLE_WIDTH: u16 = 52;
/// The details show each lift up to this exponent, and then double it.
const EVERY_LIFT: u32 = 8;

#[derive(Default)]
pub struct State {
    cursor: usize,
    scroll: Scroll,
    /// The polynomials in view, for a ring, a range of factors and a style.
    polynomials: Derived<(CyclicRing, Range<usize>, Style), Vec<FactorText>>,
}

impl State {
    /// Marks the first factor that has a part in `ideal`.
    pub fn mark_first_involved(&mut self, ideal: &Ideal) {
        self.cursor = ideal.parts().position(|part| !part.is_whole()).unwrap_or(0);
    }

    pub fn mark(&mut self, factor: usize) {
        self.cursor = factor;
    }
}

/// A factor as text, and the equation of the irrational in it, if it has one.
struct FactorText {
    polynomial: String,
    equation: Option<String>,
}

/// The marked factor. The lattice follows its covers first.
pub fn cursor(browse: &Browse, cx: &Context) -> usize {
    browse.factors.cursor.min(cx.work.ideal().map_or(0, |ideal| ideal.ring().factors().len() - 1))
}

/// Where the columns start.
struct Columns {
    polynomial: usize,
    /// Degree, coset and partner, if there is room.
    table: Option<[usize; 3]>,
    polynomial_width: usize,
    exponent: usize,
}

impl Columns {
    fn new(ideal: &Ideal, area: Rect, style: Style) -> Self {
        let name = format!("f{}", ideal.ring().factors().len() - 1).len();
        let deepest = ideal.parts().filter(|part| part.level().is_some()).max_by_key(IdealPart::level);
        let digits =
            deepest.map_or(0, |part| width(&style.part(&part))).max(width(&style.exponent(ideal.ring().base().a())));
        let exponent = usize::from(area.width).saturating_sub(digits + 2);
        let table = (area.width >= TABLE_WIDTH).then(|| {
            let partner = exponent - name.max(4) - 2;
            let coset = partner - usize::from(area.width) / 5 - 1;
            [coset - ideal.ring().n().to_string().len().max(3) - 1, coset, partner]
        });
        let polynomial_width = table.map_or(exponent, |table| table[0]).saturating_sub(name + 4);
        Self { polynomial: name + 3, table, polynomial_width, exponent }
    }
}

/// One row is kept for the heading or for the marked factor's facts.
fn visible(browse: &Browse, cx: &Context, count: usize, area: Rect) -> Range<usize> {
    let page = usize::from(area.height).saturating_sub(1).max(1);
    browse.factors.scroll.follow(cursor(browse, cx), count, page)
}

fn refresh(browse: &mut Browse, cx: &mut Context, area: Rect) {
    let Some(ideal) = cx.work.ideal() else { return };
    let (style, ring) = (cx.style(), ideal.ring().clone());
    let shown = visible(browse, cx, ring.factors().len(), area);
    let input = (ring, shown, style.within(Columns::new(ideal, area, style).polynomial_width));
    browse
        .factors
        .polynomials
        .refresh(cx, "factors", input, |(ring, shown, style)| Ok(shown.map(|i| in_brief(&ring, i, style)).collect()));
}

/// In closed form where digits would say little.
fn in_brief(ring: &CyclicRing, i: usize, style: Style) -> FactorText {
    let is_long = ring.base().is_p_adic() || ring.residues().modulus().bits() > 32;
    let Some(form) = is_long.then(|| ring.closed_form(&[i])).flatten() else {
        return FactorText {
            polynomial: style.polynomial(ring.base(), ring.factors()[i].polynomial()),
            equation: None,
        };
    };
    let lambda = ring.lambda();
    let equation = style.within(LONG_TEXT).lambda_equation(form.lambda, lambda);
    FactorText { polynomial: style.closed_form(&form, lambda), equation: Some(equation) }
}

fn caption(browse: &Browse, cx: &Context) -> String {
    let Some(n) = cx.work.ideal().map(|ideal| ideal.ring().n()) else { return String::new() };
    let equations = browse.factors.polynomials.value().into_iter().flatten().filter_map(|row| row.equation.as_ref());
    match equations.unique().join(", ") {
        equations if !equations.is_empty() => equations,
        _ if n == 1 => "of X - 1".to_owned(),
        _ => format!("of {} - 1", cx.style().power("X", n)),
    }
}

fn draw(browse: &Browse, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let Some(ideal) = cx.work.ideal() else { return explain_rows(cx, canvas, area) };
    let (factors, style, cursor) = (ideal.ring().factors(), cx.style(), cursor(browse, cx));
    let (columns, range) = (Columns::new(ideal, area, style), visible(browse, cx, factors.len(), area));
    let partner = |i: usize| {
        if factors[i].reciprocal() == i { "self".to_owned() } else { format!("f{}", factors[i].reciprocal()) }
    };
    let heading = usize::from(columns.table.is_some() && area.height > 1);
    for (row, i) in range.clone().enumerate() {
        let (y, part) = (row + heading, ideal.part(i));
        let tone = if i == cursor && cx.has_focus(PANE.title) { Tone::Selected } else { Tone::Strong };
        canvas.spans(area, 0, y, &[(if i == cursor { "> " } else { "  " }, Tone::Key), (&format!("f{i}"), tone)]);
        let polynomial = browse.factors.polynomials.value().and_then(|polynomials| polynomials.get(row));
        canvas.put(area, columns.polynomial, y, polynomial.map_or("…", |row| &row.polynomial), Tone::Plain);
        if let Some([degree, coset, reciprocal]) = columns.table {
            canvas.put(area, degree, y, &factors[i].degree().to_string(), Tone::Plain);
            canvas.put(area, coset, y, &style.within(reciprocal - coset - 1).coset(factors[i].coset()), Tone::Plain);
            canvas.put(area, reciprocal, y, &partner(i), Tone::Plain);
        }
        let tone = if part.is_whole() { Tone::Plain } else { Tone::Open };
        canvas.spans(area, columns.exponent, y, &[("m=", Tone::Plain), (&style.part(&part), tone)]);
    }
    match columns.table {
        Some(table) if heading == 1 => {
            for (x, title) in [columns.polynomial].into_iter().chain(table).zip(["factor", "deg", "coset", "pair"]) {
                canvas.put(area, x, 0, title, Tone::Label);
            }
        }
        _ => {
            let (start, end) = (format!("  deg {}  ", factors[cursor].degree()), format!("  pair {}", partner(cursor)));
            let room = usize::from(area.width).saturating_sub(start.len() + end.len());
            let coset = style.within(room).coset(factors[cursor].coset());
            canvas.put(area, 0, range.len(), &format!("{start}{coset}{end}"), Tone::Label);
        }
    }
    canvas.more_rows(area, &range, factors.len());
}

fn navigate(browse: &mut Browse, cx: &mut Context, movement: Move) {
    match movement {
        Move::Left => step(browse, cx, Direction::Larger),
        Move::Right => step(browse, cx, Direction::Smaller),
        _ => browse.factors.cursor = browse.factors.scroll.moved(cursor(browse, cx), movement),
    }
}

/// Changes the ideal's part in the marked component.
fn step(browse: &mut Browse, cx: &mut Context, direction: Direction) {
    let (Some(ideal), marked) = (cx.work.ideal(), cursor(browse, cx)) else { return };
    let step = ideal.steps(direction).find(|step| step.component == marked);
    if let Some(next) = step.map(|step| ideal.after(&step)) {
        cx.work.select_ideal(next);
    }
}

fn toggle(browse: &mut Browse, cx: &mut Context) {
    let (Some(ideal), i) = (cx.work.ideal(), cursor(browse, cx)) else { return };
    let toggled = ideal.toggled_at(i);
    cx.work.select_ideal(toggled);
}

fn show_details(browse: &mut Browse, cx: &mut Context) {
    let Some(ring) = cx.work.ideal().map(|ideal| ideal.ring().clone()) else { return };
    let (i, style) = (cursor(browse, cx), cx.style().within(LONG_TEXT));
    cx.ask(move || details(&ring, i, style), move |cx, page| cx.open(Reader::new(format!("Factor f{i}"), page)));
}

fn details(ring: &CyclicRing, i: usize, style: Style) -> Outcome<Document> {
    let (factor, base, mut page) = (&ring.factors()[i], ring.base(), Document::default());
    page.entry(format!("f{i}"), style.polynomial(base, factor.polynomial()));
    if let Some(form) = ring.closed_form(&[i]) {
        page.entry("closed form", style.closed_form_where(&form, ring.lambda()));
    }
    page.entry("degree", factor.degree().to_string());
    page.entry("coset", format!("{}; the roots have order {}", style.coset(factor.coset()), factor.order()));
    page.entry("reciprocal", format!("f{}", factor.reciprocal()));
    page.entry(
        "idempotent",
        style.with_entries(Entries::default_for(base)).polynomial(base, &ring.primitive_idempotent(i)),
    );
    page.heading("Hensel lifts");
    let top = ring.residues().a();
    let doubling = std::iter::successors(Some(2 * EVERY_LIFT), |a| Some(2 * a)).take_while(|&a| a < top);
    for a in (1..=EVERY_LIFT).chain(doubling).chain((top > EVERY_LIFT).then_some(top)) {
        // A lift beyond the ring's own exponent may be past the limits.
        let Ok(lift) = ring.factor_mod(i, a) else { continue };
        let modulus = style.count_as_power(ring.p(), a.into());
        page.entry(format!("mod {modulus}"), style.polynomial(&Base::finite(ring.p(), a)?, &lift));
    }
    Ok(page)
}
