//! The Ring pane: p, a, n and the twist, edited in place.

use crossterm::event::{Event, KeyCode};
use num_bigint::BigInt;
use num_integer::Integer;
use ratatui::layout::Rect;

use super::field::Field;
use super::text::LONG_TEXT;
use super::{carry, ideal_count};
use crate::algebra::{Base, Code, CyclicRing, DEFAULT_PRECISION, Error, Exponent, Ideal};
use crate::notation::{
    ParseError, Style, counted, parse_exponent, parse_length, parse_precision, parse_prime, parse_twist,
};
use crate::store::RingSpec;
use crate::tui::canvas::{Canvas, Document, Hint, Scroll, Tone, below, width};
use crate::tui::context::{Context, Derived, Keymap, Pane, Popup, Update, command, without_refused_steps};
use crate::tui::keys::{Key, Move};
use crate::worker::{Failure, Lane, LaneKind, Outcome};

#[rustfmt::skip]
pub static PANE: Pane<RingPane> = Pane {
    title: "Ring",
    refresh,
    caption,
    draw,
    navigate,
    arrows: |_, _| ["change", "choose"],
    commands: &[
        command("edit-field", "Enter", "type a value", "Edit the marked value", |cx| cx.update(edit)).when_focused(),
    ],
};

const LANE: Lane = Lane::new("ring", LaneKind::Awaited);
const NAME_COLUMNS: usize = 60;

#[derive(Clone, Copy, PartialEq)]
enum Parameter {
    P,
    A,
    N,
    Digits,
    Twist,
}

impl Parameter {
    /// In the order of the fields.
    const ALL: [Self; 5] = [Self::P, Self::A, Self::N, Self::Digits, Self::Twist];

    /// The digits are a field only for the p-adic integers.
    fn shown(is_p_adic: bool) -> &'static [Self] {
        if is_p_adic { &Self::ALL } else { &[Self::P, Self::A, Self::N, Self::Twist] }
    }

    fn name(self) -> &'static str {
        match self {
            Self::P => "p",
            Self::A => "a",
            Self::N => "n",
            Self::Digits => "digits",
            Self::Twist => "twist",
        }
    }

    /// Its value in the ring of the selected code.
    fn text(self, cx: &Context) -> String {
        let (base, plain) = (cx.work.base(), cx.work.plain());
        match self {
            Self::P => base.p().to_string(),
            Self::A => base.a().to_string(),
            Self::N => spec(plain).map_or(plain.length(), |ring| ring.n).to_string(),
            Self::Digits if base.is_p_adic() => base.residues().a().to_string(),
            Self::Digits => DEFAULT_PRECISION.to_string(),
            Self::Twist => plain.twist().cloned().unwrap_or_default().to_string(),
        }
    }
}

#[derive(Default)]
pub struct RingPane {
    field: usize,
    facts: Derived<CyclicRing, Document>,
}

/// The ring of an ideal, or of one block. A matrix has none.
pub fn spec(code: &Code) -> Option<RingSpec> {
    let n = code.ideal().map(|ideal| ideal.ring().n()).or(code.given_shift().map(|shift| shift.n))?;
    Some(RingSpec { twist: code.twist()?.clone(), ..RingSpec::new(code.base(), n) })
}

pub fn name(cx: &Context) -> String {
    // A twist may have as many digits as q.
    let (plain, style) = (cx.work.plain(), cx.style().within(NAME_COLUMNS));
    match (plain.ideal(), plain.given_shift()) {
        (Some(ideal), _) => style.ring_name(ideal.ring()),
        (_, Some(shift)) => {
            format!("{}, {}", style.ring_named_by(plain.base(), shift.n, &shift.twist), counted(shift.index, "block"))
        }
        _ => format!("{}, length {}", style.base_name(plain.base()), plain.length()),
    }
}

