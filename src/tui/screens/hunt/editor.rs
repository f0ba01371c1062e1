//! Typing the parameters in their place. They are applied together, since one may need another to change.

use crossterm::event::{Event, KeyCode};
use ratatui::layout::Rect;

use super::parameter::{Edits, Parameter};
use super::parameters::{self, PANE};
use super::plan;
use crate::notation::Style;
use crate::tui::canvas::{Canvas, Hint, Tone};
use crate::tui::context::{Context, Keymap, Popup, Update};
use crate::tui::keys::Key;
use crate::tui::widgets::Field;

struct Editor {
    fields: [Field; Parameter::ALL.len()],
    edits: Edits,
    active: Parameter,
}

pub fn open(cx: &mut Context, active: Parameter) {
    let plan = plan(cx);
    let fields = Parameter::ALL.map(|parameter| Field::selected(&parameter.text(&plan, Style::new(true))));
    cx.reveal_pane(PANE.title);
    cx.open(Editor { fields, edits: Edits::default(), active });
}

impl Editor {
    fn field(&mut self) -> &mut Field {
        &mut self.fields[self.active as usize]
    }

    /// Moves on by `steps`, going round, and selects that value so that typing replaces it.
    fn advance(&mut self, steps: usize) {
        self.active = Parameter::ALL[(self.active as usize + steps) % Parameter::ALL.len()];
        *self.field() = Field::selected(self.field().text());
    }
}

impl Popup for Editor {
    fn input(&mut self, event: &Event, _: &Keymap) -> Option<Update> {
        match Key::of(event).map(|key| key.code) {
            Some(KeyCode::Enter) => {
                let edits = self.edits.clone();
                self.advance(0);
                return Some(Box::new(|cx| parameters::change(cx, edits)));
            }
            Some(KeyCode::Tab | KeyCode::Right | KeyCode::Down) => self.advance(1),
            // A type has spaces of its own.
            Some(KeyCode::Char(' ')) if self.active != Parameter::Type => self.advance(1),
            Some(KeyCode::BackTab | KeyCode::Left | KeyCode::Up) => self.advance(Parameter::ALL.len() - 1),
            _ => {
                if self.field().edit(event) {
                    let text = self.field().text().to_owned();
                    self.edits.0.insert(self.active, text);
                }
            }
        }
        None
    }

    fn draw(&self, cx: &Context, canvas: &mut Canvas, _: Rect) {
        let (area, active) = (cx.pane_area(PANE.title), self.active as usize);
        canvas.clear(Rect { height: area.height.min(2), ..area });
        let place =
            parameters::draw_fields(canvas, area, &self.fields.each_ref().map(Field::text), active, Tone::Plain);
        canvas.clear(place);
        self.fields[active].draw(canvas, place);
    }

    fn pane(&self) -> Option<&'static str> {
        Some(PANE.title)
    }

    fn hints(&self) -> Vec<Hint> {
        let advice = (format!("{}:", self.active.name()), self.active.advice());
        vec![advice, ("Enter".into(), "apply"), ("Tab".into(), "next")]
    }
}
