//! The Factors pane: the factors of X^n - T, each with the part of the selected ideal in its component.

use std::ops::Range;

use itertools::Itertools;
use ratatui::layout::Rect;

use super::{Browse, walk};
use crate::algebra::{Base, CyclicRing, Direction, Ideal, IdealPart};
use crate::notation::{Entries, Style};
use crate::report::factors::residue_power;
use crate::tui::canvas::{Canvas, Document, Scroll, Tone, width};
use crate::tui::context::{Context, Derived, Pane, command};
use crate::tui::keys::Move;
use crate::tui::widgets::Reader;
use crate::tui::widgets::go_to::{is_slow, with_label};
use crate::tui::widgets::text::{LONG_TEXT, abridged};
use crate::worker::Outcome;

#[rustfmt::skip]
pub static PANE: Pane<Browse> = Pane {
    title: "Factors",
    refresh,
    caption,
    draw,
    navigate,
    arrows: |_, cx| ["factor", if cx.work.ideal().is_none_or(|ideal| ideal.ring().has_exponents()) { "exponent" } else { "larger, smaller" }],
    commands: &[
        command("factor-details", "Enter", "details", "Show the factor's roots, lifts and idempotent", |cx| cx.update(show_details)).when_focused(),
        command("toggle-factor", "Space", "all or none", "Make the part zero, or whole again", |cx| cx.update(toggle)).when_focused(),
        command("raise-exponent", "+ =", "", "Raise the exponent, or go to a smaller part", |cx| cx.update(|browse, cx| walk::step_in_component(browse, cx, Direction::Smaller))).when_focused(),
        command("lower-exponent", "-", "", "Lower the exponent, or go to a larger part", |cx| cx.update(|browse, cx| walk::step_in_component(browse, cx, Direction::Larger))).when_focused(),
    ],
};

/// From this width on, each row has its degree, coset and partner; below it, only the marked one.
const TABLE_WIDTH: u16 = 52;
/// The details show each lift up to this exponent, and then double it.
const EVERY_LIFT: u32 = 8;
const PART_LABEL: &str = "  part ";

#[derive(Default)]
pub struct State {
    cursor: usize,
    scroll: Scroll,
    /// The polynomials in view, for a ring, a range of factors and a style.
    polynomials: Derived<(CyclicRing, Range<usize>, Style), Vec<FactorText>>,
    /// The generators of an ideal's part in one component.
    part: Derived<(Ideal, usize, Style), String>,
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
    multiplicity: usize,
    part: usize,
}

/// `×4`, where factors repeat.
fn multiplicity(ring: &CyclicRing) -> String {
    if ring.has_repeated_roots() { format!("×{}", ring.multiplicity()) } else { String::new() }
}

fn part_prefix(ring: &CyclicRing) -> &'static str {
    if ring.has_exponents() { "m=" } else { "" }
}

/// The columns that the parts of `ideal` take after their prefix.
fn part_width(ideal: &Ideal, area: Rect, style: Style) -> usize {
    let Some(top) = ideal.ring().max_exponent() else {
        let longest = ideal.parts().map(|part| style.part(&part).len()).max().unwrap_or(0);
        return longest.min(usize::from(area.width) / 4 + 2);
    };
    let deepest = ideal.parts().filter(|part| part.level().is_some()).max_by_key(IdealPart::level);
    deepest.map_or(0, |part| width(&style.part(&part))).max(width(&style.exponent(top)))
}

impl Columns {
    fn new(ideal: &Ideal, area: Rect, style: Style) -> Self {
        let (ring, columns) = (ideal.ring(), usize::from(area.width));
        let name = format!("f{}", ring.factors().len() - 1).len();
        let part = columns.saturating_sub(part_width(ideal, area, style) + part_prefix(ring).len());
        let multiplicity = part.saturating_sub(width(&multiplicity(ring)) + usize::from(ring.has_repeated_roots()));
        let table = (area.width >= TABLE_WIDTH).then(|| {
            let partner = multiplicity.checked_sub(name.max(4) + 2)?;
            let coset = partner.checked_sub(columns / 5 + 1)?;
            Some([coset.checked_sub(ring.n().to_string().len().max(3) + 1)?, coset, partner])
        });
        let table = table.flatten().filter(|table| table[0] > name + 12);
        let polynomial_width = table.map_or(multiplicity, |table| table[0]).saturating_sub(name + 4);
        Self { polynomial: name + 3, table, polynomial_width, multiplicity, part }
    }
}