fn shown(cx: &Context) -> &'static [Parameter] {
    let fields = Parameter::shown(cx.work.base().is_p_adic());
    // A matrix is given with no twist, whatever shift may keep it.
    if cx.work.plain().twist().is_some() { fields } else { &fields[..fields.len() - 1] }
}

fn current_field(pane: &RingPane, cx: &Context) -> usize {
    pane.field.min(shown(cx).len() - 1)
}

fn caption(_: &RingPane, cx: &Context) -> String {
    match cx.work.ideal().map(Ideal::ring) {
        _ if cx.jobs.is_busy(LANE) => "factoring…".to_owned(),
        Some(ring) => {
            let factors = counted(ring.factors().len(), "factor");
            let both = format!("{factors}, {}", ideal_count::in_brief(cx, ring));
            if width(&both) + 7 > cx.pane_area(PANE.title).width.into() { factors } else { both }
        }
        None => String::new(),
    }
}

fn refresh(pane: &mut RingPane, cx: &mut Context, area: Rect) {
    let (style, ring) = (cx.style().within(LONG_TEXT), cx.work.ideal().map(|ideal| ideal.ring().clone()));
    match ring.filter(|ring| ideal_count::refresh(cx, ring) && area.height > 2) {
        Some(ring) => pane.facts.refresh(cx, "ring facts", ring, move |ring| Ok(facts(&ring, style))),
        None => pane.facts.clear(),
    }
}

fn facts(ring: &CyclicRing, style: Style) -> Document {
    let mut facts = Document::default();
    facts.entry("R", style.ring_name(ring));
    facts.entry("factors", ring.factors().len().to_string());
    if ring.has_repeated_roots() {
        facts.entry("multiplicity", ring.multiplicity().to_string());
    }
    let uncounted = if ring.base().is_p_adic() { "infinitely many" } else { "too many to count" };
    facts.entry("ideals", ring.ideal_count().map_or_else(|| uncounted.to_owned(), |count| style.number(&count)));
    if !ring.is_own_dual_ring() {
        facts.entry("duals lie in", style.ring_name(&ring.dual_ring()));
    }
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
fn draw_fields(canvas: &mut Canvas, area: Rect, values: &[(Parameter, &str)], marked: usize, tone: Tone) -> Rect {
    let in_full: usize = values.iter().map(|(parameter, value)| parameter.name().len() + width(value) + 3).sum();
    let name = |i: usize| match values[i].0 {
        Parameter::Twist if in_full - 2 > area.width.into() => "T",
        parameter => parameter.name(),
    };
    let needs = |i: usize| name(i).len() + width(values[i].1) + 1;
    let fits = |first: usize, last: usize, gap: usize| {
        (first..=last).map(|i| needs(i) + gap).sum::<usize>() - gap < area.width.into()
    };
    let gap = if fits(0, values.len() - 1, 4) { 4 } else { 2 };
    let first = (0..marked).find(|&first| fits(first, marked, gap)).unwrap_or(marked);
    let (mut x, mut place) = (0, Rect::ZERO);
    for (i, (_, value)) in values.iter().enumerate().skip(first) {
        x = canvas.put(area, x, 0, name(i), Tone::Label) + 1;
        if i == marked {
            let columns = (width(value) + 1).min(area.width.into()) as u16;
            place = Rect::new(area.x + x as u16, area.y, columns, 1).intersection(area);
        }
        x = canvas.put(area, x, 0, value, if i == marked { tone } else { Tone::Strong }) + gap;
    }
    place
}

fn draw(pane: &RingPane, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let values = Parameter::ALL.map(|parameter| parameter.text(cx));
    let shown: Vec<_> = shown(cx).iter().map(|&parameter| (parameter, &*values[parameter as usize])).collect();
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
        Move::Up | Move::Down => step(cx, shown(cx)[field], if movement == Move::Up { 1 } else { -1 }),
        _ => {}
    }
}

