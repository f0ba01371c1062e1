//! The Ring pane: p, a and n, edited in place.

use crossterm::event::{Event, KeyCode};
use ratatui::layout::Rect;

use super::field::Field;
use super::text::LONG_TEXT;
use crate::algebra::{Base, Code, CodeId, CyclicRing, DEFAULT_PRECISION, Exponent, Ideal};
use crate::notation::{Style, parse_exponent, parse_length, parse_precision, parse_prime};
use crate::tui::canvas::{Canvas, Document, Hint, Scroll, Tone, below, width};
use crate::tui::context::{Command, Context, Derived, Keymap, Pane, Popup, Update, command, without_refused_extension};
use crate::tui::keys::{Key, Move};
use crate::worker::{Failure, Lane, LaneKind, Outcome};

pub static PANE: Pane<RingPane> =
    Pane { title: "Ring", refresh, caption, draw, navigate, arrows: |_, _| ["change", "choose"], commands: COMMANDS };

#[rustfmt::skip]
static COMMANDS: &[Command] = &[
    command("edit-field", "Enter", "type a value", "Edit the marked value", |cx| cx.update(edit)).when_focused(),
];

const LANE: Lane = Lane::new("ring", LaneKind::Awaited);

const NAMES: [&str; 4] = ["p", "a", "n", "digits"];

/// The text of each field.
type Values = [String; 4];

#[derive(Default)]
pub struct RingPane {
    field: usize,
    facts: Derived<CyclicRing, Document>,
}

pub fn name(cx: &Context) -> String {
    match cx.work().ideal() {
        Some(ideal) => cx.style().ring_name(cx.work().base(), ideal.ring().n()),
        None => format!("{}, length {}", cx.style().base_name(cx.work().base()), cx.work().plain().length()),
    }
}

fn values(cx: &Context) -> Values {
    let base = cx.work().base();
    let digits = if base.is_p_adic() { base.residues().a() } else { DEFAULT_PRECISION };
    [base.p().to_string(), base.a().to_string(), cx.work().plain().length().to_string(), digits.to_string()]
}

/// The precision is a field only for the p-adic integers.
fn field_count(a: &str) -> usize {
    if parse_exponent(a) == Ok(Exponent::Infinite) { 4 } else { 3 }
}

fn current_field(pane: &RingPane, cx: &Context) -> usize {
    pane.field.min(field_count(&values(cx)[1]) - 1)
}

/// `4³⁵ ideals`, without multiplying it out.
pub fn ideal_count(ring: &CyclicRing, style: Style) -> String {
    let count = |a: u32| style.count_as_power(u64::from(a) + 1, ring.factors().len() as u64);
    format!("{} ideals", ring.base().a().finite().map_or_else(|| style.infinity().to_owned(), count))
}

fn caption(_: &RingPane, cx: &Context) -> String {
    match cx.work().ideal().map(Ideal::ring) {
        _ if cx.is_busy(LANE) => "factoring…".to_owned(),
        Some(ring) if ring.factors().len() == 1 => format!("1 factor, {}", ideal_count(ring, cx.style())),
        Some(ring) => {
            let (factors, ideals) = (ring.factors().len(), ideal_count(ring, cx.style()));
            let both = format!("{factors} factors, {ideals}");
            if width(&both) + 7 > cx.pane_area(PANE.title).width.into() { format!("{factors} factors") } else { both }
        }
        None => String::new(),
    }
}

fn refresh(pane: &mut RingPane, cx: &mut Context, area: Rect) {
    let style = cx.style().within(LONG_TEXT);
    match cx.work().ideal().filter(|_| area.height > 2).map(|ideal| ideal.ring().clone()) {
        Some(ring) => {
            cx.derive("ring facts", pane, |pane| &mut pane.facts, ring, move |ring, _| Ok(facts(ring, style)))
        }
        None => pane.facts.clear(),
    }
}

fn facts(ring: &CyclicRing, style: Style) -> Document {
    let mut facts = Document::default();
    facts.entry("R", style.ring_name(ring.base(), ring.n()));
    facts.entry("factors", ring.factors().len().to_string());
    facts
        .entry("ideals", ring.ideal_count().map_or_else(|| "infinitely many".to_owned(), |count| style.number(&count)));
    if !ring.base().is_p_adic() {
        facts.entry("q", style.number(ring.residues().modulus()));
    }
    if let Some(lambda) = ring.lambda() {
        let name = style.lambda_name(lambda, Some(lambda));
        let value = lambda.value(ring.residues()).map(|x| format!(", {name} = {}", style.digits(ring.base(), &x)));
        let equation = style.lambda_equation(lambda, Some(lambda));
        facts.entry(name, equation + &value.unwrap_or_default());
    }
    facts
}

/// Writes the names and values, and gives the place of the `marked` value. Fields before it give
/// way if the row is too short.
fn draw_fields(canvas: &mut Canvas, area: Rect, values: &[&str], marked: usize, tone: Tone) -> Rect {
    let needs = |i: usize| NAMES[i].len() + width(values[i]) + 1;
    let fits = |first: usize, last: usize, gap: usize| {
        (first..=last).map(|i| needs(i) + gap).sum::<usize>() - gap < area.width.into()
    };
    let gap = if fits(0, values.len() - 1, 4) { 4 } else { 2 };
    let first = (0..marked).find(|&first| fits(first, marked, gap)).unwrap_or(marked);
    let (mut x, mut place) = (0, Rect::ZERO);
    for i in first..values.len() {
        x = canvas.put(area, x, 0, NAMES[i], Tone::Label) + 1;
        if i == marked {
            let columns = (width(values[i]) + 1).min(area.width.into()) as u16;
            place = Rect::new(area.x + x as u16, area.y, columns, 1).intersection(area);
        }
        x = canvas.put(area, x, 0, values[i], if i == marked { tone } else { Tone::Strong }) + gap;
    }
    place
}