/// One row is kept for the heading or for the marked factor's facts, and where factors repeat one for its part.
pub fn other_rows(ring: &CyclicRing) -> usize {
    1 + usize::from(ring.has_repeated_roots())
}

fn visible(browse: &Browse, cx: &Context, ring: &CyclicRing, area: Rect) -> Range<usize> {
    let page = usize::from(area.height).saturating_sub(other_rows(ring)).max(1);
    browse.factors.scroll.follow(cursor(browse, cx), ring.factors().len(), page)
}

fn refresh(browse: &mut Browse, cx: &mut Context, area: Rect) {
    let Some(ideal) = cx.work.ideal().cloned() else { return };
    let (style, ring) = (cx.style(), ideal.ring().clone());
    if ring.has_repeated_roots() {
        let room = usize::from(area.width).saturating_sub(PART_LABEL.len());
        let input = (ideal.clone(), cursor(browse, cx), style.within(room));
        browse.factors.part.refresh(cx, "part", input, |(ideal, i, style)| Ok(style.part_form(&ideal, i)));
    }
    let shown = visible(browse, cx, &ring, area);
    let input = (ring, shown, style.within(Columns::new(&ideal, area, style).polynomial_width));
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
            polynomial: style.polynomial(ring.base(), ring.factors()[i].irreducible()),
            equation: None,
        };
    };
    let lambda = ring.lambda();
    let equation = style.within(LONG_TEXT).lambda_equation(form.lambda, lambda);
    FactorText { polynomial: style.closed_form(&form, lambda), equation: Some(equation) }
}

fn caption(browse: &Browse, cx: &Context) -> String {
    let Some(ring) = cx.work.ideal().map(Ideal::ring) else { return String::new() };
    let equations = browse.factors.polynomials.value().into_iter().flatten().filter_map(|row| row.equation.as_ref());
    match equations.unique().join(", ") {
        equations if !equations.is_empty() => equations,
        _ => format!("of {}", cx.style().modulus(ring, " ")),
    }
}

fn draw(browse: &Browse, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let Some(ideal) = cx.work.ideal() else { return };
    let (factors, style, cursor) = (ideal.ring().factors(), cx.style(), cursor(browse, cx));
    let (columns, range) = (Columns::new(ideal, area, style), visible(browse, cx, ideal.ring(), area));
    let ring = ideal.ring();
    let partner = |i: usize| match factors[i].reciprocal() {
        j if !ring.is_own_dual_ring() => format!("f{j}'"),
        j if j == i => "self".to_owned(),
        j => format!("f{j}"),
    };
    let heading = usize::from(columns.table.is_some() && area.height > 1);
    for (row, i) in range.clone().enumerate() {
        let (y, part) = (row + heading, ideal.part(i));
        let tone = if i == cursor && cx.has_focus(PANE.title) { Tone::Selected } else { Tone::Strong };
        canvas.spans(area, 0, y, &[(if i == cursor { "> " } else { "  " }, Tone::Key), (&format!("f{i}"), tone)]);
        let polynomial = browse.factors.polynomials.value().and_then(|polynomials| polynomials.get(row));
        canvas.put(area, columns.polynomial, y, polynomial.map_or("…", |row| &row.polynomial), Tone::Plain);
        if let Some([degree, coset, reciprocal]) = columns.table {
            canvas.put(area, degree, y, &factors[i].residue_degree().to_string(), Tone::Plain);
            canvas.put(area, coset, y, &style.within(reciprocal - coset - 1).coset(factors[i].coset()), Tone::Plain);
            canvas.put(area, reciprocal, y, &partner(i), Tone::Plain);
        }
        let tone = if part.is_whole() { Tone::Plain } else { Tone::Open };
        canvas.put(area, columns.multiplicity, y, &multiplicity(ring), Tone::Plain);
        let x = canvas.put(area, columns.part, y, part_prefix(ring), Tone::Plain);
        canvas.put(area, x, y, &abridged(&style.part(&part), usize::from(area.width).saturating_sub(x)), tone);
    }
    match columns.table {
        Some(table) if heading == 1 => {
            for (x, title) in [columns.polynomial].into_iter().chain(table).zip(["factor", "deg", "coset", "pair"]) {
                canvas.put(area, x, 0, title, Tone::Label);
            }
        }
        _ => {
            let (start, end) =
                (format!("  deg {}  ", factors[cursor].residue_degree()), format!("  pair {}", partner(cursor)));
            let room = usize::from(area.width).saturating_sub(start.len() + end.len());
            let coset = style.within(room).coset(factors[cursor].coset());
            canvas.put(area, 0, range.len(), &format!("{start}{coset}{end}"), Tone::Label);
        }
    }
    if ring.has_repeated_roots() {
        let part = browse.factors.part.value().map_or("…", String::as_str);
        canvas.spans(area, 0, range.len() + 1, &[(PART_LABEL, Tone::Label), (part, Tone::Plain)]);
    }
    canvas.more_rows(area, &range, factors.len());
}