/// Goes to the nearest value of `parameter` that gives a ring.
fn step(cx: &mut Context, parameter: Parameter, by: i64) {
    let next = match parameter {
        Parameter::Twist => next_twist(cx, by).map(|twist| Some(twist.to_string())),
        _ => next_number(cx, parameter, by).map(|number| number.map(|number| number.to_string())),
    };
    match next {
        Ok(Some(next)) => change(cx, read(&|other| if other == parameter { next.clone() } else { other.text(cx) })),
        Ok(None) => {}
        Err(refusal) => cx.warn(refusal),
    }
}

fn next_number(cx: &Context, parameter: Parameter, by: i64) -> Outcome<Option<u64>> {
    let Ok(value) = parameter.text(cx).parse::<u64>() else {
        return Err(Failure(format!("a is infinite: press {} to type a number.", cx.key_for("edit-field"))));
    };
    let (base, n) = (cx.work.base(), cx.work.plain().length() as u64);
    let twist = cx.work.plain().twist().cloned().unwrap_or_default();
    let has_unit_twist = |p: u64| Base::finite(p, 1).is_ok_and(|field| twist.over(&field).is_ok());
    // Only the p-adic integers need n prime to p.
    let admits = |p: u64, n: u64| !base.is_p_adic() || !n.is_multiple_of(p);
    let candidates = std::iter::successors(Some(value), |value| value.checked_add_signed(by)).skip(1);
    Ok(candidates.take_while(|&value| value > 0).find(|&value| match parameter {
        Parameter::P => primal_check::miller_rabin(value) && admits(value, n) && has_unit_twist(value),
        Parameter::N => admits(base.p(), value),
        _ => true,
    }))
}

/// The next unit, going round mod q.
fn next_twist(cx: &Context, by: i64) -> Outcome<BigInt> {
    let (base, key) = (cx.work.base(), cx.key_for("edit-field"));
    if *base.residues().modulus() == 2u32.into() && !base.is_p_adic() {
        return Err(Failure::of("1 is the only unit of Z/2."));
    }
    let Ok(twist) = Parameter::Twist.text(cx).parse::<BigInt>() else {
        return Err(Failure(format!("The twist is a fraction: press {key} to type another.")));
    };
    let next = twist + by;
    Ok(if next.is_multiple_of(&base.p().into()) { next + by } else { next })
}

fn read(text: &dyn Fn(Parameter) -> String) -> Result<RingSpec, ParseError> {
    let (p, a) = (parse_prime(&text(Parameter::P))?, parse_exponent(&text(Parameter::A))?);
    let (n, twist) = (parse_length(&text(Parameter::N))?, parse_twist(&text(Parameter::Twist))?);
    let precision = if a == Exponent::Infinite { parse_precision(&text(Parameter::Digits))? } else { 1 };
    Ok(RingSpec { p, a, n, twist, precision })
}

/// What to say if a twist that the user left alone is written otherwise over the new base.
fn remark_on_twist(old: &Code, spec: &RingSpec, style: Style) -> Result<Option<String>, Error> {
    let base = spec.base()?;
    let twist = spec.twist.over(&base)?;
    let is_reduced = old.twist() == Some(&spec.twist) && twist != spec.twist;
    Ok(is_reduced.then(|| format!("Over {} the twist {} is {twist}", style.base_name(&base), spec.twist)))
}