fn draw(pane: &RingPane, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let values = values(cx);
    let shown: Vec<&str> = values[..field_count(&values[1])].iter().map(String::as_str).collect();
    let tone = if cx.has_focus(PANE.title) { Tone::Selected } else { Tone::Strong };
    draw_fields(canvas, area, &shown, current_field(pane, cx), tone);
    if let Some(facts) = pane.facts.value() {
        facts.draw(canvas, below(area, 2), &Scroll::default());
    }
}

fn navigate(pane: &mut RingPane, cx: &mut Context, movement: Move) {
    let field = current_field(pane, cx);
    match movement {
        Move::Left => pane.field = field.saturating_sub(1),
        Move::Right => pane.field = field + 1,
        Move::Up | Move::Down => step(cx, field, if movement == Move::Up { 1 } else { -1 }),
        _ => {}
    }
}

/// Goes to the nearest value of `field` that gives a ring.
fn step(cx: &mut Context, field: usize, by: i64) {
    let mut values = values(cx);
    let Ok(value) = values[field].parse::<u64>() else {
        return cx.warn(format!("a is infinite: press {} to type a number.", cx.key_for("edit-field")));
    };
    let (p, n) = (cx.work().base().p(), cx.work().plain().length() as u64);
    let mut candidates = std::iter::successors(Some(value), |value| value.checked_add_signed(by)).skip(1);
    let next = candidates.find(|&value| match NAMES[field] {
        "p" => primal_check::miller_rabin(value) && !n.is_multiple_of(value),
        "n" => !value.is_multiple_of(p),
        _ => value > 0,
    });
    if let Some(next) = next {
        values[field] = next.to_string();
        change(cx, values);
    }
}

fn read(values: &Values) -> Outcome<(Base, usize)> {
    let (p, a) = (parse_prime(&values[0]).map_err(Failure::of)?, parse_exponent(&values[1]).map_err(Failure::of)?);
    let n = parse_length(&values[2]).map_err(Failure::of)?;
    let digits = if a == Exponent::Infinite { parse_precision(&values[3]).map_err(Failure::of)? } else { 1 };
    let base = Base::new(p, a, digits)?;
    CyclicRing::validate(&base, n)?;
    Ok((base, n))
}

/// The editor closes once the values are accepted; the old ring stays in use while the new one is factored.
fn change(cx: &mut Context, values: Values) {
    let (old, extension) = (cx.work().ideal().cloned(), cx.work().selection().extension);
    cx.run(
        LANE,
        move |job| {
            let (base, n) = read(&values)?;
            job.stream(Box::new(|cx| {
                if cx.popup_mut::<Editor>().is_some() {
                    cx.close_popup();
                }
            }));
            let ideal = match old.filter(|old| (old.ring().p(), old.ring().n()) == (base.p(), n)) {
                Some(old) => old.in_ring(&old.ring().with_base(base)?),
                None => Ideal::free(&CyclicRing::new(base, n)?, |i| i == 1),
            };
            Ok(without_refused_extension(CodeId { plain: Code::cyclic(ideal), extension }))
        },
        |cx, outcome| match outcome {
            Ok(selection) => cx.work_mut().set_selection(selection),
            Err(failure) => cx.warn(failure),
        },
    );
}

pub fn edit(pane: &mut RingPane, cx: &mut Context) {
    let active = if cx.has_focus(PANE.title) { current_field(pane, cx) } else { 0 };
    cx.reveal_pane(PANE.title);
    cx.open(Editor { fields: values(cx).map(|value| Field::selected(&value)), active });
}

/// All values are applied together, since a new p may need a new n.
struct Editor {
    fields: [Field; 4],
    active: usize,
}

impl Popup for Editor {
    fn input(&mut self, event: &Event, _: &Keymap) -> Option<Update> {
        let count = field_count(self.fields[1].text());
        let steps = match Key::of(event).map(|key| key.code) {
            Some(KeyCode::Enter) => {
                let values = self.fields.each_ref().map(|field| field.text().to_owned());
                self.fields[self.active] = Field::selected(&values[self.active]);
                return Some(Box::new(|cx| change(cx, values)));
            }
            Some(KeyCode::Tab | KeyCode::Right | KeyCode::Down | KeyCode::Char(' ' | ',')) => 1,
            Some(KeyCode::BackTab | KeyCode::Left | KeyCode::Up) => count - 1,
            _ => {
                self.fields[self.active].edit(event);
                return None;
            }
        };
        self.active = (self.active + steps) % count;
        self.fields[self.active] = Field::selected(self.fields[self.active].text());
        None
    }

    fn draw(&self, cx: &Context, canvas: &mut Canvas, _: Rect) {
        let area = cx.pane_area(PANE.title);
        canvas.clear(Rect { height: area.height.min(1), ..area });
        let values: Vec<&str> = self.fields[..field_count(self.fields[1].text())].iter().map(Field::text).collect();
        let place = draw_fields(canvas, area, &values, self.active, Tone::Plain);
        canvas.clear(place);
        self.fields[self.active].draw(canvas, place);
    }

    fn pane(&self) -> Option<&'static str> {
        Some(PANE.title)
    }

    fn hints(&self) -> Vec<Hint> {
        let meaning = ["a prime", "1 or more, or inf", "coprime to p", "p-adic digits shown"][self.active];
        vec![
            (format!("Type {}:", NAMES[self.active]), meaning),
            ("Tab".into(), "next value"),
            ("Enter".into(), "apply"),
        ]
    }
}