fn navigate(browse: &mut Browse, cx: &mut Context, movement: Move) {
    match movement {
        Move::Left => walk::step_in_component(browse, cx, Direction::Larger),
        Move::Right => walk::step_in_component(browse, cx, Direction::Smaller),
        _ => browse.factors.cursor = browse.factors.scroll.moved(cursor(browse, cx), movement),
    }
}

fn toggle(browse: &mut Browse, cx: &mut Context) {
    let (Some(ideal), i) = (cx.work.ideal().cloned(), cursor(browse, cx)) else { return };
    let is_slow = is_slow(ideal.ring());
    let toggled = move || Ok(with_label(ideal.toggled_at(i)));
    cx.ask_if(is_slow, toggled, |_: &mut Browse, cx, ideal| cx.work.select_ideal(ideal));
}

fn show_details(browse: &mut Browse, cx: &mut Context) {
    let Some(ideal) = cx.work.ideal().cloned() else { return };
    let (i, style) = (cursor(browse, cx), cx.style().within(LONG_TEXT));
    cx.ask(move || details(&ideal, i, style), move |cx, page| cx.open(Reader::new(format!("Factor f{i}"), page)));
}

/// The component of a repeated factor, and the ideal's part in it.
fn repeated_factor(page: &mut Document, ideal: &Ideal, i: usize, style: Style) {
    let (ring, factor) = (ideal.ring(), &ideal.ring().factors()[i]);
    let residue = factor.irreducible().to_ring(&ring.residues().with_exponent(1));
    let (component, power) = (style.polynomial(ring.base(), factor.polynomial()), factor.multiplicity());
    page.entry("multiplicity", power.to_string());
    page.entry("component", format!("{component}, which is {}", residue_power(&residue, power, style)));
    page.entry("part", format!("{}{} = {}", part_prefix(ring), style.part(&ideal.part(i)), style.part_form(ideal, i)));
    let [above, below] = [Direction::Larger, Direction::Smaller].map(|way| style.count(&ideal.step_count(i, way)));
    page.entry("covers", format!("{above} larger and {below} smaller in this component"));
}

fn details(ideal: &Ideal, i: usize, style: Style) -> Outcome<Document> {
    let ring = ideal.ring();
    let (factor, base, mut page) = (&ring.factors()[i], ring.base(), Document::default());
    page.entry(format!("f{i}"), style.polynomial(base, factor.irreducible()));
    if let Some(form) = ring.closed_form(&[i]) {
        page.entry("closed form", style.closed_form_where(&form, ring.lambda()));
    }
    page.entry("degree", factor.residue_degree().to_string());
    if ring.has_repeated_roots() {
        repeated_factor(&mut page, ideal, i, style);
    }
    let roots = if ring.is_classical() { "the roots" } else { "mod p the roots" };
    page.entry("coset", format!("{}; {roots} have order {}", style.coset(factor.coset()), factor.wide_order()));
    page.entry(
        "reciprocal",
        match ring.is_own_dual_ring() {
            true => format!("f{}", factor.reciprocal()),
            false => format!("f{} of {}", factor.reciprocal(), style.ring_name(&ring.dual_ring())),
        },
    );
    page.entry(
        "idempotent",
        style.with_entries(Entries::default_for(base)).polynomial(base, &ring.primitive_idempotent(i)),
    );
    page.heading(if ring.has_repeated_roots() { "Hensel lifts of the component" } else { "Hensel lifts" });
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