/// The editor closes once the values are accepted; the old ring stays in use while the new one is factored.
fn change(cx: &mut Context, typed: Result<RingSpec, ParseError>) {
    let (selection, style) = (cx.work.selection().clone(), cx.style());
    cx.run(
        LANE,
        move |job| {
            let spec = typed.map_err(Failure::of)?;
            spec.validate()?;
            job.stream(Box::new(|cx| {
                if cx.popup_mut::<Editor>().is_some() {
                    cx.close_popup();
                }
            }));
            let carry::Carried { code, remark } = carry::into_ring(&selection.plain, &spec, style)?;
            let mut remarks: Vec<String> =
                remark_on_twist(&selection.plain, &spec, style)?.into_iter().chain(remark).collect();
            let carried = without_refused_steps(selection.with_plain(code));
            if carried.cut != selection.cut {
                remarks.push(format!("The code here is not {}", style.within(30).cut(&selection.cut)));
            }
            Ok((carried, remarks))
        },
        |cx, outcome| match outcome {
            Ok((selection, remarks)) => {
                cx.work.set_selection(selection);
                if !remarks.is_empty() {
                    cx.say(format!("{}; {} goes back.", remarks.join(". "), cx.key_for("undo")));
                }
            }
            Err(failure) => cx.warn(failure),
        },
    );
}

pub fn edit(pane: &mut RingPane, cx: &mut Context) {
    let active = if cx.has_focus(PANE.title) { current_field(pane, cx) } else { 0 };
    cx.reveal_pane(PANE.title);
    cx.open(Editor { fields: Parameter::ALL.map(|parameter| Field::selected(&parameter.text(cx))), active });
}

/// All values are applied together, since a new p may need a new n or twist.
struct Editor {
    fields: [Field; 5],
    /// Among the fields that are shown.
    active: usize,
}

impl Editor {
    fn text(&self, parameter: Parameter) -> &str {
        self.fields[parameter as usize].text()
    }

    fn shown(&self) -> &'static [Parameter] {
        Parameter::shown(parse_exponent(self.text(Parameter::A)) == Ok(Exponent::Infinite))
    }

    /// Only an edit of a changes what is shown, and it moves none of the fields up to a.
    fn parameter(&self) -> Parameter {
        self.shown()[self.active]
    }

    fn select_active(&mut self) {
        let index = self.parameter() as usize;
        self.fields[index] = Field::selected(self.fields[index].text());
    }
}

impl Popup for Editor {
    fn input(&mut self, event: &Event, _: &Keymap) -> Option<Update> {
        let count = self.shown().len();
        let steps = match Key::of(event).map(|key| key.code) {
            Some(KeyCode::Enter) => {
                let typed = read(&|parameter| self.text(parameter).to_owned());
                self.select_active();
                return Some(Box::new(|cx| change(cx, typed)));
            }
            Some(KeyCode::Tab | KeyCode::Right | KeyCode::Down | KeyCode::Char(' ' | ',')) => 1,
            Some(KeyCode::BackTab | KeyCode::Left | KeyCode::Up) => count - 1,
            _ => {
                self.fields[self.parameter() as usize].edit(event);
                return None;
            }
        };
        self.active = (self.active + steps) % count;
        self.select_active();
        None
    }

    fn draw(&self, cx: &Context, canvas: &mut Canvas, _: Rect) {
        let area = cx.pane_area(PANE.title);
        canvas.clear(Rect { height: area.height.min(1), ..area });
        let values: Vec<_> = self.shown().iter().map(|&parameter| (parameter, self.text(parameter))).collect();
        let place = draw_fields(canvas, area, &values, self.active, Tone::Plain);
        canvas.clear(place);
        self.fields[self.parameter() as usize].draw(canvas, place);
    }

    fn pane(&self) -> Option<&'static str> {
        Some(PANE.title)
    }

    fn hints(&self) -> Vec<Hint> {
        let parameter = self.parameter();
        let meaning = match parameter {
            Parameter::P => "a prime",
            Parameter::A => "1 or more, or inf",
            Parameter::N if self.shown().contains(&Parameter::Digits) => "coprime to p",
            Parameter::N => "any length",
            Parameter::Twist => "a unit T, for X^n - T",
            Parameter::Digits => "p-adic digits shown",
        };
        vec![(format!("Type {}:", parameter.name()), meaning), ("Tab".into(), "next value"), ("Enter".into(), "apply")]
    }
}
